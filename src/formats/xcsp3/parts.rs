//! The children of one global constraint, with their parameters filled in.
//!
//! Each child and attribute is taken once. Whatever nobody takes is refused, and so is never skipped.

use super::diagram::Diagram;
use super::lists::{is_symbol, misused_symbol};
use super::part::{ATTRIBUTES, Part, Tag};
use super::reader::Reader;
use crate::formats::expression::{self, Piece};
use crate::formats::limits::{Budget, ITEM_TERMS};
use crate::formats::names::Names;
use crate::formats::scanner::Scanner;
use crate::model::{Cells, Term};
use crate::{Condition, Error, Expr, Model, Op, Result};

pub(super) struct Parts<'a> {
    pub model: &'a mut Model,
    pub terms: &'a mut Budget,
    pub diagram: &'a mut Diagram,
    names: &'a Names,
    constrained: &'a mut [bool],
    /// The constraint's own tag, and then those of the children taken.
    tags: Vec<Tag<'a>>,
    /// The other children, the first of them last.
    left: Vec<Part<'a>>,
    has_symbols: bool,
    has_gap: bool,
    /// Whether the constraint's values are symbols, once that is known.
    symbolic: Option<bool>,
}

/// What the items of a child are for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    /// Arithmetic or order.
    Numbers,
    /// Only to be told apart, so that all such items of one constraint may be symbols.
    Values,
}

impl<'a> Parts<'a> {
    pub fn new(
        reader: &'a mut Reader,
        tag: Tag<'a>,
        mut left: Vec<Part<'a>>,
        diagram: &'a mut Diagram,
    ) -> Parts<'a> {
        let Reader { model, terms, names, constrained, has_symbols, has_gap, .. } = reader;
        let (has_symbols, symbolic) = (*has_symbols, diagram.symbolic);
        left.reverse();
        Parts {
            model,
            terms,
            diagram,
            names,
            constrained,
            tags: vec![tag],
            left,
            has_symbols,
            has_gap: has_gap.get(),
            symbolic,
        }
    }

    /// Refuses what was not taken.
    pub fn finish(self) -> Result<()> {
        if let Some(part) = self.left.last() {
            return Err(part.tag.element.unsupported_in(self.tags[0].element));
        }
        for Tag { element, attributes } in self.tags {
            if let Some((key, Some(value))) =
                ATTRIBUTES.into_iter().zip(attributes).find(|(_, value)| value.is_some())
            {
                return Err(element.unsupported_attribute(key, value));
            }
        }
        Ok(())
    }

    /// The constraint's tag.
    pub fn name(&self) -> &'a str {
        self.tags[0].element.name
    }

    pub fn invalid(&self, why: impl std::fmt::Display) -> Error {
        Error::Invalid(format!("<{}> {why}", self.name()))
    }

    pub fn has(&self, name: &str) -> bool {
        self.left.iter().rev().any(|part| part.name == name)
    }

    /// Takes the first child with this tag. Any shared constants become its own items.
    pub fn take(&mut self, name: &str) -> Result<Part<'a>> {
        let mut part = self.take_as_it_is(name)?;
        if let Some(constants) = part.constants.take() {
            self.terms.spend(constants.values().len() * (1 + ITEM_TERMS))?;
            for &value in constants.values().iter() {
                part.items.push(&[Piece::Term(Term::Const(value))]);
            }
        }
        Ok(part)
    }

    fn take_as_it_is(&mut self, name: &str) -> Result<Part<'a>> {
        let index = self.left.iter().rposition(|part| part.name == name);
        let part = self.left.remove(index.ok_or_else(|| self.invalid(format!("needs <{name}>")))?);
        self.tags.push(part.tag);
        Ok(part)
    }

    /// Has `take` take a child, if there is one with this tag.
    pub fn optional<T>(
        &mut self,
        name: &str,
        take: impl FnOnce(&mut Self, &str) -> Result<T>,
    ) -> Result<Option<T>> {
        self.has(name).then(|| take(self, name)).transpose()
    }

    /// Takes an attribute of the child last taken, or of the constraint.
    pub fn attribute(&mut self, key: &str) -> Option<&'a str> {
        let index = ATTRIBUTES.iter().position(|&known| known == key)?;
        let last = self.tags.len() - 1;
        [last, 0].into_iter().find_map(|tag| self.tags[tag].attributes[index].take())
    }

    /// What an attribute's word means. The first choice is the default.
    pub fn choice<T: Copy>(&mut self, key: &str, choices: &[(&str, T)]) -> Result<T> {
        let word = self.attribute(key).unwrap_or(choices[0].0);
        let chosen = choices.iter().find(|(name, _)| name.eq_ignore_ascii_case(word));
        chosen.map(|c| c.1).ok_or_else(|| self.tags[0].element.unsupported_attribute(key, word))
    }

    pub fn flag(&mut self, key: &str, default: bool) -> Result<bool> {
        let words = [("", default), ("true", true), ("1", true), ("false", false), ("0", false)];
        self.choice(key, &words)
    }

    /// The index of a list's first item, from an attribute such as `startIndex`.
    pub fn start(&mut self, key: &str) -> Result<i64> {
        self.start_if(key, true)
    }

    /// As [`Parts::start`], where the places in the list may play no part.
    pub fn start_if(&mut self, key: &str, is_numbered: bool) -> Result<i64> {
        if self.has_gap && is_numbered {
            // Nothing says whether such a cell has a number.
            let name = self.name();
            return Err(Error::Unsupported(format!("a cell without a domain in <{name}>")));
        }
        let Some(text) = self.attribute(key) else { return Ok(0) };
        text.parse().map_err(|_| Scanner::new(text).expected("an integer"))
    }

    /// Takes the variable that `reifiedBy` names.
    pub fn reifier(&mut self) -> Result<Option<Expr>> {
        let Some(name) = self.attribute("reifiedBy") else { return Ok(None) };
        let var = self.names.variable(name)?;
        self.constrained[var.index()] = true;
        self.expr(&[Piece::Term(Term::Var(var))], Role::Numbers).map(Some)
    }

    /// Says that the next values are not compared with those taken so far.
    pub fn start_new_values(&mut self) {
        self.symbolic = None;
    }

    pub fn expr(&mut self, item: &[Piece], role: Role) -> Result<Expr> {
        let expr = expression::expr(item)?;
        if self.has_symbols {
            let found = is_symbol(self.model, item)?;
            if found != (role == Role::Values && *self.symbolic.get_or_insert(found)) {
                return Err(misused_symbol());
            }
        }
        Ok(expr)
    }

    pub fn exprs(&mut self, part: &Part<'_>, role: Role) -> Result<Vec<Expr>> {
        part.items.items().map(|item| self.expr(item, role)).collect()
    }

    pub fn list(&mut self, name: &str, role: Role) -> Result<Vec<Expr>> {
        let part = self.take(name)?;
        if part.width.is_some() {
            return Err(self.unwanted_tuples(name));
        }
        self.exprs(&part, role)
    }

    pub fn numbers(&mut self, name: &str) -> Result<Vec<Expr>> {
        self.list(name, Role::Numbers)
    }

    pub fn values(&mut self, name: &str) -> Result<Vec<Expr>> {
        self.list(name, Role::Values)
    }

    /// A list that must have `len` items.
    pub fn sized(&mut self, name: &str, role: Role, len: usize) -> Result<Vec<Expr>> {
        let list = self.list(name, role)?;
        self.expect_len(name, list.len(), len).map(|()| list)
    }

    pub fn expect_len(&self, name: &str, found: usize, wanted: usize) -> Result<()> {
        if found == wanted {
            return Ok(());
        }
        Err(self.invalid(format!("has {found} items in <{name}>, not {wanted}")))
    }

    pub fn one(&mut self, name: &str, role: Role) -> Result<Expr> {
        Ok(self.sized(name, role, 1)?.remove(0))
    }

    /// The list, with each item times its coefficient if there is a child `name` to give them.
    pub fn weighted(&mut self, list: Vec<Expr>, name: &str) -> Result<Vec<Expr>> {
        if !self.has(name) {
            return Ok(list);
        }
        let coeffs = self.sized(name, Role::Numbers, list.len())?;
        let product = |(item, coeff): (Expr, Expr)| match coeff.terms() {
            [Term::Const(1)] => item,
            _ => item * coeff,
        };
        Ok(list.into_iter().zip(coeffs).map(product).collect())
    }

    fn written_out(&mut self, part: &Part<'_>) -> Result<Vec<Expr>> {
        let mut values = Vec::new();
        for item in part.items.items() {
            if let Some(set) = expression::set(item) {
                self.no_symbols(Role::Values)?;
                self.terms.spend(set.len().saturating_mul(1 + ITEM_TERMS))?;
                values.extend(set.values().map(Expr::from));
            } else {
                values.push(self.expr(item, Role::Values)?);
            }
        }
        Ok(values)
    }

    /// The values that a child lists, with any ranges written out.
    pub fn constants(&mut self, part: &Part<'_>) -> Result<Vec<i64>> {
        let values: Option<_> = self.written_out(part)?.iter().map(Expr::as_constant).collect();
        values.ok_or_else(|| self.not_constant(part.name))
    }

    pub fn integers(&mut self, name: &str) -> Result<Vec<i64>> {
        let integers: Option<_> = self.numbers(name)?.iter().map(Expr::as_constant).collect();
        integers.ok_or_else(|| self.not_constant(name))
    }

    fn not_constant(&self, name: &str) -> Error {
        Error::Unsupported(format!("a variable in the <{name}> of <{}>", self.name()))
    }

    /// The terms of `<values>`, with any ranges written out.
    pub fn counted_values(&mut self) -> Result<Vec<Expr>> {
        let part = self.take("values")?;
        self.written_out(&part)
    }

    /// The values of `<except>`, if there is one.
    pub fn exceptions(&mut self) -> Result<Vec<i64>> {
        let part = self.optional("except", Parts::take)?;
        part.map_or(Ok(Vec::new()), |part| self.constants(&part))
    }

    /// The cells of an element's `<list>` or `<matrix>`, and the length of a row if that is known.
    pub fn cells(&mut self, name: &str) -> Result<(Cells, Option<usize>)> {
        let part = self.take_as_it_is(name)?;
        if name == "list" && part.width.is_some() {
            return Err(self.unwanted_tuples(name));
        }
        let cells = match part.constants {
            Some(constants) => {
                self.no_symbols(Role::Values).map(|()| Cells::Constants(constants))?
            }
            None if part.items.items().any(<[Piece]>::is_empty) => return Err(self.gap_in_matrix()),
            None => {
                let terms = self.exprs(&part, Role::Values)?;
                self.model.cells(terms)
            }
        };
        Ok((cells, part.width))
    }

    fn unwanted_tuples(&self, name: &str) -> Error {
        Error::Unsupported(format!("tuples in the <{name}> of <{}>", self.name()))
    }

    fn gap_in_matrix(&self) -> Error {
        self.invalid("has a cell that was given no domain in its <matrix>")
    }

    /// The rows of `<matrix>`, in which a cell without a domain is `None`.
    pub fn matrix(&mut self, role: Role) -> Result<Vec<Vec<Option<Expr>>>> {
        let part = self.take("matrix")?;
        let cell = |item: &[Piece]| (!item.is_empty()).then(|| self.expr(item, role)).transpose();
        let cells: Vec<_> = part.items.items().map(cell).collect::<Result<_>>()?;
        Ok(cells.chunks(part.width.unwrap_or(0).max(1)).map(<[_]>::to_vec).collect())
    }

    /// As [`Parts::matrix`], where every cell must be there.
    pub fn full_matrix(&mut self, role: Role) -> Result<Vec<Vec<Expr>>> {
        let rows: Option<_> = self.matrix(role)?.into_iter().map(Option::from_iter).collect();
        rows.ok_or_else(|| self.gap_in_matrix())
    }

    pub fn conditions(&mut self, name: &str, role: Role) -> Result<Vec<Condition>> {
        let part = self.take(name)?;
        let mut items = part.items.items();
        let mut conditions = Vec::new();
        while let Some(first) = items.next() {
            let (&[Piece::Operator(op)], Some(operand)) = (first, items.next()) else {
                return Err(self.invalid("has a condition that is not (operator,operand)"));
            };
            conditions.push(self.condition_on(op, operand, role)?);
        }
        Ok(conditions)
    }

    pub fn condition(&mut self, role: Role) -> Result<Condition> {
        self.one_condition("condition", role)
    }

    pub fn one_condition(&mut self, name: &str, role: Role) -> Result<Condition> {
        let mut conditions = self.conditions(name, role)?;
        self.expect_len(name, conditions.len(), 1).map(|()| conditions.remove(0))
    }

    pub fn condition_on(&mut self, op: Op, operand: &[Piece], role: Role) -> Result<Condition> {
        let condition = match (op, expression::set(operand)) {
            (Op::In, Some(set)) => Condition::within(set),
            (Op::NotIn, Some(set)) => Condition::outside(set),
            (Op::In | Op::NotIn, None) => {
                return Err(self.invalid(format!("needs a range or a set after `{}`", op.name())));
            }
            (Op::Eq | Op::Ne, _) => return Condition::compare(op, self.expr(operand, role)?),
            _ => Condition::compare(op, self.expr(operand, Role::Numbers)?)?,
        };
        self.no_symbols(role).map(|()| condition)
    }

    /// Fails if items in this role are symbols.
    fn no_symbols(&mut self, role: Role) -> Result<()> {
        self.expr(&[Piece::Term(Term::Const(0))], role).map(drop)
    }
}
