//! Branch and bound: each solution makes a better one a fact at the root.

use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering::Relaxed};

use super::state::{Int, Literal, Store};
use crate::Sense;

/// A value as a score, of which less is better. Unlike negation, this cannot overflow.
fn score(sense: Sense, value: i64) -> i64 {
    if sense == Sense::Minimize { value } else { !value }
}

pub struct Objective {
    sense: Sense,
    x: Int,
    /// The best score that this search knows of, and that of all threads.
    best: Option<i64>,
    shared: Arc<AtomicI64>,
    /// How many solutions in a row have come without a restart between them.
    streak: u32,
}

impl Objective {
    /// With a `bound`, it acts as if it had found a solution of that value.
    pub fn new(sense: Sense, x: &Int, bound: Option<i64>, shared: Arc<AtomicI64>) -> Objective {
        Objective {
            sense,
            x: x.clone(),
            best: bound.map(|bound| score(sense, bound)),
            shared,
            streak: 0,
        }
    }

    pub fn note_solution(&mut self, store: &Store) {
        let score = score(self.sense, self.x.min(store));
        self.best = Some(score);
        self.shared.fetch_min(score, Relaxed);
        self.streak += 1;
    }

    pub fn note_restart(&mut self) {
        self.streak = 0;
    }

    /// "The objective is better than the best solution of any thread."
    #[inline]
    pub fn demand(&self) -> Literal {
        let shared = Some(self.shared.load(Relaxed)).filter(|&best| best < i64::MAX);
        match (self.sense, shared.or(self.best)) {
            (_, None) => Literal::TRUE,
            (Sense::Minimize, Some(best)) => !self.x.at_least(best),
            (Sense::Maximize, Some(best)) => !self.x.at_most(!best),
        }
    }

    /// Once more than `patience` solutions have come easily, each is asked to gain twice as much as the
    /// last. This is the decision that asks for it.
    pub fn leap(&self, patience: u32, store: &Store) -> Option<Literal> {
        let (min, max) = (self.x.min(store), self.x.max(store));
        let wanted = 1u64 << self.streak.checked_sub(patience + 1)?.min(u64::BITS - 2);
        let leap = wanted.min(max.abs_diff(min) / 2) as i64;
        (leap > 1).then(|| match self.sense {
            Sense::Minimize => self.x.at_most(max - leap),
            Sense::Maximize => self.x.at_least(min + leap),
        })
    }
}
