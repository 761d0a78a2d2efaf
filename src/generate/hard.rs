//! Dent and Mercer's hard problems: connected, and so tight that one solution is expected.

use super::limits::{MOST_VALUES, MOST_VARS, within};
use super::pairs::{pair, pairs};
use super::{ModelB, exact};
use crate::random::Random;
use crate::{Error, Model, Result};

/// How many edges may be drawn in the search for a connected graph.
const PATIENCE: u64 = 20_000_000;

/// A class of random problems, known as (n, m, p1): Model B on a connected graph, with the
/// tightness at which one solution is expected.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hard {
    /// n, the number of variables.
    pub vars: u64,
    /// m, the number of values of each.
    pub values: u64,
    /// p1, the share of the pairs of variables that are constrained.
    pub density: f64,
}

impl Hard {
    /// The numbers of constraints and of forbidden pairs that the class comes to.
    pub fn model_b(&self) -> Result<ModelB> {
        let Hard { vars, values, density } = *self;
        within("vars", vars, 2..=MOST_VARS)?;
        within("values", values, 1..=MOST_VALUES)?;
        // It takes n − 1 edges to connect n variables, and half an edge rounds up.
        let sparsest = (vars as f64 - 1.5) / pairs(vars) as f64;
        within("density", density, sparsest..=1.0)?;
        let constraints = ((density * pairs(vars) as f64).round() as u64).max(vars - 1);
        // mⁿ (1 − p2)^C = 1
        let tightness = 1.0 - exact::power(values, -(vars as f64) / constraints as f64);
        let forbidden = (tightness * (values * values) as f64).round() as u64;
        let class = ModelB { vars, values, forbidden, constraints };
        class.validate().map(|()| class)
    }

    /// The problem of this class that `seed` picks. Graphs are drawn until one is connected, and
    /// a class so sparse that this takes too long is refused.
    pub fn generate(&self, seed: u64) -> Result<Model> {
        let class = self.model_b()?;
        let mut random = Random::new(seed);
        for _ in 0..PATIENCE / class.constraints {
            let edges = random.subset(class.constraints, pairs(class.vars));
            let edges: Vec<[usize; 2]> = edges.into_iter().map(pair).collect();
            if is_connected(class.vars as usize, &edges) {
                return class.on_graph(edges, &mut random);
            }
        }
        let Hard { vars, density, .. } = *self;
        let enough = exact::ln(vars) / vars as f64;
        Err(Error::Limit(format!(
            "no connected graph turned up at density {density}; use from {enough:.6} to 1"
        )))
    }
}

/// Union-find, with path halving.
fn is_connected(vars: usize, edges: &[[usize; 2]]) -> bool {
    let mut parent: Vec<usize> = (0..vars).collect();
    let mut parts = vars;
    for edge in edges {
        let [x, y] = edge.map(|mut x| {
            while parent[x] != x {
                parent[x] = parent[parent[x]];
                x = parent[x];
            }
            x
        });
        parts -= usize::from(x != y);
        parent[x] = y;
    }
    parts == 1
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sparsest_graphs_are_connected() {
        for seed in 0..20 {
            let model = Hard { vars: 10, values: 2, density: 0.2 }.generate(seed).unwrap();
            let mut reached = vec![crate::Var(0)];
            for _ in model.vars() {
                for scope in model.constraints().iter().map(|constraint| constraint.scope()) {
                    if scope.iter().any(|x| reached.contains(x)) {
                        reached.extend(scope);
                    }
                }
            }
            assert!(model.vars().all(|x| reached.contains(&x)), "seed {seed}");
        }
    }
}
