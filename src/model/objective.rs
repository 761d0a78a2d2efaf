//! What makes one solution better than another.

use super::{Expr, Var, set};

/// The direction of an objective.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sense {
    /// Less is better.
    Minimize,
    /// More is better.
    Maximize,
}

#[derive(Clone, Debug)]
pub(crate) struct Objective {
    pub(crate) sense: Sense,
    pub(crate) measure: Measure,
}

#[derive(Clone, Debug)]
pub(crate) enum Measure {
    Value(Expr),
    /// The number of distinct values.
    #[cfg_attr(not(feature = "formats"), allow(dead_code))]
    NValues(Vec<Expr>),
}

impl Objective {
    pub(crate) fn terms(&self) -> &[Expr] {
        match &self.measure {
            Measure::Value(term) => std::slice::from_ref(term),
            Measure::NValues(list) => list,
        }
    }

    /// Its value, which it has in every solution.
    pub(crate) fn value(&self, value_of: impl Fn(Var) -> i64) -> Option<i128> {
        let mut values = self.terms().iter().map(|term| term.value(&value_of));
        match self.measure {
            Measure::Value(_) => values.next()?,
            Measure::NValues(_) => Some(set(values).len() as i128),
        }
    }

    pub(crate) fn prefers(&self, value: i128, other: i128) -> bool {
        if self.sense == Sense::Minimize { value < other } else { value > other }
    }
}
