//! Which engine takes a search.

use super::calls::Solver;
use super::compiled::Compiled;
use super::running::Running;
use crate::search::learn::General;
use crate::search::{Goal, auto};
use crate::{Engine, Result};

/// The nodes that a reused search may spend on a binary problem, before compiling the assumptions
/// in and starting the default search is the better bet.
const PATIENCE: u64 = 20_000;

#[derive(Clone, Copy, PartialEq)]
enum Route {
    Reference,
    /// The binary engine, with any assumptions compiled in.
    Binary,
    /// The binary engine's tree search, which takes assumptions as they come.
    Packed,
    General,
    /// The general engine, with the assumptions compiled in. They decide where to cut off an
    /// unbounded model.
    Part,
}

impl Solver {
    fn route(&self, goal: Goal) -> Route {
        let config = &self.compiled.config;
        let reuses = !self.assumptions.is_empty() && config.threads == 1 && self.observer.is_none();
        match self.compiled.binary(goal) {
            _ if config.engine == Engine::Reference => Route::Reference,
            Some(binary) if binary.automatic && reuses && binary.packed => Route::Packed,
            Some(binary) if binary.automatic && reuses => Route::General,
            Some(_) => Route::Binary,
            None if !self.compiled.is_whole() && !self.assumptions.is_empty() => Route::Part,
            None => Route::General,
        }
    }

    /// The model with the assumptions as constraints.
    fn restricted(&mut self) -> Result<&Compiled> {
        if self.restricted.is_none() && !self.assumptions.is_empty() {
            self.restricted = Some(self.compiled.restricted(&self.assumptions)?.into());
        }
        Ok(self.searched())
    }

    /// The form whose verdict a search gives.
    pub(super) fn searched(&self) -> &Compiled {
        self.restricted.as_deref().unwrap_or(&self.compiled)
    }

    /// As [`Solver::searched`], before the search.
    pub(super) fn prepare_part(&mut self) -> Result<&Compiled> {
        if self.compiled.is_whole() { Ok(&self.compiled) } else { self.restricted() }
    }

    /// Compiles what a search will need, so that neither its errors nor its time fall to the search.
    pub(super) fn prepare(&mut self) -> Result<()> {
        match self.route(Goal::All) {
            _ if self.compiling.is_some() => {}
            Route::Reference => {
                self.running = Running::Idle;
                self.running = Running::Reference(Box::new(self.restricted()?.reference()?));
            }
            Route::Binary | Route::Part => _ = self.restricted()?,
            Route::Packed => {}
            Route::General => _ = self.compiled.general()?,
        }
        Ok(())
    }

    /// Puts a search at its root.
    pub(super) fn start(&mut self, goal: Goal) -> Result<()> {
        let observed = self.observer.is_some();
        match (self.route(goal), &mut self.running) {
            (Route::Reference, Running::Reference(reference)) => {
                reference.reset(goal == Goal::Best)
            }
            (Route::Reference, _) => return self.prepare().and_then(|()| self.start(goal)),
            (Route::Binary, _) => self.start_binary(goal)?,
            (Route::Packed, Running::Packed(tree)) => {
                tree.restart(&self.assumptions, goal == Goal::First)
            }
            (Route::Packed, _) => {
                let binary = self.compiled.binary(goal).expect("it is packed");
                self.running = Running::Packed(auto::reusable(&binary.network, &binary.config));
                return self.start(goal);
            }
            // Without assumptions a search starts afresh, so that it repeats exactly.
            (Route::General, Running::General(search))
                if !self.assumptions.is_empty() && !observed && search.is_reusable() =>
            {
                search.begin(&self.assumptions, goal, self.bound)
            }
            (Route::General | Route::Part, _) => {
                self.running = Running::General(self.start_general(goal)?)
            }
        }
        Ok(())
    }

    fn start_general(&mut self, goal: Goal) -> Result<Box<General>> {
        let observed = self.observer.is_some();
        let compiled = self.prepare_part()?;
        let mut search = General::new(compiled.general()?, &compiled.config, observed);
        search.begin(&self.assumptions, goal, self.bound);
        Ok(Box::new(search))
    }

    fn start_binary(&mut self, goal: Goal) -> Result<()> {
        let observed = self.observer.is_some();
        let binary = self.restricted()?.binary(goal).expect("assumptions keep a model binary");
        self.running = Running::Fresh(binary.start(goal, observed));
        Ok(())
    }

    /// Hands a hard question about a binary model from a reused search to the default one, which
    /// starts again, but sees symmetry and independent parts.
    pub(super) fn lose_patience(&mut self, goal: Goal) {
        let patience = if self.compiled.config.stress { 2 } else { PATIENCE };
        if self.run.patient
            && self.running.nodes() >= patience
            && !matches!(self.running, Running::Fresh(_))
            && self.compiled.binary(goal).is_some()
        {
            let earlier = self.running.stats();
            self.run.patient = false;
            // Should the restricted model be over the memory limit, the present search goes on.
            if self.start_binary(goal).is_ok() {
                self.run.earlier = earlier;
                self.run.counted_earlier = std::mem::take(&mut self.run.counted);
            }
        }
    }
}
