//! Declarations, literals, annotations, limits and mistakes.

use forecheck::formats::{self, ReadOptions};
use forecheck::{Config, Error, Outcome, Solver};

use crate::{assert_unsupported, count, model, model_of, refusal};

/// Every solution as it is printed, in the order of the file's search.
pub fn printed(text: &str) -> Vec<String> {
    let instance = formats::read(text.as_bytes()).unwrap();
    let mut config = Config::default();
    config.strategy = instance.strategy.clone();
    let mut solver = Solver::new(&model_of(&instance, None), config).unwrap();
    let print = |solution| {
        let mut out = Vec::new();
        for output in instance.outputs.as_ref().unwrap() {
            output.write(&solution, &mut out).unwrap();
        }
        String::from_utf8(out).unwrap()
    };
    solver.solutions().unwrap().map(print).collect()
}

#[test]
fn every_kind_of_declaration_and_literal_is_read() {
    let text = r#"% A comment; with "anything" in it.
        predicate mine(array [int, int] of var int: x, set of 1..3: s, var 0.5..1.5: f);
        int: ten = 0xA; bool: yes = true; set of int: odd = {7, 1, 0o11, 3};
        array [1..2] of int: weights = [1, -0x1,];
        array [1..2] of set of int: sets = [odd, 1..0];
        array [1..0] of set of int: none = [];
        var int: _x :: note("a \" ) ; % é", [deep(1.5e3, {1, 2}), 1..2]) :: "name" :: output_var;
        var 8..20: alias::output_var=_x;
        var -9223372036854775808..9223372036854775807: least :: output_var = -9223372036854775808;
        var bool: flag :: output_var = yes;
        array [1..4] of var int: m :: output_array([0..1, -1..0]) = [_x, ten, 2, alias];
        array [1..1] of var bool: cube :: output_array([1..1, 1..1, 2..2]) = [false];
        array [1..0] of var int: empty :: output_array([1..0]) = [];
        constraint set_in(_x, sets[1]) :: domain :: mzn_path("x");
        constraint int_lin_le(weights, [m[1], ten], 0);
        solve satisfy;"#;
    let expected = "_x = 9;\nalias = 9;\nleast = -9223372036854775808;\nflag = true;\n\
        m = array2d(0..1, -1..0, [9, 10, 2, 9]);\ncube = array3d(1..1, 1..1, 2..2, [false]);\n\
        empty = array1d(1..0, []);\n";
    assert_eq!(printed(text), [expected]);
    assert_eq!(printed(&text.replace('\n', "\r\n")), [expected]);
}

#[test]
fn declared_domains_bind_aliases_constants_and_arrays() {
    let counted =
        |items| count(&model(format!("var 1..9: x :: output_var; {items} solve satisfy;")));
    assert_eq!(counted("var {2, 4, 12}: y = x;"), 2);
    assert_eq!(counted("var 1..3: y = 4;"), 0);
    assert_eq!(counted("array [1..2] of var 7..20: a = [x, 8];"), 3);
    assert_eq!(counted("var 5..4: y;"), 0);
    let old = "array [1..2] of var 1..3: a :: output_array([1..2]); constraint int_lt(a[1], a[2]);";
    assert_eq!(counted(old), 27);
}

#[test]
fn solutions_differ_in_their_output_variables() {
    let text = "var 1..3: x :: output_var; var 1..3: y; var bool: unused;
        constraint int_lt(x, y); solve satisfy;";
    assert_eq!(count(&model(text)), 2);
    assert_eq!(printed(text).len(), 2);
    assert_eq!(count(&model(text.replace(":: output_var", ""))), 1);
}

#[test]
fn nonshifted_elements_ignore_the_indices_of_an_output_array() {
    let text = "var -5..5: i :: output_var;
        array [1..2] of var int: a :: output_array([-1..0]) = [4, 7];
        constraint array_var_int_element_nonshifted(i, a, 4); solve satisfy;";
    assert_eq!(printed(text), ["i = 1;\na = array1d(-1..0, [4, 7]);\n"]);
    let matrix = text.replace("[-1..0]", "[1..1, 1..2]");
    assert_unsupported(matrix.replace("_nonshifted(i,", "2d_nonshifted(i, i,"), "shape");
}

#[test]
fn arithmetic_is_exact() {
    let text = "var 1..3: x :: output_var; var 1..3: y :: output_var;
        constraint int_lin_le([4611686018427387904, -4611686018427387904], [x, y], -1);
        solve satisfy;";
    assert_eq!(count(&model(text)), 3);
    refusal("int: n = 9223372036854775808;", "overflow");
    refusal("int: n = -0x8000000000000001;", "overflow");
}

#[test]
fn objectives_are_optimised() {
    for (goal, best) in [("minimize z", -2), ("maximize z", 7), ("maximize 4", 4)] {
        let model = model(format!(
            "var 1..3: x :: output_var; var -3..4: y; var int: z;
             constraint int_plus(x, y, z); solve {goal};"
        ));
        let outcome = Solver::new(&model, Config::default()).unwrap().solve().unwrap();
        let Outcome::Optimal(solution) = outcome else { panic!("{outcome:?}") };
        assert_eq!(model.objective_value(solution.values()), Some(best));
    }
}

#[test]
fn search_annotations_set_the_order_of_solutions() {
    let order = |search: &str| {
        let text = format!(
            "var 1..3: x :: output_var; var 1..2: y :: output_var; solve :: {search} satisfy;"
        );
        printed(&text).join(" ").replace(|c: char| !c.is_ascii_digit(), "")
    };
    assert_eq!(order("int_search([x, 7, y], input_order, indomain_max, complete)"), "323122211211");
    assert_eq!(order("int_search([x, y], first_fail, indomain_min)"), "112131122232");
    let nested = "seq_search([seq_search([]), seq_search([
        int_search([y], smallest, indomain_reverse_split, complete), warm_start([x], [2])]),
        int_search([x], largest, indomain_split, complete)])";
    assert_eq!(order(nested), "122232112131");
}

#[test]
fn an_annotation_that_is_not_followed_gets_one_warning() {
    let text = "var 1..3: x; solve :: restart_geometric(1.5, 10) :: seq_search([
        int_search([x], impact, indomain_min, complete), int_search([x], impact, indomain)]) satisfy;";
    let warnings = formats::read(text.as_bytes()).unwrap().warnings;
    let ignored = |name| format!("the search annotation `{name}` is ignored");
    assert_eq!(warnings, ["impact", "restart_geometric"].map(ignored));
}

#[test]
fn what_is_not_solved_is_refused_by_name() {
    for item in [
        "var float: f;",
        "var 0.0..1.0: f;",
        "var -1e3..1e3: f;",
        "array [1..1] of float: f = [0.5];",
        "constraint float_abs(1.0, 1.0);",
        "constraint int_le(x, 2.5);",
    ] {
        assert_unsupported(
            format!("var 1..2: x;\n{item} solve satisfy;"),
            "line 2: unsupported: floats",
        );
    }
    assert_unsupported("var set of 1..3: s; solve satisfy;", "set variables");
    assert_unsupported("constraint frobnicate_reif(1, true); solve satisfy;", "`frobnicate_reif`");
    assert_unsupported("constraint fzn_circuit([2, 1]); solve satisfy;", "`fzn_circuit`");
    assert_unsupported("% A model.\ninclude \"globals.mzn\";", "MiniZinc, not FlatZinc");
}

#[test]
fn mistakes_are_named() {
    for (item, words) in [
        ("constraint int_le(x, y);", "`y` is not declared"),
        ("var bool: x;", "`x` is declared twice"),
        ("constraint int_le(x);", "too few arguments"),
        ("constraint int_le(x, 1, true);", "too many arguments"),
        ("constraint int_le(x, [1]);", "argument 2"),
        ("constraint int_lin_le([x], [x], 1);", "constants as argument 1"),
        ("constraint int_lin_le([1, 2], [x], 1);", "lengths"),
        ("constraint bool_clause([x], []);", "Boolean"),
        ("constraint fzn_table_int([x, x], [1, 2, 3]);", "tuples"),
        ("array [1..2] of int: a = [1];", "length"),
        ("array [0..1] of int: a = [1, 2];", "1..n"),
        ("array [1..1] of int: a = [1]; int: b = a[2];", "no element 2"),
        ("array [1..2] of var int: a :: output_array([1..3]) = [x, x];", "shape"),
        ("var int: y :: note(\"open);", "string"),
        ("var 1..2x: y;", "expected an integer"),
        ("solve satisfy;", "nothing after"),
    ] {
        let error = refusal(format!("var 1..2: x;\n{item} solve satisfy;"), words);
        assert!(error.to_string().starts_with("line 2: "), "{error}");
    }
}

#[test]
fn a_cut_file_is_an_error() {
    let text =
        "var 1..12: x :: output_var :: a(\"é\"); constraint int_ne(x, 10); solve minimize x;";
    for (length, _) in text.char_indices() {
        assert!(formats::read(&text.as_bytes()[..length]).is_err(), "{}", &text[..length]);
    }
}

#[test]
fn limits_hold() {
    let over = |text: String, flag: &str| {
        assert!(matches!(refusal(text, flag).without_line(), Error::Limit(_)));
    };
    over("array [1..9000000000] of var bool: a;".into(), "--max-variables");
    over("var int: x; constraint fzn_among(1, [x], 1..9000000000);".into(), "--max-terms");
    let nested = |depth| {
        format!("solve :: {}x{} satisfy;", "seq_search([".repeat(depth), "])".repeat(depth))
    };
    assert_eq!(count(&model(nested(90_000))), 1);
    over(nested(110_000), "--max-nesting");
    over(format!("var bool: b :: {}", "f(".repeat(110_000)), "--max-nesting");

    // A name costs what it stands for, but a table or an element's constants are not made again.
    let mut options = ReadOptions::default();
    options.max_terms = 400;
    let repeated = |call: &str| {
        let (cells, calls) = (vec!["1"; 100].join(","), format!("constraint {call};").repeat(9));
        let text = format!("array [1..100] of int: t = [{cells}]; {calls} solve satisfy;");
        formats::read_with(text.as_bytes(), &options).map_err(|error| error.to_string())
    };
    assert!(repeated("fzn_table_int([1, 1], t)").is_ok());
    assert!(repeated("array_int_element(1, t, 1)").is_ok());
    for call in ["int_lin_eq(t, t, 1)", "fzn_all_equal_int(t)"] {
        assert!(repeated(call).unwrap_err().contains("--max-terms"), "{call}");
    }
}
