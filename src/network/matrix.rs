//! A relation between two domains, as a matrix of bits.

use crate::bits::{clear_bit, count_bits, has_bit, low_bits, set_bit, words_for};
use crate::budget::Budget;
use crate::model::Table;
use crate::{Domain, Result};

/// Row `a` has bit `b` if the pair (a, b) is allowed. Bits past the last column are zero.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Matrix {
    rows: usize,
    columns: usize,
    pub(super) bits: Vec<u64>,
}

impl Matrix {
    /// A matrix that allows every pair, or none.
    pub(super) fn filled(rows: usize, columns: usize, allowed: bool) -> Matrix {
        let words = words_for(columns);
        let mut bits = vec![if allowed { u64::MAX } else { 0 }; rows * words];
        for row in bits.chunks_exact_mut(words.max(1)) {
            row[words - 1] &= low_bits(columns - 64 * (words - 1));
        }
        Matrix { rows, columns, bits }
    }

    /// Asks about each pair.
    pub(super) fn from_test(
        xs: &Domain,
        ys: &Domain,
        budget: &mut Budget,
        test: impl Fn(i64, i64) -> bool,
    ) -> Result<Matrix> {
        let mut matrix = Matrix::filled(xs.len(), ys.len(), false);
        let ys: Vec<i64> = ys.values().collect();
        for (a, x) in xs.values().enumerate() {
            for (word, ys) in matrix.row_mut(a).iter_mut().zip(ys.chunks(64)) {
                *word = ys.iter().enumerate().map(|(b, &y)| u64::from(test(x, y)) << b).sum();
                budget.work(ys.len())?;
            }
        }
        Ok(matrix)
    }

    /// From a table of two columns, the first for `xs`.
    pub(super) fn from_table(xs: &Domain, ys: &Domain, table: &Table, swapped: bool) -> Matrix {
        let supports = table.lists_supports();
        let mut matrix = Matrix::filled(xs.len(), ys.len(), !supports);
        let (first, second) = if swapped { (1, 0) } else { (0, 1) };
        let (x_at, y_at) = (Positions::new(xs), Positions::new(ys));
        for tuple in table.tuples() {
            if let (Some(a), Some(b)) = (x_at.of(tuple[first]), y_at.of(tuple[second])) {
                matrix.set(a, b, supports);
            }
        }
        let matching = |cell: Option<i64>, domain: &Domain| match cell {
            Some(value) => domain.position(value).map_or(0..0, |at| at..at + 1),
            None => 0..domain.len(),
        };
        for pattern in table.patterns() {
            for a in matching(pattern[first], xs) {
                matching(pattern[second], ys).for_each(|b| matrix.set(a, b, supports));
            }
        }
        matrix
    }

    #[inline]
    pub(super) fn row_mut(&mut self, a: usize) -> &mut [u64] {
        let words = words_for(self.columns);
        &mut self.bits[a * words..][..words]
    }

    #[inline]
    pub(super) fn set(&mut self, a: usize, b: usize, allowed: bool) {
        if allowed { set_bit(self.row_mut(a), b) } else { clear_bit(self.row_mut(a), b) }
    }

    pub(super) fn allows(&self, a: usize, b: usize) -> bool {
        has_bit(&self.bits[a * words_for(self.columns)..], b)
    }

    /// Keeps the pairs that `other` allows too.
    pub(super) fn intersect(&mut self, other: &[u64]) {
        self.bits.iter_mut().zip(other).for_each(|(word, other)| *word &= other);
    }

    /// How many pairs are forbidden.
    pub(super) fn conflicts(&self) -> usize {
        self.rows * self.columns - count_bits(&self.bits)
    }

    /// The most pairs that are forbidden in one row.
    #[inline(always)]
    pub(super) fn most_conflicts(&self) -> usize {
        let mut fewest = self.columns;
        for row in self.bits.chunks_exact(words_for(self.columns).max(1)) {
            fewest = fewest.min(count_bits(row));
        }
        self.columns - fewest
    }

    /// Those of the first 64 rows that allow every pair.
    #[inline(always)]
    pub(super) fn full_rows(&self) -> u64 {
        let mut full = 0;
        for (a, row) in (0..64).zip(self.bits.chunks_exact(words_for(self.columns).max(1))) {
            full |= u64::from(count_bits(row) == self.columns) << a;
        }
        full
    }

    #[inline(always)]
    pub(super) fn transposed(&self) -> Matrix {
        match self.rows.max(self.columns) {
            0..=8 => self.transposed_in_squares::<8>(),
            9..=16 => self.transposed_in_squares::<16>(),
            17..=32 => self.transposed_in_squares::<32>(),
            _ => self.transposed_in_squares::<64>(),
        }
    }

    /// A side under 64 is for a matrix that fits in one square.
    #[inline(always)]
    fn transposed_in_squares<const SIDE: usize>(&self) -> Matrix {
        let (wide, tall) = (words_for(self.columns), words_for(self.rows));
        let mut bits = vec![0; self.columns * tall];
        for (i, band) in self.bits.chunks(64 * wide.max(1)).enumerate() {
            for (j, result) in bits.chunks_mut(64 * tall).enumerate() {
                let mut square = [0; SIDE];
                square.iter_mut().zip(band.chunks_exact(wide)).for_each(|(to, row)| *to = row[j]);
                transpose(&mut square);
                result.chunks_exact_mut(tall).zip(square).for_each(|(row, word)| row[i] = word);
            }
        }
        Matrix { rows: self.columns, columns: self.rows, bits }
    }
}

/// Transposes a square whose side is a power of two, by swapping ever smaller corners.
#[inline(always)]
fn transpose<const SIDE: usize>(square: &mut [u64; SIDE]) {
    // Written out, so that each step has a constant size and becomes vector code.
    swap_corners::<32>(square);
    swap_corners::<16>(square);
    swap_corners::<8>(square);
    swap_corners::<4>(square);
    swap_corners::<2>(square);
    swap_corners::<1>(square);
}

#[inline(always)]
fn swap_corners<const HALF: usize>(square: &mut [u64]) {
    let low_halves = u64::MAX / ((1 << HALF) + 1);
    for [top, bottom] in square.as_chunks_mut::<HALF>().0.as_chunks_mut().0 {
        for (top, bottom) in top.iter_mut().zip(bottom) {
            let swapped = ((*top >> HALF) ^ *bottom) & low_halves;
            *top ^= swapped << HALF;
            *bottom ^= swapped;
        }
    }
}

/// Finds positions in a domain, by one subtraction if it is a plain range.
struct Positions<'a> {
    domain: &'a Domain,
    range: Option<(i64, u64)>,
}

impl Positions<'_> {
    fn new(domain: &Domain) -> Positions<'_> {
        Positions { domain, range: domain.start_of_range().map(|low| (low, domain.len() as u64)) }
    }

    #[inline]
    fn of(&self, value: i64) -> Option<usize> {
        match self.range {
            Some((low, len)) => {
                Some(value.wrapping_sub(low) as u64).filter(|&at| at < len).map(|at| at as usize)
            }
            None => self.domain.position(value),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn transposing_swaps_the_arguments() {
        let test = |x: i64, y: i64| (x * x + 3 * y) % 7 < 3;
        for (rows, columns) in
            [(0, 3), (3, 0), (1, 1), (3, 9), (20, 32), (33, 2), (64, 64), (65, 130), (200, 5)]
        {
            let (xs, ys) = (Domain::from(0..rows), Domain::from(0..columns));
            let budget = &mut Budget::new(0);
            let swapped = Matrix::from_test(&ys, &xs, budget, |y, x| test(x, y)).unwrap();
            assert_eq!(Matrix::from_test(&xs, &ys, budget, test).unwrap().transposed(), swapped);
        }
    }
}
