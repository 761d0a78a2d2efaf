//! Proofs in VeriPB's format.
//!
//! [`flatten`] turns a model into a few kinds of [`Rule`], and `opb` writes those as inequalities on
//! Booleans. That file is what the checker believes, so those two use nothing of presolve or search.
//! A [`Log`] then takes the steps of a search, none of which has to be trusted.

mod counting;
mod flags;
mod flat;
mod flatten;
mod log;
mod opb;
mod text;

pub(crate) use flat::{Claim, Flat, Relation, Rule, Test};
pub(crate) use flatten::flatten;
pub(crate) use log::{Conclusion, Files, Log, SharedLog};
pub(crate) use text::{Id, Lit};
