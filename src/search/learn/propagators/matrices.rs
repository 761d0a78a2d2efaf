//! Arc consistency on the bit matrices of a [`Network`].
//!
//! A value that lost its support is explained by the absence of its supports, which is its row of the
//! opposite matrix. Variable x of the network has cell x + 1, unless it is long.

use std::sync::Arc as Shared;

use super::interface::{Scratch, zeros};
use crate::bits::{Ones, clear_bit, count_bits, intersect, members, set_bit, window, words_for};
use crate::network::{Arc, Network, Rule};
use crate::search::costs;
use crate::search::learn::state::{
    Because, CONSTANT, Cell, Change, ELSEWHERE, Int, Literal, Pruned, Reason, Store,
    VALUES_PER_WORD, is_single,
};
use crate::search::ranking::Changed;

const FIRST_CELL: Cell = CONSTANT + 1;

pub struct Matrices {
    pub network: Shared<Network>,
    /// The variables of the network. Their bits are its bits.
    pub ints: Vec<Int>,
    /// For each, the largest domain from which it can prune a neighbour.
    most_conflicts: Vec<u32>,
    /// For each, whether it and its neighbours take a word each.
    is_short: Vec<bool>,
    /// For each set cell of a long variable, that variable.
    long_owners: Vec<Option<u32>>,
}

impl Matrices {
    pub fn new(network: Shared<Network>, ints: Vec<Int>) -> Matrices {
        let mut long_owners = Vec::new();
        for (x, int) in (0..).zip(&ints).filter(|(_, int)| int.is_wide()) {
            long_owners.resize(int.set_cells().end.max(long_owners.len()), None);
            long_owners[int.set_cells()].fill(Some(x));
        }
        let most = |x| network.arcs(x).iter().map(|arc| arc.most_conflicts).max().unwrap_or(0);
        let is_short = |x: usize| {
            let is_long = |y: usize| ints[y].is_wide();
            long_owners.is_empty()
                || !(is_long(x) || network.arcs(x).iter().any(|arc| is_long(arc.to as usize)))
        };
        Matrices {
            most_conflicts: (0..ints.len()).map(most).collect(),
            is_short: (0..ints.len()).map(is_short).collect(),
            long_owners,
            network,
            ints,
        }
    }

    /// The literal for one bit of a variable.
    pub fn literal(&self, x: usize, a: usize) -> Literal {
        match &self.ints[x] {
            Int::Long { words, .. } => words.literal(a),
            _ => Literal::among(FIRST_CELL + x, 1 << a),
        }
    }

    /// Passes a change on. A forward check is cheap, and is made at once. A revision joins the queue.
    #[inline(always)]
    pub fn hear(&self, change: Change, store: &mut Store, unrevised: &mut Changed) -> Pruned {
        let x = change.cell.wrapping_sub(FIRST_CELL);
        match self.is_short.get(x) {
            Some(true) if is_single(change.now) => return self.forward_check(x, store),
            Some(true) if change.now.count_ones() > self.most_conflicts[x] => {}
            Some(_) => unrevised.insert(x),
            None if let Some(&Some(x)) = self.long_owners.get(change.cell) => {
                unrevised.insert(x as usize)
            }
            None => {}
        }
        Ok(())
    }

    /// Removes the values of x's neighbours that go with no value of x.
    #[inline]
    pub fn revise(&self, x: usize, store: &mut Store, scratch: &mut Scratch) -> Pruned {
        match self.is_short[x] {
            true if is_single(store.contents[FIRST_CELL + x]) => self.forward_check(x, store),
            true => self.revise_short(x, store),
            false => self.revise_long(x, store, scratch),
        }
    }

    /// The values of a short neighbour that go with x = a.
    #[inline(always)]
    fn supports(&self, x: usize, a: usize, arc: &Arc) -> u64 {
        match *self.network.rule(arc) {
            Rule::Matrix(start) => self.network.row(start, 1, a)[0],
            // No relation here has to be asked.
            _ => self.network.same_value(x, a, arc.to as usize).map_or(u64::MAX, |b| !(1 << b)),
        }
    }

    #[inline(never)]
    fn forward_check(&self, x: usize, store: &mut Store) -> Pruned {
        let a = store.contents[FIRST_CELL + x].trailing_zeros() as usize;
        let mut arcs = (0..).zip(self.network.arcs(x));
        store.work += costs::FORWARD_CHECK.of(self.network.arcs(x).len());
        loop {
            // Most arcs prune nothing, and a loop that only reads keeps its pointers in registers.
            let domains = &store.contents[FIRST_CELL..];
            let (index, y, lost) = loop {
                let Some((index, arc)) = arcs.next() else { return Ok(()) };
                let lost = domains[arc.to as usize] & !self.supports(x, a, arc);
                if lost != 0 {
                    break (index, arc.to as usize, lost);
                }
            };
            let reason = Reason::Arc { from: x as u32, arc: index };
            store.enforce(Literal::among(FIRST_CELL + y, !lost), reason)?;
        }
    }

    fn revise_short(&self, x: usize, store: &mut Store) -> Pruned {
        let (network, values) = (&*self.network, store.contents[FIRST_CELL + x]);
        let (size, first, last) = (values.count_ones(), values.trailing_zeros(), values.ilog2());
        let (inner, mut rows) = (values & !(1 << first | 1 << last), 0);
        for (index, arc) in (0..).zip(network.arcs(x)) {
            // One branch, which mostly goes one way where each of the two would not.
            if (size > arc.most_conflicts) | (values & network.harmless(arc) != 0) {
                continue;
            }
            // With two values on this side, no other kind of relation can prune.
            let Rule::Matrix(start) = *network.rule(arc) else { continue };
            let (cell, row) = (FIRST_CELL + arc.to as usize, |a| network.row(start, 1, a)[0]);
            // Neighbouring values tend to have alike supports, so the two ends cover the most.
            let mut lost = store.contents[cell] & !(row(first as usize) | row(last as usize));
            rows += 2;
            let mut others = Ones(inner);
            while lost != 0
                && let Some(a) = others.next()
            {
                lost &= !row(a);
                rows += 1;
            }
            if lost != 0 {
                store.enforce(
                    Literal::among(cell, !lost),
                    Reason::Arc { from: x as u32, arc: index },
                )?;
            }
        }
        store.work += costs::ARC * network.arcs(x).len() as u64 + costs::ROW.of(1) * rows;
        Ok(())
    }

    fn revise_long(&self, x: usize, store: &mut Store, scratch: &mut Scratch) -> Pruned {
        let (network, most) = (&*self.network, words_for(self.network.largest_domain()) + 1);
        let (values, rest) = zeros(&mut scratch.words, 3 * most).split_at_mut(most);
        let (lost, doubtful) = rest.split_at_mut(most);
        let values = self.gather(x, &store.contents, values);
        let size = count_bits(values);
        let (Some(first), Some(last)) = (members(values).next(), last_member(values)) else {
            // The channel is about to fail.
            return Ok(());
        };
        for (index, arc) in (0..).zip(network.arcs(x)) {
            store.work += costs::ARC;
            if size > arc.most_conflicts as usize || values[0] & network.harmless(arc) != 0 {
                continue;
            }
            let (y, reason) = (arc.to as usize, Reason::Arc { from: x as u32, arc: index });
            let (&Rule::Matrix(start), &Rule::Matrix(back)) =
                (network.rule(arc), network.rule(&network.opposite(x, arc)))
            else {
                let same = network.same_value(x, first, y).filter(|_| size == 1);
                same.map_or(Ok(()), |b| store.enforce(!self.literal(y, b), reason))?;
                continue;
            };
            let lost = self.gather(y, &store.contents, lost);
            let spare = |lost: &mut [u64], a| {
                let row = network.row(start, lost.len(), a);
                lost.iter_mut().zip(row).for_each(|(lost, row)| *lost &= !row);
            };
            spare(lost, first);
            spare(lost, last);
            // Whichever side has fewer values is the one to loop over.
            let count = count_bits(lost);
            store.work += costs::ROW.of(lost.len()) * (2 + count.min(size)) as u64;
            if count == 0 {
                continue;
            } else if count < size {
                doubtful[..lost.len()].copy_from_slice(lost);
                let has_support =
                    |&b: &usize| intersect(network.row(back, values.len(), b), values);
                members(&doubtful[..lost.len()])
                    .filter(has_support)
                    .for_each(|b| clear_bit(lost, b));
            } else {
                members(values).for_each(|a| spare(lost, a));
            }
            self.scatter(y, lost).try_for_each(|literal| store.enforce(!literal, reason))?;
        }
        Ok(())
    }

    /// Writes x's domain as the network has it, with 64 values to a word.
    pub fn gather<'a>(&self, x: usize, contents: &[u64], room: &'a mut [u64]) -> &'a mut [u64] {
        let (int, words) = (&self.ints[x], words_for(self.network.size(x)));
        if !int.is_wide() {
            room[0] = contents[FIRST_CELL + x];
            return &mut room[..1];
        }
        room[..=words].fill(0);
        for (place, content) in (0..).step_by(VALUES_PER_WORD).zip(&contents[int.set_cells()]) {
            let bits = u128::from(content & !ELSEWHERE) << (place % 64);
            room[place / 64] |= bits as u64;
            room[place / 64 + 1] |= (bits >> 64) as u64;
        }
        &mut room[..words]
    }

    /// The other way: a literal for each cell that has some of these values of x.
    fn scatter<'a>(&self, x: usize, values: &'a [u64]) -> impl Iterator<Item = Literal> + use<'a> {
        let (cells, own) = match &self.ints[x] {
            long @ Int::Long { .. } => (long.set_cells(), !ELSEWHERE),
            _ => (FIRST_CELL + x..FIRST_CELL + x + 1, u64::MAX),
        };
        let literal = move |(cell, place)| Literal::among(cell, window(values, place) & own);
        cells.zip((0..).step_by(VALUES_PER_WORD)).map(literal).filter(|it| it.values != 0)
    }

    #[inline]
    pub fn explain(
        &self,
        (x, arc): (usize, usize),
        ruled_out: Literal,
        because: &mut Because<'_>,
        scratch: &mut Scratch,
    ) {
        let (network, arc) = (&*self.network, &self.network.arcs(x)[arc]);
        let (y, back) = (arc.to as usize, network.opposite(x, arc));
        if self.is_short[x] {
            let missing = Ones(ruled_out.values).fold(0, |all, b| all | self.supports(y, b, &back));
            return because.fails(Literal::among(FIRST_CELL + x, missing));
        }
        let first = match &self.ints[y] {
            Int::Long { words, .. } => (ruled_out.cell() - words.first) * VALUES_PER_WORD,
            _ => 0,
        };
        let missing = zeros(&mut scratch.words, words_for(network.size(x)));
        for b in Ones(ruled_out.values).map(|bit| first + bit) {
            match *network.rule(&back) {
                Rule::Matrix(start) => {
                    let row = network.row(start, missing.len(), b);
                    missing.iter_mut().zip(row).for_each(|(missing, row)| *missing |= row);
                }
                _ => {
                    let same = network.same_value(y, b, x);
                    (0..network.size(x))
                        .filter(|&a| Some(a) != same)
                        .for_each(|a| set_bit(missing, a));
                }
            }
        }
        self.scatter(x, missing).for_each(|literal| because.fails(literal));
    }
}

fn last_member(words: &[u64]) -> Option<usize> {
    let word = words.iter().rposition(|&word| word != 0)?;
    Some(64 * word + words[word].ilog2() as usize)
}
