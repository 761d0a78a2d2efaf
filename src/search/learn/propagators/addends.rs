//! The terms of long sums, as their cells know them. Each kind has its own list, so that finding
//! how far a change has raised a term takes no branch on its kind.

use crate::search::learn::lists::Lists;
use crate::search::learn::state::{Cell, Change, Int, Term};

/// The sum that a term is in.
#[derive(Clone, Copy)]
pub struct Owner {
    pub sum: u32,
    /// While the slack is this much or more, the sum prunes nothing.
    pub widest: i64,
}

/// A term that rises in step with one end of its cell.
struct Ramp {
    factor: i64,
    follows_top: bool,
    owner: Owner,
}

/// A term that rises by a fixed amount once all of some bits are gone.
struct Step {
    lower: u64,
    rise: i64,
    owner: Owner,
}

#[derive(Default)]
pub struct Addends {
    ramps: Lists<Ramp>,
    steps: Lists<Step>,
}

impl Addends {
    pub fn new<'a>(terms: impl Iterator<Item = (&'a Term, Owner)>, root: &[u64]) -> Addends {
        let (mut ramps, mut steps) = (Vec::new(), Vec::<(Cell, Step)>::new());
        for (term, owner) in terms {
            let (cell, factor) = (term.cell_of_least(), term.coefficient.abs());
            if let Int::Flag { .. } | Int::Mapped { .. } = term.int {
                let mut left = root[cell];
                loop {
                    let least = term.least(&left);
                    let lower = term.at_most(least).values & root[cell];
                    left &= !lower;
                    if left == 0 {
                        break;
                    }
                    steps.push((cell, Step { lower, rise: term.least(&left) - least, owner }));
                }
            } else {
                ramps.push((cell, Ramp { factor, follows_top: term.coefficient < 0, owner }));
            }
        }
        Addends { ramps: Lists::grouping(ramps), steps: Lists::grouping(steps) }
    }

    /// Tells `rise` of each term whose least value a change has raised. Returns how many it looked at.
    #[inline(always)]
    pub fn hear(&self, change: Change, mut rise: impl FnMut(Owner, i64)) -> usize {
        let Change { cell, on, before, now } = change;
        let (ramps, steps) = (self.ramps.of(cell), self.steps.of(cell));
        if !ramps.is_empty() {
            let [bottom, top] = match on.is_bound() {
                true => [before.wrapping_sub(now) as i64; 2],
                false => [
                    i64::from(now.trailing_zeros() - before.trailing_zeros()),
                    i64::from(now.leading_zeros() - before.leading_zeros()),
                ],
            };
            for ramp in ramps {
                let moved = if ramp.follows_top { top } else { bottom };
                if moved != 0 {
                    rise(ramp.owner, ramp.factor * moved);
                }
            }
        }
        for step in steps {
            if (now & step.lower == 0) & (before & step.lower != 0) {
                rise(step.owner, step.rise);
            }
        }
        ramps.len() + steps.len() / STEPS_PER_TERM
    }
}

/// A step that is not taken costs this many times less than a term.
const STEPS_PER_TERM: usize = 4;
