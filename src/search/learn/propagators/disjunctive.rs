//! A machine that runs one task at a time: overload checking, edge finding and detectable
//! precedences, by Vilím's algorithms. A run takes O(n log n) time, whatever the horizon.

use std::cmp::Reverse;

use super::interface::{Propagator, Scratch};
use super::job::Job;
use super::theta_tree::{Node, ThetaTree};
use crate::search::costs;
use crate::search::learn::state::{Because, Domains, Int, Literal, Pruned, Store};

/// A run costs as much for each job as this many terms of a sum.
const TERMS_PER_JOB: u64 = 16;

pub struct Activity {
    pub start: Int,
    pub length: Int,
    /// It needs the machine only if this is true, and its length is positive.
    pub is_present: Literal,
    /// If it is present, it is at least so long.
    pub shortest: i64,
}

/// No sum of a start and some lengths can overflow.
pub struct Disjunctive {
    pub tasks: Vec<Activity>,
}

/// A job that may yet be absent has no height.
fn is_optional(job: &Job) -> bool {
    job.height == 0
}

/// The jobs of the tree from one leaf on: none starts before `start`, so they last until `end`.
#[derive(Clone, Copy)]
struct Block {
    first: usize,
    start: i64,
    end: i64,
}

/// Some jobs in the order of their releases, and the means to reason about them.
struct Machine<'a> {
    tasks: &'a [Activity],
    jobs: &'a [Job],
    tree: &'a mut ThetaTree,
}

impl Machine<'_> {
    fn start(&self, job: &Job) -> &Int {
        &self.tasks[job.task].start
    }

    /// That a job has its length, is present unless that is open, and does not start before `time`.
    fn waits(&self, job: &Job, time: i64, because: &mut Because<'_>) {
        let task = &self.tasks[job.task];
        because.holds(job.starts_from(&task.start, time));
        if job.length > task.shortest {
            because.holds(task.length.at_least(job.length));
        }
        if !is_optional(job) && task.is_present != Literal::TRUE {
            because.holds(task.is_present);
        }
    }

    /// The white jobs from one leaf on.
    fn members(&self, first: usize) -> impl Iterator<Item = (usize, &Job)> {
        (first..).zip(&self.jobs[first..]).filter(|it| self.tree.is_white(it.0))
    }

    /// The smallest block of white jobs, and perhaps one gray, that cannot end before `time`.
    fn block(&self, gray: Option<usize>, time: i64) -> Block {
        let mut length = 0;
        let leaves = (0..self.jobs.len()).rev();
        let mut blocks =
            leaves.filter(|&leaf| self.tree.is_white(leaf) || Some(leaf) == gray).map(|first| {
                let start = self.jobs[first].release;
                length += self.jobs[first].length;
                Block { first, start, end: start + length }
            });
        blocks.find(|block| block.end >= time).expect("the tree has such an end")
    }

    /// The white jobs cannot all end by the deadline, or not together with an optional one.
    fn overload(&self, optional: Option<usize>, deadline: i64, store: &mut Store) -> Pruned {
        let block = self.block(optional, deadline + 1);
        let optional = optional.map(|leaf| &self.jobs[leaf]);
        let hint = store.note(|_, because| {
            for job in self.members(block.first).map(|it| it.1).chain(optional) {
                self.waits(job, block.start, because);
                because.holds(job.starts_by(self.start(job), block.end - 1 - job.length));
            }
        });
        store.infer(optional.map_or(Literal::FALSE, |job| !self.tasks[job.task].is_present), hint)
    }

    /// A gray job does not fit among the white ones, which end by the deadline. So it follows them.
    fn put_last(&self, gray: usize, deadline: i64, store: &mut Store) -> Pruned {
        let (own, crowd) = (&self.jobs[gray], self.block(Some(gray), deadline + 1));
        let before = self.block(None, self.tree.end());
        let hint = store.note(|_, because| {
            self.waits(own, crowd.start, because);
            for (leaf, job) in self.members(crowd.first.min(before.first)) {
                let blocks = [crowd, before].into_iter().filter(|block| block.first <= leaf);
                self.waits(job, blocks.fold(i64::MIN, |time, it| time.max(it.start)), because);
                because.holds(job.starts_by(self.start(job), crowd.end - 1 - job.length));
            }
        });
        store.infer(own.starts_from(self.start(own), before.end), hint)
    }

    /// For each deadline, the jobs that must end by then are white. Those that may end later are
    /// gray, and so are the optional ones that may not.
    fn find_edges(&mut self, order: &mut Vec<usize>, store: &mut Store) -> Pruned {
        let jobs = self.jobs;
        let leaf = |job| if is_optional(job) { Node::gray(job) } else { Node::white(job) };
        self.tree.fill(jobs.iter().map(leaf));
        order.clear();
        order.extend((0..jobs.len()).rev());
        order.sort_unstable_by_key(|&leaf| Reverse(jobs[leaf].deadline));
        for &last in order.iter() {
            let job = &jobs[last];
            if self.tree.end() > job.deadline {
                return self.overload(None, job.deadline, store);
            }
            while self.tree.gray_end() > job.deadline {
                let gray = self.tree.gray_leaf();
                if is_optional(&jobs[gray]) {
                    self.overload(Some(gray), job.deadline, store)?;
                } else if self.tree.end() > jobs[gray].release {
                    self.put_last(gray, job.deadline, store)?;
                }
                self.tree.set(gray, Node::EMPTY);
            }
            self.tree.set(last, if is_optional(job) { Node::EMPTY } else { Node::gray(job) });
        }
        Ok(())
    }

    /// A job that cannot end before any of the white ones starts has to wait for them all. If it is
    /// optional and cannot wait, it is absent.
    fn put_after(&self, own: &Job, store: &mut Store) -> Pruned {
        let needed = if is_optional(own) { own.latest_start() + 1 } else { own.release + 1 };
        if self.tree.end() < needed {
            return Ok(());
        }
        let before = self.block(None, if is_optional(own) { needed } else { self.tree.end() });
        let members = || self.members(before.first).map(|it| it.1);
        let latest = members().fold(i64::MIN, |time, job| time.max(job.latest_start()));
        let delayed = own.starts_from(self.start(own), before.end);
        let hint = store.note(|_, because| {
            self.waits(own, latest + 1 - own.length, because);
            for job in members() {
                self.waits(job, before.start, because);
                because.holds(job.starts_by(self.start(job), latest));
            }
            if is_optional(own) {
                because.fails(delayed);
            }
        });
        let is_present = self.tasks[own.task].is_present;
        store.infer(if is_optional(own) { !is_present } else { delayed }, hint)
    }

    /// For each job, those that must start before it can end are white.
    fn detect_precedences(&mut self, order: &mut Vec<usize>, store: &mut Store) -> Pruned {
        let jobs = self.jobs;
        self.tree.clear(jobs.len());
        order.clear();
        order.extend((0..jobs.len()).chain((0..jobs.len()).filter(|&it| !is_optional(&jobs[it]))));
        let (by_end, by_start) = order.split_at_mut(jobs.len());
        by_end.sort_unstable_by_key(|&leaf| jobs[leaf].earliest_end());
        by_start.sort_unstable_by_key(|&leaf| jobs[leaf].latest_start());
        let mut waiting = by_start.iter().copied().peekable();
        for &leaf in by_end.iter() {
            let own = &jobs[leaf];
            while let Some(other) =
                waiting.next_if(|&it| jobs[it].latest_start() < own.earliest_end())
            {
                self.tree.set(other, Node::white(&jobs[other]));
            }
            if !self.tree.is_white(leaf) {
                self.put_after(own, store)?;
            } else if own.release < own.latest_start() {
                self.tree.set(leaf, Node::EMPTY);
                self.put_after(own, store)?;
                self.tree.set(leaf, Node::white(own));
            }
        }
        Ok(())
    }
}

/// How many of the first jobs get in each other's way. They can all end before the next is
/// released, so no rule relates them to the rest.
fn first_group(jobs: &[Job]) -> usize {
    let mut end = jobs[0].earliest_end();
    let is_apart = |job: &Job| {
        end += job.length;
        job.earliest_end() >= end
    };
    1 + jobs[1..].iter().position(is_apart).unwrap_or(jobs.len() - 1)
}

impl Propagator for Disjunctive {
    fn propagate(&self, store: &mut Store, scratch: &mut Scratch) -> Pruned {
        let Scratch { jobs, tree, places, .. } = scratch;
        jobs.clear();
        for (place, task) in self.tasks.iter().enumerate() {
            let length = task.length.min(store).max(task.shortest);
            if length > 0 && !store.is_false(task.is_present) {
                let height = store.is_true(task.is_present).into();
                jobs.push(Job::new(place, &task.start, length, height, store));
            }
        }
        for _direction in 0..2 {
            jobs.sort_unstable_by_key(|job| job.release);
            let mut rest = &jobs[..];
            while !rest.is_empty() {
                let group;
                (group, rest) = rest.split_at(first_group(rest));
                if group.len() > 1 {
                    store.work += TERMS_PER_JOB * costs::TERM * group.len() as u64;
                    let mut machine = Machine { tasks: &self.tasks, jobs: group, tree };
                    machine.find_edges(places, store)?;
                    machine.detect_precedences(places, store)?;
                }
            }
            jobs.reverse();
            jobs.iter_mut().for_each(Job::mirror);
        }
        Ok(())
    }
}
