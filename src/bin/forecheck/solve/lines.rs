//! The result as the lines of the XCSP3 and SAT competitions.

use std::io::{Result, Write};

use forecheck::{Model, Solution};

use super::answer::{Answer, Goal, Status};

/// About as many as fit on a line of a terminal.
const LITERALS_PER_LINE: usize = 12;

pub fn solution(out: &mut impl Write, answer: &Answer, solution: &Solution) -> Result<()> {
    if answer.is_cnf {
        literals(out, solution)
    } else {
        instantiation(out, &answer.model, solution)
    }
}

/// The number of each variable, negated if it is false, and then 0.
fn literals(out: &mut impl Write, solution: &Solution) -> Result<()> {
    out.write_all(b"v")?;
    for (index, &value) in solution.values().iter().enumerate() {
        if index > 0 && index % LITERALS_PER_LINE == 0 {
            out.write_all(b"\nv")?;
        }
        let sign = if value == 0 { "-" } else { "" };
        write!(out, " {sign}{}", index + 1)?;
    }
    out.write_all(b" 0\n")
}

fn instantiation(out: &mut impl Write, model: &Model, solution: &Solution) -> Result<()> {
    out.write_all(b"v <instantiation> <list>")?;
    for var in model.vars() {
        out.write_all(b" ")?;
        out.write_all(model.name(var).as_bytes())?;
    }
    out.write_all(b" </list> <values>")?;
    for var in model.vars() {
        if model.is_symbolic(var) {
            write!(out, " {}", model.value_name(var, solution[var]))?;
        } else {
            write!(out, " {}", solution[var])?;
        }
    }
    out.write_all(b" </values> </instantiation>\n")
}

pub fn answer(out: &mut impl Write, answer: &Answer) -> Result<()> {
    let status = match answer.status() {
        Status::Satisfiable => "SATISFIABLE",
        Status::Unsatisfiable => "UNSATISFIABLE",
        Status::Optimal => "OPTIMUM FOUND",
        Status::Unknown => "UNKNOWN",
    };
    writeln!(out, "s {status}")?;
    if let Some(best) = &answer.best {
        solution(out, answer, best)?;
    }
    if matches!(answer.goal, Goal::All { .. } | Goal::Count) {
        count(out, "", answer)?;
    }
    Ok(())
}

pub fn count(out: &mut impl Write, prefix: &str, answer: &Answer) -> Result<()> {
    let extent = if answer.complete { "COMPLETE" } else { "INCOMPLETE" };
    writeln!(out, "{prefix}d FOUND SOLUTIONS {}\n{prefix}d {extent} EXPLORATION", answer.solutions)
}

pub fn stats(out: &mut impl Write, answer: &Answer) -> Result<()> {
    if let Some(bound) = answer.stats.bound {
        writeln!(out, "c bound          {bound}")?;
    }
    if let Some(gap) = answer.stats.gap {
        writeln!(out, "c gap            {:.2}%", 100.0 * gap)?;
    }
    answer.counters().try_for_each(|(name, count)| writeln!(out, "c {name:<15}{count}"))?;
    writeln!(out, "c search seconds {:.6}", answer.stats.search_time.as_secs_f64())?;
    answer.machinery().iter().try_for_each(|(name, value)| writeln!(out, "c {name:<15}{value}"))?;
    depths(out, 'c', answer)
}

pub fn depths(out: &mut impl Write, comment: char, answer: &Answer) -> Result<()> {
    if !answer.stats.depths.is_empty() {
        writeln!(out, "{comment} depth        nodes       tested      removed   share")?;
    }
    for (depth, row) in (1..).zip(&answer.stats.depths) {
        let share = match row.tested {
            0 => "-".into(),
            tested => format!("{:.1}%", 100.0 * row.removed as f64 / tested as f64),
        };
        writeln!(
            out,
            "{comment} {depth:>5} {:>12} {:>12} {:>12} {share:>7}",
            row.nodes, row.tested, row.removed
        )?;
    }
    Ok(())
}
