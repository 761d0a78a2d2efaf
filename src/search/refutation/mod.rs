//! Refutes a binary problem, with a proof. The learner and the tree search take turns as they do in
//! the portfolio. Peeling needs no step of proof: what refutes a part refutes the whole.

mod logged_tree;

use std::sync::Arc;

use self::logged_tree::LoggedTree;
use super::learn::{self, BinaryLearner};
use super::member::{Member, Tuning};
use super::portfolio::shares;
use super::structure::peel::Peeling;
use super::{Search, costs};
use crate::network::{Network, Rule};
use crate::proof::SharedLog;
use crate::report::Step;
use crate::{Config, Layout, Stats};

/// The longest turn, after which the limits are looked at.
const LONGEST_TURN: u64 = 1 << 22;

/// Whether [`start`] can take this network.
pub(crate) fn handles(network: &Network) -> bool {
    !network.asks() && !network.is_contradictory() && learn::holds(network)
}

/// Unit propagation on the log's problem must be forward checking on the network.
pub(crate) fn start(network: &Arc<Network>, config: &Config, log: &SharedLog) -> Box<dyn Search> {
    rule_out_missing_values(network, log);
    let whole = |network: &Arc<Network>| Box::new(Refutation::new(network, config, log)) as _;
    match Peeling::of(network, config.stress) {
        Some(peeling) => peeling.around(whole),
        None => whole(network),
    }
}

/// Constraints on one variable have taken them from the network.
fn rule_out_missing_values(network: &Network, log: &SharedLog) {
    let mut log = log.lock();
    for (var, left) in (0..network.len()).map(|x| (network.var(x), network.domain(x))) {
        let declared = log.flat().domain(var).clone();
        let missing = declared.values().take_while(|_| left.len() < declared.len());
        for value in missing.filter(|&value| !left.contains(value)) {
            let has_it = log.equal(var, value);
            log.rup(has_it.map(|it| !it));
        }
    }
}

struct Refutation {
    network: Arc<Network>,
    config: Config,
    log: SharedLog,
    learner: BinaryLearner,
    tree: Option<LoggedTree>,
    /// The work that the learner does before there is a tree search.
    head_start: u64,
    is_learners_turn: bool,
}

impl Refutation {
    fn new(network: &Arc<Network>, config: &Config, log: &SharedLog) -> Refutation {
        let tuning = Tuning::new(config, 0);
        let arcs = (0..network.len()).flat_map(|x| network.arcs(x).iter().map(move |arc| (x, arc)));
        let matrices = arcs.filter(|it| matches!(network.rule(it.1), Rule::Matrix(_)));
        let supports: usize =
            matrices.map(|(x, arc)| network.size(x) * network.size(arc.to as usize)).sum();
        let fee = costs::SETUP_ROWS.of(network.bytes_still_to_pack()) + supports as u64;
        Refutation {
            learner: BinaryLearner::proving(network, tuning, log),
            tree: None,
            head_start: match network.is_packed(Layout::Auto) {
                Ok(true) => tuning.scaled(shares::HEAD_START + fee),
                _ => u64::MAX,
            },
            is_learners_turn: true,
            network: network.clone(),
            config: config.clone(),
            log: log.clone(),
        }
    }

    /// The work that the learner may have done by now.
    fn allowance(&self) -> u64 {
        let earned = self.tree.as_ref().map_or(0.0, |tree| {
            let share =
                shares::of_learner(shares::beside_tree(tree.progress()), self.learner.promise());
            share * tree.work() as f64
        });
        self.head_start.saturating_add(earned as u64)
    }
}

impl Search for Refutation {
    fn run(&mut self, node_limit: u64) -> Step {
        let nodes = node_limit.saturating_sub(self.nodes());
        let total = self.learner.work() + self.tree.as_ref().map_or(0, LoggedTree::work);
        let shortest = Tuning::new(&self.config, 0).scaled(shares::HEAD_START);
        let work = shares::turn_length(shortest, total).min(LONGEST_TURN);
        // Symmetry has to be broken before any other step tells two values apart.
        self.is_learners_turn =
            !self.learner.is_prepared() || self.learner.work() < self.allowance();
        let Refutation { network, config, log, learner, tree, .. } = self;
        if self.is_learners_turn {
            return learner.take_turn(learner.nodes() + nodes, learner.work() + work);
        }
        tree.get_or_insert_with(|| LoggedTree::new(network, config, &learner.root(), log))
            .take_turn(nodes, work)
    }

    fn solution(&self) -> Vec<i64> {
        match &self.tree {
            Some(tree) if !self.is_learners_turn => tree.search().solution(),
            _ => self.learner.solution(),
        }
    }

    fn nodes(&self) -> u64 {
        self.learner.nodes() + self.tree.as_ref().map_or(0, |tree| tree.search().nodes())
    }

    fn stats(&self) -> Stats {
        let of_tree = self.tree.as_ref().map(|tree| tree.search().stats());
        self.learner.stats().plus(of_tree.unwrap_or_default())
    }
}
