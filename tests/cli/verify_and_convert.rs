use crate::{failure, output};

#[test]
fn verify_accepts_our_own_output() {
    for (problem, flags, verdict) in [
        ("examples/queens.xml", "--stats", "the solution holds"),
        ("examples/map.xml", "--all --json", "all 6 solutions hold"),
        ("examples/petersen.col", "", "the solution holds"),
        ("examples/petersen.col --colors 3", "--all", "all 120 solutions hold"),
    ] {
        let saved = output(&format!("solve {problem} {flags}"), "");
        assert_eq!(output(&format!("verify {problem} -"), &saved), format!("OK: {verdict}\n"));
    }
}

#[test]
fn verify_tells_a_fault_from_an_error() {
    let saved = output("solve examples/map.xml", "");
    failure("verify examples/map.xml -", &saved.replace("green", "red"), 1, "does not hold");
    failure("verify examples/map.xml -", "s UNSATISFIABLE\n", 2, "no solution");
    let best = output("solve examples/petersen.col", "");
    failure("verify examples/petersen.col - --colors 2", &best, 1, "outside its domain");
    failure("verify examples/petersen.col -", &best.replace("o 3", "o 2"), 1, "claimed");
}

#[test]
fn verify_checks_the_cost_that_is_claimed() {
    let verify = "verify fuzz/seeds/xcsp3/variables.xml -";
    let values =
        "v <instantiation><list> m[][] n s </list><values> 0 1 1 0 2 a </values></instantiation>";
    let json = r#"{"solution": {"m[0][0]": 0, "m[0][1]": 1, "m[1][0]": 1, "m[1][1]": 0, "n": 2, "s": "a"}"#;
    for claim in
        [format!("o 3\n\x1b[92mo 2\x1b[0m\n{values}"), format!("{json}, \"objective\": 2}}")]
    {
        output(verify, &claim);
        let wrong = claim.replace("o 2", "o 1").replace("2}", "1}");
        failure(verify, &wrong, 1, "a cost of 1 is claimed, but it is 2");
        let utf16: String = wrong.chars().flat_map(|c| [c, '\0']).collect();
        failure(verify, &utf16, 1, "a cost of 1 is claimed, but it is 2");
    }
}

#[test]
fn convert_writes_each_format() {
    let convert = |to| output(&format!("convert examples/petersen.col --colors 3 --to {to}"), "");
    assert!(output("solve - --count", &convert("xcsp3")).contains("SOLUTIONS 120\n"));
    assert_eq!(convert("flatzinc").matches("int_ne(").count(), 15);
    assert!(output("convert examples/queens.xml --to cnf", "").contains("\np cnf 64 "));
    assert!(convert("cnf").contains("c map 30 v10 3\np cnf 30 85\n"));
    assert_eq!(failure("convert examples/petersen.col --to cnf", "", 2, "--colors"), "");
}

#[test]
fn a_dash_is_standard_output() {
    let convert = "convert examples/map.xml --to cnf";
    assert_eq!(output(&format!("{convert} --out -"), ""), output(convert, ""));
}

#[test]
fn cnf_is_answered_as_sat_solvers_do_and_verified() {
    let problem = "fuzz/seeds/dimacs/satlib.cnf";
    assert_eq!(output("solve -", "p cnf 2 2\n1 0\n-1 -2 0\n"), "s SATISFIABLE\nv 1 -2 0\n");
    let all = output(
        "solve - --all",
        "p cnf 13 13\n1 0 2 0 3 0 4 0 5 0 6 0 7 0 8 0 9 0 10 0 11 0 12 0 -13 0",
    );
    assert!(all.starts_with("v 1 2 3 4 5 6 7 8 9 10 11 12\nv -13 0\n"), "{all}");
    for flags in ["--all", "--all --json"] {
        let saved = output(&format!("solve {problem} {flags}"), "");
        assert_eq!(output(&format!("verify {problem} -"), &saved), "OK: all 7 solutions hold\n");
    }
    failure(&format!("verify {problem} -"), "v 1 -2 3 4 0\n", 1, "clause");
    let converted = output("convert examples/petersen.col --colors 3 --to cnf", "");
    assert!(output("solve - --count", &converted).contains("SOLUTIONS 120\n"));
}
