//! What intervals say of conditions, in an expression whose terms all have a value.

use super::Interval;
use crate::Op;

/// Whether every number in it is true, or every number is false.
pub(super) fn of(Interval { low, high }: Interval) -> Option<bool> {
    if low > 0 || high < 0 { Some(true) } else { (low == high).then_some(false) }
}

/// The value of a condition, if the bounds of its operands decide it.
pub(super) fn decide(op: Op, args: &[Interval]) -> Option<bool> {
    let truths = || args.iter().copied().map(of);
    let ends_with = |absorbing| match truths().any(|truth| truth == Some(absorbing)) {
        true => Some(absorbing),
        false => truths().all(|truth| truth.is_some()).then_some(!absorbing),
    };
    match (op, args) {
        (Op::Not, &[a]) => of(a).map(|truth| !truth),
        (Op::And, _) => ends_with(false),
        (Op::Or, _) => ends_with(true),
        (Op::Eq | Op::Ne, &[a, b]) if a.meet(b).is_empty() => Some(op == Op::Ne),
        (Op::Lt | Op::Le | Op::Ge | Op::Gt, &[a, b]) => {
            let [one, other] = [a.low.cmp(&b.high), a.high.cmp(&b.low)].map(|it| op.accepts(it));
            (one == other).then_some(one)
        }
        _ => None,
    }
}

/// The operands that must be true or false, by their places, for a connective to be as `holds` says.
pub(super) fn forced(op: Op, holds: bool, args: &[Interval]) -> Vec<(usize, bool)> {
    let truths: Vec<Option<bool>> = args.iter().copied().map(of).collect();
    match (op, &truths[..]) {
        (Op::Not, _) => vec![(0, !holds)],
        (Op::And | Op::Or, _) if holds == (op == Op::And) => {
            (0..args.len()).map(|i| (i, holds)).collect()
        }
        (Op::And | Op::Or, _) => {
            let able = (0..args.len()).filter(|&i| truths[i] != Some(!holds));
            Some(able.map(|i| (i, holds)).collect())
                .filter(|able: &Vec<_>| able.len() == 1)
                .unwrap_or_default()
        }
        (Op::Imp, [Some(true), _]) if holds => vec![(1, true)],
        (Op::Imp, [_, Some(false)]) if holds => vec![(0, false)],
        (Op::Iff, &[Some(known), _]) => vec![(1, known == holds)],
        (Op::Iff, &[_, Some(known)]) => vec![(0, known == holds)],
        _ => Vec::new(),
    }
}
