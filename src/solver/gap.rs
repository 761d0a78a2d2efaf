//! How far a search for the best solution is from its end.

use super::calls::Solver;
use super::running::Running;

impl Solver {
    /// As [`Stats::bound`](crate::Stats::bound) and [`Stats::gap`](crate::Stats::gap).
    pub(super) fn bound_and_gap(&self) -> (Option<i64>, Option<f64>) {
        let best = self.run.best.as_ref().map(|best| best.1);
        let bound = match &self.running {
            _ if self.run.complete => best.and_then(|best| best.try_into().ok()),
            _ if let Some(certified) = self.run.certified => certified,
            // Of a model that was cut off, the engine knows only a part.
            Running::General(search) => {
                search.bound().filter(|&it| self.searched().covers(Some(it.into())))
            }
            _ => None,
        };
        let gap = |(best, bound): (i128, i64)| {
            best.abs_diff(bound.into()) as f64 / best.unsigned_abs().max(1) as f64
        };
        (bound, best.zip(bound).map(gap))
    }

    /// Shows the bound to other threads. Tells whether the gap is small enough to stop.
    pub(super) fn watch_gap(&mut self) -> bool {
        let (bound, gap) = self.bound_and_gap();
        self.control.show_bound_and_gap((bound, gap));
        if self.assumptions.is_empty() && self.stated.conditions.is_empty() && self.is_whole() {
            self.stated.proved_bound = bound.or(self.stated.proved_bound);
        }
        self.is_small_enough(gap)
    }

    /// A gap that has closed is not, since the search is about to end.
    pub(super) fn is_small_enough(&self, gap: Option<f64>) -> bool {
        gap.is_some_and(|gap| 0.0 < gap && gap <= self.compiled.config.gap)
    }
}
