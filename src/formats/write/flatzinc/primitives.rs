//! Each kind of primitive, as the builtins that say the same.

use super::Items;
use super::logic::are_halves;
use crate::presolve::{Literal, Primitive};
use crate::{Op, Result, Table, Var};

/// Gecode has no `int_pow`, so a power with no more pairs of operands than this is a table.
const MOST_POWERS: usize = 1 << 20;

impl Items<'_> {
    pub(super) fn primitives(&mut self) -> Result<()> {
        let mut primitives = self.program.primitives.iter().peekable();
        while let Some(primitive) = primitives.next() {
            match primitive {
                Primitive::Clause(literals) => self.clause(literals.iter().copied(), Vec::new())?,
                Primitive::Linear(linear) => match (linear.when, primitives.peek()) {
                    (Some(when), Some(Primitive::Linear(next))) if are_halves(linear, next) => {
                        primitives.next();
                        self.reified(when, [linear, next])?;
                    }
                    _ => self.linear(linear)?,
                },
                Primitive::Table(vars, table) => self.table(vars, table)?,
                Primitive::AllDifferent { vars, except } => self.all_different(vars, except)?,
                Primitive::Element { list, start, index, value } => {
                    let (index, list) = (self.counted_from_1(*index, *start)?, self.list(list));
                    let value = self.name(*value);
                    self.post(format!("array_var_int_element({index}, [{list}], {value})"))?;
                }
                Primitive::Function { op, args, result } => self.function(*op, args, *result)?,
                Primitive::Whole(constraint) => self.tabulate(constraint)?,
                Primitive::Dedicated(_) => unreachable!("those are made only for search"),
            }
        }
        Ok(())
    }

    fn all_different(&mut self, vars: &[Var], except: &[i64]) -> Result<()> {
        if except.is_empty() {
            return self.post(format!("all_different_int([{}])", self.list(vars)));
        }
        for (i, &x) in vars.iter().enumerate() {
            for &y in &vars[..i] {
                let flag = self.introduce("bool", "holds");
                self.post(format!("int_ne_reif({}, {flag})", self.list(&[x, y])))?;
                self.clause(except.iter().map(|&value| Literal::equal(x, value)), vec![flag])?;
            }
        }
        Ok(())
    }

    /// An index that counts from 1, where the given one counts from `start`.
    fn counted_from_1(&mut self, index: Var, start: i64) -> Result<String> {
        if start == 1 {
            return Ok(self.name(index).into());
        }
        let (low, high) = self.domain(index).bounds().unwrap_or_default();
        let [low, high, shift] = [low, high, 0].map(|at| i128::from(at) - i128::from(start) + 1);
        let (own, index) = (self.introduce(format!("{low}..{high}"), "index"), self.name(index));
        self.post(format!("int_lin_eq([1, -1], [{own}, {index}], {shift}) :: domain"))?;
        Ok(own)
    }

    fn function(&mut self, op: Op, args: &[Var], result: Var) -> Result<()> {
        let (list, name) = (self.list(args), self.name(result));
        let sizes = args.iter().map(|&var| self.domain(var).len());
        self.post(match op {
            Op::Min | Op::Max => format!("array_int_{}imum({name}, [{list}])", op.name()),
            Op::Sqr => format!("int_times({list}, {list}, {name})"),
            Op::Mul => format!("int_times({list}, {name})"),
            Op::Pow if sizes.fold(1, usize::saturating_mul) <= MOST_POWERS => {
                return self.powers([args[0], args[1], result]);
            }
            _ => format!("int_{}({list}, {name})", op.name()),
        })
    }

    fn powers(&mut self, [base, exponent, result]: [Var; 3]) -> Result<()> {
        let exponents = self.domain(exponent);
        let pairs =
            self.domain(base).values().flat_map(|a| exponents.values().map(move |b| (a, b)));
        let row =
            |(a, b): (i64, i64)| Some([a, b, Op::Pow.of(a.into(), b.into())?.try_into().ok()?]);
        self.table(&[base, exponent, result], &Table::supports(3, pairs.filter_map(row))?)
    }
}
