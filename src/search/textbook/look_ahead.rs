//! What each look-ahead does after its forward check.

use std::ops::ControlFlow::{Break, Continue};

use super::layout::{Domains, Visits};
use super::removal::Removal;
use super::witness::Witness;
use crate::LookAhead;
use crate::bits::Simd;

/// Prunes further, after the forward check at `depth` held. False if a domain empties.
#[inline(always)]
pub(super) fn look_further<S: Simd, W: Witness>(
    simd: S,
    kind: LookAhead,
    depth: usize,
    domains: &mut impl Domains,
    witness: &mut W,
) -> bool {
    // Entering again makes a function that all callers share, which is quicker to build and about
    // 5% slower to run. The searches that people time get their own copy.
    if const { S::UNROLLS && !W::LISTENS } {
        prune(kind, depth, domains, witness)
    } else {
        kind == LookAhead::Fc
            || simd.enter(
                #[inline(always)]
                move || prune(kind, depth, domains, witness),
            )
    }
}

#[inline(always)]
fn prune(
    kind: LookAhead,
    depth: usize,
    domains: &mut impl Domains,
    witness: &mut impl Witness,
) -> bool {
    match kind {
        LookAhead::Mac => domains.arc_consistency(depth, witness),
        LookAhead::Tla(deepest) if depth >= deepest as usize => true,
        LookAhead::Sla if domains.smallest_size() < 2 => true,
        LookAhead::Sala(0) => true,
        LookAhead::Pla
        | LookAhead::Fla
        | LookAhead::Tla(_)
        | LookAhead::Sala(_)
        | LookAhead::Sla => pass(kind, depth, domains, witness),
        LookAhead::Auto | LookAhead::None | LookAhead::Mfc | LookAhead::Fc => true,
    }
}

/// Visits each future variable once, and removes its values that lack support in a neighbour.
#[inline(always)]
fn pass<D: Domains, W: Witness>(
    kind: LookAhead,
    depth: usize,
    domains: &mut D,
    witness: &mut W,
) -> bool {
    let reward =
        if let LookAhead::Sala(credit) = kind { u64::from(credit) } else { u64::from(u32::MAX) };
    let (mut credit, stop_at) = (reward, usize::from(kind == LookAhead::Sla));
    let visits = match kind {
        // A witness counts the variables that lose nothing, too.
        LookAhead::Pla | LookAhead::Fla | LookAhead::Tla(_) if !W::LISTENS => {
            Visits::Doubtful { depth }
        }
        _ => Visits::All,
    };
    let end = domains.each_future(
        visits,
        #[inline(always)]
        |domains: &mut D, x| {
            let (size, from) = (domains.size(x), if kind == LookAhead::Pla { x + 1 } else { 0 });
            let (mut left, mut cursor) = (size, domains.start(x));
            while let Some((a, next)) = domains.next_value(x, cursor) {
                cursor = next;
                let Some(y) = domains.lacks_support(x, a, from) else { continue };
                let removal = Removal {
                    var: x as u32,
                    cause: y as u32,
                    word: a as u32 / 64,
                    bits: 1 << (a % 64),
                };
                domains.remove(removal);
                witness.removed(removal);
                left -= 1;
                if left == stop_at {
                    witness.visited(size, size - left);
                    if left == 0 {
                        witness.emptied(x, y);
                    }
                    return Break(left > 0);
                }
            }
            witness.visited(size, size - left);
            credit = if left < size { credit + reward } else { credit - 1 };
            if credit == 0 { Break(true) } else { Continue(()) }
        },
    );
    end != Break(false)
}
