//! A network as a proof sees it: a Boolean for each value, and the clauses that arcs stand for.

use std::sync::Arc as Shared;

use crate::Var;
use crate::bits::{count_bits, members, words_for};
use crate::network::{Arc, Network, Rule};
use crate::proof::{Lit, Log};

pub(super) struct NetworkLog {
    pub(super) network: Shared<Network>,
    /// The proof's variable for each of the network's.
    pub(super) vars: Vec<Var>,
    /// For each variable and each of its bits. A bit may stand for a hole in the domain.
    booleans: Vec<Vec<Option<Lit>>>,
}

impl NetworkLog {
    pub(super) fn new(network: &Shared<Network>, vars: Vec<Var>, log: &Log) -> NetworkLog {
        let booleans = |(x, &var): (usize, &Var)| {
            network.domain(x).values().map(|value| log.equal(var, value)).collect()
        };
        let booleans = vars.iter().enumerate().map(booleans).collect();
        NetworkLog { network: network.clone(), vars, booleans }
    }

    /// For a network whose variables are the model's.
    pub(super) fn of_model(network: &Shared<Network>, log: &Log) -> NetworkLog {
        NetworkLog::new(network, (0..network.len()).map(|x| network.var(x)).collect(), log)
    }

    /// "x = a", for a value that x has.
    #[inline]
    pub(super) fn equal(&self, x: usize, a: usize) -> Lit {
        self.booleans[x][a].expect("it is no hole")
    }

    /// States that x = a needs one of its supports along an arc. The problem file lets unit propagation
    /// do forward checking, and these clauses make that arc consistency.
    pub(super) fn support(&self, x: usize, a: usize, arc: &Arc, log: &mut Log) {
        let (Rule::Matrix(start), y) = (self.network.rule(arc), arc.to as usize) else { return };
        let (others, row) =
            (&self.booleans[y], self.network.row(*start, words_for(self.network.size(y)), a));
        // A value with one conflict is lost only to forward checking.
        if count_bits(row) + 1 < others.len() {
            log.rup(members(row).filter_map(|b| others[b]).chain([!self.equal(x, a)]));
        }
    }
}
