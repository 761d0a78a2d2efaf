//! How seldom costly constraints are asked.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use forecheck::Model;
use forecheck::generate::Hard;

use crate::{ENGINES, config, first_solution, solver};

/// A lazy constraint on every pair of variables, and a count of the times that they are asked.
fn lazy_clique(n: usize, values: i64, test: fn(i64, i64, i64) -> bool) -> (Model, Arc<AtomicU64>) {
    let (mut model, calls) = (Model::new(), Arc::new(AtomicU64::new(0)));
    let vars = model.variables(n, 0..values);
    for (i, &x) in vars.iter().enumerate() {
        for (gap, &y) in (1..).zip(&vars[i + 1..]) {
            let calls = calls.clone();
            let counted = move |a, b| {
                calls.fetch_add(1, Relaxed);
                test(gap, a, b)
            };
            model.lazy_binary(x, y, counted).unwrap();
        }
    }
    (model, calls)
}

fn queens(gap: i64, a: i64, b: i64) -> bool {
    a != b && (a - b).abs() != gap
}

#[test]
fn under_a_static_order_mfc_walks_the_tree_of_fc_with_no_more_checks() {
    let mut saved = 0;
    for seed in 0..60 {
        let class =
            Hard { vars: 6 + seed % 5, values: 3 + seed % 4, density: 0.4 + seed as f64 / 100.0 };
        let model = class.generate(seed).unwrap();
        for order in ["var-order=lex", "var-order=deg", "var-order=deg val-order=lsvf"] {
            let search = |options: String| {
                let mut solver = solver(&model, &format!("{order} {options}"));
                let solutions: Vec<_> = solver.solutions().unwrap().collect();
                ((solutions, solver.stats().nodes), solver.stats().checks.unwrap())
            };
            let (fc_tree, fc_checks) = search("look-ahead=fc engine=reference".into());
            for engine in ENGINES {
                let (tree, checks) = search(format!("look-ahead=mfc {engine}"));
                assert_eq!(tree, fc_tree, "seed {seed}, {order}, {engine}");
                assert!(checks <= fc_checks, "seed {seed}, {order}, {engine}");
                saved += fc_checks - checks;
            }
        }
    }
    assert!(saved > 0);
}

/// A whole search assigns every value that it ranks. So with a trial for each value, and no
/// second one on assigning it, LVO asks exactly as often as plain `fc` does.
#[test]
fn lvo_does_not_redo_a_trial_when_it_assigns() {
    for engine in ENGINES {
        for n in 4..=7 {
            let calls = |val_order| {
                let (model, calls) = lazy_clique(n, n as i64, queens);
                let options = format!("look-ahead=fc val-order={val_order} {engine}");
                assert!(solver(&model, &options).count().unwrap().complete);
                calls.load(Relaxed)
            };
            let plain = calls("lex");
            assert!(plain > 0);
            for lvo in ["mc", "md", "wmd", "pds"] {
                assert_eq!(calls(lvo), plain, "{n} queens, {lvo}, {engine}");
            }
        }
    }
}

#[test]
fn each_check_of_mfc_is_one_call() {
    for engine in ENGINES {
        let (model, calls) = lazy_clique(8, 8, queens);
        let mut solver = solver(&model, &format!("look-ahead=mfc var-order=lex {engine}"));
        assert_eq!(calls.load(Relaxed), 0, "{engine} asked before search");
        assert_eq!(solver.solutions().unwrap().count(), 92);
        // Each solution is then checked against the model's 28 constraints.
        assert_eq!((solver.stats().checks, calls.load(Relaxed)), (Some(12276), 12276 + 92 * 28));
    }
}

#[test]
fn mfc_looks_at_few_of_a_million_values() {
    for options in ["", "look-ahead=mfc", "look-ahead=mfc engine=reference"] {
        let (model, calls) = lazy_clique(10, 1_000_000, |_, a, b| (a - b).abs() >= 100);
        let (mut values, _) = first_solution(&model, config(options));
        values.sort_unstable();
        assert_eq!(values, Vec::from_iter((0..10).map(|i| 100 * i)), "{options}");
        assert!(calls.load(Relaxed) < 50_000, "{options}");
    }
}

#[test]
fn the_memory_of_mfc_follows_its_checks() {
    let (model, _) = lazy_clique(40, 1_000_000, |_, a, b| a != b);
    let used = allocation_counter::measure(|| {
        assert_eq!(first_solution(&model, config("look-ahead=mfc")).1.nodes, 40);
    });
    // A bit for each value of each pair would be 97 MB.
    assert!(used.bytes_max < 16 << 20, "{} bytes", used.bytes_max);
}
