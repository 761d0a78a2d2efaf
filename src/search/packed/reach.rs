//! How far to look ahead: anywhere from forward checking to arc consistency.
//!
//! Revising the other domains from one of s values costs s rows, and the larger s is, the less
//! often it removes anything. So the look-ahead is one number: the largest s that is worth it.

use crate::search::member::Tuning;

/// The share of revisions that must prune, for each row that they read. On random problems,
/// a quarter of this does nearly as well.
const LEAST_YIELD: f32 = 0.1;

pub(super) struct Reach {
    /// 1 is forward checking, and `furthest` is arc consistency.
    largest: u8,
    /// No larger domain can prune.
    furthest: u8,
    /// For each size, the recent revisions and how many of them pruned.
    tried: [u32; 128],
    pruned: [u32; 128],
    calls: u32,
    /// Once in this many calls it looks one size further, and thinks again. A power of two.
    period: u32,
}

impl Reach {
    pub(super) fn new(furthest: usize, tuning: Tuning) -> Reach {
        Reach {
            largest: furthest as u8,
            furthest: furthest as u8,
            tried: [0; 128],
            pruned: [0; 128],
            calls: 0,
            period: if tuning.stress { 2 } else { 32 },
        }
    }

    pub(super) fn forget(&mut self) {
        (self.largest, self.tried, self.pruned, self.calls) =
            (self.furthest, [0; 128], [0; 128], 0);
    }

    /// The largest domain to revise from this time, unless that is just the singletons.
    #[inline(always)]
    pub(super) fn now(&mut self) -> Option<u8> {
        self.calls = self.calls.wrapping_add(1);
        if self.calls & (self.period - 1) == 0 {
            self.adjust();
            return (self.furthest > 1).then_some(self.largest + 1);
        }
        (self.largest > 1).then_some(self.largest)
    }

    #[inline(always)]
    pub(super) fn record(&mut self, size: usize, pruned: bool) {
        self.tried[size % 128] += 1;
        self.pruned[size % 128] += u32::from(pruned);
    }

    /// Reaches as far as gains the most: prunings, less what the rows cost.
    #[cold]
    fn adjust(&mut self) {
        let (mut gain, mut best) = (0.0, (0.0, 1));
        for size in 2..=usize::from(self.furthest.min(self.largest + 1)) {
            gain +=
                self.pruned[size] as f32 - LEAST_YIELD * (size as u32 * self.tried[size]) as f32;
            if gain >= best.0 {
                best = (gain, size as u8);
            }
            if self.tried[size] > 4096 {
                self.tried[size] /= 2;
                self.pruned[size] /= 2;
            }
        }
        self.largest = best.1;
    }
}
