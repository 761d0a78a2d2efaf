//! The search that writes the proof of a general problem.

use std::sync::Arc;

use super::program::program;
use super::scribe::Scribe;
use crate::presolve::Program;
use crate::proof::{Flat, SharedLog};
use crate::report::Step;
use crate::search::Search;
use crate::search::learn::build::{self, Plain};
use crate::search::learn::learner::Learner;
use crate::search::learn::objective::Objective;
use crate::search::learn::problem::Problem;
use crate::search::learn::settings::Settings;
use crate::{Config, Error, Result, Sense, Stats};

/// The work after which a run pauses, so that the limits can be looked at.
const WORK_AT_ONCE: u64 = 1 << 19;

/// A probe is this part of the way from the bound to the best solution.
const PROBE_PART: u64 = 8;

/// Its solutions have every variable of the flat model. Each must be logged before it runs again.
pub(crate) struct Prover {
    learner: Learner,
    /// Whether it works upward from the bound, since it is not expected to reach the end.
    probes: bool,
}

impl Prover {
    /// The model has `shown` variables. `best` is the objective of the solution that has been logged.
    pub(crate) fn new(
        log: &SharedLog,
        shown: usize,
        config: &Config,
        best: Option<i64>,
        probes: bool,
    ) -> Result<Prover> {
        let (problem, clauses) = {
            let log = log.lock();
            let (program, flat) = (program(log.flat(), shown)?, log.flat());
            compile(program, flat, &|rule| log.is_linear(rule), config)?
        };
        let mut scribe = Scribe::new(&problem, log);
        clauses.iter().for_each(|(rule, clause)| scribe.state(*rule, clause));
        let mut learner = Learner::new(&problem, &Settings::new(&problem, config, 0, false));
        learner.fixpoint.write_with(Box::new(scribe));
        if let Some((_, x)) = &problem.objective {
            learner.objective = Some(Objective::new(Sense::Minimize, x, best, Arc::default()));
            learner.brancher.defer_objective();
        }
        Ok(Prover { learner, probes })
    }

    /// By the proof so far, no better solution has a lower objective.
    pub(crate) fn bound(&self) -> Option<i64> {
        Some(self.learner.objective.as_ref()?.scores(&self.learner.fixpoint.store.root[..]).0)
    }

    fn renew_probe(&mut self) {
        let Some(objective) = self.learner.objective.as_ref().filter(|_| self.probes) else {
            return;
        };
        let (least, most) = objective.scores(&self.learner.fixpoint.store.root[..]);
        if least < most && !objective.probe.is_some_and(|probe| (least..most).contains(&probe)) {
            self.learner.probe(Some(least + (most.abs_diff(least) / PROBE_PART) as i64));
        }
    }
}

fn compile(
    program: Program,
    flat: &Flat,
    is_relaxed: &dyn Fn(usize) -> bool,
    config: &Config,
) -> Result<(Arc<Problem>, build::StatedClauses)> {
    let has_values = Vec::from_iter(flat.variables.iter().map(|it| it.is_listed));
    let (problem, clauses) =
        build::plainly(program, Plain { has_values: &has_values, is_relaxed }, config)?;
    Ok((Arc::new(problem), clauses))
}

/// The values of all the variables of a flat model, given those of a solution for the model's own.
pub(crate) fn extend(flat: &Flat, values: &[i64], config: &Config) -> Result<Vec<i64>> {
    let unfit = || Error::Violation("the problem file of the proof does not allow it".into());
    if flat.variables.len() == values.len() {
        return Ok(values.to_vec());
    }
    let mut program = Program { objective: None, ..program(flat, values.len())? };
    for (domain, &value) in program.domains.iter_mut().zip(values) {
        *domain = domain.contains(value).then(|| [value].into()).ok_or_else(unfit)?;
    }
    let (problem, _) = compile(program, flat, &|_| false, config)?;
    let mut learner = Learner::new(&problem, &Settings::new(&problem, config, 0, false));
    let is_found = learner.search(u64::MAX, u64::MAX) == Step::Solution;
    is_found.then(|| problem.solution(learner.solution())).ok_or_else(unfit)
}

impl Search for Prover {
    fn run(&mut self, node_limit: u64) -> Step {
        let step = self.learner.search(node_limit, self.learner.work() + WORK_AT_ONCE);
        if step == Step::Paused {
            self.renew_probe();
        }
        step
    }

    fn solution(&self) -> Vec<i64> {
        self.learner.fixpoint.problem.solution(self.learner.solution())
    }

    fn nodes(&self) -> u64 {
        self.learner.stats.nodes
    }

    fn stats(&self) -> Stats {
        self.learner.stats()
    }
}
