//! What the engine asks of a propagator.

use super::job::Job;
use super::theta_tree::ThetaTree;
use crate::presolve::Interval;
use crate::search::learn::state::{Because, Literal, Past, Pruned, Store, Term};

pub trait Propagator: Send + Sync {
    /// Rules out values that are in no solution. It must fail if all its variables are fixed and its
    /// constraint does not hold. It is run again after its own changes.
    fn propagate(&self, store: &mut Store, scratch: &mut Scratch) -> Pruned;

    /// Names facts of the past which, with its constraint, rule out what is asked about. By default,
    /// those that it gave to [`Store::note`] at the time.
    fn explain(&self, question: Question<'_>, because: &mut Because<'_>, _: &mut Scratch) {
        question.past.store.noted(question.hint).for_each(|literal| because.fails(literal));
    }

    /// What is linear about its constraint at present. It is asked only when bounds creep.
    fn linear_cases(&self, _: &Store) -> Option<Cases> {
        None
    }
}

/// While the facts are true, so is every inequality of some case.
pub struct Cases {
    pub facts: Vec<Literal>,
    pub cases: Vec<Vec<AtMost>>,
}

/// The terms add up to `bound` at most.
pub struct AtMost {
    pub terms: Vec<Term>,
    pub bound: i64,
}

impl AtMost {
    /// `less ≤ more`.
    pub fn ordered(less: &Term, more: &Term) -> AtMost {
        AtMost { terms: vec![less.clone(), more.negated()], bound: 0 }
    }
}

/// "Why did you rule this out?"
#[derive(Clone, Copy)]
pub struct Question<'a> {
    /// The domains just before it did.
    pub past: Past<'a>,
    /// What it gave to [`Store::infer`].
    pub hint: u32,
    /// As much of what it ruled out as the conflict needs, which may allow a shorter answer.
    pub ruled_out: Literal,
}

/// Working memory, which means nothing between calls.
#[derive(Default)]
pub struct Scratch {
    pub words: Vec<u64>,
    pub places: Vec<usize>,
    pub numbers: Vec<i64>,
    pub pairs: Vec<(i64, i64)>,
    pub intervals: Vec<(Interval, bool)>,
    pub jobs: Vec<Job>,
    pub tree: ThetaTree,
}

#[inline]
pub fn zeros(words: &mut Vec<u64>, count: usize) -> &mut [u64] {
    words.clear();
    words.resize(count, 0);
    words
}
