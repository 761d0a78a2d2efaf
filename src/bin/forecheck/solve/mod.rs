//! `forecheck solve`.

mod answer;
mod flatzinc;
mod json;
mod lines;
mod report;
mod request;
mod trace;
mod watchdog;

use std::env;
use std::ffi::OsString;
use std::fmt::Display;
use std::ops::ControlFlow;
use std::path::Path;
use std::sync::Arc;

use clap::{ArgMatches, Command};
use forecheck::formats::{ColoringStep, Graph, Instance, Problem, ReadOptions};
use forecheck::{Config, Control, Error, LookAhead, Model, Outcome, Result, Solution, Solver};

use crate::failure::Failure;
use crate::input::{self, Source};
use crate::search_flags;
use answer::Goal;
use report::Report;
use watchdog::Watchdog;

const EXAMPLES: &str = "Examples:
  forecheck solve queens.xml --count
  forecheck solve model.fzn -a -t 60000
  forecheck solve graph.col --colors 4 --json
  forecheck solve pigeons.xml --proof pigeons
  forecheck solve map.xml --look-ahead fc --var-order lex --trace";

pub fn command() -> Command {
    let about = "Find, list or count solutions, or find the best";
    let command = Command::new("solve").about(about);
    command.defer(|command| with_args(command).args(search_flags::args()).after_help(EXAMPLES))
}

fn with_args(command: Command) -> Command {
    #[cfg(feature = "lab")]
    let command = command.arg(crate::lab::Picture::arg());
    command.args(input::args()).args(request::args()).args_override_self(true)
}

/// The arguments, if this is `solve` and they parse with just the search flags that they spell out.
///
/// Describing every flag and subcommand takes longer than solving a small file. Help and error
/// messages are left to the whole description.
pub fn quick_matches() -> Option<ArgMatches> {
    let words: Vec<OsString> = env::args_os().skip(1).collect();
    words.first().filter(|word| *word == "solve")?;
    let flags = || words.iter().filter_map(|word| word.as_encoded_bytes().strip_prefix(b"--"));
    let given = |name: &str| flags().any(|flag| flag.starts_with(name.as_bytes()));
    let command = with_args(Command::new("solve")).args(search_flags::args_where(given));
    command.try_get_matches_from(&words).ok()
}

pub fn run(args: &ArgMatches) -> Result<(), Failure> {
    let (config, source) = (request::config(args)?, Source::of(args, "FILE"));
    let stats = args.get_flag("stats") || config.depth_stats;
    let report = Report::new(request::goal(args, false), args.get_flag("json"), stats);
    report.expect_flatzinc(source.name().contains(".fzn"));
    let is_patient = request::proof(args).is_some();
    let watchdog =
        Watchdog::start(config.time_limit, is_patient, report.clone()).map_err(Error::Io)?;
    let job = Job { args, report, watchdog, verbose: args.get_flag("v") };
    let result = job
        .read()
        .and_then(|instance| job.solve(instance, config).map_err(|error| source.failure(error)));
    result.inspect_err(|failure| job.report.fail(&failure.error))
}

struct Job<'a> {
    args: &'a ArgMatches,
    report: Report,
    watchdog: Arc<Watchdog>,
    verbose: bool,
}

impl Job<'_> {
    fn read(&self) -> Result<Instance, Failure> {
        let document = input::decode(self.args, ReadOptions::default())?;
        self.report.expect_flatzinc(document.is_flatzinc());
        if document.is_cnf() {
            self.report.expect_cnf();
        }
        input::parse(self.args, document)
    }

    fn solve(&self, mut instance: Instance, mut config: Config) -> Result<()> {
        // Saved output should say how the graph was taken. A terminal has shown that already.
        if matches!(instance.problem, Problem::Graph(_)) {
            instance.warnings.iter().for_each(|warning| self.report.record(warning));
        }
        let colors = input::colors(self.args);
        if let (Problem::Graph(graph), None) = (&instance.problem, colors)
            && let goal @ Goal::Best { .. } = request::goal(self.args, true)
        {
            return self.fewest_colors(graph, goal, config);
        }
        let model = input::model(&instance, colors)?;
        let (variables, constraints) = (model.vars().len(), model.constraint_count());
        self.log(format_args!("read {variables} variables and {constraints} constraints"));
        let goal = request::goal(self.args, model.sense().is_some());
        self.report.begin(goal, model.clone(), instance.outputs.take());
        if model.sense().is_some() && !matches!(goal, Goal::Best { .. }) {
            self.report.tell("warning: --all and --count ignore the objective");
        }
        if matches!(goal, Goal::Best { .. }) && self.args.contains_id("n") {
            self.report.tell("warning: -n has no effect with an objective");
        }
        config.domain_orders = search_flags::domain_orders(self.args, &model)?;
        let strategy = std::mem::take(&mut instance.strategy);
        config.strategy = if self.args.get_flag("f") { strategy.into_advice() } else { strategy };
        if let [first, rest @ ..] = &instance.fixed[..] {
            let (name, more) = (model.name(*first), rest.len());
            let names = if more == 0 { name.into() } else { format!("{name} and {more} more") };
            self.report.comment(format_args!(
                "in no constraint, so held to the first value and not counted: {names}"
            ));
        }
        let leaves_auto = config.depth_stats && config.look_ahead == LookAhead::Auto;
        let control = Control::new();
        self.watchdog.watch(control.clone());
        let mut solver = Solver::with_control(&model, config, control)?;
        self.log("compiled");
        for option in solver.unused_options() {
            self.report.tell(format_args!("warning: --{option} has no effect on this problem"));
        }
        if leaves_auto && !solver.unused_options().contains(&"depth-stats") {
            self.report.tell("warning: --depth-stats needs textbook search, so mac runs for auto");
        }
        self.attend(&mut solver, &model);
        #[cfg(feature = "lab")]
        let picture = crate::lab::Picture::begin(self.args, &mut solver)?;
        self.search(&mut solver, &model, goal)?;
        self.log(format_args!("searched {} nodes", solver.stats().nodes));
        #[cfg(feature = "lab")]
        picture.map_or(Ok(()), |picture| picture.finish(&model, solver.stats().nodes))?;
        self.report.finish(solver.is_complete(), solver.stats());
        // Everything is flushed. Freeing the model, and the allocator's own tidying at a normal
        // exit, would take longer than many a search.
        signal_hook::low_level::exit(0)
    }

    fn search(&self, solver: &mut Solver, model: &Model, goal: Goal) -> Result<()> {
        if let Some(stem) = request::proof(self.args) {
            return self.prove(solver, model, goal, stem);
        }
        match goal {
            Goal::First => {
                if let Outcome::Satisfiable(solution) = solver.solve()? {
                    self.report.found(solution, None);
                }
            }
            Goal::Best { .. } => {
                let mut improvements = solver.improvements()?;
                improvements.try_for_each(|solution| self.improved(solution, model))?;
                improvements.finish()?;
            }
            Goal::All { most } => {
                let mut solutions = solver.solutions()?;
                for solution in solutions.by_ref().take(most) {
                    self.report.found(solution, None);
                }
                solutions.finish()?;
            }
            Goal::Count => self.report.counted(solver.count()?.solutions),
        }
        Ok(())
    }

    fn improved(&self, solution: Solution, model: &Model) -> Result<()> {
        let value = model
            .objective_value(solution.values())
            .ok_or_else(|| Error::Overflow("the objective passes 64 bits".into()))?;
        self.report.found(solution, Some(value));
        self.log(format_args!("objective {value}"));
        Ok(())
    }

    fn prove(&self, solver: &mut Solver, model: &Model, goal: Goal, stem: &Path) -> Result<()> {
        if !matches!(goal, Goal::First | Goal::Best { .. }) {
            return Err(Error::Config(
                "--proof is of one solution, the best or none, and not of a listing".into(),
            ));
        }
        let mut reported = Ok(());
        solver.prove_and_report(stem, |solution| match goal {
            Goal::First => self.report.found(solution.clone(), None),
            _ if reported.is_ok() => reported = self.improved(solution.clone(), model),
            _ => {}
        })?;
        reported
    }

    fn fewest_colors(&self, graph: &Graph, goal: Goal, mut config: Config) -> Result<()> {
        #[cfg(feature = "lab")]
        if self.args.contains_id("picture") {
            return Err(Error::Config("--picture draws one search, so give --colors K".into()));
        }
        // Only the names are wanted, and the edges would double the memory.
        let model = Graph::new(graph.vertex_count() as u32, [])?.model(u32::MAX);
        self.report.begin(goal, model.clone(), None);
        config.domain_orders = search_flags::domain_orders(self.args, &model)?;
        let report = |step: ColoringStep<'_>| {
            match step {
                ColoringStep::Search(solver) => self.attend(solver, &model),
                ColoringStep::Improved(best) => {
                    self.log(format_args!("objective {}", best.colors));
                    self.report.found(best.solution.clone(), Some(best.colors.into()));
                }
                _ => {}
            }
            if self.watchdog.is_due() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        let result = match request::proof(self.args) {
            Some(stem) => graph.prove_fewest_colors(&config, stem, report)?,
            None => graph.fewest_colors(&config, report)?,
        };
        self.report.finish(result.complete, result.stats);
        Ok(())
    }

    fn log(&self, text: impl Display) {
        if self.verbose {
            let seconds = self.watchdog.elapsed().as_secs_f64();
            self.report.tell(format_args!("{seconds:.3} s: {text}"));
        }
    }

    /// Puts a search under the watchdog, and traces it if asked to.
    fn attend(&self, solver: &mut Solver, model: &Model) {
        self.watchdog.watch(solver.control());
        if self.args.get_flag("trace") {
            solver.observe(trace::observer(model.clone(), self.report.clone()));
        }
    }
}
