//! What all the searches on one objective know together: the best solution, and a bound.

use std::sync::atomic::{AtomicI64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

use crate::Sense;

/// A value as a *score*, of which less is better, or a score as a value. Unlike negation, this
/// cannot overflow.
pub fn score(sense: Sense, value: i64) -> i64 {
    if sense == Sense::Minimize { value } else { !value }
}

/// The contents of the cells in a solution.
pub type Snapshot = Arc<[u64]>;

pub struct Incumbent {
    best: AtomicI64,
    bound: AtomicI64,
    solution: Mutex<Option<Snapshot>>,
}

impl Default for Incumbent {
    fn default() -> Incumbent {
        Incumbent { best: i64::MAX.into(), bound: i64::MIN.into(), solution: Mutex::default() }
    }
}

impl Incumbent {
    /// The score to beat. The worst score there is stands for none.
    #[inline]
    pub fn best(&self) -> Option<i64> {
        Some(self.best.load(Relaxed)).filter(|&best| best < i64::MAX)
    }

    /// No solution has a lower score.
    pub fn bound(&self) -> i64 {
        self.bound.load(Relaxed).min(self.best.load(Relaxed))
    }

    pub fn is_optimal(&self) -> bool {
        self.best() == Some(self.bound())
    }

    pub fn solution(&self) -> Option<Snapshot> {
        self.solution.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// Only scores under this one are wanted.
    pub fn require_under(&self, score: i64) {
        self.best.fetch_min(score, Relaxed);
    }

    /// Tells whether the solution is the best so far.
    pub fn offer(&self, score: i64, contents: &[u64]) -> bool {
        let mut solution = self.solution.lock().unwrap_or_else(PoisonError::into_inner);
        let is_best = self.best().is_none_or(|best| score < best);
        if is_best {
            *solution = Some(contents.into());
            self.require_under(score);
        }
        is_best
    }

    /// No solution that is better than the best has a lower score.
    pub fn raise_bound(&self, bound: i64) {
        self.bound.fetch_max(bound, Relaxed);
    }
}
