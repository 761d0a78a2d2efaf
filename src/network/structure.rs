//! What a network's shape gives away: independent parts, and interchangeable values.

use std::sync::OnceLock;

use super::graph::{Arc, Network, Rule};
use crate::Domain;

impl Network {
    /// Whether an arc forbids every pair of equal values, and perhaps more.
    #[inline]
    pub(crate) fn excludes_equal(&self, arc: &Arc) -> bool {
        self.relations[arc.relation as usize].excludes_equal
    }

    /// Whether any renaming of the values turns a solution into a solution, as with colours.
    pub(crate) fn has_interchangeable_values(&self) -> bool {
        self.one_domain && self.arcs.iter().all(|arc| matches!(self.rule(arc), Rule::Different))
    }

    /// Whether some value conflicts with every value of a neighbour.
    pub(crate) fn has_unsupported_value(&self) -> bool {
        let prunes = |x| self.arcs(x).iter().any(|arc| arc.most_conflicts as usize >= self.size(x));
        (0..self.len()).any(prunes)
    }

    /// The connected components of the constraint graph, each in the base order, largest first.
    pub(crate) fn components(&self) -> Vec<Vec<u32>> {
        let (mut components, mut reached) = (Vec::new(), vec![false; self.len()]);
        for first in 0..self.len() {
            if std::mem::replace(&mut reached[first], true) {
                continue;
            }
            let (mut component, mut next) = (vec![first as u32], 0);
            while let Some(&x) = component.get(next) {
                let neighbours = self.arcs(x as usize).iter().map(|arc| arc.to);
                component.extend(
                    neighbours.filter(|&y| !std::mem::replace(&mut reached[y as usize], true)),
                );
                next += 1;
            }
            component.sort_unstable();
            components.push(component);
        }
        components.sort_by_key(|component| std::cmp::Reverse(component.len()));
        components
    }

    /// The network of some variables, given in the base order, and the arcs among them.
    /// Its solutions decode to 0 for the other variables.
    pub(crate) fn part(&self, kept: &[u32]) -> Network {
        // Looking a variable up is quicker than searching for it, but needs a list of them all.
        let mut places = Vec::new();
        if kept.len() >= self.len() / 16 {
            places.resize(self.len(), u32::MAX);
            (0..).zip(kept).for_each(|(place, &x)| places[x as usize] = place);
        }
        let place = |x: u32| match places.get(x as usize) {
            Some(&place) => (place != u32::MAX).then_some(place),
            None => kept.binary_search(&x).ok().map(|place| place as u32),
        };
        let most = kept.iter().map(|&x| self.arcs(x as usize).len()).sum();
        let (mut first_arc, mut arcs) = (vec![0], Vec::with_capacity(most));
        // An edge is numbered at its first end. Each variable's edges to later ones have
        // consecutive numbers, and are met from their other ends in that same order.
        let (mut edges, mut next_edge) = (0, Vec::with_capacity(kept.len()));
        for (x, &old) in (0..).zip(kept) {
            next_edge.push(edges);
            for arc in self.arcs(old as usize) {
                let Some(to) = place(arc.to) else { continue };
                let counter = if to > x { &mut edges } else { &mut next_edge[to as usize] };
                arcs.push(Arc { to, edge: *counter, ..*arc });
                *counter += 1;
            }
            first_arc.push(arcs.len() as u32);
        }
        let domains: Vec<Domain> = kept.iter().map(|&x| self.domain(x as usize).clone()).collect();
        Network {
            model: self.model.clone(),
            vars: kept.iter().map(|&x| self.var(x as usize)).collect(),
            places: Vec::new(),
            largest_domain: domains.iter().map(Domain::len).max().unwrap_or(0),
            one_domain: domains.iter().all(|domain| *domain == domains[0]),
            domains,
            first_arc,
            arcs,
            relations: self.relations.clone(),
            matrices: self.matrices.clone(),
            rows: OnceLock::new(),
            ..*self
        }
    }
}
