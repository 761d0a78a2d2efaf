//! Quotients and remainders for search, as the sums and products that define them.

use super::divisibility::Congruence;
use super::limits::{LARGEST, WIDE};
use super::rewriter::Rewriter;
use super::{Interval, Primitive, Role};
use crate::{Expr, Op, Result, Var};

/// Search steps to the next multiple of a smaller modulus soon enough by itself.
const LEAST_STATED_MODULUS: i128 = 1 << 8;

impl Rewriter<'_> {
    /// States `x / y = result` or `x % y = result` as x = q × y + r, where r is nearer to zero than y
    /// and has the sign of x. Tells whether it did: with signs, that pays only on a wide domain.
    pub(super) fn divide(&mut self, op: Op, [x, y]: [Var; 2], result: Var) -> Result<bool> {
        let [xs, ys] = [x, y].map(|var| self.interval(&var.into()));
        let is_signed = xs.low < 0 || ys.low < 1;
        let [quotients, remainders] =
            [Op::Div, Op::Mod].map(|op| Interval::of(op, [xs, ys].into_iter()));
        if (is_signed && self.domain(x).len() <= WIDE && !self.stress)
            || xs.magnitude() + ys.magnitude() > LARGEST / 4
            || quotients.is_empty()
            || remainders.is_empty()
        {
            return Ok(false);
        }
        let values = |it: Interval| (it.low as i64..=it.high as i64).into();
        let [own, other] =
            if op == Op::Div { [quotients, remainders] } else { [remainders, quotients] };
        self.restrict(result, &values(own));
        let other = self.variable(values(other), Role::Defined);
        let (quotient, remainder) = if op == Op::Div { (result, other) } else { (other, result) };
        let mut multiple = quotient * y;
        if !self.fits(&x.equals(multiple.clone() + remainder)) {
            // The bounds of the factors overstate a product that lies between 0 and x.
            let product = self.variable(values(xs.hull(Interval::new(0, 0))), Role::Defined);
            let args = vec![quotient, y];
            self.post(Primitive::Function { op: Op::Mul, args, result: product })?;
            multiple = product.into();
        }
        self.require(&x.equals(multiple + remainder))?;
        let size_of_divisor = match (ys.low >= 0, ys.high <= 0) {
            (true, _) => Expr::from(y),
            (_, true) => -y,
            _ => Expr::from(y).abs(),
        };
        self.require(&remainder.less_than(size_of_divisor.clone()))?;
        if is_signed {
            self.require(&(-remainder).less_than(size_of_divisor))?;
            self.require(&(x.less_than(0) | remainder.at_least(0)))?;
            self.require(&(x.greater_than(0) | remainder.at_most(0)))?;
        }
        Ok(true)
    }

    /// States a residue that follows from other constraints, so that bounds leap from one value that
    /// has it to the next.
    pub(super) fn state_residue(&mut self, congruence: Congruence) -> Result<()> {
        let Congruence { unknown, modulus, residue } = congruence;
        let x = Var(unknown as u32);
        let xs = self.interval(&x.into());
        let least_modulus = if self.stress { 1 } else { LEAST_STATED_MODULUS };
        if modulus < least_modulus || xs.magnitude() + modulus > LARGEST / 4 {
            return Ok(());
        }
        let [low, high] = [xs.low, xs.high].map(|end| (end - residue).div_euclid(modulus) as i64);
        let quotient = self.variable((low..=high).into(), Role::Defined);
        self.require(&x.equals(quotient * modulus as i64 + residue as i64))
    }
}
