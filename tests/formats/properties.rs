//! What must hold for any bytes at all. The fuzz targets call these, and so do the tests.

use std::collections::BTreeSet;

use forecheck::formats::{self, Instance, Problem, ReadOptions};
use forecheck::{Config, Error, Model, Outcome, Result, Sense, Solver};

/// The most assignments that are tried one by one.
const MOST_TUPLES: usize = 1 << 10;

/// Limits under which every input is quick, and which short inputs can reach.
fn options() -> ReadOptions {
    let mut options = ReadOptions::default();
    (options.max_input, options.max_variables) = (1, 300);
    (options.max_terms, options.max_nesting) = (20_000, 40);
    options
}

fn model_of(instance: &Instance) -> Option<Model> {
    match &instance.problem {
        Problem::Model(model) => Some(model.clone()),
        Problem::Graph(graph) => Some(graph.model(3)),
        _ => None,
    }
}

/// Reading ends in an error that can be shown, or in a model that can judge an assignment.
pub fn read(bytes: &[u8]) -> Option<Model> {
    let instance = formats::read_with(bytes, &options());
    let model = model_of(&instance.map_err(|error| assert_ne!(error.to_string(), "")).ok()?)?;
    let least = model.vars().map(|var| model.domain(var).values().next().unwrap_or(0));
    let greatest =
        model.vars().map(|var| model.domain(var).ranges().last().map_or(0, |r| *r.end()));
    for values in [least.collect::<Vec<_>>(), greatest.collect()] {
        assert!(matches!(model.check(&values), Ok(()) | Err(Error::Violation(_))));
        model.objective_value(&values);
    }
    Some(model)
}

/// Whatever is accepted as a solver's output for a seed holds only solutions. Says how many.
pub fn verify(output: &[u8]) -> usize {
    let check = |problem: &[u8]| {
        let instance = formats::read(problem).unwrap();
        let model = model_of(&instance).unwrap();
        let solutions = instance.verify(&model, output).unwrap_or_default();
        assert!(solutions.iter().all(|values| model.check(values.values()).is_ok()));
        solutions.len()
    };
    check(include_bytes!("../../fuzz/seeds/xcsp3/variables.xml"))
        + check(include_bytes!("../../fuzz/seeds/flatzinc/linear.fzn"))
        + check(include_bytes!("../../fuzz/seeds/dimacs/satlib.cnf"))
}

/// A small model keeps its count and its optimum in each format. Says whether that was compared.
pub fn convert(bytes: &[u8]) -> bool {
    let Some(model) = read(bytes) else { return false };
    let Some(truth) = by_brute_force(&model) else { return false };
    let (mut xml, mut flatzinc) = (Vec::new(), Vec::new());
    let written = [
        formats::write_xcsp3(&model, &mut xml).map(|()| xml),
        formats::write_flatzinc(&model, &mut flatzinc).map(|()| flatzinc),
    ];
    let mut compared = false;
    for text in written {
        let shown = text.as_deref().map(String::from_utf8_lossy).unwrap_or_default().into_owned();
        match text.and_then(|text| by_search(&text)) {
            Ok(None) => {}
            Ok(Some(found)) => {
                assert_eq!(found, truth, "{shown}");
                compared = true;
            }
            Err(error) if matches!(error.without_line(), Error::Limit(_) | Error::Overflow(_)) => {}
            Err(error) => panic!("{error} for {shown}"),
        }
    }
    compared
}

/// The number of solutions, and the best value of the objective.
type Answer = (u128, Option<i64>);

fn by_brute_force(model: &Model) -> Option<Answer> {
    let sizes = model.vars().map(|var| model.domain(var).len().max(1));
    if sizes.fold(1, usize::saturating_mul) > MOST_TUPLES || model.vars().len() > 24 {
        return None;
    }
    let mut tuples = vec![Vec::new()];
    for var in model.vars() {
        let longer =
            |tuple: Vec<i64>| model.domain(var).values().map(move |v| [&tuple[..], &[v]].concat());
        tuples = tuples.into_iter().flat_map(longer).collect();
    }
    tuples.retain(|tuple| model.check(tuple).is_ok());
    let shown = |tuple: &Vec<i64>| -> Vec<i64> {
        model.vars().filter(|&var| !model.is_hidden(var)).map(|var| tuple[var.index()]).collect()
    };
    let values =
        || tuples.iter().map(|tuple| model.objective_value(tuple)).collect::<Option<Vec<_>>>();
    let best = match model.sense() {
        Some(Sense::Minimize) => values()?.into_iter().min(),
        Some(Sense::Maximize) => values()?.into_iter().max(),
        None => None,
    };
    Some((tuples.iter().map(shown).collect::<BTreeSet<_>>().len() as u128, best))
}

/// `None` if it takes too long.
fn by_search(text: &[u8]) -> Result<Option<Answer>> {
    let model = model_of(&formats::read(text)?).expect("it was written from a model");
    let mut config = Config::default();
    (config.node_limit, config.memory_limit) = (Some(20_000), 16);
    let count = Solver::new(&model, config.clone())?.count()?;
    let best = match model.sense().map(|_| Solver::new(&model, config)?.solve()).transpose()? {
        Some(Outcome::Optimal(solution)) => model.objective_value(solution.values()),
        Some(Outcome::Unsatisfiable) | None => None,
        Some(_) => return Ok(None),
    };
    Ok(count.complete.then_some((count.solutions, best)))
}
