//! What is known of a file while it is read, and the instance that comes of it.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::lexer::Lexer;
use super::values::{Array, Scope};
use super::{Output, cells};
use crate::formats::limits::Budget;
use crate::formats::names::Names;
use crate::formats::scanner::excerpt;
use crate::formats::{Instance, Problem, ReadOptions};
use crate::model::Term;
use crate::{Error, Model, Result, Strategy, Table, Var};

/// The table of each array and arity, so that one which is named often is stored and compiled once.
/// Holding the array keeps its address its own.
pub(super) type Tables = FxHashMap<(*const Array, usize), (Rc<Array>, Table)>;

pub(super) struct Reader<'a> {
    pub(super) lexer: Lexer<'a>,
    pub(super) scope: Scope<'a>,
    pub(super) arrays: cells::ConstantArrays,
    pub(super) model: Model,
    /// The variable of one value that stands for a constant where only a variable will do.
    constants: FxHashMap<i64, Var>,
    pub(super) tables: Tables,
    pub(super) outputs: Vec<Output>,
    pub(super) strategy: Strategy,
    /// The search annotations that are not followed.
    pub(super) ignored: Vec<&'a str>,
    pub(super) variables: Budget,
    /// For the names of the variables, which an array writes out.
    pub(super) bytes: Budget,
    pub(super) terms: Budget,
    pub(super) nesting: Budget,
}

impl<'a> Reader<'a> {
    pub(super) fn new(text: &'a str, options: &ReadOptions) -> Reader<'a> {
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

    pub(super) fn skip_annotation(&mut self) -> Result<()> {
        if self.lexer.peek() == Some(b'"') {
            return self.lexer.skip_string();
        }
        self.lexer.identifier()?;
        self.lexer.skip_arguments(&self.nesting)
    }

    pub(super) fn var(&mut self, term: Term) -> Result<Var> {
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

    pub(super) fn vars(&mut self, terms: &[Term]) -> Result<Vec<Var>> {
        terms.iter().map(|&term| self.var(term)).collect()
    }

    pub(super) fn finish(mut self) -> Instance {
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
pub(super) fn set_variables() -> Error {
    let why = "set variables; `minizinc --solver forecheck` turns them into Booleans";
    Error::Unsupported(why.into())
}
