//! Constraints that have a name, or that hold only under a condition.

use std::sync::Arc;

use super::{Block, Constraint, Expr, Model, Var, set};
use crate::{Error, Result};

/// Names of constraints, each with a Boolean that turns them on.
pub(crate) type Switches = Vec<(Arc<str>, Var)>;

/// # Names and conditions
impl Model {
    /// The constraints that `state` adds are required only where `condition` is true. Any kind of
    /// constraint will do, and calls may nest. Variables and their domains are not affected.
    ///
    /// ```
    /// use forecheck::{Config, Model, Solver};
    ///
    /// let mut model = Model::new();
    /// let (strict, seats) = (model.variable("strict", 0..2), model.variables(2, 0..5));
    /// model.only_if(strict, |model| model.all_different(&seats))?;
    /// assert_eq!(Solver::new(&model, Config::default())?.count()?.solutions, 25 + 20);
    /// # Ok::<(), forecheck::Error>(())
    /// ```
    pub fn only_if<T>(
        &mut self,
        condition: impl Into<Expr>,
        state: impl FnOnce(&mut Model) -> Result<T>,
    ) -> Result<T> {
        self.within(Block::OnlyIf(condition.into()), state)
    }

    /// The constraints that `state` adds go by this name in
    /// [`Solver::why_not`](crate::Solver::why_not). All that share a name are blamed as one. Where
    /// calls nest, the innermost name counts. A name costs nothing during search.
    pub fn named<T>(
        &mut self,
        name: impl std::fmt::Display,
        state: impl FnOnce(&mut Model) -> Result<T>,
    ) -> Result<T> {
        self.within(Block::Named(name.to_string().into()), state)
    }

    fn within<T>(
        &mut self,
        block: Block,
        state: impl FnOnce(&mut Model) -> Result<T>,
    ) -> Result<T> {
        self.open(block)?;
        let result = state(self);
        self.close().and(result)
    }

    pub(crate) fn open(&mut self, block: Block) -> Result<()> {
        if let Block::OnlyIf(condition) = &block {
            self.admit_condition(condition)?;
        }
        self.1.push(block);
        Ok(())
    }

    pub(crate) fn close(&mut self) -> Result<()> {
        self.1.pop().map(drop).ok_or_else(|| Error::Invalid("no block is open".into()))
    }

    /// Refuses a condition that can never be evaluated, and tells whether it always can.
    pub(crate) fn admit_condition(&self, condition: &Expr) -> Result<bool> {
        self.admit("a condition", &set(condition.mentions()), &[condition])
    }

    #[cold]
    pub(super) fn add_in_blocks(&mut self, mut constraint: Constraint) -> Result<()> {
        let (mut conditions, mut name) = (Vec::new(), None);
        for block in &self.1 {
            match block {
                Block::OnlyIf(condition) => conditions.push(condition.clone()),
                Block::Named(inner) => name = Some(inner.clone()),
            }
        }
        if !conditions.is_empty() {
            self.admit(constraint.kind(), &constraint.scope(), &constraint.terms())?;
            let when =
                if conditions.len() > 1 { Expr::all(conditions) } else { conditions.remove(0) };
            constraint = self.conditional(&when, &constraint)?;
        }
        let number = self.constraint_count();
        self.add_as_it_is(constraint)?;
        self.parts_mut().labels.extend(name.map(|name| (number, name)));
        Ok(())
    }

    /// The name of the constraint with this number, if it has one.
    pub(crate) fn label(&self, number: usize) -> Option<&Arc<str>> {
        let labels = &self.0.labels;
        labels.binary_search_by_key(&number, |it| it.0).ok().map(|place| &labels[place].1)
    }

    /// A copy with no objective, in which each named constraint holds only if a new Boolean, the
    /// *switch* of its name, is 1. The switches come in the order of the names' first use.
    pub(crate) fn with_switches(&self) -> Result<(Model, Switches)> {
        let (mut model, mut switches) = (self.without_constraints(), Vec::new());
        let mut by_name = rustc_hash::FxHashMap::default();
        for (number, constraint) in self.constraints().iter().enumerate() {
            let Some(name) = self.label(number) else {
                model.add(constraint.clone())?;
                continue;
            };
            let switch = *by_name.entry(name).or_insert_with(|| {
                switches.push((name.clone(), model.variable(name, 0..2)));
                switches[switches.len() - 1].1
            });
            model.only_if(switch, |model| model.add(constraint.clone()))?;
        }
        Ok((model, switches))
    }
}
