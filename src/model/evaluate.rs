//! What an expression means: its value for one assignment, and a bound on that value.

use std::cmp::Ordering;

use smallvec::SmallVec;

use super::{Expr, Op, Term, Var};

/// `None` is a term with no value, such as a division by zero.
type Value = Option<i128>;

impl Expr {
    /// Whether the expression is true when each variable has the value `value_of(var)`.
    ///
    /// A term that overflows counts as having no value. Callers rule that out, or know it to be harmless.
    pub(crate) fn holds(&self, value_of: impl Fn(Var) -> i64) -> bool {
        is_true(&self.value(value_of))
    }

    /// Its value, if it has one.
    pub(crate) fn value(&self, value_of: impl Fn(Var) -> i64) -> Value {
        let leaf = |value: i64| Some(Some(i128::from(value)));
        self.fold(leaf, |var| leaf(value_of(var)), |op, args| Some(apply(op, args)))?
    }

    /// As [`Expr::value`], but `None` if a subterm overflows.
    pub(crate) fn exact_value(&self, value_of: impl Fn(Var) -> i64) -> Option<Value> {
        let leaf = |value: i64| Some(Some(i128::from(value)));
        let exactly = |op, args: &[Value]| {
            let is_undefined = args.contains(&None)
                || matches!(
                    (op, args),
                    (Op::Div | Op::Mod, [_, Some(0)]) | (Op::Pow, [Some(0), _])
                );
            Some(apply(op, args)).filter(|value| value.is_some() || is_undefined)
        };
        self.fold(leaf, |var| leaf(value_of(var)), exactly)
    }

    /// Whether it has an operator that can leave a term without a value.
    pub(crate) fn is_partial(&self) -> bool {
        self.terms().iter().any(|term| matches!(term, Term::Apply(Op::Div | Op::Mod | Op::Pow, _)))
    }

    /// A bound on the absolute value of every subterm, given one for each variable.
    /// `None` if some subterm might not fit in an `i128`.
    pub(crate) fn magnitude(&self, magnitude_of: impl Fn(Var) -> u64) -> Option<i128> {
        let own = |magnitude: u64| Some((i128::from(magnitude), i128::from(magnitude)));
        let applied = |op: Op, args: &[(i128, i128)]| {
            let own = op.magnitude(args.iter().map(|arg| arg.0))?;
            Some((own, args.iter().map(|arg| arg.1).fold(own, i128::max)))
        };
        let bounds = self.fold(|c| own(c.unsigned_abs()), |var| own(magnitude_of(var)), applied);
        bounds.map(|(_, of_any_subterm)| of_any_subterm)
    }

    /// Combines the terms bottom up, and gives up at the first `None`.
    pub(crate) fn fold<T>(
        &self,
        constant: impl Fn(i64) -> Option<T>,
        variable: impl Fn(Var) -> Option<T>,
        mut operator: impl FnMut(Op, &[T]) -> Option<T>,
    ) -> Option<T> {
        let mut stack: SmallVec<[T; 8]> = SmallVec::new();
        for term in self.terms() {
            let result = match *term {
                Term::Const(value) => constant(value),
                Term::Var(var) => variable(var),
                Term::Apply(op, count) => {
                    let first = stack.len() - count as usize;
                    let result = operator(op, &stack[first..]);
                    stack.truncate(first);
                    result
                }
            };
            stack.push(result?);
        }
        stack.pop()
    }
}

impl Op {
    /// Whether this comparison holds between two things that are in this order.
    pub(crate) fn accepts(self, order: Ordering) -> bool {
        apply(self, &[Some(order as i128), Some(0)]) == Some(1)
    }

    /// Its value for operands that have values, if it has one and that fits.
    #[cfg(any(test, feature = "formats"))]
    pub(crate) fn of(self, a: i128, b: i128) -> Value {
        self.of_all(&[Some(a), Some(b)])
    }

    pub(crate) fn of_all(self, args: &[Value]) -> Value {
        apply(self, args)
    }

    /// A bound on the absolute value of it and of its partial results, from bounds on its operands.
    pub(crate) fn magnitude(self, mut args: impl Iterator<Item = i128>) -> Option<i128> {
        match self {
            Op::Add | Op::Sub | Op::Dist => args.try_fold(0, i128::checked_add),
            Op::Mul => args.try_fold(1, |product: i128, arg| product.checked_mul(arg.max(1))),
            Op::Sqr => args.next()?.checked_pow(2),
            Op::Pow => power(args.next()?.max(1), args.next()?),
            Op::Neg | Op::Abs | Op::Div => args.next(),
            Op::Mod => args.min(),
            Op::Min | Op::Max => args.max(),
            Op::If => args.skip(1).max(),
            Op::Lt | Op::Le | Op::Ge | Op::Gt | Op::Eq | Op::Ne | Op::In | Op::NotIn => Some(1),
            Op::Not | Op::And | Op::Or | Op::Xor | Op::Iff | Op::Imp => Some(1),
        }
    }
}

fn is_true(value: &Value) -> bool {
    value.is_some_and(|value| value != 0)
}

fn apply(op: Op, args: &[Value]) -> Value {
    let defined = args.iter().all(Option::is_some);
    let values = || args.iter().flatten().copied();
    let chain = |test: fn(&Value, &Value) -> bool| defined && args.is_sorted_by(test);
    let repeated = |i: usize| args[i + 1..].contains(&args[i]);
    let truth = |holds: bool| Some(i128::from(holds));
    match op {
        Op::Lt => truth(chain(|a, b| a < b)),
        Op::Le => truth(chain(|a, b| a <= b)),
        Op::Ge => truth(chain(|a, b| a >= b)),
        Op::Gt => truth(chain(|a, b| a > b)),
        Op::Eq => truth(chain(|a, b| a == b)),
        Op::Ne => truth(defined && !(0..args.len()).any(repeated)),
        Op::In => truth(defined && repeated(0)),
        Op::NotIn => truth(defined && !repeated(0)),
        Op::Not => truth(!is_true(&args[0])),
        Op::And => truth(args.iter().all(is_true)),
        Op::Or => truth(args.iter().any(is_true)),
        Op::Xor => truth(args.iter().filter(|arg| is_true(arg)).count() % 2 == 1),
        Op::Iff => truth(args.iter().all(|arg| is_true(arg) == is_true(&args[0]))),
        Op::Imp => truth(!is_true(&args[0]) || is_true(&args[1])),
        Op::If => args[if is_true(&args[0]) { 1 } else { 2 }],
        _ if !defined => None,
        Op::Neg => args[0]?.checked_neg(),
        Op::Abs => args[0]?.checked_abs(),
        Op::Sqr => args[0]?.checked_pow(2),
        Op::Add => values().try_fold(0, i128::checked_add),
        Op::Sub => args[0]?.checked_sub(args[1]?),
        Op::Mul => values().try_fold(1, i128::checked_mul).or_else(|| values().find(|&it| it == 0)),
        Op::Div => args[0]?.checked_div(args[1]?),
        Op::Mod => args[0]?.checked_rem(args[1]?),
        Op::Pow => power(args[0]?, args[1]?),
        Op::Dist => args[0]?.checked_sub(args[1]?)?.checked_abs(),
        Op::Min => values().min(),
        Op::Max => values().max(),
    }
}

fn power(base: i128, exponent: i128) -> Value {
    match base {
        0 if exponent < 0 => None,
        0 => Some(i128::from(exponent == 0)),
        1 | -1 => Some(if exponent % 2 == 0 { 1 } else { base }),
        _ if exponent < 0 => Some(0),
        _ => base.checked_pow(u32::try_from(exponent).ok()?),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn division_rounds_toward_zero() {
        assert_eq!(apply(Op::Div, &[Some(-7), Some(2)]), Some(-3));
        assert_eq!(apply(Op::Mod, &[Some(-7), Some(2)]), Some(-1));
        assert_eq!(apply(Op::Pow, &[Some(2), Some(-1)]), Some(0));
        assert_eq!(apply(Op::Pow, &[Some(-1), Some(-3)]), Some(-1));
    }

    #[test]
    fn a_term_with_no_value_makes_only_its_own_comparison_false() {
        let nothing = || Expr::from(1) / 0 + 1;
        assert!(!nothing().equals(1).holds(|_| 0));
        assert!(!nothing().differs_from(1).holds(|_| 0));
        assert!((!nothing().equals(1)).holds(|_| 0));
        assert!((nothing().equals(1) | 1).holds(|_| 0));
    }

    #[test]
    fn magnitude_covers_subterms_and_reports_overflow() {
        let square = || Expr::from(i64::MAX) * i64::MAX;
        assert_eq!(square().equals(0).magnitude(|_| 0), Some(i128::from(i64::MAX).pow(2)));
        assert_eq!((square() * 4 * Expr::from(0)).magnitude(|_| 0), None);
    }
}
