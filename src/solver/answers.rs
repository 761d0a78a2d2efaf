//! What a solver's calls return.

use std::time::Duration;

use crate::{Assumption, Expr, Solution};

/// The answer to "is there a solution?", or with an objective "which is the best?".
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// Yes, this one. It has been checked against the model. With an objective it is the best so
    /// far, and a limit or [`Control::stop`](crate::Control::stop) came before the proof.
    Satisfiable(Solution),
    /// No solution is better than this one. It has been checked against the model.
    Optimal(Solution),
    /// No.
    Unsatisfiable,
    /// A limit or [`Control::stop`](crate::Control::stop) came first.
    Unknown,
}

impl Outcome {
    /// The solution, if one was found.
    pub fn solution(&self) -> Option<&Solution> {
        match self {
            Outcome::Satisfiable(solution) | Outcome::Optimal(solution) => Some(solution),
            Outcome::Unsatisfiable | Outcome::Unknown => None,
        }
    }
}

/// The answer to "how many solutions are there?".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Count {
    /// How many were found.
    pub solutions: u128,
    /// Whether those are all. If not, a limit or [`Control::stop`](crate::Control::stop) came first.
    pub complete: bool,
}

/// The answer to "why is there no solution?": things that cannot all hold.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conflict {
    /// Names of constraints, in the order of their first use.
    pub names: Vec<String>,
    /// Some of what [`Solver::assume`](crate::Solver::assume) was given.
    pub assumptions: Vec<Assumption>,
    /// Some of what [`Solver::assume_that`](crate::Solver::assume_that) was given.
    pub conditions: Vec<Expr>,
}

/// How far a search has come.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// As [`Stats::nodes`](crate::Stats::nodes).
    pub nodes: u64,
    /// As [`Stats::search_time`](crate::Stats::search_time).
    pub search_time: Duration,
    /// The objective of the best solution so far.
    pub objective: Option<i64>,
    /// As [`Stats::bound`](crate::Stats::bound).
    pub bound: Option<i64>,
    /// As [`Stats::gap`](crate::Stats::gap).
    pub gap: Option<f64>,
}

pub(super) type Listener = Box<dyn FnMut(&Progress) + Send>;
