//! A sum in which some terms are all different cannot have each of those at its least. The bound is
//! Beldiceanu et al.'s: each value in turn goes to the heaviest term that can take it.

use std::collections::BinaryHeap;

use super::interface::{Propagator, Scratch};
use crate::search::learn::state::{Because, Literal, Pruned, Store, Term};

/// Terms that all differ.
pub struct Group {
    /// Each is a positive weight, and a variable or its negation.
    pub members: Vec<(i64, Term)>,
    /// The first and last of each range of values that they may have, ascending.
    pub ranges: Vec<(i64, i64)>,
}

/// The groups and the other terms add up to `bound` at most. The sum and the all-differents imply it.
pub struct DistinctSum {
    pub groups: Vec<Group>,
    pub others: Vec<Term>,
    pub bound: i64,
}

impl Group {
    /// The first value from this one on. Past the last range, any value will do for a bound.
    fn value_from(&self, value: i64) -> i64 {
        let range = self.ranges.get(self.ranges.partition_point(|range| range.1 < value));
        range.map_or(value, |range| range.0.max(value))
    }

    fn least(&self, store: &Store, scratch: &mut Scratch) -> i64 {
        let by_least = &mut scratch.pairs;
        by_least.clear();
        by_least.extend(self.members.iter().map(|(weight, term)| (term.least(store), *weight)));
        by_least.sort_unstable();
        scratch.numbers.clear();
        let mut ready = BinaryHeap::from(std::mem::take(&mut scratch.numbers));
        let (mut waiting, mut value, mut total) = (by_least.iter().peekable(), i64::MIN, 0);
        for _ in &self.members {
            let first = waiting.peek().filter(|_| ready.is_empty());
            value = self.value_from(first.map_or(value + 1, |first| first.0));
            while let Some(&(_, weight)) = waiting.next_if(|member| member.0 <= value) {
                ready.push(weight);
            }
            total += value * ready.pop().unwrap_or_default();
        }
        scratch.numbers = ready.into_vec();
        total
    }
}

impl DistinctSum {
    /// The least values of all the terms but one of the others.
    fn leasts(&self, own: Option<usize>, store: &Store, because: &mut Because<'_>) {
        let members = self.groups.iter().flat_map(|group| &group.members).map(|it| &it.1);
        let others = self.others.iter().enumerate().filter(|it| Some(it.0) != own).map(|it| it.1);
        members.chain(others).for_each(|term| because.holds(term.at_least(term.least(store))));
    }
}

impl Propagator for DistinctSum {
    fn propagate(&self, store: &mut Store, scratch: &mut Scratch) -> Pruned {
        let groups: i64 = self.groups.iter().map(|group| group.least(store, scratch)).sum();
        let others: i64 = self.others.iter().map(|term| term.least(store)).sum();
        let slack = self.bound - groups - others;
        if slack < 0 {
            let hint = store.note(|store, because| self.leasts(None, store, because));
            return store.infer(Literal::FALSE, hint);
        }
        // One term may be a view of another, so every least value is read before any changes.
        let leasts = &mut scratch.numbers;
        leasts.clear();
        leasts.extend(self.others.iter().map(|term| term.least(store)));
        for (own, (term, least)) in self.others.iter().zip(leasts.iter()).enumerate() {
            if term.most(store) > least + slack {
                let hint = store.note(|store, because| self.leasts(Some(own), store, because));
                store.infer(term.at_most(least + slack), hint)?;
            }
        }
        Ok(())
    }
}
