//! Literals and names, and what they stand for.

use std::ops::RangeInclusive;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::lexer::Lexer;
use crate::formats::limits::{Budget, ITEM_TERMS};
use crate::formats::scanner::excerpt;
use crate::model::Term;
use crate::{Domain, Error, Result};

/// True is 1 and false is 0.
#[derive(Clone)]
pub(super) enum Value {
    /// A constant or a variable.
    Term(Term),
    Set(Domain),
    /// An empty array is of this kind, whatever its type.
    Terms(Rc<Array>),
    Sets(Rc<[Domain]>),
}

pub(super) struct Array {
    pub terms: Vec<Term>,
}

impl From<Vec<Term>> for Value {
    fn from(terms: Vec<Term>) -> Value {
        Value::Terms(Rc::new(Array { terms }))
    }
}

/// An array as it is being read.
#[derive(Default)]
pub(super) struct Elements {
    terms: Vec<Term>,
    sets: Vec<Domain>,
}

impl Elements {
    #[inline]
    pub fn push(&mut self, element: Value, budget: &Budget) -> Result<()> {
        match element {
            Value::Term(term) if self.sets.is_empty() => self.terms.push(term),
            Value::Set(set) if self.terms.is_empty() => self.sets.push(set),
            _ => return Err(Error::Invalid("an array holds numbers, or else sets".into())),
        }
        budget.afford(self.terms.len() + ITEM_TERMS * self.sets.len())
    }

    #[inline]
    pub fn finish(self) -> Value {
        if self.sets.is_empty() { self.terms.into() } else { Value::Sets(self.sets.into()) }
    }
}

/// The names declared so far.
#[derive(Default)]
pub(super) struct Scope<'a> {
    names: FxHashMap<&'a str, Value>,
    /// Most variables have one of a few ranges, which they can share.
    ranges: FxHashMap<RangeInclusive<i64>, Domain>,
}

impl<'a> Scope<'a> {
    pub fn declare(&mut self, name: &'a str, value: Value) -> Result<()> {
        match self.names.insert(name, value) {
            Some(_) => Err(Error::Invalid(format!("`{}` is declared twice", excerpt(name)))),
            None => Ok(()),
        }
    }

    #[inline]
    pub fn get(&self, name: &str) -> Result<&Value> {
        let undeclared = || Error::Invalid(format!("`{}` is not declared", excerpt(name)));
        self.names.get(name).ok_or_else(undeclared)
    }

    pub fn range(&mut self, range: RangeInclusive<i64>) -> Domain {
        self.ranges.entry(range).or_insert_with_key(|range| range.clone().into()).clone()
    }

    /// A literal, a name, or an array of them.
    pub fn value(&mut self, lexer: &mut Lexer<'_>, budget: &Budget) -> Result<Value> {
        if !lexer.eat("[") {
            return self.basic(lexer);
        }
        let (mut elements, mut more) = (Elements::default(), !lexer.eat("]"));
        while more {
            elements.push(self.basic(lexer)?, budget)?;
            more = lexer.goes_on("]")?;
        }
        Ok(elements.finish())
    }

    #[inline]
    pub fn basic(&mut self, lexer: &mut Lexer<'_>) -> Result<Value> {
        if lexer.at_number() || lexer.peek() == Some(b'{') {
            let literal = self.literal(lexer)?;
            return match literal {
                Value::Set(set) if lexer.peek_word() == "union" => self.union(&set, lexer),
                _ => Ok(literal),
            };
        }
        match lexer.identifier()? {
            "false" => Ok(Value::Term(Term::Const(0))),
            "true" => Ok(Value::Term(Term::Const(1))),
            name => {
                let value = self.get(name)?;
                if lexer.eat("[") { element(name, value, lexer) } else { Ok(value.clone()) }
            }
        }
    }

    /// A number, a range or a list of values.
    #[inline]
    fn literal(&mut self, lexer: &mut Lexer<'_>) -> Result<Value> {
        if lexer.eat("{") {
            let mut values = lexer.list("}", Lexer::integer)?;
            values.sort_unstable();
            return Ok(Value::Set(values.into()));
        }
        let open = lexer.eat("-infinity..");
        let first = if open { i64::MIN } else { lexer.integer()? };
        if !open && !lexer.eat("..") {
            return Ok(Value::Term(Term::Const(first)));
        }
        let last = if lexer.eat_word("infinity") { i64::MAX } else { lexer.integer()? };
        Ok(Value::Set(self.range(first..=last)))
    }

    /// The grammar has neither `union` nor `infinity`, but MiniZinc writes them for endless sets.
    fn union(&mut self, first: &Domain, lexer: &mut Lexer<'_>) -> Result<Value> {
        let mut ranges: Vec<_> = first.ranges().collect();
        while lexer.eat_word("union") {
            match self.literal(lexer)? {
                Value::Set(set) => ranges.extend(set.ranges()),
                _ => return Err(Error::Invalid("`union` needs a set on each side".into())),
            }
        }
        Ok(Value::Set(Domain::from_ranges(ranges)))
    }
}

/// `name[i]`, which FlatZinc had until version 2.
fn element(name: &str, array: &Value, lexer: &mut Lexer<'_>) -> Result<Value> {
    let index = lexer.integer()?;
    lexer.expect("]")?;
    let position = usize::try_from(index).ok().and_then(|index| index.checked_sub(1));
    let found = position.and_then(|position| match array {
        Value::Terms(array) => array.terms.get(position).copied().map(Value::Term),
        Value::Sets(sets) => sets.get(position).cloned().map(Value::Set),
        _ => None,
    });
    found.ok_or_else(|| Error::Invalid(format!("`{}` has no element {index}", excerpt(name))))
}
