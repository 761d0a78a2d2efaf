//! The limits on compiling. Each part of a compiled problem is paid for before it is made, and
//! paying is also when compiling asks whether it may go on.

use std::cell::RefCell;
use std::io::ErrorKind;

use crate::{Error, Result};

/// A variable may have this many values for each MiB of the limit: 2²⁴ by default.
const VALUES_PER_MIB: u64 = 4096;

/// The system is not asked whether it has less than this.
const SURELY_THERE: u64 = 32 << 20;

/// The steps between two questions to the supervisor. A step is about one test of a pair of values.
/// A model that takes fewer is always compiled whole.
const STEPS_PER_QUESTION: usize = 1 << 14;

/// The steps that making one part counts as.
const STEPS_PER_PART: usize = 16;

/// Says whether compiling may go on. It may block until it knows.
type Supervisor = Box<dyn FnMut() -> bool>;

thread_local! {
    /// Each stage of compiling opens a budget of its own, and all of them ask this.
    static SUPERVISOR: RefCell<Option<Supervisor>> = const { RefCell::new(None) };
}

/// Runs `compile`, whose budgets ask `may_go_on` now and then. If that says no, they fail with an
/// error for which [`is_interruption`] holds.
pub(crate) fn supervised<T>(
    may_go_on: impl FnMut() -> bool + 'static,
    compile: impl FnOnce() -> T,
) -> T {
    /// A user's closure may panic, or compile a model of its own.
    struct Restore(Option<Supervisor>);

    impl Drop for Restore {
        fn drop(&mut self) {
            SUPERVISOR.set(self.0.take());
        }
    }

    let _outer = Restore(SUPERVISOR.replace(Some(Box::new(may_go_on))));
    compile()
}

/// Whether compiling failed only because its supervisor said no.
pub(crate) fn is_interruption(error: &Error) -> bool {
    matches!(error, Error::Io(error) if error.kind() == ErrorKind::Interrupted)
}

#[derive(Clone)]
pub(crate) struct Budget {
    /// In MiB.
    limit: u64,
    spent: u64,
    /// What had been spent when the system was last asked.
    confirmed: u64,
    /// The steps since the supervisor was last asked.
    steps: usize,
}

impl Budget {
    pub(crate) fn new(limit: u64) -> Budget {
        Budget { limit, spent: 0, confirmed: 0, steps: 0 }
    }

    /// The bytes left under the limit.
    pub(crate) fn left(&self) -> u64 {
        self.limit.saturating_mul(1 << 20) - self.spent
    }

    /// The most values that one variable may have.
    pub(crate) fn largest_domain(&self) -> usize {
        self.limit.saturating_mul(VALUES_PER_MIB).min(i32::MAX as u64) as usize
    }

    /// Accounts for memory that is going to be taken.
    pub(crate) fn spend(&mut self, bytes: usize) -> Result<()> {
        if bytes as u64 > self.left() {
            return Err(Error::Limit(format!(
                "the compiled problem needs more than {} MiB; --memory-limit raises it",
                self.limit
            )));
        }
        self.spent += bytes as u64;
        self.work(STEPS_PER_PART)
    }

    /// Accounts for time, in a loop that takes much of it and spends no memory.
    #[inline]
    pub(crate) fn work(&mut self, steps: usize) -> Result<()> {
        self.steps += steps;
        if self.steps < STEPS_PER_QUESTION { Ok(()) } else { self.ask_supervisor() }
    }

    #[cold]
    fn ask_supervisor(&mut self) -> Result<()> {
        self.steps = 0;
        let may_go_on = SUPERVISOR.with_borrow_mut(|it| it.as_mut().is_none_or(|ask| ask()));
        if may_go_on { Ok(()) } else { Err(Error::Io(ErrorKind::Interrupted.into())) }
    }

    /// Spends and confirms, for a part that is made at once.
    pub(crate) fn take(&mut self, bytes: usize) -> Result<()> {
        self.spend(bytes)?;
        self.confirm()
    }

    /// Asks the system for what has been spent, and gives it back untouched. Under a cap on the
    /// process that is an error, where running out later would be an abort.
    pub(crate) fn confirm(&mut self) -> Result<()> {
        if self.spent - self.confirmed <= SURELY_THERE {
            return Ok(());
        }
        self.confirmed = self.spent;
        let mut trial = Vec::<u8>::new();
        if trial.try_reserve_exact(self.spent.try_into().unwrap_or(usize::MAX)).is_err() {
            return Err(Error::Limit(format!(
                "the compiled problem needs {} MiB or more, which --memory-limit allows but the \
                 system does not",
                self.spent >> 20
            )));
        }
        std::hint::black_box(trial);
        Ok(())
    }
}
