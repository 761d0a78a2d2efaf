//! A linear statement about integers, before it is made a row.

use crate::search::learn::state::{Int, Literal};

pub type Terms = Vec<(i128, Int)>;

/// The sum of the terms is `bound` at most, or exactly.
pub struct Statement {
    pub terms: Terms,
    pub bound: i128,
    pub is_equation: bool,
    /// The number of the constraint that it comes from.
    pub origin: u32,
}

/// A literal of a set cell, as 1 or 0.
pub fn flag(literal: Literal) -> Int {
    Int::Flag { cell: literal.cell() as u32, mask: literal.values }
}
