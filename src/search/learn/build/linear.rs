//! Linear constraints: as clauses where those say the same, and otherwise as sums.

use super::builder::Builder;
use crate::bits::Ones;
use crate::presolve::Relation;
use crate::search::learn::problem::{Priority, Trigger};
use crate::search::learn::propagators::{Equal, NotEqual, Sum};
use crate::search::learn::state::{Domains, Int, Literal, Term};

impl Builder {
    /// If `when` is true, the terms add up to something that stands in this relation to `constant`.
    pub fn linear(&mut self, terms: Vec<Term>, relation: Relation, constant: i64, when: Literal) {
        if self.root().is_false(when) {
            return;
        }
        let (terms, constant) = self.simplified(terms, constant);
        let is_two_valued = |term: &Term| !term.int.is_wide() && term.int.size(self.root()) == 2;
        match (&terms[..], relation) {
            ([], _) => {
                self.by_cases(&Term::new(1, &Int::constant(0)), relation, constant, vec![!when])
            }
            ([only], _) => self.by_cases(only, relation, constant, vec![!when]),
            ([a, b], _) if is_two_valued(a) || is_two_valued(b) => {
                let (cases, other) = if is_two_valued(a) { (a, b) } else { (b, a) };
                let (least, most) = (cases.least(self.root()), cases.most(self.root()));
                // What the lower case asks of an inequality, the higher asks too.
                let unless = if relation == Relation::AtMost {
                    Literal::FALSE
                } else {
                    cases.at_least(most)
                };
                self.by_cases(other, relation, constant - least, vec![!when, unless]);
                self.by_cases(other, relation, constant - most, vec![!when, cases.at_most(least)]);
            }
            (_, Relation::AtMost) => self.at_most(terms, constant, when),
            ([a, b], Relation::Equal) if let Some(sides) = self.in_one_word(a, b, constant) => {
                let ints = sides.clone().map(|side| side.0);
                self.post(
                    Equal { sides, when },
                    Priority::Cheap,
                    ints.iter().map(|x| (x, Trigger::Any)),
                );
                self.wake_last_on(when);
            }
            (_, Relation::Equal) => {
                self.at_most(terms.iter().map(Term::negated).collect(), -constant, when);
                self.at_most(terms, constant, when);
            }
            (_, Relation::Different) => {
                let listens = terms.iter().map(|term| (&term.int, Trigger::Fixed));
                self.post(
                    NotEqual { terms: terms.clone(), constant, when },
                    Priority::Cheap,
                    listens,
                );
                self.wake_last_on(when);
            }
        }
    }

    /// The same sum without fixed terms, and with one term for all that read the same set cell.
    fn simplified(&self, mut terms: Vec<Term>, mut constant: i64) -> (Vec<Term>, i64) {
        let (root, mut simpler) = (self.root(), Vec::with_capacity(terms.len()));
        terms.sort_by_key(|term| term.int.cell());
        for same in terms.chunk_by(|a, b| a.int.cell() == b.int.cell() && !a.int.is_wide()) {
            let total =
                |bit: usize| (same.iter().map(|term| term.least(&(1u64 << bit))).sum(), bit);
            let (cell, term) = (same[0].int.cell(), &same[0]);
            let term = match same {
                [_] => term.clone(),
                _ => Term::new(
                    1,
                    &Int::function(cell, &mut Vec::from_iter(Ones(root[cell]).map(total))),
                ),
            };
            match term.int.fixed(root) {
                Some(value) => constant -= term.coefficient * value,
                None => simpler.push(term),
            }
        }
        (simpler, constant)
    }

    /// One term stands in the relation to the constant, unless one of some literals is true.
    fn by_cases(&mut self, term: &Term, relation: Relation, constant: i64, unless: Vec<Literal>) {
        let (low, high) = (term.at_least(constant), term.at_most(constant));
        let equal = match constant % term.coefficient {
            0 => term.int.equal(constant / term.coefficient),
            _ => Some(Literal::FALSE),
        };
        let mut require = |one_of: &[Literal]| self.clause([one_of, &unless].concat());
        match (relation, equal) {
            (Relation::AtMost, _) => require(&[high]),
            (Relation::Equal, Some(equal)) => require(&[equal]),
            (Relation::Equal, None) => [low, high].into_iter().for_each(|it| require(&[it])),
            (Relation::Different, Some(equal)) => require(&[!equal]),
            (Relation::Different, None) => require(&[!low, !high]),
        }
    }

    fn at_most(&mut self, terms: Vec<Term>, bound: i64, when: Literal) {
        let root = &self.cells.contents[..];
        let excess = terms.iter().map(|term| term.most(root)).sum::<i64>() - bound;
        // It is enough for a term to be under its most, if that takes the whole excess away.
        let is_enough = |term: &Term| {
            let (most, short) = (term.most(root), term.at_most(term.most(root) - 1));
            let rest = root[short.cell()] & short.values;
            excess == 1 || (!term.int.is_wide() && most - term.most(&rest) >= excess)
        };
        if excess <= 0 {
        } else if terms.iter().all(is_enough) {
            let shorts = terms.iter().map(|term| term.at_most(term.most(root) - 1));
            self.clause(shorts.chain([!when]).collect());
        } else {
            self.sums.push(Sum::new(terms, bound, when, self.origin, root));
        }
    }

    /// `a + b = constant` as the two sides of an [`Equal`], if one of them fits in a word.
    fn in_one_word(&self, a: &Term, b: &Term, constant: i64) -> Option<[(Int, i64); 2]> {
        let root = self.root();
        let fits = |term: &Term| term.most(root) - term.least(root) < 64;
        let (a, b) = if fits(a) { (a, b) } else { (b, a) };
        (fits(a) && !a.int.is_wide() && !b.int.is_wide()).then_some(())?;
        let sign = a.coefficient.signum();
        let scaled = |term: &Term, sign: i64| {
            let image = |bit: usize| (sign * term.least(&(1u64 << bit)), bit);
            Int::function(
                term.int.cell(),
                &mut Vec::from_iter(Ones(root[term.int.cell()]).map(image)),
            )
        };
        let (x, y) = (scaled(a, sign), scaled(b, -sign));
        let base = x.min(root);
        Some([(x, base), (y, base - sign * constant)])
    }
}
