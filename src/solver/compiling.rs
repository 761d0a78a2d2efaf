//! Compiling under a time limit and a stop.
//!
//! The first attempt runs on the caller's thread, and is thrown away if it is cut short. Were the
//! later ones too, calls that are each shorter than compiling would never get to its end. So the
//! second runs on a thread of its own, whose stack keeps its place. That thread works only while a
//! call waits for it.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use super::compiled::Compiled;
use super::control::Control;
use crate::budget::{is_interruption, supervised};
use crate::{Config, Model, Result};

/// As much as a main thread usually has, since rewriting recurses into expressions.
const STACK_BYTES: usize = 8 << 20;

/// The time that one call gives to compiling.
pub(super) struct Turn {
    deadline: Option<Instant>,
    control: Control,
}

impl Turn {
    pub(super) fn new(time_limit: Option<Duration>, control: &Control) -> Turn {
        let deadline = time_limit.and_then(|limit| Instant::now().checked_add(limit));
        Turn { deadline, control: control.clone() }
    }

    fn is_over(&self) -> bool {
        self.control.wants_stop() || self.deadline.is_some_and(|end| Instant::now() >= end)
    }
}

/// The compiled model, unless the turn is over first.
pub(super) fn first_attempt(
    model: &Model,
    config: &Config,
    turn: Turn,
) -> Result<Option<Compiled>> {
    match supervised(move || !turn.is_over(), || Compiled::new(model, config.clone())) {
        Err(error) if is_interruption(&error) => Ok(None),
        result => result.map(Some),
    }
}

/// Compiling that was cut short, and that goes on turn by turn.
#[derive(Default)]
pub(super) struct Compiling {
    /// Started at the first turn.
    worker: Option<Worker>,
}

struct Worker {
    turns: Sender<Turn>,
    /// A message for each turn that ran out. It closes when compiling has ended.
    pauses: Receiver<()>,
    thread: JoinHandle<Result<Compiled>>,
}

impl Compiling {
    /// The compiled model, unless the turn is over first. Even the shortest turn gets some way.
    pub(super) fn resume(&mut self, empty: &Arc<Compiled>, turn: Turn) -> Result<Option<Compiled>> {
        let worker = match self.worker.take() {
            Some(worker) => {
                worker.turns.send(turn).expect("a worker that has paused waits for a turn");
                worker
            }
            None => match Worker::start(empty.clone(), turn) {
                Ok(worker) => worker,
                // Where there are no threads, an answer that is late is better than none ever.
                Err(_) => return Compiled::new(&empty.model, empty.config.clone()).map(Some),
            },
        };
        if worker.pauses.recv().is_ok() {
            self.worker = Some(worker);
            return Ok(None);
        }
        worker.thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)).map(Some)
    }
}

impl Drop for Compiling {
    /// Waits for the worker to give up, so that it does not hold the model for longer than its owner.
    fn drop(&mut self) {
        if let Some(Worker { turns, thread, .. }) = self.worker.take() {
            drop(turns);
            let _ = thread.join();
        }
    }
}

impl Worker {
    fn start(empty: Arc<Compiled>, mut turn: Turn) -> std::io::Result<Worker> {
        let ((turns, next_turns), (pause, pauses)) = (channel(), channel());
        let may_go_on = move || {
            if turn.is_over() {
                let _ = pause.send(());
                let Ok(next) = next_turns.recv() else { return false };
                turn = next;
            }
            true
        };
        let compile = move || Compiled::new(&empty.model, empty.config.clone());
        let builder = thread::Builder::new().stack_size(STACK_BYTES);
        Ok(Worker { turns, pauses, thread: builder.spawn(|| supervised(may_go_on, compile))? })
    }
}
