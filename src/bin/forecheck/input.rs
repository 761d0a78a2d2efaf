//! The problem file and the flags about it, which the subcommands share.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use clap::{Arg, ArgMatches, value_parser};
use forecheck::formats::{Document, Instance, Problem, ReadOptions};
use forecheck::{Error, Model};

use crate::failure::{Failure, tell};

pub fn args() -> [Arg; 6] {
    let limit = |name: &'static str, unit: &'static str, help: &'static str| {
        let arg = Arg::new(name).long(name).value_name(unit).help(help);
        arg.value_parser(value_parser!(usize)).help_heading("Limits on the input")
    };
    [
        Arg::new("FILE").required(true).value_parser(value_parser!(PathBuf)).help(
            "XCSP3, XCSP 2, FlatZinc, a DIMACS graph or CNF, plain or as xz, lzma, gzip or bzip2; - is standard input",
        ),
        (Arg::new("colors").long("colors").alias("colours").value_name("K"))
            .value_parser(value_parser!(u32))
            .help("Colour a graph with the colours 1 to K"),
        limit("max-input", "MIB", "Refuse more input than this, once decompressed [default: 256]"),
        limit("max-variables", "N", "Refuse more variables than this [default: 5000000]"),
        limit("max-terms", "N", "Refuse more operands and operators than this [default: 16000000]"),
        limit("max-nesting", "N", "Refuse deeper nesting than this [default: 100000]"),
    ]
}

/// A file named on the command line, where `-` is standard input.
pub struct Source<'a>(&'a Path);

impl<'a> Source<'a> {
    pub fn of(args: &'a ArgMatches, id: &str) -> Source<'a> {
        Source(args.get_one::<PathBuf>(id).expect("the argument is required"))
    }

    pub fn is_stdin(&self) -> bool {
        self.0 == Path::new("-")
    }

    pub fn open(&self) -> Result<Box<dyn Read>, Failure> {
        if self.is_stdin() {
            return Ok(Box::new(io::stdin().lock()));
        }
        Ok(Box::new(File::open(self.0).map_err(|error| self.failure(error))?))
    }

    pub fn decode(&self, options: &ReadOptions) -> Result<Document, Failure> {
        Document::new(self.open()?, options).map_err(|error| self.failure(error))
    }

    pub fn name(&self) -> String {
        if self.is_stdin() { "standard input".into() } else { self.0.display().to_string() }
    }

    pub fn failure(&self, error: impl Into<Error>) -> Failure {
        Failure::in_file(self.name(), error)
    }
}

/// Reads the problem file, and passes on its warnings.
pub fn read(args: &ArgMatches, options: ReadOptions) -> Result<Instance, Failure> {
    parse(args, decode(args, options)?)
}

/// The first half of [`read`].
pub fn decode(args: &ArgMatches, options: ReadOptions) -> Result<Document, Failure> {
    Source::of(args, "FILE").decode(&limited(args, options))
}

/// The options, with the limits that the flags set.
pub fn limited(args: &ArgMatches, mut options: ReadOptions) -> ReadOptions {
    for (name, limit) in [
        ("max-input", &mut options.max_input),
        ("max-variables", &mut options.max_variables),
        ("max-terms", &mut options.max_terms),
        ("max-nesting", &mut options.max_nesting),
    ] {
        *limit = args.get_one(name).copied().unwrap_or(*limit);
    }
    options
}

/// The second half of [`read`].
pub fn parse(args: &ArgMatches, document: Document) -> Result<Instance, Failure> {
    let source = Source::of(args, "FILE");
    let is_minizinc = source.0.extension().is_some_and(|extension| extension == "mzn");
    let instance = document.read().map_err(|error| match error {
        Error::AtLine { .. } if is_minizinc => source.failure(Error::Unsupported(
            "a MiniZinc model; run `minizinc --solver forecheck` on it".into(),
        )),
        error => source.failure(error),
    })?;
    if colors(args).is_some() && !matches!(instance.problem, Problem::Graph(_)) {
        return Err(source.failure(Error::Config("--colors is only for a DIMACS graph".into())));
    }
    for warning in &instance.warnings {
        tell(format_args!("{}: warning: {warning}", source.name()));
    }
    Ok(instance)
}

pub fn colors(args: &ArgMatches) -> Option<u32> {
    args.get_one("colors").copied()
}

/// The model of a problem, which for a graph takes a number of colours.
pub fn model(instance: &Instance, colors: Option<u32>) -> Result<Model, Error> {
    match (&instance.problem, colors) {
        (Problem::Model(model), _) => Ok(model.clone()),
        (Problem::Graph(graph), Some(colors)) => Ok(graph.model(colors)),
        (Problem::Graph(_), None) => {
            Err(Error::Config("a graph needs --colors K, except to find its fewest colours".into()))
        }
        _ => Err(Error::Unsupported("this kind of problem".into())),
    }
}
