//! Where LVO keeps its trials: some lists for each depth, all in one arena.

use bumpalo::Bump;

use super::removal::Removal;
use crate::bits::Block;

/// One value, and what trying it showed.
#[derive(Clone, Copy, Default)]
pub(super) struct Trial {
    /// Smaller is better.
    pub(super) score: u64,
    pub(super) value: u32,
    /// Where its forward check is, in whichever list its layout saves to.
    pub(super) saved: [u32; 2],
    /// Where the removals of its further look-ahead are.
    pub(super) further: [u32; 2],
}

impl Trial {
    /// The best score first, and in a tie the first value.
    pub(super) fn rank(&self) -> (u64, u32) {
        (self.score, self.value)
    }
}

/// What the trials of one variable left. The space is used again by the next at the same depth.
#[derive(Default)]
pub(crate) struct Level<'a> {
    pub(super) trials: List<'a, Trial>,
    pub(crate) blocks: List<'a, Block>,
    pub(crate) removals: List<'a, Removal>,
}

/// A list that grows within an arena. Unlike `bumpalo`'s own it can be sent to another thread.
#[derive(Default)]
pub(crate) struct List<'a, T> {
    room: &'a mut [T],
    len: usize,
}

impl<'a, T: Copy + Default> List<'a, T> {
    /// Appends items, and returns where they start and end.
    #[inline(always)]
    pub(super) fn extend(&mut self, bump: &'a Bump, items: &[T]) -> [u32; 2] {
        let (start, end) = (self.len, self.len + items.len());
        if end > self.room.len() {
            self.grow(bump, 2 * end);
        }
        self.room[start..end].iter_mut().zip(items).for_each(|(slot, item)| *slot = *item);
        self.len = end;
        [start as u32, end as u32]
    }

    #[cold]
    fn grow(&mut self, bump: &'a Bump, capacity: usize) {
        let room = bump.alloc_slice_fill_default(capacity);
        room[..self.len].copy_from_slice(self.items());
        self.room = room;
    }

    #[inline(always)]
    pub(super) fn items(&self) -> &[T] {
        &self.room[..self.len]
    }

    #[inline(always)]
    pub(super) fn items_mut(&mut self) -> &mut [T] {
        &mut self.room[..self.len]
    }

    #[inline(always)]
    pub(super) fn slice(&self, [start, end]: [u32; 2]) -> &[T] {
        &self.room[start as usize..end as usize]
    }
}

impl Level<'_> {
    #[inline(always)]
    pub(super) fn clear(&mut self) {
        (self.trials.len, self.blocks.len, self.removals.len) = (0, 0, 0);
    }
}

type Levels<'a> = Vec<Level<'a>>;

self_cell::self_cell!(
    pub(super) struct Arena {
        owner: Bump,
        #[covariant]
        dependent: Levels,
    }
);

impl Arena {
    /// `change` may not be inlined, so it should do no vector work.
    #[inline(always)]
    pub(super) fn edit<R>(
        &mut self,
        depth: usize,
        change: impl for<'a> FnOnce(&'a Bump, &mut Level<'a>) -> R,
    ) -> R {
        self.with_dependent_mut(|bump, levels| change(bump, &mut levels[depth]))
    }
}
