//! Variables that are stated to be equal. Expressions then name only the first of them.

use super::formula::Form;
use super::rewriter::Rewriter;
use crate::model::{Constraint, Term};
use crate::{Op, Result, Var};

/// The two variables of a constraint that says just that they are equal.
pub(super) fn equated(constraint: &Constraint) -> Option<(Var, Var)> {
    match constraint {
        Constraint::Expression(expr)
            if let &[Term::Var(x), Term::Var(y), Term::Apply(Op::Eq, 2)] = expr.terms() =>
        {
            Some((x, y))
        }
        _ => None,
    }
}

impl Rewriter<'_> {
    /// The variable that stands for this one.
    #[inline]
    pub(super) fn first_alias(&self, var: Var) -> Var {
        self.aliases.get(var.index()).copied().unwrap_or(var)
    }

    pub(super) fn first_aliases(&self, vars: &[Var]) -> Vec<Var> {
        vars.iter().map(|&var| self.first_alias(var)).collect()
    }

    /// Each alias stays a variable, with an equation that the engine makes a view of.
    pub(super) fn find_aliases(&mut self) -> Result<()> {
        let (model, mut firsts) = (self.model, Vec::from_iter(self.model.vars()));
        let find = |firsts: &mut [Var], mut var: Var| {
            while firsts[var.index()] != var {
                firsts[var.index()] = firsts[firsts[var.index()].index()];
                var = firsts[var.index()];
            }
            var
        };
        for (x, y) in model.constraints().iter().filter_map(equated) {
            if self.fits(&x.equals(y)) {
                let (x, y) = (find(&mut firsts, x), find(&mut firsts, y));
                firsts[x.max(y).index()] = x.min(y);
            }
        }
        self.aliases = model.vars().map(|var| find(&mut firsts, var)).collect();
        let pairs = Vec::from_iter(
            model.vars().map(|var| (var, self.first_alias(var))).filter(|it| it.0 != it.1),
        );
        pairs.iter().for_each(|&(alias, first)| self.restrict(first, &self.domain(alias).clone()));
        for (alias, first) in pairs {
            self.restrict(alias, &self.domain(first).clone());
            let equal = self.compare(Form::var(first).minus(Form::var(alias)), true);
            self.assert(equal.into())?;
        }
        Ok(())
    }
}
