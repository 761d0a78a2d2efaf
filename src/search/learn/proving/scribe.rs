//! Listens to the engine, and writes the steps of a proof.

use std::hash::BuildHasher;
use std::sync::Arc;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::lemmas::Lemma;
use super::names::{Names, Subject};
use crate::Var;
use crate::bits::Ones;
use crate::proof::{Id, Lit, SharedLog};
use crate::search::learn::problem::{NO_ORIGIN, Outputs, Problem};
use crate::search::learn::proof::{Proof, Source};
use crate::search::learn::state::{Domains, Int, Literal, VALUES_PER_WORD};
use crate::search::network_log::NetworkLog;

pub struct Scribe {
    log: SharedLog,
    problem: Arc<Problem>,
    names: Names,
    pairs: Option<NetworkLog>,
    /// For each arc, from x to y, and each set cell of y: the values whose supports have been stated.
    supported: FxHashMap<(u32, u32), u64>,
    /// The steps for the conflict that is being analysed.
    lemmas: Vec<Id>,
    learnt: Vec<(Id, Box<[Literal]>)>,
    /// The clauses that the engine has deleted since the last conflict.
    deleted: Vec<Box<[Literal]>>,
}

impl Scribe {
    /// `problem` is a binary one on the log's variables, or was compiled from the log's rules.
    pub fn new(problem: &Arc<Problem>, log: &SharedLog) -> Scribe {
        let subjects = match (&problem.outputs, &problem.matrices) {
            (Outputs::Network, Some(matrices)) => {
                let subject = |(x, int): (usize, &Int)| Subject {
                    var: matrices.network.var(x),
                    int: int.clone(),
                    positions_in: Some(matrices.network.domain(x).clone()),
                };
                matrices.ints.iter().enumerate().map(subject).collect()
            }
            _ => {
                let ints = problem.outputs().iter().map(|output| output.int.clone());
                (0..)
                    .map(Var)
                    .zip(ints)
                    .map(|(var, int)| Subject { var, int, positions_in: None })
                    .collect()
            }
        };
        let names = Names::new(subjects, problem.contents.len());
        let pairs = problem.matrices.as_ref().map(|matrices| {
            let vars = matrices.ints.iter().map(|x| names.owner(x.cell()).var).collect();
            NetworkLog::new(&matrices.network, vars, &log.lock())
        });
        let (supported, lemmas, learnt, deleted) = Default::default();
        Scribe {
            log: log.clone(),
            problem: problem.clone(),
            names,
            pairs,
            supported,
            lemmas,
            learnt,
            deleted,
        }
    }

    /// States a clause that the engine made of a rule.
    pub fn state(&mut self, rule: u32, clause: &[Literal]) {
        let (root, log) = (&self.problem.contents[..], &mut *self.log.lock());
        if !clause.iter().any(|&literal| root.is_true(literal)) {
            Lemma { clause, root, names: &mut self.names, log, steps: &mut Vec::new() }
                .for_clause(rule as usize);
        }
    }

    fn justify(&mut self, source: Source, clause: &[Literal], root: &[u64]) {
        let multiples: smallvec::SmallVec<[(i64, usize); 2]> = match source {
            Source::Clause | Source::Decisions => return,
            Source::Pair(x, y) => return self.support(x, y, !clause[clause.len() - 1], root),
            // A channel does nothing that the constraints of a variable and its flags do not.
            Source::Constraints(rules) if rules[..] == [NO_ORIGIN] => return,
            Source::Constraints(rules) => rules.iter().map(|&rule| (1, rule as usize)).collect(),
            Source::Multiples(multiples) => {
                multiples.iter().map(|it| (it.0, it.1 as usize)).collect()
            }
        };
        if !clause.iter().any(|&literal| root.is_true(literal)) {
            let (names, log, steps) = (&mut self.names, &mut *self.log.lock(), &mut self.lemmas);
            Lemma { clause, root, names, log, steps }.for_inference(&multiples);
        }
    }

    /// These values of y have no support in x.
    fn support(&mut self, x: usize, y: usize, lost: Literal, root: &[u64]) {
        let (Some(pairs), Some(matrices)) = (&self.pairs, &self.problem.matrices) else { return };
        let back = pairs.network.arc(y, x).expect("they are neighbours");
        if pairs.network.opposite(y, back).most_conflicts <= 1 {
            return;
        }
        let known = self.supported.entry((x as u32, lost.tag)).or_default();
        let new = lost.values & root[lost.cell()] & !*known;
        *known |= new;
        let first = (lost.cell() - matrices.ints[y].set_cells().start) * VALUES_PER_WORD;
        Ones(new).for_each(|bit| pairs.support(y, first + bit, back, &mut self.log.lock()));
    }

    /// The engine drops from its clauses what the root decides, so they are matched by what it leaves.
    fn forget_deleted(&mut self, root: &[u64]) {
        let fingerprint = |clause: &[Literal]| {
            let left = |it: &Literal| {
                if it.is_bound() { *it } else { it.with(it.values & root[it.cell()]) }
            };
            let open = clause.iter().filter(|&&literal| !root.is_false(literal));
            open.map(|it| FxBuildHasher.hash_one(left(it)))
                .fold(0, |all: u64, it| all.wrapping_add(it.wrapping_mul(it >> 32 | 1)))
        };
        let mut deleted: FxHashMap<u64, usize> = FxHashMap::default();
        self.deleted.drain(..).for_each(|it| *deleted.entry(fingerprint(&it)).or_default() += 1);
        let is_gone = |(_, clause): &mut (Id, Box<[Literal]>)| {
            let count = deleted.get_mut(&fingerprint(clause)).filter(|count| **count > 0);
            count.map(|count| *count -= 1).is_some() || clause.iter().any(|&it| root.is_true(it))
        };
        self.lemmas.extend(self.learnt.extract_if(.., is_gone).map(|it| it.0));
    }
}

impl Proof for Scribe {
    fn is_written(&self) -> bool {
        true
    }

    /// Its steps are kept, since no learnt clause will stand in for them.
    fn inferred(&mut self, source: Source, clause: &[Literal], root: &[u64]) {
        let before = self.lemmas.len();
        self.justify(source, clause, root);
        self.lemmas.truncate(before);
    }

    fn cited(&mut self, source: Source, clause: &[Literal], root: &[u64]) {
        self.justify(source, clause, root);
    }

    fn settled(&mut self, fact: Literal, root: &[u64]) {
        let mut log = self.log.lock();
        self.names.clause(&[fact], root, &mut log).map(|unit| log.rup(unit));
    }

    fn learnt(&mut self, clause: &[Literal], root: &[u64]) {
        if !self.deleted.is_empty() {
            self.forget_deleted(root);
        }
        let mut log = self.log.lock();
        let id = self.names.clause(clause, root, &mut log).map(|clause| log.rup(clause));
        self.learnt.extend(id.filter(|_| clause.len() > 1).map(|id| (id, clause.into())));
        log.delete(&self.lemmas);
        self.lemmas.clear();
    }

    fn deleted(&mut self, clause: &[Literal]) {
        self.deleted.push(clause.into());
    }

    fn counted(&mut self, clique: &[(usize, Vec<usize>)]) {
        let (Some(pairs), log) = (&self.pairs, &mut *self.log.lock()) else { return };
        let mut takers: std::collections::BTreeMap<i64, Vec<Lit>> = Default::default();
        for (x, a) in clique.iter().flat_map(|(x, bits)| bits.iter().map(move |&a| (*x, a))) {
            takers.entry(pairs.network.domain(x).value(a)).or_default().push(pairs.equal(x, a));
        }
        let once = Vec::from_iter(takers.values().map(|lits| log.at_most_one(lits)));
        let vars = Vec::from_iter(clique.iter().map(|it| pairs.vars[it.0]));
        let all_but = |spared: usize| {
            Vec::from_iter((0..once.len()).filter(|&it| it != spared).filter_map(|it| once[it]))
        };
        let all = all_but(usize::MAX);
        if once.len() < vars.len() {
            log.pigeonhole(&vars, &all);
        } else {
            (0..once.len()).for_each(|value| _ = log.pigeonhole(&vars, &all_but(value)));
        }
        log.delete(&all);
    }

    fn allows_renaming(&self) -> bool {
        self.log.lock().flat().interchangeable > 0
    }

    fn renamed(&mut self, x: usize, last: usize) {
        let (Some(pairs), mut log) = (&self.pairs, self.log.lock()) else { return };
        let domain = pairs.network.domain(x);
        for later in domain.values().skip(last + 1) {
            log.rename(pairs.vars[x], later, domain.value(last));
        }
    }
}
