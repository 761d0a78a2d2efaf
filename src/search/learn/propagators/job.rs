//! A task as it stands at one moment, which is what the rules of scheduling work on.

use crate::search::learn::state::{Int, Literal, Store};

/// Each rule raises earliest starts. With time running backward, the same code lowers latest ends.
#[derive(Clone, Copy, PartialEq)]
enum Time {
    Forward,
    Backward,
}

/// A task that may be longer or higher counts with the least that it can be.
#[derive(Clone, Copy)]
pub struct Job {
    /// Its place among the tasks of the propagator.
    pub task: usize,
    /// The earliest start, and the latest end.
    pub release: i64,
    pub deadline: i64,
    pub length: i64,
    pub height: i64,
    time: Time,
}

impl Job {
    #[inline]
    pub fn new(task: usize, start: &Int, length: i64, height: i64, store: &Store) -> Job {
        let (release, deadline) = (start.min(store), start.max(store) + length);
        Job { task, release, deadline, length, height, time: Time::Forward }
    }

    /// The same job, with time running the other way.
    pub fn mirror(&mut self) {
        (self.release, self.deadline) = (-self.deadline, -self.release);
        self.time = if self.time == Time::Forward { Time::Backward } else { Time::Forward };
    }

    #[inline]
    pub fn earliest_end(&self) -> i64 {
        self.release + self.length
    }

    #[inline]
    pub fn latest_start(&self) -> i64 {
        self.deadline - self.length
    }

    /// "It starts at `time` or later", said of its task's variable.
    #[inline]
    pub fn starts_from(&self, start: &Int, time: i64) -> Literal {
        match self.time {
            Time::Forward => start.at_least(time),
            Time::Backward => start.at_most(-time - self.length),
        }
    }

    #[inline]
    pub fn starts_by(&self, start: &Int, time: i64) -> Literal {
        !self.starts_from(start, time + 1)
    }
}
