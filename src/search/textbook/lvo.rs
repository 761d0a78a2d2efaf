//! Look-ahead value ordering (Frost and Dechter): try each value, and rank it by what it leaves.

use std::mem::take;

use bumpalo::Bump;

use super::arena::{Arena, Level, Trial};
use super::layout::{Domains, replay};
use super::look_ahead::look_further;
use super::removal::Removal;
use super::witness::{Silent, Witness};
use crate::bits::Simd;
use crate::network::Network;
use crate::{Config, LookAhead, ValOrder};

/// The score of a value that empties a domain.
const FAILS: u64 = u64::MAX;

pub(super) struct Lvo {
    order: ValOrder,
    /// The points for a domain of each size from 1.
    points: Vec<u16>,
    /// What a trial does after its forward check.
    further: Option<LookAhead>,
    started: bool,
    /// Values are ranked at the depths below this.
    depths: usize,
    min_removals: usize,
    /// The depth of a past variable whose values hardly conflict, if there is one.
    quiet_at: Option<usize>,
    arena: Arena,
    recorder: Recorder,
}

/// Notes what a deep trial does, to be told to the real witness if the value is assigned.
#[derive(Default)]
struct Recorder {
    removals: Vec<Removal>,
    tested: usize,
    removed: usize,
}

impl Witness for Recorder {
    const LISTENS: bool = true;

    fn wants_removals(&self) -> bool {
        true
    }

    fn removed(&mut self, removal: Removal) {
        self.removals.push(removal);
    }

    fn visited(&mut self, tested: usize, removed: usize) {
        self.tested += tested;
        self.removed += removed;
    }
}

impl Lvo {
    pub(super) fn new(network: &Network, config: &Config) -> Lvo {
        // Sizes 3 and 4 score only where some domain is larger.
        let scored_sizes = network.largest_domain().saturating_sub(1).clamp(2, 4);
        Lvo {
            order: config.val_order,
            points: config.lvo.pds_weights[..scored_sizes].to_vec(),
            further: config.lvo.deep.then_some(config.look_ahead),
            started: config.lvo.after == 0,
            depths: config.lvo.depth.map_or(usize::MAX, |depth| depth as usize),
            min_removals: config.lvo.min_removals as usize,
            quiet_at: None,
            arena: Arena::new(Bump::new(), |_| {
                (0..network.len()).map(|_| Level::default()).collect()
            }),
            recorder: Recorder::default(),
        }
    }

    pub(super) fn start(&mut self) {
        self.started = true;
    }

    pub(super) fn is_deep(&self) -> bool {
        self.further.is_some()
    }

    #[inline(always)]
    fn level(&self, depth: usize) -> &Level<'_> {
        &self.arena.borrow_dependent()[depth]
    }

    #[inline(always)]
    pub(super) fn has_ranked(&self, depth: usize) -> bool {
        !self.level(depth).trials.items().is_empty()
    }

    /// The value with this rank.
    #[inline(always)]
    pub(super) fn value(&self, depth: usize, rank: usize) -> Option<usize> {
        self.level(depth).trials.items().get(rank).map(|trial| trial.value as usize)
    }

    /// Tries and ranks the values of x, unless the order is off here or there is only one.
    #[inline(always)]
    pub(super) fn rank<D: Domains>(
        &mut self,
        simd: impl Simd,
        depth: usize,
        x: usize,
        domains: &mut D,
        witness: &mut impl Witness,
    ) -> bool {
        self.quiet_at = self.quiet_at.filter(|&quiet| quiet < depth);
        let on =
            self.started && depth < self.depths && self.quiet_at.is_none() && domains.size(x) > 1;
        self.arena.edit(depth, |_, level| level.clear());
        if on {
            // Entering again makes this a function, which all of its callers share.
            simd.enter(
                #[inline(always)]
                move || self.try_values(simd, depth, x, domains, witness),
            );
        }
        on
    }

    /// Leaves a trial for each value of x at this depth, the best first.
    #[inline(always)]
    fn try_values<D: Domains>(
        &mut self,
        simd: impl Simd,
        depth: usize,
        x: usize,
        domains: &mut D,
        witness: &mut impl Witness,
    ) {
        let (mut cursor, mut quiet) = (domains.start(x), self.min_removals > 0);
        let others = if quiet { domains.total_size() - domains.size(x) } else { 0 };
        while let Some((a, next)) = domains.next_value(x, cursor) {
            let mut holds = domains.forward_check(depth, x, a, &mut Silent);
            let result = domains.saved(depth);
            let saved =
                self.arena.edit(depth, |bump, level| D::shelf_mut(level).extend(bump, result));
            let mut further = [0; 2];
            if holds && let Some(look_ahead) = self.further {
                let recorder = &mut self.recorder;
                recorder.removals.clear();
                holds = look_further(simd, look_ahead, depth, domains, recorder);
                further = self
                    .arena
                    .edit(depth, |bump, level| level.removals.extend(bump, &recorder.removals));
                witness.visited(take(&mut recorder.tested), take(&mut recorder.removed));
            }
            let score = if holds { score(self.order, &self.points, domains) } else { FAILS };
            quiet = quiet && holds && others - domains.total_size() < self.min_removals;
            domains.undo(depth, x);
            let trial = Trial { score, value: a as u32, saved, further };
            self.arena.edit(depth, |bump, level| level.trials.extend(bump, &[trial]));
            cursor = next;
        }
        self.arena
            .edit(depth, |_, level| level.trials.items_mut().sort_unstable_by_key(Trial::rank));
        self.quiet_at = quiet.then_some(depth);
    }

    /// Assigns the value with this rank from what its trial saved. False if it empties a domain.
    #[inline(always)]
    pub(super) fn reuse<D: Domains>(
        &self,
        depth: usize,
        rank: usize,
        x: usize,
        domains: &mut D,
        witness: &mut impl Witness,
    ) -> bool {
        let level = self.level(depth);
        let trial = &level.trials.items()[rank];
        domains.restore(depth, x, D::shelf(level).slice(trial.saved), witness)
            && replay(domains, level.removals.slice(trial.further), witness)
    }
}

/// How good the future domains are. Smaller is better.
#[inline(always)]
fn score(order: ValOrder, points: &[u16], domains: &impl Domains) -> u64 {
    match order {
        ValOrder::Md | ValOrder::Wmd => {
            let smallest = domains.smallest_size();
            let ties = if order == ValOrder::Wmd { domains.count_of_size(smallest) } else { 0 };
            u64::from(u32::MAX - smallest as u32) << 32 | ties as u64
        }
        ValOrder::Pds => {
            let mut total = 0;
            for (size, &points) in (1..).zip(points) {
                total += u64::from(points) * domains.count_of_size(size) as u64;
            }
            total
        }
        _ => FAILS - 1 - domains.total_size() as u64,
    }
}
