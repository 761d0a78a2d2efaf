//! Testing and timing solvers, your own included.
//!
//! A [`Generator`] draws small problems as the files that a solver would read. Each [`Case`] knows
//! its solutions from the reference solver, judges what a solver printed, and shrinks itself.
//!
//! ```
//! use forecheck::lab::{Finding, Format, Generator};
//!
//! let case = Generator::new(Format::FlatZinc).only(&["int_times"])?.case(1);
//! let judgement = case.judge("=====UNSATISFIABLE=====", false);
//! assert_eq!(judgement.finding == Finding::Agreed, case.solutions()?.is_empty());
//! # Ok::<(), forecheck::Error>(())
//! ```
//!
//! Those need only the feature `formats`. With the feature `lab`, a `Comparison` measures settings
//! against each other, as `forecheck compare` does.

mod answer;
mod case;
mod dialect;
mod draw;
#[doc(hidden)]
pub mod files {
    #[cfg(feature = "lab")]
    pub use crate::files::can_save;
    pub use crate::files::save;
}
mod format;
mod judge;
mod numbers;
mod shrink;
mod syntax;

pub use case::Case;
pub use draw::Generator;
pub use format::Format;
pub use judge::{Finding, Judgement};

#[cfg(feature = "lab")]
mod class;
#[cfg(feature = "lab")]
mod compare;
#[cfg(feature = "lab")]
mod comparison;
#[cfg(feature = "lab")]
mod crosscheck;
#[cfg(feature = "lab")]
mod jobs;
#[cfg(feature = "lab")]
mod program;
#[cfg(feature = "lab")]
mod report;
#[cfg(feature = "lab")]
mod reproduce;
#[cfg(feature = "lab")]
mod storage;
#[cfg(feature = "lab")]
mod text;
#[cfg(feature = "lab")]
mod trial;
#[cfg(feature = "lab")]
mod usage;

#[cfg(feature = "lab")]
pub use {
    compare::Setting,
    comparison::{Comparison, Report},
};

#[cfg(all(doctest, feature = "lab"))]
#[doc = include_str!("../../docs/checking.md")]
struct CheckingExamples;

#[cfg(all(doctest, feature = "lab"))]
#[doc = include_str!("../../docs/measuring.md")]
struct MeasuringExamples;

/// What the `forecheck` command is made of. It may change in any release.
#[cfg(feature = "lab")]
#[doc(hidden)]
pub mod commands {
    pub use super::class::{Class, FAMILIES, FORCED, Family};
    pub use super::compare::{Runner, serve};
    pub use super::comparison::merge;
    pub use super::crosscheck::{Conclusion, Crosscheck, Listener};
    pub use super::program::is_interruption;
    pub use super::reproduce::{Size, reproduce};
    pub use super::text::{markup, printable};
}
