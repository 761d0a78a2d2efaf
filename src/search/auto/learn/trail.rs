//! The learner's domains, with the reason for each removal.

use super::set::Set;
use crate::network::Network;
use crate::search::ranking::Changed;

/// Why a variable lost some values.
#[derive(Clone, Copy)]
pub(super) enum Reason {
    Decision,
    /// They had no support along the arc with this number, which leaves this variable.
    Support {
        from: u32,
        arc: u32,
    },
    /// Every other literal of the clause with this number was false.
    Clause(u32),
}

#[derive(Clone, Copy)]
pub(super) struct Pruning<const W: usize> {
    pub(super) removed: Set<W>,
    pub(super) var: u32,
    /// The pruning of the same variable before this one.
    pub(super) previous: u32,
    pub(super) level: u32,
    pub(super) reason: Reason,
}

/// `reason` would have taken the last values of `var`.
#[derive(Clone, Copy)]
pub(super) struct Conflict {
    pub(super) var: usize,
    pub(super) reason: Reason,
}

pub(super) struct Trail<const W: usize> {
    pub(super) domains: Vec<Set<W>>,
    /// The domains before any decision.
    pub(super) root: Vec<Set<W>>,
    /// Entry 0 stands for none. Removals at the root are for good, and have no entry.
    pub(super) prunings: Vec<Pruning<W>>,
    pub(super) latest: Vec<u32>,
    /// The number of prunings before each decision.
    levels: Vec<u32>,
    /// The variables that have changed since the clauses that watch them were visited.
    pub(super) unwatched: Changed,
    /// The variables whose place in the order is out of date.
    pub(super) unranked: Changed,
    /// The last value that each variable was left with.
    pub(super) phases: Vec<u32>,
}

impl<const W: usize> Trail<W> {
    pub(super) fn new(network: &Network) -> Trail<W> {
        let count = network.len();
        let domains: Vec<Set<W>> = (0..count).map(|x| Set::full(network.size(x))).collect();
        Trail {
            root: domains.clone(),
            domains,
            prunings: vec![Pruning {
                removed: Set::EMPTY,
                var: 0,
                previous: 0,
                level: 0,
                reason: Reason::Decision,
            }],
            latest: vec![0; count],
            levels: Vec::new(),
            unwatched: Changed::all(count),
            unranked: Changed::all(count),
            phases: vec![0; count],
        }
    }

    /// The number of standing decisions.
    #[inline(always)]
    pub(super) fn level(&self) -> usize {
        self.levels.len()
    }

    /// The first pruning of a level above the root.
    #[inline(always)]
    pub(super) fn start_of(&self, level: usize) -> u32 {
        self.levels[level - 1]
    }

    /// Leaves x only values of `kept`.
    #[inline(always)]
    pub(super) fn restrict(
        &mut self,
        x: usize,
        kept: Set<W>,
        reason: Reason,
    ) -> Result<(), Conflict> {
        let (removed, left) = (self.domains[x] - kept, self.domains[x] & kept);
        if removed.is_empty() {
            return Ok(());
        } else if left.is_empty() {
            return Err(Conflict { var: x, reason });
        }
        self.domains[x] = left;
        self.unwatched.insert(x);
        self.unranked.insert(x);
        if self.levels.is_empty() {
            self.root[x] = left;
        } else {
            let previous = std::mem::replace(&mut self.latest[x], self.prunings.len() as u32);
            self.prunings.push(Pruning {
                removed,
                var: x as u32,
                previous,
                level: self.levels.len() as u32,
                reason,
            });
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn open_level(&mut self) {
        self.levels.push(self.prunings.len() as u32);
    }

    #[inline(always)]
    pub(super) fn back_to(&mut self, level: usize) {
        let Some(&start) = self.levels.get(level) else { return };
        for pruning in self.prunings.drain(start as usize..).rev() {
            let x = pruning.var as usize;
            self.domains[x] = self.domains[x] | pruning.removed;
            self.latest[x] = pruning.previous;
            self.unranked.insert(x);
        }
        self.levels.truncate(level);
    }

    /// The latest pruning that took one of `values`, looking back from the pruning `from`.
    #[inline(always)]
    pub(super) fn last_to_remove(&self, values: Set<W>, mut from: u32) -> u32 {
        while from != 0 && !self.prunings[from as usize].removed.meets(values) {
            from = self.prunings[from as usize].previous;
        }
        from
    }
}
