//! The decisions that a [`Strategy`](crate::Strategy) asks for.

use super::order::{Class, Order};
use crate::Var;
use crate::config::{Phase, ValueChoice, VarChoice};
use crate::random::Random;
use crate::search::learn::lists::Lists;
use crate::search::learn::problem::{Output, Problem};
use crate::search::learn::state::{Cell, Int, Literal, Store};
use crate::search::ranking::Tournament;

/// Each phase ranks its variables in a tournament, so that a decision costs little for their number.
pub struct Guide {
    phases: Vec<(Phase, Tournament)>,
    /// The first phase that has an open variable wins this.
    open_phases: Tournament,
    /// For each main cell, the phases and places of the variables that read it.
    readers: Lists<(u32, u32)>,
}

impl Guide {
    pub fn new(phases: &[Phase], problem: &Problem, order: &Order) -> Guide {
        let mut readers = Vec::new();
        for (number, phase) in (0..).zip(phases) {
            let owner =
                |var: &Var| order.candidates[problem.outputs()[var.index()].int.cell()].owner;
            readers.extend(
                (0..).zip(&phase.vars).map(|(place, var)| (owner(var) as usize, (number, place))),
            );
        }
        Guide {
            phases: phases
                .iter()
                .map(|phase| (phase.clone(), Tournament::new(phase.vars.len())))
                .collect(),
            open_phases: Tournament::new(phases.len()),
            readers: Lists::grouping(readers),
        }
    }

    pub fn reads(&self, variable: Cell) -> bool {
        !self.readers.of(variable).is_empty()
    }

    /// Ranks again whatever reads a variable. Only those of the first class take part.
    pub fn update(&mut self, variable: Cell, problem: &Problem, order: &Order, store: &Store) {
        for &(number, place) in self.readers.of(variable) {
            let (phase, tournament) = &mut self.phases[number as usize];
            let output = &problem.outputs()[phase.vars[place as usize].index()];
            let is_open = order.candidates[variable].class == Class::First
                && output.int.fixed(store).is_none();
            let rank =
                is_open.then(|| rank(phase.var_choice, output, order.activity(variable), store));
            tournament.set(
                place as usize,
                rank.map_or(Tournament::OUT, |rank| rank.min(Tournament::OUT - 1)),
            );
            self.open_phases
                .set(number as usize, if tournament.is_empty() { Tournament::OUT } else { 0 });
        }
    }

    /// The variable to branch on, and how.
    pub fn best(&self) -> Option<(Var, ValueChoice)> {
        let (phase, tournament) = &self.phases[self.open_phases.winner()?];
        Some((phase.vars[tournament.winner()?], phase.value_choice))
    }
}

/// The least rank goes first.
fn rank(
    choice: VarChoice,
    Output { int: x, degree, .. }: &Output,
    activity: f64,
    store: &Store,
) -> u64 {
    let ascending = |value: i64| value.abs_diff(i64::MIN);
    match choice {
        VarChoice::InputOrder => 0,
        VarChoice::FirstFail => x.size(store),
        VarChoice::AntiFirstFail => !x.size(store),
        VarChoice::Smallest => ascending(x.min(store)),
        VarChoice::Largest => !ascending(x.max(store)),
        VarChoice::Occurrence => u64::from(!degree),
        VarChoice::MostConstrained => x.size(store).min(u32::MAX.into()) << 32 | u64::from(!degree),
        VarChoice::MaxRegret => {
            !x.values(store).get(1).map_or(1, |second| second.abs_diff(x.min(store)))
        }
        VarChoice::DomWDeg => (x.size(store) as f64 / activity).to_bits(),
    }
}

/// The greatest value in the lower half of an open variable's range.
pub fn middle(min: i64, max: i64) -> i64 {
    min + (max.abs_diff(min) / 2) as i64
}

/// A decision on an open variable, such that both it and its opposite remove a value.
pub fn decision(x: &Int, choice: ValueChoice, store: &Store, random: &mut Random) -> Literal {
    let (min, max) = (x.min(store), x.max(store));
    let lower_half = x.at_most(middle(min, max));
    let nth = |n: u64| x.values(store).get(n as usize).copied();
    let value = match choice {
        ValueChoice::Min => return x.at_most(min),
        ValueChoice::Max => return x.at_least(max),
        ValueChoice::OutMin => return !x.at_most(min),
        ValueChoice::OutMax => return !x.at_least(max),
        ValueChoice::Split => return lower_half,
        ValueChoice::ReverseSplit => return !lower_half,
        ValueChoice::Interval => {
            let values = x.values(store);
            let gap = values.windows(2).find(|pair| pair[0] + 1 < pair[1]);
            return gap.map_or(lower_half, |pair| x.at_most(pair[0]));
        }
        ValueChoice::Middle => {
            let twice_mean = i128::from(min) + i128::from(max);
            x.values(store)
                .into_iter()
                .min_by_key(|&value| (2 * i128::from(value) - twice_mean).abs())
        }
        ValueChoice::Median => nth((x.size(store) - 1) / 2),
        ValueChoice::Random => nth(random.below(x.size(store))),
    };
    // A pair of bounds has no values to pick from, since it could not lose one.
    value.and_then(|value| x.equal(value)).unwrap_or(lower_half)
}
