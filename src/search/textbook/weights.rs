//! The variable orders that count constraints with future variables: `ddeg` and `dom-wdeg`.

use crate::network::Network;
use crate::search::ranking::Changed;

pub(crate) struct Weights {
    /// True for `dom-wdeg` (Boussemart et al.). For `ddeg` each weight stays 1 and sizes are ignored.
    learns: bool,
    of_edge: Vec<u64>,
    /// For each variable, the sum of the weights of its constraints with future variables.
    degrees: Vec<u64>,
    /// The variables whose sum has changed since someone last took them out.
    pub(crate) changed: Changed,
}

impl Weights {
    pub(super) fn new(network: &Network, learns: bool) -> Weights {
        Weights {
            learns,
            of_edge: vec![1; network.edge_count()],
            degrees: (0..network.len()).map(|x| network.arcs(x).len() as u64).collect(),
            changed: Changed::all(network.len()),
        }
    }

    /// Smaller is better.
    #[inline(always)]
    pub(crate) fn rank(&self, x: usize, size: usize) -> u64 {
        match self.degrees[x] {
            degree if !self.learns => u64::from(u32::MAX) - degree,
            0 => f64::INFINITY.to_bits(),
            // Positive floats sort as their bits do.
            degree => (f64::from(size as u32) / degree as i64 as f64).to_bits(),
        }
    }

    /// x has become a past variable, or a future one again.
    pub(super) fn moved(&mut self, network: &Network, x: usize, future: bool) {
        for arc in network.arcs(x) {
            let (y, weight) = (arc.to as usize, self.of_edge[arc.edge as usize]);
            self.degrees[y] =
                if future { self.degrees[y] + weight } else { self.degrees[y] - weight };
            self.changed.insert(y);
        }
    }

    /// The constraint between future variable x and `cause` has emptied x.
    pub(super) fn bump(
        &mut self,
        network: &Network,
        x: usize,
        cause: usize,
        cause_is_future: bool,
    ) {
        if self.learns
            && let Some(arc) = network.arc(x, cause)
        {
            self.of_edge[arc.edge as usize] += 1;
            self.degrees[cause] += 1;
            self.degrees[x] += u64::from(cause_is_future);
            self.changed.insert(cause);
            self.changed.insert(x);
        }
    }
}
