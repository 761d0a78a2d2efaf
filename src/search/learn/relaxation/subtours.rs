//! Finds the sets of nodes that the relaxation's tour does not leave often enough.

use super::columns::Columns;
use super::statement::Statement;
use crate::search::learn::state::Int;

/// A cut has to be violated by this much.
const LEAST_VIOLATION: f64 = 0.02;

pub struct Circuit {
    pub nodes: usize,
    /// Where each is from and to, and its flag. A node with an arc to itself is off the tour.
    pub arcs: Vec<(usize, usize, Int)>,
    pub origin: u32,
}

impl Circuit {
    /// The violated subtour elimination constraints (Dantzig, Fulkerson and Johnson) that a search for
    /// the minimum cut comes across.
    pub fn cuts(&self, columns: &Columns, point: &[f64], work: &mut u64) -> Vec<Statement> {
        let (mut weights, mut skipped) =
            (vec![vec![0.0; self.nodes]; self.nodes], vec![0.0; self.nodes]);
        for (from, to, flag) in &self.arcs {
            let value = columns.value_of_flag(flag, point);
            if from == to {
                skipped[*from] = value;
            } else {
                // As much enters a set as leaves it, so directions do not matter.
                weights[*from][*to] += value / 2.0;
                weights[*to][*from] += value / 2.0;
            }
        }
        let mut cuts = Vec::new();
        for (weight, set) in light_cuts(weights) {
            // The smaller side has fewer arcs within it.
            let is_small = 2 * set.len() <= self.nodes;
            let mut is_inside = vec![!is_small; self.nodes];
            set.iter().for_each(|&node| is_inside[node] = is_small);
            let most_visited = |side: bool| {
                let nodes = (0..self.nodes).filter(|&node| is_inside[node] == side);
                nodes.min_by(|&a, &b| skipped[a].total_cmp(&skipped[b])).unwrap_or(0)
            };
            let ends = [true, false].map(most_visited);
            if weight + skipped[ends[0]] + skipped[ends[1]] < 1.0 - LEAST_VIOLATION {
                cuts.push(self.cut(&is_inside, ends));
            }
        }
        *work += (self.nodes.pow(3) / 2 + (8 + cuts.len()) * self.arcs.len()) as u64;
        cuts
    }

    /// If the tour visits both ends, one inside and one outside, some arc leaves the set.
    fn cut(&self, is_inside: &[bool], ends: [usize; 2]) -> Statement {
        let term = |(from, to, flag): &(usize, usize, Int)| {
            let (stays, skips_end) =
                (is_inside[*from] && is_inside[*to], from == to && ends.contains(from));
            (stays != skips_end).then(|| (if stays { 1 } else { -1 }, flag.clone()))
        };
        Statement {
            terms: self.arcs.iter().filter_map(term).collect(),
            bound: is_inside.iter().filter(|&&it| it).count() as i128 - 1,
            is_equation: false,
            origin: self.origin,
        }
    }
}

/// The cuts of the phases of Stoer and Wagner's algorithm that weigh less than 1, each as its weight
/// and one of its sides. The minimum cut is that of some phase.
fn light_cuts(mut weights: Vec<Vec<f64>>) -> Vec<(f64, Vec<usize>)> {
    let mut members = Vec::from_iter((0..weights.len()).map(|node| vec![node]));
    let (mut alive, mut cuts) = (Vec::from_iter(0..weights.len()), Vec::new());
    while alive.len() > 1 {
        // Takes the nodes in turn, each the most tightly tied to those before it.
        let mut waiting = Vec::from_iter(alive[1..].iter().map(|&node| (node, 0.0)));
        let (mut previous, mut last, mut weight) = (alive[0], alive[0], 0.0);
        while !waiting.is_empty() {
            let mut best = (0, f64::MIN);
            for (place, (node, tie)) in waiting.iter_mut().enumerate() {
                *tie += weights[last][*node];
                best = if *tie > best.1 { (place, *tie) } else { best };
            }
            previous = last;
            (last, weight) = waiting.swap_remove(best.0);
        }
        let merged = std::mem::take(&mut members[last]);
        members[previous].extend(&merged);
        cuts.extend((weight < 1.0 - LEAST_VIOLATION).then_some((weight, merged)));
        alive.retain(|&node| node != last);
        for &node in &alive {
            weights[previous][node] += weights[last][node];
            weights[node][previous] = weights[previous][node];
        }
    }
    cuts
}
