//! Whether a global constraint holds for one assignment, straight from its definition.

use super::global::Global;
use super::{Condition, Expr, Op, Var, set};

/// Each method gives `None` if it meets a term with no value.
struct Assignment<'a>(&'a dyn Fn(Var) -> i64);

impl Global {
    /// It is asked only about values for which no sum of terms overflows, so this is exact.
    pub(crate) fn holds(&self, value_of: &dyn Fn(Var) -> i64) -> bool {
        let assignment = Assignment(value_of);
        assignment.values(self.terms()).is_some() && assignment.satisfies(self) == Some(true)
    }
}

impl Assignment<'_> {
    fn value(&self, term: &Expr) -> Option<i128> {
        term.value(self.0)
    }

    fn values<'e>(&self, terms: impl IntoIterator<Item = &'e Expr>) -> Option<Vec<i128>> {
        terms.into_iter().map(|term| self.value(term)).collect()
    }

    fn rows(&self, lists: &[Vec<Expr>]) -> Option<Vec<Vec<i128>>> {
        lists.iter().map(|list| self.values(list)).collect()
    }

    /// The values of a list, but for the excepted ones.
    fn without(&self, list: &[Expr], except: &[i64]) -> Option<Vec<i128>> {
        let mut values = self.values(list)?;
        values.retain(|&value| except.iter().all(|&excepted| value != i128::from(excepted)));
        Some(values)
    }

    /// The place that a term picks among `len` that are numbered from `start`; `None` if none.
    fn place(&self, term: &Expr, start: i64, len: usize) -> Option<usize> {
        usize::try_from(self.value(term)? - i128::from(start)).ok().filter(|&place| place < len)
    }

    fn places(&self, list: &[Expr], start: i64, len: usize) -> Option<Vec<usize>> {
        list.iter().map(|term| self.place(term, start, len)).collect()
    }

    fn passes(&self, number: i128, condition: &Condition) -> bool {
        condition.accepts(number, self.0) == Some(true)
    }

    fn satisfies(&self, global: &Global) -> Option<bool> {
        Some(match global {
            Global::AllDifferent { list, except } => distinct(self.without(list, except)?),
            Global::AllDifferentLists { lists, except } => {
                let is = |row: &[i128], tuple: &[i64]| {
                    row.iter().zip(tuple).all(|(&a, &b)| a == i128::from(b))
                };
                let mut rows = self.rows(lists)?;
                rows.retain(|row| !except.iter().any(|tuple| is(row, tuple)));
                distinct(rows)
            }
            Global::AllEqual { list, except } => set(self.without(list, except)?).len() <= 1,
            Global::Ordered { list, lengths, op } => {
                let (list, lengths) = (self.values(list)?, self.values(lengths)?);
                let end = |i: usize| list[i] + lengths.get(i).unwrap_or(&0);
                (1..list.len()).all(|i| op.accepts(end(i - 1).cmp(&list[i])))
            }
            Global::Lex { lists, op } => {
                self.rows(lists)?.is_sorted_by(|a, b| op.accepts(a.cmp(b)))
            }
            Global::Precedence { list, values, covered } => {
                let list = self.values(list)?;
                let first = |&value: &i64| list.iter().position(|&item| item == i128::from(value));
                let firsts: Vec<Option<usize>> = values.iter().map(first).collect();
                firsts.is_sorted_by(|a, b| b.is_none() || (a.is_some() && a < b))
                    && !(*covered && firsts.contains(&None))
            }
            Global::Regular { list, automaton } => automaton.accepts(&self.values(list)?),
            Global::Sum { list, condition } => {
                self.passes(self.values(list)?.iter().sum(), condition)
            }
            Global::Count { list, values, condition } => {
                self.passes(occurrences(&self.values(list)?, &self.values(values)?), condition)
            }
            Global::NValues { list, except, condition } => {
                self.passes(set(self.without(list, except)?).len() as i128, condition)
            }
            Global::Cardinality { list, occurs, closed } => {
                let list = self.values(list)?;
                let values = self.values(occurs.iter().map(|(value, _)| value))?;
                let mut counts = values.iter().map(|&value| occurrences(&list, &[value]));
                occurs.iter().zip(&mut counts).all(|((_, wanted), n)| self.passes(n, wanted))
                    && !(*closed && list.iter().any(|item| !values.contains(item)))
            }
            Global::Extremum { op, list, condition } => {
                let list = self.values(list)?.into_iter();
                self.passes(if *op == Op::Min { list.min()? } else { list.max()? }, condition)
            }
            Global::Element { cells, indices, condition } => {
                let cell = indices.iter().try_fold(0, |cell, index| {
                    Some(cell * index.len + self.place(&index.term, index.start, index.len)?)
                })?;
                self.passes(self.value(&cells.get(cell))?, condition)
            }
            Global::Channel { list, start, other, other_start } => {
                let back = |j: usize| self.place(&other[j], *start, list.len());
                let forth = self.places(list, *other_start, other.len())?;
                forth.into_iter().enumerate().all(|(i, j)| back(j) == Some(i))
            }
            Global::ChannelValue { list, start, value } => {
                let (place, list) = (self.place(value, *start, list.len())?, self.values(list)?);
                list.into_iter().enumerate().all(|(i, item)| (item == 1) == (i == place))
            }
            Global::Circuit { list, start, size } => {
                let length = circuit_length(&self.places(list, *start, list.len())?)?;
                size.as_ref().is_none_or(|size| self.value(size) == Some(length as i128))
            }
            Global::NoOverlap { boxes, zero_ignored } => self.are_apart(boxes, *zero_ignored)?,
            Global::Cumulative { tasks, limit } => {
                let task = |t: &super::Task| self.values([&t.origin, &t.length, &t.height]);
                let tasks: Vec<Vec<i128>> = tasks.iter().map(task).collect::<Option<_>>()?;
                peak(tasks.iter().map(|t| (t[0], t[0] + t[1], t[2]))) <= self.value(limit)?
            }
            Global::BinPacking { list, sizes, condition } => {
                let bins = self.values(list)?;
                set(&bins).into_iter().all(|bin| self.passes(load(&bins, sizes, bin), condition))
            }
            Global::BinLoads { list, sizes, start, loads } => {
                let bins = self.places(list, *start, loads.len())?;
                (0..).zip(loads).all(|(bin, wanted)| self.passes(load(&bins, sizes, &bin), wanted))
            }
        })
    }

    fn are_apart(&self, boxes: &[Vec<(Expr, Expr)>], zero_ignored: bool) -> Option<bool> {
        let side = |(origin, length): &(Expr, Expr)| {
            let origin = self.value(origin)?;
            Some((origin, origin + self.value(length)?))
        };
        let mut boxes: Vec<Vec<(i128, i128)>> =
            boxes.iter().map(|sides| sides.iter().map(side).collect()).collect::<Option<_>>()?;
        boxes.retain(|sides| !(zero_ignored && sides.iter().any(|(from, to)| from == to)));
        let apart = |i: usize, j: usize| {
            boxes[i].iter().zip(&boxes[j]).any(|(a, b)| a.1 <= b.0 || b.1 <= a.0)
        };
        Some((0..boxes.len()).all(|i| (0..i).all(|j| apart(i, j))))
    }
}

fn distinct<T: Ord>(items: Vec<T>) -> bool {
    items.len() == set(items).len()
}

fn occurrences(list: &[i128], values: &[i128]) -> i128 {
    list.iter().filter(|item| values.contains(item)).count() as i128
}

fn load<B: PartialEq>(bins: &[B], sizes: &[i64], bin: &B) -> i128 {
    bins.iter().zip(sizes).filter(|item| item.0 == bin).map(|item| i128::from(*item.1)).sum()
}

/// How many nodes are not their own successors, if there are any and they form one cycle.
fn circuit_length(successors: &[usize]) -> Option<usize> {
    let moving = || (0..successors.len()).filter(|&node| successors[node] != node);
    let (first, length) = (moving().next()?, moving().count());
    let mut tour = std::iter::successors(Some(successors[first]), |&node| Some(successors[node]));
    (tour.by_ref().take(length).position(|node| node == first)? + 1 == length).then_some(length)
}

/// The greatest total height at any time, of tasks given by start, end and height.
fn peak(tasks: impl Iterator<Item = (i128, i128, i128)>) -> i128 {
    let lasting = tasks.filter(|(start, end, _)| start < end);
    let mut steps: Vec<(i128, i128)> =
        lasting.flat_map(|(start, end, height)| [(start, height), (end, -height)]).collect();
    steps.sort_unstable();
    let mut total = 0;
    let totals = steps.chunk_by(|a, b| a.0 == b.0).map(|at_once| {
        total += at_once.iter().map(|step| step.1).sum::<i128>();
        total
    });
    totals.fold(0, i128::max)
}
