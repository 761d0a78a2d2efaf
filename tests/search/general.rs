//! General problems on which the engine once went wrong.

use forecheck::{Assumption, Config, Error, Expr, Model, Op, Outcome, Solver};
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

use crate::solver;

#[test]
fn a_huge_term_that_depends_on_a_condition_is_not_tried_value_by_value() {
    let mut model = Model::new();
    let [x, y] = ["x", "y"].map(|name| model.variable(name, 0..3));
    let branches = [(x / y).equals(1), Expr::from(i64::MAX), Expr::from(1 << 61) + x];
    model.minimize(Expr::apply(Op::If, branches).unwrap() - x.less_than(y) * (1 << 61)).unwrap();
    let mut solver = solver(&model, "stress=true node-limit=10000");
    assert_eq!(solver.solutions().unwrap().count(), 9);
    let Ok(Outcome::Optimal(best)) = solver.solve() else { panic!("no optimum") };
    assert_eq!(model.objective_value(best.values()), Some(0));
}

#[test]
fn a_circuit_whose_nodes_run_past_64_bits_has_no_solution() {
    let mut model = Model::new();
    let next = model.variables(5, i64::MAX - 3..=i64::MAX);
    model.circuit(&next, i64::MAX - 3, None).unwrap();
    for options in ["", "stress=true", "engine=reference"] {
        assert_eq!(solver(&model, options).solve().unwrap(), Outcome::Unsatisfiable, "{options}");
    }
}

#[test]
fn assumptions_do_not_change_which_engine_takes_wide_different_variables() {
    let mut model = Model::new();
    let x = model.variables(2, 0..5000);
    model.all_different(&x).unwrap();
    for options in ["", "threads=2"] {
        let mut solver = solver(&model, options);
        solver.assume([(x[0], 7)]).unwrap();
        assert_eq!(solver.count().unwrap().solutions, 4999, "{options}");
    }
}

#[test]
fn an_objective_may_be_unbounded_on_its_bad_side() {
    let mut model = Model::new();
    let [x, y] = ["x", "y"].map(|name| model.variable(name, 0..));
    model.require((x * 3 + y * 5).at_least(22)).unwrap();
    model.minimize(x * 2 + y * 3).unwrap();
    let mut solver = solver(&model, "");
    let Ok(Outcome::Optimal(best)) = solver.solve() else { panic!("no optimum") };
    assert_eq!(model.objective_value(best.values()), Some(14));
    assert!(matches!(solver.count(), Err(Error::Limit(why)) if why.contains("x needs")));

    assert_eq!(solver.split(4).unwrap(), [[]]);

    solver.set_bound(Some(14));
    assert_eq!(solver.solve().unwrap(), Outcome::Unsatisfiable);
    solver.set_bound(Some(1 << 45));

    // The assumptions decide where the model is cut off.
    solver.assume([Assumption::AtLeast(x, 1 << 30)]).unwrap();
    assert!(matches!(solver.solve(), Ok(Outcome::Optimal(best)) if best.values() == [1 << 30, 0]));
    solver.assume([Assumption::AtMost(x, 1), Assumption::AtMost(y, 4)]).unwrap();
    assert_eq!(solver.count().unwrap().solutions, 1);
    solver.retract().unwrap();
    assert!(solver.improvements().unwrap().next().is_some());
}

#[test]
fn a_variable_defined_by_cases_is_bounded() {
    let mut model = Model::new();
    let [x, flag] =
        [("x", 1..=5), ("flag", 0..=1)].map(|(name, values)| model.variable(name, values));
    let y = model.variable("y", ..);
    model.require(flag.equals(x.at_least(3))).unwrap();
    model.require(Expr::from(flag).implies(y.equals(x * 5000))).unwrap();
    model.require(Expr::from(flag) | y.equals(x - 10)).unwrap();
    assert_eq!(solver(&model, "").count().unwrap().solutions, 5);
    model.maximize(y).unwrap();
    assert!(matches!(solver(&model, "").solve(), Ok(Outcome::Optimal(best)) if best[y] == 25_000));
}

#[test]
fn one_solution_needs_no_bounds_but_a_count_does() {
    let mut model = Model::new();
    let [rabbits, hens] = ["rabbits", "hens"].map(|name| model.variable(name, ..));
    model.require((rabbits + hens).equals(20)).unwrap();
    assert!(matches!(solver(&model, "").solve(), Ok(Outcome::Satisfiable(_))));
    assert!(matches!(solver(&model, "").count(), Err(Error::Limit(_))));
    assert!(matches!(solver(&model, "").solutions(), Err(Error::Limit(_))));
    model.require((rabbits * 4 + hens * 2).equals(56)).unwrap();
    assert_eq!(solver(&model, "").count().unwrap().solutions, 1);
}

#[test]
fn a_part_with_no_solution_proves_nothing() {
    let mut model = Model::new();
    let [x, y] = ["x", "y"].map(|name| model.variable(name, ..));
    model.require(Expr::from(x).abs().at_least(1 << 55) & (x * y).differs_from(1)).unwrap();
    let mut solver = solver(&model, "");
    assert!(matches!(solver.solve(), Err(Error::Limit(why)) if why.contains("x needs")));
    assert!(solver.improvements().unwrap().next().is_none() && !solver.is_complete());
}

#[test]
fn overflow_is_judged_on_the_bounds_that_the_constraints_leave() {
    let mut model = Model::new();
    let x = model.variable("x", 0..1 << 50);
    model.require((x * x * x).differs_from(8)).unwrap();
    assert!(matches!(Solver::new(&model, Config::default()), Err(Error::Overflow(_))));
    assert!(matches!(model.check(&[1 << 49]), Err(Error::Overflow(_))));
    assert!(matches!(model.require(x * (1 << 62) * (1 << 62) * 8), Err(Error::Overflow(_))));
    model.require(x.less_than(10)).unwrap();
    assert_eq!(solver(&model, "").count().unwrap().solutions, 9);
}

#[test]
fn a_large_timetable_takes_nodes_in_proportion() {
    let (mut model, mut random) = (Model::new(), Xoshiro256PlusPlus::seed_from_u64(1));
    let mut lessons = model.variables(10_000, 1..=60);
    for course in lessons.chunks(5) {
        model.require(course.iter().fold(Expr::from(0), |sum, &x| sum + x).at_most(200)).unwrap();
    }
    for _ in ["teachers", "classes", "rooms"] {
        lessons.sort_by_cached_key(|_| random.next_u64());
        lessons.chunks(50).for_each(|group| model.all_different(group).unwrap());
    }
    let mut solver = solver(&model, "");
    assert!(matches!(solver.solve(), Ok(Outcome::Satisfiable(_))));
    let stats = solver.stats();
    assert!(stats.wipeouts > 30 && stats.nodes < 10 * 10_000, "{stats:?}");
}

/// The ways to give each variable its own value, at most `slack` above the `lows` in all.
fn ways(lows: &[i64], slack: i64, taken: &mut Vec<i64>) -> u128 {
    let Some((&low, rest)) = lows.split_first() else { return 1 };
    let mut count = 0;
    for value in low..=low + slack {
        if !taken.contains(&value) {
            taken.push(value);
            count += ways(rest, slack - (value - low), taken);
            taken.pop();
        }
    }
    count
}

/// The random problems are too small for a list that leaves out runs of the Hall-set test.
#[test]
fn a_long_all_different_with_values_to_spare_keeps_its_count() {
    const SLACK: i64 = 5;
    let mut satisfiable = 0;
    for seed in 0..20 {
        let (mut model, mut random) = (Model::new(), Xoshiro256PlusPlus::seed_from_u64(seed));
        let lows = Vec::from_iter((0..36).map(|_| i64::from(random.next_u32() % 150)));
        let vars = Vec::from_iter(lows.iter().map(|&low| model.variable("x", low..=low + SLACK)));
        model.all_different(&vars).unwrap();
        let sum = vars.iter().fold(Expr::from(0), |sum, &x| sum + x);
        model.require(sum.at_most(lows.iter().sum::<i64>() + SLACK)).unwrap();
        let expected = ways(&lows, SLACK, &mut Vec::new());
        assert_eq!(solver(&model, "").count().unwrap().solutions, expected, "seed {seed}");
        satisfiable += usize::from(expected > 0);
    }
    assert!((5..20).contains(&satisfiable), "{satisfiable}");
}
