//! What cliques and symmetry tell the learner before it starts.

use rustc_hash::FxHashMap;

use super::Learner;
use super::clauses::Literal;
use super::set::Set;
use super::trail::Reason;
use crate::bits::Simd;
use crate::search::structure::cliques::Cliques;
use crate::search::structure::matching::has_distinct_choices;

/// The problem has no solution.
pub(super) struct Refuted;

impl<S: Simd, const W: usize> Learner<S, W> {
    /// To be called at the root, after propagation.
    #[inline(never)]
    pub(super) fn use_structure(&mut self) -> Result<(), Refuted> {
        let network = self.network.clone();
        let sizes: Vec<usize> = self.trail.domains.iter().map(|domain| domain.len()).collect();
        let (mut cliques, mut largest) = (Cliques::new(&network, &sizes), Vec::new());
        while let Some(clique) = cliques.next(self.simd) {
            let useful = self.count_values(clique)?;
            if clique.len() > largest.len() {
                largest = clique.to_vec();
            }
            if useful {
                cliques.encourage();
            }
        }
        self.work += cliques.work();
        if network.has_interchangeable_values() {
            self.break_symmetry(largest)?;
        }
        Ok(())
    }

    /// The variables of a clique need a value each. If there are just enough, each value must be
    /// taken, which becomes a clause; the result says whether that was so.
    fn count_values(&mut self, clique: &[u32]) -> Result<bool, Refuted> {
        if clique.iter().all(|&x| self.trail.domains[x as usize].len() > clique.len()) {
            return Ok(false);
        }
        let mut numbers: FxHashMap<i64, usize> = FxHashMap::default();
        let mut takers: Vec<Vec<Literal<W>>> = Vec::new();
        let mut choices = Vec::new();
        for &var in clique {
            let mut of_variable = Vec::with_capacity(self.trail.domains[var as usize].len());
            for a in self.trail.domains[var as usize].iter() {
                let number = *numbers
                    .entry(self.network.domain(var as usize).value(a))
                    .or_insert(takers.len());
                if number == takers.len() {
                    takers.push(Vec::with_capacity(clique.len()));
                }
                takers[number].push(Literal { var, values: Set::single(a) });
                of_variable.push(number);
            }
            self.work += 20 * of_variable.len() as u64;
            choices.push(of_variable);
        }
        if !has_distinct_choices(&choices, takers.len()) {
            return Err(Refuted);
        }
        let tight = takers.len() == clique.len();
        for literals in takers.iter().filter(|_| tight) {
            match literals[..] {
                [only] => self.fix(only.var as usize, only.values)?,
                _ => _ = self.clauses.add(literals, 0, 0, &self.trail),
            }
        }
        Ok(tight)
    }

    /// Any solution can be renamed so that a clique takes the first values in order, and each
    /// further variable at most the next value.
    fn break_symmetry(&mut self, mut named: Vec<u32>) -> Result<(), Refuted> {
        let (network, in_clique) = (self.network.clone(), named.len());
        while named.len() < network.largest_domain().min(network.len()).min(in_clique + 8) {
            let ties = |x: &usize| {
                named.iter().filter(|&&y| network.arc(*x, y as usize).is_some()).count()
            };
            let others =
                (0..network.len().min(1024)).rev().filter(|&x| !named.contains(&(x as u32)));
            let Some(next) = others.max_by_key(ties) else { break };
            named.push(next as u32);
        }
        for (index, &x) in named.iter().enumerate() {
            self.fix(
                x as usize,
                if index < in_clique { Set::single(index) } else { Set::full(index + 1) },
            )?;
        }
        Ok(())
    }

    fn fix(&mut self, x: usize, values: Set<W>) -> Result<(), Refuted> {
        self.trail.restrict(x, values, Reason::Decision).map_err(|_| Refuted)
    }
}
