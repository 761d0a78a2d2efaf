//! The learner on a general problem, as one thread of a search.

use std::sync::{Arc, Mutex};

use super::branch::Class;
use super::exchange::{Exchange, Port};
use super::incumbent::Incumbent;
use super::jump::Scout;
use super::learner::Learner;
use super::objective::Objective;
use super::optimise::Optimiser;
use super::problem::Problem;
use super::settings::{Guidance, Settings};
use super::state::Literal;
use crate::report::Step;
use crate::search::{Divisible, Goal, Search};
use crate::{Assumption, Event, Stats};

/// The work after which a run pauses, so that the clock can be looked at.
const WORK_AT_ONCE: u64 = 1 << 23;

/// When one thread stops, as it does at each solution, it waits for the others to pause.
const WORK_AT_ONCE_IN_A_TEAM: u64 = 1 << 18;

/// What the threads of one search have in common.
#[derive(Default)]
pub struct Shared {
    pub incumbent: Arc<Incumbent>,
    exchange: Arc<Mutex<Exchange>>,
}

pub struct Worker {
    pub learner: Learner,
    optimiser: Option<Optimiser>,
    scout: Option<Scout>,
    settings: Settings,
    goal: Goal,
    work_at_once: u64,
    /// Whether some variable is not in the first class.
    is_classified: bool,
}

impl Worker {
    pub fn new(problem: &Arc<Problem>, settings: &Settings) -> Worker {
        let unscaled = if settings.threads > 1 { WORK_AT_ONCE_IN_A_TEAM } else { WORK_AT_ONCE };
        let work_at_once = settings.tuning.scaled(unscaled);
        Worker {
            learner: Learner::new(problem, settings),
            optimiser: None,
            scout: None,
            settings: settings.clone(),
            goal: Goal::First,
            work_at_once,
            is_classified: false,
        }
    }

    /// Whether it can begin another search. One for the best has made its bounds facts.
    pub fn is_reusable(&self) -> bool {
        self.learner.objective.is_none()
    }

    /// With an objective, only solutions better than `bound` and than the `shared` best are sought.
    pub fn begin(
        &mut self,
        assumptions: &[Assumption],
        goal: Goal,
        bound: Option<i64>,
        shared: &Shared,
    ) {
        let problem = self.learner.fixpoint.problem.clone();
        (self.learner.stats, self.learner.fixpoint.propagations, self.goal) =
            (Stats::default(), 0, goal);
        let Settings { threads, tuning, guidance, .. } = self.settings;
        let port = || Port::new(shared.exchange.clone(), tuning.thread, problem.contents.len());
        self.learner.port = (threads > 1 && goal != Goal::All).then(port);
        if let (Some((sense, x)), Goal::Best) = (&problem.objective, goal) {
            let objective = Objective::new(*sense, x, bound, shared.incumbent.clone());
            let optimiser = || Optimiser::new(objective.clone(), &self.settings, assumptions);
            self.optimiser = (guidance != Guidance::Always).then(optimiser);
            self.learner.objective = Some(objective);
            self.learner.adopt(assumptions);
            if guidance != Guidance::Always {
                self.learner.brancher.defer_objective();
            }
        } else {
            self.learner.assume(assumptions);
        }
        if guidance == Guidance::Guessed {
            // The engine's own order goes first, as it starts from the last solution.
            self.learner.brancher.follow_guide(false);
        }
        let is_plain =
            goal == Goal::First && assumptions.is_empty() && guidance != Guidance::Always;
        self.scout = is_plain.then(|| Scout::new(&self.learner, tuning)).flatten();
        let projects = problem.projects && goal == Goal::All;
        if std::mem::replace(&mut self.is_classified, projects) || projects {
            for variable in &problem.variables {
                let class = if variable.tells || !projects { Class::First } else { Class::Second };
                self.learner.brancher.classify(variable.int.cell(), class);
            }
        }
    }

    /// From now on it lists the assignments of one part of the problem, in place of those of `last`.
    /// Both are numbers of variables.
    pub fn focus(&mut self, last: impl Iterator<Item = u32>, part: &[u32]) {
        let (problem, brancher) = (&self.learner.fixpoint.problem, &mut self.learner.brancher);
        last.for_each(|number| {
            brancher.classify(problem.variables[number as usize].int.cell(), Class::Never)
        });
        for variable in part.iter().map(|&number| &problem.variables[number as usize]) {
            brancher.classify(
                variable.int.cell(),
                if variable.tells { Class::First } else { Class::Second },
            );
        }
        (self.is_classified, self.goal, self.scout) = (true, Goal::All, None);
        self.learner.begin_again();
    }

    pub fn work_limit(&self) -> u64 {
        self.learner.fixpoint.store.work + self.work_at_once
    }
}

impl Search for Worker {
    fn run(&mut self, node_limit: u64) -> Step {
        let nodes = node_limit.saturating_sub(self.nodes());
        let step = match &mut self.optimiser {
            Some(optimiser) => optimiser.run(&mut self.learner, nodes, self.work_at_once),
            None => {
                let goes_on =
                    self.scout.as_mut().map(|it| it.help(&mut self.learner, &self.settings));
                self.scout.take_if(|_| goes_on == Some(false));
                self.learner.search(node_limit, self.work_limit())
            }
        };
        if let Some(objective) = &self.learner.objective {
            objective.note_root(&self.learner.fixpoint.store.root);
        }
        step
    }

    fn solution(&self) -> Vec<i64> {
        let best = self.learner.objective.as_ref().and_then(|it| it.incumbent.solution());
        self.learner.fixpoint.problem.solution(best.as_deref().unwrap_or(self.learner.solution()))
    }

    fn nodes(&self) -> u64 {
        self.learner.stats.nodes + self.optimiser.as_ref().map_or(0, Optimiser::nodes)
    }

    fn stats(&self) -> Stats {
        let others = self.optimiser.as_ref().map(Optimiser::stats).unwrap_or_default();
        Stats { simd: "portable", layout: "general", ..self.learner.stats().plus(others) }
    }

    fn drain_events(&mut self, observer: &mut dyn FnMut(Event)) {
        self.learner.events.iter_mut().flat_map(|events| events.drain(..)).for_each(observer);
    }
}

/// Threads share a tree that is to be searched whole. Otherwise each has its own, and they race.
impl Divisible for Worker {
    type Part = Vec<Literal>;

    fn divides(&self) -> bool {
        self.goal == Goal::All
    }

    fn give(&mut self) -> Option<Vec<Literal>> {
        self.learner.path.give()
    }

    fn take(&mut self, part: Vec<Literal>) {
        self.learner.begin_again();
        part.into_iter().for_each(|literal| self.learner.path.extend(literal, false));
    }

    fn refuted_all(&self) -> bool {
        !self.divides()
    }
}
