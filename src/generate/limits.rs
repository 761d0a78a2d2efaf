//! How large a generated problem may be.

use std::fmt::Display;
use std::ops::RangeInclusive;

use crate::{Error, Result};

pub(super) const MOST_VARS: u64 = 1_000_000;
pub(super) const MOST_VALUES: u64 = 1_000_000;
// These two keep a model within a few GiB.
pub(super) const MOST_CONSTRAINTS: u64 = 10_000_000;
pub(super) const MOST_TUPLES: u64 = 100_000_000;

pub(super) fn within<T: PartialOrd + Display>(
    name: &str,
    value: T,
    range: RangeInclusive<T>,
) -> Result<()> {
    if range.contains(&value) {
        return Ok(());
    }
    let (low, high) = range.into_inner();
    Err(Error::Invalid(format!("{name} must be from {low} to {high}, not {value}")))
}
