//! Least suggested value first (LSVF), a value order that is fixed before search.

use crate::{Domain, Var};

/// Least suggested value first: reorders each domain by the band of its variable's degree.
/// `domains` and `degree` are in declared order.
pub(super) fn lsvf(domains: &mut [Domain], base_order: &[Var], degree: &[usize]) {
    const SOFT: usize = 0;
    const MIDDLE: usize = 1;
    const HARD: usize = 2;
    let lowest = degree.iter().copied().min().unwrap_or(0);
    let range = degree.iter().copied().max().unwrap_or(0) - lowest;
    for (position, x) in base_order.iter().map(|var| var.index()).enumerate() {
        let band = match range {
            0 => HARD - 3 * position / base_order.len(),
            _ => HARD.min(3 * (degree[x] - lowest) / range),
        };
        let mut values: Vec<i64> = domains[x].values().collect();
        match band {
            SOFT if !values.is_empty() => values.rotate_left(1),
            MIDDLE => values.reverse(),
            _ => continue,
        }
        domains[x] = values.into();
    }
}
