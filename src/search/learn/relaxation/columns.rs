//! Gives the cells their columns, and turns statements into rows.
//!
//! A variable has one column as long as every view of it is linear. Otherwise it is *split*: each of
//! its values has a column, and those add up to 1. Then every view is linear again.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::statement::{Statement, flag};
use crate::bits::{Ones, low_bits};
use crate::search::learn::state::{Cell, Int, Literal};

/// No coefficient of a row, and no value of a column, is larger in size.
pub const LARGEST_NUMBER: i128 = 1 << 40;

/// With these limits, a sum of multiples of rows fits in 128 bits.
const MOST_COLUMNS: usize = 1 << 16;

pub struct Column {
    pub int: Int,
    /// For a value of a split variable, its bit.
    pub bit: Option<usize>,
    /// Its bounds when it was made.
    pub min: i64,
    pub max: i64,
}

/// The sum of the terms is in `low..=high`. Where nothing else bounds a side, the columns do.
pub struct Row {
    /// Columns, ascending, with their coefficients.
    pub terms: Vec<(u32, i64)>,
    pub low: i128,
    pub high: i128,
    /// The number of the constraint that it follows from, if it takes one.
    pub origin: Option<u32>,
}

impl Row {
    /// The size of its largest coefficient.
    pub fn largest(&self) -> f64 {
        self.terms.iter().map(|term| term.1.abs()).max().unwrap_or(1) as f64
    }

    /// The sum of its terms at a point.
    pub fn activity(&self, point: &[f64]) -> f64 {
        self.terms.iter().map(|term| term.1 as f64 * point[term.0 as usize]).sum()
    }
}

/// Columns with their coefficients, and a constant.
pub type Form = (Vec<(u32, i128)>, i128);

pub struct Columns {
    pub list: Vec<Column>,
    by_cell: FxHashMap<Cell, Range<usize>>,
    /// The contents of the cells when the columns were made.
    root: Vec<u64>,
}

/// A small variable's value at one bit of its cell.
fn image(x: &Int, bit: usize) -> i128 {
    x.min(&(1u64 << bit)).into()
}

/// If a small variable with several bits is `slope × bit + constant`, those two.
fn line(x: &Int, bits: u64) -> Option<(i128, i128)> {
    let (first, last) = (bits.trailing_zeros() as usize, bits.ilog2() as usize);
    let slope = (image(x, last) - image(x, first)) / (last - first) as i128;
    let constant = image(x, first) - slope * first as i128;
    let is_on_line = |bit| image(x, bit) == slope * bit as i128 + constant;
    (matches!(x, Int::Word { .. }) || Ones(bits).all(is_on_line)).then_some((slope, constant))
}

fn is_moderate(x: &Int, root: &[u64]) -> bool {
    [x.min(root), x.max(root)].into_iter().all(|it| i128::from(it).abs() <= LARGEST_NUMBER)
}

impl Columns {
    /// Columns for these variables, as far as there is room.
    pub fn new<'a>(ints: impl Iterator<Item = &'a Int> + Clone, root: &[u64]) -> Columns {
        let open = ints.filter(|x| x.fixed(root).is_none());
        let mut split = FxHashSet::default();
        for x in open.clone().filter(|x| !x.is_wide() && root[x.cell()].count_ones() > 2) {
            if !split.contains(&x.cell()) && line(x, root[x.cell()]).is_none() {
                split.insert(x.cell());
            }
        }
        let mut columns =
            Columns { list: Vec::new(), by_cell: FxHashMap::default(), root: root.to_vec() };
        for x in open {
            let (cell, first) = (x.cell(), columns.list.len());
            if first < MOST_COLUMNS && !columns.by_cell.contains_key(&cell) {
                columns.add(x, split.contains(&cell));
                columns.by_cell.insert(cell, first..columns.list.len());
            }
        }
        columns
    }

    fn add(&mut self, x: &Int, is_split: bool) {
        let (cell, root) = (x.cell(), &self.root[..]);
        let value = |bit: usize| flag(Literal::among(cell, 1 << bit));
        let column = |int: Int, bit| Column { min: int.min(root), max: int.max(root), int, bit };
        if is_split {
            self.list.extend(Ones(root[cell]).map(|bit| column(value(bit), Some(bit))));
            return;
        }
        let whole = match x {
            _ if x.is_wide() => Int::Bounds { cell: cell as u32, offset: 0 },
            _ if root[cell].count_ones() == 2 => value(root[cell].ilog2() as usize),
            _ => Int::Word { cell: cell as u32, base: 0 },
        };
        self.list.extend(is_moderate(&whole, root).then(|| column(whole, None)));
    }

    /// The columns of a set cell, or of the even one of two bound cells.
    pub fn of(&self, cell: Cell) -> Range<usize> {
        self.by_cell.get(&cell).cloned().unwrap_or_default()
    }

    /// The value of a flag that has columns, or is fixed, when the columns have these values.
    pub fn value_of_flag(&self, flag: &Int, point: &[f64]) -> f64 {
        let (range, bits) = (self.of(flag.cell()), self.root[flag.cell()]);
        let holding = flag.at_least(1).values & bits;
        match self.list[range.clone()] {
            [] => flag.min(&bits) as f64,
            [_] if holding == bits || holding == 0 => flag.min(&bits) as f64,
            [_] if holding >> bits.ilog2() == 1 => point[range.start],
            [_] => 1.0 - point[range.start],
            _ => {
                let place = |bit: usize| (bits & low_bits(bit)).count_ones() as usize;
                Ones(holding).map(|bit| point[range.start + place(bit)]).sum()
            }
        }
    }

    /// For each split variable, the row that gives it one value.
    pub fn choices(&self) -> impl Iterator<Item = Row> {
        let firsts = self.list.iter().enumerate().filter(|it| it.1.bit.is_some());
        let ranges = firsts.map(|(number, it)| (number, self.of(it.int.cell())));
        ranges.filter(|(number, range)| *number == range.start).map(|(_, range)| Row {
            terms: range.map(|column| (column as u32, 1)).collect(),
            low: 1,
            high: 1,
            origin: None,
        })
    }

    /// A sum of variables as a sum of columns, in which a column may occur several times.
    pub fn form(&self, terms: &[(i128, Int)]) -> Option<Form> {
        let (mut form, root) = ((Vec::with_capacity(terms.len()), 0), &self.root[..]);
        for (factor, x) in terms {
            (factor.abs() <= LARGEST_NUMBER && is_moderate(x, root)).then_some(())?;
            if let Some(value) = x.fixed(root) {
                form.1 += factor * i128::from(value);
                continue;
            }
            let (range, bits) = (self.of(x.cell()), root[x.cell()]);
            let own = &self.list[range.clone()];
            let (slope, constant) = match own.first()? {
                Column { bit: Some(_), .. } => {
                    // Most flags then take few columns, whichever way round they are.
                    let usual = i128::from(matches!(x, Int::Flag { mask, .. }
                        if 2 * (mask & bits).count_ones() > bits.count_ones()));
                    let rises = Ones(bits).map(|bit| factor * (image(x, bit) - usual));
                    form.0.extend((range.start as u32..).zip(rises).filter(|it| it.1 != 0));
                    form.1 += factor * usual;
                    continue;
                }
                Column { int: Int::Flag { .. }, .. } => {
                    let low = image(x, bits.trailing_zeros() as usize);
                    (image(x, bits.ilog2() as usize) - low, low)
                }
                Column { int: Int::Word { .. }, .. } => line(x, bits)?,
                whole => (1, i128::from(x.min(root)) - i128::from(whole.min)),
            };
            form.0.push((range.start as u32, factor * slope));
            form.1 += factor * constant;
        }
        Some(form)
    }

    /// `None` if it says nothing, or has numbers that are too large.
    pub fn row(&self, statement: &Statement, is_verbatim: bool) -> Option<Row> {
        let (mut terms, constant) = self.form(&statement.terms)?;
        let bound = statement.bound.checked_sub(constant)?;
        terms.sort_unstable_by_key(|term| term.0);
        terms.dedup_by(|later, first| (later.0 == first.0).then(|| first.1 += later.1).is_some());
        terms.retain(|term| term.1 != 0);
        terms.iter().all(|term| term.1.abs() <= LARGEST_NUMBER).then_some(())?;
        // Columns are integers, so a common factor rounds the bound down.
        let factor = terms.iter().map(|term| term.1.abs() as i64).reduce(common_divisor)?;
        let factor = if is_verbatim { 1 } else { factor };
        let terms = Vec::from_iter(terms.iter().map(|term| (term.0, term.1 as i64 / factor)));
        let (high, mut least, mut most) = (bound.div_euclid(factor.into()), 0, 0);
        for &(column, coefficient) in &terms {
            let Column { min, max, .. } = self.list[column as usize];
            let ends = [min, max].map(|end| i128::from(end) * i128::from(coefficient));
            (least, most) = (least + ends[0].min(ends[1]), most + ends[0].max(ends[1]));
        }
        let low = if statement.is_equation { high } else { least };
        let is_open = (least..=most).contains(&high) && (low, high) != (least, most);
        is_open.then_some(Row { terms, low, high, origin: Some(statement.origin) })
    }
}

fn common_divisor(a: i64, b: i64) -> i64 {
    if b == 0 { a } else { common_divisor(b, a % b) }
}
