//! Runs a costly propagator seldom while it finds little. Its constraint must be implied by others.

use super::interface::{Propagator, Question, Scratch};
use crate::search::learn::state::{Because, Pruned, Store};

/// Each call that finds nothing adds one to a debt. Past this much, the propagator rests.
const MOST_DEBT: u64 = 256;

/// What a conflict and what a narrower domain pay back.
const CONFLICT_PAYS: u64 = 32;
const PRUNING_PAYS: u64 = 4;

/// While it rests, it runs at one call in this many, and at the root.
const CALLS_PER_TRIAL: u64 = 32;

pub struct Sparing<P> {
    pub inner: P,
    /// The place of the debt in the store's memory. Backtracking does not undo it.
    pub debt: usize,
}

impl<P: Propagator> Propagator for Sparing<P> {
    fn propagate(&self, store: &mut Store, scratch: &mut Scratch) -> Pruned {
        let debt = store.memory[self.debt] + 1;
        store.memory[self.debt] = debt;
        if debt > MOST_DEBT && !debt.is_multiple_of(CALLS_PER_TRIAL) && store.level() > 0 {
            return Ok(());
        }
        let entries = store.trail.len();
        let result = self.inner.propagate(store, scratch);
        if result.is_err() || store.trail.len() > entries {
            let paid = if result.is_err() { CONFLICT_PAYS } else { PRUNING_PAYS };
            store.memory[self.debt] = debt.min(MOST_DEBT).saturating_sub(paid);
        }
        result
    }

    fn explain(&self, question: Question<'_>, because: &mut Because<'_>, scratch: &mut Scratch) {
        self.inner.explain(question, because, scratch);
    }
}
