//! The objective as a bound plus *softs*: literals that each cost a weight when they are true.
//!
//! A core is a set of softs of which one must be true. So their least weight is paid in any case, and
//! moves into the bound. It is paid again if two are true, which is a new soft, and so on. That is the
//! algorithm OLL (Morgado et al.). A term of the objective is likewise a soft for each step of its
//! values, and in both cases the next soft is made only when the last has been in a core.

use super::totalizer::Totalizer;
use crate::search::learn::learner::Learner;
use crate::search::learn::problem::Cost;
use crate::search::learn::state::{Domains, Literal, Term};

pub struct Soft {
    pub literal: Literal,
    pub weight: i64,
    next: Option<Next>,
}

/// How to make the soft that follows another.
#[derive(Clone, Copy)]
enum Next {
    /// This term of the objective is above this value.
    Above { term: usize, value: i64 },
    /// So many inputs of this totalizer are true.
    Count { totalizer: usize, count: usize, weight: i64 },
}

pub struct Softs {
    pub list: Vec<Soft>,
    /// The score is at least this, plus the weights of the true softs.
    pub bound: i64,
    terms: Vec<Term>,
    totalizers: Vec<Totalizer>,
    /// What is made by [`Softs::catch_up`]. While it waits, cores are short and share no weight.
    delayed: Vec<Next>,
}

impl Softs {
    pub fn new(Cost { terms, constant, .. }: &Cost, root: &[u64]) -> Softs {
        let leasts = || terms.iter().map(|term| term.least(root));
        let first_step = |(term, value)| Next::Above { term, value };
        Softs {
            list: Vec::new(),
            bound: constant + leasts().sum::<i64>(),
            terms: terms.clone(),
            totalizers: Vec::new(),
            delayed: leasts().enumerate().map(first_step).collect(),
        }
    }

    /// Takes in a core, given by places in the list.
    pub fn pay(&mut self, core: &[usize]) {
        let weight = core.iter().map(|&place| self.list[place].weight).min().unwrap_or(0);
        self.bound += weight;
        for &place in core {
            self.list[place].weight -= weight;
            self.delayed.extend(self.list[place].next.take());
        }
        if core.len() > 1 {
            let inputs = Vec::from_iter(core.iter().map(|&place| self.list[place].literal));
            self.delayed.push(Next::Count { totalizer: self.totalizers.len(), count: 2, weight });
            self.totalizers.push(Totalizer::new(&inputs));
        }
    }

    /// At the root: pays for the softs that are true, and drops those that can cost nothing more.
    pub fn tidy(&mut self, learner: &Learner) {
        let store = &learner.fixpoint.store;
        for place in 0..self.list.len() {
            if store.is_true(self.list[place].literal) {
                self.pay(&[place]);
            }
        }
        self.list.retain(|soft| soft.weight > 0 && !store.is_false(soft.literal));
    }

    /// At the root: makes the softs that were put off. Tells whether there were any.
    pub fn catch_up(&mut self, learner: &mut Learner) -> bool {
        let delayed = std::mem::take(&mut self.delayed);
        for &next in &delayed {
            let soft = match next {
                Next::Above { term, value } => self.step(term, value, &learner.fixpoint.store.root),
                Next::Count { totalizer, count, weight } => {
                    let next = Some(Next::Count { totalizer, count: count + 1, weight });
                    let literal = self.totalizers[totalizer].at_least(count, learner);
                    literal.map(|literal| Soft { literal, weight, next })
                }
            };
            self.list.extend(soft);
        }
        !delayed.is_empty()
    }

    /// The next step of a term that has been paid for up to a value.
    fn step(&mut self, number: usize, paid: i64, root: &[u64]) -> Option<Soft> {
        let term = &self.terms[number];
        let from = term.least(root).max(paid);
        self.bound += from - paid;
        let literal = Some(term.at_least(from + 1)).filter(|&it| !root.is_false(it))?;
        let to = match term.int.is_wide() {
            true => from + term.coefficient.abs(),
            false => term.least(&(root[literal.cell()] & literal.values)),
        };
        Some(Soft {
            literal,
            weight: to - from,
            next: Some(Next::Above { term: number, value: to }),
        })
    }
}
