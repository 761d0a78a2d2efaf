//! The sizes at which rewriting changes its ways.

/// The largest absolute value in a linear constraint or a new variable. Sums of a few still fit.
pub(super) const LARGEST: i128 = 1 << 59;

/// A domain with more values is kept as two bounds, unless a table or an index needs its bits.
pub(crate) const WIDE: usize = 1 << 12;

/// How many terms may be evaluated, in all, to make tables of expressions.
pub(super) const TABULATING_EFFORT: usize = 1 << 25;

/// The most assignments for which an expression on so many variables becomes a table.
pub(super) type TableLimit = fn(&crate::Expr, usize) -> usize;
