//! The search: decide, propagate, and learn a clause from each conflict.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::analysis::{Analysis, Lesson};
use super::audit::Audit;
use super::branch::{Brancher, Class, Decision};
use super::clauses::MOST_BYTES;
use super::detour::Detour;
use super::exchange::{Parcel, Port};
use super::fixpoint::Fixpoint;
use super::objective::Objective;
use super::path::Path;
use super::problem::Problem;
use super::schedule::{Restarts, Schedule};
use super::settings::{Guidance, Settings};
use super::state::{Cell, Conflict, Domains, Literal, Reason};
use super::structure::use_structure;
use crate::report::Step;
use crate::search::costs;
use crate::{Event, Stats};

/// The problem's own clauses are swept only after this many times the work that it takes.
const WORK_PER_SWEEP: u64 = 200;

/// A jump over more levels would undo much that had nothing to do with the conflict. Search then
/// goes back just one (Nadel and Ryvchin).
const LONGEST_JUMP: u64 = 100;

/// The solutions that a strategy may find one after another before it is asked to leap.
const PATIENCE_OF_STRATEGY: u32 = 100;

pub struct Learner {
    pub fixpoint: Fixpoint,
    pub brancher: Brancher,
    pub path: Path,
    pub objective: Option<Objective>,
    /// Whether its last solution was the best so far.
    pub has_improved: bool,
    /// Its way to the other threads.
    pub port: Option<Port>,
    pub analysis: Analysis,
    /// The decision that it was about to make when it paused.
    chosen: Option<Decision>,
    detour: Detour,
    schedule: Schedule,
    guidance: Guidance,
    longest_jump: usize,
    /// Whether everything under the path has been searched, so that it has to turn.
    pub is_path_done: bool,
    /// Whether the present state is a solution that has been reported.
    is_at_solution: bool,
    is_prepared: bool,
    /// Whether the problem has no solution, or no better one, whatever the path.
    pub is_refuted: bool,
    /// Booleans that were made for assumptions: this pair of bounds does not have this value.
    pub holes: FxHashMap<(Cell, i64), Literal>,
    /// What to decide before anything else, last first.
    pub hints: Vec<Literal>,
    /// The work at the last restart, and what has been done without the strategy and with it, at
    /// this thread's prices.
    turn_start: u64,
    turn_work: [u64; 2],
    turn_prices: [u64; 2],
    /// The work at the last thorough reduction.
    last_sweep: u64,
    /// The sums, over the conflicts, of the length of the clause and of the standing decisions.
    pub literals: u64,
    pub decisions: u64,
    pub stats: Stats,
    pub events: Option<Vec<Event>>,
}

impl Learner {
    pub fn new(problem: &Arc<Problem>, settings: &Settings) -> Learner {
        let Settings { tuning, guidance, .. } = *settings;
        let audit =
            problem.definitions.as_ref().map(|_| Box::new(Audit::new(problem, tuning)) as _);
        let mut fixpoint = Fixpoint::new(problem, tuning, audit);
        let facts = problem
            .units
            .iter()
            .try_for_each(|&unit| fixpoint.store.enforce(unit, Reason::Decision));
        let mut brancher =
            Brancher::new(problem, &settings.phases, &settings.domain_orders, tuning);
        brancher.follow_guide(matches!(guidance, Guidance::InTurns | Guidance::Always));
        let room = settings.clause_bytes.min(MOST_BYTES - fixpoint.clauses.bytes());
        let restarts =
            if guidance == Guidance::Always { Restarts::Never } else { settings.restarts };
        Learner {
            schedule: Schedule::new(restarts, tuning, room),
            port: None,
            chosen: None,
            detour: Detour::new(tuning),
            has_improved: false,
            fixpoint,
            brancher,
            path: Path::default(),
            objective: None,
            analysis: Analysis::default(),
            guidance,
            longest_jump: tuning.scaled(LONGEST_JUMP) as usize,
            is_path_done: false,
            is_at_solution: false,
            is_prepared: false,
            is_refuted: facts.is_err(),
            holes: FxHashMap::default(),
            hints: Vec::new(),
            turn_start: 0,
            turn_work: [0; 2],
            turn_prices: settings.turn_prices(),
            last_sweep: 0,
            literals: 0,
            decisions: 0,
            stats: Stats::default(),
            events: settings.is_observed.then(Vec::new),
        }
    }

    /// Searches until a solution or the end, or pauses at a total of nodes or of work.
    pub fn search(&mut self, node_limit: u64, work_limit: u64) -> Step {
        if std::mem::take(&mut self.is_at_solution) {
            self.leave_solution();
        }
        while !self.is_refuted {
            if self.is_path_done && self.path.last_fork().is_none() {
                break;
            } else if self.is_path_done || self.chosen.is_some() {
                if self.stats.nodes >= node_limit {
                    return Step::Paused;
                }
                self.branch();
            }
            match self.settle(work_limit) {
                None => return Step::Paused,
                Some(false) => continue,
                Some(true) => {}
            }
            let depth = self.fixpoint.store.level() - self.path.len();
            let wants_top = self.fixpoint.relaxation.wants_restart() && depth > 0;
            if self.schedule.wants_restart(depth)
                || (wants_top && self.guidance != Guidance::Always)
            {
                self.restart();
            } else if self.wants_reduction(depth) {
                self.reduce();
            } else if let Some(level) = self.detour.end(&self.fixpoint.store) {
                self.back_to(level.max(self.path.len()).max(self.fixpoint.store.floor));
            } else if let Some(literal) = self.detour.decision(&self.fixpoint.store) {
                self.chosen = Some(Decision { literal, var: None });
            } else if let Some(decision) = self.choose(depth) {
                self.chosen = Some(decision);
            } else {
                self.note_solution();
                return Step::Solution;
            }
        }
        Step::Exhausted
    }

    /// Propagates, learns from each conflict, and decides the path, until a decision of its own is
    /// next. Tells whether it got so far, or `None` if its work reached the limit first.
    pub fn settle(&mut self, work_limit: u64) -> Option<bool> {
        while !self.is_refuted && !self.is_path_done {
            let (level, demand) = (self.fixpoint.store.level(), self.demand());
            if !self.fixpoint.store.is_true(demand) {
                self.back_to(self.fixpoint.store.floor);
                self.is_refuted = self.fixpoint.store.enforce(demand, Reason::Decision).is_err();
                continue;
            }
            match self.fixpoint.propagate(work_limit) {
                Err(Conflict) => self.learn(),
                Ok(false) if self.fixpoint.store.work >= work_limit => return None,
                Ok(false) => {}
                Ok(true) if !std::mem::replace(&mut self.is_prepared, true) => {
                    self.is_refuted = use_structure(&mut self.fixpoint).is_err();
                }
                Ok(true) => match self.path.after(level) {
                    None => return Some(true),
                    Some(next) if self.fixpoint.store.is_false(next) => {
                        self.path.truncate(level);
                        self.is_path_done = true;
                    }
                    Some(next) => self.fixpoint.store.decide(next),
                },
            }
        }
        Some(false)
    }

    /// Learns a clause, and jumps back to the level at which it prunes.
    fn learn(&mut self) {
        self.stats.wipeouts += 1;
        let (conflict_level, now) = (self.fixpoint.store.level(), self.schedule.conflicts);
        let floor = self.fixpoint.store.floor;
        let lesson =
            (conflict_level > floor).then(|| self.analysis.analyse(&mut self.fixpoint, now));
        let Some(Lesson { mut level, last_level, glue }) = lesson.flatten() else {
            self.is_refuted = true;
            return;
        };
        self.schedule.note_conflict(glue);
        if self.schedule.seeks_target() {
            self.brancher.note_trail(&mut self.fixpoint.store);
        }
        self.brancher.blame(self.analysis.involved(), &self.fixpoint.store.root);
        if level > floor && last_level - level > self.longest_jump {
            level = last_level - 1;
        }
        self.stats.backjumps += u64::from(level + 1 < conflict_level);
        self.literals += self.analysis.clause.len() as u64;
        self.decisions += conflict_level as u64;
        self.port.iter().for_each(|port| port.offer(&self.analysis.clause, glue));
        self.back_to(level.max(floor));
        let (clause, Fixpoint { clauses, store, .. }) = (&self.analysis.clause, &mut self.fixpoint);
        self.detour.note_conflict(clause[0], self.analysis.involved(), store);
        let reason = match clause[..] {
            [_] => Reason::Decision,
            _ => Reason::Clause(clauses.add(clause, glue, now, &store.root)),
        };
        self.is_refuted = store.enforce(clause[0], reason).is_err();
    }

    fn restart(&mut self) {
        self.back_to(self.path.len());
        self.stats.restarts += 1;
        self.report(Event::Restart);
        if let Some(turn) = self.schedule.note_restart() {
            self.brancher.rephase(turn);
        }
        self.objective.iter_mut().for_each(Objective::note_restart);
        self.hear_from_others();
        if matches!(self.guidance, Guidance::InTurns | Guidance::Guessed) {
            let work = self.fixpoint.store.work;
            let way = usize::from(self.brancher.is_guided());
            self.turn_work[way] += (work - self.turn_start) * self.turn_prices[way];
            self.turn_start = work;
            self.brancher.follow_guide(self.turn_work[1] < self.turn_work[0]);
        }
    }

    /// Takes in the clauses of other threads, and the best solution of any search.
    fn hear_from_others(&mut self) {
        for Parcel { literals, glue, .. } in
            self.port.as_mut().map(Port::receive).unwrap_or_default()
        {
            self.back_to(0);
            self.is_refuted |=
                self.fixpoint.add_with_glue(literals, glue, self.schedule.conflicts).is_err();
        }
        if let Some(solution) = self.objective.as_mut().and_then(Objective::news) {
            self.brancher.aim_at(&solution);
        }
    }

    fn wants_reduction(&self, depth: usize) -> bool {
        let Fixpoint { store, clauses, .. } = &self.fixpoint;
        store.floor == 0 && self.schedule.wants_reduction(clauses.learnt_bytes(), depth == 0)
    }

    /// Deletes clauses. That is done at the root, so the ones that led here are marked as used.
    fn reduce(&mut self) {
        for entry in &self.fixpoint.store.trail {
            if let Reason::Clause(place) = entry.reason {
                self.fixpoint.clauses.mark_used(place, self.schedule.conflicts);
            }
        }
        self.back_to(0);
        let Fixpoint { clauses, store, proof, .. } = &mut self.fixpoint;
        let sweep = costs::REDUCTION.of(clauses.bytes() / 4);
        let is_thorough = store.work - self.last_sweep > WORK_PER_SWEEP * sweep;
        self.last_sweep = if is_thorough { store.work } else { self.last_sweep };
        store.work +=
            if is_thorough { sweep } else { costs::REDUCTION.of(clauses.learnt_bytes() / 4) };
        let how = self.schedule.note_reduction(clauses.learnt_bytes(), is_thorough);
        clauses.reduce(&store.root, how, |clause| {
            proof.iter_mut().for_each(|proof| proof.deleted(clause))
        });
    }

    fn choose(&mut self, depth: usize) -> Option<Decision> {
        if let Some(literal) = self.next_hint() {
            return Some(Decision { literal, var: None });
        }
        let patience = if self.guidance == Guidance::Always { PATIENCE_OF_STRATEGY } else { 0 };
        let objective = self.objective.as_ref().filter(|_| depth == 0);
        match objective.and_then(|objective| objective.challenge(patience, &self.fixpoint.store)) {
            Some(literal) => Some(Decision { literal, var: None }),
            None => self.brancher.decide(&mut self.fixpoint.store).map(|it| self.advised(it)),
        }
    }

    /// In the search for the best, the relaxation's decision replaces any that is not binding.
    fn advised(&mut self, decision: Decision) -> Decision {
        let Fixpoint { relaxation, store, .. } = &mut self.fixpoint;
        let is_free = self.guidance != Guidance::Always && self.objective.is_some();
        let advice = is_free.then(|| relaxation.advise(decision.literal, store)).flatten();
        advice.map_or(decision, |literal| Decision { literal, var: None })
    }

    fn decide(&mut self, Decision { literal, var }: Decision) {
        let Fixpoint { problem, store, .. } = &mut self.fixpoint;
        store.decide(literal);
        if let (Some(events), Some(var)) = (&mut self.events, var) {
            let x = &problem.outputs()[var.index()].int;
            let value = x
                .fixed(store)
                .or_else(|| x.values(store).into_iter().find(|&v| x.equal(v) == Some(literal)));
            events.extend(value.map(|value| Event::Assign {
                depth: store.level() - self.path.assumed(),
                var,
                value,
            }));
        }
    }

    fn note_solution(&mut self) {
        self.is_at_solution = true;
        self.report(Event::Solution);
        if let Some(objective) = &mut self.objective {
            let solution = &self.fixpoint.store.contents[..self.fixpoint.problem.contents.len()];
            self.has_improved = objective.note_solution(solution);
            self.brancher.aim_at(solution);
            self.fixpoint.relaxation.note_solution();
        }
    }

    /// Makes sure that the next solution is another. With an objective, its demand does that.
    fn leave_solution(&mut self) {
        if self.objective.is_none() {
            let store = &self.fixpoint.store;
            let own = (self.path.len() + 1..=store.level()).map(|level| store.decision_of(level));
            // Other values for the variables of the second class would give the same solution again.
            for decision in own.take_while(|it| self.brancher.class(it.cell()) == Class::First) {
                self.path.extend(decision, true);
            }
            self.is_path_done = true;
        }
    }

    /// Makes the decision that was chosen, or else turns the path at its last fork.
    fn branch(&mut self) {
        self.stats.nodes += 1;
        if let Some(decision) = self.chosen.take() {
            self.decide(decision);
        } else if let Some(fork) = self.path.last_fork() {
            self.back_to(fork);
            self.path.turn(fork);
            self.is_path_done = false;
        }
    }

    #[inline]
    fn demand(&self) -> Literal {
        self.objective.as_ref().map_or(Literal::TRUE, Objective::demand)
    }

    fn back_to(&mut self, level: usize) {
        self.chosen = None;
        self.brancher.back_to(&mut self.fixpoint, level);
    }

    fn report(&mut self, event: Event) {
        self.events.iter_mut().for_each(|events| events.push(event.clone()));
    }

    /// Goes back to the assumptions, to search all that is under them.
    pub fn begin_again(&mut self) {
        self.path.truncate(0);
        self.back_to(self.path.len());
        (self.is_path_done, self.is_at_solution) = (false, false);
    }

    /// From now on it first tries for this score or a better one, or if there is none, stops that.
    pub fn probe(&mut self, score: Option<i64>) {
        self.objective.iter_mut().for_each(|objective| objective.probe = score);
        self.back_to(self.path.len());
    }

    pub fn work(&self) -> u64 {
        self.fixpoint.store.work
    }

    /// Whether it has paused for the node limit.
    pub fn is_deciding(&self) -> bool {
        self.chosen.is_some()
    }

    /// The contents of the problem's cells.
    pub fn solution(&self) -> &[u64] {
        &self.fixpoint.store.contents[..self.fixpoint.problem.contents.len()]
    }

    pub fn stats(&self) -> Stats {
        let standing = self.fixpoint.store.level().saturating_sub(self.path.assumed()) as u64;
        let (backtracks, propagations) =
            (self.stats.nodes.saturating_sub(standing), self.fixpoint.propagations);
        Stats { backtracks, propagations, ..self.stats.clone() }
    }
}
