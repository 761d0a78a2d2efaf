//! A solver under watch: each call is made once, and its answer is held against the known ones.

use std::collections::HashSet;
use std::rc::Rc;

use forecheck::{Model, Outcome, Sense, Solution, Solver};

use super::Fault;

type OfValues<T> = Box<dyn Fn(&[i64]) -> T>;

/// What a solver must find.
pub struct Answers {
    pub model: Model,
    pub is_solution: OfValues<bool>,
    /// The objective's value.
    pub worth: OfValues<Option<i128>>,
    /// How many solutions differ in their visible variables.
    pub count: usize,
    /// The best value of the objective.
    pub optimum: Option<i128>,
}

/// The values of the variables that are not hidden.
pub fn visible(model: &Model, values: &[i64]) -> Vec<i64> {
    model.vars().filter(|&x| !model.is_hidden(x)).map(|x| values[x.index()]).collect()
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Call {
    Solve,
    Solutions,
    Count,
    Improvements,
}

pub const CALLS: [Call; 4] = [Call::Solutions, Call::Solve, Call::Count, Call::Improvements];

pub struct Monitor {
    pub solver: Solver,
    pub answers: Rc<Answers>,
    /// The value that an objective must beat.
    bound: Option<i64>,
    /// The call that was cut short, and that goes on if it comes again.
    pub suspended: Option<Call>,
    search: Progress,
}

/// What one search has given, over all of its calls.
#[derive(Default)]
struct Progress {
    listed: HashSet<Vec<i64>>,
    counted: u128,
    best: Option<i128>,
}

impl Monitor {
    pub fn new(solver: Solver, answers: Rc<Answers>) -> Monitor {
        Monitor { solver, answers, bound: None, suspended: None, search: Progress::default() }
    }

    pub fn fork(&self) -> Monitor {
        Monitor { bound: self.bound, ..Monitor::new(self.solver.fork(), self.answers.clone()) }
    }

    pub fn set_bound(&mut self, bound: Option<i64>) {
        self.solver.set_bound(bound);
        (self.bound, self.suspended) = (bound, None);
    }

    /// Makes a call, and takes at most `most` solutions from an iterator.
    pub fn call(&mut self, call: Call, most: usize) -> Result<(), Fault> {
        let kind = |call| if call == Call::Improvements { Call::Solve } else { call };
        if self.suspended.take().map(kind) != Some(kind(call)) {
            self.search = Progress::default();
        }
        let cut_short = match call {
            Call::Solve => self.solve(),
            Call::Solutions => self.solutions(most),
            Call::Count => self.count(),
            Call::Improvements => self.improvements(most),
        };
        self.suspended = cut_short.map_err(|fault| format!("{call:?}: {fault}"))?.then_some(call);
        self.is_true_bound()
    }

    /// No solution beats the bound that the statistics give.
    fn is_true_bound(&self) -> Result<(), Fault> {
        match (self.solver.stats().bound, self.answers.optimum) {
            (Some(bound), Some(optimum)) if self.beats(optimum, Some(bound.into())) => {
                Err(format!("the bound is {bound}, but the optimum is {optimum}"))
            }
            _ => Ok(()),
        }
    }

    fn solve(&mut self) -> Result<bool, Fault> {
        let optimizing = self.answers.model.sense().is_some();
        match self.solver.solve().map_err(|error| error.to_string())? {
            Outcome::Satisfiable(solution) => {
                self.improve(&solution, false)?;
                Ok(optimizing)
            }
            Outcome::Optimal(solution) if optimizing => {
                self.improve(&solution, false)?;
                self.is_optimal().map(|()| false)
            }
            Outcome::Unsatisfiable if self.answers.count == 0 => Ok(false),
            Outcome::Unsatisfiable if optimizing && self.optimum().is_none() => Ok(false),
            Outcome::Unknown if self.search.best.is_none() => Ok(true),
            other => Err(format!("{other:?}, but there are {} solutions", self.answers.count)),
        }
    }

    fn solutions(&mut self, most: usize) -> Result<bool, Fault> {
        let most = most.min(self.answers.count + 1);
        let found: Vec<Solution> = self.solver.solutions().unwrap().take(most).collect();
        for solution in &found {
            self.is_valid(solution)?;
            if !self.search.listed.insert(visible(&self.answers.model, solution.values())) {
                return Err(format!("{solution:?} came twice"));
            }
        }
        let complete = self.solver.is_complete();
        self.is_true_count(self.search.listed.len() as u128, complete)?;
        Ok(!complete && found.len() < most)
    }

    fn count(&mut self) -> Result<bool, Fault> {
        let count = self.solver.count().map_err(|error| error.to_string())?;
        let before = std::mem::replace(&mut self.search.counted, count.solutions);
        if count.solutions < before || count.complete != self.solver.is_complete() {
            return Err(format!("{count:?} after {before}, or is_complete differs"));
        }
        self.is_true_count(count.solutions, count.complete).map(|()| !count.complete)
    }

    fn improvements(&mut self, most: usize) -> Result<bool, Fault> {
        let found: Vec<Solution> =
            self.solver.improvements().unwrap().take(most.min(100_000)).collect();
        found.iter().try_for_each(|solution| self.improve(solution, true))?;
        self.search.counted += found.len() as u128;
        let complete = self.solver.is_complete();
        if complete {
            self.is_optimal()?;
            if self.answers.model.sense().is_none() {
                let expected = self.answers.count.min(1) as u128;
                super::same("solutions without an objective", self.search.counted, expected)?;
            }
        }
        Ok(!complete && found.len() < most)
    }

    /// Takes a solution that must be no worse than the last, or `strictly` better.
    fn improve(&mut self, solution: &Solution, strictly: bool) -> Result<(), Fault> {
        self.is_valid(solution)?;
        let Some(value) = (self.answers.worth)(solution.values()) else { return Ok(()) };
        let last = self.search.best.replace(value);
        let gains = self.beats(value, last) || (!strictly && last == Some(value));
        if gains && self.beats(value, self.bound.map(i128::from)) {
            return Ok(());
        }
        Err(format!("{solution:?} is worth {value}, after {last:?} and for {:?}", self.bound))
    }

    fn beats(&self, value: i128, other: Option<i128>) -> bool {
        let maximize = self.answers.model.sense() == Some(Sense::Maximize);
        other.is_none_or(|other| if maximize { value > other } else { value < other })
    }

    fn optimum(&self) -> Option<i128> {
        self.answers.optimum.filter(|&optimum| self.beats(optimum, self.bound.map(i128::from)))
    }

    fn is_optimal(&self) -> Result<(), Fault> {
        super::same("the optimum, and the truth", self.search.best, self.optimum())
    }

    fn is_valid(&self, solution: &Solution) -> Result<(), Fault> {
        let valid = (self.answers.is_solution)(solution.values());
        if valid { Ok(()) } else { Err(format!("{solution:?} is no solution")) }
    }

    fn is_true_count(&self, count: u128, complete: bool) -> Result<(), Fault> {
        let known = self.answers.count as u128;
        if count > known || (complete && count < known) {
            return Err(format!("{count} solutions, but there are {known}"));
        }
        Ok(())
    }
}
