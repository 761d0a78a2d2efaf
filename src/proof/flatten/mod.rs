//! Turns a model into a [`Flat`] one with the same solutions, by the plainest translation that will do.

mod arithmetic;
mod basics;
mod expression;
mod form;
mod globals;
mod ranges;
mod sequences;
mod tables;

use self::basics::Flattener;
use self::form::Form;
use super::flat::{Flat, Rule};
use crate::model::{Constraint, Measure, Objective};
use crate::{Error, Model, Result, Sense, Var};

/// A refusal names so many of a constraint's variables.
const MOST_NAMED: usize = 3;

/// Fails, with a name, if a variable or a constraint cannot be written. `memory_limit` is in MiB.
/// If it `is_stressed`, tiny domains are treated as wide ones are, so that tests reach that.
pub(crate) fn flatten(model: &Model, memory_limit: u64, is_stressed: bool) -> Result<Flat> {
    let mut flattener = Flattener::new(memory_limit, is_stressed);
    let domains = ranges::bounded_domains(model)?;
    let refusal = |what: &str, scope: &[Var], error| refusal(model, what, scope, error);
    flattener.own_variables(domains).map_err(|error| refusal("the domains", &[], error))?;
    let is_binary = model.is_binary() && model.sense().is_none();
    let mut has_only_pairs = model.is_binary();
    for constraint in model.constraints() {
        let named = |error| refusal(constraint.kind(), &constraint.scope(), error);
        has_only_pairs &= flattener.constraint(constraint, is_binary).map_err(named)?;
    }
    // A variable that is in no constraint has not been listed yet.
    let own = Vec::from_iter(model.vars());
    let are_listed = has_only_pairs && flattener.list_all(&own)?;
    let is_pairwise = is_binary && are_listed;
    let Flat { variables, rules, .. } = &flattener.flat;
    let is_colouring = are_listed
        && variables.len() == model.vars().len()
        && variables.is_sorted_by(|a, b| a.domain == b.domain)
        && rules.iter().all(|rule| matches!(rule, Rule::AllDifferent(_)));
    let interchangeable = if is_colouring { variables.len() } else { 0 };
    let objective = model.objective().map(|objective| flattener.objective(objective)).transpose();
    let objective = objective.map_err(|error| refusal("the objective", &[], error))?;
    Ok(Flat { objective, is_pairwise, interchangeable, ..flattener.flat })
}

fn refusal(model: &Model, what: &str, scope: &[Var], error: Error) -> Error {
    let Error::Limit(why) = error else { return error };
    let names = Vec::from_iter(scope.iter().take(MOST_NAMED).map(|&var| model.name(var)));
    let on = if names.is_empty() { "" } else { " on " };
    let more = if scope.len() > MOST_NAMED { " and more" } else { "" };
    Error::Unsupported(format!("a proof cannot state {what}{on}{}{more}: {why}", names.join(", ")))
}

impl Flattener {
    /// Tells whether unit propagation will do forward checking on it, if the model `is_binary`.
    fn constraint(&mut self, constraint: &Constraint, is_binary: bool) -> Result<bool> {
        let is_different = constraint.states_different();
        if is_binary && !is_different && self.tabulate_pair(constraint)? {
            return Ok(true);
        }
        match constraint {
            Constraint::AllDifferent(vars) => return self.all_different(vars),
            Constraint::Expression(expr) if is_different => {
                return self
                    .all_different(&smallvec::SmallVec::<[Var; 2]>::from_iter(expr.mentions()));
            }
            Constraint::Expression(expr) => self.require(expr)?,
            Constraint::Clause(clause) => {
                let claims = clause.literals().map(|(var, value)| self.equal(var, value));
                let claims = claims.collect::<Result<Vec<_>>>()?;
                self.clause(claims)?
            }
            Constraint::Table(vars, table) => return self.table(vars, table),
            Constraint::Global(global) => return self.global(global, constraint),
            closure => return self.closure(closure),
        }
        Ok(false)
    }

    /// A variable that is least in the best solution.
    fn objective(&mut self, objective: &Objective) -> Result<Var> {
        let form: Form = match &objective.measure {
            Measure::Value(term) => self.form(term)?,
            Measure::NValues(list) => self.n_values(list, &[]).and_then(|it| self.form(&it))?,
        };
        let cost = form.times(if objective.sense == Sense::Minimize { 1 } else { -1 })?;
        self.var_of(cost)
    }
}
