//! The ways in which `--stress` bends the rewriting, so that tiny problems reach all of it.

use crate::Config;

/// Without `--stress`, all are off. With it, the seed picks among them.
#[derive(Clone, Copy, Default)]
pub(crate) struct Variation {
    /// Search gets the decompositions that other solvers get, and no dedicated constraint.
    pub(crate) decomposes: bool,
    /// Every domain is narrowed and probed as if it were unbounded.
    pub(crate) probes: bool,
    /// No expression becomes a table, as all would in a tiny problem. A proof lists few values.
    pub(crate) shuns_tables: bool,
    /// A variable of more than two values is kept as bounds, as if it were wide.
    pub(crate) keeps_bounds: bool,
    /// There is no linear relaxation, which would settle a tiny problem before anything else could.
    pub(crate) shuns_relaxation: bool,
}

impl Variation {
    pub(crate) fn of(config: &Config) -> Variation {
        // Over eight seeds, each is on and off beside each of the others.
        let (decomposes, probes, shuns_tables, keeps_bounds) = match config.seed % 8 {
            _ if !config.stress => return Variation::default(),
            0 => (false, true, true, true),
            1 => (false, false, false, true),
            2 => (false, false, true, false),
            3 => (false, true, false, false),
            4 => (false, false, true, true),
            5 => (false, false, false, false),
            6 => (true, true, true, false),
            _ => (true, false, false, true),
        };
        let shuns_relaxation = matches!(config.seed % 8, 3 | 4 | 7);
        Variation { decomposes, probes, shuns_tables, keeps_bounds, shuns_relaxation }
    }
}
