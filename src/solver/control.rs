//! The handle by which other threads reach a search.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

/// Watches and stops a [`Solver`](crate::Solver) from another thread.
///
/// ```
/// use forecheck::{Config, Model, Solver};
///
/// let mut model = Model::new();
/// let places = model.variables(30, 0..30);
/// model.all_different(&places)?;
/// let mut solver = Solver::new(&model, Config::default())?;
/// let control = solver.control();
/// std::thread::spawn(move || control.stop());
/// assert!(solver.solutions()?.count() < usize::MAX && !solver.is_complete());
/// # Ok::<(), forecheck::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Control(Arc<Signals>);

#[derive(Debug, Default)]
struct Signals {
    stop: AtomicBool,
    nodes: AtomicU64,
    bound_and_gap: Mutex<(Option<i64>, Option<f64>)>,
}

impl Control {
    /// A handle for a solver that is yet to be made, by
    /// [`Solver::with_control`](crate::Solver::with_control).
    pub fn new() -> Control {
        Control::default()
    }

    /// Makes the running call return as if it had reached a limit; or the next, if none is running.
    pub fn stop(&self) {
        self.0.stop.store(true, Relaxed);
    }

    /// About how many nodes the search has visited.
    pub fn nodes(&self) -> u64 {
        self.0.nodes.load(Relaxed)
    }

    /// [`Stats::bound`](crate::Stats::bound) and [`Stats::gap`](crate::Stats::gap), as they were a
    /// moment ago.
    pub fn bound_and_gap(&self) -> (Option<i64>, Option<f64>) {
        *self.0.bound_and_gap.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn show_bound_and_gap(&self, both: (Option<i64>, Option<f64>)) {
        *self.0.bound_and_gap.lock().unwrap_or_else(PoisonError::into_inner) = both;
    }

    /// Whether a stop was asked for, which stays so.
    pub(super) fn wants_stop(&self) -> bool {
        self.0.stop.load(Relaxed)
    }

    /// Whether a stop was asked for. Each request stops one call.
    pub(super) fn take_stop(&self) -> bool {
        self.wants_stop() && self.0.stop.swap(false, Relaxed)
    }

    pub(super) fn show_nodes(&self, nodes: u64) {
        self.0.nodes.store(nodes, Relaxed);
    }
}
