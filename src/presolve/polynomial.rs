//! Polynomials with integer coefficients. Each operation gives `None` for a result that is too large.

use smallvec::{SmallVec, smallvec};

use super::elimination::collected;

/// A product is not multiplied out past this many terms, or this degree.
const MOST_TERMS: usize = 256;
const HIGHEST_DEGREE: usize = 16;

/// The numbers of its unknowns, ascending, each as often as it is a factor.
pub(super) type Monomial = SmallVec<[usize; 2]>;

/// Its monomials, ascending, with coefficients that are not 0.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Polynomial(pub(super) Vec<(Monomial, i128)>);

impl Polynomial {
    pub(super) fn constant(value: impl Into<i128>) -> Polynomial {
        Polynomial(Vec::from_iter(Some((Monomial::new(), value.into())).filter(|it| it.1 != 0)))
    }

    pub(super) fn unknown(number: usize) -> Polynomial {
        Polynomial(vec![(smallvec![number], 1)])
    }

    pub(super) fn coefficient(&self, monomial: &[usize]) -> i128 {
        self.0.binary_search_by(|term| term.0[..].cmp(monomial)).map_or(0, |at| self.0[at].1)
    }

    pub(super) fn degree(&self) -> usize {
        self.0.iter().map(|term| term.0.len()).max().unwrap_or(0)
    }

    pub(super) fn as_constant(&self) -> Option<i128> {
        (self.degree() == 0).then(|| self.coefficient(&[]))
    }

    /// Each mention of an unknown.
    pub(super) fn unknowns(&self) -> impl Iterator<Item = usize> {
        self.0.iter().flat_map(|term| term.0.iter().copied())
    }

    pub(super) fn negated(&self) -> Polynomial {
        Polynomial(self.0.iter().map(|term| (term.0.clone(), -term.1)).collect())
    }

    pub(super) fn sum<'a>(parts: impl IntoIterator<Item = &'a Polynomial>) -> Option<Polynomial> {
        collected(parts.into_iter().flat_map(|part| part.0.iter().cloned()).collect())
            .map(Polynomial)
    }

    pub(super) fn minus(&self, other: &Polynomial) -> Option<Polynomial> {
        Polynomial::sum([self, &other.negated()])
    }

    pub(super) fn times(&self, other: &Polynomial) -> Option<Polynomial> {
        let (own, others) = (self.0.len(), other.0.len());
        let is_small = own.min(others) <= 1 || own * others <= MOST_TERMS;
        (is_small && self.degree() + other.degree() <= HIGHEST_DEGREE).then_some(())?;
        let mut terms = Vec::new();
        for (a, b) in self.0.iter().flat_map(|a| other.0.iter().map(move |b| (a, b))) {
            let mut monomial: Monomial = a.0.iter().chain(&b.0).copied().collect();
            monomial.sort_unstable();
            terms.push((monomial, a.1.checked_mul(b.1)?));
        }
        collected(terms).map(Polynomial)
    }

    pub(super) fn power(&self, exponent: usize) -> Option<Polynomial> {
        (exponent <= HIGHEST_DEGREE).then_some(())?;
        (0..exponent).try_fold(Polynomial::constant(1), |power, _| power.times(self))
    }

    /// The same with `value` in place of an unknown.
    pub(super) fn substituted(&self, unknown: usize, value: &Polynomial) -> Option<Polynomial> {
        let term = |(monomial, coefficient): &(Monomial, i128)| {
            let rest: Monomial = monomial.iter().copied().filter(|&it| it != unknown).collect();
            value.power(monomial.len() - rest.len())?.times(&Polynomial(vec![(rest, *coefficient)]))
        };
        Polynomial::sum(&self.0.iter().map(term).collect::<Option<Vec<_>>>()?)
    }
}
