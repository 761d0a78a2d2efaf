//! The tree search's choice of variable: few values, and many failures.

use wide::bytemuck::cast_slice;

use super::degrees::OpenDegrees;
use crate::bits::{Block, Lane, Lanes, Simd};
use crate::network::Network;

/// Up to this mean degree, counting only the open neighbours saves more nodes than it costs.
const SPARSE_DEGREE: usize = 8;

/// `dom-wdeg` with a weight for each variable and not each constraint, so that it fits in vectors.
pub(super) struct Failures {
    weights: Box<[f32]>,
    /// The weights before any failure, for each lane.
    degrees: Box<[f32]>,
    /// One over each weight, for each lane. A lane with no variable is never the best.
    costs: Box<[f32]>,
    /// What a failure adds. Where degrees are high they are the better guide, so it is less.
    increment: f32,
    /// In a sparse graph, a weight counts as far as the variable's neighbours are open.
    open: Option<OpenDegrees>,
}

impl Failures {
    pub(super) fn new(network: &Network, lanes: usize) -> Failures {
        let (count, arcs) = (network.len(), 2 * network.edge_count());
        let degree = |x| if x < count { network.arcs(x).len() as f32 + 0.1 } else { 1.0 };
        let mut failures = Failures {
            weights: vec![0.0; count].into(),
            degrees: (0..lanes).map(degree).collect(),
            costs: vec![f32::INFINITY; lanes].into(),
            increment: count as f32 / (count + arcs) as f32,
            open: (arcs <= SPARSE_DEGREE * count).then(|| OpenDegrees::new(network, lanes)),
        };
        failures.forget();
        failures
    }

    pub(super) fn forget(&mut self) {
        self.weights.copy_from_slice(&self.degrees[..self.weights.len()]);
        self.costs.iter_mut().zip(&self.weights).for_each(|(cost, weight)| *cost = weight.recip());
    }

    #[inline(always)]
    pub(super) fn bump(&mut self, emptied: usize) {
        self.weights[emptied] += self.increment;
        self.costs[emptied] = self.weights[emptied].recip();
    }

    /// The best variable, given each one's size, or 0 if it has no choice.
    #[inline(always)]
    pub(super) fn choose<S: Simd, L: Lane>(
        &mut self,
        lanes: Lanes<S, L>,
        blocks: &[Block],
    ) -> Option<usize> {
        let sizes = cast_slice::<Block, L>(blocks);
        let scores = sizes.iter().zip(&self.costs[..sizes.len()]);
        let scores = scores.map(|(&size, cost)| size.into() as i32 as f32 * cost);
        let best = match &mut self.open {
            None => least_positive(scores),
            Some(open) => {
                let degrees = self.degrees[..sizes.len()].iter().zip(open.update(lanes, blocks));
                let factors = degrees.map(|(all, &open)| all / (f32::from(open) + 0.1));
                least_positive(scores.zip(factors).map(|(score, factor)| score * factor))
            }
        };
        best.filter(|&x| x < self.weights.len())
    }
}

/// The place of about the least score that is above 0 and finite.
#[inline(always)]
fn least_positive(scores: impl ExactSizeIterator<Item = f32>) -> Option<usize> {
    // Positive floats sort as their bits do, so a place can ride in the low bits.
    let (places, mut best) = (scores.len().next_power_of_two() as u32 - 1, u32::MAX);
    for (place, score) in (0..).zip(scores) {
        best = best.min(score.to_bits().wrapping_sub(1) & !places | place);
    }
    (best < f32::MAX.to_bits()).then_some((best & places) as usize)
}
