//! What the checker needs before unit propagation can follow an explanation from a sum or an
//! all-different.

use rustc_hash::FxHashMap;

use super::names::Names;
use crate::model::set;
use crate::proof::{Id, Log, Rule};
use crate::search::learn::state::{CONSTANT, Cell, Domains, ELSEWHERE, Int, Literal};
use crate::search::structure::matching::crowded_lists;

/// The domains that the root leaves where a clause is false.
struct Refuting<'a> {
    root: &'a [u64],
    changed: FxHashMap<Cell, u64>,
}

impl Domains for Refuting<'_> {
    fn content(&self, cell: Cell) -> u64 {
        self.changed.get(&cell).copied().unwrap_or(self.root[cell])
    }
}

impl Refuting<'_> {
    fn new<'a>(clause: &[Literal], root: &'a [u64]) -> Refuting<'a> {
        let mut domains = Refuting { root, changed: FxHashMap::default() };
        for &literal in clause.iter().filter(|&&literal| !root.is_false(literal)) {
            if !domains.is_false(literal) {
                let content = literal.ruled_out_of(domains.content(literal.cell()));
                domains.changed.insert(literal.cell(), content);
            }
        }
        domains
    }

    /// No channel has run, so the cells of a long variable are brought in step here.
    fn values(&self, x: &Int) -> Vec<i64> {
        let mut values = x.values(self).to_vec();
        if x.is_wide() {
            let holder = x.set_cells().find(|&cell| self.content(cell) & ELSEWHERE == 0);
            let is_held = |value| {
                holder.is_none_or(|cell| x.equal(value).is_some_and(|it| it.cell() == cell))
            };
            values.retain(|&value| (x.min(self)..=x.max(self)).contains(&value) && is_held(value));
        }
        values
    }
}

/// One clause to be justified. On a general problem, subject i is variable i.
pub struct Lemma<'a> {
    pub clause: &'a [Literal],
    pub root: &'a [u64],
    pub names: &'a mut Names,
    pub log: &'a mut Log,
    /// Takes the constraints that serve this clause alone.
    pub steps: &'a mut Vec<Id>,
}

impl Lemma<'_> {
    /// Lets unit propagation infer the last literal from the others, and from these multiples of rules.
    pub fn for_inference(mut self, multiples: &[(i64, usize)]) {
        let only = if let [(_, rule)] = multiples { Some(*rule) } else { None };
        let is_stated = match only.map(|rule| (rule, &self.log.flat().rules[rule])) {
            // The problem file has the supports of each value.
            Some((_, Rule::Table(..) | Rule::Pair(..))) => return,
            Some((rule, Rule::AllDifferent(_))) => self.hall_set(rule),
            _ => {
                self.add_up(multiples);
                // An inequality sets a Boolean or a flag, but sees too little of a ladder of steps.
                let cell = self.clause[self.clause.len() - 1].cell();
                let domain =
                    |var| self.log.flat().is_listed(var).then(|| self.log.flat().domain(var).len());
                cell != CONSTANT && domain(self.names.owner(cell).var) > Some(2)
            }
        };
        if is_stated {
            self.state();
        }
    }

    /// States a clause that the engine made of a rule.
    pub fn for_clause(mut self, rule: usize) {
        match &self.log.flat().rules[rule] {
            Rule::Clause(claims) if set(claims.iter().map(|it| it.var())).len() == claims.len() => {
                return;
            }
            Rule::AtMost { .. } => self.add_up(&[(1, rule)]),
            Rule::AllDifferent(_) => _ = self.hall_set(rule),
            _ => {}
        }
        self.state();
    }

    fn state(&mut self) {
        if let Some(clause) = self.names.clause(self.clause, self.root, self.log) {
            self.steps.push(self.log.rup(clause));
        }
    }

    fn add_up(&mut self, multiples: &[(i64, usize)]) {
        let domains = std::cell::LazyCell::new(|| Refuting::new(self.clause, self.root));
        let bounds = |var: crate::Var| {
            let x = &self.names.subjects[var.index()].int;
            (x.min(&*domains), x.max(&*domains))
        };
        self.steps.extend(self.log.add_up(multiples, bounds));
    }

    /// Finds variables that the clause's opposite leaves too few values, and counts them. Tells
    /// whether that was needed, which it is not where two have the same value.
    fn hall_set(&mut self, rule: usize) -> bool {
        let Rule::AllDifferent(vars) = &self.log.flat().rules[rule] else { return false };
        let (vars, domains) = (vars.clone(), Refuting::new(self.clause, self.root));
        if let [a, b] = self.clause
            && let [Some(a), Some(b)] = [a, b].map(|it| self.only_value(it.cell(), &domains))
            && a == b
        {
            return false;
        }
        let choices = Vec::from_iter(
            vars.iter().map(|x| domains.values(&self.names.subjects[x.index()].int)),
        );
        let values = set(choices.iter().flatten().copied());
        let numbers =
            |own: &Vec<i64>| own.iter().map(|it| values.partition_point(|v| v < it)).collect();
        let crowded = crowded_lists(&Vec::from_iter(choices.iter().map(numbers)), values.len());
        // If there are none, the explanation is wrong, and the checker will say so.
        let crowded = crowded.unwrap_or_default();
        let taken = set(crowded.iter().flat_map(|&place| &choices[place]));
        let once =
            Vec::from_iter(taken.into_iter().filter_map(|&it| self.log.value_once(rule, it)));
        let members = Vec::from_iter(crowded.iter().map(|&place| vars[place]));
        self.steps.extend(self.log.pigeonhole(&members, &once));
        true
    }

    fn only_value(&self, cell: Cell, domains: &Refuting<'_>) -> Option<i64> {
        let values = (cell != CONSTANT).then(|| domains.values(&self.names.owner(cell).int))?;
        if let [only] = values[..] { Some(only) } else { None }
    }
}
