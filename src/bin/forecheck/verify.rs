//! `forecheck verify`: checks a solver's saved output against the problem.

use std::io::{self, Write};
use std::path::PathBuf;
use std::process;

use clap::{Arg, ArgMatches, Command, value_parser};
use forecheck::formats::{Problem, ReadOptions};
use forecheck::{Error, Result};
use serde_json::Value;

use crate::failure::{Failure, tell};
use crate::input::{self, Source};

pub fn command() -> Command {
    Command::new("verify").about("Check the solutions in a solver's output").defer(|command| {
        let solution = Arg::new("SOLUTION").required(true).value_parser(value_parser!(PathBuf));
        command
            .args(input::args())
            .arg(solution.help(
                "The output of this or any XCSP3, FlatZinc or SAT solver; - is standard input",
            ))
            .after_help(
                "Exit status: 0 if every solution holds, 1 if one does not, 2 if there is none to \
                 check.\n\nExample:\n  forecheck solve queens.xml | forecheck verify queens.xml -",
            )
    })
}

pub fn run(args: &ArgMatches) -> Result<(), Failure> {
    let (problem, solution) = (Source::of(args, "FILE"), Source::of(args, "SOLUTION"));
    if problem.is_stdin() && solution.is_stdin() {
        return Err(Failure::usage("FILE and SOLUTION cannot both be standard input"));
    }
    let mut options = ReadOptions::default();
    options.fix_unconstrained = false;
    let instance = input::read(args, options)?;
    let colors = input::colors(args);
    let model =
        input::model(&instance, colors.or(Some(u32::MAX))).map_err(|e| problem.failure(e))?;

    let saved = solution.decode(&input::limited(args, ReadOptions::default()))?;
    let check = || {
        if instance.outputs.is_some() {
            return crate::verify_flatzinc::check(&instance, &model, saved.text());
        }
        let output = Output::new(saved.text())?;
        let solutions = instance
            .verify(&model, output.instantiations.as_deref().unwrap_or(saved.text()).as_bytes())?;
        let last = solutions
            .last()
            .ok_or_else(|| Error::Invalid("there is no solution to check".into()))?
            .values();
        let used = last.iter().copied().max().unwrap_or(0);
        let cost = model.objective_value(last);
        match (&instance.problem, output.objective) {
            (Problem::Graph(_), Some(claimed)) if claimed < used => {
                Err(Error::Violation(format!("{claimed} colours are claimed, but {used} are used")))
            }
            (_, Some(claimed)) if cost.is_some_and(|cost| cost != claimed) => {
                let own = cost.unwrap_or_default();
                Err(Error::Violation(format!("a cost of {claimed} is claimed, but it is {own}")))
            }
            _ => Ok(solutions.len()),
        }
    };
    match check() {
        Ok(1) => writeln!(io::stdout(), "OK: the solution holds").map_err(Failure::output),
        Ok(count) => {
            writeln!(io::stdout(), "OK: all {count} solutions hold").map_err(Failure::output)
        }
        Err(error) if matches!(error.without_line(), Error::Violation(_)) => {
            tell(format_args!("{}: {error}", solution.name()));
            process::exit(1)
        }
        Err(error) => Err(solution.failure(error)),
    }
}

/// What the library does not read in a solver's output.
#[derive(Default)]
struct Output {
    /// The solutions of `solve --json` in XCSP3's form, each on the line where it was.
    instantiations: Option<String>,
    /// The last objective value claimed.
    objective: Option<i64>,
}

impl Output {
    fn new(text: &str) -> Result<Output> {
        let (mut output, mut xml) = (Output::default(), String::new());
        for (index, line) in text.lines().enumerate() {
            // Some solvers colour their output even when it goes to a file.
            let colored = line.strip_prefix('\x1b').and_then(|line| line.split_once('m'));
            if let Some(rest) = colored.map_or(line, |parts| parts.1).strip_prefix("o ") {
                let word = rest.trim_start().split([' ', '\t', '\x1b']).next().unwrap_or_default();
                let malformed =
                    |_| Error::Invalid(format!("line {}: `o` needs an integer", index + 1));
                output.objective = Some(word.parse().map_err(malformed)?);
            } else if line.starts_with("{\"") || line == "{" {
                let malformed = |error| {
                    Error::Invalid(format!("line {}: not one JSON object: {error}", index + 1))
                };
                let object: Value = serde_json::from_str(line).map_err(malformed)?;
                output.objective = object["objective"].as_i64();
                xml.extend(object["solution"].as_object().map(instantiation));
            }
            xml.push('\n');
        }
        output.instantiations = xml.contains('<').then_some(xml);
        Ok(output)
    }
}

fn instantiation(solution: &serde_json::Map<String, Value>) -> String {
    let word = |value: &Value| value.as_str().map_or_else(|| value.to_string(), String::from);
    let names = solution.keys().cloned().collect::<Vec<_>>().join(" ");
    let values = solution.values().map(word).collect::<Vec<_>>().join(" ");
    format!("<instantiation><list>{names}</list><values>{values}</values></instantiation>")
}
