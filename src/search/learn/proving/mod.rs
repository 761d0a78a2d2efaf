//! The engine as it writes a proof.
//!
//! A learnt clause follows by unit propagation from the explanations that its analysis cited. So the
//! [`Scribe`] gives the checker whatever it needs to make each of those inferences, and then the clause.

mod lemmas;
mod names;
mod program;
mod prover;
mod scribe;

pub(crate) use prover::{Prover, extend};
pub(super) use scribe::Scribe;
