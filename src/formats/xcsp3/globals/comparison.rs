//! Constraints that compare their terms with one another, or with values.

use super::terms::{any, columns, size};
use crate::formats::expression::Piece;
use crate::formats::limits::{CONSTRAINT_TERMS, ITEM_TERMS};
use crate::formats::xcsp3::parts::{Parts, Role};
use crate::{Domain, Error, Expr, Op, Result};

pub(super) fn all_different(parts: &mut Parts<'_>) -> Result<()> {
    let lines = if parts.has("matrix") {
        let rows = parts.matrix(Role::Values)?;
        let present = |line: Vec<Option<Expr>>| line.into_iter().flatten().collect();
        let columns = columns(&rows);
        rows.into_iter().chain(columns).map(present).collect()
    } else {
        let lists = lists(parts, Role::Values)?;
        if lists.len() > 1 {
            let except = excepted_tuples(parts)?;
            return parts.model.all_different_lists(lists, &except);
        }
        lists
    };
    let except = parts.exceptions()?;
    parts.terms.spend(except.len().saturating_mul(lines.len()))?;
    lines.into_iter().try_for_each(|line| parts.model.all_different_except(line, &except))
}

pub(super) fn all_equal(parts: &mut Parts<'_>) -> Result<()> {
    let mut lists = lists(parts, Role::Values)?;
    if lists.len() == 1 {
        let except = parts.exceptions()?;
        return parts.model.all_equal(lists.remove(0), &except);
    }
    lists.iter().try_for_each(|list| parts.expect_len("list", list.len(), lists[0].len()))?;
    let except = excepted_tuples(parts)?;
    if except.is_empty() || lists[0].is_empty() {
        return columns(&lists).into_iter().try_for_each(|it| parts.model.all_equal(it, &[]));
    }
    except.iter().try_for_each(|tuple| parts.expect_len("except", tuple.len(), lists[0].len()))?;
    equal_lists_except(parts, &lists, &except)
}

/// Any two lists are equal, unless one of them is an excepted tuple.
fn equal_lists_except(
    parts: &mut Parts<'_>,
    lists: &[Vec<Expr>],
    except: &[Vec<i64>],
) -> Result<()> {
    let mut excepted = Vec::new();
    for list in lists {
        // Each term must have a value, even in a list that no other is compared with.
        for term in list.iter().filter(|term| term.is_partial()) {
            parts.model.require(term.clone().equals(term))?;
        }
        parts.terms.spend(except.len().saturating_mul(size(list) + 2 * list.len()))?;
        let matches = except.iter().map(|tuple| equal_lists(list, tuple));
        excepted.push(any(matches.collect::<Result<Vec<_>>>()?)?);
    }
    for i in 0..lists.len() {
        for j in 0..i {
            let agree = equal_lists(&lists[i], &lists[j])? | &excepted[i] | &excepted[j];
            parts.terms.spend(CONSTRAINT_TERMS + agree.terms().len())?;
            parts.model.require(agree)?;
        }
    }
    Ok(())
}

/// That two lists of one length, which is not 0, are equal.
fn equal_lists(list: &[Expr], other: impl IntoIterator<Item = impl Into<Expr>>) -> Result<Expr> {
    Expr::apply(Op::And, list.iter().zip(other).map(|(a, b)| a.clone().equals(b)))
}

pub(super) fn ordered(parts: &mut Parts<'_>) -> Result<()> {
    let list = parts.numbers("list")?;
    if parts.has("list") {
        let mut lists = lists(parts, Role::Numbers)?;
        lists.insert(0, list);
        let op = operator(parts)?;
        return parts.model.lex(lists, op);
    }
    let lengths = parts.optional("lengths", Parts::numbers)?.unwrap_or_default();
    let op = operator(parts)?;
    parts.model.ordered_with_lengths(list, lengths, op)
}

pub(super) fn lex(parts: &mut Parts<'_>) -> Result<()> {
    let op = operator(parts)?;
    if !parts.has("matrix") {
        let lists = lists(parts, Role::Numbers)?;
        return parts.model.lex(lists, op);
    }
    let rows = parts.full_matrix(Role::Numbers)?;
    parts.model.lex(&rows, op)?;
    parts.model.lex(columns(&rows), op)
}

pub(super) fn precedence(parts: &mut Parts<'_>) -> Result<()> {
    if parts.has("values") {
        let (list, values) = (parts.values("list")?, parts.take("values")?);
        let (covered, values) = (parts.flag("covered", false)?, parts.constants(&values)?);
        return parts.model.precedence(list, &values, covered);
    }
    // The values are then all those of the domains, ascending.
    let list = parts.numbers("list")?;
    let mut ranges = Vec::new();
    for item in &list {
        let unknown = || Error::Unsupported("<precedence> on expressions without <values>".into());
        let domain = parts.model.domain(item.as_var().ok_or_else(unknown)?);
        parts.terms.spend(domain.ranges().count())?;
        ranges.extend(domain.ranges());
    }
    let values = Domain::from_ranges(ranges);
    parts.terms.spend(values.len().saturating_mul(ITEM_TERMS))?;
    parts.model.precedence(list, &values.values().collect::<Vec<_>>(), false)
}

pub(super) fn instantiation(parts: &mut Parts<'_>) -> Result<()> {
    // A solver's answer may be pasted in as a constraint.
    parts.choice("type", &[("solution", ()), ("optimum", ())])?;
    parts.attribute("cost");
    assignments(parts)?.into_iter().try_for_each(|equality| parts.model.require(equality))
}

pub(super) fn refutation(parts: &mut Parts<'_>) -> Result<()> {
    let differs = any(assignments(parts)?.into_iter().map(|equality| !equality))?;
    parts.model.require(differs)
}

pub(super) fn clause(parts: &mut Parts<'_>) -> Result<()> {
    let clause = any(parts.numbers("list")?)?;
    parts.model.require(clause)
}

/// That each item of `<list>` has its value in `<values>`. Some may be symbols and others not.
fn assignments(parts: &mut Parts<'_>) -> Result<Vec<Expr>> {
    let (list, values) = (parts.take("list")?.items, parts.take("values")?.items);
    parts.expect_len("values", values.len(), list.len())?;
    let equality = |(item, value): (&[Piece], &[Piece])| {
        parts.start_new_values();
        Ok(parts.expr(item, Role::Values)?.equals(parts.expr(value, Role::Values)?))
    };
    list.items().zip(values.items()).map(equality).collect()
}

/// Every `<list>`, of which there must be one.
fn lists(parts: &mut Parts<'_>, role: Role) -> Result<Vec<Vec<Expr>>> {
    let mut lists = Vec::new();
    while lists.is_empty() || parts.has("list") {
        lists.push(parts.list("list", role)?);
    }
    Ok(lists)
}

fn excepted_tuples(parts: &mut Parts<'_>) -> Result<Vec<Vec<i64>>> {
    let Some(except) = parts.optional("except", Parts::take)? else { return Ok(Vec::new()) };
    let cells = parts.constants(&except)?;
    match except.width {
        Some(width) if cells.len() == except.items.len() => {
            Ok(cells.chunks(width.max(1)).map(<[i64]>::to_vec).collect())
        }
        _ if cells.is_empty() => Ok(Vec::new()),
        _ => Err(parts.invalid("on several lists needs tuples of values in <except>")),
    }
}

fn operator(parts: &mut Parts<'_>) -> Result<Op> {
    if !parts.has("operator") {
        let cases = [
            ("", None),
            ("increasing", Some(Op::Le)),
            ("strictlyIncreasing", Some(Op::Lt)),
            ("decreasing", Some(Op::Ge)),
            ("strictlyDecreasing", Some(Op::Gt)),
        ];
        return parts.choice("case", &cases)?.ok_or_else(|| parts.invalid("needs <operator>"));
    }
    match parts.take("operator")?.items.pieces() {
        &[Piece::Operator(op)] => Ok(op),
        _ => Err(parts.invalid("needs one of lt, le, ge and gt in <operator>")),
    }
}
