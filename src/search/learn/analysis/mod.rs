//! From a conflict to a clause that explains it.

mod first_uip;
mod minimise;
mod nogood;

pub(super) use first_uip::{Analysis, Lesson};
