//! Wide and unbounded integers: small files that solvers are known to hang on or to refuse.

use std::path::{Path, PathBuf};

use forecheck::{Config, Outcome, Result, Solver, formats};

use crate::{model_of, xcsp3};

/// Far fewer than it takes to go through the values of any wide domain here.
const NODES: u64 = 50_000;

const WIDE: &str = "0..1000000000000";
const SIGNED: &str = "-1000000000000..1000000000000";

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/formats/integers")
}

/// The answer, in the words of `expected.tsv`.
fn answer(text: &str, counts: bool) -> Result<String> {
    let instance = formats::read(text.as_bytes())?;
    let (model, mut config) = (model_of(&instance, None), Config::default());
    (config.strategy, config.node_limit) = (instance.strategy, Some(NODES));
    let mut solver = Solver::new(&model, config)?;
    if counts {
        let count = solver.count()?;
        return Ok(format!("count:{}{}", count.solutions, if count.complete { "" } else { "+" }));
    }
    Ok(match solver.solve()? {
        Outcome::Optimal(best) if let Some(value) = model.objective_value(best.values()) => {
            format!("optimum:{value}")
        }
        Outcome::Unsatisfiable => "unsatisfiable".into(),
        Outcome::Unknown => "unknown".into(),
        _ => "satisfiable".into(),
    })
}

/// A description of the fault, if there is one. `error:WORDS` expects a refusal that has the words.
fn fault(name: &str, text: &str, expected: &str) -> Option<String> {
    let words = expected.strip_prefix("error:");
    let has_objective = text.contains("imize");
    let found = answer(text, expected.starts_with("count") || (words.is_some() && !has_objective));
    let is_right = match &found {
        Ok(answer) => answer == expected,
        Err(error) => words.is_some_and(|words| error.to_string().contains(words)),
    };
    (!is_right).then(|| format!("{found:?}, not {expected}, for {name}"))
}

#[test]
fn each_file_has_its_answer() {
    let table = std::fs::read_to_string(folder().join("expected.tsv")).unwrap();
    for (file, expected) in table.lines().skip(1).map(|row| row.split_once('\t').unwrap()) {
        let text = std::fs::read_to_string(folder().join(file)).unwrap();
        assert_eq!(fault(file, &text, expected), None);
    }
}

fn flatzinc(short: &str) -> String {
    short.replace('!', " :: output_var").replace('W', WIDE).replace('S', SIGNED)
}

/// A domain may be `W` or `S`, or `I` for every integer.
fn from_expressions(variables: &str, expressions: &str, objective: Option<&str>) -> String {
    let variable = |declaration: &str| {
        let (name, values) = declaration.split_once(' ').unwrap();
        format!(
            "<var id='{name}'> {} </var>",
            flatzinc(values).replace('I', "-infinity..+infinity")
        )
    };
    let constraints = expressions.split(' ').map(|it| format!("<intension> {it} </intension>"));
    let variables = String::from_iter(variables.split(", ").map(variable));
    let text = xcsp3(&variables, &String::from_iter(constraints));
    let Some((sense, term)) = objective.and_then(|it| it.split_once(' ')) else { return text };
    let end = format!("<objectives><{sense}> {term} </{sense}></objectives></instance>");
    text.replace("\"CSP\"", "\"COP\"").replace("</instance>", &end)
}

#[test]
fn each_variant_has_its_answer() {
    let variants = std::fs::read_to_string(folder().join("variants.txt")).unwrap();
    let judge = |line: &str| {
        let columns = Vec::from_iter(line.split(" | "));
        let text = match columns[1..] {
            [short] => flatzinc(short),
            _ => from_expressions(columns[1], columns[2], columns.get(3).copied()),
        };
        fault(line, &text, columns[0])
    };
    let lines = variants.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
    let faults = Vec::from_iter(lines.filter_map(judge));
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}
