//! The learning engine. It takes any model, and is also a member of the portfolio on binary problems.
//!
//! To read it, start with `state/literal.rs` and `state/store.rs`, then `learner.rs`, `fixpoint.rs` and
//! `analysis/first_uip.rs`.

mod analysis;
mod assumptions;
mod audit;
mod branch;
mod build;
mod clauses;
mod creep;
mod detour;
mod exchange;
mod explanation;
mod fixpoint;
mod general;
mod incumbent;
mod jump;
mod learner;
mod lists;
mod live;
mod member;
mod objective;
mod optimise;
mod parts;
mod path;
mod problem;
mod proof;
mod propagators;
mod proving;
mod relaxation;
mod remaining;
mod schedule;
mod settings;
mod state;
mod structure;
mod worker;

pub(crate) use build::compile;
pub(crate) use exchange::Exchange;
pub(crate) use general::General;
pub(crate) use live::Live;
pub(crate) use member::{BinaryLearner, holds, start};
pub(crate) use problem::Problem;
pub(crate) use proving::{Prover, extend};
pub(crate) use remaining::Remaining;
