//! The global constraints that carry something along: an order, a state, or a count of steps.

use std::collections::BTreeMap;

use super::basics::Flattener;
use crate::model::{is_some_place, place, set};
use crate::{Automaton, Error, Expr, Op, Result, Table};

/// An automaton that is not deterministic may be in at most so many sets of states after one value.
const MOST_STATE_SETS: usize = 1 << 16;

impl Flattener {
    /// A short expression for a condition, so that a chain of them does not grow.
    fn abbreviation(&mut self, condition: &Expr) -> Result<Expr> {
        let form = self.claim(condition).and_then(|claim| self.number(claim))?;
        Ok(self.var_of(form)?.into())
    }

    /// From the end: the lists from here on are in order if this pair is strictly, or is equal and the
    /// rest are in order.
    pub(super) fn lex(&mut self, left: &[Expr], right: &[Expr], op: Op) -> Result<()> {
        let (less, more) =
            if matches!(op, Op::Lt | Op::Le) { (left, right) } else { (right, left) };
        let mut in_order = Expr::from(i64::from(matches!(op, Op::Le | Op::Ge)));
        for (a, b) in less.iter().zip(more).rev() {
            in_order =
                self.abbreviation(&(a.clone().at_most(b) & (a.clone().less_than(b) | in_order)))?;
        }
        self.require(&in_order)
    }

    pub(super) fn precedence(
        &mut self,
        list: &[Expr],
        values: &[i64],
        covered: bool,
    ) -> Result<()> {
        for pair in values.windows(2) {
            let mut has_first_come = Expr::from(0);
            for item in list {
                self.require(&item.clone().equals(pair[1]).implies(&has_first_come))?;
                has_first_come =
                    self.abbreviation(&(has_first_come | item.clone().equals(pair[0])))?;
            }
        }
        let occurs = |value| Expr::any(list.iter().map(|item| item.clone().equals(value)));
        self.require(&Expr::all(values.iter().filter(|_| covered).map(occurs)))
    }

    /// After each item, a variable numbers the set of states that the automaton may be in.
    pub(super) fn regular(&mut self, list: &[Expr], automaton: &Automaton) -> Result<()> {
        let (mut state, mut sets) = (self.variable_between([0, 0])?, vec![vec![automaton.start]]);
        for item in self.terms(list)? {
            let mut steps: BTreeMap<(i64, i64), Vec<u32>> = BTreeMap::new();
            for (from, states) in (0..).zip(&sets) {
                let leaving = states.iter().flat_map(|&state| automaton.leaving(state));
                for &(_, value, to) in leaving.filter(|it| self.flat.domain(item).contains(it.1)) {
                    steps.entry((from, value)).or_default().push(to);
                }
            }
            steps.values_mut().for_each(|states| *states = set(states.drain(..)));
            sets = set(steps.values().cloned());
            if sets.len() > MOST_STATE_SETS.max(automaton.transitions.len()) {
                return Err(Error::Limit("its automaton is too far from deterministic".into()));
            }
            let number = |states: &Vec<u32>| sets.partition_point(|it| it < states) as i64;
            let rows = steps.iter().map(|(&(from, value), to)| [from, value, number(to)]);
            let next = self.variable_between([0, sets.len() as i128 - 1])?;
            self.own_table(&[state, item, next], &Table::supports(3, rows)?)?;
            state = next;
        }
        let accepts =
            |it: &(i64, Vec<u32>)| it.1.iter().any(|&state| automaton.is_accepting(state));
        self.require(&Expr::any((0..).zip(sets).filter(accepts).map(|it| state.equals(it.0))))
    }

    /// A node *moves* if it is not its own successor. Each that does has a count of the steps from the
    /// first that does, and the others have 0. A second cycle would have no consistent counts.
    pub(super) fn circuit(&mut self, list: &[Expr], start: i64, size: Option<&Expr>) -> Result<()> {
        let next = self.terms(list)?;
        self.all_different(&next)?;
        let moves = |node: usize| next[node].differs_from(place(start, node));
        let steps = next.iter().map(|_| self.variable_between([0, next.len() as i128 - 1]));
        let steps = steps.collect::<Result<Vec<_>>>()?;
        let mut any_earlier = Expr::from(0);
        for to in 0..next.len() {
            self.require(&is_some_place(&next[to].into(), start, next.len()))?;
            self.require(&(!moves(to) | !any_earlier.clone()).implies(steps[to].equals(0)))?;
            for from in (0..next.len()).filter(|&from| from != to) {
                let is_step = next[from].equals(place(start, to)) & &any_earlier;
                self.require(&is_step.implies(steps[to].equals(steps[from] + 1)))?;
            }
            any_earlier = self.abbreviation(&(any_earlier | moves(to)))?;
        }
        let is_size = size.map(|size| (0..next.len()).map(moves).sum::<Expr>().equals(size));
        self.require(&Expr::all(is_size.into_iter().chain([any_earlier])))
    }
}
