//! The result as JSON, one object to a line, streamed so that a large solution needs no copy.

use std::io::{Result, Write};

use forecheck::formats::Output;
use forecheck::{Model, Solution};

use super::answer::{Answer, Status};

/// The solution that `answer` has just counted.
pub fn solution(out: &mut impl Write, answer: &Answer, solution: &Solution) -> Result<()> {
    out.write_all(b"{")?;
    solution_member(out, answer, solution)?;
    if let Some(objective) = answer.objective {
        write!(out, r#", "objective": {objective}"#)?;
    }
    out.write_all(b"}\n")
}

pub fn answer(out: &mut impl Write, answer: &Answer) -> Result<()> {
    let status = match answer.status() {
        Status::Satisfiable => "satisfiable",
        Status::Unsatisfiable => "unsatisfiable",
        Status::Optimal => "optimal",
        Status::Unknown => "unknown",
    };
    write!(out, r#"{{"status": "{status}", "#)?;
    if let Some(best) = &answer.best {
        solution_member(out, answer, best)?;
        out.write_all(b", ")?;
    }
    if let Some(objective) = answer.objective {
        write!(out, r#""objective": {objective}, "#)?;
    }
    if let Some(bound) = answer.stats.bound {
        write!(out, r#""bound": {bound}, "#)?;
    }
    if let Some(gap) = answer.stats.gap {
        write!(out, r#""gap": {gap}, "#)?;
    }
    write!(
        out,
        r#""solutions": {}, "complete": {}, "stats": {{"#,
        answer.solutions, answer.complete
    )?;
    answer.counters().try_for_each(|(name, count)| write!(out, r#""{name}": {count}, "#))?;
    write!(out, r#""search_seconds": {:.9}"#, answer.stats.search_time.as_secs_f64())?;
    answer
        .machinery()
        .iter()
        .try_for_each(|(name, value)| write!(out, r#", "{name}": "{value}""#))?;
    for (depth, row) in (1..).zip(&answer.stats.depths) {
        let (before, nodes) = (if depth == 1 { r#", "depths": ["# } else { ", " }, row.nodes);
        write!(out, r#"{before}{{"depth": {depth}, "nodes": {nodes}, "#)?;
        write!(out, r#""tested": {}, "removed": {}}}"#, row.tested, row.removed)?;
    }
    out.write_all(if answer.stats.depths.is_empty() { b"}}\n" } else { b"]}}\n" })
}

fn solution_member(out: &mut impl Write, answer: &Answer, solution: &Solution) -> Result<()> {
    out.write_all(br#""solution": {"#)?;
    match &answer.outputs {
        Some(outputs) => output_variables(out, outputs, solution)?,
        None => all_variables(out, &answer.model, solution)?,
    }
    out.write_all(b"}")
}

/// FlatZinc's names need no escapes.
fn output_variables(out: &mut impl Write, outputs: &[Output], solution: &Solution) -> Result<()> {
    let mut before = "";
    for output in outputs {
        for (name, &var) in output.cell_names().zip(&output.cells) {
            match output.boolean {
                true => write!(out, r#"{before}"{name}": {}"#, solution[var] != 0)?,
                false => write!(out, r#"{before}"{name}": {}"#, solution[var])?,
            }
            before = ", ";
        }
    }
    Ok(())
}

fn all_variables(out: &mut impl Write, model: &Model, solution: &Solution) -> Result<()> {
    for var in model.vars() {
        out.write_all(if var.index() == 0 { b"" } else { b", " })?;
        serde_json::to_writer(&mut *out, model.name(var))?;
        out.write_all(b": ")?;
        if model.is_symbolic(var) {
            serde_json::to_writer(&mut *out, &*model.value_name(var, solution[var]))?;
        } else {
            serde_json::to_writer(&mut *out, &solution[var])?;
        }
    }
    Ok(())
}
