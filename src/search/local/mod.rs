//! Local search, which mends a full assignment instead of extending a partial one.

mod walk;

pub(super) use walk::Walk;
