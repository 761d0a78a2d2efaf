//! When to restart, and when to delete clauses.

use super::clauses::Reduction;
use crate::search::member::Tuning;

/// In the stable mode: conflicts between restarts, times Luby's sequence.
const LUBY_UNIT: u64 = 100;

/// In the rapid mode: search restarts when the recent clauses' glue is this many times the usual, but
/// not before so many conflicts.
const GLUE_MARGIN: f64 = 1.1;
const LEAST_CONFLICTS: u64 = 10;

/// How much the last clause counts in the recent glue, and in the usual.
const RECENT_WEIGHT: f64 = 1.0 / 32.0;
const USUAL_WEIGHT: f64 = 1.0 / 4096.0;

/// The conflicts in the first turn of a mode. Each turn is this much longer than the last.
const FIRST_TURN: u64 = 1000;

/// The conflicts before [`Restarts::AlternatingLater`] begins to alternate.
const CONFLICTS_BEFORE_TURNS: u64 = 5000;

/// A long path meets a few conflicts even where it is going well, and is costly to walk again.
const DECISIONS_PER_CONFLICT: usize = 16;

/// Conflicts between deletions of clauses at first, and what each deletion adds.
const FIRST_INTERVAL: u64 = 1000;
const INTERVAL_GROWTH: u64 = 50;

#[derive(Clone, Copy, PartialEq)]
pub enum Restarts {
    Never,
    Stable,
    /// Stable and rapid in turn (Oh). The first suits finding solutions, the second refuting.
    Alternating,
    /// Stable for a while, in which an easy problem is solved soonest, and then alternating.
    AlternatingLater,
}

pub struct Schedule {
    kind: Restarts,
    tuning: Tuning,
    pub conflicts: u64,
    since_restart: u64,
    is_rapid: bool,
    /// The restarts in the stable mode so far, the turns so far, and the conflicts at which this ends.
    stable_restarts: u64,
    turn: u64,
    turn_end: u64,
    recent_glue: f64,
    usual_glue: f64,
    interval: u64,
    next_reduction: u64,
    most_bytes: usize,
}

impl Schedule {
    /// `most_bytes` is the room for learnt clauses.
    pub fn new(kind: Restarts, tuning: Tuning, most_bytes: usize) -> Schedule {
        Schedule {
            kind,
            tuning,
            conflicts: 0,
            since_restart: 0,
            is_rapid: false,
            stable_restarts: 0,
            turn: 0,
            turn_end: tuning.scaled(FIRST_TURN),
            recent_glue: 0.0,
            usual_glue: 0.0,
            interval: tuning.scaled(FIRST_INTERVAL),
            next_reduction: tuning.scaled(FIRST_INTERVAL),
            most_bytes,
        }
    }

    pub fn note_conflict(&mut self, glue: u32) {
        self.conflicts += 1;
        self.since_restart += 1;
        // Until there are enough clauses for an average to forget any, it is their plain mean.
        let least = 1.0 / self.conflicts as f64;
        self.recent_glue += (f64::from(glue) - self.recent_glue) * RECENT_WEIGHT.max(least);
        self.usual_glue += (f64::from(glue) - self.usual_glue) * USUAL_WEIGHT.max(least);
    }

    /// `depth` is the number of decisions that a restart would undo.
    #[inline]
    pub fn wants_restart(&self, depth: usize) -> bool {
        let is_due = match self.kind {
            Restarts::Never => false,
            _ if self.is_rapid => {
                self.since_restart >= self.tuning.scaled(LEAST_CONFLICTS)
                    && (self.recent_glue > GLUE_MARGIN * self.usual_glue
                        || self.conflicts >= self.turn_end)
            }
            _ => {
                self.since_restart >= self.tuning.scaled(LUBY_UNIT) * luby(self.stable_restarts + 1)
            }
        };
        is_due && self.since_restart as usize >= depth / DECISIONS_PER_CONFLICT
    }

    /// Returns the number of the turn, if another begins.
    pub fn note_restart(&mut self) -> Option<u64> {
        self.since_restart = 0;
        self.stable_restarts += u64::from(!self.is_rapid);
        if self.kind == Restarts::AlternatingLater
            && self.conflicts >= self.tuning.scaled(CONFLICTS_BEFORE_TURNS)
        {
            self.kind = Restarts::Alternating;
        }
        if self.kind != Restarts::Alternating || self.conflicts < self.turn_end {
            return None;
        }
        self.is_rapid = !self.is_rapid;
        self.turn += 1;
        self.turn_end = self.conflicts + self.tuning.scaled(FIRST_TURN) * (1 + self.turn / 2);
        Some(self.turn)
    }

    /// Whether search should steer back to the furthest that it has got.
    #[inline]
    pub fn seeks_target(&self) -> bool {
        self.kind == Restarts::Alternating && !self.is_rapid
    }

    /// Clauses are deleted at the root, so that mostly waits for a restart.
    #[inline]
    pub fn wants_reduction(&self, learnt_bytes: usize, is_at_start: bool) -> bool {
        let delay = if is_at_start { 0 } else { self.interval };
        self.conflicts >= self.next_reduction + delay || learnt_bytes > self.most_bytes
    }

    pub fn note_reduction(&mut self, learnt_bytes: usize, is_thorough: bool) -> Reduction {
        self.interval += self.tuning.scaled(INTERVAL_GROWTH);
        self.next_reduction = self.conflicts + self.interval;
        let is_crowded = learnt_bytes > self.most_bytes / 2;
        Reduction { now: self.conflicts, lately: self.interval, is_crowded, is_thorough }
    }
}

/// Term `index`, counted from 1, of Luby's sequence 1 1 2 1 1 2 4 1 …
fn luby(index: u64) -> u64 {
    let half = 1 << index.ilog2();
    if index == 2 * half - 1 { half } else { luby(index - half + 1) }
}
