//! FlatZinc in JSON. It has the items of the text form, in sections that may come in any order.

mod node;

use std::ops::RangeInclusive;

use rustc_hash::FxHashSet;

use super::Output;
use super::lexer::{Lexer, floats};
use super::reader::{Reader, set_variables};
use super::values::{Elements, Value};
use crate::formats::limits::ITEM_TERMS;
use crate::formats::scanner::excerpt;
use crate::formats::{Instance, ReadOptions};
use crate::model::Term;
use crate::{Domain, Error, Result};
use node::Node;

/// How deep `seq_search` may nest. Each level takes a call, and another pass over its text.
const DEEPEST_SEQUENCE: usize = 64;

pub(super) fn recognises(text: &str) -> bool {
    text.trim_ascii_start().starts_with('{')
}

pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Instance> {
    let keys = ["version", "variables", "arrays", "constraints", "output", "solve"];
    let [version, variables, arrays, constraints, output, solve] =
        Node::root(text)?.fields(keys)?;
    version.value.map_or(Ok(()), check_version)?;
    // The reader states the items. They do not come from its lexer, so that is given no text.
    let mut json = Json { reader: Reader::new("", options), booleans: FxHashSet::default() };
    json.variables(variables.required()?)?;
    arrays.required()?.members(|name, array| json.array(name, array))?;
    constraints.required()?.elements(|constraint| json.constraint(constraint))?;
    output.required()?.elements(|name| json.output(name.word()?))?;
    let solve = solve.required()?;
    json.solve(solve).map_err(|error| solve.place(error))?;
    Ok(json.reader.finish())
}

fn check_version(version: Node<'_>) -> Result<()> {
    let number = version.word()?;
    if number.split('.').next() == Some("1") {
        return Ok(());
    }
    Err(version.place(Error::Unsupported(format!("version {} of JSON FlatZinc", excerpt(number)))))
}

struct Json<'a> {
    reader: Reader<'a>,
    /// The variables and arrays whose values are printed as `false` and `true`.
    booleans: FxHashSet<&'a str>,
}

impl<'a> Json<'a> {
    fn variables(&mut self, section: Node<'a>) -> Result<()> {
        let mut assigned = Vec::new();
        section.members(|name, variable| {
            let [kind, domain, rhs] = variable.fields(["type", "domain", "rhs"])?;
            let domain = self.domain(name, kind.required()?, domain.value)?;
            self.reader.variables.spend(1)?;
            let term = Term::Var(self.reader.model.variable(name, domain));
            assigned.extend(rhs.value.map(|rhs| (term, rhs)));
            self.reader.scope.declare(name, Value::Term(term))
        })?;
        // Only now, as a right-hand side may be a later variable.
        assigned.into_iter().try_for_each(|(term, rhs)| {
            let sides = [Value::Term(term), self.literal(rhs).map_err(|error| rhs.place(error))?];
            self.reader.state("int_eq", &sides).map_err(|error| rhs.place(error))
        })
    }

    fn domain(&mut self, name: &'a str, kind: Node<'a>, given: Option<Node<'a>>) -> Result<Domain> {
        let whole = match kind.word()? {
            "int" => {
                return given.map_or(Ok(Domain::from(i64::MIN..=i64::MAX)), |set| self.set(set));
            }
            "bool" => self.reader.scope.range(0..=1),
            "float" => return Err(floats()),
            "set of int" => return Err(set_variables()),
            _ => return Err(kind.is_not("a type")),
        };
        self.booleans.insert(name);
        match given {
            Some(set) => Ok(whole.intersection(&self.set(set)?)),
            None => Ok(whole),
        }
    }

    fn array(&mut self, name: &'a str, array: Node<'a>) -> Result<()> {
        let [elements] = array.fields(["a"])?;
        let (mut values, mut boolean) = (Elements::default(), true);
        elements.required()?.elements(|element| {
            boolean = boolean && self.is_boolean(element);
            values.push(self.literal(element)?, &self.reader.terms)
        })?;
        self.booleans.extend(boolean.then_some(name));
        self.reader.scope.declare(name, values.finish())
    }

    fn is_boolean(&self, element: Node<'a>) -> bool {
        let is_variable = element.is_string();
        matches!(element.text, "false" | "true")
            || (is_variable && element.word().is_ok_and(|name| self.booleans.contains(name)))
    }

    fn constraint(&mut self, constraint: Node<'a>) -> Result<()> {
        let [name, args] = constraint.fields(["id", "args"])?;
        let mut values = Vec::new();
        args.required()?.elements(|argument| {
            values.push(self.argument(argument)?);
            self.reader.terms.afford(values.len() * ITEM_TERMS)
        })?;
        self.reader.state(name.required()?.word()?, &values)
    }

    fn output(&mut self, name: &'a str) -> Result<()> {
        let (index_sets, terms) = match self.reader.scope.get(name)? {
            Value::Term(term) => (Vec::new(), vec![*term]),
            Value::Terms(array) => (vec![1..=array.terms.len() as i64], array.terms.clone()),
            Value::Set(_) | Value::Sets(_) => return Err(set_variables()),
        };
        // A name can be listed any number of times.
        self.reader.terms.spend(ITEM_TERMS + terms.len())?;
        let (boolean, cells) = (self.booleans.contains(name), self.reader.vars(&terms)?);
        self.reader.outputs.push(Output { name: name.into(), index_sets, boolean, cells });
        Ok(())
    }

    fn solve(&mut self, solve: Node<'a>) -> Result<()> {
        let [method, objective, annotations] = solve.fields(["method", "objective", "ann"])?;
        if let Some(annotations) = annotations.value {
            annotations.elements(|annotation| self.search(annotation, 1))?;
        }
        let method = method.required()?;
        let minimize = match method.word()? {
            "satisfy" => return Ok(()),
            "minimize" => true,
            "maximize" => false,
            _ => return Err(method.is_not("`satisfy`, `minimize` or `maximize`")),
        };
        let objective = self.literal(objective.required()?)?;
        self.reader.optimize(&objective, minimize)
    }

    /// One annotation of the solve item.
    fn search(&mut self, annotation: Node<'a>, depth: usize) -> Result<()> {
        let args = || annotation.fields(["args"]).and_then(|[args]| args.required());
        match annotation_name(annotation)? {
            "seq_search" if depth > DEEPEST_SEQUENCE => Err(Error::Unsupported(format!(
                "`seq_search` nested more than {DEEPEST_SEQUENCE} deep in JSON"
            ))),
            "seq_search" => {
                self.reader.nesting.afford(depth)?;
                let [Some(parts)] = args()?.few()? else {
                    return Err(annotation.is_not("an array of annotations"));
                };
                parts.elements(|part| self.search(part, depth + 1))
            }
            "int_search" | "bool_search" => {
                let [Some(array), Some(variable), Some(value), exploration] = args()?.few()? else {
                    return Err(annotation.is_not("an array and two choices"));
                };
                let choices = [annotation_name(variable)?, annotation_name(value)?];
                let exploration = exploration.map(annotation_name).transpose()?;
                let array = self.argument(array)?;
                self.reader.add_phase(&array, choices, exploration)
            }
            other => {
                self.reader.ignored.push(other);
                Ok(())
            }
        }
    }

    /// A literal, a name, or an array of them.
    fn argument(&mut self, argument: Node<'a>) -> Result<Value> {
        if !argument.is_array() {
            return self.literal(argument);
        }
        let mut values = Elements::default();
        argument.elements(|element| values.push(self.literal(element)?, &self.reader.terms))?;
        Ok(values.finish())
    }

    /// A number, a Boolean, a set or a name.
    fn literal(&mut self, literal: Node<'a>) -> Result<Value> {
        if literal.is_string() {
            self.reader.scope.get(literal.word()?).cloned()
        } else if literal.is_object() {
            let [ranges] = literal.fields(["set"])?;
            Ok(Value::Set(self.set(ranges.required()?)?))
        } else {
            Ok(Value::Term(Term::Const(integer(literal)?)))
        }
    }

    /// An array of ranges.
    fn set(&mut self, set: Node<'a>) -> Result<Domain> {
        let mut ranges = Vec::new();
        set.elements(|pair| range(pair).map(|range| ranges.push(range)))?;
        Ok(match &ranges[..] {
            [only] => self.reader.scope.range(only.clone()),
            _ => Domain::from_ranges(ranges),
        })
    }
}

/// An annotation is a name, or a call with its name as `id`.
fn annotation_name(annotation: Node<'_>) -> Result<&str> {
    if annotation.is_string() {
        return annotation.word();
    }
    let [name] = annotation.fields(["id"])?;
    name.required()?.word()
}

fn range(pair: Node<'_>) -> Result<RangeInclusive<i64>> {
    match pair.few()? {
        [Some(first), Some(last)] => Ok(integer(first)?..=integer(last)?),
        _ => Err(pair.is_not("the two ends of a range")),
    }
}

/// True is 1 and false is 0. The lexer tells floats and overflow as it does in text.
fn integer(number: Node<'_>) -> Result<i64> {
    match number.text {
        "false" => Ok(0),
        "true" => Ok(1),
        digits => Lexer::new(digits).integer(),
    }
}
