//! The propagators, each with its explanations. None has state of its own, so threads share them.
//!
//! [`Sums`] and [`Matrices`] are so common that propagation calls them directly. The others are
//! [`Propagator`]s, which wait in a queue.

mod addends;
mod all_different;
mod channel;
mod circuit;
mod cumulative;
mod element;
mod equal;
mod expression;
mod interface;
mod matrices;
mod maximum;
mod not_equal;
mod product;
mod sums;
mod table;

pub(super) use all_different::{Distinct, HallSets};
pub(super) use channel::Channel;
pub(super) use circuit::OneCycle;
pub(super) use cumulative::{Task, TimeTable};
pub(super) use element::{ElementBounds, ElementValues, Lookup};
pub(super) use equal::Equal;
pub(super) use expression::{Arithmetic, LastVariable, Stated};
pub(super) use interface::{AtMost, Cases, Propagator, Question, Scratch};
pub(super) use matrices::Matrices;
pub(super) use maximum::Maximum;
pub(super) use not_equal::NotEqual;
pub(super) use product::Product;
pub(super) use sums::{Sum, Sums};
pub(super) use table::{Column, CompactTable, Supports};
