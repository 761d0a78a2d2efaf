//! Writers: a model as another solver's input.

mod cnf;
mod flatzinc;
mod identifiers;
mod tabulate;
mod text;
mod xcsp3;

pub use cnf::write_cnf;
pub use flatzinc::write_flatzinc;
pub use xcsp3::write_xcsp3;
