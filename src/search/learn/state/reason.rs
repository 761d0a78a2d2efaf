//! Why values were ruled out.

use super::integer::Int;
use super::literal::{Domains, Literal};

/// Enough to work out an explanation later, should a conflict ask for one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reason {
    /// A decision, or a fact at the root.
    Decision,
    /// Every other literal of the clause at this place was false.
    Clause(u32),
    /// No support along the arc with this number, which leaves this variable of the network.
    Arc { from: u32, arc: u32 },
    /// A sum had no room for more of this term. Past its terms, the place stands for its condition.
    Sum { sum: u32, place: u32 },
    /// The edges of a negative cycle cannot all hold.
    Cycle,
    /// The end of a creep, whose explanation was written down under this number.
    Leap(u32),
    /// `hint` means something to that propagator alone.
    Propagator { number: u32, hint: u32 },
    /// As for a sum, but one that the linear relaxation has derived.
    Relaxation { number: u32, place: u32 },
    /// It follows from the decisions so far, by steps that were too many to keep.
    Forgotten,
}

/// A cell would have been left with no value. The store has the details.
pub struct Conflict;

pub type Pruned = Result<(), Conflict>;

/// Collects an explanation, as the false literals of a clause.
pub struct Because<'a>(pub &'a mut Vec<Literal>);

impl Because<'_> {
    #[inline(always)]
    pub fn holds(&mut self, fact: Literal) {
        self.0.push(!fact);
    }

    #[inline(always)]
    pub fn fails(&mut self, literal: Literal) {
        self.0.push(literal);
    }

    /// That a fixed variable has its value.
    #[inline]
    pub fn has_its_value(&mut self, x: &Int, domains: &impl Domains) {
        let value = x.min(domains);
        match x.equal(value).filter(|&equal| domains.is_true(equal)) {
            Some(equal) => self.holds(equal),
            None => {
                self.holds(x.at_least(value));
                self.holds(x.at_most(value));
            }
        }
    }

    /// That x has none of the values `base + i`, for the bits i.
    #[inline]
    pub fn lacks(&mut self, x: &Int, base: i64, bits: u64) {
        self.0.extend(x.literals(base, bits));
    }

    /// What [`Int::without`] relied on: a variable that is only two bounds loses a value at an end.
    pub fn could_lose(&mut self, x: &Int, value: i64, domains: &impl Domains) {
        if !x.has_values() {
            self.holds(if x.min(domains) == value { x.at_least(value) } else { x.at_most(value) });
        }
    }
}
