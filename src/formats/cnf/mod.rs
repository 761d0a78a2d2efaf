//! DIMACS CNF, the format of SAT solvers.

mod assignments;
mod clauses;

pub(super) use assignments::assignments;
pub(super) use clauses::{read, recognises};
