//! The solver and its calls, with the iterator that borrows it.

use std::sync::Arc;
use std::time::Duration;

use super::answers::{Count, Listener, Outcome};
use super::compiled::Compiled;
use super::compiling::{Compiling, Turn, first_attempt};
use super::control::Control;
use super::run::Run;
use super::running::Running;
use super::stated::{Source, Stated};
use crate::model::Switches;
use crate::report::Observer;
use crate::search::Goal;
use crate::search::learn::{General, Live};
use crate::{Assumption, Config, Error, Event, Model, Result, Solution, Stats, Var};

/// A compiled model, and a search over it.
///
/// [`solve`](Solver::solve), [`solutions`](Solver::solutions), [`count`](Solver::count) and
/// [`improvements`](Solver::improvements) each start a new search, unless the last call was of the
/// same kind and was cut short by a limit or by [`Control::stop`]. Then they go on where it
/// stopped. Each call has the limits to itself.
///
/// ```
/// use forecheck::{Config, Model, Outcome, Solver};
///
/// let mut model = Model::new();
/// let (x, y) = (model.variable("x", 0..4), model.variable("y", 0..4));
/// model.require(x.less_than(y))?;
/// let mut solver = Solver::new(&model, Config::default())?;
/// assert_eq!(solver.count()?.solutions, 6);
/// solver.assume([(x, 2)])?;
/// let Outcome::Satisfiable(solution) = solver.solve()? else { panic!() };
/// assert_eq!(solution[y], 3);
/// # Ok::<(), forecheck::Error>(())
/// ```
pub struct Solver {
    pub(super) stated: Stated,
    pub(super) compiled: Arc<Compiled>,
    pub(super) source: Source,
    /// While there is this, `compiled` is [empty](Compiled::empty).
    pub(super) compiling: Option<Compiling>,
    pub(super) assumptions: Vec<Assumption>,
    /// The model with the assumptions as constraints, if an engine has wanted it.
    pub(super) restricted: Option<Arc<Compiled>>,
    pub(super) bound: Option<i64>,
    pub(super) time_limit: Option<Duration>,
    pub(super) node_limit: Option<u64>,
    pub(super) running: Running,
    /// The engine that grows with the model, while it is not the one that is running.
    pub(super) live: Option<Box<Live>>,
    /// Whether the model, as it now is, cannot have such an engine.
    pub(super) shuns_live: bool,
    pub(super) explainer: Option<Box<Explainer>>,
    pub(super) listener: Option<Listener>,
    /// Propagates without search.
    pub(super) prober: Option<Box<General>>,
    pub(super) observer: Option<Observer>,
    pub(super) control: Control,
    pub(super) run: Run,
}

/// A solver for a copy of the model in which each suspect holds only if its *switch* is 1. Assuming
/// all the switches then makes the question one of failed assumptions.
pub(super) struct Explainer {
    pub(super) solver: Solver,
    pub(super) blames_names: bool,
    pub(super) names: Switches,
    /// The switch of each assumed condition.
    pub(super) conditions: Vec<Var>,
}

impl Solver {
    /// Compiles a model. Later changes to the model reach the solver only through [`Solver::update`].
    ///
    /// If [`Config::time_limit`] passes first, there is a solver all the same. Its later calls go on
    /// compiling under their own limits, on another thread that works only while they wait. Until
    /// that is done they answer as they do after any limit, and they may fail as this would have.
    pub fn new(model: &Model, config: Config) -> Result<Solver> {
        Solver::with_control(model, config, Control::new())
    }

    /// As [`Solver::new`], with a [`Control`] that was made before, and so can stop compiling too.
    /// Such a stop also ends the solver's first call.
    ///
    /// ```
    /// use forecheck::{Config, Control, Outcome, Solver};
    ///
    /// let (model, control) = (forecheck::generate::queens(50)?, Control::new());
    /// control.stop();
    /// let mut solver = Solver::with_control(&model, Config::default(), control)?;
    /// assert_eq!(solver.solve()?, Outcome::Unknown);
    /// assert!(matches!(solver.solve()?, Outcome::Satisfiable(_)));
    /// # Ok::<(), forecheck::Error>(())
    /// ```
    pub fn with_control(model: &Model, config: Config, control: Control) -> Result<Solver> {
        config.validate()?;
        let compiled = first_attempt(model, &config, Turn::new(config.time_limit, &control))?;
        let compiling = compiled.is_none().then(Compiling::default);
        let compiled = compiled.unwrap_or_else(|| Compiled::empty(model, config));
        let mut solver =
            Solver { compiling, control, ..Solver::on(Arc::new(compiled), Stated::new(model)) };
        solver.prepare()?;
        Ok(solver)
    }

    fn on(compiled: Arc<Compiled>, stated: Stated) -> Solver {
        Solver {
            source: Source { version: stated.version, conditions: Vec::new() },
            stated,
            time_limit: compiled.config.time_limit,
            node_limit: compiled.config.node_limit,
            compiled,
            compiling: None,
            assumptions: Vec::new(),
            restricted: None,
            bound: None,
            running: Running::Idle,
            live: None,
            shuns_live: false,
            explainer: None,
            listener: None,
            prober: None,
            observer: None,
            control: Control::new(),
            run: Run::default(),
        }
    }

    /// Another solver for the same compiled model, which is shared and not copied. It has the same
    /// assumptions, hints, bound and limits, and its own search and [`Control`]. If compiling was cut
    /// short, each of the two compiles for itself.
    ///
    /// ```
    /// use forecheck::{Config, Model, Solver};
    ///
    /// let mut model = Model::new();
    /// let x = model.variables(4, 0..4);
    /// model.all_different(&x)?;
    /// let solver = Solver::new(&model, Config::default())?;
    /// let threads = [0, 1].map(|value| {
    ///     let (mut own, first) = (solver.fork(), x[0]);
    ///     std::thread::spawn(move || own.assume([(first, value)]).and_then(|()| own.count()))
    /// });
    /// for thread in threads {
    ///     assert_eq!(thread.join().unwrap()?.solutions, 6);
    /// }
    /// # Ok::<(), forecheck::Error>(())
    /// ```
    pub fn fork(&self) -> Solver {
        Solver {
            compiling: self.compiling.as_ref().map(|_| Compiling::default()),
            assumptions: self.assumptions.clone(),
            restricted: self.restricted.clone(),
            bound: self.bound,
            time_limit: self.time_limit,
            node_limit: self.node_limit,
            source: self.source.clone(),
            ..Solver::on(self.compiled.clone(), self.stated.clone())
        }
    }

    /// Looks for one solution, or with an objective for the best.
    ///
    /// The error is an [`Error::Violation`] if the solution fails its
    /// check, as it can when a closure changes its answer. It is an [`Error::Limit`] if a variable is
    /// unbounded, and the part that could be searched does not settle the question.
    pub fn solve(&mut self) -> Result<Outcome> {
        let goal = self.best_or_first();
        self.begin(goal)?;
        let solution = if goal == Goal::Best {
            while self.next_solution(goal).is_some() {}
            self.run.best.as_ref().map(|best| best.0.clone())
        } else {
            self.next_checked(goal)
        };
        self.take_failure()?;
        Ok(match (solution, self.run.complete) {
            (Some(solution), true) => Outcome::Optimal(solution),
            (Some(solution), false) => Outcome::Satisfiable(solution),
            (None, true) => Outcome::Unsatisfiable,
            (None, false) => Outcome::Unknown,
        })
    }

    /// Every solution, each found when it is asked for, whatever the objective. Once the iterator
    /// has ended, [`Solver::is_complete`] tells whether a limit ended it.
    ///
    /// Each is checked against the model and the assumptions. One that fails ends the iterator
    /// incomplete, and [`Solutions::finish`] has the error.
    pub fn solutions(&mut self) -> Result<Solutions<'_>> {
        self.iterate(Goal::All)
    }

    /// Branch and bound: solutions, each better than the one before. Once the iterator has ended,
    /// [`Solver::is_complete`] tells whether the last is optimal. With no objective, any one is.
    ///
    /// This and [`Solver::solve`] are calls of the same kind. Where that would fail after its
    /// search, this ends incomplete, and [`Solutions::finish`] has the error.
    pub fn improvements(&mut self) -> Result<Solutions<'_>> {
        self.iterate(self.best_or_first())
    }

    /// Counts the solutions, whatever the objective. That can be much faster than listing them.
    ///
    /// The error is an [`Error::Overflow`] if the count does not fit.
    pub fn count(&mut self) -> Result<Count> {
        self.begin(Goal::Count)?;
        self.advance(Goal::Count);
        if self.run.counted == u128::MAX {
            return Err(Error::Overflow("there are 2^128 solutions or more".into()));
        }
        let solutions = self.run.counted.max(self.run.counted_earlier);
        Ok(Count { solutions, complete: self.run.complete })
    }

    /// Whether the last search was exhausted, or the last question was answered in full.
    pub fn is_complete(&self) -> bool {
        self.run.complete
    }

    /// What the last search has done. Before the first, it is all zero or empty.
    pub fn stats(&self) -> Stats {
        let stats = self.run.earlier.clone().plus(self.running.stats());
        let (bound, gap) = self.bound_and_gap();
        Stats { search_time: self.run.time, bound, gap, ..stats }
    }

    /// The model, as it was at [`Solver::new`] or the last [`Solver::update`].
    pub fn model(&self) -> &Model {
        &self.stated.model
    }

    /// A handle for other threads.
    pub fn control(&self) -> Control {
        self.control.clone()
    }

    /// Replaces [`Config::time_limit`] for later calls.
    pub fn set_time_limit(&mut self, limit: Option<Duration>) {
        self.time_limit = limit;
    }

    /// Replaces [`Config::node_limit`] for later calls.
    pub fn set_node_limit(&mut self, limit: Option<u64>) {
        self.node_limit = limit;
    }

    /// Makes [`Solver::solve`] and [`Solver::improvements`] seek only solutions whose objective is
    /// better than `bound`, such as the best that was found elsewhere. [`Outcome::Unsatisfiable`]
    /// then says that there is none. A search that was cut short will start again.
    ///
    /// ```
    /// use forecheck::{Config, Model, Outcome, Solver};
    ///
    /// let mut model = Model::new();
    /// let x = model.variable("x", 3..10);
    /// model.minimize(x)?;
    /// let mut solver = Solver::new(&model, Config::default())?;
    /// solver.set_bound(Some(4));
    /// assert!(matches!(solver.solve()?, Outcome::Optimal(best) if best[x] == 3));
    /// solver.set_bound(Some(3));
    /// assert_eq!(solver.solve()?, Outcome::Unsatisfiable);
    /// # Ok::<(), forecheck::Error>(())
    /// ```
    pub fn set_bound(&mut self, bound: Option<i64>) {
        (self.bound, self.run.suspended) = (bound, None);
    }

    /// The names of the options that were set but do not apply to this model.
    ///
    /// The textbook algorithms are defined for binary problems. A model with a wider constraint, an
    /// objective or a [`Strategy`](crate::Strategy) is always propagated to a fixpoint. So is a
    /// listing or a count that leaves out hidden variables, which this does not report.
    pub fn unused_options(&self) -> Vec<&'static str> {
        self.compiled.unused_options()
    }

    /// Reports each step of later searches. A search that was cut short will start again.
    ///
    /// An observed search has one thread. On a binary problem it is a textbook one; by default,
    /// `mac` with `dom-wdeg`. On any other, only assignments, restarts and solutions are reported.
    pub fn observe(&mut self, observer: impl FnMut(Event) + Send + 'static) {
        self.observer = Some(Box::new(observer));
        self.run.suspended = None;
    }

    /// False if only a part of an unbounded model was compiled.
    pub(crate) fn is_whole(&self) -> bool {
        self.compiled.is_whole()
    }

    /// Fails if the search ended in a wrong solution, or in a verdict that proves nothing.
    fn take_failure(&mut self) -> Result<()> {
        if let Some(violation) = self.run.violation.take() {
            return Err(violation);
        }
        let context = match self.run.best {
            Some(_) => "a solution was found, but to rule out a better one, ",
            None => "no solution was found, but to rule all out, ",
        };
        if self.run.undecided { self.searched().require_whole(context) } else { Ok(()) }
    }

    fn best_or_first(&self) -> Goal {
        if self.stated.model.sense().is_some() { Goal::Best } else { Goal::First }
    }

    fn iterate(&mut self, goal: Goal) -> Result<Solutions<'_>> {
        self.begin(goal)?;
        Ok(Solutions { solver: self, goal })
    }
}

/// The iterator of [`Solver::solutions`] and [`Solver::improvements`].
pub struct Solutions<'a> {
    solver: &'a mut Solver,
    goal: Goal,
}

impl Solutions<'_> {
    /// Fails if the iterator has ended where [`Solver::solve`] would have failed: at a solution
    /// that did not pass its check, or without a verdict on an unbounded model.
    pub fn finish(self) -> Result<()> {
        self.solver.take_failure()
    }
}

impl Iterator for Solutions<'_> {
    type Item = Solution;

    fn next(&mut self) -> Option<Solution> {
        self.solver.next_solution(self.goal)
    }
}

impl std::iter::FusedIterator for Solutions<'_> {}
