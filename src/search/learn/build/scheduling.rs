//! The propagators of tasks and boxes.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::builder::Builder;
use super::globals::on;
use crate::Var;
use crate::presolve::{self, Dedicated, Primitive};
use crate::search::learn::problem::{Priority, Trigger};
use crate::search::learn::propagators::{
    Activity, Apart, Disjunctive, Energy, Side, Task, TimeTable,
};
use crate::search::learn::state::Literal;

/// Energies up to this much can be added and subtracted a few times.
const MOST_ENERGY: i128 = 1 << 60;

impl Builder {
    pub fn cumulative(&mut self, tasks: &[[Var; 3]], limit: Var) {
        let ints = self.ints_of(&[tasks.as_flattened(), &[limit]].concat());
        let task = |vars: &[Var; 3]| {
            let [start, length, height] = vars.map(|var| self.int(var));
            Task { start, length, height }
        };
        let (tasks, limit) = (Vec::from_iter(tasks.iter().map(task)), self.int(limit));
        let time_table = TimeTable { tasks: tasks.clone(), limit: limit.clone() };
        self.post(time_table, Priority::Costly, on(Trigger::Bounds, &ints));
        if self.energy_fits(&tasks, limit.max(self.root())) {
            self.post_implied(Energy { tasks, limit }, on(Trigger::Bounds, &ints));
        }
    }

    /// Whether the limit and all the heights, over the whole horizon, are within [`MOST_ENERGY`].
    fn energy_fits(&self, tasks: &[Task], limit: i64) -> bool {
        let root = self.root();
        let first = tasks.iter().map(|task| task.start.min(root)).min();
        let last = tasks.iter().map(|task| task.start.max(root) + task.length.max(root)).max();
        let heights: i128 = tasks.iter().map(|task| i128::from(task.height.max(root))).sum();
        first.zip(last).is_some_and(|(first, last)| {
            i128::from(last - first) * (heights + i128::from(limit)) <= MOST_ENERGY
        })
    }

    pub fn disjunctive(&mut self, tasks: &[presolve::Activity]) {
        let activity = |task: &presolve::Activity| Activity {
            start: self.int(task.start),
            length: self.int(task.length),
            is_present: task.when.map_or(Literal::TRUE, |when| self.literal(when)),
            shortest: task.shortest,
        };
        let activities = tasks.iter().map(activity).collect();
        let ints = self.ints_of(&Vec::from_iter(tasks.iter().flat_map(presolve::Activity::vars)));
        self.post_implied(Disjunctive { tasks: activities }, on(Trigger::Bounds, &ints));
    }

    /// Once the tasks of every machine are in order, their starts need no search. So it is better
    /// to branch on the Booleans of the pairs, unless a start is also in a constraint without those.
    pub fn defer_ordered_starts(&mut self, primitives: &[Primitive]) {
        let (mut ordered, mut unordered) = (FxHashSet::default(), FxHashSet::default());
        let cell = |var: Var| self.ints[var.index()].cell();
        for primitive in primitives {
            match primitive {
                Primitive::Dedicated(Dedicated::Disjunctive(tasks)) => {
                    ordered.extend(tasks.iter().map(|task| cell(task.start)))
                }
                Primitive::Dedicated(Dedicated::Cumulative { .. } | Dedicated::Apart { .. }) => {
                    unordered.extend(primitive.vars().into_iter().map(cell))
                }
                _ => {}
            }
        }
        for variable in &mut self.cells.variables {
            let cell = variable.int.cell();
            variable.is_deferred |= ordered.contains(&cell) && !unordered.contains(&cell);
        }
    }

    pub fn apart(&mut self, boxes: &[Vec<[Var; 2]>], zero_ignored: bool) {
        let side = |&[origin, length]: &[Var; 2]| Side {
            origin: self.int(origin),
            length: self.int(length),
        };
        let all: Arc<[Vec<Side>]> = boxes.iter().map(|it| it.iter().map(side).collect()).collect();
        for (own, sides) in all.iter().enumerate() {
            let ints = sides.iter().flat_map(|side| [&side.origin, &side.length]);
            let propagator = Apart { boxes: all.clone(), own, zero_ignored };
            self.post(propagator, Priority::Cheap, on(Trigger::Bounds, ints));
        }
    }
}
