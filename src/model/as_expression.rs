//! The constraints that are short enough as an expression.

use super::{Condition, Constraint, Domain, Expr, Global, Index, Table, Test, Var};

impl Constraint {
    /// An expression that is true just where the constraint holds. `None` for a closure, and for a
    /// global constraint that would be long or weak as one.
    pub(crate) fn to_expr(&self) -> Option<Expr> {
        match self {
            Constraint::Expression(expr) => Some(expr.clone()),
            Constraint::Clause(clause) => Some(clause.to_expr()),
            Constraint::Table(vars, table) => Some(in_table(vars, table)),
            Constraint::Global(global) => {
                let partial = global.terms().into_iter().filter(|term| term.is_partial());
                let have_values = partial.map(|term| term.clone().equals(term));
                Some(Expr::all(have_values.chain([meaning(global)?])))
            }
            _ => None,
        }
    }
}

fn in_table(vars: &[Var], table: &Table) -> Expr {
    let matches = |row: Vec<Option<i64>>| {
        Expr::all(vars.iter().zip(row).filter_map(|(var, cell)| Some(var.equals(cell?))))
    };
    let is_listed = Expr::any(table.rows().map(matches));
    if table.lists_supports() { is_listed } else { !is_listed }
}

/// What a constraint says, if all its terms have values.
fn meaning(global: &Global) -> Option<Expr> {
    Some(match global {
        Global::Ordered { list, lengths, op } => {
            let end = |i: usize| [&list[i]].into_iter().chain(lengths.get(i)).sum::<Expr>();
            Expr::all((1..list.len()).map(|i| end(i - 1).binary(*op, &list[i])))
        }
        Global::Sum { list, condition } => meets(list.iter().sum(), condition),
        Global::Count { list, values, condition } => {
            meets(list.iter().map(|term| is_among(term, values)).sum(), condition)
        }
        Global::NValues { list, except, condition } => {
            let except = Vec::from_iter(except.iter().map(Expr::from));
            let is_new = |i: usize| !is_among(&list[i], &[&list[..i], &except].concat());
            meets((0..list.len()).map(is_new).sum(), condition)
        }
        Global::Cardinality { list, occurs, closed } => {
            let count = |value: &Expr| list.iter().map(|term| term.clone().equals(value)).sum();
            let counts = occurs.iter().map(|(value, wanted)| meets(count(value), wanted));
            let values = Vec::from_iter(occurs.iter().map(|(value, _)| value.clone()));
            let covered = list.iter().filter(|_| *closed).map(|term| is_among(term, &values));
            Expr::all(counts.chain(covered))
        }
        Global::Extremum { list, .. } if list.is_empty() => 0.into(),
        Global::Extremum { op, list, condition } => meets(Expr::of(*op, list, 0), condition),
        Global::Element { cells, indices, condition } => {
            let in_range = indices.iter().map(|it| is_some_place(&it.term, it.start, it.len));
            let if_picked = |cell| {
                is_picked(indices, cell).implies(meets(cells.get(cell).into_owned(), condition))
            };
            Expr::all(in_range.chain((0..cells.len()).map(if_picked)))
        }
        Global::BinPacking { list, sizes, condition } => {
            Expr::all(list.iter().map(|bin| meets(load(list, sizes, bin), condition)))
        }
        Global::BinLoads { list, sizes, start, loads } => {
            let in_range = list.iter().map(|bin| is_some_place(bin, *start, loads.len()));
            let fits = |(bin, wanted)| meets(load(list, sizes, &place(*start, bin)), wanted);
            Expr::all(in_range.chain(loads.iter().enumerate().map(fits)))
        }
        _ => return None,
    })
}

pub(crate) fn meets(number: Expr, condition: &Condition) -> Expr {
    let is_within = |values: &Domain| {
        Expr::any(values.ranges().map(|range| {
            number.clone().at_least(range.start()) & number.clone().at_most(range.end())
        }))
    };
    match &condition.0 {
        Test::Compare(op, operand) => number.binary(*op, operand),
        Test::Within(values) => is_within(values),
        Test::Outside(values) => !is_within(values),
    }
}

fn is_among(term: &Expr, values: &[Expr]) -> Expr {
    Expr::any(values.iter().map(|value| term.clone().equals(value)))
}

/// The number of place `i`, counting from `start`. It may pass 64 bits.
pub(crate) fn place(start: i64, i: usize) -> Expr {
    start.checked_add(i as i64).map_or_else(|| Expr::from(start) + i as i64, Expr::from)
}

pub(crate) fn is_some_place(term: &Expr, start: i64, len: usize) -> Expr {
    term.clone().at_least(start) & term.clone().less_than(place(start, len))
}

/// Cells are numbered row by row.
fn is_picked(indices: &[Index], mut cell: usize) -> Expr {
    Expr::all(indices.iter().rev().map(|index| {
        let here = index.term.clone().equals(place(index.start, cell % index.len));
        cell /= index.len;
        here
    }))
}

fn load(bins: &[Expr], sizes: &[i64], bin: &Expr) -> Expr {
    bins.iter().zip(sizes).map(|(item, size)| item.clone().equals(bin) * size).sum()
}
