//! Unit propagation. A clause is looked at only when one of its first two literals becomes false.

use wide::bytemuck::cast_slice_mut;

use super::arena::{CURSOR, Clauses, HEADER, SHAPE};
use super::code::{Code, ON_CHANGE, ON_FIXED, Watches};
use crate::search::costs;
use crate::search::learn::state::{Change, Pruned, Reason, Store, is_single};

impl<C: Code> Watches<C> {
    /// Visits one list of a cell that has changed.
    #[inline(always)]
    fn visit(
        &mut self,
        (list, change): (usize, Change),
        (arena, is_boolean): (&mut [u32], &[bool]),
        store: &mut Store,
    ) -> Pruned {
        let mut watches = std::mem::take(&mut self.0[list]);
        let mut result = Ok(());
        let (mut index, mut len, mut read) = (0, watches.len(), 0);
        store.work += costs::WATCH * len as u64;
        while index < len {
            let watch = &mut watches[index];
            index += 1;
            if !C::has_become_false(watch.own, change) || watch.blocker.is_true(&store.contents) {
                continue;
            }
            let clause = watch.clause / 2;
            if watch.clause.is_multiple_of(2) {
                read += 1;
                let (header, rest) = arena[clause as usize..].split_at_mut(HEADER);
                let words = header[SHAPE] as usize / 2 * (size_of::<C>() / 4);
                let literals: &mut [C] = cast_slice_mut(&mut rest[..words]);
                let own_place = usize::from(literals[0].cell() != change.cell);
                let other = literals[1 - own_place];
                watch.blocker = other;
                if other.is_true(&store.contents) {
                    continue;
                }
                if let Some(place) = not_false(literals, header[CURSOR] as usize, &store.contents) {
                    header[CURSOR] = place as u32;
                    let found = literals[place];
                    if found.is_true(&store.contents) {
                        watch.blocker = found;
                        continue;
                    }
                    literals.swap(own_place, place);
                    self.add(found.list(is_boolean, &store.root), found, other, clause, false);
                    (index, len) = (index - 1, len - 1);
                    watches[index] = watches[len];
                    continue;
                }
            }
            result = store.enforce(watch.blocker.decode(), Reason::Clause(clause));
            if result.is_err() {
                break;
            }
        }
        store.work += costs::CLAUSE * read;
        watches.truncate(len);
        self.0[list] = watches;
        result
    }
}

/// The place of an unwatched literal that is not false.
#[inline(always)]
fn not_false<C: Code>(literals: &[C], cursor: usize, contents: &[u64]) -> Option<usize> {
    let is_possible = |literal: &C| !literal.is_false(contents);
    match literals[cursor..].iter().position(is_possible) {
        Some(offset) => Some(cursor + offset),
        None => literals[2..cursor].iter().position(is_possible).map(|offset| 2 + offset),
    }
}

impl Clauses {
    /// Visits the clauses that a change may have left with one literal.
    #[inline(always)]
    pub fn hear(&mut self, change: Change, store: &mut Store) -> Pruned {
        let Change { cell, on, now, .. } = change;
        let lists = if self.is_boolean[cell] {
            let lost = 2 * cell + (now & 1) as usize;
            if !self.booleans.is_empty(lost) {
                self.booleans.visit((lost, change), (&mut self.arena, &self.is_boolean), store)?;
            }
            lost..lost + 1
        } else {
            let last = if !on.is_bound() && is_single(now) { ON_FIXED } else { ON_CHANGE };
            2 * cell..2 * cell + last + 1
        };
        for list in lists {
            if !self.general.is_empty(list) {
                self.visit_general(list, change, store)?;
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn visit_general(&mut self, list: usize, change: Change, store: &mut Store) -> Pruned {
        self.general.visit((list, change), (&mut self.arena, &self.is_boolean), store)
    }
}
