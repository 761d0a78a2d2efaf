//! Crowded machines under `--stress`, which checks each explanation. Edge finding seldom has
//! anything left to do in the fuzzer's problems.

use forecheck::Model;
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

use crate::solver;

const CASES: u64 = 400;
const TASKS: usize = 4;

/// A task's first start, last start and length.
type Task = [i64; 3];

/// The ways to place some tasks beside the starts and ends that are taken.
fn schedules(tasks: &[Task], taken: &[(i64, i64)]) -> u128 {
    let Some((&[first, last, length], rest)) = tasks.split_first() else { return 1 };
    let is_free = |start: &i64| taken.iter().all(|it| it.1 <= *start || start + length <= it.0);
    let after = |start| schedules(rest, &[taken, &[(start, start + length)]].concat());
    (first..=last).filter(is_free).map(after).sum()
}

#[test]
fn crowded_machines_have_as_many_schedules_as_brute_force_finds() {
    for seed in 0..CASES {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut below = |bound: u64| (random.next_u64() % bound) as i64;
        let tasks = [(); TASKS].map(|()| [below(3), 4 + below(6), 1 + below(3)]);
        let mut model = Model::new();
        let sides = tasks.map(|[first, last, length]| [(model.variable("", first..=last), length)]);
        model.no_overlap(sides, true).unwrap();
        let count = solver(&model, &format!("stress=true seed={seed}")).count().unwrap();
        assert_eq!(count.solutions, schedules(&tasks, &[]), "{tasks:?}");
    }
}
