//! Interval arithmetic, and with it the bounds that an expression puts on its variables: up the tree
//! and down again, as in Benhamou et al.'s HC4.

use std::ops::Range;

use smallvec::SmallVec;

use super::truth;
use crate::model::Term;
use crate::{Expr, Op, Var};

/// A bound past `FINITE` is dropped, and held as `INFINITE`, which no finite one can cancel.
const FINITE: i128 = 1 << 120;
const INFINITE: i128 = 1 << 124;

/// The integers from `low` to `high`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Interval {
    pub(crate) low: i128,
    pub(crate) high: i128,
}

impl Interval {
    pub(crate) const ALL: Interval = Interval { low: -INFINITE, high: INFINITE };

    pub(crate) fn new(low: impl Into<i128>, high: impl Into<i128>) -> Interval {
        let (low, high) = (low.into(), high.into());
        Interval {
            low: if low < -FINITE { -INFINITE } else { low.min(FINITE) },
            high: if high > FINITE { INFINITE } else { high.max(-FINITE) },
        }
    }

    pub(crate) fn is_empty(self) -> bool {
        self.low > self.high
    }

    pub(crate) fn meet(self, other: Interval) -> Interval {
        Interval { low: self.low.max(other.low), high: self.high.min(other.high) }
    }

    /// Whether it has no lower bound, and whether it has no upper one.
    pub(super) fn open_ends(self) -> [bool; 2] {
        [self.low == -INFINITE, self.high == INFINITE]
    }

    /// The part up to `last`, and the rest.
    pub(super) fn split(self, last: i64) -> [Interval; 2] {
        let last = i128::from(last);
        [Interval::new(-INFINITE, last), Interval::new(last + 1, INFINITE)].map(|it| self.meet(it))
    }

    fn hull(self, other: Interval) -> Interval {
        Interval { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    fn has_zero(self) -> bool {
        self.low <= 0 && 0 <= self.high
    }

    fn only(self) -> Option<i128> {
        (self.low == self.high).then_some(self.low)
    }

    fn magnitude(self) -> i128 {
        self.high.max(-self.low)
    }

    fn around_zero(magnitude: i128) -> Interval {
        Interval::new(-magnitude, magnitude)
    }

    fn neg(self) -> Interval {
        Interval { low: -self.high, high: -self.low }
    }

    fn abs(self) -> Interval {
        Interval { low: self.low.max(-self.high).max(0), high: self.magnitude() }
    }

    fn add(self, other: Interval) -> Interval {
        Interval::new(self.low + other.low, self.high + other.high)
    }

    /// The hull of a function that is monotone in each argument.
    fn corners(self, other: Interval, f: impl Fn(i128, i128) -> i128) -> Interval {
        let [a, b] = [self.low, self.high].map(|x| [f(x, other.low), f(x, other.high)]);
        Interval::new(a[0].min(a[1]).min(b[0].min(b[1])), a[0].max(a[1]).max(b[0].max(b[1])))
    }

    fn mul(self, other: Interval) -> Interval {
        self.corners(other, i128::saturating_mul)
    }

    /// The hull of `f` over the negative and the positive divisors. Empty if there are neither.
    fn over(self, divisors: Interval, f: impl Fn(i128, i128) -> i128) -> Interval {
        let f = |a: i128, b: i128| if a.abs() > FINITE { a * b.signum() } else { f(a, b) };
        let signs = [Interval::new(-INFINITE, -1), Interval::new(1, INFINITE)];
        let parts = signs.into_iter().map(|sign| divisors.meet(sign)).filter(|it| !it.is_empty());
        parts
            .map(|part| self.corners(part, f))
            .reduce(Interval::hull)
            .unwrap_or(Interval::new(1, 0))
    }

    /// The numbers that some factor takes into this interval.
    fn without_factor(self, factor: Interval) -> Interval {
        if self.has_zero() && factor.has_zero() {
            return Interval::ALL;
        }
        let floor = |a: i128, b: i128| (a * b.signum()).div_euclid(b.abs());
        let (up, down) = (self.over(factor, |a, b| -floor(-a, b)), self.over(factor, floor));
        Interval { low: up.low, high: down.high }
    }

    /// The part of this interval whose absolute values may be in `abs`.
    fn with_abs(self, abs: Interval) -> Interval {
        let abs = abs.meet(Interval::new(0, INFINITE));
        let (negative, positive) = (self.meet(abs.neg()), self.meet(abs));
        match (negative.is_empty(), positive.is_empty()) {
            (false, false) => negative.hull(positive),
            (false, true) => negative,
            (true, _) => positive,
        }
    }

    /// Holds every value that `op` has for operands from `args`.
    pub(crate) fn of(op: Op, mut args: impl Iterator<Item = Interval>) -> Interval {
        let a = args.next().unwrap_or(Interval::ALL);
        let each = |f: fn(i128, i128) -> i128| {
            move |a: Interval, b: Interval| Interval {
                low: f(a.low, b.low),
                high: f(a.high, b.high),
            }
        };
        match op {
            Op::Neg => a.neg(),
            Op::Abs => a.abs(),
            Op::Sqr => a.abs().mul(a.abs()),
            Op::Add => args.fold(a, Interval::add),
            Op::Mul => args.fold(a, Interval::mul),
            Op::Sub => args.map(Interval::neg).fold(a, Interval::add),
            Op::Dist => args.map(Interval::neg).fold(a, Interval::add).abs(),
            Op::Min => args.fold(a, each(i128::min)),
            Op::Max => args.fold(a, each(i128::max)),
            Op::Div => args.fold(a, |a, b| a.over(b, |a, b| a / b)),
            Op::Mod | Op::Pow => args.fold(a, |a, b| {
                let exact = a.only().zip(b.only()).and_then(|(a, b)| op.of(a, b));
                exact.map_or_else(|| a.roughly(op, b), |value| Interval::new(value, value))
            }),
            // `consequences::one_of` relies on the condition being ignored.
            Op::If => args.reduce(Interval::hull).unwrap_or(Interval::ALL),
            _ => Interval::new(0, 1),
        }
    }

    /// Bounds on a remainder or a power.
    fn roughly(self, op: Op, other: Interval) -> Interval {
        if op == Op::Mod {
            let below_divisor = Interval::around_zero((other.magnitude() - 1).max(0));
            return self.hull(Interval::new(0, 0)).meet(below_divisor);
        }
        let most = Op::Pow.of(self.magnitude().max(1), other.high.max(0)).unwrap_or(INFINITE);
        Interval::new(if self.low < 0 { -most } else { 0 }, most)
    }
}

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
        Op::Div => {
            let remainder = Interval::around_zero((last.magnitude() - 1).max(0));
            require(work, a, result.mul(last).add(remainder));
            make_true(&mut work[b]);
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
            require(work, a, among.unwrap_or(Interval::new(1, 0)));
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
