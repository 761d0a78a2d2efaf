//! The clause in the making. All its literals are false, and each cell has at most one.

use crate::search::learn::state::{Cell, Literal, NEVER, Store};

#[derive(Clone, Copy)]
pub struct Slot {
    /// It means nothing while `last` is [`NEVER`].
    pub values: u64,
    /// The entry of the trail that made the literal false.
    pub last: u32,
    is_listed: bool,
    /// Another literal was dropped on the strength of this one, so this one has to stay.
    pub is_pinned: bool,
}

const VACANT: Slot = Slot { values: 0, last: NEVER, is_listed: false, is_pinned: false };

#[derive(Default)]
pub struct Nogood {
    /// One for each cell.
    pub slots: Vec<Slot>,
    /// The first literal of each cell that has had one.
    pub met: Vec<Literal>,
}

impl Nogood {
    pub fn clear(&mut self, cells: usize) {
        self.met.drain(..).for_each(|literal| self.slots[literal.cell()] = VACANT);
        self.slots.resize(cells, VACANT);
    }

    /// Adds a false literal. Returns when its cell's literal became false, before this and now.
    #[inline(always)]
    pub fn add(&mut self, mut literal: Literal, store: &Store) -> (u32, u32) {
        let slot = &mut self.slots[literal.cell()];
        let before = slot.last;
        if before != NEVER && literal.is_within(slot.values) {
            return (before, before);
        }
        let last = store.falsified_at(literal);
        if last == NEVER {
            return (before, before);
        }
        if !literal.is_bound() {
            literal.values &= store.root[literal.cell()];
        }
        slot.values = if before == NEVER { literal.values } else { literal.or(slot.values).values };
        slot.last = before.max(last);
        if !std::mem::replace(&mut slot.is_listed, true) {
            self.met.push(literal);
        }
        (before, slot.last)
    }

    /// Takes from a cell's literal the part that its last entry accounts for, and returns that part.
    #[inline(always)]
    pub fn take_latest(&mut self, cell: Cell, store: &Store) -> Literal {
        let slot = &mut self.slots[cell];
        let excluded = store.trail[slot.last as usize].excluded();
        let (part, rest) = excluded.with(slot.values).split(excluded.values);
        (slot.values, slot.last) =
            rest.map_or((0, NEVER), |rest| (rest.values, store.falsified_at(rest)));
        part
    }

    /// Each literal, with the entry that made it false.
    pub fn literals(&self) -> impl Iterator<Item = (Literal, u32)> {
        let current =
            |met: &Literal| (met.with(self.slots[met.cell()].values), self.slots[met.cell()].last);
        self.met.iter().map(current).filter(|it| it.1 != NEVER)
    }
}
