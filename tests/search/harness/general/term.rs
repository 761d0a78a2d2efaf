//! Expressions as trees, with a meaning that owes nothing to the library's.

use std::fmt;

use forecheck::{Expr, Op, Var};

#[derive(Clone)]
pub enum Term {
    Const(i64),
    Var(usize),
    Apply(Op, Vec<Term>),
}

impl Term {
    pub fn apply<const N: usize>(op: Op, operands: [Term; N]) -> Term {
        Term::Apply(op, operands.into())
    }

    pub fn expr(&self, vars: &[Var]) -> Expr {
        match self {
            Term::Const(value) => (*value).into(),
            Term::Var(x) => vars[*x].into(),
            Term::Apply(op, operands) => {
                Expr::apply(*op, operands.iter().map(|term| term.expr(vars))).unwrap()
            }
        }
    }

    pub fn is_true(&self, at: &[i64]) -> bool {
        !matches!(self.value(at), None | Some(0))
    }

    /// The value when the variables have the values `at`. A division by zero has none.
    pub fn value(&self, at: &[i64]) -> Option<i128> {
        let (op, operands) = match self {
            Term::Const(value) => return Some((*value).into()),
            Term::Var(x) => return Some(at[*x].into()),
            Term::Apply(op, operands) => (*op, operands),
        };
        let truths = || operands.iter().filter(|term| term.is_true(at)).count();
        let holds = match op {
            Op::If => return operands[if operands[0].is_true(at) { 1 } else { 2 }].value(at),
            Op::Not => truths() == 0,
            Op::And => truths() == operands.len(),
            Op::Or => truths() > 0,
            Op::Xor => truths() % 2 == 1,
            Op::Iff => truths() % operands.len() == 0,
            Op::Imp => operands[0].is_true(at) <= operands[1].is_true(at),
            Op::Lt | Op::Le | Op::Ge | Op::Gt | Op::Eq | Op::Ne | Op::In | Op::NotIn => {
                values(operands, at).is_some_and(|values| relation(op, &values))
            }
            _ => return arithmetic(op, &values(operands, at)?),
        };
        Some(holds.into())
    }
}

/// The values of all the terms, if all have one.
pub fn values(list: &[Term], at: &[i64]) -> Option<Vec<i128>> {
    list.iter().map(|term| term.value(at)).collect()
}

pub fn compare<T: Ord>(op: Op, a: T, b: T) -> bool {
    match op {
        Op::Lt => a < b,
        Op::Le => a <= b,
        Op::Ge => a >= b,
        Op::Gt => a > b,
        Op::Eq => a == b,
        Op::Ne => a != b,
        _ => unreachable!("{op:?} is no comparison"),
    }
}

/// Whether `test` accepts each item together with each later one.
pub fn every_pair<T>(items: &[T], test: impl Fn(&T, &T) -> bool) -> bool {
    (0..items.len()).all(|j| items[..j].iter().all(|earlier| test(earlier, &items[j])))
}

fn relation(op: Op, values: &[i128]) -> bool {
    match op {
        Op::In => values[1..].contains(&values[0]),
        Op::NotIn => !values[1..].contains(&values[0]),
        _ => every_pair(values, |a, b| compare(op, a, b)),
    }
}

/// The reference refuses what might not fit in 127 bits, so an overflow here is its fault.
fn arithmetic(op: Op, values: &[i128]) -> Option<i128> {
    Some(match (op, values) {
        (Op::Neg, [a]) => -a,
        (Op::Abs, [a]) => a.abs(),
        (Op::Sqr, [a]) => a * a,
        (Op::Sub, [a, b]) => a - b,
        (Op::Dist, [a, b]) => a.max(b) - a.min(b),
        (Op::Div | Op::Mod, [_, 0]) | (Op::Pow, [0, ..0]) => return None,
        (Op::Div, [a, b]) => a / b,
        (Op::Mod, [a, b]) => a % b,
        (Op::Pow, [_, 0] | [1, _]) => 1,
        (Op::Pow, [0, _]) => 0,
        (Op::Pow, [-1, b]) => 1 - 2 * (b & 1),
        (Op::Pow, [_, ..0]) => 0,
        (Op::Pow, [a, b]) => (0..*b).map(|_| a).product(),
        (Op::Add, _) => values.iter().sum(),
        (Op::Mul, _) => values.iter().product(),
        (Op::Min, _) => *values.iter().min()?,
        (Op::Max, _) => *values.iter().max()?,
        _ => unreachable!("{op:?} does not take {} numbers", values.len()),
    })
}

impl fmt::Debug for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Term::Const(value) => write!(f, "{value}"),
            Term::Var(x) => write!(f, "x{x}"),
            Term::Apply(op, operands) => {
                let operands: Vec<String> = operands.iter().map(|it| format!("{it:?}")).collect();
                write!(f, "{}({})", op.name(), operands.join(","))
            }
        }
    }
}
