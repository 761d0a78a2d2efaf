//! A model as XCSP3.

mod expression;
mod globals;
mod terms;
mod variables;

use std::io::Write;

use super::tabulate::TruthTable;
use super::text::joined;
use crate::model::Constraint;
use crate::{Domain, Expr, Model, Result, Table, Var};
use variables::Spelling;

/// Writes any model as XCSP3, with the same solutions and the variables in the same order.
///
/// Closures become tables. Names that XCSP3 does not allow, or that repeat, are changed, and if a
/// symbol is such a name then all symbols are written as integers. Integer domains come out
/// ascending, so a domain order is lost. A variable in no constraint gets one that always holds,
/// so that it still multiplies the count.
///
/// Where XCSP3 wants a variable and the model has an expression, one is added after the model's own.
/// The others fix its value, so the count stays. Hidden variables are marked with a `class`, which
/// this crate reads and other solvers pass over.
pub fn write_xcsp3(model: &Model, mut out: impl Write) -> Result<()> {
    write(model, &mut out)
}

fn write(model: &Model, out: &mut dyn Write) -> Result<()> {
    // The constraints decide which variables are added, so nothing is written before they are done.
    let mut writer = Writer { model, spelling: Spelling::new(model), lines: String::new() };
    for run in model.constraints().chunk_by(|a, b| shared_table(model, a, b)) {
        writer.constraints(run)?;
    }
    let objective = model.objective().map(|objective| writer.objective(objective)).transpose()?;
    for var in model.vars() {
        if !writer.spelling.is_mentioned(var) {
            writer.line(&writer.always_true(var));
        }
    }
    let kind = if objective.is_some() { "COP" } else { "CSP" };
    writeln!(out, "<instance format=\"XCSP3\" type=\"{kind}\">\n  <variables>")?;
    out.write_all(writer.spelling.declarations().as_bytes())?;
    write!(out, "  </variables>\n  <constraints>\n{}  </constraints>\n", writer.lines)?;
    if let Some(objective) = objective {
        writeln!(out, "  <objectives>\n    {objective}\n  </objectives>")?;
    }
    writeln!(out, "</instance>")?;
    Ok(out.flush()?)
}

fn shared_table(model: &Model, a: &Constraint, b: &Constraint) -> bool {
    let (Constraint::Table(these, first), Constraint::Table(those, second)) = (a, b) else {
        return false;
    };
    first.identity() == second.identity()
        && first.arity() > 1
        && !(is_awkward(model, a) || is_awkward(model, b))
        && !these.iter().chain(those).any(|&var| model.is_symbolic(var))
}

/// Whether a table is in a form that ACE does not read, and is small enough to be tabulated anew.
fn is_awkward(model: &Model, constraint: &Constraint) -> bool {
    let Constraint::Table(vars, table) = constraint else { return false };
    let has_starred_conflicts = !table.lists_supports() && !table.patterns().is_empty();
    (has_starred_conflicts || constraint.scope().len() < vars.len()) && is_small(model, constraint)
}

/// Whether a constraint may as well be written as a table.
fn is_small(model: &Model, constraint: &Constraint) -> bool {
    let sizes = constraint.scope().into_iter().map(|var| model.domain(var).len().max(1));
    sizes.fold(1, usize::saturating_mul) <= 1 << 12
}

struct Writer<'a> {
    model: &'a Model,
    spelling: Spelling<'a>,
    /// The constraints written so far.
    lines: String,
}

impl Writer<'_> {
    fn has_symbols(&self, constraint: &Constraint) -> bool {
        constraint.scope().iter().any(|&var| self.spelling.is_symbolic(var))
    }

    fn line(&mut self, element: &str) {
        self.lines.extend(["    ", element, "\n"]);
    }

    /// Writes one constraint, or several that share a table.
    fn constraints(&mut self, run: &[Constraint]) -> Result<()> {
        let constraint = &run[0];
        let element = match constraint {
            Constraint::AllDifferent(vars) if vars.len() < 2 => return Ok(()),
            Constraint::Table(_, table) if run.len() > 1 => self.group(table, run),
            Constraint::AllDifferent(vars) => match vars[..] {
                [x, y] => self.intension(&x.differs_from(y)),
                _ if constraint.scope().len() < vars.len() => return self.contradiction(),
                _ => element("allDifferent", &self.spelling.list(vars)),
            },
            _ if constraint.scope().is_empty() => {
                return if constraint.holds(|_| 0) { Ok(()) } else { self.contradiction() };
            }
            Constraint::Global(global) => return self.global(global, constraint),
            Constraint::Table(vars, table)
                if !(self.has_symbols(constraint) || is_awkward(self.model, constraint))
                    && (vars.len() > 1 || table.patterns().is_empty()) =>
            {
                extension(&self.spelling.list(vars), table.lists_supports(), &tuples(table))
            }
            Constraint::Expression(expr) if !self.has_symbols(constraint) => self.intension(expr),
            Constraint::Clause(clause) => self.intension(&clause.to_expr()),
            _ => self.tabulated(&TruthTable::new(self.model, constraint)?),
        };
        self.line(&element);
        Ok(())
    }

    fn group(&self, table: &Table, run: &[Constraint]) -> String {
        let list = joined((0..table.arity()).map(|i| format!("%{i}")), " ");
        let template = extension(&list, table.lists_supports(), &tuples(table));
        let mut group = format!("<group>\n      {template}");
        for member in run {
            if let Constraint::Table(vars, _) = member {
                group.extend(["\n      <args> ", &self.spelling.list(vars), " </args>"]);
            }
        }
        group + "\n    </group>"
    }

    fn always_true(&self, var: Var) -> String {
        let (name, spelling) = (self.spelling.mention(var), &self.spelling);
        match spelling.integers(var).bounds() {
            Some((least, _)) if !spelling.is_symbolic(var) => self.intension(&var.at_least(least)),
            _ => extension(name, true, &spelling.domain(var)),
        }
    }

    fn tabulated(&self, table: &TruthTable) -> String {
        let (spelling, supports) = (&self.spelling, !table.is_loose());
        let cells = table.cells(supports);
        let tuples = match table.scope[..] {
            [x, y]
                if table.is_not_equal() && spelling.is_symbolic(x) == spelling.is_symbolic(y) =>
            {
                return self.intension(&x.differs_from(y));
            }
            [var] => spelling.values(var, &Domain::from(cells)),
            ref scope => {
                let mut tuples: Vec<&[i64]> = cells.chunks(scope.len()).collect();
                tuples.sort_unstable();
                let tuple = |cells: &[i64]| {
                    bracketed(
                        scope.iter().zip(cells).map(|(&var, &value)| spelling.value(var, value)),
                    )
                };
                tuples.into_iter().map(tuple).collect()
            }
        };
        extension(&spelling.list(&table.scope), supports, &tuples)
    }

    fn intension(&self, expr: &Expr) -> String {
        let text = self.spelling.functional(expr);
        element(
            "intension",
            &if self.spelling.is_condition(expr) { text } else { format!("ne({text},0)") },
        )
    }
}

fn element(tag: &str, content: &str) -> String {
    let name = tag.split(' ').next().unwrap_or(tag);
    format!("<{tag}> {content} </{name}>")
}

fn extension(list: &str, supports: bool, tuples: &str) -> String {
    let tag = if supports { "supports" } else { "conflicts" };
    format!("<extension> <list> {list} </list> <{tag}> {tuples} </{tag}> </extension>")
}

fn tuples(table: &Table) -> String {
    let mut whole: Vec<&[i64]> = table.tuples().collect();
    whole.dedup();
    if table.arity() == 1 {
        return joined(whole.concat(), " ");
    }
    let cell = |cell: &Option<i64>| cell.map_or("*".into(), |value| value.to_string());
    let patterns = table.patterns().iter().map(|pattern| bracketed(pattern.iter().map(cell)));
    whole.into_iter().map(bracketed).chain(patterns).collect()
}

fn bracketed(cells: impl IntoIterator<Item = impl std::fmt::Display>) -> String {
    format!("({})", joined(cells, ","))
}
