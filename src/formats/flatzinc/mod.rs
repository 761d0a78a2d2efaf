//! FlatZinc, the language that MiniZinc compiles to.

mod arguments;
mod builtins;
mod cells;
mod declarations;
mod globals;
mod json;
mod lexer;
mod listings;
mod output;
mod search;
mod solutions;
mod values;

use rustc_hash::FxHashMap;

pub use output::Output;
pub(super) use solutions::verify;

use super::limits::{Budget, CONSTRAINT_TERMS};
use super::names::Names;
use super::scanner::excerpt;
use super::{Instance, Problem, ReadOptions, at};
use crate::model::Term;
use crate::{Error, Expr, Model, Result, Strategy, Var};
use arguments::Arguments;
use lexer::Lexer;
use listings::Tables;
use values::{Scope, Value};

/// The words that an item can begin with. MiniZinc's own are here to be refused as such.
const ITEMS: [&str; 9] =
    ["predicate", "var", "array", "constraint", "solve", "int", "bool", "float", "set"];
const MINIZINC_ITEMS: [&str; 5] = ["include", "enum", "function", "output", "par"];

pub(super) fn recognises(text: &str) -> bool {
    let word = Lexer::new(text).peek_word();
    ITEMS.contains(&word) || MINIZINC_ITEMS.contains(&word) || json::recognises(text)
}

pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Instance> {
    if json::recognises(text) {
        return json::read(text, options);
    }
    let mut reader = Reader::new(text, options);
    let mut solved = false;
    while !solved {
        let start = reader.lexer.position();
        solved = reader.item().map_err(|error| at(text, start, error))?;
    }
    if reader.lexer.peek().is_some() {
        let error = reader.lexer.expected("nothing after the solve item");
        return Err(at(text, reader.lexer.position(), error));
    }
    Ok(reader.finish())
}

struct Reader<'a> {
    lexer: Lexer<'a>,
    scope: Scope<'a>,
    arrays: cells::ConstantArrays,
    model: Model,
    /// The variable of one value that stands for a constant where only a variable will do.
    constants: FxHashMap<i64, Var>,
    tables: Tables,
    outputs: Vec<Output>,
    strategy: Strategy,
    /// The search annotations that are not followed.
    ignored: Vec<&'a str>,
    variables: Budget,
    /// For the names of the variables, which an array writes out.
    bytes: Budget,
    terms: Budget,
    nesting: Budget,
}

impl<'a> Reader<'a> {
    fn new(text: &'a str, options: &ReadOptions) -> Reader<'a> {
        Reader {
            lexer: Lexer::new(text),
            scope: Scope::default(),
            arrays: cells::ConstantArrays::default(),
            model: Model::new(),
            constants: FxHashMap::default(),
            tables: Tables::default(),
            outputs: Vec::new(),
            strategy: Strategy::default(),
            ignored: Vec::new(),
            variables: options.variables(),
            bytes: options.bytes(),
            terms: options.terms(),
            nesting: options.nesting(),
        }
    }

    /// Reads one item, and says whether it was the solve item, which is the last.
    fn item(&mut self) -> Result<bool> {
        let word = self.lexer.peek_word();
        match word {
            "constraint" => self.constraint()?,
            "solve" => self.solve()?,
            "predicate" => {
                self.lexer.eat(word);
                self.lexer.identifier()?;
                self.lexer.skip_arguments(&self.nesting)?;
            }
            _ if MINIZINC_ITEMS.contains(&word) => {
                return Err(Error::Unsupported(format!(
                    "`{word}` is MiniZinc, not FlatZinc; run `minizinc --solver forecheck`"
                )));
            }
            _ if self.lexer.peek().is_none() => {
                return Err(Error::Invalid("the file ends before its solve item".into()));
            }
            _ => self.declaration()?,
        }
        self.lexer.expect(";").map(|()| word == "solve")
    }

    fn constraint(&mut self) -> Result<()> {
        self.lexer.eat("constraint");
        let name = self.lexer.identifier()?;
        self.lexer.expect("(")?;
        let values = self.lexer.list(")", |lexer| self.scope.value(lexer, &self.terms))?;
        while self.lexer.eat("::") {
            self.skip_annotation()?;
        }
        self.state(name, &values)
    }

    /// Adds the constraint of that name to the model.
    fn state(&mut self, name: &str, values: &[Value]) -> Result<()> {
        self.terms.spend(CONSTRAINT_TERMS)?;
        let mut args = Arguments::new(name, values);
        if self.global(&mut args)? || self.builtin(&mut args)? {
            return args.finish();
        } else if name.contains("float") {
            return Err(lexer::floats());
        }
        Err(Error::Unsupported(format!("the constraint `{}`", excerpt(name))))
    }

    fn skip_annotation(&mut self) -> Result<()> {
        if self.lexer.peek() == Some(b'"') {
            return self.lexer.skip_string();
        }
        self.lexer.identifier()?;
        self.lexer.skip_arguments(&self.nesting)
    }

    fn var(&mut self, term: Term) -> Result<Var> {
        match term {
            Term::Var(var) => Ok(var),
            Term::Const(value) => match self.constants.get(&value) {
                Some(&var) => Ok(var),
                None => {
                    self.variables.spend(1)?;
                    let var = self.model.variable(value, value..=value);
                    self.constants.insert(value, var);
                    Ok(var)
                }
            },
            Term::Apply(..) => unreachable!("FlatZinc has no operators"),
        }
    }

    fn vars(&mut self, terms: &[Term]) -> Result<Vec<Var>> {
        terms.iter().map(|&term| self.var(term)).collect()
    }

    fn finish(mut self) -> Instance {
        let mut shown = vec![false; self.model.vars().len()];
        for var in self.outputs.iter().flat_map(|output| &output.cells) {
            shown[var.index()] = true;
        }
        for var in self.model.vars() {
            // One value makes no second solution, and hiding has its cost.
            if !shown[var.index()] && self.model.domain(var).len() > 1 {
                self.model.hide(var);
            }
        }
        let mut instance = Instance::new(Problem::Model(self.model), Names::default());
        (instance.outputs, instance.strategy) = (Some(self.outputs), self.strategy);
        self.ignored.sort_unstable();
        self.ignored.dedup();
        let warning = |name| format!("the search annotation `{}` is ignored", excerpt(name));
        instance.warnings.extend(self.ignored.into_iter().map(warning));
        instance
    }
}

#[cold]
fn set_variables() -> Error {
    let why = "set variables; `minizinc --solver forecheck` turns them into Booleans";
    Error::Unsupported(why.into())
}

fn expr(term: Term) -> Expr {
    Expr::from_terms(vec![term])
}

/// `None` for a variable with no values.
fn bounds(model: &Model, term: Term) -> Option<(i64, i64)> {
    match term {
        Term::Var(var) => model.domain(var).bounds(),
        Term::Const(value) => Some((value, value)),
        Term::Apply(..) => unreachable!("FlatZinc has no operators"),
    }
}
