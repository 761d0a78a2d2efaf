//! A model as clauses, with a Boolean variable for each value.

use std::io::{BufWriter, Write};

use super::tabulate::TruthTable;
use super::text::one_word;
use crate::model::Constraint;
use crate::{Domain, Error, Model, Result, Var};

const MOST_LITERALS: usize = 1 << 28;
const MOST_VALUES: usize = 1 << 24;

/// The largest domain whose values exclude each other pair by pair.
const MOST_PAIRWISE: usize = 256;

/// Writes a model as DIMACS CNF, with one satisfying assignment for each solution.
///
/// A comment `c map LITERAL NAME VALUE` says what each value's Boolean means. A constraint gives
/// conflict clauses if it forbids under half of its pairs, and otherwise support clauses.
///
/// A model that was read from CNF keeps its Booleans and its clauses. Any other constraint on three
/// variables or more, but for an all-different of terms with one variable each, is
/// [`Error::Unsupported`]. So are an objective and a hidden variable.
pub fn write_cnf(model: &Model, mut out: impl Write) -> Result<()> {
    model.require_fit()?;
    let model = &model.in_pairs();
    refuse_the_rest(model)?;
    Formula::new(model)?.write(&mut out)
}

fn refuse_the_rest(model: &Model) -> Result<()> {
    let is_wide = |it: &&Constraint| {
        !matches!(it, Constraint::AllDifferent(_) | Constraint::Clause(_)) && it.scope().len() > 2
    };
    let what = if let Some(constraint) = model.constraints().iter().find(is_wide) {
        format!("{} over {} variables", constraint.kind(), constraint.scope().len())
    } else if model.sense().is_some() {
        "an objective".into()
    } else if let Some(var) = model.vars().find(|&var| model.is_hidden(var)) {
        format!("the hidden variable {}", model.name(var))
    } else {
        return Ok(());
    };
    Err(Error::Unsupported(format!("{what} in CNF")))
}

/// Whether a model is some clauses over 0/1 variables, and nothing else.
fn is_clausal(model: &Model) -> bool {
    let boolean = Domain::from(0..=1);
    model.constraint_count() > 0
        && model.constraints().iter().all(|constraint| matches!(constraint, Constraint::Clause(_)))
        && model.vars().all(|var| *model.domain(var) == boolean)
}

struct Formula<'a> {
    model: &'a Model,
    /// Whether each variable is one Boolean, which is false for 0 and true for 1.
    clausal: bool,
    /// The Boolean of each variable's first value. Those of its other values follow.
    first: Vec<i32>,
    booleans: i32,
    /// The clauses, each ended by 0.
    literals: Vec<i32>,
}

impl<'a> Formula<'a> {
    fn new(model: &'a Model) -> Result<Formula<'a>> {
        let clausal = is_clausal(model);
        let mut formula =
            Formula { model, clausal, first: Vec::new(), booleans: 0, literals: Vec::new() };
        for var in model.vars() {
            let len = if clausal { 1 } else { model.domain(var).len() };
            if len > MOST_VALUES - formula.booleans as usize {
                let name = model.name(var);
                return Err(Error::Limit(format!(
                    "with {name}, CNF needs over {MOST_VALUES} Booleans"
                )));
            }
            formula.first.push(formula.booleans + 1);
            formula.booleans += len as i32;
        }
        if !clausal {
            model.vars().try_for_each(|var| formula.exactly_one(var))?;
        }
        for constraint in model.constraints() {
            match constraint {
                Constraint::AllDifferent(vars) => {
                    for (i, &x) in vars.iter().enumerate() {
                        vars[i + 1..].iter().try_for_each(|&y| formula.not_equal(x, y))?;
                    }
                }
                Constraint::Clause(clause) => {
                    let literal = |(var, value)| formula.literal(var, value as usize);
                    formula.clause(clause.literals().map(literal).collect::<Vec<_>>())?;
                }
                _ => formula.table(&TruthTable::new(model, constraint)?)?,
            }
        }
        Ok(formula)
    }

    fn literal(&self, var: Var, position: usize) -> i32 {
        let first = self.first[var.index()];
        match (self.clausal, position) {
            (true, 0) => -first,
            (true, _) => first,
            (false, _) => first + position as i32,
        }
    }

    fn clause(&mut self, literals: impl IntoIterator<Item = i32>) -> Result<()> {
        self.literals.extend(literals);
        self.literals.push(0);
        if self.literals.len() > MOST_LITERALS {
            return Err(Error::Limit(format!("the CNF has over {MOST_LITERALS} literals")));
        }
        Ok(())
    }

    fn exactly_one(&mut self, var: Var) -> Result<()> {
        let values = self.literal(var, 0)..self.literal(var, self.model.domain(var).len());
        self.clause(values.clone())?;
        if values.len() <= MOST_PAIRWISE {
            let mut pairs = values.clone().flat_map(|a| (a + 1..values.end).map(move |b| [-a, -b]));
            return pairs.try_for_each(|pair| self.clause(pair));
        }
        // A ladder, each of whose rungs is true if a value so far is.
        let mut before = values.start;
        for value in values.skip(1) {
            self.booleans += 1;
            let rung = self.booleans;
            for pair in [[-before, -value], [-before, rung], [-value, rung]] {
                self.clause(pair)?;
            }
            self.clause([-rung, before, value])?;
            before = rung;
        }
        Ok(())
    }

    fn not_equal(&mut self, x: Var, y: Var) -> Result<()> {
        let model = self.model;
        for (i, value) in model.domain(x).values().enumerate() {
            if let Some(j) = model.domain(y).position(value) {
                self.clause([-self.literal(x, i), -self.literal(y, j)])?;
            }
        }
        Ok(())
    }

    fn table(&mut self, table: &TruthTable) -> Result<()> {
        let mut forbidden = (0..table.allowed.len()).filter(|&index| !table.allowed[index]);
        let (x, y) = match table.scope[..] {
            [] => return forbidden.try_for_each(|_| self.clause([])),
            [x] => return forbidden.try_for_each(|i| self.clause([-self.literal(x, i)])),
            [x, y, ..] => (self.literal(x, 0), self.literal(y, 0)),
        };
        let (height, width) = (table.values[0].len() as i32, table.values[1].len() as i32);
        if table.is_loose() {
            return forbidden
                .try_for_each(|k| self.clause([-(x + k as i32 / width), -(y + k as i32 % width)]));
        }
        let allows = |i: i32, j: i32| table.allowed[(i * width + j) as usize];
        for i in 0..height {
            let supports = (0..width).filter(|&j| allows(i, j)).map(|j| y + j);
            self.clause([-(x + i)].into_iter().chain(supports))?;
        }
        for j in 0..width {
            let supports = (0..height).filter(|&i| allows(i, j)).map(|i| x + i);
            self.clause([-(y + j)].into_iter().chain(supports))?;
        }
        Ok(())
    }

    fn write(&self, out: &mut dyn Write) -> Result<()> {
        let (model, mut out) = (self.model, BufWriter::new(out));
        for var in model.vars() {
            let name = one_word(model.name(var));
            for (position, value) in model.domain(var).values().enumerate() {
                let value = one_word(&model.value_name(var, value));
                writeln!(out, "c map {} {name} {value}", self.literal(var, position))?;
            }
        }
        let clauses = self.literals.iter().filter(|&&literal| literal == 0).count();
        writeln!(out, "p cnf {} {clauses}", self.booleans)?;
        for &literal in &self.literals {
            write!(out, "{literal}{}", if literal == 0 { '\n' } else { ' ' })?;
        }
        Ok(out.flush()?)
    }
}
