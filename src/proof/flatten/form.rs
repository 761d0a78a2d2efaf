//! Sums of variables with coefficients.

use crate::proof::flat::Flat;
use crate::{Error, Result, Var};

/// No coefficient is larger, so that products with 64-bit values and sums of those fit in 128 bits.
const LARGEST_COEFFICIENT: i128 = 1 << 64;

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Form {
    pub(super) terms: Vec<(i128, Var)>,
    pub(super) constant: i128,
}

pub(super) fn too_large() -> Error {
    Error::Limit("its numbers may pass 2^61".into())
}

impl From<Var> for Form {
    fn from(var: Var) -> Form {
        Form { terms: vec![(1, var)], constant: 0 }
    }
}

impl From<i128> for Form {
    fn from(constant: i128) -> Form {
        Form { terms: Vec::new(), constant }
    }
}

impl Form {
    pub(super) fn plus(mut self, other: impl Into<Form>) -> Form {
        let mut other = other.into();
        if self.terms.len() < other.terms.len() {
            std::mem::swap(&mut self, &mut other);
        }
        self.terms.append(&mut other.terms);
        Form { constant: self.constant + other.constant, ..self }
    }

    pub(super) fn negated(mut self) -> Form {
        self.terms.iter_mut().for_each(|term| term.0 = -term.0);
        Form { constant: -self.constant, ..self }
    }

    pub(super) fn minus(self, other: impl Into<Form>) -> Form {
        self.plus(other.into().negated())
    }

    pub(super) fn times(mut self, factor: i128) -> Result<Form> {
        for number in self.terms.iter_mut().map(|term| &mut term.0).chain([&mut self.constant]) {
            let product = number.checked_mul(factor);
            *number = product
                .filter(|it| it.unsigned_abs() <= LARGEST_COEFFICIENT as u128)
                .ok_or_else(too_large)?;
        }
        Ok(self)
    }

    /// The same, with each variable once and none that is fixed, and its least and greatest values.
    pub(super) fn simplified(mut self, flat: &Flat) -> Result<(Form, [i128; 2])> {
        self.terms.sort_unstable_by_key(|term| term.1);
        let (mut simpler, mut ends) = (Form::from(self.constant), [self.constant; 2]);
        let add = |total: &mut i128, coefficient: i128, value: i64| {
            let sum = coefficient.checked_mul(value.into()).and_then(|it| it.checked_add(*total));
            *total = sum.filter(|it| it.unsigned_abs() < 1 << 96).ok_or_else(too_large)?;
            Ok::<(), Error>(())
        };
        for same in self.terms.chunk_by(|a, b| a.1 == b.1) {
            let (coefficient, var) = (same.iter().map(|term| term.0).sum::<i128>(), same[0].1);
            let (min, max) = flat.bounds(var);
            add(&mut ends[usize::from(coefficient < 0)], coefficient, min)?;
            add(&mut ends[usize::from(coefficient >= 0)], coefficient, max)?;
            if min == max {
                add(&mut simpler.constant, coefficient, min)?;
            } else if coefficient != 0 {
                simpler.terms.push((coefficient, var));
            }
        }
        Ok((simpler, ends))
    }

    /// A form that is 0 or less just when this one is, with no common factor in its coefficients.
    pub(super) fn reduced(mut self) -> Form {
        let factor = self.terms.iter().fold(0, |factor, term| common_factor(factor, term.0)).max(1);
        self.terms.iter_mut().for_each(|term| term.0 /= factor);
        Form { constant: -(-self.constant).div_euclid(factor), ..self }
    }

    /// Its value, once it has been simplified.
    pub(super) fn value(&self, value_of: impl Fn(Var) -> i64) -> i128 {
        let terms = self.terms.iter().map(|&(factor, var)| factor * i128::from(value_of(var)));
        self.constant + terms.sum::<i128>()
    }
}

fn common_factor(a: i128, b: i128) -> i128 {
    if b == 0 { a.abs() } else { common_factor(b, a % b) }
}
