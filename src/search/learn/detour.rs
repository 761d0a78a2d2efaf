//! Bounds that creep from one conflict to the next.
//!
//! If every case of a disjunction is impossible, search on a wide variable finds that out value by
//! value. So after many such conflicts it decides the cases themselves, for what it learns there,
//! and then goes back. The order in which solutions come is not changed.

use super::state::{Domains, Literal, Store};
use crate::search::member::Tuning;

/// The conflicts that nudge a bound before the first detour. Each detour doubles it.
const FIRST_PATIENCE: u64 = 64;

/// A bound is nudged if the domain would have room for this many such steps.
const LEAST_STEPS_LEFT: u64 = 1 << 14;

/// The most literals that a detour decides.
const MOST_CASES: usize = 32;

pub struct Detour {
    /// Literals on small variables from the latest conflicts that nudged a bound, the latest last.
    cases: Vec<Literal>,
    /// The conflicts since the last detour that nudged a bound, or during one, all its conflicts.
    conflicts: u64,
    patience: u64,
    least_steps_left: u64,
    /// During a detour, the level to go back to.
    start: Option<usize>,
}

impl Detour {
    pub fn new(tuning: Tuning) -> Detour {
        Detour {
            cases: Vec::new(),
            conflicts: 0,
            patience: tuning.scaled(FIRST_PATIENCE),
            least_steps_left: if tuning.stress { 0 } else { LEAST_STEPS_LEFT },
            start: None,
        }
    }

    /// After the jump from a conflict, and before the literal that was learnt is made true.
    #[inline]
    pub fn note_conflict(&mut self, learnt: Literal, involved: &[Literal], store: &Store) {
        if self.start.is_some() {
            self.conflicts += 1;
        } else if learnt.is_bound() && self.is_nudge(!learnt, store) {
            for &literal in involved.iter().filter(|it| !it.is_bound()) {
                self.cases.retain(|it| it.cell() != literal.cell());
                self.cases.push(literal);
                self.cases.drain(..self.cases.len().saturating_sub(MOST_CASES));
            }
            self.conflicts += 1;
            if self.conflicts >= self.patience {
                (self.start, self.conflicts) = (Some(usize::MAX), 0);
            }
        }
    }

    fn is_nudge(&self, excluded: Literal, store: &Store) -> bool {
        let cell = excluded.cell();
        let (most, least) = (store.content(cell) as i64, !store.content(cell ^ 1) as i64);
        let step = most.abs_diff(excluded.values as i64).saturating_add(1);
        most.abs_diff(least) / step >= self.least_steps_left
    }

    /// During a detour, its next decision.
    #[inline]
    pub fn decision(&mut self, store: &Store) -> Option<Literal> {
        self.start = Some(self.start?.min(store.level()));
        let is_open = |literal: &Literal| !store.is_true(*literal) && !store.is_false(*literal);
        self.cases.iter().copied().rfind(is_open).filter(|_| self.conflicts <= self.patience)
    }

    /// If a detour has no decision left to make, ends it, and gives the level to go back to.
    #[inline]
    pub fn end(&mut self, store: &Store) -> Option<usize> {
        if self.start.is_none() || self.decision(store).is_some() {
            return None;
        }
        self.cases.clear();
        (self.conflicts, self.patience) = (0, self.patience.saturating_mul(2));
        self.start.take()
    }
}
