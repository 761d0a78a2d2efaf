//! A sum that must differ from a constant, perhaps under a condition.

use super::interface::{Propagator, Question, Scratch};
use crate::search::learn::state::{Because, Domains, Literal, Pruned, Store, Term};

const CONDITION: u32 = u32::MAX;

/// It does nothing until all terms but one are fixed.
pub struct NotEqual {
    pub terms: Vec<Term>,
    pub constant: i64,
    pub when: Literal,
}

impl NotEqual {
    /// What one term would have to be, for the others at their least to make up the constant.
    fn missing(&self, own: usize, domains: &impl Domains) -> i64 {
        let others = self.terms.iter().enumerate().filter(|it| it.0 != own);
        self.constant - others.map(|(_, term)| term.least(domains)).sum::<i64>()
    }
}

impl Propagator for NotEqual {
    fn propagate(&self, store: &mut Store, _: &mut Scratch) -> Pruned {
        if store.is_false(self.when) {
            return Ok(());
        }
        let mut open = (0..self.terms.len()).filter(|&i| self.terms[i].int.fixed(store).is_none());
        match (open.next(), open.next()) {
            (None, _) if self.missing(CONDITION as usize, store) == 0 => {
                store.infer(!self.when, CONDITION)
            }
            (Some(last), None) if store.is_true(self.when) => {
                let (Term { coefficient, int }, missing) =
                    (&self.terms[last], self.missing(last, store));
                match int
                    .without(missing / coefficient, store)
                    .filter(|_| missing % coefficient == 0)
                {
                    Some(differs) => store.infer(differs, last as u32),
                    None => Ok(()),
                }
            }
            _ => Ok(()),
        }
    }

    fn explain(
        &self,
        Question { past, hint, .. }: Question<'_>,
        because: &mut Because<'_>,
        _: &mut Scratch,
    ) {
        for (place, Term { coefficient, int }) in self.terms.iter().enumerate() {
            if place == hint as usize {
                because.holds(self.when);
                because.could_lose(int, self.missing(place, &past) / coefficient, &past);
            } else {
                because.has_its_value(int, &past);
            }
        }
    }
}
