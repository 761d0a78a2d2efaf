//! What cliques and symmetry tell the engine before it starts.

use rustc_hash::FxHashMap;

use super::fixpoint::Fixpoint;
use super::problem::Outputs;
use super::propagators::Matrices;
use super::state::{Conflict, Literal, Pruned, Reason};
use crate::bits::{members, with_simd, words_for};
use crate::search::costs;
use crate::search::structure::cliques::Cliques;
use crate::search::structure::matching::crowded_lists;

/// How many variables beyond a clique have their colours limited, and how many are looked at for that.
const FURTHER_NAMED: usize = 8;
const MOST_CONSIDERED: usize = 1024;

/// To be called at the root, after propagation.
#[inline(never)]
pub fn use_structure(fixpoint: &mut Fixpoint) -> Pruned {
    let problem = fixpoint.problem.clone();
    let Some(matrices @ Matrices { network, ints, .. }) = &problem.matrices else { return Ok(()) };
    let sizes: Vec<usize> = ints.iter().map(|x| x.size(&fixpoint.store) as usize).collect();
    let (mut cliques, mut largest) = (Cliques::new(network, &sizes), Vec::new());
    while let Some(clique) = with_simd!(crate::Simd::Auto, |simd| cliques.next(simd)) {
        let is_crowded = clique.iter().any(|&x| sizes[x as usize] <= clique.len());
        let is_useful = is_crowded && count_values(clique, matrices, fixpoint)?;
        if clique.len() > largest.len() {
            largest = clique.to_vec();
        }
        if is_useful {
            cliques.encourage();
        }
    }
    fixpoint.store.work += cliques.work();
    // Only a binary problem is all in its network, and it comes here for just one solution.
    if matches!(problem.outputs, Outputs::Network)
        && network.has_interchangeable_values()
        && fixpoint.proof.as_ref().is_none_or(|proof| proof.allows_renaming())
    {
        break_symmetry(largest, matrices, fixpoint)?;
    }
    Ok(())
}

/// The variables of a clique need a value each. If there are just enough, each value must be taken,
/// which becomes a clause; the result says whether that was so.
fn count_values(
    clique: &[u32],
    matrices: &Matrices,
    fixpoint: &mut Fixpoint,
) -> Result<bool, Conflict> {
    let mut numbers: FxHashMap<i64, usize> = FxHashMap::default();
    let mut takers: Vec<Vec<Literal>> = Vec::new();
    let (mut choices, mut room) =
        (Vec::new(), vec![0; words_for(matrices.network.largest_domain()) + 1]);
    for x in clique.iter().map(|&x| x as usize) {
        let mut of_variable = Vec::new();
        for a in members(matrices.gather(x, &fixpoint.store.contents, &mut room)) {
            let number =
                *numbers.entry(matrices.network.domain(x).value(a)).or_insert(takers.len());
            if number == takers.len() {
                takers.push(Vec::with_capacity(clique.len()));
            }
            takers[number].push(matrices.literal(x, a));
            of_variable.push(number);
        }
        fixpoint.store.work += costs::MATCHING.of(of_variable.len());
        choices.push(of_variable);
    }
    let (crowded, is_tight) = (crowded_lists(&choices, takers.len()), takers.len() == clique.len());
    if let Some(proof) = fixpoint.proof.as_mut().filter(|_| crowded.is_some() || is_tight) {
        let with_values = |place: usize| {
            let x = clique[place] as usize;
            (x, members(matrices.gather(x, &fixpoint.store.contents, &mut room)).collect())
        };
        let places = crowded.clone().unwrap_or_else(|| (0..clique.len()).collect());
        proof.counted(&Vec::from_iter(places.into_iter().map(with_values)));
    }
    if crowded.is_some() {
        fixpoint.add_clause(Vec::new())?;
    }
    takers
        .into_iter()
        .filter(|_| is_tight)
        .try_for_each(|literals| fixpoint.add_clause(literals))?;
    Ok(is_tight)
}

/// Any solution can be renamed so that a clique takes the first values in order, and each further
/// variable at most the next value.
fn break_symmetry(mut named: Vec<u32>, matrices: &Matrices, fixpoint: &mut Fixpoint) -> Pruned {
    let (network, in_clique) = (&matrices.network, named.len());
    while named.len() < network.largest_domain().min(network.len()).min(in_clique + FURTHER_NAMED) {
        let ties =
            |x: &usize| named.iter().filter(|&&y| network.arc(*x, y as usize).is_some()).count();
        let others =
            (0..network.len().min(MOST_CONSIDERED)).rev().filter(|&x| !named.contains(&(x as u32)));
        let Some(next) = others.max_by_key(ties) else { break };
        named.push(next as u32);
    }
    for (index, x) in named.into_iter().map(|x| x as usize).enumerate() {
        let fact = if index < in_clique {
            matrices.literal(x, index)
        } else {
            matrices.ints[x].at_most(index as i64)
        };
        fixpoint.proof.iter_mut().for_each(|proof| proof.renamed(x, index));
        fixpoint.store.enforce(fact, Reason::Decision)?;
    }
    Ok(())
}
