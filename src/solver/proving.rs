//! Answers that come with a proof.
//!
//! The usual search goes first, with all its techniques, and writes nothing. A solution proves itself.
//! That there is none, or none better, is shown by a second search, which writes down its steps.

use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::answers::Outcome;
use super::calls::Solver;
use super::proof::Proof;
use crate::model::{Constraint, Global, Measure};
use crate::network::Network;
use crate::proof::{Conclusion, Files};
use crate::report::Step;
use crate::search::learn::Prover;
use crate::search::{Goal, Search, refutation};
use crate::{Condition, Model, Op, Result, Sense, Solution};

/// How many nodes the second search visits between looks at the limits.
const NODES_AT_ONCE: u64 = 1024;

/// What is left of the limits of a call.
#[derive(Clone, Copy)]
struct Allowance {
    start: Instant,
    time: Option<Duration>,
    nodes: Option<u64>,
}

impl Allowance {
    fn time_left(self) -> Option<Duration> {
        self.time.map(|time| time.saturating_sub(self.start.elapsed()))
    }
}

impl Solver {
    /// As [`Solver::solve`], and writes `STEM.opb` and `STEM.pbp`: the problem, with any assumptions
    /// and bound, and a proof of the outcome that VeriPB can check.
    ///
    /// The outcome claims no more than the proof does, and nor does [`Stats::bound`](crate::Stats::bound).
    /// If a limit comes first, the proof is whole all the same, and has the bounds that were reached.
    /// The next call does not go on from there.
    ///
    /// The error is an [`Error::Unsupported`](crate::Error::Unsupported) if a variable or a constraint
    /// cannot be written, and then nothing has been searched or written. It is an
    /// [`Error::Io`](crate::Error::Io) if a file cannot be, as when the disk is full.
    ///
    /// ```
    /// use forecheck::{Config, Model, Outcome, Solver};
    ///
    /// let mut model = Model::new();
    /// let pigeons = model.variables(5, 0..4);
    /// model.all_different(&pigeons)?;
    /// let stem = std::env::temp_dir().join("forecheck-pigeons");
    /// assert_eq!(Solver::new(&model, Config::default())?.prove(&stem)?, Outcome::Unsatisfiable);
    /// assert!(std::fs::read_to_string(stem.with_extension("pbp"))?.contains("conclusion UNSAT"));
    /// # Ok::<(), forecheck::Error>(())
    /// ```
    pub fn prove(&mut self, stem: impl AsRef<Path>) -> Result<Outcome> {
        self.prove_and_report(stem, |_| {})
    }

    /// As [`Solver::prove`]. `found` sees each solution that is better than those before it.
    pub fn prove_and_report(
        &mut self,
        stem: impl AsRef<Path>,
        mut found: impl FnMut(&Solution),
    ) -> Result<Outcome> {
        self.prove_at(stem.as_ref(), &mut found)
    }

    fn prove_at(&mut self, stem: &Path, found: &mut dyn FnMut(&Solution)) -> Result<Outcome> {
        let mut allowance = self.allowance();
        let mut proof =
            Proof::begin(self.question()?, &self.compiled.config, || Files::create(stem))?;
        let best = self.search_first(allowance, found)?;
        best.iter().try_for_each(|solution| proof.note_solution(solution.values()))?;
        allowance.nodes = allowance.nodes.map(|nodes| nodes.saturating_sub(self.nodes()));

        let (has_objective, is_settled) = (proof.model.sense().is_some(), self.run.complete);
        let is_stopped = self.run.is_stopped || self.compiling.is_some();
        let conclusion = if is_stopped || !(has_objective || (is_settled && best.is_none())) {
            Conclusion::Nothing
        } else {
            let network = self.network_of(&proof);
            self.search_again(&mut proof, network, allowance, found)?
        };
        proof.conclude(conclusion)?;
        self.note_proved(&proof, conclusion);
        Ok(match (proof.best, conclusion) {
            (Some((best, _)), Conclusion::Refuted) => Outcome::Optimal(best),
            (Some((best, _)), _) => Outcome::Satisfiable(best),
            (None, Conclusion::Refuted) => Outcome::Unsatisfiable,
            (None, _) => Outcome::Unknown,
        })
    }

    /// Goes on with a proof of another model, which has this solver's variables. What is left to
    /// refute must be this solver's model. Tells whether it was refuted.
    #[cfg(feature = "formats")]
    pub(crate) fn finish_proof(&mut self, mut proof: Proof) -> Result<bool> {
        let is_listed = self.model().vars().all(|var| proof.log.lock().flat().is_listed(var));
        let network =
            self.compiled.binary(Goal::First).filter(|_| is_listed).map(|it| it.network.clone());
        self.run.complete = true;
        let conclusion = self.search_again(&mut proof, network, self.allowance(), &mut |_| {})?;
        proof.conclude(conclusion).map(|()| conclusion == Conclusion::Refuted)
    }

    fn allowance(&self) -> Allowance {
        Allowance { start: Instant::now(), time: self.time_limit, nodes: self.node_limit }
    }

    /// The model, with all else that a solution has to satisfy.
    fn question(&self) -> Result<Model> {
        let mut model = self.stated.model.clone();
        self.assumptions.iter().try_for_each(|&assumption| model.require(assumption))?;
        self.stated.conditions.iter().try_for_each(|condition| model.require(condition))?;
        if let (Some(bound), Some(objective)) = (self.bound, self.stated.model.objective()) {
            let better = if objective.sense == Sense::Minimize { Op::Lt } else { Op::Gt };
            let (list, condition) =
                (objective.terms().to_vec(), Condition::compare(better, bound)?);
            model.add(Constraint::Global(Arc::new(match objective.measure {
                Measure::Value(_) => Global::Sum { list, condition },
                Measure::NValues(_) => Global::NValues { list, except: Vec::new(), condition },
            })))?;
        }
        Ok(model)
    }

    /// With an objective it gets half of the limits, so that the proof of a bound has the rest.
    fn search_first(
        &mut self,
        allowance: Allowance,
        found: &mut dyn FnMut(&Solution),
    ) -> Result<Option<Solution>> {
        let parts = if self.stated.model.sense().is_some() { 2 } else { 1 };
        self.time_limit = allowance.time_left().map(|time| time / parts);
        self.node_limit = allowance.nodes.map(|nodes| nodes / u64::from(parts));
        self.run = Default::default();
        let best = self.improvements().and_then(|mut solutions| {
            let best = solutions.by_ref().inspect(|solution| found(solution)).last();
            solutions.finish().map(|()| best)
        });
        (self.time_limit, self.node_limit) = (allowance.time, allowance.nodes);
        self.run.suspended = None;
        best
    }

    /// The problem as a network, if the proof can follow a search on that.
    fn network_of(&self, proof: &Proof) -> Option<Arc<Network>> {
        proof.log.lock().flat().is_pairwise.then_some(())?;
        let is_as_compiled = self.is_current()
            && proof.model.constraint_count() == self.compiled.model.constraint_count();
        match self.compiled.binary(Goal::First) {
            Some(binary) if is_as_compiled && self.stated.conditions.is_empty() => {
                Some(binary.network.clone())
            }
            _ => Network::compile(&proof.model.in_pairs(), &proof.config).ok().map(Arc::new),
        }
    }

    fn search_again(
        &mut self,
        proof: &mut Proof,
        network: Option<Arc<Network>>,
        allowance: Allowance,
        found: &mut dyn FnMut(&Solution),
    ) -> Result<Conclusion> {
        let mut second = match network.filter(|it| refutation::handles(it)) {
            Some(network) => Second::Binary(refutation::start(&network, &proof.config, &proof.log)),
            None => {
                let (shown, probes) = (proof.model.vars().len(), !self.run.complete);
                let prover = Prover::new(&proof.log, shown, &proof.config, proof.cost(), probes)?;
                Second::General(Box::new(prover))
            }
        };
        let (start, earlier, node_limit) =
            (Instant::now(), self.run.time, allowance.nodes.unwrap_or(u64::MAX));
        loop {
            let search = second.search();
            let step = search.run(node_limit.min(search.nodes() + NODES_AT_ONCE));
            if step == Step::Solution {
                proof.note_solution(&search.solution())?;
                proof.best.iter().for_each(|best| found(&best.0));
            }
            proof.log.lock().check()?;
            let nodes = search.nodes();
            let bound =
                second.bound().map(|bound| proof.cost().map_or(bound, |cost| cost.min(bound)));
            let so_far = bound.map_or(Conclusion::Nothing, Conclusion::AtLeast);
            self.run.time = earlier + start.elapsed();
            self.note_proved(proof, so_far);
            self.control.show_nodes(self.nodes() + nodes);
            self.report_progress();
            if step == Step::Exhausted {
                return Ok(Conclusion::Refuted);
            } else if (step == Step::Solution && bound.is_none())
                || (step == Step::Paused && nodes >= node_limit)
                || allowance.time_left() == Some(Duration::ZERO)
                || self.control.take_stop()
                || self.is_small_enough(self.bound_and_gap().1)
            {
                return Ok(so_far);
            }
        }
    }

    /// Makes what the solver reports agree with the proof.
    fn note_proved(&mut self, proof: &Proof, conclusion: Conclusion) {
        let value = |cost: Option<i64>| proof.value(cost?);
        self.run.best =
            proof.best.as_ref().and_then(|best| Some((best.0.clone(), value(best.1)?.into())));
        self.run.complete =
            conclusion == Conclusion::Refuted || (proof.best.is_some() && proof.cost().is_none());
        let least = if let Conclusion::AtLeast(least) = conclusion { Some(least) } else { None };
        self.run.certified = Some(value(least));
        self.control.show_bound_and_gap(self.bound_and_gap());
    }
}

enum Second {
    Binary(Box<dyn Search>),
    General(Box<Prover>),
}

impl Second {
    fn search(&mut self) -> &mut dyn Search {
        match self {
            Second::Binary(search) => &mut **search,
            Second::General(prover) => &mut **prover,
        }
    }

    fn bound(&self) -> Option<i64> {
        if let Second::General(prover) = self { prover.bound() } else { None }
    }
}
