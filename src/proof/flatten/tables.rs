//! Tables as they were stated, and tables made by asking about every assignment.

use std::sync::Arc;

use super::basics::{Flattener, MOST_LISTED, Origin};
use crate::model::{Constraint, Term, set};
use crate::proof::flat::{Claim, Relation, Rule};
use crate::{Error, Expr, Result, Table, Var};

/// In a binary model, an expression on at most so many pairs of values is listed pair by pair.
const MOST_PAIRS_OF_EXPRESSION: usize = 1 << 13;

/// The most assignments that a closure is asked about, and that a table of conflicts on a pair has.
const MOST_ASKED: usize = 1 << 22;

/// A value for each variable of a scope.
type Assignment<'a> = &'a dyn Fn(Var) -> i64;

impl Flattener {
    pub(super) fn assignments(&self, scope: &[Var]) -> usize {
        scope.iter().map(|&var| self.flat.domain(var).len()).fold(1, usize::saturating_mul)
    }

    /// Visits each assignment of some ascending variables, in lexicographic order.
    fn each_assignment(
        &self,
        scope: &[Var],
        mut visit: impl FnMut(&[i64], Assignment<'_>) -> Result<()>,
    ) -> Result<()> {
        let mut tuple = vec![0; scope.len()];
        for mut number in 0..self.assignments(scope) {
            for (cell, domain) in
                tuple.iter_mut().zip(scope.iter().map(|&it| self.flat.domain(it))).rev()
            {
                (*cell, number) = (domain.value(number % domain.len()), number / domain.len());
            }
            visit(&tuple, &|var| tuple[scope.partition_point(|&other| other < var)])?;
        }
        Ok(())
    }

    /// A new variable with the value that `image` gives. An assignment that has none is ruled out.
    pub(super) fn function(
        &mut self,
        scope: &[Var],
        image: impl Fn(Assignment<'_>) -> Result<Option<i64>>,
    ) -> Result<Var> {
        let mut rows = Vec::new();
        self.each_assignment(scope, |tuple, at| {
            rows.extend(image(at)?.map(|image| [tuple, &[image]].concat()));
            Ok(())
        })?;
        let result = self.variable(set(rows.iter().map(|row| row[scope.len()])).into())?;
        self.own_table(&[scope, &[result]].concat(), &Table::supports(scope.len() + 1, rows)?)?;
        Ok(result)
    }

    /// A variable for a term, which is thereby required to have a value. Tells whether it is tied to
    /// the term's one variable, if it has one, value by value.
    pub(super) fn term(&mut self, term: &Expr) -> Result<(Var, bool)> {
        let scope = set(term.mentions());
        if let Some(var) = term.as_var() {
            return Ok((var, true));
        } else if scope.len() > 1 || self.assignments(&scope) > MOST_LISTED {
            return Ok((self.form(term).and_then(|form| self.var_of(form))?, false));
        }
        let image = |at: Assignment<'_>| {
            let value = term.exact_value(at).and_then(|it| it.map(i64::try_from).transpose().ok());
            value.ok_or_else(super::form::too_large)
        };
        Ok((self.function(&scope, image)?, true))
    }

    pub(super) fn terms(&mut self, terms: &[Expr]) -> Result<Vec<Var>> {
        terms.iter().map(|term| Ok(self.term(term)?.0)).collect()
    }

    /// Tabulates a constraint on two variables or fewer, if that is short. Tells whether it did.
    pub(super) fn tabulate_pair(&mut self, constraint: &Constraint) -> Result<bool> {
        let scope = constraint.scope();
        let is_plain_table = matches!(constraint, Constraint::Table(vars, table)
            if vars.len() == scope.len() && table.patterns().is_empty());
        let is_short = scope.len() <= 2 && self.assignments(&scope) <= MOST_PAIRS_OF_EXPRESSION;
        if is_plain_table || !is_short || !self.list_all(&scope)? {
            return Ok(false);
        }
        self.tabulate(constraint, &scope).map(|()| true)
    }

    /// Tells whether it is on two listed variables or fewer.
    pub(super) fn closure(&mut self, closure: &Constraint) -> Result<bool> {
        let scope = closure.scope();
        if self.assignments(&scope) > MOST_ASKED {
            return Err(Error::Limit(format!(
                "it has more than {MOST_ASKED} assignments to tabulate"
            )));
        }
        let is_listed = self.list_all(&scope)?;
        self.tabulate(closure, &scope).map(|()| is_listed && scope.len() <= 2)
    }

    fn tabulate(&mut self, constraint: &Constraint, scope: &[Var]) -> Result<()> {
        if let &[x, y] = scope
            && self.flat.is_listed(x)
            && self.flat.is_listed(y)
        {
            return self.tabulate_listed_pair(constraint, [x, y]);
        } else if scope.is_empty() {
            return self.clause([Claim::constant(constraint.holds(|_| 0))]);
        }
        let mut cells = [Vec::new(), Vec::new()];
        self.each_assignment(scope, |tuple, at| {
            cells[usize::from(constraint.holds(at))].extend(tuple);
            Ok(())
        })?;
        let supports = cells[1].len() < cells[0].len();
        let cells = std::mem::take(&mut cells[usize::from(supports)]);
        self.own_table(scope, &Table::from_cells(supports, scope.len(), cells, Vec::new())?)
    }

    fn tabulate_listed_pair(&mut self, constraint: &Constraint, [x, y]: [Var; 2]) -> Result<()> {
        let anonymous = |&term| match term {
            Term::Var(var) => Term::Var(Var((var == y).into())),
            _ => term,
        };
        let origin = match constraint {
            Constraint::Expression(it) => {
                Some(Origin::Expression(it.terms().iter().map(anonymous).collect()))
            }
            _ => None,
        };
        let [xs, ys] = [x, y].map(|var| self.flat.domain(var).clone());
        self.pair([x, y], origin, || {
            let conflicts = |a: i64| {
                let fails =
                    |&(_, b): &(u32, i64)| !constraint.holds(|var| if var == x { a } else { b });
                (0..).zip(ys.values()).filter(fails).map(|it| it.0).collect()
            };
            relation(xs.values().map(conflicts).collect(), false, ys.len())
        })
    }

    /// `make` is not called for an `origin` that has been seen on the same domains.
    fn pair(
        &mut self,
        vars: [Var; 2],
        origin: Option<Origin>,
        make: impl FnOnce() -> Relation,
    ) -> Result<()> {
        let domains = vars.map(|var| self.flat.domain(var).clone());
        let have_same_values = domains[0] == domains[1];
        let key = origin.map(|origin| (origin, domains));
        let relation = match key.as_ref().and_then(|key| self.relations.get(key)) {
            Some(known) => known.clone(),
            None => {
                let relation = Arc::new(make());
                let lists = match &*relation {
                    Relation::Conflicts(rows) => std::slice::from_ref(rows),
                    Relation::Supports(sides) => sides,
                };
                let bytes = |row: &Vec<u32>| size_of_val(row) + size_of_val(&row[..]);
                self.budget.take(lists.iter().flatten().map(bytes).sum())?;
                self.relations.extend(key.map(|key| (key, relation.clone())));
                relation
            }
        };
        let forbids_just_equal = |rows: &[Vec<u32>]| (0..).zip(rows).all(|(a, row)| *row == [a]);
        match &*relation {
            Relation::Conflicts(rows) if rows.iter().all(Vec::is_empty) => Ok(()),
            Relation::Conflicts(rows) if have_same_values && forbids_just_equal(rows) => {
                self.add(Rule::AllDifferent(vars[..].into()), 0)
            }
            _ => self.add(Rule::Pair(vars, relation), 0),
        }
    }

    /// A table of the model's. Tells whether it became a pair, or is on one listed variable.
    pub(super) fn table(&mut self, vars: &[Var], table: &Table) -> Result<bool> {
        self.any_table(vars, table, Some(Origin::Table(table.identity())))
    }

    /// A table that will not outlive the call, so that its identity means nothing.
    pub(super) fn own_table(&mut self, vars: &[Var], table: &Table) -> Result<()> {
        self.budget.take(size_of::<i64>() * vars.len() * table.tuples().len())?;
        self.any_table(vars, table, None).map(drop)
    }

    fn any_table(&mut self, vars: &[Var], table: &Table, origin: Option<Origin>) -> Result<bool> {
        let is_plain = set(vars).len() == vars.len() && self.list_all(vars)?;
        let supports = table.lists_supports();
        match *vars {
            [x] if is_plain => {
                for value in
                    self.flat.domain(x).clone().values().filter(|&it| !table.allows(|_| it))
                {
                    self.equal(x, value).and_then(|claim| self.clause([!claim]))?;
                }
                return Ok(true);
            }
            [x, y] if is_plain && table.patterns().is_empty() && self.suits_pair(vars, table) => {
                let [xs, ys] = [x, y].map(|var| self.flat.domain(var).clone());
                let make = || {
                    let mut rows = vec![Vec::new(); xs.len()];
                    let places = |it: &[i64]| xs.position(it[0]).zip(ys.position(it[1]));
                    table.tuples().filter_map(places).for_each(|(a, b)| rows[a].push(b as u32));
                    rows.iter_mut().for_each(Vec::dedup);
                    relation(rows, supports, ys.len())
                };
                return self.pair([x, y], origin, make).map(|()| true);
            }
            _ if is_plain && supports => {
                let rows = table.tuples().len() + table.patterns().len();
                self.add(Rule::Table(vars.to_vec(), table.clone()), 2 * rows)?
            }
            _ => self.table_as_formula(vars, table)?,
        }
        Ok(false)
    }

    /// On very many pairs of values, the engine keeps step only with a list of few supports.
    fn suits_pair(&self, vars: &[Var], table: &Table) -> bool {
        let pairs = self.assignments(vars);
        pairs <= MOST_ASKED || (table.lists_supports() && 3 * table.tuples().len() < pairs)
    }

    fn table_as_formula(&mut self, vars: &[Var], table: &Table) -> Result<()> {
        let mut matches = Vec::new();
        for row in table.rows() {
            let cells =
                vars.iter().zip(row).filter_map(|(&var, cell)| Some(self.equal(var, cell?)));
            let cells = cells.collect::<Result<Vec<_>>>()?;
            match table.lists_supports() {
                true => matches.push(self.all(cells)?),
                false => self.clause(cells.into_iter().map(|cell| !cell))?,
            }
        }
        if table.lists_supports() { self.clause(matches) } else { Ok(()) }
    }
}

/// The shorter way to state a relation. `rows` has, for each value of the first variable, ascending
/// positions among the `width` of the second: its supports if `are_supports`, otherwise its conflicts.
fn relation(mut rows: Vec<Vec<u32>>, are_supports: bool, width: usize) -> Relation {
    let (pairs, listed) = (rows.len() * width, rows.iter().map(Vec::len).sum::<usize>());
    let supports = if are_supports { listed } else { pairs - listed };
    // Supports have to be stated from both sides.
    let wants_supports = 2 * supports < pairs - supports;
    for row in rows.iter_mut().filter(|_| wants_supports != are_supports) {
        let mut old = std::mem::take(row).into_iter().peekable();
        row.extend((0..width as u32).filter(|position| old.next_if_eq(position).is_none()));
    }
    if !wants_supports {
        return Relation::Conflicts(rows);
    }
    let mut columns = vec![Vec::new(); width];
    for (a, row) in (0..).zip(&rows) {
        row.iter().for_each(|&b| columns[b as usize].push(a));
    }
    Relation::Supports([rows, columns])
}
