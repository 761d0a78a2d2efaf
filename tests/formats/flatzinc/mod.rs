//! Reading FlatZinc.

mod builtins;
mod globals;
mod json;
mod syntax;
mod verifying;
mod writing;

use std::collections::BTreeSet;

use forecheck::{Config, Model, Solver};

use crate::model;

/// A test of the integers a to d, and the Booleans p to s.
type Definition = fn([i64; 4], [bool; 4]) -> bool;

const NAMES: [&str; 8] = ["a", "b", "c", "d", "p", "q", "r", "s"];
const DOMAINS: [&[i64]; 4] =
    [&[-3, -1, 0, 1, 2, 3], &[-2, -1, 0, 1, 2, 3], &[-2, 0, 1, 2, 3, 4], &[-1, 0, 1, 2, 4]];

/// The places in [`NAMES`] of the variables that a constraint mentions.
fn mentioned(call: &str) -> Vec<usize> {
    let words: Vec<&str> = call.split(|c: char| "()[], ".contains(c)).collect();
    (0..NAMES.len()).filter(|&i| words.contains(&NAMES[i])).collect()
}

fn model_with(call: &str) -> Model {
    let declare = |i: usize| {
        let listed = |values: &&[i64]| format!("{:?}", BTreeSet::from_iter(*values));
        format!("var {}: {} :: output_var;", DOMAINS.get(i).map_or("bool".into(), listed), NAMES[i])
    };
    let variables: String = mentioned(call).into_iter().map(declare).collect();
    model(format!("{variables} constraint {call}; solve satisfy;"))
}

/// The values of the first `shown` variables in each solution, sorted.
fn solutions(model: &Model, shown: usize) -> Vec<Vec<i64>> {
    let mut solver = Solver::new(model, Config::default()).unwrap();
    let checked =
        solver.solutions().unwrap().inspect(|solution| model.check(solution.values()).unwrap());
    let mut found: Vec<_> = checked.map(|solution| solution.values()[..shown].to_vec()).collect();
    found.sort();
    found
}

/// Checks that a constraint has just the solutions that `holds` accepts.
#[track_caller]
fn assert_means(call: &str, holds: impl Fn([i64; 4], [bool; 4]) -> bool) {
    let (used, mut tuples) = (mentioned(call), vec![Vec::new()]);
    for &i in &used {
        let values = DOMAINS.get(i).copied().unwrap_or(&[0, 1]);
        let longer = |tuple: Vec<i64>| values.iter().map(move |&v| [&tuple[..], &[v]].concat());
        tuples = tuples.into_iter().flat_map(longer).collect();
    }
    tuples.retain(|tuple| {
        let (mut integers, mut booleans) = ([0; 4], [false; 4]);
        for (&i, &value) in used.iter().zip(tuple) {
            if i < 4 { integers[i] = value } else { booleans[i - 4] = value == 1 }
        }
        holds(integers, booleans)
    });
    assert_eq!(solutions(&model_with(call), used.len()), tuples, "{call}");
}
