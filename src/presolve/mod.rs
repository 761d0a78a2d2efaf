//! Rewrites any model into a few kinds of constraint, the [`Primitive`]s.
//!
//! Every reader and every user of the library gets here through a [`Model`], so each decomposition
//! exists once. A new variable is a function of the model's own unless it is [`Role::Hidden`], so
//! counts are kept.

mod algebra;
mod aliases;
mod bounds;
mod consequences;
mod counting;
mod cut_off;
mod disequality;
mod divisibility;
mod division;
mod elimination;
mod expression;
mod formula;
mod globals;
mod interval;
mod narrow;
mod narrower;
mod nonlinear;
mod orders;
mod polynomial;
mod program;
mod resources;
mod roots;
mod scheduling;
mod small_model;
mod syntax;
mod system;
mod tables;
mod totals;
mod truth;
mod variation;

use rustc_hash::FxHashMap;

pub(crate) use self::bounds::Bounds;
pub(crate) use self::cut_off::{CutOff, Keeps, cut_offs, has_none_better};
pub(crate) use self::elimination::{Inequality, eliminate};
use self::formula::Comparison;
pub(crate) use self::interval::Interval;
pub(crate) use self::program::{
    Activity, Dedicated, DistinctSum, Linear, Literal, Primitive, Program, Relation, Role,
};
pub(crate) use self::system::System;
pub(crate) use self::tables::supports;
pub(crate) use self::variation::Variation;
use crate::budget::Budget;
use crate::model::{Constraint, Measure, Term};
use crate::{Config, Domain, Model, Op, Result, Table, Var};

/// The largest absolute value in a linear constraint or a new variable. Sums of a few still fit.
const LARGEST: i128 = 1 << 59;

/// A domain with more values is kept as two bounds, unless a table or an index needs its bits.
pub(crate) const WIDE: usize = 1 << 12;

/// How many terms may be evaluated, in all, to make tables of expressions.
const TABULATING_EFFORT: usize = 1 << 25;

/// The most assignments for which an expression on so many variables becomes a table.
type TableLimit = fn(&crate::Expr, usize) -> usize;

struct Rewriter<'a> {
    model: &'a Model,
    program: Program,
    for_search: bool,
    stress: bool,
    budget: &'a mut Budget,
    /// For each variable of the model, the first that is stated to equal it. It may be left empty.
    aliases: Vec<Var>,
    /// How many more terms may be evaluated to make tables of expressions.
    effort: usize,
    table_limit: TableLimit,
    /// What has been given a variable or a table already, so that none is made twice.
    constants: FxHashMap<i64, Var>,
    flags: FxHashMap<Literal, Var>,
    comparisons: FxHashMap<Comparison, Literal>,
    clauses: FxHashMap<Vec<Literal>, Literal>,
    terms: FxHashMap<Vec<Term>, Var>,
    tables: FxHashMap<(Vec<Term>, Vec<Domain>), Option<Table>>,
    /// By the identity of some constants, and the start and length of each index into them.
    lookups: FxHashMap<(usize, Vec<(i64, usize)>), Table>,
}

impl Program {
    /// With the dedicated constraints too.
    pub(crate) fn for_search(
        model: &Model,
        config: &Config,
        budget: &mut Budget,
    ) -> Result<Program> {
        Program::rewrite(
            model,
            config,
            !Variation::of(config).decomposes,
            syntax::table_limit,
            budget,
        )
    }

    /// In primitives alone, for a file that other solvers read. They have fast propagators that a table would hide.
    #[cfg(feature = "formats")]
    pub(crate) fn for_other_solvers(model: &Model) -> Result<Program> {
        let config = Config::default();
        let budget = &mut Budget::new(config.memory_limit);
        Program::rewrite(model, &config, false, syntax::table_limit_if_nonlinear_pair, budget)
    }

    fn rewrite(
        model: &Model,
        config: &Config,
        for_search: bool,
        table_limit: TableLimit,
        budget: &mut Budget,
    ) -> Result<Program> {
        let variation = Variation::of(config);
        let role = |var| if model.is_hidden(var) { Role::Hidden } else { Role::Shown };
        let narrowed = narrow::domains(model, variation.probes)?;
        let (domains, residues) = narrowed.map(|it| (it.values, it.residues)).unzip();
        let mut rewriter = Rewriter {
            model,
            program: Program {
                contradictory: domains.is_none(),
                domains: domains.unwrap_or_else(|| vec![[0].into(); model.vars().len()]),
                roles: model.vars().map(role).collect(),
                primitives: Vec::new(),
                objective: None,
            },
            for_search,
            stress: config.stress,
            budget,
            aliases: Vec::new(),
            effort: if variation.shuns_tables { 0 } else { TABULATING_EFFORT },
            table_limit,
            constants: FxHashMap::default(),
            flags: FxHashMap::default(),
            comparisons: FxHashMap::default(),
            clauses: FxHashMap::default(),
            terms: FxHashMap::default(),
            tables: FxHashMap::default(),
            lookups: FxHashMap::default(),
        };
        if !rewriter.program.contradictory {
            rewriter.everything()?;
        }
        if !rewriter.program.contradictory && for_search {
            residues.into_iter().flatten().try_for_each(|it| rewriter.state_residue(it))?;
            rewriter.split_disequalities()?;
        }
        Ok(rewriter.program)
    }
}

impl Rewriter<'_> {
    fn everything(&mut self) -> Result<()> {
        let model = self.model;
        let expansions = model.constraints().iter().map(|constraint| match constraint {
            Constraint::Global(global) => globals::expansion(global),
            _ => 0,
        });
        self.afford(expansions.fold(0, usize::saturating_add))?;
        if self.for_search && model.constraints().iter().any(|it| aliases::equated(it).is_some()) {
            self.find_aliases()?;
        }
        // Constraints on one variable go first, since smaller domains make all the rest cheaper.
        let (unary, wider): (Vec<&Constraint>, Vec<&Constraint>) =
            model.constraints().iter().partition(|constraint| constraint.scope().len() <= 1);
        for constraint in unary.into_iter().chain(wider) {
            match constraint {
                Constraint::Expression(expr) => self.require(expr)?,
                Constraint::Clause(clause) => {
                    self.clause(clause.literals().map(|(x, v)| Literal::equal(x, v)).collect())?
                }
                Constraint::Table(vars, table) => self.table(&self.first_aliases(vars), table)?,
                Constraint::AllDifferent(vars) => {
                    self.all_different(&self.first_aliases(vars), &[])?
                }
                Constraint::Global(global) => self.global(global)?,
                closure => self.closure(closure)?,
            }
        }
        if let Some(objective) = model.objective() {
            let term = match &objective.measure {
                Measure::Value(term) => self.var(term)?,
                Measure::NValues(list) => self.n_values(list, &[])?,
            };
            self.program.objective = Some((objective.sense, term));
        }
        if self.for_search && !self.program.contradictory {
            let disjunctions = self.merge_orders()?;
            self.find_resources(&disjunctions)?;
            self.find_distinct_sums()?;
        }
        Ok(())
    }

    /// Never empty: a domain that would be makes the program contradictory instead.
    fn domain(&self, var: Var) -> &Domain {
        &self.program.domains[var.index()]
    }

    fn bounds(&self, var: Var) -> (i64, i64) {
        self.domain(var).bounds().unwrap_or_default()
    }

    fn fixed(&self, var: Var) -> Option<i64> {
        Some(self.bounds(var)).filter(|(low, high)| low == high).map(|(value, _)| value)
    }

    fn restrict(&mut self, var: Var, values: &Domain) {
        let left = self.domain(var).intersection(values);
        if left.is_empty() {
            self.program.contradictory = true;
        } else if left.len() < self.domain(var).len() || left.len() == usize::MAX {
            self.program.domains[var.index()] = left;
        }
    }

    fn variable(&mut self, domain: Domain, role: Role) -> Var {
        self.program.contradictory |= domain.is_empty();
        self.program.domains.push(if domain.is_empty() { [0].into() } else { domain });
        self.program.roles.push(role);
        Var(self.program.domains.len() as u32 - 1)
    }

    fn constant(&mut self, value: i64) -> Var {
        let known = self.constants.get(&value).copied();
        let var = known.unwrap_or_else(|| self.variable([value].into(), Role::Defined));
        self.constants.insert(value, var);
        var
    }

    /// Fails unless there is room for `count` more small constraints. A quadratic rewriting asks first.
    fn afford(&self, count: usize) -> Result<()> {
        self.budget.clone().take(count.saturating_mul(512))
    }

    fn post(&mut self, primitive: Primitive) -> Result<()> {
        // With its share of the new variables, the lists above, and what the engine makes of it.
        self.budget.take(384 + 48 * primitive.vars().len())?;
        self.program.primitives.push(primitive);
        Ok(())
    }
}

/// `op` applied to some terms. With none, it is `otherwise`.
fn apply_or(op: Op, terms: Vec<crate::Expr>, otherwise: i64) -> Result<crate::Expr> {
    if terms.is_empty() { Ok(otherwise.into()) } else { crate::Expr::apply(op, terms) }
}
