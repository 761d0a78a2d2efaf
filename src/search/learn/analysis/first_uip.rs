//! Conflict analysis, to the first unique implication point.
//!
//! The clause starts as the conflict's own explanation. Its latest literal is replaced by the causes
//! of that literal, again and again, until just one became false at the last level.

use super::minimise::Minimiser;
use super::nogood::Nogood;
use crate::search::learn::fixpoint::Fixpoint;
use crate::search::learn::state::{Literal, Reason};

#[derive(Default)]
pub struct Analysis {
    nogood: Nogood,
    minimiser: Minimiser,
    causes: Vec<Literal>,
    /// The clause, latest literal first and second latest next.
    pub clause: Vec<Literal>,
}

/// What goes with a learnt clause.
pub struct Lesson {
    /// The level at which it has one literal left.
    pub level: usize,
    /// The level of its latest literal.
    pub last_level: usize,
    /// How many levels its literals are from.
    pub glue: u32,
}

impl Analysis {
    /// A literal of each cell that had a part in the last conflict.
    pub fn involved(&self) -> &[Literal] {
        &self.nogood.met
    }

    /// `None` if the conflict depends on no decision. `now` is the number of conflicts so far.
    pub fn analyse(&mut self, fixpoint: &mut Fixpoint, now: u64) -> Option<Lesson> {
        self.nogood.clear(fixpoint.store.contents.len());
        let ((ruled_out, reason), mut index) =
            (fixpoint.conflict(), fixpoint.store.trail.len() as u32);
        self.nogood.add(!ruled_out, &fixpoint.store);
        self.add_causes(fixpoint, (reason, index, ruled_out), u32::MAX, Some(now));

        // A propagator that leaves out runs may find a conflict some levels late.
        let latest = self.nogood.literals().map(|it| it.1).max()?;
        let level_start =
            fixpoint.store.start_of(fixpoint.store.trail[latest as usize].level as usize);
        let mut open = self.nogood.literals().filter(|it| it.1 >= level_start).count();
        // Where bounds have crept, a look at the past would go back through very many steps.
        let is_long = (index - level_start) as usize > fixpoint.long_level;
        while open > 1 {
            if is_long {
                fixpoint.store.rewind(index);
            }
            index -= 1;
            let entry = &fixpoint.store.trail[index as usize];
            let (cell, reason) = (entry.cell(), entry.reason);
            if self.nogood.slots[cell].last == index {
                let ruled_out = self.nogood.take_latest(cell, &fixpoint.store);
                open -= usize::from(self.nogood.slots[cell].last < level_start);
                open +=
                    self.add_causes(fixpoint, (reason, index, ruled_out), level_start, Some(now));
            }
        }
        self.minimiser.minimise(&mut self.nogood, fixpoint, level_start);
        Some(self.conclude(fixpoint))
    }

    /// The levels of the decisions that make a literal false, latest first.
    pub fn levels_behind(&mut self, literal: Literal, fixpoint: &mut Fixpoint) -> Vec<usize> {
        self.nogood.clear(fixpoint.store.contents.len());
        let (_, last) = self.nogood.add(literal, &fixpoint.store);
        let mut levels = Vec::new();
        for index in (1..=last).rev() {
            let entry = fixpoint.store.trail[index as usize];
            if self.nogood.slots[entry.cell()].last == index {
                let ruled_out = self.nogood.take_latest(entry.cell(), &fixpoint.store);
                match entry.reason {
                    Reason::Decision => levels.push(entry.level as usize),
                    reason => {
                        _ = self.add_causes(fixpoint, (reason, index, ruled_out), u32::MAX, None)
                    }
                }
            }
        }
        levels
    }

    /// Adds an explanation. Returns how many more literals are false from `level_start` on.
    #[inline(always)]
    fn add_causes(
        &mut self,
        fixpoint: &mut Fixpoint,
        (reason, entry, ruled_out): (Reason, u32, Literal),
        level_start: u32,
        now: Option<u64>,
    ) -> usize {
        if let (Reason::Clause(place), Some(now)) = (reason, now) {
            fixpoint.clauses.mark_used(place, now);
        }
        self.causes.clear();
        fixpoint.explain(reason, entry, ruled_out, &mut self.causes);
        let mut opened = 0;
        for &cause in &self.causes {
            let (before, after) = self.nogood.add(cause, &fixpoint.store);
            opened += usize::from(before < level_start && after >= level_start);
        }
        opened
    }

    fn conclude(&mut self, fixpoint: &mut Fixpoint) -> Lesson {
        let (slots, trail) = (&self.nogood.slots, &fixpoint.store.trail);
        self.clause.clear();
        self.clause.extend(self.nogood.literals().map(|it| it.0));
        self.clause.sort_unstable_by_key(|literal| std::cmp::Reverse(slots[literal.cell()].last));
        let level_of =
            |literal: &Literal| trail[slots[literal.cell()].last as usize].level as usize;
        if let Some(proof) = &mut fixpoint.proof {
            proof.learnt(&self.clause, &fixpoint.store.root);
        }
        Lesson {
            last_level: level_of(&self.clause[0]),
            level: self.clause.get(1).map_or(0, level_of),
            glue: self.clause.chunk_by(|a, b| level_of(a) == level_of(b)).count() as u32,
        }
    }
}
