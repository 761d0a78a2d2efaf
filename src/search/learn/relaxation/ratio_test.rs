//! Chooses the variable that enters the basis, by the bound-flipping ratio test.
//!
//! As the dual step grows, reduced costs reach zero one after another. A variable whose cost does so
//! can go to its other bound instead of entering, as long as the leaving row is still violated then.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// By how much a reduced cost may have the wrong sign, for the sake of a larger pivot (Harris).
pub const DUAL_TOLERANCE: f64 = 1e-8;

/// A pivot that is this much smaller than one that was passed is not taken.
const RELATIVE_PIVOT: f64 = 1e-4;

#[derive(Clone, Copy)]
pub struct Candidate {
    pub variable: usize,
    /// The size of its entry in the pivot row.
    pub pivot: f64,
    /// The step at which its reduced cost is zero. It is not negative.
    pub step: f64,
    /// The distance between its bounds.
    pub range: f64,
}

#[derive(Default)]
pub struct RatioTest {
    pub candidates: Vec<Candidate>,
    /// Those that go to their other bounds.
    pub flipped: Vec<Candidate>,
    /// Floats that are not negative are in the order of their bits.
    queue: BinaryHeap<Reverse<(u64, usize)>>,
}

impl RatioTest {
    /// `None` if more than `tolerance` of the violation is left when all the candidates have flipped.
    pub fn choose(&mut self, mut violation: f64, tolerance: f64) -> Option<Candidate> {
        let RatioTest { candidates, flipped, queue } = self;
        flipped.clear();
        queue.clear();
        queue.extend(candidates.iter().zip(0..).map(|(it, at)| Reverse((it.step.to_bits(), at))));
        let mut in_order = std::iter::from_fn(|| queue.pop()).map(|it| candidates[it.0.1]);
        let mut best = loop {
            let next = in_order.next()?;
            violation -= next.pivot * next.range;
            if violation <= tolerance {
                break next;
            }
            flipped.push(next);
        };
        let mut longest = best.step + DUAL_TOLERANCE / best.pivot;
        while let Some(tied) = in_order.next().filter(|it| it.step <= longest) {
            longest = longest.min(tied.step + DUAL_TOLERANCE / tied.pivot);
            best = if tied.pivot > best.pivot { tied } else { best };
        }
        if let Some(safer) = flipped.iter().rposition(|it| it.pivot * RELATIVE_PIVOT > best.pivot) {
            best = flipped[safer];
            flipped.truncate(safer);
        }
        Some(best)
    }
}
