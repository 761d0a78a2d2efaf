//! The solver: compiles a model, and runs searches on it under limits.

mod answers;
mod calls;
mod compiled;
mod compiling;
mod control;
mod gap;
mod questions;
mod routing;
mod run;
mod running;

pub use answers::{Count, Outcome};
pub use calls::{Solutions, Solver};
pub use control::Control;
