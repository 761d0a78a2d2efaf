//! The result as a FlatZinc solver prints it.

use std::io::{Result, Write};

use forecheck::Solution;
use forecheck::formats::Output;

use super::answer::{Answer, Goal, Status};
use super::lines;

pub fn solution(out: &mut impl Write, outputs: &[Output], solution: &Solution) -> Result<()> {
    outputs.iter().try_for_each(|output| output.write(solution, &mut *out))?;
    out.write_all(b"----------\n")
}

pub fn answer(out: &mut impl Write, outputs: &[Output], answer: &Answer) -> Result<()> {
    match (answer.goal, &answer.best) {
        (Goal::Count, _) => lines::count(out, "% ", answer)?,
        (Goal::First | Goal::Best { show_each: false }, Some(best)) => {
            solution(out, outputs, best)?;
        }
        _ => {}
    }
    match answer.status() {
        Status::Unsatisfiable => writeln!(out, "=====UNSATISFIABLE====="),
        Status::Unknown => writeln!(out, "=====UNKNOWN====="),
        _ if answer.complete => writeln!(out, "=========="),
        _ => Ok(()),
    }
}

pub fn stats(out: &mut impl Write, answer: &Answer) -> Result<()> {
    const STAT: &str = "%%%mzn-stat";
    if let Some(objective) = answer.objective {
        writeln!(out, "{STAT}: objective={objective}")?;
    }
    if let Some(bound) = answer.stats.bound {
        writeln!(out, "{STAT}: objectiveBound={bound}")?;
    }
    if let Some(gap) = answer.stats.gap {
        writeln!(out, "{STAT}: gap={gap:.6}")?;
    }
    writeln!(out, "{STAT}: nSolutions={}", answer.solutions)?;
    writeln!(out, "{STAT}: variables={}", answer.model.vars().len())?;
    for (name, count) in answer.counters() {
        writeln!(out, "{STAT}: {}={count}", if name == "wipeouts" { "failures" } else { name })?;
    }
    writeln!(out, "{STAT}: solveTime={:.6}", answer.stats.search_time.as_secs_f64())?;
    for (name, value) in answer.machinery() {
        writeln!(out, "{STAT}: {name}=\"{value}\"")?;
    }
    writeln!(out, "{STAT}-end")?;
    lines::depths(out, '%', answer)
}
