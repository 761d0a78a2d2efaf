//! The witness of a search that backjumps, weighs constraints, counts by depth or is observed.

use std::sync::Arc;

use super::backjump::{ConflictSets, FUTURE, Neighbourhood, Pruners};
use super::removal::Removal;
use super::suspects::Suspects;
use super::weights::Weights;
use super::witness::Witness;
use crate::bits::Ones;
use crate::network::Network;
use crate::{Backjump, Config, DepthStats, Event, LookAhead, Stats, VarOrder};

pub(super) struct Journal {
    network: Arc<Network>,
    /// The variable at each depth, and the depth of each variable.
    path: Vec<u32>,
    depths: Vec<u32>,
    /// The depth of the variable last entered or assigned.
    current: usize,
    /// The oldest depth that the current value conflicts with.
    conflict: u32,
    /// Either this does the backjumping alone, or `sets` does, with one of the two after it.
    suspects: Option<Suspects>,
    sets: Option<ConflictSets>,
    pruners: Option<Pruners>,
    neighbourhood: Option<Neighbourhood>,
    backjumps: u64,
    weights: Option<Weights>,
    by_depth: Option<Vec<DepthStats>>,
    events: Option<Vec<Event>>,
    wants_removals: bool,
}

impl Journal {
    pub(super) fn new(
        network: &Arc<Network>,
        config: &Config,
        packed: bool,
        observed: bool,
    ) -> Journal {
        let count = network.len();
        let weighted = matches!(config.var_order, VarOrder::Ddeg | VarOrder::DomWdeg);
        // `mfc` knows by itself what pruned a variable.
        let prunes = !matches!(config.look_ahead, LookAhead::None | LookAhead::Mfc);
        let by_suspects =
            packed && (config.look_ahead, config.backjump) == (LookAhead::Fc, Backjump::Conflict);
        let follows_prunings = prunes && !by_suspects && config.backjump == Backjump::Conflict;
        let spreads = prunes && config.look_ahead != LookAhead::Fc;
        Journal {
            network: network.clone(),
            path: vec![0; count],
            depths: vec![FUTURE; count],
            current: 0,
            conflict: FUTURE,
            suspects: by_suspects.then(|| Suspects::new(count)),
            sets: (config.backjump != Backjump::Off && !by_suspects)
                .then(|| ConflictSets::new(count)),
            pruners: follows_prunings.then(|| Pruners::new(network)),
            neighbourhood: (config.backjump == Backjump::Graph)
                .then(|| Neighbourhood::new(count, spreads)),
            backjumps: 0,
            weights: weighted.then(|| Weights::new(network, config.var_order == VarOrder::DomWdeg)),
            by_depth: config.depth_stats.then(|| vec![DepthStats::default(); count]),
            events: observed.then(Vec::new),
            wants_removals: follows_prunings || observed || config.depth_stats,
        }
    }

    #[inline(always)]
    fn tell(&mut self, event: impl FnOnce(&Network) -> Event) {
        if let Some(events) = &mut self.events {
            events.push(event(&self.network));
        }
    }

    /// Blames what took x's missing values.
    #[inline(always)]
    fn blame_pruners(&mut self, depth: usize, x: usize) {
        self.suspects.iter_mut().for_each(|suspects| suspects.blame_pruners(depth, x));
        let Some(sets) = &mut self.sets else { return };
        if let Some(pruners) = &mut self.pruners {
            pruners.blame(x, sets);
        } else if let Some(neighbourhood) = &mut self.neighbourhood {
            neighbourhood.blame(&self.network, &self.depths, x, sets);
        }
    }

    #[cold]
    fn tell_removal(&mut self, removal: Removal) {
        let x = removal.var as usize;
        for bit in Ones(removal.bits) {
            self.tell(|network| Event::Remove {
                var: network.var(x),
                value: network.domain(x).value(64 * removal.word as usize + bit),
                cause: network.var(removal.cause as usize),
            });
        }
    }
}

impl Witness for Journal {
    const LISTENS: bool = true;

    #[inline(always)]
    fn wants_removals(&self) -> bool {
        self.wants_removals
    }

    #[inline(always)]
    fn entered(&mut self, depth: usize, x: usize) {
        (self.path[depth], self.current) = (x as u32, depth);
        self.suspects.iter_mut().for_each(|suspects| suspects.open(depth));
        self.sets.iter_mut().for_each(|sets| sets.open(depth));
    }

    #[inline(always)]
    fn assigned(&mut self, depth: usize, x: usize, a: usize) {
        (self.depths[x], self.current) = (depth as u32, depth);
        self.pruners.iter_mut().for_each(|pruners| pruners.open(depth));
        self.weights.iter_mut().for_each(|weights| weights.moved(&self.network, x, false));
        self.by_depth.iter_mut().for_each(|stats| stats[depth].nodes += 1);
        self.tell(|network| Event::Assign {
            depth: depth + 1,
            var: network.var(x),
            value: network.domain(x).value(a),
        });
    }

    #[inline(always)]
    fn unassigned(&mut self, depth: usize, x: usize) {
        self.depths[x] = FUTURE;
        self.pruners.iter_mut().for_each(|pruners| pruners.undo(depth));
        self.weights.iter_mut().for_each(|weights| weights.moved(&self.network, x, true));
    }

    #[inline(always)]
    fn removed(&mut self, removal: Removal) {
        if let Some(pruners) = &mut self.pruners {
            let cause = removal.cause as usize;
            pruners.record(removal.var as usize, cause, self.depths[cause]);
        }
        if self.events.is_some() {
            self.tell_removal(removal);
        }
    }

    #[inline(always)]
    fn pruned_variables(&mut self) -> Option<&mut [u64]> {
        self.suspects.as_mut().map(|suspects| suspects.pruned_at(self.current))
    }

    #[inline(always)]
    fn emptied(&mut self, x: usize, cause: usize) {
        self.blame_pruners(self.current, x);
        if let Some(weights) = &mut self.weights {
            weights.bump(&self.network, x, cause, self.depths[cause] == FUTURE);
        }
        self.tell(|network| Event::Wipeout { var: network.var(x) });
    }

    #[inline(always)]
    fn conflicted(&mut self, y: usize) {
        self.conflict = self.conflict.min(self.depths[y]);
    }

    #[inline(always)]
    fn visited(&mut self, tested: usize, removed: usize) {
        if let Some(stats) = &mut self.by_depth {
            stats[self.current].tested += tested as u64;
            stats[self.current].removed += removed as u64;
        }
    }

    #[inline(always)]
    fn blame(&mut self, depth: usize) {
        self.sets.iter_mut().for_each(|sets| sets.blame(depth));
    }

    #[inline(always)]
    fn failed(&mut self) {
        let depth = std::mem::replace(&mut self.conflict, FUTURE);
        if let Some(&y) = self.path.get(depth as usize) {
            self.blame(depth as usize);
            self.tell(|network| Event::Conflict { var: network.var(y as usize) });
        }
    }

    fn solved(&mut self) {
        self.suspects.iter_mut().for_each(Suspects::blame_all);
        self.sets.iter_mut().for_each(ConflictSets::blame_all);
        self.tell(|_| Event::Solution);
    }

    fn restarted(&mut self) {
        self.tell(|_| Event::Restart);
    }

    #[inline(always)]
    fn dead_end(&mut self, depth: usize, x: usize) -> usize {
        self.blame_pruners(depth, x);
        let target = match (&mut self.suspects, &mut self.sets) {
            (Some(suspects), _) => suspects.jump(depth),
            (_, Some(sets)) => sets.jump(),
            _ => depth.checked_sub(1),
        };
        let Some(target) = target else { return 0 };
        let (skipped, to) = (depth - 1 - target, self.path[target] as usize);
        self.backjumps += u64::from(skipped > 0);
        self.tell(|network| Event::Jump {
            from: network.var(x),
            to: network.var(to),
            depth: target + 1,
            skipped,
        });
        target + 1
    }

    #[inline(always)]
    fn weights(&mut self) -> Option<&mut Weights> {
        self.weights.as_mut()
    }

    fn add_stats(&self, stats: &mut Stats) {
        stats.backjumps = self.backjumps;
        stats.depths.extend(self.by_depth.iter().flatten().take_while(|depth| depth.nodes > 0));
    }

    fn drain_events(&mut self, observer: &mut dyn FnMut(Event)) {
        self.events.iter_mut().flat_map(|events| events.drain(..)).for_each(observer);
    }
}
