//! Narrows wide and unbounded domains by bounds, before anything is made for their values.

use std::collections::VecDeque;

use super::consequences::consequences;
use super::{Bounds, Interval, WIDE};
use crate::model::Constraint;
use crate::{Domain, Error, Expr, Model, Result, Var};

/// How often a constraint is looked at. Bounds can creep for ever, and search goes on from here.
const MOST_VISITS: u32 = 64;

/// The bounds that probing tries to prove, the tightest first.
const PROBES: [i64; 3] = [1 << 12, 1 << 24, 1 << 40];

/// How many variables and constraints probing may look at, in all.
const PROBING_EFFORT: usize = 1 << 22;

/// The model's domains, ascending and bounded. `None` if there is no solution.
pub(super) fn domains(model: &Model, stress: bool) -> Result<Option<Vec<Domain>>> {
    let Some(bounds) = bounds(model, stress)? else { return Ok(None) };
    let domain = |var: Var| {
        let (domain, Interval { low, high }) = (model.domain(var), bounds[var.index()]);
        match (i64::try_from(low), i64::try_from(high)) {
            _ if domain.start_of_range().is_some() && domain.len() <= WIDE && !stress => {
                Ok(domain.clone())
            }
            (Ok(low), Ok(high)) => Ok(domain.intersection(&(low..=high).into())),
            _ => Err(unbounded(model.name(var), bounds[var.index()])),
        }
    };
    let domains: Vec<Domain> = model.vars().map(domain).collect::<Result<_>>()?;
    Ok(Some(domains).filter(|domains| !domains.iter().any(Domain::is_empty)))
}

/// Bounds that keep every solution, some of them perhaps open. `None` if there is no solution.
pub(super) fn bounds(model: &Model, stress: bool) -> Result<Option<Vec<Interval>>> {
    let declared = model.vars().map(|var| declared(model.domain(var)));
    let Some(mut bounds) = declared.collect::<Option<Vec<Interval>>>() else { return Ok(None) };
    let is_wide = |var: Var| model.domain(var).len() > WIDE;
    if model.vars().any(is_wide) {
        let matters = |constraint: &Constraint| constraint.scope().into_iter().any(is_wide);
        let narrower = Narrower::new(model, matters, Bounds::new)?;
        if narrower.settle(&mut bounds, 0..narrower.rules.len()).is_none() {
            return Ok(None);
        }
    }
    if stress || bounds.iter().any(|it| it.open_ends() != [false; 2]) {
        let narrower = Narrower::new(model, |_| true, Bounds::with_conditions)?;
        return Ok(narrower.probe(&mut bounds, stress).map(|()| bounds));
    }
    Ok(Some(bounds))
}

pub(super) fn is_bounded(domain: &Domain) -> bool {
    declared(domain).is_none_or(|it| it.open_ends() == [false; 2])
}

/// A long range that runs to an end of the 64-bit integers is unbounded there.
fn declared(domain: &Domain) -> Option<Interval> {
    let (low, high) = domain.bounds()?;
    let is_open = |end: i64, limit: i64| end == limit && domain.len() > u32::MAX as usize;
    let low = if is_open(low, i64::MIN) { Interval::ALL.low } else { low.into() };
    Some(Interval::new(low, if is_open(high, i64::MAX) { Interval::ALL.high } else { high.into() }))
}

fn unbounded(name: &str, Interval { low, high }: Interval) -> Error {
    if low != Interval::ALL.low && high != Interval::ALL.high {
        return Error::Overflow(format!("{name} may pass the limit of 64-bit integers"));
    }
    let side = if high == Interval::ALL.high { "an upper" } else { "a lower" };
    Error::Limit(format!("{name} needs {side} bound, and none could be derived; declare its range"))
}

struct Narrower {
    rules: Vec<Bounds>,
    /// The rules that mention each variable.
    users: Vec<Vec<usize>>,
}

impl Narrower {
    fn new(
        model: &Model,
        matters: impl Fn(&Constraint) -> bool,
        rule: fn(&Expr) -> Bounds,
    ) -> Result<Narrower> {
        let (mut rules, mut users) = (Vec::new(), vec![Vec::new(); model.vars().len()]);
        for constraint in model.constraints().iter().filter(|it| matters(it)) {
            for expr in consequences(constraint)? {
                expr.mentions().for_each(|var| users[var.index()].push(rules.len()));
                rules.push(rule(&expr));
            }
        }
        Ok(Narrower { rules, users })
    }

    /// Applies some rules, and those that they wake. `None` if there is no solution.
    fn settle(&self, bounds: &mut [Interval], first: impl Iterator<Item = usize>) -> Option<()> {
        let (mut queued, mut visits) = (vec![false; self.rules.len()], vec![0; self.rules.len()]);
        let mut queue: VecDeque<_> =
            first.filter(|&index| !std::mem::replace(&mut queued[index], true)).collect();
        let mut work = Vec::new();
        while let Some(index) = queue.pop_front() {
            (queued[index], visits[index]) = (false, visits[index] + 1);
            self.rules[index].narrow(&mut work, |var| bounds[var.index()])?;
            for (var, within) in self.rules[index].narrowed(&work) {
                let (old, new) = (bounds[var.index()], bounds[var.index()].meet(within));
                bounds[var.index()] = Some(new).filter(|new| !new.is_empty())?;
                // A first bound is always passed on, however long the chain of definitions.
                let is_first = old.open_ends() != new.open_ends();
                for &user in self.users[var.index()].iter().take_while(|_| new != old) {
                    if !queued[user] && (is_first || visits[user] < MOST_VISITS) {
                        queued[user] = true;
                        queue.push_back(user);
                    }
                }
            }
        }
        Some(())
    }

    /// Closes each open end beyond which the rules find a contradiction, as they do for a variable
    /// that is defined by cases. Under stress every end counts as open.
    fn probe(&self, bounds: &mut [Interval], stress: bool) -> Option<()> {
        self.settle(bounds, 0..self.rules.len())?;
        let cost = bounds.len() + self.rules.len() * 16;
        let mut trials = 2 * PROBES.len() + PROBING_EFFORT / cost.max(1);
        let mut closed_any = true;
        while std::mem::take(&mut closed_any) {
            for (x, end) in (0..bounds.len()).flat_map(|x| [(x, 0), (x, 1)]) {
                for far in [0, 1, 3].into_iter().filter(|_| stress).chain(PROBES) {
                    let cut = bounds[x].split(if end == 0 { -far - 1 } else { far });
                    let (beyond, within) = (cut[end], cut[1 - end]);
                    if !(stress || bounds[x].open_ends()[end]) || beyond.is_empty() || trials == 0 {
                        break;
                    }
                    trials -= 1;
                    let (mut trial, users) = (bounds.to_vec(), self.users[x].iter().copied());
                    trial[x] = beyond;
                    if self.settle(&mut trial, users.clone()).is_none() {
                        bounds[x] = Some(within).filter(|it| !it.is_empty())?;
                        self.settle(bounds, users)?;
                        closed_any = true;
                    }
                }
            }
        }
        Some(())
    }
}
