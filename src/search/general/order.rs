//! Which variable to branch on when search is free: by default the one with the fewest values for
//! the failures that it has had a part in, recent ones counting more.

use super::problem::Problem;
use super::store::Store;
use crate::random::Random;
use crate::rewrite::Role;
use crate::search::ranking::Tournament;
use crate::{Var, VarOrder};

/// How much more each failure weighs than the one before.
const GROWTH: f32 = 1.005;

/// Who has had a part in a failure.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Blame {
    /// The open variables of the constraint that failed (Boussemart et al.'s dom/wdeg).
    Constraint,
    /// Those that lost values on the way to it (after Audemard et al.'s pick/dom).
    Losses,
}

pub(super) struct Order {
    kind: VarOrder,
    tournament: Tournament,
    /// Each variable's weight by each kind of blame, and the kind that counts now.
    weights: Vec<[f32; 2]>,
    blame: Blame,
    increment: f32,
    /// A variable of a lower class goes first.
    classes: Vec<u8>,
    /// The variable of the latest failed decision, until it has a value (Lecoutre et al.).
    pub(super) last_conflict: Option<Var>,
}

impl Order {
    /// The class of a variable that is never chosen.
    pub(super) const NEVER: u8 = u8::MAX;

    /// With `random`, the first weights are shaken, so that two searches part ways.
    pub(super) fn new(problem: &Problem, kind: VarOrder, mut random: Option<&mut Random>) -> Order {
        let first_weights = |&degree: &u32| {
            let noise = random.as_mut().map_or(0.0, |random| random.below(1024) as f32 / 1024.0);
            let degree = degree.max(1) as f32 + noise;
            // To the second, degrees only break ties.
            [degree, 1.0 + degree / 1024.0]
        };
        Order {
            kind,
            tournament: Tournament::new(problem.degrees.len()),
            weights: problem.degrees.iter().map(first_weights).collect(),
            blame: Blame::Constraint,
            increment: 1.0,
            classes: vec![0; problem.degrees.len()],
            last_conflict: None,
        }
    }

    pub(super) fn arrange(
        &mut self,
        store: &mut Store,
        blame: Blame,
        class_of: impl Fn(Var) -> u8,
    ) {
        let is_new = std::mem::replace(&mut self.blame, blame) != blame;
        for (x, class) in self.classes.iter_mut().enumerate() {
            if std::mem::replace(class, class_of(Var(x as u32))) != *class || is_new {
                store.unranked.insert(x);
            }
        }
    }

    pub(super) fn weight(&self, x: Var) -> f32 {
        self.weights[x.index()][self.blame as usize]
    }

    /// Before a failure is undone: each variable gets a share by what it has lost at this level.
    pub(super) fn blame_losses(&mut self, roles: &[Role], store: &Store) {
        let total = store.losses().map(|(_, loss)| loss).sum::<f32>().max(1e-6);
        for (x, loss) in store.losses() {
            self.weights[owner(x, roles)][Blame::Losses as usize] +=
                4.0 * self.increment * loss / total;
        }
    }

    /// After it has been undone: each open variable gets a share, the more the fewer its values.
    pub(super) fn blame_constraint(
        &mut self,
        scope: impl Iterator<Item = Var> + Clone,
        roles: &[Role],
        store: &mut Store,
    ) {
        if self.kind != VarOrder::DomWdeg {
            return;
        }
        let open = scope.clone().filter(|&x| !store.is_fixed(x)).count();
        for x in scope {
            if !store.is_fixed(x) {
                let share = 4.0 * self.increment / (open.max(2) as f32 * store.size(x) as f32);
                self.weights[owner(x, roles)][Blame::Constraint as usize] += share;
                store.unranked.insert(owner(x, roles));
            }
        }
        self.increment *= GROWTH;
        if self.increment > 1e12 {
            for (x, weights) in self.weights.iter_mut().enumerate() {
                *weights = weights.map(|weight| (weight / self.increment).max(1e-12));
                store.unranked.insert(x);
            }
            self.increment = 1.0;
        }
    }

    pub(super) fn choose(&mut self, store: &mut Store) -> Option<Var> {
        while let Some(x) = store.unranked.pop() {
            let (size, class, weight) =
                (store.size(Var(x as u32)), self.classes[x], self.weight(Var(x as u32)));
            let score = match self.kind {
                VarOrder::Lex => 0.0,
                VarOrder::Deg | VarOrder::Ddeg => 1.0 / weight,
                VarOrder::Dom => size as f32,
                _ => size as f32 / weight,
            };
            // The bits of positive floats are in the order of their values.
            let rank = u64::from(class) << 32 | u64::from(score.to_bits());
            let is_out = size == 1 || class == Order::NEVER;
            self.tournament.set(x, if is_out { Tournament::OUT } else { rank });
        }
        let best = self.tournament.winner()?;
        let goes_first =
            |x: &Var| !store.is_fixed(*x) && self.classes[x.index()] <= self.classes[best];
        Some(self.last_conflict.filter(goes_first).unwrap_or(Var(best as u32)))
    }
}

/// The variable that answers for `x`.
fn owner(x: Var, roles: &[Role]) -> usize {
    if let Role::Flag(owner) = roles[x.index()] { owner.index() } else { x.index() }
}
