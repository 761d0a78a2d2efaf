//! A circuit lies within one strongly connected component of the arcs that are left.

use super::interface::{Propagator, Scratch, zeros};
use crate::bits::{Ones, words_for};
use crate::search::costs;
use crate::search::learn::state::{Domains, Int, Literal, Pruned, Store};

/// It is implied by [`OneCycle`](super::OneCycle), and numbers the nodes as that does.
pub struct Connected {
    pub next: Vec<Int>,
    pub start: i64,
}

fn has(set: &[u64], node: usize) -> bool {
    set[node / 64] >> (node % 64) & 1 == 1
}

fn add(set: &mut [u64], node: usize) {
    set[node / 64] |= 1 << (node % 64);
}

/// Fills a set, and a list in breadth-first order, with the nodes that `root` leads to.
fn descendants(root: usize, arcs: &[u64], set: &mut [u64], list: &mut Vec<usize>) {
    add(set, root);
    list.clear();
    list.push(root);
    let (words, mut done) = (set.len(), 0);
    while let Some(&node) = list.get(done) {
        for (word, (seen, successors)) in set.iter_mut().zip(&arcs[node * words..]).enumerate() {
            list.extend(Ones(successors & !*seen).map(|bit| 64 * word + bit));
            *seen |= successors;
        }
        done += 1;
    }
}

/// Fills a set with the nodes of a list that lead to `root`. Going against the breadth-first order
/// follows whole paths in one pass.
fn ancestors(root: usize, arcs: &[u64], set: &mut [u64], list: &mut Vec<usize>) {
    add(set, root);
    list.reverse();
    let (words, mut left) = (set.len(), usize::MAX);
    while list.len() < left {
        left = list.len();
        list.retain(|&node| {
            let leads_there = set.iter().zip(&arcs[node * words..]).any(|(a, b)| a & b != 0);
            if leads_there {
                add(set, node);
            }
            !leads_there
        });
    }
}

impl Connected {
    fn stays_put(&self, node: usize) -> Literal {
        self.next[node].equal(self.start + node as i64).expect("a successor has literals")
    }

    fn base_of(&self, word: usize) -> i64 {
        self.start + 64 * word as i64
    }

    /// No arc leaves `closed`, so the cycle is all inside or all outside it, as `root` is.
    fn cut(&self, root: usize, closed: &[u64], store: &mut Store) -> Pruned {
        let mut noted = None;
        for node in (0..self.next.len()).filter(|&node| has(closed, node) != has(closed, root)) {
            if store.is_true(self.stays_put(node)) {
                continue;
            }
            let hint = *noted.get_or_insert_with(|| self.note_cut(root, closed, store));
            store.infer(self.stays_put(node), hint)?;
        }
        Ok(())
    }

    fn note_cut(&self, root: usize, closed: &[u64], store: &mut Store) -> u32 {
        store.note(|_, because| {
            because.fails(self.stays_put(root));
            for (_, x) in self.next.iter().enumerate().filter(|it| has(closed, it.0)) {
                for (word, inside) in closed.iter().enumerate() {
                    because.lacks(x, self.base_of(word), !inside);
                }
            }
        })
    }
}

impl Propagator for Connected {
    fn propagate(&self, store: &mut Store, scratch: &mut Scratch) -> Pruned {
        let (count, words) = (self.next.len(), words_for(self.next.len()));
        let Some(root) = (0..count).find(|&node| store.is_false(self.stays_put(node))) else {
            return Ok(());
        };
        let (arcs, sets) =
            zeros(&mut scratch.words, (count + 2) * words).split_at_mut(count * words);
        for (x, successors) in self.next.iter().zip(arcs.chunks_exact_mut(words)) {
            for (word, bits) in successors.iter_mut().enumerate() {
                *bits = x.window(self.base_of(word), store);
            }
        }
        store.work += costs::TERM * arcs.len() as u64;
        let (reached, returning) = sets.split_at_mut(words);
        descendants(root, arcs, reached, &mut scratch.places);
        self.cut(root, reached, store)?;
        ancestors(root, arcs, returning, &mut scratch.places);
        // What is reached and does not return is a trap.
        reached.iter_mut().zip(returning).for_each(|(trap, returning)| *trap &= !*returning);
        self.cut(root, reached, store)
    }
}
