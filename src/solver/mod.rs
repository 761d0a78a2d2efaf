//! The solver: compiles a model, and runs searches on it under limits.

mod answers;
mod calls;
mod compiled;
mod compiling;
#[cfg(feature = "python")]
mod components;
mod control;
mod gap;
mod growing;
mod possible;
mod progress;
mod proof;
mod proving;
mod questions;
mod routing;
mod run;
mod running;
mod stated;
mod stepping;
mod why_not;

pub use answers::{Conflict, Count, Outcome, Progress};
pub use calls::{Solutions, Solver};
pub use control::Control;
#[cfg(feature = "formats")]
pub(crate) use proof::Proof;
