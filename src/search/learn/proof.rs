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
    /// The relation between these two variables of the network.
    Pair(usize, usize),
    /// Propagation from the decisions.
    Decisions,
}

/// Every clause may take for granted what `root` has.
pub trait Proof: Send {
    /// A propagator has inferred this, whether or not a conflict will need it.
    fn inferred(&mut self, source: Source, clause: &[Literal], root: &[u64]);

    /// The analysis of a conflict uses this.
    fn cited(&mut self, source: Source, clause: &[Literal], root: &[u64]);

    /// This follows by unit propagation from what has been cited since the last one.
    fn learnt(&mut self, clause: &[Literal], root: &[u64]);

    fn deleted(&mut self, _clause: &[Literal]) {}
}
