//! The choice of the next decision.

mod brancher;
mod guide;
mod order;
mod phases;
mod pivots;

pub(super) use brancher::{Brancher, Decision};
pub(super) use guide::middle;
pub(super) use order::Class;
