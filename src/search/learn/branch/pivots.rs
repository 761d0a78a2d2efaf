//! The literals on integers that have had a part in recent conflicts. Each has an activity of its own,
//! as a Boolean has, so that a decision can be about just what the conflicts were about.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use crate::search::learn::state::{Domains, Literal, Store};
use crate::search::ranking::Tournament;

/// There are this many places for each cell, within these limits.
const PLACES_PER_CELL: usize = 32;
const PLACES: std::ops::RangeInclusive<usize> = 64..=1 << 14;

#[derive(Clone, Copy)]
struct Pivot {
    literal: Literal,
    activity: f64,
    /// Whether it has left the tournament for being decided.
    is_out: bool,
}

/// A hash table in which a literal may take the place of one that has faded.
pub struct Pivots {
    places: Vec<Pivot>,
    tournament: Tournament,
    /// The places that are out, each with the level at which that was seen.
    out: Vec<(u32, usize)>,
}

impl Pivots {
    pub fn new(cells: usize) -> Pivots {
        let count =
            (PLACES_PER_CELL * cells).clamp(*PLACES.start(), *PLACES.end()).next_power_of_two();
        let vacant = Pivot { literal: Literal::TRUE, activity: 0.0, is_out: false };
        Pivots { places: vec![vacant; count], tournament: Tournament::new(count), out: Vec::new() }
    }

    #[inline]
    pub fn bump(&mut self, literal: Literal, root: &[u64], increment: f64) {
        // A literal and its opposite are one pivot.
        let within_root =
            |it: Literal| if it.is_bound() { it } else { it.with(it.values & root[it.cell()]) };
        let literal = within_root(literal).min(within_root(!literal));
        let place = FxBuildHasher.hash_one(literal) as usize % self.places.len();
        let pivot = &mut self.places[place];
        if pivot.literal == literal {
            pivot.activity += increment;
        } else if pivot.activity < increment {
            (pivot.literal, pivot.activity) = (literal, increment);
        }
        self.enter(place);
    }

    fn enter(&mut self, place: usize) {
        let Pivot { activity, is_out, .. } = self.places[place];
        if !is_out && activity > 0.0 {
            self.tournament.set(place, activity.recip().to_bits());
        }
    }

    pub fn divide(&mut self, divisor: f64) {
        for place in 0..self.places.len() {
            self.places[place].activity /= divisor;
            self.tournament.set(place, Tournament::OUT);
            self.enter(place);
        }
    }

    pub fn back_to(&mut self, level: usize) {
        while let Some((place, _)) = self.out.pop_if(|it| it.1 > level) {
            self.places[place as usize].is_out = false;
            self.enter(place as usize);
        }
    }

    /// The most active one that is open and allowed, if its rank is under `to_beat`.
    #[inline]
    pub fn best(
        &mut self,
        to_beat: u64,
        store: &Store,
        is_allowed: impl Fn(Literal) -> bool,
    ) -> Option<Literal> {
        while self.tournament.best_rank() < to_beat {
            let place = self.tournament.winner()?;
            let pivot = &mut self.places[place];
            if !store.is_true(pivot.literal)
                && !store.is_false(pivot.literal)
                && is_allowed(pivot.literal)
            {
                return Some(pivot.literal);
            }
            self.tournament.set(place, Tournament::OUT);
            if store.level() == 0 {
                pivot.activity = 0.0;
            } else {
                pivot.is_out = true;
                self.out.push((place as u32, store.level()));
            }
        }
        None
    }
}
