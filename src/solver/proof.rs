//! A proof in the making, in the terms of the user's model.

use crate::presolve::Variation;
use crate::proof::{Conclusion, Files, Log, SharedLog, flatten};
use crate::search::learn::extend;
use crate::{Config, Model, Result, Sense, Solution};

pub(crate) struct Proof {
    pub(super) model: Model,
    /// What the second search keeps of the user's options.
    pub(super) config: Config,
    pub(super) log: SharedLog,
    /// The solution that was logged last, and what it costs, if there is an objective to minimise.
    pub(super) best: Option<(Solution, Option<i64>)>,
}

impl Proof {
    /// Writes the problem file. `files` is not called if the model is refused.
    pub(crate) fn begin(
        model: Model,
        config: &Config,
        files: impl FnOnce() -> Result<Files>,
    ) -> Result<Proof> {
        let flat = flatten(&model, config.memory_limit, Variation::of(config).shuns_tables)?;
        let log = Log::begin(&model, flat, files()?)?;
        let Config { seed, stress, simd, memory_limit, .. } = *config;
        let strategy = config.strategy.clone().into_advice();
        let config = Config { seed, stress, simd, memory_limit, strategy, ..Config::default() };
        Ok(Proof { model, config, log, best: None })
    }

    /// `values` begins with a solution of the model, which is better than any before it.
    pub(crate) fn note_solution(&mut self, values: &[i64]) -> Result<()> {
        let solution = Solution(values[..self.model.vars().len()].to_vec());
        self.model.check(solution.values())?;
        let mut log = self.log.lock();
        let all = match log.flat() {
            flat if flat.is_pairwise => values.to_vec(),
            flat => extend(flat, values, &self.config)?,
        };
        log.solution(&all);
        self.best = Some((solution, log.flat().objective.map(|var| all[var.index()])));
        Ok(())
    }

    pub(super) fn cost(&self) -> Option<i64> {
        self.best.as_ref()?.1
    }

    /// A cost as a value of the model's objective.
    pub(super) fn value(&self, cost: i64) -> Option<i64> {
        if self.model.sense()? == Sense::Minimize { Some(cost) } else { cost.checked_neg() }
    }

    pub(crate) fn conclude(&self, conclusion: Conclusion) -> Result<()> {
        self.log.lock().conclude(conclusion)
    }
}
