//! FlatZinc in JSON.

use forecheck::formats::{self, ReadOptions};
use forecheck::{Config, Outcome, Solver};

use super::syntax::printed;
use crate::{assert_unsupported, model, refusal};

/// A file with the variable x in 1..3, in which each of `sections` replaces the plain one.
fn file(sections: &[(&str, &str)]) -> String {
    let plain = [
        ("variables", r#"{"x": {"type": "int", "domain": [[1, 3]]}}"#),
        ("arrays", "{}"),
        ("constraints", "[]"),
        ("output", r#"["x"]"#),
        ("solve", r#"{"method": "satisfy"}"#),
        ("version", r#""1.0""#),
    ];
    let line = |(key, plain): (&str, &str)| {
        let given = sections.iter().find(|section| section.0 == key);
        format!("\"{key}\": {}", given.map_or(plain, |section| section.1))
    };
    format!("{{{}}}", plain.map(line).join(",\n"))
}

#[test]
fn every_kind_of_declaration_and_literal_is_read_in_any_order() {
    let text = r#" {
        "output": ["x", "alias", "flag", "row", "flags", "empty"],
        "solve": {"method": "satisfy"},
        "constraints": [
            {"args": ["x", {"set": [[2, 4], [9, 12]]}], "id": "set_in", "ann": [{"string": "\""}]},
            {"id": "int_lin_le", "args": ["weights", ["x", 10], -1], "defines": "x"},
            {"id": "forecheck_regular_nfa", "args": [[1], 1, 1, "sets", 1, {"set": [[1, 1]]}]}],
        "arrays": {
            "weights": {"a": [1, -1]}, "sets": {"a": [{"set": [[1, 1]]}]}, "empty": {"a": []},
            "row": {"a": ["x", -9223372036854775808]}, "flags": {"a": [false, "flag"]}},
        "variables": {
            "alias": {"type": "int", "rhs": "x"},
            "x": {"type": "int", "domain": [[0, 1], [8, 20]], "defined": true},
            "flag": {"type": "bool", "domain": [[true, true]]},
            "hidden": {"type": "bool"}}}"#;
    let expected = "x = 9;\nalias = 9;\nflag = true;\n\
        row = array1d(1..2, [9, -9223372036854775808]);\nflags = array1d(1..2, [false, true]);\n\
        empty = array1d(1..0, []);\n";
    assert_eq!(printed(text), [expected]);
}

#[test]
fn search_annotations_are_followed_or_warned_of() {
    let solve = r#"{"method": "satisfy", "ann": ["restart_none", {"id": "seq_search", "args": [[
        {"id": "int_search", "args": [["x"], "impact", "indomain_max", "complete"]}]]}]}"#;
    let text = file(&[("solve", solve)]);
    assert_eq!(printed(&text), ["x = 3;\n", "x = 2;\n", "x = 1;\n"]);
    let warnings = formats::read(text.as_bytes()).unwrap().warnings;
    assert!(matches!(&warnings[..], [a, b] if a.contains("impact") && b.contains("restart_none")));
}

#[test]
fn an_objective_is_optimised() {
    for (method, best) in [("minimize", 1), ("maximize", 3)] {
        let solve = format!(r#"{{"method": "{method}", "objective": "x"}}"#);
        let model = model(file(&[("solve", &solve)]));
        let outcome = Solver::new(&model, Config::default()).unwrap().solve().unwrap();
        assert!(matches!(outcome, Outcome::Optimal(solution) if solution.values() == [best]));
    }
}

#[test]
fn what_is_not_solved_is_refused_by_name() {
    for (key, section, words) in [
        ("variables", r#"{"x": {"type": "float"}}"#, "floats"),
        ("variables", r#"{"x": {"type": "set of int"}}"#, "set variables"),
        ("arrays", r#"{"a": {"a": [0.5]}}"#, "floats"),
        ("arrays", r#"{"a": {"a": [1e-3]}}"#, "floats"),
        ("constraints", r#"[{"id": "frobnicate", "args": []}]"#, "`frobnicate`"),
        ("version", r#""2.0""#, "version 2.0"),
    ] {
        assert_unsupported(file(&[(key, section)]), words);
    }
}

#[test]
fn mistakes_are_named_with_their_lines() {
    for (key, section, line, words) in [
        ("variables", r#"{"x": {}}"#, 1, "needs `type`"),
        ("variables", r#"{"x": {"type": "real"}}"#, 1, "expected a type"),
        ("variables", r#"{"x": {"type": "int", "domain": [[1]]}}"#, 1, "two ends"),
        ("variables", r#"{"x": {"type": "int", "domain": [[1, 2, 3]]}}"#, 1, "at most 2"),
        ("variables", r#"{"x": {"type": "int", "type": "int"}}"#, 1, "`type` is given twice"),
        ("arrays", r#"{"x": {"a": []}}"#, 2, "`x` is declared twice"),
        ("arrays", r#"{"a": {"a": [9223372036854775808]}}"#, 2, "overflow"),
        ("arrays", r#"{"a": {"a": [[1]]}}"#, 2, "expected an integer"),
        ("arrays", r#"{"a": {"a": [null]}}"#, 2, "expected an integer"),
        ("arrays", "[]", 2, "expected an object"),
        ("constraints", "[\n{\"id\": \"int_le\", \"args\": [\"y\", 1]}]", 4, "`y` is not declared"),
        ("constraints", r#"[{"id": "int_le", "args": ["x"]}]"#, 3, "too few arguments"),
        ("constraints", "[,]", 3, "malformed JSON"),
        ("output", "[1]", 4, "expected a name"),
        ("solve", r#"{"method": "minimize"}"#, 5, "needs `objective`"),
        ("solve", r#"{"method": "guess"}"#, 5, "`satisfy`"),
    ] {
        let error = refusal(file(&[(key, section)]), words);
        assert!(error.to_string().starts_with(&format!("line {line}: ")), "{error}");
    }
    refusal(r#"{"n": 3}"#, "JSON FlatZinc needs `variables`");
}

#[test]
fn limits_hold() {
    let long = file(&[("arrays", &format!(r#"{{"a": {{"a": {:?}}}}}"#, [1; 100]))]);
    let mut options = ReadOptions::default();
    options.max_terms = 50;
    let error = formats::read_with(long.as_bytes(), &options).unwrap_err();
    assert!(error.to_string().contains("max-terms"), "{error}");
    options.max_variables = 0;
    let error = formats::read_with(long.as_bytes(), &options).unwrap_err();
    assert!(error.to_string().contains("max-variables"), "{error}");

    let (open, close) = (r#"{"id": "seq_search", "args": [["#.repeat(1000), "]]}".repeat(1000));
    let solve = format!(r#"{{"method": "satisfy", "ann": [{open}{close}]}}"#);
    assert_unsupported(file(&[("solve", &solve)]), "nested");
}
