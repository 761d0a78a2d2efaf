//! How far from zero a solution has to be sought, where unbounded variables are used only linearly.
//!
//! Give the bounded variables any values. The solutions are then the integer points of some polyhedra
//! Ax ≤ b, one for each way that the comparisons can come out. If one in n unknowns has such a point,
//! it has one within (n + 1)Δ of zero, where Δ bounds the subdeterminants of [A b]. So it is with a
//! finite optimum too. That is the bound of von zur Gathen and Sieveking.
//!
//! A row's *weight* is the sum of its positive coefficients or of its negative ones, whichever is
//! more. It is a sum of that many rows like x − y or x, whose determinants are 0 or ±1. So a
//! subdeterminant of A is at most the product of the n largest weights.

use super::Interval;
use super::apply::apply_or;
use crate::model::{Cells, Constraint, Global, Measure, Test};
use crate::{Condition, Domain, Expr, Model, Op, Var};

/// For each variable that `bounds` leave open, how far it need go. `None` if that is not known.
pub(super) fn reaches(model: &Model, bounds: &[Interval]) -> Option<Vec<(Var, i128)>> {
    let is_open = |var: &Var| !bounds[var.index()].is_finite();
    let mut groups = Groups { leaders: (0..bounds.len()).collect(), rows: Vec::new() };
    groups.rows.resize_with(bounds.len(), Rows::default);
    for var in model.vars().filter(is_open) {
        let constant = ends(model.domain(var)).into_iter().map(|end| i128::from(end).abs()).max();
        groups.rows[var.index()] =
            Rows { unknowns: 1, weights: Vec::new(), constant: constant.unwrap_or(0) + 1 };
    }
    for constraint in model.constraints().iter().filter(|it| it.scope().iter().any(is_open)) {
        groups.add(&comparisons(constraint, bounds)?, bounds)?;
    }
    match model.objective().map(|objective| &objective.measure) {
        Some(Measure::Value(term)) => groups.add(term, bounds)?,
        Some(Measure::NValues(list)) => groups.add(&in_order(list.clone())?, bounds)?,
        None => {}
    }
    let reaches: Vec<Option<i128>> = groups.rows.iter_mut().map(Rows::reach).collect();
    model
        .vars()
        .filter(is_open)
        .map(|var| Some((var, reaches[groups.leader(var.index())]?)))
        .collect()
}

/// The ends of a domain's ranges, but for those that stand for infinity.
fn ends(domain: &Domain) -> Vec<i64> {
    let ends = domain.ranges().flat_map(|range| [*range.start(), *range.end()]);
    let is_open = super::narrow::declared(domain).map_or([false; 2], Interval::open_ends);
    ends.filter(|&end| !matches!((end, is_open), (i64::MIN, [true, _]) | (i64::MAX, [_, true])))
        .collect()
}

/// An expression whose comparisons decide a constraint, though it need not mean the same.
fn comparisons(constraint: &Constraint, bounds: &[Interval]) -> Option<Expr> {
    let global = match constraint {
        Constraint::Expression(expr) => return Some(expr.clone()),
        Constraint::AllDifferent(vars) => return in_order(vars.iter().map(Expr::from).collect()),
        Constraint::Global(global) => &**global,
        _ => return None,
    };
    let constants = |values: &[i64]| Vec::from_iter(values.iter().map(Expr::from));
    let thresholds = |condition: &Condition| match &condition.0 {
        Test::Compare(_, operand) => vec![operand.clone()],
        Test::Within(values) | Test::Outside(values) => constants(&ends(values)),
    };
    let is_closed = |term: &Expr| term.mentions().all(|var| bounds[var.index()].is_finite());
    let span = |origin: &Expr, length: &Expr| [origin.clone(), origin.clone() + length];
    let own = || Vec::from_iter(global.terms().into_iter().cloned());
    in_order(match global {
        Global::AllDifferent { except, .. } | Global::AllEqual { except, .. } => {
            [own(), constants(except)].concat()
        }
        Global::Lex { .. } => own(),
        Global::Sum { list, condition } => {
            [vec![apply_or(Op::Add, list.clone(), 0).ok()?], thresholds(condition)].concat()
        }
        Global::Extremum { condition, .. }
        | Global::Element { cells: Cells::Terms(_), condition, .. } => {
            let indices =
                if let Global::Element { indices, .. } = global { &indices[..] } else { &[] };
            indices.iter().all(|index| is_closed(&index.term)).then_some(())?;
            [own(), thresholds(condition)].concat()
        }
        Global::Count { list, condition, .. } => {
            [own(), thresholds(condition), constants(&[list.len() as i64])].concat()
        }
        Global::Ordered { list, lengths, .. } => {
            list.iter().zip(lengths).flat_map(|it| span(it.0, it.1)).chain(list.clone()).collect()
        }
        Global::NoOverlap { boxes, .. } => {
            boxes.iter().flatten().flat_map(|side| span(&side.0, &side.1)).collect()
        }
        Global::Cumulative { tasks, limit } => {
            (is_closed(limit) && tasks.iter().all(|task| is_closed(&task.height))).then_some(())?;
            tasks.iter().flat_map(|task| span(&task.origin, &task.length)).collect()
        }
        _ => return None,
    })
}

/// An expression that depends on how the terms are ordered.
fn in_order(terms: Vec<Expr>) -> Option<Expr> {
    Expr::apply(Op::Ne, terms.into_iter().chain([0.into()])).ok()
}

/// Variables that share no constraint are bounded apart, which keeps the determinants small.
struct Groups {
    /// A union-find forest.
    leaders: Vec<usize>,
    /// By leader.
    rows: Vec<Rows>,
}

impl Groups {
    fn leader(&mut self, mut var: usize) -> usize {
        while self.leaders[var] != var {
            self.leaders[var] = self.leaders[self.leaders[var]];
            var = self.leaders[var];
        }
        var
    }

    fn add(&mut self, expr: &Expr, bounds: &[Interval]) -> Option<()> {
        let mut open = expr.mentions().map(Var::index).filter(|&it| !bounds[it].is_finite());
        let Some(first) = open.next().map(|first| self.leader(first)) else { return Some(()) };
        let mut rows = std::mem::take(&mut self.rows[first]);
        for var in open {
            let leader = self.leader(var);
            rows.absorb(std::mem::take(&mut self.rows[leader]));
            self.leaders[leader] = first;
        }
        let constant = |value: i64| {
            Some(Shape { sign: value.signum(), ..Shape::closed(value.unsigned_abs().into()) })
        };
        let variable = |var: Var| match bounds[var.index()] {
            within if within.is_finite() => Some(Shape::closed(within.magnitude())),
            _ => Some(Shape::UNKNOWN),
        };
        let whole = expr.fold(constant, variable, |op, args| rows.apply(op, args))?;
        rows.compare(&[whole, Shape::closed(0)])?;
        self.rows[first] = rows;
        Some(())
    }
}

/// Bounds on the linear function that a subterm is, on whichever polyhedron.
#[derive(Clone, Copy)]
struct Shape {
    /// The sums of its positive coefficients and of its negative ones.
    positive: i128,
    negative: i128,
    constant: i128,
    /// The sign of a literal constant, and otherwise 0.
    sign: i64,
}

impl Shape {
    const UNKNOWN: Shape = Shape { positive: 1, ..Shape::closed(0) };

    const fn closed(constant: i128) -> Shape {
        Shape { positive: 0, negative: 0, constant, sign: 0 }
    }

    fn weight(self) -> i128 {
        self.positive.max(self.negative)
    }

    fn negated(self) -> Shape {
        Shape { positive: self.negative, negative: self.positive, sign: 0, ..self }
    }

    fn combined(self, other: Shape, op: impl Fn(i128, i128) -> Option<i128>) -> Option<Shape> {
        Some(Shape {
            positive: op(self.positive, other.positive)?,
            negative: op(self.negative, other.negative)?,
            constant: op(self.constant, other.constant)?,
            sign: 0,
        })
    }

    fn plus(self, other: Shape) -> Option<Shape> {
        self.combined(other, i128::checked_add)
    }

    fn either(self, other: Shape) -> Option<Shape> {
        self.combined(other, |a, b| Some(a.max(b)))
    }

    /// `None` if that is not linear.
    fn times(self, other: Shape) -> Option<Shape> {
        let (own, factor) = if other.weight() == 0 { (self, other) } else { (other, self) };
        (factor.weight() == 0).then_some(())?;
        let scaled = own.combined(own, |it, _| it.checked_mul(factor.constant))?;
        match factor.sign {
            1 => Some(scaled),
            -1 => Some(scaled.negated()),
            _ => scaled.either(scaled.negated()),
        }
    }
}

/// What bounds the determinants of a group's polyhedra.
#[derive(Default)]
struct Rows {
    unknowns: usize,
    /// Those above 1.
    weights: Vec<i128>,
    /// The largest on a right-hand side.
    constant: i128,
}

impl Rows {
    fn absorb(&mut self, mut other: Rows) {
        self.unknowns += other.unknowns;
        self.weights.append(&mut other.weights);
        self.constant = self.constant.max(other.constant);
    }

    /// Adds the rows that put some terms in order, and returns the shape of any one of them.
    fn compare(&mut self, terms: &[Shape]) -> Option<Shape> {
        let (mut any, mut difference) = (terms[0], Shape::closed(0));
        for &term in &terms[1..] {
            difference = difference.either(any.plus(term.negated())?)?;
            any = any.either(term)?;
        }
        if difference.weight() > 0 {
            self.constant = self.constant.max(difference.constant.checked_add(1)?);
        }
        self.weights.extend(terms[1..].iter().map(|_| difference.weight()).filter(|&it| it > 1));
        Some(Shape { sign: 0, ..any })
    }

    fn apply(&mut self, op: Op, args: &[Shape]) -> Option<Shape> {
        let (first, last, zero) = (args[0], args[args.len() - 1], Shape::closed(0));
        match op {
            _ if args.iter().all(|arg| arg.weight() == 0) => {
                op.magnitude(args.iter().map(|arg| arg.constant)).map(Shape::closed)
            }
            Op::Neg => Some(first.negated()),
            Op::Add => args.iter().copied().try_fold(zero, Shape::plus),
            Op::Sub => first.plus(last.negated()),
            Op::Mul => args[1..].iter().copied().try_fold(first, Shape::times),
            Op::Abs => self.compare(&[first, zero])?.either(first.negated()),
            Op::Dist => self.apply(Op::Abs, &[first.plus(last.negated())?]),
            Op::Min | Op::Max => self.compare(args),
            Op::If => self.compare(&[first, zero]).and(args[1].either(last)),
            // The quotient is one more unknown, and the remainder is bounded.
            Op::Div | Op::Mod if last.weight() == 0 => {
                let remainder = Shape::closed(last.constant);
                self.unknowns += 1;
                self.compare(&[first, zero])?;
                self.compare(&[first, Shape::UNKNOWN.times(last)?.plus(remainder)?])?;
                Some(if op == Op::Div { Shape::UNKNOWN } else { remainder })
            }
            Op::Div | Op::Mod | Op::Sqr | Op::Pow => None,
            Op::Lt | Op::Le | Op::Ge | Op::Gt | Op::Eq | Op::Ne | Op::In | Op::NotIn => {
                self.compare(args).map(|_| Shape::closed(1))
            }
            Op::Not | Op::And | Op::Or | Op::Xor | Op::Iff | Op::Imp => {
                args.iter().try_for_each(|&arg| self.compare(&[arg, zero]).map(drop))?;
                Some(Shape::closed(1))
            }
        }
    }

    /// (n + 1)Δ. By expansion along b, Δ is at most n + 1 constants times a subdeterminant of A.
    fn reach(&mut self) -> Option<i128> {
        self.weights.sort_unstable();
        let order = self.unknowns as i128 + 1;
        let largest = self.weights.iter().rev().take(self.unknowns).copied();
        largest.chain([order, order]).try_fold(self.constant, i128::checked_mul)
    }
}
