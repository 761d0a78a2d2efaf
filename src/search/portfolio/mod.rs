//! The search for a first solution: several searches take turns, by counted work.
//!
//! The tree search can tell how much of its tree is behind it, and so how much work it will need.
//! The others may spend a small share of that. So where the tree is small they hardly run, and
//! where it is hopeless they get nearly all the time.

pub(super) mod glance;
pub(super) mod shares;

use std::sync::{Arc, Mutex};

pub(super) use shares::HEAD_START;

use super::elimination::{self, Eliminator};
use super::learn::{self, Exchange};
use super::local::{self, Seeker, Walk};
use super::member::{Member, Tuning};
use super::packed::{self, Style, Subtree, TreeMember};
use super::{Divisible, Search, costs};
use crate::Stats;
use crate::bits::Simd;
use crate::network::Network;
use crate::report::Step;

#[derive(Clone, Copy, PartialEq)]
enum Who {
    Eliminator,
    Seeker,
    Walker,
    Learner,
    Tree,
}

/// Those that can afford a turn go in this order, before the tree search.
const BESIDE_TREE: [Who; 4] = [Who::Eliminator, Who::Seeker, Who::Walker, Who::Learner];

/// Under stress, the work of the eliminator if the first turn is its own.
const STRESSED_ELIMINATION: u64 = 300_000;

/// Each member is made at its first turn.
pub(super) struct Portfolio<S> {
    simd: S,
    network: Arc<Network>,
    tuning: Tuning,
    packed: bool,
    is_colouring: bool,
    /// Where the learners of all threads pass on clauses.
    exchange: Option<Arc<Mutex<Exchange>>>,
    tree: Option<Box<dyn TreeMember>>,
    others: [Option<Box<dyn Member>>; BESIDE_TREE.len()],
    /// The work that it takes to make the tree search, and any of the others.
    tree_fee: u64,
    fee: u64,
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
        exchange: Option<Arc<Mutex<Exchange>>>,
    ) -> Portfolio<S> {
        Portfolio {
            simd,
            network: network.clone(),
            tuning,
            packed,
            is_colouring: network.has_interchangeable_values(),
            exchange,
            tree: None,
            others: Default::default(),
            tree_fee: if packed {
                tuning.scaled(costs::SETUP_ROWS.of(network.bytes_still_to_pack()))
            } else {
                u64::MAX
            },
            fee: tuning.scaled(
                costs::SETUP.of(network.len()) + costs::SETUP_EDGES.of(network.edge_count()),
            ),
            turn: (Who::Tree, 0),
            turns: 0,
        }
    }

    fn takes_part(&self, who: Who) -> bool {
        match who {
            // It would do the same on every thread.
            Who::Eliminator => {
                self.tuning.thread == 0 && elimination::is_small_enough(&self.network)
            }
            Who::Seeker => local::fit_in_lanes(&self.network),
            Who::Walker | Who::Learner => true,
            Who::Tree => self.packed,
        }
    }

    fn made(&self, who: Who) -> Option<&dyn Member> {
        match who {
            Who::Tree => self.tree.as_deref().map(|tree| tree as &dyn Member),
            _ => self.others[who as usize].as_deref(),
        }
    }

    fn members(&self) -> impl Iterator<Item = &dyn Member> {
        self.others.iter().flatten().map(|it| &**it).chain(self.made(Who::Tree))
    }

    fn tree(&mut self) -> &mut dyn TreeMember {
        self.tree
            .get_or_insert_with(|| {
                let style =
                    Style { symmetric: self.is_colouring, seeks_first: true, ..Style::default() };
                packed::start(self.simd, &self.network, style, self.tuning)
            })
            .as_mut()
    }

    fn member(&mut self, who: Who) -> &mut dyn Member {
        if who == Who::Tree {
            return self.tree();
        }
        let (simd, network, tuning) = (self.simd, &self.network, self.tuning);
        let make = || -> Box<dyn Member> {
            match who {
                Who::Eliminator => Box::new(Eliminator::new(network)),
                Who::Seeker => Box::new(Seeker::new(simd, network, tuning)),
                Who::Walker => Box::new(Walk::new(simd, network, tuning)),
                Who::Learner | Who::Tree => learn::start(network, tuning, self.exchange.clone()),
            }
        };
        self.others[who as usize].get_or_insert_with(make).as_mut()
    }

    fn work(&self, who: Who) -> u64 {
        self.made(who).map_or(0, Member::work)
    }

    fn total_work(&self) -> u64 {
        self.members().map(Member::work).sum()
    }

    /// The work that a member other than the tree search may have done by now.
    fn allowance(&self, who: Who) -> f64 {
        let (is_colouring, promise) =
            (self.is_colouring, self.made(who).map_or(1.0, Member::promise));
        let (share, spare) = match &self.tree {
            None if who == Who::Learner => return shares::before_packing(self.tree_fee),
            None => (1.0, shares::before_packing(self.tree_fee)),
            Some(tree) => {
                let spare = tree.work().saturating_sub(self.tuning.scaled(HEAD_START));
                (shares::beside_tree(tree.progress()), spare as f64)
            }
        };
        let (searched, offer) =
            ((self.work(Who::Tree) + self.work(Who::Learner)) as f64, share * spare);
        let is_wanted = self.made(who).is_some() || shares::is_hard(searched, offer);
        match who {
            Who::Eliminator if is_wanted => {
                shares::for_eliminator(self.made(who).and_then(Member::estimate), searched)
            }
            Who::Seeker if is_wanted || is_colouring => shares::for_local_search(
                shares::of_seeker(is_colouring, promise, searched),
                searched,
                offer,
            ),
            Who::Walker => {
                let own = shares::of_walker(
                    is_colouring,
                    self.takes_part(Who::Seeker),
                    self.tuning.thread,
                );
                shares::for_local_search(own, searched, offer) + shares::walker_advance(self.fee)
            }
            Who::Learner => shares::of_learner(share, promise) * spare,
            _ => 0.0,
        }
    }

    fn most_deserving(&self) -> Who {
        let affords = |&who: &Who| {
            self.takes_part(who) && (self.work(who) + self.fee) as f64 <= self.allowance(who)
        };
        BESIDE_TREE.into_iter().find(affords).unwrap_or(Who::Tree)
    }

    /// Each member in turn, so that small tests reach them all.
    fn next_in_rotation(&self) -> Who {
        let members: Vec<Who> = BESIDE_TREE
            .into_iter()
            .chain([Who::Tree])
            .filter(|&who| self.takes_part(who))
            .collect();
        let count = members.len() as u64;
        members[((self.turns + self.tuning.seed % count) % count) as usize]
    }

    fn next_turn(&self) -> (Who, u64) {
        let who = if self.tuning.stress { self.next_in_rotation() } else { self.most_deserving() };
        // In such short turns the eliminator would never be the one to finish.
        let is_let_finish = self.tuning.stress && self.turns == 0 && who == Who::Eliminator;
        let fee = if is_let_finish { STRESSED_ELIMINATION } else { self.fee };
        (who, self.work(who) + shares::turn_length(fee, self.total_work()))
    }
}

impl<S: Simd> Search for Portfolio<S> {
    fn run(&mut self, node_limit: u64) -> Step {
        if self.network.is_contradictory() {
            return Step::Exhausted;
        }
        // A turn that the node limit cut short goes on, so that pauses do not change the run.
        let mut is_over = self.turns == 0;
        loop {
            if std::mem::replace(&mut is_over, true) {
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
        self.turn.0 != Who::Tree
    }
}
