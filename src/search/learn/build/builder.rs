//! A problem in the making, and the ways to add clauses and propagators to it.

use rustc_hash::FxHashMap;

use super::cells::Cells;
use crate::budget::Budget;
use crate::presolve::Literal as Claim;
use crate::search::learn::clauses::{Clauses, PERMANENT, normalise};
use crate::search::learn::lists::Lists;
use crate::search::learn::problem::{
    Definition, Definitions, NO_ORIGIN, Outputs, Posted, Priority, Problem, Trigger, Wake,
};
use crate::search::learn::propagators::{Channel, Matrices, Propagator, Sum, Sums};
use crate::search::learn::state::{CONSTANT, Cell, Domains, Int, Literal};
use crate::{Domain, Var};

pub type StatedClauses = Vec<(u32, Vec<Literal>)>;

pub struct Builder {
    pub cells: Cells,
    /// For each variable of the program.
    pub ints: Vec<Int>,
    pub memory: Vec<u64>,
    pub sums: Vec<Sum>,
    pub budget: Budget,
    /// The number of the constraint that is being added, and what each means, if that is wanted.
    pub origin: u32,
    pub definitions: Option<Definitions>,
    /// Each clause with the number of its constraint, if a proof wants them.
    pub stated: Option<StatedClauses>,
    clauses: Clauses,
    units: Vec<Literal>,
    propagators: Vec<Posted>,
    wakes: Vec<(Cell, Wake)>,
    /// The Booleans that were made for claims with no literal of their own.
    names: FxHashMap<Claim, Literal>,
}

/// A claim about a variable of the program, in the engine's literals.
enum Spelling {
    One(Literal),
    Either([Literal; 2]),
    Both([Literal; 2]),
}

impl Builder {
    /// The contents of the cells are final. With `is_audited`, it keeps the constraints' definitions.
    pub fn new(cells: Cells, ints: Vec<Int>, budget: Budget, is_audited: bool) -> Builder {
        let mut builder = Builder {
            clauses: Clauses::new(cells.is_boolean.clone()),
            cells,
            ints,
            memory: Vec::new(),
            sums: Vec::new(),
            budget,
            origin: NO_ORIGIN,
            stated: None,
            definitions: is_audited.then(Definitions::default),
            units: Vec::new(),
            propagators: Vec::new(),
            wakes: Vec::new(),
            names: FxHashMap::default(),
        };
        for number in 0..builder.cells.variables.len() {
            if let x @ Int::Long { words, .. } = &builder.cells.variables[number].int.clone() {
                builder
                    .define(|_| Definition { scope: vec![x.clone()], holds: Box::new(|_| true) });
                let channel = Channel::new(x, words, &mut builder.memory);
                builder.post(channel, Priority::Urgent, [(x, Trigger::Any)]);
            }
        }
        builder
    }

    pub fn root(&self) -> &[u64] {
        &self.cells.contents
    }

    pub fn int(&self, var: Var) -> Int {
        self.ints[var.index()].clone()
    }

    pub fn ints_of(&self, vars: &[Var]) -> Vec<Int> {
        vars.iter().map(|&var| self.int(var)).collect()
    }

    /// What is added from now on comes from this constraint.
    pub fn define(&mut self, definition: impl FnOnce(&[Int]) -> Definition) {
        if let Some(definitions) = &mut self.definitions {
            self.origin = definitions.constraints.len() as u32;
            definitions.constraints.push(definition(&self.ints));
        }
    }

    /// Adds a propagator, which the given changes to these variables wake.
    pub fn post<'a>(
        &mut self,
        propagator: impl Propagator + 'static,
        priority: Priority,
        listens: impl IntoIterator<Item = (&'a Int, Trigger)>,
    ) {
        let (number, mut size) = (self.propagators.len() as u32, 0);
        for (x, trigger) in listens {
            size += 1;
            // Only a word's bits are in the order of its values.
            let own = if matches!(x, Int::Word { .. }) { trigger } else { Trigger::Any };
            let bounds = (x.cell()..x.cell() + 2).filter(|_| x.is_wide());
            let sets = x
                .set_cells()
                .filter(|&cell| cell != CONSTANT && (!x.is_wide() || trigger == Trigger::Any));
            let wake = |cell| (cell, Wake { propagator: number, trigger: own, priority });
            self.wakes.extend(bounds.chain(sets).map(wake));
        }
        self.propagators.push(Posted {
            propagator: Box::new(propagator),
            priority,
            size,
            origin: self.origin,
        });
    }

    /// Makes the last propagator wake when a literal may have become true.
    pub fn wake_last_on(&mut self, literal: Literal) {
        if !self.root().is_true(literal) {
            let (propagator, priority) =
                (self.propagators.len() - 1, self.propagators[self.propagators.len() - 1].priority);
            self.wakes.push((
                (!literal).cell(),
                Wake { propagator: propagator as u32, trigger: Trigger::Any, priority },
            ));
        }
    }

    pub fn clause(&mut self, mut literals: Vec<Literal>) {
        if normalise(&mut literals, &self.cells.contents) {
            self.stated.iter_mut().for_each(|stated| stated.push((self.origin, literals.clone())));
            match literals[..] {
                [] => self.units.push(Literal::FALSE),
                [only] => self.units.push(only),
                _ => _ = self.clauses.add(&literals, PERMANENT, 0, &self.cells.contents),
            }
        }
    }

    /// Some literal or some claim is true.
    pub fn clause_of_claims(&mut self, mut literals: Vec<Literal>, claims: &[Claim]) {
        let mut both = None;
        for &claim in claims {
            match self.spell(claim) {
                Spelling::One(literal) => literals.push(literal),
                Spelling::Either(pair) => literals.extend(pair),
                Spelling::Both(pair) if both.is_none() => both = Some(pair),
                Spelling::Both(_) => literals.push(self.literal(claim)),
            }
        }
        if let Some([first, second]) = both {
            self.clause([&literals[..], &[first]].concat());
            literals.push(second);
        }
        self.clause(literals);
    }

    /// Keeps a pair of bounds from ending in a hole of its domain.
    pub fn avoid_holes(&mut self, x: &Int, domain: &Domain) {
        for (below, above) in domain.ranges().zip(domain.ranges().skip(1)) {
            self.clause(vec![x.at_most(*below.end()), x.at_least(*above.start())]);
        }
    }

    /// One literal for a claim. It may take a new Boolean, which propagation alone decides.
    pub fn literal(&mut self, claim: Claim) -> Literal {
        let [low, high] = match self.spell(claim) {
            Spelling::One(literal) => return literal,
            Spelling::Either(_) => return !self.literal(!claim),
            Spelling::Both(pair) => pair,
        };
        if let Some(&known) = self.names.get(&claim) {
            return known;
        }
        let name = Literal::among(self.cells.add(0b11, true), 0b10);
        self.clauses.add_boolean_cell();
        [vec![!name, low], vec![!name, high], vec![name, !low, !high]]
            .into_iter()
            .for_each(|it| self.clause(it));
        let meaning = (name.cell(), self.int(claim.var), claim.low..=claim.high);
        self.definitions.iter_mut().for_each(|definitions| definitions.names.push(meaning.clone()));
        self.names.insert(claim, name);
        name
    }

    fn spell(&self, Claim { var, low, high, inside }: Claim) -> Spelling {
        let (x, root) = (&self.ints[var.index()], self.root());
        let (from, to) = (x.at_least(low), x.at_most(high));
        let within = match x {
            _ if root.is_true(from) || root.is_false(to) => to,
            _ if root.is_true(to) || root.is_false(from) => from,
            _ if !x.is_wide() => from.with(from.values & to.values),
            _ if let Some(equal) = x.equal(low).filter(|_| low == high) => equal,
            _ => {
                return if inside {
                    Spelling::Both([from, to])
                } else {
                    Spelling::Either([!from, !to])
                };
            }
        };
        Spelling::One(if inside { within } else { !within })
    }

    pub fn clause_bytes(&self) -> usize {
        self.clauses.bytes()
    }

    pub fn finish(mut self, matrices: Option<Matrices>, outputs: Outputs) -> Problem {
        Problem {
            sums: Sums::new(self.sums, &self.cells.contents, &mut self.memory),
            contents: self.cells.contents,
            memory: self.memory,
            clauses: self.clauses,
            units: self.units,
            matrices,
            propagators: self.propagators,
            wakes: Lists::grouping(self.wakes),
            relaxable: None,
            variables: self.cells.variables,
            scopes: Lists::default(),
            outputs,
            objective: None,
            cost: None,
            projects: false,
            spare_bytes: self.budget.left(),
            definitions: self.definitions,
        }
    }
}
