//! What is known at a point of the search, why, and how to undo it.

mod integer;
mod literal;
mod reason;
mod scale;
mod store;
mod term;

pub(super) use integer::{ELSEWHERE, Int, VALUES_PER_WORD, Words};
pub(super) use literal::{CONSTANT, Cell, Domains, Literal, is_single};
pub(super) use reason::{Because, Conflict, Pruned, Reason};
pub(super) use scale::Scale;
pub(super) use store::{Change, Entry, NEVER, Past, Store};
pub(super) use term::Term;
