//! What follows an assignment: the forward check, the passes, and arc consistency.

use std::collections::VecDeque;

use super::network::Arc;
use super::search::Search;
use super::state::{Failure, Removal, Trial};
use crate::LookAhead;

impl Search<'_> {
    /// Looks ahead from `x`, which has just been assigned. What a trial has done is not done again.
    pub fn look_ahead(&mut self, x: usize, trial: Option<Trial>) -> Result<(), Failure> {
        self.check_bound()?;
        match (self.config.look_ahead, trial) {
            (LookAhead::None, _) => self.check_past(x).and_then(|()| self.check_wide(x)),
            (LookAhead::Mfc, _) => self.check_wide(x).and_then(|()| self.minimal_forward_check(x)),
            (_, None) => self.forward_check(x).and_then(|()| self.look_further()),
            (_, Some(trial)) if self.config.lvo.deep => self.replay(trial),
            (_, Some(trial)) => self.replay(trial).and_then(|()| self.look_further()),
        }
    }

    /// `none`: checks `x` against its past neighbours, oldest first.
    fn check_past(&mut self, x: usize) -> Result<(), Failure> {
        for i in 0..self.state.memo.past_arcs[x].len() {
            let arc = self.state.memo.past_arcs[x][i];
            if !self.check(&arc, self.state.value[x], self.state.value[arc.to]) {
                return Err(Failure::Conflict(arc.to));
            }
        }
        Ok(())
    }

    /// `fc`: removes the future values that conflict with the value of `x`.
    pub fn forward_check(&mut self, x: usize) -> Result<(), Failure> {
        let (a, depth) = (self.state.value[x], self.state.past.len());
        for arc in self.network.arcs(x) {
            let y = arc.to;
            if !self.state.is_future(y) {
                continue;
            }
            for b in 0..self.state.removed[y].len() {
                if !self.state.removed[y][b] && !self.check(arc, a, b) {
                    self.remove(Removal { var: y, value: b, cause: x, wide: None }, depth);
                }
            }
            if self.state.size[y] == 0 {
                return Err(Failure::Wipeout { var: y, relation: arc.relation });
            }
        }
        self.forward_check_wide(x)
    }

    /// What the look-ahead does after a forward check that emptied nothing.
    pub fn look_further(&mut self) -> Result<(), Failure> {
        let state = &*self.state;
        match self.config.look_ahead {
            LookAhead::Fla | LookAhead::Pla | LookAhead::Sala(_) => self.pass(),
            LookAhead::Tla(deepest) if state.past.len() <= deepest as usize => self.pass(),
            LookAhead::Sla if state.future().all(|y| state.size[y] >= 2) => self.pass(),
            LookAhead::Mac => self.arc_consistency(),
            _ => Ok(()),
        }
    }

    /// Visits each future variable once, and removes its values that lack support.
    fn pass(&mut self) -> Result<(), Failure> {
        let look_ahead = self.config.look_ahead;
        let mut credit = if let LookAhead::Sala(c) = look_ahead { u64::from(c) } else { u64::MAX };
        for y in 0..self.network.len() {
            if credit == 0 {
                break;
            }
            if !self.state.is_future(y) {
                continue;
            }
            let mut arcs = self.network.arcs(y);
            if look_ahead == LookAhead::Pla {
                arcs = &arcs[arcs.partition_point(|arc| arc.to < y)..];
            }
            let lost_a_value = self.revise(y, arcs)?;
            match look_ahead {
                LookAhead::Sla if self.state.size[y] == 1 => break,
                LookAhead::Sala(c) if lost_a_value => credit += u64::from(c),
                LookAhead::Sala(_) => credit -= 1,
                _ => {}
            }
        }
        Ok(())
    }

    /// `mac`: Mackworth's AC-3, with a queue of the variables whose domains have shrunk.
    fn arc_consistency(&mut self) -> Result<(), Failure> {
        let mut queue: VecDeque<usize> = match self.state.past.len() {
            // Nothing has made the root consistent.
            1 => self.state.future().collect(),
            depth => (self.state.removals[depth].chunk_by(|a, b| a.var == b.var))
                .map(|removals| removals[0].var)
                .collect(),
        };
        while let Some(z) = queue.pop_front() {
            for arc in self.network.arcs(z) {
                let y = arc.to;
                let shrank = self.state.is_future(y) && self.revise(y, &[arc.reversed()])?;
                if shrank && !queue.contains(&y) {
                    queue.push_back(y);
                }
            }
        }
        Ok(())
    }

    /// Removes each value of `y` that lacks support in a future variable along `arcs`, and says
    /// whether there was one.
    fn revise(&mut self, y: usize, arcs: &[Arc]) -> Result<bool, Failure> {
        let (before, depth) = (self.state.size[y], self.state.past.len());
        self.state.depth_stats().tested += before as u64;
        for b in 0..self.state.removed[y].len() {
            if self.state.removed[y][b] {
                continue;
            }
            let lacking = |arc: &&Arc| self.state.is_future(arc.to) && !self.is_supported(arc, b);
            let Some(arc) = arcs.iter().find(lacking) else { continue };
            self.remove(Removal { var: y, value: b, cause: arc.to, wide: None }, depth);
            self.state.depth_stats().removed += 1;
            match self.state.size[y] {
                0 => return Err(Failure::Wipeout { var: y, relation: arc.relation }),
                1 if self.config.look_ahead == LookAhead::Sla => break,
                _ => {}
            }
        }
        Ok(self.state.size[y] < before)
    }

    /// Whether `arc.to` still has a value that goes with value `b` of `arc.from`.
    fn is_supported(&mut self, arc: &Arc, b: usize) -> bool {
        let z = arc.to;
        (0..self.state.removed[z].len()).any(|c| !self.state.removed[z][c] && self.check(arc, b, c))
    }
}
