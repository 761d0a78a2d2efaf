//! Proofs. The ignored tests need `veripb` on the path: `cargo install veripb`.

mod checked;
mod families;
mod opb;

use std::collections::BTreeSet;
use std::fs::read_to_string;
use std::path::{Path, PathBuf};

use forecheck::{Config, Error, Model, Outcome, Sense, Solver, Var};

use crate::differential::setting;
use crate::harness::{Dice, general};
use crate::{config, pigeons, solver};
use opb::Opb;

/// How many terms the listing of one problem file may look at.
const LISTING_EFFORT: usize = 3_000_000;

/// The kinds of constraint that the harness draws.
const KINDS: usize = 27;

fn stem(name: &str) -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("proof-{name}"))
}

fn file(stem: &Path, extension: &str) -> String {
    read_to_string(stem.with_extension(extension)).unwrap()
}

fn seeds(usual: u64) -> std::ops::Range<u64> {
    let first = setting("FORECHECK_SEED", 0);
    first..first + setting("FORECHECK_CASES", usual)
}

/// Three seeds in four are stressed, so that tiny problems reach the translations of wide variables.
fn varied(seed: u64) -> Config {
    config(&format!("stress={} seed={} node-limit=20000", !seed.is_multiple_of(4), seed / 4))
}

/// `None` if the model is refused.
fn prove(model: &Model, config: Config, stem: &Path) -> Option<Outcome> {
    match Solver::new(model, config).and_then(|mut solver| solver.prove(stem)) {
        Err(Error::Unsupported(_) | Error::Overflow(_) | Error::Limit(_)) => None,
        outcome => Some(outcome.unwrap()),
    }
}

/// Reads a variable's value from the Booleans, by the names that the manual gives.
fn decode(model: &Model, var: Var, opb: &Opb, solution: &[bool]) -> Option<i64> {
    let (domain, number) = (model.domain(var), var.index());
    let lowest = *domain.ranges().next()?.start();
    let is_true =
        |letter, detail: i64| opb.is_true(&format!("{letter}{number}_{detail}"), solution);
    if is_true('b', 0).is_some() {
        let digits = (0..64).filter(|&place| is_true('b', place) == Some(true));
        return Some(lowest.wrapping_add_unsigned(digits.map(|place| 1 << place).sum()));
    }
    let highest = *domain.ranges().last()?.end();
    // A Boolean that no constraint has is not in the file.
    is_true('x', highest)?;
    Some(domain.values().find(|&value| is_true('x', value) == Some(true)).unwrap_or(lowest))
}

#[test]
fn the_problem_file_has_just_the_solutions_of_the_model() {
    let (stem, mut kinds, mut listed) = (stem("listed"), BTreeSet::new(), 0);
    for seed in seeds(1500) {
        let Some(case) = general::drawn(&mut Dice::new(&seed.to_le_bytes())) else { continue };
        let (model, what) = (&case.model, format!("seed {seed}\n{}", case.text));
        // The binary digits of such a variable count from an end that is not the model's.
        let is_open = |var| model.domain(var).len() > u32::MAX as usize;
        if model.vars().any(is_open) || prove(model, varied(seed), &stem).is_none() {
            continue;
        }
        let opb = Opb::read(&file(&stem, "opb"));
        let Some(found) = opb.solutions(LISTING_EFFORT) else { continue };
        let sign = if model.sense() == Some(Sense::Maximize) { -1 } else { 1 };
        let ours = found.iter().map(|it| {
            (Vec::from_iter(model.vars().map(|var| decode(model, var, &opb, it))), opb.cost(it))
        });
        let mut ours = Vec::from_iter(ours);
        ours.sort();
        let is_written = |x: usize| ours.first().is_none_or(|it| it.0[x].is_some());
        let theirs = case.solutions.iter().map(|values| {
            let written =
                values.iter().enumerate().map(|(x, &value)| is_written(x).then_some(value));
            (Vec::from_iter(written), model.objective_value(values).map(|it| sign * i128::from(it)))
        });
        let theirs = Vec::from_iter(BTreeSet::from_iter(theirs));
        assert_eq!(ours, theirs, "{what}");
        let unwritten = (0..model.vars().len()).filter(|&x| !is_written(x)).count();
        assert_eq!(ours.len() << unwritten, case.solutions.len(), "{what}");
        kinds.extend(case.kinds.into_iter().filter(|_| ours.len() > 1));
        listed += 1;
    }
    assert!(listed > seeds(1500).count() / 2, "{listed}");
    assert_eq!(kinds.len(), KINDS, "{kinds:?}");
}

#[test]
fn what_cannot_be_written_is_refused_by_name_before_any_file_is_touched() {
    let mut closure = Model::new();
    let wide = ["a", "b", "c"].map(|name| closure.variable(name, 0..1000));
    closure.predicate(&wide, |values| values[0] < values[1]).unwrap();
    let mut unbounded = Model::new();
    let free = unbounded.variable("free", 0..);
    unbounded.require((free % 7).equals(3)).unwrap();
    let stem = stem("refused");
    std::fs::write(stem.with_extension("pbp"), "earlier").unwrap();
    for (model, name) in [(closure, "closure on a, b, c"), (unbounded, "unbounded variable free")] {
        let mut solver = solver(&model, "");
        let error = solver.prove(&stem).unwrap_err();
        assert!(matches!(&error, Error::Unsupported(why) if why.contains(name)), "{error}");
        assert_eq!((solver.stats().nodes, &file(&stem, "pbp")[..]), (0, "earlier"));
    }
}

#[test]
fn wildcards_are_not_written_once_for_each_value() {
    let (stem, mut model) = (stem("wildcards"), Model::new());
    let vars = model.variables(3, 0..1000);
    let table = forecheck::Table::supports(3, (0..1000).map(|it| [Some(it), None, Some(it)]));
    model.table(&vars, &table.unwrap()).unwrap();
    solver(&model, "").prove(&stem).unwrap();
    assert!(file(&stem, "opb").len() < 1 << 20);
}

#[test]
fn a_stem_needs_a_file_name() {
    for stem in ["", ".", "..", "folder/"] {
        assert!(matches!(solver(&pigeons(3), "").prove(stem), Err(Error::Config(_))), "{stem}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error_and_no_verdict() {
    for extension in ["opb", "pbp"] {
        let stem = stem(&format!("full-{extension}"));
        let _ = std::os::unix::fs::symlink("/dev/full", stem.with_extension(extension));
        let error = solver(&pigeons(4), "").prove(&stem).unwrap_err();
        assert!(matches!(&error, Error::Io(it) if it.kind() == std::io::ErrorKind::StorageFull));
        assert!(error.to_string().contains(&format!("full-{extension}.{extension}")), "{error}");
    }
}
