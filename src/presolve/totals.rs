//! Finds the sums that have several terms from one all-different, and so cannot be as small or as
//! large as each term alone suggests.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::limits::LARGEST;
use super::rewriter::Rewriter;
use super::{Dedicated, DistinctSum, Linear, Primitive, Relation};
use crate::{Result, Var};

/// A smaller group gains too little.
const SMALLEST_GROUP: usize = 3;

/// A variable is looked up in this many of its all-differents, the longest first.
const MOST_LISTS: usize = 8;

/// For each variable, the numbers of its all-differents.
type Lists = FxHashMap<Var, Vec<usize>>;

impl Rewriter<'_> {
    pub(super) fn find_distinct_sums(&mut self) -> Result<()> {
        let lists = self.lists_of_different();
        let mut found = Vec::new();
        for primitive in self.program.primitives.iter().filter(|_| !lists.is_empty()) {
            let Primitive::Linear(Linear { terms, relation, constant, when: None }) = primitive
            else {
                continue;
            };
            let signs: &[i64] = match relation {
                _ if terms.len() < SMALLEST_GROUP || !self.has_room_to_spread(terms) => &[],
                Relation::AtMost => &[1],
                Relation::Equal => &[1, -1],
                Relation::Different => &[],
            };
            for sign in signs {
                let signed =
                    Vec::from_iter(terms.iter().map(|&(weight, var)| (sign * weight, var)));
                found.extend(self.grouped(&signed, sign * constant, &lists));
            }
        }
        found
            .into_iter()
            .try_for_each(|it| self.post(Primitive::Dedicated(Dedicated::DistinctSum(it))))
    }

    fn lists_of_different(&self) -> Lists {
        let all = self.program.primitives.iter().filter_map(|primitive| match primitive {
            Primitive::AllDifferent { vars, except } if except.is_empty() => Some(vars),
            _ => None,
        });
        let (mut all, mut lists) = (Vec::from_iter(all), Lists::default());
        all.sort_by_key(|vars| Reverse(vars.len()));
        for (number, vars) in all.into_iter().enumerate() {
            vars.iter().for_each(|&var| lists.entry(var).or_default().push(number));
        }
        lists.values_mut().for_each(|numbers| numbers.truncate(MOST_LISTS));
        lists
    }

    /// Whether the sum still fits if any term takes a value past those of all the others.
    fn has_room_to_spread(&self, terms: &[(i64, Var)]) -> bool {
        let ends = terms.iter().flat_map(|term| <[i64; 2]>::from(self.bounds(term.1)));
        let farthest = ends.map(|end| i128::from(end).abs()).max().unwrap_or(0);
        let weight: i128 = terms.iter().map(|term| i128::from(term.0).abs()).sum();
        weight.saturating_mul(farthest + terms.len() as i128) <= LARGEST
    }

    /// Takes groups out of a sum greedily, the largest first. `None` if there is none.
    fn grouped(&self, terms: &[(i64, Var)], bound: i64, lists: &Lists) -> Option<DistinctSum> {
        let mut shared: FxHashMap<(usize, bool), Vec<usize>> = FxHashMap::default();
        for (place, (weight, var)) in terms.iter().enumerate() {
            for &list in lists.get(var).into_iter().flatten() {
                shared.entry((list, *weight > 0)).or_default().push(place);
            }
        }
        let mut candidates = Vec::from_iter(shared);
        candidates.sort_by_key(|(key, places)| (Reverse(places.len()), *key));
        let (mut groups, mut is_taken) = (Vec::new(), vec![false; terms.len()]);
        for (_, mut places) in candidates {
            places.retain(|&place| !is_taken[place]);
            if places.len() >= SMALLEST_GROUP {
                places.iter().for_each(|&place| is_taken[place] = true);
                let values = self.values_of(&Vec::from_iter(places.iter().map(|&it| terms[it].1)));
                groups.push((places.iter().map(|&place| terms[place]).collect(), values));
            }
        }
        let others = terms.iter().zip(is_taken).filter(|it| !it.1).map(|it| *it.0).collect();
        (!groups.is_empty()).then_some(DistinctSum { groups, others, bound })
    }
}
