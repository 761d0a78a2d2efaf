//! Who is told what a search does.

use super::removal::Removal;
use super::weights::Weights;
use crate::{Event, Stats};

/// Hears of each step of a search. Backjumping, weights, statistics by depth and tracing all live
/// behind it. By default it hears nothing, and costs nothing.
#[allow(unused_variables)]
pub(crate) trait Witness: Send + 'static {
    /// Whether it has any use for what it hears.
    const LISTENS: bool = false;

    /// Whether it needs every removal, or only the one that empties a domain.
    #[inline(always)]
    fn wants_removals(&self) -> bool {
        false
    }

    /// Where to write the set of variables that this forward check pruned, if it wants that.
    /// Only the packed layout is asked to.
    #[inline(always)]
    fn pruned_variables(&mut self) -> Option<&mut [u64]> {
        None
    }

    /// x is the variable at this depth, counted from 0.
    #[inline(always)]
    fn entered(&mut self, depth: usize, x: usize) {}
    #[inline(always)]
    fn assigned(&mut self, depth: usize, x: usize, a: usize) {}
    #[inline(always)]
    fn unassigned(&mut self, depth: usize, x: usize) {}
    #[inline(always)]
    fn removed(&mut self, removal: Removal) {}
    #[inline(always)]
    fn emptied(&mut self, x: usize, cause: usize) {}
    /// The value just assigned conflicts with past variable y.
    #[inline(always)]
    fn conflicted(&mut self, y: usize) {}
    /// A pass at the current depth tested some values and removed some.
    #[inline(always)]
    fn visited(&mut self, tested: usize, removed: usize) {}
    /// The assignment at this depth is among the reasons why the current variable fails.
    fn blame(&mut self, depth: usize) {}
    /// The value just assigned has failed.
    #[inline(always)]
    fn failed(&mut self) {}
    fn solved(&mut self) {}
    fn restarted(&mut self) {}

    /// x has run out of values. How many assignments should stand, the last being the one to
    /// change? With 0, search is over.
    #[inline(always)]
    fn dead_end(&mut self, depth: usize, x: usize) -> usize {
        depth
    }

    /// The weights, if the variable order uses them.
    #[inline(always)]
    fn weights(&mut self) -> Option<&mut Weights> {
        None
    }

    fn add_stats(&self, stats: &mut Stats) {}
    fn drain_events(&mut self, observer: &mut dyn FnMut(Event)) {}
}

pub(crate) struct Silent;

impl Witness for Silent {}
