//! Makes the relations of a plan, and keeps equal ones once.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::graph::{Relation, Rule};
use super::link::Link;
use super::logic;
use super::matrix::Matrix;
use super::relations::{Draft, Plan};
use crate::bits::{Simd, with_simd};
use crate::budget::Budget;
use crate::model::Constraint;
use crate::{Domain, Result, Var};

/// The number of the relation `≠`.
const DIFFERENT: u32 = 0;

pub(super) struct Relations {
    /// For each draft, the number of its relation.
    pub(super) numbers: Vec<u32>,
    /// In twos: each relation, then its converse.
    pub(super) list: Vec<Relation>,
    pub(super) matrices: Vec<u64>,
    /// The relations by their domains and a hash of their contents.
    by_content: FxHashMap<([u32; 2], u64), u32>,
}

pub(super) fn carry_out(
    plan: Plan<'_>,
    simd: crate::Simd,
    budget: &mut Budget,
) -> Result<Relations> {
    let different =
        || Relation { rule: Rule::Different, most_conflicts: 1, excludes_equal: true, harmless: 0 };
    let mut relations = Relations {
        numbers: Vec::with_capacity(plan.drafts.len()),
        list: vec![different(), different()],
        matrices: Vec::with_capacity(plan.words),
        by_content: FxHashMap::default(),
    };
    for draft in &plan.drafts {
        let number = match *draft {
            Draft::Different => DIFFERENT,
            Draft::Ask(links) => relations.ask(links),
            Draft::Matrix(links) => {
                let Link { x, y, .. } = links[0];
                let numbers = [x, y].map(|var| plan.domain_numbers[var.index()]);
                let [xs, ys] = [x, y].map(|var| &plan.domains[var.index()]);
                let constraint = |link: &Link| &plan.model.constraints()[link.constraint as usize];
                let mut matrix = tabulate(constraint(&links[0]), x, xs, ys, budget)?;
                for link in &links[1..] {
                    matrix.intersect(&tabulate(constraint(link), x, xs, ys, budget)?.bits);
                }
                // For the back end's instructions that count and move bits.
                with_simd!(simd, |simd| simd.enter(
                    #[inline(always)]
                    || relations.store(&matrix, [xs, ys], numbers)
                ))
            }
        };
        relations.numbers.push(number);
    }
    Ok(relations)
}

impl Relations {
    fn ask(&mut self, links: &[Link]) -> u32 {
        let rule = || Rule::Ask(links.iter().map(|link| link.constraint).collect());
        let relation = || Relation {
            rule: rule(),
            most_conflicts: u32::MAX,
            excludes_equal: false,
            harmless: 0,
        };
        self.list.extend([relation(), relation()]);
        self.list.len() as u32 - 2
    }

    #[inline(always)]
    fn store(&mut self, matrix: &Matrix, [xs, ys]: [&Domain; 2], numbers: [u32; 2]) -> u32 {
        let content = (numbers, FxBuildHasher.hash_one(&matrix.bits));
        if let Some(&known) = self.by_content.get(&content)
            && let Rule::Matrix(start) = self.list[known as usize].rule
            && self.matrices[start..].starts_with(&matrix.bits)
        {
            return known;
        }
        let equal_pairs =
            || xs.values().enumerate().filter_map(|(a, x)| Some((a, ys.position(x)?)));
        let excludes_equal = equal_pairs().all(|(a, b)| !matrix.allows(a, b));
        let in_a_row = matrix.most_conflicts();
        if excludes_equal && in_a_row <= 1 && matrix.conflicts() == equal_pairs().count() {
            return DIFFERENT;
        }

        let (relation, converse) = (self.list.len() as u32, matrix.transposed());
        for (matrix, in_a_column) in [(matrix, converse.most_conflicts()), (&converse, in_a_row)] {
            let (rule, most_conflicts) = (Rule::Matrix(self.matrices.len()), in_a_column as u32);
            self.list.push(Relation {
                rule,
                most_conflicts,
                excludes_equal,
                harmless: matrix.full_rows(),
            });
            self.matrices.extend(&matrix.bits);
        }
        self.by_content.insert(content, relation);
        relation
    }
}

/// The matrix of one constraint, with a row for each value of `x`.
fn tabulate(
    constraint: &Constraint,
    x: Var,
    xs: &Domain,
    ys: &Domain,
    budget: &mut Budget,
) -> Result<Matrix> {
    let matrix = match constraint {
        Constraint::AllDifferent(_) => Matrix::from_test(xs, ys, budget, |a, b| a != b)?,
        Constraint::Table(vars, table) if vars.len() == 2 => {
            Matrix::from_table(xs, ys, table, vars[0] != x)
        }
        Constraint::Expression(expr) if let Some(matrix) = logic::tabulate(expr, x, xs, ys) => {
            matrix
        }
        _ => Matrix::from_test(xs, ys, budget, |a, b| {
            constraint.holds(|var| if var == x { a } else { b })
        })?,
    };
    budget.work(matrix.bits.len())?;
    Ok(matrix)
}
