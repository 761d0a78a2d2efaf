//! No path of fixed successors may close while a node outside it has to be on the cycle.

use super::interface::{Propagator, Scratch};
use crate::search::learn::state::{Domains, Int, Literal, Pruned, Store};

/// Nodes are numbered from `start`, and each successor is a node. A node that is its own successor
/// is off the cycle. That successors differ is left to all-different.
pub struct OneCycle {
    pub next: Vec<Int>,
    pub start: i64,
}

/// In place of a node.
const NONE: usize = usize::MAX;

impl OneCycle {
    fn step(&self, from: usize, to: usize) -> Literal {
        self.next[from].equal(self.start + to as i64).expect("a successor has literals")
    }

    /// Notes the steps of a path, and that a node off it is not its own successor.
    fn note(
        &self,
        first: usize,
        successors: &[usize],
        outsider: Option<usize>,
        store: &mut Store,
    ) -> u32 {
        store.note(|_, because| {
            for node in path(first, successors).filter(|&node| successors[node] != NONE) {
                because.holds(self.step(node, successors[node]));
            }
            outsider.into_iter().for_each(|node| because.fails(self.step(node, node)));
        })
    }
}

/// The nodes from `first` on, until they end or come round.
fn path(first: usize, successors: &[usize]) -> impl Iterator<Item = usize> {
    let next = move |&node: &usize| Some(successors[node]).filter(|&to| to != NONE && to != first);
    std::iter::successors(Some(first), next)
}

impl Propagator for OneCycle {
    fn propagate(&self, store: &mut Store, scratch: &mut Scratch) -> Pruned {
        let count = self.next.len();
        scratch.places.clear();
        scratch.places.resize(3 * count, NONE);
        let (successors, rest) = scratch.places.split_at_mut(count);
        let (predecessors, firsts) = rest.split_at_mut(count);
        for (node, x) in self.next.iter().enumerate() {
            let to = x.fixed(store).map(|value| (value - self.start) as usize);
            if let Some(to) = to.filter(|&to| to != node && store.is_true(self.step(node, to))) {
                if std::mem::replace(&mut predecessors[to], node) != NONE {
                    // All-different is about to fail.
                    return Ok(());
                }
                successors[node] = to;
            }
        }
        for first in
            (0..count).filter(|&node| successors[node] != NONE && predecessors[node] == NONE)
        {
            let last = path(first, successors)
                .inspect(|&node| firsts[node] = first)
                .last()
                .unwrap_or(first);
            let closing = self.step(last, first);
            let must_join =
                |&node: &usize| firsts[node] != first && store.is_false(self.step(node, node));
            if !store.is_false(closing)
                && let Some(outsider) = (0..count).find(must_join)
            {
                let hint = self.note(first, successors, Some(outsider), store);
                store.infer(!closing, hint)?;
            }
        }
        // What the paths have left over is closed cycles. Every node outside the first stays put.
        if let Some(first) =
            (0..count).find(|&node| successors[node] != NONE && firsts[node] == NONE)
        {
            path(first, successors).for_each(|node| firsts[node] = first);
            let hint = self.note(first, successors, None, store);
            for node in (0..count).filter(|&node| firsts[node] != first) {
                store.infer(self.step(node, node), hint)?;
            }
        }
        Ok(())
    }
}
