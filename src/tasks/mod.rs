//! Questions about a file that take a solver to answer. They are here so that reading and writing
//! files needs none.

mod coloring;
mod verify;

pub use coloring::{Coloring, ColoringStep, FewestColors};
