//! The `<transitions>` of a `<regular>` or an `<mdd>`.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::Domain;
use crate::model::set;

/// A state, the value read, and the next state.
pub(super) type Transition = (u32, i64, u32);

#[derive(Default)]
pub(super) struct Diagram {
    pub transitions: Vec<Transition>,
    /// The transitions whose label is a condition, such as `≠1`, with all the integers that meet it.
    pub conditions: Vec<(u32, Domain, u32)>,
    /// Whether the labels are symbols.
    pub symbolic: Option<bool>,
    /// All transitions, sorted, for a group to share.
    pub sorted: Option<Sorted>,
    /// The root and the terminals of an `<mdd>` over so many terms, likewise.
    pub ends: Option<(usize, u32, Arc<[u32]>)>,
}

pub(super) struct Sorted {
    /// The values for which the conditions were written out.
    pub alphabet: Domain,
    pub transitions: Arc<[Transition]>,
}

impl Diagram {
    /// The nodes that nothing leads to, and those that lead nowhere.
    pub fn roots_and_terminals(&self) -> (Vec<u32>, Vec<u32>) {
        let sources = set(self.arcs().map(|(from, _)| from));
        let targets = set(self.arcs().map(|(_, to)| to));
        let only_in = |these: &[u32], those: &[u32]| -> Vec<u32> {
            these.iter().copied().filter(|node| those.binary_search(node).is_err()).collect()
        };
        (only_in(&sources, &targets), only_in(&targets, &sources))
    }

    /// The nodes from which one of `nodes` is just so many steps away, ascending.
    pub fn steps_before(&self, nodes: &[u32], steps: usize) -> Vec<u32> {
        let mut parents: FxHashMap<u32, Vec<u32>> = FxHashMap::default();
        self.arcs().for_each(|(from, to)| parents.entry(to).or_default().push(from));
        (0..steps).fold(nodes.to_vec(), |layer, _| {
            set(layer.iter().filter_map(|node| parents.get(node)).flatten().copied())
        })
    }

    /// The two ends of each transition.
    fn arcs(&self) -> impl Iterator<Item = (u32, u32)> {
        let listed = self.transitions.iter().map(|&(from, _, to)| (from, to));
        listed.chain(self.conditions.iter().map(|&(from, _, to)| (from, to)))
    }
}
