//! From a model, or from a network, to the engine's [`Problem`](super::problem::Problem).

mod builder;
mod cells;
mod compile;
mod cost;
mod decisions;
mod definition;
mod globals;
mod linear;
mod network;
mod scheduling;
mod shapes;
mod tables;
mod views;

pub(super) use builder::StatedClauses;
pub(crate) use compile::compile;
pub(super) use compile::{Plain, plainly};
pub(super) use network::of_network;
