//! No two boxes overlap, in memory that is linear in their number. A pair that has only one way
//! left to be apart takes it.

use std::sync::Arc;

use super::interface::{Propagator, Scratch};
use crate::search::costs;
use crate::search::learn::state::{Because, Domains, Int, Literal, Pruned, Store};

/// The extent of a box along one axis.
pub struct Side {
    pub origin: Int,
    pub length: Int,
}

/// Keeps one box apart from all the others.
pub struct Apart {
    pub boxes: Arc<[Vec<Side>]>,
    pub own: usize,
    /// Whether a box with a length of zero may be anywhere. If so, no length is negative.
    pub zero_ignored: bool,
}

/// One way for two boxes to be apart: the first side ends before the second begins.
type Way<'a> = (&'a Side, &'a Side);

fn ways<'a>(one: &'a [Side], other: &'a [Side]) -> impl Iterator<Item = Way<'a>> {
    one.iter().zip(other).flat_map(|(a, b)| [(a, b), (b, a)])
}

fn is_open((first, second): Way<'_>, store: &Store) -> bool {
    first.origin.min(store) + first.length.min(store) <= second.origin.max(store)
}

impl Apart {
    /// That two boxes must be apart, and cannot be so in any of the ways that are closed.
    fn closed(&self, other: &[Side], store: &Store, because: &mut Because<'_>) {
        for way @ (first, second) in ways(&self.boxes[self.own], other) {
            if self.zero_ignored {
                because.holds(first.length.at_least(1));
            }
            if !is_open(way, store) {
                let (length, latest) = (first.length.min(store), second.origin.max(store));
                // The two bounds share what there is to spare.
                let time = latest.midpoint(first.origin.min(store) + length - 1);
                because.holds(first.length.at_least(length));
                because.holds(first.origin.at_least(time + 1 - length));
                because.holds(second.origin.at_most(time));
            }
        }
    }

    fn take(&self, (first, second): Way<'_>, other: &[Side], store: &mut Store) -> Pruned {
        let (earliest, length) = (first.origin.min(store), first.length.min(store));
        let latest = second.origin.max(store);
        let facts = [
            first.origin.at_least(earliest),
            first.length.at_least(length),
            second.origin.at_most(latest),
        ];
        let bounds = [
            (second.origin.at_least(earliest + length), [facts[0], facts[1]]),
            (first.origin.at_most(latest - length), [facts[1], facts[2]]),
            (first.length.at_most(latest - earliest), [facts[0], facts[2]]),
        ];
        for (bound, facts) in bounds {
            if !store.is_true(bound) {
                let hint = store.note(|store, because| {
                    self.closed(other, store, because);
                    facts.into_iter().for_each(|fact| because.holds(fact));
                });
                store.infer(bound, hint)?;
            }
        }
        Ok(())
    }
}

impl Propagator for Apart {
    fn propagate(&self, store: &mut Store, _: &mut Scratch) -> Pruned {
        let may_vanish = |sides: &[Side], store: &Store| {
            self.zero_ignored && sides.iter().any(|side| side.length.min(store) == 0)
        };
        let own = &self.boxes[self.own];
        if may_vanish(own, store) {
            return Ok(());
        }
        store.work += costs::TERM * (self.boxes.len() * own.len()) as u64;
        for (_, other) in self.boxes.iter().enumerate().filter(|it| it.0 != self.own) {
            let mut open = ways(own, other).filter(|&way| is_open(way, store));
            let (first, second) = (open.next(), open.next());
            drop(open);
            match first {
                _ if second.is_some() || may_vanish(other, store) => {}
                Some(only) => self.take(only, other, store)?,
                None => {
                    let hint = store.note(|store, because| self.closed(other, store, because));
                    return store.infer(Literal::FALSE, hint);
                }
            }
        }
        Ok(())
    }
}
