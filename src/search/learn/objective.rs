//! Branch and bound: each solution makes a better one a fact at the root.

use std::sync::Arc;

use super::incumbent::{Incumbent, Snapshot, score};
use super::state::{Domains, Int, Literal, Store};
use crate::Sense;

#[derive(Clone)]
pub struct Objective {
    sense: Sense,
    x: Int,
    pub incumbent: Arc<Incumbent>,
    /// The score of this search's last solution. It tells what the incumbent cannot of the worst score.
    last: Option<i64>,
    /// How many solutions in a row have come without a restart between them.
    streak: u32,
    /// Whether the next solution need only be as good as the best.
    pub accepts_equal: bool,
    /// A score to try for first, whatever has been found.
    pub probe: Option<i64>,
}

impl Objective {
    /// With a `bound`, it acts as if it had found a solution of that value.
    pub fn new(sense: Sense, x: &Int, bound: Option<i64>, incumbent: Arc<Incumbent>) -> Objective {
        let last = bound.map(|bound| score(sense, bound));
        last.inspect(|&last| incumbent.require_under(last));
        Objective {
            sense,
            x: x.clone(),
            incumbent,
            last,
            streak: 0,
            accepts_equal: false,
            probe: None,
        }
    }

    /// What is so at the root bounds every better solution.
    pub fn note_root(&self, root: &[u64]) {
        self.incumbent.raise_bound(self.scores(root).0);
    }

    /// The least and the greatest score that are left.
    pub fn scores(&self, domains: &(impl Domains + ?Sized)) -> (i64, i64) {
        let (min, max) = (self.x.min(domains), self.x.max(domains));
        if self.sense == Sense::Minimize { (min, max) } else { (!max, !min) }
    }

    /// "The score is less than this."
    fn under(&self, score: i64) -> Literal {
        !if self.sense == Sense::Minimize { self.x.at_least(score) } else { self.x.at_most(!score) }
    }

    /// Tells whether it is the best so far.
    pub fn note_solution(&mut self, solution: &[u64]) -> bool {
        let (score, _) = self.scores(solution);
        (self.last, self.accepts_equal) = (Some(score), false);
        self.streak += 1;
        self.incumbent.offer(score, solution)
    }

    pub fn note_restart(&mut self) {
        self.streak = 0;
    }

    /// The best solution, if another search has found it since the last call.
    pub fn news(&mut self) -> Option<Snapshot> {
        let best = self.incumbent.best().filter(|&best| Some(best) != self.last)?;
        self.last = Some(best);
        self.incumbent.solution()
    }

    /// "The objective is better than the best solution of any search."
    #[inline]
    pub fn demand(&self) -> Literal {
        let best = self.incumbent.best().or(self.last);
        best.map_or(Literal::TRUE, |best| {
            self.under(best.saturating_add(self.accepts_equal.into()))
        })
    }

    /// A first decision that asks for more than the demand: the probe, or else a leap. Once more than
    /// `patience` solutions have come easily, each is asked to gain twice as much as the last.
    pub fn challenge(&self, patience: u32, store: &Store) -> Option<Literal> {
        let (least, most) = self.scores(store);
        if let Some(probe) = self.probe.filter(|probe| (least..most).contains(probe)) {
            return Some(self.under(probe + 1));
        }
        let wanted = 1u64 << self.streak.checked_sub(patience + 1)?.min(u64::BITS - 2);
        let leap = wanted.min(most.abs_diff(least) / 2) as i64;
        (leap > 1).then(|| self.under(most - leap + 1))
    }
}
