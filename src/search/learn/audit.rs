//! Under `--stress`, checks each explanation by brute force against its constraint's definition, and
//! each learnt clause by unit propagation. A fault here would be a wrong verdict on some larger
//! problem, so it panics.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::clauses::normalise;
use super::problem::{Definition, Problem};
use super::proof::{Proof, Source};
use super::state::{Cell, Domains, ELSEWHERE, Int, Literal};
use crate::random::Random;
use crate::search::member::Tuning;

/// An explanation that leaves more assignments than this is tested on a sample of them.
const MOST_ASSIGNMENTS: u64 = 400;

/// A pair of bounds is tried at this many values from each end.
const VALUES_AT_AN_END: i64 = 6;

/// After looking at about this many values and cells, it leaves a long search in peace.
const MOST_EFFORT: usize = 1 << 20;

pub struct Audit {
    problem: Arc<Problem>,
    /// For each cell, the number of its variable.
    owners: FxHashMap<Cell, usize>,
    checked: FxHashSet<Vec<Literal>>,
    effort: usize,
    cited: Vec<Vec<Literal>>,
    random: Random,
}

impl Audit {
    pub fn new(problem: &Arc<Problem>, tuning: Tuning) -> Audit {
        let numbered = problem.variables.iter().enumerate();
        Audit {
            owners: numbered
                .flat_map(|(number, it)| it.cells().map(move |cell| (cell, number)))
                .collect(),
            problem: problem.clone(),
            checked: FxHashSet::default(),
            effort: 0,
            cited: Vec::new(),
            random: tuning.random(),
        }
    }

    /// Looks for an assignment that satisfies the definitions, and not the clause.
    fn check(&mut self, definitions: &[&Definition], clause: &[Literal], root: &[u64]) {
        let problem = self.problem.clone();
        let scope = definitions.iter().flat_map(|definition| &definition.scope);
        let variables =
            crate::model::set(scope.filter_map(|x| self.owners.get(&x.cell()).copied()));
        let variables: Vec<&Int> =
            variables.into_iter().map(|number| &problem.variables[number].int).collect();
        let mut contents = root.to_vec();
        let choices: Vec<Vec<i64>> =
            variables.iter().map(|x| falsifying(x, clause, root)).collect();
        let count =
            choices.iter().fold(1, |count: u64, values| count.saturating_mul(values.len() as u64));
        let listed = variables.iter().filter(|x| x.has_values()).map(|x| x.size(root) as usize);
        self.effort += listed.sum::<usize>() + count.min(MOST_ASSIGNMENTS) as usize * root.len();
        for mut number in 0..count.min(MOST_ASSIGNMENTS) {
            for (x, values) in variables.iter().zip(&choices) {
                let len = values.len() as u64;
                let place =
                    if count > MOST_ASSIGNMENTS { self.random.below(len) } else { number % len };
                assign(x, values[place as usize], &mut contents);
                number /= len;
            }
            for (cell, x, range) in problem.definitions.iter().flat_map(|it| &it.names) {
                contents[*cell] = x
                    .fixed(&contents[..])
                    .map_or(0b11, |value| 1 << u8::from(range.contains(&value)));
            }
            let values =
                |it: &Definition| Vec::from_iter(it.scope.iter().map(|x| x.min(&contents[..])));
            let is_possible = contents
                .iter()
                .zip(root)
                .enumerate()
                .all(|(cell, (now, root))| self.owners.contains_key(&cell) || now & root != 0);
            let is_counterexample = is_possible
                && !clause.iter().any(|&literal| contents.is_true(literal))
                && definitions.iter().all(|it| (it.holds)(&values(it)));
            let shown = || Vec::from_iter(definitions.iter().map(|it| values(it)));
            assert!(!is_counterexample, "the explanation {clause:?} is false of {:?}", shown());
        }
    }
}

/// The values of a variable for which none of its literals in the clause is true.
fn falsifying(x: &Int, clause: &[Literal], root: &[u64]) -> Vec<i64> {
    let (mut low, mut high) = (x.min(root), x.max(root));
    for literal in clause.iter().filter(|it| it.is_bound() && it.cell() & !1 == x.cell()) {
        match literal.cell() == x.cell() {
            true => high = high.min(x.max(&!*literal)),
            false => low = low.max(x.min(&!*literal)),
        }
    }
    let ends = (0..VALUES_AT_AN_END)
        .flat_map(|step| [low.saturating_add(step), high.saturating_sub(step)]);
    let mut values = if x.has_values() {
        x.values(root).to_vec()
    } else {
        crate::model::set(ends.chain(-2..=2))
    };
    values.retain(|value| (low..=high).contains(value));
    for literal in clause.iter().filter(|literal| x.set_cells().contains(&literal.cell())) {
        let content =
            |equal: Literal| if equal.tag == literal.tag { equal.values } else { ELSEWHERE };
        values.retain(|&value| {
            x.equal(value).is_none_or(|equal| literal.is_false_in(content(equal)))
        });
    }
    values
}

/// Gives a value to a variable that is no view.
fn assign(x: &Int, value: i64, contents: &mut [u64]) {
    if x.is_wide() {
        (contents[x.cell()], contents[x.cell() + 1]) = (value as u64, !value as u64);
    }
    contents[x.set_cells()].fill(ELSEWHERE);
    if let Some(equal) = x.equal(value) {
        contents[equal.cell()] = equal.values;
    }
}

fn make_false(literal: Literal, contents: &mut [u64]) {
    contents[literal.cell()] = literal.ruled_out_of(contents[literal.cell()]);
}

impl Proof for Audit {
    fn inferred(&mut self, source: Source, clause: &[Literal], root: &[u64]) {
        let problem = self.problem.clone();
        let is_given = matches!(source, Source::Clause | Source::Decisions);
        if is_given || self.effort >= MOST_EFFORT || !self.checked.insert(clause.to_vec()) {
            return;
        }
        let source = match source {
            Source::Multiples(multiples) => {
                Source::Constraints(crate::model::set(multiples.iter().map(|it| it.1)).into())
            }
            other => other,
        };
        match (source, &problem.definitions, &problem.matrices) {
            (Source::Constraints(numbers), Some(all), _) => {
                let definitions =
                    Vec::from_iter(numbers.iter().map(|&it| &all.constraints[it as usize]));
                self.check(&definitions, clause, root)
            }
            (Source::Pair(x, y), _, Some(matrices)) => {
                self.check(&[&matrices_definition(matrices, x, y)], clause, root)
            }
            _ => {}
        }
    }

    fn cited(&mut self, source: Source, clause: &[Literal], root: &[u64]) {
        self.inferred(source, clause, root);
        let mut clause = clause.to_vec();
        if normalise(&mut clause, root) {
            self.cited.push(clause);
        }
    }

    fn learnt(&mut self, clause: &[Literal], root: &[u64]) {
        let (mut contents, cited) = (root.to_vec(), std::mem::take(&mut self.cited));
        clause.iter().for_each(|&literal| make_false(literal, &mut contents));
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for premise in cited.iter().rev() {
                let mut left = premise.iter().filter(|&&literal| !contents.is_false(literal));
                match (left.next(), left.next()) {
                    (None, _) => return,
                    (Some(&only), None) if !contents.is_true(only) => {
                        make_false(!only, &mut contents);
                        has_changed = true;
                    }
                    _ => {}
                }
            }
        }
        panic!("the learnt clause {clause:?} does not follow from {cited:?}");
    }
}

/// The relation between two variables of the network.
fn matrices_definition(matrices: &super::propagators::Matrices, x: usize, y: usize) -> Definition {
    let (network, scope) = (matrices.network.clone(), [x, y].map(|it| matrices.ints[it].clone()));
    let bit = |x: &Int, value: i64| match x {
        Int::Long { words, .. } => words.scale.rank(value),
        _ => x.equal(value).map_or(0, |equal| equal.values.trailing_zeros() as usize),
    };
    let ints = scope.clone();
    let holds = move |values: &[i64]| {
        network.arc(x, y).is_none_or(|arc| {
            network.allows(x, bit(&ints[0], values[0]), arc, bit(&ints[1], values[1]))
        })
    };
    Definition { scope: scope.into(), holds: Box::new(holds) }
}
