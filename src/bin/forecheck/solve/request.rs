//! What the user asks of `solve`, in our own flags or in MiniZinc's.

use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::thread;
use std::time::Duration;

use clap::{Arg, ArgAction, ArgMatches, value_parser};
use forecheck::{Config, Result};

use super::answer::Goal;
use crate::search_flags;

pub fn args() -> impl Iterator<Item = Arg> {
    let switch = |name, help| Arg::new(name).help(help).action(ArgAction::SetTrue);
    let long = |name, help| switch(name, help).long(name);
    let number = |name, unit, help| {
        Arg::new(name).value_name(unit).help(help).value_parser(value_parser!(u64))
    };
    let own = [
        long("all", "Print every solution, whatever its objective"),
        long("count", "Count the solutions").conflicts_with_all(["all", "a", "n"]),
        long("stats", "Print what the search did; --depth-stats adds a table by depth").short('s'),
        long("trace", "Print each assignment, removal, wipe-out and jump"),
        long("json", "Print the result as one JSON object, on the last line"),
        Arg::new("proof")
            .long("proof")
            .value_name("STEM")
            .help("Write STEM.opb and STEM.pbp, a proof of the answer for VeriPB")
            .value_parser(value_parser!(PathBuf))
            .conflicts_with_all(["all", "count"]),
    ];
    let minizinc = [
        switch("a", "Print every solution; with an objective, each better one").short('a'),
        number("n", "N", "Print N solutions at most, or all for 0; not with an objective")
            .short('n'),
        switch("i", "With an objective, print each better solution").short('i'),
        switch("f", "Free search: take FlatZinc's search annotations as advice").short('f'),
        switch("v", "Log each stage on standard error").short('v'),
        number("p", "N", "As --threads, but 0 is one for each core").short('p'),
        number("t", "MS", "As --time-limit in milliseconds, but 0 is none").short('t'),
    ];
    own.into_iter().chain(minizinc.map(|arg| arg.help_heading("MiniZinc's flags")))
}

pub fn config(args: &ArgMatches) -> Result<Config> {
    let mut config = search_flags::config(args)?;
    if let Some(&milliseconds @ 1..) = args.get_one::<u64>("t") {
        let limit = Duration::from_millis(milliseconds);
        config.time_limit = Some(config.time_limit.map_or(limit, |other| other.min(limit)));
    }
    config.threads = match args.get_one::<u64>("p") {
        Some(0) => thread::available_parallelism().map_or(1, NonZero::get),
        Some(&threads) => threads.try_into().unwrap_or(usize::MAX),
        None => config.threads,
    };
    config.validate().map(|()| config)
}

/// Where to write a proof, if one is wanted.
pub fn proof(args: &ArgMatches) -> Option<&Path> {
    args.get_one::<PathBuf>("proof").map(PathBuf::as_path)
}

/// `-a` means one thing for a problem with an objective, and another for one without.
pub fn goal(args: &ArgMatches, has_objective: bool) -> Goal {
    let most = args.get_one::<u64>("n").copied();
    if args.get_flag("count") {
        Goal::Count
    } else if has_objective && !args.get_flag("all") {
        Goal::Best { show_each: args.get_flag("a") || args.get_flag("i") }
    } else if args.get_flag("all") || args.get_flag("a") || most.is_some() {
        let most = most.and_then(|most| usize::try_from(most).ok()).filter(|&most| most > 0);
        Goal::All { most: most.unwrap_or(usize::MAX) }
    } else {
        Goal::First
    }
}
