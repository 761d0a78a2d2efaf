//! A relation as one bit for each combination of values.

use crate::bits::{has_bit, low_bits, window, words_for};

/// Bits end to end. Those of the last word that are past the end are zero.
#[derive(Clone, Default)]
pub(super) struct Bits {
    pub(super) words: Vec<u64>,
    len: usize,
}

impl Bits {
    pub(super) fn of(bits: impl Iterator<Item = bool>) -> Bits {
        let mut list = Bits::default();
        bits.for_each(|bit| list.push(bit.into(), 1));
        list
    }

    pub(super) fn zeros(len: usize) -> Bits {
        Bits { words: vec![0; words_for(len)], len }
    }

    /// From 1 to 64 bits.
    #[inline]
    fn read(&self, start: usize, count: usize) -> u64 {
        window(&self.words, start) & low_bits(count)
    }

    /// From 1 to 64 bits.
    #[inline]
    fn push(&mut self, bits: u64, count: usize) {
        let used = self.len % 64;
        match self.words.last_mut() {
            Some(last) if used > 0 => {
                *last |= bits << used;
                self.words.extend((used + count > 64).then(|| bits >> (64 - used)));
            }
            _ => self.words.push(bits),
        }
        self.len += count;
    }

    fn append(&mut self, from: &Bits, start: usize, len: usize) {
        for done in (0..len).step_by(64) {
            let count = (len - done).min(64);
            self.push(from.read(start + done, count), count);
        }
    }

    /// Each run of `len` bits, several times over.
    fn stutter(&self, len: usize, times: usize) -> Bits {
        let mut result = Bits { words: Vec::with_capacity(words_for(self.len * times)), len: 0 };
        // A multiplication makes as many copies of a short run as fit in a word.
        let at_once = (64 / len).min(times);
        let multiplier: u64 = (0..at_once).map(|copy| 1 << (copy * len)).sum();
        for start in (0..self.len).step_by(len) {
            if at_once == 0 {
                (0..times).for_each(|_| result.append(self, start, len));
                continue;
            }
            let (copies, mut left) = (self.read(start, len) * multiplier, times * len);
            while left > 0 {
                let count = left.min(at_once * len);
                result.push(copies & low_bits(count), count);
                left -= count;
            }
        }
        result
    }
}

pub(super) struct Table {
    /// The turns of its variables, ascending. The first one's value changes slowest along the bits.
    pub(super) scope: Vec<usize>,
    pub(super) bits: Bits,
}

impl Table {
    /// `values` and `sizes` are by turn.
    pub(super) fn allows(&self, values: &[usize], sizes: &[usize]) -> bool {
        has_bit(
            &self.bits.words,
            self.scope.iter().fold(0, |place, &x| place * sizes[x] + values[x]),
        )
    }

    /// What it allows where its first variable is `a`, over a scope that has all its others.
    /// Also returns how many runs were copied.
    pub(super) fn given(&self, a: usize, scope: &[usize], sizes: &[usize]) -> (Bits, usize) {
        let (mut bits, len) = (Bits::default(), self.bits.len / sizes[self.scope[0]]);
        bits.append(&self.bits, a * len, len);
        // The fastest variables come first, while there are few bits to copy.
        let (mut run, mut runs) = (1, 0);
        let is_own = |x: &usize| self.scope.contains(x);
        for group in scope.chunk_by(|x, y| is_own(x) == is_own(y)).rev() {
            let combinations: usize = group.iter().map(|&x| sizes[x]).product();
            if !is_own(&group[0]) && combinations > 1 {
                runs += bits.len / run;
                bits = bits.stutter(run, combinations);
            }
            run *= combinations;
        }
        (bits, runs)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn runs_of_any_length_are_repeated_across_words() {
        let bit = |place: usize| (place * place / 3).count_ones() % 2 == 1;
        for (len, times) in [1, 3, 32, 33, 63, 64, 65, 200]
            .into_iter()
            .flat_map(|len| [2, 3, 64, 70].map(|it| (len, it)))
        {
            let expected = (0..5 * len * times).map(|it| bit(it / (len * times) * len + it % len));
            assert_eq!(
                Bits::of((0..5 * len).map(bit)).stutter(len, times).words,
                Bits::of(expected).words
            );
        }
    }
}
