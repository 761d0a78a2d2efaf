//! What minimal forward checking and backmarking remember.

use std::collections::BTreeMap;

use super::depths::Depths;
use super::network::Arc;

/// What is known of values against the past assignments.
pub(super) struct Memo {
    /// For each variable, the arcs to its assigned neighbours, oldest first.
    pub past_arcs: Vec<Vec<Arc>>,
    /// For each variable and value, how many of those neighbours it has passed. A variable's list
    /// reaches only as far as its values have been looked at.
    pub passed: Vec<Vec<usize>>,
    /// For each depth, the variables and values that have passed its assignment.
    pub passes: Vec<Vec<(usize, usize)>>,
    /// The variables and values that are known to empty a domain, with the depths to blame.
    pub marks: BTreeMap<(usize, usize), Depths>,
    /// For each depth, the marks that end with its assignment. Those of depth 0 never end.
    pub marks_until: Vec<Vec<(usize, usize)>>,
}

impl Memo {
    pub fn new(variables: usize) -> Memo {
        Memo {
            past_arcs: vec![Vec::new(); variables],
            passed: vec![Vec::new(); variables],
            passes: vec![Vec::new(); variables + 1],
            marks: BTreeMap::new(),
            marks_until: vec![Vec::new(); variables + 1],
        }
    }

    /// The variable with these arcs has been assigned.
    pub fn meet(&mut self, arcs: &[Arc]) {
        for arc in arcs {
            self.past_arcs[arc.to].push(arc.reversed());
        }
    }

    /// The assignment at `depth`, of the variable with these arcs, has been undone.
    pub fn forget(&mut self, arcs: &[Arc], depth: usize) {
        for arc in arcs {
            self.past_arcs[arc.to].pop();
        }
        for (y, b) in self.passes[depth].drain(..) {
            self.passed[y][b] -= 1;
        }
        for mark in self.marks_until[depth].drain(..) {
            self.marks.remove(&mark);
        }
    }
}
