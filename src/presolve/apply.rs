//! An operator over a list of terms that may be empty.

use crate::{Op, Result};

/// `op` applied to some terms. With none, it is `otherwise`.
pub(super) fn apply_or(op: Op, terms: Vec<crate::Expr>, otherwise: i64) -> Result<crate::Expr> {
    if terms.is_empty() { Ok(otherwise.into()) } else { crate::Expr::apply(op, terms) }
}
