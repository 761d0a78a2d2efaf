//! Any constraint as a truth table.

use super::text::joined;
use crate::model::{Constraint, Scope};
use crate::{Domain, Error, Model, Result, Var};

/// The most tuples that a writer will ask one constraint about.
const MOST_TUPLES: usize = 1 << 26;

/// Whether a constraint allows each tuple of its variables' values.
pub(super) struct TruthTable {
    pub scope: Scope,
    /// The values of each variable, in domain order.
    pub values: Vec<Vec<i64>>,
    /// The last variable's value changes fastest.
    pub allowed: Vec<bool>,
}

impl TruthTable {
    pub fn new(model: &Model, constraint: &Constraint) -> Result<TruthTable> {
        TruthTable::over(constraint, |var| (model.name(var), model.domain(var)))
    }

    /// For variables whose names and domains are not a model's.
    pub fn over<'a>(
        constraint: &Constraint,
        describe: impl Fn(Var) -> (&'a str, &'a Domain),
    ) -> Result<TruthTable> {
        let scope = constraint.scope();
        let sizes = || scope.iter().map(|&var| describe(var).1.len());
        if sizes().fold(1, |product, size| size.max(1).saturating_mul(product)) > MOST_TUPLES {
            let names = joined(scope.iter().map(|&var| describe(var).0), ", ");
            return Err(Error::Limit(format!(
                "a table on [{names}] has over {MOST_TUPLES} tuples"
            )));
        }
        let len = sizes().product();
        let values = scope.iter().map(|&var| describe(var).1.values().collect()).collect();
        let mut table = TruthTable { scope, values, allowed: Vec::with_capacity(len) };
        let mut tuple = vec![0; table.scope.len()];
        for index in 0..len {
            table.fill(index, &mut tuple);
            let value_of = |var| tuple[table.scope.partition_point(|&other| other < var)];
            table.allowed.push(constraint.holds(value_of));
        }
        Ok(table)
    }

    fn fill(&self, mut index: usize, tuple: &mut [i64]) {
        for (cell, values) in tuple.iter_mut().zip(&self.values).rev() {
            *cell = values[index % values.len()];
            index /= values.len();
        }
    }

    /// Whether under half of the tuples are forbidden.
    pub fn is_loose(&self) -> bool {
        2 * self.allowed.iter().filter(|allowed| !**allowed).count() < self.allowed.len()
    }

    /// The allowed or the forbidden tuples, end to end.
    pub fn cells(&self, allowed: bool) -> Vec<i64> {
        let (mut cells, mut tuple) = (Vec::new(), vec![0; self.scope.len()]);
        for index in (0..self.allowed.len()).filter(|&index| self.allowed[index] == allowed) {
            self.fill(index, &mut tuple);
            cells.extend_from_slice(&tuple);
        }
        cells
    }

    /// Whether this is `≠` on two variables.
    pub fn is_not_equal(&self) -> bool {
        let [first, second] = &self.values[..] else { return false };
        let differ = first.iter().flat_map(|a| second.iter().map(move |b| a != b));
        differ.eq(self.allowed.iter().copied())
    }
}
