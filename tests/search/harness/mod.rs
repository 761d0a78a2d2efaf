//! Differential testing: draws a problem and some options, and judges what the solver makes of them.
//!
//! The seeded property tests and the `cargo fuzz` targets share three ways in: [`check`] for binary
//! problems and their trees, [`general::check`] for the rest, and [`calls::check`] for the API.

mod advice;
pub mod calls;
mod dice;
mod expressions;
mod failure;
pub mod general;
mod judge;
mod monitor;
mod options;
mod problem;
mod random;
mod run;
mod structured;
mod truth;

use std::fmt::Debug;
use std::panic::{AssertUnwindSafe, catch_unwind};

pub use dice::Dice;
use forecheck::Config;
pub use judge::Reach;
use problem::Problem;

/// What went wrong.
type Fault = String;

/// A problem, and how to solve it.
#[derive(Clone)]
struct Case {
    problem: Problem,
    config: Config,
    /// The node limit of the runs that are paused and resumed.
    pause: u64,
}

/// Judges the case that `bytes` stand for. A fault is shrunk and saved, and the error tells of it.
pub fn check(bytes: &[u8]) -> Result<Reach, Fault> {
    let dice = &mut Dice::new(bytes);
    let mut config = options::draw(dice);
    let pause = dice.pick(&[1, 2, 3, 7, 50]);
    let structured = dice.chance(if judge::is_textbook(&config) { 15 } else { 55 });
    let mut problem = if structured { structured::draw(dice) } else { random::draw(dice) };
    if dice.chance(10) {
        problem.prefer_values(dice);
    }
    if judge::is_textbook(&config) && dice.chance(25) {
        advice::add(dice, &mut config);
    }
    let case = Case { problem, config, pause };
    judge::judge(&case).map_err(|fault| failure::report(case, fault, bytes))
}

/// A binary problem, and some options for it.
pub fn binary_case(dice: &mut Dice) -> (forecheck::Model, Config) {
    let problem = if dice.chance(60) { structured::draw(dice) } else { random::draw(dice) };
    (problem.model(), options::draw(dice))
}

/// Makes a fault of a panic.
fn catching<T>(work: impl FnOnce() -> Result<T, Fault>) -> Result<T, Fault> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        Err(format!("panic: {}", text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("?")))
    })
}

fn same<T: PartialEq + Debug>(what: &str, ours: T, theirs: T) -> Result<(), Fault> {
    if ours == theirs { Ok(()) } else { Err(format!("{what}: {ours:?} and {theirs:?}")) }
}

/// Whether a term may pass 127 bits over the declared domains, as the reference engine judges it.
fn may_overflow(model: &forecheck::Model) -> bool {
    let (mut model, mut config) = (model.clone(), forecheck::Config::default());
    // Whatever does not overflow is then refused for its size, before anything is compiled.
    model.variable("vast", ..);
    config.engine = forecheck::Engine::Reference;
    matches!(forecheck::Solver::new(&model, config), Err(forecheck::Error::Overflow(_)))
}
