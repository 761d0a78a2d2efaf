//! Which named constraints and assumptions are to blame when there is no solution.

use std::time::Instant;

use super::answers::Conflict;
use super::calls::{Explainer, Solver};
use crate::{Assumption, Config, Layout, Model, Result, Var};

impl Solver {
    /// Why there is no solution: named constraints, assumptions and assumed conditions that together
    /// have none, and of which none can be spared. Domains, and constraints without a
    /// [name](Model::named), are taken as given; if those alone have no solution, nothing is blamed.
    ///
    /// `None` and the limits are as for [`Solver::failed_assumptions`].
    ///
    /// ```
    /// use forecheck::{Config, Model, Solver};
    ///
    /// let mut model = Model::new();
    /// let (x, y) = (model.variable("x", 0..9), model.variable("y", 0..9));
    /// model.named("order", |model| model.require(x.less_than(y)))?;
    /// model.named("even", |model| model.require((x % 2).equals(0)))?;
    /// model.named("budget", |model| model.require((x + y).at_most(8)))?;
    /// let mut solver = Solver::new(&model, Config::default())?;
    /// solver.assume([(x, 4)])?;
    /// assert_eq!(solver.why_not()?.unwrap().names, ["order", "budget"]);
    /// # Ok::<(), forecheck::Error>(())
    /// ```
    pub fn why_not(&mut self) -> Result<Option<Conflict>> {
        self.conflict(true)
    }

    /// As [`Solver::why_not`]. Unless it `blames_names`, named constraints are taken as given too.
    pub(crate) fn conflict(&mut self, blames_names: bool) -> Result<Option<Conflict>> {
        let start = Instant::now();
        (self.run.suspended, self.run.complete) = (None, false);
        let mut explainer = match self.explainer.take() {
            Some(explainer) if explainer.blames_names == blames_names => explainer,
            _ => Box::new(self.new_explainer(blames_names)?),
        };
        let Explainer { solver, names, conditions, .. } = &mut *explainer;
        let switches = names.iter().map(|it| it.1).chain(conditions.iter().copied());
        let is_on = |switch: Var| Assumption::Equal(switch, 1);
        solver.assume(switches.map(is_on).chain(self.assumptions.iter().copied()))?;
        solver.set_time_limit(self.time_limit.map(|limit| limit.saturating_sub(start.elapsed())));
        solver.set_node_limit(self.node_limit);
        let conflict = solver.failed_assumptions()?.map(|failed| {
            let is_blamed = |&switch: &Var| failed.contains(&is_on(switch));
            let conditions = conditions.iter().zip(&self.stated.conditions);
            let is_own = |it: &Assumption| it.var().index() < self.stated.model.vars().len();
            Conflict {
                names: names
                    .iter()
                    .filter(|it| is_blamed(&it.1))
                    .map(|it| it.0.to_string())
                    .collect(),
                conditions: conditions
                    .filter(|it| is_blamed(it.0))
                    .map(|it| it.1.clone())
                    .collect(),
                assumptions: failed.iter().copied().filter(is_own).collect(),
            }
        });
        self.run.complete = solver.is_complete();
        self.explainer = Some(explainer);
        Ok(conflict)
    }

    fn new_explainer(&self, blames_names: bool) -> Result<Explainer> {
        let stated = &self.stated;
        let (mut model, names): (Model, _) = match blames_names {
            true => stated.model.with_switches()?,
            false => (stated.model.clone(), Vec::new()),
        };
        let conditions = model.variables(stated.conditions.len(), 0..2);
        for (switch, condition) in conditions.iter().zip(&stated.conditions) {
            model.require(switch.implies(condition))?;
        }
        // These two may not fit the copy, which is binary or not whatever the user's model is.
        let (layout, heuristics) = (Layout::Auto, Default::default());
        let config = Config {
            time_limit: self.time_limit,
            layout,
            heuristics,
            ..self.compiled.config.clone()
        };
        let solver = Solver::with_control(&model, config, self.control.clone())?;
        Ok(Explainer { solver, blames_names, names, conditions })
    }
}
