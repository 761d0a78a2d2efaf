//! A constraint solver that looks ahead with SIMD.
//!
//! State a problem in a [`Model`], and give it to a [`Solver`]. A [`Config`] can name a textbook
//! algorithm; by default the solver chooses.
//!
//! ```
//! use forecheck::{Config, Model, Solver};
//!
//! let mut model = Model::new();
//! let queens = model.variables(8, 0..8);
//! for i in 0..8 {
//!     for j in i + 1..8 {
//!         let rows_apart = (j - i) as u64;
//!         model.binary(queens[i], queens[j], move |a, b| a != b && a.abs_diff(b) != rows_apart)?;
//!     }
//! }
//! let mut solver = Solver::new(&model, Config::default())?;
//! assert_eq!(solver.solutions()?.count(), 92);
//! # Ok::<(), forecheck::Error>(())
//! ```

#[cfg(any(feature = "c", feature = "python", all(test, feature = "formats")))]
mod bindings;
mod bits;
mod budget;
mod config;
mod error;
mod files;
#[cfg(feature = "formats")]
pub mod formats;
pub mod generate;
#[cfg(feature = "formats")]
pub mod lab;
mod model;
mod network;
mod presolve;
mod proof;
mod random;
mod reference;
mod report;
mod search;
mod solver;
#[cfg(feature = "formats")]
mod tasks;

pub use config::{
    Backjump, Config, ConfigOption, Engine, Layout, LookAhead, Lvo, Simd, Strategy, ValOrder,
    VarOrder,
};
pub use config::{Heuristics, Node, Propagator, ValueHeuristic, VarHeuristic};
pub use error::{Error, Result};
pub use model::{
    Array, Assumption, Automaton, Condition, Domain, Expr, Interval, Model, Op, Sense, Solution,
    Table, Var,
};
pub use report::{DepthStats, Event, Stats};
pub use solver::{Conflict, Control, Count, Outcome, Progress, Solutions, Solver};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct ReadmeExamples;

#[cfg(doctest)]
#[doc = include_str!("../docs/rust.md")]
struct ManualExamples;

#[cfg(doctest)]
#[doc = include_str!("../docs/proofs.md")]
struct ProofExamples;
