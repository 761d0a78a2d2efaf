//! The linear program: all the rows, of which the simplex has those that have lately been violated.

use super::columns::{Columns, Row};
use super::inequality::Combination;
use super::linearise::{Constraints, Linearisation};
use super::simplex::{Outcome, Simplex, TOLERANCE};
use super::subtours::Circuit;
use crate::Sense;
use crate::random::Random;
use crate::search::learn::state::{Domains, Int, Store};

/// The inverse of the basis takes 8 bytes times the square of this.
const MOST_ACTIVE_ROWS: usize = 2000;

/// So many rows join at once, or half as many as there are if that is more.
const ROWS_PER_ROUND: usize = 50;

/// A row leaves if it has not mattered to this many solutions in a row. That is checked as often.
const MOST_IDLE: u32 = 32;

/// What each column adds to the objective over its whole range, at most, so that ties are rare.
const PERTURBATION: f64 = 2e-5;

/// The objective is an integer, so this much above its bound is above it for certain.
const CUTOFF_MARGIN: f64 = 0.05;

/// The work of making a term of a row, of reading a column's bounds, and of one exact product.
const TERM_MADE: u64 = 100;
const COLUMN_READ: u64 = 5;
const EXACT_PRODUCT: u64 = 4;

/// A row, as the program keeps it.
struct Pooled {
    row: Row,
    /// What the simplex multiplies it by.
    scale: f64,
    /// For how many solutions its slack has been basic.
    idle: u32,
    /// A cut is forgotten when it leaves the simplex, since it is easily found again.
    is_cut: bool,
}

/// What is minimised: `sign × int`, which is `constant` plus the costs of the columns.
struct Goal {
    int: Int,
    sign: i64,
    constant: f64,
    /// Its column, if it has just one.
    column: Option<usize>,
}

pub struct Program {
    pub columns: Columns,
    /// The columns' values in the last solution.
    pub point: Vec<f64>,
    pub simplex: Simplex,
    /// For each column, what a unit of the simplex stands for.
    units: Vec<f64>,
    /// The rows of the simplex, in its order, and the others.
    active: Vec<Pooled>,
    waiting: Vec<Pooled>,
    circuits: Vec<Circuit>,
    goal: Option<Goal>,
    is_verbatim: bool,
    solutions: u32,
    /// The simplex's count of changes when no row was violated.
    checked: u64,
    work: u64,
}

impl Program {
    pub fn new(
        constraints: &Constraints,
        objective: Option<&(Sense, Int)>,
        root: &[u64],
    ) -> Program {
        let Linearisation { statements, circuits, size, .. } =
            Linearisation::new(constraints, root);
        let stated = statements.iter().flat_map(|it| &it.terms).map(|term| &term.1);
        let arcs = circuits.iter().flat_map(|it| &it.arcs).map(|arc| &arc.2);
        let columns =
            Columns::new(objective.iter().map(|it| &it.1).chain(stated).chain(arcs), root);
        let ranges = Vec::from_iter(columns.list.iter().map(|it| (it.max - it.min) as f64));

        let mut random = Random::new(0);
        let mut noise = || PERTURBATION * (1000 + random.below(1000)) as f64 / 2000.0;
        let mut costs = Vec::from_iter(ranges.iter().map(|range| noise() / range));
        let goal = objective.and_then(|(sense, int)| {
            let sign = if *sense == Sense::Minimize { 1 } else { -1 };
            let (terms, constant) = columns.form(&[(sign.into(), int.clone())])?;
            terms.iter().for_each(|term| costs[term.0 as usize] = term.1 as f64);
            let column = (columns.of(int.cell()).len() == 1).then(|| columns.of(int.cell()).start);
            Some(Goal { int: int.clone(), sign, constant: constant as f64, column })
        });
        // Halfway between leaving wide columns as they are and squeezing them into 0..1.
        let units = Vec::from_iter(ranges.iter().map(|range| range.sqrt()));
        let is_verbatim = constraints.is_verbatim;
        let rows = columns
            .choices()
            .chain(statements.iter().filter_map(|it| columns.row(it, is_verbatim)));
        Program {
            waiting: rows.map(|row| Pooled::new(row, &units, false)).collect(),
            active: Vec::new(),
            simplex: Simplex::new(costs.iter().zip(&units).map(|it| it.0 * it.1).collect()),
            point: vec![0.0; units.len()],
            columns,
            units,
            circuits,
            goal,
            is_verbatim,
            solutions: 0,
            checked: u64::MAX,
            work: TERM_MADE * size as u64,
        }
    }

    pub fn has_rows(&self) -> bool {
        !self.waiting.is_empty() || !self.active.is_empty()
    }

    /// The work since it was last asked.
    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work) + self.simplex.take_work()
    }

    pub fn objective_column(&self) -> Option<usize> {
        self.goal.as_ref()?.column
    }

    /// The least and the most that the domains leave to what is minimised.
    pub fn objective_bounds(&self, store: &(impl Domains + ?Sized)) -> Option<[f64; 2]> {
        let Goal { int, sign, .. } = self.goal.as_ref()?;
        let [a, b] = [int.min(store), int.max(store)].map(|it| (sign * it) as f64);
        Some([a.min(b), a.max(b)])
    }

    /// What is minimised, in the last solution.
    pub fn objective(&self) -> f64 {
        self.simplex.objective + self.goal.as_ref().map_or(0.0, |goal| goal.constant)
    }

    pub fn read_bounds(&mut self, store: &Store) {
        let objective = self.objective_column();
        for (number, (column, unit)) in self.columns.list.iter().zip(&self.units).enumerate() {
            // An objective that rests on a bound of its own would make every dual value zero.
            let (min, max) = match Some(number) == objective {
                true => (2 * column.min - column.max, 2 * column.max - column.min),
                false => (column.int.min(store), column.int.max(store)),
            };
            self.simplex.set_bounds(number, min as f64 / unit, max as f64 / unit);
        }
        self.work += COLUMN_READ * self.units.len() as u64;
    }

    /// Solves, and adds violated rows, until there are none or it has done about this much work.
    pub fn solve(&mut self, store: &Store, work: u64) -> Outcome {
        let constant = self.objective() - self.simplex.objective;
        let most = self.objective_bounds(store).map_or(f64::INFINITY, |it| it[1]);
        let limit = self.work + work;
        loop {
            let left = limit.saturating_sub(self.work);
            let outcome = self.simplex.solve(most - constant + CUTOFF_MARGIN, left);
            self.work += self.simplex.take_work();
            if outcome != Outcome::Optimal || self.checked == self.simplex.changes {
                return outcome;
            }
            for (number, value) in self.point.iter_mut().enumerate() {
                *value = self.simplex.variables[number].value * self.units[number];
            }
            self.retire_idle_rows();
            self.checked = self.simplex.changes;
            if self.activate_violated_rows() || self.cut_subtours() {
                self.checked = u64::MAX;
            }
            if self.checked == u64::MAX && self.work >= limit {
                return Outcome::Unfinished;
            }
        }
    }

    /// Tells whether there were any.
    fn activate_violated_rows(&mut self) -> bool {
        let mut violated = Vec::new();
        for (number, Pooled { row, scale, .. }) in self.waiting.iter().enumerate() {
            let sum = row.activity(&self.point);
            let violation = scale * (sum - row.high as f64).max(row.low as f64 - sum);
            violated.extend((violation > 10.0 * TOLERANCE).then_some((violation, number)));
            self.work += 8 + 2 * row.terms.len() as u64;
        }
        let room = MOST_ACTIVE_ROWS - self.active.len();
        violated.sort_by(|a, b| b.0.total_cmp(&a.0));
        violated.truncate(ROWS_PER_ROUND.max(self.active.len() / 2).min(room));
        violated.sort_unstable_by_key(|it| it.1);
        for &(_, number) in violated.iter().rev() {
            let pooled = self.waiting.swap_remove(number);
            self.activate(pooled);
        }
        !violated.is_empty()
    }

    /// Tells whether there were any to cut.
    fn cut_subtours(&mut self) -> bool {
        let Program { circuits, columns, point, work, active, .. } = self;
        let cuts = circuits.iter().flat_map(|circuit| circuit.cuts(columns, point, work));
        let rows =
            cuts.filter_map(|cut| columns.row(&cut, false)).take(MOST_ACTIVE_ROWS - active.len());
        let (rows, before) = (Vec::from_iter(rows), active.len());
        for row in rows {
            self.work += TERM_MADE * row.terms.len() as u64;
            self.activate(Pooled::new(row, &self.units, true));
        }
        self.active.len() > before
    }

    fn activate(&mut self, pooled: Pooled) {
        let Pooled { row, scale, .. } = &pooled;
        let entry = |it: &(u32, i64)| (it.0, it.1 as f64 * self.units[it.0 as usize] * scale);
        let entries = row.terms.iter().map(entry).collect();
        self.simplex.add_row(entries, row.low as f64 * scale, row.high as f64 * scale);
        self.active.push(Pooled { idle: 0, ..pooled });
    }

    fn retire_idle_rows(&mut self) {
        for (pooled, slack) in self.active.iter_mut().zip(self.simplex.slacks()) {
            pooled.idle = if slack.is_basic() { pooled.idle + 1 } else { 0 };
        }
        self.solutions += 1;
        if self.solutions < MOST_IDLE {
            return;
        }
        self.solutions = 0;
        let rows = (0..self.active.len()).rev();
        let idle = Vec::from_iter(rows.filter(|&row| self.active[row].idle >= MOST_IDLE));
        if !idle.is_empty() {
            self.simplex.remove_rows(&idle);
        }
        let retired = idle.into_iter().map(|row| self.active.swap_remove(row));
        self.waiting.extend(retired.filter(|it| !it.is_cut));
    }

    /// The sum of rows that proves an outcome.
    pub fn proof(&mut self, outcome: Outcome) -> Option<Combination> {
        let multiple = |row: usize, factor: f64| {
            let Pooled { row, scale, .. } = &self.active[row];
            (factor * scale, row)
        };
        let mut multiples: Vec<_> = if outcome == Outcome::Infeasible {
            self.simplex.ray.iter().map(|it| multiple(it.0 as usize, it.1)).collect()
        } else {
            self.goal.as_ref()?;
            let duals = self.simplex.slacks().iter().map(|it| -it.reduced_cost).enumerate();
            duals.filter(|it| it.1 != 0.0).map(|it| multiple(it.0, it.1)).collect()
        };
        // The lower side of a constraint's row comes from the columns, and not from the constraint.
        multiples
            .retain(|(factor, row)| !self.is_verbatim || *factor > 0.0 || row.origin.is_none());
        let sum = Combination::new(&multiples, self.units.len())?;
        self.work += EXACT_PRODUCT * (sum.size + self.units.len()) as u64;
        Some(sum)
    }
}

impl Pooled {
    fn new(row: Row, units: &[f64], is_cut: bool) -> Pooled {
        let sizes = row.terms.iter().map(|it| it.1.abs() as f64 * units[it.0 as usize]);
        Pooled { scale: 1.0 / sizes.fold(1.0, f64::max), row, idle: 0, is_cut }
    }
}
