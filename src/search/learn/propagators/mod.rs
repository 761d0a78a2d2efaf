//! The propagators, each with its explanations. None has state of its own, so threads share them.
//!
//! [`Sums`] and [`Matrices`] are so common that propagation calls them directly. The others are
//! [`Propagator`]s, which wait in a queue.

mod addends;
mod all_different;
mod apart;
mod channel;
mod circuit;
mod connected;
mod cumulative;
mod disjunctive;
mod distinct_sum;
mod element;
mod energy;
mod equal;
mod expression;
mod interface;
mod job;
mod matrices;
mod maximum;
mod not_equal;
mod product;
mod sparing;
mod sums;
mod table;
mod theta_tree;

pub(super) use all_different::{Distinct, HallSets};
pub(super) use apart::{Apart, Side};
pub(super) use channel::Channel;
pub(super) use circuit::OneCycle;
pub(super) use connected::Connected;
pub(super) use cumulative::{Task, TimeTable};
pub(super) use disjunctive::{Activity, Disjunctive};
pub(super) use distinct_sum::{DistinctSum, Group};
pub(super) use element::{ElementBounds, ElementValues, Lookup};
pub(super) use energy::Energy;
pub(super) use equal::Equal;
pub(super) use expression::{Arithmetic, LastVariable, Stated};
pub(super) use interface::{AtMost, Cases, Propagator, Question, Scratch};
pub(super) use matrices::Matrices;
pub(super) use maximum::Maximum;
pub(super) use not_equal::NotEqual;
pub(super) use product::Product;
pub(super) use sparing::Sparing;
pub(super) use sums::{Sum, Sums};
pub(super) use table::{Column, CompactTable, Supports};
