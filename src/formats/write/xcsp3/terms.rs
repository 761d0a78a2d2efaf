//! The terms of global constraints, in the forms that other solvers read.
//!
//! Most lists may hold only variables, and none twice. Any other term gets a variable of its own.

use rustc_hash::FxHashSet;

use super::expression::{operands, scaled};
use super::variables::integers;
use super::{Writer, element};
use crate::formats::write::text::joined;
use crate::model::{Measure, Objective, Test, set};
use crate::{Condition, Domain, Error, Expr, Op, Result, Sense, Var};

/// A term's values are found by trying every assignment, if there are no more than this.
const MOST_TRIED: usize = 1 << 10;

/// The members of a set are listed one by one, as XCSP3 wants, if there are no more than this.
const MOST_MEMBERS: usize = 1 << 16;

/// The variables that one constraint has named so far.
pub(super) type Seen = FxHashSet<Var>;

impl Writer<'_> {
    /// Adds a variable over `domain` that must equal `term`, and returns its name.
    fn define(&mut self, term: &Expr, domain: &Domain) -> String {
        let name = self.spelling.add(term, domain);
        if term.as_constant().is_none_or(|value| *domain != [value].into()) {
            let equality = format!("eq({name},{})", self.spelling.functional(term));
            self.line(&element("intension", &equality));
        }
        name
    }

    /// Writes a constraint that nothing satisfies.
    pub(super) fn contradiction(&mut self) -> Result<()> {
        self.define(&1.into(), &[0].into());
        Ok(())
    }

    /// A domain that has every value that a term can take.
    fn range(&self, term: &Expr) -> Result<Domain> {
        let overflow = || Error::Overflow("a term that needs a variable may pass 64 bits".into());
        let scope = set(term.mentions());
        let domains: Vec<&Domain> = scope.iter().map(|&var| self.spelling.integers(var)).collect();
        let tuples = domains.iter().map(|domain| domain.len()).fold(1, usize::saturating_mul);
        if let Some(var) = term.as_var() {
            return Ok(self.spelling.integers(var).clone());
        } else if self.spelling.is_condition(term) {
            return Ok((0..=1).into());
        } else if tuples > MOST_TRIED {
            let magnitude = |var| {
                let (low, high) = self.spelling.integers(var).bounds().unwrap_or_default();
                low.unsigned_abs().max(high.unsigned_abs())
            };
            let most = term.magnitude(magnitude).and_then(|most| i64::try_from(most).ok());
            return most.map(|most| (-most..=most).into()).ok_or_else(overflow);
        }
        let (mut values, mut tuple) = (Vec::new(), vec![0; scope.len()]);
        for mut index in 0..tuples {
            for (cell, domain) in tuple.iter_mut().zip(&domains) {
                (*cell, index) = (domain.value(index % domain.len()), index / domain.len());
            }
            let value_of = |var| tuple[scope.partition_point(|&other| other < var)];
            let value = term.exact_value(value_of).ok_or_else(overflow)?;
            values.extend(value.map(i64::try_from).transpose().map_err(|_| overflow())?);
        }
        // A term that never has a value cannot equal any.
        Ok(if values.is_empty() { [0].into() } else { set(values).into() })
    }

    pub(super) fn variable(&mut self, term: &Expr, seen: &mut Seen) -> Result<String> {
        match term.as_var() {
            Some(var) if seen.insert(var) => Ok(self.spelling.mention(var).into()),
            _ => self.range(term).map(|domain| self.define(term, &domain)),
        }
    }

    pub(super) fn each_variable<'e>(
        &mut self,
        list: impl IntoIterator<Item = &'e Expr>,
        seen: &mut Seen,
    ) -> Result<Vec<String>> {
        list.into_iter().map(|term| self.variable(term, seen)).collect()
    }

    pub(super) fn variables(&mut self, list: &[Expr], seen: &mut Seen) -> Result<String> {
        Ok(self.each_variable(list, seen)?.join(" "))
    }

    /// Integers if all terms are, and otherwise variables.
    pub(super) fn uniform<'e>(
        &mut self,
        list: impl IntoIterator<Item = &'e Expr> + Clone,
        seen: &mut Seen,
    ) -> Result<Vec<String>> {
        let integer = |term: &Expr| term.as_constant().map(|value| value.to_string());
        let integers: Option<_> = list.clone().into_iter().map(integer).collect();
        integers.map_or_else(|| self.each_variable(list, seen), Ok)
    }

    /// A list in which expressions may stand.
    pub(super) fn expressions(&mut self, list: &[Expr], seen: &mut Seen) -> Result<String> {
        let item = |term: &Expr| {
            if term.as_var().is_some() || term.is_partial() || term.mentions().next().is_none() {
                self.variable(term, seen)
            } else {
                Ok(self.spelling.functional(term))
            }
        };
        Ok(list.iter().map(item).collect::<Result<Vec<_>>>()?.join(" "))
    }

    /// A variable for a term less `start`, which must then be a place among `len`.
    pub(super) fn place(
        &mut self,
        term: &Expr,
        start: i64,
        len: usize,
        seen: &mut Seen,
    ) -> Result<String> {
        let places = Domain::from(0..len as i64);
        // ACE wants just these values in the domain.
        let fits = |var| start == 0 && self.spelling.integers(var).ranges().eq(places.ranges());
        match term.as_var().filter(|&var| fits(var)) {
            Some(_) => self.variable(term, seen),
            None => Ok(self.define(&shifted(term, start), &places)),
        }
    }

    pub(super) fn places(
        &mut self,
        list: &[Expr],
        (start, len): (i64, usize),
        seen: &mut Seen,
    ) -> Result<String> {
        let places = list.iter().map(|term| self.place(term, start, len, seen));
        Ok(places.collect::<Result<Vec<_>>>()?.join(" "))
    }

    /// An integer or a variable.
    pub(super) fn operand(&mut self, term: &Expr, seen: &mut Seen) -> Result<String> {
        Ok(self.uniform([term], seen)?.concat())
    }

    /// `(le,10)` or the like.
    pub(super) fn test(&mut self, condition: &Condition, seen: &mut Seen) -> Result<String> {
        let members = |values: &Domain| match values.ranges().count() {
            1 if values.len() > 1 => integers(values, ""),
            _ if values.len() > MOST_MEMBERS => format!("{{{}}}", integers(values, ",")),
            _ => format!("{{{}}}", joined(values.ranges().flatten(), ",")),
        };
        Ok(match &condition.0 {
            Test::Compare(op, term) => format!("({},{})", op.name(), self.operand(term, seen)?),
            Test::Within(values) if values.len() == 1 => format!("(eq,{})", values.value(0)),
            Test::Outside(values) if values.len() == 1 => format!("(ne,{})", values.value(0)),
            Test::Within(values) => format!("(in,{})", members(values)),
            Test::Outside(values) => format!("(notin,{})", members(values)),
        })
    }

    pub(super) fn condition(&mut self, condition: &Condition, seen: &mut Seen) -> Result<String> {
        Ok(element("condition", &self.test(condition, seen)?))
    }

    /// The `<list>` of a sum, and its `<coeffs>` if it needs any.
    pub(super) fn weighted(&mut self, list: &[Expr], seen: &mut Seen) -> Result<String> {
        let (terms, coeffs): (Vec<Expr>, Vec<i64>) = list.iter().map(scaled).unzip();
        let list = element("list", &self.expressions(&terms, seen)?);
        let is_plain = coeffs.iter().all(|&coeff| coeff == 1);
        Ok(if is_plain {
            list
        } else {
            format!("{list} {}", element("coeffs", &joined(coeffs, " ")))
        })
    }

    pub(super) fn objective(&mut self, objective: &Objective) -> Result<String> {
        let tag = if objective.sense == Sense::Minimize { "minimize" } else { "maximize" };
        let seen = &mut Seen::default();
        let (kind, content) = match &objective.measure {
            Measure::NValues(list) => ("nValues", self.variables(list, seen)?),
            Measure::Value(term) => {
                match [Op::Add, Op::Min, Op::Max].map(|op| operands(term, op)) {
                    [list, ..] if list.len() > 1 => ("sum", self.weighted(&list, seen)?),
                    [_, list, _] if list.len() > 1 => ("minimum", self.expressions(&list, seen)?),
                    [.., list] if list.len() > 1 => ("maximum", self.expressions(&list, seen)?),
                    _ => return Ok(element(tag, &self.expressions(objective.terms(), seen)?)),
                }
            }
        };
        Ok(element(&format!("{tag} type=\"{kind}\""), &content))
    }
}

pub(super) fn shifted(term: &Expr, start: i64) -> Expr {
    if start == 0 { term.clone() } else { term.clone() - start }
}
