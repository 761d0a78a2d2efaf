//! The engine for any model: propagators over bit domains and a trail, and a search with restarts.
//!
//! It takes what [`rewrite`](crate::rewrite) makes. A binary problem never comes here unless it is
//! asked a question that the binary engine cannot answer, and so pays nothing for it.

mod brancher;
mod clauses;
mod fixpoint;
mod order;
mod problem;
mod propagators;
mod remaining;
mod scale;
mod store;
mod strategy;
mod tree;

use std::sync::Arc;

pub(crate) use problem::Problem;
pub(crate) use tree::Tree;

use super::{Divisible, Goal, Search, pool};
use crate::random::thread_seed;
use crate::{Assumption, Config};

/// A search on several threads, at its root.
pub(crate) fn on_threads(
    problem: &Arc<Problem>,
    config: &Config,
    assumptions: &[Assumption],
    goal: Goal,
    bound: Option<i64>,
) -> Box<dyn Search> {
    let (best, first_only) = (Arc::new(i64::MAX.into()), matches!(goal, Goal::First | Goal::Best));
    pool::on_threads(config.threads, first_only, config.stress, |thread| {
        let own = Config { seed: thread_seed(config.seed, thread), ..config.clone() };
        let mut tree = Tree::new(problem, &own, false);
        tree.restart(assumptions, goal);
        tree.set_bound(bound);
        tree.shared_best = Arc::clone(&best);
        if tree.divides() {
            tree.never_restart();
        }
        Box::new(tree)
    })
}
