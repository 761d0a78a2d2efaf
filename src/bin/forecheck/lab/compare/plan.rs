//! What an experiment runs: every setting on every problem.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::Instant;

use forecheck::{Config, Error, Model, Outcome, Result, Solver, Stats};

use super::results::{Machine, Row, Task, VERSION, Verdict};
use crate::lab::class::{Class, assignments};
use crate::lab::storage::read;

const MOST_SWEPT: usize = 10_000;

#[derive(Clone)]
pub struct Setting {
    label: String,
    config: Config,
}

impl Setting {
    /// `LABEL: option=value ...` on top of `base`. Without a label, the options are the label.
    pub fn parse(text: &str, base: &Config) -> Result<Setting> {
        let (label, options) = text.split_once(": ").unwrap_or((text, text));
        let mut config = base.clone();
        assignments(options).try_for_each(|(name, value)| config.set(name, value))?;
        Ok(Setting { label: label.trim().into(), config })
    }
}

/// The values that a parameter of the classes, or an option of the settings, takes in turn.
pub struct Sweep {
    name: String,
    values: Vec<String>,
}

impl Sweep {
    /// `NAME=A,B,C`, or `NAME=FIRST..LAST[:STEP]`.
    pub fn parse(text: &str) -> Result<Sweep> {
        let fault = || {
            let forms = "NAME=A,B,C or NAME=FIRST..LAST[:STEP]";
            Error::Config(format!("a sweep is {forms}, of 1 to {MOST_SWEPT} values, not `{text}`"))
        };
        let (name, values) = text.split_once('=').ok_or_else(fault)?;
        let Some((first, rest)) = values.split_once("..") else {
            return Ok(Sweep {
                name: name.into(),
                values: values.split(',').map(Into::into).collect(),
            });
        };
        let (last, step) = rest.split_once(':').unwrap_or((rest, "1"));
        let [Ok(first), Ok(last), Ok(step)] = [first, last, step].map(str::parse::<f64>) else {
            return Err(fault());
        };
        // The margin and the rounding absorb the error in a step such as 0.05.
        let steps = ((last - first) / step + 1e-9).floor();
        if !(0.0..MOST_SWEPT as f64).contains(&steps) {
            return Err(fault());
        }
        let value = |i| (((first + i as f64 * step) * 1e9).round() / 1e9).to_string();
        Ok(Sweep { name: name.into(), values: (0..=steps as usize).map(value).collect() })
    }
}

#[derive(Clone)]
pub enum Source {
    File { path: PathBuf, colors: Option<u32>, crc32: u32 },
    Class(Class),
}

impl Source {
    /// Reads the file once, so that a bad one is refused before anything runs.
    pub fn file(path: &Path, colors: Option<u32>) -> Result<Source> {
        let (bytes, mut crc) = (fs::read(path)?, flate2::Crc::new());
        read(&bytes, colors)?;
        crc.update(&bytes);
        Ok(Source::File { path: path.into(), colors, crc32: crc.sum() })
    }
}

/// One setting on one problem.
pub struct Run {
    pub task: Task,
    /// The problem's place in the plan, by which shards divide it.
    pub problem_number: usize,
    source: Source,
    config: Config,
}

pub fn plan(
    sources: &[Source],
    seeds: &[u64],
    settings: &[Setting],
    sweep: Option<&Sweep>,
) -> Result<Vec<Run>> {
    for (i, Setting { label, .. }) in settings.iter().enumerate() {
        if settings[..i].iter().any(|other| other.label == *label) {
            return Err(Error::Config(format!("two settings are called `{label}`")));
        }
    }
    let points = sweep.map_or(vec![None], |sweep| {
        sweep.values.iter().map(|value| Some((sweep.name.clone(), value.clone()))).collect()
    });
    let (mut runs, mut problem_number) = (Vec::new(), 0);
    for (source, point) in sources.iter().flat_map(|it| points.iter().map(move |at| (it, at))) {
        let (mut source, mut settings) = (source.clone(), settings.to_vec());
        let mut group = "files".to_owned();
        match (&mut source, point) {
            (Source::Class(class), Some((name, value))) if class.has(name) => {
                group = class.clone().with(name, None)?.to_string();
                *class = class.clone().with(name, Some(value))?;
            }
            (source, _) => {
                if let Source::Class(class) = source {
                    group = class.to_string();
                }
                if let Some((name, value)) = point {
                    settings.iter_mut().try_for_each(|setting| setting.config.set(name, value))?;
                }
            }
        }
        settings.iter().try_for_each(|setting| setting.config.validate())?;
        let (problem, crc32, seeds) = match &source {
            Source::Class(class) => {
                class.generate(seeds[0])?;
                (class.to_string(), None, class.seeds(seeds).iter().copied().map(Some).collect())
            }
            Source::File { path, colors, crc32 } => {
                let colors = colors.map(|k| format!(" colors={k}")).unwrap_or_default();
                (format!("{}{colors}", path.display()), Some(*crc32), vec![None])
            }
        };
        for seed in seeds {
            for (rank, Setting { label, config }) in settings.iter().enumerate() {
                let (problem, group, sweep) = (problem.clone(), group.clone(), point.clone());
                let (setting, options) = (label.clone(), changed_options(config));
                let task = Task { group, sweep, problem, seed, crc32, setting, options, rank };
                runs.push(Run {
                    task,
                    problem_number,
                    source: source.clone(),
                    config: config.clone(),
                });
            }
            problem_number += 1;
        }
    }
    Ok(runs)
}

fn changed_options(config: &Config) -> BTreeMap<String, String> {
    let changed = |name: &str| {
        let value = config.get(name).ok()?;
        (value != Config::default().get(name).ok()?).then(|| (name.to_owned(), value))
    };
    Config::options().iter().filter_map(|option| changed(option.name)).collect()
}

impl Run {
    fn model(&self) -> Result<Model> {
        match &self.source {
            Source::Class(class) => class.generate(self.task.seed.unwrap_or_default()),
            Source::File { path, colors, .. } => Ok(read(&fs::read(path)?, *colors)?.1),
        }
    }

    pub fn measure(&self, machine: &Machine) -> Result<Row> {
        let (model, start) = (self.model()?, Instant::now());
        // Compiling is measured whole, and the limit is for the search.
        let mut config = self.config.clone();
        let time_limit = config.time_limit.take();
        let solver = Solver::new(&model, config);
        let compile_seconds = start.elapsed().as_secs_f64();
        let (outcome, stats, refusal) = match solver {
            Ok(solver) if !solver.unused_options().is_empty() => {
                let (label, options) = (&self.task.setting, solver.unused_options().join(", "));
                return Err(Error::Config(format!(
                    "the setting `{label}` cannot be measured on this problem, which is not \
                     binary: it would have to go without {options}"
                )));
            }
            Ok(mut solver) => {
                solver.set_time_limit(time_limit);
                (solver.solve()?, solver.stats(), None)
            }
            Err(error @ Error::Limit(_)) => {
                (Outcome::Unknown, Stats::default(), Some(error.to_string()))
            }
            Err(error) => return Err(error),
        };
        let objective = outcome.solution().and_then(|it| model.objective_value(it.values()));
        if outcome.solution().and(model.sense()).is_some() && objective.is_none() {
            return Err(Error::Overflow("the objective passes 64 bits".into()));
        }
        Ok(Row {
            version: VERSION,
            task: self.task.clone(),
            verdict: match outcome {
                Outcome::Satisfiable(_) if model.sense().is_none() => Verdict::Satisfiable,
                Outcome::Optimal(_) => Verdict::Satisfiable,
                Outcome::Unsatisfiable => Verdict::Unsatisfiable,
                _ => Verdict::Unknown,
            },
            objective,
            refusal,
            nodes: stats.nodes,
            backtracks: stats.backtracks,
            checks: stats.checks,
            depths: stats.depths.iter().map(|it| [it.nodes, it.tested, it.removed]).collect(),
            seconds: stats.search_time.as_secs_f64(),
            compile_seconds,
            simd: stats.simd.into(),
            machine: machine.clone(),
        })
    }
}
