//! Time-tabling: a task surely runs from its latest start to its earliest end, which is its
//! *compulsory part*, and the others must fit around that. The explanations are Schutt et al.'s.

use std::ops::Range;

use super::interface::{Propagator, Scratch};
use crate::search::learn::state::{Because, Domains, Int, Pruned, Store};

#[derive(Clone)]
pub struct Task {
    pub start: Int,
    pub length: Int,
    pub height: Int,
}

/// No height is negative, and no sum can overflow.
pub struct TimeTable {
    pub tasks: Vec<Task>,
    pub limit: Int,
}

impl Task {
    #[inline]
    fn compulsory_part(&self, domains: &impl Domains) -> Range<i64> {
        self.start.max(domains)..self.start.min(domains) + self.length.min(domains)
    }

    /// That it has started before one time, and does not end before another.
    fn spans(&self, (before, until): (i64, i64), store: &Store, because: &mut Because<'_>) {
        let length = self.length.min(store);
        because.holds(self.start.at_most(before - 1));
        because.holds(self.start.at_least(until - length));
        because.holds(self.length.at_least(length));
    }
}

impl TimeTable {
    /// Names tasks other than `own` that use `load` or more all through `times`.
    fn fill(
        &self,
        times: Range<i64>,
        own: Option<usize>,
        mut load: i64,
        store: &Store,
        because: &mut Because<'_>,
    ) {
        for (_, task) in self.tasks.iter().enumerate().filter(|it| Some(it.0) != own) {
            let (part, height) = (task.compulsory_part(store), task.height.min(store));
            if load > 0 && height > 0 && part.start <= times.start && times.end <= part.end {
                task.spans((times.start + 1, times.end), store, because);
                because.holds(task.height.at_least(height.min(load)));
                load -= height;
            }
        }
        debug_assert!(load <= 0);
    }

    /// That a task of this height has no room at any of `times`.
    fn no_room(
        &self,
        times: Range<i64>,
        own: usize,
        height: i64,
        store: &Store,
        because: &mut Because<'_>,
    ) {
        let limit = self.limit.max(store);
        because.holds(self.limit.at_most(limit));
        self.fill(times, Some(own), limit + 1 - height, store, because);
    }

    /// Keeps a task's start clear of the times at which it does not fit. `own` is its part of the profile.
    fn push(
        &self,
        index: usize,
        own: Range<i64>,
        profile: &[(i64, i64)],
        store: &mut Store,
    ) -> Pruned {
        let Task { start, length, height } = &self.tasks[index];
        let (long, high) = (length.min(store), height.min(store));
        let room = self.limit.max(store) - high;
        let is_full = |step: &&[(i64, i64)]| step[0].1 > room && !own.contains(&step[0].0);
        let explain = |times: Range<i64>, overlap, store: &mut Store| {
            store.note(|store, because| {
                because.holds(overlap);
                because.holds(length.at_least(long));
                because.holds(height.at_least(high));
                self.no_room(times, index, high, store, because);
            })
        };
        let first = profile.partition_point(|step| step.0 <= start.min(store)).saturating_sub(1);
        for step in profile[first..].windows(2).filter(is_full) {
            let (from, to, earliest) = (step[0].0, step[1].0, start.min(store));
            if from >= earliest + long {
                break;
            } else if to > earliest {
                let time = to.min(earliest + long) - 1;
                let hint = explain(time..to, start.at_least(time + 1 - long), store);
                store.infer(start.at_least(to), hint)?;
            }
        }
        let end = profile.partition_point(|step| step.0 < start.max(store) + long) + 1;
        for step in profile[..end.min(profile.len())].windows(2).rev().filter(is_full) {
            let (from, to, latest) = (step[0].0, step[1].0, start.max(store));
            if to <= latest {
                break;
            } else if from < latest + long {
                let time = from.max(latest);
                let hint = explain(from..time + 1, start.at_most(time), store);
                store.infer(start.at_most(from - long), hint)?;
            }
        }
        Ok(())
    }

    /// Lowers a task's height to what the others leave it during its compulsory part.
    fn flatten(
        &self,
        index: usize,
        (own, counted): (Range<i64>, i64),
        profile: &[(i64, i64)],
        store: &mut Store,
    ) -> Pruned {
        let task = &self.tasks[index];
        let during = profile.iter().filter(|step| own.contains(&step.0));
        let Some(&(time, load)) = during.max_by_key(|step| step.1) else { return Ok(()) };
        let room = self.limit.max(store) - (load - counted);
        if task.height.max(store) <= room {
            return Ok(());
        }
        let hint = store.note(|store, because| {
            task.spans((time + 1, time + 1), store, because);
            self.no_room(time..time + 1, index, room + 1, store, because);
        });
        store.infer(task.height.at_most(room), hint)
    }
}

impl Propagator for TimeTable {
    fn propagate(&self, store: &mut Store, scratch: &mut Scratch) -> Pruned {
        // Each step is a time, and at first a change of load; then the load until the next step.
        let (profile, parts) = (&mut scratch.pairs, &mut scratch.numbers);
        profile.clear();
        parts.clear();
        for task in &self.tasks {
            let (part, height) = (task.compulsory_part(store), task.height.min(store));
            parts.extend([part.start, part.end, height]);
            if !part.is_empty() && task.height.max(store) > 0 {
                profile.extend([(part.start, height), (part.end, -height)]);
            }
        }
        profile.sort_unstable_by_key(|step| step.0);
        (1..profile.len()).for_each(|i| profile[i].1 += profile[i - 1].1);
        profile
            .dedup_by(|later, earlier| (later.0 == earlier.0).then(|| *earlier = *later).is_some());
        let Some(top) = (0..profile.len()).max_by_key(|&i| profile[i].1) else { return Ok(()) };

        let (peak, limit) = (profile[top].1, self.limit.max(store));
        if peak > self.limit.min(store) {
            // The middle of the step asks the least of the tasks on either side.
            let (time, load) = (
                profile[top].0.midpoint(profile[top + 1].0 - 1),
                peak.min(limit.saturating_add(1)),
            );
            let hint =
                store.note(|store, because| self.fill(time..time + 1, None, load, store, because));
            store.infer(self.limit.at_least(load), hint)?;
        }
        for (index, (task, &[from, to, height])) in
            self.tasks.iter().zip(parts.as_chunks().0).enumerate()
        {
            let most = task.height.max(store);
            if peak + most <= limit {
                continue;
            }
            if height > 0 && task.length.min(store) > 0 && task.start.fixed(store).is_none() {
                self.push(index, from..to, profile, store)?;
            }
            if height < most {
                self.flatten(index, (from..to, height), profile, store)?;
            }
        }
        Ok(())
    }
}
