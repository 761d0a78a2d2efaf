//! What a search reports, whichever engine runs it.

use std::time::Duration;

use crate::Var;

/// Why an engine returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    /// Every variable has a value. Running again goes on to the next solution.
    Solution,
    /// There are no more solutions.
    Exhausted,
    /// The allowance of nodes is spent. Running again goes on as if there had been no pause.
    Paused,
}

/// What a search has done so far.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Stats {
    /// Values assigned to variables, whether or not they then failed.
    pub nodes: u64,
    /// Nodes undone.
    pub backtracks: u64,
    /// Returns from a dead end to an assigned variable other than the previous one.
    pub backjumps: u64,
    /// Nodes whose look-ahead emptied a domain.
    pub wipeouts: u64,
    /// Times that search began again from the root.
    pub restarts: u64,
    /// Changes to domains that the learning engine has passed on to their constraints.
    pub propagations: u64,
    /// Tests of one pair of values. Only the reference engine and `mfc` count them.
    pub checks: Option<u64>,
    /// The figures for depth 1, 2 and so on, down to the deepest node, if
    /// [`Config::depth_stats`](crate::Config::depth_stats) is set.
    pub depths: Vec<DepthStats>,
    /// In a search for the best solution: no solution has a better objective than this.
    pub bound: Option<i64>,
    /// How far the best objective so far is from the bound, as a share of that objective's absolute
    /// value, or of 1 if that is 0.
    pub gap: Option<f64>,
    /// The time spent searching, without reading or compiling.
    pub search_time: Duration,
    /// The vector instructions used: `avx2` or `portable`, or `none` for the reference engine.
    pub simd: &'static str,
    /// The layout used: `packed` or `sparse` for a binary problem, `general` for any other, or `none` for the reference engine.
    pub layout: &'static str,
}

impl Stats {
    /// The totals of two searches. The names are those of the first that has any.
    pub(crate) fn plus(mut self, other: Stats) -> Stats {
        let mut depths = std::mem::take(&mut self.depths);
        depths.resize(depths.len().max(other.depths.len()), DepthStats::default());
        for (sum, depth) in depths.iter_mut().zip(&other.depths) {
            sum.nodes += depth.nodes;
            sum.tested += depth.tested;
            sum.removed += depth.removed;
        }
        Stats {
            nodes: self.nodes + other.nodes,
            backtracks: self.backtracks + other.backtracks,
            backjumps: self.backjumps + other.backjumps,
            wipeouts: self.wipeouts + other.wipeouts,
            restarts: self.restarts + other.restarts,
            propagations: self.propagations + other.propagations,
            checks: self.checks.into_iter().chain(other.checks).reduce(|a, b| a + b),
            depths,
            search_time: self.search_time + other.search_time,
            ..if self.simd.is_empty() { other } else { self }
        }
    }
}

/// What a search did at one depth.
///
/// A pass is what `pla`, `fla`, `tla`, `sala` and `sla` do after the forward check. The passes of
/// LVO's deep trials count at the depth of the variable on trial. `mac` counts each value of each
/// revised domain as tested, so its figures depend on the order of revisions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct DepthStats {
    /// Nodes at this depth.
    pub nodes: u64,
    /// Values that the variables had when passes visited them.
    pub tested: u64,
    /// Values that passes removed.
    pub removed: u64,
}

/// One step of a search, in the model's own variables and values.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// A node. Earlier assignments at this depth or deeper have been undone.
    #[non_exhaustive]
    Assign {
        /// The depth, counted from 1.
        depth: usize,
        /// The variable.
        var: Var,
        /// Its value.
        value: i64,
    },
    /// Looking ahead removed a value.
    #[non_exhaustive]
    Remove {
        /// The variable that lost it.
        var: Var,
        /// The value.
        value: i64,
        /// A neighbour that has no value to go with it.
        cause: Var,
    },
    /// The last assignment failed, because it left a variable no value.
    #[non_exhaustive]
    Wipeout {
        /// The emptied variable.
        var: Var,
    },
    /// The last assignment failed its check against an earlier one. On a binary problem, only
    /// `none` finds out so late.
    #[non_exhaustive]
    Conflict {
        /// The oldest past variable that it conflicts with.
        var: Var,
    },
    /// A variable ran out of values, and search went back to an earlier one.
    #[non_exhaustive]
    Jump {
        /// The variable that ran out.
        from: Var,
        /// The variable that gets its next value.
        to: Var,
        /// The depth of `to`.
        depth: usize,
        /// How many assignments between the two were skipped; 0 for a plain backtrack.
        skipped: usize,
    },
    /// Search began again from the root.
    #[non_exhaustive]
    Restart,
    /// Every variable has a value.
    #[non_exhaustive]
    Solution,
}

/// Receives the events of a search.
pub(crate) type Observer = Box<dyn FnMut(Event) + Send>;
