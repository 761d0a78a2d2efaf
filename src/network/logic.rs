//! Evaluates the conditions in an expression as bits, 64 pairs of values to a word.

use std::borrow::Cow;

use smallvec::SmallVec;

use super::grid::{self, Grid};
use super::matrix::Matrix;
use crate::bits::{has_bit, low_bits, words_for};
use crate::{Domain, Expr, Op, Var};

/// As many pairs as keep their numbers in the cache.
const PAIRS_AT_ONCE: usize = 1 << 15;

/// The values of a subterm, for some values of x and all values of y.
#[derive(Clone)]
enum Values {
    Numbers(Grid),
    /// A row of words for each value of x. Bits past the last column mean nothing.
    Truths(Vec<u64>),
}

#[derive(Clone, Copy)]
struct Shape {
    rows: usize,
    columns: usize,
}

/// The matrix of an expression over `x` and one other variable. `None` if it needs more than 32
/// bits or may have a term with no value; then it has to be asked a pair at a time.
pub(super) fn tabulate(expr: &Expr, x: Var, xs: &Domain, ys: &Domain) -> Option<Matrix> {
    let magnitude = |domain: &Domain| {
        domain.bounds().map(|(low, high)| low.unsigned_abs().max(high.unsigned_abs()))
    };
    let (x_most, y_most) = (magnitude(xs)?, magnitude(ys)?);
    i32::try_from(expr.magnitude(|var| if var == x { x_most } else { y_most })?).ok()?;

    let mut matrix = Matrix::filled(xs.len(), ys.len(), true);
    let [xs, mut ys] = [xs, ys].map(|domain| {
        let mut values = Vec::with_capacity(domain.len() + 8);
        domain.values().for_each(|value| values.push(value as i32));
        values
    });
    // Whole vectors only. The matrix has no bits for the copies.
    ys.resize(ys.len().next_multiple_of(8), ys[ys.len() - 1]);
    let band = PAIRS_AT_ONCE.div_ceil(ys.len());
    for (xs, words) in xs.chunks(band).zip(matrix.bits.chunks_mut(band * words_for(ys.len()))) {
        let shape = Shape { rows: xs.len(), columns: ys.len() };
        let numbers =
            |columns, cells: &[i32]| Some(Values::Numbers(Grid { columns, cells: cells.to_vec() }));
        let variable = |var| if var == x { numbers(1, xs) } else { numbers(ys.len(), &ys) };
        let result = expr.fold(
            |value| numbers(1, &[value as i32]),
            variable,
            |op, args| shape.apply(op, args),
        )?;
        words.iter_mut().zip(shape.truths(&result)).for_each(|(word, truths)| *word &= truths);
    }
    Some(matrix)
}

impl Shape {
    fn apply(self, op: Op, args: &[Values]) -> Option<Values> {
        let truths = match (op, args) {
            (Op::And, _) => self.combine(args, |a, b| a & b),
            (Op::Or, _) => self.combine(args, |a, b| a | b),
            (Op::Xor, _) => self.combine(args, |a, b| a ^ b),
            (Op::Iff, [_, _]) => self.combine(args, |a, b| !(a ^ b)),
            (Op::Imp, _) => self.combine(args, |a, b| !a | b),
            (Op::Not, [arg]) => self.truths(arg).into_iter().map(|word| !word).collect(),
            (
                Op::Lt | Op::Le | Op::Ge | Op::Gt,
                [Values::Numbers(left), Values::Numbers(right)],
            ) if let Some(truths) = self.staircase(op, left, right) => truths,
            _ => {
                let grids: SmallVec<[_; 4]> = args.iter().map(|arg| self.numbers(arg)).collect();
                let grids: SmallVec<[&Grid; 4]> = grids.iter().map(|grid| &**grid).collect();
                return grid::apply(op, &grids).map(Values::Numbers);
            }
        };
        Some(Values::Truths(truths))
    }

    fn combine(self, args: &[Values], f: impl Fn(u64, u64) -> u64) -> Vec<u64> {
        let mut result = self.truths(&args[0]);
        for arg in &args[1..] {
            result.iter_mut().zip(self.truths(arg)).for_each(|(a, b)| *a = f(*a, b));
        }
        result
    }

    /// Compares a term in x with a term that rises with y, as in x + 3 ≤ y. Each row of the result
    /// changes once, and mostly near where the last one did.
    fn staircase(self, op: Op, left: &Grid, right: &Grid) -> Option<Vec<u64>> {
        let in_x = |grid: &Grid| grid.columns == 1 && grid.cells.len() == self.rows;
        let rises = |grid: &Grid| {
            grid.columns > 1 && grid.cells.len() == grid.columns && grid.cells.is_sorted()
        };
        let left_is_less = matches!(op, Op::Lt | Op::Le);
        let (xs, ys, true_from_step) = match (left, right) {
            (xs, ys) if in_x(xs) && rises(ys) => (xs, ys, left_is_less),
            (ys, xs) if in_x(xs) && rises(ys) => (xs, ys, !left_is_less),
            _ => return None,
        };
        let ties_before_step = true_from_step == matches!(op, Op::Lt | Op::Gt);
        let (words, flip) = (words_for(self.columns), if true_from_step { u64::MAX } else { 0 });
        let (mut truths, mut step) = (vec![flip; self.rows * words], 0);
        for (row, &x) in truths.chunks_exact_mut(words).zip(&xs.cells) {
            let is_before = |&y: &i32| i64::from(y) < i64::from(x) + i64::from(ties_before_step);
            step -= ys.cells[..step].iter().rev().take_while(|y| !is_before(y)).count();
            step += ys.cells[step..].iter().take_while(|y| is_before(y)).count();
            for (index, word) in row.iter_mut().enumerate() {
                *word ^= low_bits(step.saturating_sub(64 * index));
            }
        }
        Some(truths)
    }

    fn truths(self, values: &Values) -> Vec<u64> {
        let words = words_for(self.columns);
        let grid = match values {
            Values::Truths(truths) => return truths.clone(),
            Values::Numbers(grid) => grid,
        };
        let mut truths = Vec::with_capacity(self.rows * words);
        for row in grid.cells.chunks(grid.columns) {
            match row {
                &[cell] => {
                    truths.resize(truths.len() + words, if cell == 0 { 0 } else { u64::MAX })
                }
                _ => truths.extend(row.chunks(64).map(|cells| !grid::zeros(cells))),
            }
        }
        if truths.len() == words { truths.repeat(self.rows) } else { truths }
    }

    fn numbers(self, values: &Values) -> Cow<'_, Grid> {
        match values {
            Values::Numbers(grid) => Cow::Borrowed(grid),
            Values::Truths(truths) => {
                let rows = truths.chunks(words_for(self.columns));
                let cells =
                    rows.flat_map(|row| (0..self.columns).map(|b| i32::from(has_bit(row, b))));
                Cow::Owned(Grid { columns: self.columns, cells: cells.collect() })
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::budget::Budget;

    #[test]
    fn comparisons_and_logic_agree_with_asking_each_pair() {
        let (x, y) = (Var(0), Var(1));
        for (xs, ys) in [(-3..5, -2..7), (0..300, 5..135), (2..3, 0..65), (0..9, 4..5)] {
            let (xs, ys) = (Domain::from(xs), Domain::from(ys));
            for op in [Op::Lt, Op::Le, Op::Ge, Op::Gt] {
                for sides in [[x + 2, y / 2], [y / 2, -x], [x + 1, -y], [x + 0, Expr::from(2)]] {
                    let compared = Expr::apply(op, sides).unwrap();
                    let mixed =
                        (!compared.clone() ^ y.at_most(3)) + compared.clone().implies(x % 2);
                    for expr in [compared, mixed.equals(1)] {
                        let asked = Matrix::from_test(&xs, &ys, &mut Budget::new(0), |a, b| {
                            expr.holds(|var| if var == x { a } else { b })
                        })
                        .unwrap();
                        assert_eq!(tabulate(&expr, x, &xs, &ys), Some(asked), "{expr:?}");
                    }
                }
            }
        }
    }
}
