//! A variable times a coefficient. With −1, one piece of code serves both kinds of bound.

use super::integer::Int;
use super::literal::{Cell, Domains, Literal};

/// Its values are far enough inside 64 bits for sums of them to fit.
#[derive(Clone)]
pub struct Term {
    pub coefficient: i64,
    pub int: Int,
}

impl Term {
    pub fn new(coefficient: i64, int: &Int) -> Term {
        Term { coefficient, int: int.clone() }
    }

    pub fn negated(&self) -> Term {
        Term::new(-self.coefficient, &self.int)
    }

    /// The one cell that [`Term::least`] reads.
    pub fn cell_of_least(&self) -> Cell {
        self.int.cell() ^ usize::from(self.int.is_wide() && self.coefficient > 0)
    }

    /// What to try first for its main cell, to make it least: some bits, or a bound to keep near.
    pub fn least_phase(&self, root: &[u64]) -> u64 {
        let (x, is_high) = (&self.int, self.coefficient < 0);
        let best = if is_high { x.at_least(x.max(root)) } else { x.at_most(x.min(root)) };
        let extreme = if is_high { i64::MAX } else { i64::MIN };
        if x.is_wide() { extreme as u64 } else { best.values & root[x.cell()] }
    }

    #[inline(always)]
    pub fn least(&self, domains: &(impl Domains + ?Sized)) -> i64 {
        self.coefficient
            * if self.coefficient > 0 { self.int.min(domains) } else { self.int.max(domains) }
    }

    #[inline(always)]
    pub fn most(&self, domains: &(impl Domains + ?Sized)) -> i64 {
        self.coefficient
            * if self.coefficient > 0 { self.int.max(domains) } else { self.int.min(domains) }
    }

    #[inline(always)]
    pub fn at_most(&self, value: i64) -> Literal {
        let quotient = match self.coefficient.abs() {
            1 => value,
            factor => value.div_euclid(factor),
        };
        if self.coefficient > 0 {
            !self.int.at_least(quotient + 1)
        } else {
            self.int.at_least(-quotient)
        }
    }

    #[inline(always)]
    pub fn at_least(&self, value: i64) -> Literal {
        !self.at_most(value - 1)
    }
}
