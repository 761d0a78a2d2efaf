//! Reading and writing files, through the library.
#![cfg(feature = "formats")]

mod answers;
mod cases;
mod cnf;
mod decoding;
mod flatzinc;
mod forms;
mod fuzzed;
mod graphs;
mod integers;
mod limits;
mod objectives;
mod properties;
mod sharing;
mod verifying;
mod writers;
mod xcsp2;
mod xcsp3;
mod xcsp3_globals;

use forecheck::formats::{self, Graph, Instance, Problem};
use forecheck::{Config, Error, Model, Solver};

fn model_of(instance: &Instance, colors: Option<u32>) -> Model {
    match (&instance.problem, colors) {
        (Problem::Model(model), None) => model.clone(),
        (Problem::Graph(graph), Some(colors)) => graph.model(colors),
        other => panic!("{other:?}"),
    }
}

fn model(text: impl AsRef<[u8]>) -> Model {
    model_of(&formats::read(text.as_ref()).unwrap(), None)
}

fn graph(text: impl AsRef<[u8]>) -> Graph {
    match formats::read(text.as_ref()).unwrap().problem {
        Problem::Graph(graph) => graph,
        other => panic!("{other:?}"),
    }
}

/// The values of each solution in a solver's output.
fn verified(instance: &Instance, output: &str) -> Result<Vec<Vec<i64>>, Error> {
    let solutions = instance.verify(&model_of(instance, None), output.as_bytes())?;
    Ok(solutions.iter().map(|solution| solution.values().to_vec()).collect())
}

fn count(model: &Model) -> u128 {
    Solver::new(model, Config::default()).unwrap().count().unwrap().solutions
}

/// The error that a text is refused with, whose message must hold `words`.
#[track_caller]
fn refusal(text: impl AsRef<[u8]>, words: &str) -> Error {
    let error = formats::read(text.as_ref()).expect_err(words);
    assert!(error.to_string().contains(words), "`{error}` does not say `{words}`");
    error
}

#[track_caller]
fn assert_unsupported(text: impl AsRef<[u8]>, words: &str) {
    let error = refusal(text, words);
    assert!(matches!(error, Error::AtLine { .. }), "{error}");
    assert!(matches!(error.without_line(), Error::Unsupported(_)), "{error}");
}

/// An XCSP3 file with its variables on line 2 and its constraints from line 3.
fn xcsp3(variables: &str, constraints: &str) -> String {
    format!(
        "<instance format=\"XCSP3\" type=\"CSP\">\n<variables>{variables}</variables>\n\
         <constraints>{constraints}</constraints>\n</instance>\n"
    )
}
