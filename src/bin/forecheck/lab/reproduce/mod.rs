//! `forecheck reproduce`: the papers' experiments, with their figures beside ours.

mod bench;
mod look_ahead;
mod lsvf;
mod lvo;
mod mfc;

use std::path::PathBuf;

use clap::{Arg, ArgAction, ArgMatches, Command};
use forecheck::Result;

use super::arguments::{jobs_arg, out_arg, value, whole_number};
use super::compare::results::Results;
use super::report;
use crate::failure::{Failure, print};
use bench::Bench;

pub fn command() -> Command {
    Command::new("reproduce").about("Run a paper's experiments").defer(|command| {
        command.args([
            Arg::new("PAPER").required(true).value_parser(["look-ahead", "mfc", "lvo", "lsvf"]),
            Arg::new("full").long("full").action(ArgAction::SetTrue).help("Run at full size"),
            whole_number("problems", 1, 1_000_000, "How many problems of each class"),
            out_arg("Where results and reports go; a run resumes from it [default: results-PAPER]"),
            jobs_arg(),
        ])
    })
}

pub fn run(args: &ArgMatches) -> Result<(), Failure> {
    let paper: &String = value(args, "PAPER");
    let out = args.get_one::<PathBuf>("out").cloned().unwrap_or(format!("results-{paper}").into());
    let results = Results::open(&out.join("results.jsonl"))?;
    let mut bench = Bench { args, results, sections: Vec::new() };
    let findings = match &paper[..] {
        "look-ahead" => look_ahead::run(&mut bench)?,
        "mfc" => mfc::run(&mut bench)?,
        "lvo" => lvo::run(&mut bench)?,
        _ => lsvf::run(&mut bench)?,
    };
    print(findings.iter().map(|table| table.markdown()).collect::<String>())?;
    report::write(&out, &format!("forecheck reproduce {paper}"), &findings, &bench.sections)
}
