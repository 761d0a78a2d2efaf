//! The tree search of `auto`, on the packed layout: x = a, and then x ≠ a.
//!
//! It branches only where there is a choice. Variables with one value left are forward checked in
//! batches, and [`Reach`] says how large a domain is still worth revising the others from.

use std::sync::Arc;

use wide::bytemuck::cast_slice;

use super::activity::Failures;
use super::permutations::Permutations;
use super::reach::Reach;
use crate::bits::{Block, Blocks, Lane, Lanes, Ones, Simd};
use crate::network::{Network, Rows};
use crate::report::Step;
use crate::search::member::{Member, Tuning};
use crate::search::{Divisible, Reusable, Search, costs};
use crate::{Assumption, Stats};

/// Values are ranked above a subtree that should have this many nodes, beside which that is cheap.
const RANKED_SUBTREE: f64 = 100.0;

/// A search that has found this many solutions is too loose for hidden singles to pay.
const MANY_SOLUTIONS: u64 = 100;

/// A tree search, whatever the shape of its rows.
pub(crate) trait TreeMember: Member + Reusable + Divisible<Part = Subtree> {
    /// An estimate of the part of the whole tree that it has searched.
    fn progress(&self) -> f64;

    /// Before it has searched: leaves each variable only these values.
    fn narrow_root(&mut self, domains: &[u64]);

    /// The number of standing decisions.
    fn depth(&self) -> usize;

    /// The variable and the value of the last decision that was made at this depth.
    fn decision(&self, depth: usize) -> (usize, usize);
}

/// What a tree search does beyond the plain.
#[derive(Default)]
pub(crate) struct Style {
    /// Solutions that differ only by renaming values are met once.
    pub(crate) symmetric: bool,
    /// Values are ranked, which helps only to find a first solution.
    pub(crate) seeks_first: bool,
    pub(crate) permutations: Permutations,
}

/// A decision whose other branch is still to come.
#[derive(Clone, Copy, Default)]
struct Branch {
    var: u32,
    /// The other branch's part of the whole tree, if every value's subtree were alike.
    share: f32,
    /// The values that the decision covers.
    tried: u64,
    used: u64,
}

/// A branch and the domains that it starts from, for another thread.
pub(crate) struct Subtree(Branch, Vec<Block>);

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Unpropagated,
    /// Propagation is done, and no domain is empty.
    Consistent,
    /// There is nothing more below the last decision.
    Closed,
}

pub(super) struct Tree<S, L, B> {
    lanes: Lanes<S, L>,
    network: Arc<Network>,
    rows: Arc<Rows>,
    domains: B,
    /// Each domain as it was when the others were last revised from it.
    revised: B,
    scratch: B,
    /// The domains before each standing decision.
    trail: Box<[Block]>,
    branches: Box<[Branch]>,
    depth: usize,
    /// The branches below this depth were given away.
    floor: usize,
    phase: Phase,
    /// The values that decisions have used. The rest are interchangeable, so one stands for all.
    used: u64,
    /// The current node's part of the whole tree, and the part that is behind us.
    share: f32,
    closed: f64,
    style: Style,
    failures: Failures,
    reach: Reach,
    nodes: u64,
    wipeouts: u64,
    solutions: u64,
    work: u64,
}

impl<S: Simd, L: Lane, B: Blocks> Tree<S, L, B> {
    pub(super) fn new(simd: S, network: &Arc<Network>, style: Style, tuning: Tuning) -> Self {
        let rows = Arc::clone(network.rows());
        let domains = B::copy_of(&rows.domains);
        let mut tree = Tree {
            lanes: Lanes::new(simd),
            network: network.clone(),
            revised: domains.clone(),
            scratch: domains.clone(),
            domains,
            trail: vec![Block::ZERO; (network.len() + 1) * rows.blocks].into(),
            branches: vec![Branch::default(); network.len() + 1].into(),
            depth: 0,
            floor: 0,
            phase: Phase::Unpropagated,
            used: 0,
            share: 1.0,
            closed: 0.0,
            style,
            failures: Failures::new(network, rows.blocks * L::PER_BLOCK),
            reach: Reach::new(network.most_conflicts().max(1), tuning),
            nodes: 0,
            wipeouts: 0,
            solutions: 0,
            work: 0,
            rows,
        };
        tree.open_root();
        tree
    }

    /// Makes the current domains the root, from which nothing has been revised yet.
    fn open_root(&mut self) {
        self.revised.as_mut().copy_from_slice(self.domains.as_ref());
        (0..self.network.len()).for_each(|x| self.lanes.set(self.revised.as_mut(), x, 0));
        self.used = if self.style.symmetric { 0 } else { u64::MAX };
        self.phase =
            if self.network.is_contradictory() { Phase::Closed } else { Phase::Unpropagated };
    }

    #[inline(always)]
    fn blocks(&self) -> usize {
        self.domains.as_ref().len()
    }

    #[inline(always)]
    fn search(&mut self, node_limit: u64, work_limit: u64) -> Step {
        loop {
            if self.phase == Phase::Closed {
                if self.depth == self.floor {
                    return Step::Exhausted;
                }
                self.refute();
            }
            if self.phase != Phase::Consistent && !self.propagate() {
                self.wipeouts += 1;
                self.close();
                continue;
            }
            self.phase = Phase::Consistent;
            self.lanes.open_sizes(self.scratch.as_mut(), self.domains.as_ref());
            let Some(x) = self.failures.choose(self.lanes, self.scratch.as_ref()) else {
                self.close();
                self.solutions += 1;
                return Step::Solution;
            };
            if self.nodes >= node_limit || self.work >= work_limit {
                return Step::Paused;
            }
            self.decide(x);
        }
    }

    #[inline(always)]
    fn close(&mut self) {
        self.closed += f64::from(self.share);
        self.phase = Phase::Closed;
    }

    #[inline(always)]
    fn decide(&mut self, x: usize) {
        let (lanes, blocks) = (self.lanes, self.blocks());
        let values = lanes.get(self.domains.as_ref(), x);
        let large = self.style.seeks_first
            && f64::from(self.share) * self.nodes as f64 > RANKED_SUBTREE * self.closed;
        let a = if large && self.closed > 0.0 {
            self.least_constraining(x, values)
        } else {
            values.trailing_zeros() as usize
        };
        let tried = if self.used >> a & 1 == 0 { values & !self.used } else { 1 << a };
        let share = self.share * tried.count_ones() as f32 / values.count_ones() as f32;
        self.branches[self.depth] =
            Branch { var: x as u32, share: self.share - share, tried, used: self.used };
        lanes.copy(B::nth_mut(&mut self.trail, self.depth, blocks), self.domains.as_ref());
        lanes.copy(self.revised.as_mut(), self.domains.as_ref());
        lanes.clear(self.revised.as_mut(), x, !(1 << a));
        lanes.and_into(self.domains.as_mut(), self.rows.row::<B>(x, a, blocks));
        (self.share, self.used, self.phase) = (share, self.used | 1 << a, Phase::Unpropagated);
        self.depth += 1;
        self.nodes += 1;
        self.work += costs::TREE_DECISION.of(blocks);
    }

    /// The value that leaves the most to the other variables.
    #[inline(always)]
    fn least_constraining(&mut self, x: usize, values: u64) -> usize {
        let mut best = (0, 0);
        for a in Ones(values) {
            let left = self
                .lanes
                .common_bits(self.domains.as_ref(), self.rows.row::<B>(x, a, self.blocks()));
            best = if left > best.0 { (left, a) } else { best };
            self.work += costs::TREE_VALUE_RANKED.of(self.blocks());
        }
        best.1
    }

    /// Takes back the last decision, and rules its values out.
    #[inline(always)]
    fn refute(&mut self) {
        self.depth -= 1;
        let (branch, before) =
            (self.branches[self.depth], B::nth(&self.trail, self.depth, self.blocks()));
        self.lanes.copy(self.revised.as_mut(), before);
        self.lanes.copy(self.domains.as_mut(), before);
        self.lanes.clear(self.domains.as_mut(), branch.var as usize, branch.tried);
        (self.share, self.used) = (branch.share, branch.used);
    }

    /// Revises from the changed domains that are within reach, smallest first. False if one empties.
    #[inline(always)]
    fn propagate(&mut self) -> bool {
        loop {
            if let Some(emptied) = self.lanes.first_empty(self.domains.as_ref()) {
                self.failures.bump(emptied);
                return false;
            }
            self.work += costs::TREE_ROUND.of(self.blocks());
            if !self.forward_check_singletons()
                && !self.revise_from_small_domains()
                && !self.place_hidden_singles()
            {
                return true;
            }
        }
    }

    /// Whether there were any.
    #[inline(always)]
    fn forward_check_singletons(&mut self) -> bool {
        let (lanes, blocks, mut any) = (self.lanes, self.blocks(), false);
        for group in 0..lanes.groups(blocks) {
            let fresh =
                lanes.take_changed(group, self.domains.as_ref(), self.revised.as_mut(), None);
            for x in Ones(fresh).map(|bit| 64 * group + bit) {
                let a = lanes.get(self.revised.as_ref(), x).trailing_zeros() as usize;
                lanes.and_into(self.domains.as_mut(), self.rows.row::<B>(x, a, blocks));
            }
            self.work += u64::from(fresh.count_ones()) * costs::TREE_FORWARD_CHECK.of(blocks / 2);
            any |= fresh != 0;
        }
        any
    }

    /// Whether that removed anything.
    #[inline(always)]
    fn revise_from_small_domains(&mut self) -> bool {
        let (lanes, blocks, mut any) = (self.lanes, self.blocks(), false);
        let Some(largest) = self.reach.now() else { return false };
        for group in 0..lanes.groups(blocks) {
            let fresh = lanes.take_changed(
                group,
                self.domains.as_ref(),
                self.revised.as_mut(),
                Some(largest),
            );
            for x in Ones(fresh).map(|bit| 64 * group + bit) {
                let values = lanes.get(self.revised.as_ref(), x);
                lanes.copy(
                    self.scratch.as_mut(),
                    self.rows.row::<B>(x, values.trailing_zeros() as usize, blocks),
                );
                for a in Ones(values & (values - 1)) {
                    lanes.or_into(self.scratch.as_mut(), self.rows.row::<B>(x, a, blocks));
                }
                let pruned = lanes.any_outside(self.domains.as_ref(), self.scratch.as_ref());
                lanes.and_into(self.domains.as_mut(), self.scratch.as_ref());
                self.reach.record(values.count_ones() as usize, pruned);
                self.work += costs::TREE_REVISION
                    + u64::from(values.count_ones()) * costs::TREE_ROW_UNITED.of(blocks / 2);
                any |= pruned;
            }
        }
        any
    }

    /// Whether that changed a domain.
    #[inline(always)]
    fn place_hidden_singles(&mut self) -> bool {
        self.solutions < MANY_SOLUTIONS
            && self.style.permutations.place_hidden_singles(self.lanes, self.domains.as_mut())
    }

    fn advance(&mut self, node_limit: u64, work_limit: u64) -> Step {
        self.lanes.simd.enter(
            #[inline(always)]
            || self.search(node_limit, work_limit),
        )
    }
}

/// The solution in domains of one value each. Outside [`Tree`], it is compiled once for each lane.
fn decode<L: Lane>(network: &Network, domains: &[Block]) -> Vec<i64> {
    let lanes = &cast_slice::<Block, L>(domains)[..network.len()];
    network.decode(lanes.iter().map(|&lane| lane.into().trailing_zeros() as usize).enumerate())
}

impl<S: Simd, L: Lane, B: Blocks> Search for Tree<S, L, B> {
    fn run(&mut self, node_limit: u64) -> Step {
        self.advance(node_limit, u64::MAX)
    }

    fn multiplicity(&self) -> u128 {
        let values = self.network.largest_domain() as u128;
        let renamed = if self.style.symmetric { self.used.count_ones() } else { 0 };
        (0..u128::from(renamed)).fold(1, |ways: u128, taken| ways.saturating_mul(values - taken))
    }

    fn solution(&self) -> Vec<i64> {
        decode::<L>(&self.network, self.domains.as_ref())
    }

    fn nodes(&self) -> u64 {
        self.nodes
    }

    fn stats(&self) -> Stats {
        let (nodes, backtracks) = (self.nodes, self.nodes - (self.depth - self.floor) as u64);
        Stats {
            nodes,
            backtracks,
            wipeouts: self.wipeouts,
            simd: S::NAME,
            layout: "packed",
            ..Stats::default()
        }
    }
}

impl<S: Simd, L: Lane, B: Blocks> Reusable for Tree<S, L, B> {
    fn restart(&mut self, assumptions: &[Assumption], first_only: bool) {
        let (lanes, domains) = (self.lanes, self.domains.as_mut());
        domains.copy_from_slice(&self.rows.domains);
        for &assumption in assumptions {
            let x = self.network.place(assumption.var());
            lanes.set(domains, x, lanes.get(domains, x) & self.network.allowed(x, assumption));
        }
        self.open_root();
        self.failures.forget();
        self.reach.forget();
        self.style.seeks_first = first_only;
        (self.depth, self.floor, self.share, self.closed) = (0, 0, 1.0, 0.0);
        (self.nodes, self.wipeouts, self.solutions, self.work) = (0, 0, 0, 0);
    }
}

impl<S: Simd, L: Lane, B: Blocks> Member for Tree<S, L, B> {
    fn take_turn(&mut self, node_limit: u64, work_limit: u64) -> Step {
        self.advance(node_limit, work_limit)
    }

    fn work(&self) -> u64 {
        self.work
    }
}

impl<S: Simd, L: Lane, B: Blocks> TreeMember for Tree<S, L, B> {
    fn progress(&self) -> f64 {
        self.closed
    }

    fn narrow_root(&mut self, domains: &[u64]) {
        for (x, &values) in domains.iter().enumerate() {
            self.lanes.clear(self.domains.as_mut(), x, !values);
        }
    }

    fn depth(&self) -> usize {
        self.depth
    }

    fn decision(&self, depth: usize) -> (usize, usize) {
        (self.branches[depth].var as usize, self.branches[depth].tried.trailing_zeros() as usize)
    }
}

impl<S: Simd, L: Lane, B: Blocks> Divisible for Tree<S, L, B> {
    type Part = Subtree;

    fn give(&mut self) -> Option<Subtree> {
        let before = (self.floor < self.depth)
            .then(|| B::nth(&self.trail, self.floor, self.blocks()).to_vec())?;
        self.floor += 1;
        Some(Subtree(self.branches[self.floor - 1], before))
    }

    fn take(&mut self, Subtree(branch, before): Subtree) {
        self.trail[..before.len()].copy_from_slice(&before);
        (self.branches[0], self.depth, self.floor) = (branch, 1, 0);
        // At once, so that the branch is not taken for a decision of this tree's own.
        self.refute();
        self.phase = Phase::Unpropagated;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bits::Portable;

    #[test]
    fn a_part_just_taken_is_no_node_and_holds_the_rest_of_the_solutions() {
        let model = crate::generate::queens(6).unwrap();
        let network = Arc::new(Network::compile(&model, &crate::Config::default()).unwrap());
        let tuning = Tuning { seed: 0, thread: 0, stress: false };
        let [mut giver, mut taker] = [(); 2].map(|_| {
            Tree::<_, u8, Box<[Block]>>::new(Portable, &network, Style::default(), tuning)
        });
        assert_eq!(giver.run(1), Step::Paused);
        taker.take(giver.give().unwrap());
        assert_eq!((taker.stats().backtracks, taker.give().is_none()), (0, true));

        let mut count = 0;
        giver.count(u64::MAX, &mut count);
        taker.count(u64::MAX, &mut count);
        assert_eq!(count, 4);
    }
}
