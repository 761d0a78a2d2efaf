//! Gives variables their cells.

use std::sync::Arc;

use crate::bits::{Ones, low_bits};
use crate::search::learn::problem::Variable;
use crate::search::learn::state::{Cell, Domains, ELSEWHERE, Int, Scale, VALUES_PER_WORD, Words};

pub struct Cells {
    pub contents: Vec<u64>,
    pub is_boolean: Vec<bool>,
    pub variables: Vec<Variable>,
}

impl Cells {
    /// With the constant cell, and after it `reserved` more that hold nothing yet.
    pub fn new(reserved: usize) -> Cells {
        Cells {
            contents: vec![1; 1 + reserved],
            is_boolean: vec![true; 1 + reserved],
            variables: Vec::new(),
        }
    }

    pub fn add(&mut self, content: u64, is_boolean: bool) -> Cell {
        self.contents.push(content);
        self.is_boolean.push(is_boolean);
        self.contents.len() - 1
    }

    /// A variable in one set cell, which may be a reserved one.
    pub fn small(&mut self, scale: &Scale, reserved: Option<Cell>) -> Int {
        let cell = reserved.unwrap_or_else(|| self.add(1, true));
        (self.contents[cell], self.is_boolean[cell]) = (low_bits(scale.len), scale.len <= 2);
        self.declare(match &scale.listed {
            None => Int::Word { cell: cell as u32, base: scale.base },
            Some(values) => {
                Int::function(cell, &mut Vec::from_iter(values.iter().copied().zip(0..)))
            }
        })
    }

    pub fn bounds(&mut self, min: i64, max: i64) -> Int {
        let cell = self.pair(min, max);
        self.declare(Int::Bounds { cell, offset: 0 })
    }

    pub fn long(&mut self, scale: &Scale) -> Int {
        let (cell, first) =
            (self.pair(scale.value(0), scale.value(scale.len - 1)), self.contents.len());
        for start in (0..scale.len).step_by(VALUES_PER_WORD) {
            self.add(low_bits(scale.len - start) | ELSEWHERE, false);
        }
        self.declare(Int::Long {
            cell,
            words: Arc::new(Words { first, scale: scale.clone(), offset: 0 }),
        })
    }

    fn pair(&mut self, min: i64, max: i64) -> u32 {
        if self.contents.len() % 2 == 1 {
            self.add(1, true);
        }
        let cell = self.add(max as u64, false);
        self.add(!min as u64, false);
        cell as u32
    }

    fn declare(&mut self, int: Int) -> Int {
        let first = if int.is_wide() { i64::MIN as u64 } else { 1 };
        let (tells, is_deferred) = (true, false);
        self.variables.push(Variable { int: int.clone(), tells, degree: 0, first, is_deferred });
        int
    }

    /// A function of a small variable. Where that has no value, the variable loses its own. `None` if
    /// it loses them all.
    pub fn view(&mut self, x: &Int, function: impl Fn(i64) -> Option<i64>) -> Option<Int> {
        let image = |bit: usize| Some((function(x.min(&(1u64 << bit)))?, bit));
        let mut images: smallvec::SmallVec<[_; 64]> =
            Ones(self.contents.content(x.cell())).filter_map(image).collect();
        if images.is_empty() {
            return None;
        }
        self.contents[x.cell()] = images.iter().map(|image| 1 << image.1).sum();
        Some(Int::function(x.cell(), &mut images))
    }
}
