//! Asks whatever made a change on the trail to explain it, for the analysis of a conflict or for a proof.

use super::fixpoint::Fixpoint;
use super::proof::Source;
use super::propagators::Question;
use super::state::{Because, Literal, Reason};
use crate::search::costs;

impl Fixpoint {
    /// Adds to `clause` the false literals for which `reason` ruled something out. That was at
    /// `entry`, or for a conflict at the end of the trail.
    #[inline(always)]
    pub fn explain(
        &mut self,
        reason: Reason,
        entry: u32,
        ruled_out: Literal,
        clause: &mut Vec<Literal>,
    ) {
        let first = clause.len();
        self.ask(reason, entry, ruled_out, clause);
        self.store.work += costs::EXPLANATION.of(clause.len() - first);
        if self.proof.is_some() {
            self.cite(reason, ruled_out, clause, first);
        }
    }

    /// The explanation is `clause` from `first` on.
    #[cold]
    fn cite(
        &mut self,
        reason: Reason,
        ruled_out: Literal,
        clause: &mut Vec<Literal>,
        first: usize,
    ) {
        let source = self.source(reason);
        if let Some(proof) = &mut self.proof {
            clause.push(!ruled_out);
            proof.cited(source, &clause[first..], &self.store.root);
            clause.pop();
        }
    }

    #[inline(always)]
    fn ask(
        &mut self,
        reason: Reason,
        entry: u32,
        mut ruled_out: Literal,
        clause: &mut Vec<Literal>,
    ) {
        let Fixpoint { problem, store, scratch, .. } = self;
        if let Reason::Clause(place) = reason {
            self.clauses.each_literal(place, |literal| {
                if literal.tag != (!ruled_out).tag {
                    clause.push(literal);
                }
            });
            return;
        }
        if !ruled_out.is_bound() {
            ruled_out.values &= store.root[ruled_out.cell()];
        }
        let (because, past) = (&mut Because(clause), store.before(entry));
        let question = |hint| Question { past, hint, ruled_out };
        match (reason, &problem.matrices) {
            (Reason::Arc { from, arc }, Some(matrices)) => {
                matrices.explain((from as usize, arc as usize), ruled_out, because, scratch)
            }
            (Reason::Sum { sum, place }, _) => {
                problem.sums.explain(sum, question(place), because, scratch)
            }
            (Reason::Cycle, _) => problem.sums.explain_cycle(&self.cycle, because),
            (Reason::Leap(number), _) => {
                self.creep.leaps[number as usize].facts.iter().for_each(|&fact| because.holds(fact))
            }
            (Reason::Propagator { number, hint }, _) => problem.propagators[number as usize]
                .propagator
                .explain(question(hint), because, scratch),
            (Reason::Relaxation { number, place }, _) => {
                let inequality = self.relaxation.inequality(number);
                inequality.explain(question(place), because);
                store.work += inequality.work();
            }
            (Reason::Forgotten, _) => {
                let levels = 1..=store.trail[entry as usize].level as usize;
                levels.for_each(|level| because.holds(store.decision_of(level)));
            }
            // A decision has no causes.
            _ => {}
        }
    }

    /// How many variables an explanation has to look at, where it is not stored.
    #[inline(always)]
    pub fn price(&self, reason: Reason) -> usize {
        match reason {
            Reason::Clause(_) | Reason::Arc { .. } => 0,
            Reason::Sum { sum, .. } => self.problem.sums.list[sum as usize].terms().len(),
            Reason::Propagator { number, .. } => {
                self.problem.propagators[number as usize].size as usize
            }
            Reason::Decision | Reason::Cycle | Reason::Leap(_) | Reason::Forgotten => usize::MAX,
            Reason::Relaxation { number, .. } => self.relaxation.inequality(number).size,
        }
    }

    /// The true literal that the last conflict would have made false. For a bound it is the
    /// strongest there is, which asks the least of the reason.
    pub fn conflict(&self) -> (Literal, Reason) {
        let (literal, reason) = self.store.conflict;
        let opposite = self.store.contents[(!literal).cell()];
        let is_adjustable = literal.is_bound() && !matches!(reason, Reason::Clause(_));
        (if is_adjustable { literal.with(!opposite) } else { literal }, reason)
    }

    fn source(&self, reason: Reason) -> Source {
        let (problem, origin) =
            (&self.problem, |&sum: &u32| self.problem.sums.list[sum as usize].origin);
        match (reason, &problem.matrices) {
            (Reason::Clause(_), _) => Source::Clause,
            (Reason::Arc { from, arc }, Some(matrices)) => Source::Pair(
                from as usize,
                matrices.network.arcs(from as usize)[arc as usize].to as usize,
            ),
            (Reason::Sum { sum, .. }, _) => Source::Constraints([origin(&sum)][..].into()),
            (Reason::Cycle, _) => Source::Constraints(self.cycle.iter().map(origin).collect()),
            (Reason::Leap(number), _) => {
                Source::Constraints(self.creep.leaps[number as usize].origins[..].into())
            }
            (Reason::Propagator { number, .. }, _) => {
                Source::Constraints([problem.propagators[number as usize].origin][..].into())
            }
            (Reason::Relaxation { number, .. }, _) => {
                Source::Multiples(self.relaxation.inequality(number).origins.clone())
            }
            _ => Source::Decisions,
        }
    }

    #[cold]
    pub(super) fn report_inferences(&mut self, first: usize, failed: bool) {
        if self.store.level() == 0 || !self.is_written() {
            self.report_entries(first, failed);
        }
    }

    /// Tells the proof of the entries from `first` on, and of the conflict if there is one.
    pub(super) fn report_entries(&mut self, first: usize, failed: bool) {
        let entries =
            self.store.trail[first..].iter().map(|entry| (entry.excluded(), entry.reason));
        let inferences: Vec<_> = entries.chain(failed.then(|| self.conflict())).collect();
        for (entry, (excluded, reason)) in (first as u32..).zip(inferences) {
            let mut clause = Vec::new();
            self.ask(reason, entry, excluded, &mut clause);
            let past = self.store.before(entry);
            assert!(past.falsifies(&clause), "{reason:?} is explained by what came later");
            clause.push(!excluded);
            let (source, store) = (self.source(reason), &self.store);
            match (&mut self.proof, source) {
                (Some(proof), Source::Clause) if store.level() == 0 => {
                    proof.settled(!excluded, &store.root)
                }
                (Some(proof), source) => proof.inferred(source, &clause, &store.root),
                (None, _) => {}
            }
        }
    }
}
