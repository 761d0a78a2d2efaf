//! The clause store: one arena, and two watched literals for each clause.
//!
//! A clause has at most one literal for each cell. One that has only Booleans takes a word for each
//! literal, as in a SAT solver. Any other takes three.

mod arena;
mod code;
mod reduce;
mod watch;

pub use self::arena::{Clauses, MOST_BYTES, PERMANENT, normalise};
pub use self::reduce::Reduction;
