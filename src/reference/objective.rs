//! Branch and bound: each solution must be better than the last.

use super::search::Search;
use super::state::Failure;
use crate::model::Objective;

impl Search<'_> {
    /// Makes the solution that has just been found the one to beat.
    pub fn tighten_bound(&mut self) {
        if self.state.improving {
            self.state.best = Some(self.worth().expect("the objective has a value in a solution"));
        }
    }

    /// Tests the objective once its variables are assigned. The bound may have moved since they
    /// were, so it is tested again at every node below.
    pub fn check_bound(&self) -> Result<(), Failure> {
        let Some(best) = self.state.best else { return Ok(()) };
        let is_better = |it: &Objective| self.worth().is_some_and(|worth| it.prefers(worth, best));
        let is_open = self.goal.scope.iter().any(|&x| self.state.is_future(x));
        if is_open || self.goal.objective.as_ref().is_some_and(is_better) {
            Ok(())
        } else {
            Err(Failure::NoBetter)
        }
    }

    /// The objective's value. Without an objective, all solutions are worth the same.
    fn worth(&self) -> Option<i128> {
        let value_of = |var| self.network.value_of(var, &self.state.value);
        self.goal.objective.as_ref().map_or(Some(0), |objective| objective.value(value_of))
    }
}
