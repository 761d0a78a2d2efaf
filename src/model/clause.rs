//! Clauses over 0/1 variables, in little room, since a SAT problem has millions.

use smallvec::SmallVec;

use super::{Expr, Op, Term, Var};

/// As many literals as fit in a [`Constraint`](super::Constraint) without making it larger.
const INLINE_LITERALS: usize = 6;

/// Holds if one of its literals does. A literal says that a variable, whose domain must be {0, 1},
/// has one of these values. There may be no literal, and a variable may be in several.
#[derive(Clone, Debug, Default)]
pub(crate) struct Clause(
    // Twice the variable's index, plus the value.
    SmallVec<[u32; INLINE_LITERALS]>,
);

#[cfg_attr(not(feature = "formats"), allow(dead_code, reason = "only files state clauses"))]
impl Clause {
    /// The variables that a literal can name: one of its bits is for the value.
    pub(crate) const MOST_VARIABLES: usize = 1 << 31;

    pub(crate) fn push(&mut self, var: Var, value: bool) {
        debug_assert!(var.index() < Clause::MOST_VARIABLES);
        self.0.push(var.0 << 1 | u32::from(value));
    }

    /// Each literal, as a variable and the value that makes the literal true.
    pub(crate) fn literals(&self) -> impl ExactSizeIterator<Item = (Var, i64)> + '_ {
        self.0.iter().map(|&literal| (Var(literal >> 1), i64::from(literal & 1)))
    }

    /// The same condition as an expression.
    pub(crate) fn to_expr(&self) -> Expr {
        let equality = |(var, value)| [Term::Var(var), Term::Const(value), Term::Apply(Op::Eq, 2)];
        let mut terms: Vec<Term> = self.literals().flat_map(equality).collect();
        match self.0.len() {
            0 => terms.push(Term::Const(0)),
            1 => {}
            count => terms.push(Term::Apply(Op::Or, count as u32)),
        }
        Expr::from_terms(terms)
    }
}
