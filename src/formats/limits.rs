//! How much a file may ask for. A few bytes can stand for a great deal.

use crate::{Error, Result};

/// How to read a file. Past a limit the error is [`Error::Limit`], before the memory is taken.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// How many MiB the input may have once decompressed. The default is 256.
    pub max_input: usize,
    /// How many variables, array cells or vertices it may declare. The default is 5 million.
    pub max_variables: usize,
    /// How many operands and operators its constraints may have once compact lists and templates are
    /// written out. A constraint, and an item of a global constraint's list, count 4 more. An edge
    /// counts 1, and a clause of CNF counts 1 and an eighth of its literals. The default is 16
    /// million, which is reached within 1 GiB.
    pub max_terms: usize,
    /// How deep its elements, brackets and operators may nest. The default is 100,000.
    pub max_nesting: usize,
    /// Whether a variable of an XCSP3 file that is in no constraint is held to its first value, so
    /// that it does not multiply the count. The default is true, as in other XCSP3 solvers.
    pub fix_unconstrained: bool,
}

impl Default for ReadOptions {
    fn default() -> ReadOptions {
        ReadOptions {
            max_input: 256,
            max_variables: 5_000_000,
            max_terms: 16_000_000,
            max_nesting: 100_000,
            fix_unconstrained: true,
        }
    }
}

impl ReadOptions {
    pub(super) fn bytes(&self) -> Budget {
        Budget::new(self.max_input.saturating_mul(1 << 20), "bytes of input", "max-input")
    }

    pub(super) fn variables(&self) -> Budget {
        Budget::new(self.max_variables.min(u32::MAX as usize), "variables", "max-variables")
    }

    pub(super) fn terms(&self) -> Budget {
        Budget::new(self.max_terms, "terms in constraints", "max-terms")
    }

    pub(super) fn nesting(&self) -> Budget {
        Budget::new(self.max_nesting, "levels of nesting", "max-nesting")
    }
}

/// What a constraint adds to its terms, for the memory that it takes.
pub(super) const CONSTRAINT_TERMS: usize = 4;

/// What an item of a global constraint's list adds to its terms, likewise.
pub(super) const ITEM_TERMS: usize = 4;

/// What is left under one limit.
#[derive(Clone)]
pub(super) struct Budget {
    left: usize,
    limit: usize,
    unit: &'static str,
    option: &'static str,
}

impl Budget {
    fn new(limit: usize, unit: &'static str, option: &'static str) -> Budget {
        Budget { left: limit, limit, unit, option }
    }

    pub fn left(&self) -> usize {
        self.left
    }

    /// Fails unless `amount` is left.
    #[inline]
    pub fn afford(&self, amount: usize) -> Result<()> {
        if amount <= self.left { Ok(()) } else { Err(self.exceeded()) }
    }

    #[inline]
    pub fn spend(&mut self, amount: usize) -> Result<()> {
        self.afford(amount)?;
        self.left -= amount;
        Ok(())
    }

    #[cold]
    fn exceeded(&self) -> Error {
        Error::Limit(format!("more than {} {}; --{} raises it", self.limit, self.unit, self.option))
    }
}
