//! Which value each bit of a domain stands for.

use std::sync::Arc;

use crate::Domain;

/// Ascending values, one for each bit. Where a domain has few holes they have bits too, so that a
/// subtraction finds a value's bit.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Scale {
    /// The value of bit 0.
    pub base: i64,
    pub len: usize,
    /// Every value, unless they are consecutive.
    pub listed: Option<Arc<[i64]>>,
}

impl Scale {
    /// `domain` is ascending, and not empty. If it fits in a word, so does its scale.
    pub fn new(domain: &Domain) -> Scale {
        let (base, last) = domain.bounds().unwrap_or_default();
        let span = last.abs_diff(base).saturating_add(1);
        let longest = if domain.len() <= 64 { 64 } else { 2 * domain.len() as u64 };
        if span <= longest {
            Scale::consecutive(base, span as usize)
        } else {
            Scale { base, len: domain.len(), listed: Some(domain.values().collect()) }
        }
    }

    pub fn consecutive(base: i64, len: usize) -> Scale {
        Scale { base, len, listed: None }
    }

    pub fn shifted(&self, by: i64) -> Scale {
        let listed = self.listed.as_ref().map(|values| values.iter().map(|v| v + by).collect());
        Scale { base: self.base + by, len: self.len, listed }
    }

    #[inline]
    pub fn value(&self, bit: usize) -> i64 {
        match &self.listed {
            None => self.base + bit as i64,
            Some(values) => values[bit],
        }
    }

    /// How many of its values are less than `value`.
    #[inline]
    pub fn rank(&self, value: i64) -> usize {
        match &self.listed {
            None => value.saturating_sub(self.base).clamp(0, self.len as i64) as usize,
            Some(values) => values.partition_point(|&listed| listed < value),
        }
    }

    /// How many of its values are `value` or less.
    #[inline]
    pub fn rank_after(&self, value: i64) -> usize {
        value.checked_add(1).map_or(self.len, |next| self.rank(next))
    }

    #[inline]
    pub fn bit(&self, value: i64) -> Option<usize> {
        Some(self.rank(value)).filter(|&bit| bit < self.len && self.value(bit) == value)
    }

    /// All its values.
    pub fn domain(&self) -> Domain {
        match &self.listed {
            None => (self.base..=self.value(self.len - 1)).into(),
            Some(values) => values[..].into(),
        }
    }
}
