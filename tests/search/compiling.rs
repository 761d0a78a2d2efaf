//! The time limit and a stop, while a model is compiled. A limit of zero makes that repeatable.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Duration;

use forecheck::{Condition, Control, Domain, Error, Model, Outcome, Solver};

use crate::{config, solver};

const VALUES: u64 = 400;
const PAIRS: u64 = VALUES * VALUES;

/// Two equal variables, by a closure that tells `on_call` how often it has been called.
fn twins(on_call: impl Fn(u64) + Send + Sync + 'static) -> (Model, Arc<AtomicU64>) {
    let (mut model, calls) = (Model::new(), Arc::new(AtomicU64::new(0)));
    let (x, counter) = (model.variables(2, 0..VALUES as i64), calls.clone());
    let equal = move |a, b| {
        on_call(counter.fetch_add(1, Relaxed) + 1);
        a == b
    };
    model.binary(x[0], x[1], equal).unwrap();
    (model, calls)
}

/// Many small sums, each with the one solution 1 + 1 + 1.
fn sums() -> Model {
    let mut model = Model::new();
    for _ in 0..3000 {
        let x = model.variables(3, 0..2);
        model.sum(x, Condition::equals(3)).unwrap();
    }
    model
}

#[test]
fn calls_without_time_still_get_to_the_end_of_compiling() {
    for options in ["", "look-ahead=fc"] {
        let (model, calls) = twins(|_| {});
        let mut solver = solver(&model, &format!("{options} time-limit=0"));
        assert!(calls.swap(0, Relaxed) < PAIRS / 4);
        while calls.load(Relaxed) < PAIRS {
            let before = calls.load(Relaxed);
            assert_eq!(solver.solve().unwrap(), Outcome::Unknown);
            assert!((1..PAIRS / 4).contains(&(calls.load(Relaxed) - before)), "{options}");
        }
        solver.set_time_limit(None);
        assert_eq!(solver.count().unwrap().solutions, u128::from(VALUES));
        assert_eq!(calls.load(Relaxed), PAIRS, "no pair is asked about again");
    }
}

#[test]
fn a_stop_ends_compiling_and_one_call() {
    let control = Control::new();
    let stopper = control.clone();
    let (model, calls) = twins(move |call| {
        if call == 1 || call == PAIRS / 2 {
            stopper.stop();
        }
    });
    let mut solver = Solver::with_control(&model, config(""), control).unwrap();
    for most_calls in [PAIRS / 4, PAIRS] {
        assert_eq!(solver.solve().unwrap(), Outcome::Unknown);
        assert!(calls.load(Relaxed) < most_calls);
    }
    assert!(matches!(solver.solve(), Ok(Outcome::Satisfiable(_))));
}

#[test]
fn every_question_is_incomplete_until_the_model_is_compiled() {
    let (model, _) = twins(|_| {});
    let (mut solver, x) = (solver(&model, "look-ahead=fc time-limit=0"), model.vars().next());
    solver.assume([(x.unwrap(), 7)]).unwrap();
    assert!(solver.unused_options().is_empty());
    assert!(!solver.count().unwrap().complete);
    assert_eq!((solver.solutions().unwrap().count(), solver.is_complete()), (0, false));
    assert_eq!((solver.failed_assumptions().unwrap(), solver.is_complete()), (None, false));
    assert_eq!((solver.split(4).unwrap().len(), solver.is_complete()), (1, false));
    let declared = Some(vec![Domain::from(0..VALUES as i64); 2]);
    assert_eq!((solver.propagate().unwrap(), solver.is_complete()), (declared, false));
    for mut solver in [solver.fork(), solver] {
        solver.set_time_limit(None);
        assert_eq!(solver.solve().unwrap().solution().unwrap().values(), [7, 7]);
    }
}

#[test]
fn an_error_that_compiling_did_not_reach_comes_from_a_later_call() {
    let (model, options) = (sums(), "memory-limit=1");
    assert!(matches!(Solver::new(&model, config(options)), Err(Error::Limit(_))));
    let mut solver = solver(&model, &format!("{options} time-limit=0"));
    solver.set_time_limit(Some(Duration::MAX));
    for _ in 0..2 {
        assert!(matches!(solver.solve(), Err(Error::Limit(_))));
    }
}

#[test]
fn a_general_model_is_solved_after_compiling_was_cut_short() {
    let mut solver = solver(&sums(), "time-limit=0");
    assert_eq!(solver.solve().unwrap(), Outcome::Unknown);
    solver.set_time_limit(None);
    assert_eq!(solver.solve().unwrap().solution().unwrap().values(), [1; 9000]);
}

#[test]
fn a_solver_that_is_dropped_while_compiling_lets_go_of_the_model() {
    let (model, calls) = twins(|_| {});
    let mut solver = solver(&model, "time-limit=0");
    assert_eq!(solver.solve().unwrap(), Outcome::Unknown);
    let before = calls.load(Relaxed);
    drop((solver, model));
    assert_eq!((calls.load(Relaxed), Arc::strong_count(&calls)), (before, 1));
}
