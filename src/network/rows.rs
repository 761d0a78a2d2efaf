//! The packed form of a network: every variable in a lane, and a row of lanes for every value.

use crate::bits::{Block, Blocks};

/// Lanes past the last variable are all ones, here and in every row, so they never empty.
pub(crate) struct Rows {
    /// The number of blocks in a row.
    pub(crate) blocks: usize,
    /// The number of rows for each variable.
    pub(crate) stride: usize,
    /// The domains before search.
    pub(crate) domains: Vec<Block>,
    /// Row `x * stride + a` holds what x = a leaves to each variable, x included.
    pub(crate) table: Vec<Block>,
}

impl Rows {
    /// The row of x = a. The caller knows its length, perhaps as a constant.
    #[inline(always)]
    pub(crate) fn row<B: Blocks>(&self, x: usize, a: usize, blocks: usize) -> &[Block] {
        B::nth(&self.table, x * self.stride + a, blocks)
    }
}
