//! Model B: an exact number of constraints, each of an exact tightness.

use super::limits::{MOST_CONSTRAINTS, MOST_TUPLES, MOST_VALUES, MOST_VARS, within};
use super::pairs::{forbid, pair, pairs};
use crate::random::Random;
use crate::{Model, Result};

/// A class of random problems, known as (N, K, T, C). Every draw is uniform.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ModelB {
    /// N, the number of variables.
    pub vars: u64,
    /// K, the number of values of each.
    pub values: u64,
    /// T, how many of its K² pairs of values each constraint forbids.
    pub forbidden: u64,
    /// C, how many distinct pairs of variables are constrained.
    pub constraints: u64,
}

/// The classes on which Frost and Dechter compare look-aheads in "Looking at Full Looking Ahead".
/// Each is at its crossover, where about half of the problems have a solution.
pub const ELEVEN_CLASSES: [ModelB; 11] = [
    class(150, 3, 1, 1112),
    class(175, 3, 2, 546),
    class(150, 3, 3, 244),
    class(175, 3, 3, 281),
    class(50, 6, 4, 710),
    class(70, 6, 8, 452),
    class(90, 6, 12, 344),
    class(100, 6, 16, 246),
    class(35, 9, 18, 293),
    class(50, 9, 27, 253),
    class(70, 9, 36, 234),
];

const fn class(vars: u64, values: u64, forbidden: u64, constraints: u64) -> ModelB {
    ModelB { vars, values, forbidden, constraints }
}

impl ModelB {
    /// The problem of this class that `seed` picks.
    pub fn generate(&self, seed: u64) -> Result<Model> {
        self.validate()?;
        let mut random = Random::new(seed);
        let edges = random.subset(self.constraints, pairs(self.vars));
        self.on_graph(edges.into_iter().map(pair).collect(), &mut random)
    }

    pub(super) fn validate(&self) -> Result<()> {
        within("vars", self.vars, 1..=MOST_VARS)?;
        within("values", self.values, 1..=MOST_VALUES)?;
        within("constraints", self.constraints, 0..=pairs(self.vars).min(MOST_CONSTRAINTS))?;
        let most = (self.values * self.values).min(MOST_TUPLES / self.constraints.max(1));
        within("forbidden", self.forbidden, 0..=most)
    }

    /// Draws a constraint for each edge.
    pub(super) fn on_graph(
        &self,
        mut edges: Vec<[usize; 2]>,
        random: &mut Random,
    ) -> Result<Model> {
        let mut model = Model::new();
        let vars = model.variables(self.vars as usize, 0..self.values as i64);
        edges.sort_unstable();
        for edge in edges {
            let cells = random.subset(self.forbidden, self.values * self.values);
            forbid(&mut model, edge.map(|x| vars[x]), self.values, &cells)?;
        }
        Ok(model)
    }
}
