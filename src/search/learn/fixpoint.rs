//! Propagation: each change is passed on until there are no more, cheap steps first.

use std::sync::Arc;

use super::clauses::{Clauses, PERMANENT, normalise};
use super::creep::Creep;
use super::problem::{PRIORITIES, Priority, Problem};
use super::proof::Proof;
use super::propagators::Scratch;
use super::relaxation::Relaxation;
use super::state::{Change, Conflict, Entry, Literal, Pruned, Reason, Store};
use crate::search::costs;
use crate::search::member::Tuning;
use crate::search::ranking::Changed;

/// A level with this many entries is searched for a negative cycle, and again at each doubling.
const FIRST_CYCLE_CHECK: u64 = 256;

/// A level is long with this many entries beyond one for every other cell.
const LONG_LEVEL: u64 = 2048;

/// A level may have this many entries beyond two for each cell. Then its steps are forgotten.
const SPARE_STEPS: u64 = 200_000;

/// The same while a proof is written. To explain a step takes time for each later one of its cell.
const SPARE_STEPS_IN_A_PROOF: usize = 1024;

pub struct Fixpoint {
    pub problem: Arc<Problem>,
    pub store: Store,
    pub clauses: Clauses,
    pub relaxation: Relaxation,
    pub proof: Option<Box<dyn Proof>>,
    /// How many changes have been passed on.
    pub propagations: u64,
    queues: Queues,
    pub(super) scratch: Scratch,
    /// The edges of the last negative cycle.
    pub(super) cycle: Vec<u32>,
    first_cycle_check: usize,
    /// The number of entries from which a level counts as long.
    pub long_level: usize,
    pub(super) creep: Creep,
    spare_steps: usize,
}

/// What is waiting to run.
struct Queues {
    unrevised: Changed,
    sums: Changed,
    propagators: [Changed; PRIORITIES],
}

impl Fixpoint {
    /// Everything is waiting to run.
    pub fn new(problem: &Arc<Problem>, tuning: Tuning, proof: Option<Box<dyn Proof>>) -> Fixpoint {
        let mut propagators = [(); PRIORITIES].map(|()| Changed::none(problem.propagators.len()));
        for (number, posted) in problem.propagators.iter().enumerate() {
            propagators[posted.priority as usize].insert(number);
        }
        let unrevised = Changed::all(problem.matrices.as_ref().map_or(0, |it| it.ints.len()));
        Fixpoint {
            problem: problem.clone(),
            store: Store::new(problem.contents.clone(), problem.memory.clone()),
            clauses: problem.clauses.clone(),
            relaxation: Relaxation::new(problem, tuning),
            proof,
            propagations: 0,
            queues: Queues { unrevised, sums: Changed::all(problem.sums.list.len()), propagators },
            scratch: Scratch::default(),
            cycle: Vec::new(),
            first_cycle_check: tuning.scaled(FIRST_CYCLE_CHECK) as usize,
            long_level: tuning.scaled(LONG_LEVEL) as usize + problem.contents.len() / 2,
            creep: Creep::new(tuning),
            spare_steps: tuning.scaled(SPARE_STEPS) as usize,
        }
    }

    /// Before any propagation. A leap has no steps that a checker could follow, so there are none.
    pub fn write_with(&mut self, proof: Box<dyn Proof>) {
        self.proof = Some(proof);
        self.creep.first_look = usize::MAX / 2;
        self.spare_steps = self.spare_steps.min(SPARE_STEPS_IN_A_PROOF);
    }

    /// Tells whether it reached the fixpoint before its work reached the limit. If not, it can be
    /// called again.
    pub fn propagate(&mut self, work_limit: u64) -> Result<bool, Conflict> {
        let result = self.propagate_and_relax(work_limit);
        if result.is_err() {
            self.relaxation.note_conflict(self.store.level());
        }
        result
    }

    /// The relaxation costs the most, so it comes last.
    fn propagate_and_relax(&mut self, work_limit: u64) -> Result<bool, Conflict> {
        loop {
            let is_fixpoint = self.propagate_constraints(work_limit)?;
            // Where bounds creep and may not leap, a sum of rows often ends that.
            if !is_fixpoint && !self.is_written() {
                return Ok(false);
            }
            let Fixpoint { problem, store, relaxation, propagations, .. } = self;
            let first = store.trail.len();
            let goes_on = relaxation.propagate(problem, store, *propagations);
            if self.proof.is_some() {
                self.report_inferences(first, goes_on.is_err());
            }
            if !goes_on? || !is_fixpoint {
                return Ok(is_fixpoint);
            }
        }
    }

    fn propagate_constraints(&mut self, work_limit: u64) -> Result<bool, Conflict> {
        let first = self.store.trail.len();
        let result = self.run(work_limit);
        if self.proof.is_some() {
            self.report_inferences(first, result.is_err());
        }
        let (most_steps, store) = (self.most_steps(), &mut self.store);
        let steps = store.trail.len() - store.start_of(store.level()) as usize;
        match result {
            Ok(true) if store.level() == 0 => store.settle_root(),
            Ok(false) if steps > most_steps && store.is_heard() => self.forget_steps(),
            _ => {}
        }
        result
    }

    /// A live solver gains cells, and forgetting keeps an entry for each that has changed, except
    /// at the root.
    fn most_steps(&self) -> usize {
        let is_kept = self.store.level() > 0 || !self.is_written();
        self.spare_steps + if is_kept { 2 * self.store.contents.len() } else { 0 }
    }

    #[cold]
    fn forget_steps(&mut self) {
        if self.is_written() && self.store.level() > 0 {
            self.report_entries(1, false);
        }
        self.store.forget_steps();
    }

    pub(super) fn is_written(&self) -> bool {
        self.proof.as_ref().is_some_and(|proof| proof.is_written())
    }

    fn run(&mut self, work_limit: u64) -> Result<bool, Conflict> {
        let most_steps = self.most_steps();
        let Fixpoint { problem, store, clauses, queues, scratch, .. } = self;
        let (problem, start) = (&**problem, store.start_of(store.level()) as usize);
        let (mut cycle_check, crowded) = (start + self.first_cycle_check, start + most_steps);
        let mut creep_check = start + self.creep.first_look;
        // Cheap steps that go on for long must not keep a costly one from ending it all.
        let mut overdue = 0;
        let has_sums = !problem.sums.list.is_empty();
        loop {
            while let Some(change) = store.next_change() {
                self.propagations += 1;
                store.work += costs::CHANGE;
                if let Some(matrices) = &problem.matrices {
                    matrices.hear(change, store, &mut queues.unrevised)?;
                }
                clauses.hear(change, store)?;
                queues.wake(problem, change);
                if store.trail.len() > creep_check {
                    creep_check += store.trail.len() - start;
                    overdue = queues.propagators[Priority::Costly as usize].len();
                    self.creep.leap(problem, store)?;
                }
                if has_sums {
                    // Edges that creep must let this loop end.
                    problem.sums.hear(
                        change,
                        store,
                        &mut queues.sums,
                        store.trail.len() > crowded,
                    )?;
                    if store.trail.len() > cycle_check {
                        cycle_check += store.trail.len() - start;
                        if let Some(cycle) = problem.sums.negative_cycle(store) {
                            self.cycle = cycle;
                            store.enforce(Literal::FALSE, Reason::Cycle)?;
                        }
                    }
                }
            }
            if store.work >= work_limit || store.trail.len() > crowded {
                return Ok(false);
            } else if let Some(number) = queues.propagators[Priority::Urgent as usize].pop() {
                run_propagator(problem, number, store, scratch)?;
            } else if overdue > 0
                && let Some(number) = queues.propagators[Priority::Costly as usize].pop()
            {
                overdue -= 1;
                run_propagator(problem, number, store, scratch)?;
            } else if let Some(number) = queues.sums.pop() {
                problem.sums.propagate(number, store)?;
            } else if let (Some(matrices), Some(x)) = (&problem.matrices, queues.unrevised.pop()) {
                matrices.revise(x, store, scratch)?;
            } else if let Some(number) = queues.propagators.iter_mut().find_map(Changed::pop) {
                run_propagator(problem, number, store, scratch)?;
            } else {
                return Ok(true);
            }
        }
    }

    /// `undone` is as for [`Store::back_to`].
    #[inline(always)]
    pub fn back_to(&mut self, level: usize, undone: impl FnMut(&Entry, &[u64])) {
        if level < self.store.level() {
            self.store.back_to(level, undone);
            self.queues.unrevised.clear();
            self.queues.sums.clear();
            self.queues.propagators.iter_mut().for_each(Changed::clear);
        }
    }

    /// At the root: adds a clause that is never deleted.
    pub fn add_clause(&mut self, literals: Vec<Literal>) -> Pruned {
        self.add_with_glue(literals, PERMANENT, 0)
    }

    /// At the root: adds a clause as if it had been learnt after so many conflicts.
    pub fn add_with_glue(&mut self, mut literals: Vec<Literal>, glue: u32, now: u64) -> Pruned {
        if !normalise(&mut literals, &self.store.contents) {
            return Ok(());
        }
        match literals[..] {
            [] => self.store.enforce(Literal::FALSE, Reason::Decision),
            [only] => self.store.enforce(only, Reason::Decision),
            _ => {
                self.clauses.add(&literals, glue, now, &self.store.root);
                Ok(())
            }
        }
    }
}

impl Queues {
    #[inline(always)]
    fn wake(&mut self, problem: &Problem, change: Change) {
        for wake in problem.wakes.of(change.cell).iter().filter(|wake| wake.trigger.fires(change)) {
            self.propagators[wake.priority as usize].insert(wake.propagator as usize);
        }
    }
}

#[inline(always)]
fn run_propagator(
    problem: &Problem,
    number: usize,
    store: &mut Store,
    scratch: &mut Scratch,
) -> Pruned {
    let posted = &problem.propagators[number];
    store.running = number as u32;
    store.work += costs::PROPAGATOR.of(posted.size as usize);
    posted.propagator.propagate(store, scratch)
}
