use std::env;

use crate::{KNAPSACK, Lab};

const FORECHECK: &str = env!("CARGO_BIN_EXE_forecheck");

#[test]
fn a_sound_solver_passes() {
    let line = format!("crosscheck --against '\"{FORECHECK}\" solve {{}}' --problems 3");
    Lab::new().says(0, &line, "problems: 11, agreed: 11");
}

#[test]
fn a_solver_that_drops_a_tuple_is_caught_and_the_file_shrunk() {
    let lab = Lab::new();
    lab.write("solver.sh", &format!("sed 's/(0,0)//' \"$1\" | '{FORECHECK}' solve -"));
    let class = "model-b vars=10 values=3 forbidden=3 constraints=15";
    let line = format!("crosscheck --against 'sh solver.sh {{}}' --class '{class}' --problems 5");
    lab.says(1, &line, "shrunk from 15 constraints to 1,");
    let small = lab.read("crosscheck/invalid-solution-1-small.xml");
    assert!(small.contains("(0,0)") && small.matches('(').count() == 1, "{small}");
}

#[test]
fn findings_are_told_apart() {
    let lab = Lab::new();
    let queens = |values: [u8; 4]| {
        let lines = (0..4).map(|i| format!("echo 'x_{i} = {};'\n", values[i]));
        lines.collect::<String>() + "echo ----------"
    };
    for (script, flags, status, finding) in [
        ("echo s UNSATISFIABLE", "", 1, "wrong verdict: 1"),
        ("exit 3", "", 1, "crash: 1"),
        ("sleep 60", "--time-limit 0.1", 0, "time-out: 1"),
        ("echo s UNKNOWN", "", 0, "declined: 1"),
        (&queens([1, 3, 0, 2]), "--format flatzinc", 0, "agreed: 1"),
        (&queens([1, 3, 0, 0]), "--format flatzinc", 1, "invalid solution: 1"),
    ] {
        lab.write("solver.sh", script);
        let line = format!("crosscheck --against 'sh solver.sh {{}}' --class 'queens n=4' {flags}");
        lab.says(status, &line, finding);
    }
}

#[test]
fn an_optimum_that_can_be_beaten_is_a_wrong_verdict() {
    let lab = Lab::new();
    lab.write("k.xml", KNAPSACK);
    let says = |verdict: &str, values: &str| {
        let list = format!("<list> x[] </list> <values> {values} </values>");
        format!("echo s {verdict}; echo 'v <instantiation> {list} </instantiation>'")
    };
    for (script, status, finding) in [
        (format!("'{FORECHECK}' solve \"$1\""), 0, "agreed: 1"),
        (says("OPTIMUM FOUND", "3 1 0"), 0, "agreed: 1"),
        (says("SATISFIABLE", "3 0 1"), 0, "agreed: 1"),
        (says("OPTIMUM FOUND", "3 0 1"), 1, "it says optimal at 10, forecheck optimal at 11"),
        (says("OPTIMUM FOUND", "3 2 0"), 1, "invalid solution: 1"),
    ] {
        lab.write("solver.sh", &script);
        lab.says(status, "crosscheck --against 'sh solver.sh {}' k.xml", finding);
    }
}

#[test]
#[ignore = "needs Java, ACE 2.6 at $ACE_JAR, and the benchmark files"]
fn the_invalid_solution_of_ace_is_caught_and_shrunk() {
    let jar = env::var("ACE_JAR").expect("ACE_JAR is the path of ACE-2.6.jar");
    let shared = env::var("FORECHECK_SHARED");
    let shared = shared.unwrap_or(concat!(env!("CARGO_MANIFEST_DIR"), "/../shared").into());
    let file = format!("{shared}/instances/xcsp3/qwh/qwh-10-57-0_X2.xml.xz");
    let lab = Lab::new();
    // Shrinking starts Java some hundreds of times.
    let java = "java -XX:TieredStopAtLevel=1 -XX:+UseSerialGC";
    let line =
        format!("crosscheck --against '{java} -jar \"{jar}\" {{}}' '{file}' --time-limit 60");
    lab.says(1, &line, "invalid solution: 1");
    assert!(lab.read("crosscheck/invalid-solution-1-small.xml").len() < 1000);
}
