//! Draws a constraint of each kind.

use forecheck::Op;

use super::parts::{COMPARISONS, Parts};
use super::rule::{Rule, Test};
use super::term::Term;

pub type Kind = fn(&mut Parts) -> Rule;

/// The kinds that keep a model binary, if the parts come from two variables.
pub const PAIRWISE: [Kind; 4] = [intension, extension, closure, all_different];

pub const SCHEDULING: [Kind; 5] = [cumulative, cumulative, cumulative, no_overlap, linear];

pub const SUMS: [Kind; 2] = [sum, |p| Rule::Sum { list: p.list(), test: p.test(Parts::total) }];

pub const KNAPSACKS: [Kind; 8] =
    [knapsack, knapsack, knapsack, knapsack, knapsack, reified, element, all_different];

pub const KINDS: [Kind; 33] = [
    intension,
    intension,
    intension,
    linear,
    linear,
    reified,
    reified,
    function,
    extension,
    closure,
    |p| Rule::Predicate { vars: p.vars(), salt: p.dice.bits() },
    regular,
    all_different,
    |p| Rule::AllDifferentExcept { list: p.list(), except: p.values(2) },
    all_different_lists,
    |p| Rule::AllEqual { list: p.list(), except: p.values(2) },
    ordered,
    |p| Rule::Lex { lists: p.matrix(), op: p.dice.pick(&COMPARISONS[..4]) },
    |p| Rule::Precedence { list: p.list(), values: p.values(4), covered: p.dice.chance(30) },
    sum,
    |p| Rule::Count { list: p.list(), values: p.some(3, Parts::parameter), test: p.count_test() },
    |p| Rule::NValues { list: p.list(), except: p.values(2), test: p.count_test() },
    cardinality,
    extremum,
    element,
    element_matrix,
    channel,
    |p| Rule::ChannelValue { list: p.list(), start: p.start(), value: p.item() },
    circuit,
    no_overlap,
    cumulative,
    bin_packing,
    bin_loads,
];

fn intension(p: &mut Parts) -> Rule {
    let depth = p.dice.between(1, 4);
    Rule::Intension(p.condition(depth))
}

fn sum(p: &mut Parts) -> Rule {
    Rule::Sum { list: p.weighted_list(), test: p.test(Parts::total) }
}

fn linear(p: &mut Parts) -> Rule {
    Rule::Intension(p.linear_comparison())
}

/// A sum of all the variables, with weights of either sign.
fn knapsack(p: &mut Parts) -> Rule {
    let weighted = |x| Term::apply(Op::Mul, [Term::Const(p.dice.around_zero(7)), Term::Var(x)]);
    let list = p.scope.clone().into_iter().map(weighted).collect();
    p.last = p.scope.iter().copied().fold(p.last, usize::max);
    let op = p.dice.pick(&[Op::Le, Op::Le, Op::Ge, Op::Ge, Op::Eq]);
    Rule::Sum { list, test: Test::Compare(op, Term::Const(p.dice.around_zero(12))) }
}

/// Logic over linear comparisons and variables, as FlatZinc has it.
fn reified(p: &mut Parts) -> Rule {
    let op = p.dice.pick(&[Op::Iff, Op::Eq, Op::Imp, Op::Imp, Op::Or, Op::Xor, Op::Ne, Op::Le]);
    let mut side = || match p.dice.below(6) {
        0 | 1 => p.variable(),
        2 => Term::apply(Op::Not, [p.linear_comparison()]),
        3 => Term::Apply(p.dice.pick(&[Op::And, Op::Or]), p.several(Parts::linear_comparison)),
        _ => p.linear_comparison(),
    };
    Rule::Intension(Term::apply(op, [side(), side()]))
}

/// A variable that one operator defines.
fn function(p: &mut Parts) -> Rule {
    let mut sides = [p.operation(1), p.variable()];
    p.dice.shuffle(&mut sides);
    Rule::Intension(Term::apply(Op::Eq, sides))
}

/// A table that may be empty, and may have stars, repeated tuples and values outside the domains.
fn extension(p: &mut Parts) -> Rule {
    let mut vars = p.vars();
    if vars.is_empty() {
        vars.push(p.var());
    }
    let (supports, stars) = (p.dice.chance(55), p.dice.pick(&[0, 0, 15, 50]));
    // Around 64 and 128 tuples, a bit set takes another word.
    let most = p.dice.pick(&[3, 10, 30, 70, 140]);
    let tuple = |p: &mut Parts| {
        vars.iter().map(|&x| (!p.dice.chance(stars)).then(|| p.value_of(x))).collect()
    };
    Rule::Extension { tuples: p.some(most, tuple), vars, supports }
}

fn closure(p: &mut Parts) -> Rule {
    Rule::Closure { x: p.var(), y: p.var(), salt: p.dice.bits(), lazy: p.dice.chance(20) }
}

/// The automaton may be nondeterministic, and may have states that lead nowhere.
fn regular(p: &mut Parts) -> Rule {
    let states = p.dice.between(1, 5);
    let state = move |p: &mut Parts| p.dice.below(states) as u32;
    let transitions = p.some(6 * states, |p| (state(p), p.value(), state(p)));
    Rule::Regular { list: p.list(), start: state(p), finals: p.some(3, state), transitions }
}

fn all_different(p: &mut Parts) -> Rule {
    Rule::AllDifferent(p.vars())
}

fn all_different_lists(p: &mut Parts) -> Rule {
    let lists = p.matrix();
    let width = lists.first().map_or(1, Vec::len);
    Rule::AllDifferentLists { lists, except: p.some(2, |p| p.times(width, Parts::value)) }
}

fn ordered(p: &mut Parts) -> Rule {
    let list = p.list();
    let gaps = if p.dice.chance(40) { 0 } else { list.len().saturating_sub(1) };
    let lengths = p.times(gaps, Parts::length);
    Rule::Ordered { list, lengths, op: p.dice.pick(&COMPARISONS[..4]) }
}

fn cardinality(p: &mut Parts) -> Rule {
    let occurs = p.some(4, |p| (p.parameter(), p.count_test()));
    Rule::Cardinality { list: p.list(), occurs, closed: p.dice.chance(30) }
}

fn extremum(p: &mut Parts) -> Rule {
    let (list, test) = (p.list(), p.test(Parts::value));
    if p.dice.chance(50) { Rule::Minimum { list, test } } else { Rule::Maximum { list, test } }
}

fn element(p: &mut Parts) -> Rule {
    let list = if p.dice.chance(30) { p.some(6, Parts::constant) } else { p.list() };
    Rule::Element { list, start: p.start(), index: p.item(), test: p.test(Parts::value) }
}

fn element_matrix(p: &mut Parts) -> Rule {
    let (start, index) = ([p.start(), p.start()], [p.item(), p.item()]);
    Rule::ElementMatrix { matrix: p.matrix(), start, index, test: p.test(Parts::value) }
}

fn channel(p: &mut Parts) -> Rule {
    let (mut list, start) = (p.list(), p.start());
    if p.dice.chance(35) {
        return Rule::Channel { other: list.clone(), list, start, other_start: start };
    }
    let mut other = list.split_off(list.len() / 2);
    if p.dice.chance(30) {
        other.push(p.item());
    }
    Rule::Channel { list, start, other, other_start: p.start() }
}

fn circuit(p: &mut Parts) -> Rule {
    let list = p.list();
    let size = match p.dice.below(5) {
        0 => Some(Term::Const(p.dice.below(list.len() + 2) as i64)),
        1 => Some(Term::Const(list.len() as i64)),
        2 => Some(p.item()),
        _ => None,
    };
    Rule::Circuit { list, start: p.start(), size }
}

fn no_overlap(p: &mut Parts) -> Rule {
    let dimensions = p.dice.pick(&[1, 1, 1, 2, 2, 3]);
    let boxes = p.some(4, |p| p.times(dimensions, |p| [p.item(), p.length()]));
    Rule::NoOverlap { boxes, zero_ignored: p.dice.chance(50) }
}

fn cumulative(p: &mut Parts) -> Rule {
    let tasks = p.list().into_iter().map(|origin| [origin, p.length(), p.length()]).collect();
    let limit = if p.dice.chance(25) { p.item() } else { Term::Const(p.dice.around_zero(3) + 2) };
    Rule::Cumulative { tasks, limit }
}

fn items(p: &mut Parts) -> (Vec<Term>, Vec<i64>) {
    let list = p.list();
    let sizes = p.times(list.len(), Parts::size);
    (list, sizes)
}

fn load_test(p: &mut Parts) -> Test {
    p.test(|p| p.size().saturating_add(p.size()))
}

fn bin_packing(p: &mut Parts) -> Rule {
    let (list, sizes) = items(p);
    Rule::BinPacking { list, sizes, test: load_test(p) }
}

fn bin_loads(p: &mut Parts) -> Rule {
    let (list, sizes) = items(p);
    Rule::BinLoads { list, sizes, start: p.start(), tests: p.some(4, load_test) }
}
