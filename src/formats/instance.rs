//! What a file holds, once it has been read.

use super::names::Names;
use super::{Graph, Output, ReadOptions};
use crate::{Model, Strategy, Var};

/// What a file holds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Instance {
    /// The problem.
    pub problem: Problem,
    /// What was odd about the file, without keeping it from being read.
    pub warnings: Vec<String>,
    /// The variables that [`ReadOptions::fix_unconstrained`] held to their first value.
    pub fixed: Vec<Var>,
    /// What a solution shows, if the file is FlatZinc. Its other variables are hidden.
    pub outputs: Option<Vec<Output>>,
    /// The search that the file asks for. To follow it, put it in the [`Config`](crate::Config).
    pub strategy: Strategy,
    pub(super) names: Names,
    /// Whether a solver may give its solutions as lists of literals.
    pub(super) is_cnf: bool,
    /// Its limits hold for solutions too.
    pub(super) options: ReadOptions,
}

/// The kinds of problem that a file can state.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Problem {
    /// Variables and constraints.
    Model(Model),
    /// A graph to colour.
    Graph(Graph),
}

impl Instance {
    pub(super) fn new(problem: Problem, names: Names) -> Instance {
        let (warnings, fixed, outputs, strategy, options) = Default::default();
        Instance { problem, warnings, fixed, outputs, strategy, names, is_cnf: false, options }
    }
}
