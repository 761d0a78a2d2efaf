//! A variable or a constant, as an expression and as bounds.

use crate::model::Term;
use crate::{Expr, Model};

pub(super) fn expr(term: Term) -> Expr {
    Expr::from_terms(vec![term])
}

/// `None` for a variable with no values.
pub(super) fn bounds(model: &Model, term: Term) -> Option<(i64, i64)> {
    match term {
        Term::Var(var) => model.domain(var).bounds(),
        Term::Const(value) => Some((value, value)),
        Term::Apply(..) => unreachable!("FlatZinc has no operators"),
    }
}
