//! `≠` between vast variables, which bounds can use only as "less or greater".

use super::formula::Form;
use super::rewriter::Rewriter;
use super::{Linear, Primitive, Relation};
use crate::Result;

/// With fewer values, search can afford to rule them out one at a time.
const LEAST_VALUES: usize = 1 << 20;

impl Rewriter<'_> {
    /// Adds the two cases of each such disequality, so that search can decide between them.
    pub(super) fn split_disequalities(&mut self) -> Result<()> {
        let least_values = if self.stress { 4 } else { LEAST_VALUES };
        let is_vast = |var| self.domain(var).len() >= least_values;
        let vast = self.program.primitives.iter().filter_map(|primitive| match primitive {
            Primitive::Linear(linear @ Linear { relation: Relation::Different, terms, .. })
                if terms.iter().filter(|term| is_vast(term.1)).count() > 1 =>
            {
                Some(linear.clone())
            }
            _ => None,
        });
        for Linear { terms, constant, when, .. } in Vec::from_iter(vast) {
            let difference = Form { terms, constant: -constant };
            let mut cases = Vec::from_iter(when.map(|when| !when));
            for side in [difference.clone(), difference.times(-1)] {
                let is_negative = self.compare(side.plus(Form::constant(1)), false);
                cases.push(self.literal(is_negative.into())?);
            }
            self.clause(cases)?;
        }
        Ok(())
    }
}
