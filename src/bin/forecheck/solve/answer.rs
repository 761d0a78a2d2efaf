//! What is known about a problem so far.

use forecheck::formats::Output;
use forecheck::{Model, Solution, Stats};

#[derive(Clone, Copy, PartialEq)]
pub enum Goal {
    First,
    Best { show_each: bool },
    All { most: usize },
    Count,
}

pub enum Status {
    Satisfiable,
    Unsatisfiable,
    Optimal,
    Unknown,
}

pub struct Answer {
    pub goal: Goal,
    pub model: Model,
    /// What a solution shows, if the input is FlatZinc.
    pub outputs: Option<Vec<Output>>,
    /// Whether the input is CNF, so that a solution shows as literals.
    pub is_cnf: bool,
    /// The solution to print at the end. Under [`Goal::All`] each is printed as it comes instead.
    pub best: Option<Solution>,
    pub objective: Option<i64>,
    pub solutions: u128,
    /// Whether search was exhausted.
    pub complete: bool,
    pub stats: Stats,
}

impl Answer {
    pub fn new(goal: Goal) -> Answer {
        Answer {
            goal,
            model: Model::new(),
            outputs: None,
            is_cnf: false,
            best: None,
            objective: None,
            solutions: 0,
            complete: false,
            stats: Stats::default(),
        }
    }

    pub fn status(&self) -> Status {
        match (self.solutions, self.complete) {
            (0, true) => Status::Unsatisfiable,
            (0, false) => Status::Unknown,
            (_, true) if self.objective.is_some() => Status::Optimal,
            _ => Status::Satisfiable,
        }
    }

    /// The counters of the search, by name.
    pub fn counters(&self) -> impl Iterator<Item = (&'static str, u64)> {
        let stats = &self.stats;
        let always = [
            ("nodes", stats.nodes),
            ("backtracks", stats.backtracks),
            ("backjumps", stats.backjumps),
            ("wipeouts", stats.wipeouts),
            ("restarts", stats.restarts),
            ("propagations", stats.propagations),
        ];
        always.into_iter().chain(stats.checks.map(|checks| ("checks", checks)))
    }

    /// What the search ran on, by name.
    pub fn machinery(&self) -> [(&'static str, &'static str); 2] {
        let or_none = |name: &'static str| if name.is_empty() { "none" } else { name };
        [("simd", or_none(self.stats.simd)), ("layout", or_none(self.stats.layout))]
    }
}
