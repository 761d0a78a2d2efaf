//! Passes bounds from one expression to the next, and probes the ends that stay open.

use std::collections::VecDeque;

use super::{Bounds, Interval};
use crate::Expr;

/// How often a constraint is looked at. Bounds can creep for ever, and search goes on from here.
const MOST_VISITS: u32 = 64;

/// The bounds that probing tries to prove, the tightest first.
const PROBES: [i64; 3] = [1 << 12, 1 << 24, 1 << 40];

/// How many variables and constraints probing may look at, in all.
const PROBING_EFFORT: usize = 1 << 22;

pub(super) struct Narrower {
    rules: Vec<Bounds>,
    /// The rules that mention each variable.
    users: Vec<Vec<usize>>,
}

impl Narrower {
    /// The expressions must be true, and are over `count` variables.
    pub(super) fn new(count: usize, exprs: &[Expr], rule: fn(&Expr) -> Bounds) -> Narrower {
        let mut users = vec![Vec::new(); count];
        for (number, expr) in exprs.iter().enumerate() {
            expr.mentions().for_each(|var| users[var.index()].push(number));
        }
        Narrower { rules: exprs.iter().map(rule).collect(), users }
    }

    /// `None` if there is no solution.
    pub(super) fn settle_all(&self, bounds: &mut [Interval]) -> Option<()> {
        self.settle(bounds, 0..self.rules.len())
    }

    /// Applies some rules, and those that they wake. `None` if there is no solution.
    fn settle(&self, bounds: &mut [Interval], first: impl Iterator<Item = usize>) -> Option<()> {
        let (mut queued, mut visits) = (vec![false; self.rules.len()], vec![0; self.rules.len()]);
        let mut queue: VecDeque<_> =
            first.filter(|&index| !std::mem::replace(&mut queued[index], true)).collect();
        let mut work = Vec::new();
        while let Some(index) = queue.pop_front() {
            (queued[index], visits[index]) = (false, visits[index] + 1);
            self.rules[index].narrow(&mut work, |var| bounds[var.index()])?;
            for (var, within) in self.rules[index].narrowed(&work) {
                let (old, new) = (bounds[var.index()], bounds[var.index()].meet(within));
                bounds[var.index()] = Some(new).filter(|new| !new.is_empty())?;
                // A first bound is always passed on, however long the chain of definitions.
                let is_first = old.open_ends() != new.open_ends();
                for &user in self.users[var.index()].iter().take_while(|_| new != old) {
                    if !queued[user] && (is_first || visits[user] < MOST_VISITS) {
                        queued[user] = true;
                        queue.push_back(user);
                    }
                }
            }
        }
        Some(())
    }

    /// Closes each open end beyond which the rules find a contradiction, as they do for a variable
    /// that is defined by cases. Under stress every end counts as open.
    pub(super) fn probe(&self, bounds: &mut [Interval], stress: bool) -> Option<()> {
        self.settle_all(bounds)?;
        let cost = bounds.len() + self.rules.len() * 16;
        let mut trials = 2 * PROBES.len() + PROBING_EFFORT / cost.max(1);
        let mut closed_any = true;
        while std::mem::take(&mut closed_any) {
            for (x, end) in (0..bounds.len()).flat_map(|x| [(x, 0), (x, 1)]) {
                for far in [0, 1, 3].into_iter().filter(|_| stress).chain(PROBES) {
                    let cut = bounds[x].split(if end == 0 { -far - 1 } else { far });
                    let (beyond, within) = (cut[end], cut[1 - end]);
                    if !(stress || bounds[x].open_ends()[end]) || beyond.is_empty() || trials == 0 {
                        break;
                    }
                    trials -= 1;
                    let (mut trial, users) = (bounds.to_vec(), self.users[x].iter().copied());
                    trial[x] = beyond;
                    if self.settle(&mut trial, users.clone()).is_none() {
                        bounds[x] = Some(within).filter(|it| !it.is_empty())?;
                        self.settle(bounds, users)?;
                        closed_any = true;
                    }
                }
            }
        }
        Some(())
    }
}
