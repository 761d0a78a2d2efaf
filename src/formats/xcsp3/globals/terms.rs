//! What several families of constraints do with lists of terms.

use crate::{Expr, Op, Result};

/// The condition that one of some conditions holds. There may be none.
pub(super) fn any(conditions: impl IntoIterator<Item = Expr>) -> Result<Expr> {
    let mut conditions = conditions.into_iter().peekable();
    if conditions.peek().is_none() { Ok(0.into()) } else { Expr::apply(Op::Or, conditions) }
}

/// The columns of rows that have one length.
pub(super) fn columns<T: Clone>(rows: &[Vec<T>]) -> Vec<Vec<T>> {
    let column = |j: usize| rows.iter().map(|row| row[j].clone()).collect();
    (0..rows.first().map_or(0, Vec::len)).map(column).collect()
}

/// The number of operands and operators in a list.
pub(super) fn size(list: &[Expr]) -> usize {
    list.iter().map(|item| item.terms().len()).sum()
}
