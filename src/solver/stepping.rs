//! Running a search in slices, under the limits of a call.

use std::time::{Duration, Instant};

use super::calls::Solver;
use super::growing::Ready;
use super::run::Run;
use super::running::Running;
use crate::report::Step;
use crate::search::Goal;
use crate::{Error, Result, Solution};

impl Solver {
    pub(super) fn begin(&mut self, goal: Goal) -> Result<()> {
        let Some(Ready { time: compile_time, is_live }) = self.get_ready(goal)? else {
            // No time is left for search.
            self.run.deadline = Some(Duration::ZERO);
            return Ok(());
        };
        if matches!(goal, Goal::All | Goal::Count) {
            self.prepare_part()?.require_every_solution()?;
        }
        if self.run.suspended.take() != Some(goal) || matches!(self.running, Running::Idle) {
            let start = Instant::now();
            let patient = matches!(goal, Goal::First | Goal::Count);
            self.run = Run { slice: 64, patient, ..Run::default() };
            if is_live {
                self.start_live()
            } else {
                self.start(goal)?
            }
            self.run.time = start.elapsed();
        }
        self.run.last_node = self.nodes().saturating_add(self.node_limit.unwrap_or(u64::MAX));
        let time_left = self.time_limit.map(|limit| limit.saturating_sub(compile_time));
        self.run.deadline = time_left.and_then(|left| self.run.time.checked_add(left));
        Ok(())
    }

    /// The engine's next solution, if it passes its check.
    pub(super) fn next_checked(&mut self, goal: Goal) -> Option<Solution> {
        if self.advance(goal) != Step::Solution {
            return None;
        }
        let solution = Solution(self.running.solution());
        self.run.violation = self.check(&solution).err();
        self.run.violation.is_none().then_some(())?;
        if goal != Goal::All {
            self.stated.last_solution.clone_from(&solution.0);
        }
        Some(solution)
    }

    pub(super) fn next_solution(&mut self, goal: Goal) -> Option<Solution> {
        while !self.run.complete
            && !self.run.undecided
            && self.run.suspended.is_none()
            && self.run.violation.is_none()
        {
            let solution = self.next_checked(goal)?;
            self.run.complete = goal == Goal::First;
            let objective = self.stated.model.objective().filter(|_| goal == Goal::Best);
            let Some(objective) = objective else { return Some(solution) };
            // Threads may deliver theirs out of order, and the reference knows no bound.
            let value = objective.value(|var| solution[var])?;
            if self.to_beat().is_none_or(|to_beat| objective.prefers(value, to_beat)) {
                self.run.best = Some((solution.clone(), value));
                self.report_progress();
                return Some(solution);
            }
        }
        None
    }

    /// Searches in slices of about a millisecond, so that the engines need no clock.
    pub(super) fn advance(&mut self, goal: Goal) -> Step {
        let (start, before) = (Instant::now(), self.run.time);
        while self.run.deadline.is_none_or(|deadline| self.run.time < deadline)
            && !self.take_stop()
            && !(goal == Goal::Best && self.watch_gap())
            && self.lose_patience(goal).is_some()
        {
            let slice = if self.observer.is_some() { 1 } else { self.run.slice };
            let limit = self.nodes().saturating_add(slice).min(self.run.last_node);
            let count = (goal == Goal::Count).then_some(&mut self.run.counted);
            let limit = limit.saturating_sub(self.run.earlier.nodes);
            let step = self.running.step(limit, count, self.observer.as_mut());
            let earlier = std::mem::replace(&mut self.run.time, before + start.elapsed());
            self.control.show_nodes(self.nodes());
            self.report_progress();
            if step != Step::Paused {
                let ended = step == Step::Exhausted;
                self.run.undecided = ended
                    && !self.running.is_live()
                    && !self.searched().is_conclusive(self.to_beat());
                self.run.complete = ended && !self.run.undecided;
                if ended && goal == Goal::Best {
                    self.watch_gap();
                    self.report_progress();
                }
                return step;
            }
            // A pause short of the limit is in the middle of a long propagation. Threads nearly always
            // pause so, when the first of them finds no node left, and their slices must still grow.
            let threads = self.compiled.config.threads;
            let is_short = self.running.nodes() < limit;
            if is_short && threads == 1 {
                continue;
            } else if !is_short && self.nodes() >= self.run.last_node {
                break;
            }
            // Threads wait for each other after each slice, so theirs are longer.
            let quick =
                self.run.time - earlier < Duration::from_millis(if threads > 1 { 20 } else { 1 });
            self.run.slice = if quick { slice.saturating_mul(2) } else { slice.div_ceil(2) };
        }
        self.run.suspended = Some(goal);
        Step::Paused
    }

    fn take_stop(&mut self) -> bool {
        self.run.is_stopped = self.control.take_stop();
        self.run.is_stopped
    }

    pub(super) fn nodes(&self) -> u64 {
        self.run.earlier.nodes + self.running.nodes()
    }

    /// The objective that the next solution has to improve on.
    fn to_beat(&self) -> Option<i128> {
        self.run.best.as_ref().map(|best| best.1).or(self.bound.map(i128::from))
    }

    pub(super) fn check(&self, solution: &Solution) -> Result<()> {
        self.stated.check(solution)?;
        match self.assumptions.iter().find(|it| !it.allows(solution[it.var()])) {
            Some(broken) => Err(Error::Violation(format!("{broken:?} does not hold"))),
            None => Ok(()),
        }
    }
}
