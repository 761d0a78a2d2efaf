//! Propagation: each change is passed on until there are no more, cheap steps first.

use std::sync::Arc;

use super::clauses::{Clauses, PERMANENT, normalise};
use super::creep::Creep;
use super::problem::{PRIORITIES, Priority, Problem};
use super::proof::{Proof, Source};
use super::propagators::{Question, Scratch};
use super::relaxation::Relaxation;
use super::state::{Because, Change, Conflict, Entry, Literal, Pruned, Reason, Store};
use crate::search::costs;
use crate::search::member::Tuning;
use crate::search::ranking::Changed;

/// A level with this many entries is searched for a negative cycle, and again at each doubling.
const FIRST_CYCLE_CHECK: u64 = 256;

/// A level is long with this many entries beyond one for every other cell.
const LONG_LEVEL: u64 = 2048;

/// A level may have this many entries beyond two for each cell. Then its steps are forgotten.
const SPARE_STEPS: u64 = 200_000;

pub struct Fixpoint {
    pub problem: Arc<Problem>,
    pub store: Store,
    pub clauses: Clauses,
    pub relaxation: Relaxation,
    pub proof: Option<Box<dyn Proof>>,
    /// How many changes have been passed on.
    pub propagations: u64,
    queues: Queues,
    scratch: Scratch,
    /// The edges of the last negative cycle.
    cycle: Vec<u32>,
    first_cycle_check: usize,
    /// The number of entries from which a level counts as long.
    pub long_level: usize,
    creep: Creep,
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
        while self.propagate_constraints(work_limit)? {
            let Fixpoint { problem, store, relaxation, propagations, .. } = self;
            let first = store.trail.len();
            let goes_on = relaxation.propagate(problem, store, *propagations);
            if self.proof.is_some() {
                self.report_inferences(first, goes_on.is_err());
            }
            if !goes_on? {
                return Ok(true);
            }
        }
        Ok(false)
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

    /// A live solver gains cells, and forgetting keeps an entry for each that has changed.
    fn most_steps(&self) -> usize {
        self.spare_steps + 2 * self.store.contents.len()
    }

    #[cold]
    fn forget_steps(&mut self) {
        if self.is_written() && self.store.level() > 0 {
            self.report_entries(1, false);
        }
        self.store.forget_steps();
    }

    fn is_written(&self) -> bool {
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

    /// Adds to `clause` the false literals for which `reason` ruled something out. That was at
    /// `entry`, or for a conflict at the end of the trail.
    #[inline(always)]
    pub fn explain(
        &mut self,
        reason: Reason,
        entry: u32,
        ruled_out: Literal,
        clause: &mut Vec<Literal>,
    ) {
        let first = clause.len();
        self.ask(reason, entry, ruled_out, clause);
        self.store.work += costs::EXPLANATION.of(clause.len() - first);
        if self.proof.is_some() {
            self.cite(reason, ruled_out, clause, first);
        }
    }

    /// The explanation is `clause` from `first` on.
    #[cold]
    fn cite(
        &mut self,
        reason: Reason,
        ruled_out: Literal,
        clause: &mut Vec<Literal>,
        first: usize,
    ) {
        let source = self.source(reason);
        if let Some(proof) = &mut self.proof {
            clause.push(!ruled_out);
            proof.cited(source, &clause[first..], &self.store.root);
            clause.pop();
        }
    }

    #[inline(always)]
    fn ask(
        &mut self,
        reason: Reason,
        entry: u32,
        mut ruled_out: Literal,
        clause: &mut Vec<Literal>,
    ) {
        let Fixpoint { problem, store, scratch, .. } = self;
        if let Reason::Clause(place) = reason {
            self.clauses.each_literal(place, |literal| {
                if literal.tag != (!ruled_out).tag {
                    clause.push(literal);
                }
            });
            return;
        }
        if !ruled_out.is_bound() {
            ruled_out.values &= store.root[ruled_out.cell()];
        }
        let (because, past) = (&mut Because(clause), store.before(entry));
        let question = |hint| Question { past, hint, ruled_out };
        match (reason, &problem.matrices) {
            (Reason::Arc { from, arc }, Some(matrices)) => {
                matrices.explain((from as usize, arc as usize), ruled_out, because, scratch)
            }
            (Reason::Sum { sum, place }, _) => {
                problem.sums.explain(sum, question(place), because, scratch)
            }
            (Reason::Cycle, _) => problem.sums.explain_cycle(&self.cycle, because),
            (Reason::Leap(number), _) => {
                self.creep.leaps[number as usize].facts.iter().for_each(|&fact| because.holds(fact))
            }
            (Reason::Propagator { number, hint }, _) => problem.propagators[number as usize]
                .propagator
                .explain(question(hint), because, scratch),
            (Reason::Relaxation { number, place }, _) => {
                let inequality = self.relaxation.inequality(number);
                inequality.explain(question(place), because);
                store.work += inequality.work();
            }
            (Reason::Forgotten, _) => {
                let levels = 1..=store.trail[entry as usize].level as usize;
                levels.for_each(|level| because.holds(store.decision_of(level)));
            }
            // A decision has no causes.
            _ => {}
        }
    }

    /// How many variables an explanation has to look at, where it is not stored.
    #[inline(always)]
    pub fn price(&self, reason: Reason) -> usize {
        match reason {
            Reason::Clause(_) | Reason::Arc { .. } => 0,
            Reason::Sum { sum, .. } => self.problem.sums.list[sum as usize].terms().len(),
            Reason::Propagator { number, .. } => {
                self.problem.propagators[number as usize].size as usize
            }
            Reason::Decision | Reason::Cycle | Reason::Leap(_) | Reason::Forgotten => usize::MAX,
            Reason::Relaxation { number, .. } => self.relaxation.inequality(number).size,
        }
    }

    /// The true literal that the last conflict would have made false. For a bound it is the
    /// strongest there is, which asks the least of the reason.
    pub fn conflict(&self) -> (Literal, Reason) {
        let (literal, reason) = self.store.conflict;
        let opposite = self.store.contents[(!literal).cell()];
        let is_adjustable = literal.is_bound() && !matches!(reason, Reason::Clause(_));
        (if is_adjustable { literal.with(!opposite) } else { literal }, reason)
    }

    fn source(&self, reason: Reason) -> Source {
        let (problem, origin) =
            (&self.problem, |&sum: &u32| self.problem.sums.list[sum as usize].origin);
        match (reason, &problem.matrices) {
            (Reason::Clause(_), _) => Source::Clause,
            (Reason::Arc { from, arc }, Some(matrices)) => Source::Pair(
                from as usize,
                matrices.network.arcs(from as usize)[arc as usize].to as usize,
            ),
            (Reason::Sum { sum, .. }, _) => Source::Constraints([origin(&sum)][..].into()),
            (Reason::Cycle, _) => Source::Constraints(self.cycle.iter().map(origin).collect()),
            (Reason::Leap(number), _) => {
                Source::Constraints(self.creep.leaps[number as usize].origins[..].into())
            }
            (Reason::Propagator { number, .. }, _) => {
                Source::Constraints([problem.propagators[number as usize].origin][..].into())
            }
            (Reason::Relaxation { number, .. }, _) => {
                Source::Multiples(self.relaxation.inequality(number).origins.clone())
            }
            _ => Source::Decisions,
        }
    }

    #[cold]
    fn report_inferences(&mut self, first: usize, failed: bool) {
        if self.store.level() == 0 || !self.is_written() {
            self.report_entries(first, failed);
        }
    }

    /// Tells the proof of the entries from `first` on, and of the conflict if there is one.
    fn report_entries(&mut self, first: usize, failed: bool) {
        let entries =
            self.store.trail[first..].iter().map(|entry| (entry.excluded(), entry.reason));
        let inferences: Vec<_> = entries.chain(failed.then(|| self.conflict())).collect();
        for (entry, (excluded, reason)) in (first as u32..).zip(inferences) {
            let mut clause = Vec::new();
            self.ask(reason, entry, excluded, &mut clause);
            let past = self.store.before(entry);
            assert!(past.falsifies(&clause), "{reason:?} is explained by what came later");
            clause.push(!excluded);
            let (source, store) = (self.source(reason), &self.store);
            match (&mut self.proof, source) {
                (Some(proof), Source::Clause) if store.level() == 0 => {
                    proof.settled(!excluded, &store.root)
                }
                (Some(proof), source) => proof.inferred(source, &clause, &store.root),
                (None, _) => {}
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
