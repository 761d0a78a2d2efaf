//! The fuzzer's comparisons, as seeded property tests.

use std::collections::BTreeSet;

use crate::harness::{self, calls, general};

pub fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| text.parse().expect("a whole number"))
}

/// Checks many seeds, and returns how far each went, if they are enough to judge the draws by.
/// Cases that are all trivial, or all cut short, would pass without showing anything.
fn run<T>(name: &str, usual: u64, check: fn(&[u8]) -> Result<T, String>) -> Option<Vec<T>> {
    let (first, cases) = (setting("FORECHECK_SEED", 0), setting("FORECHECK_CASES", usual));
    let (mut reached, mut faults) = (Vec::new(), Vec::new());
    for seed in first..first + cases {
        match check(&seed.to_le_bytes()) {
            Ok(reach) => reached.push(reach),
            Err(fault) => faults.push(format!(
                "{fault}\n  FORECHECK_SEED={seed} FORECHECK_CASES=1 cargo test --test search differential::{name}"
            )),
        }
        if faults.len() == 5 {
            break;
        }
    }
    assert!(faults.is_empty(), "\n{}", faults.join("\n\n"));
    (cases >= usual).then_some(reached)
}

#[track_caller]
fn assert_share<T>(reached: &[T], least_percent: usize, what: &str, test: fn(&T) -> bool) {
    let percent = 100 * reached.iter().filter(|reach| test(reach)).count() / reached.len();
    println!("{percent}% {what}");
    assert!(percent >= least_percent, "only {percent}% {what}");
}

#[test]
fn binary_problems_agree_with_the_truth_and_the_reference_trees() {
    let Some(reached) = run("binary", 1500, harness::check) else { return };
    assert_share(&reached, 15, "unsatisfiable", |it| it.solutions == Some(0));
    assert_share(&reached, 15, "enumerated", |it| it.solutions > Some(1));
    assert_share(&reached, 15, "with the whole tree", |it| it.whole_tree);
    assert_share(&reached, 3, "with jumps", |it| it.backjumped);
}

#[test]
fn general_problems_agree_with_brute_force() {
    let Some(reached) = run("general", 2000, general::check) else { return };
    assert_share(&reached, 20, "unsatisfiable", |it| it.solutions == Some(0));
    assert_share(&reached, 35, "enumerated", |it| it.solutions > Some(1));
    assert_share(&reached, 8, "optimized", |it| it.optimized && it.solutions > Some(1));
    assert_share(&reached, 3, "with wide domains", |it| it.wide && it.solutions > Some(1));
    let enumerated = reached.iter().filter(|it| it.solutions > Some(1));
    let kinds: BTreeSet<&String> = enumerated.flat_map(|it| &it.kinds).collect();
    assert_eq!(kinds.len(), 27, "{kinds:?}");
}

/// Its listing once went through the values of a quotient near 2^62, while a hidden divisor was open.
#[test]
fn a_wide_subterm_is_not_guessed_before_its_variables() {
    general::check(&3_201_831u64.to_le_bytes()).unwrap();
}

#[test]
fn unbounded_problems_agree_with_brute_force_near_zero() {
    let Some(reached) = run("unbounded", 600, general::unbounded::check) else { return };
    assert_share(&reached, 10, "unsatisfiable", |it| it.solutions == Some(0));
    assert_share(&reached, 5, "counted", |it| it.solutions > Some(0));
    assert_share(&reached, 5, "optimized", |it| it.optimized);
}

#[test]
fn calls_in_any_order_agree_with_a_fresh_reference() {
    let Some(reached) = run("calls", 1000, calls::check) else { return };
    assert_share(&reached, 10, "with a search resumed", |it| it.resumed > 0);
    assert_share(&reached, 5, "with a failure explained", |it| it.explained > 0);
    assert_share(&reached, 5, "with a split", |it| it.split > 0);
    assert_share(&reached, 10, "with a constraint added", |it| it.narrowed > 0);
    assert_share(&reached, 1, "with a name blamed", |it| it.blamed > 0);
}

/// Propagation once made no headway in a level that changed more cells than the solver began with.
#[test]
fn a_live_solver_has_room_for_the_cells_that_it_gains() {
    calls::check(&3_340_894u64.to_le_bytes()).unwrap();
}
