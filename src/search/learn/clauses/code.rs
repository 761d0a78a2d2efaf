//! The two ways to write a literal in the arena, and the lists of watches for each.

use wide::bytemuck::Pod;

use crate::search::learn::state::{Cell, Change, Domains, Literal, is_single};

/// A cell's number times two, plus the value.
pub type Boolean = u32;

/// A literal's tag, and the two halves of its values.
pub type General = [u32; 3];

/// The lists of a cell that is no Boolean: to be visited at each change, and once it has one value.
pub const ON_CHANGE: usize = 0;
pub const ON_FIXED: usize = 1;

pub trait Code: Pod {
    /// What a watch keeps of its own literal, to tell that it has become false.
    type Own: Copy;

    fn encode(literal: Literal) -> Self;
    fn decode(self) -> Literal;
    fn cell(self) -> Cell;
    fn is_false(self, contents: &[u64]) -> bool;
    fn is_true(self, contents: &[u64]) -> bool;
    fn own(self) -> Self::Own;
    fn has_become_false(own: Self::Own, change: Change) -> bool;

    /// The list for a watch of this literal. Each cell has two, and a Boolean's are for its values.
    fn list(self, is_boolean: &[bool], root: &[u64]) -> usize;

    fn watches<'a>(
        booleans: &'a mut Watches<Boolean>,
        general: &'a mut Watches<General>,
    ) -> &'a mut Watches<Self>;
}

impl Code for Boolean {
    type Own = ();

    #[inline(always)]
    fn encode(literal: Literal) -> Boolean {
        2 * literal.tag + u32::from(literal.values & 1 == 0)
    }

    #[inline(always)]
    fn decode(self) -> Literal {
        Literal::among(self.cell(), u64::from(1 + self % 2))
    }

    #[inline(always)]
    fn cell(self) -> Cell {
        self as usize / 2
    }

    #[inline(always)]
    fn is_false(self, contents: &[u64]) -> bool {
        contents[self.cell()] == u64::from(2 - self % 2)
    }

    #[inline(always)]
    fn is_true(self, contents: &[u64]) -> bool {
        contents[self.cell()] == u64::from(1 + self % 2)
    }

    #[inline(always)]
    fn own(self) {}

    #[inline(always)]
    fn has_become_false((): (), _: Change) -> bool {
        true
    }

    #[inline(always)]
    fn list(self, _: &[bool], _: &[u64]) -> usize {
        self as usize
    }

    fn watches<'a>(
        booleans: &'a mut Watches<Self>,
        _: &'a mut Watches<General>,
    ) -> &'a mut Watches<Self> {
        booleans
    }
}

impl Code for General {
    type Own = u64;

    #[inline(always)]
    fn encode(literal: Literal) -> General {
        [literal.tag, literal.values as u32, (literal.values >> 32) as u32]
    }

    #[inline(always)]
    fn decode(self) -> Literal {
        Literal { tag: self[0], values: self.own() }
    }

    #[inline(always)]
    fn cell(self) -> Cell {
        self.decode().cell()
    }

    #[inline(always)]
    fn is_false(self, contents: &[u64]) -> bool {
        contents.is_false(self.decode())
    }

    #[inline(always)]
    fn is_true(self, contents: &[u64]) -> bool {
        contents.is_true(self.decode())
    }

    #[inline(always)]
    fn own(self) -> u64 {
        u64::from(self[1]) | u64::from(self[2]) << 32
    }

    #[inline(always)]
    fn has_become_false(own: u64, Change { on, before, now, .. }: Change) -> bool {
        on.with(own).is_false_in(now) & !on.with(own).is_false_in(before)
    }

    #[inline(always)]
    fn list(self, is_boolean: &[bool], root: &[u64]) -> usize {
        let (literal, cell) = (self.decode(), self.cell());
        if is_boolean[cell] {
            return Boolean::encode(literal) as usize;
        }
        // "x ≠ a" stays possible until x has one value.
        let waits = !literal.is_bound() && is_single(root[cell] & !literal.values);
        2 * cell + if waits { ON_FIXED } else { ON_CHANGE }
    }

    fn watches<'a>(
        _: &'a mut Watches<Boolean>,
        general: &'a mut Watches<Self>,
    ) -> &'a mut Watches<Self> {
        general
    }
}

#[derive(Clone, Copy)]
pub(super) struct Watch<C: Code> {
    pub(super) own: C::Own,
    /// Another literal of the clause. While it is true, the clause need not be read.
    pub(super) blocker: C,
    /// The clause's place times two, plus one if the blocker is all the rest of it.
    pub(super) clause: u32,
}

/// There are no lists until a clause wants one.
#[derive(Clone)]
pub struct Watches<C: Code>(pub(super) Vec<Vec<Watch<C>>>);

impl<C: Code> Default for Watches<C> {
    fn default() -> Self {
        Watches(Vec::new())
    }
}

impl<C: Code> Watches<C> {
    pub(super) fn make_room(&mut self, cells: usize) {
        self.0.resize_with(2 * cells, Vec::new);
    }

    #[inline(always)]
    pub(super) fn add(&mut self, list: usize, own: C, blocker: C, clause: u32, is_pair: bool) {
        self.0[list].push(Watch {
            own: own.own(),
            blocker,
            clause: 2 * clause + u32::from(is_pair),
        });
    }

    /// Drops the watches of the clauses from a place on.
    pub(super) fn drop_from(&mut self, place: usize) {
        self.0.iter_mut().for_each(|list| list.retain(|watch| (watch.clause as usize / 2) < place));
    }

    /// The same, where only some lists can have any.
    pub(super) fn drop_in(&mut self, lists: &[usize], place: usize) {
        for &list in lists {
            if let Some(watches) = self.0.get_mut(list) {
                watches.retain(|watch| (watch.clause as usize / 2) < place);
            }
        }
    }

    #[inline(always)]
    pub(super) fn is_empty(&self, list: usize) -> bool {
        self.0.get(list).is_none_or(Vec::is_empty)
    }
}
