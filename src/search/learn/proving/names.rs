//! The proof's Boolean for each literal of the engine.

use rustc_hash::FxHashMap;

use crate::bits::Ones;
use crate::proof::{Lit, Log};
use crate::search::learn::state::{
    CONSTANT, Cell, Domains, Int, Literal, VALUES_PER_WORD, is_single,
};
use crate::{Domain, Var};

/// A variable of the proof, as the engine has it. None is a view.
pub struct Subject {
    pub var: Var,
    pub int: Int,
    /// Where the engine's values are positions, as in a binary problem, what they are positions in.
    pub positions_in: Option<Domain>,
}

impl Subject {
    fn true_value(&self, value: i64) -> i64 {
        self.positions_in.as_ref().map_or(value, |domain| domain.value(value as usize))
    }

    /// The value that a bit of one of its set cells stands for.
    fn value_at(&self, cell: Cell, bit: usize) -> i64 {
        self.true_value(match &self.int {
            Int::Long { words, .. } => {
                words.scale.value((cell - words.first) * VALUES_PER_WORD + bit)
            }
            small => small.min(&(1u64 << bit)),
        })
    }
}

pub struct Names {
    pub subjects: Vec<Subject>,
    /// For each cell, the number of its subject.
    owners: Vec<u32>,
    /// The literals that have a flag. Of two opposites only one is here.
    flags: FxHashMap<Literal, Lit>,
}

impl Names {
    pub fn new(subjects: Vec<Subject>, cells: usize) -> Names {
        let mut owners = vec![0; cells];
        for (number, Subject { int, .. }) in
            (0..).zip(&subjects).filter(|it| it.1.int.cell() != CONSTANT)
        {
            let bounds = (int.cell()..int.cell() + 2).filter(|_| int.is_wide());
            bounds.chain(int.set_cells()).for_each(|cell| owners[cell] = number);
        }
        Names { subjects, owners, flags: FxHashMap::default() }
    }

    /// `cell` is not the constant one.
    pub fn owner(&self, cell: Cell) -> &Subject {
        &self.subjects[self.owners[cell] as usize]
    }

    /// The literals that `root` leaves open. `None` if it makes the clause true.
    pub fn clause(&mut self, clause: &[Literal], root: &[u64], log: &mut Log) -> Option<Vec<Lit>> {
        (!clause.iter().any(|&literal| root.is_true(literal))).then_some(())?;
        let open = clause.iter().filter(|&&literal| !root.is_false(literal));
        Some(
            open.map(
                |&it| if it.is_bound() { self.bound(it, log) } else { self.set(it, root, log) },
            )
            .collect(),
        )
    }

    fn bound(&mut self, literal: Literal, log: &mut Log) -> Lit {
        // The even cell of a pair has the literals "x ≥ v".
        let is_lower = literal.cell().is_multiple_of(2);
        let lower = if is_lower { literal } else { !literal };
        let subject = &self.subjects[self.owners[lower.cell()] as usize];
        let define = || match &subject.positions_in {
            Some(domain) => log.among(subject.var, domain.values().skip(lower.values as usize)),
            None => log.at_least(subject.var, lower.values as i64),
        };
        self.flags.entry(lower).or_insert_with(define).signed(is_lower)
    }

    /// Values that the root has lost are false in the proof too, so they may count for either side.
    fn set(&mut self, literal: Literal, root: &[u64], log: &mut Log) -> Lit {
        let (cell, left) = (literal.cell(), root[literal.cell()]);
        let subject = &self.subjects[self.owners[cell] as usize];
        // The side without the last bit is named, since in a long variable that may be all other cells.
        let last = left.ilog2() as usize;
        let is_named = literal.values >> last & 1 == 0;
        let named = left & if is_named { literal.values } else { !literal.values };
        let is_small = !subject.int.is_wide();
        let equal = |bit: usize| {
            log.equal(subject.var, subject.value_at(cell, bit)).expect("it is no hole")
        };
        let lit = if is_single(named) {
            equal(named.ilog2() as usize)
        } else if is_small && is_single(left & !named) {
            !equal(last)
        } else {
            let first_other = (left & !named).trailing_zeros();
            let is_ascending = is_small && subject.positions_in.is_none();
            let define = || match is_ascending && named >> first_other == 0 {
                true => !log.at_least(subject.var, subject.value_at(cell, first_other as usize)),
                false => log.among(subject.var, Ones(named).map(|bit| subject.value_at(cell, bit))),
            };
            *self.flags.entry(literal.with(named)).or_insert_with(define)
        };
        lit.signed(is_named)
    }
}
