//! Which distinct relations a model has, and what they will cost, before any is tabulated.

use rustc_hash::FxHashMap;

use super::graph::Relation;
use super::link::Link;
use crate::bits::words_for;
use crate::budget::Budget;
use crate::model::{Constraint, Term};
use crate::{Domain, Model, Result, Var};

/// Two domains with more pairs than this are asked about during search, and not tabulated.
const MOST_PAIRS: usize = 1 << 28;

/// A relation that is still to be made, from all the links between a pair.
pub(super) enum Draft<'a> {
    Different,
    Matrix(&'a [Link]),
    Ask(&'a [Link]),
}

pub(super) struct Plan<'a> {
    pub(super) model: &'a Model,
    pub(super) domains: &'a [Domain],
    /// For each variable, the first that has the same domain.
    pub(super) domain_numbers: Vec<u32>,
    /// The first is `≠`.
    pub(super) drafts: Vec<Draft<'a>>,
    /// The words in all matrices, if no two turn out equal.
    pub(super) words: usize,
    /// The drafts by how they were stated.
    by_statement: FxHashMap<Box<[Term]>, u32>,
    statement: Vec<Term>,
}

impl<'a> Plan<'a> {
    /// Also makes equal domains share their storage, so that comparing them is quick.
    pub(super) fn new(model: &'a Model, domains: &'a mut [Domain]) -> Plan<'a> {
        let mut distinct: FxHashMap<Domain, u32> = FxHashMap::default();
        let mut domain_numbers = Vec::with_capacity(domains.len());
        for x in 0..domains.len() {
            let first = match distinct.get(&domains[x]) {
                Some(&first) => first,
                None => *distinct.entry(domains[x].clone()).or_insert(x as u32),
            };
            domains[x] = domains[first as usize].clone();
            domain_numbers.push(first);
        }
        Plan {
            model,
            domains,
            domain_numbers,
            drafts: vec![Draft::Different],
            words: 0,
            by_statement: FxHashMap::default(),
            statement: Vec::new(),
        }
    }

    /// The number of the draft for a pair, given all the links between them.
    pub(super) fn add(&mut self, links: &'a [Link], budget: &mut Budget) -> Result<u32> {
        let Link { x, y, .. } = links[0];
        let (model, next) = (self.model, self.drafts.len() as u32);
        let constraints = links.iter().map(|link| &model.constraints()[link.constraint as usize]);
        if constraints.clone().all(Constraint::states_different) {
            return Ok(0);
        }
        let [rows, columns] = [x, y].map(|var| self.domains[var.index()].len());
        if constraints.clone().any(Constraint::is_lazy) || rows.saturating_mul(columns) > MOST_PAIRS
        {
            self.drafts.push(Draft::Ask(links));
            return Ok(next);
        }
        let numbers = [x, y].map(|var| self.domain_numbers[var.index()]);
        self.statement.clear();
        self.statement.extend(numbers.map(|number| Term::Const(number.into())));
        constraints.for_each(|constraint| describe(constraint, x, &mut self.statement));
        if let Some(&known) = self.by_statement.get(&self.statement[..]) {
            return Ok(known);
        }

        let words = rows * words_for(columns) + columns * words_for(rows);
        budget.spend(8 * words + 2 * size_of::<Relation>())?;
        self.words += words;
        self.drafts.push(Draft::Matrix(links));
        self.by_statement.insert(self.statement[..].into(), next);
        Ok(next)
    }
}

/// Spells a constraint out without its variables' identities: equal spellings mean equal relations.
fn describe(constraint: &Constraint, x: Var, statement: &mut Vec<Term>) {
    let role = |var: Var| Term::Var(Var(u32::from(var != x)));
    let start = statement.len();
    let kind = match constraint {
        Constraint::AllDifferent(_) => 0,
        Constraint::Expression(expr) => {
            let anonymous = |&term| if let Term::Var(var) = term { role(var) } else { term };
            statement.extend(expr.terms().iter().map(anonymous));
            1
        }
        Constraint::Clause(clause) => {
            statement
                .extend(clause.literals().flat_map(|(x, value)| [role(x), Term::Const(value)]));
            2
        }
        Constraint::Table(vars, table) => {
            statement.extend(vars.iter().map(|&var| role(var)));
            table.identity()
        }
        // No table or closure shares its address with another, or has 0, 1 or 2.
        Constraint::Unary(_, test) => std::sync::Arc::as_ptr(test).addr(),
        Constraint::Global(global) => std::sync::Arc::as_ptr(global).addr(),
        Constraint::Predicate(_, test) => std::sync::Arc::as_ptr(test).addr(),
        Constraint::Binary { x, test, .. } => {
            statement.push(role(*x));
            std::sync::Arc::as_ptr(test).addr()
        }
    };
    statement.extend([kind, statement.len() - start].map(|number| Term::Const(number as i64)));
}
