//! Constants that many constraints use take their memory once.

use forecheck::{Condition, Config, Model, Solver};

use crate::forms::closed;
use crate::{model, xcsp3};

const CITIES: usize = 150;

/// Less than the legs of the tour would take with one byte for each of their distances.
const MOST_MODEL_BYTES: i64 = CITIES.pow(3) as i64 / 4;

fn distances() -> Vec<Vec<i64>> {
    (0..CITIES as i64).map(|i| (0..CITIES as i64).map(|j| (i * j + i + j) % 50).collect()).collect()
}

fn joined(numbers: &[i64]) -> String {
    numbers.iter().map(i64::to_string).collect::<Vec<_>>().join(",")
}

fn legs() -> impl Iterator<Item = (usize, usize)> {
    (0..CITIES).map(|i| (i, (i + 1) % CITIES))
}

/// The model that `make` returns, which must hold on to little memory.
#[track_caller]
fn small(make: impl FnOnce() -> Model) -> Model {
    let mut made = None;
    let kept = allocation_counter::measure(|| made = Some(make())).bytes_current;
    assert!(kept < MOST_MODEL_BYTES, "{kept} bytes");
    made.unwrap()
}

#[test]
fn a_group_shares_its_matrix_all_the_way_to_search() {
    const MOST_SOLVER_BYTES: u64 = 32 << 20;
    let matrix: String = distances().iter().map(|row| format!("({})", joined(row))).collect();
    let args: String = legs().map(|(i, j)| format!("<args> x[{i}] x[{j}] d[{i}] </>")).collect();
    let element = format!("<element><matrix> {matrix} </><index> %0 %1 </><value> %2 </></>");
    let variables = format!(
        "<array id='x' size='[{CITIES}]'> 0..{} </><array id='d' size='[{CITIES}]'> 0..49 </>",
        CITIES - 1
    );
    let text = xcsp3(&closed(&variables), &closed(&format!("<group>{element}{args}</>")));
    let tour = small(|| model(&text));
    let taken =
        allocation_counter::measure(|| drop(Solver::new(&tour, Config::default()).unwrap()));
    assert!(taken.bytes_max < MOST_SOLVER_BYTES, "{} bytes", taken.bytes_max);
}

#[test]
fn flatzinc_shares_a_named_array() {
    let cells = CITIES * CITIES;
    let mut text = format!("array [1..{cells}] of int: a = [{}];", joined(&distances().concat()));
    text.extend(legs().map(|(i, _)| format!("var 1..{cells}: p{i}; var 0..49: d{i};")));
    text.extend(legs().map(|(i, _)| format!("constraint array_int_element(p{i}, a, d{i});")));
    text += "solve satisfy;";
    assert_eq!(small(|| model(&text)).constraint_count(), CITIES);
}

#[test]
fn the_model_shares_lists_that_are_equal() {
    let matrix = distances();
    small(|| {
        let mut model = Model::new();
        let x = model.variables(CITIES, 0..CITIES as i64);
        for (i, j) in legs() {
            model.element_matrix(&matrix, [0, 0], [x[i], x[j]], Condition::at_most(9)).unwrap();
        }
        model
    });
}
