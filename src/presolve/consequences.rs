//! What each kind of constraint says about the bounds of its variables.

use super::apply::apply_or;
use crate::model::{Cells, Constraint, Global, Test};
use crate::{Condition, Domain, Expr, Op, Result, Var};

/// Expressions that a constraint makes true, and that say something about bounds.
pub(super) fn consequences(constraint: &Constraint) -> Result<Vec<Expr>> {
    let global = match constraint {
        Constraint::Expression(expr) => return Ok(vec![expr.clone()]),
        Constraint::Table(vars, table) if table.lists_supports() => {
            let column = |(i, &var): (usize, &Var)| Some(within(var.into(), &table.column(i)?));
            return Ok(vars.iter().enumerate().filter_map(column).collect());
        }
        Constraint::Global(global) => &**global,
        _ => return Ok(Vec::new()),
    };
    let up_to = |list: &[Expr]| one_of(0.into(), (list.len() as i64).into());
    let places = |terms: &[Expr], start: i64, len: usize| {
        let place =
            |term: &Expr| between(start.into(), term.clone(), Expr::from(start) + len as i64);
        terms.iter().map(place).collect::<Vec<_>>()
    };
    Ok(match global {
        Global::Sum { list, condition } => meets(apply_or(Op::Add, list.clone(), 0)?, condition),
        Global::Extremum { op, list, condition } => {
            meets(apply_or(*op, list.clone(), 0)?, condition)
        }
        Global::Count { list, condition, .. } | Global::NValues { list, condition, .. } => {
            meets(up_to(list)?, condition)
        }
        Global::Cardinality { list, occurs, closed } => {
            let (count, values) = (up_to(list)?, occurs.iter().map(|it| it.0.clone()).collect());
            let value = any_of(values)?;
            let counts = occurs.iter().flat_map(|(_, wanted)| meets(count.clone(), wanted));
            let items = list.iter().filter(|_| *closed).map(|it| it.clone().equals(value.clone()));
            counts.chain(items).collect()
        }
        Global::Element { cells, indices, condition } => {
            let indices = indices
                .iter()
                .flat_map(|it| places(std::slice::from_ref(&it.term), it.start, it.len));
            let value = match cells {
                Cells::Terms(terms) => any_of(terms.clone())?,
                Cells::Constants(constants) => {
                    let (low, high) = constants.distinct().bounds().unwrap_or_default();
                    one_of(low.into(), high.into())?
                }
            };
            indices.chain(meets(value, condition)).collect()
        }
        Global::AllEqual { list, except } if except.is_empty() && list.len() > 1 => {
            vec![Expr::apply(Op::Eq, list)?]
        }
        Global::Ordered { list, lengths, op } => {
            super::globals::ordered(list, lengths, *op).collect()
        }
        Global::Regular { list, automaton } => {
            let values: Domain = automaton.transitions.iter().map(|it| it.1).collect();
            list.iter().map(|term| within(term.clone(), &values)).collect()
        }
        Global::Channel { list, start, other, other_start } => {
            let back = if list.len() == other.len() { &other[..] } else { &[] };
            [places(list, *other_start, other.len()), places(back, *start, list.len())].concat()
        }
        Global::ChannelValue { list, start, value } => {
            places(std::slice::from_ref(value), *start, list.len())
        }
        Global::Circuit { list, start, size } => {
            [places(list, *start, list.len()), places(size.as_slice(), 0, list.len())].concat()
        }
        Global::BinLoads { list, sizes, start, loads } => {
            let parts = sizes.iter().map(|&size| one_of(0.into(), size.into()));
            let load = apply_or(Op::Add, parts.collect::<Result<_>>()?, 0)?;
            let each = loads.iter().flat_map(|wanted| meets(load.clone(), wanted));
            each.chain(places(list, *start, loads.len())).collect()
        }
        _ => Vec::new(),
    })
}

/// To interval arithmetic, which does not look at the condition, this is anything between the two.
fn one_of(a: Expr, b: Expr) -> Result<Expr> {
    Expr::apply(Op::If, [0.into(), a, b])
}

fn any_of(terms: Vec<Expr>) -> Result<Expr> {
    one_of(apply_or(Op::Min, terms.clone(), 0)?, apply_or(Op::Max, terms, 0)?)
}

fn between(low: Expr, term: Expr, high: Expr) -> Expr {
    low.at_most(term.clone()) & term.at_most(high)
}

fn within(term: Expr, values: &Domain) -> Expr {
    values.bounds().map_or(0.into(), |(low, high)| between(low.into(), term, high.into()))
}

fn meets(term: Expr, condition: &Condition) -> Vec<Expr> {
    match &condition.0 {
        Test::Compare(op, operand) => vec![term.binary(*op, operand)],
        Test::Within(values) => vec![within(term, values)],
        Test::Outside(_) => Vec::new(),
    }
}
