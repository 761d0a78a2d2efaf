//! The network itself: its variables, their arcs, and the relation on each.

use std::sync::OnceLock;

use super::rows::Rows;
use crate::bits::{has_bit, words_for};
use crate::{Domain, Model, Var};

/// Variables are numbered in the base order, and each one's values in domain order.
pub(crate) struct Network {
    pub(super) model: Model,
    pub(super) vars: Vec<Var>,
    /// Where each variable of the model is in the base order. A [`Network::part`] has no such list.
    pub(super) places: Vec<u32>,
    pub(super) domains: Vec<Domain>,
    pub(super) largest_domain: usize,
    /// Whether all domains are equal, which spares a large problem looking at them.
    pub(super) one_domain: bool,
    /// A domain is empty, or a constraint on no variables is false.
    pub(super) contradictory: bool,
    /// Variable x's arcs are `arcs[first_arc[x]..first_arc[x + 1]]`, in the base order.
    pub(super) first_arc: Vec<u32>,
    pub(super) arcs: Vec<Arc>,
    pub(super) relations: std::sync::Arc<[Relation]>,
    /// The rows of every [`Rule::Matrix`]. They stay in their `Vec`, since a copy doubles the memory.
    pub(super) matrices: std::sync::Arc<Vec<u64>>,
    /// Whether some relation is a [`Rule::Ask`].
    pub(super) asks: bool,
    /// The bytes left under the memory limit.
    pub(super) spare_memory: u64,
    pub(super) rows: OnceLock<std::sync::Arc<Rows>>,
}

/// A constraint between two neighbours, as seen from one of them.
#[derive(Clone, Copy, Default)]
pub(crate) struct Arc {
    /// The neighbour.
    pub(crate) to: u32,
    /// The same for the two arcs of a pair.
    pub(crate) edge: u32,
    /// The most values on this side that one value of the neighbour conflicts with. While this
    /// side has more, the neighbour cannot lose a value.
    pub(crate) most_conflicts: u32,
    /// The relation of the opposite arc is `relation ^ 1`.
    pub(super) relation: u32,
}

pub(super) struct Relation {
    pub(super) rule: Rule,
    pub(super) most_conflicts: u32,
    /// Whether it forbids every pair of equal values.
    pub(super) excludes_equal: bool,
    /// Those of the first 64 values on this side that go with every value of the neighbour.
    pub(super) harmless: u64,
}

/// How to tell which pairs of values an arc allows.
pub(crate) enum Rule {
    /// Those that differ.
    Different,
    /// Those set in the matrix that starts at this word. It has a row for each value on this side.
    Matrix(usize),
    /// Those that the model's constraints with these numbers accept: lazy or too large to tabulate.
    Ask(Box<[u32]>),
}

impl Network {
    /// The number of variables.
    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        self.vars.len()
    }

    /// The model's variable at a place in the base order.
    pub(crate) fn var(&self, x: usize) -> Var {
        self.vars[x]
    }

    /// The place of a model's variable in the base order.
    pub(crate) fn place(&self, var: Var) -> usize {
        self.places[var.index()] as usize
    }

    /// The model's values for x's bits.
    #[inline(always)]
    pub(crate) fn domain(&self, x: usize) -> &Domain {
        &self.domains[x]
    }

    /// How many values x has before search.
    #[inline(always)]
    pub(crate) fn size(&self, x: usize) -> usize {
        self.domains[x].len()
    }

    pub(crate) fn largest_domain(&self) -> usize {
        self.largest_domain
    }

    /// The largest domain from which a revision can remove anything.
    pub(crate) fn most_conflicts(&self) -> usize {
        self.arcs.iter().map(|arc| arc.most_conflicts as usize).max().unwrap_or(0)
    }

    pub(crate) fn is_contradictory(&self) -> bool {
        self.contradictory
    }

    /// Whether some pair of variables has no tabulated relation.
    pub(crate) fn asks(&self) -> bool {
        self.asks
    }

    pub(crate) fn spare_memory(&self) -> u64 {
        self.spare_memory
    }

    pub(crate) fn edge_count(&self) -> usize {
        self.arcs.len() / 2
    }

    #[inline(always)]
    pub(crate) fn arcs(&self, x: usize) -> &[Arc] {
        &self.arcs[self.first_arc[x] as usize..self.first_arc[x + 1] as usize]
    }

    /// The arc from x to y, if they are neighbours.
    pub(crate) fn arc(&self, x: usize, y: usize) -> Option<&Arc> {
        let arcs = self.arcs(x);
        arcs.binary_search_by_key(&(y as u32), |arc| arc.to).ok().map(|index| &arcs[index])
    }

    /// The arc opposite to one that leaves x.
    #[inline(always)]
    pub(crate) fn opposite(&self, x: usize, arc: &Arc) -> Arc {
        let relation = arc.relation ^ 1;
        let most_conflicts = self.relations[relation as usize].most_conflicts;
        Arc { to: x as u32, edge: arc.edge, most_conflicts, relation }
    }

    #[inline(always)]
    pub(crate) fn rule(&self, arc: &Arc) -> &Rule {
        &self.relations[arc.relation as usize].rule
    }

    /// Some of the first 64 values on this side. While one is left, the neighbour cannot lose a value.
    #[inline(always)]
    pub(crate) fn harmless(&self, arc: &Arc) -> u64 {
        self.relations[arc.relation as usize].harmless
    }

    /// The row for value `a` of the matrix at `start`, whose rows have `words` words.
    #[inline(always)]
    pub(crate) fn row(&self, start: usize, words: usize, a: usize) -> &[u64] {
        &self.matrices[start + a * words..][..words]
    }

    /// The bit of y that stands for the same value as bit `a` of x.
    #[inline(always)]
    pub(crate) fn same_value(&self, x: usize, a: usize, y: usize) -> Option<usize> {
        if self.one_domain {
            return Some(a);
        }
        let (from, to) = (&self.domains[x], &self.domains[y]);
        if from == to { Some(a) } else { to.position(from.value(a)) }
    }

    /// One check: whether x = a goes with value `b` of the neighbour that `arc` leads to.
    #[inline]
    pub(crate) fn allows(&self, x: usize, a: usize, arc: &Arc, b: usize) -> bool {
        let y = arc.to as usize;
        match self.rule(arc) {
            Rule::Different => self.same_value(x, a, y) != Some(b),
            Rule::Matrix(start) => has_bit(self.row(*start, words_for(self.size(y)), a), b),
            Rule::Ask(constraints) => {
                let (a, b) = (self.domains[x].value(a), self.domains[y].value(b));
                constraints.iter().all(|&index| match &self.model.constraints()[index as usize] {
                    crate::model::Constraint::AllDifferent(_) => a != b,
                    binary => binary.holds(|var| if var == self.vars[x] { a } else { b }),
                })
            }
        }
    }

    /// The model's values, in declared order, for one bit of each variable.
    pub(crate) fn decode(&self, assignment: impl Iterator<Item = (usize, usize)>) -> Vec<i64> {
        let mut values = vec![0; self.model.vars().len()];
        for (x, a) in assignment {
            values[self.vars[x].index()] = self.domains[x].value(a);
        }
        values
    }
}
