//! Interval arithmetic for quotients, remainders and powers, forward and back.
//!
//! Each rule is stated for absolute values, and the signs are then put back.

use super::interval::{FINITE, INFINITE, Interval};

/// Any larger power of 2 or more is past every finite bound.
const LARGEST_EXPONENT: i128 = 127;

fn at_least(low: i128) -> Interval {
    Interval::new(low, INFINITE)
}

fn at_most(high: i128) -> Interval {
    Interval::new(-INFINITE, high)
}

/// The values of `a % b`.
pub(super) fn remainder(a: Interval, b: Interval) -> Interval {
    let below_divisor = Interval::around_zero((b.magnitude() - 1).max(0));
    let rough = a.hull(Interval::new(0, 0)).meet(below_divisor);
    match a.over(b, |a, b| a / b).only() {
        Some(quotient) => rough.meet(a.add(b.mul(Interval::new(-quotient, -quotient)))),
        None => rough,
    }
}

/// What is left of a and b if `a % b` is in `result`.
pub(super) fn undo_remainder(result: Interval, a: Interval, b: Interval) -> [Interval; 2] {
    let mut b = b.with_abs(at_least(result.abs().low + 1));
    if a.meet(result).is_empty() {
        // The difference is a multiple of b, and is not 0.
        b = b.with_abs(at_most(a.add(result.neg()).magnitude()));
    }
    let side = |a: Interval, result: Interval| {
        let result = result.meet(at_least(0));
        let a = a.meet(at_least(result.low));
        match b.abs().only().filter(|&modulus| modulus > 0) {
            _ if a.is_empty() || result.is_empty() => Interval::EMPTY,
            Some(modulus) => with_residues(a, modulus, result),
            None => a,
        }
    };
    [side(a, result).union(side(a.neg(), result.neg()).neg()), b]
}

/// Moves each end of an interval inward, to the nearest number with one of these residues.
pub(super) fn with_residues(a: Interval, modulus: i128, residues: Interval) -> Interval {
    let Interval { low: first, high: last } = residues;
    let rise = match a.low.rem_euclid(modulus) {
        own if own > last => modulus - own + first,
        own => (first - own).max(0),
    };
    let fall = match a.high.rem_euclid(modulus) {
        own if own < first => modulus + own - last,
        own => (own - last).max(0),
    };
    let [is_open_below, is_open_above] = a.open_ends();
    Interval::new(
        if is_open_below { a.low } else { a.low + rise },
        if is_open_above { a.high } else { a.high - fall },
    )
}

/// What is left of a and b if `a / b` is in `result`.
pub(super) fn undo_quotient(result: Interval, a: Interval, b: Interval) -> [Interval; 2] {
    let mut left = [Interval::EMPTY; 2];
    for (sign_of_a, sign_of_b) in [(1, 1), (1, -1), (-1, 1), (-1, -1)] {
        let signed = |it: Interval, sign: i32| if sign < 0 { it.neg() } else { it };
        let (a, b) =
            (signed(a, sign_of_a).meet(at_least(0)), signed(b, sign_of_b).meet(at_least(1)));
        let q = signed(result, sign_of_a * sign_of_b).meet(at_least(0));
        if a.is_empty() || b.is_empty() || q.is_empty() {
            continue;
        }
        // q × b ≤ a < (q + 1) × b.
        let most = (q.high + 1).saturating_mul(b.high) - 1;
        let a = a.meet(Interval::new(q.low.saturating_mul(b.low), most));
        let most = if q.low == 0 || a.high > FINITE { INFINITE } else { a.high / q.low };
        let b = b.meet(Interval::new(a.low / (q.high + 1) + 1, most));
        if !a.is_empty() && !b.is_empty() {
            left = [left[0].union(signed(a, sign_of_a)), left[1].union(signed(b, sign_of_b))];
        }
    }
    left
}

/// A power that is not negative, of a base that is not. It stops at [`INFINITE`].
fn raised(base: i128, exponent: i128) -> i128 {
    base.saturating_pow(exponent.min(LARGEST_EXPONENT) as u32).min(INFINITE)
}

/// The last number in `0..=most` that passes a test, or −1. Those that pass come first.
fn last_passing(most: i128, passes: impl Fn(i128) -> bool) -> i128 {
    let (mut passed, mut failed) = (-1, most + 1);
    while failed - passed > 1 {
        let middle = passed.midpoint(failed);
        if passes(middle) { passed = middle } else { failed = middle }
    }
    passed
}

/// The largest base whose power, with a positive exponent, is at most a finite `limit`.
fn root(limit: i128, exponent: i128) -> i128 {
    let bits = i128::from(limit.max(1).ilog2()) / exponent + 1;
    last_passing(1 << bits, |base| raised(base, exponent) <= limit)
}

/// The largest exponent with which a base of 2 or more gives at most a finite `limit`, or −1.
fn logarithm(limit: i128, base: i128) -> i128 {
    limit.checked_ilog(base).map_or(-1, i128::from)
}

/// The values of `base` to the power `exponent`.
pub(super) fn power(base: Interval, exponent: Interval) -> Interval {
    let sizes = |base: Interval| {
        let least = match exponent.low {
            ..0 => i128::from(base.only() == Some(1)),
            _ if base.low == 0 => i128::from(exponent.high == 0),
            low => raised(base.low, low),
        };
        Interval::new(least, raised(base.high.max(1), exponent.high.max(0)))
    };
    let of_part = |part: Interval| if part.is_empty() { part } else { sizes(part) };
    let (of_positive, of_negative) =
        (of_part(base.meet(at_least(0))), of_part(base.neg().meet(at_least(1))));
    of_positive.union(match exponent.only().map(|only| only % 2 == 0) {
        Some(true) => of_negative,
        Some(false) => of_negative.neg(),
        None => of_negative.union(of_negative.neg()),
    })
}

/// What is left of a base and an exponent if their power is in `result`.
pub(super) fn undo_power(result: Interval, base: Interval, exponent: Interval) -> [Interval; 2] {
    let of_negative = match exponent.only().map(|only| only % 2 == 0) {
        Some(true) => result.meet(at_least(0)),
        Some(false) => result.neg().meet(at_least(0)),
        None => result.abs(),
    };
    let [positive, own] = undo_sizes(result.meet(at_least(0)), base.meet(at_least(0)), exponent);
    let [negative, other] = undo_sizes(of_negative, base.neg().meet(at_least(1)), exponent);
    [positive.union(negative.neg()), own.union(other)]
}

/// As [`undo_power`], where neither the result nor the base is negative.
fn undo_sizes(result: Interval, mut base: Interval, mut exponent: Interval) -> [Interval; 2] {
    if result.low >= 2 {
        (base, exponent) = (base.meet(at_least(2)), exponent.meet(at_least(1)));
    } else if result.low == 1 && base.low >= 2 {
        exponent = exponent.meet(at_least(0));
    }
    if result.is_empty() || base.is_empty() || exponent.is_empty() {
        return [Interval::EMPTY; 2];
    }
    if result.low >= 2 {
        let least_exponent = logarithm(result.low - 1, base.high) + 1;
        base = base.meet(at_least(root(result.low - 1, exponent.high) + 1));
        exponent = exponent.meet(at_least(least_exponent));
    }
    if result.high <= FINITE && exponent.low >= 1 {
        base = base.meet(at_most(root(result.high, exponent.low)));
    }
    if result.high <= FINITE && base.low >= 2 {
        exponent = exponent.meet(at_most(logarithm(result.high, base.low)));
    }
    if base.is_empty() || exponent.is_empty() { [Interval::EMPTY; 2] } else { [base, exponent] }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Op;

    fn intervals(ends: &[i128]) -> Vec<Interval> {
        let all =
            ends.iter().flat_map(|&low| ends.iter().map(move |&high| Interval::new(low, high)));
        all.filter(|it| !it.is_empty()).collect()
    }

    #[test]
    fn no_rule_loses_a_value() {
        let operands = intervals(&[-INFINITE, -5, -2, -1, 0, 1, 2, 3, 7, INFINITE]);
        let results = intervals(&[-INFINITE, -8, -1, 0, 1, 2, 9, INFINITE]);
        let has = |it: Interval, value| (it.low..=it.high).contains(&value);
        let values = |it: Interval| it.low.max(-8)..=it.high.min(8);
        let rules: [(Op, fn(_, _, _) -> _); 3] =
            [(Op::Div, undo_quotient), (Op::Mod, undo_remainder), (Op::Pow, undo_power)];
        for (op, undo) in rules {
            for (&a, &b) in operands.iter().flat_map(|a| operands.iter().map(move |b| (a, b))) {
                let image = Interval::of(op, [a, b].into_iter());
                let left = Vec::from_iter(results.iter().map(|&it| (it, undo(it, a, b))));
                for (x, y) in values(a).flat_map(|x| values(b).map(move |y| (x, y))) {
                    let Some(z) = op.of(x, y) else { continue };
                    assert!(has(image, z), "{op:?} {a:?} {b:?}");
                    for &(result, [xs, ys]) in left.iter().filter(|it| has(it.0, z)) {
                        assert!(has(xs, x) && has(ys, y), "{op:?} {a:?} {b:?} {result:?}");
                    }
                }
            }
        }
    }
}
