//! Tests of search, through the public API.

mod adding_up;
mod allocation;
mod api;
mod auto;
mod checking;
mod compiling;
mod differential;
mod embedding;
mod examples;
mod explanations;
mod general;
mod generate;
mod harness;
mod large;
mod lazy;
mod live;
mod machines;
mod modelling;
mod optimising;
mod proofs;
mod relaxation;
mod reuse;
mod trees;

use forecheck::{Config, Model, Outcome, Solver, Stats};

/// The option that picks each engine.
const ENGINES: [&str; 2] = ["engine=fast", "engine=reference"];

/// A configuration from words like `look-ahead=fc`.
fn config(options: &str) -> Config {
    let mut config = Config::default();
    for (name, value) in options.split_whitespace().map(|word| word.split_once('=').unwrap()) {
        config.set(name, value).unwrap();
    }
    config
}

fn solver(model: &Model, options: &str) -> Solver {
    Solver::new(model, config(options)).unwrap()
}

/// The first solution of a problem that has one, and what it took.
fn first_solution(model: &Model, config: Config) -> (Vec<i64>, Stats) {
    let mut solver = Solver::new(model, config).unwrap();
    let Outcome::Satisfiable(solution) = solver.solve().unwrap() else { panic!("no solution") };
    (solution.values().to_vec(), solver.stats())
}

/// More pigeons than holes, which textbook search takes (holes)! nodes to see.
fn pigeons(holes: usize) -> Model {
    let mut model = Model::new();
    let pigeons = model.variables(holes + 1, 0..holes as i64);
    model.all_different(&pigeons).unwrap();
    model
}
