//! The global constraints on tasks and boxes.

use super::apply::apply_or;
use super::formula::{Atom, Form, Formula};
use super::limits::{LARGEST, WIDE};
use super::rewriter::Rewriter;
use super::{Activity, Dedicated, Literal, Primitive};
use crate::model::Task;
use crate::{Expr, Op, Result, Var};

/// Up to this many tasks on a wide horizon, the sums of [`Rewriter::loads_at_starts`] are kept beside
/// the time-table. Their Booleans make proofs whose length does not depend on the horizon.
const FEW_TASKS: usize = 16;

/// Past this many tasks or boxes, Booleans for their pairs would cost more than they help.
const MOST_PAIRED: usize = 200;

/// The same under `--stress`, so that tiny problems are on both sides of it.
const MOST_PAIRED_UNDER_STRESS: usize = 3;

/// The propagators take times and lengths up to this far from zero.
const LATEST: u64 = 1 << 56;

/// On a machine with fewer tasks, the pairs see all there is to see.
const SMALLEST_MACHINE: usize = 3;

impl Rewriter<'_> {
    fn is_time(&self, var: Var) -> bool {
        let (min, max) = self.bounds(var);
        min.unsigned_abs().max(max.unsigned_abs()) <= LATEST
    }

    fn has_pairs(&self, count: usize) -> bool {
        count <= if self.stress { MOST_PAIRED_UNDER_STRESS } else { MOST_PAIRED }
    }

    /// "The first task ends before the second starts."
    fn precedes(&mut self, [start, length]: [Var; 2], other: Var) -> Atom {
        self.compare(Form::var(start).plus(Form::var(length)).minus(Form::var(other)), false)
    }

    /// A task that runs if its length is positive, and `when` is true or absent.
    pub(super) fn activity(&self, start: Var, length: Var, when: Option<Literal>) -> Activity {
        let (when, least) =
            (when.filter(|&it| self.truth(it) != Some(true)), self.bounds(length).0);
        match self.domain(length).intersection(&(1..).into()).bounds() {
            Some((shortest, _)) if when.is_none() && least <= 0 => {
                Activity { start, length, when: Some(Literal::at_least(length, 1)), shortest }
            }
            _ => Activity { start, length, when, shortest: least },
        }
    }

    /// Implied: no two of these tasks run at once.
    pub(super) fn machine(&mut self, mut tasks: Vec<Activity>) -> Result<()> {
        tasks.retain(|task| self.is_time(task.start) && self.bounds(task.length).1 > 0);
        let total: i128 = tasks.iter().map(|task| i128::from(self.bounds(task.length).1)).sum();
        if tasks.len() < SMALLEST_MACHINE || total > LARGEST {
            return Ok(());
        }
        self.post(Primitive::Dedicated(Dedicated::Disjunctive(tasks)))
    }

    pub(super) fn no_overlap(
        &mut self,
        boxes: &[Vec<(Expr, Expr)>],
        zero_ignored: bool,
    ) -> Result<()> {
        let Some(boxes) = self.sides(boxes)? else {
            return self.no_overlap_as_expressions(boxes, zero_ignored);
        };
        let has_negative = boxes.iter().flatten().any(|side| self.bounds(side[1]).0 < 0);
        if self.has_pairs(boxes.len()) || (zero_ignored && has_negative) {
            self.no_overlap_in_pairs(&boxes, zero_ignored)?;
        } else {
            self.post(Primitive::Dedicated(Dedicated::Apart {
                boxes: boxes.clone(),
                zero_ignored,
            }))?;
        }
        match boxes.first().map(Vec::len) {
            Some(1) => self
                .machine(boxes.iter().map(|it| self.activity(it[0][0], it[0][1], None)).collect()),
            Some(2) if !has_negative && boxes.len() >= SMALLEST_MACHINE => {
                (0..2).try_for_each(|axis| self.project(&boxes, axis))
            }
            _ => Ok(()),
        }
    }

    /// The origin and length of each box along each axis, if the propagators can take them.
    fn sides(&mut self, boxes: &[Vec<(Expr, Expr)>]) -> Result<Option<Vec<Vec<[Var; 2]>>>> {
        let mut terms = boxes.iter().flatten().flat_map(|side| [&side.0, &side.1]);
        let fits = terms.all(|term| {
            let interval = self.interval(term);
            interval.low.unsigned_abs().max(interval.high.unsigned_abs()) <= LATEST.into()
        });
        if !self.for_search || !fits {
            return Ok(None);
        }
        let mut side = |(origin, length): &(Expr, Expr)| Ok([self.var(origin)?, self.var(length)?]);
        boxes
            .iter()
            .map(|sides| sides.iter().map(&mut side).collect())
            .collect::<Result<_>>()
            .map(Some)
    }

    fn afford_pairs<T>(&self, boxes: &[Vec<T>]) -> Result<()> {
        self.afford(boxes.len().saturating_mul(boxes.iter().map(|it| 2 * it.len().max(1)).sum()))
    }

    fn no_overlap_as_expressions(
        &mut self,
        boxes: &[Vec<(Expr, Expr)>],
        zero_ignored: bool,
    ) -> Result<()> {
        self.afford_pairs(boxes)?;
        for (i, one) in boxes.iter().enumerate() {
            for other in &boxes[..i] {
                let mut ways = Vec::new();
                for (a, b) in one.iter().zip(other).flat_map(|(a, b)| [(a, b), (b, a)]) {
                    ways.push((a.0.clone() + &a.1).at_most(&b.0));
                    ways.extend(zero_ignored.then(|| a.1.clone().equals(0)));
                }
                self.require(&apply_or(Op::Or, ways, 0)?)?;
            }
        }
        Ok(())
    }

    /// Each way for two boxes to be apart gets a Boolean, which is a good thing to branch on.
    fn no_overlap_in_pairs(&mut self, boxes: &[Vec<[Var; 2]>], zero_ignored: bool) -> Result<()> {
        self.afford_pairs(boxes)?;
        for (i, one) in boxes.iter().enumerate() {
            for other in &boxes[..i] {
                let mut atoms = Vec::new();
                for (a, b) in one.iter().zip(other).flat_map(|(a, b)| [(a, b), (b, a)]) {
                    atoms.push(self.precedes(*a, b[0]));
                    atoms.extend(zero_ignored.then_some(Atom::Literal(Literal::equal(a[1], 0))));
                }
                self.assert(Formula { any: true, atoms })?;
            }
        }
        Ok(())
    }

    /// Implied: the rectangles that a line across one axis cuts are together no wider than the
    /// space that they all take. As a cumulative, this also compares their area with that space.
    fn project(&mut self, boxes: &[Vec<[Var; 2]>], axis: usize) -> Result<()> {
        let across = || boxes.iter().map(|sides| sides[1 - axis]);
        let tasks = boxes.iter().map(|sides| [sides[axis][0], sides[axis][1], sides[1 - axis][1]]);
        let tasks = Vec::from_iter(tasks);
        if !self.fits_time_table(&tasks) {
            return Ok(());
        }
        let near = across().map(|side| self.bounds(side[0]).0).min().unwrap_or(0);
        let far = Expr::apply(Op::Max, across().map(|[origin, length]| origin + length))?;
        let limit = self.var(&(far - near))?;
        self.post(Primitive::Dedicated(Dedicated::Cumulative { tasks, limit }))
    }

    fn fits_time_table(&self, tasks: &[[Var; 3]]) -> bool {
        let total: i128 = tasks.iter().map(|task| i128::from(self.bounds(task[2]).1)).sum();
        let fits = |task: &[Var; 3]| {
            self.is_time(task[0]) && self.is_time(task[1]) && self.bounds(task[2]).0 >= 0
        };
        total <= LARGEST && tasks.iter().all(fits)
    }

    pub(super) fn cumulative(&mut self, tasks: &[Task], limit: &Expr) -> Result<()> {
        let (limit, mut vars) = (self.var(limit)?, Vec::<[Var; 3]>::new());
        self.require(&limit.at_least(0))?;
        for Task { origin, length, height } in tasks {
            vars.push([self.var(origin)?, self.var(length)?, self.var(height)?]);
        }
        vars.retain(|&[_, length, height]| {
            self.bounds(length).1 > 0 && self.fixed(height) != Some(0)
        });
        if !self.for_search || !self.fits_time_table(&vars) {
            return self.loads_at_starts(&vars, limit);
        }
        self.post(Primitive::Dedicated(Dedicated::Cumulative { tasks: vars.clone(), limit }))?;
        self.high_tasks(&vars, limit)?;
        if vars.len() <= MOST_PAIRED {
            self.clashes(&vars, limit)?;
        }
        let is_wide = vars.iter().any(|task| self.domain(task[0]).len() > WIDE);
        if vars.len() <= FEW_TASKS && is_wide {
            self.loads_at_starts(&vars, limit)?;
        }
        Ok(())
    }

    /// Implied: the tasks that take more than half of the limit share a machine.
    fn high_tasks(&mut self, tasks: &[[Var; 3]], limit: Var) -> Result<()> {
        let half = self.bounds(limit).1 / 2;
        let high = tasks.iter().filter(|task| self.bounds(task[2]).1 > half);
        let activity = |&[start, length, height]: &[Var; 3]| {
            self.activity(start, length, Some(Literal::at_least(height, half + 1)))
        };
        self.machine(high.map(activity).collect())
    }

    /// Implied: two tasks that are too high together run one after the other. Which goes first is a
    /// good thing to branch on.
    fn clashes(&mut self, tasks: &[[Var; 3]], limit: Var) -> Result<()> {
        let lasting = Vec::from_iter(tasks.iter().filter(|task| self.bounds(task[1]).0 > 0));
        for (i, a) in lasting.iter().enumerate() {
            for b in &lasting[..i] {
                if self.bounds(a[2]).0 + self.bounds(b[2]).0 > self.bounds(limit).1 {
                    let atoms =
                        vec![self.precedes([a[0], a[1]], b[0]), self.precedes([b[0], b[1]], a[0])];
                    self.assert(Formula { any: true, atoms })?;
                }
            }
        }
        Ok(())
    }

    /// The load is greatest when some task starts, or when one of negative height ends.
    fn loads_at_starts(&mut self, tasks: &[[Var; 3]], limit: Var) -> Result<()> {
        self.afford(tasks.len().saturating_pow(2).saturating_mul(4))?;
        let starts = tasks.iter().map(|task| Expr::from(task[0]));
        let lowering = tasks.iter().filter(|task| self.bounds(task[2]).0 < 0);
        let times: Vec<Expr> = starts.chain(lowering.map(|task| task[0] + task[1])).collect();
        for time in times {
            let load = |&[origin, length, height]: &[Var; 3]| {
                (origin.at_most(&time) & (origin + length).greater_than(&time)) * height
            };
            self.require(&Expr::apply(Op::Add, tasks.iter().map(load))?.at_most(limit))?;
        }
        Ok(())
    }
}
