//! The bounds that an expression puts on its variables: up the tree and down again, as in Benhamou et
//! al.'s HC4.

use std::ops::Range;

use smallvec::SmallVec;

use super::interval::{FINITE, INFINITE, Interval};
use super::{nonlinear, truth};
use crate::model::Term;
use crate::{Expr, Op, Var};

/// An expression that must be true, ready to narrow its variables.
pub(crate) struct Bounds {
    /// In postfix order, each with the place of its operands' numbers in `operands`.
    nodes: Vec<(Term, Range<usize>)>,
    operands: Vec<usize>,
    /// Whether a subterm whose variables are fixed is evaluated.
    evaluates: bool,
    /// Whether bounds decide conditions, and connectives their operands.
    decides: bool,
}

/// The working memory of [`Bounds::narrow`]: each node's interval, and whether it must have a value
/// in it. Below `or`, `not` or `if`, a node need not.
type Work = Vec<(Interval, bool)>;

impl Bounds {
    pub(crate) fn new(expr: &Expr) -> Bounds {
        let (mut nodes, mut operands, mut stack) = (Vec::new(), Vec::new(), Vec::new());
        for &term in expr.terms() {
            let start = operands.len();
            if let Term::Apply(_, count) = term {
                operands.extend(stack.drain(stack.len() - count as usize..));
            }
            stack.push(nodes.len());
            nodes.push((term, start..operands.len()));
        }
        Bounds { nodes, operands, evaluates: false, decides: false }
    }

    /// For probing. Search has clauses for this.
    pub(super) fn with_conditions(expr: &Expr) -> Bounds {
        Bounds { decides: !expr.is_partial(), ..Bounds::new(expr) }
    }

    /// For search. Intervals do not look at conditions, so a wide variable that depends on one would
    /// otherwise be tried value by value. One operator on variables has no need of this.
    pub(crate) fn evaluating(expr: &Expr) -> Bounds {
        let operators = expr.terms().iter().filter(|term| matches!(term, Term::Apply(..)));
        let evaluates = operators.count() > 2 || expr.terms().contains(&Term::Apply(Op::If, 3));
        Bounds { evaluates, ..Bounds::new(expr) }
    }

    /// Works out bounds that keep every solution. `None` if there is no solution.
    pub(crate) fn narrow(
        &self,
        work: &mut Work,
        bounds_of: impl Fn(Var) -> Interval,
    ) -> Option<()> {
        work.clear();
        let mut known = Known::new();
        for (term, operands) in &self.nodes {
            let interval = match *term {
                Term::Const(value) => Interval::new(value, value),
                Term::Var(var) => bounds_of(var),
                Term::Apply(op, _) => {
                    let args = &self.operands[operands.clone()];
                    match self.decides.then(|| truth::decide(op, &intervals(args, work))) {
                        Some(Some(holds)) => Interval::new(holds, holds),
                        _ => Interval::of(op, args.iter().map(|&i| work[i].0)),
                    }
                }
            };
            let interval = match self.evaluates.then(|| evaluate(*term, interval, &mut known)) {
                Some(Some(value)) => Interval::new(value.unwrap_or(0), value.unwrap_or(0)),
                _ => interval,
            };
            // A term with no value is false, as 0 is, and matters to nothing else.
            work.push((if interval.is_empty() { Interval::new(0, 0) } else { interval }, false));
        }
        make_true(work.last_mut()?);
        for (index, (term, operands)) in self.nodes.iter().enumerate().rev() {
            match (work[index], *term) {
                ((interval, true), _) if interval.is_empty() => return None,
                ((interval, true), Term::Apply(op, _)) => {
                    let args = &self.operands[operands.clone()];
                    if self.decides {
                        project_truth(op, interval, args, work);
                    }
                    project(op, interval, args, work)
                }
                _ => {}
            }
        }
        Some(())
    }

    /// Whether the expression is false wherever it overflows. A product or a power that has to be
    /// small does no harm by being large: it has no value then, and so its comparison is false.
    pub(super) fn is_guarded(&self, bounds_of: impl Fn(Var) -> Interval) -> bool {
        let (mut work, mut magnitudes) = (Work::new(), Vec::new());
        if self.narrow(&mut work, &bounds_of).is_none() {
            return false;
        }
        for ((term, operands), (within, is_required)) in self.nodes.iter().zip(work) {
            let magnitude = match *term {
                Term::Const(value) => Some(value.unsigned_abs().into()),
                Term::Var(var) => Some(bounds_of(var).magnitude()),
                Term::Apply(Op::Mul | Op::Sqr | Op::Pow, _)
                    if is_required && within.is_finite() =>
                {
                    Some(within.magnitude())
                }
                Term::Apply(op, _) => {
                    op.magnitude(self.operands[operands.clone()].iter().map(|&i| magnitudes[i]))
                }
            };
            let Some(magnitude) = magnitude else { return false };
            magnitudes.push(magnitude);
        }
        true
    }

    /// After [`Bounds::narrow`]: the bounds on each mention of a variable.
    pub(crate) fn narrowed<'a>(
        &'a self,
        work: &'a Work,
    ) -> impl Iterator<Item = (Var, Interval)> + 'a {
        let bound = |((term, _), &(interval, required)): (&(Term, _), &(Interval, bool))| match term
        {
            Term::Var(var) if required => Some((*var, interval)),
            _ => None,
        };
        self.nodes.iter().zip(work).filter_map(bound)
    }
}

/// A stack of subterms. One whose variables are fixed is known: it has a value, or it has none.
type Known = SmallVec<[Option<Option<i128>>; 8]>;

/// Puts the next term on the stack, in place of its operands.
fn evaluate(term: Term, interval: Interval, known: &mut Known) -> Option<Option<i128>> {
    let value = match term {
        Term::Apply(op, count) => {
            let first = known.len() - count as usize;
            let args: Option<SmallVec<[_; 8]>> = known.drain(first..).collect();
            args.map(|args| op.of_all(&args))
        }
        _ => interval.only().map(Some),
    };
    known.push(value);
    value
}

fn make_true(node: &mut (Interval, bool)) {
    *node = (node.0.with_abs(Interval::new(1, INFINITE)), true);
}

fn require(work: &mut Work, node: usize, within: Interval) {
    work[node] = (work[node].0.meet(within), true);
}

fn intervals(args: &[usize], work: &Work) -> Vec<Interval> {
    args.iter().map(|&i| work[i].0).collect()
}

/// As [`project`], for a connective.
fn project_truth(op: Op, result: Interval, args: &[usize], work: &mut Work) {
    let Some(holds) = truth::of(result) else { return };
    for (place, is_true) in truth::forced(op, holds, &intervals(args, work)) {
        match is_true {
            true => make_true(&mut work[args[place]]),
            false => require(work, args[place], Interval::new(0, 0)),
        }
    }
}

/// Narrows the operands of `op`, whose result must be in `result`.
fn project(op: Op, result: Interval, args: &[usize], work: &mut Work) {
    let (a, b) = (args[0], args[args.len() - 1]);
    let (first, last, is_true) = (work[a].0, work[b].0, result.low == 1);
    match op {
        Op::Neg => require(work, a, result.neg()),
        Op::Abs => require(work, a, first.with_abs(result)),
        Op::Sqr => {
            let low = if result.low > 0 { (result.low - 1).isqrt() + 1 } else { 0 };
            let high = if result.high > FINITE { INFINITE } else { result.high.isqrt() };
            require(work, a, first.with_abs(Interval::new(low, high)));
        }
        Op::Sub | Op::Dist => {
            let difference = first.add(last.neg());
            let difference = if op == Op::Sub { result } else { difference.with_abs(result) };
            require(work, a, difference.add(last));
            require(work, b, first.add(difference.neg()));
        }
        Op::Add => undo_each(args, work, Op::Add, |others| result.add(others.neg())),
        Op::Mul => undo_each(args, work, Op::Mul, |others| result.without_factor(others)),
        Op::Div | Op::Mod | Op::Pow => {
            let [first, last] = match op {
                Op::Div => nonlinear::undo_quotient(result, first, last),
                Op::Mod => nonlinear::undo_remainder(result, first, last),
                _ => nonlinear::undo_power(result, first, last),
            };
            require(work, a, first);
            require(work, b, last);
        }
        Op::Min | Op::Max => {
            let (low, high) = (result.low, result.high);
            let side = if op == Op::Min { (low, INFINITE) } else { (-INFINITE, high) };
            args.iter().for_each(|&i| require(work, i, Interval::new(side.0, side.1)));
            let mut reaching = args.iter().filter(|&&i| !work[i].0.meet(result).is_empty());
            if let (Some(&only), None) = (reaching.next(), reaching.next()) {
                require(work, only, result);
            }
        }
        Op::And if is_true => args.iter().for_each(|&i| make_true(&mut work[i])),
        Op::Eq if is_true => {
            let common = args.iter().fold(Interval::ALL, |common, &i| common.meet(work[i].0));
            args.iter().for_each(|&i| require(work, i, common));
        }
        Op::In if is_true => {
            let among = args[1..].iter().map(|&i| work[i].0).reduce(Interval::hull);
            require(work, a, among.unwrap_or(Interval::EMPTY));
        }
        Op::Lt | Op::Le | Op::Ge | Op::Gt if is_true => {
            let gap = i128::from(matches!(op, Op::Lt | Op::Gt));
            for pair in args.windows(2).chain(args.windows(2).rev()) {
                let (less, more) = if matches!(op, Op::Lt | Op::Le) {
                    (pair[0], pair[1])
                } else {
                    (pair[1], pair[0])
                };
                require(work, less, Interval::new(-INFINITE, work[more].0.high - gap));
                require(work, more, Interval::new(work[less].0.low + gap, INFINITE));
            }
        }
        _ => {}
    }
}

/// Narrows each operand of a sum or a product, by what `op` gives for all the others.
fn undo_each(args: &[usize], work: &mut Work, op: Op, undo: impl Fn(Interval) -> Interval) {
    let neutral = Interval::new(op == Op::Mul, op == Op::Mul);
    let combine = |a, b| if op == Op::Mul { Interval::mul(a, b) } else { Interval::add(a, b) };
    // What comes after each operand goes on top of the working memory.
    let mut after = neutral;
    for &i in args.iter().rev() {
        work.push((after, false));
        after = combine(after, work[i].0);
    }
    let mut before = neutral;
    for &i in args {
        let (after, own) = (work.pop().map_or(neutral, |top| top.0), work[i].0);
        require(work, i, undo(combine(before, after)));
        before = combine(before, own);
    }
}
