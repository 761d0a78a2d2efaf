//! The proof file: its steps, its solutions and its conclusion.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use super::flat::Flat;
use super::opb::{Code, Opb};
use super::text::{Id, Lit, Sink, Text};
use crate::{Error, Model, Result, Var};

/// The two files, still empty.
pub(crate) struct Files {
    problem: Sink,
    proof: Sink,
}

impl Files {
    pub(crate) fn create(stem: &Path) -> Result<Files> {
        let is_folder =
            |name: &OsStr| !stem.as_os_str().as_encoded_bytes().ends_with(name.as_encoded_bytes());
        if stem.file_name().is_none_or(is_folder) {
            return Err(Error::Config(format!(
                "the stem of a proof, `{}`, has no file name",
                stem.display()
            )));
        }
        let file = |extension: &str| {
            let mut path = stem.as_os_str().to_owned();
            path.push(extension);
            Sink::create(path.into())
        };
        Ok(Files { problem: file(".opb")?, proof: file(".pbp")? })
    }
}

/// What a proof ends by claiming.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Conclusion {
    /// There is no solution, or none better than the last.
    Refuted,
    /// The objective is this or more.
    AtLeast(i64),
    /// Only the solution, if there was one.
    Nothing,
}

pub(crate) struct Log {
    pub(super) opb: Opb,
    pub(super) text: Text,
    /// For each wide variable, the flags that say that it is some value or more.
    pub(super) ladders: FxHashMap<Var, BTreeMap<i64, Rung>>,
    pub(super) flags: usize,
    /// For an all-different: by value, the constraint that lets one variable at most take it.
    pub(super) values_once: FxHashMap<usize, FxHashMap<i64, Id>>,
    /// The objective of the last solution, or 0 if there is no objective.
    best: Option<i64>,
}

/// A flag for "x ≥ v". `if_true` says what it means, and the next constraint what its opposite does.
#[derive(Clone, Copy)]
pub(super) struct Rung {
    pub(super) flag: Lit,
    pub(super) if_true: Id,
}

/// A log that several searches write to in turn.
#[derive(Clone)]
pub(crate) struct SharedLog(Arc<Mutex<Log>>);

impl SharedLog {
    pub(crate) fn lock(&self) -> MutexGuard<'_, Log> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Log {
    /// Writes the problem file, and begins the proof.
    pub(crate) fn begin(model: &Model, flat: Flat, files: Files) -> Result<SharedLog> {
        let mut text = Text::new(files.problem);
        let opb = Opb::write(model, flat, &mut text);
        text.continue_in(files.proof)?;
        let constraints = text.last();
        text.put("pseudo-Boolean proof version 3.0\nf ").number(constraints).end();
        // A full disk should show before the search.
        text.flush()?;
        let (ladders, values_once) = Default::default();
        let log = Log { opb, text, ladders, flags: 0, values_once, best: None };
        Ok(SharedLog(Arc::new(Mutex::new(log))))
    }

    pub(crate) fn flat(&self) -> &Flat {
        &self.opb.flat
    }

    /// "This listed variable has this value." `None` if its domain lacks the value.
    #[inline]
    pub(crate) fn equal(&self, var: Var, value: i64) -> Option<Lit> {
        self.opb.equal(var, value)
    }

    /// Adds a clause whose opposite fails by unit propagation.
    #[inline]
    pub(crate) fn rup(&mut self, clause: impl IntoIterator<Item = Lit>) -> Id {
        self.text.put("rup ").clause(clause)
    }

    pub(crate) fn delete(&mut self, constraints: &[Id]) {
        if !constraints.is_empty() {
            self.text.put("del id ");
            constraints.iter().for_each(|&id| _ = self.text.number(id));
            self.text.end();
        }
    }

    /// Rules out `var = value`, since exchanging that value and `other` everywhere turns such a
    /// solution into another. No constraint so far may tell the two apart.
    pub(crate) fn rename(&mut self, var: Var, value: i64, other: i64) {
        let Log { opb, text, .. } = self;
        let equal = |var, value| opb.equal(var, value).expect("all have the same values");
        text.put("red ").term(1, !equal(var, value)).put(">= 1 : ");
        for var in (0..opb.flat.interchangeable as u32).map(Var) {
            let (a, b) = (equal(var, value), equal(var, other));
            for (from, to) in [(a, b), (b, a)].into_iter().filter(|it| !it.0.is_negative()) {
                text.literal(from).literal(to);
            }
        }
        text.constraint();
    }

    /// Gives a solution, whose other variables must follow by unit propagation. With an objective,
    /// it has every variable, and from here on only better ones count.
    pub(crate) fn solution(&mut self, values: &[i64]) {
        let Log { opb, text, .. } = self;
        text.put(if opb.flat.objective.is_some() { "soli " } else { "sol " });
        for (var, &value) in (0..).map(Var).zip(values) {
            if let Code::Wide { digits, count, .. } = opb.codes[var.index()] {
                let number = value.abs_diff(opb.flat.bounds(var).0);
                let digit = |place: usize| digits.later(place).signed(number >> place & 1 == 1);
                (0..count as usize).for_each(|place| _ = text.literal(digit(place)));
            } else {
                text.literal(opb.equal(var, value).expect("a solution keeps to the domains"));
            }
        }
        let Some(objective) = opb.flat.objective else {
            self.best = Some(0);
            return text.end();
        };
        text.constraint();
        let best = *self.best.insert(values[objective.index()]);
        let as_bad =
            (best > self.flat().bounds(objective).0).then(|| self.at_least(objective, best));
        self.rup(as_bad.map(|it| !it));
    }

    /// Fails if a write has.
    pub(crate) fn check(&self) -> Result<()> {
        self.text.check()
    }

    /// Ends the proof. What it claims must follow by unit propagation.
    pub(crate) fn conclude(&mut self, conclusion: Conclusion) -> Result<()> {
        let or_infinite = |bound: Option<i64>| bound.map_or("INF".into(), |it| it.to_string());
        if let Conclusion::Refuted = conclusion {
            self.rup([]);
        }
        let claim = match (self.flat().objective, conclusion) {
            (None, _) if self.best.is_some() => "SAT".into(),
            (None, Conclusion::Refuted) => "UNSAT".into(),
            (None, _) => "NONE".into(),
            (Some(_), Conclusion::Refuted) => format!("BOUNDS {0} {0}", or_infinite(self.best)),
            (Some(objective), conclusion) => {
                let lowest = self.flat().bounds(objective).0;
                let least =
                    if let Conclusion::AtLeast(least) = conclusion { least } else { lowest };
                self.text.put("rup ");
                self.opb.weights(objective).for_each(|(weight, it)| _ = self.text.term(weight, it));
                let id = self.text.at_least(i128::from(least) - i128::from(lowest)).constraint();
                format!("BOUNDS {least} : {id} {}", or_infinite(self.best))
            }
        };
        self.text.put("output NONE;\nconclusion ").put(&claim).end();
        self.text.put("end pseudo-Boolean proof").end();
        self.text.finish()
    }
}
