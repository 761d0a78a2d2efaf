//! An integer variable, as a way of reading cells.
//!
//! Several variables may read the same cells. Then each is a *view* of the others: y = x + 3, or
//! b = (x ≠ 5), needs no state and no propagation.

use std::sync::Arc;

use smallvec::{SmallVec, smallvec};

use super::literal::{CONSTANT, Cell, Domains, Literal};
use super::scale::Scale;
use crate::bits::{Ones, low_bits};

/// A long domain has this many values in each of its set cells. The last bit stands for all the
/// values of the other cells, so that the opposite of a literal is again a literal.
pub const VALUES_PER_WORD: usize = 63;
pub const ELSEWHERE: u64 = 1 << VALUES_PER_WORD;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Int {
    /// Bit i of a set cell stands for `base + i`.
    Word { cell: u32, base: i64 },
    /// 1 for the bits of `mask`, and 0 for the others.
    Flag { cell: u32, mask: u64 },
    /// Any other function of a set cell.
    Mapped { cell: u32, steps: Arc<Steps> },
    /// A pair of bound cells, plus `offset`. It cannot lose a value in its middle.
    Bounds { cell: u32, offset: i64 },
    /// A pair of bound cells, and set cells for the values. A propagator keeps them in step.
    Long { cell: u32, words: Arc<Words> },
}

/// The values of a function, ascending. Each has the bits that give that value or less.
#[derive(PartialEq, Eq, Hash)]
pub struct Steps(Vec<(i64, u64)>);

#[derive(PartialEq, Eq, Hash)]
pub struct Words {
    /// The first set cell.
    pub first: Cell,
    pub scale: Scale,
    /// What is added to the bound cells.
    pub offset: i64,
}

impl Steps {
    /// The bits of the first `count` values.
    #[inline]
    fn of_first(&self, count: usize) -> u64 {
        count.checked_sub(1).map_or(0, |last| self.0[last].1)
    }

    /// Each value, with its own bits.
    fn each(&self) -> impl Iterator<Item = (i64, u64)> {
        self.0.iter().enumerate().map(|(i, step)| (step.0, step.1 & !self.of_first(i)))
    }
}

impl Words {
    pub fn count(&self) -> usize {
        self.scale.len.div_ceil(VALUES_PER_WORD)
    }

    /// "The value is the one at this place of the scale."
    #[inline]
    pub fn literal(&self, place: usize) -> Literal {
        Literal::among(self.first + place / VALUES_PER_WORD, 1 << (place % VALUES_PER_WORD))
    }

    /// For each set cell with some of the places `from..to`, the literal of those.
    pub fn between(&self, from: usize, to: usize) -> impl Iterator<Item = Literal> + use<> {
        let first = self.first;
        (from / VALUES_PER_WORD..to.div_ceil(VALUES_PER_WORD)).map(move |word| {
            let before = |place: usize| low_bits(place.saturating_sub(word * VALUES_PER_WORD));
            Literal::among(first + word, before(to) & !before(from) & !ELSEWHERE)
        })
    }
}

/// Bits that count from `from`, made to count from `to`.
#[inline(always)]
fn rebased(bits: u64, from: i64, to: i64) -> u64 {
    match from.saturating_sub(to) {
        shift @ 0..64 => bits << shift,
        shift @ -63..0 => bits >> -shift,
        _ => 0,
    }
}

impl Int {
    pub fn constant(value: i64) -> Int {
        Int::Word { cell: CONSTANT as u32, base: value }
    }

    /// The simplest variable that has these values for these bits of a set cell.
    pub fn function(cell: Cell, images: &mut [(i64, usize)]) -> Int {
        images.sort_unstable();
        let (cell, least, most) = (cell as u32, images[0].0, images[images.len() - 1].0);
        let base_of = |&(value, bit): &(i64, usize)| value.checked_sub(bit as i64);
        if least == most {
            return Int::constant(least);
        } else if let Some(base) = base_of(&images[0])
            && images.iter().all(|image| base_of(image) == Some(base))
        {
            return Int::Word { cell, base };
        } else if (least, most) == (0, 1) {
            return Int::Flag { cell, mask: images.iter().map(|it| (it.0 as u64) << it.1).sum() };
        }
        let mut so_far = 0;
        let steps = images.chunk_by(|a, b| a.0 == b.0).map(|same| {
            same.iter().for_each(|image| so_far |= 1 << image.1);
            (same[0].0, so_far)
        });
        Int::Mapped { cell, steps: Arc::new(Steps(steps.collect())) }
    }

    /// Its set cell, or the even one of its bound cells.
    #[inline(always)]
    pub fn cell(&self) -> Cell {
        let (Int::Word { cell, .. }
        | Int::Flag { cell, .. }
        | Int::Mapped { cell, .. }
        | Int::Bounds { cell, .. }
        | Int::Long { cell, .. }) = *self;
        cell as usize
    }

    /// Whether it has bound cells. Otherwise it is *small*, and all in one set cell.
    #[inline(always)]
    pub fn is_wide(&self) -> bool {
        matches!(self, Int::Bounds { .. } | Int::Long { .. })
    }

    /// Whether each of its values has a literal.
    #[inline(always)]
    pub fn has_values(&self) -> bool {
        !matches!(self, Int::Bounds { .. })
    }

    /// The set cells that hold its values.
    pub fn set_cells(&self) -> std::ops::Range<Cell> {
        match self {
            Int::Bounds { .. } => 0..0,
            Int::Long { words, .. } => words.first..words.first + words.count(),
            _ => self.cell()..self.cell() + 1,
        }
    }

    #[inline(always)]
    pub fn min(&self, domains: &(impl Domains + ?Sized)) -> i64 {
        let content = domains.content(self.cell() ^ usize::from(self.is_wide()));
        match self {
            Int::Word { base, .. } => base + i64::from(content.trailing_zeros()),
            Int::Flag { mask, .. } => i64::from(content & !mask == 0),
            Int::Mapped { steps, .. } => {
                steps.0[steps.0.partition_point(|it| content & it.1 == 0)].0
            }
            Int::Bounds { offset, .. } => !content as i64 + offset,
            Int::Long { words, .. } => !content as i64 + words.offset,
        }
    }

    #[inline(always)]
    pub fn max(&self, domains: &(impl Domains + ?Sized)) -> i64 {
        let content = domains.content(self.cell());
        match self {
            Int::Word { base, .. } => base + i64::from((content | 1).ilog2()),
            Int::Flag { mask, .. } => i64::from(content & mask != 0),
            Int::Mapped { steps, .. } => {
                steps.0[steps.0.partition_point(|it| content & !it.1 != 0)].0
            }
            Int::Bounds { offset, .. } => content as i64 + offset,
            Int::Long { words, .. } => content as i64 + words.offset,
        }
    }

    #[inline(always)]
    pub fn fixed(&self, domains: &(impl Domains + ?Sized)) -> Option<i64> {
        Some(self.min(domains)).filter(|&min| min == self.max(domains))
    }

    #[inline(always)]
    pub fn at_least(&self, value: i64) -> Literal {
        let cell = self.cell();
        match self {
            Int::Word { base, .. } => {
                Literal::among(cell, !low_bits(value.saturating_sub(*base).max(0) as usize))
            }
            Int::Flag { mask, .. } => match value {
                ..=0 => Literal::among(cell, u64::MAX),
                1 => Literal::among(cell, *mask),
                _ => Literal::among(cell, 0),
            },
            Int::Mapped { steps, .. } => {
                Literal::among(cell, !steps.of_first(steps.0.partition_point(|it| it.0 < value)))
            }
            Int::Bounds { offset, .. } => Literal::at_least(cell, value.saturating_sub(*offset)),
            Int::Long { words, .. } => Literal::at_least(cell, value.saturating_sub(words.offset)),
        }
    }

    #[inline(always)]
    pub fn at_most(&self, value: i64) -> Literal {
        value.checked_add(1).map_or(Literal::TRUE, |next| !self.at_least(next))
    }

    /// `None` if it has no literals for its values.
    #[inline]
    pub fn equal(&self, value: i64) -> Option<Literal> {
        match self {
            Int::Bounds { .. } => None,
            Int::Long { words, .. } => {
                Some(words.scale.bit(value).map_or(Literal::FALSE, |place| words.literal(place)))
            }
            Int::Mapped { .. } => {
                Some(Literal::among(self.cell(), self.bits_of(value) & self.bits_up_to(value)))
            }
            _ => Some(self.among(value, 1)),
        }
    }

    /// One literal, or two bounds, that together give it a value.
    pub fn exactly(&self, value: i64) -> [Option<Literal>; 2] {
        match self.equal(value) {
            None => [Some(self.at_least(value)), Some(self.at_most(value))],
            equal => [equal, None],
        }
    }

    /// For a mapped variable: the bits that give `value` or more, and those that give it or less.
    fn bits_of(&self, value: i64) -> u64 {
        self.at_least(value).values
    }

    fn bits_up_to(&self, value: i64) -> u64 {
        value.checked_add(1).map_or(u64::MAX, |next| !self.bits_of(next))
    }

    /// The literal that takes a value away, if there is one.
    #[inline]
    pub fn without(&self, value: i64, domains: &impl Domains) -> Option<Literal> {
        match self.equal(value) {
            Some(equal) => Some(!equal),
            None if self.min(domains) == value => Some(!self.at_most(value)),
            None => (self.max(domains) == value).then(|| !self.at_least(value)),
        }
    }

    pub fn contains(&self, value: i64, domains: &impl Domains) -> bool {
        (self.min(domains)..=self.max(domains)).contains(&value)
            && self.equal(value).is_none_or(|equal| !domains.is_false(equal))
    }

    /// Bit i tells whether it has the value `base + i`. It must have literals for its values.
    #[inline(always)]
    pub fn window(&self, base: i64, domains: &(impl Domains + ?Sized)) -> u64 {
        match self {
            Int::Word { cell, base: own } => rebased(domains.content(*cell as usize), *own, base),
            _ => self.window_by_parts(base, domains),
        }
    }

    fn window_by_parts(&self, base: i64, domains: &(impl Domains + ?Sized)) -> u64 {
        let bit = |value: i64| rebased(1, value, base);
        match self {
            Int::Mapped { steps, .. } => {
                let content = domains.content(self.cell());
                steps.each().filter(|it| content & it.1 != 0).map(|it| bit(it.0)).sum()
            }
            Int::Long { words, .. } => {
                let Words { first, scale, .. } = &**words;
                let parts =
                    words.between(scale.rank(base), scale.rank_after(base.saturating_add(63)));
                let part = |part: Literal| {
                    let present = domains.content(part.cell()) & part.values;
                    let place = (part.cell() - first) * VALUES_PER_WORD;
                    match scale.listed {
                        None => rebased(present, scale.value(place), base),
                        Some(_) => Ones(present).map(|i| bit(scale.value(place + i))).sum(),
                    }
                };
                parts.map(part).sum()
            }
            _ => bit(self.min(domains)) | bit(self.max(domains)),
        }
    }

    /// "Its value is `base + i` for one of the bits i." It must be small.
    #[inline(always)]
    pub fn among(&self, base: i64, bits: u64) -> Literal {
        let is_listed = |value: i64| rebased(1, value, base) & bits != 0;
        let values = match self {
            Int::Word { base: own, .. } => rebased(bits, base, *own),
            Int::Flag { mask, .. } => {
                (if is_listed(0) { !mask } else { 0 }) | if is_listed(1) { *mask } else { 0 }
            }
            Int::Mapped { steps, .. } => {
                steps.each().filter(|it| is_listed(it.0)).map(|it| it.1).sum()
            }
            _ => unreachable!("a wide variable has no one literal for a set"),
        };
        Literal::among(self.cell(), values)
    }

    /// As [`Int::among`], in one literal for each cell. It must have literals for its values.
    #[inline]
    pub fn literals(&self, base: i64, bits: u64) -> SmallVec<[Literal; 2]> {
        let Int::Long { words, .. } = self else { return smallvec![self.among(base, bits)] };
        let mut literals: SmallVec<[Literal; 2]> = SmallVec::new();
        let places = Ones(bits).filter_map(|i| words.scale.bit(base.checked_add(i as i64)?));
        for literal in places.map(|place| words.literal(place)) {
            match literals.last_mut() {
                Some(last) if last.tag == literal.tag => *last = last.or(literal.values),
                _ => literals.push(literal),
            }
        }
        literals
    }

    /// Its values, ascending. There are none to list if it is only two bounds.
    pub fn values(&self, domains: &(impl Domains + ?Sized)) -> SmallVec<[i64; 16]> {
        let content = domains.content(self.cell());
        match self {
            Int::Word { base, .. } => Ones(content).map(|bit| base + bit as i64).collect(),
            Int::Flag { .. } => (self.min(domains)..=self.max(domains)).collect(),
            Int::Mapped { steps, .. } => {
                steps.each().filter(|it| content & it.1 != 0).map(|it| it.0).collect()
            }
            Int::Bounds { .. } => SmallVec::new(),
            Int::Long { words, .. } => {
                let of_word = |(word, cell)| {
                    let bits = Ones(domains.content(cell) & !ELSEWHERE);
                    bits.map(move |bit| words.scale.value(word * VALUES_PER_WORD + bit))
                };
                self.set_cells().enumerate().flat_map(of_word).collect()
            }
        }
    }

    /// How many values it has, or `u64::MAX` if there are more.
    #[inline]
    pub fn size(&self, domains: &(impl Domains + ?Sized)) -> u64 {
        match self {
            Int::Word { .. } => domains.content(self.cell()).count_ones().into(),
            Int::Flag { .. } | Int::Bounds { .. } => {
                self.max(domains).abs_diff(self.min(domains)).saturating_add(1)
            }
            Int::Mapped { .. } => self.values(domains).len() as u64,
            Int::Long { .. } => {
                let size = |cell| u64::from((domains.content(cell) & !ELSEWHERE).count_ones());
                self.set_cells().map(size).sum()
            }
        }
    }
}
