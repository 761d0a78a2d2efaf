//! The propagators of each primitive that is no clause, sum or table.

use std::sync::Arc;

use super::builder::Builder;
use crate::bits::words_for;
use crate::model::{Constraint, set};
use crate::presolve::{self, Bounds, Relation};
use crate::search::learn::problem::{Priority, Trigger};
use crate::search::learn::propagators::{
    Arithmetic, Connected, Distinct, DistinctSum, ElementBounds, ElementValues, Group, HallSets,
    LastVariable, Lookup, Maximum, OneCycle, Product, Propagator, Sparing, Stated,
};
use crate::search::learn::state::{Domains, Int, Literal, Term};
use crate::{Domain, Expr, Op, Result, Var};

/// Hall sets are sought among at most this many consecutive values.
const MOST_HALL_VALUES: u64 = 1024;

/// In a longer list with values to spare, Hall sets are rare and costly to seek.
const LONGEST_EAGER_LIST: usize = 32;

/// A longer permutation does without a clause for each value.
const LONGEST_PERMUTATION: usize = 256;

/// The components of a larger graph are not sought, since its arcs take quadratic time to read.
const MOST_CONNECTED: usize = 2048;

pub fn on<'a>(
    trigger: Trigger,
    ints: impl IntoIterator<Item = &'a Int>,
) -> impl Iterator<Item = (&'a Int, Trigger)> {
    ints.into_iter().map(move |x| (x, trigger))
}

impl Builder {
    pub fn all_different(&mut self, vars: &[Var], except: &[i64]) {
        let (list, shared_except): (Arc<[Int]>, Arc<[i64]>) =
            (self.ints_of(vars).into(), except.into());
        for (own, x) in list.iter().enumerate() {
            let propagator = Distinct { list: list.clone(), own, except: shared_except.clone() };
            self.post(propagator, Priority::Cheap, [(x, Trigger::Fixed)]);
        }
        let list: Vec<Int> = list.iter().filter(|x| x.has_values()).cloned().collect();
        let root = &self.cells.contents[..];
        let (min, max) =
            (list.iter().map(|x| x.min(root)).min(), list.iter().map(|x| x.max(root)).max());
        let Some((base, last)) = min.zip(max).filter(|_| except.is_empty() && list.len() > 2)
        else {
            return;
        };
        if list.len() <= LONGEST_PERMUTATION {
            let values = set(list.iter().flat_map(|x| x.values(root)));
            for &value in values.iter().filter(|_| values.len() == list.len()) {
                self.clause(list.iter().filter_map(|x| x.equal(value)).collect());
            }
        }
        if last.abs_diff(base) < MOST_HALL_VALUES {
            let (words, rest) = (words_for(last.abs_diff(base) as usize + 1), self.memory.len());
            self.memory.push(0);
            let hall_sets = HallSets { list: list.clone(), base, words, rest };
            let has_spare_values = last.abs_diff(base) >= list.len() as u64;
            if has_spare_values && list.len() > LONGEST_EAGER_LIST {
                self.post_implied(hall_sets, on(Trigger::Any, &list));
            } else {
                self.post(hall_sets, Priority::Costly, on(Trigger::Any, &list));
            }
        }
    }

    pub fn element(&mut self, list: &[Var], start: i64, index: Var, value: Var) {
        let (index, value, root) = (self.int(index), self.int(value), self.root());
        let item = |(place, &var): (i64, &Var)| {
            Some((index.equal(start.checked_add(place)?)?, self.int(var)))
        };
        let items: Vec<_> =
            (0..).zip(list).filter_map(item).filter(|it| !root.is_false(it.0)).collect();
        let ints = || items.iter().map(|item| &item.1).chain([&value]);
        let base = value.min(root);
        let by_values =
            !value.is_wide() && value.max(root).abs_diff(base) < 64 && ints().all(Int::has_values);
        let lookup = Arc::new(Lookup { items: items.clone(), value: value.clone() });
        if by_values {
            let propagator = ElementValues { lookup: lookup.clone(), base };
            self.post(propagator, Priority::Cheap, on(Trigger::Any, ints().chain([&index])));
        }
        if !by_values || ints().any(Int::is_wide) {
            let listens = on(Trigger::Bounds, ints()).chain([(&index, Trigger::Any)]);
            self.post(ElementBounds(lookup), Priority::Cheap, listens);
        }
    }

    pub fn function(&mut self, op: Op, args: &[Var], result: Var) -> Result<()> {
        let (ints, z) = (self.ints_of(args), self.int(result));
        let signed = |sign: i64| ints.iter().map(move |x| Term::new(sign, x));
        match (op, &ints[..]) {
            (Op::Max, _) => self.maximum(signed(1).collect(), Term::new(1, &z)),
            (Op::Min, _) => self.maximum(signed(-1).collect(), Term::new(-1, &z)),
            (Op::Abs, _) => {
                self.clause(vec![z.at_least(0)]);
                self.maximum(signed(1).chain(signed(-1)).collect(), Term::new(1, &z));
            }
            (Op::Mul, [x, y]) if x.min(self.root()) >= 0 && y.min(self.root()) >= 0 => {
                let product = Product { factors: [x.clone(), y.clone()], result: z.clone() };
                self.post(product, Priority::Cheap, on(Trigger::Bounds, [x, y, &z]));
            }
            _ => self.whole(Constraint::Expression(result.equals(Expr::apply(op, args)?))),
        }
        Ok(())
    }

    fn maximum(&mut self, terms: Vec<Term>, result: Term) {
        for term in &terms {
            self.linear(vec![term.clone(), result.negated()], Relation::AtMost, 0, Literal::TRUE);
        }
        let ints: Vec<Int> = terms.iter().chain([&result]).map(|term| term.int.clone()).collect();
        self.post(Maximum { terms, result }, Priority::Cheap, on(Trigger::Bounds, &ints));
    }

    pub fn whole(&mut self, constraint: Constraint) {
        let scope = constraint.scope();
        let stated = Arc::new(Stated { ints: self.ints_of(&scope), constraint, scope });
        if let Constraint::Expression(expr) = &stated.constraint {
            let arithmetic = Arithmetic(stated.clone(), Bounds::evaluating(expr));
            self.post(arithmetic, Priority::Costly, on(Trigger::Bounds, &stated.ints));
        }
        self.post(LastVariable(stated.clone()), Priority::Costly, on(Trigger::Fixed, &stated.ints));
    }

    /// As [`Builder::post`], for a costly propagator whose constraint is implied by others.
    pub fn post_implied<'a>(
        &mut self,
        inner: impl Propagator + 'static,
        listens: impl IntoIterator<Item = (&'a Int, Trigger)>,
    ) {
        let debt = self.memory.len();
        self.memory.push(0);
        self.post(Sparing { inner, debt }, Priority::Costly, listens);
    }

    pub fn distinct_sum(&mut self, sum: &presolve::DistinctSum) {
        let group = |(terms, values): &(Vec<(i64, Var)>, Domain)| {
            let sign = terms[0].0.signum();
            let member =
                |&(weight, var): &(i64, Var)| (weight.abs(), Term::new(sign, &self.int(var)));
            let ends = values.ranges().map(|range| (sign * range.start(), sign * range.end()));
            let ranges = set(ends.map(|(a, b)| (a.min(b), a.max(b))));
            Group { members: terms.iter().map(member).collect(), ranges }
        };
        let groups = sum.groups.iter().map(group).collect();
        let others = sum.others.iter().map(|&(weight, var)| Term::new(weight, &self.int(var)));
        let propagator = DistinctSum { groups, others: others.collect(), bound: sum.bound };
        let ints = Vec::from_iter(sum.terms().map(|term| self.int(term.1)));
        self.post_implied(propagator, on(Trigger::Bounds, &ints));
    }

    pub fn one_cycle(&mut self, next: &[Var], start: i64) {
        let next = self.ints_of(next);
        self.post(
            OneCycle { next: next.clone(), start },
            Priority::Costly,
            on(Trigger::Fixed, &next),
        );
        if next.len() <= MOST_CONNECTED {
            self.post_implied(Connected { next: next.clone(), start }, on(Trigger::Any, &next));
        }
    }
}
