//! What is left of a problem once its assumptions have been propagated.

use rustc_hash::FxHashMap;

use super::branch::middle;
use super::learner::Learner;
use super::problem::Output;
use super::state::Store;
use crate::{Assumption, Domain, Var};

/// Keeps the score of a variable in no constraint finite.
const LEAST_DEGREE: f32 = 1e-6;

pub(crate) struct Remaining<'a> {
    pub(super) learner: &'a Learner,
    pub(super) assumptions: &'a [Assumption],
}

impl Remaining<'_> {
    fn store(&self) -> &Store {
        &self.learner.fixpoint.store
    }

    fn outputs(&self) -> impl Iterator<Item = (Var, &Output)> {
        (0..).map(Var).zip(self.learner.fixpoint.problem.outputs())
    }

    /// The values that a variable has left.
    pub(crate) fn domain(&self, var: Var) -> Domain {
        let outputs = self.learner.fixpoint.problem.outputs();
        let Output { int: x, domain, .. } = &outputs[var.index()];
        if x.has_values() {
            return x.values(self.store())[..].into();
        }
        let mut left = domain.intersection(&(x.min(self.store())..=x.max(self.store())).into());
        for &assumption in self.assumptions {
            // The assumption may be about a view of this variable.
            let y = &outputs[assumption.var().index()].int;
            if let Assumption::Different(_, value) = assumption
                && y.cell() == x.cell()
                && let Some(value) = value.checked_sub(y.max(&0u64) - x.max(&0u64))
            {
                left = left.intersection(&(!crate::presolve::Literal::equal(var, value)).values());
            }
        }
        left
    }

    /// The sizes of the variables that are in no constraint, by their numbers in the problem.
    pub(super) fn free_sizes(&self) -> FxHashMap<u32, u128> {
        let (problem, store) = (&self.learner.fixpoint.problem, self.store());
        let wide = self.outputs().filter(|it| !it.1.int.has_values());
        let readers: FxHashMap<_, _> = wide.map(|(var, output)| (output.int.cell(), var)).collect();
        let size = |x: &super::state::Int| match x.has_values() {
            true => Some(x.size(store).into()),
            false => {
                let ranges = self.domain(*readers.get(&x.cell())?);
                Some(ranges.ranges().map(|it| u128::from(it.end().abs_diff(*it.start())) + 1).sum())
            }
        };
        let free = (0..).zip(&problem.variables).filter(|it| it.1.degree == 0);
        free.filter_map(|(number, variable)| Some((number, size(&variable.int)?))).collect()
    }

    fn open_shown(&self) -> impl Iterator<Item = (Var, &Output)> {
        self.outputs().filter(|(_, it)| it.is_shown && it.int.fixed(self.store()).is_none())
    }

    /// The two halves of the variable with the fewest values for its constraints, if any is open.
    pub(crate) fn halves(&self) -> Option<[Assumption; 2]> {
        let store = self.store();
        let score = |it: &Output| it.int.size(store) as f32 / (it.degree as f32 + LEAST_DEGREE);
        let (var, Output { int: x, .. }) =
            self.open_shown().min_by_key(|it| score(it.1).to_bits())?;
        let median = x.values(store).get((x.size(store) as usize - 1) / 2).copied();
        let last = median.unwrap_or_else(|| middle(x.min(store), x.max(store)));
        Some([Assumption::AtMost(var, last), Assumption::AtLeast(var, last + 1)])
    }

    /// The logarithm of the number of assignments that are left.
    pub(crate) fn log_size(&self) -> f64 {
        self.open_shown().map(|(_, it)| (it.int.size(self.store()) as f64).log2()).sum()
    }
}
