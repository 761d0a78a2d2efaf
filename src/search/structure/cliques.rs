//! Cliques of variables that must all differ, however their constraints were written.

use crate::bits::{Simd, clear_bit, members, next_bit, set_bit, words_for};
use crate::network::Network;
use crate::search::costs::{self, Cost};

/// Only this many variables are considered, the first in the base order.
const MOST_VARIABLES: usize = 4096;

/// The work that may go into cliques at first, and if they keep being of use, by the number of arcs.
const FIRST_BUDGET: Cost = Cost::new(20_000, 30);
const LARGEST_BUDGET: Cost = Cost::new(100_000, 60);

/// A useful clique pays for this many more like it.
const TRIES_EARNED: u64 = 4;

/// Grows cliques greedily, each from an edge that no earlier one covers, while its budget lasts.
pub(crate) struct Cliques {
    /// The variables that might be in a clique with too few values to spare.
    vars: Vec<u32>,
    /// Adjacency matrices over `vars`, with this many words to a row.
    words: usize,
    adjacent: Vec<u64>,
    uncovered: Vec<u64>,
    /// Where the next clique starts, and how many starts in a row had no edge left.
    start: usize,
    barren: usize,
    candidates: Vec<u64>,
    clique: Vec<u32>,
    work: u64,
    budget: u64,
    /// How far the budget can be raised.
    most: u64,
    /// What the last clique cost.
    last_cost: u64,
}

impl Cliques {
    /// `sizes` are those of the current domains.
    pub(crate) fn new(network: &Network, sizes: &[usize]) -> Cliques {
        let rivals = |x: usize| {
            network
                .arcs(x)
                .iter()
                .filter(|arc| sizes[arc.to as usize] > 1 && network.excludes_equal(arc))
        };
        let crowded = |&x: &usize| sizes[x] > 1 && rivals(x).count() + 1 >= sizes[x].max(3);
        let vars: Vec<u32> =
            (0..network.len()).filter(crowded).take(MOST_VARIABLES).map(|x| x as u32).collect();
        let mut places = vec![None; network.len()];
        (0..).zip(&vars).for_each(|(place, &x)| places[x as usize] = Some(place));
        let words = words_for(vars.len()).max(1);
        let (mut adjacent, mut arcs) = (vec![0; vars.len() * words], 0);
        for (row, &x) in adjacent.chunks_exact_mut(words).zip(&vars) {
            for place in rivals(x as usize).filter_map(|arc| places[arc.to as usize]) {
                set_bit(row, place);
                arcs += 1;
            }
        }
        Cliques {
            vars,
            words,
            uncovered: adjacent.clone(),
            adjacent,
            start: 0,
            barren: 0,
            candidates: vec![0; words],
            clique: Vec::new(),
            work: 0,
            budget: FIRST_BUDGET.of(arcs),
            most: LARGEST_BUDGET.of(arcs),
            last_cost: 0,
        }
    }

    pub(crate) fn work(&self) -> u64 {
        self.work
    }

    /// The last clique was of use, so there are likely to be more.
    pub(crate) fn encourage(&mut self) {
        self.budget = self.most.min(self.budget + TRIES_EARNED * self.last_cost);
    }

    pub(crate) fn next(&mut self, simd: impl Simd) -> Option<&[u32]> {
        while self.work < self.budget && self.barren < self.vars.len() {
            let first = self.start;
            self.start = (first + 1) % self.vars.len();
            self.barren += 1;
            if next_bit(self.row(&self.uncovered, first), 0).is_some() {
                self.barren = 0;
                let before = self.work;
                // For the back end's instruction that counts bits.
                simd.enter(
                    #[inline(always)]
                    || self.grow(first),
                );
                self.last_cost = self.work - before;
                return Some(&self.clique);
            }
        }
        None
    }

    fn row<'a>(&self, matrix: &'a [u64], place: usize) -> &'a [u64] {
        &matrix[place * self.words..][..self.words]
    }

    /// Adds, each time, the candidate that keeps the most candidates.
    #[inline(always)]
    fn grow(&mut self, first: usize) {
        self.clique.clear();
        self.candidates.fill(u64::MAX);
        let mut next = Some(first);
        while let Some(place) = next {
            self.clique.push(place as u32);
            let neighbours = &self.adjacent[place * self.words..];
            self.candidates
                .iter_mut()
                .zip(neighbours)
                .for_each(|(word, neighbours)| *word &= neighbours);
            let among =
                if place == first { self.row(&self.uncovered, first) } else { &self.candidates };
            let (mut best, mut looked) = (None, 1);
            for other in members(among) {
                let common = self.row(&self.adjacent, other).iter().zip(&self.candidates);
                let kept: u32 = common.map(|(a, b)| (a & b).count_ones()).sum();
                best = best.max(Some((kept, std::cmp::Reverse(other))));
                looked += 1;
            }
            self.work += looked * costs::CLIQUE_CANDIDATE.of(self.words);
            next = best.map(|(_, other)| other.0);
        }
        for &a in &self.clique {
            let row = &mut self.uncovered[a as usize * self.words..];
            self.clique.iter().for_each(|&b| clear_bit(row, b as usize));
        }
        self.clique.iter_mut().for_each(|place| *place = self.vars[*place as usize]);
    }
}
