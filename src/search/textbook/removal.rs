//! The entry of the trail, which is also what a search reports of its pruning.

/// Some values that a variable lost.
#[derive(Clone, Copy, Default)]
pub(crate) struct Removal {
    pub(super) var: u32,
    /// The neighbour that has no value to go with them.
    pub(super) cause: u32,
    /// Which word of the domain they are in.
    pub(super) word: u32,
    pub(super) bits: u64,
}
