//! What the experiments of every paper are run with.

use clap::ArgMatches;
use forecheck::{Config, Result};

use crate::failure::Failure;
use crate::lab::arguments::jobs;
use crate::lab::compare;
use crate::lab::compare::plan::{self, Run, Setting, Source, Sweep};
use crate::lab::compare::results::Results;
use crate::lab::report::Section;

/// Runs experiments, and keeps them for the report.
pub(super) struct Bench<'a> {
    pub args: &'a ArgMatches,
    pub results: Results,
    pub sections: Vec<Section>,
}

impl Bench<'_> {
    pub fn size<T>(&self, quick: T, full: T) -> T {
        if self.args.get_flag("full") { full } else { quick }
    }

    /// Each setting on each class, in the words of `compare`, with seeds from 1.
    pub fn plan(
        &self,
        classes: &[String],
        sweep: Option<&str>,
        problems: u64,
        settings: &[String],
    ) -> Result<Vec<Run>> {
        let seeds: Vec<u64> = (1..=*self.args.get_one("problems").unwrap_or(&problems)).collect();
        let sources: Result<Vec<_>> =
            classes.iter().map(|it| it.parse().map(Source::Class)).collect();
        let setting = |text: &String| Setting::parse(text, &Config::default());
        let settings: Result<Vec<_>> = settings.iter().map(setting).collect();
        plan::plan(&sources?, &seeds, &settings?, sweep.map(Sweep::parse).transpose()?.as_ref())
    }

    pub fn measure(&mut self, title: &'static str, runs: Vec<Run>) -> Result<&Section, Failure> {
        let rows = compare::execute(runs, &mut self.results, jobs(self.args))?;
        self.sections.push(Section { title, rows });
        Ok(&self.sections[self.sections.len() - 1])
    }
}

pub(super) fn model_b([n, k, t, c]: [u64; 4]) -> String {
    format!("model-b vars={n} values={k} forbidden={t} constraints={c}")
}
