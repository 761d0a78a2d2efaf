//! Terms that may not fit in the 128 bits in which they are evaluated.
//!
//! One that cannot fit is refused when it is stated. One that fits for some values makes the model
//! *oversized*, and is judged again once the constraints have narrowed the domains.

use super::{Constraint, Expr, Model, Var, set};
use crate::{Error, Result};

/// What a sum of terms must leave to spare, for the constants that it is compared with.
const HEADROOM: i128 = 1 << 64;

/// How many variables a message names.
const MOST_NAMED: usize = 8;

/// Whether the sum of some terms fits, given a bound on the absolute value of each variable.
fn sum_fits<'a>(terms: impl IntoIterator<Item = &'a Expr>, magnitude: impl Fn(Var) -> u64) -> bool {
    let add = |sum: i128, term: &Expr| sum.checked_add(term.magnitude(&magnitude)?);
    terms.into_iter().try_fold(HEADROOM, add).is_some()
}

/// Whether exact arithmetic on some terms, or on their sum, passes 127 bits for these values.
pub(super) fn overflows(terms: &[&Expr], value_of: impl Fn(Var) -> i64) -> bool {
    let add = |sum: i128, term: &&Expr| {
        sum.checked_add(term.exact_value(&value_of)?.unwrap_or(0).checked_abs()?)
    };
    terms.iter().try_fold(HEADROOM, add).is_none()
}

impl Model {
    /// The largest absolute value that a variable can take.
    pub(crate) fn magnitude(&self, var: Var) -> u64 {
        let (low, high) = self.domain(var).bounds().unwrap_or_default();
        low.unsigned_abs().max(high.unsigned_abs())
    }

    /// No narrowing of a variable's bounds makes its magnitude less than this.
    fn least_magnitude(&self, var: Var) -> u64 {
        let (low, high) = self.domain(var).bounds().unwrap_or_default();
        0.clamp(low, high).unsigned_abs()
    }

    /// Whether some term may pass 127 bits over the declared domains.
    pub(crate) fn is_oversized(&self) -> bool {
        self.0.oversized
    }

    /// Refuses terms over an ascending scope that can never fit, and tells whether they always do.
    #[inline]
    pub(super) fn admit(&self, what: &str, scope: &[Var], terms: &[&Expr]) -> Result<bool> {
        if scope.last().is_some_and(|var| var.index() >= self.vars().len()) {
            return Err(Error::Invalid(format!("{what} has a variable of another model")));
        }
        let fits = sum_fits(terms.iter().copied(), |var| self.magnitude(var));
        match fits || sum_fits(terms.iter().copied(), |var| self.least_magnitude(var)) {
            true => Ok(fits),
            false => Err(self.overflow(what, scope)),
        }
    }

    /// For whatever evaluates terms over the declared domains.
    pub(crate) fn require_fit(&self) -> Result<()> {
        self.require_fit_within(|var| self.magnitude(var), |_| false)
    }

    /// Fails if a term may overflow when the variables have these magnitudes. An expression is let
    /// off if it `is_guarded`: false wherever it overflows.
    pub(crate) fn require_fit_within(
        &self,
        magnitude: impl Fn(Var) -> u64,
        is_guarded: impl Fn(&Expr) -> bool,
    ) -> Result<()> {
        if !self.is_oversized() {
            return Ok(());
        }
        for constraint in self.constraints() {
            match constraint {
                _ if sum_fits(constraint.terms(), &magnitude) => {}
                Constraint::Expression(expr) if is_guarded(expr) => {}
                _ => return Err(self.overflow_in(constraint)),
            }
        }
        let terms = self.objective().map_or(&[][..], |objective| objective.terms());
        match sum_fits(terms, magnitude) {
            true => Ok(()),
            false => {
                Err(self.overflow("the objective", &set(terms.iter().flat_map(Expr::mentions))))
            }
        }
    }

    pub(super) fn overflow_in(&self, constraint: &Constraint) -> Error {
        let is_expression = matches!(constraint, Constraint::Expression(_));
        let what = if is_expression { "an expression" } else { constraint.kind() };
        self.overflow(what, &constraint.scope())
    }

    fn overflow(&self, what: &str, scope: &[Var]) -> Error {
        let names: Vec<&str> = scope.iter().take(MOST_NAMED).map(|&var| self.name(var)).collect();
        let (names, more) = (names.join(", "), if scope.len() > MOST_NAMED { ", …" } else { "" });
        Error::Overflow(format!("{what} on [{names}{more}] may pass 127 bits"))
    }
}
