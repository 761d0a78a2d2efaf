//! A model compiled for search: variables in the base order, values as bit positions, and one
//! relation for each pair of neighbours. It is made once and then only read.

mod compile;
mod graph;
mod grid;
mod link;
mod logic;
mod matrix;
mod packing;
mod relations;
mod rows;
mod structure;
mod tabulate;

pub(crate) use graph::{Arc, Network, Rule};
pub(crate) use packing::with_packing;
pub(crate) use rows::Rows;
