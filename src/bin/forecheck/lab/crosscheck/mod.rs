//! `forecheck crosscheck`: tests another solver against ours.

mod answer;
mod judge;
mod peer;
mod shrink;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{fs, process};

use clap::{ArgMatches, Command};
use forecheck::{Config, Model, Result, formats};

use super::arguments::{option, out_arg, problem_args, seeds, value, whole_number};
use super::class::Class;
use super::display::{printable, progress_bar};
use super::storage::{about, read, save};
use crate::failure::{Failure, print};
use judge::{Finding, Judge, Trial};
use peer::Peer;

/// Small, and near their crossovers, so that both verdicts come up.
const DEFAULT_CLASSES: [&str; 5] = [
    "model-b vars=12 values=3 forbidden=2 constraints=42",
    "hard vars=10 values=6 density=0.5",
    "rb vars=12 alpha=0.8 r=2.7 tightness=0.25",
    "queens n=3",
    "queens n=8",
];

const AFTER: &str = "Exit status: 1 for a wrong verdict, an invalid solution or a crash.

Examples:
  forecheck crosscheck --against 'java -jar ACE-2.6.jar {}' problem.xml
  forecheck crosscheck --against 'fzn-gecode {}' --format flatzinc";

pub fn command() -> Command {
    Command::new("crosscheck").about("Check another solver's answers, and shrink its faults").defer(
        |command| {
            let args = [
                option("against", "COMMAND", "The solver, with {} for the problem's path")
                    .required(true),
                option("format", "FORMAT", "What the solver reads")
                    .value_parser(["xcsp3", "flatzinc"])
                    .default_value("xcsp3"),
                option("time-limit", "SECONDS", "For each run").default_value("10"),
                whole_number("shrink-runs", 0, u64::MAX, "The most runs to spend on one fault")
                    .default_value("300"),
                out_arg("Where to keep the files that show faults").default_value("crosscheck"),
            ];
            command.args(args).args(problem_args()).after_help(AFTER)
        },
    )
}

enum Case {
    File(PathBuf),
    Generated(Class, u64),
}

pub fn run(args: &ArgMatches) -> Result<(), Failure> {
    let mut limits = Config::default();
    limits.set("time-limit", value::<String>(args, "time-limit"))?;
    let time_limit = limits.time_limit.unwrap_or(Duration::MAX);
    let peer = Peer::new(value::<String>(args, "against"), time_limit)?;
    let judge = Judge { peer, flatzinc: value::<String>(args, "format") == "flatzinc" };
    let cases = cases(args)?;

    let (bar, mut counts) = (progress_bar(cases.len()), BTreeMap::<Finding, usize>::new());
    for case in &cases {
        let (name, text) = case.load(args.get_one("colors").copied())?;
        let trial = judge.trial(&text).map_err(|error| Failure::in_file(&name, error))?;
        let (finding, count) = (trial.finding, counts.entry(trial.finding).or_default());
        *count += 1;
        let say = |line: String| bar.suspend(|| print(printable(&line) + "\n"));
        if finding != Finding::Agreed {
            say(format!("{name}: {}: {}", finding.name(), trial.detail))?;
        }
        if finding.is_fault() {
            let stem = free_stem(value::<PathBuf>(args, "out"), finding);
            say(format!("  kept as {}", keep(&judge, &trial, &stem)?.display()))?;
            // One fault tends to show on many problems, and shrinking takes many runs.
            if *count == 1 || matches!(case, Case::File(_)) {
                bar.set_message("(shrinking)");
                let runs = *value(args, "shrink-runs");
                shrink_and_keep(&judge, &text, finding, runs, &stem)?.map_or(Ok(()), say)?;
                bar.set_message("");
            }
        }
        bar.inc(1);
    }
    drop((bar, judge));
    let totals: Vec<String> = counts.iter().map(|(it, n)| format!("{}: {n}", it.name())).collect();
    print(format!("problems: {}, {}\n", cases.len(), totals.join(", ")))?;
    if counts.keys().any(|finding| finding.is_fault()) {
        process::exit(1);
    }
    Ok(())
}

fn cases(args: &ArgMatches) -> Result<Vec<Case>> {
    let files = args.get_many::<PathBuf>("FILE").into_iter().flatten();
    let mut cases: Vec<Case> = files.cloned().map(Case::File).collect();
    let classes = match args.get_many::<String>("class") {
        Some(classes) => classes.map(String::as_str).collect(),
        None if cases.is_empty() => DEFAULT_CLASSES.to_vec(),
        None => Vec::new(),
    };
    let seeds = seeds(args);
    for class in classes {
        let class: Class = class.parse()?;
        cases.extend(class.seeds(&seeds).iter().map(|&seed| Case::Generated(class.clone(), seed)));
    }
    Ok(cases)
}

impl Case {
    /// Its name, and its text as XCSP3: a plain XCSP3 file as it is, and anything else rewritten.
    fn load(&self, colors: Option<u32>) -> Result<(String, String), Failure> {
        match self {
            Case::Generated(class, seed) => {
                Ok((format!("{class}, seed {seed}"), xcsp3(&class.generate(*seed)?)?))
            }
            Case::File(path) => {
                let bytes = fs::read(path).map_err(about(path))?;
                let (_, model) = read(&bytes, colors).map_err(about(path))?;
                let is_xcsp3 = |text: &String| text.starts_with('<') && !text.contains("<domains");
                let plain = String::from_utf8(bytes).ok().filter(is_xcsp3);
                let text = plain.map_or_else(|| xcsp3(&model), Ok).map_err(about(path))?;
                Ok((path.display().to_string(), text))
            }
        }
    }
}

fn xcsp3(model: &Model) -> Result<String> {
    let mut bytes = Vec::new();
    formats::write_xcsp3(model, &mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into())
}

/// A path without its extension that no earlier fault has taken.
fn free_stem(directory: &Path, finding: Finding) -> PathBuf {
    let stem = |number| directory.join(format!("{}-{number}", finding.name().replace(' ', "-")));
    (1u64..).map(stem).find(|stem| !stem.with_extension("log").exists()).expect("numbers never end")
}

/// Saves the problem, and beside it what the solver wrote.
fn keep(judge: &Judge, trial: &Trial, stem: &Path) -> Result<PathBuf, Failure> {
    let path = stem.with_extension(judge.extension());
    save(&path, &trial.input)?;
    save(&stem.with_extension("log"), [&trial.reply.output[..], &trial.reply.errors].concat())?;
    Ok(path)
}

/// Says what came of it, unless nothing could be cut.
fn shrink_and_keep(
    judge: &Judge,
    text: &str,
    finding: Finding,
    runs: u64,
    stem: &Path,
) -> Result<Option<String>, Failure> {
    let mut smallest = None;
    let small = shrink::shrink(text, runs, |candidate| {
        let trial = judge.trial(candidate)?;
        Ok(trial.finding == finding && {
            smallest = Some(trial);
            true
        })
    })?;
    let Some(trial) = smallest else { return Ok(None) };
    let mut stem = stem.as_os_str().to_owned();
    stem.push("-small");
    let path = keep(judge, &trial, Path::new(&stem))?;
    let count = |text: &str| read(text.as_bytes(), None).map(|(_, it)| it.constraint_count());
    let (before, after, path) = (count(text)?, count(&small)?, path.display());
    Ok(Some(format!("  shrunk from {before} constraints to {after}, as {path}: {}", trial.detail)))
}
