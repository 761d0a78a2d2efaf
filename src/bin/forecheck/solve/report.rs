//! Standard output and the progress line, shared by the search and its watchdog.

use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use forecheck::formats::Output;
use forecheck::{Control, Error, Model, Solution, Stats};
use indicatif::{HumanCount, ProgressBar};

use super::answer::{Answer, Goal};
use super::{flatzinc, json, lines};
use crate::failure::{Failure, tell};

/// A handle to the one report of a run. Once it is finished, nothing more is printed.
#[derive(Clone)]
pub struct Report(Arc<Mutex<State>>);

struct State {
    out: BufWriter<Stdout>,
    json: bool,
    stats: bool,
    answer: Answer,
    progress: Option<ProgressBar>,
    finished: bool,
}

impl Report {
    pub fn new(goal: Goal, json: bool, stats: bool) -> Report {
        let (out, answer) = (BufWriter::with_capacity(1 << 16, io::stdout()), Answer::new(goal));
        Report(Arc::new(Mutex::new(State {
            out,
            json,
            stats,
            answer,
            progress: None,
            finished: false,
        })))
    }

    /// Says what the input is, or seems to be, in case the run ends before it has been read.
    pub fn expect_flatzinc(&self, flatzinc: bool) {
        self.update(|state| {
            state.answer.outputs = flatzinc.then(Vec::new);
            Ok(())
        });
    }

    /// Has solutions printed as SAT solvers print them.
    pub fn expect_cnf(&self) {
        self.update(|state| {
            state.answer.is_cnf = true;
            Ok(())
        });
    }

    /// Says what is sought, once the input has been read.
    pub fn begin(&self, goal: Goal, model: Model, outputs: Option<Vec<Output>>) {
        self.update(|state| {
            (state.answer.goal, state.answer.model, state.answer.outputs) = (goal, model, outputs);
            Ok(())
        });
    }

    pub fn comment(&self, text: impl Display) {
        self.update(|state| {
            state.clear_progress();
            if state.json {
                tell(text);
                return Ok(());
            }
            let mark = if state.answer.outputs.is_some() { '%' } else { 'c' };
            writeln!(state.out, "{mark} {text}")
        });
    }

    /// Repeats a warning as a comment, where the output is lines that go to a file or a pipe.
    pub fn record(&self, warning: &str) {
        self.update(|state| match state.json || io::stdout().is_terminal() {
            true => Ok(()),
            false => writeln!(state.out, "c {warning}"),
        });
    }

    /// Writes a line to standard error.
    pub fn tell(&self, text: impl Display) {
        self.update(|state| {
            state.clear_progress();
            tell(text);
            Ok(())
        });
    }

    /// Takes a solution that has been checked.
    pub fn found(&self, solution: Solution, objective: Option<i64>) {
        self.update(|state| {
            state.clear_progress();
            let State { out, answer, json, .. } = state;
            answer.solutions += 1;
            answer.objective = objective;
            if let (Some(value), false, None) = (objective, *json, &answer.outputs) {
                writeln!(out, "o {value}")?;
            }
            if matches!(answer.goal, Goal::All { .. } | Goal::Best { show_each: true }) {
                match &answer.outputs {
                    _ if *json => json::solution(out, answer, &solution)?,
                    Some(outputs) => flatzinc::solution(out, outputs, &solution)?,
                    None => lines::solution(out, answer, &solution)?,
                }
            }
            if !matches!(answer.goal, Goal::All { .. }) {
                answer.best = Some(solution);
            }
            // Whoever kills us may still use it. A stream of solutions waits for `refresh`.
            if objective.is_some() { out.flush() } else { Ok(()) }
        });
    }

    pub fn counted(&self, solutions: u128) {
        self.update(|state| {
            state.answer.solutions = solutions;
            Ok(())
        });
    }

    /// Sends on what has been printed, and shows the progress of a long run on a terminal.
    pub fn refresh(&self, elapsed: Duration, search: Option<&Control>) {
        self.update(|state| {
            let quiet = state.out.buffer().is_empty();
            state.out.flush()?;
            if quiet && elapsed.as_secs() >= 1 && io::stderr().is_terminal() {
                let work = match search {
                    Some(search) => progress_of(search, state.answer.objective),
                    None => "reading and compiling".into(),
                };
                let progress = state.progress.get_or_insert_with(ProgressBar::new_spinner);
                progress.set_message(format!("{} s, {work}", elapsed.as_secs()));
                progress.tick();
            }
            Ok(())
        });
    }

    /// Prints the verdict.
    pub fn finish(&self, complete: bool, stats: Stats) {
        self.update(|state| {
            (state.answer.complete, state.answer.stats, state.finished) = (complete, stats, true);
            state.clear_progress();
            let State { out, answer, .. } = state;
            match &answer.outputs {
                _ if state.json => json::answer(out, answer)?,
                Some(outputs) => flatzinc::answer(out, outputs, answer)?,
                None => lines::answer(out, answer)?,
            }
            match &answer.outputs {
                _ if state.json || !state.stats => {}
                Some(_) => flatzinc::stats(out, answer)?,
                None => lines::stats(out, answer)?,
            }
            out.flush()
        });
    }

    /// Ends without a verdict. A failure to print that would only hide the first error.
    pub fn fail(&self, error: &Error) {
        self.update(|state| {
            state.finished = true;
            state.clear_progress();
            let has_status_line = !state.json && state.answer.outputs.is_none();
            let unsupported =
                has_status_line && matches!(error.without_line(), Error::Unsupported(_));
            let line: &[u8] = if unsupported { b"s UNSUPPORTED\n" } else { b"" };
            let _ = state.out.write_all(line).and_then(|()| state.out.flush());
            Ok(())
        });
    }

    pub fn is_finished(&self) -> bool {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).finished
    }

    /// Makes a change, and ends the process if standard output fails.
    fn update(&self, change: impl FnOnce(&mut State) -> io::Result<()>) {
        let mut state = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if !state.finished
            && let Err(error) = change(&mut state)
        {
            Failure::output(error).exit();
        }
    }
}

fn progress_of(search: &Control, objective: Option<i64>) -> String {
    let (bound, gap) = search.bound_and_gap();
    let parts = [
        Some(format!("{} nodes", HumanCount(search.nodes()))),
        objective.map(|value| format!("objective {value}")),
        bound.map(|bound| format!("bound {bound}")),
        gap.map(|gap| format!("gap {:.2}%", 100.0 * gap)),
    ];
    Vec::from_iter(parts.into_iter().flatten()).join(", ")
}

impl State {
    /// Takes the progress line out of the way of other output.
    fn clear_progress(&mut self) {
        if let Some(progress) = self.progress.take() {
            progress.finish_and_clear();
        }
    }
}
