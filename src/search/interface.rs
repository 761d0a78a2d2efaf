//! What the solver and the thread pool may ask of a search.

use crate::report::Step;
use crate::{Assumption, Event, Stats};

/// What a search is for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Goal {
    First,
    All,
    Count,
    /// Ever better solutions.
    Best,
}

/// A search that can be suspended.
pub(crate) trait Search: Send {
    /// Searches until a solution, the end, or a total of `node_limit` nodes.
    fn run(&mut self, node_limit: u64) -> Step;

    /// As [`Search::run`], but adds solutions to `count` instead of stopping for them.
    fn count(&mut self, node_limit: u64, count: &mut u128) -> Step {
        loop {
            match self.run(node_limit) {
                Step::Solution => *count = count.saturating_add(self.multiplicity()),
                other => return other,
            }
        }
    }

    /// After [`Step::Solution`]: how many solutions it stands for.
    fn multiplicity(&self) -> u128 {
        1
    }

    /// After [`Step::Solution`]: the model's values, in declared order.
    fn solution(&self) -> Vec<i64>;

    fn nodes(&self) -> u64;

    fn stats(&self) -> Stats;

    /// Hands over what has happened since the last call, if the search was made to be observed.
    fn drain_events(&mut self, _observer: &mut dyn FnMut(Event)) {}
}

/// A search that is made once, and then answers one question after another.
pub(crate) trait Reusable: Search {
    /// Starts again, as if new, on the solutions that meet some assumptions. With `first_only` it
    /// orders values for a first solution, which only slows the search for all. Allocates nothing.
    fn restart(&mut self, assumptions: &[Assumption], first_only: bool);
}

/// A search that can hand a part of its tree to another of its kind.
pub(crate) trait Divisible: Search {
    type Part: Send;

    /// Whether it has a tree to share at all.
    fn divides(&self) -> bool {
        true
    }

    /// While paused: gives up the untried branches nearest to its root.
    fn give(&mut self) -> Option<Self::Part>;

    /// Leaves whatever it was searching, and starts on a part.
    fn take(&mut self, part: Self::Part);

    /// After [`Step::Exhausted`]: whether that holds for the whole problem, and not just its part.
    fn refuted_all(&self) -> bool {
        false
    }
}
