//! A constraint between two variables.

use crate::Var;

/// One constraint of the model, as it bears on two variables, `x` declared before `y`.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub(super) x: Var,
    pub(super) y: Var,
    pub(super) constraint: u32,
}
