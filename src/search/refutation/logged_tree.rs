//! The tree search, with a clause for each subtree that it finishes: "not all of these decisions".
//!
//! It is run one decision at a time and watched from outside, so its own loop has no trace of proofs.

use std::sync::Arc;

use crate::Config;
use crate::bits::with_simd;
use crate::network::Network;
use crate::proof::{Id, Lit, SharedLog};
use crate::report::Step;
use crate::search::Search;
use crate::search::member::Tuning;
use crate::search::network_log::NetworkLog;
use crate::search::packed::{self, Style, TreeMember};

pub(super) struct LoggedTree {
    tree: Box<dyn TreeMember>,
    names: NetworkLog,
    log: SharedLog,
    /// The opposite of each standing decision, and how many `nogoods` there were before it.
    path: Vec<(Lit, usize)>,
    /// The clauses that search still rests on.
    nogoods: Vec<Id>,
}

impl LoggedTree {
    /// `root` has each variable's domain, which must follow from the proof so far.
    pub(super) fn new(
        network: &Arc<Network>,
        config: &Config,
        root: &[u64],
        log: &SharedLog,
    ) -> LoggedTree {
        let (tuning, style) = (Tuning::new(config, 0), Style::default());
        let mut tree = with_simd!(config.simd, |simd| packed::start(simd, network, style, tuning));
        tree.narrow_root(root);
        let mut steps = log.lock();
        let names = NetworkLog::of_model(network, &steps);
        for (x, &values) in root.iter().enumerate() {
            for arc in
                network.arcs(x).iter().filter(|arc| network.opposite(x, arc).most_conflicts > 1)
            {
                crate::bits::Ones(values).for_each(|a| names.support(x, a, arc, &mut steps));
            }
        }
        LoggedTree { tree, names, log: log.clone(), path: Vec::new(), nogoods: Vec::new() }
    }

    /// Searches for at most so many more nodes, and about so much work.
    pub(super) fn take_turn(&mut self, nodes: u64, work: u64) -> Step {
        let LoggedTree { tree, names, path, nogoods, .. } = self;
        let (node_limit, work_limit) = (tree.nodes().saturating_add(nodes), tree.work() + work);
        let (mut log, mut subsumed, mut step) = (self.log.lock(), Vec::new(), Step::Paused);
        while step == Step::Paused && tree.nodes() < node_limit && tree.work() < work_limit {
            let before = tree.nodes();
            step = tree.take_turn(before + 1, u64::MAX);
            if tree.nodes() > before {
                let (x, a) = tree.decision(path.len());
                path.push((!names.equal(x, a), nogoods.len()));
            }
            for depth in (tree.depth()..path.len()).rev() {
                let nogood = log.rup(path.iter().map(|it| it.0));
                subsumed.extend(nogoods.drain(path[depth].1..));
                nogoods.push(nogood);
                path.pop();
            }
        }
        log.delete(&subsumed);
        step
    }

    pub(super) fn search(&self) -> &dyn Search {
        &*self.tree
    }

    pub(super) fn work(&self) -> u64 {
        self.tree.work()
    }

    pub(super) fn progress(&self) -> f64 {
        self.tree.progress()
    }
}
