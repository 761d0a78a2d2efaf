//! A linear relaxation: the constraints as rows over real numbers, solved beside the search.
//!
//! It finds what follows from adding constraints up, which no one of them knows. Floating point only
//! suggests by how much to multiply each row. The sum is then formed in integers (`inequality.rs`), and
//! all that is inferred follows from that sum, so a rounding error can lose an inference but never
//! make a false one.
//!
//! `linearise.rs` and `columns.rs` make the rows, `program.rs` keeps the ones that matter in
//! `simplex.rs`, and `pace.rs` decides when all this is worth its work. Start with `driver.rs`.

mod branching;
mod columns;
mod driver;
mod inequality;
mod inverse;
mod linearise;
mod pace;
mod program;
mod ratio_test;
mod simplex;
mod statement;
mod subtours;

pub(super) use driver::Relaxation;
pub(super) use linearise::Constraints;
