//! Cells hold what is known, and a literal is a question about one cell.
//!
//! A *set cell* has a bit for each value that is still possible. A *bound cell* has an upper bound.
//! Bound cells come in pairs: the even one bounds x, and the odd one bounds `!x`, which is −x − 1.
//! So every cell only ever shrinks, and one kind of trail entry serves both.

use std::ops::Not;

/// The number of a cell.
pub type Cell = usize;

/// A set cell that always has just its first value.
pub const CONSTANT: Cell = 0;

/// Marks the literals of bound cells.
const BOUND: u32 = 1 << 31;

#[inline(always)]
pub fn is_single(bits: u64) -> bool {
    bits & bits.wrapping_sub(1) == 0
}

/// "The value is in this set", or "the value is at least this".
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Literal {
    /// The cell, and whether it is a bound cell.
    pub tag: u32,
    /// The set, or the least value.
    pub values: u64,
}

impl Literal {
    pub const TRUE: Literal = Literal::among(CONSTANT, 1);
    pub const FALSE: Literal = Literal::among(CONSTANT, !1);

    #[inline(always)]
    pub const fn among(cell: Cell, values: u64) -> Literal {
        Literal { tag: cell as u32, values }
    }

    #[inline(always)]
    pub fn at_least(cell: Cell, least: i64) -> Literal {
        match least {
            // This one would have no opposite.
            i64::MIN => Literal::TRUE,
            _ => Literal { tag: cell as u32 | BOUND, values: least as u64 },
        }
    }

    /// The cell whose shrinking can make it false.
    #[inline(always)]
    pub fn cell(self) -> Cell {
        (self.tag & !BOUND) as usize
    }

    #[inline(always)]
    pub fn is_bound(self) -> bool {
        self.tag & BOUND != 0
    }

    /// Another literal on the same cell.
    #[inline(always)]
    pub fn with(self, values: u64) -> Literal {
        Literal { values, ..self }
    }

    /// Whether it is false when its cell has this content.
    #[inline(always)]
    pub fn is_false_in(self, content: u64) -> bool {
        let (below, apart) = ((content as i64) < self.values as i64, content & self.values == 0);
        if self.is_bound() { below } else { apart }
    }

    /// What is left of its cell once it is false, which it is not yet.
    #[inline(always)]
    pub fn ruled_out_of(self, content: u64) -> u64 {
        if self.is_bound() { self.values.wrapping_sub(1) } else { content & !self.values }
    }

    /// Whether it implies the literal on the same cell that has these values.
    #[inline(always)]
    pub fn is_within(self, values: u64) -> bool {
        if self.is_bound() {
            self.values as i64 >= values as i64
        } else {
            self.values & !values == 0
        }
    }

    /// "This one, or the literal on the same cell that has these values."
    #[inline(always)]
    pub fn or(self, values: u64) -> Literal {
        let least = (self.values as i64).min(values as i64) as u64;
        self.with(if self.is_bound() { least } else { self.values | values })
    }

    /// Splits a literal that became false when `excluded` was ruled out: the part that this accounts
    /// for, and the part that was false already.
    #[inline(always)]
    pub fn split(self, excluded: u64) -> (Literal, Option<Literal>) {
        if self.is_bound() {
            return (self, None);
        }
        let rest = self.values & !excluded;
        (self.with(self.values & excluded), (rest != 0).then(|| self.with(rest)))
    }
}

impl Not for Literal {
    type Output = Literal;

    #[inline(always)]
    fn not(self) -> Literal {
        // The opposite of x ≥ v is x ≤ v − 1, which is !x ≥ −v.
        let bound = self.tag >> 31;
        Literal { tag: self.tag ^ bound, values: (!self.values).wrapping_add(bound.into()) }
    }
}

/// The contents of the cells at some time.
pub trait Domains {
    fn content(&self, cell: Cell) -> u64;

    #[inline(always)]
    fn is_false(&self, literal: Literal) -> bool {
        literal.is_false_in(self.content(literal.cell()))
    }

    #[inline(always)]
    fn is_true(&self, literal: Literal) -> bool {
        self.is_false(!literal)
    }
}

impl Domains for [u64] {
    #[inline(always)]
    fn content(&self, cell: Cell) -> u64 {
        self[cell]
    }
}

/// One content, for a question that reads only one cell.
impl Domains for u64 {
    #[inline(always)]
    fn content(&self, _: Cell) -> u64 {
        *self
    }
}

/// The values of a literal, as if they were its variable's domain. A bound gives only its own side.
impl Domains for Literal {
    #[inline(always)]
    fn content(&self, _: Cell) -> u64 {
        if self.is_bound() { !self.values } else { self.values }
    }
}
