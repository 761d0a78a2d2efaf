//! `forecheck compare`: runs settings on problems, and reports what each cost.

pub mod plan;
pub mod results;

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, mpsc};
use std::thread;

use clap::{ArgAction, ArgMatches, Command, value_parser};
use forecheck::Error;

use super::arguments::{jobs, jobs_arg, option, out_arg, problem_args, seeds, value};
use super::display::progress_bar;
use super::report::{self, Section};
use super::storage::about;
use crate::failure::{Failure, print};
use crate::search_flags;
use plan::{Run, Setting, Source, Sweep};
use results::{Machine, Results, Row};

const AFTER: &str = "The search flags apply to every setting that does not say otherwise.

Example:
  forecheck compare --class 'model-b vars=30 values=6 forbidden=12' \\
      --sweep constraints=90..150:10 --setting 'fc: look-ahead=fc' --setting 'mac: look-ahead=mac'";

pub fn command() -> Command {
    Command::new("compare").about("Measure settings on files or generated problems").defer(
        |command| {
            let setting = "Search options by name, as '[LABEL: ]NAME=VALUE ...'; may be repeated";
            let sweep = "Vary a parameter or an option: NAME=A,B,C or NAME=FIRST..LAST[:STEP]";
            let args = [
                option("setting", "SETTING", setting).action(ArgAction::Append),
                option("sweep", "SWEEP", sweep),
                out_arg("Where results and reports go; a run resumes from it")
                    .default_value("results"),
                jobs_arg(),
                option("shard", "I/N", "Run only part I of N, counted from 1").value_parser(shard),
                option("merge", "FILE", "Add the rows of these results files, and report on all")
                    .num_args(1..)
                    .value_parser(value_parser!(PathBuf))
                    .conflicts_with_all(["FILE", "class", "setting", "sweep", "shard"]),
            ];
            // The problems' own seed hides any of the solver's, which a setting can still give.
            let flags = search_flags::args()
                .filter(|arg| !["domain-order", "seed"].contains(&arg.get_id().as_str()));
            command.args(problem_args()).args(args).args(flags).after_help(AFTER)
        },
    )
}

fn shard(text: &str) -> Result<(usize, usize), &'static str> {
    let numbers = text.split_once('/').and_then(|(i, n)| Some((i.parse().ok()?, n.parse().ok()?)));
    numbers.filter(|&(i, n)| (1..=n).contains(&i)).ok_or("it must be I/N, with I from 1 to N")
}

pub fn run(args: &ArgMatches) -> Result<(), Failure> {
    let out: &PathBuf = value(args, "out");
    let path = out.join("results.jsonl");
    let rows = if let Some(mut files) = args.get_many::<PathBuf>("merge") {
        let mut results = Results::open(&path)?;
        files.try_for_each(|file| results.merge(file))?;
        in_order(results.rows.into_values().collect())?
    } else if let Some(&(i, n)) = args.get_one::<(usize, usize)>("shard") {
        let mut runs = runs(args)?;
        runs.retain(|run| run.problem_number % n == i - 1);
        let path = out.join(format!("shard-{i}-of-{n}.jsonl"));
        let rows = execute(runs, &mut Results::open(&path)?, jobs(args))?;
        return print(format!("{} runs are in {}\n", rows.len(), path.display()));
    } else {
        execute(runs(args)?, &mut Results::open(&path)?, jobs(args))?
    };
    let sections = [Section { title: "Comparison", rows }];
    print(report::summaries(&sections[0]).iter().map(|it| it.markdown()).collect::<String>())?;
    report::write(out, "forecheck compare", &[], &sections)
}

fn runs(args: &ArgMatches) -> Result<Vec<Run>, Failure> {
    let texts = |name| args.get_many::<String>(name).into_iter().flatten();
    let mut sources = Vec::new();
    for path in args.get_many::<PathBuf>("FILE").into_iter().flatten() {
        sources.push(Source::file(path, args.get_one("colors").copied()).map_err(about(path))?);
    }
    for class in texts("class") {
        sources.push(Source::Class(class.parse()?));
    }
    if sources.is_empty() {
        return Err(Failure::usage("there is nothing to compare on: give files or --class"));
    }
    let mut base = forecheck::Config::default();
    for name in forecheck::Config::options().iter().map(|it| it.name).filter(|&it| it != "seed") {
        texts(name).try_for_each(|text| base.set(name, text))?;
    }
    let mut settings: Vec<&str> = texts("setting").map(String::as_str).collect();
    if settings.is_empty() {
        settings.push("default: ");
    }
    let settings: Result<Vec<_>, _> = settings.iter().map(|it| Setting::parse(it, &base)).collect();
    let sweep = texts("sweep").next().map(|text| Sweep::parse(text)).transpose()?;
    Ok(plan::plan(&sources, &seeds(args), &settings?, sweep.as_ref())?)
}

/// Makes the runs that `results` lacks, and returns the rows of all, in order.
pub fn execute(
    mut runs: Vec<Run>,
    results: &mut Results,
    jobs: usize,
) -> Result<Vec<Row>, Failure> {
    let mut seen = HashSet::new();
    runs.retain(|run| seen.insert(run.task.clone()));
    let tasks: Vec<_> = runs.iter().map(|run| run.task.clone()).collect();
    runs.retain(|run| !results.rows.contains_key(&run.task));
    let (bar, machine) = (progress_bar(runs.len()), Machine::this(jobs));
    let (queue, (sender, receiver)) = (Arc::new((runs, AtomicUsize::new(0))), mpsc::channel());
    // The workers are not joined, so that an error need not wait for their searches.
    for _ in 0..jobs {
        let (queue, sender, machine) = (queue.clone(), sender.clone(), machine.clone());
        let work = move || {
            while let Some(run) = queue.0.get(queue.1.fetch_add(1, Relaxed)) {
                let row = run.measure(&machine);
                if sender
                    .send(row.map_err(|e| Failure::in_file(run.task.problem_name(), e)))
                    .is_err()
                {
                    break;
                }
            }
        };
        thread::Builder::new().spawn(work).map_err(Error::Io)?;
    }
    drop(sender);
    for row in receiver {
        results.add(row?)?;
        bar.inc(1);
    }
    let rows: Option<_> = tasks.iter().map(|task| results.rows.get(task).cloned()).collect();
    Ok(rows.ok_or_else(|| Error::Invalid("a search ended without a result".into()))?)
}

/// Sorts merged rows, and refuses to take two settings for one because they share a label.
fn in_order(mut rows: Vec<Row>) -> Result<Vec<Row>, Failure> {
    let mut meanings = HashMap::new();
    for task in rows.iter().map(|row| &row.task) {
        let meaning = (&task.options, task.rank);
        if *meanings.entry((&task.setting, &task.sweep)).or_insert(meaning) != meaning {
            let label = &task.setting;
            return Err(Failure::usage(format!("`{label}` is not the same setting in all rows")));
        }
    }
    rows.sort_by_cached_key(|Row { task, .. }| {
        // The bits of numbers from 0 up are in the numbers' order.
        let number =
            task.sweep.as_ref().and_then(|(_, value)| value.parse().ok().map(f64::to_bits));
        (task.group.clone(), number, task.sweep.clone(), task.problem_key(), task.rank)
    });
    Ok(rows)
}
