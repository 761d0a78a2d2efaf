//! The global constraints on tasks and boxes.

use super::{Dedicated, Primitive, Rewriter, apply_or};
use crate::model::Task;
use crate::{Expr, Op, Result, Var};

/// Up to this many tasks, the sums below are kept beside the time-table, for their power of proof.
const FEW_TASKS: usize = 16;

/// Past this many tasks, their pairs would cost more than they help.
const MOST_CLASHING: usize = 200;

impl Rewriter<'_> {
    pub(super) fn no_overlap(
        &mut self,
        boxes: &[Vec<(Expr, Expr)>],
        zero_ignored: bool,
    ) -> Result<()> {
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

    /// Implied: two tasks that are too high together run one after the other. Which goes first is a
    /// good thing to branch on.
    fn clashes(&mut self, tasks: &[[Var; 3]], limit: Var) -> Result<()> {
        let lasting =
            tasks.iter().filter(|task| self.bounds(task[1]).0 > 0 && tasks.len() <= MOST_CLASHING);
        let lasting: Vec<[Var; 3]> = lasting.copied().collect();
        for (i, a) in lasting.iter().enumerate() {
            for b in &lasting[..i] {
                if self.bounds(a[2]).0 + self.bounds(b[2]).0 > self.bounds(limit).1 {
                    self.require(&((a[0] + a[1]).at_most(b[0]) | (b[0] + b[1]).at_most(a[0])))?;
                }
            }
        }
        Ok(())
    }

    /// The load is greatest when some task starts, or when one of negative height ends.
    pub(super) fn cumulative(&mut self, tasks: &[Task], limit: &Expr) -> Result<()> {
        let (limit, mut vars) = (self.var(limit)?, Vec::<[Var; 3]>::new());
        self.require(&limit.at_least(0))?;
        for Task { origin, length, height } in tasks {
            vars.push([self.var(origin)?, self.var(length)?, self.var(height)?]);
        }
        vars.retain(|&[_, length, height]| {
            self.bounds(length).1 > 0 && self.fixed(height) != Some(0)
        });
        let is_small =
            |&x: &Var| i32::try_from(self.bounds(x).0).and(i32::try_from(self.bounds(x).1)).is_ok();
        if self.for_search
            && vars.as_flattened().iter().all(is_small)
            && vars.iter().all(|task| self.bounds(task[2]).0 >= 0)
        {
            self.post(Primitive::Dedicated(Dedicated::Cumulative { tasks: vars.clone(), limit }))?;
            if vars.len() > FEW_TASKS || self.stress {
                return self.clashes(&vars, limit);
            }
        }
        self.afford(vars.len().saturating_pow(2).saturating_mul(4))?;
        let starts = vars.iter().map(|task| Expr::from(task[0]));
        let lowering = vars.iter().filter(|task| self.bounds(task[2]).0 < 0);
        let times: Vec<Expr> = starts.chain(lowering.map(|task| task[0] + task[1])).collect();
        for time in times {
            let load = |&[origin, length, height]: &[Var; 3]| {
                (origin.at_most(&time) & (origin + length).greater_than(&time)) * height
            };
            self.require(&Expr::apply(Op::Add, vars.iter().map(load))?.at_most(limit))?;
        }
        Ok(())
    }
}
