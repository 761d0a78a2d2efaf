//! Constraints that are known only by their definition.

use std::sync::Arc;

use smallvec::SmallVec;

use super::interface::{AtMost, Cases, Propagator, Question, Scratch};
use crate::Var;
use crate::model::{Constraint, Scope};
use crate::presolve::{Bounds, Inequality, Interval, System};
use crate::search::learn::state::{Because, Int, Literal, Pruned, Store, Term};

/// In place of a variable: the constraint itself has failed.
const FAILED: u32 = u32::MAX;

/// With more variables, trying to leave each bound out of an explanation costs too much.
const MOST_RELAXED: usize = 4;

pub struct Stated {
    pub constraint: Constraint,
    /// Ascending.
    pub scope: Scope,
    pub ints: Vec<Int>,
}

impl Stated {
    fn place(&self, var: Var) -> usize {
        self.scope.binary_search(&var).expect("it is in the scope")
    }
}

/// Narrows the bounds of an expression's variables. It leaves the last word to [`LastVariable`].
pub struct Arithmetic(pub Arc<Stated>, pub Bounds);

impl Propagator for Arithmetic {
    fn propagate(&self, store: &mut Store, scratch: &mut Scratch) -> Pruned {
        let Arithmetic(stated, bounds) = self;
        let int = |var| &stated.ints[stated.place(var)];
        let bounds_of = |var| Interval::new(int(var).min(store), int(var).max(store));
        if bounds.narrow(&mut scratch.intervals, bounds_of).is_none() {
            return store.infer(Literal::FALSE, FAILED);
        }
        // Each is within its variable's bounds, and so fits.
        for (var, within) in bounds.narrowed(&scratch.intervals) {
            let hint = 2 * stated.place(var) as u32;
            store.infer(int(var).at_least(within.low as i64), hint)?;
            store.infer(int(var).at_most(within.high as i64), hint + 1)?;
        }
        Ok(())
    }

    /// The comparisons that are linear once the fixed variables are taken as constants.
    fn linear_cases(&self, store: &Store) -> Option<Cases> {
        let Stated { constraint: Constraint::Expression(expr), scope, ints } = &*self.0 else {
            return None;
        };
        let mut system = System::new(scope.last()?.index() + 1);
        let int = |var| &ints[self.0.place(var)];
        system.require(expr, &|var| Interval::new(int(var).min(store), int(var).max(store)));
        let term = |&(unknown, coefficient): &(usize, i128)| {
            let place = scope.binary_search_by_key(&unknown, |var| var.index()).ok()?;
            Some(Term::new(coefficient.try_into().ok()?, &ints[place]))
        };
        let row = |row: Inequality| {
            let terms = row.terms.iter().map(term).collect::<Option<_>>()?;
            Some(AtMost { terms, bound: row.bound.try_into().ok()? })
        };
        let mut facts = Vec::new();
        for (x, value) in ints.iter().filter_map(|x| Some((x, x.fixed(store)?))) {
            facts.extend([x.at_least(value), x.at_most(value)]);
        }
        let rows = system.linear_inequalities().into_iter().filter_map(row).collect();
        Some(Cases { facts, cases: vec![rows] })
    }

    /// Starts from all the bounds, and leaves out each one without which the arithmetic still fails.
    fn explain(&self, question: Question<'_>, because: &mut Because<'_>, scratch: &mut Scratch) {
        let (Question { past, hint, ruled_out }, Arithmetic(stated, bounds)) = (question, self);
        let mut known: SmallVec<[[i64; 2]; MOST_RELAXED]> =
            stated.ints.iter().map(|x| [x.min(&past), x.max(&past)]).collect();
        let supposed = |place: usize| match &stated.ints[place] {
            x if hint == 2 * place as u32 => Interval::new(i64::MIN, x.max(&ruled_out)),
            x if hint == 2 * place as u32 + 1 => Interval::new(x.min(&ruled_out), i64::MAX),
            _ => Interval::ALL,
        };
        for (place, x) in
            stated.ints.iter().enumerate().filter(|_| stated.ints.len() <= MOST_RELAXED)
        {
            for (side, at_root) in [x.min(past.root()), x.max(past.root())].into_iter().enumerate()
            {
                let bound = std::mem::replace(&mut known[place][side], at_root);
                let within =
                    |at: usize| Interval::new(known[at][0], known[at][1]).meet(supposed(at));
                let is_idle = bound == at_root
                    || (0..known.len()).any(|at| within(at).is_empty())
                    || bounds
                        .narrow(&mut scratch.intervals, |var| within(stated.place(var)))
                        .is_none();
                if !is_idle {
                    known[place][side] = bound;
                }
            }
        }
        for (x, [min, max]) in stated.ints.iter().zip(known) {
            because.holds(x.at_least(min));
            because.holds(x.at_most(max));
        }
    }
}

/// Forward checking: once all variables but one are fixed, it tests each value of that one.
pub struct LastVariable(pub Arc<Stated>);

impl Propagator for LastVariable {
    fn propagate(&self, store: &mut Store, _: &mut Scratch) -> Pruned {
        let Stated { constraint, scope, ints } = &*self.0;
        let value_of = |var, store: &Store| ints[self.0.place(var)].min(store);
        let mut open = (0..ints.len()).filter(|&place| ints[place].fixed(store).is_none());
        match (open.next(), open.next()) {
            (None, _) if !constraint.holds(|var| value_of(var, store)) => {
                store.infer(Literal::FALSE, FAILED)
            }
            (Some(last), None) => {
                for value in ints[last].values(store) {
                    if !constraint
                        .holds(|var| if var == scope[last] { value } else { value_of(var, store) })
                        && let Some(differs) = ints[last].without(value, store)
                    {
                        store.infer(differs, last as u32)?;
                    }
                }
                Ok(())
            }
            _ => Ok(()),
        }
    }

    fn explain(
        &self,
        Question { past, hint, .. }: Question<'_>,
        because: &mut Because<'_>,
        _: &mut Scratch,
    ) {
        let others = (0..).zip(&self.0.ints).filter(|it| it.0 != hint);
        others.for_each(|(_, x)| because.has_its_value(x, &past));
    }
}
