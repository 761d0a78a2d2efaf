//! No solution reaches the user without its check against the model.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use forecheck::{Error, Model};

use crate::solver;

/// Two variables under a closure that allows every pair for as long as the flag is set. It is
/// tabulated when it is compiled, so only the check sees it change its mind.
fn fickle() -> (Model, Arc<AtomicBool>) {
    let (mut model, allows) = (Model::new(), Arc::new(AtomicBool::new(true)));
    let (x, flag) = (model.variables(2, 0..4), allows.clone());
    model.binary(x[0], x[1], move |_, _| flag.load(Relaxed)).unwrap();
    (model, allows)
}

#[test]
fn a_listing_ends_at_a_solution_that_fails_its_check() {
    for options in ["", "look-ahead=fc", "threads=2"] {
        let (model, allows) = fickle();
        let mut solver = solver(&model, options);
        let mut solutions = solver.solutions().unwrap();
        assert!(solutions.next().is_some());
        allows.store(false, Relaxed);
        assert_eq!(solutions.next(), None, "{options}");
        allows.store(true, Relaxed);
        assert_eq!(solutions.next(), None, "{options}");
        assert!(matches!(solutions.finish(), Err(Error::Violation(_))), "{options}");
        assert!(!solver.is_complete());
        assert_eq!(solver.solutions().unwrap().count(), 16, "{options}");
    }
}

#[test]
fn an_improvement_that_fails_its_check_is_not_given() {
    let (mut model, allows) = fickle();
    model.maximize(model.vars().next().unwrap()).unwrap();
    let mut solver = solver(&model, "");
    allows.store(false, Relaxed);
    let mut improvements = solver.improvements().unwrap();
    assert_eq!(improvements.next(), None);
    assert!(matches!(improvements.finish(), Err(Error::Violation(_))));
    assert!(!solver.is_complete());
    assert!(matches!(solver.solve(), Err(Error::Violation(_))));
}
