//! The rules by which the portfolio divides its work.
//!
//! A member's *share* is the work that it may do for each unit that others have done. Its *fee* is
//! the work that it takes to make it.

/// The work that the tree search does before the others get any.
pub(crate) const HEAD_START: u64 = 50_000;

/// The part of the whole tree's estimated work that another member may spend. It is what is lost
/// where the tree search wins.
const SHARE_OF_TREE: f64 = 0.05;

/// Stands in for a progress of zero, so that a share stays finite.
const LEAST_PROGRESS: f64 = 1e-30;

/// The bounds on the learner's share. Neither it nor the tree search ever starves, since either
/// estimate may be wrong.
const LEAST_SHARE: f64 = 0.01;
const MOST_SHARE: f64 = 8.0;

/// The walker's share where it is favoured, and elsewhere. It can refute nothing, so on a problem
/// without a solution all of its work is lost.
const FAVOURED_WALKER: f64 = 1.0;
const USUAL_WALKER: f64 = 0.1;

/// The others go first for this many times the tree search's fee.
const FEES_BEFORE_PACKING: f64 = 2.0;

/// A problem with so high a fee is likely to be loose.
const LARGE_FEE: u64 = 1_000_000;

/// A turn is the work so far over this. Longer turns keep the caches warm, and shorter ones keep
/// closer to the shares.
const TURNS_PER_TOTAL: u64 = 32;

/// The work that the others may do before the tree search is made, since they may make it needless.
pub(super) fn before_packing(tree_fee: u64) -> f64 {
    FEES_BEFORE_PACKING * tree_fee as f64
}

/// The share on offer beside a tree search that has this part of its tree behind it.
pub(super) fn beside_tree(progress: f64) -> f64 {
    SHARE_OF_TREE / progress.max(LEAST_PROGRESS)
}

/// The learner's share: more or less than is `offered`, by how well learning seems to go.
pub(super) fn of_learner(offered: f64, promise: f64) -> f64 {
    let most = MOST_SHARE * promise.min(1.0) + LEAST_SHARE;
    (offered * promise).clamp(LEAST_SHARE, most)
}

/// The part of what is on offer that the walker takes. Local search is at its best on colourings.
pub(super) fn of_walker(is_colouring: bool) -> f64 {
    if is_colouring { FAVOURED_WALKER } else { USUAL_WALKER }
}

/// The walker's share where the tree is hopeless. Every other thread favours it on any problem.
pub(super) fn walker_ceiling(walker_share: f64, thread: usize) -> f64 {
    if thread % 2 == 1 { FAVOURED_WALKER } else { walker_share }
}

/// Work that the walker has not earned, which gives it the first turn on a large problem. It also
/// needs much less memory than the learner.
pub(super) fn walker_advance(fee: u64) -> f64 {
    if fee >= LARGE_FEE { fee as f64 } else { 0.0 }
}

/// The work of one turn, which is always worth making the member for.
pub(super) fn turn_length(fee: u64, total_work: u64) -> u64 {
    fee.max(total_work / TURNS_PER_TOTAL)
}
