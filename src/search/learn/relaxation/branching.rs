//! Decisions that the relaxation's solution suggests.

use super::program::Program;
use crate::search::learn::state::{Cell, Domains, Literal, Store};

/// A value that is nearer than this to an integer counts as one.
const INTEGRALITY: f64 = 1e-4;

/// Keeps a side that gains nothing from hiding what the other gains.
const LEAST_GAIN: f64 = 1e-3;

/// What the objective has gained, for each unit by which a column was pushed: its *pseudo-cost*.
#[derive(Clone, Copy, Default)]
struct Gains {
    total: f64,
    count: f64,
}

/// The last decision, until its effect is known.
struct Push {
    column: usize,
    is_up: bool,
    distance: f64,
    objective: f64,
    level: usize,
}

#[derive(Default)]
pub struct Branching {
    /// For each column, downward and upward.
    gains: Vec<[Gains; 2]>,
    overall: Gains,
    last: Option<Push>,
}

impl Branching {
    /// After the program has been solved at this level.
    pub fn note_objective(&mut self, objective: f64, level: usize) {
        if let Some(push) = self.last.take().filter(|push| push.level == level) {
            let gain = (objective - push.objective).max(0.0) / push.distance;
            for gains in [&mut self.gains[push.column][usize::from(push.is_up)], &mut self.overall]
            {
                *gains = Gains { total: gains.total + gain, count: gains.count + 1.0 };
            }
        }
    }

    /// Rounds the fractional column that promises the most on both sides. Columns of 0 or 1 come first.
    pub fn round(&mut self, program: &Program, store: &Store) -> Option<Literal> {
        self.gains.resize(program.point.len(), Default::default());
        let usual = (self.overall.total + 1.0) / (self.overall.count + 1.0);
        let (mut best, mut best_score) = (None, (false, 0.0));
        for (number, (column, &value)) in
            program.columns.list.iter().zip(&program.point).enumerate()
        {
            let below = value as i64 - i64::from(value < 0.0);
            let distances = [value - below as f64, (below + 1) as f64 - value];
            if distances[0].min(distances[1]) < INTEGRALITY
                || Some(number) == program.objective_column()
                || !(column.int.min(store)..column.int.max(store)).contains(&below)
            {
                continue;
            }
            let [down, up] = [0, 1].map(|side| {
                let Gains { total, count } = self.gains[number][side];
                (distances[side] * (total + usual) / (count + 1.0)).max(LEAST_GAIN)
            });
            let score = (column.max - column.min == 1, down * up);
            if score > best_score {
                (best, best_score) = (Some((number, below, distances)), score);
            }
        }
        let (number, below, distances) = best?;
        let column = &program.columns.list[number];
        // To choose a value says much more than to rule one out.
        let is_up = column.bit.is_some() || distances[1] <= distances[0];
        self.last = Some(Push {
            column: number,
            is_up,
            distance: distances[usize::from(is_up)],
            objective: program.objective(),
            level: store.level() + 1,
        });
        Some(if is_up { column.int.at_least(below + 1) } else { column.int.at_most(below) })
    }
}

/// A decision that takes the variable of a cell toward its value in the solution.
pub fn toward_solution(cell: Cell, program: &Program, store: &Store) -> Option<Literal> {
    let own = program.columns.of(cell);
    let number = own.max_by(|&a, &b| program.point[a].total_cmp(&program.point[b]))?;
    let (x, value) = (&program.columns.list[number].int, program.point[number].round() as i64);
    let is_open = |&literal: &Literal| !store.is_true(literal) && !store.is_false(literal);
    [x.at_least(value), x.at_most(value)].into_iter().find(is_open)
}
