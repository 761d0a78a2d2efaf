//! The steps that add inequalities up: sums, and the pigeonhole principle.

use rustc_hash::FxHashMap;

use super::flat::{Rule, Test};
use super::log::Log;
use super::opb::Code;
use super::text::{Id, Lit};
use crate::Var;

impl Log {
    /// Adds up multiples of rules, each a sum or a clause. Where a wide variable is left, its digits
    /// make way for the flag of one of its `bounds`. Unit propagation on the result then sees a
    /// conflict wherever bounds do. `None` if the one rule does that as it is.
    pub(crate) fn add_up(
        &mut self,
        multiples: &[(i64, usize)],
        bounds: impl Fn(Var) -> (i64, i64),
    ) -> Option<Id> {
        let mut wide: Vec<(Var, i128)> = Vec::new();
        for &(factor, rule) in multiples {
            let Rule::AtMost { terms, .. } = &self.flat().rules[rule] else { continue };
            let terms = terms.iter().filter(|term| !self.flat().is_listed(term.1));
            wide.extend(terms.map(|term| (term.1, i128::from(factor) * i128::from(term.0))));
        }
        if wide.is_empty() && multiples.len() <= 1 {
            return None;
        }
        wide.sort_unstable_by_key(|it| it.0);
        let scaled = |&(factor, rule): &(i64, usize)| (factor.into(), self.opb.starts[rule]);
        let mut addends = Vec::from_iter(multiples.iter().map(scaled));
        for same in wide.chunk_by(|a, b| a.0 == b.0) {
            let (var, coefficient) = (same[0].0, same.iter().map(|it| it.1).sum::<i128>());
            let ((min, max), (lowest, highest)) = (bounds(var), self.flat().bounds(var));
            let bound = match (coefficient.signum(), self.opb.codes[var.index()]) {
                (1, _) if min > lowest => self.rung(var, min).if_true,
                (-1, _) if max < highest => self.rung(var, max + 1).if_true + 1,
                (-1, Code::Wide { top, .. }) => top,
                _ => continue,
            };
            addends.push((coefficient.abs(), bound));
        }
        self.sum(addends)
    }

    /// `None` if there is nothing to add.
    fn sum(&mut self, addends: impl IntoIterator<Item = (i128, Id)>) -> Option<Id> {
        let mut is_begun = false;
        for (factor, id) in addends {
            self.text.put(if is_begun { "" } else { "pol " }).number(id);
            if factor != 1 {
                self.text.number(factor).put("* ");
            }
            self.text.put(if std::mem::replace(&mut is_begun, true) { "+ " } else { "" });
        }
        is_begun.then(|| self.text.constraint())
    }

    /// Adds "each of these variables has a value" to constraints that let a value be taken only once.
    /// With fewer values than variables, the result says that one of them takes some other value.
    pub(crate) fn pigeonhole(&mut self, vars: &[Var], values_once: &[Id]) -> Option<Id> {
        let has_value = |var: &Var| match self.opb.codes[var.index()] {
            Code::Listed { some, .. } => Some(some),
            _ => None,
        };
        let ids =
            Vec::from_iter(vars.iter().filter_map(has_value).chain(values_once.iter().copied()));
        self.sum(ids.into_iter().map(|id| (1, id)))
    }

    /// The constraint of an all-different that lets a value be taken only once, unless that is plain.
    pub(crate) fn value_once(&mut self, rule: usize, value: i64) -> Option<Id> {
        let Log { opb, values_once, .. } = self;
        let Rule::AllDifferent(vars) = &opb.flat.rules[rule] else { return None };
        let number = || {
            let mut ids = FxHashMap::default();
            opb.takers(vars, |value, _| _ = ids.insert(value, opb.starts[rule] + ids.len() as Id));
            ids
        };
        values_once.entry(rule).or_insert_with(number).get(&value).copied()
    }

    /// At most one of these is true, given that each makes the others false by unit propagation.
    pub(crate) fn at_most_one(&mut self, lits: &[Lit]) -> Option<Id> {
        let excludes_earlier = |count: usize| {
            let earlier = lits[..count].iter().map(|&it| !it);
            self.text.put("rup ").implies_all(lits[count], earlier).constraint()
        };
        let steps = Vec::from_iter((1..lits.len()).map(excludes_earlier));
        let (&first, later) = steps.split_first()?;
        // By induction: from one of n at most, to one of n + 1.
        self.text.put("pol ").number(first);
        for (count, &step) in (2u64..).zip(later) {
            self.text.number(count - 1).put("* ").number(step).put("+ ").number(count).put("d ");
        }
        let id = self.text.constraint();
        self.delete(&steps);
        Some(id)
    }

    /// Whether a rule is, as it stands, one linear inequality on whole variables.
    pub(crate) fn is_linear(&self, rule: usize) -> bool {
        match &self.flat().rules[rule] {
            Rule::AtMost { when, .. } => when.test == Test::Always,
            Rule::Clause(claims) => claims
                .iter()
                .filter_map(|it| it.var())
                .all(|var| self.flat().domain(var).len() == 2),
            _ => false,
        }
    }
}
