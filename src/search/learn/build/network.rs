//! A binary problem: one network, whose variables have their bits as values.

use std::sync::Arc;

use super::builder::Builder;
use super::cells::Cells;
use crate::budget::Budget;
use crate::network::Network;
use crate::search::learn::problem::{Outputs, Problem};
use crate::search::learn::propagators::Matrices;
use crate::search::learn::state::Scale;
use crate::search::member::Tuning;

pub fn of_network(network: &Arc<Network>, tuning: Tuning) -> Problem {
    let (mut cells, mut ints) = (Cells::new(network.len()), Vec::with_capacity(network.len()));
    for x in 0..network.len() {
        let scale = Scale::consecutive(0, network.size(x));
        ints.push(if scale.len <= 64 {
            cells.small(&scale, Some(1 + x))
        } else {
            cells.long(&scale)
        });
        cells.variables[x].degree = network.arcs(x).len() as u32;
    }
    let builder = Builder::new(cells, Vec::new(), Budget::new(0), tuning.stress);
    let matrices = Matrices::new(network.clone(), ints);
    Problem {
        spare_bytes: network.spare_memory(),
        ..builder.finish(Some(matrices), Outputs::Network)
    }
}
