//! The bounds of a product whose factors are not negative.

use super::interface::{AtMost, Cases, Propagator, Question, Scratch};
use crate::search::learn::state::{Because, Int, Pruned, Store, Term};

/// The first two hints each have the number of a factor added.
const FACTOR_RAISED: u32 = 0;
const FACTOR_LOWERED: u32 = 2;
const RESULT_RAISED: u32 = 4;
const RESULT_LOWERED: u32 = 5;

/// The result is far inside 64 bits, so a product that saturates is past it.
pub struct Product {
    pub factors: [Int; 2],
    pub result: Int,
}

impl Propagator for Product {
    fn propagate(&self, store: &mut Store, _: &mut Scratch) -> Pruned {
        let Product { factors: [x, y], result } = self;
        store.infer(result.at_least(x.min(store).saturating_mul(y.min(store))), RESULT_RAISED)?;
        store.infer(result.at_most(x.max(store).saturating_mul(y.max(store))), RESULT_LOWERED)?;
        for (number, own, other) in [(0, x, y), (1, y, x)] {
            let (least, most) = (result.min(store), result.max(store));
            if own.min(store).saturating_mul(other.max(store)) < least && other.max(store) > 0 {
                store.infer(
                    own.at_least((least - 1) / other.max(store) + 1),
                    FACTOR_RAISED + number,
                )?;
            }
            if own.max(store).saturating_mul(other.min(store)) > most {
                store.infer(own.at_most(most / other.min(store)), FACTOR_LOWERED + number)?;
            }
        }
        Ok(())
    }

    /// The result is between two multiples of the wider factor.
    fn linear_cases(&self, store: &Store) -> Option<Cases> {
        let [x, y] = &self.factors;
        let (wider, other) = if x.size(store) > y.size(store) { (x, y) } else { (y, x) };
        let (least, most, result) =
            (other.min(store), other.max(store), Term::new(1, &self.result));
        let rows = vec![
            AtMost::ordered(&Term::new(least, wider), &result),
            AtMost::ordered(&result, &Term::new(most, wider)),
        ];
        Some(Cases { facts: vec![other.at_least(least), other.at_most(most)], cases: vec![rows] })
    }

    fn explain(&self, question: Question<'_>, because: &mut Because<'_>, _: &mut Scratch) {
        let (Question { past, hint, ruled_out }, result) = (question, &self.result);
        let (own, other) = (&self.factors[hint as usize % 2], &self.factors[1 - hint as usize % 2]);
        match hint {
            RESULT_RAISED => {
                self.factors.iter().for_each(|x| because.holds(x.at_least(x.min(&past))))
            }
            RESULT_LOWERED => match self.factors.iter().find(|x| x.max(&past) == 0) {
                Some(zero) => because.holds(zero.at_most(0)),
                None => self.factors.iter().for_each(|x| because.holds(x.at_most(x.max(&past)))),
            },
            FACTOR_LOWERED.. => {
                because.holds(other.at_least(other.min(&past)));
                because
                    .fails(result.at_least(own.min(&ruled_out).saturating_mul(other.min(&past))));
            }
            _ => {
                let largest = own.max(&ruled_out);
                if largest > 0 {
                    because.holds(other.at_most(other.max(&past)));
                }
                because.fails(result.at_most(largest.saturating_mul(other.max(&past))));
            }
        }
    }
}
