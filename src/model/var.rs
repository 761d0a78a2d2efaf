//! The handle of a variable.

/// A variable of a [`Model`](crate::Model).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(pub(crate) u32);

impl Var {
    /// How many variables were declared before this one.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}
