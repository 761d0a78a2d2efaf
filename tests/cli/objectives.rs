use serde_json::{Value, json};

use crate::solve::last_object;
use crate::{output, run};

const AREA: &str = "<instance format='XCSP3' type='COP'>
    <variables> <var id='x'> 0..10 </var> <var id='y'> 0..10 </var> <var id='z'> 0..100 </var> </variables>
    <constraints> <intension> eq(add(x,y),10) </intension> <intension> eq(mul(x,y),z) </intension> </constraints>
    <objectives> <maximize> z </maximize> </objectives> </instance>";

#[test]
fn each_improvement_has_its_line() {
    let out = output("solve -", AREA);
    let values: Vec<i64> =
        out.lines().filter_map(|line| line.strip_prefix("o ")?.parse().ok()).collect();
    assert!(values.is_sorted_by(|a, b| a < b), "{out}");
    assert!(out.contains("o 25\ns OPTIMUM FOUND\nv ") && out.contains(" 5 5 25 "), "{out}");
    assert_eq!(output("solve - -i", AREA).matches("</instantiation>").count(), values.len() + 1);
    assert_eq!(output("solve -", &AREA.replace("y),10", "y),21")), "s UNSATISFIABLE\n");
}

#[test]
fn json_has_the_objective() {
    let out = output("solve - --json -i", AREA);
    let objects: Vec<Value> = out.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert!(objects.iter().all(|object| object["objective"] == object["solution"]["z"]), "{out}");
    let best = last_object("solve - --json", AREA);
    assert_eq!((&best["status"], &best["objective"]), (&json!("optimal"), &json!(25)));
}

#[test]
fn listing_and_counting_ignore_the_objective_and_say_so() {
    for flag in ["--all", "--count"] {
        let run = run(&format!("solve - {flag}"), AREA);
        assert!(run.out.ends_with("s SATISFIABLE\nd FOUND SOLUTIONS 11\nd COMPLETE EXPLORATION\n"));
        assert!(run.err.contains("ignore the objective"), "{}", run.err);
    }
}

#[test]
fn an_option_without_effect_gets_a_warning() {
    let run = run("solve - --backjump conflict", AREA);
    assert!(run.err.contains("warning: --backjump has no effect"), "{}", run.err);
    assert!(run.out.contains("s OPTIMUM FOUND"));
}

#[test]
fn the_bound_and_the_gap_are_shown_in_each_form() {
    let best = last_object("solve - --json", AREA);
    assert_eq!((&best["bound"], &best["gap"]), (&json!(25), &json!(0)));
    assert!(
        output("solve - --stats", AREA).contains("c bound          25\nc gap            0.00%\n")
    );
    let flatzinc = "var 3..9: x :: output_var; solve minimize x;";
    assert!(output("solve - -s", flatzinc).contains("%%%mzn-stat: objectiveBound=3\n"));
    assert!(run("solve - --gap -1", AREA).err.contains("gap must be 0 or more"));
}
