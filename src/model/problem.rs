//! The model itself: its variables, and the list of its constraints.

use std::borrow::Cow;
use std::fmt::{self, Write};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::lineage::Lineage;
use super::{Constants, Constraint, Domain, Expr, Objective, Table, Var, Version, constraint};
use crate::{Error, Result};

/// A constraint problem. Cloning one is cheap: the copy is made at the first change.
///
/// A [`Var`] is an index, so one of another model is noticed only if it is out of range. Methods
/// that only look it up then panic, and those that add a constraint return an error.
#[derive(Default)]
pub struct Model(pub(super) Arc<Parts>, pub(super) Vec<Block>);

/// What applies to each constraint that is stated while it is open.
pub(crate) enum Block {
    OnlyIf(Expr),
    Named(Arc<str>),
}

impl Clone for Model {
    /// The copy is outside any [`Model::only_if`] or [`Model::named`] that is under way.
    fn clone(&self) -> Model {
        Model(self.0.clone(), Vec::new())
    }
}

#[derive(Clone, Default)]
pub(super) struct Parts {
    variables: Vec<Variable>,
    /// All names end to end, which spares a large model an allocation for each.
    names: String,
    constraints: Vec<Constraint>,
    /// Whether some constraint is not for the engine of binary problems.
    general: bool,
    /// Whether some term may pass 127 bits over the declared domains.
    pub(super) oversized: bool,
    /// The pairs of terms in the constraints that [`Model::in_pairs`] spells out.
    unspelled: usize,
    pub(super) objective: Option<Objective>,
    /// The lists of integers in element constraints, each once.
    constants: FxHashSet<Constants>,
    symbols: Vec<String>,
    symbol_values: FxHashMap<String, i64>,
    /// The constraints that have a name, by their numbers, ascending.
    pub(super) labels: Vec<(usize, Arc<str>)>,
    /// How many variables are hidden.
    hidden: usize,
    lineage: Lineage,
}

#[derive(Clone)]
struct Variable {
    domain: Domain,
    name_end: usize,
    symbolic: bool,
    hidden: bool,
}

impl Model {
    /// A model with no variables.
    pub fn new() -> Model {
        Model::default()
    }

    /// A model with room for what is to come, which spares a large one the copies as it grows.
    #[cfg(feature = "formats")]
    pub(crate) fn with_capacity(variables: usize, constraints: usize) -> Model {
        let (variables, constraints) =
            (Vec::with_capacity(variables), Vec::with_capacity(constraints));
        Model(Arc::new(Parts { variables, constraints, ..Parts::default() }), Vec::new())
    }

    /// Adds an integer variable. Its name is used in output and messages.
    pub fn variable(&mut self, name: impl fmt::Display, domain: impl Into<Domain>) -> Var {
        self.declare(name, domain.into(), false)
    }

    /// Adds `count` integer variables with one domain, each named `x[i]` after its [`Var::index`].
    pub fn variables(&mut self, count: usize, domain: impl Into<Domain>) -> Vec<Var> {
        let (domain, first) = (domain.into(), self.vars().len());
        (first..first + count)
            .map(|i| self.variable(format_args!("x[{i}]"), domain.clone()))
            .collect()
    }

    /// Adds a variable whose values are symbols. Constraints see them as [`Model::symbol`] does.
    pub fn symbolic_variable(
        &mut self,
        name: impl fmt::Display,
        symbols: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Var {
        let domain = symbols.into_iter().map(|symbol| self.intern(symbol.as_ref())).collect();
        self.declare(name, domain, true)
    }

    /// Requires an expression to be true.
    ///
    /// Arithmetic is exact. If a subterm passes 127 bits even with each variable as near to zero as
    /// its bounds allow, the error is [`Error::Overflow`]. One that only might is judged when a
    /// [`Solver`](crate::Solver) is made, on the bounds that the constraints leave.
    pub fn require(&mut self, condition: impl Into<Expr>) -> Result<()> {
        self.add(Constraint::Expression(condition.into()))
    }

    /// Requires the values of `vars` to be a tuple that `table` allows.
    pub fn table(&mut self, vars: &[Var], table: &Table) -> Result<()> {
        let (found, arity) = (vars.len(), table.arity());
        if found != arity {
            return Err(Error::Invalid(format!("{found} variables for tuples of {arity} values")));
        }
        self.add(Constraint::Table(constraint::list(vars), table.clone()))
    }

    /// Requires `test` to accept the value of `x`.
    pub fn unary(
        &mut self,
        x: Var,
        test: impl Fn(i64) -> bool + Send + Sync + 'static,
    ) -> Result<()> {
        self.add(Constraint::Unary(x, Arc::new(test)))
    }

    /// Requires `test` to accept the values of `x` and `y`. It must give one answer for one pair.
    ///
    /// The solver asks about every pair once, before search, unless there are too many pairs.
    pub fn binary(
        &mut self,
        x: Var,
        y: Var,
        test: impl Fn(i64, i64) -> bool + Send + Sync + 'static,
    ) -> Result<()> {
        self.add(Constraint::Binary { x, y, test: Arc::new(test), lazy: false })
    }

    /// As [`Model::binary`], for a costly test: it is never tabulated, only asked during search.
    ///
    /// By default such a model is solved with [`LookAhead::Mfc`](crate::LookAhead::Mfc).
    pub fn lazy_binary(
        &mut self,
        x: Var,
        y: Var,
        test: impl Fn(i64, i64) -> bool + Send + Sync + 'static,
    ) -> Result<()> {
        self.add(Constraint::Binary { x, y, test: Arc::new(test), lazy: true })
    }

    /// Requires `test` to accept the values of `vars`. It must give one answer for one tuple.
    ///
    /// Unless there are few tuples, it is asked during search, once all but one variable have values.
    pub fn predicate(
        &mut self,
        vars: &[Var],
        test: impl Fn(&[i64]) -> bool + Send + Sync + 'static,
    ) -> Result<()> {
        self.add(Constraint::Predicate(constraint::list(vars), Arc::new(test)))
    }

    /// Makes a variable a mere aid: solutions that differ only in hidden variables are listed and
    /// counted as one.
    pub fn hide(&mut self, var: Var) {
        let parts = self.parts_mut();
        let was_hidden = std::mem::replace(&mut parts.variables[var.index()].hidden, true);
        parts.hidden += usize::from(!was_hidden);
    }

    /// Whether [`Model::hide`] was called for a variable.
    pub fn is_hidden(&self, var: Var) -> bool {
        self.0.variables[var.index()].hidden
    }

    /// The variables, as declared.
    pub fn vars(&self) -> impl ExactSizeIterator<Item = Var> + DoubleEndedIterator + Clone + use<> {
        (0..self.0.variables.len() as u32).map(Var)
    }

    /// A variable's name.
    pub fn name(&self, var: Var) -> &str {
        let start = var.index().checked_sub(1).map_or(0, |i| self.0.variables[i].name_end);
        &self.0.names[start..self.0.variables[var.index()].name_end]
    }

    /// A variable's domain, as declared.
    pub fn domain(&self, var: Var) -> &Domain {
        &self.0.variables[var.index()].domain
    }

    /// Whether a variable's values are symbols.
    pub fn is_symbolic(&self, var: Var) -> bool {
        self.0.variables[var.index()].symbolic
    }

    /// The integer that stands for a symbol, in every variable that has it.
    pub fn symbol(&self, name: &str) -> Option<i64> {
        self.0.symbol_values.get(name).copied()
    }

    /// A value of `var` as the user would write it: its symbol, or its number.
    pub fn value_name(&self, var: Var, value: i64) -> Cow<'_, str> {
        match usize::try_from(value).ok().and_then(|index| self.0.symbols.get(index)) {
            Some(symbol) if self.is_symbolic(var) => Cow::Borrowed(symbol),
            _ => Cow::Owned(value.to_string()),
        }
    }

    /// How many constraints were stated.
    pub fn constraint_count(&self) -> usize {
        self.0.constraints.len()
    }

    pub(crate) fn constraints(&self) -> &[Constraint] {
        &self.0.constraints
    }

    /// Whether every constraint comes down to relations between pairs of variables.
    pub(crate) fn is_binary(&self) -> bool {
        !self.0.general && !self.0.oversized && self.0.unspelled <= 1 << 20
    }

    /// The same model. If it is binary, a constraint on more than two variables is a plain
    /// `allDifferent`: one over expressions, as in the queens problem, is spelled out.
    pub(crate) fn in_pairs(&self) -> Model {
        let mut model = self.clone();
        if self.is_binary() && self.0.unspelled > 0 {
            let parts = model.parts_mut();
            for constraint in std::mem::take(&mut parts.constraints) {
                let Some(list) = constraint.pairwise_different() else {
                    parts.constraints.push(constraint);
                    continue;
                };
                for (i, term) in list.iter().enumerate() {
                    let differs = |other| Constraint::Expression(term.clone().differs_from(other));
                    parts.constraints.extend(list[i + 1..].iter().map(differs));
                }
            }
            parts.unspelled = 0;
        }
        model
    }

    /// The integer that stands for a symbol, which may be new.
    pub(crate) fn intern(&mut self, symbol: &str) -> i64 {
        self.symbol(symbol).unwrap_or_else(|| {
            let parts = self.parts_mut();
            let value = parts.symbols.len() as i64;
            parts.symbols.push(symbol.to_owned());
            parts.symbol_values.insert(symbol.to_owned(), value);
            value
        })
    }

    /// The model's one copy of a list of integers, which may be new.
    pub(crate) fn share(&mut self, values: &[i64]) -> Constants {
        self.0.constants.get(values).cloned().unwrap_or_else(|| {
            let constants = Constants::new(values);
            self.parts_mut().constants.insert(constants.clone());
            constants
        })
    }

    pub(crate) fn declare(
        &mut self,
        name: impl fmt::Display,
        domain: Domain,
        symbolic: bool,
    ) -> Var {
        let parts = self.parts_mut();
        let var = Var(u32::try_from(parts.variables.len()).expect("fewer than 2^32 variables"));
        // A name that fails to display is left as far as it got.
        let _ = write!(parts.names, "{name}");
        parts.variables.push(Variable {
            domain,
            name_end: parts.names.len(),
            symbolic,
            hidden: false,
        });
        var
    }

    /// Every change goes through here.
    #[inline]
    pub(super) fn parts_mut(&mut self) -> &mut Parts {
        let parts = Arc::make_mut(&mut self.0);
        parts.lineage.note_change();
        parts
    }

    pub(crate) fn version(&self) -> Version {
        self.0.lineage.version
    }

    /// Whether it was made from that version by additions alone, or by none.
    pub(crate) fn extends(&self, earlier: Version) -> bool {
        self.0.lineage.includes(earlier)
    }

    /// Becomes equal to a model that has all that this one has. Unlike a clone it shares nothing, so
    /// the other's next change need not copy it whole.
    pub(crate) fn catch_up(&mut self, later: &Model) {
        let (own, later) = (self.parts_mut(), &*later.0);
        if own.hidden != later.hidden {
            own.variables.clear();
        }
        own.variables.extend_from_slice(&later.variables[own.variables.len()..]);
        own.names.push_str(&later.names[own.names.len()..]);
        own.constraints.extend_from_slice(&later.constraints[own.constraints.len()..]);
        own.labels.extend_from_slice(&later.labels[own.labels.len()..]);
        if own.symbols.len() != later.symbols.len() {
            (own.symbols, own.symbol_values) = (later.symbols.clone(), later.symbol_values.clone());
        }
        own.objective = own.objective.take().or_else(|| later.objective.clone());
        (own.general, own.oversized) = (later.general, later.oversized);
        (own.unspelled, own.hidden) = (later.unspelled, later.hidden);
    }

    /// Its variables alone.
    pub(super) fn without_constraints(&self) -> Model {
        let Parts { variables, names, symbols, symbol_values, hidden, .. } = &*self.0;
        let parts = Parts {
            variables: variables.clone(),
            names: names.clone(),
            symbols: symbols.clone(),
            symbol_values: symbol_values.clone(),
            hidden: *hidden,
            ..Parts::default()
        };
        Model(Arc::new(parts), Vec::new())
    }

    #[inline]
    pub(crate) fn add(&mut self, constraint: Constraint) -> Result<()> {
        if self.1.is_empty() {
            self.add_as_it_is(constraint)
        } else {
            self.add_in_blocks(constraint)
        }
    }

    pub(super) fn add_as_it_is(&mut self, constraint: Constraint) -> Result<()> {
        let scope = constraint.scope();
        let mut general = scope.len() > 2;
        let fits = match &constraint {
            Constraint::Expression(expr) => self.admit("an expression", &scope, &[expr])?,
            Constraint::Global(global) => {
                let fits = self.admit(global.kind(), &scope, &global.terms())?;
                // Its definition is too slow to be asked about many pairs.
                let sizes = scope.iter().map(|&var| self.domain(var).len());
                general |= sizes.fold(1, usize::saturating_mul) > 1 << 12;
                fits
            }
            _ => self.admit("a constraint", &scope, &[])?,
        };
        let parts = self.parts_mut();
        parts.oversized |= !fits;
        match constraint.pairwise_different() {
            Some(list) => {
                parts.unspelled = parts.unspelled.saturating_add(list.len().saturating_pow(2) / 2)
            }
            None => parts.general |= general && !matches!(constraint, Constraint::AllDifferent(_)),
        }
        parts.constraints.push(constraint);
        Ok(())
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Model")
            .field("variables", &self.vars().len())
            .field("constraints", &self.constraint_count())
            .finish()
    }
}
