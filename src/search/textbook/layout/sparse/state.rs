//! The sparse layout's domains, and what one arc does to them.

use crate::bits::{Ones, clear_bit, full_set, has_bit, intersect, members, next_bit};
use crate::network::{Arc, Network, Rule};
use crate::search::ranking::Changed;
use crate::search::textbook::removal::Removal;
use crate::search::textbook::witness::Witness;

/// The trail starts with room for every value, or for this many removals.
const MOST_RESERVED: usize = 1 << 20;

pub(super) struct State {
    /// Variable x's domain is `words[first_word[x]..first_word[x + 1]]`.
    first_word: Vec<usize>,
    words: Vec<u64>,
    pub(super) sizes: Vec<u32>,
    /// The set of future variables.
    pub(super) future: Vec<u64>,
    pub(super) trail: Vec<Removal>,
    /// The length of the trail when each level opened.
    pub(super) levels: Vec<usize>,
    /// The variables whose place in the order is out of date.
    pub(super) changed: Changed,
    pub(super) census: Option<Census>,
}

/// The sizes of the future domains, for the searches that ask about them all.
pub(super) struct Census {
    pub(super) of_size: Vec<u32>,
    pub(super) total: usize,
}

impl Census {
    #[inline(always)]
    pub(super) fn enter(&mut self, size: u32) {
        self.of_size[size as usize] += 1;
        self.total += size as usize;
    }

    #[inline(always)]
    fn leave(&mut self, size: u32) {
        self.of_size[size as usize] -= 1;
        self.total -= size as usize;
    }
}

impl State {
    pub(super) fn new(network: &Network, census: bool) -> State {
        let count = network.len();
        let sizes: Vec<u32> = (0..count).map(|x| network.size(x) as u32).collect();
        let (mut first_word, mut words) = (vec![0], Vec::new());
        for &size in &sizes {
            words.extend(full_set(size as usize));
            first_word.push(words.len());
        }
        let census = census.then(|| {
            let mut census = Census { of_size: vec![0; network.largest_domain() + 1], total: 0 };
            sizes.iter().for_each(|&size| census.enter(size));
            census
        });
        let value_count: usize = sizes.iter().map(|&size| size as usize).sum();
        State {
            first_word,
            words,
            sizes,
            future: full_set(count).collect(),
            trail: Vec::with_capacity(value_count.min(MOST_RESERVED)),
            levels: vec![0; count],
            changed: Changed::all(count),
            census,
        }
    }

    #[inline(always)]
    pub(super) fn domain(&self, x: usize) -> &[u64] {
        &self.words[self.first_word[x]..self.first_word[x + 1]]
    }

    #[inline(always)]
    pub(super) fn is_future(&self, x: usize) -> bool {
        has_bit(&self.future, x)
    }

    #[inline(always)]
    pub(super) fn open_level(&mut self, depth: usize, x: usize) {
        self.levels[depth] = self.trail.len();
        clear_bit(&mut self.future, x);
        self.changed.insert(x);
        if let Some(census) = &mut self.census {
            census.leave(self.sizes[x]);
        }
    }

    /// Takes some values out of a domain, or puts them back.
    #[inline(always)]
    pub(super) fn flip(&mut self, removal: Removal, resize: impl Fn(u32, u32) -> u32) {
        let x = removal.var as usize;
        self.words[self.first_word[x] + removal.word as usize] ^= removal.bits;
        let (old, new) = (self.sizes[x], resize(self.sizes[x], removal.bits.count_ones()));
        self.sizes[x] = new;
        self.changed.insert(x);
        if let Some(census) = &mut self.census {
            census.leave(old);
            census.enter(new);
        }
    }

    #[inline(always)]
    pub(super) fn remove(&mut self, removal: Removal) {
        self.flip(removal, |size, lost| size - lost);
        self.trail.push(removal);
    }

    /// Removes from y the values that `lost(self, word, values)` picks out of each word.
    #[inline(always)]
    fn filter(
        &mut self,
        y: usize,
        cause: usize,
        witness: &mut impl Witness,
        lost: impl Fn(&State, usize, u64) -> u64,
    ) -> bool {
        let first = self.first_word[y];
        for word in 0..self.first_word[y + 1] - first {
            let bits = lost(self, word, self.words[first + word]);
            if bits != 0 {
                let removal =
                    Removal { var: y as u32, cause: cause as u32, word: word as u32, bits };
                self.remove(removal);
                witness.removed(removal);
            }
        }
        if self.sizes[y] == 0 {
            witness.emptied(y, cause);
        }
        self.sizes[y] != 0
    }

    /// Whether the neighbour that `arc` leads to has a value to go with x = a.
    #[inline(always)]
    pub(super) fn supports(&self, network: &Network, x: usize, a: usize, arc: &Arc) -> bool {
        let domain = self.domain(arc.to as usize);
        match network.rule(arc) {
            Rule::Matrix(start) => intersect(domain, network.row(*start, domain.len(), a)),
            _ => members(domain).any(|b| network.allows(x, a, arc, b)),
        }
    }

    /// Removes the values of the neighbour that no value of x supports.
    #[inline(always)]
    pub(super) fn revise(
        &mut self,
        network: &Network,
        x: usize,
        arc: &Arc,
        witness: &mut impl Witness,
    ) -> bool {
        let y = arc.to as usize;
        let (before, words) = (self.sizes[y] as usize, self.domain(y).len());
        let back = network.opposite(x, arc);
        let consistent = match *network.rule(arc) {
            // Whichever side has fewer values is the one to loop over.
            Rule::Matrix(start) if self.sizes[x] as usize * words <= 2 * before => self.filter(
                y,
                x,
                witness,
                #[inline(always)]
                |state, word, mut lost| {
                    for a in members(state.domain(x)) {
                        lost &= !network.row(start, words, a)[word];
                        if lost == 0 {
                            break;
                        }
                    }
                    lost
                },
            ),
            Rule::Different => {
                let only = next_bit(self.domain(x), 0).expect("x has one value");
                self.forward(network, x, only, arc, witness)
            }
            _ => self.filter(
                y,
                x,
                witness,
                #[inline(always)]
                |state, word, values| {
                    select(values, |bit| !state.supports(network, y, 64 * word + bit, &back))
                },
            ),
        };
        witness.visited(before, before - self.sizes[y] as usize);
        consistent
    }

    /// Removes the values of the neighbour that conflict with x = a.
    #[inline(always)]
    pub(super) fn forward(
        &mut self,
        network: &Network,
        x: usize,
        a: usize,
        arc: &Arc,
        witness: &mut impl Witness,
    ) -> bool {
        let y = arc.to as usize;
        match *network.rule(arc) {
            Rule::Matrix(start) => {
                let row = network.row(start, self.domain(y).len(), a);
                self.filter(
                    y,
                    x,
                    witness,
                    #[inline(always)]
                    |_, word, values| values & !row[word],
                )
            }
            Rule::Different => network.same_value(x, a, y).is_none_or(
                #[inline(always)]
                |b| {
                    let equal = |word| u64::from(word == b / 64) << (b % 64);
                    self.filter(
                        y,
                        x,
                        witness,
                        #[inline(always)]
                        |_, word, values| values & equal(word),
                    )
                },
            ),
            Rule::Ask(_) => self.filter(y, x, witness, |_, word, values| {
                select(values, |bit| !network.allows(x, a, arc, 64 * word + bit))
            }),
        }
    }
}

/// The bits of a word that pass a test.
#[inline(always)]
fn select(word: u64, test: impl Fn(usize) -> bool) -> u64 {
    Ones(word).fold(0, |chosen, bit| chosen | u64::from(test(bit)) << bit)
}
