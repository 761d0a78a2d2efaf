//! Some term is as large as the result. With edges for the other direction, that is a maximum; with
//! negated terms, a minimum or an absolute value.

use super::interface::{AtMost, Cases, Propagator, Question, Scratch};
use crate::search::learn::state::{Because, Pruned, Store, Term};

const RESULT: u32 = u32::MAX;

pub struct Maximum {
    /// There is at least one.
    pub terms: Vec<Term>,
    pub result: Term,
}

impl Propagator for Maximum {
    fn propagate(&self, store: &mut Store, _: &mut Scratch) -> Pruned {
        let (least, mut largest, mut reaching) = (self.result.least(store), i64::MIN, (0, 0));
        for (place, term) in self.terms.iter().enumerate() {
            let most = term.most(store);
            largest = largest.max(most);
            if most >= least {
                reaching = (reaching.0 + 1, place);
            }
        }
        store.infer(self.result.at_most(largest), RESULT)?;
        match reaching {
            (1, only) => store.infer(self.terms[only].at_least(least), only as u32),
            _ => Ok(()),
        }
    }

    fn linear_cases(&self, _: &Store) -> Option<Cases> {
        let cases = self.terms.iter().map(|term| vec![AtMost::ordered(&self.result, term)]);
        Some(Cases { facts: Vec::new(), cases: cases.collect() })
    }

    fn explain(&self, question: Question<'_>, because: &mut Because<'_>, _: &mut Scratch) {
        let Question { past, hint, ruled_out } = question;
        let others = || (0..).zip(&self.terms).filter(|it| it.0 != hint).map(|it| it.1);
        let ceiling = if hint == RESULT {
            self.result.least(&ruled_out) - 1
        } else {
            let own = self.terms[hint as usize].most(&ruled_out);
            let ceiling = others().map(|term| term.most(&past)).fold(own, i64::max);
            because.holds(self.result.at_least(ceiling + 1));
            ceiling
        };
        others().for_each(|term| because.holds(term.at_most(ceiling)));
    }
}
