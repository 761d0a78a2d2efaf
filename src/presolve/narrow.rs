//! Narrows wide and unbounded domains by bounds, before anything is made for their values.

use super::consequences::consequences;
use super::divisibility::Congruence;
use super::limits::WIDE;
use super::narrower::Narrower;
use super::{Bounds, Interval, algebra};
use crate::model::Constraint;
use crate::{Domain, Error, Expr, Model, Result, Var};

/// Algebra and probing take turns while they close ends, but no more often than this.
const MOST_ROUNDS: usize = 3;

/// What is true of every solution.
pub(super) struct Narrowed<T> {
    /// For each variable.
    pub(super) values: Vec<T>,
    pub(super) residues: Vec<Congruence>,
}

/// The model's domains, ascending and bounded. `None` if there is no solution.
pub(super) fn domains(model: &Model, stress: bool) -> Result<Option<Narrowed<Domain>>> {
    let Some(Narrowed { values: bounds, residues }) = narrowed(model, stress)? else {
        return Ok(None);
    };
    let narrows_all = stress || model.is_oversized();
    let domain = |var: Var| {
        let (domain, Interval { low, high }) = (model.domain(var), bounds[var.index()]);
        match (i64::try_from(low), i64::try_from(high)) {
            _ if domain.start_of_range().is_some() && domain.len() <= WIDE && !narrows_all => {
                Ok(domain.clone())
            }
            (Ok(low), Ok(high)) => Ok(domain.intersection(&(low..=high).into())),
            _ => Err(unbounded(model.name(var), bounds[var.index()])),
        }
    };
    let values: Vec<Domain> = model.vars().map(domain).collect::<Result<_>>()?;
    if values.iter().any(Domain::is_empty) {
        return Ok(None);
    }
    let bounds_of = |var: Var| bounds[var.index()];
    model.require_fit_within(
        |var| bounds_of(var).magnitude() as u64,
        |expr| Bounds::new(expr).is_guarded(bounds_of),
    )?;
    Ok(Some(Narrowed { values, residues }))
}

/// Bounds that keep every solution, some of them perhaps open. `None` if there is no solution.
pub(super) fn bounds(model: &Model) -> Result<Option<Vec<Interval>>> {
    Ok(narrowed(model, false)?.map(|narrowed| narrowed.values))
}

fn narrowed(model: &Model, stress: bool) -> Result<Option<Narrowed<Interval>>> {
    let declared = model.vars().map(|var| declared(model.domain(var)));
    let Some(mut bounds) = declared.collect::<Option<Vec<Interval>>>() else { return Ok(None) };
    let is_wide = |var: Var| model.domain(var).len() > WIDE;
    let narrows_all = stress || model.is_oversized();
    if !narrows_all && !model.vars().any(is_wide) {
        return Ok(Some(Narrowed { values: bounds, residues: Vec::new() }));
    }
    let of_wide = narrower(model, |it| it.scope().into_iter().any(is_wide), Bounds::new)?;
    if of_wide.settle_all(&mut bounds).is_none() {
        return Ok(None);
    }
    let open = |bounds: &[Interval]| bounds.iter().filter(|it| !it.is_finite()).count();
    let is_thorough = narrows_all || open(&bounds) > 0;
    let of_all =
        is_thorough.then(|| narrower(model, |_| true, Bounds::with_conditions)).transpose()?;
    if of_all.as_ref().is_some_and(|it| it.settle_all(&mut bounds).is_none()) {
        return Ok(None);
    }
    let mut residues = Vec::new();
    for _ in 0..MOST_ROUNDS {
        let open_before = open(&bounds);
        let Some(found) = algebra::narrow(model, &mut bounds, stress)? else { return Ok(None) };
        residues = found;
        if of_all.as_ref().is_some_and(|it| it.probe(&mut bounds, stress).is_none()) {
            return Ok(None);
        } else if open(&bounds) == open_before {
            break;
        }
    }
    Ok(Some(Narrowed { values: bounds, residues }))
}

fn narrower(
    model: &Model,
    matters: impl Fn(&Constraint) -> bool,
    rule: fn(&Expr) -> Bounds,
) -> Result<Narrower> {
    let mut exprs = Vec::new();
    for constraint in model.constraints().iter().filter(|it| matters(it)) {
        exprs.extend(consequences(constraint)?);
    }
    Ok(Narrower::new(model.vars().len(), &exprs, rule))
}

pub(super) fn is_bounded(domain: &Domain) -> bool {
    declared(domain).is_none_or(Interval::is_finite)
}

/// A long range that runs to an end of the 64-bit integers is unbounded there.
pub(super) fn declared(domain: &Domain) -> Option<Interval> {
    let (low, high) = domain.bounds()?;
    let is_open = |end: i64, limit: i64| end == limit && domain.len() > u32::MAX as usize;
    let low = if is_open(low, i64::MIN) { Interval::ALL.low } else { low.into() };
    Some(Interval::new(low, if is_open(high, i64::MAX) { Interval::ALL.high } else { high.into() }))
}

fn unbounded(name: &str, Interval { low, high }: Interval) -> Error {
    if low != Interval::ALL.low && high != Interval::ALL.high {
        return Error::Overflow(format!("{name} may pass the limit of 64-bit integers"));
    }
    let bounds = match (low == Interval::ALL.low, high == Interval::ALL.high) {
        (true, true) => "an upper bound and a lower one",
        (true, false) => "a lower bound",
        (false, _) => "an upper bound",
    };
    Error::Limit(format!("{name} needs {bounds}, and none could be derived; declare its range"))
}
