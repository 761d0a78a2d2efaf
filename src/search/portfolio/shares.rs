//! The rules by which the portfolio divides its work.
//!
//! A member's *share* is the work that it may do for each unit that others have done. Its *fee* is
//! the work that it takes to make it.

/// The work that the tree search does before the others get any.
pub(crate) const HEAD_START: u64 = 50_000;

/// The part of the whole tree's estimated work that another member may spend. It is what is lost
/// where the tree search wins.
const SHARE_OF_TREE: f64 = 0.025;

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

/// The seeker's share while it does well, and the least part of that which it keeps.
const FAVOURED_SEEKER: f64 = 1.0;
const USUAL_SEEKER: f64 = 0.5;
const LEAST_PROMISE: f64 = 0.05;

/// What a colouring adds to that at first, of which half is left after so much search.
const EARLY_SEEKER: f64 = 3.0;
const EARLY_WORK: f64 = 1e7;

/// A problem is hard after this much search, if the whole tree is estimated at this much.
const HARD_SEARCH: f64 = 5e6;
const HARD_TREE: f64 = 1e8;

/// However well a local search does, it may spend only so many times what is on offer.
const MOST_OFFERS: f64 = 3.0;

/// The eliminator's share while it seeks an order, and while it follows one.
const PLANNING_SHARE: f64 = 0.1;
const ELIMINATING_SHARE: f64 = 4.0;
const PART_OF_ESTIMATE: f64 = 0.125;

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
pub(crate) fn beside_tree(progress: f64) -> f64 {
    SHARE_OF_TREE / progress.max(LEAST_PROGRESS)
}

/// The learner's share: more or less than is `offered`, by how well learning seems to go.
pub(crate) fn of_learner(offered: f64, promise: f64) -> f64 {
    let most = MOST_SHARE * promise.min(1.0) + LEAST_SHARE;
    (offered * promise).clamp(LEAST_SHARE, most)
}

/// A member that seldom wins takes part only in a hard problem.
pub(super) fn is_hard(searched: f64, offer: f64) -> bool {
    searched >= HARD_SEARCH && offer >= SHARE_OF_TREE * HARD_TREE
}

/// The work that a local search with this share may have done.
pub(super) fn for_local_search(share: f64, searched: f64, offer: f64) -> f64 {
    (share * searched).min(share.min(MOST_OFFERS) * offer)
}

/// The walker is favoured on colourings, and on every other thread. Less so beside the seeker.
pub(super) fn of_walker(is_colouring: bool, has_seeker: bool, thread: usize) -> f64 {
    match (is_colouring || thread % 2 == 1, has_seeker) {
        (true, false) => FAVOURED_WALKER,
        (true, true) => FAVOURED_WALKER / 2.0,
        (false, _) => USUAL_WALKER,
    }
}

/// The seeker's share. It is large at first on a colouring, where most wins come early, and falls for as
/// long as the seeker gets no nearer to a solution.
pub(super) fn of_seeker(is_colouring: bool, promise: f64, searched: f64) -> f64 {
    let on_colouring = FAVOURED_SEEKER + EARLY_SEEKER * EARLY_WORK / (EARLY_WORK + searched);
    promise.clamp(LEAST_PROMISE, 1.0) * if is_colouring { on_colouring } else { USUAL_SEEKER }
}

/// The work that the eliminator may have done. Once it has an estimate, it waits until search has taken
/// a part of that, and then gets most of the time.
pub(super) fn for_eliminator(estimate: Option<u64>, searched: f64) -> f64 {
    match estimate {
        None => PLANNING_SHARE * searched,
        Some(estimate) if searched >= PART_OF_ESTIMATE * estimate as f64 => {
            ELIMINATING_SHARE * searched
        }
        Some(_) => 0.0,
    }
}

/// Work that the walker has not earned, which gives it the first turn on a large problem. It also
/// needs much less memory than the learner.
pub(super) fn walker_advance(fee: u64) -> f64 {
    if fee >= LARGE_FEE { fee as f64 } else { 0.0 }
}

/// The work of one turn, which is always worth making the member for.
pub(crate) fn turn_length(fee: u64, total_work: u64) -> u64 {
    fee.max(total_work / TURNS_PER_TOTAL)
}
