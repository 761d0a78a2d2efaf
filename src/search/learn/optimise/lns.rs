//! Large-neighbourhood search (Shaw): keeps most of a solution, and searches the rest for a better one.
//!
//! It only ever finds solutions, so no verdict rests on it.

use super::neighbourhoods::{CHOICES, Choice, Hold, Neighbourhoods};
use crate::report::Step;
use crate::search::costs;
use crate::search::learn::incumbent::Snapshot;
use crate::search::learn::learner::Learner;
use crate::search::learn::objective::Objective;

/// A neighbourhood is given up after this many conflicts, and one more for each so many that failed.
const LEAST_CONFLICTS: u64 = 50;
const FAILURES_PER_CONFLICT: u64 = 4;

/// How many nodes are searched between looks at the conflicts.
const NODES_AT_ONCE: u64 = 32;

/// The share of the variables that is free at first, and what it is multiplied or divided by.
const FIRST_SHARE: f64 = 0.15;
const GROWTH: f64 = 1.12;

/// How much of a kind's record is left after each of its rounds.
const MEMORY: f64 = 0.95;

/// A kind that has never succeeded is credited with this many successes.
const BENEFIT_OF_DOUBT: f64 = 0.2;

/// One round in this many looks for another solution that is just as good, to move on from.
const SIDEWAYS_ODDS: u64 = 3;

/// A kind of neighbourhood, and how it has done.
struct Kind {
    choice: Choice,
    hold: Hold,
    /// Whether it is searched by a strategy, and not by activity.
    is_guided: bool,
    share: f64,
    successes: f64,
    work: f64,
}

/// The search of one neighbourhood.
struct Round {
    kind: usize,
    /// The work at its start, and the totals at which it ends and at which it next looks up.
    start: u64,
    last_conflict: u64,
    next_look: u64,
    is_sideways: bool,
    has_improved: bool,
}

pub struct Lns {
    pub learner: Learner,
    objective: Objective,
    neighbourhoods: Neighbourhoods,
    kinds: Vec<Kind>,
    round: Option<Round>,
    /// A solution that is as good as the best.
    current: Snapshot,
    /// The rounds since the last improvement.
    failures: u64,
}

impl Lns {
    /// There must be two variables to choose from.
    pub fn new(
        learner: Learner,
        objective: Objective,
        neighbourhoods: Neighbourhoods,
        current: Snapshot,
    ) -> Lns {
        let by_order = neighbourhoods.has_order().then_some((Hold::Order, false));
        let ways = [(Hold::Value, true), (Hold::Value, false)].into_iter().chain(by_order);
        let kind = |choice, (hold, is_guided)| Kind {
            choice,
            hold,
            is_guided,
            share: FIRST_SHARE,
            successes: 0.0,
            work: 0.0,
        };
        let kinds = ways.flat_map(|way| CHOICES.map(|choice| kind(choice, way))).collect();
        Lns { learner, objective, neighbourhoods, kinds, round: None, current, failures: 0 }
    }

    /// As [`Learner::search`], but it is never exhausted. Only the best solution so far is reported.
    pub fn run(&mut self, node_limit: u64, work_limit: u64) -> Step {
        if self.learner.objective.is_none() {
            if self.learner.settle(work_limit) != Some(true) {
                self.learner.fixpoint.store.work = self.learner.work().max(work_limit);
                return Step::Paused;
            }
            self.learner.objective = Some(self.objective.clone());
        }
        loop {
            let mut round = self.round.take().unwrap_or_else(|| self.begin_round());
            let step = self.learner.search(node_limit.min(round.next_look), work_limit);
            let (nodes, conflicts) = (self.learner.stats.nodes, self.learner.stats.wipeouts);
            let is_due = step == Step::Paused && nodes == round.next_look;
            let is_best = step == Step::Solution && self.learner.has_improved;
            if step == Step::Solution {
                self.current = self.learner.solution().into();
            }
            round.has_improved |= is_best;
            round.next_look += if is_due { NODES_AT_ONCE } else { 0 };
            if step == Step::Exhausted || (is_due && conflicts >= round.last_conflict) {
                self.end_round(round, step == Step::Exhausted);
            } else {
                self.round = Some(round);
            }
            if is_best {
                return Step::Solution;
            } else if self.learner.work() >= work_limit || (step == Step::Paused && !is_due) {
                return Step::Paused;
            }
        }
    }

    fn begin_round(&mut self) -> Round {
        let Lns { learner, neighbourhoods, .. } = self;
        let (problem, start) = (learner.fixpoint.problem.clone(), learner.work());
        let is_sideways = neighbourhoods.random.below(SIDEWAYS_ODDS) == 0 && self.failures > 0;
        if let Some(objective) = &mut learner.objective {
            objective.accepts_equal = is_sideways;
            objective.news().into_iter().for_each(|solution| self.current = solution);
        }
        // So each kind gets work in proportion to its successes.
        let price = |kind: &Kind| (kind.work / (kind.successes + BENEFIT_OF_DOUBT)).to_bits();
        let number = (0..self.kinds.len()).min_by_key(|&it| price(&self.kinds[it])).unwrap_or(0);
        let Kind { choice, hold, is_guided, share, .. } = self.kinds[number];
        let count = ((share * neighbourhoods.len() as f64) as usize).clamp(2, neighbourhoods.len());
        let free = neighbourhoods.pick(choice, count, &problem, &self.current);
        let mut facts = neighbourhoods.facts(&free, hold, &self.current);
        if is_sideways {
            facts.push(neighbourhoods.change(&free, &self.current, &learner.fixpoint.store.root));
        }
        learner.confine(&facts);
        learner.brancher.aim_at(&self.current);
        learner.brancher.follow_guide(is_guided);
        learner.fixpoint.store.work += costs::NEIGHBOURHOOD.of(problem.contents.len());
        Round {
            kind: number,
            start,
            last_conflict: learner.stats.wipeouts
                + LEAST_CONFLICTS
                + self.failures / FAILURES_PER_CONFLICT,
            next_look: learner.stats.nodes + NODES_AT_ONCE,
            is_sideways,
            has_improved: false,
        }
    }

    /// A neighbourhood that was searched to its end was too small, and any other too large.
    fn end_round(&mut self, round: Round, is_exhausted: bool) {
        for kind in &mut self.kinds {
            (kind.successes, kind.work) = (kind.successes * MEMORY, kind.work * MEMORY);
        }
        let least = 1.0 / self.neighbourhoods.len() as f64;
        let kind = &mut self.kinds[round.kind];
        let factor = if is_exhausted { GROWTH } else { 1.0 / GROWTH };
        // A forced change is often refuted at once, which says nothing about the size.
        kind.share = (kind.share * if round.is_sideways { 1.0 } else { factor }).clamp(least, 1.0);
        kind.successes += f64::from(round.has_improved);
        kind.work += (self.learner.work() - round.start) as f64;
        self.failures = if round.has_improved { 0 } else { self.failures + 1 };
    }
}
