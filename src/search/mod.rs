//! The fast engines: searches over a compiled problem.

pub(crate) mod auto;
mod costs;
mod crew;
mod elimination;
mod interface;
pub(crate) mod learn;
mod local;
mod member;
mod network_log;
mod packed;
mod pool;
mod portfolio;
mod ranking;
pub(crate) mod refutation;
mod structure;
pub(crate) mod textbook;

pub(crate) use interface::{Divisible, Goal, Reusable, Search};
