//! Constraints that connect terms through their places in a list.

use super::terms::{any, size};
use crate::formats::limits::{CONSTRAINT_TERMS, ITEM_TERMS};
use crate::formats::xcsp3::parts::{Parts, Role};
use crate::model::{Index, Test};
use crate::{Condition, Error, Expr, Op, Result};

/// Which of several places that would do is meant.
#[derive(Clone, Copy, PartialEq)]
enum Rank {
    Any,
    First,
    Last,
}

fn rank(parts: &mut Parts<'_>) -> Result<Rank> {
    parts.choice("rank", &[("any", Rank::Any), ("first", Rank::First), ("last", Rank::Last)])
}

/// The `<list>`, and the index of its first item.
fn numbered(parts: &mut Parts<'_>, role: Role) -> Result<(Vec<Expr>, i64)> {
    Ok((parts.list("list", role)?, parts.start("startIndex")?))
}

pub(super) fn extremum(parts: &mut Parts<'_>, op: Op) -> Result<()> {
    let list = parts.numbers("list")?;
    let start = parts.start_if("startIndex", parts.has("index"))?;
    if parts.has("index") {
        let (index, rank) = (parts.one("index", Role::Numbers)?, rank(parts)?);
        let best = Condition::equals(Expr::apply(op, &list)?);
        ranked_element(parts, &list, start, (index, rank), best)?;
        if !parts.has("condition") {
            return Ok(());
        }
    }
    let condition = parts.condition(Role::Numbers)?;
    match op {
        Op::Min => parts.model.minimum(list, condition),
        _ => parts.model.maximum(list, condition),
    }
}

/// `<minimumArg>` and `<maximumArg>`, whose condition is on the place of the extremum.
pub(super) fn extremum_place(parts: &mut Parts<'_>, op: Op) -> Result<()> {
    let ((list, start), rank) = (numbered(parts, Role::Numbers)?, rank(parts)?);
    let (condition, best) = (parts.condition(Role::Numbers)?, Expr::apply(op, &list)?);
    if let Test::Compare(Op::Eq, index) = condition.0 {
        return ranked_element(parts, &list, start, (index, rank), Condition::equals(best));
    }
    let beats = if op == Op::Min { Op::Lt } else { Op::Gt };
    let mut places = Vec::new();
    for (i, item) in list.iter().enumerate() {
        let mut place = met(&condition, place(start, i))? & item.clone().equals(&best);
        let rivals = rivals(&list, i, rank);
        if !rivals.is_empty() {
            place = place & item.clone().binary(beats, Expr::apply(op, rivals)?);
        }
        parts.terms.spend(place.terms().len())?;
        places.push(place);
    }
    parts.model.require(any(places)?)
}

/// The items that take precedence over item `i`, if they would do as well.
fn rivals(list: &[Expr], i: usize, rank: Rank) -> &[Expr] {
    match rank {
        Rank::Any => &[],
        Rank::First => &list[..i],
        Rank::Last => &list[i + 1..],
    }
}

pub(super) fn element(parts: &mut Parts<'_>) -> Result<()> {
    if parts.has("matrix") {
        return matrix_element(parts);
    } else if !parts.has("index") {
        let list = parts.values("list")?;
        parts.start_if("startIndex", false)?;
        return member(parts, list);
    }
    let ((cells, _), start) = (parts.cells("list")?, parts.start("startIndex")?);
    let (index, rank) = (parts.one("index", Role::Numbers)?, rank(parts)?);
    let condition = wanted(parts)?;
    if rank == Rank::Any {
        let index = Index { term: index, start, len: cells.len() };
        return parts.model.pick(cells, vec![index], condition);
    }
    parts.terms.afford(cells.len() * (1 + ITEM_TERMS))?;
    let list: Vec<Expr> = (0..cells.len()).map(|place| cells.get(place).into_owned()).collect();
    ranked_element(parts, &list, start, (index, rank), condition)
}

fn matrix_element(parts: &mut Parts<'_>) -> Result<()> {
    let (cells, width) = parts.cells("matrix")?;
    let starts = [parts.start("startRowIndex")?, parts.start("startColIndex")?];
    let (terms, condition) = (parts.sized("index", Role::Numbers, 2)?, wanted(parts)?);
    // Whether the index of rows (0) or of columns (1) can name none but the first.
    let stays_first = |i: usize| match terms[i].as_var() {
        Some(var) => parts.model.domain(var).bounds() == Some((starts[i], starts[i])),
        None => terms[i].as_constant() == Some(starts[i]),
    };
    let width = match width {
        Some(width) => width,
        None if stays_first(1) => 1,
        None if stays_first(0) => cells.len(),
        None => {
            let what = "<element> on a <matrix> that may be one row or one column";
            return Err(Error::Unsupported(what.into()));
        }
    };
    let lens = [cells.len().checked_div(width).unwrap_or(0), width];
    let index = |(i, term)| Index { term, start: starts[i], len: lens[i] };
    parts.model.pick(cells, terms.into_iter().enumerate().map(index).collect(), condition)
}

/// The `<value>` or the `<condition>` of an element.
fn wanted(parts: &mut Parts<'_>) -> Result<Condition> {
    match parts.has("value") {
        true => parts.one("value", Role::Values).map(Condition::equals),
        false => parts.condition(Role::Values),
    }
}

/// An element without an index: some item meets the condition.
fn member(parts: &mut Parts<'_>, list: Vec<Expr>) -> Result<()> {
    let (condition, truth) = (wanted(parts)?, parts.reifier()?);
    if let (Test::Compare(Op::Eq, value), None) = (&condition.0, &truth) {
        return parts.model.count(list, [value], Condition::at_least(1));
    }
    let each = met(&condition, 0.into())?.terms().len();
    parts.terms.spend(each.saturating_mul(size(&list)))?;
    let items: Vec<Expr> = list.into_iter().map(|x| met(&condition, x)).collect::<Result<_>>()?;
    let some = any(items)?;
    parts.model.require(if let Some(truth) = truth { truth.equals(some) } else { some })
}

fn ranked_element(
    parts: &mut Parts<'_>,
    list: &[Expr],
    start: i64,
    (index, rank): (Expr, Rank),
    condition: Condition,
) -> Result<()> {
    let passed = if rank == Rank::First { Op::Gt } else { Op::Lt };
    for (i, item) in list.iter().enumerate().filter(|_| rank != Rank::Any) {
        let is_passed = index.clone().binary(passed, place(start, i));
        let fails = is_passed.implies(!met(&condition, item.clone())?);
        parts.terms.spend(CONSTRAINT_TERMS + fails.terms().len())?;
        parts.model.require(fails)?;
    }
    parts.model.element(list, start, index, condition)
}

fn place(start: i64, offset: usize) -> Expr {
    start.checked_add(offset as i64).map_or_else(|| Expr::from(start) + offset as i64, Expr::from)
}

/// That a number meets a condition, as an expression.
fn met(condition: &Condition, number: Expr) -> Result<Expr> {
    let (values, within) = match &condition.0 {
        Test::Compare(op, operand) => return Ok(number.binary(*op, operand)),
        Test::Within(values) => (values, true),
        Test::Outside(values) => (values, false),
    };
    if values.ranges().count().saturating_mul(number.terms().len()) > 1 << 20 {
        return Err(Error::Unsupported("so large a set in a condition on an expression".into()));
    }
    let between = |range: std::ops::RangeInclusive<i64>| {
        number.clone().at_least(range.start()) & number.clone().at_most(range.end())
    };
    any(values.ranges().map(between)).map(|inside| if within { inside } else { !inside })
}

pub(super) fn channel(parts: &mut Parts<'_>) -> Result<()> {
    let (list, start) = numbered(parts, Role::Numbers)?;
    if parts.has("value") {
        let value = parts.one("value", Role::Numbers)?;
        return parts.model.channel_value(list, start, value);
    }
    let (other, other_start) =
        if parts.has("list") { numbered(parts, Role::Numbers)? } else { (list.clone(), start) };
    if other.len() < list.len() {
        return Err(parts.invalid("has a first <list> that is longer than its second"));
    }
    parts.model.channel(list, start, other, other_start)
}

pub(super) fn circuit(parts: &mut Parts<'_>) -> Result<()> {
    let (list, start) = numbered(parts, Role::Numbers)?;
    let size = parts.optional("size", |parts, name| parts.one(name, Role::Numbers))?;
    parts.model.circuit(list, start, size)
}
