//! Differential testing of models with constraints of any arity, against brute force.

pub mod additions;
mod draw;
mod meaning;
mod parts;
mod problem;
mod rule;
mod rules;
mod shops;
mod term;
pub mod unbounded;

use std::collections::HashSet;
use std::rc::Rc;
use std::time::{Duration, Instant};

use forecheck::{Config, Engine, Error, Model, Solver, Var};

use super::dice::Dice;
use super::monitor::{Answers, CALLS, Monitor, visible};
use super::{Fault, catching, failure, options, same};
use problem::{Problem, Values, Variable};

/// No search that brute force can check needs nearly so many nodes.
const NODES: u64 = 400_000;

/// After this, a problem with wide domains is left unjudged.
pub const PATIENCE: Duration = Duration::from_millis(500);

/// How far the judgement of a sound case went, so that a test can tell that it tested something.
#[derive(Clone, Default)]
pub struct Reach {
    /// The number of solutions, if the fast engine was seen to find them all.
    pub solutions: Option<usize>,
    /// The name of each kind of constraint in the problem.
    pub kinds: Vec<String>,
    pub wide: bool,
    pub optimized: bool,
}

/// One way to solve a problem.
struct Setup {
    config: Config,
    observed: bool,
    /// Whether the strategy makes the first solution the least in lexicographic order.
    least_first: bool,
}

/// Judges the case that `bytes` stand for. The error shows the problem, shrunk.
pub fn check(bytes: &[u8]) -> Result<Reach, Fault> {
    let dice = &mut Dice::new(bytes);
    let Some((problem, solutions)) = draw::problem(dice) else { return Ok(Reach::default()) };
    let mut finished = false;
    for options in [options::reference, options::automatic, options::draw] {
        let config = options(dice);
        let setup = Setup::draw(dice, config, &problem);
        match catching(|| judge(&problem, &solutions, &setup)) {
            Ok(done) => finished |= done && setup.config.engine == Engine::Fast,
            Err(fault) => return Err(report(problem, &setup, fault)),
        }
    }
    Ok(Reach {
        solutions: finished.then_some(solutions.len()),
        kinds: problem.rules.iter().map(|(rule, _)| rule.kind()).collect(),
        wide: problem.is_wide(),
        optimized: problem.objective.is_some(),
    })
}

/// A model, a copy whose wide domains keep just the values of solutions, and its description.
pub fn with_narrow_copy(dice: &mut Dice) -> Option<(Model, Model, String)> {
    let (problem, solutions) = draw::problem(dice)?;
    let fits = |at: &Vec<i64>| problem.worth(at).is_none_or(|worth| i64::try_from(worth).is_ok());
    solutions.iter().all(fits).then_some(())?;
    let domains =
        problem.variables.iter().enumerate().map(|(x, variable)| match &variable.values {
            Values::Wide { .. } => solutions.iter().map(|solution| solution[x]).collect(),
            listed => listed.domain(),
        });
    Some((problem.model().ok()?, problem.model_over(domains).ok()?, problem.to_string()))
}

/// A model, with its solutions by brute force.
pub struct Drawn {
    pub model: Model,
    pub solutions: Vec<Vec<i64>>,
    pub kinds: Vec<String>,
    pub text: String,
}

pub fn drawn(dice: &mut Dice) -> Option<Drawn> {
    let (problem, solutions) = draw::problem(dice)?;
    let kinds = problem.rules.iter().map(|(rule, _)| rule.kind()).collect();
    Some(Drawn { model: problem.model().ok()?, solutions, kinds, text: problem.to_string() })
}

impl Setup {
    fn draw(dice: &mut Dice, mut config: Config, problem: &Problem) -> Setup {
        config.node_limit = Some(dice.pick(&[1, 2, 3, 7, 50, NODES, NODES, NODES, NODES]));
        let (n, mut least_first) = (problem.variables.len(), false);
        match dice.below(12) {
            0 => config.domain_orders = domain_orders(dice, problem),
            1 | 2 => config.strategy = options::strategy(dice, n),
            3 => {
                config.strategy = options::least_first(dice, n);
                least_first = config.engine == Engine::Fast && config.threads == 1;
            }
            _ => {}
        }
        Setup { config, observed: dice.chance(5), least_first }
    }
}

/// Some of each listed domain, to be tried first.
fn domain_orders(dice: &mut Dice, problem: &Problem) -> Vec<(Var, Vec<i64>)> {
    let order = |(var, variable): (Var, &Variable)| {
        let Values::Listed(mut values) = variable.values.clone() else { return None };
        dice.shuffle(&mut values);
        values.truncate(dice.below(4));
        Some((var, values))
    };
    problem.model().unwrap().vars().zip(&problem.variables).filter_map(order).collect()
}

/// Makes every kind of call on one solver. It is `false` if the solver had reason to give up.
fn judge(problem: &Problem, solutions: &[Vec<i64>], setup: &Setup) -> Result<bool, Fault> {
    let config = &setup.config;
    // Shrinking may make a problem that the model refuses, or take values out of a domain.
    let Ok(model) = problem.model() else { return Ok(false) };
    let mut fitted = config.clone();
    for (x, first) in &mut fitted.domain_orders {
        first.retain(|&value| model.domain(*x).contains(value));
    }
    // Where only a part of the model could be compiled, the refusal comes with a listing.
    let listable = |solver: Solver| solver.fork().solutions().map(drop).map(|()| solver);
    let mut solver = match Solver::new(&model, fitted).and_then(listable) {
        Ok(solver) => solver,
        Err(error) if may_refuse(problem, config, &error) => return Ok(false),
        Err(error) => return Err(format!("refused: {error}")),
    };
    if setup.observed {
        solver.observe(drop);
    }
    let mut monitor = Monitor::new(solver, Rc::new(answers(problem, model, solutions)?));
    let pause = config.node_limit.unwrap_or(NODES);
    // Where domains are wide, search may have to go through the values, and bounds may creep.
    let nodes = if problem.is_wide() { NODES / 50 } else { NODES };
    monitor.solver.set_time_limit(problem.is_wide().then_some(PATIENCE));
    let start = Instant::now();
    monitor.solver.set_node_limit(Some(pause.min(nodes)));
    for call in CALLS {
        monitor.call(call, usize::MAX)?;
        while monitor.suspended.is_some() {
            let spent = monitor.solver.stats().nodes >= nodes;
            if (problem.is_wide() && (spent || start.elapsed() >= PATIENCE))
                || (spent && config.engine == Engine::Reference)
            {
                return Ok(false);
            } else if spent {
                return Err(format!("{call:?} does not end"));
            }
            monitor.call(call, usize::MAX)?;
        }
    }
    if setup.least_first && problem.objective.is_none() {
        monitor.solver.set_time_limit(None);
        monitor.solver.set_node_limit(None);
        let outcome = monitor.solver.solve().map_err(|error| error.to_string())?;
        let (first, least) = (outcome.solution(), solutions.iter().min());
        same(
            "the first solution, and the least",
            first.map(|it| it.values()),
            least.map(|it| &it[..]),
        )?;
    }
    Ok(true)
}

fn may_refuse(problem: &Problem, config: &Config, error: &Error) -> bool {
    match error {
        Error::Limit(why) => problem.is_wide() && why.contains('x'),
        Error::Config(_) => config.layout == forecheck::Layout::Packed,
        Error::Overflow(_) => problem.has_large_numbers(),
        _ => false,
    }
}

fn answers(problem: &Problem, model: Model, solutions: &[Vec<i64>]) -> Result<Answers, Fault> {
    let (all, problem) = (HashSet::<Vec<i64>>::from_iter(solutions.to_vec()), problem.clone());
    for at in solutions {
        let worth = problem.worth(at).and_then(|worth| worth.try_into().ok());
        same("the objective, and its meaning", model.objective_value(at), worth)?;
    }
    let maximize = problem.objective.as_ref().is_some_and(|objective| objective.maximize);
    let worths = solutions.iter().filter_map(|at| problem.worth(at));
    Ok(Answers {
        count: solutions.iter().map(|at| visible(&model, at)).collect::<HashSet<_>>().len(),
        optimum: if maximize { worths.max() } else { worths.min() },
        is_solution: Box::new(move |values| all.contains(values)),
        worth: Box::new(move |values| problem.worth(values)),
        model,
    })
}

/// Takes parts away from the problem while a fault remains, and describes what is left.
fn report(mut problem: Problem, setup: &Setup, mut fault: Fault) -> Fault {
    let still_fails = |smaller: Problem| {
        let solutions = smaller.solutions()?;
        let fault = catching(|| judge(&smaller, &solutions, setup)).err()?;
        Some((smaller, fault))
    };
    while let Some(smaller) = problem.smaller().into_iter().find_map(still_fails) {
        (problem, fault) = smaller;
    }
    let observed = if setup.observed { ", observed" } else { "" };
    format!("{fault}\n{problem}{}{observed}", failure::options(&setup.config))
}
