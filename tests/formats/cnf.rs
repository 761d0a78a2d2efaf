//! DIMACS CNF: reading, verifying and converting it.

use std::io::Write;

use forecheck::formats::{self, ReadOptions};
use forecheck::{Config, Engine, Error, Model, Solver};

use crate::{assert_unsupported, count, model, refusal, verified};

/// x1 or not x2, and x2 or x3: four solutions.
const SMALL: &str = "p cnf 3 2\n1 -2 0\n2 3 0\n";

fn warnings(text: &str) -> String {
    formats::read(text.as_bytes()).unwrap().warnings.join("; ")
}

fn as_cnf(model: &Model) -> String {
    let mut text = Vec::new();
    formats::write_cnf(model, &mut text).unwrap();
    String::from_utf8(text).unwrap()
}

#[test]
fn the_layout_of_the_text_does_not_matter() {
    for text in [
        SMALL,
        "c one\nc\n\n P  CNF\t3  2 \r\n 1 -2 0 2\r\nc within a clause\r\n3\r\n0",
        "p cnf 3 2\n1 -2 0 c a remark\n+2 3 0\n%\n0\n\n",
        "p cnf 3 2\n1 -2 0\n2 3 0\x1a",
    ] {
        assert_eq!((count(&model(text)), &warnings(text)[..]), (4, ""), "{text}");
    }
    let mut archive = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    archive.write_all(SMALL.as_bytes()).unwrap();
    assert_eq!(count(&model(archive.finish().unwrap())), 4);
}

#[test]
fn every_variable_counts_and_an_empty_clause_is_false() {
    assert_eq!(count(&model("p cnf 0 0\n")), 1);
    assert_eq!(count(&model("p cnf 5 1\n-2 0\n")), 16);
    assert_eq!(count(&model("p cnf 2 2\n1 2 0\n0\n")), 0);
}

#[test]
fn the_clauses_outweigh_a_header_that_disagrees() {
    for (text, words) in [
        ("p cnf 2 2\n1 -2 0\n2 3 0\n", "declares 2 variables, but the clauses go up to 3"),
        ("p cnf 3 1\n1 -2 0\n2 3 0\n", "declares 1 clauses, but 2 follow"),
        ("p cnf 3 4000000000000\n1 -2 0\n2 3 0\n", "may be cut"),
        ("p cnf 3 2\n1 -2 0\n2 3", "does not end with 0"),
        ("c ind 1 0\np cnf 3 2\n1 -2 0\n2 3 0", "project"),
    ] {
        assert_eq!(count(&model(text)), 4, "{text}");
        assert!(warnings(text).contains(words), "{text}");
    }
}

#[test]
fn extensions_and_mistakes_are_refused() {
    assert_unsupported("p wcnf 2 1 9\n9 1 2 0\n", "p wcnf");
    assert_unsupported("p cnf 2 1\na 1 0\ne 2 0\n1 2 0\n", "quantifier");
    assert_unsupported("p cnf 2 1\nx1 2 0\n", "XOR");
    refusal("p cnf 2\n1 2 0\n", "line 1");
    refusal("p cnf 2 1\n1 2.5 0\n", "line 2");
    refusal("p cnf 2 2\n1 2 0\n%\n-1 0\n", "line 4");
    refusal("p cnf 2 1\np cnf 2 1\n", "a second `p` line");
    refusal("p cnf 2 1\n-9223372036854775808 0\n", "--max-variables");
    refusal("p cnf 99999999999 1\n", "--max-variables");
    let mut options = ReadOptions::default();
    options.max_terms = 1;
    let error = formats::read_with(SMALL.as_bytes(), &options).unwrap_err();
    assert!(error.to_string().contains("--max-terms"), "{error}");
}

#[test]
fn both_engines_and_every_conversion_agree_with_a_truth_table() {
    const VARIABLES: i64 = 6;
    let mut state = 1u64;
    let mut below = |bound: i64| {
        // Knuth's linear congruential generator.
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (state >> 33) as i64 % bound
    };
    for longest in (1..=8).cycle().take(64) {
        let mut clause = || -> Vec<i64> {
            let length = 1 + below(longest);
            (0..length).map(|_| (1 + below(VARIABLES)) * (2 * below(2) - 1)).collect()
        };
        let clauses: Vec<_> = (0..7).map(|_| clause()).collect();
        let is_true =
            |bits: i64, literal: i64| (bits >> (literal.abs() - 1) & 1 == 1) == (literal > 0);
        let holds = |&bits: &i64| clauses.iter().all(|it| it.iter().any(|&l| is_true(bits, l)));
        let expected = (0..1 << VARIABLES).filter(holds).count() as u128;

        let literals = clauses.iter().flat_map(|clause| clause.iter().chain([&0]));
        let body: Vec<String> = literals.map(i64::to_string).collect();
        let text = format!("p cnf {VARIABLES} 7\n{}", body.join(" "));
        let read = model(&text);
        let mut config = Config::default();
        config.engine = Engine::Reference;
        assert_eq!(Solver::new(&read, config).unwrap().count().unwrap().solutions, expected);
        assert_eq!([count(&read), count(&model(as_cnf(&read)))], [expected; 2], "{text}");
        assert!(crate::properties::convert(text.as_bytes()), "{text}");
    }
}

#[test]
fn clauses_are_written_back_as_they_were_read() {
    assert!(as_cnf(&model(SMALL)).ends_with(SMALL));
    let mut extended = model("p cnf 3 1\n1 -2 3 0\n");
    let (first, other) = (extended.vars().next().unwrap(), extended.variable("y", 0..3));
    extended.require(first.less_than(other)).unwrap();
    assert_eq!([count(&extended), count(&model(as_cnf(&extended)))], [10; 2]);
}

#[test]
fn the_output_of_a_sat_solver_is_verified() {
    let instance = formats::read(SMALL.as_bytes()).unwrap();
    for output in ["c 12 conflicts\ns SATISFIABLE\nv 1 -2\nv 3 0\n", "SAT\n1 -2 3 0\n"] {
        assert_eq!(verified(&instance, output).unwrap(), [[1, 0, 1]]);
    }
    assert_eq!(verified(&instance, "v 1 2 3 0\nv -1 -2 3 0\n").unwrap().len(), 2);
    assert!(verified(&instance, "s UNSATISFIABLE\n").unwrap().is_empty());
    for wrong in ["v -1 2 3 0", "v 1 2 0", "v 1 2 3 4 0", "v 1 2 3 -3 0"] {
        let error = verified(&instance, wrong).unwrap_err();
        assert!(matches!(error.without_line(), Error::Violation(_)), "{wrong}: {error}");
    }
    assert!(matches!(verified(&instance, "v 1 2 3"), Err(Error::Invalid(_))));
}
