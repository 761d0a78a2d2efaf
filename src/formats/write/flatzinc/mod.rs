//! A model as FlatZinc: the primitives that it is rewritten to, as builtins.

mod logic;
mod primitives;
mod tables;
mod usage;

use std::fmt::{Display, Write as _};
use std::io::Write;

use rustc_hash::FxHashMap;

use super::identifiers::Identifiers;
use super::text::{joined, one_word};
use crate::presolve::{Literal, Program, Role};
use crate::{Domain, Error, Model, Result, Sense, Var};

/// The most values that a domain with holes may have, since FlatZinc lists them all.
const MOST_LISTED: usize = 1 << 24;

/// The most text that the constraints may take, since it is all kept until the end.
const MOST_BYTES: usize = 1 << 30;

const PREDICATES: &str = "\
predicate all_different_int(array [int] of var int: x);
predicate gecode_table_int(array [int] of var int: x, array [int] of int: t);
";

/// Gecode would take a variable with one of these names for the annotation.
const ANNOTATIONS: [&str; 5] =
    ["output_var", "var_is_introduced", "dom_w_deg", "indomain_min", "complete"];

/// Writes a model as FlatZinc. Every variable that is not hidden is an output variable, and there
/// are as many solutions in those as the model has.
///
/// It uses the standard builtins, `all_different_int`, and `gecode_table_int` for tables of pairs. A
/// comment after each output variable gives its name in the model, and `INTEGER=SYMBOL` for each of
/// its symbols.
pub fn write_flatzinc(model: &Model, mut out: impl Write) -> Result<()> {
    let model = &model.in_pairs();
    let program = Program::for_other_solvers(model)?;
    let mut items = Items::new(model, &program);
    items.declare_all()?;
    if program.contradictory {
        items.fail()?;
    } else {
        items.primitives()?;
    }
    let solve = items.solve();
    for part in [PREDICATES, &items.parameters, &items.variables, &items.constraints, &solve] {
        out.write_all(part.as_bytes())?;
    }
    Ok(out.flush()?)
}

/// The items of the file, which must come out kind by kind.
struct Items<'a> {
    model: &'a Model,
    program: &'a Program,
    identifiers: Identifiers,
    /// For each variable of the program. One that can only be a constant is named by its value.
    names: Vec<String>,
    /// Which are declared `var bool`, because only literals mention them.
    is_boolean: Vec<bool>,
    /// The Boolean of each literal that is `inside`.
    booleans: FxHashMap<Literal, String>,
    /// The name of each distinct array of constants.
    arrays: FxHashMap<Vec<i64>, String>,
    parameters: String,
    variables: String,
    constraints: String,
}

impl<'a> Items<'a> {
    fn new(model: &'a Model, program: &'a Program) -> Items<'a> {
        let mut identifiers = Identifiers::new();
        for annotation in ANNOTATIONS {
            identifiers.claim(annotation);
        }
        let names = model.vars().map(|var| identifiers.like(model.name(var))).collect();
        let (booleans, arrays, parameters, variables, constraints) = Default::default();
        let is_boolean = usage::only_in_literals(program);
        Items {
            model,
            program,
            identifiers,
            names,
            is_boolean,
            booleans,
            arrays,
            parameters,
            variables,
            constraints,
        }
    }

    fn domain(&self, var: Var) -> &'a Domain {
        &self.program.domains[var.index()]
    }

    fn declare_all(&mut self) -> Result<()> {
        let model = self.model;
        for var in (0..self.program.domains.len() as u32).map(Var) {
            let domain = self.domain(var);
            if var.index() == self.names.len() {
                if let (1, Some((value, _))) = (domain.len(), domain.bounds()) {
                    self.names.push(value.to_string());
                    continue;
                }
                self.names.push(self.identifiers.like("aid"));
            }
            let name = &self.names[var.index()];
            let kind =
                if self.is_boolean[var.index()] { "bool".into() } else { set(domain, name)? };
            if self.program.roles[var.index()] != Role::Shown {
                self.variables += &format!("var {kind}: {name} :: var_is_introduced;\n");
                continue;
            }
            let mut comment = one_word(model.name(var));
            for value in model.domain(var).values().take_while(|_| model.is_symbolic(var)) {
                comment += &format!(" {value}={}", one_word(&model.value_name(var, value)));
            }
            self.variables += &format!("var {kind}: {name} :: output_var; % {comment}\n");
        }
        Ok(())
    }

    /// Declares a variable that the program does not have.
    fn introduce(&mut self, kind: impl Display, stem: &str) -> String {
        let name = self.identifiers.like(stem);
        self.variables += &format!("var {kind}: {name} :: var_is_introduced;\n");
        name
    }

    fn array(&mut self, cells: Vec<i64>) -> String {
        let name = self.arrays.entry(cells).or_insert_with_key(|cells| {
            let (name, len) = (self.identifiers.like("tuples"), cells.len());
            let cells = joined(cells, ",");
            self.parameters += &format!("array [1..{len}] of int: {name} = [{cells}];\n");
            name
        });
        name.clone()
    }

    fn post(&mut self, call: impl Display) -> Result<()> {
        let _ = writeln!(self.constraints, "constraint {call};");
        if self.parameters.len() + self.variables.len() + self.constraints.len() > MOST_BYTES {
            return Err(Error::Limit(format!("the FlatZinc has over {MOST_BYTES} bytes")));
        }
        Ok(())
    }

    fn fail(&mut self) -> Result<()> {
        self.post("bool_clause([], [])")
    }

    fn name(&self, var: Var) -> &str {
        &self.names[var.index()]
    }

    fn list<'v>(&self, vars: impl IntoIterator<Item = &'v Var>) -> String {
        joined(vars.into_iter().map(|&var| self.name(var)), ", ")
    }

    fn solve(&self) -> String {
        let goal = match self.program.objective {
            Some((Sense::Minimize, var)) => format!("minimize {}", self.name(var)),
            Some((Sense::Maximize, var)) => format!("maximize {}", self.name(var)),
            None => "satisfy".into(),
        };
        let shown: Vec<Var> = self.model.vars().filter(|&var| !self.model.is_hidden(var)).collect();
        let vars = self.list(&shown);
        format!("solve :: int_search([{vars}], dom_w_deg, indomain_min, complete) {goal};\n")
    }
}

fn set(values: &Domain, owner: &str) -> Result<String> {
    let (low, high) = values.bounds().unwrap_or((1, 0));
    match values.ranges().count() {
        0 | 1 => Ok(format!("{low}..{high}")),
        _ if values.len() <= MOST_LISTED => {
            Ok(format!("{{{}}}", joined(values.ranges().flatten(), ",")))
        }
        _ => Err(Error::Limit(format!("{owner} has holes and over {MOST_LISTED} values"))),
    }
}
