//! The values that a variable may take, in domain order.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Range, RangeFrom, RangeFull, RangeInclusive, RangeToInclusive};
use std::sync::Arc;

use rustc_hash::{FxHashSet, FxHasher};

/// A sequence of distinct integers. Search tries them in this order.
///
/// Ranges cost nothing for their length, and clones share their storage. A range that is open at an
/// end, such as `..` or `0..`, is unbounded there: counts and lists need a constraint to bound it.
///
/// ```
/// use forecheck::Domain;
///
/// let listed = Domain::from([7, 3, 7, 4]);
/// assert_eq!(listed.values().collect::<Vec<_>>(), [7, 3, 4]);
/// assert_eq!(Domain::from(0..1_000_000_000).len(), 1_000_000_000);
/// ```
#[derive(Clone)]
pub struct Domain(Arc<Runs>);

struct Runs {
    in_order: Box<[Run]>,
    ascending: Box<[Run]>,
    len: usize,
    hash: u64,
}

/// Consecutive values, and the position of the first in domain order.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Run {
    first: i64,
    last: i64,
    position: usize,
}

impl Domain {
    /// The union of some ranges, ascending.
    pub fn from_ranges(ranges: impl IntoIterator<Item = RangeInclusive<i64>>) -> Domain {
        let mut ranges: Vec<_> = ranges.into_iter().filter(|range| !range.is_empty()).collect();
        ranges.sort_unstable_by_key(|range| *range.start());
        let mut spans: Vec<(i64, i64)> = Vec::new();
        for (first, last) in ranges.into_iter().map(RangeInclusive::into_inner) {
            match spans.last_mut() {
                Some((_, end)) if first <= end.saturating_add(1) => *end = last.max(*end),
                _ => spans.push((first, last)),
            }
        }
        Domain::from_spans(spans)
    }

    fn from_spans(spans: Vec<(i64, i64)>) -> Domain {
        let mut len: usize = 0;
        let in_order: Box<[Run]> = spans
            .into_iter()
            .map(|(first, last)| {
                let run = Run { first, last, position: len };
                let width = usize::try_from(last.abs_diff(first)).unwrap_or(usize::MAX);
                len = len.saturating_add(width).saturating_add(1);
                run
            })
            .collect();
        let mut ascending = in_order.clone();
        ascending.sort_unstable_by_key(|run| run.first);
        let mut hasher = FxHasher::default();
        in_order.hash(&mut hasher);
        Domain(Arc::new(Runs { in_order, ascending, len, hash: hasher.finish() }))
    }

    /// The number of values, or `usize::MAX` if there are more.
    #[inline]
    pub fn len(&self) -> usize {
        self.0.len
    }

    /// Whether there is no value at all.
    pub fn is_empty(&self) -> bool {
        self.0.len == 0
    }

    /// Whether `value` is one of the values.
    pub fn contains(&self, value: i64) -> bool {
        self.position(value).is_some()
    }

    /// The values, in domain order.
    pub fn values(&self) -> impl Iterator<Item = i64> + '_ {
        self.0.in_order.iter().flat_map(|run| run.first..=run.last)
    }

    /// The values as maximal ranges, ascending.
    pub fn ranges(&self) -> impl Iterator<Item = RangeInclusive<i64>> + '_ {
        (self.0.ascending.chunk_by(|below, above| below.last + 1 == above.first))
            .map(|runs| runs[0].first..=runs[runs.len() - 1].last)
    }

    /// The smallest and the largest value.
    pub(crate) fn bounds(&self) -> Option<(i64, i64)> {
        Some((self.0.ascending.first()?.first, self.0.ascending.last()?.last))
    }

    /// The values that are in both, ascending.
    pub(crate) fn intersection(&self, other: &Domain) -> Domain {
        let mut spans = Vec::new();
        for run in &self.0.ascending {
            let theirs = &other.0.ascending;
            let theirs = &theirs[theirs.partition_point(|their| their.last < run.first)..];
            let meeting = theirs.iter().take_while(|their| their.first <= run.last);
            spans
                .extend(meeting.map(|their| their.first.max(run.first)..=their.last.min(run.last)));
        }
        Domain::from_ranges(spans)
    }

    /// All other 64-bit integers, ascending.
    #[cfg(feature = "formats")]
    pub(crate) fn complement(&self) -> Domain {
        let (mut gaps, mut next) = (Vec::new(), Some(i64::MIN));
        for run in &self.0.ascending {
            gaps.extend(next.zip(run.first.checked_sub(1)).map(|(first, last)| first..=last));
            next = run.last.checked_add(1);
        }
        Domain::from_ranges(gaps.into_iter().chain(next.map(|first| first..=i64::MAX)))
    }

    /// The first value, if the domain is one ascending range.
    pub(crate) fn start_of_range(&self) -> Option<i64> {
        if let [run] = &*self.0.in_order { Some(run.first) } else { None }
    }

    /// The value at a position in domain order.
    pub(crate) fn value(&self, position: usize) -> i64 {
        let runs = &self.0.in_order;
        let run = &runs[runs.partition_point(|run| run.position <= position) - 1];
        run.first.wrapping_add((position - run.position) as i64)
    }

    /// The position of a value in domain order.
    #[inline]
    pub(crate) fn position(&self, value: i64) -> Option<usize> {
        let runs = &self.0.ascending;
        let run = runs.get(runs.partition_point(|run| run.last < value))?;
        (run.first <= value)
            .then(|| run.position.saturating_add(value.abs_diff(run.first) as usize))
    }
}

impl FromIterator<i64> for Domain {
    /// The values as listed. Of a repeated value, the first mention counts.
    fn from_iter<I: IntoIterator<Item = i64>>(values: I) -> Domain {
        let mut values: Vec<i64> = values.into_iter().collect();
        if !values.is_sorted_by(|a, b| a < b) {
            let mut seen = FxHashSet::default();
            values.retain(|&value| seen.insert(value));
        }
        let runs = values.chunk_by(|a, b| a.checked_add(1) == Some(*b));
        Domain::from_spans(runs.map(|run| (run[0], run[run.len() - 1])).collect())
    }
}

impl From<RangeInclusive<i64>> for Domain {
    fn from(range: RangeInclusive<i64>) -> Domain {
        Domain::from_ranges([range])
    }
}

impl From<Range<i64>> for Domain {
    fn from(range: Range<i64>) -> Domain {
        Domain::from_ranges(range.end.checked_sub(1).map(|last| range.start..=last))
    }
}

impl From<RangeFull> for Domain {
    fn from(_: RangeFull) -> Domain {
        Domain::from(i64::MIN..=i64::MAX)
    }
}

impl From<RangeFrom<i64>> for Domain {
    fn from(range: RangeFrom<i64>) -> Domain {
        Domain::from(range.start..=i64::MAX)
    }
}

impl From<RangeToInclusive<i64>> for Domain {
    fn from(range: RangeToInclusive<i64>) -> Domain {
        Domain::from(i64::MIN..=range.end)
    }
}

impl From<Vec<i64>> for Domain {
    fn from(values: Vec<i64>) -> Domain {
        values.into_iter().collect()
    }
}

impl From<&[i64]> for Domain {
    fn from(values: &[i64]) -> Domain {
        values.iter().copied().collect()
    }
}

impl<const N: usize> From<[i64; N]> for Domain {
    fn from(values: [i64; N]) -> Domain {
        values.into_iter().collect()
    }
}

impl PartialEq for Domain {
    #[inline]
    fn eq(&self, other: &Domain) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
            || (self.0.hash == other.0.hash && self.0.in_order == other.0.in_order)
    }
}

impl Eq for Domain {}

impl Hash for Domain {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

impl fmt::Debug for Domain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.0.in_order.iter().map(|run| run.first..=run.last)).finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_follow_the_listed_order() {
        let domain = Domain::from([5, 6, -2, 9, 5, 7]);
        for (position, value) in [5, 6, -2, 9, 7].into_iter().enumerate() {
            assert_eq!(domain.value(position), value);
            assert_eq!(domain.position(value), Some(position));
        }
        assert_eq!(domain.position(8), None);
        assert_eq!(domain.ranges().collect::<Vec<_>>(), [-2..=-2, 5..=7, 9..=9]);
    }

    #[test]
    fn ranges_merge_and_reach_the_ends_of_i64() {
        assert_eq!(Domain::from_ranges([4..=9, 1..=3, 5..=6]), Domain::from(1..10));
        assert!(Domain::from(i64::MIN..i64::MIN).is_empty());
        let everything = Domain::from(i64::MIN..=i64::MAX);
        assert_eq!(everything.len(), usize::MAX);
        assert!(everything.contains(i64::MAX));
    }
}
