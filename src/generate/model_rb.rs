//! Xu and Li's Model RB, whose domains grow with the number of variables.

use super::exact;
use super::limits::within;
use super::limits::{MOST_CONSTRAINTS, MOST_TUPLES, MOST_VALUES, MOST_VARS};
use super::pairs::{forbid, pair, pairs};
use crate::random::Random;
use crate::{Model, Result};

/// A class of random binary problems, known as (n, α, r, p). Each count is rounded to the nearest
/// integer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ModelRb {
    /// n, the number of variables.
    pub vars: u64,
    /// α: each variable has n^α values.
    pub alpha: f64,
    /// r: there are r·n·ln n constraints, on pairs of variables drawn with repetition.
    pub r: f64,
    /// p, the share of its pairs of values that each constraint forbids.
    pub tightness: f64,
    /// Whether to draw a solution first, and never forbid its pairs.
    pub forced: bool,
}

impl ModelRb {
    /// The problem of this class that `seed` picks.
    pub fn generate(&self, seed: u64) -> Result<Model> {
        let ModelRb { vars: n, alpha, r, tightness, forced } = *self;
        within("vars", n, 2..=MOST_VARS)?;
        within("alpha", alpha, 0.0..=exact::ln(MOST_VALUES) / exact::ln(n))?;
        let n_ln_n = n as f64 * exact::ln(n);
        within("r", r, 0.0..=MOST_CONSTRAINTS as f64 / n_ln_n)?;
        let values = exact::power(n, alpha).round() as u64;
        let (constraints, cells) = ((r * n_ln_n).round() as u64, values * values);
        let open = cells - u64::from(forced);
        let most = open.min(MOST_TUPLES / constraints.max(1));
        within("tightness", tightness, 0.0..=most as f64 / cells as f64)?;
        let forbidden = (tightness * cells as f64).round() as u64;

        let mut random = Random::new(seed);
        let mut model = Model::new();
        let vars = model.variables(n as usize, 0..values as i64);
        let planted: Option<Vec<u64>> =
            forced.then(|| vars.iter().map(|_| random.below(values)).collect());
        for _ in 0..constraints {
            let [x, y] = pair(random.below(pairs(n)));
            let mut chosen = random.subset(forbidden, open);
            if let Some(planted) = &planted {
                let spared = planted[x] * values + planted[y];
                chosen.iter_mut().filter(|cell| **cell >= spared).for_each(|cell| *cell += 1);
            }
            forbid(&mut model, [vars[x], vars[y]], values, &chosen)?;
        }
        Ok(model)
    }
}
