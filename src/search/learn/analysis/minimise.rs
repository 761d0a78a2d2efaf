//! Drops the literals of a learnt clause that follow from its others (Sörensson and Biere).

use super::nogood::Nogood;
use crate::search::learn::fixpoint::Fixpoint;
use crate::search::learn::state::{Literal, NEVER};

/// How deep to look for a proof that a literal follows.
const MOST_DEPTH: usize = 30;

/// A constraint on more variables is not asked to explain, since that seldom ends in a proof.
const MOST_PRICE: usize = 64;

/// What is known of the values that one entry of the trail ruled out.
#[derive(Clone, Copy, Default)]
struct Verdict {
    /// Those whose absence follows from the clause.
    proved: Option<u64>,
    has_failed: bool,
}

/// The earliest entry of a level that made a literal of the clause false, and how many there are.
#[derive(Clone, Copy, Default)]
struct Presence {
    earliest: u32,
    literals: u32,
}

#[derive(Default)]
pub struct Minimiser {
    /// By entry of the trail, and the entries that have one.
    verdicts: Vec<Verdict>,
    judged: Vec<u32>,
    /// By level.
    presences: Vec<Presence>,
    /// The entry of each literal of the clause, and its level.
    candidates: Vec<(u32, u32)>,
    /// The explanations that are being looked through, end to end.
    causes: Vec<Literal>,
}

impl Minimiser {
    /// The literal that became false from `level_start` on is left as it is.
    pub fn minimise(&mut self, nogood: &mut Nogood, fixpoint: &mut Fixpoint, level_start: u32) {
        let store = &fixpoint.store;
        self.verdicts.resize(self.verdicts.len().max(store.trail.len()), Verdict::default());
        self.presences.resize(self.presences.len().max(store.level() + 1), Presence::default());
        let earlier = nogood.literals().map(|it| it.1).filter(|&last| last < level_start);
        self.candidates.extend(earlier.map(|last| (last, store.trail[last as usize].level)));
        self.candidates.sort_unstable();
        for &(last, level) in self.candidates.iter().rev() {
            let presence = &mut self.presences[level as usize];
            *presence = Presence { earliest: last, literals: presence.literals + 1 };
        }
        for candidate in 0..self.candidates.len() {
            let cell = fixpoint.store.trail[self.candidates[candidate].0 as usize].cell();
            while nogood.slots[cell].last != NEVER && !nogood.slots[cell].is_pinned {
                let whole = nogood.slots[cell];
                let part = nogood.take_latest(cell, &fixpoint.store);
                if !self.is_implied(part, whole.last, nogood, fixpoint, 0) {
                    nogood.slots[cell] = whole;
                    break;
                }
            }
        }
        self.judged.drain(..).for_each(|entry| self.verdicts[entry as usize] = Verdict::default());
        self.candidates
            .drain(..)
            .for_each(|(_, level)| self.presences[level as usize] = Presence::default());
    }

    /// Whether the causes for which an entry ruled something out all follow from the clause.
    fn is_implied(
        &mut self,
        ruled_out: Literal,
        entry: u32,
        nogood: &mut Nogood,
        fixpoint: &mut Fixpoint,
        depth: usize,
    ) -> bool {
        let (verdict, made) =
            (self.verdicts[entry as usize], &fixpoint.store.trail[entry as usize]);
        let (reason, presence) = (made.reason, self.presences[made.level as usize]);
        if verdict.proved.is_some_and(|proved| ruled_out.is_within(proved)) {
            return true;
        }
        // An entry goes back to the decision of its level, unless a literal of the clause is between.
        let is_hopeless = presence.literals == 0 || entry <= presence.earliest;
        if verdict.has_failed
            || is_hopeless
            || depth == MOST_DEPTH
            || fixpoint.price(reason) > MOST_PRICE
        {
            return false;
        }
        let first = self.causes.len();
        fixpoint.explain(reason, entry, ruled_out, &mut self.causes);
        let implied = (first..self.causes.len())
            .all(|at| self.follows(self.causes[at], entry, nogood, fixpoint, depth));
        self.causes.truncate(first);
        let proved = verdict.proved.map_or(ruled_out, |proved| ruled_out.or(proved)).values;
        self.verdicts[entry as usize] = if implied {
            Verdict { proved: Some(proved), ..verdict }
        } else {
            Verdict { has_failed: true, ..verdict }
        };
        self.judged.push(entry);
        implied
    }

    /// Whether it follows from the clause that a cause of `entry` is false.
    #[inline(always)]
    fn follows(
        &mut self,
        cause: Literal,
        entry: u32,
        nogood: &mut Nogood,
        fixpoint: &mut Fixpoint,
        depth: usize,
    ) -> bool {
        let (slot, mut rest) = (&mut nogood.slots[cause.cell()], Some(cause));
        if slot.last != NEVER && (!cause.is_bound() || cause.is_within(slot.values)) {
            rest = cause.split(slot.values).1;
            // A later literal might be dropped in its turn, because of this very entry.
            slot.is_pinned |= slot.last >= entry && rest != Some(cause);
        }
        while let Some(unproved) = rest {
            let last = fixpoint.store.falsified_at(unproved);
            if last == NEVER {
                break;
            }
            let (part, earlier) =
                unproved.split(fixpoint.store.trail[last as usize].excluded().values);
            if !self.is_implied(part, last, nogood, fixpoint, depth + 1) {
                return false;
            }
            rest = earlier;
        }
        true
    }
}
