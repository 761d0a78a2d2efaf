//! The ways to put a learner to a narrower question than its problem.

use super::learner::Learner;
use super::state::{Int, Literal, Reason};
use crate::Assumption;

impl Learner {
    /// Begins a search under other assumptions. All that has been learnt is kept.
    pub fn assume(&mut self, assumptions: &[Assumption]) {
        self.suppose([]);
        for &assumption in assumptions {
            let literals = self.spell(assumption);
            literals.into_iter().flatten().for_each(|literal| self.path.assume(literal));
        }
    }

    /// The same in the engine's own literals, each of which is decided at a level of its own.
    pub fn suppose(&mut self, literals: impl IntoIterator<Item = Literal>) {
        self.path.clear();
        self.begin_again();
        literals.into_iter().for_each(|literal| self.path.assume(literal));
    }

    /// Makes assumptions true for good.
    pub fn adopt(&mut self, assumptions: &[Assumption]) {
        self.suppose([]);
        for &assumption in assumptions {
            let literals = self.spell(assumption);
            literals.into_iter().flatten().for_each(|literal| self.require(vec![literal]));
        }
    }

    /// At the root: adds a clause for good.
    pub fn require(&mut self, clause: Vec<Literal>) {
        self.is_refuted |= self.fixpoint.add_clause(clause).is_err();
    }

    /// A new Boolean, which only clauses and assumptions decide.
    pub fn new_boolean(&mut self) -> Literal {
        self.fixpoint.clauses.add_boolean_cell();
        self.brancher.add_cell();
        Literal::among(self.fixpoint.store.add_cell(0b11), 0b10)
    }

    /// After a search that ran out under its assumptions, though the problem is not refuted: a *core*.
    /// That is some of the assumptions, by their places, which cannot all hold.
    pub fn core(&mut self) -> Vec<usize> {
        let place = self.fixpoint.store.level();
        let failed = self.path.after(place).expect("an assumption has failed");
        let levels = self.analysis.levels_behind(failed, &mut self.fixpoint);
        std::iter::once(place).chain(levels.into_iter().map(|level| level - 1)).collect()
    }

    /// Begins a search in which some literals count as facts, so that no learnt clause names them. The
    /// next call forgets those facts, and the clauses with them. The root must have been settled.
    pub fn confine(&mut self, facts: &[Literal]) {
        self.suppose([Literal::TRUE]);
        self.fixpoint.clauses.forget_learnt();
        self.objective.iter_mut().for_each(|objective| objective.note_restart());
        let store = &mut self.fixpoint.store;
        store.open_floor();
        self.is_refuted = facts.iter().any(|&fact| store.enforce(fact, Reason::Decision).is_err());
    }

    fn spell(&mut self, assumption: Assumption) -> [Option<Literal>; 2] {
        let problem = self.fixpoint.problem.clone();
        let x = &problem.outputs()[assumption.var().index()].int;
        match assumption {
            Assumption::AtMost(_, value) => [Some(x.at_most(value)), None],
            Assumption::AtLeast(_, value) => [Some(x.at_least(value)), None],
            Assumption::Equal(_, value) => x.exactly(value),
            Assumption::Different(_, value) => {
                [Some(x.equal(value).map_or_else(|| self.hole(x, value), |equal| !equal)), None]
            }
        }
    }

    /// A literal that keeps a pair of bounds from ending at a value.
    fn hole(&mut self, x: &Int, value: i64) -> Literal {
        let key = (x.cell(), value.saturating_sub(x.max(&0u64)));
        if let Some(&known) = self.holes.get(&key) {
            return known;
        }
        let literal = self.new_boolean();
        self.require(vec![!literal, !x.at_least(value), !x.at_most(value)]);
        self.holes.insert(key, literal);
        literal
    }
}
