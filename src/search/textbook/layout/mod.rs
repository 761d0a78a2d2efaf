//! The current domains and their trail, in two layouts that behave alike.

mod domains;
mod packed;
mod sparse;

pub(super) use domains::{Domains, Visits, replay};
pub(super) use packed::Packed;
pub(super) use sparse::Sparse;
