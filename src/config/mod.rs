//! Every search option, with its default and its meaning.

mod choices;
mod options;
mod settings;
mod strategy;

pub use choices::{Backjump, Engine, Layout, LookAhead, Simd, ValOrder, VarOrder};
pub use options::ConfigOption;
pub use settings::{Config, Lvo};
pub use strategy::Strategy;
pub(crate) use strategy::{Phase, ValueChoice, VarChoice};
