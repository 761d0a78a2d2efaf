//! The learner's choice of variable: few values, and a part in recent conflicts.

use super::trail::Trail;
use crate::network::Network;
use crate::search::ranking::{Changed, Tournament};

/// What is left of an activity after each conflict.
const DECAY: f64 = 0.95;

pub(super) struct Order {
    activities: Vec<f64>,
    /// What a conflict adds. It grows, so that old conflicts fade.
    increment: f64,
    tournament: Tournament,
}

impl Order {
    /// `noise` gives numbers from 0 to 1, which break ties.
    pub(super) fn new(network: &Network, mut noise: impl FnMut() -> f64) -> Order {
        let degree = |x| 1e-3 * (network.arcs(x).len() as f64 + 0.1 + noise());
        Order {
            activities: (0..network.len()).map(degree).collect(),
            increment: 1.0,

            tournament: Tournament::new(network.len()),
        }
    }

    #[inline(always)]
    pub(super) fn bump(&mut self, x: usize, unranked: &mut Changed) {
        self.activities[x] += self.increment;
        unranked.insert(x);
    }

    pub(super) fn fade(&mut self, unranked: &mut Changed) {
        self.increment /= DECAY;
        if self.increment > 1e100 {
            for (x, activity) in self.activities.iter_mut().enumerate() {
                *activity = (*activity / self.increment).max(1e-100);
                unranked.insert(x);
            }
            self.increment = 1.0;
        }
    }

    /// The best variable that has a choice of values. Adds its cost to `work`.
    #[inline(always)]
    pub(super) fn choose<const W: usize>(
        &mut self,
        trail: &mut Trail<W>,
        work: &mut u64,
    ) -> Option<usize> {
        while let Some(x) = trail.unranked.pop() {
            let size = trail.domains[x].len();
            // Positive floats sort as their bits do.
            let rank = (f64::from(size as u32) / self.activities[x]).to_bits();
            self.tournament.set(x, if size > 1 { rank } else { Tournament::OUT });
            *work += 12;
        }
        self.tournament.winner()
    }
}
