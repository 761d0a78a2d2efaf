//! Pairs of variables and pairs of values, by number.

use crate::{Model, Result, Table, Var};

/// How many pairs `n` variables make.
pub(super) fn pairs(n: u64) -> u64 {
    n * n.saturating_sub(1) / 2
}

/// The pair with this number, in the order (0, 1), (0, 2), (1, 2), (0, 3) and so on.
pub(super) fn pair(number: u64) -> [usize; 2] {
    let y = (8 * number + 1).isqrt().div_ceil(2);
    [(number - pairs(y)) as usize, y as usize]
}

/// Forbids some pairs of values to two variables. The pair (a, b) is the cell `a * values + b`.
pub(super) fn forbid(model: &mut Model, vars: [Var; 2], values: u64, cells: &[u64]) -> Result<()> {
    let tuples = cells.iter().map(|cell| [(cell / values) as i64, (cell % values) as i64]);
    model.table(&vars, &Table::conflicts(2, tuples)?)
}
