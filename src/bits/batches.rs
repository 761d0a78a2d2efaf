//! The kernels of a search that has no past variables, only domains of one value, and that takes
//! the changed domains in batches.

use super::Lanes;
use super::simd::{Block, Lane, Simd};

impl<S: Simd, L: Lane> Lanes<S, L> {
    /// `bits` in every lane.
    #[inline(always)]
    fn splat(self, bits: u64) -> S::Vector {
        let lane_ones = u64::MAX / (u64::MAX >> (64 - 8 * L::BYTES));
        self.simd.load(&Block::splat(L::truncate(bits).into() * lane_ones))
    }

    /// Takes `bits` out of lane x.
    #[inline(always)]
    pub(crate) fn clear(self, blocks: &mut [Block], x: usize, bits: u64) {
        let (s, mut numbers) = (self.simd, [Block::ZERO]);
        (0..L::PER_BLOCK).for_each(|lane| self.set(&mut numbers, lane, lane as u64));
        let lane = s.equal::<L>(s.load(&numbers[0]), self.splat((x % L::PER_BLOCK) as u64));
        let block = &mut blocks[x / L::PER_BLOCK];
        self.put(block, s.and_not(s.load(block), s.and(lane, self.splat(bits))));
    }

    /// The first lane that is zero.
    #[inline(always)]
    pub(crate) fn first_empty(self, blocks: &[Block]) -> Option<usize> {
        if !self.any_disjoint(blocks, blocks) {
            return None;
        }
        let mut first = 0;
        for (index, block) in blocks.iter().enumerate().rev() {
            let found = self.simd.byte_mask(self.empty(self.simd.load(block)));
            first = std::hint::select_unpredictable(
                found != 0,
                32 * index + found.trailing_zeros() as usize,
                first,
            );
        }
        Some(first / L::BYTES)
    }

    /// Whether `a` has a bit that `b` lacks.
    #[inline(always)]
    pub(crate) fn any_outside(self, a: &[Block], b: &[Block]) -> bool {
        let (s, mut outside) = (self.simd, self.simd.splat_byte(0));
        for (a, b) in a.iter().zip(b) {
            outside = s.or(outside, s.and_not(s.load(a), s.load(b)));
        }
        s.byte_mask(self.empty(outside)) != u32::MAX
    }

    /// The number of ones in `a & b`.
    #[inline(always)]
    pub(crate) fn common_bits(self, a: &[Block], b: &[Block]) -> u32 {
        let (s, mut total) = (self.simd, 0);
        for (a, b) in a.iter().zip(b) {
            total += s.sum_of_bytes(s.count_bytes(s.and(s.load(a), s.load(b))));
        }
        total
    }

    /// Sets each lane of `sizes` to the size of that domain, or to 0 where that is 1.
    #[inline(always)]
    pub(crate) fn open_sizes(self, sizes: &mut [Block], domains: &[Block]) {
        let s = self.simd;
        for (sizes, domains) in sizes.iter_mut().zip(domains) {
            let all = s.and(self.count(s.load(domains)), self.splat(0xff));
            self.put(sizes, s.and_not(all, s.equal::<L>(all, self.splat(1))));
        }
    }

    /// How many groups of 64 lanes there are in some blocks.
    #[inline(always)]
    pub(crate) fn groups(self, blocks: usize) -> usize {
        (blocks * L::PER_BLOCK).div_ceil(64)
    }

    /// A bit for each lane of a group that is zero.
    #[inline(always)]
    pub(crate) fn empty_in_group(self, group: usize, blocks: &[Block]) -> u64 {
        let (s, per_group, mut empty) = (self.simd, 64 / L::PER_BLOCK, 0);
        for (index, block) in blocks.iter().skip(group * per_group).take(per_group).enumerate() {
            empty |=
                u64::from(s.lane_mask::<L>(self.empty(s.load(block)))) << (index * L::PER_BLOCK);
        }
        empty
    }

    /// A bit for each domain of a group that differs from its copy in `seen`, and has at most
    /// `largest` values, or just one. Their copies are brought up to date.
    #[inline(always)]
    pub(crate) fn take_changed(
        self,
        group: usize,
        domains: &[Block],
        seen: &mut [Block],
        largest: Option<u8>,
    ) -> u64 {
        let (s, per_group, mut taken) = (self.simd, 64 / L::PER_BLOCK, 0);
        for index in 0..per_group {
            let at = group * per_group + index;
            let (Some(domains), Some(seen)) = (domains.get(at), seen.get_mut(at)) else { break };
            let (now, before) = (s.load(domains), s.load(seen));
            let small = match largest {
                None => self.empty(s.and(now, s.decrement::<L>(now))),
                Some(largest) => {
                    let sizes = s.and(self.count(now), self.splat(0xff));
                    s.equal::<L>(s.min_bytes(sizes, s.splat_byte(largest)), sizes)
                }
            };
            // An emptied domain has no row to read, and is about to be noticed.
            let fresh = s.and_not(small, s.or(s.equal::<L>(now, before), self.empty(now)));
            self.put(seen, s.xor(before, s.and(fresh, s.xor(now, before))));
            taken |= u64::from(s.lane_mask::<L>(fresh)) << (index * L::PER_BLOCK);
        }
        taken
    }
}
