//! The global constraints, each as an expression that follows its definition.

use super::basics::{Flattener, MOST_LISTED};
use crate::model::{Cells, Constraint, Global, Index, Task, is_some_place, meets, place, set};
use crate::proof::flat::Rule;
use crate::{Condition, Domain, Expr, Result, Table, Var};

/// A cumulative of fixed lengths and heights is stated for each point in time, if those points times
/// the tasks are at most so many.
const MOST_TASK_TIMES: usize = 20_000;

impl Flattener {
    /// Tells whether it is an all-different on which unit propagation does forward checking.
    pub(super) fn global(&mut self, global: &Global, whole: &Constraint) -> Result<bool> {
        if let Global::AllDifferent { list, except } = global
            && except.is_empty()
        {
            let terms = list.iter().map(|term| self.term(term)).collect::<Result<Vec<_>>>()?;
            let (vars, are_tied): (Vec<Var>, Vec<bool>) = terms.into_iter().unzip();
            return Ok(self.all_different(&vars)? && !are_tied.contains(&false));
        }
        for term in global.terms().into_iter().filter(|term| term.is_partial()) {
            self.form(term)?;
        }
        match global {
            Global::AllDifferent { list, except } => {
                self.each_pair(list, |a, b| a.clone().differs_from(b) | is_listed(a, except))
            }
            Global::AllDifferentLists { lists, except } => self.each_pair(lists, |a, b| {
                let is_excepted = except.iter().map(|tuple| Expr::all(equalities(a, tuple)));
                Expr::any(equalities(a, b).map(|is_equal| !is_equal).chain(is_excepted))
            }),
            Global::AllEqual { list, except } if except.is_empty() => {
                self.require(&Expr::all(equalities(list, list.get(1..).unwrap_or_default())))
            }
            Global::AllEqual { list, except } => self.each_pair(list, |a, b| {
                Expr::any([a.clone().equals(b), is_listed(a, except), is_listed(b, except)])
            }),
            Global::Lex { lists, op } => {
                lists.windows(2).try_for_each(|pair| self.lex(&pair[0], &pair[1], *op))
            }
            Global::Precedence { list, values, covered } => self.precedence(list, values, *covered),
            Global::Regular { list, automaton } => self.regular(list, automaton),
            Global::NValues { list, except, condition } => {
                self.n_values(list, except).and_then(|it| self.require(&meets(it, condition)))
            }
            Global::Element { cells, indices, condition } => {
                self.element(cells, indices, condition)
            }
            Global::Channel { list, start, other, other_start } => {
                // Between lists of one length it holds both ways, and saying so propagates more.
                if list.len() == other.len() {
                    self.channel((other, *other_start), (list, *start))?;
                }
                self.channel((list, *start), (other, *other_start))
            }
            Global::ChannelValue { list, start, value } => {
                let is_marked = |(i, item): (usize, &Expr)| {
                    item.clone().equals(1).equals(value.clone().equals(place(*start, i)))
                };
                let marks = list.iter().enumerate().map(is_marked);
                self.require(&Expr::all(marks.chain([is_some_place(value, *start, list.len())])))
            }
            Global::Circuit { list, start, size } => self.circuit(list, *start, size.as_ref()),
            Global::NoOverlap { boxes, zero_ignored } => self.each_pair(boxes, |a, b| {
                let is_before =
                    |a: &(Expr, Expr), b: &(Expr, Expr)| (a.0.clone() + &a.1).at_most(&b.0);
                let apart = a.iter().zip(b).flat_map(|(a, b)| [is_before(a, b), is_before(b, a)]);
                let sides = a.iter().chain(b).filter(|_| *zero_ignored);
                Expr::any(apart.chain(sides.map(|side| side.1.clone().equals(0))))
            }),
            Global::Cumulative { tasks, limit } => self.cumulative(tasks, limit),
            Global::BinPacking { list, sizes, condition } => {
                self.bin_packing(list, sizes, condition)
            }
            _ => self.require(&whole.to_expr().expect("the others are short as expressions")),
        }
        .map(|()| false)
    }

    /// Tells whether they are all listed, and no variable is there twice.
    pub(super) fn all_different(&mut self, vars: &[Var]) -> Result<bool> {
        let are_distinct = if let [x, y] = vars { x != y } else { set(vars).len() == vars.len() };
        if !(are_distinct && self.list_all(vars)?) {
            return self.each_pair(vars, |x, y| x.differs_from(y)).map(|()| false);
        } else if vars.len() > 1 {
            self.add(Rule::AllDifferent(vars.into()), vars.len())?;
        }
        Ok(true)
    }

    fn each_pair<T>(&mut self, items: &[T], rule: impl Fn(&T, &T) -> Expr) -> Result<()> {
        for (place, later) in items.iter().enumerate() {
            items[..place].iter().try_for_each(|earlier| self.require(&rule(earlier, later)))?;
        }
        Ok(())
    }

    /// Each item names a place of the other list, whose item names it back. So the items all differ.
    fn channel(
        &mut self,
        (list, start): (&[Expr], i64),
        (other, other_start): (&[Expr], i64),
    ) -> Result<()> {
        for (i, item) in list.iter().enumerate() {
            self.require(&is_some_place(item, other_start, other.len()))?;
            for (j, back) in other.iter().enumerate() {
                let points_there = item.clone().equals(place(other_start, j));
                self.require(&points_there.implies(back.clone().equals(place(start, i))))?;
            }
        }
        self.terms(list).and_then(|vars| self.all_different(&vars)).map(drop)
    }

    /// Terms that are sure to include every value of the variables: those values, if they are few,
    /// and otherwise the variables themselves.
    fn candidates(&self, vars: &[Var]) -> Vec<Expr> {
        let values =
            Domain::from_ranges(vars.iter().flat_map(|&var| self.flat.domain(var).ranges()));
        match values.len() <= self.threshold(MOST_LISTED) {
            true => values.values().map(Expr::from).collect(),
            false => vars.iter().map(Expr::from).collect(),
        }
    }

    /// The number of different values, but for the excepted ones.
    pub(super) fn n_values(&mut self, list: &[Expr], except: &[i64]) -> Result<Expr> {
        let vars = self.terms(list)?;
        let candidates = self.candidates(&vars);
        let counts = |(place, candidate): (usize, &Expr)| {
            let is_new = match candidate.as_constant() {
                Some(_) => Expr::any(vars.iter().map(|var| var.equals(candidate))),
                None => Expr::all(vars[..place].iter().map(|var| var.differs_from(candidate))),
            };
            is_new & !is_listed(candidate, except)
        };
        Ok(candidates.iter().enumerate().map(counts).sum())
    }

    fn bin_packing(&mut self, list: &[Expr], sizes: &[i64], condition: &Condition) -> Result<()> {
        let vars = self.terms(list)?;
        for bin in self.candidates(&vars) {
            let is_in = || vars.iter().map(|var| var.equals(&bin));
            let load: Expr = is_in().zip(sizes).map(|(is_in, size)| is_in * size).sum();
            self.require(&Expr::any(is_in()).implies(meets(load, condition)))?;
        }
        Ok(())
    }

    fn element(&mut self, cells: &Cells, indices: &[Index], condition: &Condition) -> Result<()> {
        // The number of the cell, row by row.
        let mut number = Expr::from(0);
        for Index { term, start, len } in indices {
            self.require(&is_some_place(term, *start, *len))?;
            number = number * *len as i64 + term - *start;
        }
        let index = self.variable_between([0, cells.len() as i128 - 1])?;
        self.require(&index.equals(number))?;
        let picked = match cells {
            Cells::Constants(constants) => {
                let picked = self.variable(constants.distinct().clone())?;
                let rows = (0..).zip(&constants.values()[..]).map(|(place, &value)| [place, value]);
                self.own_table(&[index, picked], &Table::supports(2, rows)?)?;
                picked
            }
            Cells::Terms(terms) => {
                let vars = self.terms(terms)?;
                let values = vars.iter().flat_map(|&var| self.flat.domain(var).ranges());
                let picked = self.variable(Domain::from_ranges(values))?;
                for (place, var) in (0..).zip(vars) {
                    self.require(&index.equals(place).implies(picked.equals(var)))?;
                }
                picked
            }
        };
        self.require(&meets(picked.into(), condition))
    }

    /// The load can rise only where a task starts, or where one of negative height ends.
    fn cumulative(&mut self, tasks: &[Task], limit: &Expr) -> Result<()> {
        let end = |task: &Task| task.origin.clone() + &task.length;
        let (mut times, mut horizon) = (Vec::new(), [i128::MAX, i128::MIN]);
        let mut is_rigid = true;
        for task in tasks {
            let mut ends = |term: &Expr| self.form(term).and_then(|form| self.ends(&form));
            horizon =
                [horizon[0].min(ends(&task.origin)?[0]), horizon[1].max(ends(&end(task))?[1])];
            is_rigid &= [ends(&task.length)?, ends(&task.height)?].iter().all(|it| it[0] == it[1]);
            times.push(task.origin.clone());
            times.extend((ends(&task.height)?[0] < 0).then(|| end(task)));
        }
        if let [Ok(first), Ok(last)] = horizon.map(i64::try_from)
            && is_rigid
            && (horizon[1] - horizon[0]) * tasks.len() as i128
                <= self.threshold(MOST_TASK_TIMES) as i128
        {
            times = (first..last).map(Expr::from).collect();
        }
        for time in times {
            let runs =
                |task: &Task| task.origin.clone().at_most(&time) & end(task).greater_than(&time);
            let load: Expr = tasks.iter().map(|task| runs(task) * &task.height).sum();
            self.require(&load.at_most(limit))?;
        }
        self.require(&limit.clone().at_least(0))
    }
}

fn is_listed(term: &Expr, values: &[i64]) -> Expr {
    Expr::any(values.iter().map(|value| term.clone().equals(value)))
}

fn equalities<'a, T>(list: &'a [Expr], other: &'a [T]) -> impl Iterator<Item = Expr>
where
    &'a T: Into<Expr>,
{
    list.iter().zip(other).map(|(a, b)| a.clone().equals(b))
}
