//! What the user's options mean to the learning engine.

use super::problem::{Output, Problem};
use super::schedule::Restarts;
use crate::config::{Phase, ValueChoice, VarChoice};
use crate::search::member::Tuning;
use crate::{Config, LookAhead, Var, VarOrder};

/// The room for one learner's clauses: at least this even past the memory limit, and at most this.
const CLAUSE_BYTES: std::ops::RangeInclusive<u64> = 1 << 20..=128 << 20;

/// With an objective, a thread has this many learners.
const LEARNERS_ON_AN_OBJECTIVE: usize = 3;

/// One of two threads follows the phases for so many times as long as it does not, and the other the
/// other way round, so that they do not repeat each other.
const LEANING: u64 = 6;

/// When the phases are followed.
#[derive(Clone, Copy, PartialEq)]
pub enum Guidance {
    None,
    /// From some restarts on, and not from others.
    InTurns,
    /// The same, but the model had none, and they are made up.
    Guessed,
    /// So there is no point in restarts.
    Always,
}

#[derive(Clone)]
pub struct Settings {
    pub tuning: Tuning,
    pub threads: usize,
    /// The room for its learnt clauses.
    pub clause_bytes: usize,
    pub restarts: Restarts,
    pub guidance: Guidance,
    pub phases: Vec<Phase>,
    pub domain_orders: Vec<(Var, Vec<i64>)>,
    pub is_observed: bool,
}

impl Settings {
    /// For a learner that has no strategy to follow.
    pub fn plain(tuning: Tuning, spare_bytes: u64) -> Settings {
        Settings {
            tuning,
            threads: 1,
            clause_bytes: spare_bytes.clamp(*CLAUSE_BYTES.start(), *CLAUSE_BYTES.end()) as usize,
            restarts: Restarts::Stable,
            guidance: Guidance::None,
            phases: Vec::new(),
            domain_orders: Vec::new(),
            is_observed: false,
        }
    }

    /// What a unit of work counts for without the phases and with them, where they are followed in turns.
    pub fn turn_prices(&self) -> [u64; 2] {
        match (self.threads, self.tuning.thread % 2) {
            (1, _) => [1, 1],
            (_, 0) => [1, LEANING],
            _ => [LEANING, 1],
        }
    }

    /// The phases, unless they are made up.
    pub fn stated_phases(&self) -> &[Phase] {
        if self.guidance == Guidance::Guessed { &[] } else { &self.phases }
    }

    pub fn new(problem: &Problem, config: &Config, thread: usize, is_observed: bool) -> Settings {
        let (strategy, is_automatic) = (&config.strategy, config.is_automatic());
        let is_binding = strategy.is_binding();
        let mut phases =
            if is_binding || is_automatic { strategy.phases.clone() } else { Vec::new() };
        // A trace is in the user's variables, and so is an order that the user names.
        if is_observed || !is_automatic {
            let var_choice = match config.settled(LookAhead::Mac).var_order {
                VarOrder::Lex => VarChoice::InputOrder,
                VarOrder::Deg => VarChoice::Occurrence,
                VarOrder::Dom => VarChoice::MostConstrained,
                _ => VarChoice::DomWDeg,
            };
            phases.extend(phase_of(problem, |it| it.is_shown, var_choice));
        }
        let guidance = match phases.is_empty() {
            true => {
                // On two values this order would be the engine's own.
                let is_integer = |it: &Output| it.is_decision && it.domain.len() > 2;
                phases.extend(phase_of(problem, is_integer, VarChoice::DomWDeg));
                if phases.is_empty() { Guidance::None } else { Guidance::Guessed }
            }
            false if is_binding || is_observed || !is_automatic => Guidance::Always,
            false => Guidance::InTurns,
        };
        let learners =
            config.threads * if problem.objective.is_some() { LEARNERS_ON_AN_OBJECTIVE } else { 1 };
        Settings {
            threads: config.threads,
            restarts: Restarts::Alternating,
            guidance,
            phases,
            domain_orders: config.domain_orders.clone(),
            is_observed,
            ..Settings::plain(Tuning::new(config, thread), problem.spare_bytes / learners as u64)
        }
    }
}

/// A phase of some of the model's variables, which tries least values first.
fn phase_of(
    problem: &Problem,
    is_chosen: fn(&Output) -> bool,
    var_choice: VarChoice,
) -> Option<Phase> {
    let chosen = (0..).zip(problem.outputs()).filter(|it| is_chosen(it.1));
    let vars = Vec::from_iter(chosen.map(|it| Var(it.0)));
    (!vars.is_empty()).then_some(Phase { vars, var_choice, value_choice: ValueChoice::Min })
}
