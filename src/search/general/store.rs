//! The domains during search, and the trail that restores them.
//!
//! A variable has its two bounds, and unless it is wide, a bit for each value. A wide variable
//! cannot lose a value between its bounds. So no propagator may count on a removal, and each checks
//! its constraint again when the last of its variables is fixed.

use std::sync::Arc;

use super::scale::Scale;
use crate::bits::{has_bit, low_bits, members, next_bit, set_bit};
use crate::rewrite::Literal;
use crate::search::ranking::Changed;
use crate::{Domain, Var};

/// A domain would have lost its last value.
pub(super) struct Wipeout;

pub(super) type Pruned = Result<(), Wipeout>;

/// How much a domain has changed. Each kind of change is also one of the kinds before it.
#[derive(Clone, Copy, PartialEq, PartialOrd, Eq, Ord)]
pub(super) enum Change {
    Any,
    Bounds,
    Fixed,
}

#[derive(Clone, Copy)]
struct State {
    min: i64,
    max: i64,
    /// For a wide variable, the length of its range, which may be cut off.
    size: u64,
    /// The level at which it was last put on the trail.
    saved_at: u32,
    /// Its first cell.
    start: u32,
}

#[derive(Clone)]
pub(super) struct Store {
    states: Vec<State>,
    scales: Arc<[Scale]>,
    /// The domains before search.
    declared: Arc<[Domain]>,
    /// The bits of the domains, and then whatever the propagators want restored.
    cells: Vec<u64>,
    old_states: Vec<(u32, State)>,
    old_cells: Vec<(u32, u64)>,
    /// The lengths of those two at the start of each level.
    levels: Vec<(usize, usize)>,
    /// The variables whose constraints have yet to hear of a change, and its kind.
    unheard: Changed,
    changes: Vec<Change>,
    /// The variables whose place in the order is out of date.
    pub(super) unranked: Changed,
}

impl Store {
    pub(super) fn new(declared: Arc<[Domain]>, scales: Arc<[Scale]>) -> Store {
        let (mut states, mut cells, count) = (Vec::new(), Vec::new(), declared.len());
        for (domain, scale) in declared.iter().zip(scales.iter()) {
            let ((min, max), start) = (domain.bounds().unwrap_or_default(), cells.len());
            cells.resize(start + scale.words(), 0);
            let bits = domain.values().take(scale.len).map(|value| scale.rank(value));
            bits.for_each(|bit| set_bit(&mut cells[start..], bit));
            let size = if scale.len > 0 { domain.len() as u64 } else { span(min, max) };
            states.push(State { min, max, size, saved_at: 0, start: start as u32 });
        }
        Store {
            states,
            scales,
            declared,
            cells,
            old_states: Vec::new(),
            old_cells: Vec::new(),
            levels: Vec::new(),
            unheard: Changed::all(count),
            changes: vec![Change::Any; count],
            unranked: Changed::all(count),
        }
    }

    #[inline]
    pub(super) fn min(&self, x: Var) -> i64 {
        self.states[x.index()].min
    }

    #[inline]
    pub(super) fn max(&self, x: Var) -> i64 {
        self.states[x.index()].max
    }

    #[inline]
    pub(super) fn size(&self, x: Var) -> u64 {
        self.states[x.index()].size
    }

    #[inline]
    pub(super) fn is_fixed(&self, x: Var) -> bool {
        self.size(x) == 1
    }

    #[inline]
    pub(super) fn scale(&self, x: Var) -> &Scale {
        &self.scales[x.index()]
    }

    #[inline]
    pub(super) fn is_wide(&self, x: Var) -> bool {
        self.scale(x).len == 0
    }

    #[inline]
    pub(super) fn bits(&self, x: Var) -> &[u64] {
        &self.cells[self.states[x.index()].start as usize..][..self.scale(x).words()]
    }

    /// The values of a variable that is not wide, ascending.
    pub(super) fn values(&self, x: Var) -> impl Iterator<Item = i64> + '_ {
        members(self.bits(x)).map(move |bit| self.scale(x).value(bit))
    }

    pub(super) fn domain(&self, x: Var) -> Domain {
        match self.is_wide(x) {
            true => self.declared[x.index()].intersection(&(self.min(x)..=self.max(x)).into()),
            false => self.values(x).collect(),
        }
    }

    #[inline]
    pub(super) fn contains(&self, x: Var, value: i64) -> bool {
        let (state, scale) = (&self.states[x.index()], self.scale(x));
        if value <= state.min || value >= state.max {
            value == state.min || value == state.max
        } else if scale.len == 0 {
            self.declared[x.index()].contains(value)
        } else {
            scale.bit(value).is_some_and(|bit| has_bit(&self.cells[state.start as usize..], bit))
        }
    }

    /// Whether a literal is known to be false. It is always known once its variable is fixed.
    #[inline]
    pub(super) fn is_false(&self, Literal { var, low, high, inside }: Literal) -> bool {
        let State { min, max, .. } = self.states[var.index()];
        if inside {
            high < min || max < low || (low == high && !self.contains(var, low))
        } else {
            low <= min && max <= high
        }
    }

    #[inline]
    pub(super) fn is_true(&self, literal: Literal) -> bool {
        self.is_false(!literal)
    }

    #[inline]
    pub(super) fn enforce(&mut self, Literal { var, low, high, inside }: Literal) -> Pruned {
        if inside { self.keep_range(var, low, high) } else { self.remove_range(var, low, high) }
    }

    #[inline]
    pub(super) fn keep_range(&mut self, x: Var, low: i64, high: i64) -> Pruned {
        if low > self.min(x) {
            self.cut(x, self.min(x), self.max(x).min(low - 1))?;
        }
        if high < self.max(x) {
            self.cut(x, self.min(x).max(high + 1), self.max(x))
        } else {
            Ok(())
        }
    }

    #[inline]
    pub(super) fn remove_range(&mut self, x: Var, low: i64, high: i64) -> Pruned {
        let (low, high) = (low.max(self.min(x)), high.min(self.max(x)));
        if low > high || (low == high && !self.contains(x, low)) {
            Ok(())
        } else {
            self.cut(x, low, high)
        }
    }

    #[inline]
    pub(super) fn remove(&mut self, x: Var, value: i64) -> Pruned {
        if self.contains(x, value) { self.cut(x, value, value) } else { Ok(()) }
    }

    /// Removes a range that lies between the bounds.
    fn cut(&mut self, x: Var, low: i64, high: i64) -> Pruned {
        let (State { mut min, mut max, start, .. }, scale) =
            (self.states[x.index()], self.scale(x));
        if low == min && high == max {
            return Err(Wipeout);
        } else if scale.len == 0 {
            let declared = &self.declared[x.index()];
            match (low == min, high == max) {
                (true, _) => min = declared.first_from(high + 1).unwrap_or(max),
                (_, true) => max = declared.last_up_to(low - 1).unwrap_or(min),
                _ => return Ok(()),
            }
            self.update(x, min, max, span(min, max));
            return Ok(());
        }
        let from = scale.rank(low);
        let to = if high == max { scale.rank(high) + 1 } else { scale.rank(high + 1) };
        let mut removed = 0;
        for word in from / 64..to.div_ceil(64) {
            let range = low_bits(to - 64 * word) & !low_bits(from.saturating_sub(64 * word));
            removed += self.clear(start as usize + word, range);
        }
        self.recount(x, removed)
    }

    /// Removes the values whose bits are set, from a variable that is not wide.
    #[inline]
    pub(super) fn remove_bits(&mut self, x: Var, bits: &[u64]) -> Pruned {
        let start = self.states[x.index()].start as usize;
        let removed = bits.iter().enumerate().map(|(i, &word)| self.clear(start + i, word)).sum();
        self.recount(x, removed)
    }

    #[inline]
    fn clear(&mut self, cell: usize, bits: u64) -> u64 {
        let lost = self.cells[cell] & bits;
        if lost == 0 {
            return 0;
        }
        self.set_cell(cell, self.cells[cell] ^ lost);
        lost.count_ones().into()
    }

    /// Brings the bounds and the size into line with the bits.
    #[inline]
    fn recount(&mut self, x: Var, removed: u64) -> Pruned {
        if removed == 0 {
            return Ok(());
        }
        let (bits, scale) = (self.bits(x), self.scale(x));
        let words = match bits.len() {
            1 => 0..1,
            _ => scale.rank(self.min(x)) / 64..scale.rank(self.max(x)) / 64 + 1,
        };
        let first = next_bit(bits, 64 * words.start).ok_or(Wipeout)?;
        let word = bits[..words.end].iter().rposition(|&word| word != 0).unwrap_or_default();
        let last = 64 * word + bits[word].ilog2() as usize;
        self.update(x, scale.value(first), scale.value(last), self.size(x) - removed);
        Ok(())
    }

    #[inline]
    fn update(&mut self, x: Var, min: i64, max: i64, size: u64) {
        let (level, state) = (self.levels.len() as u32, &mut self.states[x.index()]);
        if state.saved_at != level {
            self.old_states.push((x.0, *state));
        }
        let change = match (min == max, (min, max) == (state.min, state.max)) {
            (true, _) => Change::Fixed,
            (_, true) => Change::Any,
            _ => Change::Bounds,
        };
        *state = State { min, max, size, saved_at: level, start: state.start };
        self.changes[x.index()] = change.max(self.changes[x.index()]);
        self.unheard.insert(x.index());
        self.unranked.insert(x.index());
    }

    /// A variable that has changed since it was last given out here.
    #[inline]
    pub(super) fn next_change(&mut self) -> Option<(Var, Change)> {
        let x = self.unheard.pop()?;
        Some((Var(x as u32), std::mem::replace(&mut self.changes[x], Change::Any)))
    }

    /// Sets in `out`, which is on another scale, the bits of the values that `x` may have.
    #[inline]
    pub(super) fn overlay(&self, x: Var, onto: &Scale, out: &mut [u64]) {
        let (own, last) = (self.scale(x), onto.value(onto.len - 1));
        let (low, high) = (self.min(x).max(onto.base), self.max(x).min(last));
        if low > high {
        } else if own.len == 0 {
            let reached = (onto.rank(low)..onto.len).take_while(|&bit| onto.value(bit) <= high);
            reached.for_each(|bit| set_bit(out, bit));
        } else if own.listed.is_some() || onto.listed.is_some() {
            self.values(x).filter_map(|value| onto.bit(value)).for_each(|bit| set_bit(out, bit));
        } else {
            let (bits, shift) = (self.bits(x), onto.base - own.base);
            let word = |i: i64| bits.get(i as usize).map_or(0, |&word| u128::from(word));
            let (skip, offset) = (shift.div_euclid(64), shift.rem_euclid(64));
            let reached = out.iter_mut().enumerate().take(onto.rank(high) / 64 + 1);
            for (i, out) in reached.skip(onto.rank(low) / 64) {
                let pair = word(i as i64 + skip) | word(i as i64 + skip + 1) << 64;
                *out |= (pair >> offset) as u64 & low_bits(onto.len - 64 * i);
            }
        }
    }

    /// Adds cells for a propagator, and gives the number of the first.
    pub(super) fn add_cells(&mut self, contents: impl IntoIterator<Item = u64>) -> usize {
        let start = self.cells.len();
        self.cells.extend(contents);
        start
    }

    #[inline]
    pub(super) fn cell(&self, cell: usize) -> u64 {
        self.cells[cell]
    }

    /// Changes a cell until this level is undone.
    #[inline]
    pub(super) fn set_cell(&mut self, cell: usize, contents: u64) {
        let old = std::mem::replace(&mut self.cells[cell], contents);
        if old != contents && !self.levels.is_empty() {
            self.old_cells.push((cell as u32, old));
        }
    }

    /// The cells, for changes that need no undoing: hints, and the order within a set.
    #[inline]
    pub(super) fn lasting_cells(&mut self) -> &mut [u64] {
        &mut self.cells
    }

    /// The variables that this level has changed, and the share of its values that each has lost.
    pub(super) fn losses(&self) -> impl Iterator<Item = (Var, f32)> + '_ {
        let start = self.levels.last().map_or(0, |level| level.0);
        let share = |x: Var, old: &State| 1.0 - self.size(x) as f32 / old.size as f32;
        self.old_states[start..].iter().map(move |(x, old)| (Var(*x), share(Var(*x), old)))
    }

    pub(super) fn level(&self) -> usize {
        self.levels.len()
    }

    pub(super) fn open_level(&mut self) {
        self.levels.push((self.old_states.len(), self.old_cells.len()));
    }

    /// Undoes the levels above this one, which was at its fixpoint when the next was opened.
    pub(super) fn back_to(&mut self, level: usize) {
        let Some(&(states, cells)) = self.levels.get(level) else { return };
        for (x, state) in self.old_states.drain(states..).rev() {
            self.states[x as usize] = state;
            self.unranked.insert(x as usize);
        }
        for (cell, contents) in self.old_cells.drain(cells..).rev() {
            self.cells[cell as usize] = contents;
        }
        self.levels.truncate(level);
        while self.next_change().is_some() {}
    }
}

fn span(min: i64, max: i64) -> u64 {
    max.abs_diff(min).saturating_add(1)
}
