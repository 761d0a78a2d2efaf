//! The global constraints that compare, order or connect their terms.

use std::collections::hash_map::Entry;

use super::apply::apply_or;
use super::limits::WIDE;
use super::rewriter::Rewriter;
use super::{Dedicated, Literal, Primitive, Role};
use crate::model::{Cells, Constants, Global, Index, Test, set};
use crate::{Automaton, Condition, Domain, Expr, Op, Result, Table, Var};

/// The comparisons that `ordered` stands for.
pub(super) fn ordered<'a>(
    list: &'a [Expr],
    lengths: &'a [Expr],
    op: Op,
) -> impl Iterator<Item = Expr> + 'a {
    list.windows(2).enumerate().map(move |(i, pair)| match lengths.get(i) {
        Some(length) => (pair[0].clone() + length).binary(op, &pair[1]),
        None => pair[0].clone().binary(op, &pair[1]),
    })
}

/// The numbers of `len` places, from `start`.
pub(super) fn places(start: i64, len: usize) -> Domain {
    let last = i64::try_from(i128::from(start) + len as i128 - 1).unwrap_or(i64::MAX);
    Domain::from_ranges((len > 0).then_some(start..=last))
}

/// A tuple for each cell: its place along each index, and its value.
fn lookup_table(cells: &[i64], indices: &[Index]) -> Result<Table> {
    let tuple = |(cell, &value): (usize, &i64)| {
        let (mut tuple, mut stride) = (Vec::new(), cells.len());
        for index in indices {
            stride /= index.len;
            // No index can reach a place whose number passes 64 bits.
            tuple.push(index.start.checked_add((cell / stride % index.len) as i64)?);
        }
        tuple.push(value);
        Some(tuple)
    };
    Table::supports(indices.len() + 1, cells.iter().enumerate().filter_map(tuple))
}

/// About how many primitives a constraint becomes, where that is more than its length and does not
/// depend on the domains.
pub(super) fn expansion(global: &Global) -> usize {
    let (a, b) = match global {
        Global::AllDifferentLists { lists, .. } => {
            (lists.len(), lists.iter().map(|it| it.len().max(1)).sum())
        }
        Global::AllEqual { list, except } if !except.is_empty() => (list.len(), list.len()),
        Global::Precedence { list, values, .. } => (list.len(), 4 * values.len()),
        Global::Count { list, values, .. } => (list.len(), values.len() / 16),
        Global::Cardinality { list, occurs, .. } => (list.len(), occurs.len()),
        Global::Channel { list, other, .. } => (list.len(), other.len()),
        Global::BinLoads { list, loads, .. } => (list.len(), loads.len()),
        _ => (0, 0),
    };
    a.saturating_mul(b)
}

impl Rewriter<'_> {
    pub(super) fn global(&mut self, global: &Global) -> Result<()> {
        // Each term must have a value, even one that nothing else would look at.
        for term in global.terms().into_iter().filter(|term| term.is_partial()) {
            self.var(term)?;
        }
        match global {
            Global::AllDifferent { list, except } => {
                let vars = self.vars(list)?;
                self.all_different(&vars, &set(except.iter().copied()))
            }
            Global::AllDifferentLists { lists, except } => self.different_lists(lists, except),
            Global::AllEqual { list, except } => self.all_equal(list, except),
            Global::Ordered { list, lengths, op } => {
                ordered(list, lengths, *op).try_for_each(|comparison| self.require(&comparison))
            }
            Global::Lex { lists, op } => {
                lists.windows(2).try_for_each(|it| self.lex(&it[0], &it[1], *op))
            }
            Global::Precedence { list, values, covered } => self.precedence(list, values, *covered),
            Global::Regular { list, automaton } => self.regular(list, automaton),
            Global::Sum { list, condition } => {
                self.meets(apply_or(Op::Add, list.clone(), 0)?, condition)
            }
            Global::Count { list, values, condition } => self.count(list, values, condition),
            Global::NValues { list, except, condition } => {
                let count = self.n_values(list, except)?;
                self.meets(count.into(), condition)
            }
            Global::Cardinality { list, occurs, closed } => self.cardinality(list, occurs, *closed),
            Global::Extremum { list, .. } if list.is_empty() => self.clause(Vec::new()),
            Global::Extremum { op, list, condition } => {
                self.meets(Expr::apply(*op, list)?, condition)
            }
            Global::Element { cells: Cells::Terms(cells), indices, condition } => {
                self.cell(cells, indices, condition)
            }
            Global::Element { cells: Cells::Constants(constants), indices, condition } => {
                self.lookup(constants, indices, condition)
            }
            Global::Channel { list, start, other, other_start } => {
                self.channel((list, *start), (other, *other_start))?;
                if list.len() == other.len() && (list, start) != (other, other_start) {
                    self.channel((other, *other_start), (list, *start))?;
                }
                Ok(())
            }
            Global::ChannelValue { list, start, value } => {
                let (value, places) = (self.var(value)?, places(*start, list.len()));
                self.restrict(value, &places);
                for (i, item) in self.vars(list)?.into_iter().enumerate() {
                    let is_here = self.is_place(value, *start, i);
                    self.equate(is_here, Literal::equal(item, 1).into())?;
                }
                Ok(())
            }
            Global::Circuit { list, start, size } => self.circuit(list, *start, size.as_ref()),
            Global::NoOverlap { boxes, zero_ignored } => self.no_overlap(boxes, *zero_ignored),
            Global::Cumulative { tasks, limit } => self.cumulative(tasks, limit),
            Global::BinPacking { list, sizes, condition } => {
                self.bin_packing(list, sizes, condition)
            }
            Global::BinLoads { list, sizes, start, loads } => {
                self.bin_loads(list, sizes, *start, loads)
            }
        }
    }

    pub(super) fn meets(&mut self, term: Expr, condition: &Condition) -> Result<()> {
        let literal = match &condition.0 {
            Test::Compare(op, operand) => return self.require(&term.binary(*op, operand)),
            Test::Within(values) => return self.var(&term).map(|var| self.restrict(var, values)),
            Test::Outside(values) => self.var(&term).and_then(|var| self.member(var, values))?,
        };
        self.clause(vec![!literal])
    }

    /// A variable for a number that must meet a condition. It is made with `values` if there is none.
    pub(super) fn subject(&mut self, condition: &Condition, values: Domain) -> Result<Var> {
        if let Test::Compare(Op::Eq, operand) = &condition.0 {
            return self.var(operand).inspect(|&var| self.restrict(var, &values));
        }
        let var = self.variable(values, Role::Defined);
        self.meets(var.into(), condition).map(|()| var)
    }

    /// Says that `var` numbers place `i`, counting from `start`.
    pub(super) fn is_place(&mut self, var: Var, start: i64, i: usize) -> Literal {
        start.checked_add(i as i64).map_or(self.always(false), |value| Literal::equal(var, value))
    }

    /// `except` is sorted.
    pub(super) fn all_different(&mut self, vars: &[Var], except: &[i64]) -> Result<()> {
        let mut sorted = vars.to_vec();
        sorted.sort_unstable();
        for pair in sorted.windows(2).filter(|pair| pair[0] == pair[1]) {
            self.restrict(pair[0], &except.into());
        }
        sorted.dedup();
        match sorted[..] {
            [] | [_] => Ok(()),
            [x, y] if except.is_empty() => self.require(&x.differs_from(y)),
            _ => self.post(Primitive::AllDifferent { vars: sorted, except: except.to_vec() }),
        }
    }

    fn different_lists(&mut self, lists: &[Vec<Expr>], except: &[Vec<i64>]) -> Result<()> {
        let lists = lists.iter().map(|list| self.vars(list)).collect::<Result<Vec<_>>>()?;
        for (i, list) in lists.iter().enumerate() {
            let is = |tuple: &Vec<i64>| {
                apply_or(Op::And, list.iter().zip(tuple).map(|(x, v)| x.equals(v)).collect(), 1)
            };
            let excepted =
                self.var(&apply_or(Op::Or, except.iter().map(is).collect::<Result<_>>()?, 0)?)?;
            for other in &lists[..i] {
                let differences = list.iter().zip(other).map(|(x, y)| x.differs_from(y));
                self.require(&Expr::apply(Op::Or, differences.chain([excepted.into()]))?)?;
            }
        }
        Ok(())
    }

    fn all_equal(&mut self, list: &[Expr], except: &[i64]) -> Result<()> {
        let vars = self.vars(list)?;
        if except.is_empty() {
            return vars.windows(2).try_for_each(|pair| self.require(&pair[0].equals(pair[1])));
        }
        let excepted = |x: Var| {
            Expr::apply(Op::In, [x.into()].into_iter().chain(except.iter().map(Expr::from)))
        };
        for (i, &x) in vars.iter().enumerate() {
            for &y in &vars[..i] {
                self.require(&(x.equals(y) | excepted(x)? | excepted(y)?))?;
            }
        }
        Ok(())
    }

    /// From the end: the lists from i on are in order if x ≤ y there, and x < y or the rest are.
    fn lex(&mut self, left: &[Expr], right: &[Expr], op: Op) -> Result<()> {
        let (less, more) =
            if matches!(op, Op::Lt | Op::Le) { (left, right) } else { (right, left) };
        let mut in_order = Expr::from(i64::from(matches!(op, Op::Le | Op::Ge)));
        for (x, y) in self.vars(less)?.into_iter().zip(self.vars(more)?).rev() {
            let rest = self.var(&in_order)?;
            in_order = x.at_most(y) & (x.less_than(y) | rest);
        }
        self.require(&in_order)
    }

    fn precedence(&mut self, list: &[Expr], values: &[i64], covered: bool) -> Result<()> {
        let vars = self.vars(list)?;
        for pair in values.windows(2) {
            let mut seen = self.constant(0);
            for &x in &vars {
                self.clause(vec![!Literal::equal(x, pair[1]), Literal::equal(seen, 1)])?;
                seen = self.var(&(x.equals(pair[0]) | seen))?;
            }
        }
        let mut wanted = values.iter().filter(|_| covered);
        wanted.try_for_each(|&value| {
            self.clause(vars.iter().map(|&x| Literal::equal(x, value)).collect())
        })
    }

    /// A variable for the state after each value, and a table for each step.
    fn regular(&mut self, list: &[Expr], automaton: &Automaton) -> Result<()> {
        let deterministic = automaton.transitions.is_sorted_by(|a, b| (a.0, a.1) != (b.0, b.1));
        let role = if deterministic { Role::Defined } else { Role::Hidden };
        let mut state = self.constant(automaton.start.into());
        let mut last: Option<(Domain, Table, Domain)> = None;
        for x in self.vars(list)? {
            let from = self.domain(state).clone();
            // A long word soon reaches the same states at every step, and those steps share a table.
            let (from, table, to) = match last.filter(|last| last.0 == from) {
                Some(same) => same,
                None => {
                    let steps = || from.values().flat_map(|state| automaton.leaving(state as u32));
                    let tuples = steps().map(|&(from, value, to)| [from.into(), value, to.into()]);
                    let to = set(steps().map(|step| i64::from(step.2))).into();
                    (from.clone(), Table::supports(3, tuples)?, to)
                }
            };
            let next = self.variable(to.clone(), role);
            self.table(&[state, x, next], &table)?;
            (state, last) = (next, Some((from, table, to)));
        }
        self.restrict(state, &automaton.accepting.iter().map(|&state| i64::from(state)).collect());
        Ok(())
    }

    /// All the values of some variables, or if those are very many, the range that holds them.
    pub(super) fn values_of(&self, vars: &[Var]) -> Domain {
        let range = |&var: &Var| self.bounds(var).0..=self.bounds(var).1;
        let (wide, narrow): (Vec<Var>, Vec<Var>) =
            vars.iter().partition(|&&var| self.domain(var).len() > WIDE);
        let narrow = narrow.iter().flat_map(|&var| self.domain(var).ranges());
        Domain::from_ranges(narrow.chain(wide.iter().map(range)))
    }

    pub(super) fn any_of(&mut self, vars: &[Var]) -> Var {
        self.variable(self.values_of(vars), Role::Defined)
    }

    /// An element of constants, as a table of places and values that its like share.
    fn lookup(
        &mut self,
        cells: &Constants,
        indices: &[Index],
        condition: &Condition,
    ) -> Result<()> {
        let mut vars = Vec::new();
        for index in indices {
            vars.push(self.var(&index.term)?);
            self.restrict(vars[vars.len() - 1], &places(index.start, index.len));
        }
        vars.push(self.subject(condition, cells.distinct().clone())?);
        let key = (cells.identity(), indices.iter().map(|it| (it.start, it.len)).collect());
        let table = match self.lookups.entry(key) {
            Entry::Occupied(known) => known.get().clone(),
            Entry::Vacant(new) => {
                self.budget.take(vars.len() * size_of_val(&cells.values()[..]))?;
                new.insert(lookup_table(cells.values(), indices)?).clone()
            }
        };
        self.table(&vars, &table)
    }

    fn cell(&mut self, cells: &[Expr], indices: &[Index], condition: &Condition) -> Result<()> {
        let (cells, mut vars) = (self.vars(cells)?, Vec::new());
        let value = self.subject(condition, self.values_of(&cells))?;
        for index in indices {
            vars.push(self.var(&index.term)?);
            self.restrict(vars[vars.len() - 1], &places(index.start, index.len));
        }
        let [rows, columns] = indices else {
            return self.element(cells, indices[0].start, vars[0], value);
        };
        let [row_places, column_places] = [rows, columns].map(|it| places(it.start, it.len));
        let tuples = (0..).zip(row_places.values()).flat_map(|(i, row)| {
            (0..)
                .zip(column_places.values())
                .map(move |(j, column)| [row, column, i * columns.len as i64 + j])
        });
        let index = self.variable(places(0, cells.len()), Role::Defined);
        self.table(&[vars[0], vars[1], index], &Table::supports(3, tuples)?)?;
        self.element(cells, 0, index, value)
    }

    pub(super) fn element(
        &mut self,
        list: Vec<Var>,
        start: i64,
        index: Var,
        value: Var,
    ) -> Result<()> {
        let places = places(start, list.len());
        self.restrict(index, &places);
        let tuples =
            places.values().zip(&list).map(|(place, &cell)| Some([place, self.fixed(cell)?]));
        match tuples.collect::<Option<Vec<_>>>() {
            Some(tuples) => self.table(&[index, value], &Table::supports(2, tuples)?),
            None => self.post(Primitive::Element { list, start, index, value }),
        }
    }

    /// One direction: `from[i] = j` implies `to[j] = i`.
    fn channel(&mut self, from: (&[Expr], i64), to: (&[Expr], i64)) -> Result<()> {
        let (xs, ys) = (self.vars(from.0)?, self.vars(to.0)?);
        for (i, &x) in xs.iter().enumerate() {
            self.restrict(x, &places(to.1, ys.len()));
            for (j, &y) in ys.iter().enumerate() {
                let clause = vec![!self.is_place(x, to.1, j), self.is_place(y, from.1, i)];
                self.clause(clause)?;
            }
        }
        self.all_different(&xs, &[])
    }

    /// Each node on the cycle is numbered, from 1 at the first of them, which a second cycle cannot
    /// be. The others have 0.
    fn circuit(&mut self, list: &[Expr], start: i64, size: Option<&Expr>) -> Result<()> {
        let (next, places) = (self.vars(list)?, places(start, list.len()));
        if places.len() < next.len() {
            // The last nodes have numbers past 64 bits, so nothing can lead to them.
            return self.clause(Vec::new());
        }
        next.iter().for_each(|&x| self.restrict(x, &places));
        self.all_different(&next, &[])?;
        let on_cycle: Vec<Expr> =
            next.iter().zip(places.values()).map(|(x, own)| x.differs_from(own)).collect();
        let length = self.var(&apply_or(Op::Add, on_cycle.clone(), 0)?)?;
        self.require(
            &(length.at_least(2) & length.equals(size.map_or(length.into(), Expr::from))),
        )?;
        if self.fixed(length) == Some(next.len() as i64) {
            on_cycle.iter().try_for_each(|is_on| self.require(is_on))?;
        }
        if self.for_search {
            return self.post(Primitive::Dedicated(Dedicated::OneCycle { next, start }));
        }
        let numbers: Vec<Var> = (next.iter())
            .map(|_| self.variable((0..=next.len() as i64).into(), Role::Defined))
            .collect();
        let mut seen = self.constant(0);
        for ((&x, &number), is_on) in next.iter().zip(&numbers).zip(on_cycle) {
            let is_on = self.var(&is_on)?;
            self.require(
                &(number.at_least(1).equals(is_on) & number.equals(1).equals(is_on & !seen)),
            )?;
            seen = self.var(&(is_on | seen))?;
            let following = self.variable((0..=next.len() as i64).into(), Role::Defined);
            self.element(numbers.clone(), start, x, following)?;
            let is_last = number.equals(length) & following.equals(1);
            self.require(&(following.equals(number + is_on) | is_last))?;
        }
        Ok(())
    }
}
