//! How many neighbours of each variable still have a choice of values.

use crate::bits::{Block, Lane, Lanes, Ones, Simd, low_bits, words_for};
use crate::network::Network;

/// Degrees are kept in bytes, so only this many of a variable's neighbours count.
const MOST_NEIGHBOURS: usize = u8::MAX as usize;

/// Needs no trail: it is told the present state, and looks at what differs from the last.
pub(super) struct OpenDegrees {
    variables: usize,
    /// The variables that had a choice last time.
    open: Box<[u64]>,
    /// For each lane, how many of its neighbours are among those.
    degrees: Box<[u8]>,
    /// A row of lanes for each variable, with 1 in those where it counts as a neighbour.
    adjacent: Box<[u8]>,
}

impl OpenDegrees {
    pub(super) fn new(network: &Network, lanes: usize) -> OpenDegrees {
        let mut adjacent = vec![0; network.len() * lanes];
        for x in 0..network.len() {
            for arc in network.arcs(x).iter().take(MOST_NEIGHBOURS) {
                adjacent[arc.to as usize * lanes + x] = 1;
            }
        }
        OpenDegrees {
            variables: network.len(),
            open: vec![0; words_for(lanes)].into(),
            degrees: vec![0; lanes].into(),
            adjacent: adjacent.into(),
        }
    }

    /// The degree of each lane, given sizes that are 0 where a variable has no choice.
    #[inline(always)]
    pub(super) fn update<S: Simd, L: Lane>(
        &mut self,
        lanes: Lanes<S, L>,
        sizes: &[Block],
    ) -> &[u8] {
        let width = sizes.len() * L::PER_BLOCK;
        let degrees = &mut self.degrees[..width];
        for group in 0..lanes.groups(sizes.len()) {
            let variables = low_bits(self.variables.saturating_sub(64 * group));
            let now = variables & !lanes.empty_in_group(group, sizes);
            let before = std::mem::replace(&mut self.open[group], now);
            let row = |bit| &self.adjacent[(64 * group + bit) * width..][..width];
            for bit in Ones(now & !before) {
                degrees.iter_mut().zip(row(bit)).for_each(|(degree, one)| *degree += one);
            }
            for bit in Ones(before & !now) {
                degrees.iter_mut().zip(row(bit)).for_each(|(degree, one)| *degree -= one);
            }
        }
        degrees
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bits::Portable;
    use crate::generate::ModelB;
    use crate::random::Random;

    #[test]
    fn updates_agree_with_counting_afresh() {
        let model = ModelB { vars: 70, values: 9, forbidden: 3, constraints: 200 }.generate(1);
        let network = Network::compile(&model.unwrap(), &crate::Config::default()).unwrap();
        let (lanes, mut random) = (Lanes::<_, u16>::new(Portable), Random::new(1));
        let (mut degrees, mut sizes) = (OpenDegrees::new(&network, 80), [Block::MAX; 5]);
        for _ in 0..50 {
            (0..70).for_each(|x| lanes.set(&mut sizes, x, 2 * random.below(3)));
            for (x, &degree) in degrees.update(lanes, &sizes)[..70].iter().enumerate() {
                let open =
                    network.arcs(x).iter().filter(|arc| lanes.get(&sizes, arc.to as usize) > 0);
                assert_eq!(usize::from(degree), open.count());
            }
        }
    }
}
