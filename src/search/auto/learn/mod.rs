//! Search that learns a clause from each conflict, as SAT solvers do, but over the domains' own
//! bits: a literal is a set of values, so removing many of them is still one step.

mod analyse;
mod clauses;
mod order;
mod propagate;
mod set;
mod structure;
mod trail;

use std::sync::Arc;

use self::analyse::Analysis;
use self::clauses::Clauses;
use self::order::Order;
use self::set::Set;
use self::trail::{Conflict, Reason, Trail};
use crate::Stats;
use crate::bits::{Portable, Simd};
use crate::network::Network;
use crate::report::Step;
use crate::search::Search;
use crate::search::member::{Member, Tuning};
use crate::search::ranking::Changed;

/// The largest domain that the learner holds.
const LARGEST_DOMAIN: usize = 4096;

/// Conflicts between restarts, times Luby's sequence.
const RESTART_UNIT: u64 = 100;

/// Conflicts between deletions of clauses, at first.
const REDUCTION_INTERVAL: u64 = 1000;

/// The work in one step of the learner's own count.
const STEP_COST: u64 = 2;

/// Past this size, clauses are deleted whether or not it is time.
const MOST_CLAUSE_BYTES: usize = 64 << 20;

/// Whether a learner can hold this network. It gives every variable room for the largest domain.
pub(crate) fn holds(network: &Network) -> bool {
    network.largest_domain() <= ((1 << 26) / network.len().max(1)).clamp(64, LARGEST_DOMAIN)
}

/// A learner at its root.
pub(crate) fn start<S: Simd>(simd: S, network: &Arc<Network>, tuning: Tuning) -> Box<dyn Member> {
    assert!(!network.is_contradictory(), "the learner looks only at constraints on pairs");
    match network.largest_domain() {
        0..=64 => Box::new(Learner::<S, 1>::new(simd, network, tuning)),
        65..=128 => Box::new(Learner::<S, 2>::new(simd, network, tuning)),
        129..=256 => Box::new(Learner::<S, 4>::new(simd, network, tuning)),
        // Too rare to be worth compiling for each back end.
        257..=768 => Box::new(Learner::<_, 12>::new(Portable, network, tuning)),
        _ => Box::new(Learner::<_, 64>::new(Portable, network, tuning)),
    }
}

struct Learner<S, const W: usize> {
    simd: S,
    network: Arc<Network>,
    tuning: Tuning,
    trail: Trail<W>,
    /// The variables whose neighbours are to be revised.
    unrevised: Changed,
    /// The largest domain from which each variable can prune a neighbour.
    most_conflicts: Vec<u32>,
    clauses: Clauses<W>,
    analysis: Analysis<W>,
    order: Order,
    prepared: bool,
    refuted: bool,
    conflicts: u64,
    /// The sums, over the conflicts, of the length of the clause and of the standing decisions.
    literals: u64,
    decisions: u64,
    /// The numbers of conflicts at which to restart, and to delete clauses.
    next_restart: u64,
    next_reduction: u64,
    reductions: u64,
    stats: Stats,
    work: u64,
}

impl<S: Simd, const W: usize> Learner<S, W> {
    fn new(simd: S, network: &Arc<Network>, tuning: Tuning) -> Self {
        let count = network.len();
        let most_conflicts =
            |x| network.arcs(x).iter().map(|arc| arc.most_conflicts).max().unwrap_or(0);
        let mut random = tuning.random();
        Learner {
            simd,
            network: network.clone(),
            tuning,
            trail: Trail::new(network),
            unrevised: Changed::none(count),
            most_conflicts: (0..count).map(most_conflicts).collect(),
            clauses: Clauses::new(count),
            analysis: Analysis::new(count),
            order: Order::new(network, || random.below(1024) as f64 / 1024.0),
            prepared: false,
            refuted: false,
            conflicts: 0,
            literals: 0,
            decisions: 0,
            next_restart: tuning.scaled(RESTART_UNIT),
            next_reduction: tuning.scaled(REDUCTION_INTERVAL),
            reductions: 0,
            stats: Stats { simd: S::NAME, layout: "sparse", ..Stats::default() },
            work: 0,
        }
    }

    #[inline(always)]
    fn search(&mut self, node_limit: u64, work_limit: u64) -> Step {
        while !self.refuted {
            if let Err(conflict) = self.propagate() {
                self.learn(conflict);
            } else if !self.prepared {
                self.prepared = true;
                self.refuted = self.use_structure().is_err();
            } else if self.conflicts >= self.next_restart {
                self.restart();
            } else if let Some(x) = self.order.choose(&mut self.trail, &mut self.work) {
                if self.stats.nodes >= node_limit || self.work >= work_limit {
                    return Step::Paused;
                }
                self.decide(x);
            } else {
                return Step::Solution;
            }
        }
        Step::Exhausted
    }

    /// Gives x the value that it last had, if it can.
    #[inline(always)]
    fn decide(&mut self, x: usize) {
        let (values, phase) = (self.trail.domains[x], self.trail.phases[x] as usize);
        let a = if values.contains(phase) { phase } else { values.first() };
        self.stats.nodes += 1;
        self.trail.open_level();
        let decided = self.trail.restrict(x, Set::single(a), Reason::Decision);
        debug_assert!(decided.is_ok());
    }

    /// Learns a clause, and jumps back to the level at which it prunes.
    #[inline(always)]
    fn learn(&mut self, conflict: Conflict) {
        self.conflicts += 1;
        self.trail.unwatched.clear();
        self.unrevised.clear();
        if self.trail.level() == 0 {
            self.refuted = true;
            return;
        }
        let (level, glue) = self.analyse(conflict);
        self.stats.backjumps += u64::from(level + 1 < self.trail.level());
        self.literals += self.analysis.clause.len() as u64;
        self.decisions += self.trail.level() as u64;
        self.trail.back_to(level);
        self.order.fade(&mut self.trail.unranked);
        let reason = match self.analysis.clause[..] {
            [_] => Reason::Decision,
            _ => Reason::Clause(self.clauses.add(
                &self.analysis.clause,
                glue,
                self.conflicts,
                &self.trail,
            )),
        };
        let asserted = self.analysis.clause[0];
        let pruned = self.trail.restrict(asserted.var as usize, asserted.values, reason);
        debug_assert!(pruned.is_ok());
    }

    fn restart(&mut self) {
        self.trail.back_to(0);
        self.stats.restarts += 1;
        self.next_restart =
            self.conflicts + self.tuning.scaled(RESTART_UNIT) * luby(self.stats.restarts + 1);
        if self.conflicts >= self.next_reduction || self.clauses.bytes() > MOST_CLAUSE_BYTES {
            self.reductions += 1;
            let interval = self.tuning.scaled(REDUCTION_INTERVAL)
                + self.tuning.scaled(REDUCTION_INTERVAL / 20) * self.reductions;
            self.work += self.clauses.bytes() as u64 / 4;
            self.clauses.reduce(&self.trail, self.conflicts, interval);
            self.next_reduction = self.conflicts + interval;
        }
    }
}

/// Term `index`, counted from 1, of Luby's sequence 1 1 2 1 1 2 4 1 …
fn luby(index: u64) -> u64 {
    let half = 1 << index.ilog2();
    if index == 2 * half - 1 { half } else { luby(index - half + 1) }
}

impl<S: Simd, const W: usize> Search for Learner<S, W> {
    fn run(&mut self, node_limit: u64) -> Step {
        self.take_turn(node_limit, u64::MAX)
    }

    fn solution(&self) -> Vec<i64> {
        self.network.decode(self.trail.domains.iter().map(|domain| domain.first()).enumerate())
    }

    fn nodes(&self) -> u64 {
        self.stats.nodes
    }

    fn stats(&self) -> Stats {
        let backtracks = self.stats.nodes - self.trail.level() as u64;
        Stats { backtracks, wipeouts: self.conflicts, ..self.stats.clone() }
    }
}

impl<S: Simd, const W: usize> Member for Learner<S, W> {
    fn take_turn(&mut self, node_limit: u64, work_limit: u64) -> Step {
        self.simd.enter(
            #[inline(always)]
            || self.search(node_limit, work_limit.div_ceil(STEP_COST)),
        )
    }

    fn work(&self) -> u64 {
        STEP_COST * self.work
    }

    /// A clause that names much of the problem is unlikely to apply again. One that is far shorter
    /// than the list of decisions shows that a tree search would meet its conflict many times.
    fn promise(&self) -> f64 {
        let mean_length = self.literals as f64 / (self.conflicts + 10) as f64;
        // Not `powi`, whose rounding may differ between machines.
        let shortness = (0.25 * self.network.len() as f64 / mean_length).min(1.0);
        let gain = (self.decisions as f64 / (2 * self.literals + 20) as f64).max(1.0);
        let promise = (shortness * shortness) * (gain * gain);
        promise * promise
    }
}
