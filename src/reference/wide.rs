//! Constraints on more than two variables, each tested by its definition.
//!
//! `none` and `mfc` test one when its last variable is assigned. The other look-aheads forward
//! check it when one variable is left, which is Bessière, Meseguer, Freuder and Larrosa's nFC0.

use super::search::Search;
use super::state::{Failure, Removal};

impl Search<'_> {
    /// Tests the wide constraints that the assignment of `x` has completed.
    pub fn check_wide(&mut self, x: usize) -> Result<(), Failure> {
        for &wide in &self.network.variables[x].wide {
            if self.future_scope(wide).next().is_none() && !self.wide_holds(wide) {
                return Err(Failure::Violation(wide));
            }
        }
        Ok(())
    }

    /// Prunes the last future variable of each wide constraint on `x` that has just one.
    pub fn forward_check_wide(&mut self, x: usize) -> Result<(), Failure> {
        let depth = self.state.past.len();
        for &wide in &self.network.variables[x].wide {
            let [y] = self.future_scope(wide).take(2).collect::<Vec<_>>()[..] else { continue };
            for b in 0..self.state.removed[y].len() {
                // The value of a future variable means nothing, so it can hold the one on trial.
                self.state.value[y] = b;
                if !self.state.removed[y][b] && !self.wide_holds(wide) {
                    self.remove(Removal { var: y, value: b, cause: x, wide: Some(wide) }, depth);
                }
            }
            if self.state.size[y] == 0 {
                return Err(Failure::Wipeout { var: y, relation: self.network.weight_of(wide) });
            }
        }
        Ok(())
    }

    /// The unassigned variables of a wide constraint.
    pub fn future_scope(&self, wide: usize) -> impl Iterator<Item = usize> {
        self.network.wide[wide].scope.iter().copied().filter(|&y| self.state.is_future(y))
    }

    fn wide_holds(&mut self, wide: usize) -> bool {
        self.state.checks += 1;
        let value_of = |var| self.network.value_of(var, &self.state.value);
        self.network.wide[wide].constraint.holds(value_of)
    }
}
