//! Keeps a long variable's bounds and its set cells in step.

use std::sync::Arc;

use super::interface::{Propagator, Question, Scratch};
use crate::search::learn::state::{
    Because, Domains, ELSEWHERE, Int, Literal, Pruned, Store, VALUES_PER_WORD, Words,
};

/// Values left a cell for being under the lower bound, or over the upper.
const UNDER: u32 = 0;
const OVER: u32 = 1;
/// A bound moved past values that were gone.
const RAISED: u32 = 2;
const LOWERED: u32 = 3;
/// Both bounds are within one cell, so the value is not elsewhere.
const WITHIN: u32 = 4;
/// From here on, a hint is this plus the number of a cell that has the value, and so bounds it.
const HOLDER: u32 = 5;

pub struct Channel {
    x: Int,
    words: Arc<Words>,
    /// Two places in the store's memory: the first value of the scale that may be left, and the end.
    range: usize,
}

impl Channel {
    pub fn new(x: &Int, words: &Arc<Words>, memory: &mut Vec<u64>) -> Channel {
        memory.extend([0, words.scale.len as u64]);
        Channel { x: x.clone(), words: words.clone(), range: memory.len() - 2 }
    }

    /// The places of the scale that are within the bounds.
    fn places(&self, domains: &impl Domains) -> (usize, usize) {
        let scale = &self.words.scale;
        (scale.rank(self.x.min(domains)), scale.rank_after(self.x.max(domains)))
    }

    /// The places of the first and the last value of a literal of a set cell.
    fn ends(&self, literal: Literal) -> (usize, usize) {
        let (start, bits) =
            ((literal.cell() - self.words.first) * VALUES_PER_WORD, literal.values & !ELSEWHERE);
        (start + bits.trailing_zeros() as usize, start + bits.ilog2() as usize)
    }

    fn value(&self, place: usize) -> i64 {
        self.words.scale.value(place)
    }
}

impl Propagator for Channel {
    fn propagate(&self, store: &mut Store, _: &mut Scratch) -> Pruned {
        let (x, words, (from, to)) = (&self.x, &self.words, self.places(store));
        let [old_from, old_to] = [0, 1].map(|end| store.memory[self.range + end] as usize);
        if (from, to) != (old_from, old_to) {
            words.between(old_from, from).try_for_each(|under| store.infer(!under, UNDER))?;
            words.between(to, old_to).try_for_each(|over| store.infer(!over, OVER))?;
            store.remember(self.range, from as u64);
            store.remember(self.range + 1, to as u64);
        }
        let (mut first, mut last) = (None, None);
        for (number, cell) in (HOLDER..).zip(x.set_cells()) {
            let left = Literal::among(cell, store.content(cell) & !ELSEWHERE);
            if left.values == 0 {
                continue;
            }
            let (low, high) = self.ends(left);
            if store.content(cell) & ELSEWHERE == 0 {
                store.infer(x.at_least(self.value(low)), number)?;
                store.infer(x.at_most(self.value(high)), number)?;
            }
            (first, last) = (first.or(Some(low)), Some(high));
        }
        let (Some(first), Some(last)) = (first, last) else {
            return store.infer(!x.at_most(x.max(store)), RAISED);
        };
        store.infer(x.at_least(self.value(first)), RAISED)?;
        store.infer(x.at_most(self.value(last)), LOWERED)?;
        if first / VALUES_PER_WORD == last / VALUES_PER_WORD {
            store.infer(words.literal(first).with(!ELSEWHERE), WITHIN)?;
        }
        Ok(())
    }

    fn explain(&self, question: Question<'_>, because: &mut Because<'_>, _: &mut Scratch) {
        let (Question { past, hint, ruled_out }, x, words) = (question, &self.x, &self.words);
        // The places of the scale that a bound has ruled out.
        let passed = || match ruled_out.cell() {
            cell if cell == x.cell() => (words.scale.rank(x.min(&ruled_out)), words.scale.len),
            cell if cell == x.cell() + 1 => (0, words.scale.rank_after(x.max(&ruled_out))),
            _ => (0, words.scale.len),
        };
        match hint {
            UNDER => because.fails(x.at_most(self.value(self.ends(ruled_out).1))),
            OVER => because.fails(x.at_least(self.value(self.ends(ruled_out).0))),
            RAISED => {
                because.holds(x.at_least(x.min(&past)));
                words
                    .between(self.places(&past).0, passed().1)
                    .for_each(|gone| because.fails(gone));
            }
            LOWERED => {
                because.holds(x.at_most(x.max(&past)));
                words
                    .between(passed().0, self.places(&past).1)
                    .for_each(|gone| because.fails(gone));
            }
            WITHIN => {
                let first = (ruled_out.cell() - words.first) * VALUES_PER_WORD;
                let last = (first + VALUES_PER_WORD).min(words.scale.len) - 1;
                because.holds(x.at_least(self.value(first)));
                because.holds(x.at_most(self.value(last)));
            }
            _ => {
                let (cell, (from, to)) = (words.first + (hint - HOLDER) as usize, passed());
                let gone = words.between(from, to).find(|gone| gone.cell() == cell);
                because.fails(Literal::among(cell, ELSEWHERE | gone.map_or(0, |gone| gone.values)));
            }
        }
    }
}
