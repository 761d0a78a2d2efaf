//! The learner as a member of the portfolio, which seeks one solution of a binary problem.

use std::sync::{Arc, Mutex};

use super::build;
use super::exchange::{Exchange, Port};
use super::fixpoint::Fixpoint;
use super::learner::Learner;
use super::proving::Scribe;
use super::schedule::Restarts;
use super::settings::Settings;
use crate::Stats;
use crate::network::Network;
use crate::proof::SharedLog;
use crate::report::Step;
use crate::search::Search;
use crate::search::member::{Member, Tuning};

/// The largest domain that the learner takes, and the most values in all once some domain is long.
const LARGEST_DOMAIN: usize = 4096;
const MOST_VALUES: usize = 1 << 26;

/// A clause over more than this share of the variables is unlikely to apply again.
const LONG_CLAUSE: f64 = 0.25;

/// Clauses this many times shorter than the list of decisions show that a tree search would meet each
/// conflict many times.
const TELLING_GAIN: u64 = 2;

/// The first clauses say little, so this many are imagined before them.
const IMAGINED_CLAUSES: u64 = 10;

/// Whether a learner can hold this network.
pub(crate) fn holds(network: &Network) -> bool {
    network.largest_domain() <= (MOST_VALUES / network.len().max(1)).clamp(64, LARGEST_DOMAIN)
}

/// A learner at its root. All that are given one exchange must have the same network.
pub(crate) fn start(
    network: &Arc<Network>,
    tuning: Tuning,
    exchange: Option<Arc<Mutex<Exchange>>>,
) -> Box<dyn Member> {
    let mut binary = BinaryLearner::new(network, tuning);
    let cells = binary.0.fixpoint.problem.contents.len();
    binary.0.port = exchange.map(|it| Port::new(it, tuning.thread, cells));
    Box::new(binary)
}

pub(crate) struct BinaryLearner(Learner);

impl BinaryLearner {
    fn new(network: &Arc<Network>, tuning: Tuning) -> BinaryLearner {
        assert!(!network.is_contradictory(), "the learner looks only at constraints on pairs");
        let problem = Arc::new(build::of_network(network, tuning));
        let plain = Settings::plain(tuning, problem.spare_bytes);
        BinaryLearner(Learner::new(
            &problem,
            &Settings { restarts: Restarts::AlternatingLater, ..plain },
        ))
    }

    /// A learner that writes its steps to a log.
    pub(crate) fn proving(
        network: &Arc<Network>,
        tuning: Tuning,
        log: &SharedLog,
    ) -> BinaryLearner {
        let mut binary = BinaryLearner::new(network, tuning);
        let scribe = Scribe::new(&binary.0.fixpoint.problem, log);
        binary.0.fixpoint.write_with(Box::new(scribe));
        binary
    }

    /// Whether it has drawn its conclusions from cliques and symmetry.
    pub(crate) fn is_prepared(&self) -> bool {
        self.0.stats.nodes > 0
    }

    /// The domains at its root, if each is one word.
    pub(crate) fn root(&self) -> Vec<u64> {
        let Fixpoint { problem, store, .. } = &self.0.fixpoint;
        problem.matrices.iter().flat_map(|it| &it.ints).map(|x| store.root[x.cell()]).collect()
    }
}

impl Search for BinaryLearner {
    fn run(&mut self, node_limit: u64) -> Step {
        self.take_turn(node_limit, u64::MAX)
    }

    fn solution(&self) -> Vec<i64> {
        self.0.fixpoint.problem.solution(&self.0.fixpoint.store.contents)
    }

    fn nodes(&self) -> u64 {
        self.0.stats.nodes
    }

    fn stats(&self) -> Stats {
        Stats { simd: "portable", layout: "sparse", ..self.0.stats() }
    }
}

impl Member for BinaryLearner {
    fn take_turn(&mut self, node_limit: u64, work_limit: u64) -> Step {
        self.0.search(node_limit, work_limit)
    }

    fn work(&self) -> u64 {
        self.0.fixpoint.store.work
    }

    fn promise(&self) -> f64 {
        let Learner { literals, decisions, stats, fixpoint, .. } = &self.0;
        let mean_length = *literals as f64 / (stats.wipeouts + IMAGINED_CLAUSES) as f64;
        let shortness =
            (LONG_CLAUSE * fixpoint.problem.variables.len() as f64 / mean_length).min(1.0);
        let gain =
            (*decisions as f64 / (TELLING_GAIN * (literals + IMAGINED_CLAUSES)) as f64).max(1.0);
        // The fourth power. Not by `powi`, whose rounding may differ between machines.
        let square = (shortness * shortness) * (gain * gain);
        square * square
    }
}
