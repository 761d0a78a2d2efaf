//! Draws problems with constraints of any arity.

use std::ops::RangeInclusive;

use forecheck::{Error, Op};

use super::super::dice::Dice;
use super::parts::{EXTREMES, Parts};
use super::problem::{Objective, Problem, Values, Variable};
use super::rule::{Rule, Test};
use super::rules::{KINDS, KNAPSACKS, Kind, PAIRWISE, SCHEDULING, SUMS};
use super::shops::SHOP;
use super::term::Term;

/// How many assignments are kept, to see that the constraints leave a solution.
const SAMPLES: usize = 120;

/// How many Booleans a shop has.
const SWITCHES: usize = 2;

#[derive(Clone, Copy, PartialEq)]
enum Shape {
    /// A few variables with any small domains.
    Tiny,
    /// As many values as variables, as a circuit or a channel needs.
    Square,
    /// A circuit through a sparse graph.
    Tour,
    /// Tasks with room to move.
    Schedule,
    /// Tasks with windows of their own, and after them a few Booleans.
    Shop,
    /// Sums of variables that all differ.
    Different,
    Boolean,
    /// Enough variables and constraints for search to fail, jump and restart.
    Deep,
    /// Domains that end at or beside the end of a word.
    Words,
    /// Values and constants near the ends of `i64`.
    Extreme,
    /// Some domains are far too wide to list.
    Wide,
    /// Each constraint is on two variables.
    Pairs,
    /// Long sums of small variables and a sum to optimise, as the linear relaxation likes them.
    Sums,
}

fn shape(dice: &mut Dice) -> Shape {
    use Shape::*;
    let common = [Tiny, Tiny, Tiny, Deep, Deep, Wide, Wide];
    let rare =
        [Square, Square, Tour, Schedule, Boolean, Words, Extreme, Extreme, Pairs, Sums, Sums];
    if dice.chance(20) {
        return dice.pick(&[Shop, Shop, Shop, Shop, Different, Tour]);
    }
    if dice.chance(50) { dice.pick(&common) } else { dice.pick(&rare) }
}

/// A problem and its solutions, unless they are too many or too hard to find.
pub fn problem(dice: &mut Dice) -> Option<(Problem, Vec<Vec<i64>>)> {
    let shape = shape(dice);
    let extreme = shape == Shape::Extreme;
    let mut draft = Draft { problem: Problem::default(), samples: vec![vec![]; SAMPLES], extreme };
    let n = match shape {
        Shape::Boolean => dice.between(3, 10),
        Shape::Deep | Shape::Pairs => dice.between(5, 11),
        Shape::Sums => dice.between(5, 7),
        Shape::Words => dice.between(2, 4),
        Shape::Tour => dice.between(5, 7),
        Shape::Schedule | Shape::Different => dice.between(4, 5),
        Shape::Shop => SWITCHES + dice.between(3, 4),
        _ => dice.pick(&[1, 2, 3, 3, 4, 4, 4, 5, 5]),
    };
    let (start, hiding) = (dice.pick(&[0, 0, 0, 1, -2]), dice.pick(&[0, 0, 0, 0, 30, 70]));
    for x in 0..n {
        let wide = x > 0 && dice.chance(if shape == Shape::Wide { 50 } else { 0 });
        let values = match wide || (x > 0 && extreme && dice.chance(15)) {
            true => draft.wide_values(dice),
            false => Values::Listed(listed_values(dice, shape, start, [x, n])),
        };
        draft.declare(dice, Variable { values, hidden: false });
    }
    draft.problem.variables.iter_mut().for_each(|x| x.hidden = dice.chance(hiding));

    let (count, arity) = match shape {
        Shape::Deep => (dice.between(n / 2, n + 3), dice.between(3, 5)),
        Shape::Pairs => (dice.between(n, 2 * n), 2),
        Shape::Tour => (0, 3),
        Shape::Shop | Shape::Different => (dice.between(1, 2), n),
        Shape::Sums => (dice.between(2, 5), n),
        _ => (dice.pick(&[1, 1, 1, 2, 2, 3, 4]), n),
    };
    let kinds: &[Kind] = match shape {
        Shape::Pairs => &PAIRWISE,
        Shape::Schedule => &SCHEDULING,
        Shape::Shop => &SHOP,
        Shape::Different => &SUMS,
        Shape::Sums => &KNAPSACKS,
        _ => &KINDS,
    };
    if shape == Shape::Tour {
        let size = dice.chance(30).then(|| Term::Const(dice.between(n - 2, n) as i64));
        let list = (0..n).map(Term::Var).collect();
        draft.problem.rules.push((Rule::Circuit { list, start, size }, n - 1));
    }
    if shape == Shape::Different {
        draft.problem.rules.push((Rule::AllDifferent((0..n - 1).collect()), n - 2));
    }
    let favourite = dice.pick(kinds);
    let constrain = |dice: &mut Dice, draft: &mut Draft| {
        let kind = if dice.chance(30) { favourite } else { dice.pick(kinds) };
        draft.constrain(dice, kind, arity);
    };
    (0..count).for_each(|_| constrain(dice, &mut draft));
    if shape == Shape::Sums || (shape == Shape::Tour && dice.chance(50)) {
        draft.add_prices(dice);
    } else if dice.chance(if shape == Shape::Pairs { 10 } else { 35 }) {
        draft.add_objective(dice);
    }
    // Some problems get constraints until they have few solutions or none, and so need search.
    let most = dice.pick(&[0, 5, 100, 1000, 1000, 1000]);
    for more in (0..12).rev() {
        match draft.problem.solutions().filter(|all| all.len() <= 1000) {
            Some(all) if all.len() <= most || more == 0 => return Some((draft.problem, all)),
            Some(mut all) => {
                dice.shuffle(&mut all);
                all.truncate(SAMPLES);
                draft.samples = all;
            }
            None => {}
        }
        constrain(dice, &mut draft);
    }
    None
}

/// The domain of variable `x` of `n`: a range, or values with gaps, in any order.
fn listed_values(dice: &mut Dice, shape: Shape, start: i64, [x, n]: [usize; 2]) -> Vec<i64> {
    let (first, size, widest_step) = match shape {
        Shape::Square => (start, n + usize::from(dice.chance(10)), 1),
        Shape::Tour => (start, n, 1),
        Shape::Schedule => (start, dice.between(3, 26 / n + 1), 1),
        Shape::Shop if x + SWITCHES >= n => (0, 2, 1),
        Shape::Shop => (dice.between(2, 5) as i64, dice.between(2, 7), 1),
        Shape::Different => (start, dice.between(4, 6), dice.pick(&[1, 1, 2])),
        Shape::Boolean if dice.chance(85) => (0, 2, 1),
        Shape::Deep | Shape::Pairs | Shape::Boolean | Shape::Sums => (start, dice.between(2, 4), 1),
        Shape::Words if x == 0 => (dice.around_zero(70), dice.pick(&[63, 64, 65, 128, 130]), 1),
        Shape::Words if x == 1 => (start, dice.between(2, 70 / (n - 1)), dice.pick(&[1, 1, 40])),
        Shape::Extreme if dice.chance(50) => {
            (dice.pick(&EXTREMES).saturating_sub(dice.below(4) as i64), dice.between(1, 4), 1)
        }
        _ if dice.chance(50) => (start, dice.between(2, 5), 1),
        _ => (dice.around_zero(4), dice.between(1, 6), dice.pick(&[1, 1, 3, 3, 1000])),
    };
    let next = |value: &i64| value.checked_add(dice.between(1, widest_step) as i64);
    let mut values: Vec<i64> = std::iter::successors(Some(first), next).take(size).collect();
    if shape == Shape::Tour {
        dice.shuffle(&mut values);
        values.truncate(dice.between(3, 4));
    }
    if shape == Shape::Extreme && dice.chance(20) {
        values.extend(Some(dice.pick(&EXTREMES)).filter(|far| !values.contains(far)));
    }
    if dice.chance(20) {
        dice.shuffle(&mut values);
    }
    if dice.chance(10) && (values.len() > 1 || dice.chance(20)) {
        values.remove(dice.below(values.len()));
    }
    values
}

/// A problem in the making.
struct Draft {
    problem: Problem,
    /// Assignments that satisfy what has been drawn, as long as there are any.
    samples: Vec<Vec<i64>>,
    extreme: bool,
}

impl Draft {
    fn declare(&mut self, dice: &mut Dice, variable: Variable) {
        self.problem.variables.push(variable);
        if !self.is_accepted() {
            self.problem.variables.last_mut().unwrap().values = Values::Listed(vec![0, 1]);
        }
        let values = &self.problem.variables.last().unwrap().values;
        for sample in &mut self.samples {
            let values = values.after(sample);
            sample.push(if values.is_empty() { 0 } else { dice.pick(&values) });
        }
    }

    /// Whether nothing in the problem might overflow, which brute force relies on.
    fn is_accepted(&self) -> bool {
        match self.problem.model() {
            Ok(model) => !super::super::may_overflow(&model),
            Err(Error::Overflow(_)) => false,
            Err(error) => panic!("{error}\n{}", self.problem),
        }
    }

    /// A wide domain for the next variable, and constraints that hold it near a term.
    fn wide_values(&self, dice: &mut Dice) -> Values {
        let x = Term::Var(self.problem.variables.len());
        let ranges = wide_ranges(dice);
        let p = &mut Parts::new(dice, &self.samples, self.extreme);
        let scale = Term::Const(p.dice.pick(&[100, -1000, 100_003, 1 << 33]));
        let anchor = match p.dice.below(6) {
            0 => p.constant(),
            1 => p.linear(),
            2 => p.operation(2),
            _ => Term::apply(Op::Add, [Term::apply(Op::Mul, [p.item(), scale]), p.item()]),
        };
        let slack = dice.pick(&[0, 0, 1, 2]);
        let gap = Term::apply(Op::Sub, [x.clone(), anchor.clone()]);
        let require = |op, left, right| Rule::Intension(Term::apply(op, [left, right]));
        let shifted = |by| Term::apply(Op::Add, [anchor.clone(), Term::Const(by)]);
        let tether = match dice.below(8) {
            0..6 if slack == 0 => vec![require(Op::Eq, x, anchor.clone())],
            0 => vec![require(Op::Le, Term::apply(Op::Abs, [gap]), Term::Const(slack))],
            1..3 => vec![Rule::Sum { list: vec![gap], test: Test::Within(vec![-slack..=slack]) }],
            _ => {
                let above = require(Op::Ge, x.clone(), shifted(-slack));
                vec![above, require(Op::Lt, x, shifted(slack + 1))]
            }
        };
        Values::Wide { ranges, anchor, slack, tether }
    }

    /// Adds a constraint on at most `arity` variables. Most are drawn again until they spare a
    /// sample and rule out another, since few problems would have a solution otherwise.
    fn constrain(&mut self, dice: &mut Dice, kind: Kind, arity: usize) {
        let tries = if dice.chance(80) { 12 } else { 1 };
        for tries_left in (0..tries).rev() {
            let mut parts = Parts::new(dice, &self.samples, self.extreme);
            parts.dice.shuffle(&mut parts.scope);
            parts.scope.truncate(arity);
            self.problem.rules.push((kind(&mut parts), parts.last));
            if self.is_accepted() {
                let (rule, _) = self.problem.rules.last().unwrap();
                let spared = self.samples.iter().filter(|sample| rule.holds(sample)).count();
                let idle = spared == self.samples.len() && tries_left > 6;
                if spared > 0 && !idle {
                    return self.samples.retain(|sample| rule.holds(sample));
                } else if tries == 1 {
                    return;
                }
            }
            self.problem.rules.pop();
        }
    }

    /// An objective with a price for each variable, or for one of its values.
    fn add_prices(&mut self, dice: &mut Dice) {
        let priced = |x: usize| {
            let has_value = Term::apply(Op::Eq, [Term::Var(x), Term::Const(self.samples[0][x])]);
            let amount = if dice.chance(25) { has_value } else { Term::Var(x) };
            Term::apply(Op::Mul, [Term::Const(dice.around_zero(9)), amount])
        };
        let term = Term::Apply(Op::Add, (0..self.problem.variables.len()).map(priced).collect());
        self.problem.objective = Some(Objective { maximize: dice.chance(50), term });
    }

    fn add_objective(&mut self, dice: &mut Dice) {
        let p = &mut Parts::new(dice, &self.samples, self.extreme);
        let term = match p.dice.below(5) {
            0 => p.variable(),
            1 => p.term(3),
            2 => Term::Apply(p.dice.pick(&[Op::Min, Op::Max]), p.several(Parts::item)),
            _ => p.linear(),
        };
        self.problem.objective = Some(Objective { maximize: dice.chance(50), term });
        if !self.is_accepted() {
            self.problem.objective = None;
        }
    }
}

fn wide_ranges(dice: &mut Dice) -> Vec<RangeInclusive<i64>> {
    let reach = dice.pick(&[300, 5000, 1 << 20, 1 << 31, 1 << 40, i64::MAX, i64::MAX]);
    let hole = dice.around_zero(3);
    match dice.below(6) {
        0 => vec![0..=reach],
        1 => vec![-reach..=hole - 1, hole + 1..=reach],
        2 => vec![-reach..=-200, -3..=3, 150..=reach],
        _ => vec![-reach - 1..=reach],
    }
}
