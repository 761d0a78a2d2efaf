//! The value that each variable tries first, its *phase*.
//!
//! A phase is the content of the variable's main cell: a bit of a set, or an upper bound.

use crate::search::learn::problem::Problem;
use crate::search::learn::state::{Cell, Entry, Store, is_single};

const HIGHEST_BIT: u64 = 1 << 63;

pub struct Phases {
    /// The last value that each variable had (Pipatsrisawat and Darwiche).
    saved: Vec<u64>,
    /// The values of the best solution, or else of the longest trail without a conflict (Biere).
    /// It is empty when there is neither.
    target: Vec<u64>,
    target_is_solution: bool,
    longest_trail: u32,
}

/// Whether an entry's cell shows its variable to be fixed. `variable` is the main cell.
#[inline(always)]
fn shows_fixed(entry: &Entry, variable: Cell, contents: &[u64]) -> bool {
    let cell = entry.cell();
    match entry.excluded().is_bound() {
        true => contents[cell] == !contents[cell ^ 1],
        false => is_single(contents[cell]) && cell == variable,
    }
}

impl Phases {
    pub fn new(problem: &Problem) -> Phases {
        let saved = vec![0; problem.contents.len()];
        let mut phases =
            Phases { saved, target: Vec::new(), target_is_solution: false, longest_trail: 0 };
        phases.reset(problem, false);
        phases
    }

    pub fn add_cell(&mut self) {
        self.saved.push(0);
    }

    /// The wished value, and the one to fall back on.
    #[inline]
    pub fn of(&self, variable: Cell) -> [u64; 2] {
        [*self.target.get(variable).unwrap_or(&self.saved[variable]), self.saved[variable]]
    }

    /// An entry is about to be undone.
    #[inline(always)]
    pub fn save(&mut self, entry: &Entry, variable: Cell, contents: &[u64]) {
        if shows_fixed(entry, variable, contents) {
            self.saved[variable] = contents[variable];
        }
    }

    pub fn has_solution(&self) -> bool {
        self.target_is_solution
    }

    pub fn aim_at_solution(&mut self, solution: &[u64]) {
        self.target.clear();
        self.target.extend_from_slice(solution);
        self.target_is_solution = true;
    }

    /// After [`Phases::aim_at_solution`].
    pub fn aim_one(&mut self, variable: Cell, phase: u64) {
        self.target[variable] = phase;
    }

    /// At a conflict: if the levels before it are the longest trail yet, they become the target.
    #[inline]
    pub fn note_trail(&mut self, store: &mut Store, owner: impl Fn(Cell) -> Cell) {
        let length = store.start_of(store.level());
        if self.target_is_solution || length <= self.longest_trail {
            return;
        }
        self.longest_trail = length;
        if self.target.len() < self.saved.len() {
            self.target.clone_from(&self.saved);
        }
        for entry in &store.trail[1..length as usize] {
            let variable = owner(entry.cell());
            if shows_fixed(entry, variable, &store.contents) {
                self.target[variable] = store.contents[variable];
            }
        }
        store.work += u64::from(length);
    }

    pub fn forget_trail(&mut self) {
        if !self.target_is_solution {
            self.target.clear();
            self.longest_trail = 0;
        }
    }

    /// Goes back to the first values of the variables, or to the other ends of their domains.
    pub fn reset(&mut self, problem: &Problem, is_inverted: bool) {
        for variable in &problem.variables {
            let (cell, first) = (variable.int.cell(), variable.first);
            let is_lowest = first.trailing_zeros() <= problem.contents[cell].trailing_zeros();
            self.saved[cell] = match is_inverted {
                false => first,
                true if variable.int.is_wide() => !first,
                true if is_lowest => HIGHEST_BIT,
                true => 1,
            };
        }
    }
}
