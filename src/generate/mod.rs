//! Generated problems, for benchmarks and tests.
//!
//! A seed gives the same problem on every platform and in every release. Variables are named
//! `x[0]`, `x[1]` and so on, and values count from 0.
//!
//! ```
//! use forecheck::generate::ModelB;
//!
//! let class = ModelB { vars: 50, values: 6, forbidden: 4, constraints: 710 };
//! assert_eq!(class.generate(1)?.constraint_count(), 710);
//! # Ok::<(), forecheck::Error>(())
//! ```

mod exact;
mod hard;
mod limits;
mod model_b;
mod model_rb;
mod pairs;

pub use hard::Hard;
pub use model_b::{ELEVEN_CLASSES, ModelB};
pub use model_rb::ModelRb;

use crate::{Model, Result};
use limits::within;

/// The problem of placing `n` queens on an `n` by `n` board so that none attacks another.
/// There is a variable for each row, whose value is its queen's column.
pub fn queens(n: u64) -> Result<Model> {
    within("the number of queens", n, 1..=2000)?;
    let mut model = Model::new();
    let rows = model.variables(n as usize, 0..n as i64);
    for (i, &x) in rows.iter().enumerate() {
        for (gap, &y) in (1..).zip(&rows[i + 1..]) {
            model.require(x.differs_from(y) & (x - y).abs().differs_from(gap))?;
        }
    }
    Ok(model)
}
