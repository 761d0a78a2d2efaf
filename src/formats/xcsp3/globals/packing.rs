//! Constraints on tasks, boxes, bins and flows.

use std::collections::BTreeMap;

use super::terms::size;
use crate::formats::limits::ITEM_TERMS;
use crate::formats::xcsp3::parts::{Parts, Role};
use crate::model::Test;
use crate::{Condition, Domain, Error, Expr, Op, Result};

/// An origin, a length and a height.
type Task = (Expr, Expr, Expr);

pub(super) fn no_overlap(parts: &mut Parts<'_>) -> Result<()> {
    let (origins, lengths) = (parts.take("origins")?, parts.take("lengths")?);
    parts.expect_len("lengths", lengths.items.len(), origins.items.len())?;
    // Either may be a compact list, such as `x[][]`, if the other has tuples.
    let dimensions = lengths.width.or(origins.width).unwrap_or(1);
    if origins.width.is_some_and(|width| width != dimensions) {
        return Err(parts.invalid("has origins and lengths of different dimensions"));
    }
    let origins = parts.exprs(&origins, Role::Numbers)?;
    let sides: Vec<_> = origins.into_iter().zip(parts.exprs(&lengths, Role::Numbers)?).collect();
    let zero_ignored = parts.flag("zeroIgnored", true)?;
    parts.model.no_overlap(sides.chunks(dimensions.max(1)).map(<[_]>::to_vec), zero_ignored)
}

pub(super) fn cumulative(parts: &mut Parts<'_>) -> Result<()> {
    let origins = parts.numbers("origins")?;
    let sized = |parts: &mut Parts<'_>, name: &str| parts.sized(name, Role::Numbers, origins.len());
    let (lengths, heights) = (sized(parts, "lengths")?, sized(parts, "heights")?);
    let ends = parts.optional("ends", sized)?.unwrap_or_default();
    for ((origin, length), end) in origins.iter().zip(&lengths).zip(ends) {
        parts.model.require((origin.clone() + length).equals(end))?;
    }
    let tasks = origins.into_iter().zip(lengths).zip(heights);
    let tasks: Vec<Task> =
        tasks.map(|((origin, length), height)| (origin, length, height)).collect();
    let limit = match parts.condition(Role::Numbers)?.0 {
        Test::Compare(Op::Le, limit) => limit,
        Test::Compare(Op::Lt, limit) => match limit.as_constant() {
            Some(limit) if limit > i64::MIN => (limit - 1).into(),
            _ => limit - 1,
        },
        Test::Compare(op, _) => {
            return Err(Error::Unsupported(format!("<cumulative> with `{}`", op.name())));
        }
        Test::Within(loads) => return loads_within(parts, tasks, loads),
        Test::Outside(loads) => return loads_within(parts, tasks, loads.complement()),
    };
    parts.model.cumulative(tasks, limit)
}

/// At every time, the heights of the running tasks add up to one of `loads`.
fn loads_within(parts: &mut Parts<'_>, tasks: Vec<Task>, loads: Domain) -> Result<()> {
    if !loads.contains(0) {
        // Solvers disagree on which of the times when nothing runs would count.
        return Err(Error::Unsupported(
            "<cumulative> with a condition that a load of 0 fails".into(),
        ));
    }
    let is_never_negative = |height: &Expr| match height.as_var() {
        Some(var) => parts.model.domain(var).bounds().is_none_or(|(least, _)| least >= 0),
        None => height.as_constant().is_some_and(|height| height >= 0),
    };
    let limit = loads.bounds().map_or(0, |(_, most)| most);
    let is_just_a_limit = tasks.iter().all(|(_, _, height)| is_never_negative(height))
        && loads.ranges().any(|range| range.contains(&0) && range.contains(&limit));
    if !is_just_a_limit {
        // The load changes only where a task starts or ends.
        for (origin, length, _) in &tasks {
            for time in [origin.clone(), origin.clone() + length] {
                let shares: Vec<Expr> = tasks.iter().map(|task| load_at(&time, task)).collect();
                parts.terms.spend(size(&shares) + ITEM_TERMS * shares.len())?;
                parts.model.sum(shares, Condition::within(loads.clone()))?;
            }
        }
    }
    parts.model.cumulative(tasks, limit)
}

/// A task's height if it runs at `time`, and otherwise 0.
fn load_at(time: &Expr, (origin, length, height): &Task) -> Expr {
    (origin.clone().at_most(time) & time.clone().less_than(origin.clone() + length)) * height
}

pub(super) fn bin_packing(parts: &mut Parts<'_>) -> Result<()> {
    let (list, sizes) = (parts.numbers("list")?, parts.integers("sizes")?);
    let loads = if parts.has("limits") {
        parts.numbers("limits")?.into_iter().map(Condition::at_most).collect()
    } else if parts.has("loads") {
        parts.numbers("loads")?.into_iter().map(Condition::equals).collect()
    } else if parts.has("conditions") {
        parts.conditions("conditions", Role::Numbers)?
    } else {
        let condition = parts.condition(Role::Numbers)?;
        return parts.model.bin_packing(list, &sizes, condition);
    };
    let start = parts.start("startIndex")?;
    parts.model.bin_loads(list, &sizes, start, loads)
}

pub(super) fn knapsack(parts: &mut Parts<'_>) -> Result<()> {
    let list = parts.numbers("list")?;
    let limit = if parts.has("limit") { "limit" } else { "condition" };
    for (coeffs, condition) in [("weights", limit), ("profits", "condition")] {
        weighted_sum(parts, list.clone(), coeffs, condition)?;
    }
    Ok(())
}

/// At each node, what flows out less what flows in is the node's balance.
pub(super) fn flow(parts: &mut Parts<'_>) -> Result<()> {
    let (list, arcs) = (parts.numbers("list")?, parts.take("arcs")?);
    let ends = parts.constants(&arcs)?;
    if arcs.width != Some(2) || ends.len() != 2 * list.len() {
        return Err(parts.invalid("needs a pair in <arcs> for each item of <list>"));
    }
    let mut nodes: BTreeMap<i64, Vec<Expr>> = BTreeMap::new();
    for (flow, arc) in list.iter().zip(ends.chunks(2)) {
        nodes.entry(arc[0]).or_default().push(flow.clone());
        nodes.entry(arc[1]).or_default().push(flow.clone() * -1);
    }
    let balance = parts.sized("balance", Role::Numbers, nodes.len())?;
    for (flows, balance) in nodes.into_values().zip(balance) {
        parts.model.sum(flows, Condition::equals(balance))?;
    }
    if parts.has("weights") { weighted_sum(parts, list, "weights", "condition") } else { Ok(()) }
}

fn weighted_sum(parts: &mut Parts<'_>, list: Vec<Expr>, coeffs: &str, test: &str) -> Result<()> {
    if !parts.has(coeffs) {
        return Err(parts.invalid(format!("needs <{coeffs}>")));
    }
    let (list, condition) =
        (parts.weighted(list, coeffs)?, parts.one_condition(test, Role::Numbers)?);
    parts.model.sum(list, condition)
}
