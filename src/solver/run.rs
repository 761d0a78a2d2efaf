//! What a solver keeps of one search from call to call.

use std::time::Duration;

use super::answers::Progress;
use crate::search::Goal;
use crate::{Error, Solution, Stats};

/// The state of one search, which may take several calls.
#[derive(Default)]
pub(super) struct Run {
    /// Its goal, if a call was cut short.
    pub(super) suspended: Option<Goal>,
    pub(super) complete: bool,
    /// Whether a [`Control`](crate::Control) has stopped it.
    pub(super) is_stopped: bool,
    /// If it writes a proof: the bound that the proof has, which counts in place of the engine's.
    pub(super) certified: Option<Option<i64>>,
    /// It was exhausted, but that proves nothing, since an unbounded model was cut off.
    pub(super) undecided: bool,
    /// Why a solution failed its check, which ended the search.
    pub(super) violation: Option<Error>,
    /// The count so far, and that of an engine that gave up.
    pub(super) counted: u128,
    pub(super) counted_earlier: u128,
    /// The best solution so far, and its objective.
    pub(super) best: Option<(Solution, i128)>,
    /// Whether it may yet be handed to another engine, and the totals of the first if it has been.
    pub(super) patient: bool,
    pub(super) earlier: Stats,
    pub(super) time: Duration,
    /// The totals at which the current call stops.
    pub(super) last_node: u64,
    pub(super) deadline: Option<Duration>,
    /// How many nodes to visit between looks at the clock.
    pub(super) slice: u64,
    /// What the user last heard of it.
    pub(super) reported: Progress,
}
