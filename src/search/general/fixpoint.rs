//! Propagation: each change is passed on until there are no more.

use std::sync::Arc;

use super::clauses::Clauses;
use super::problem::Problem;
use super::propagators::Scratch;
use super::store::{Pruned, Store};
use crate::Var;
use crate::bits::{clear_bit, count_bits, intersect, members};
use crate::network::{self, Network, Rule};
use crate::search::ranking::Changed;

/// The constraint that failed.
#[derive(Clone, Copy)]
pub(super) enum Culprit {
    Pair(Var, Var),
    Clause(usize),
    Propagator(usize),
}

pub(super) struct Fixpoint {
    pub(super) problem: Arc<Problem>,
    pub(super) store: Store,
    pub(super) clauses: Clauses,
    /// The propagators that are to run: the cheap ones, and the costly.
    queues: [Changed; 2],
    scratch: Scratch,
}

impl Fixpoint {
    pub(super) fn new(problem: &Arc<Problem>) -> Fixpoint {
        let mut queues = [(); 2].map(|()| Changed::none(problem.propagators.len()));
        for (number, posted) in problem.propagators.iter().enumerate() {
            queues[usize::from(posted.costly)].insert(number);
        }
        Fixpoint {
            problem: problem.clone(),
            store: problem.store.clone(),
            clauses: problem.clauses.clone(),
            queues,
            scratch: Scratch::default(),
        }
    }

    /// Tells whether it reached the fixpoint before its fuel ran out. If not, it can be called again.
    pub(super) fn propagate(&mut self, fuel: &mut usize) -> Result<bool, Culprit> {
        let Fixpoint { problem, store, clauses, queues, scratch } = self;
        while *fuel > 0 {
            if let Some((x, change)) = store.next_change() {
                for &(own, other) in &problem.implications[x.index()] {
                    if store.is_false(own) {
                        store.enforce(other).map_err(|_| Culprit::Pair(x, other.var))?;
                    }
                }
                clauses.wake(x, store).map_err(Culprit::Clause)?;
                for arc in problem.network.arcs(x.index()) {
                    if store.size(x) <= arc.most_conflicts.into() {
                        let revised = revise(&problem.network, x, arc, store, scratch);
                        revised.map_err(|_| Culprit::Pair(x, Var(arc.to)))?;
                    }
                }
                let listeners = &problem.listeners[x.index()];
                for &(_, number) in listeners.iter().take_while(|it| it.0 <= change) {
                    let costly = problem.propagators[number as usize].costly;
                    queues[usize::from(costly)].insert(number as usize);
                }
                *fuel = fuel.saturating_sub(1 + problem.network.arcs(x.index()).len());
            } else if let Some(number) = queues[0].pop().or_else(|| queues[1].pop()) {
                let posted = &problem.propagators[number];
                *fuel = fuel.saturating_sub(posted.scope.len());
                posted
                    .propagator
                    .propagate(store, scratch)
                    .map_err(|_| Culprit::Propagator(number))?;
            } else {
                return Ok(true);
            }
        }
        Ok(false)
    }

    pub(super) fn back_to(&mut self, level: usize) {
        if level < self.store.level() {
            self.store.back_to(level);
            self.queues.iter_mut().for_each(Changed::clear);
        }
    }
}

/// Removes the values of a neighbour that go with no value of `x`.
#[inline]
fn revise(
    network: &Network,
    x: Var,
    arc: &network::Arc,
    store: &mut Store,
    scratch: &mut Scratch,
) -> Pruned {
    let y = Var(arc.to);
    let Rule::Matrix(start) = *network.rule(arc) else {
        // No pair here is large enough to be asked, so this is `≠`, and x is fixed.
        return store.remove(y, store.min(x));
    };
    let (values, words) = (store.bits(x), store.scale(y).words());
    if let &[mut lost] = store.bits(y) {
        for a in members(values) {
            lost &= !network.row(start, 1, a)[0];
            if lost == 0 {
                return Ok(());
            }
        }
        return store.remove_bits(y, &[lost]);
    }
    let (lost, doubtful) = scratch.any(2 * words).split_at_mut(words);
    lost.copy_from_slice(store.bits(y));
    // Neighbouring values tend to have alike supports, so the two ends cover the most.
    let ends = [store.min(x), store.max(x)].map(|value| store.scale(x).rank(value));
    let spare = |lost: &mut [u64], a| {
        let row = network.row(start, words, a);
        lost.iter_mut().zip(row).for_each(|(lost, row)| *lost &= !row);
    };
    ends.into_iter().for_each(|a| spare(lost, a));
    // Whichever side has fewer values is the one to loop over.
    match *network.rule(&network.opposite(x.index(), arc)) {
        Rule::Matrix(back) if (count_bits(lost) as u64) < store.size(x) => {
            doubtful.copy_from_slice(lost);
            let supported = |&b: &usize| intersect(network.row(back, values.len(), b), values);
            members(doubtful).filter(supported).for_each(|b| clear_bit(lost, b));
        }
        _ => members(values).for_each(|a| spare(lost, a)),
    }
    store.remove_bits(y, lost)
}
