//! Draws the parts that constraints are made of: values, terms, lists and conditions.

use forecheck::Op;

use super::super::dice::Dice;
pub use super::super::expressions::COMPARISONS;
use super::super::expressions::{ARITHMETIC, LOGIC, operand_count};
use super::rule::Test;
use super::term::Term;

/// Where arithmetic in 32 or 64 bits goes wrong.
pub const EXTREMES: [i64; 10] = {
    let (min, max) = (i64::MIN, i64::MAX);
    [min, min + 1, max - 1, max, 1 << 31, -1 << 31, 1 << 32, 1 << 60, 1 << 62, -1 << 62]
};

pub struct Parts<'a, 'b> {
    pub dice: &'a mut Dice<'b>,
    /// Some assignments of all the variables, from which likely values are taken.
    samples: &'a [Vec<i64>],
    /// The variables to draw from.
    pub scope: Vec<usize>,
    /// Whether constants may be near the ends of `i64`.
    extreme: bool,
    /// How often in a hundred an item of a list is not a plain variable.
    odd: usize,
    /// The highest variable drawn so far.
    pub last: usize,
}

impl<'a, 'b> Parts<'a, 'b> {
    pub fn new(dice: &'a mut Dice<'b>, samples: &'a [Vec<i64>], extreme: bool) -> Self {
        let (scope, odd) = ((0..samples[0].len()).collect(), dice.pick(&[0, 0, 15, 50]));
        Parts { dice, samples, scope, extreme, odd, last: 0 }
    }

    pub fn times<T>(&mut self, count: usize, mut draw: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..count).map(|_| draw(self)).collect()
    }

    /// From none to `most`.
    pub fn some<T>(&mut self, most: usize, draw: impl FnMut(&mut Self) -> T) -> Vec<T> {
        let count = self.dice.below(most + 1);
        self.times(count, draw)
    }

    /// From one to three.
    pub fn several<T>(&mut self, draw: impl FnMut(&mut Self) -> T) -> Vec<T> {
        let count = self.dice.between(1, 3);
        self.times(count, draw)
    }

    pub fn var(&mut self) -> usize {
        let x = self.dice.pick(&self.scope);
        self.last = self.last.max(x);
        x
    }

    /// Whether `x` is 0 or 1 in every sample.
    pub fn is_boolean(&self, x: usize) -> bool {
        self.samples.iter().all(|sample| matches!(sample[x], 0 | 1))
    }

    /// Mostly different variables, often all of them, and now and then none.
    pub fn vars(&mut self) -> Vec<usize> {
        if self.dice.chance(20) {
            return self.some(5, Self::var);
        }
        let mut vars = self.scope.clone();
        self.dice.shuffle(&mut vars);
        if self.dice.chance(50) {
            vars.truncate(self.dice.between(2, 5));
        }
        self.last = vars.iter().copied().fold(self.last, usize::max);
        vars
    }

    /// `usual`, or rarely an extreme where those are wanted.
    fn or_extreme(&mut self, usual: i64) -> i64 {
        if self.extreme && self.dice.chance(12) { self.dice.pick(&EXTREMES) } else { usual }
    }

    /// A value that `x` may take, or one beside it.
    pub fn value_of(&mut self, x: usize) -> i64 {
        let value = self.samples[self.dice.below(self.samples.len())][x];
        if self.dice.chance(90) {
            return value;
        }
        let beside = value.saturating_add(self.dice.around_zero(2));
        self.or_extreme(beside)
    }

    pub fn value(&mut self) -> i64 {
        let x = self.dice.pick(&self.scope);
        self.value_of(x)
    }

    pub fn values(&mut self, most: usize) -> Vec<i64> {
        self.some(most, Self::value)
    }

    /// About what a sum comes to.
    pub fn total(&mut self) -> i64 {
        self.several(Self::value).into_iter().fold(self.dice.around_zero(2), i64::saturating_add)
    }

    /// Where the numbering of a list starts: mostly at the least value that a variable takes.
    pub fn start(&mut self) -> i64 {
        let x = self.dice.pick(&self.scope);
        let least = self.samples.iter().map(|sample| sample[x]).min().unwrap_or(0);
        let start = if self.dice.chance(80) { least } else { self.dice.around_zero(2) };
        self.or_extreme(start)
    }

    /// A small number that is seldom negative.
    pub fn size(&mut self) -> i64 {
        let size = self.dice.pick(&[0, 0, 1, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 4, -1]);
        self.or_extreme(size)
    }

    pub fn variable(&mut self) -> Term {
        Term::Var(self.var())
    }

    pub fn constant(&mut self) -> Term {
        Term::Const(self.value())
    }

    /// An item of a list.
    pub fn item(&mut self) -> Term {
        let x = self.var();
        self.disguise(x)
    }

    /// `x`, or in its place a constant, a view of it, or any term.
    fn disguise(&mut self, x: usize) -> Term {
        if !self.dice.chance(self.odd) {
            return Term::Var(x);
        }
        match self.dice.below(7) {
            0 | 1 => self.constant(),
            2 => Term::apply(Op::Add, [Term::Var(x), Term::Const(self.dice.around_zero(2))]),
            3 => Term::apply(Op::Sub, [self.constant(), Term::Var(x)]),
            4 => Term::apply(self.dice.pick(&[Op::Div, Op::Mod]), [Term::Var(x), self.variable()]),
            _ => self.term(2),
        }
    }

    /// What is usually a constant.
    pub fn parameter(&mut self) -> Term {
        if self.dice.chance(75) { self.constant() } else { self.item() }
    }

    pub fn length(&mut self) -> Term {
        if self.dice.chance(75) { Term::Const(self.size()) } else { self.item() }
    }

    pub fn list(&mut self) -> Vec<Term> {
        self.vars().into_iter().map(|x| self.disguise(x)).collect()
    }

    /// A list with coefficients, of which a few are variables.
    pub fn weighted_list(&mut self) -> Vec<Term> {
        self.list().into_iter().map(|item| self.weigh(item)).collect()
    }

    fn weigh(&mut self, item: Term) -> Term {
        let reach = self.dice.pick(&[2, 3, 9]);
        let coefficient = self.dice.around_zero(reach);
        match self.dice.below(20) {
            0..8 => item,
            8 => Term::apply(Op::Mul, [item, self.variable()]),
            9 => Term::apply(Op::Neg, [item]),
            10..14 => Term::apply(Op::Mul, [item, Term::Const(self.or_extreme(coefficient))]),
            _ => Term::apply(Op::Mul, [Term::Const(self.or_extreme(coefficient)), item]),
        }
    }

    /// Lists of one length.
    pub fn matrix(&mut self) -> Vec<Vec<Term>> {
        let [height, width] = [(); 2].map(|()| self.dice.pick(&[0, 1, 2, 2, 2, 2, 2, 3, 3, 3, 4]));
        self.times(height, |p| p.times(width, Self::item))
    }

    /// A condition of any form on a number that is about `likely`.
    pub fn test(&mut self, likely: fn(&mut Self) -> i64) -> Test {
        let range = |p: &mut Self| {
            let first = likely(p);
            first..=first.saturating_add(p.dice.pick(&[0, 0, 1, 2, 5]))
        };
        let op = if self.dice.chance(25) { Op::Eq } else { self.dice.pick(&COMPARISONS[..6]) };
        match self.dice.below(10) {
            0 => Test::Within(self.some(3, range)),
            1 => Test::Outside(self.some(3, range)),
            2..6 => Test::Compare(op, self.item()),
            _ => Test::Compare(op, Term::Const(likely(self))),
        }
    }

    pub fn count_test(&mut self) -> Test {
        self.test(Self::size)
    }

    pub fn linear(&mut self) -> Term {
        let mut terms = self.several(|p| {
            let item = p.item();
            p.weigh(item)
        });
        match self.dice.below(6) {
            0 => terms.push(self.constant()),
            1 => return Term::apply(Op::Sub, [Term::Apply(Op::Add, terms), self.item()]),
            2 => return self.weigh(Term::Apply(Op::Add, terms)),
            _ => {}
        }
        Term::Apply(Op::Add, terms)
    }

    pub fn linear_comparison(&mut self) -> Term {
        let mut sides = match self.dice.below(5) {
            0 => [self.variable(), self.parameter()],
            1 => [self.linear(), self.linear()],
            2 => [self.linear(), self.variable()],
            _ => [self.linear(), Term::Const(self.total())],
        };
        self.dice.shuffle(&mut sides);
        Term::apply(self.dice.pick(&COMPARISONS[..6]), sides)
    }

    pub fn condition(&mut self, depth: usize) -> Term {
        match self.dice.below(10) {
            0 => self.term(depth),
            1..5 if depth > 1 => self.apply(&LOGIC, |p| p.condition(depth - 1)),
            _ => self.apply(&COMPARISONS, |p| p.term(depth.saturating_sub(1))),
        }
    }

    pub fn term(&mut self, depth: usize) -> Term {
        match self.dice.below(10) {
            0..5 if depth > 0 => self.operation(depth),
            5 if depth > 0 => self.condition(depth - 1),
            _ if self.dice.chance(70) => self.variable(),
            _ if self.dice.chance(40) => self.constant(),
            _ => {
                let small = self.dice.around_zero(3);
                Term::Const(self.or_extreme(small))
            }
        }
    }

    /// A term with an arithmetic operator on top.
    pub fn operation(&mut self, depth: usize) -> Term {
        self.apply(&ARITHMETIC, |p| p.term(depth - 1))
    }

    fn apply(&mut self, ops: &[Op], operand: impl FnMut(&mut Self) -> Term) -> Term {
        let op = self.dice.pick(ops);
        let count = operand_count(self.dice, op);
        Term::Apply(op, self.times(count, operand))
    }
}
