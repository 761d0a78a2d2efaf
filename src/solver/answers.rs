//! What a solver's calls return.

use crate::Solution;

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
