//! A solver, as Python holds it. Each call runs without the interpreter's lock.

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;
use pyo3::types::PyTuple;

use super::Result;
use super::constraints::{in_blocks, read};
use super::model::PyModel;
use crate::bindings::{Draft, places};
use crate::{Assumption, Config, Control, Domain, Error, Expr, Outcome, Progress, Solver, Var};

/// A variable's number, a relation and a value.
type Encoded = (usize, &'static str, i64);

/// A domain, as the first and last values of its ranges.
type Ranges = Vec<(i64, i64)>;

/// A predicate's variables, its test, and the blocks that it was stated in.
type Predicate<'py> = (Vec<u32>, Py<PyAny>, Bound<'py, PyTuple>);

/// Names, assumptions, and the places of conditions.
type Blamed = (Vec<String>, Vec<Encoded>, Vec<usize>);

/// The fields of Python's `Progress`.
type Report = (u64, f64, Option<i64>, Option<i64>, Option<f64>);

#[pyclass(name = "Solver", module = "forecheck._core", frozen)]
pub struct PySolver {
    solver: Mutex<Solver>,
    control: Control,
    config: Config,
    raised: Arc<Raised>,
    /// Python fetches them between slices, so that its callback may use the solver.
    reports: Arc<Mutex<Vec<Report>>>,
}

/// The first exception from a predicate. From then on all answer false, which spoils the solver.
#[derive(Default)]
struct Raised {
    ever: AtomicBool,
    exception: Mutex<Option<PyErr>>,
}

impl Raised {
    fn ask(&self, test: &Py<PyAny>, values: &[i64]) -> bool {
        let ask = |py: Python<'_>| {
            py.check_signals()?;
            test.call1(py, PyTuple::new(py, values)?)?.is_truthy(py)
        };
        !self.ever.load(Relaxed)
            && Python::attach(ask).unwrap_or_else(|exception| {
                if !self.ever.swap(true, Relaxed) {
                    *self.slot() = Some(exception);
                }
                false
            })
    }

    /// The result of a call, unless it rests on a predicate that raised.
    fn or<T>(&self, result: crate::Result<T>) -> Result<T> {
        let exception = self.slot().take();
        exception.map_or_else(|| Ok(result?), |exception| Err(exception.into()))
    }

    fn slot(&self) -> MutexGuard<'_, Option<PyErr>> {
        self.exception.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl PySolver {
    fn of(solver: Solver, config: Config, raised: Arc<Raised>) -> PySolver {
        let (control, solver) = (solver.control(), Mutex::new(solver));
        PySolver { solver, control, config, raised, reports: Arc::default() }
    }

    fn lock(&self) -> PyResult<MutexGuard<'_, Solver>> {
        let busy = |_| PyRuntimeError::new_err("the solver is in another call; `fork` allows both");
        self.solver.try_lock().map_err(busy)
    }

    fn run<T: Send>(
        &self,
        py: Python<'_>,
        call: impl FnOnce(&mut Solver) -> crate::Result<T> + Send,
    ) -> Result<T> {
        let solver = &mut *self.lock()?;
        self.raised.or(py.detach(|| call(solver)))
    }
}

fn status_and_values(outcome: Outcome) -> (&'static str, Option<Vec<i64>>) {
    let status = match outcome {
        Outcome::Satisfiable(_) => "satisfiable",
        Outcome::Optimal(_) => "optimal",
        Outcome::Unsatisfiable => "unsatisfiable",
        Outcome::Unknown => "unknown",
    };
    (status, outcome.solution().map(|solution| solution.values().to_vec()))
}

#[pymethods]
impl PySolver {
    #[new]
    fn new(
        py: Python<'_>,
        model: &PyModel,
        predicates: Vec<Predicate<'_>>,
        options: Vec<(String, String)>,
        domain_orders: &Bound<'_, PyAny>,
    ) -> Result<PySolver> {
        let (Draft { mut model, mut config }, raised) = (model.0.clone(), Arc::<Raised>::default());
        for (numbers, test, blocks) in predicates {
            let (vars, raised) = (model.list(&numbers)?, raised.clone());
            let test = move |values: &[i64]| raised.ask(&test, values);
            in_blocks(&mut model, &blocks, |model| Ok(model.predicate(&vars, test)?))?;
        }
        options.iter().try_for_each(|(name, value)| config.set(name, value))?;
        config.domain_orders = read(&model, domain_orders)?;
        let solver = raised.or(py.detach(|| Solver::new(&model, config.clone())))?;
        Ok(PySolver::of(solver, config, raised))
    }

    /// Not for a model with predicates, whose exceptions could reach the wrong solver.
    fn fork(&self) -> Result<PySolver> {
        Ok(PySolver::of(self.lock()?.fork(), self.config.clone(), self.raised.clone()))
    }

    fn is_spoilt(&self) -> bool {
        self.raised.ever.load(Relaxed)
    }

    fn unused_options(&self) -> Result<Vec<&'static str>> {
        Ok(self.lock()?.unused_options())
    }

    fn limits(&self) -> (Option<f64>, Option<u64>) {
        let config = &self.config;
        (config.time_limit.map(|limit| limit.as_secs_f64()), config.node_limit)
    }

    #[pyo3(signature = (seconds, nodes))]
    fn set_limits(&self, seconds: Option<f64>, nodes: Option<u64>) -> Result<()> {
        let mut solver = self.lock()?;
        solver.set_time_limit(seconds.and_then(|it| Duration::try_from_secs_f64(it).ok()));
        solver.set_node_limit(nodes);
        Ok(())
    }

    fn stop(&self) {
        self.control.stop();
    }

    #[pyo3(signature = (assumptions, bound))]
    fn assume(
        &self,
        py: Python<'_>,
        assumptions: Vec<(i64, PyBackedStr, i64)>,
        bound: Option<i64>,
    ) -> Result<()> {
        let solver = self.lock()?;
        let decode = |(number, relation, value): &(i64, PyBackedStr, i64)| {
            let kind = match &**relation {
                "==" => Assumption::Equal,
                "!=" => Assumption::Different,
                "<=" => Assumption::AtMost,
                ">=" => Assumption::AtLeast,
                other => return Err(Error::Invalid(format!("`{other}` is not ==, !=, <= or >="))),
            };
            Ok(kind(solver.model().var(*number)?, *value))
        };
        let assumptions: Vec<_> = assumptions.iter().map(decode).collect::<crate::Result<_>>()?;
        drop(solver);
        self.run(py, |solver| {
            solver.set_bound(bound);
            solver.assume(assumptions)
        })
    }

    fn assume_that(&self, conditions: &Bound<'_, PyAny>) -> Result<()> {
        let mut solver = self.lock()?;
        let conditions: Vec<Expr> = read(solver.model(), conditions)?;
        Ok(solver.assume_that(conditions)?)
    }

    fn hint(&self, hints: &Bound<'_, PyAny>) -> Result<()> {
        let mut solver = self.lock()?;
        let hints: Vec<(Var, i64)> = read(solver.model(), hints)?;
        Ok(solver.hint(hints)?)
    }

    /// Not for a model with predicates, which the solver added to a copy of its own.
    fn update(&self, model: &PyModel) -> Result<()> {
        Ok(self.lock()?.update(&model.0.model)?)
    }

    fn listen(&self, is_wanted: bool) -> Result<()> {
        if !is_wanted {
            self.lock()?.on_progress(|_| {});
            return Ok(());
        }
        let reports = self.reports.clone();
        self.lock()?.on_progress(move |&Progress { nodes, search_time, objective, bound, gap }| {
            let report = (nodes, search_time.as_secs_f64(), objective, bound, gap);
            reports.lock().unwrap_or_else(PoisonError::into_inner).push(report);
        });
        Ok(())
    }

    fn take_reports(&self) -> Vec<Report> {
        std::mem::take(&mut self.reports.lock().unwrap_or_else(PoisonError::into_inner))
    }

    /// Whether the option `gap` has ended the search.
    fn is_near_enough(&self) -> Result<bool> {
        let is_near = |gap: f64| 0.0 < gap && gap <= self.config.gap;
        Ok(self.config.gap > 0.0 && self.lock()?.stats().gap.is_some_and(is_near))
    }

    fn objective_value(&self, values: Vec<i64>) -> Result<Option<i64>> {
        Ok(self.lock()?.model().objective_value(&values))
    }

    fn solve(&self, py: Python<'_>) -> Result<(&'static str, Option<Vec<i64>>)> {
        self.run(py, Solver::solve).map(status_and_values)
    }

    fn prove(&self, py: Python<'_>, stem: PathBuf) -> Result<(&'static str, Option<Vec<i64>>)> {
        // Elsewhere such an error is one of a file's contents.
        let outcome = self.run(py, |solver| match solver.prove(stem) {
            Err(Error::Io(error)) => Ok(Err(error)),
            outcome => outcome.map(Ok),
        })?;
        Ok(status_and_values(outcome.map_err(PyErr::from)?))
    }

    fn count(&self, py: Python<'_>) -> Result<u128> {
        Ok(self.run(py, Solver::count)?.solutions)
    }

    /// Up to about `most` solutions. The next such call goes on from there.
    fn solutions(&self, py: Python<'_>, improving: bool, most: usize) -> Result<Vec<Vec<i64>>> {
        self.run(py, |solver| {
            let mut found = Vec::new();
            let mut solutions =
                if improving { solver.improvements()? } else { solver.solutions()? };
            for solution in &mut solutions {
                found.push(solution.values().to_vec());
                if found.len() == most {
                    self.control.stop();
                }
            }
            solutions.finish().map(|()| found)
        })
    }

    fn failed_assumptions(&self, py: Python<'_>) -> Result<Option<Vec<Encoded>>> {
        Ok(self.run(py, Solver::failed_assumptions)?.map(encode))
    }

    fn conflict(&self, py: Python<'_>, blames_names: bool) -> Result<Option<Blamed>> {
        self.run(py, |solver| {
            Ok(solver.conflict(blames_names)?.map(|it| {
                (it.names, encode(it.assumptions), places(&it.conditions, solver.conditions()))
            }))
        })
    }

    fn propagate(&self, py: Python<'_>) -> Result<Option<Vec<Ranges>>> {
        Ok(self.run(py, Solver::propagate)?.map(ranges))
    }

    fn possible_values(&self, py: Python<'_>, vars: Vec<u32>) -> Result<Option<Vec<Ranges>>> {
        Ok(self.run(py, |solver| solver.possible_values(solver.model().list(&vars)?))?.map(ranges))
    }

    fn split(&self, py: Python<'_>, parts: usize) -> Result<Vec<Vec<Encoded>>> {
        Ok(self.run(py, |solver| solver.split(parts))?.into_iter().map(encode).collect())
    }

    /// The variables of each, and if it is a colouring, its values and edges.
    #[allow(clippy::type_complexity, reason = "Python reads it as nested tuples")]
    fn components(
        &self,
        py: Python<'_>,
    ) -> Result<Vec<(Vec<u32>, Option<(Vec<i64>, Vec<(u32, u32)>)>)>> {
        let components = self.run(py, Solver::components)?.into_iter().map(|it| {
            let edges = |edges: Vec<(crate::Var, crate::Var)>| {
                edges.into_iter().map(|(x, y)| (x.0, y.0)).collect()
            };
            let vars = it.vars.iter().map(|var| var.0).collect();
            (vars, it.colouring.map(|it| (it.values, edges(it.edges))))
        });
        Ok(components.collect())
    }

    fn is_complete(&self) -> Result<bool> {
        Ok(self.lock()?.is_complete())
    }

    fn nodes(&self) -> Result<u64> {
        Ok(self.lock()?.stats().nodes)
    }

    /// The fields of Python's `Stats`.
    fn stats<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        let it = self.lock()?.stats();
        let seconds = it.search_time.as_secs_f64();
        let crate::Stats {
            nodes,
            backtracks,
            backjumps,
            wipeouts,
            restarts,
            checks,
            bound,
            gap,
            ..
        } = it;
        (
            nodes,
            backtracks,
            backjumps,
            wipeouts,
            restarts,
            checks,
            seconds,
            it.propagations,
            bound,
            gap,
        )
            .into_pyobject(py)
    }
}

fn ranges(domains: Vec<Domain>) -> Vec<Ranges> {
    domains.iter().map(|domain| domain.ranges().map(|it| it.into_inner()).collect()).collect()
}

fn encode(assumptions: Vec<Assumption>) -> Vec<Encoded> {
    let encode = |assumption| match assumption {
        Assumption::Equal(var, value) => (var.index(), "==", value),
        Assumption::Different(var, value) => (var.index(), "!=", value),
        Assumption::AtMost(var, value) => (var.index(), "<=", value),
        Assumption::AtLeast(var, value) => (var.index(), ">=", value),
    };
    assumptions.into_iter().map(encode).collect()
}
