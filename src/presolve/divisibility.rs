//! Linear equations over the integers, solved by Euclid's algorithm on their coefficients.
//!
//! Each unknown starts as a parameter of its own. An equation is reduced, by changes of parameters
//! that keep the integers, until it has only one, which it fixes. What is left shows each unknown's
//! residue: that is the Chinese remainder theorem, and also why no number is both odd and even.

use std::collections::BTreeMap;

use super::elimination::gcd;
use super::polynomial::Polynomial;
use super::system::System;

/// How many terms may be looked at in all.
const EFFORT: usize = 1 << 18;

/// An unknown is `residue` plus a multiple of `modulus`. If that is 0, it is just `residue`.
#[derive(Clone, Copy)]
pub(super) struct Congruence {
    pub(super) unknown: usize,
    pub(super) modulus: i128,
    pub(super) residue: i128,
}

/// What the equations say of residues. `None` if they have no solution in integers.
pub(super) fn congruences(system: &mut System) -> Option<Vec<Congruence>> {
    let mut lattice = Lattice { values: BTreeMap::new(), effort: EFFORT };
    for equation in system.equations.clone() {
        let (terms, constant) = system.linear(&equation);
        match lattice.solve(&terms, constant) {
            Some(true) => {}
            Some(false) => return None,
            None => break,
        }
    }
    let congruence = |(unknown, value): (usize, Polynomial)| {
        let steps = value.0.iter().filter(|term| !term.0.is_empty());
        let (modulus, constant) = (steps.fold(0, |all, it| gcd(all, it.1)), value.coefficient(&[]));
        Congruence {
            unknown,
            modulus,
            residue: constant.checked_rem_euclid(modulus).unwrap_or(constant),
        }
    };
    Some(lattice.values.into_iter().map(congruence).filter(|it| it.modulus != 1).collect())
}

struct Lattice {
    /// Each unknown so far, as a linear function of the parameters.
    values: BTreeMap<usize, Polynomial>,
    effort: usize,
}

impl Lattice {
    /// Makes the terms add up to `constant`, and tells whether they can. `None` if it gave up, which
    /// leaves each value true of its own unknown.
    fn solve(&mut self, terms: &[(usize, i128)], constant: i128) -> Option<bool> {
        let mut parts = vec![Polynomial::constant(-constant)];
        for &(unknown, coefficient) in terms {
            let value = self.values.entry(unknown).or_insert_with(|| Polynomial::unknown(unknown));
            parts.push(value.times(&Polynomial::constant(coefficient))?);
        }
        let mut equation = Polynomial::sum(&parts)?;
        loop {
            let steps = || equation.0.iter().filter(|term| !term.0.is_empty());
            let Some((least, divisor)) = steps().min_by_key(|term| term.1.abs()).cloned() else {
                return Some(equation.0.is_empty());
            };
            // The new parameter takes the place of the old, and leaves only remainders beside it.
            let is_last = steps().count() == 1;
            let others = equation.0.iter().filter(|term| term.0 != least);
            let quotients = Polynomial(others.map(|it| (it.0.clone(), it.1 / divisor)).collect());
            let own = if is_last { Polynomial::constant(0) } else { Polynomial::unknown(least[0]) };
            let old = own.minus(&quotients)?;
            equation = equation.substituted(least[0], &old)?;
            self.effort = self.effort.checked_sub(self.values.len())?;
            for value in self.values.values_mut().filter(|it| it.coefficient(&least) != 0) {
                self.effort = self.effort.checked_sub(value.0.len() + old.0.len())?;
                *value = value.substituted(least[0], &old)?;
            }
        }
    }
}
