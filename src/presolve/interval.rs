//! Interval arithmetic, in which an open end is a true infinity.

/// A bound past `FINITE` is dropped, and held as `INFINITE`, which no finite one can cancel.
pub(super) const FINITE: i128 = 1 << 120;
pub(super) const INFINITE: i128 = 1 << 124;

/// The integers from `low` to `high`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Interval {
    pub(crate) low: i128,
    pub(crate) high: i128,
}

impl Interval {
    pub(crate) const ALL: Interval = Interval { low: -INFINITE, high: INFINITE };
    pub(super) const EMPTY: Interval = Interval { low: 1, high: 0 };

    pub(crate) fn new(low: impl Into<i128>, high: impl Into<i128>) -> Interval {
        let (low, high) = (low.into(), high.into());
        Interval {
            low: if low < -FINITE { -INFINITE } else { low.min(FINITE) },
            high: if high > FINITE { INFINITE } else { high.max(-FINITE) },
        }
    }

    pub(crate) fn is_empty(self) -> bool {
        self.low > self.high
    }

    pub(crate) fn meet(self, other: Interval) -> Interval {
        Interval { low: self.low.max(other.low), high: self.high.min(other.high) }
    }

    /// Whether it has no lower bound, and whether it has no upper one.
    pub(super) fn open_ends(self) -> [bool; 2] {
        [self.low == -INFINITE, self.high == INFINITE]
    }

    pub(super) fn is_finite(self) -> bool {
        self.open_ends() == [false; 2]
    }

    /// The part up to `last`, and the rest.
    pub(super) fn split(self, last: i64) -> [Interval; 2] {
        let last = i128::from(last);
        [Interval::new(-INFINITE, last), Interval::new(last + 1, INFINITE)].map(|it| self.meet(it))
    }

    pub(super) fn hull(self, other: Interval) -> Interval {
        Interval { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    /// As [`Interval::hull`], where either may be empty.
    pub(super) fn union(self, other: Interval) -> Interval {
        match (self.is_empty(), other.is_empty()) {
            (false, false) => self.hull(other),
            (false, true) => self,
            (true, _) => other,
        }
    }

    fn has_zero(self) -> bool {
        self.low <= 0 && 0 <= self.high
    }

    pub(super) fn only(self) -> Option<i128> {
        (self.low == self.high).then_some(self.low)
    }

    pub(super) fn magnitude(self) -> i128 {
        self.high.max(-self.low)
    }

    pub(super) fn around_zero(magnitude: i128) -> Interval {
        Interval::new(-magnitude, magnitude)
    }

    pub(super) fn neg(self) -> Interval {
        Interval { low: -self.high, high: -self.low }
    }

    pub(super) fn abs(self) -> Interval {
        Interval { low: self.low.max(-self.high).max(0), high: self.magnitude() }
    }

    pub(super) fn add(self, other: Interval) -> Interval {
        Interval::new(self.low + other.low, self.high + other.high)
    }

    /// The hull of a function that is monotone in each argument.
    fn corners(self, other: Interval, f: impl Fn(i128, i128) -> i128) -> Interval {
        let [a, b] = [self.low, self.high].map(|x| [f(x, other.low), f(x, other.high)]);
        Interval::new(a[0].min(a[1]).min(b[0].min(b[1])), a[0].max(a[1]).max(b[0].max(b[1])))
    }

    pub(super) fn mul(self, other: Interval) -> Interval {
        self.corners(other, i128::saturating_mul)
    }

    /// The hull of `f` over the negative and the positive divisors. Empty if there are neither.
    pub(super) fn over(self, divisors: Interval, f: impl Fn(i128, i128) -> i128) -> Interval {
        let f = |a: i128, b: i128| if a.abs() > FINITE { a * b.signum() } else { f(a, b) };
        let signs = [Interval::new(-INFINITE, -1), Interval::new(1, INFINITE)];
        let parts = signs.into_iter().map(|sign| divisors.meet(sign)).filter(|it| !it.is_empty());
        parts.map(|part| self.corners(part, f)).reduce(Interval::hull).unwrap_or(Interval::EMPTY)
    }

    /// The numbers that some factor takes into this interval.
    pub(super) fn without_factor(self, factor: Interval) -> Interval {
        if self.has_zero() && factor.has_zero() {
            return Interval::ALL;
        }
        let floor = |a: i128, b: i128| (a * b.signum()).div_euclid(b.abs());
        let (up, down) = (self.over(factor, |a, b| -floor(-a, b)), self.over(factor, floor));
        Interval { low: up.low, high: down.high }
    }

    /// The part of this interval whose absolute values may be in `abs`.
    pub(super) fn with_abs(self, abs: Interval) -> Interval {
        let abs = abs.meet(Interval::new(0, INFINITE));
        self.meet(abs.neg()).union(self.meet(abs))
    }
}
