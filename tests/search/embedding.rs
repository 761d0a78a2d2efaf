//! One compiled model, asked many questions, and from several threads.

use std::thread;

use forecheck::generate::queens;
use forecheck::{Assumption, Condition, Error, Model, Outcome, Var};

use crate::{ENGINES, solver};

/// The 3 by 3 magic squares, of which there are eight.
fn magic_square() -> (Model, Vec<Var>) {
    let mut model = Model::new();
    let cells = model.variables(9, 1..=9);
    model.all_different(&cells).unwrap();
    for (first, step) in [(0, 1), (3, 1), (6, 1), (0, 3), (1, 3), (2, 3), (0, 4), (2, 2)] {
        model.sum((0..3).map(|i| cells[first + i * step]), Condition::equals(15)).unwrap();
    }
    (model, cells)
}

#[test]
fn forks_count_the_parts_of_a_split_on_their_own_threads() {
    for (model, solutions) in [(queens(8).unwrap(), 92), (magic_square().0, 8)] {
        for engine in ENGINES {
            let mut whole = solver(&model, engine);
            let parts = whole.split(6).unwrap();
            assert!(parts.len() > 1, "{engine}");
            let spawn = |part: Vec<Assumption>| {
                let mut fork = whole.fork();
                thread::spawn(move || fork.assume(part).and_then(|()| fork.count()).unwrap())
            };
            let threads: Vec<_> = parts.into_iter().map(spawn).collect();
            let counts = threads.into_iter().map(|thread| thread.join().unwrap().solutions);
            assert_eq!(counts.sum::<u128>(), solutions, "{engine}");
            assert_eq!(whole.count().unwrap().solutions, solutions, "{engine}");
        }
    }
}

#[test]
fn another_thread_stops_one_fork_and_not_the_other() {
    // Far too many solutions to count one by one, and no way to count them faster.
    let mut model = Model::new();
    let digits = model.variables(40, 0..10);
    for window in digits.windows(3) {
        model.predicate(window, |values| values.iter().sum::<i64>() % 7 != 0).unwrap();
    }
    for engine in ENGINES {
        let mut other = solver(&model, engine);
        let mut fork = other.fork();
        let control = fork.control();
        let search = thread::spawn(move || fork.count());
        while control.nodes() == 0 && !search.is_finished() {
            thread::yield_now();
        }
        control.stop();
        assert!(matches!(other.solve(), Ok(Outcome::Satisfiable(_))), "{engine}");
        assert!(!search.join().unwrap().unwrap().complete, "{engine}");
    }
}

#[test]
fn a_failure_is_blamed_on_just_the_assumptions_that_cause_it() {
    let (model, cells) = magic_square();
    // Opposite corners add up to 10. The centre is 5 in any case.
    let (innocent, guilty) = (Assumption::Equal(cells[4], 5), [(cells[0], 2), (cells[8], 6)]);
    let guilty = guilty.map(Assumption::from);
    for engine in ENGINES {
        let mut solver = solver(&model, engine);
        solver.assume([guilty[0], innocent, guilty[1]]).unwrap();
        assert_eq!(solver.solve().unwrap(), Outcome::Unsatisfiable);
        assert_eq!(solver.failed_assumptions().unwrap(), Some(guilty.to_vec()), "{engine}");
        solver.assume([guilty[0], innocent]).unwrap();
        assert_eq!(solver.failed_assumptions().unwrap(), None, "{engine}");
        assert_eq!(solver.count().unwrap().solutions, 2, "{engine}");
    }
}

#[test]
fn propagation_shows_what_is_still_possible() {
    let (model, cells) = magic_square();
    let mut solver = solver(&model, "");
    solver.assume([(cells[0], 2), (cells[1], 7)]).unwrap();
    let domains = solver.propagate().unwrap().unwrap();
    assert_eq!(domains[cells[2].index()].values().collect::<Vec<_>>(), [6]);
    solver.assume([(cells[0], 1), (cells[1], 2)]).unwrap();
    assert_eq!(solver.propagate().unwrap(), None);
}

#[test]
fn a_refused_assumption_leaves_the_standing_ones() {
    let (model, cells) = magic_square();
    let foreign = Model::new().variables(10, 0..2)[9];
    for engine in ENGINES {
        let mut solver = solver(&model, engine);
        solver.assume([(cells[0], 2)]).unwrap();
        assert!(matches!(solver.assume([(cells[0], 1), (foreign, 0)]), Err(Error::Invalid(_))));
        assert_eq!(solver.count().unwrap().solutions, 2, "{engine}");
    }
}

#[test]
fn the_reference_refuses_a_wide_domain_by_name() {
    let mut model = Model::new();
    let (small, wide) = (model.variable("small", 0..3), model.variable("budget", ..));
    model.require(wide.equals(small)).unwrap();
    let refusal = forecheck::Solver::new(&model, crate::config("engine=reference")).err();
    assert!(matches!(refusal, Some(Error::Limit(why)) if why.contains("budget")));
}

#[test]
fn independent_parts_are_counted_apart_under_an_assumption() {
    for is_binary in [true, false] {
        let mut model = Model::new();
        let x = model.variables(60, 0..4);
        for part in x.chunks(3) {
            model.require(part[0].less_than(part[1]) & part[1].less_than(part[2])).unwrap();
            if !is_binary {
                model.require((part[0] + part[1] + part[2]).at_least(3)).unwrap();
            }
        }
        let mut solver = solver(&model, "node-limit=100000");
        solver.assume([(x[0], 0)]).unwrap();
        let count = solver.count().unwrap();
        assert_eq!((count.solutions, count.complete), (3 * 4u128.pow(19), true));
    }
}
