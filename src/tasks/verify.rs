//! Checking a solver's output, which for FlatZinc leaves out the hidden variables.

use std::io::Read;

use rustc_hash::FxHashMap;

use crate::formats::Instance;
use crate::{Config, Error, Model, Outcome, Result, Solution, Solver, Var};

impl Instance {
    /// Checks each `<instantiation>` in a solver's output against `model`, the model of this
    /// instance, and returns them. A wrong or incomplete one, or one with a wrong `cost`, is an
    /// [`Error::Violation`]. Output that has none is no error: the list is then empty.
    ///
    /// A variable in no constraint may be left out or given as `*`, and then takes its first value.
    /// To accept its other values too, read without
    /// [`ReadOptions::fix_unconstrained`](crate::formats::ReadOptions::fix_unconstrained).
    ///
    /// For FlatZinc the output is a FlatZinc solver's, and hidden variables are searched for. For
    /// CNF it may be a SAT solver's.
    pub fn verify(&self, model: &Model, output: impl Read) -> Result<Vec<Solution>> {
        let mut completer = Completer { model, solver: None };
        self.check_output(model, output, |given, is_last| completer.complete(given, is_last))
    }
}

struct Completer<'a> {
    model: &'a Model,
    /// Compiled when it is first needed. `Some(None)` if the model is too wide for that.
    solver: Option<Option<Solver>>,
}

impl Completer<'_> {
    /// A solution that has the given values. If `best`, it is the best of those.
    fn complete(&mut self, given: &FxHashMap<Var, i64>, best: bool) -> Result<Solution> {
        let model = self.model;
        let only = |var| model.domain(var).values().next().filter(|_| !model.is_hidden(var));
        let known = model.vars().map(|var| given.get(&var).copied().or_else(|| only(var)));
        if let Some(values) = known.collect::<Option<Vec<i64>>>() {
            return model.check(&values).map(|()| Solution(values));
        }
        let compile = || Solver::new(model, Config::default()).ok().filter(Solver::is_whole);
        let mut own;
        let solver = match self.solver.get_or_insert_with(compile) {
            Some(solver) => {
                solver.assume(given.iter().map(|(&var, &value)| (var, value)))?;
                solver
            }
            // The given values may supply the bounds that it lacks.
            None => {
                let mut model = model.clone();
                given.iter().try_for_each(|(var, value)| model.require(var.equals(value)))?;
                own = Solver::new(&model, Config::default())?;
                &mut own
            }
        };
        let found = match best.then(|| solver.solve()).transpose()? {
            Some(Outcome::Optimal(solution) | Outcome::Satisfiable(solution)) => Some(solution),
            Some(_) => None,
            None => {
                let mut improvements = solver.improvements()?;
                let first = improvements.next();
                improvements.finish().map(|()| first)?
            }
        };
        let why = "no values of the variables that are not output satisfy the constraints";
        let solution = found.ok_or_else(|| Error::Violation(why.into()))?;
        model.check(solution.values()).map(|()| solution)
    }
}
