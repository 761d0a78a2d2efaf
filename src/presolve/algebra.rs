//! What follows from several constraints together, where domains are too vast for search to find out.

use std::ops::ControlFlow;

use super::apply::apply_or;
use super::consequences::consequences;
use super::divisibility::{Congruence, congruences};
use super::elimination::{Inequality, eliminate};
use super::narrower::Narrower;
use super::nonlinear::with_residues;
use super::system::System;
use super::{Bounds, Interval, roots};
use crate::{Expr, Model, Op, Result, Var};

/// Search can step through a domain up to this wide.
const VAST: i128 = 1 << 16;

/// How many terms elimination may handle.
const ELIMINATION_EFFORT: usize = 1 << 16;

/// Narrows the bounds, and returns the residues of variables. `None` if there is no solution. Under
/// stress every domain counts as vast.
pub(super) fn narrow(
    model: &Model,
    bounds: &mut Vec<Interval>,
    stress: bool,
) -> Result<Option<Vec<Congruence>>> {
    let count = bounds.len();
    let is_vast = Vec::from_iter(bounds.iter().map(|it| stress || it.high - it.low > VAST));
    if !is_vast.contains(&true) {
        return Ok(Some(Vec::new()));
    }
    let mut system = System::new(count);
    for constraint in model.constraints() {
        if constraint.scope().iter().any(|var| is_vast[var.index()]) {
            let exprs = consequences(constraint)?;
            exprs.iter().for_each(|expr| system.require(expr, &|var| bounds[var.index()]));
        }
    }
    let Some(mut residues) = congruences(&mut system) else { return Ok(None) };
    residues.retain(|it| is_vast.get(it.unknown) == Some(&true));
    let rows = system.linear_inequalities();
    bounds.resize(system.unknowns, Interval::ALL);
    residues.iter().for_each(|it| bounds[it.unknown] = rounded(bounds[it.unknown], it));
    roots::narrow(&system, bounds);
    let is_consistent = !bounds.iter().any(|it| it.is_empty())
        && narrow_by_elimination(rows, |it| is_vast.get(it) != Some(&false), bounds).is_some();
    bounds.truncate(count);
    Ok(is_consistent.then_some(residues))
}

fn rounded(within: Interval, &Congruence { modulus, residue, .. }: &Congruence) -> Interval {
    let only = Interval::new(residue, residue);
    within.meet(if modulus == 0 { only } else { with_residues(within, modulus, only) })
}

/// Elimination bounds the last unknown, and each earlier one in terms of those that went after it.
fn narrow_by_elimination(
    mut rows: Vec<Inequality>,
    may_go: impl Fn(usize) -> bool,
    bounds: &mut [Interval],
) -> Option<()> {
    let mut rules = Vec::from_iter(rows.iter().filter_map(expression));
    for (unknown, within) in bounds.iter().enumerate().filter(|it| may_go(it.0)) {
        let sides = [(-1, -within.low), (1, within.high)].into_iter().zip(within.open_ends());
        let row = |(sign, bound)| Inequality::new(vec![(unknown, sign)], bound, Vec::new());
        rows.extend(sides.filter(|side| !side.1).filter_map(|side| row(side.0)));
    }
    let mut effort = ELIMINATION_EFFORT;
    let _ = eliminate(rows, may_go, &mut effort, |row| {
        rules.extend(expression(row));
        ControlFlow::Continue(())
    });
    Narrower::new(bounds.len(), &rules, Bounds::new).settle_all(bounds)
}

/// With a variable for each unknown. `None` if a number passes 64 bits.
fn expression(row: &Inequality) -> Option<Expr> {
    let term = |&(unknown, coefficient): &(usize, i128)| {
        Some(Var(unknown.try_into().ok()?) * i64::try_from(coefficient).ok()?)
    };
    let sum = apply_or(Op::Add, row.terms.iter().map(term).collect::<Option<_>>()?, 0).ok()?;
    Some(sum.at_most(i64::try_from(row.bound).ok()?))
}
