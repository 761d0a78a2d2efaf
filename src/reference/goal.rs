//! The objective, in the terms of the network.

use super::network::Network;
use crate::Model;
use crate::model::{Expr, Objective, set};

/// A model's objective, and the variables that it depends on.
pub(super) struct Goal {
    pub objective: Option<Objective>,
    pub scope: Vec<usize>,
}

impl Goal {
    pub fn new(model: &Model, network: &Network) -> Goal {
        let objective = model.objective().cloned();
        let mentions = objective.iter().flat_map(Objective::terms).flat_map(Expr::mentions);
        Goal { scope: set(mentions.map(|var| network.number(var))), objective }
    }
}
