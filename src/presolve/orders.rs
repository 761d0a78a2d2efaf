//! Finds the pairs of tasks that run one after the other, however that was stated, and leaves each
//! pair one Boolean for its order.
//!
//! A model says `a ⇔ x + 3 ≤ y`, `b ⇔ y + 2 ≤ x` and `a ∨ b`. The two orders exclude each other, so
//! b is ¬a, and `a ⇒ x + 3 ≤ y` with `¬a ⇒ y + 2 ≤ x` says it all.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::rewriter::Rewriter;
use super::{Dedicated, Linear, Literal, Primitive, Relation};
use crate::model::set;
use crate::{Result, Var};

/// A literal that implies more precedences than this is not about the order of one pair.
const MOST_IMPLIED: usize = 8;

/// A task that lasts for a constant, plus perhaps a variable.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Span {
    pub(super) start: Var,
    pub(super) variable: Option<Var>,
    pub(super) constant: i64,
}

/// One task ends before the other starts, or the other way round.
pub(super) type Disjunction = [Span; 2];

/// `first + second + constant ≤ after`, as the primitive with this number has it.
#[derive(Clone, Copy)]
struct Precedence {
    number: usize,
    first: Var,
    second: Option<Var>,
    constant: i64,
    after: Var,
}

impl Precedence {
    /// Reads a linear constraint, times a sign.
    fn read(number: usize, linear: &Linear, sign: i64) -> Option<Precedence> {
        let with = |wanted| linear.terms.iter().filter(move |it| it.0 == wanted).map(|it| it.1);
        let (first, second, after) = (with(sign).next()?, with(sign).nth(1), with(-sign).next()?);
        let constant = -sign * linear.constant;
        (linear.terms.len() == 2 + usize::from(second.is_some())).then_some(Precedence {
            number,
            first,
            second,
            constant,
            after,
        })
    }

    /// Its left side, as a task with this start.
    fn span(&self, start: Var) -> Option<Span> {
        let variable = match self.second {
            second if self.first == start => second,
            Some(second) if second == start => Some(self.first),
            _ => return None,
        };
        Some(Span { start, variable, constant: self.constant })
    }
}

/// The primitives, indexed. Each step leaves those that are not dropped saying the same.
#[derive(Default)]
struct Orders {
    /// For each literal, the numbers of the inequalities of few terms that it implies.
    implied: FxHashMap<Literal, Vec<usize>>,
    /// By a variable and a start: the task whose end that variable is.
    ends: FxHashMap<(Var, Var), Span>,
    is_dropped: Vec<bool>,
}

/// Two tasks, and for each the literal and the number of the inequality that put it first.
#[derive(Clone, Copy)]
struct Pair {
    tasks: Disjunction,
    literals: [Literal; 2],
    numbers: [usize; 2],
}

impl Orders {
    fn new(primitives: &[Primitive]) -> Orders {
        let mut orders = Orders { is_dropped: vec![false; primitives.len()], ..Orders::default() };
        for (number, primitive) in primitives.iter().enumerate() {
            let Primitive::Linear(linear) = primitive else { continue };
            match (linear.relation, linear.when) {
                _ if linear.terms.len() > 3 => {}
                (Relation::AtMost, Some(when)) => {
                    orders.implied.entry(when).or_default().push(number)
                }
                (Relation::Equal, None) => {
                    for sum in
                        [1, -1].into_iter().filter_map(|it| Precedence::read(number, linear, it))
                    {
                        let spans =
                            sum.second.into_iter().chain([sum.first]).filter_map(|it| sum.span(it));
                        orders.ends.extend(spans.map(|span| ((sum.after, span.start), span)));
                    }
                }
                _ => {}
            }
        }
        orders.implied.retain(|_, numbers| numbers.len() <= MOST_IMPLIED);
        orders
    }

    /// The inequalities that a literal still implies, with their numbers.
    fn implied_by<'a>(
        &'a self,
        literal: Literal,
        primitives: &'a [Primitive],
    ) -> impl Iterator<Item = (usize, &'a Linear)> {
        let numbers = self.implied.get(&literal).into_iter().flatten();
        numbers.filter(|&&number| !self.is_dropped[number]).filter_map(|&it| {
            match &primitives[it] {
                Primitive::Linear(linear) => Some((it, linear)),
                _ => None,
            }
        })
    }

    /// The left side of a precedence, which may name the end of the task, as a task with this start.
    fn span(&self, precedence: &Precedence, start: Var) -> Option<Span> {
        precedence.span(start).or_else(|| {
            let span = self
                .ends
                .get(&(precedence.first, start))
                .filter(|_| precedence.second.is_none())?;
            Some(Span { constant: span.constant.checked_add(precedence.constant)?, ..*span })
        })
    }

    /// The pairs of tasks that two literals put in opposite orders. The lower start comes first.
    fn pairs(&self, [a, b]: [Literal; 2], primitives: &[Primitive]) -> Vec<Pair> {
        let precedences = |literal| {
            self.implied_by(literal, primitives).filter_map(|it| Precedence::read(it.0, it.1, 1))
        };
        let pair = |p: Precedence, q: Precedence| {
            let (x, y) = (self.span(&p, q.after)?, self.span(&q, p.after)?);
            let forward = Pair { tasks: [x, y], literals: [a, b], numbers: [p.number, q.number] };
            let backward = Pair { tasks: [y, x], literals: [b, a], numbers: [q.number, p.number] };
            (x.start != y.start).then_some(if x.start < y.start { forward } else { backward })
        };
        precedences(a).flat_map(|p| precedences(b).filter_map(move |q| pair(p, q))).collect()
    }

    /// Drops "if the literal is false, so is the inequality", for both orders of a pair.
    fn drop_converses(&mut self, pair: &Pair, primitives: &[Primitive]) {
        for (literal, number) in pair.literals.into_iter().zip(pair.numbers) {
            let Primitive::Linear(own) = &primitives[number] else { continue };
            let is_converse = |(other, linear): &(usize, &Linear)| {
                !pair.numbers.contains(other)
                    && linear.constant == -own.constant - 1
                    && linear.terms.iter().map(|&(a, var)| (-a, var)).eq(own.terms.iter().copied())
            };
            let converse = self.implied_by(!literal, primitives).find(is_converse).map(|it| it.0);
            converse.into_iter().for_each(|converse| self.is_dropped[converse] = true);
        }
    }
}

impl Rewriter<'_> {
    pub(super) fn least_length(&self, span: &Span) -> i64 {
        span.constant.saturating_add(span.variable.map_or(0, |var| self.bounds(var).0))
    }

    /// Returns every pair that it finds.
    pub(super) fn merge_orders(&mut self) -> Result<Vec<Disjunction>> {
        let mut orders = Orders::new(&self.program.primitives);
        let (mut found, mut known) = (Vec::new(), FxHashMap::<Disjunction, Pair>::default());
        let mut equivalences = Vec::new();
        for (clause, literals) in self.choices(&orders) {
            let pairs = orders.pairs(literals, &self.program.primitives);
            found.extend(pairs.iter().map(|pair| pair.tasks));
            let excludes = |pair: &Pair| {
                self.least_length(&pair.tasks[0]).saturating_add(self.least_length(&pair.tasks[1]))
                    > 0
            };
            let Some(pair @ Pair { literals: [a, b], .. }) = pairs.into_iter().find(excludes)
            else {
                continue;
            };
            let Some(clause) = clause.filter(|_| a.var != b.var) else { continue };
            orders.is_dropped[clause] = true;
            orders.drop_converses(&pair, &self.program.primitives);
            equivalences.push(Dedicated::Same(b, !a));
            // A pair that is stated twice keeps the Boolean of its first statement.
            match known.entry(pair.tasks) {
                Entry::Vacant(new) => _ = new.insert(pair),
                Entry::Occupied(first) => {
                    let Pair { literals, numbers, .. } = first.get();
                    let is_kept =
                        |it: &usize| !orders.is_dropped[*it] && !pair.numbers.contains(it);
                    if numbers.iter().all(is_kept) && literals[0].var != a.var {
                        pair.numbers.into_iter().for_each(|it| orders.is_dropped[it] = true);
                        equivalences.push(Dedicated::Same(a, literals[0]));
                    }
                }
            }
        }
        let mut is_dropped = orders.is_dropped.into_iter();
        self.program.primitives.retain(|_| is_dropped.next() != Some(true));
        equivalences.into_iter().try_for_each(|it| self.post(Primitive::Dedicated(it)))?;
        Ok(found)
    }

    /// Pairs of literals of which one is true: each clause of two, with its number, and each
    /// condition beside its opposite.
    fn choices(&self, orders: &Orders) -> Vec<(Option<usize>, [Literal; 2])> {
        let implies = |literal: &Literal| orders.implied.contains_key(literal);
        let clauses = self.program.primitives.iter().enumerate().filter_map(|it| match it {
            (number, Primitive::Clause(literals)) => {
                Some((Some(number), literals[..].try_into().ok()?))
            }
            _ => None,
        });
        let conditions = set(orders.implied.keys().copied().filter(|literal| literal.inside));
        let opposites = conditions.into_iter().map(|literal| (None, [literal, !literal]));
        clauses.chain(opposites).filter(|it| it.1.iter().all(implies)).collect()
    }
}
