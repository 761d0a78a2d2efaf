//! Dent and Mercer's minimal forward checking, and backmarking.
//!
//! A remembered failure is a removal that lasts as long as the assignment that the value failed.

use super::search::Search;
use super::state::{Failure, Removal};

impl Search<'_> {
    /// `mfc`: finds one confirmed value for each future neighbour of `x`.
    pub fn minimal_forward_check(&mut self, x: usize) -> Result<(), Failure> {
        for arc in self.network.arcs(x) {
            let y = arc.to;
            let mut values = 0..self.state.removed[y].len();
            if self.state.is_future(y)
                && !values.any(|b| !self.state.removed[y][b] && self.confirm(y, b))
            {
                return Err(Failure::Wipeout { var: y, relation: arc.relation });
            }
        }
        Ok(())
    }

    /// Checks value `b` of `y` against the past neighbours that it has not met, oldest first.
    pub fn confirm(&mut self, y: usize, b: usize) -> bool {
        let memo = &mut self.state.memo;
        if memo.passed[y].len() <= b {
            memo.passed[y].resize(b + 1, 0);
        }
        for i in memo.passed[y][b]..memo.past_arcs[y].len() {
            let arc = self.state.memo.past_arcs[y][i];
            let depth = self.state.depth[arc.to].expect("a past neighbour has a depth");
            if !self.check(&arc, b, self.state.value[arc.to]) {
                self.remove(Removal { var: y, value: b, cause: arc.to, wide: None }, depth);
                return false;
            }
            self.state.memo.passed[y][b] += 1;
            self.state.memo.passes[depth].push((y, b));
        }
        true
    }

    /// Remembers that the value of `x` has emptied the domain of `y`, if backmarking is on.
    pub fn backmark(&mut self, x: usize, y: usize) {
        if self.config.backmark {
            let (mark, blamed) = ((x, self.state.value[x]), self.earlier_pruners(y));
            self.state.memo.marks_until[blamed.deepest()].push(mark);
            self.state.memo.marks.insert(mark, blamed);
        }
    }

    /// Whether value `a` of the current variable `x` is marked. If so, the mark's depths take the
    /// blame, as if the value had failed again.
    pub fn is_backmarked(&mut self, x: usize, a: usize) -> bool {
        let Some(blamed) = self.state.memo.marks.get(&(x, a)).cloned() else { return false };
        self.state.choice().culprits.extend(blamed);
        true
    }
}
