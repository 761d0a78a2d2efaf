//! The kernels: operations on all domains at once, each domain in one lane.
//!
//! Several take a `hidden` mask, which is all ones in the lanes to ignore. In the other lanes only
//! the low byte is zero, where a size will stand, so that sizes compare as bytes at any lane width.

use std::marker::PhantomData;

use wide::bytemuck::{cast_slice, cast_slice_mut};

use super::simd::{Block, Lane, Simd};
use super::words::{Ones, low_bits};

/// One lane for each variable. With an array its length is a constant, and loops over it unroll.
pub(crate) trait Blocks: AsRef<[Block]> + AsMut<[Block]> + Clone + Send + 'static {
    fn copy_of(blocks: &[Block]) -> Self;

    /// One of many rows of `len` blocks that lie end to end.
    #[inline(always)]
    fn nth(rows: &[Block], index: usize, len: usize) -> &[Block] {
        &rows[index * len..][..len]
    }

    #[inline(always)]
    fn nth_mut(rows: &mut [Block], index: usize, len: usize) -> &mut [Block] {
        &mut rows[index * len..][..len]
    }
}

impl<const N: usize> Blocks for [Block; N] {
    fn copy_of(blocks: &[Block]) -> [Block; N] {
        std::array::from_fn(|i| blocks[i])
    }

    #[inline(always)]
    fn nth(rows: &[Block], index: usize, _: usize) -> &[Block] {
        &rows.as_chunks::<N>().0[index]
    }

    #[inline(always)]
    fn nth_mut(rows: &mut [Block], index: usize, _: usize) -> &mut [Block] {
        &mut rows.as_chunks_mut::<N>().0[index]
    }
}

impl Blocks for Box<[Block]> {
    fn copy_of(blocks: &[Block]) -> Box<[Block]> {
        blocks.into()
    }
}

/// The kernels for one back end and one lane width.
#[derive(Clone, Copy)]
pub(crate) struct Lanes<S, L> {
    pub(crate) simd: S,
    lane: PhantomData<L>,
}

/// Some lanes of one block, ascending, as the numbers of their variables.
#[derive(Clone, Copy)]
pub(crate) struct LaneSet<L> {
    bytes: Ones,
    first: usize,
    lane: PhantomData<L>,
}

impl<L: Lane> LaneSet<L> {
    /// Without the block's first `lanes` lanes.
    #[inline(always)]
    pub(crate) fn after(mut self, lanes: usize) -> LaneSet<L> {
        self.bytes.0 &= u64::MAX << (lanes * L::BYTES);
        self
    }
}

impl<L: Lane> Iterator for LaneSet<L> {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        Some(self.first + self.bytes.next()? / L::BYTES)
    }
}

impl<S: Simd, L: Lane> Lanes<S, L> {
    pub(crate) fn new(simd: S) -> Self {
        Lanes { simd, lane: PhantomData }
    }

    #[inline(always)]
    pub(crate) fn get(self, blocks: &[Block], x: usize) -> u64 {
        cast_slice::<Block, L>(blocks)[x].into()
    }

    #[inline(always)]
    pub(crate) fn set(self, blocks: &mut [Block], x: usize, bits: u64) {
        cast_slice_mut::<Block, L>(blocks)[x] = L::truncate(bits);
    }

    /// Stores a whole vector. A load that follows a narrower store would have to wait for it.
    #[inline(always)]
    pub(crate) fn put(self, block: &mut Block, v: S::Vector) {
        *block = self.simd.store(v);
    }

    #[inline(always)]
    pub(crate) fn copy(self, to: &mut [Block], from: &[Block]) {
        for (to, from) in to.iter_mut().zip(from) {
            self.put(to, self.simd.load(from));
        }
    }

    /// `to &= from`.
    #[inline(always)]
    pub(crate) fn and_into(self, to: &mut [Block], from: &[Block]) {
        for (to, from) in to.iter_mut().zip(from) {
            self.put(to, self.simd.and(self.simd.load(to), self.simd.load(from)));
        }
    }

    /// `to |= from`.
    #[inline(always)]
    pub(crate) fn or_into(self, to: &mut [Block], from: &[Block]) {
        for (to, from) in to.iter_mut().zip(from) {
            self.put(to, self.simd.or(self.simd.load(to), self.simd.load(from)));
        }
    }

    /// All ones in the lanes that are zero.
    #[inline(always)]
    pub(crate) fn empty(self, v: S::Vector) -> S::Vector {
        self.simd.equal::<L>(v, self.simd.splat_byte(0))
    }

    /// Whether some lane of `a & b` is zero.
    #[inline(always)]
    pub(crate) fn any_disjoint(self, a: &[Block], b: &[Block]) -> bool {
        let s = self.simd;
        let mut found = s.splat_byte(0);
        for (a, b) in a.iter().zip(b) {
            found = s.or(found, self.empty(s.and(s.load(a), s.load(b))));
        }
        s.byte_mask(found) != 0
    }

    /// Writes the set of lanes in which `a` and `b` differ.
    #[inline(always)]
    pub(crate) fn differing(self, set: &mut [u64], a: &[Block], b: &[Block]) {
        let (s, mut word) = (self.simd, 0);
        for (index, (a, b)) in a.iter().zip(b).enumerate() {
            let first = index * L::PER_BLOCK;
            let same = u64::from(s.lane_mask::<L>(s.equal::<L>(s.load(a), s.load(b))));
            word = if first.is_multiple_of(64) { 0 } else { word };
            word |= (same ^ low_bits(L::PER_BLOCK)) << (first % 64);
            if let Some(slot) = set.get_mut(first / 64) {
                *slot = word;
            }
        }
    }

    /// The lanes of the block at `index` whose low byte has its top bit set in `v`.
    #[inline(always)]
    pub(crate) fn marked(self, index: usize, v: S::Vector) -> LaneSet<L> {
        let low_bytes = u32::MAX / ((1 << L::BYTES) - 1);
        let bytes = Ones(u64::from(self.simd.byte_mask(v) & low_bytes));
        LaneSet { bytes, first: index * L::PER_BLOCK, lane: PhantomData }
    }

    /// The shown lanes of the block at `index`.
    #[inline(always)]
    pub(crate) fn shown(self, index: usize, hidden: &[Block]) -> LaneSet<L> {
        let s = self.simd;
        self.marked(index, s.and_not(s.splat_byte(u8::MAX), s.load(&hidden[index])))
    }

    /// A `hidden` mask that shows the first `count` lanes of `blocks` blocks.
    #[inline(never)]
    pub(crate) fn showing(self, count: usize, blocks: usize) -> Vec<Block> {
        let mut hidden = vec![Block::MAX; blocks];
        (0..count).for_each(|x| self.set(&mut hidden, x, !0xff));
        hidden
    }

    /// Hides a shown lane, or shows a hidden one.
    #[inline(always)]
    pub(crate) fn toggle(self, hidden: &mut [Block], x: usize) {
        static SINGLE_BYTES: [Block; 32] = {
            let (mut table, mut byte) = ([Block::ZERO; 32], 0);
            while byte < 32 {
                let mut words = [0; 4];
                words[byte / 8] = 0xff << (byte % 8 * 8);
                table[byte] = Block::from_array(words);
                byte += 1;
            }
            table
        };
        let byte = self.simd.load(&SINGLE_BYTES[x % L::PER_BLOCK * L::BYTES]);
        let block = &mut hidden[x / L::PER_BLOCK];
        self.put(block, self.simd.xor(self.simd.load(block), byte));
    }

    /// The number of ones in each lane, in its low byte. The other bytes mean nothing.
    #[inline(always)]
    pub(super) fn count(self, v: S::Vector) -> S::Vector {
        let s = self.simd;
        let mut sizes = s.count_bytes(v);
        if L::BYTES >= 2 {
            sizes = s.add_bytes(sizes, s.shift_right::<8>(sizes));
        }
        if L::BYTES >= 4 {
            sizes = s.add_bytes(sizes, s.shift_right::<16>(sizes));
        }
        if L::BYTES >= 8 {
            sizes = s.add_bytes(sizes, s.shift_right::<32>(sizes));
        }
        sizes
    }

    /// The size of each shown lane, in its low byte. Every other byte is 255.
    #[inline(always)]
    fn sizes(self, domains: &Block, hidden: &Block) -> S::Vector {
        self.simd.or(self.count(self.simd.load(domains)), self.simd.load(hidden))
    }

    /// The smallest size of a shown lane, or 255 if there is none.
    #[inline(always)]
    pub(crate) fn smallest_size(self, domains: &[Block], hidden: &[Block]) -> u8 {
        let mut least = self.simd.splat_byte(u8::MAX);
        for (domains, hidden) in domains.iter().zip(hidden) {
            least = self.simd.min_bytes(least, self.sizes(domains, hidden));
        }
        self.simd.smallest_byte(least)
    }

    /// One bit for each shown lane of a block that has this size.
    #[inline(always)]
    fn of_size(self, domains: &Block, hidden: &Block, size: u8) -> u32 {
        let s = self.simd;
        s.byte_mask(s.equal::<u8>(self.sizes(domains, hidden), s.splat_byte(size)))
    }

    /// The first shown lane of the smallest size. There must be a shown lane.
    #[inline(always)]
    pub(crate) fn smallest(self, domains: &[Block], hidden: &[Block]) -> usize {
        let size = self.smallest_size(domains, hidden);
        // Last to first, two blocks to a word, with no branch for the processor to guess.
        let mut first = 0;
        for pair in (0..domains.len().div_ceil(2)).rev() {
            let (low, high) = (2 * pair, 2 * pair + 1);
            let mut found = u64::from(self.of_size(&domains[low], &hidden[low], size));
            if high < domains.len() {
                found |= u64::from(self.of_size(&domains[high], &hidden[high], size)) << 32;
            }
            let byte = 64 * pair + found.trailing_zeros() as usize;
            let is_last = high + 1 >= domains.len();
            first = std::hint::select_unpredictable(found != 0 || is_last, byte, first);
        }
        first / L::BYTES
    }

    /// How many shown lanes have this size.
    #[inline(always)]
    pub(crate) fn count_of_size(self, domains: &[Block], hidden: &[Block], size: u8) -> u32 {
        let mut count = 0;
        for (domains, hidden) in domains.iter().zip(hidden) {
            count += self.of_size(domains, hidden, size).count_ones();
        }
        count
    }

    /// The sum of the sizes of the shown lanes.
    #[inline(always)]
    pub(crate) fn total_size(self, domains: &[Block], hidden: &[Block]) -> u32 {
        let (s, mut total) = (self.simd, 0);
        for (domains, hidden) in domains.iter().zip(hidden) {
            total += s.sum_of_bytes(s.and_not(self.sizes(domains, hidden), s.load(hidden)));
        }
        total
    }
}

#[cfg(test)]
mod tests {
    use rand_xoshiro::Xoshiro256PlusPlus;
    use rand_xoshiro::rand_core::{Rng, SeedableRng};

    use super::*;
    use crate::bits::with_simd;

    fn agrees_with_plain_loops<S: Simd, L: Lane>(simd: S) {
        let (lanes, mut random) = (Lanes::<S, L>::new(simd), Xoshiro256PlusPlus::seed_from_u64(1));
        for count in (1..=5 * L::PER_BLOCK).cycle().take(2000) {
            let blocks = count.div_ceil(L::PER_BLOCK);
            let (mut domains, mut row) = (vec![Block::MAX; blocks], vec![Block::MAX; blocks]);
            let mut hidden = lanes.showing(count, blocks);
            let mut shown = Vec::new();
            for x in 0..count {
                lanes.set(&mut domains, x, random.next_u64() | random.next_u64());
                if random.next_u64() % 3 == 0 && x > 0 {
                    lanes.toggle(&mut hidden, x);
                } else {
                    shown.push((lanes.get(&domains, x).count_ones(), x));
                }
            }
            let x = random.next_u64() as usize % count;
            lanes.set(&mut row, x, !lanes.get(&domains, x) | (random.next_u64() & 1));

            let (size, first) = *shown.iter().min().unwrap();
            let ties = shown.iter().filter(|lane| lane.0 == size).count() as u32;
            let disjoint = (0..count).any(|x| lanes.get(&domains, x) & lanes.get(&row, x) == 0);
            assert_eq!(lanes.smallest(&domains, &hidden), first);
            assert_eq!(lanes.count_of_size(&domains, &hidden, size as u8), ties);
            assert_eq!(lanes.total_size(&domains, &hidden), shown.iter().map(|l| l.0).sum::<u32>());
            assert_eq!(lanes.any_disjoint(&domains, &row), disjoint);
        }
    }

    #[test]
    fn kernels_agree_with_plain_loops_on_every_back_end() {
        for option in [crate::Simd::Auto, crate::Simd::Portable] {
            with_simd!(option, |simd| {
                agrees_with_plain_loops::<_, u8>(simd);
                agrees_with_plain_loops::<_, u16>(simd);
                agrees_with_plain_loops::<_, u32>(simd);
                agrees_with_plain_loops::<_, u64>(simd);
            });
        }
    }
}
