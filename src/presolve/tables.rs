//! Tables as they were stated, and tables made from small expressions and closures.

use super::formula::{Atom, Formula};
use super::limits::WIDE;
use super::rewriter::Rewriter;
use super::{Literal, Primitive, syntax};
use crate::model::{Constraint, Term, set};
use crate::{Domain, Expr, Op, Result, Table, Var};

/// The most tuples that a closure is asked about before search.
const MOST_ASKED: usize = 1 << 16;

/// The engine keeps a variable of this many values in one word, and any function of it for nothing.
const SMALL: usize = 64;

impl Rewriter<'_> {
    pub(super) fn table(&mut self, vars: &[Var], table: &Table) -> Result<()> {
        let distinct = set(vars.iter().copied());
        if distinct.len() < vars.len() {
            return self.table(&distinct, &merge_columns(vars, &distinct, table)?);
        }
        let supports = table.lists_supports();
        let is_wide = |this: &Self, var: Var| this.domain(var).len() > WIDE;
        let mut wants_bounds = false;
        for (i, &var) in vars.iter().enumerate() {
            // Propagation narrows the others anyway, and tables with equal domains share their bits.
            let is_needed = is_wide(self, var) || vars.len() == 1;
            if is_needed || (self.for_search && self.domain(var).len() > SMALL) {
                match table.column(i).filter(|_| supports) {
                    Some(values) => self.restrict(var, &values),
                    None => wants_bounds |= is_needed,
                }
            }
        }
        let conjunction = |row: Vec<Option<i64>>| {
            let cells =
                vars.iter().zip(row).filter_map(|(&var, cell)| Some(Literal::equal(var, cell?)));
            Formula { any: false, atoms: cells.map(Atom::Literal).collect() }
        };
        if wants_bounds && supports {
            let either = self.join(true, table.rows().map(conjunction).collect())?;
            return self.assert(either);
        } else if wants_bounds {
            return table.rows().try_for_each(|row| self.assert(!conjunction(row)));
        } else if !supports && !table.patterns().is_empty() {
            table.patterns().iter().try_for_each(|row| self.assert(!conjunction(row.to_vec())))?;
            return self.table(vars, &Table::conflicts(vars.len(), table.tuples())?);
        }
        if vars.len() > 1 {
            self.post(Primitive::Table(vars.to_vec(), table.clone()))
        } else {
            Ok(())
        }
    }

    fn assignments(&self, scope: &[Var]) -> usize {
        scope.iter().map(|&var| self.domain(var).len()).fold(1, usize::saturating_mul)
    }

    /// Posts `f(x) = y` as a table, if x is small and search will make a view of that.
    pub(super) fn list_images(&mut self, expr: &Expr, scope: &[Var]) -> Result<bool> {
        let (&[a, b], [operands @ .., Term::Apply(Op::Eq, 2)], true) =
            (scope, expr.terms(), self.for_search)
        else {
            return Ok(false);
        };
        let (function, y) = match operands {
            [function @ .., Term::Var(y)] => (function, *y),
            [Term::Var(y), function @ ..] if syntax::is_whole(function) => (function, *y),
            _ => return Ok(false),
        };
        let (x, function) = (if y == a { b } else { a }, Expr::from_terms(function.to_vec()));
        if self.domain(x).len() > SMALL
            || function.mentions().any(|var| var == y)
            || self.effort == 0
        {
            return Ok(false);
        }
        let tuple = |value: i64| Some([value, function.value(|_| value)?.try_into().ok()?]);
        let table = Table::supports(2, self.domain(x).values().filter_map(tuple))?;
        self.table(&[x, y], &table).map(|()| true)
    }

    /// Posts an expression as a table, unless it has more than `limit` assignments or that would take
    /// too long. `scope` is its variables, ascending.
    pub(super) fn tabulate(&mut self, expr: &Expr, scope: &[Var], limit: usize) -> Result<bool> {
        let assignments = self.assignments(scope);
        if scope.is_empty() {
            self.program.contradictory |= !expr.holds(|_| 0);
            return Ok(true);
        } else if assignments > limit {
            return Ok(false);
        }
        let column = |var| scope.binary_search(&var).unwrap_or_default();
        let anonymous = |&term| match term {
            Term::Var(var) => Term::Var(Var(column(var) as u32)),
            _ => term,
        };
        let domains: Vec<Domain> = scope.iter().map(|&var| self.domain(var).clone()).collect();
        let key = (expr.terms().iter().map(anonymous).collect(), domains);
        let table = match self.tables.get(&key) {
            Some(known) => known.clone(),
            None => {
                // The binary engine makes the matrix of a pair, many values at a time.
                // With a Boolean it is often a function, which shows only in a table.
                let is_pair = scope.len() == 2
                    && !(self.for_search
                        && assignments <= 2 * SMALL
                        && key.1.iter().any(|it| it.len() == 2));
                let speed = if is_pair && !expr.is_partial() { 64 } else { 1 };
                let effort = (assignments * expr.terms().len()).div_ceil(speed);
                let Some(left) = self.effort.checked_sub(effort) else { return Ok(false) };
                self.effort = left;
                let holds = |tuple: &[i64]| expr.holds(|var| tuple[column(var)]);
                let table = (!is_pair).then(|| supports(&key.1, holds)).transpose()?;
                self.tables.insert(key, table.clone());
                table
            }
        };
        match table {
            Some(table) => self.table(scope, &table)?,
            None => self.post(Primitive::Whole(Constraint::Expression(expr.clone())))?,
        }
        Ok(true)
    }

    pub(super) fn closure(&mut self, closure: &Constraint) -> Result<()> {
        let scope = closure.scope();
        if scope.is_empty() {
            self.program.contradictory |= !closure.holds(|_| 0);
            return Ok(());
        }
        let is_small = self.assignments(&scope) <= MOST_ASKED.min(self.effort);
        if scope.len() == 2 || closure.is_lazy() || !is_small {
            return self.post(Primitive::Whole(closure.clone()));
        }
        let domains: Vec<Domain> = scope.iter().map(|&var| self.domain(var).clone()).collect();
        let column = |var| scope.binary_search(&var).unwrap_or_default();
        self.table(&scope, &supports(&domains, |tuple| closure.holds(|var| tuple[column(var)]))?)
    }
}

/// The table of the tuples over some domains that pass a test.
pub(crate) fn supports(domains: &[Domain], test: impl Fn(&[i64]) -> bool) -> Result<Table> {
    let values: Vec<Vec<i64>> = domains.iter().map(|domain| domain.values().collect()).collect();
    let (mut at, mut cells) = (vec![0; values.len()], Vec::new());
    let mut tuple: Vec<i64> = values.iter().map(|values| values[0]).collect();
    loop {
        if test(&tuple) {
            cells.extend(&tuple);
        }
        let Some(turning) = (0..at.len()).rfind(|&i| at[i] + 1 < values[i].len()) else {
            return Table::from_cells(true, values.len(), cells, Vec::new());
        };
        for i in turning..at.len() {
            at[i] = if i == turning { at[i] + 1 } else { 0 };
            tuple[i] = values[i][at[i]];
        }
    }
}

/// The same relation with one column for each of the `distinct` variables.
fn merge_columns(vars: &[Var], distinct: &[Var], table: &Table) -> Result<Table> {
    let merged = table.rows().filter_map(|row| {
        let mut merged = vec![None; distinct.len()];
        for (var, value) in vars.iter().zip(row).filter_map(|(var, cell)| Some((var, cell?))) {
            let cell = &mut merged[distinct.binary_search(var).ok()?];
            (*cell.get_or_insert(value) == value).then_some(())?;
        }
        Some(merged)
    });
    match table.lists_supports() {
        true => Table::supports(distinct.len(), merged),
        false => Table::conflicts(distinct.len(), merged),
    }
}
