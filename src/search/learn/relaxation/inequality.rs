//! A sum of multiples of rows, in exact integers: what it rules out, and why.
//!
//! Whatever the multipliers are, the sum holds in every solution. With the dual values it bounds the
//! objective, and its other coefficients are the reduced costs. With a Farkas ray it cannot hold.

use super::columns::{Column, Row};
use crate::bits::Ones;
use crate::search::learn::propagators::Question;
use crate::search::learn::state::{Because, Cell, Domains, Int, Literal, Pruned, Reason, Store};

/// The size of the largest product of a multiplier and a coefficient. Sums of 2¹² of those, times
/// values of 2⁴⁰ in 2¹⁷ columns, still fit.
const PRECISION: f64 = (1u64 << 52) as f64;

/// The work of propagating or explaining an inequality, for each of its columns.
const EXACT_TERM: u64 = 10;

/// The place in a [`Reason::Relaxation`] for a conflict.
const NO_PLACE: u32 = u32::MAX;

/// The coefficients times the columns add up to `bound` at most.
pub struct Combination {
    coefficients: Vec<i128>,
    bound: i128,
    /// The multiple of each constraint that it takes.
    origins: Vec<(i64, u32)>,
    /// How many terms went into it.
    pub size: usize,
}

impl Combination {
    /// A positive multiplier takes its row's upper side, and a negative one its lower side. They are
    /// scaled and rounded to integers first.
    pub fn new(multiples: &[(f64, &Row)], columns: usize) -> Option<Combination> {
        let size_of = |(factor, row): &(f64, &Row)| factor.abs() * row.largest();
        let scale = PRECISION / multiples.iter().map(size_of).max_by(f64::total_cmp)?;
        scale.is_normal().then_some(())?;
        let whole = multiples.iter().map(|&(factor, row)| ((factor * scale).round() as i64, row));
        let mut sum =
            Combination { coefficients: vec![0; columns], bound: 0, origins: Vec::new(), size: 0 };
        for (factor, row) in whole.filter(|it| it.0 != 0) {
            sum.origins.extend(row.origin.map(|origin| (factor, origin)));
            let factor = i128::from(factor);
            for &(column, coefficient) in &row.terms {
                sum.coefficients[column as usize] += factor * i128::from(coefficient);
            }
            sum.bound += factor * if factor > 0 { row.high } else { row.low };
            sum.size += row.terms.len();
        }
        Some(sum)
    }
}

/// What one variable adds to the sum.
enum Addend {
    Multiple(i128, Int),
    /// For a split variable: an amount for each bit of its cell. One literal then explains them all.
    Amounts(Cell, Box<[i128]>),
}

impl Addend {
    fn least(&self, domains: &(impl Domains + ?Sized)) -> i128 {
        match self {
            Addend::Multiple(factor, x) => {
                factor * i128::from(if *factor > 0 { x.min(domains) } else { x.max(domains) })
            }
            Addend::Amounts(cell, amounts) => {
                Ones(domains.content(*cell)).map(|bit| amounts[bit]).min().unwrap_or(0)
            }
        }
    }

    fn most(&self, store: &Store) -> i128 {
        match self {
            Addend::Multiple(factor, x) => {
                factor * i128::from(if *factor > 0 { x.max(store) } else { x.min(store) })
            }
            Addend::Amounts(cell, amounts) => {
                Ones(store.content(*cell)).map(|bit| amounts[bit]).max().unwrap_or(0)
            }
        }
    }

    /// `amount` is within what it can be at the root. The literal of a set has only bits of the root.
    fn at_least(&self, amount: i128, root: &[u64]) -> Literal {
        let literal = match self {
            Addend::Multiple(factor, x) => match (-amount).div_euclid(factor.abs()) as i64 {
                quotient if *factor > 0 => x.at_least(-quotient),
                quotient => x.at_most(quotient),
            },
            Addend::Amounts(cell, amounts) => {
                let enough = Ones(root[*cell]).filter(|&bit| amounts[bit] >= amount);
                Literal::among(*cell, enough.map(|bit| 1 << bit).sum())
            }
        };
        if literal.is_bound() {
            literal
        } else {
            literal.with(literal.values & root[literal.cell()])
        }
    }
}

/// The addends come to `bound` at most.
pub struct Inequality {
    addends: Vec<Addend>,
    bound: i128,
    pub origins: Vec<(i64, u32)>,
    /// The length of the trail when it was made.
    pub first_entry: usize,
    /// How many columns it has.
    pub size: usize,
}

impl Inequality {
    pub fn new(sum: Combination, columns: &[Column], store: &Store) -> Inequality {
        let (mut addends, mut bound, mut size) = (Vec::new(), sum.bound, 0);
        let (mut rest, root) = (&sum.coefficients[..], &store.root[..]);
        for own in columns.chunk_by(|a, b| a.int.cell() == b.int.cell()) {
            let coefficients;
            (coefficients, rest) = rest.split_at(own.len());
            let addend = match own[own.len() - 1].bit {
                _ if coefficients.iter().all(|&it| it == 0) => continue,
                None => Addend::Multiple(coefficients[0], own[0].int.clone()),
                Some(last) => {
                    let mut amounts = vec![0; last + 1];
                    let bits = own.iter().filter_map(|column| column.bit);
                    bits.zip(coefficients).for_each(|(bit, &amount)| amounts[bit] = amount);
                    Addend::Amounts(own[0].int.cell(), amounts.into())
                }
            };
            if own.len() == 1 && own[0].int.fixed(root).is_some() {
                bound -= addend.least(root);
            } else {
                addends.push(addend);
                size += own.len();
            }
        }
        Inequality { addends, bound, origins: sum.origins, first_entry: store.trail.len(), size }
    }

    pub fn work(&self) -> u64 {
        EXACT_TERM * self.size as u64
    }

    /// No addend can rise by more than the slack. `number` is how its reasons name it.
    pub fn propagate(&self, number: u32, store: &mut Store) -> Pruned {
        let slack = self.bound - self.addends.iter().map(|it| it.least(store)).sum::<i128>();
        if slack < 0 {
            return store.enforce(Literal::FALSE, Reason::Relaxation { number, place: NO_PLACE });
        }
        for (place, addend) in (0..).zip(&self.addends) {
            let most = addend.least(store) + slack;
            if addend.most(store) > most {
                let too_much = addend.at_least(most + 1, &store.root);
                store.enforce(!too_much, Reason::Relaxation { number, place })?;
            }
        }
        Ok(())
    }

    /// The hint is the place of the addend that was lowered.
    pub fn explain(
        &self,
        Question { past, hint, ruled_out }: Question<'_>,
        because: &mut Because<'_>,
    ) {
        // By how much the bound is passed beyond need, and the addends that have risen since the root.
        let (mut surplus, mut risen) = (-self.bound - 1, Vec::new());
        for (place, addend) in (0..).zip(&self.addends) {
            let least = if place == hint { addend.least(&ruled_out) } else { addend.least(&past) };
            let rise = least - addend.least(past.root());
            surplus += least;
            risen.extend((place != hint && rise > 0).then_some((rise, least, addend)));
        }
        debug_assert!(surplus >= 0);
        // The surplus pays for leaving out the smallest rises, and then for weakening the others.
        risen.sort_by_key(|it| it.0);
        for (left, &(rise, least, addend)) in (1..=risen.len()).rev().zip(&risen) {
            if rise <= surplus {
                surplus -= rise;
            } else {
                let fact = addend.at_least(least - surplus / left as i128, past.root());
                surplus -= least - addend.least(&fact);
                because.holds(fact);
            }
        }
    }
}
