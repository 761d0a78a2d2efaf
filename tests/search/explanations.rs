//! Shapes that random models seldom have. Under stress the engine panics at a false explanation.

use forecheck::{Model, Outcome};

use crate::solver;

fn stressed() -> impl Iterator<Item = String> {
    (0..8).map(|seed| format!("stress=true seed={seed}"))
}

#[test]
fn a_cycle_of_conditional_edges_fails_only_if_every_condition_holds() {
    let mut model = Model::new();
    let (times, switches) = (model.variables(3, 0..100_000), model.variables(3, 0..2));
    for (i, &switch) in switches.iter().enumerate() {
        model.require(switch.equals(1).implies(times[i].less_than(times[(i + 1) % 3]))).unwrap();
    }
    for options in stressed() {
        let mut solver = solver(&model, &options);
        for on in (0..8).rev() {
            solver.assume((0..3).map(|i| (switches[i], on >> i & 1))).unwrap();
            assert_eq!(solver.solve().unwrap() == Outcome::Unsatisfiable, on == 7, "{options}");
        }
    }
}

#[test]
fn products_of_natural_numbers_have_as_many_solutions_as_brute_force_finds() {
    let mut model = Model::new();
    let x = model.variables(4, 0..7);
    let products = model.variables(2, 0..37);
    model.require((x[0] * x[1]).equals(products[0])).unwrap();
    model.require((x[2] * x[3]).equals(products[1])).unwrap();
    model.require((products[0] + products[1] + x[0] + x[2]).equals(30)).unwrap();
    let halves = Vec::from_iter((0..7).flat_map(|a| (0..7).map(move |b| a * b + a)));
    let pairs = halves.iter().flat_map(|first| halves.iter().map(move |second| first + second));
    let expected = pairs.filter(|&total| total == 30).count() as u128;
    for options in stressed() {
        assert_eq!(solver(&model, &options).count().unwrap().solutions, expected, "{options}");
    }
}

#[test]
fn threads_count_a_part_under_the_values_that_learning_has_fixed() {
    let mut model = Model::new();
    let [a, b, c, d, e] = [1..=4, 1..=2, 2..=3, 3..=4, 1..=2].map(|it| model.variable("", it));
    model.all_different([b, d]).unwrap();
    model.require((b + a * 5 + d * -7 + e * 7).equals(-5)).unwrap();
    model.maximize(a * -3 + b * 4 + c * 2 + d * -3 + e.equals(1) * 9).unwrap();
    for options in stressed() {
        let count = solver(&model, &format!("{options} threads=2")).count().unwrap();
        assert_eq!(count.solutions, 2, "{options}");
    }
}
