//! The state of one rewriting, and the steps that every decomposition is made of.

use rustc_hash::FxHashMap;

use super::limits::TableLimit;
use super::program::{Literal, Primitive, Program, Role};
use crate::budget::Budget;
use crate::model::Term;
use crate::{Domain, Model, Result, Table, Var};

/// The sum of two terms or more stands in a relation to a constant. The first coefficient is
/// positive, and they have no common divisor, so that equal comparisons look alike.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Comparison {
    pub(super) terms: Vec<(i64, Var)>,
    pub(super) is_equation: bool,
    pub(super) constant: i64,
}

pub(super) struct Rewriter<'a> {
    pub(super) model: &'a Model,
    pub(super) program: Program,
    pub(super) for_search: bool,
    pub(super) stress: bool,
    pub(super) budget: &'a mut Budget,
    /// For each variable of the model, the first that is stated to equal it. It may be left empty.
    pub(super) aliases: Vec<Var>,
    /// How many more terms may be evaluated to make tables of expressions.
    pub(super) effort: usize,
    pub(super) table_limit: TableLimit,
    /// What has been given a variable or a table already, so that none is made twice.
    pub(super) constants: FxHashMap<i64, Var>,
    pub(super) flags: FxHashMap<Literal, Var>,
    pub(super) comparisons: FxHashMap<Comparison, Literal>,
    pub(super) clauses: FxHashMap<Vec<Literal>, Literal>,
    pub(super) terms: FxHashMap<Vec<Term>, Var>,
    pub(super) tables: FxHashMap<(Vec<Term>, Vec<Domain>), Option<Table>>,
    /// By the identity of some constants, and the start and length of each index into them.
    pub(super) lookups: FxHashMap<(usize, Vec<(i64, usize)>), Table>,
}

impl Rewriter<'_> {
    /// Never empty: a domain that would be makes the program contradictory instead.
    pub(super) fn domain(&self, var: Var) -> &Domain {
        &self.program.domains[var.index()]
    }

    pub(super) fn bounds(&self, var: Var) -> (i64, i64) {
        self.domain(var).bounds().unwrap_or_default()
    }

    pub(super) fn fixed(&self, var: Var) -> Option<i64> {
        Some(self.bounds(var)).filter(|(low, high)| low == high).map(|(value, _)| value)
    }

    pub(super) fn restrict(&mut self, var: Var, values: &Domain) {
        let left = self.domain(var).intersection(values);
        if left.is_empty() {
            self.program.contradictory = true;
        } else if left.len() < self.domain(var).len() || left.len() == usize::MAX {
            self.program.domains[var.index()] = left;
        }
    }

    pub(super) fn variable(&mut self, domain: Domain, role: Role) -> Var {
        self.program.contradictory |= domain.is_empty();
        self.program.domains.push(if domain.is_empty() { [0].into() } else { domain });
        self.program.roles.push(role);
        Var(self.program.domains.len() as u32 - 1)
    }

    pub(super) fn constant(&mut self, value: i64) -> Var {
        let known = self.constants.get(&value).copied();
        let var = known.unwrap_or_else(|| self.variable([value].into(), Role::Defined));
        self.constants.insert(value, var);
        var
    }

    /// Fails unless there is room for `count` more small constraints. A quadratic rewriting asks first.
    pub(super) fn afford(&self, count: usize) -> Result<()> {
        self.budget.clone().take(count.saturating_mul(512))
    }

    pub(super) fn post(&mut self, primitive: Primitive) -> Result<()> {
        // With its share of the new variables, the lists above, and what the engine makes of it.
        self.budget.take(384 + 48 * primitive.vars().len())?;
        self.program.primitives.push(primitive);
        Ok(())
    }
}
