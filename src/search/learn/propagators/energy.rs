//! Overload checking and time-table edge finding (Vilím; Schutt and Wolf). A task's *energy* is its
//! length times its height, and a window of time has room for its length times the limit.

use std::ops::Range;

use super::cumulative::Task;
use super::interface::{Propagator, Scratch};
use super::job::Job;
use crate::search::costs;
use crate::search::learn::state::{Because, Int, Pruned, Store};

/// Windows end at no more than about this many times, so that a run is never quadratic in many tasks.
const MOST_DEADLINES: usize = 64;

/// It is implied by the time-table. No energy can overflow.
pub struct Energy {
    pub tasks: Vec<Task>,
    pub limit: Int,
}

/// For how long a job runs within a window, wherever it is put.
fn overlap(job: &Job, window: &Range<i64>) -> i64 {
    let at_the_sides = (job.earliest_end() - window.start).min(window.end - job.latest_start());
    at_the_sides.min(job.length).min(window.end - window.start).max(0)
}

/// The energy of the compulsory parts, from the beginning of time.
struct Profile<'a> {
    /// Each time at which the load changes, with the load from then on.
    steps: &'a [(i64, i64)],
    /// The energy before each step.
    totals: &'a [i64],
}

impl<'a> Profile<'a> {
    fn new(jobs: &[Job], steps: &'a mut Vec<(i64, i64)>, totals: &'a mut Vec<i64>) -> Profile<'a> {
        steps.clear();
        for job in jobs.iter().filter(|job| job.latest_start() < job.earliest_end()) {
            steps.extend([(job.latest_start(), job.height), (job.earliest_end(), -job.height)]);
        }
        steps.sort_unstable_by_key(|step| step.0);
        totals.clear();
        totals.push(0);
        for i in 1..steps.len() {
            let (time, load) = steps[i - 1];
            totals.push(totals[i - 1] + load * (steps[i].0 - time));
            steps[i].1 += load;
        }
        Profile { steps, totals }
    }

    fn before(&self, time: i64) -> i64 {
        let last = self.steps.partition_point(|step| step.0 <= time).checked_sub(1);
        last.map_or(0, |i| self.totals[i] + self.steps[i].1 * (time - self.steps[i].0))
    }
}

impl Energy {
    /// That a job has its size, and is not over before it has run for `time` after `start`.
    fn reaches(&self, job: &Job, start: i64, time: i64, because: &mut Because<'_>) {
        let task = &self.tasks[job.task];
        because.holds(job.starts_from(&task.start, start + time - job.length));
        because.holds(task.length.at_least(job.length));
        because.holds(task.height.at_least(job.height));
    }

    /// Names jobs that spend all but `surplus` of what they must in a window.
    fn fill<'a>(
        &self,
        jobs: impl Iterator<Item = &'a Job>,
        window: &Range<i64>,
        mut surplus: i64,
        because: &mut Because<'_>,
    ) {
        for job in jobs {
            let time = overlap(job, window);
            if time * job.height <= surplus {
                surplus -= time * job.height;
            } else {
                self.reaches(job, window.start, time, because);
                because.holds(job.starts_by(&self.tasks[job.task].start, window.end - time));
            }
        }
    }

    /// Raises the limit past what it can be, since a window is too full.
    fn overload(&self, jobs: &[Job], window: Range<i64>, limit: i64, store: &mut Store) -> Pruned {
        let energy: i64 = jobs.iter().map(|job| overlap(job, &window) * job.height).sum();
        let surplus = energy - limit * (window.end - window.start) - 1;
        let hint = store.note(|_, because| self.fill(jobs.iter(), &window, surplus, because));
        store.infer(self.limit.at_least(limit + 1), hint)
    }

    /// Delays a job until as little of it is in a window as the others leave room for.
    fn delay(
        &self,
        own: &Job,
        jobs: &[Job],
        window: Range<i64>,
        limit: i64,
        store: &mut Store,
    ) -> Pruned {
        let others = || jobs.iter().filter(|job| job.task != own.task);
        let energy: i64 = others().map(|job| overlap(job, &window) * job.height).sum();
        let room = limit * (window.end - window.start) - energy;
        if room < 0 {
            return self.overload(jobs, window, limit, store);
        }
        let time = room / own.height;
        let delayed = own.starts_from(&self.tasks[own.task].start, window.end - time);
        let hint = store.note(|_, because| {
            because.holds(self.limit.at_most(limit));
            self.reaches(own, window.start, time + 1, because);
            self.fill(others(), &window, (time + 1) * own.height - room - 1, because);
        });
        store.infer(delayed, hint)
    }

    /// Looks at the windows from each release to `end`. The jobs are in the order of their releases,
    /// and `earlier` has the compulsory energy before each of those; `so_far` is that before `end`.
    fn sweep(
        &self,
        jobs: &[Job],
        earlier: &[u64],
        (end, so_far): (i64, i64),
        limit: i64,
        store: &mut Store,
    ) -> Pruned {
        // The energy outside compulsory parts, and the job that would add most by starting at once.
        let (mut free, mut greediest, mut wanted) = (0, None, 0);
        let count = jobs.partition_point(|job| job.release < end);
        store.work += costs::TERM * count as u64;
        for (job, &earlier) in jobs[..count].iter().zip(earlier).rev() {
            let early_end = job.earliest_end().min(end);
            let least = (end - job.latest_start()).clamp(0, job.length);
            free += job.height * (least - (early_end - job.latest_start()).max(0));
            let extra = job.height * (early_end - job.release - least);
            if extra > wanted {
                (greediest, wanted) = (Some(job), extra);
            }
            let room = limit * (end - job.release) - free - (so_far - earlier as i64);
            if room < 0 {
                return self.overload(jobs, job.release..end, limit, store);
            } else if let Some(own) = greediest.take_if(|_| wanted > room) {
                self.delay(own, jobs, job.release..end, limit, store)?;
                wanted = 0;
            }
        }
        Ok(())
    }
}

impl Propagator for Energy {
    fn propagate(&self, store: &mut Store, scratch: &mut Scratch) -> Pruned {
        let Scratch { jobs, pairs, numbers, words: earlier, places: by_deadline, .. } = scratch;
        jobs.clear();
        for (place, task) in self.tasks.iter().enumerate() {
            let (length, height) = (task.length.min(store), task.height.min(store));
            if length > 0 && height > 0 {
                jobs.push(Job::new(place, &task.start, length, height, store));
            }
        }
        let limit = self.limit.max(store);
        for _direction in 0..2 {
            jobs.sort_unstable_by_key(|job| job.release);
            let profile = Profile::new(jobs, pairs, numbers);
            earlier.clear();
            earlier.extend(jobs.iter().map(|job| profile.before(job.release) as u64));
            by_deadline.clear();
            by_deadline
                .extend((0..jobs.len()).filter(|&i| jobs[i].release < jobs[i].latest_start()));
            by_deadline.sort_unstable_by_key(|&i| -jobs[i].deadline);
            by_deadline.dedup_by_key(|i| jobs[*i].deadline);
            for &i in by_deadline.iter().step_by(1 + by_deadline.len() / MOST_DEADLINES) {
                let end = jobs[i].deadline;
                self.sweep(jobs, earlier, (end, profile.before(end)), limit, store)?;
            }
            jobs.iter_mut().for_each(Job::mirror);
        }
        Ok(())
    }
}
