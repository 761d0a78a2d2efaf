//! A model in the five kinds of rule that a proof knows.

use std::ops::Not;
use std::sync::Arc;

use crate::model::Scope;
use crate::{Domain, Table, Var};

/// Its first variables are the model's own, and each other one is a function of those.
#[derive(Default)]
pub(crate) struct Flat {
    pub(crate) variables: Vec<Variable>,
    pub(crate) rules: Vec<Rule>,
    /// It is to be minimised.
    pub(crate) objective: Option<Var>,
    /// Whether the model is binary, and unit propagation on the rules is forward checking on it.
    pub(crate) is_pairwise: bool,
    /// How many variables can exchange any two of their values: all of the model's, or none.
    pub(crate) interchangeable: usize,
}

pub(crate) struct Variable {
    /// Ascending, and not empty.
    pub(crate) domain: Domain,
    /// Whether it has a Boolean for each value. Otherwise it is *wide*, and written in binary digits.
    pub(crate) is_listed: bool,
}

/// Only [`Rule::AtMost`] takes wide variables. Only a clause may name a variable twice.
pub(crate) enum Rule {
    /// One of these is true.
    Clause(Vec<Claim>),
    /// If `when` is true, the terms add up to `bound` at most.
    AtMost {
        terms: Vec<(i64, Var)>,
        bound: i64,
        when: Claim,
    },
    Pair([Var; 2], Arc<Relation>),
    /// It lists supports.
    Table(Vec<Var>, Table),
    AllDifferent(Scope),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Claim {
    pub(crate) test: Test,
    pub(crate) holds: bool,
}

/// A question about a listed variable. Its domain allows either answer.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Test {
    Always,
    Equal(Var, i64),
    AtLeast(Var, i64),
}

/// A relation on two variables, by the positions of their values.
pub(crate) enum Relation {
    /// For each value of the first, those of the second that it rules out.
    Conflicts(Vec<Vec<u32>>),
    /// For each of the two and each of its values, the other's values that go with it.
    Supports([Vec<Vec<u32>>; 2]),
}

impl Flat {
    pub(crate) fn domain(&self, var: Var) -> &Domain {
        &self.variables[var.index()].domain
    }

    pub(crate) fn is_listed(&self, var: Var) -> bool {
        self.variables[var.index()].is_listed
    }

    pub(crate) fn bounds(&self, var: Var) -> (i64, i64) {
        self.domain(var).bounds().unwrap_or_default()
    }
}

impl Claim {
    pub(crate) const TRUE: Claim = Claim::that(Test::Always);
    pub(crate) const FALSE: Claim = Claim::constant(false);

    pub(crate) const fn that(test: Test) -> Claim {
        Claim { test, holds: true }
    }

    pub(crate) const fn constant(holds: bool) -> Claim {
        Claim { test: Test::Always, holds }
    }

    pub(crate) fn var(self) -> Option<Var> {
        match self.test {
            Test::Always => None,
            Test::Equal(var, _) | Test::AtLeast(var, _) => Some(var),
        }
    }
}

impl Not for Claim {
    type Output = Claim;

    fn not(self) -> Claim {
        Claim { holds: !self.holds, ..self }
    }
}
