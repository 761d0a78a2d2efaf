//! Several threads on one tree: a worker that runs out of work is given a branch by another.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::crew::{Crew, Job};
use super::{Divisible, Search};
use crate::Stats;
use crate::report::Step;

/// How many nodes a worker visits between looks at the others.
const NODES_AT_ONCE: u64 = 256;

/// Workers pause after this long, so that the limits can be looked at.
const LONGEST_SHIFT: Duration = Duration::from_millis(20);

/// Workers pause when this many solutions wait to be handed over.
const MOST_WAITING: usize = 4096;

/// One search, or a pool of them if there are more threads. Each worker is made at the root.
pub(super) fn on_threads<P: Send + 'static>(
    threads: usize,
    first_only: bool,
    stress: bool,
    worker: impl Fn(usize) -> Box<dyn Divisible<Part = P>>,
) -> Box<dyn Search> {
    if threads == 1 {
        return worker(0);
    }
    let hire = |index| {
        let search = worker(index);
        Arc::new(Mutex::new(Worker { busy: index == 0 || !search.divides(), search, count: 0 }))
    };
    Box::new(Pool {
        workers: (0..threads).map(hire).collect(),
        crew: Crew::default(),
        shared: Arc::new(Shared {
            parts: Mutex::default(),
            news: Condvar::new(),
            solutions: Mutex::default(),
            most_waiting: if first_only { 1 } else { MOST_WAITING },
            nodes_at_once: if stress { 1 } else { NODES_AT_ONCE },
            allowance: AtomicU64::new(0),
            busy: AtomicUsize::new(0),
            hungry: AtomicUsize::new(0),
            pause: AtomicBool::new(false),
            refuted: AtomicBool::new(false),
        }),
        current: Vec::new(),
    })
}

struct Pool<P> {
    workers: Vec<Arc<Mutex<Worker<P>>>>,
    crew: Crew,
    shared: Arc<Shared<P>>,
    current: Vec<i64>,
}

struct Worker<P> {
    search: Box<dyn Divisible<Part = P>>,
    busy: bool,
    count: u128,
}

struct Shared<P> {
    parts: Mutex<Vec<P>>,
    /// Wakes the workers without a part, when there is one or the shift is over.
    news: Condvar,
    solutions: Mutex<VecDeque<Vec<i64>>>,
    most_waiting: usize,
    nodes_at_once: u64,
    /// The nodes that no worker has claimed yet.
    allowance: AtomicU64,
    /// The parts that are being searched or are waiting. At 0 the tree is exhausted.
    busy: AtomicUsize,
    /// The workers without a part.
    hungry: AtomicUsize,
    pause: AtomicBool,
    /// One worker has shown by itself that there is no solution.
    refuted: AtomicBool,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Pauses the others when a worker leaves, even by a panic in a user's closure.
struct Leaving<'a, P>(&'a Shared<P>);

impl<P> Drop for Leaving<'_, P> {
    fn drop(&mut self) {
        // With the lock, no worker is between looking at the flag and falling asleep.
        let _parts = lock(&self.0.parts);
        self.0.pause.store(true, SeqCst);
        self.0.news.notify_all();
    }
}

impl<P> Shared<P> {
    /// `None` if the shift ends first.
    fn wait_for_part(&self) -> Option<P> {
        let is_quiet = |parts: &mut Vec<P>| parts.is_empty() && !self.pause.load(SeqCst);
        self.news
            .wait_while(lock(&self.parts), is_quiet)
            .unwrap_or_else(PoisonError::into_inner)
            .pop()
    }
}

impl<P: Send> Worker<P> {
    fn work(&mut self, shared: &Shared<P>, counting: bool) {
        let (_leaving, start) = (Leaving(shared), Instant::now());
        while !shared.pause.load(SeqCst) && shared.busy.load(SeqCst) > 0 {
            if !self.busy {
                let Some(part) = shared.wait_for_part() else { return };
                shared.hungry.fetch_sub(1, SeqCst);
                self.search.take(part);
                self.busy = true;
            }
            let left = shared
                .allowance
                .update(SeqCst, SeqCst, |left| left.saturating_sub(shared.nodes_at_once));
            let limit = self.search.nodes() + left.min(shared.nodes_at_once);
            let step = if counting {
                self.search.count(limit, &mut self.count)
            } else {
                self.search.run(limit)
            };
            shared.allowance.fetch_add(limit - self.search.nodes(), SeqCst);
            match step {
                Step::Solution => {
                    let (solution, mut waiting) = (self.search.solution(), lock(&shared.solutions));
                    waiting.push_back(solution);
                    if waiting.len() >= shared.most_waiting {
                        return;
                    }
                }
                Step::Exhausted if self.search.refuted_all() => {
                    return shared.refuted.store(true, SeqCst);
                }
                Step::Exhausted => {
                    self.busy = false;
                    shared.hungry.fetch_add(1, SeqCst);
                    shared.busy.fetch_sub(1, SeqCst);
                }
                Step::Paused if left == 0 || start.elapsed() > LONGEST_SHIFT => return,
                Step::Paused => self.feed(shared),
            }
        }
    }

    fn feed(&mut self, shared: &Shared<P>) {
        let hungry = shared.hungry.load(SeqCst);
        if hungry > 0 {
            let mut parts = lock(&shared.parts);
            while parts.len() < hungry
                && let Some(part) = self.search.give()
            {
                shared.busy.fetch_add(1, SeqCst);
                parts.push(part);
                shared.news.notify_one();
            }
        }
    }
}

impl<P: Send + 'static> Pool<P> {
    /// Runs the workers until one of them has a reason to stop.
    fn shift(&mut self, node_limit: u64, counting: bool) -> Step {
        let (shared, busy) =
            (&self.shared, self.workers.iter().filter(|worker| lock(worker).busy).count());
        shared.allowance.store(node_limit.saturating_sub(self.nodes()), SeqCst);
        shared.busy.store(busy + lock(&shared.parts).len(), SeqCst);
        shared.hungry.store(self.workers.len() - busy, SeqCst);
        shared.pause.store(shared.refuted.load(SeqCst), SeqCst);
        // A worker with a part runs on this thread, so there is progress even if no other starts.
        let first = self.workers.iter().position(|worker| lock(worker).busy);
        self.workers.swap(0, first.unwrap_or(0));
        let job = |worker: &Arc<Mutex<Worker<P>>>| -> Job {
            let (worker, shared) = (worker.clone(), shared.clone());
            Box::new(move || lock(&worker).work(&shared, counting))
        };
        self.crew.run(job(&self.workers[0]), self.workers[1..].iter().map(job).collect());
        let over = shared.refuted.load(SeqCst) || shared.busy.load(SeqCst) == 0;
        if over { Step::Exhausted } else { Step::Paused }
    }
}

impl<P: Send + 'static> Search for Pool<P> {
    fn run(&mut self, node_limit: u64) -> Step {
        let idle = lock(&self.shared.solutions).is_empty();
        let step = if idle { self.shift(node_limit, false) } else { Step::Paused };
        let Some(solution) = lock(&self.shared.solutions).pop_front() else { return step };
        self.current = solution;
        Step::Solution
    }

    fn count(&mut self, node_limit: u64, count: &mut u128) -> Step {
        let step = self.shift(node_limit, true);
        for worker in &self.workers {
            *count = count.saturating_add(std::mem::take(&mut lock(worker).count));
        }
        step
    }

    fn solution(&self) -> Vec<i64> {
        self.current.clone()
    }

    fn nodes(&self) -> u64 {
        self.workers.iter().map(|worker| lock(worker).search.nodes()).sum()
    }

    fn stats(&self) -> Stats {
        self.workers
            .iter()
            .fold(Stats::default(), |total, worker| total.plus(lock(worker).search.stats()))
    }
}
