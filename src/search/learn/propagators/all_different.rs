//! All-different, in a cheap part that is enough for correctness and a costly one that counts.

use std::sync::Arc;

use super::interface::{Propagator, Question, Scratch, zeros};
use crate::bits::count_bits;
use crate::search::learn::state::{Because, Int, Literal, Pruned, Store};

/// Once one variable of a list is fixed, takes its value from the others.
pub struct Distinct {
    pub list: Arc<[Int]>,
    pub own: usize,
    /// Ascending. Any number of variables may take one of these.
    pub except: Arc<[i64]>,
}

impl Propagator for Distinct {
    fn propagate(&self, store: &mut Store, _: &mut Scratch) -> Pruned {
        let value = self.list[self.own].fixed(store);
        let Some(value) = value.filter(|value| self.except.binary_search(value).is_err()) else {
            return Ok(());
        };
        for (place, other) in self.list.iter().enumerate().filter(|it| it.0 != self.own) {
            if let Some(differs) = other.without(value, store) {
                store.infer(differs, place as u32)?;
            }
        }
        Ok(())
    }

    fn explain(
        &self,
        Question { past, hint, .. }: Question<'_>,
        because: &mut Because<'_>,
        _: &mut Scratch,
    ) {
        let own = &self.list[self.own];
        because.has_its_value(own, &past);
        because.could_lose(&self.list[hint as usize], own.min(&past), &past);
    }
}

/// While the nearest set has this many values to spare, one run is left out.
const SPARE_PER_REST: i64 = 4;

/// Finds Hall sets among the smallest domains, as McCreesh and Prosser do: k variables with k values
/// between them need all of those.
pub struct HallSets {
    /// Each has literals for its values.
    pub list: Vec<Int>,
    /// Every value is `base + i` for a bit i of so many words.
    pub base: i64,
    pub words: usize,
    /// The place in the store's memory of the number of runs to leave out.
    pub rest: usize,
}

impl HallSets {
    fn base_of(&self, word: usize) -> i64 {
        self.base + 64 * word as i64
    }

    /// Notes that some variables have no values outside a set.
    fn confine(&self, members: &[(i64, i64)], values: &[u64], store: &mut Store) -> u32 {
        store.note(|_, because| {
            for &(_, place) in members {
                for (word, values) in values.iter().enumerate() {
                    because.lacks(&self.list[place as usize], self.base_of(word), !values);
                }
            }
        })
    }
}

impl Propagator for HallSets {
    fn propagate(&self, store: &mut Store, scratch: &mut Scratch) -> Pruned {
        if let Some(rest) = store.memory[self.rest].checked_sub(1) {
            store.remember(self.rest, rest);
            return Ok(());
        }
        let (by_size, words) = (&mut scratch.pairs, self.words);
        let (domains, rest) = zeros(&mut scratch.words, (self.list.len() + 2) * words)
            .split_at_mut(self.list.len() * words);
        let (taken, union) = rest.split_at_mut(words);
        by_size.clear();
        for ((place, x), domain) in (0..).zip(&self.list).zip(domains.chunks_exact_mut(words)) {
            for (word, bits) in domain.iter_mut().enumerate() {
                *bits = x.window(self.base_of(word), store);
            }
            by_size.extend(Some((count_bits(domain) as i64, place)).filter(|it| it.0 > 1));
        }
        by_size.sort_unstable();

        // The last Hall set, with the hint for it once it has been of use.
        let (mut members, mut hint, mut least_spare) = (0, None, i64::MAX);
        for (count, &(_, place)) in (1..).zip(by_size.iter()) {
            let (x, domain) =
                (&self.list[place as usize], &domains[place as usize * words..][..words]);
            for word in 0..words {
                if domain[word] & taken[word] != 0 {
                    let hint = *hint
                        .get_or_insert_with(|| self.confine(&by_size[..members], taken, store));
                    let lost = x.literals(self.base_of(word), taken[word]);
                    lost.into_iter().try_for_each(|lost| store.infer(!lost, hint))?;
                }
                union[word] |= domain[word];
            }
            let spare = count_bits(union) as i64 - count as i64;
            if spare < 0 {
                let hint = self.confine(&by_size[..count], union, store);
                return store.infer(Literal::FALSE, hint);
            } else if spare == 0 {
                taken.copy_from_slice(union);
                (members, hint) = (count, None);
            }
            least_spare = least_spare.min(spare);
        }
        if !by_size.is_empty() && least_spare >= SPARE_PER_REST {
            store.remember(self.rest, (least_spare / SPARE_PER_REST) as u64);
        }
        Ok(())
    }
}
