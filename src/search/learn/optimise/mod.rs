//! Ways to an optimum beside branch and bound, and the turns that they take with it.

mod cores;
mod lns;
mod neighbourhoods;
mod optimiser;
mod softs;
mod totalizer;

pub(super) use optimiser::Optimiser;
