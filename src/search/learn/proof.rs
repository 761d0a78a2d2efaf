//! Where the engine's inferences can be listened to. Without a listener they cost one test.

use smallvec::SmallVec;

use super::state::Literal;

/// What a clause follows from.
#[derive(Clone)]
pub enum Source {
    /// It is in the clause store.
    Clause,
    /// The constraints with these numbers.
    Constraints(SmallVec<[u32; 2]>),
    /// The sum of these multiples of the constraints with these numbers.
    Multiples(Vec<(i64, u32)>),
    /// The relation between these two variables of the network.
    Pair(usize, usize),
    /// Propagation from the decisions.
    Decisions,
}

/// Every clause may take for granted what `root` has.
pub trait Proof: Send {
    /// Whether it writes a proof for others to check. Then it hears of an inference that no conflict
    /// cites only where the trail is about to lose it, as at the root.
    fn is_written(&self) -> bool {
        false
    }

    /// A propagator has inferred this, whether or not a conflict will need it.
    fn inferred(&mut self, source: Source, clause: &[Literal], root: &[u64]);

    /// A clause, which may be deleted, has made this true at the root.
    fn settled(&mut self, _fact: Literal, _root: &[u64]) {}

    /// The analysis of a conflict uses this.
    fn cited(&mut self, source: Source, clause: &[Literal], root: &[u64]);

    /// This follows by unit propagation from what has been cited since the last one.
    fn learnt(&mut self, clause: &[Literal], root: &[u64]);

    fn deleted(&mut self, _clause: &[Literal]) {}

    /// These variables of the network must all differ, and have just these bits. They have too few
    /// values between them, or just enough, so that each value is taken.
    fn counted(&mut self, _clique: &[(usize, Vec<usize>)]) {}

    /// Whether it can follow an argument from interchangeable values.
    fn allows_renaming(&self) -> bool {
        true
    }

    /// Values can be renamed so that this variable of the network has none after the bit `last`.
    fn renamed(&mut self, _x: usize, _last: usize) {}
}
