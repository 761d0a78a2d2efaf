//! Telling the user how a search is going.

use std::time::Duration;

use super::answers::Progress;
use super::calls::Solver;

/// The longest that a search goes without a report.
const HEARTBEAT: Duration = Duration::from_millis(100);

impl Solver {
    /// Calls `listener` during later searches: when the best objective or the bound changes, and
    /// otherwise ten times a second. It runs on the thread of the call, does not change the search,
    /// and can end it through a [`Control`](crate::Control).
    ///
    /// ```
    /// use forecheck::{Config, Model, Solver};
    ///
    /// let mut model = Model::new();
    /// let x = model.variable("x", 3..10);
    /// model.maximize(x)?;
    /// let mut solver = Solver::new(&model, Config::default())?;
    /// let (sender, reports) = std::sync::mpsc::channel();
    /// solver.on_progress(move |progress| _ = sender.send((progress.objective, progress.gap)));
    /// solver.solve()?;
    /// assert_eq!(reports.try_iter().last(), Some((Some(9), Some(0.0))));
    /// # Ok::<(), forecheck::Error>(())
    /// ```
    pub fn on_progress(&mut self, listener: impl FnMut(&Progress) + Send + 'static) {
        self.listener = Some(Box::new(listener));
    }

    #[inline]
    pub(super) fn report_progress(&mut self) {
        if self.listener.is_none() {
            return;
        }
        let objective = self.run.best.as_ref().and_then(|best| best.1.try_into().ok());
        let ((bound, gap), last) = (self.bound_and_gap(), self.run.reported);
        let now =
            Progress { nodes: self.nodes(), search_time: self.run.time, objective, bound, gap };
        if (objective, bound) != (last.objective, last.bound)
            || now.search_time >= last.search_time + HEARTBEAT
        {
            self.run.reported = now;
            self.listener.iter_mut().for_each(|listener| listener(&now));
        }
    }
}
