//! The first decisions of a search, which are not its own to choose: the assumptions, and then the
//! way to the solutions that have not been listed yet.
//!
//! After a solution, its decisions join the path and the last is turned into its opposite (Gebser et
//! al.). So no clause has to forbid a solution, and every learnt clause holds of the problem itself.

use super::state::Literal;

#[derive(Clone, Copy)]
struct Branch {
    literal: Literal,
    /// Whether its opposite is still to be searched.
    has_alternative: bool,
}

/// Its branch i is decided at level i + 1.
#[derive(Default)]
pub struct Path {
    branches: Vec<Branch>,
    /// How many of the first are assumptions.
    assumed: usize,
}

impl Path {
    pub fn clear(&mut self) {
        self.branches.clear();
        self.assumed = 0;
    }

    /// There must be no branches but assumptions.
    pub fn assume(&mut self, literal: Literal) {
        self.extend(literal, false);
        self.assumed += 1;
    }

    pub fn assumed(&self) -> usize {
        self.assumed
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.branches.len()
    }

    /// What has to be decided after this level, if the path goes so far.
    #[inline]
    pub fn after(&self, level: usize) -> Option<Literal> {
        self.branches.get(level).map(|branch| branch.literal)
    }

    pub fn extend(&mut self, literal: Literal, has_alternative: bool) {
        self.branches.push(Branch { literal, has_alternative });
    }

    /// Keeps so many branches, and the assumptions.
    pub fn truncate(&mut self, len: usize) {
        self.branches.truncate(len.max(self.assumed));
    }

    /// The place of the last branch whose opposite is still to be searched.
    pub fn last_fork(&self) -> Option<usize> {
        self.branches.iter().rposition(|branch| branch.has_alternative)
    }

    /// Ends the path with the opposite of the branch at a fork.
    pub fn turn(&mut self, fork: usize) {
        let literal = !self.branches[fork].literal;
        self.branches.truncate(fork);
        self.extend(literal, false);
    }

    /// Gives up the first alternative, as the branches that lead to it from the assumptions.
    pub fn give(&mut self) -> Option<Vec<Literal>> {
        let fork = self.branches.iter().position(|branch| branch.has_alternative)?;
        self.branches[fork].has_alternative = false;
        let before = self.branches[self.assumed..fork].iter().map(|branch| branch.literal);
        Some(before.chain([!self.branches[fork].literal]).collect())
    }
}
