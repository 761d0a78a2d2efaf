//! Which value to try first: Frost and Dechter's look-ahead value orders (LVO).

use super::search::Search;
use super::state::{Failure, Trial};
use crate::ValOrder;

impl Search<'_> {
    /// Whether LVO applies to a variable entered now.
    pub fn lvo_is_on(&self) -> bool {
        let (lvo, depth) = (&self.config.lvo, self.state.past.len() + 1);
        self.config.val_order.is_lvo()
            && lvo.depth.is_none_or(|deepest| depth <= deepest as usize)
            && self.state.stats.nodes >= lvo.after
            && !self.lvo_wants_restart()
    }

    /// Whether the budget for search without LVO is spent, with nothing to show for it.
    pub fn lvo_wants_restart(&self) -> bool {
        let (budget, state) = (self.config.lvo.after, &*self.state);
        budget > 0
            && state.stats.nodes >= budget
            && state.stats.restarts == 0
            && !state.found_solution
    }

    /// Whether a variable's values conflict so little that ranking is not worth it below.
    pub fn is_calm(&self, trials: &[Trial]) -> bool {
        let few = self.config.lvo.min_removals as usize;
        trials.len() >= 2 && trials.iter().all(|t| t.failure.is_none() && t.removals.len() < few)
    }

    /// Tries each value of `x`, and puts the best first.
    pub fn rank_values(&mut self, x: usize) -> Vec<Trial> {
        // A trial is no node, so nobody is told of it.
        let observer = self.observer.take();
        let values: Vec<usize> = self.state.domain(x).collect();
        let mut trials: Vec<Trial> = values.into_iter().map(|a| self.trial(x, a)).collect();
        self.observer = observer;
        trials.sort_by_key(|trial| (trial.failure.is_some(), trial.cost));
        trials
    }

    /// Makes the removals of a trial again, without its checks.
    pub fn replay(&mut self, trial: Trial) -> Result<(), Failure> {
        for removal in trial.removals {
            self.remove(removal, self.state.past.len());
        }
        trial.failure.map_or(Ok(()), Err)
    }

    fn trial(&mut self, x: usize, a: usize) -> Trial {
        self.assign(x, a);
        let mut result = self.forward_check(x);
        if self.config.lvo.deep {
            result = result.and_then(|()| self.look_further());
        }
        let removals = self.state.removals[self.state.past.len()].clone();
        let cost = if result.is_ok() { self.cost(removals.len()) } else { (0, 0) };
        self.unassign();
        Trial { value: a, removals, failure: result.err(), cost }
    }

    /// How bad the future domains are, after a trial that removed so many values.
    fn cost(&self, removals: usize) -> (u64, u64) {
        let sizes = || self.state.future().map(|y| self.state.size[y] as u64);
        let smallest = || sizes().min().unwrap_or(0);
        match self.config.val_order {
            ValOrder::Md => (u64::MAX - smallest(), 0),
            ValOrder::Wmd => {
                let smallest = smallest();
                (u64::MAX - smallest, sizes().filter(|&size| size == smallest).count() as u64)
            }
            ValOrder::Pds => (sizes().map(|size| self.points(size as usize)).sum(), 0),
            _ => (removals as u64, 0),
        }
    }

    /// What `pds` gives a future domain of this size.
    fn points(&self, size: usize) -> u64 {
        let scores = size <= 2 || (size <= 4 && self.network.largest_domain > size);
        if scores { self.config.lvo.pds_weights[size - 1].into() } else { 0 }
    }
}
