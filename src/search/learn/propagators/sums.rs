//! Linear inequalities, each perhaps under a condition.
//!
//! A sum's *slack* is its bound less the least values of its terms. No term can rise by more than the
//! slack, and a negative slack refutes the condition. A long sum keeps its slack up to date, and so
//! costs almost nothing while that is wide. A sum of two terms, an *edge*, is propagated on the spot.

use rustc_hash::FxHashMap;

use super::interface::{Question, Scratch};
use crate::search::costs;
use crate::search::learn::lists::Lists;
use crate::search::learn::state::{
    Because, Cell, Change, Domains, Literal, NEVER, Pruned, Reason, Store, Term,
};
use crate::search::ranking::Changed;

/// The place in a [`Reason::Sum`] that stands for the condition.
const CONDITION: u32 = u32::MAX;

/// If `when` is true, the terms add up to `bound` at most.
pub struct Sum {
    /// Each with how far it can rise at the start, the widest first.
    terms: Box<[(Term, i64)]>,
    bound: i64,
    when: Literal,
    /// The number of the constraint that it comes from.
    pub origin: u32,
}

/// A term of a long sum, as its cell knows it.
struct Addend {
    term: Term,
    sum: u32,
    /// While the slack is this much or more, the sum prunes nothing.
    widest: i64,
}

/// An edge, as the cell of one of its terms knows it.
struct Edge {
    when: Literal,
    own: Term,
    other: Term,
    bound: i64,
    sum: u32,
    other_place: u32,
}

#[derive(Default)]
pub struct Sums {
    pub list: Vec<Sum>,
    /// Where in the store's memory the slacks begin.
    slacks: usize,
    addends: Lists<Addend>,
    edges: Lists<Edge>,
    /// For each cell, the sums whose condition it can make true.
    conditions: Lists<(Literal, u32)>,
}

impl Sum {
    pub fn new(terms: Vec<Term>, bound: i64, when: Literal, origin: u32, root: &[u64]) -> Sum {
        let with_span = |term: Term| {
            let span = term.most(root) - term.least(root);
            (term, span)
        };
        let mut terms: Box<[_]> = terms.into_iter().map(with_span).collect();
        terms.sort_by_key(|term| std::cmp::Reverse(term.1));
        Sum { terms, bound, when, origin }
    }

    pub fn terms(&self) -> impl ExactSizeIterator<Item = &Term> {
        self.terms.iter().map(|term| &term.0)
    }

    fn is_edge(&self) -> bool {
        self.terms.len() == 2
    }

    #[inline]
    fn slack(&self, domains: &(impl Domains + ?Sized)) -> i64 {
        self.bound - self.terms().map(|term| term.least(domains)).sum::<i64>()
    }

    /// If it says x − y ≤ c of two pairs of bound cells, that c.
    fn weight(&self) -> Option<i64> {
        let is_plain = |term: &Term| term.coefficient.abs() == 1 && term.int.is_wide();
        let offsets = self.terms().map(|term| term.coefficient * term.int.max(&0));
        (self.is_edge() && self.terms().all(is_plain)).then(|| self.bound - offsets.sum::<i64>())
    }
}

impl Sums {
    pub fn new(list: Vec<Sum>, root: &[u64], memory: &mut Vec<u64>) -> Sums {
        let slacks = memory.len();
        memory.extend(list.iter().map(|sum| sum.slack(root) as u64));
        let (mut addends, mut edges, mut conditions) = (Vec::new(), Vec::new(), Vec::new());
        for (sum, it @ &Sum { ref terms, bound, when, .. }) in (0..).zip(&list) {
            if !root.is_true(when) {
                conditions.push(((!when).cell(), (when, sum)));
            }
            for (place, (term, _)) in (0..).zip(terms) {
                let (cell, own) = (term.cell_of_least(), term.clone());
                if it.is_edge() {
                    let (other_place, other) = (1 - place, terms[1 - place as usize].0.clone());
                    edges.push((cell, Edge { when, own, other, bound, sum, other_place }));
                } else {
                    addends.push((cell, Addend { term: own, sum, widest: terms[0].1 }));
                }
            }
        }
        let (addends, edges) = (Lists::grouping(addends), Lists::grouping(edges));
        Sums { list, slacks, addends, edges, conditions: Lists::grouping(conditions) }
    }

    /// The condition of each edge that has an open one, with the main cells of its terms.
    pub fn conditional_edges(&self, root: &[u64]) -> impl Iterator<Item = (Literal, [Cell; 2])> {
        let edges = self.list.iter().filter(|sum| sum.is_edge() && !root.is_true(sum.when));
        edges.map(|edge| (edge.when, [0, 1].map(|place| edge.terms[place].0.int.cell())))
    }

    /// Passes a change on. Sums that may prune join the queue, and so do edges if they `must_wait`.
    #[inline(always)]
    pub fn hear(
        &self,
        change: Change,
        store: &mut Store,
        queue: &mut Changed,
        must_wait: bool,
    ) -> Pruned {
        let (addends, edges) = (self.addends.of(change.cell), self.edges.of(change.cell));
        store.work += costs::TERM * (addends.len() + edges.len()) as u64;
        for Addend { term, sum, widest } in addends {
            let rise = term.least(&change.now) - term.least(&change.before);
            if rise != 0 {
                let place = self.slacks + *sum as usize;
                let slack = store.memory[place] as i64 - rise;
                store.remember(place, slack as u64);
                if slack < *widest && self.may_prune(*sum as usize, slack, store) {
                    queue.insert(*sum as usize);
                }
            }
        }
        for edge in edges {
            if store.is_false(edge.when) {
                continue;
            } else if must_wait {
                queue.insert(edge.sum as usize);
                continue;
            }
            let room = edge.bound - edge.own.least(&change.now);
            if store.is_true(edge.when) {
                let reason = Reason::Sum { sum: edge.sum, place: edge.other_place };
                store.enforce(edge.other.at_most(room), reason)?;
            } else if edge.other.least(store) > room {
                store.exclude(edge.when, Reason::Sum { sum: edge.sum, place: CONDITION });
            }
        }
        for &(when, sum) in self.conditions.of(change.cell) {
            if (!when).is_false_in(change.now) && !(!when).is_false_in(change.before) {
                queue.insert(sum as usize);
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn may_prune(&self, sum: usize, slack: i64, store: &Store) -> bool {
        let when = self.list[sum].when;
        if slack < 0 { !store.is_false(when) } else { store.is_true(when) }
    }

    /// Every change must have been heard.
    #[inline]
    pub fn propagate(&self, number: usize, store: &mut Store) -> Pruned {
        let sum = &self.list[number];
        let slack = if sum.is_edge() {
            sum.slack(store)
        } else {
            store.memory[self.slacks + number] as i64
        };
        let reason = |place| Reason::Sum { sum: number as u32, place };
        if slack < 0 {
            return store.enforce(!sum.when, reason(CONDITION));
        } else if !store.is_true(sum.when) {
            return Ok(());
        }
        for (place, (term, _)) in (0..).zip(&sum.terms).take_while(|(_, term)| term.1 > slack) {
            let most = term.least(store) + slack;
            if term.most(store) > most {
                store.enforce(term.at_most(most), reason(place))?;
            }
            store.work += costs::TERM;
        }
        Ok(())
    }

    /// The hint is the place of the term that was lowered.
    pub fn explain(
        &self,
        sum: u32,
        question: Question<'_>,
        because: &mut Because<'_>,
        scratch: &mut Scratch,
    ) {
        let (Question { past, hint, ruled_out }, sum) = (question, &self.list[sum as usize]);
        let least = |(place, term): (u32, &Term)| {
            if place == hint { term.least(&ruled_out) } else { term.least(&past) }
        };
        let leasts = &mut scratch.numbers;
        leasts.clear();
        leasts.extend((0..).zip(sum.terms()).map(least));
        // The bound is passed by this much more than it has to be, so some terms need not be named.
        let mut surplus = leasts.iter().sum::<i64>() - sum.bound - 1;
        debug_assert!(surplus >= 0);
        let mut last = None;
        for (place, ((term, _), &least)) in sum.terms.iter().zip(&*leasts).enumerate().rev() {
            let rise = if place == hint as usize { 0 } else { least - term.least(past.root()) };
            if rise <= surplus {
                surplus -= rise;
            } else if let Some((term, least)) = last.replace((term, least)) {
                because.holds(term.at_least(least));
            }
        }
        if let Some((widest, least)) = last {
            because.holds(widest.at_least(least - surplus));
        }
        if hint != CONDITION {
            because.holds(sum.when);
        }
    }

    /// Follows the last change back through the edges that caused it. If those go round in a cycle
    /// whose weights are negative in all, as x < y < x, bounds would creep until they met.
    pub fn negative_cycle(&self, store: &Store) -> Option<Vec<u32>> {
        let (mut met, mut path) = (FxHashMap::default(), Vec::new());
        let mut cell = store.trail.last()?.cell();
        let first = loop {
            if let Some(first) = met.insert(cell, path.len()) {
                break first;
            }
            let entry = Some(store.latest(cell)).filter(|&entry| entry != NEVER)?;
            let Reason::Sum { sum, place: place @ 0..2 } = store.trail[entry as usize].reason
            else {
                return None;
            };
            let edge = &self.list[sum as usize];
            path.push((sum, edge.weight()?));
            cell = edge.terms[1 - place as usize].0.cell_of_least();
        };
        let cycle = &path[first..];
        let weight: i128 = cycle.iter().map(|edge| i128::from(edge.1)).sum();
        (weight < 0).then(|| cycle.iter().map(|edge| edge.0).collect())
    }

    pub fn explain_cycle(&self, cycle: &[u32], because: &mut Because<'_>) {
        cycle.iter().for_each(|&sum| because.holds(self.list[sum as usize].when));
    }
}
