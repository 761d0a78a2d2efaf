//! The thread that keeps the time limit and answers signals, whatever the main thread is busy with.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};
use std::{io, process, thread};

use forecheck::{Control, Stats};
use signal_hook::consts::{SIGINT, SIGTERM};

use super::report::Report;

const TICK: Duration = Duration::from_millis(50);

/// How long a search has to stop and give its own account.
const GRACE: Duration = Duration::from_millis(300);

/// How long after a signal the process ends even if nobody is taking its output.
const LAST_RESORT: Duration = Duration::from_millis(900);

/// The same, where there is a proof to finish.
const PATIENT_LAST_RESORT: Duration = Duration::from_secs(10);

pub struct Watchdog {
    start: Instant,
    limit: Duration,
    /// Whether the search alone may give the answer, as when it has a proof to finish first.
    is_patient: bool,
    signalled: Arc<AtomicBool>,
    /// The latest search.
    control: Mutex<Option<Control>>,
}

impl Watchdog {
    pub fn start(
        limit: Option<Duration>,
        is_patient: bool,
        report: Report,
    ) -> io::Result<Arc<Watchdog>> {
        let watchdog = Arc::new(Watchdog {
            start: Instant::now(),
            limit: limit.unwrap_or(Duration::MAX),
            is_patient,
            signalled: Arc::default(),
            control: Mutex::default(),
        });
        for signal in [SIGINT, SIGTERM] {
            signal_hook::flag::register(signal, watchdog.signalled.clone())?;
        }
        // A proof that passes the limit on a file's size is then an error, and not the end of the process.
        #[cfg(unix)]
        if is_patient {
            signal_hook::flag::register(signal_hook::consts::SIGXFSZ, Arc::default())?;
        }
        let own = watchdog.clone();
        thread::Builder::new().spawn(move || own.run(&report))?;
        Ok(watchdog)
    }

    pub fn watch(&self, control: Control) {
        if self.is_due() {
            control.stop();
        }
        *self.control.lock().unwrap_or_else(PoisonError::into_inner) = Some(control);
    }

    /// The time since the run began.
    pub fn elapsed(&self) -> Duration {
        self.start.elapsed()
    }

    /// Whether it is time to stop.
    pub fn is_due(&self) -> bool {
        self.signalled.load(Relaxed) || self.start.elapsed() >= self.limit
    }

    fn control(&self) -> Option<Control> {
        self.control.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    fn nap(&self) {
        thread::sleep(TICK.min(self.limit.saturating_sub(self.start.elapsed())));
    }

    fn run(&self, report: &Report) {
        // Most runs are over before this returns, and never pay for what follows.
        self.nap();
        let signalled = self.signalled.clone();
        let wait = if self.is_patient { PATIENT_LAST_RESORT } else { LAST_RESORT };
        let _ = thread::Builder::new().spawn(move || last_resort(&signalled, wait));
        while !self.is_due() {
            report.refresh(self.start.elapsed(), self.control().as_ref());
            self.nap();
        }
        self.control().inspect(Control::stop);
        thread::sleep(GRACE);
        if !report.is_finished() && !self.is_patient {
            let mut stats = Stats::default();
            stats.nodes = self.control().as_ref().map_or(0, Control::nodes);
            (stats.bound, stats.gap) =
                self.control().map(|it| it.bound_and_gap()).unwrap_or_default();
            report.finish(false, stats);
            process::exit(0);
        }
    }
}

/// A full pipe blocks whoever prints, so this thread never does.
fn last_resort(signalled: &AtomicBool, wait: Duration) {
    while !signalled.load(Relaxed) {
        thread::sleep(TICK);
    }
    thread::sleep(wait);
    process::exit(2);
}
