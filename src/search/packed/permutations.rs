//! Hidden singles: where k variables must differ and have the same k values, a value that only one
//! of them can still take is that one's.

use crate::bits::{Block, Lane, Lanes, Simd, low_bits};
use crate::network::Network;
use crate::search::structure::cliques::Cliques;

/// The sets of variables that are permutations of their values.
#[derive(Default)]
pub(crate) struct Permutations(Vec<Box<[u32]>>);

impl Permutations {
    pub(crate) fn find(simd: impl Simd, network: &Network) -> Permutations {
        let sizes: Vec<usize> = (0..network.len()).map(|x| network.size(x)).collect();
        let (mut cliques, mut found) = (Cliques::new(network, &sizes), Vec::new());
        while let Some(clique) = cliques.next(simd) {
            let values = network.domain(clique[0] as usize);
            if values.len() == clique.len()
                && clique.iter().all(|&x| network.domain(x as usize) == values)
            {
                found.push(clique.into());
                cliques.encourage();
            }
        }
        Permutations(found)
    }

    /// Whether a domain changed. One is emptied where some value has no variable left.
    #[inline(always)]
    pub(super) fn place_hidden_singles<S: Simd, L: Lane>(
        &self,
        lanes: Lanes<S, L>,
        domains: &mut [Block],
    ) -> bool {
        let mut any = false;
        for vars in &self.0 {
            let (mut once, mut twice, mut open) = (0, 0, 0);
            for &x in vars {
                let values = lanes.get(domains, x as usize);
                twice |= once & values;
                once |= values;
                open |= if values & values.wrapping_sub(1) == 0 { 0 } else { values };
            }
            if once != low_bits(vars.len()) {
                lanes.set(domains, vars[0] as usize, 0);
                return true;
            }
            let hidden = open & !twice;
            if hidden != 0 {
                for &x in vars {
                    let own = lanes.get(domains, x as usize) & hidden;
                    if own != 0 {
                        lanes.set(domains, x as usize, if own.is_power_of_two() { own } else { 0 });
                    }
                }
                any = true;
            }
        }
        any
    }
}
