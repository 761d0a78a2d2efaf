//! Parameters and variables.

use std::ops::RangeInclusive;
use std::rc::Rc;

use super::Output;
use super::lexer::{Lexer, floats};
use super::reader::{Reader, set_variables};
use super::values::Value;
use crate::formats::scanner::excerpt;
use crate::model::Term;
use crate::{Domain, Error, Result};

struct Type {
    variable: bool,
    boolean: bool,
    /// `None` for a set.
    values: Option<Domain>,
}

impl Reader<'_> {
    pub(super) fn declaration(&mut self) -> Result<()> {
        let length = if self.lexer.eat_word("array") { Some(self.length()?) } else { None };
        let kind = self.basic_type()?;
        self.lexer.expect(":")?;
        let name = self.lexer.identifier()?;
        let output = self.output_annotation()?;
        let given = if self.lexer.eat("=") {
            Some(self.scope.value(&mut self.lexer, &self.terms)?)
        } else {
            None
        };
        let fault = |why: &str| Error::Invalid(format!("`{}` {why}", excerpt(name)));
        let value = match (&kind.values, length, given) {
            (Some(domain), None, None) if kind.variable => {
                self.variables.spend(1)?;
                Value::Term(Term::Var(self.model.variable(name, domain.clone())))
            }
            // Until version 2, an array could make its own variables.
            (Some(domain), Some(length), None) if kind.variable => {
                self.variables.spend(length)?;
                self.bytes.spend(length.saturating_mul(name.len()))?;
                let cell = |i| self.model.variable(format_args!("{name}[{i}]"), domain.clone());
                (1..=length).map(cell).map(Term::Var).collect::<Vec<_>>().into()
            }
            (_, _, None) => return Err(fault("has no value")),
            (Some(domain), None, Some(Value::Term(term))) => {
                self.restrict(term, domain)?;
                Value::Term(term)
            }
            (Some(domain), Some(length), Some(Value::Terms(array)))
                if array.terms.len() == length =>
            {
                if Rc::strong_count(&array) > 1 {
                    self.terms.spend(length)?;
                }
                array.terms.iter().try_for_each(|&term| self.restrict(term, domain))?;
                Value::Terms(array)
            }
            (None, None, Some(set @ Value::Set(_))) => set,
            (None, Some(length), Some(Value::Sets(sets))) if sets.len() == length => {
                Value::Sets(sets)
            }
            (None, Some(0), Some(Value::Terms(array))) if array.terms.is_empty() => {
                Value::Terms(array)
            }
            _ => return Err(fault("has a value of another type or length")),
        };
        if let Some(index_sets) = output {
            let cells = match &value {
                Value::Term(term) if index_sets.is_empty() => vec![self.var(*term)?],
                Value::Terms(array) if cell_count(&index_sets) == Some(array.terms.len()) => {
                    self.vars(&array.terms)?
                }
                _ => return Err(fault("does not have the shape of its output annotation")),
            };
            self.outputs.push(Output {
                name: name.into(),
                index_sets,
                boolean: kind.boolean,
                cells,
            });
        }
        self.scope.declare(name, value)
    }

    /// `[1..n] of`.
    fn length(&mut self) -> Result<usize> {
        self.lexer.expect("[")?;
        let (first, last) = self.lexer.range()?.into_inner();
        self.lexer.expect("]")?;
        self.lexer.expect_word("of")?;
        let length = usize::try_from(last).ok().filter(|_| first == 1);
        length.ok_or_else(|| Error::Invalid(format!("an array is 1..n, not {first}..{last}")))
    }

    fn basic_type(&mut self) -> Result<Type> {
        let variable = self.lexer.eat_word("var");
        let set = self.lexer.eat_word("set");
        if set && variable {
            return Err(set_variables());
        } else if set {
            self.lexer.expect_word("of")?;
        }
        let boolean = self.lexer.eat_word("bool");
        let values = if boolean {
            self.scope.range(0..=1)
        } else if self.lexer.eat_word("int") {
            self.scope.range(i64::MIN..=i64::MAX)
        } else if self.lexer.peek_word() == "float" {
            return Err(floats());
        } else if (self.lexer.at_number() || self.lexer.peek() == Some(b'{'))
            && let Value::Set(values) = self.scope.basic(&mut self.lexer)?
        {
            values
        } else {
            return Err(self.lexer.expected(if variable { "a type" } else { "an item" }));
        };
        Ok(Type { variable, boolean, values: (!set).then_some(values) })
    }

    /// Reads the annotations. For an output they give its index sets, of which a scalar has none.
    fn output_annotation(&mut self) -> Result<Option<Vec<RangeInclusive<i64>>>> {
        let mut output = None;
        while self.lexer.eat("::") {
            if self.lexer.eat_word("output_var") {
                output = Some(Vec::new());
            } else if self.lexer.eat_word("output_array") {
                self.lexer.expect("(")?;
                self.lexer.expect("[")?;
                output = Some(self.lexer.list("]", index_set)?);
                self.lexer.expect(")")?;
            } else {
                self.skip_annotation()?;
            }
        }
        Ok(output)
    }
}

pub(super) fn index_set(lexer: &mut Lexer<'_>) -> Result<RangeInclusive<i64>> {
    if lexer.eat("{") {
        lexer.expect("}").map(|()| RangeInclusive::new(1, 0))
    } else {
        lexer.range()
    }
}

/// The number of cells in an array of one dimension or more.
fn cell_count(index_sets: &[RangeInclusive<i64>]) -> Option<usize> {
    let sizes = index_sets.iter().map(|set| Domain::from(set.clone()).len());
    sizes.reduce(usize::saturating_mul)
}
