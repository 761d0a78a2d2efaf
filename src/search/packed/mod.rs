//! The default tree search for binary problems whose domains fit side by side in vectors.

mod activity;
mod degrees;
mod permutations;
mod reach;
mod tree;

use std::sync::Arc;

pub(super) use permutations::Permutations;
pub(super) use tree::{Style, Subtree, TreeMember};

use self::tree::Tree;
use super::member::Tuning;
use crate::bits::Simd;
use crate::network::{Network, with_packing};

/// A tree search at its root, compiled for the shape of the network's rows.
pub(super) fn start<S: Simd>(
    simd: S,
    network: &Arc<Network>,
    style: Style,
    tuning: Tuning,
) -> Box<dyn TreeMember> {
    with_packing!(network, S::UNROLLS, short_rows, |L, B| {
        Box::new(Tree::<S, L, B>::new(simd, network, style, tuning))
    })
}
