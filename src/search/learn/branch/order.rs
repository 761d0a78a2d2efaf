//! The variable order: those with a part in recent conflicts come first, as in SAT solvers, and the
//! more so the fewer values they have.

use super::pivots::Pivots;
use crate::search::costs;
use crate::search::learn::problem::Problem;
use crate::search::learn::state::{Cell, Literal, Store, is_single};
use crate::search::ranking::Tournament;

/// What is left of an activity after each conflict.
const DECAY: f64 = 0.95;

/// When the increment passes this, all activities are scaled down.
const LARGEST_INCREMENT: f64 = 1e100;

/// What each of a variable's constraints adds to its first activity. One conflict outweighs many.
const ACTIVITY_PER_CONSTRAINT: f64 = 1e-3;

/// What an integer gets of the activity that its literals get.
const SHARE_BESIDE_PIVOTS: f64 = 0.2;

/// No variable is decided while one of an earlier class is open.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Class {
    First,
    Second,
    Never,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    Boolean,
    Set,
    Bounds,
}

/// What the order knows of a cell.
#[derive(Clone, Copy)]
pub struct Candidate {
    activity: f64,
    /// The main cell of its variable. The other fields matter only for such a cell.
    pub owner: u32,
    pub shape: Shape,
    pub class: Class,
    /// Whether each change to it matters. Otherwise it leaves the tournament only when it wins.
    is_tracked: bool,
    is_deferred: bool,
    is_out: bool,
    is_stale: bool,
}

pub struct Order {
    pub candidates: Vec<Candidate>,
    /// What a conflict adds. It grows, so that old conflicts fade.
    increment: f64,
    tournament: Tournament,
    pub pivots: Option<Pivots>,
    /// The variables whose ranks are out of date.
    stale: Vec<u32>,
    /// The first entry of the trail that has not been looked at, if any variable is tracked.
    unseen: usize,
    tracks_any: bool,
    by_size: bool,
}

impl Candidate {
    fn new(owner: Cell) -> Candidate {
        let (shape, class, owner) = (Shape::Boolean, Class::Never, owner as u32);
        Candidate {
            activity: 1.0,
            owner,
            shape,
            class,
            is_tracked: false,
            is_deferred: false,
            is_out: true,
            is_stale: false,
        }
    }
}

impl Order {
    /// `noise` gives numbers from 0 to 1, which break ties. Every variable is in the first class.
    pub fn new(problem: &Problem, by_size: bool, mut noise: impl FnMut() -> f64) -> Order {
        let count = problem.contents.len();
        let mut order = Order {
            candidates: (0..count).map(Candidate::new).collect(),
            increment: 1.0,
            tournament: Tournament::new(count),
            stale: Vec::new(),
            pivots: (!by_size).then(|| Pivots::new(count)),
            unseen: 0,
            tracks_any: false,
            by_size,
        };
        for variable in &problem.variables {
            let main = variable.int.cell();
            variable.cells().for_each(|cell| order.candidates[cell].owner = main as u32);
            let candidate = &mut order.candidates[main];
            candidate.shape = match problem.clauses.is_boolean(main) {
                _ if variable.int.is_wide() => Shape::Bounds,
                true => Shape::Boolean,
                false => Shape::Set,
            };
            candidate.is_deferred = variable.is_deferred;
            let degree = if variable.is_deferred { 0 } else { variable.degree };
            candidate.activity = ACTIVITY_PER_CONSTRAINT * (f64::from(degree) + 0.1 + noise());
            candidate.is_tracked = by_size && candidate.shape != Shape::Boolean;
            order.tracks_any |= candidate.is_tracked;
            order.classify(main, Class::First);
        }
        order
    }

    pub fn add_cell(&mut self) {
        self.candidates.push(Candidate::new(self.candidates.len()));
    }

    pub fn classify(&mut self, variable: Cell, class: Class) {
        self.candidates[variable].class = class;
        self.touch(variable);
    }

    #[inline(always)]
    fn touch(&mut self, variable: Cell) {
        if !std::mem::replace(&mut self.candidates[variable].is_stale, true) {
            self.stale.push(variable as u32);
        }
    }

    pub fn activity(&self, variable: Cell) -> f64 {
        self.candidates[variable].activity
    }

    #[inline(always)]
    pub fn bump(&mut self, literal: Literal, root: &[u64]) {
        let variable = self.candidates[literal.cell()].owner as usize;
        let candidate = &mut self.candidates[variable];
        match &mut self.pivots {
            _ if candidate.is_deferred => return,
            Some(pivots) if candidate.shape != Shape::Boolean => {
                pivots.bump(literal, root, self.increment);
                candidate.activity += self.increment * SHARE_BESIDE_PIVOTS;
            }
            _ => candidate.activity += self.increment,
        }
        self.touch(variable);
    }

    /// After [`Order::best`]: an open literal that is more active than that variable.
    #[inline]
    pub fn best_pivot(&mut self, store: &Store) -> Option<Literal> {
        let Order { candidates, tournament, pivots, .. } = self;
        let is_first =
            |it: Literal| candidates[candidates[it.cell()].owner as usize].class == Class::First;
        pivots.as_mut()?.best(tournament.best_rank(), store, is_first)
    }

    pub fn fade(&mut self) {
        self.increment /= DECAY;
        if self.increment > LARGEST_INCREMENT {
            for cell in 0..self.candidates.len() {
                let activity = &mut self.candidates[cell].activity;
                *activity = (*activity / self.increment).max(1.0 / LARGEST_INCREMENT);
                self.touch(cell);
            }
            self.pivots.iter_mut().for_each(|pivots| pivots.divide(self.increment));
            self.increment = 1.0;
        }
    }

    /// A change to a variable has been undone.
    #[inline(always)]
    pub fn restore(&mut self, variable: Cell) {
        let candidate = &self.candidates[variable];
        if candidate.is_tracked | candidate.is_out {
            self.touch(variable);
        }
    }

    /// The trail has been cut to this length.
    pub fn rewind(&mut self, len: usize) {
        self.unseen = self.unseen.min(len);
    }

    /// Starts or stops tracking some variables, beside those whose size is part of their rank.
    pub fn track(&mut self, tracks: bool, is_chosen: impl Fn(Cell) -> bool) {
        for variable in (0..self.candidates.len()).filter(|&variable| is_chosen(variable)) {
            let candidate = &mut self.candidates[variable];
            candidate.is_tracked = tracks || (self.by_size && candidate.shape != Shape::Boolean);
            self.touch(variable);
        }
        self.tracks_any = self.candidates.iter().any(|candidate| candidate.is_tracked);
    }

    /// Notes the changes to tracked variables since the last call.
    #[inline]
    pub fn catch_up(&mut self, store: &mut Store) {
        if self.tracks_any {
            let on_trail =
                store.trail[self.unseen.min(store.trail.len())..].iter().map(|it| it.cell());
            for cell in on_trail.chain(store.settled.iter().copied()) {
                let variable = self.candidates[cell].owner as usize;
                if self.candidates[variable].is_tracked {
                    self.touch(variable);
                }
            }
        }
        self.unseen = store.trail.len();
        store.settled.clear();
    }

    /// Ranks the stale variables again. `also` hears of each.
    #[inline]
    pub fn refresh(&mut self, store: &mut Store, mut also: impl FnMut(Cell, &Order, &Store)) {
        store.work += costs::RANKING * self.stale.len() as u64;
        while let Some(variable) = self.stale.pop() {
            let variable = variable as usize;
            let rank = self.rank(variable, &store.contents);
            let candidate = &mut self.candidates[variable];
            candidate.is_stale = false;
            if !(candidate.is_out && rank == Tournament::OUT) {
                candidate.is_out = rank == Tournament::OUT;
                self.tournament.set(variable, rank);
            }
            also(variable, self, store);
        }
    }

    /// After [`Order::refresh`]: the best variable that has a choice of values.
    #[inline]
    pub fn best(&mut self, contents: &[u64]) -> Option<Cell> {
        loop {
            let variable = self.tournament.winner()?;
            if self.size(variable, contents) > 1 {
                return Some(variable);
            }
            self.candidates[variable].is_out = true;
            self.tournament.set(variable, Tournament::OUT);
        }
    }

    #[inline(always)]
    fn size(&self, variable: Cell, contents: &[u64]) -> u64 {
        let content = contents[variable];
        match self.candidates[variable].shape {
            Shape::Set if self.by_size => content.count_ones().into(),
            Shape::Boolean | Shape::Set => 2 - u64::from(is_single(content)),
            Shape::Bounds => content.wrapping_sub(!contents[variable + 1]).saturating_add(1),
        }
    }

    #[inline(always)]
    fn rank(&self, variable: Cell, contents: &[u64]) -> u64 {
        let Candidate { activity, class, .. } = self.candidates[variable];
        if class == Class::Never {
            return Tournament::OUT;
        }
        let size = self.size(variable, contents);
        let weight = if self.by_size { size as f64 } else { 1.0 };
        // Positive floats sort as their bits do, and leave the top bit free.
        if size > 1 {
            (class as u64) << 63 | (weight / activity).to_bits()
        } else {
            Tournament::OUT
        }
    }
}
