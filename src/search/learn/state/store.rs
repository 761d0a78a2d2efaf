//! The cells, and the trail of their changes.

use super::literal::{Cell, Domains, Literal};
use super::reason::{Because, Conflict, Pruned, Reason};

/// In place of a trail entry, for what has been so since the root.
pub const NEVER: u32 = 0;

/// One change to one cell.
#[derive(Clone, Copy)]
pub struct Entry {
    /// What the cell held until then.
    pub before: u64,
    /// The two parts of the literal that was made false, which pack better apart.
    excluded_values: u64,
    tag: u32,
    /// The entry of the same cell before this one.
    pub previous: u32,
    pub level: u32,
    pub reason: Reason,
}

impl Entry {
    const BLANK: Entry = Entry {
        before: 0,
        excluded_values: 0,
        tag: 0,
        previous: NEVER,
        level: 0,
        reason: Reason::Decision,
    };

    #[inline(always)]
    pub fn excluded(&self) -> Literal {
        Literal { tag: self.tag, values: self.excluded_values }
    }

    #[inline(always)]
    pub fn cell(&self) -> Cell {
        self.excluded().cell()
    }
}

/// What has happened to a cell since its constraints last heard of it.
#[derive(Clone, Copy)]
pub struct Change {
    pub cell: Cell,
    /// Some literal of that cell.
    pub on: Literal,
    pub before: u64,
    pub now: u64,
}

/// A cell's last entry, and the last that its constraints have heard of.
#[derive(Clone, Copy, Default)]
struct History {
    latest: u32,
    heard: u32,
}

/// A decision, and the lengths of the store's lists before it.
#[derive(Clone, Copy)]
struct Level {
    decision: Literal,
    entries: u32,
    saved: u32,
    notes: u32,
}

pub struct Store {
    pub contents: Vec<u64>,
    /// The contents before the first entry of the trail.
    pub root: Vec<u64>,
    /// The cells that have changed at the root, for whoever wants to know and clears the list.
    pub settled: Vec<Cell>,
    histories: Vec<History>,
    /// Entry [`NEVER`] is a blank.
    pub trail: Vec<Entry>,
    /// The first entry that has not been passed on.
    head: usize,
    levels: Vec<Level>,
    /// The last level whose changes count as facts, and the first entry after them.
    pub floor: usize,
    first_doubtful: u32,
    /// What propagators remember, and the old values that backtracking puts back.
    pub memory: Vec<u64>,
    saved: Vec<(u32, u64)>,
    /// Explanations that were written at once. Each ends with a true literal.
    notes: Vec<Literal>,
    /// The number of the propagator that is running.
    pub running: u32,
    /// After a [`Conflict`]: a true literal that the reason would have made false.
    pub conflict: (Literal, Reason),
    /// In the units of [`costs`](crate::search::costs).
    pub work: u64,
}

impl Store {
    pub fn new(contents: Vec<u64>, memory: Vec<u64>) -> Store {
        Store {
            root: contents.clone(),
            settled: Vec::new(),
            histories: vec![History::default(); contents.len()],
            contents,
            trail: vec![Entry::BLANK],
            head: 1,
            levels: Vec::new(),
            floor: 0,
            first_doubtful: 1,
            memory,
            saved: Vec::new(),
            notes: Vec::new(),
            running: 0,
            conflict: (Literal::TRUE, Reason::Decision),
            work: 0,
        }
    }

    pub fn add_cell(&mut self, content: u64) -> Cell {
        self.contents.push(content);
        self.root.push(content);
        self.histories.push(History::default());
        self.contents.len() - 1
    }

    /// The number of standing decisions.
    #[inline(always)]
    pub fn level(&self) -> usize {
        self.levels.len()
    }

    /// The first entry of a level.
    #[inline(always)]
    pub fn start_of(&self, level: usize) -> u32 {
        level.checked_sub(1).map_or(1, |index| self.levels[index].entries)
    }

    pub fn decision_of(&self, level: usize) -> Literal {
        self.levels[level - 1].decision
    }

    #[inline(always)]
    pub fn latest(&self, cell: Cell) -> u32 {
        self.histories[cell].latest
    }

    /// Makes a literal true.
    #[inline(always)]
    pub fn enforce(&mut self, literal: Literal, reason: Reason) -> Pruned {
        if self.is_true(literal) {
            Ok(())
        } else if self.is_false(literal) {
            self.conflict = (!literal, reason);
            Err(Conflict)
        } else {
            self.exclude(!literal, reason);
            Ok(())
        }
    }

    /// As [`Store::enforce`], for the running propagator. It gets the hint back if it has to explain.
    #[inline]
    pub fn infer(&mut self, literal: Literal, hint: u32) -> Pruned {
        self.enforce(literal, Reason::Propagator { number: self.running, hint })
    }

    /// Makes a literal false that is neither true nor false yet.
    #[inline(always)]
    pub fn exclude(&mut self, literal: Literal, reason: Reason) {
        let cell = literal.cell();
        let before = self.contents[cell];
        self.contents[cell] = literal.ruled_out_of(before);
        let previous = std::mem::replace(&mut self.histories[cell].latest, self.trail.len() as u32);
        let (excluded_values, tag, level) = (literal.values, literal.tag, self.levels.len() as u32);
        self.trail.push(Entry { before, excluded_values, tag, previous, level, reason });
    }

    /// Opens a level with a literal that is not false. The root must have been settled.
    #[inline]
    pub fn decide(&mut self, decision: Literal) {
        debug_assert!(!self.is_false(decision) && (self.level() > 0 || self.trail.len() == 1));
        let [entries, saved, notes] =
            [self.trail.len(), self.saved.len(), self.notes.len()].map(|len| len as u32);
        if self.level() == self.floor {
            self.first_doubtful = entries;
        }
        self.levels.push(Level { decision, entries, saved, notes });
        if !self.is_true(decision) {
            self.exclude(!decision, Reason::Decision);
        }
    }

    /// At the root: opens a level whose changes count as facts, though they can be undone.
    pub fn open_floor(&mut self) {
        self.floor = 1;
        self.decide(Literal::TRUE);
    }

    /// Changes what a propagator remembers, until search backtracks.
    #[inline(always)]
    pub fn remember(&mut self, place: usize, value: u64) {
        let old = std::mem::replace(&mut self.memory[place], value);
        self.saved.push((place as u32, old));
    }

    /// Writes an explanation now, where it could not be worked out later. Returns the hint for it.
    pub fn note(&mut self, explain: impl FnOnce(&Store, &mut Because<'_>)) -> u32 {
        let mut notes = std::mem::take(&mut self.notes);
        let start = notes.len();
        explain(self, &mut Because(&mut notes));
        notes.push(Literal::TRUE);
        self.work += (notes.len() - start) as u64;
        self.notes = notes;
        start as u32
    }

    pub fn noted(&self, hint: u32) -> impl Iterator<Item = Literal> {
        self.notes[hint as usize..].iter().copied().take_while(|&it| it != Literal::TRUE)
    }

    /// The next cell whose constraints have news. All its changes so far are told as one.
    #[inline(always)]
    pub fn next_change(&mut self) -> Option<Change> {
        loop {
            let entry = self.trail.get(self.head)?;
            let (cell, index) = (entry.cell(), self.head as u32);
            self.head += 1;
            let history = &mut self.histories[cell];
            if history.heard < index {
                history.heard = history.latest;
                return Some(Change {
                    cell,
                    on: entry.excluded(),
                    before: entry.before,
                    now: self.contents[cell],
                });
            }
        }
    }

    /// Whether every change has been passed on.
    pub fn is_heard(&self) -> bool {
        self.head == self.trail.len()
    }

    /// Undoes the levels above this one. `undone` sees each entry, with the content that it left.
    #[inline(always)]
    pub fn back_to(&mut self, level: usize, mut undone: impl FnMut(&Entry, &[u64])) {
        let Some(&Level { entries, saved, notes, .. }) = self.levels.get(level) else { return };
        for entry in self.trail[entries as usize..].iter().rev() {
            undone(entry, &self.contents);
            self.contents[entry.cell()] = entry.before;
            self.histories[entry.cell()] =
                History { latest: entry.previous, heard: entry.previous };
        }
        for &(place, old) in self.saved[saved as usize..].iter().rev() {
            self.memory[place as usize] = old;
        }
        self.trail.truncate(entries as usize);
        self.saved.truncate(saved as usize);
        self.notes.truncate(notes as usize);
        self.levels.truncate(level);
        self.head = self.trail.len();
    }

    /// Undoes one entry ahead of [`Store::back_to`], which must follow. The later ones have been.
    pub fn rewind(&mut self, index: u32) {
        if let Some(entry) = self.trail.get(index as usize) {
            self.contents[entry.cell()] = entry.before;
            self.histories[entry.cell()].latest = entry.previous;
        }
    }

    /// At the root, once every change has been passed on: those changes are for good.
    pub fn settle_root(&mut self) {
        for entry in self.trail.drain(1..).filter(|entry| entry.previous == NEVER) {
            self.settled.push(entry.cell());
            self.root[entry.cell()] = self.contents[entry.cell()];
            self.histories[entry.cell()] = History::default();
        }
        self.saved.clear();
        self.notes.clear();
        self.head = 1;
    }

    /// Once every change has been passed on: keeps one entry for each cell that changed since the
    /// last decision, so that bounds which creep through a wide domain take no more memory.
    pub fn forget_steps(&mut self) {
        let Some(&Level { entries, saved, notes, .. }) = self.levels.last() else {
            return self.settle_root();
        };
        let first = entries + 1;
        let mut steps = self.trail.split_off(first as usize);
        steps.retain(|step| step.previous < first);
        for mut step in steps {
            let (now, index) = (self.contents[step.cell()], self.trail.len() as u32);
            step.excluded_values =
                if step.excluded().is_bound() { now.wrapping_add(1) } else { !now };
            self.histories[step.cell()] = History { latest: index, heard: index };
            self.trail.push(Entry { reason: Reason::Forgotten, ..step });
        }
        let mut oldest = self.saved.split_off(saved as usize);
        oldest.sort_by_key(|it| it.0);
        oldest.dedup_by_key(|it| it.0);
        self.saved.append(&mut oldest);
        self.notes.truncate(notes as usize);
        self.head = self.trail.len();
    }

    /// The entry that made a false literal false, or [`NEVER`] if that is a fact.
    #[inline(always)]
    pub fn falsified_at(&self, literal: Literal) -> u32 {
        debug_assert!(self.is_false(literal));
        let mut index = self.latest(literal.cell());
        while index != NEVER && literal.is_false_in(self.trail[index as usize].before) {
            index = self.trail[index as usize].previous;
        }
        if index < self.first_doubtful { NEVER } else { index }
    }

    /// The cells as the facts alone leave them.
    #[inline(always)]
    pub fn facts(&self) -> Facts<'_> {
        Facts(self)
    }

    /// The cells as they were just before an entry was made.
    #[inline(always)]
    pub fn before(&self, entry: u32) -> Past<'_> {
        Past { store: self, entry }
    }
}

impl Domains for Store {
    #[inline(always)]
    fn content(&self, cell: Cell) -> u64 {
        self.contents[cell]
    }
}

pub struct Facts<'a>(&'a Store);

impl Domains for Facts<'_> {
    #[inline(always)]
    fn content(&self, cell: Cell) -> u64 {
        let Facts(store) = self;
        if store.floor == 0 {
            store.root[cell]
        } else {
            store.before(store.first_doubtful).content(cell)
        }
    }
}

#[derive(Clone, Copy)]
pub struct Past<'a> {
    pub store: &'a Store,
    pub entry: u32,
}

impl Past<'_> {
    pub fn root(&self) -> &[u64] {
        &self.store.root
    }

    pub fn falsifies(&self, clause: &[Literal]) -> bool {
        clause.iter().all(|&literal| self.is_false(literal))
    }
}

impl Domains for Past<'_> {
    #[inline(always)]
    fn content(&self, cell: Cell) -> u64 {
        let (mut content, mut index) = (self.store.contents[cell], self.store.latest(cell));
        while index >= self.entry {
            let entry = &self.store.trail[index as usize];
            (content, index) = (entry.before, entry.previous);
        }
        content
    }
}
