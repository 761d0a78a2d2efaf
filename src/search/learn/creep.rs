//! Bounds that creep: a few constraints that move each other's bounds, a little at a time, through a
//! wide domain.
//!
//! The constraints behind the latest steps are read as linear inequalities, and the creeping variables
//! are eliminated from them. What is left says where one bound would end up, or that it never would.
//! A maximum or an element is linear only case by case, so each case is followed in turn.

use std::ops::ControlFlow;

use rustc_hash::FxHashMap;

use super::problem::Problem;
use super::propagators::{AtMost, Cases};
use super::state::{Cell, Int, Literal, Pruned, Reason, Store, Term};
use crate::model::set;
use crate::presolve::{Inequality, eliminate};
use crate::search::member::Tuning;

/// A level is first looked at when it has this many entries, and again at each doubling.
const FIRST_LOOK: u64 = 2048;

/// A bound creeps if it has moved this often in the later half of a level.
const LEAST_STEPS: u64 = 12;

/// How many terms elimination may handle for each entry of the level, and at the least.
const EFFORT_PER_ENTRY: usize = 8;
const LEAST_EFFORT: usize = 2048;

/// The most constraints whose cases are followed, which is also the depth of recursion.
const MOST_DISJUNCTIONS: usize = 64;

pub struct Creep {
    /// The number of entries in a level after which to call [`Creep::leap`].
    pub first_look: usize,
    least_steps: usize,
    /// By the number in a [`Reason::Leap`].
    pub leaps: Vec<Leap>,
}

/// Why a bound leapt.
pub struct Leap {
    /// Its place on the trail.
    entry: usize,
    pub facts: Vec<Literal>,
    /// The numbers of the constraints that were used.
    pub origins: Vec<u32>,
}

impl Creep {
    pub fn new(tuning: Tuning) -> Creep {
        Creep {
            first_look: tuning.scaled(FIRST_LOOK) as usize,
            least_steps: tuning.scaled(LEAST_STEPS) as usize,
            leaps: Vec::new(),
        }
    }

    /// If the bound that moved last is creeping, tries to take it all the way at once.
    #[cold]
    pub fn leap(&mut self, problem: &Problem, store: &mut Store) -> Pruned {
        let (start, end) = (store.start_of(store.level()) as usize, store.trail.len());
        let (from, last) = (start.midpoint(end), store.trail[end - 1]);
        let steps =
            std::iter::successors(Some(end - 1), |&at| Some(store.trail[at].previous as usize));
        let steps = Vec::from_iter(steps.take_while(|&at| at >= from));
        if !last.excluded().is_bound() || steps.len() < self.least_steps.max(1) {
            return Ok(());
        }
        // The odd cell of a pair bounds −x − 1.
        let (cell, is_lower) = (last.cell() & !1, last.cell() % 2 == 1);
        let target = Term::new(if is_lower { -1 } else { 1 }, &pair_of_bounds(cell));
        let upper_bound = |content: u64| i128::from(content as i64) + i128::from(is_lower);
        let now = upper_bound(store.contents[last.cell()]);
        let crept = upper_bound(store.trail[steps[steps.len() - 1]].before) - now;

        let effort = LEAST_EFFORT.max(EFFORT_PER_ENTRY * (end - start));
        let mut causes = Causes::new(problem, store, from, &target, now - crept.min(1 << 62));
        // Settled variables may cancel, which explains more. As constants, they allow more rounding.
        let found = [false, true].into_iter().find_map(|settles| causes.deduce(settles, effort));
        store.work += 2 * effort as u64;
        let Some(Deduction { most, facts, origins }) = found else { return Ok(()) };

        let beyond = i64::try_from(most + 1 - i128::from(is_lower));
        let literal =
            beyond.map_or(Literal::FALSE, |beyond| !Literal::at_least(last.cell(), beyond));
        self.leaps.truncate(self.leaps.partition_point(|leap| leap.entry < end));
        self.leaps.push(Leap { entry: end, facts: set(facts), origins: set(origins) });
        store.enforce(literal, Reason::Leap(self.leaps.len() as u32 - 1))
    }
}

fn pair_of_bounds(cell: Cell) -> Int {
    Int::Bounds { cell: cell as u32, offset: 0 }
}

/// The target is `most` at most. That is `i128::MIN` if there is no solution.
struct Deduction {
    most: i128,
    facts: Vec<Literal>,
    origins: Vec<u32>,
}

/// A constraint that took part. Its inequalities have its number among these as their source.
struct Premise {
    facts: Vec<Literal>,
    origin: u32,
    cases: Vec<Vec<Inequality>>,
}

/// What moved bounds lately.
struct Causes {
    /// The first is the target's variable.
    unknowns: Vec<Unknown>,
    premises: Vec<Premise>,
    /// The target is its variable times this.
    sign: i128,
    /// A bound on the target is worth having if it is less than this.
    worthwhile: i128,
    /// Whether variables that did not move have been replaced by their bounds.
    settles: bool,
    effort: usize,
}

struct Unknown {
    int: Int,
    bounds: [i64; 2],
    has_moved: bool,
}

impl Unknown {
    /// The least value of a multiple, and the fact that gives it.
    fn least(&self, coefficient: i128) -> Option<(i128, Literal)> {
        let [min, max] = self.bounds;
        Some(match coefficient > 0 {
            true => (coefficient.checked_mul(min.into())?, self.int.at_least(min)),
            false => (coefficient.checked_mul(max.into())?, self.int.at_most(max)),
        })
    }
}

impl Causes {
    fn new(
        problem: &Problem,
        store: &Store,
        from: usize,
        target: &Term,
        worthwhile: i128,
    ) -> Causes {
        let (mut unknowns, mut numbers) = (Vec::new(), FxHashMap::default());
        // Views of one pair of bounds are one unknown, each with its own offset.
        let mut number_of = |x: &Int| {
            let (int, offset) =
                if x.is_wide() { (pair_of_bounds(x.cell()), x.max(&0u64)) } else { (x.clone(), 0) };
            let number = *numbers.entry(int.clone()).or_insert(unknowns.len());
            if number == unknowns.len() {
                let has_moved = int.is_wide()
                    && (int.cell()..int.cell() + 2).any(|cell| store.latest(cell) as usize >= from);
                unknowns.push(Unknown { bounds: [int.min(store), int.max(store)], int, has_moved });
            }
            (number, i128::from(offset))
        };
        number_of(&target.int);
        let mut premises = Vec::new();
        for (source, (origin, Cases { facts, cases })) in (0..).zip(recent(problem, store, from)) {
            let mut inequality = |AtMost { terms, bound }: AtMost| {
                let (mut row, mut bound) = (Vec::new(), i128::from(bound));
                for Term { coefficient, int } in terms {
                    let (number, offset) = number_of(&int);
                    row.push((number, coefficient.into()));
                    bound = bound.checked_sub(offset * i128::from(coefficient))?;
                }
                Inequality::new(row, bound, vec![source])
            };
            let rows = |case: Vec<AtMost>| case.into_iter().filter_map(&mut inequality).collect();
            premises.push(Premise { facts, origin, cases: cases.into_iter().map(rows).collect() });
        }
        let sign = target.coefficient.into();
        Causes { unknowns, premises, sign, worthwhile, settles: false, effort: 0 }
    }

    fn deduce(&mut self, settles: bool, effort: usize) -> Option<Deduction> {
        (self.settles, self.effort) = (settles, effort);
        let (plain, mut disjunctions): (Vec<usize>, Vec<usize>) =
            (0..self.premises.len()).partition(|&it| self.premises[it].cases.len() == 1);
        disjunctions.truncate(MOST_DISJUNCTIONS);
        let rows = plain.into_iter().flat_map(|premise| self.rows(premise, 0)).collect();
        self.by_cases(rows, &disjunctions)
    }

    fn rows(&self, premise: usize, case: usize) -> Vec<Inequality> {
        let settled = |row: &Inequality| {
            let (kept, gone): (Vec<_>, Vec<_>) =
                row.terms.iter().partition(|term| !self.settles || self.unknowns[term.0].has_moved);
            Inequality::new(kept, self.room(&gone, row.bound)?, row.sources.clone())
        };
        self.premises[premise].cases[case].iter().filter_map(settled).collect()
    }

    /// What is left of a bound when some terms have their least values.
    fn room(&self, terms: &[(usize, i128)], bound: i128) -> Option<i128> {
        terms
            .iter()
            .try_fold(bound, |room, term| room.checked_sub(self.unknowns[term.0].least(term.1)?.0))
    }

    /// A worthwhile bound that follows from the rows, in every case of these premises.
    fn by_cases(&mut self, rows: Vec<Inequality>, disjunctions: &[usize]) -> Option<Deduction> {
        if let Some(direct) = self.by_elimination(&rows) {
            return Some(direct);
        }
        let (&premise, others) = disjunctions.split_first()?;
        let Premise { facts, origin, cases } = &self.premises[premise];
        let mut all = Deduction { most: i128::MIN, facts: facts.clone(), origins: vec![*origin] };
        for case in 0..cases.len() {
            self.effort = self.effort.checked_sub(1 + rows.len())?;
            let own = self.by_cases([rows.clone(), self.rows(premise, case)].concat(), others)?;
            all.most = all.most.max(own.most);
            all.facts.extend(own.facts);
            all.origins.extend(own.origins);
        }
        Some(all)
    }

    fn by_elimination(&mut self, rows: &[Inequality]) -> Option<Deduction> {
        let (mut best, mut most, mut effort) = (None, self.worthwhile, self.effort);
        let mut visit = |row: &Inequality| {
            if let Some(own) = self.bound_from(row).filter(|&own| own < most) {
                (best, most) = (Some(row.clone()), own);
            }
            if most == i128::MIN { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        if rows.iter().try_for_each(&mut visit).is_continue() {
            let may_go = |unknown: usize| unknown > 0 && self.unknowns[unknown].has_moved;
            let _ = eliminate(rows.to_vec(), may_go, &mut effort, visit);
        }
        self.effort = effort;
        best.map(|row| self.explained(&row, most))
    }

    /// What an inequality leaves to the target, given the present bounds of the others.
    fn bound_from(&self, row: &Inequality) -> Option<i128> {
        let coefficient = self.sign * row.coefficient(0);
        match self.room(&row.terms, row.bound)? {
            ..0 => Some(i128::MIN),
            _ if coefficient <= 0 => None,
            _ => Some(self.room(&row.terms[1..], row.bound)?.div_euclid(coefficient)),
        }
    }

    fn explained(&self, row: &Inequality, most: i128) -> Deduction {
        let premises = || row.sources.iter().map(|&source| &self.premises[source as usize]);
        let stated = premises().flat_map(|it| it.cases.iter().flatten()).flat_map(|it| &it.terms);
        let settled = stated.filter(|term| self.settles && !self.unknowns[term.0].has_moved);
        let bounded =
            row.terms.iter().filter(|term| term.0 > 0 || most == i128::MIN).chain(settled);
        let bounds =
            bounded.filter_map(|term| Some(self.unknowns[term.0].least(term.1.signum())?.1));
        Deduction {
            most,
            facts: bounds.chain(premises().flat_map(|it| it.facts.iter().copied())).collect(),
            origins: premises().map(|it| it.origin).collect(),
        }
    }
}

/// The constraints that moved a bound from this entry on, each with its number.
fn recent(problem: &Problem, store: &Store, from: usize) -> Vec<(u32, Cases)> {
    let (mut sums, mut propagators) = (Vec::new(), Vec::new());
    for entry in store.trail[from..].iter().filter(|entry| entry.excluded().is_bound()) {
        match entry.reason {
            Reason::Sum { sum, .. } => sums.push(sum as usize),
            Reason::Propagator { number, .. } => propagators.push(number as usize),
            _ => {}
        }
    }
    let sums = set(sums).into_iter().map(|number| &problem.sums.list[number]);
    let propagators = set(propagators).into_iter().map(|number| &problem.propagators[number]);
    let of_sums = sums.filter_map(|sum| Some((sum.origin, sum.linear_cases(store)?)));
    of_sums
        .chain(propagators.filter_map(|it| Some((it.origin, it.propagator.linear_cases(store)?))))
        .collect()
}
