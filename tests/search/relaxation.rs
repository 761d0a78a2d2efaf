//! Problems that take the linear relaxation, each within far fewer nodes than plain search needs.

use forecheck::{Condition, Expr, Model, Op, Outcome, Var};
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

const NODES: u64 = 50_000;

fn solve(model: &Model) -> Outcome {
    crate::solver(model, &format!("node-limit={NODES}")).solve().unwrap()
}

fn optimum(model: &Model) -> i64 {
    let Outcome::Optimal(best) = solve(model) else { panic!("no optimum") };
    model.objective_value(best.values()).unwrap()
}

fn numbers(seed: u64, count: usize, below: u64) -> Vec<i64> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    (0..count).map(|_| (random.next_u64() % below) as i64).collect()
}

fn weighted(vars: &[Var], weights: &[i64]) -> Expr {
    Expr::apply(Op::Add, vars.iter().zip(weights).map(|(&x, &weight)| x * weight)).unwrap()
}

#[test]
fn pairs_add_up_to_more_than_their_total() {
    for (total, is_possible) in [(599, false), (600, true)] {
        let mut model = Model::new();
        let vars = model.variables(12, 0..=100);
        for pair in vars.chunks(2) {
            model.require((pair[0] + pair[1]).at_least(100)).unwrap();
        }
        model.sum(&vars, Condition::at_most(total)).unwrap();
        match solve(&model) {
            Outcome::Satisfiable(_) => assert!(is_possible),
            outcome => assert!(outcome == Outcome::Unsatisfiable && !is_possible),
        }
    }
}

#[test]
fn items_add_up_to_more_than_the_bins_hold() {
    let mut model = Model::new();
    let bins = model.variables(20, 0..5);
    model.bin_packing(&bins, &Vec::from_iter(11..=30), Condition::at_most(81)).unwrap();
    assert_eq!(solve(&model), Outcome::Unsatisfiable);
}

#[test]
fn different_values_have_a_least_sum() {
    let mut model = Model::new();
    let vars = model.variables(16, 1..=40);
    model.all_different(&vars).unwrap();
    model.minimize(weighted(&vars, &[1; 16])).unwrap();
    assert_eq!(optimum(&model), (1..=16).sum::<i64>());
}

#[test]
fn a_knapsack_agrees_with_dynamic_programming() {
    // With the larger unit, floating point cannot tell the best solutions apart by a wide margin.
    for (seed, unit) in [(0, 1), (1, 1), (2, 100_003)] {
        let weights = Vec::from_iter(numbers(seed, 50, 900).iter().map(|it| it + 100));
        let extras = numbers(seed + 10, 50, 200 * unit as u64);
        let values = Vec::from_iter(weights.iter().zip(extras).map(|it| it.0 * unit + it.1));
        let capacity = weights.iter().sum::<i64>() / 2;
        let mut best = vec![0; capacity as usize + 1];
        for (&weight, value) in weights.iter().zip(&values) {
            for room in (weight as usize..best.len()).rev() {
                best[room] = best[room].max(best[room - weight as usize] + value);
            }
        }
        let mut model = Model::new();
        let taken = model.variables(50, 0..2);
        model.require(weighted(&taken, &weights).at_most(capacity)).unwrap();
        model.maximize(weighted(&taken, &values)).unwrap();
        assert_eq!(optimum(&model), best[capacity as usize]);
    }
}

#[test]
fn a_tour_of_cities_along_a_road_goes_to_the_end_and_back() {
    for cities in [20, 30] {
        let places = numbers(3, cities, 1000);
        let mut model = Model::new();
        let (next, legs) =
            (model.variables(cities, 0..cities as i64), model.variables(cities, 0..1000));
        model.circuit(&next, 0, Some((cities as i64).into())).unwrap();
        for ((from, &next), &leg) in places.iter().zip(&next).zip(&legs) {
            let distances = places.iter().map(|to| (to - from).abs());
            model.element(distances, 0, next, Condition::equals(leg)).unwrap();
        }
        model.minimize(weighted(&legs, &vec![1; cities])).unwrap();
        let road = places.iter().max().unwrap() - places.iter().min().unwrap();
        assert_eq!(optimum(&model), 2 * road);
    }
}
