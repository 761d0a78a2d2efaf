//! The search for a first solution: three searches take turns, by counted work.
//!
//! The tree search can tell how much of its tree is behind it, and so how much work it will need.
//! The other two may spend a small share of that. So where the tree is small they hardly run, and
//! where it is hopeless they get nearly all the time.

pub(super) mod glance;
mod shares;

use std::sync::Arc;

pub(super) use shares::HEAD_START;

use super::learn;
use super::local::Walk;
use super::member::{Member, Tuning};
use super::packed::{self, Style, Subtree, TreeMember};
use super::{Divisible, Search, costs};
use crate::Stats;
use crate::bits::Simd;
use crate::network::Network;
use crate::report::Step;

#[derive(Clone, Copy, PartialEq)]
enum Who {
    Tree,
    Learner,
    Walker,
}

/// Each member is made at its first turn.
pub(super) struct Portfolio<S> {
    simd: S,
    network: Arc<Network>,
    tuning: Tuning,
    packed: bool,
    tree: Option<Box<dyn TreeMember>>,
    learner: Option<Box<dyn Member>>,
    walker: Option<Box<dyn Member>>,
    /// The work that it takes to make the tree search, and either of the others.
    tree_fee: u64,
    fee: u64,
    /// The most that the walker may spend, over the work of the other two.
    walker_share: f64,
    /// Whose turn it is, until that member has done this much work.
    turn: (Who, u64),
    turns: u64,
}

impl<S: Simd> Portfolio<S> {
    pub(super) fn new(
        simd: S,
        network: &Arc<Network>,
        packed: bool,
        tuning: Tuning,
    ) -> Portfolio<S> {
        Portfolio {
            simd,
            network: network.clone(),
            tuning,
            packed,
            tree: None,
            learner: None,
            walker: None,
            tree_fee: if packed {
                tuning.scaled(costs::SETUP_ROWS.of(network.bytes_still_to_pack()))
            } else {
                u64::MAX
            },
            fee: tuning.scaled(
                costs::SETUP.of(network.len()) + costs::SETUP_EDGES.of(network.edge_count()),
            ),
            walker_share: shares::of_walker(network.has_interchangeable_values()),
            turn: (Who::Tree, 0),
            turns: 0,
        }
    }

    fn made(&self, who: Who) -> Option<&dyn Member> {
        match who {
            Who::Tree => self.tree.as_deref().map(|tree| tree as &dyn Member),
            Who::Learner => self.learner.as_deref(),
            Who::Walker => self.walker.as_deref(),
        }
    }

    fn members(&self) -> impl Iterator<Item = &dyn Member> {
        [Who::Tree, Who::Learner, Who::Walker].into_iter().filter_map(|who| self.made(who))
    }

    fn tree(&mut self) -> &mut dyn TreeMember {
        self.tree
            .get_or_insert_with(|| {
                let symmetric = self.network.has_interchangeable_values();
                let style = Style { symmetric, seeks_first: true, ..Style::default() };
                packed::start(self.simd, &self.network, style, self.tuning)
            })
            .as_mut()
    }

    fn member(&mut self, who: Who) -> &mut dyn Member {
        let (simd, tuning) = (self.simd, self.tuning);
        match who {
            Who::Tree => self.tree(),
            Who::Learner => {
                self.learner.get_or_insert_with(|| learn::start(&self.network, tuning)).as_mut()
            }
            Who::Walker => self
                .walker
                .get_or_insert_with(|| Box::new(Walk::new(simd, &self.network, tuning)))
                .as_mut(),
        }
    }

    fn work(&self, who: Who) -> u64 {
        self.made(who).map_or(0, Member::work)
    }

    fn total_work(&self) -> u64 {
        self.members().map(Member::work).sum()
    }

    /// The work that the learner and the walker may each have done by now.
    fn allowances(&self) -> (f64, f64) {
        let (for_learner, offered) = match &self.tree {
            None => {
                let allowance = shares::before_packing(self.tree_fee);
                (allowance, allowance)
            }
            Some(tree) => {
                let spare = tree.work().saturating_sub(self.tuning.scaled(HEAD_START)) as f64;
                let promise = self.learner.as_ref().map_or(1.0, |learner| learner.promise());
                let share = shares::beside_tree(tree.progress());
                (shares::of_learner(share, promise) * spare, share * spare)
            }
        };
        let others = self.work(Who::Tree) + self.work(Who::Learner);
        let ceiling = shares::walker_ceiling(self.walker_share, self.tuning.thread) * others as f64;
        let for_walker = (self.walker_share * offered).min(ceiling);
        (for_learner, for_walker + shares::walker_advance(self.fee))
    }

    /// The walker or the learner if it can afford a turn, and otherwise the tree search.
    fn most_deserving(&self) -> Who {
        let (for_learner, for_walker) = self.allowances();
        let affords = |who, allowance| (self.work(who) + self.fee) as f64 <= allowance;
        if affords(Who::Walker, for_walker) {
            Who::Walker
        } else if affords(Who::Learner, for_learner) {
            Who::Learner
        } else {
            Who::Tree
        }
    }

    /// Each member in turn, so that small tests reach them all.
    fn next_in_rotation(&self) -> Who {
        let members = if self.packed { 3 } else { 2 };
        let turn = (self.turns + self.tuning.seed % members) % members;
        [Who::Learner, Who::Walker, Who::Tree][turn as usize]
    }

    fn next_turn(&self) -> (Who, u64) {
        let who = if self.tuning.stress { self.next_in_rotation() } else { self.most_deserving() };
        (who, self.work(who) + shares::turn_length(self.fee, self.total_work()))
    }
}

impl<S: Simd> Search for Portfolio<S> {
    fn run(&mut self, node_limit: u64) -> Step {
        if self.network.is_contradictory() {
            return Step::Exhausted;
        }
        loop {
            if self.work(self.turn.0) >= self.turn.1 {
                self.turn = self.next_turn();
                self.turns += 1;
            }
            let ((who, work_limit), allowance) =
                (self.turn, node_limit.saturating_sub(self.nodes()));
            let member = self.member(who);
            let step = member.take_turn(member.nodes().saturating_add(allowance), work_limit);
            if step != Step::Paused || self.nodes() >= node_limit {
                return step;
            }
        }
    }

    fn solution(&self) -> Vec<i64> {
        self.made(self.turn.0).expect("it has had its turn").solution()
    }

    fn nodes(&self) -> u64 {
        self.members().map(|member| member.nodes()).sum()
    }

    fn stats(&self) -> Stats {
        let layout = if self.packed { "packed" } else { "sparse" };
        let total =
            self.members().fold(Stats::default(), |total, member| total.plus(member.stats()));
        Stats { simd: S::NAME, layout, ..total }
    }
}

impl<S: Simd> Divisible for Portfolio<S> {
    type Part = Subtree;

    fn divides(&self) -> bool {
        self.packed
    }

    fn give(&mut self) -> Option<Subtree> {
        self.tree.as_mut()?.give()
    }

    fn take(&mut self, part: Subtree) {
        self.tree().take(part);
    }

    fn refuted_all(&self) -> bool {
        self.turn.0 == Who::Learner
    }
}
