//! All domains side by side, so that a forward check is `domains &= row`.

use std::ops::ControlFlow;
use std::sync::Arc;

use super::domains::{Domains, Visits};
use crate::bits::{Block, Blocks, Lane, LaneSet, Lanes, Ones, Simd, clear_bit};
use crate::network::{Network, Rows};
use crate::search::textbook::arena::{Level, List};
use crate::search::textbook::removal::Removal;
use crate::search::textbook::weights::Weights;
use crate::search::textbook::witness::Witness;

pub(crate) struct Packed<S, L, B> {
    lanes: Lanes<S, L>,
    domains: B,
    /// Hides the past variables, and the lanes that have no variable.
    past: B,
    /// For arc consistency: each domain as it was when its neighbours were last revised.
    /// For a pass: the values that are known to have support.
    revised: B,
    /// The values that one variable supports.
    supported: B,
    /// The blocks that each level overwrote. A row spans them all.
    trail: Box<[Block]>,
    rows: Arc<Rows>,
}

impl<S: Simd, L: Lane, B: Blocks> Packed<S, L, B> {
    pub(crate) fn new(simd: S, network: &Network) -> Self {
        let (lanes, rows) = (Lanes::new(simd), Arc::clone(network.rows()));
        let domains = B::copy_of(&rows.domains);
        Packed {
            lanes,
            past: B::copy_of(&lanes.showing(network.len(), rows.blocks)),
            revised: domains.clone(),
            supported: domains.clone(),
            domains,
            trail: vec![Block::ZERO; network.len() * rows.blocks].into(),
            rows,
        }
    }

    #[inline(always)]
    fn blocks(&self) -> usize {
        self.domains.as_ref().len()
    }

    #[inline(always)]
    fn open_level(&mut self, depth: usize, x: usize) {
        self.lanes.copy(
            B::nth_mut(&mut self.trail, depth, self.domains.as_ref().len()),
            self.domains.as_ref(),
        );
        self.lanes.toggle(self.past.as_mut(), x);
    }

    /// Tells the witness what `cause` took, up to the first emptied domain. False if there is one.
    #[inline(always)]
    fn report(&self, before: &[Block], cause: usize, witness: &mut impl Witness) -> bool {
        let (lanes, s, after) = (self.lanes, self.lanes.simd, self.domains.as_ref());
        for (index, ((old, new), past)) in
            before.iter().zip(after).zip(self.past.as_ref()).enumerate()
        {
            let wanted = if witness.wants_removals() {
                s.and_not(s.splat_byte(u8::MAX), s.equal::<L>(s.load(old), s.load(new)))
            } else {
                lanes.empty(s.load(new))
            };
            for y in lanes.marked(index, s.and_not(wanted, s.load(past))) {
                let left = lanes.get(after, y);
                let bits = lanes.get(before, y) & !left;
                witness.removed(Removal { var: y as u32, cause: cause as u32, word: 0, bits });
                if left == 0 {
                    witness.emptied(y, cause);
                    return false;
                }
            }
        }
        true
    }

    /// Sets `supported` to the values that go with some value of x.
    #[inline(always)]
    fn gather_supports(&mut self, x: usize) {
        let (lanes, blocks) = (self.lanes, self.blocks());
        let values = lanes.get(self.domains.as_ref(), x);
        let row = |a| self.rows.row::<B>(x, a, blocks);
        lanes.copy(self.supported.as_mut(), row(values.trailing_zeros() as usize));
        for a in Ones(values & (values - 1)) {
            lanes.or_into(self.supported.as_mut(), row(a));
        }
    }

    /// Takes the values that x does not support out of `revised`.
    #[inline(always)]
    fn doubt(&mut self, x: usize) {
        self.gather_supports(x);
        self.lanes.and_into(self.revised.as_mut(), self.supported.as_ref());
    }

    /// The future variables of a block whose domains are not as in `other`.
    #[inline(always)]
    fn differing(&self, index: usize, other: S::Vector) -> LaneSet<L> {
        let s = self.lanes.simd;
        let same = s.equal::<L>(s.load(&self.domains.as_ref()[index]), other);
        let idle = s.or(same, s.load(&self.past.as_ref()[index]));
        self.lanes.marked(index, s.and_not(s.splat_byte(u8::MAX), idle))
    }

    /// Tells the witness of a forward check by x. False if it emptied a domain.
    #[inline(always)]
    fn report_forward_check(&self, depth: usize, x: usize, witness: &mut impl Witness) -> bool {
        let (before, after) = (B::nth(&self.trail, depth, self.blocks()), self.domains.as_ref());
        if let Some(pruned) = witness.pruned_variables() {
            self.lanes.differing(pruned, before, after);
            clear_bit(pruned, x);
        }
        (!witness.wants_removals() && !self.lanes.any_disjoint(after, after))
            || self.report(before, x, witness)
    }

    /// Removes the values that no value of x supports.
    #[inline(always)]
    fn revise_neighbours<W: Witness>(&mut self, x: usize, witness: &mut W) -> bool {
        let lanes = self.lanes;
        self.gather_supports(x);
        let consistent = !lanes.any_disjoint(self.domains.as_ref(), self.supported.as_ref());
        if W::LISTENS && (!consistent || witness.wants_removals()) {
            let tested = self.total_size();
            // `supported` ends up as the old domains.
            self.domains.as_mut().swap_with_slice(self.supported.as_mut());
            lanes.and_into(self.domains.as_mut(), self.supported.as_ref());
            witness.visited(tested, tested - self.total_size());
            return self.report(self.supported.as_ref(), x, witness);
        }
        lanes.and_into(self.domains.as_mut(), self.supported.as_ref());
        consistent
    }
}

impl<S: Simd, L: Lane, B: Blocks> Domains for Packed<S, L, B> {
    type Saved = Block;
    const NAME: &'static str = "packed";

    #[inline(always)]
    fn size(&self, x: usize) -> usize {
        self.start(x).count_ones() as usize
    }

    /// A cursor is the set of values still to come.
    #[inline(always)]
    fn start(&self, x: usize) -> u64 {
        self.lanes.get(self.domains.as_ref(), x)
    }

    #[inline(always)]
    fn next_value(&self, _x: usize, cursor: u64) -> Option<(usize, u64)> {
        let mut values = Ones(cursor);
        Some((values.next()?, values.0))
    }

    #[inline(always)]
    fn place(&mut self, depth: usize, x: usize, a: usize) {
        self.open_level(depth, x);
        self.lanes.set(self.domains.as_mut(), x, 1 << a);
    }

    #[inline(always)]
    fn conflicts(&self, x: usize, a: usize, mut report: impl FnMut(usize)) {
        let (lanes, s, row) =
            (self.lanes, self.lanes.simd, self.rows.row::<B>(x, a, self.blocks()));
        let blocks = self.domains.as_ref().iter().zip(row).zip(self.past.as_ref());
        for (index, ((domains, row), past)) in blocks.enumerate() {
            let disjoint = lanes.empty(s.and(s.load(domains), s.load(row)));
            lanes.marked(index, s.and(disjoint, s.load(past))).for_each(&mut report);
        }
    }

    #[inline(always)]
    fn try_forward_check(&mut self, depth: usize, x: usize, a: usize) -> bool {
        let (lanes, blocks) = (self.lanes, self.blocks());
        let row = self.rows.row::<B>(x, a, blocks);
        if lanes.any_disjoint(self.domains.as_ref(), row) {
            return false;
        }
        lanes.copy(B::nth_mut(&mut self.trail, depth, blocks), self.domains.as_ref());
        lanes.and_into(self.domains.as_mut(), row);
        lanes.toggle(self.past.as_mut(), x);
        true
    }

    #[inline(always)]
    fn forward_check(
        &mut self,
        depth: usize,
        x: usize,
        a: usize,
        witness: &mut impl Witness,
    ) -> bool {
        let blocks = self.blocks();
        self.open_level(depth, x);
        self.lanes.and_into(self.domains.as_mut(), self.rows.row::<B>(x, a, blocks));
        self.report_forward_check(depth, x, witness)
    }

    #[inline(always)]
    fn saved(&self, _depth: usize) -> &[Block] {
        self.domains.as_ref()
    }

    #[inline(always)]
    fn shelf<'a, 'b>(level: &'b Level<'a>) -> &'b List<'a, Block> {
        &level.blocks
    }

    #[inline(always)]
    fn shelf_mut<'a, 'b>(level: &'b mut Level<'a>) -> &'b mut List<'a, Block> {
        &mut level.blocks
    }

    #[inline(always)]
    fn restore(
        &mut self,
        depth: usize,
        x: usize,
        saved: &[Block],
        witness: &mut impl Witness,
    ) -> bool {
        self.open_level(depth, x);
        self.lanes.copy(self.domains.as_mut(), saved);
        self.report_forward_check(depth, x, witness)
    }

    #[inline(always)]
    fn undo(&mut self, depth: usize, x: usize) {
        let blocks = self.blocks();
        self.lanes.copy(self.domains.as_mut(), B::nth(&self.trail, depth, blocks));
        self.lanes.toggle(self.past.as_mut(), x);
    }

    #[inline(always)]
    fn remove(&mut self, removal: Removal) {
        let x = removal.var as usize;
        let left = self.start(x) & !removal.bits;
        self.lanes.set(self.domains.as_mut(), x, left);
    }

    #[inline(always)]
    fn each_future(
        &mut self,
        visits: Visits,
        mut visit: impl FnMut(&mut Self, usize) -> ControlFlow<bool>,
    ) -> ControlFlow<bool> {
        let (s, blocks) = (self.lanes.simd, self.blocks());
        let Visits::Doubtful { depth } = visits else {
            for index in 0..blocks {
                for x in self.lanes.shown(index, self.past.as_ref()) {
                    visit(self, x)?;
                }
            }
            return ControlFlow::Continue(());
        };
        self.revised.as_mut().fill(Block::MAX);
        for index in 0..blocks {
            let before = depth
                .checked_sub(1)
                .map_or(&Block::ZERO, |level| &B::nth(&self.trail, level, blocks)[index]);
            for y in self.differing(index, s.load(before)) {
                self.doubt(y);
            }
        }
        for index in 0..blocks {
            let mut passed = 0;
            loop {
                let sure = s.and(
                    s.load(&self.domains.as_ref()[index]),
                    s.load(&self.revised.as_ref()[index]),
                );
                let Some(x) = self.differing(index, sure).after(passed).next() else { break };
                let values = self.start(x);
                visit(self, x)?;
                if self.start(x) != values {
                    self.doubt(x);
                }
                passed = x % L::PER_BLOCK + 1;
            }
        }
        ControlFlow::Continue(())
    }

    /// A past variable supports every future value, or the forward check had removed it.
    #[inline(always)]
    fn lacks_support(&self, x: usize, a: usize, from: usize) -> Option<usize> {
        let (lanes, s, row) =
            (self.lanes, self.lanes.simd, self.rows.row::<B>(x, a, self.blocks()));
        if !lanes.any_disjoint(self.domains.as_ref(), row) {
            return None;
        }
        for (index, (domains, row)) in self.domains.as_ref().iter().zip(row).enumerate() {
            let disjoint = lanes.empty(s.and(s.load(domains), s.load(row)));
            if let Some(y) = lanes.marked(index, disjoint).find(|&y| y >= from) {
                return Some(y);
            }
        }
        None
    }

    #[inline(always)]
    fn arc_consistency(&mut self, depth: usize, witness: &mut impl Witness) -> bool {
        let (lanes, s, blocks) = (self.lanes, self.lanes.simd, self.blocks());
        match depth {
            0 => self.revised.as_mut().fill(Block::ZERO),
            _ => lanes.copy(self.revised.as_mut(), B::nth(&self.trail, depth, blocks)),
        }
        let mut settled = false;
        while !std::mem::replace(&mut settled, true) {
            for index in 0..blocks {
                let changed = self.differing(index, s.load(&self.revised.as_ref()[index]));
                lanes.put(&mut self.revised.as_mut()[index], s.load(&self.domains.as_ref()[index]));
                for x in changed {
                    settled = false;
                    if !self.revise_neighbours(x, witness) {
                        return false;
                    }
                }
            }
        }
        true
    }

    #[inline(always)]
    fn smallest_domain(&mut self) -> usize {
        self.lanes.smallest(self.domains.as_ref(), self.past.as_ref())
    }

    #[inline(always)]
    fn best_ranked(&mut self, weights: &mut Weights) -> usize {
        let mut best = (u64::MAX, 0);
        for index in 0..self.blocks() {
            for x in self.lanes.shown(index, self.past.as_ref()) {
                let rank = weights.rank(x, self.size(x));
                best = if rank < best.0 { (rank, x) } else { best };
            }
        }
        best.1
    }

    #[inline(always)]
    fn smallest_size(&self) -> usize {
        self.lanes.smallest_size(self.domains.as_ref(), self.past.as_ref()).into()
    }

    #[inline(always)]
    fn count_of_size(&self, size: usize) -> usize {
        self.lanes.count_of_size(self.domains.as_ref(), self.past.as_ref(), size as u8) as usize
    }

    #[inline(always)]
    fn total_size(&self) -> usize {
        self.lanes.total_size(self.domains.as_ref(), self.past.as_ref()) as usize
    }
}
