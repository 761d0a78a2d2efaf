//! Fourier–Motzkin elimination, with the rounding that integers allow, as in Pugh's Omega test.
//!
//! Each inequality that it derives is true of every integer solution. It may stop before it has
//! derived them all.

use std::ops::ControlFlow;

use rustc_hash::FxHashMap;

use crate::model::set;

/// The terms add up to `bound` at most.
#[derive(Clone)]
pub(crate) struct Inequality {
    /// Each is the number of an unknown, ascending, and a coefficient that is not 0.
    pub(crate) terms: Vec<(usize, i128)>,
    pub(crate) bound: i128,
    /// The caller's numbers for the inequalities that it follows from.
    pub(crate) sources: Vec<u32>,
}

/// A larger number is given up on, so that negation and a few additions are safe.
const LARGEST_NUMBER: u128 = 1 << 120;

pub(super) fn gcd(a: i128, b: i128) -> i128 {
    if b == 0 { a.abs() } else { gcd(b, a % b) }
}

/// Sorts terms, adds up those of one kind, and drops zeros. `None` if the numbers are too large.
pub(super) fn collected<K: Ord + Clone>(mut terms: Vec<(K, i128)>) -> Option<Vec<(K, i128)>> {
    terms.sort_by(|a, b| a.0.cmp(&b.0));
    let mut sums = Vec::with_capacity(terms.len());
    for same in terms.chunk_by(|a, b| a.0 == b.0) {
        let sum = same.iter().try_fold(0, |sum: i128, term| sum.checked_add(term.1))?;
        (sum.unsigned_abs() <= LARGEST_NUMBER).then_some(())?;
        sums.extend((sum != 0).then(|| (same[0].0.clone(), sum)));
    }
    Some(sums)
}

impl Inequality {
    /// The terms may come in any order. `None` if the numbers are too large.
    pub(crate) fn new(terms: Vec<(usize, i128)>, bound: i128, sources: Vec<u32>) -> Option<Self> {
        let mut terms = collected(terms).filter(|_| bound.unsigned_abs() <= LARGEST_NUMBER)?;
        let divisor = terms.iter().fold(0, |divisor, term| gcd(term.1, divisor)).max(1);
        terms.iter_mut().for_each(|term| term.1 /= divisor);
        Some(Inequality { terms, bound: bound.div_euclid(divisor), sources })
    }

    pub(crate) fn coefficient(&self, unknown: usize) -> i128 {
        self.terms.binary_search_by_key(&unknown, |term| term.0).map_or(0, |at| self.terms[at].1)
    }

    /// The sum of multiples of the two in which an unknown cancels. Its signs in them differ.
    fn resolvent(&self, other: &Inequality, unknown: usize) -> Option<Inequality> {
        let (own, others) = (self.coefficient(unknown).abs(), other.coefficient(unknown).abs());
        let divisor = gcd(own, others);
        let (mut terms, mut bound) = (Vec::new(), 0i128);
        for (row, factor) in [(self, others / divisor), (other, own / divisor)] {
            for &(unknown, coefficient) in &row.terms {
                terms.push((unknown, coefficient.checked_mul(factor)?));
            }
            bound = bound.checked_add(row.bound.checked_mul(factor)?)?;
        }
        Inequality::new(terms, bound, set(self.sources.iter().chain(&other.sources).copied()))
    }

    /// Whether the two make an equation.
    fn mirrors(&self, other: &Inequality) -> bool {
        self.bound == -other.bound
            && self.terms.iter().copied().eq(other.terms.iter().map(|term| (term.0, -term.1)))
    }

    fn size(&self) -> usize {
        1 + self.terms.len() + self.sources.len()
    }
}

/// Eliminates the unknowns that `may_go`, and shows each new inequality to `visit`. Each term that it
/// handles is taken from `effort`. It stops when that is spent, or when `visit` says so.
pub(crate) fn eliminate(
    mut rows: Vec<Inequality>,
    may_go: impl Fn(usize) -> bool,
    effort: &mut usize,
    mut visit: impl FnMut(&Inequality) -> ControlFlow<()>,
) -> ControlFlow<()> {
    let mut pay = |cost: usize| {
        *effort = effort.saturating_sub(cost);
        if *effort == 0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    let mut tightest: FxHashMap<Vec<(usize, i128)>, i128> = FxHashMap::default();
    let mut is_news = |row: &Inequality| {
        let known = tightest.entry(row.terms.clone()).or_insert(i128::MAX);
        let is_tighter = row.bound < *known;
        *known = row.bound.min(*known);
        is_tighter
    };
    rows.retain(&mut is_news);
    while let Some(unknown) = cheapest(&rows, &may_go) {
        pay(rows.iter().map(|row| row.terms.len()).sum())?;
        let (uppers, lowers): (Vec<_>, Vec<_>) = rows
            .extract_if(.., |row| row.coefficient(unknown) != 0)
            .partition(|row| row.coefficient(unknown) > 0);
        pay(uppers.len() * lowers.len())?;
        let pairs = || (0..uppers.len()).flat_map(|i| (0..lowers.len()).map(move |j| (i, j)));
        // With an equation it is a substitution, and the other pairs add nothing.
        let equations = pairs().filter(|&(i, j)| uppers[i].mirrors(&lowers[j]));
        let equation = equations.min_by_key(|&(i, _)| uppers[i].coefficient(unknown));
        for (i, j) in pairs().filter(|&(i, j)| equation.is_none_or(|it| it.0 == i || it.1 == j)) {
            pay(uppers[i].size() + lowers[j].size())?;
            if let Some(row) = uppers[i].resolvent(&lowers[j], unknown).filter(&mut is_news) {
                visit(&row)?;
                rows.push(row);
            }
        }
    }
    ControlFlow::Continue(())
}

/// The unknown to eliminate next. One whose coefficients are all ±1 loses no integer reasoning, and
/// goes first. Then it is the one that makes the fewest inequalities.
fn cheapest(rows: &[Inequality], may_go: impl Fn(usize) -> bool) -> Option<usize> {
    let mut uses: FxHashMap<usize, (bool, [usize; 2])> = FxHashMap::default();
    for &(unknown, coefficient) in rows.iter().flat_map(|row| &row.terms).filter(|it| may_go(it.0))
    {
        let (is_scaled, counts) = uses.entry(unknown).or_default();
        *is_scaled |= coefficient.abs() > 1;
        counts[usize::from(coefficient > 0)] += 1;
    }
    let cost = |(unknown, (is_scaled, [lowers, uppers])): (usize, (bool, [usize; 2]))| {
        (is_scaled && lowers * uppers > 0, lowers * uppers, unknown)
    };
    uses.into_iter().map(cost).min().map(|it| it.2)
}
