//! Core-guided search: it assumes that nothing costs anything, and each refutation raises the bound.

use super::softs::Softs;
use crate::report::Step;
use crate::search::learn::learner::Learner;
use crate::search::learn::objective::Objective;
use crate::search::learn::problem::Cost;
use crate::search::learn::state::Literal;

/// So many attempts are made to drop a soft from a core.
const MOST_ATTEMPTS: usize = 40;

/// An attempt may take as much work as finding the core did, within these limits.
const ATTEMPT_WORK: std::ops::RangeInclusive<u64> = 200_000..=4_000_000;

pub struct Cores {
    /// It has no objective of its own, since cores that lean on the best solution are long.
    pub learner: Learner,
    objective: Objective,
    softs: Softs,
    /// Only softs of this weight or more are assumed false, so that the first cores gain the most.
    stratum: i64,
    /// The places of the softs that are assumed false.
    assumed: Vec<usize>,
    task: Task,
    /// The work at which the present search began.
    start: u64,
}

enum Task {
    Preparing,
    Seeking,
    /// The first `needed` softs of the core stay. It is tried without the next.
    Shrinking {
        core: Vec<usize>,
        needed: usize,
        budget: u64,
    },
}

impl Cores {
    pub fn new(learner: Learner, objective: Objective, cost: &Cost) -> Cores {
        let softs = Softs::new(cost, &learner.fixpoint.store.root);
        let (stratum, task) = (i64::MAX, Task::Preparing);
        Cores { learner, objective, softs, stratum, assumed: Vec::new(), task, start: 0 }
    }

    pub fn bound(&self) -> i64 {
        self.softs.bound
    }

    /// As [`Learner::search`]. Only a solution that is the best so far is reported.
    pub fn run(&mut self, node_limit: u64, work_limit: u64) -> Step {
        while !self.learner.is_refuted && !self.objective.incumbent.is_optimal() {
            let deadline = match self.task {
                Task::Preparing if self.learner.settle(work_limit).is_none() => {
                    return Step::Paused;
                }
                Task::Preparing => {
                    self.prepare();
                    continue;
                }
                Task::Seeking => u64::MAX,
                Task::Shrinking { budget, .. } => self.start + budget,
            };
            match self.learner.search(node_limit, work_limit.min(deadline)) {
                Step::Paused if self.learner.work() < deadline => return Step::Paused,
                Step::Paused => self.shrink(None),
                Step::Exhausted if self.learner.is_refuted => {}
                Step::Exhausted => {
                    let core = self.learner.core().into_iter().map(|place| self.assumed[place]);
                    self.shrink(Some(core.collect()));
                }
                Step::Solution if self.take_solution() => return Step::Solution,
                Step::Solution => {}
            }
        }
        Step::Exhausted
    }

    /// At the root, after propagation: assumes that the heavy softs are false.
    fn prepare(&mut self) {
        self.softs.tidy(&self.learner);
        self.objective.incumbent.raise_bound(self.softs.bound);
        if let Some(solution) = self.objective.news() {
            self.learner.brancher.aim_at(&solution);
        }
        let is_heavy =
            |softs: &Softs, stratum| softs.list.iter().any(|soft| soft.weight >= stratum);
        if !is_heavy(&self.softs, self.stratum) && self.widen() {
            return;
        }
        // A soft that would use up the whole gap is false in any better solution.
        let gap = self.objective.incumbent.best().map(|best| best.saturating_sub(self.softs.bound));
        let list = &self.softs.list;
        for soft in list.iter().filter(|soft| gap.is_some_and(|gap| soft.weight >= gap)) {
            self.learner.require(vec![!soft.literal]);
        }
        let mut heavy =
            Vec::from_iter((0..list.len()).filter(|&it| list[it].weight >= self.stratum));
        heavy.sort_by_key(|&place| std::cmp::Reverse(list[place].weight));
        self.learner.fixpoint.store.work += crate::search::costs::TERM * list.len() as u64;
        self.assume(heavy, Task::Seeking);
    }

    /// Lets more softs in: those that were put off, or else lighter ones. Tells whether there were any.
    fn widen(&mut self) -> bool {
        if self.softs.catch_up(&mut self.learner) {
            return true;
        }
        let weights = self.softs.list.iter().map(|soft| soft.weight);
        let lighter = weights.filter(|weight| (1..self.stratum).contains(weight)).max();
        lighter.inspect(|heaviest| self.stratum = heaviest / 2 + 1).is_some()
    }

    fn assume(&mut self, places: Vec<usize>, task: Task) {
        self.learner.suppose(places.iter().map(|&place| !self.softs.list[place].literal));
        (self.assumed, self.task, self.start) = (places, task, self.learner.work());
    }

    /// Tells whether the solution is the best so far.
    fn take_solution(&mut self) -> bool {
        let is_best = self.objective.note_solution(self.learner.solution());
        if let Task::Shrinking { .. } = self.task {
            self.shrink(None);
            return is_best;
        }
        self.assume(Vec::new(), Task::Preparing);
        if !self.widen() {
            // The objective is above the sum of its terms here, and only its own bound can help.
            self.learner.require(vec![self.objective.demand()]);
        }
        is_best
    }

    /// Goes on from a search that has found a core, or from an attempt that has found no shorter one.
    fn shrink(&mut self, found: Option<Vec<usize>>) {
        let (core, needed, budget) =
            match (std::mem::replace(&mut self.task, Task::Preparing), found) {
                (Task::Shrinking { core, needed, budget }, None) => (core, needed + 1, budget),
                (Task::Shrinking { mut core, needed, budget }, Some(shorter)) => {
                    let needed = core[..needed].iter().filter(|it| shorter.contains(it)).count();
                    core.retain(|place| shorter.contains(place));
                    (core, needed, budget)
                }
                (_, core) => {
                    let spent = self.learner.work() - self.start;
                    (
                        core.unwrap_or_default(),
                        0,
                        spent.clamp(*ATTEMPT_WORK.start(), *ATTEMPT_WORK.end()),
                    )
                }
            };
        if core.len() > 1 && needed < core.len().min(MOST_ATTEMPTS) {
            let others = [&core[..needed], &core[needed + 1..]].concat();
            return self.assume(others, Task::Shrinking { core, needed, budget });
        }
        self.assume(Vec::new(), Task::Preparing);
        let clause: Vec<Literal> =
            core.iter().map(|&place| self.softs.list[place].literal).collect();
        self.learner.require(clause);
        self.softs.pay(&core);
    }
}
