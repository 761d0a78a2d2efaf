//! The interval that each operator gives for intervals of operands.

use super::interval::Interval;
use super::nonlinear;
use crate::Op;

impl Interval {
    /// Holds every value that `op` has for operands from `args`.
    pub(crate) fn of(op: Op, mut args: impl Iterator<Item = Interval>) -> Interval {
        let a = args.next().unwrap_or(Interval::ALL);
        let each = |f: fn(i128, i128) -> i128| {
            move |a: Interval, b: Interval| Interval {
                low: f(a.low, b.low),
                high: f(a.high, b.high),
            }
        };
        match op {
            Op::Neg => a.neg(),
            Op::Abs => a.abs(),
            Op::Sqr => a.abs().mul(a.abs()),
            Op::Add => args.fold(a, Interval::add),
            Op::Mul => args.fold(a, Interval::mul),
            Op::Sub => args.map(Interval::neg).fold(a, Interval::add),
            Op::Dist => args.map(Interval::neg).fold(a, Interval::add).abs(),
            Op::Min => args.fold(a, each(i128::min)),
            Op::Max => args.fold(a, each(i128::max)),
            Op::Div => args.fold(a, |a, b| a.over(b, |a, b| a / b)),
            Op::Mod => args.fold(a, nonlinear::remainder),
            Op::Pow => args.fold(a, nonlinear::power),
            // `consequences::one_of` relies on the condition being ignored.
            Op::If => args.reduce(Interval::hull).unwrap_or(Interval::ALL),
            _ => Interval::new(0, 1),
        }
    }
}
