//! A problem as the engine has it. It is made once, and then only read.

use super::clauses::Clauses;
use super::lists::Lists;
use super::propagators::{Matrices, Propagator, Sums};
use super::relaxation::Constraints;
use super::state::{Cell, Change, Int, Literal, Term, is_single};
use crate::{Domain, Sense};

/// The number of queues of propagators.
pub const PRIORITIES: usize = 3;

/// In place of the number of a constraint, for what comes from none.
pub const NO_ORIGIN: u32 = u32::MAX;

/// A propagator runs only when no more urgent one is waiting.
#[derive(Clone, Copy)]
pub enum Priority {
    /// Before sums and matrices. Other propagators count on these having run.
    Urgent,
    Cheap,
    Costly,
}

pub(crate) struct Problem {
    /// What each search starts from: the cells, the propagators' memory, and the clauses.
    pub(super) contents: Vec<u64>,
    pub(super) memory: Vec<u64>,
    pub(super) clauses: Clauses,
    pub(super) units: Vec<Literal>,

    pub(super) matrices: Option<Matrices>,
    pub(super) sums: Sums,
    pub(super) propagators: Vec<Posted>,
    /// For each cell, the propagators that it wakes.
    pub(super) wakes: Lists<Wake>,
    /// What a linear relaxation is made from, if the model is not too large for one.
    pub(super) relaxable: Option<Constraints>,

    /// The variables that search has to fix. Every other is a view of one of these.
    pub(super) variables: Vec<Variable>,
    /// For each constraint, the main cells of its variables.
    pub(super) scopes: Lists<u32>,
    /// What a solution consists of.
    pub(super) outputs: Outputs,
    pub(super) objective: Option<(Sense, Int)>,
    pub(super) cost: Option<Cost>,
    /// Whether assignments that differ may be one solution.
    pub(super) projects: bool,
    /// The most that the learnt clauses of all threads may take.
    pub(super) spare_bytes: u64,
    /// What each constraint means, if explanations are to be checked.
    pub(super) definitions: Option<Definitions>,
}

/// A sum that the objective's score is never under.
pub struct Cost {
    pub terms: Vec<Term>,
    pub constant: i64,
    /// The main cells of the variables that stand for parts of it.
    pub subtotals: Vec<Cell>,
}

pub struct Posted {
    pub propagator: Box<dyn Propagator>,
    pub priority: Priority,
    /// How many variables it has.
    pub size: u32,
    /// The number of the constraint that it comes from.
    pub origin: u32,
}

pub struct Wake {
    pub propagator: u32,
    pub trigger: Trigger,
    pub priority: Priority,
}

/// The changes to a set cell that a propagator wants to hear of.
#[derive(Clone, Copy, PartialEq)]
pub enum Trigger {
    Any,
    /// Its first or its last bit has gone.
    Bounds,
    /// One bit is left.
    Fixed,
}

impl Trigger {
    #[inline(always)]
    pub fn fires(self, Change { before, now, .. }: Change) -> bool {
        match self {
            Trigger::Any => true,
            Trigger::Bounds => {
                before.trailing_zeros() != now.trailing_zeros()
                    || before.leading_zeros() != now.leading_zeros()
            }
            Trigger::Fixed => is_single(now),
        }
    }
}

pub struct Variable {
    pub int: Int,
    /// Whether solutions that differ in it are different solutions.
    pub tells: bool,
    /// How many constraints it is in.
    pub degree: u32,
    /// What to try first: some bits of its set cell, or a value to keep its bounds near.
    pub first: u64,
    /// Whether other variables all but settle it, so that conflicts should not bring it forward.
    pub is_deferred: bool,
}

impl Variable {
    pub fn cells(&self) -> impl Iterator<Item = Cell> + use<> {
        let (cell, is_wide) = (self.int.cell(), self.int.is_wide());
        (cell..cell + 2).filter(move |_| is_wide).chain(self.int.set_cells())
    }
}

pub enum Outputs {
    /// The bits of the network's variables.
    Network,
    /// The model's variables, in order.
    Model(Vec<Output>),
}

pub struct Output {
    pub int: Int,
    /// With the holes that a pair of bounds does not show.
    pub domain: Domain,
    pub is_shown: bool,
    /// Whether it is shown, and seems not to follow from the shown ones before it.
    pub is_decision: bool,
    pub degree: u32,
}

/// A constraint, with no trace of how it is propagated.
pub struct Definition {
    pub scope: Vec<Int>,
    pub holds: Box<Test>,
}

type Test = dyn Fn(&[i64]) -> bool + Send + Sync;

#[derive(Default)]
pub struct Definitions {
    pub constraints: Vec<Definition>,
    /// Booleans that stand for "this variable is in this range".
    pub names: Vec<(Cell, Int, std::ops::RangeInclusive<i64>)>,
}

impl Problem {
    pub(super) fn outputs(&self) -> &[Output] {
        match &self.outputs {
            Outputs::Network => &[],
            Outputs::Model(outputs) => outputs,
        }
    }

    /// The model's values, once every variable is fixed.
    pub(super) fn solution(&self, contents: &[u64]) -> Vec<i64> {
        match (&self.outputs, &self.matrices) {
            (Outputs::Network, Some(Matrices { network, ints, .. })) => {
                network.decode(ints.iter().map(|x| x.min(contents) as usize).enumerate())
            }
            _ => self.outputs().iter().map(|output| output.int.min(contents)).collect(),
        }
    }
}
