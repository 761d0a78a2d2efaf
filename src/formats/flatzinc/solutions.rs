//! The solutions in the output of a FlatZinc solver.

use rustc_hash::FxHashMap;

use super::Output;
use super::declarations::index_set;
use super::lexer::Lexer;
use crate::formats::place::at;
use crate::formats::scanner::excerpt;
use crate::{Error, Model, Result, Solution, Var};

/// Checks each solution in `text`, and returns its values for all of the model's variables.
///
/// `complete` finds those of the hidden variables, and is told which solution is the last.
pub(in crate::formats) fn verify(
    model: &Model,
    outputs: &[Output],
    text: &str,
    mut complete: impl FnMut(&FxHashMap<Var, i64>, bool) -> Result<Solution>,
) -> Result<Vec<Solution>> {
    let by_name = outputs.iter().map(|output| (&output.name[..], output)).collect();
    let checker = Checker { model, outputs, by_name };
    let (mut lexer, mut solutions) = (Lexer::new(text), Vec::new());
    while goes_on(&mut lexer) {
        let start = lexer.position();
        let given = checker.read(&mut lexer).map_err(|error| at(text, lexer.position(), error))?;
        let last = !goes_on(&mut lexer);
        solutions.push(complete(&given, last).map_err(|error| at(text, start, error))?);
    }
    Ok(solutions)
}

/// Passes over lines such as `=====UNKNOWN=====`, and says whether anything follows.
fn goes_on(lexer: &mut Lexer<'_>) -> bool {
    while lexer.eat("=====") {
        lexer.eat(lexer.peek_word());
        lexer.eat("=====");
    }
    lexer.peek().is_some()
}

struct Checker<'a> {
    model: &'a Model,
    outputs: &'a [Output],
    by_name: FxHashMap<&'a str, &'a Output>,
}

impl Checker<'_> {
    /// One solution, as the value of each output variable.
    fn read(&self, lexer: &mut Lexer<'_>) -> Result<FxHashMap<Var, i64>> {
        let (mut given, mut seen) = (FxHashMap::default(), Vec::new());
        while !lexer.eat("----------") {
            if lexer.peek().is_none() {
                return Err(lexer.expected("`----------`"));
            }
            let name = lexer.identifier()?;
            let fault = |why: &str| Error::Violation(format!("`{}` {why}", excerpt(name)));
            let output = self.by_name.get(name).ok_or_else(|| fault("is not an output"))?;
            lexer.expect("=")?;
            let values = values(lexer, output)?.ok_or_else(|| fault("has another shape"))?;
            lexer.expect(";")?;
            for (&var, value) in output.cells.iter().zip(values) {
                if given.insert(var, value).is_some_and(|other| other != value) {
                    return Err(fault(&format!("gives {} a second value", self.model.name(var))));
                } else if !self.model.domain(var).contains(value) {
                    return Err(fault(&format!("has {value}, which is outside its domain")));
                }
            }
            seen.push(name);
        }
        seen.sort_unstable();
        match self.outputs.iter().find(|output| seen.binary_search(&&output.name[..]).is_err()) {
            Some(output) => Err(Error::Violation(format!("{} has no value", output.name))),
            None => Ok(given),
        }
    }
}

/// A number, `[…]` or `arrayNd(…)`. `None` if that is not the shape of the output.
fn values(lexer: &mut Lexer<'_>, output: &Output) -> Result<Option<Vec<i64>>> {
    let wrapped = lexer.peek_word().starts_with("array");
    if wrapped {
        lexer.identifier()?;
        lexer.expect("(")?;
        let mut index_sets = Vec::new();
        while lexer.peek() != Some(b'[') {
            index_sets.push(index_set(lexer)?);
            lexer.expect(",")?;
        }
        // Solvers spell an empty array in several ways.
        if index_sets != output.index_sets && !output.cells.is_empty() {
            return Ok(None);
        }
    }
    let is_array = lexer.eat("[");
    let values = if is_array { lexer.list("]", value)? } else { vec![value(lexer)?] };
    if wrapped {
        lexer.expect(")")?;
    }
    let fits = is_array != output.index_sets.is_empty() && values.len() == output.cells.len();
    Ok(fits.then_some(values))
}

fn value(lexer: &mut Lexer<'_>) -> Result<i64> {
    match lexer.peek_word() {
        word @ ("false" | "true") if lexer.eat(word) => Ok((word == "true").into()),
        _ => lexer.integer(),
    }
}
