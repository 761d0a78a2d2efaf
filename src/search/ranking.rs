//! Finding the best of many variables without looking at them all.

use std::collections::VecDeque;

/// A queue of variables, none of them twice.
#[derive(Clone)]
pub(crate) struct Changed {
    list: VecDeque<u32>,
    listed: Vec<bool>,
}

impl Changed {
    /// The set of all `count` variables.
    pub(crate) fn all(count: usize) -> Changed {
        Changed { list: (0..count as u32).collect(), listed: vec![true; count] }
    }

    /// An empty set, out of `count` variables.
    pub(crate) fn none(count: usize) -> Changed {
        Changed { list: VecDeque::with_capacity(count), listed: vec![false; count] }
    }

    pub(crate) fn len(&self) -> usize {
        self.list.len()
    }

    #[inline(always)]
    pub(crate) fn clear(&mut self) {
        while self.pop().is_some() {}
    }

    #[inline(always)]
    pub(crate) fn insert(&mut self, x: usize) {
        if !std::mem::replace(&mut self.listed[x], true) {
            self.list.push_back(x as u32);
        }
    }

    #[inline(always)]
    pub(crate) fn pop(&mut self) -> Option<usize> {
        let x = self.list.pop_front()? as usize;
        self.listed[x] = false;
        Some(x)
    }
}

/// A tree of matches between ranks. The smaller rank wins, and in a tie the earlier variable.
pub(crate) struct Tournament {
    /// Match `i` is between `2i` and `2i + 1`. The second half holds the variables' own ranks.
    ranks: Vec<u64>,
}

impl Tournament {
    /// The rank of a variable that does not take part.
    pub(crate) const OUT: u64 = u64::MAX;

    pub(crate) fn new(count: usize) -> Tournament {
        Tournament { ranks: vec![Tournament::OUT; 2 * count.next_power_of_two()] }
    }

    #[inline(always)]
    pub(crate) fn set(&mut self, x: usize, mut rank: u64) {
        let mut at = self.ranks.len() / 2 + x;
        while at > 0 && self.ranks[at] != rank {
            self.ranks[at] = rank;
            rank = rank.min(self.ranks[at ^ 1]);
            at /= 2;
        }
    }

    #[inline(always)]
    pub(crate) fn best_rank(&self) -> u64 {
        self.ranks[1]
    }

    /// Whether no variable takes part.
    #[inline(always)]
    pub(crate) fn is_empty(&self) -> bool {
        self.ranks[1] == Tournament::OUT
    }

    #[inline(always)]
    pub(crate) fn winner(&self) -> Option<usize> {
        let (best, leaves, mut at) = (self.ranks[1], self.ranks.len() / 2, 1);
        while at < leaves {
            at = 2 * at + usize::from(self.ranks[2 * at] != best);
        }
        (best != Tournament::OUT).then_some(at - leaves)
    }
}
