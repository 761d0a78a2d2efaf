//! Compact table (Demeulenaere et al.), with wildcards (Verhaeghe et al.).
//!
//! A set of bits says which tuples are still alive, and each value has a *row*: the set of its tuples.
//! A value is explained by enough absent values to kill all its tuples.

use std::ops::Range;
use std::sync::Arc;

use super::interface::{Propagator, Question, Scratch, zeros};
use crate::Table;
use crate::bits::{Ones, full_set, low_bits, set_bit, words_for};
use crate::search::learn::state::{
    Because, Cell, Domains, ELSEWHERE, Int, Literal, Pruned, Store, VALUES_PER_WORD,
};

/// In place of a column: no tuple is left.
const FAILED: u32 = u32::MAX;

/// A variable as a table sees it: set cells, in which each value has one bit.
pub struct Column {
    cells: Range<Cell>,
    /// The value of each row. A bit that stands for none has `None`.
    pub values: Vec<Option<i64>>,
}

impl Column {
    /// `bits` are all that a small variable's cell could have.
    pub fn new(x: &Int, bits: u64) -> Column {
        let values = match x {
            Int::Long { words, .. } => {
                (0..words.scale.len).map(|at| Some(words.scale.value(at))).collect()
            }
            _ => (0..=bits.ilog2())
                .map(|bit| (bits >> bit & 1 == 1).then(|| x.min(&(1u64 << bit))))
                .collect(),
        };
        Column { cells: x.set_cells(), values }
    }
}

/// The rows of a table. Equal tables on columns of equal values share them.
pub struct Supports {
    tuples: usize,
    words: usize,
    /// Each column's first row. After its values comes a row of its wildcards.
    firsts: Vec<usize>,
    rows: Vec<u64>,
}

impl Supports {
    pub fn bytes(table: &Table, columns: &[Column]) -> usize {
        let words = words_for(table.tuples().len() + table.patterns().len());
        columns
            .iter()
            .map(|column| column.values.len() + 1)
            .sum::<usize>()
            .saturating_mul(8 * words)
    }

    /// The table must list supports.
    pub fn new(table: &Table, columns: &[Column]) -> Supports {
        let (mut firsts, mut lookups) = (vec![0], Vec::new());
        for Column { values, .. } in columns {
            let first = firsts[firsts.len() - 1];
            let mut rows: Vec<_> =
                values.iter().zip(first..).filter_map(|(v, row)| Some(((*v)?, row))).collect();
            rows.sort_unstable();
            lookups.push(rows);
            firsts.push(first + values.len() + 1);
        }
        let row_of = |(column, cell): (usize, Option<i64>)| match cell {
            Some(value) => lookups[column]
                .binary_search_by_key(&value, |it| it.0)
                .ok()
                .map(|at| lookups[column][at].1),
            None => Some(firsts[column + 1] - 1),
        };
        let mut cells = Vec::new();
        let mut add = |tuple: &mut dyn Iterator<Item = Option<i64>>| {
            let start = cells.len();
            cells.extend(tuple.enumerate().map_while(row_of));
            cells.truncate(if cells.len() - start == columns.len() { cells.len() } else { start });
        };
        table.tuples().for_each(|tuple| add(&mut tuple.iter().copied().map(Some)));
        table.patterns().iter().for_each(|pattern| add(&mut pattern.iter().copied()));

        let tuples = cells.len() / columns.len();
        let words = words_for(tuples).max(1);
        let mut rows = vec![0; firsts[columns.len()] * words];
        for (at, row) in cells.into_iter().enumerate() {
            set_bit(&mut rows[row * words..], at / columns.len());
        }
        Supports { tuples, words, firsts, rows }
    }

    #[inline(always)]
    fn row(&self, row: usize) -> &[u64] {
        &self.rows[row * self.words..][..self.words]
    }

    #[inline(always)]
    fn wildcards(&self, column: usize) -> usize {
        self.firsts[column + 1] - 1
    }
}

/// One set cell of a column.
struct Part {
    column: usize,
    cell: Cell,
    /// The bits that have rows, and the row of bit 0.
    bits: u64,
    first: usize,
}

pub struct CompactTable {
    supports: Arc<Supports>,
    parts: Vec<Part>,
    /// Places in the store's memory: each part's values when the tuples last heard of it; the living
    /// tuples; the numbers of their words, the non-zero ones first; how many those are; and for each
    /// row, the word in which it last had a living tuple.
    seen: usize,
    alive: usize,
    index: usize,
    limit: usize,
    residues: usize,
}

impl CompactTable {
    pub fn new(columns: &[Column], supports: Arc<Supports>, memory: &mut Vec<u64>) -> CompactTable {
        let mut parts = Vec::new();
        for (column, Column { cells, values }) in columns.iter().enumerate() {
            for (cell, start) in cells.clone().zip((0..).step_by(VALUES_PER_WORD)) {
                let own = if cells.len() > 1 || values.len() < 64 { !ELSEWHERE } else { u64::MAX };
                let bits = low_bits(values.len() - start) & own;
                parts.push(Part { column, cell, bits, first: supports.firsts[column] + start });
            }
        }
        let mut reserve = |words: &mut dyn Iterator<Item = u64>| {
            let start = memory.len();
            memory.extend(words);
            start
        };
        let rows = if supports.words > 1 { supports.firsts[columns.len()] } else { 0 };
        CompactTable {
            seen: reserve(&mut parts.iter().map(|part| part.bits)),
            alive: reserve(&mut full_set(supports.tuples).chain([0])),
            index: reserve(&mut (0..supports.words as u64)),
            limit: reserve(&mut [words_for(supports.tuples) as u64].into_iter()),
            residues: reserve(&mut (0..rows).map(|_| 0)),
            supports,
            parts,
        }
    }

    /// The numbers of the words that have a living tuple.
    #[inline(always)]
    fn living<'a>(&self, memory: &'a [u64]) -> impl Iterator<Item = usize> + 'a {
        memory[self.index..][..memory[self.limit] as usize].iter().map(|&word| word as usize)
    }

    /// Kills the tuples with a value that a part has lost: by the lost values, or by those that are
    /// left if they are fewer.
    fn update(&self, part: &Part, [left, lost]: [u64; 2], store: &mut Store, mask: &mut [u64]) {
        let is_whole_column = part.first == self.supports.firsts[part.column]
            && part.first + part.bits.ilog2() as usize + 1 == self.supports.wildcards(part.column);
        let by_left = is_whole_column && left.count_ones() < lost.count_ones();
        let wildcards = self.supports.row(self.supports.wildcards(part.column));
        self.living(&store.memory)
            .for_each(|word| mask[word] = if by_left { wildcards[word] } else { 0 });
        for bit in Ones(if by_left { left } else { lost }) {
            let row = self.supports.row(part.first + bit);
            self.living(&store.memory).for_each(|word| mask[word] |= row[word]);
            store.work += store.memory[self.limit];
        }
        let mut limit = store.memory[self.limit] as usize;
        for i in (0..limit).rev() {
            let word = store.memory[self.index + i] as usize;
            let before = store.memory[self.alive + word];
            let after = before & if by_left { mask[word] } else { !mask[word] };
            if after != before {
                store.remember(self.alive + word, after);
            }
            if after == 0 {
                limit -= 1;
                store.memory.swap(self.index + i, self.index + limit);
            }
        }
        store.remember(self.limit, limit as u64);
    }

    #[inline(always)]
    fn is_supported(&self, row: usize, memory: &mut [u64]) -> bool {
        let tuples = self.supports.row(row);
        let lives = |memory: &[u64], word: usize| memory[self.alive + word] & tuples[word] != 0;
        if self.supports.words == 1 {
            return lives(memory, 0);
        } else if lives(memory, memory[self.residues + row] as usize) {
            return true;
        }
        let found = self.living(memory).find(|&word| lives(memory, word));
        found.inspect(|&word| memory[self.residues + row] = word as u64).is_some()
    }
}

impl Propagator for CompactTable {
    fn propagate(&self, store: &mut Store, scratch: &mut Scratch) -> Pruned {
        scratch.words.resize(self.supports.words.max(scratch.words.len()), 0);
        let (mut changed, mut last_changed) = (0, 0);
        for (seen, part) in (self.seen..).zip(&self.parts) {
            let left = store.content(part.cell) & part.bits;
            if left != store.memory[seen] {
                self.update(part, [left, store.memory[seen] & !left], store, &mut scratch.words);
                store.remember(seen, left);
                (changed, last_changed) = (changed + 1, seen);
            }
        }
        if store.memory[self.limit] == 0 {
            return store.infer(Literal::FALSE, FAILED);
        }
        // At the root this may be the first run, which has to look at everything.
        let is_first = store.level() == 0;
        for (seen, part) in (self.seen..).zip(&self.parts).filter(|_| changed > 0 || is_first) {
            // A variable's losses do not hurt its own other values.
            let is_unhurt = !is_first && (changed, last_changed) == (1, seen);
            if is_unhurt
                || self.is_supported(self.supports.wildcards(part.column), &mut store.memory)
            {
                continue;
            }
            let left = store.memory[seen];
            let unsupported =
                Ones(left).filter(|bit| !self.is_supported(part.first + bit, &mut store.memory));
            let lost: u64 = unsupported.map(|bit| 1 << bit).sum();
            store.work += u64::from(left.count_ones());
            if lost != 0 {
                store.remember(seen, left & !lost);
                store.infer(Literal::among(part.cell, !lost), (seen - self.seen) as u32)?;
            }
        }
        Ok(())
    }

    fn explain(&self, question: Question<'_>, because: &mut Because<'_>, scratch: &mut Scratch) {
        let (Question { past, hint, ruled_out }, supports) = (question, &*self.supports);
        let (tuples, own) =
            (zeros(&mut scratch.words, supports.words), self.parts.get(hint as usize));
        match own {
            None => {
                tuples.iter_mut().zip(full_set(supports.tuples)).for_each(|(word, all)| *word = all)
            }
            Some(part) => {
                let rows = Ones(ruled_out.values).map(|bit| part.first + bit);
                for row in rows.chain([supports.wildcards(part.column)]) {
                    tuples.iter_mut().zip(supports.row(row)).for_each(|(word, row)| *word |= row);
                }
            }
        }
        let mut unkilled = Unkilled { words: &mut scratch.places, tuples };
        unkilled.words.clear();
        unkilled.words.extend((0..supports.words).filter(|&word| unkilled.tuples[word] != 0));
        let others =
            || self.parts.iter().filter(|part| own.is_none_or(|own| own.column != part.column));
        for part in others() {
            unkilled.kill(supports, part, part.bits & !past.root()[part.cell]);
        }
        // The parts that kill the most go first, so that few are named.
        let absent = |part: &Part| part.bits & past.root()[part.cell] & !past.content(part.cell);
        let ranked = &mut scratch.pairs;
        ranked.clear();
        for (place, part) in self
            .parts
            .iter()
            .enumerate()
            .filter(|it| own.is_none_or(|own| own.column != it.1.column))
        {
            let kills: u32 =
                Ones(absent(part)).map(|bit| unkilled.count(supports.row(part.first + bit))).sum();
            ranked.extend((kills > 0).then_some((-i64::from(kills), place as i64)));
        }
        ranked.sort_unstable();
        for part in ranked.iter().map(|it| &self.parts[it.1 as usize]) {
            because.fails(Literal::among(part.cell, unkilled.kill(supports, part, absent(part))));
        }
        debug_assert!(unkilled.words.is_empty());
    }
}

/// The tuples that an explanation has yet to account for, and the words that have some.
struct Unkilled<'a> {
    tuples: &'a mut [u64],
    words: &'a mut Vec<usize>,
}

impl Unkilled<'_> {
    fn count(&self, row: &[u64]) -> u32 {
        self.words.iter().map(|&word| (self.tuples[word] & row[word]).count_ones()).sum()
    }

    /// Takes out the tuples with some values of a part. Returns those values that had any.
    fn kill(&mut self, supports: &Supports, part: &Part, values: u64) -> u64 {
        let mut needed = 0;
        for bit in Ones(values) {
            let (row, mut killed) = (supports.row(part.first + bit), 0);
            for &word in self.words.iter() {
                killed |= self.tuples[word] & row[word];
                self.tuples[word] &= !row[word];
            }
            needed |= u64::from(killed != 0) << bit;
        }
        self.words.retain(|&word| self.tuples[word] != 0);
        needed
    }
}
