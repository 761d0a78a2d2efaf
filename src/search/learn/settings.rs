//! What the user's options mean to the learning engine.

use super::problem::Problem;
use super::schedule::Restarts;
use crate::config::{Phase, ValueChoice, VarChoice};
use crate::search::member::Tuning;
use crate::{Config, LookAhead, Var, VarOrder};

/// The room for one learner's clauses: at least this even past the memory limit, and at most this.
const CLAUSE_BYTES: std::ops::RangeInclusive<u64> = 1 << 20..=128 << 20;

/// With an objective, a thread has this many learners.
const LEARNERS_ON_AN_OBJECTIVE: usize = 3;

/// When the phases are followed.
#[derive(Clone, Copy, PartialEq)]
pub enum Guidance {
    None,
    /// From some restarts on, and not from others.
    InTurns,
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
            let shown = (0..).zip(problem.outputs()).filter(|it| it.1.is_shown).map(|it| Var(it.0));
            phases.push(Phase {
                vars: shown.collect(),
                var_choice,
                value_choice: ValueChoice::Min,
            });
        }
        let learners =
            config.threads * if problem.objective.is_some() { LEARNERS_ON_AN_OBJECTIVE } else { 1 };
        Settings {
            threads: config.threads,
            restarts: Restarts::Alternating,
            guidance: match phases.is_empty() {
                true => Guidance::None,
                false if is_binding || is_observed || !is_automatic => Guidance::Always,
                false => Guidance::InTurns,
            },
            phases,
            domain_orders: config.domain_orders.clone(),
            is_observed,
            ..Settings::plain(Tuning::new(config, thread), problem.spare_bytes / learners as u64)
        }
    }
}
