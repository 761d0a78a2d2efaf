//! The global constraints that count or weigh values. Each comes down to sums of flags.

use super::apply::apply_or;
use super::globals::places;
use super::rewriter::Rewriter;
use crate::model::{Test, set};
use crate::{Condition, Domain, Expr, Op, Result, Var};

fn sum(terms: impl IntoIterator<Item = Expr>) -> Result<Expr> {
    apply_or(Op::Add, terms.into_iter().collect(), 0)
}

fn is_among(x: Var, values: impl IntoIterator<Item = Expr>) -> Result<Expr> {
    Expr::apply(Op::In, [x.into()].into_iter().chain(values))
}

impl Rewriter<'_> {
    pub(super) fn count(
        &mut self,
        list: &[Expr],
        values: &[Expr],
        condition: &Condition,
    ) -> Result<()> {
        let (list, values) = (self.vars(list)?, self.vars(values)?);
        let flags = list.into_iter().map(|x| is_among(x, values.iter().map(Expr::from)));
        self.meets(sum(flags.collect::<Result<Vec<_>>>()?)?, condition)
    }

    /// A variable for the number of distinct values.
    pub(super) fn n_values(&mut self, list: &[Expr], except: &[i64]) -> Result<Var> {
        let (list, except) = (self.vars(list)?, Domain::from(except));
        let values = self.values_of(&list);
        self.afford(list.len().saturating_mul(values.len().min(16 * list.len())))?;
        let mut flags = Vec::new();
        if values.len() <= 16 * list.len() {
            for value in values.values().filter(|&value| !except.contains(value)) {
                flags.push(Expr::apply(Op::Or, list.iter().map(|x| x.equals(value)))?);
            }
        } else {
            // With so many values it is cheaper to count the terms that are the first with theirs.
            for (i, &x) in list.iter().enumerate() {
                let earlier = list[..i].iter().map(Expr::from);
                flags.push(!is_among(x, earlier.chain(except.values().map(Expr::from)))?);
            }
        }
        let count = self.var(&sum(flags)?)?;
        let least = i64::from(except.is_empty() && !list.is_empty());
        self.restrict(count, &(least..=list.len() as i64).into());
        Ok(count)
    }

    pub(super) fn cardinality(
        &mut self,
        list: &[Expr],
        occurs: &[(Expr, Condition)],
        closed: bool,
    ) -> Result<()> {
        let (list, mut values, mut counts) = (self.vars(list)?, Vec::new(), Vec::new());
        for (value, condition) in occurs {
            values.push(self.var(value)?);
            counts.push(self.subject(condition, (0..=list.len() as i64).into())?);
        }
        for &x in list.iter().filter(|_| closed) {
            self.require(&is_among(x, values.iter().map(Expr::from))?)?;
        }
        for (value, count) in values.iter().zip(&counts) {
            self.require(&sum(list.iter().map(|x| x.equals(value)))?.equals(count))?;
        }
        // Implied, but no single count knows it: together they cannot pass the length of the list.
        let fixed: Vec<i64> = set(values.iter().filter_map(|&value| self.fixed(value)));
        if fixed.len() == values.len() {
            let all = self.values_of(&list);
            let op = if all.intersection(&fixed.into()) == all { Op::Eq } else { Op::Le };
            self.require(&sum(counts.iter().map(Expr::from))?.binary(op, list.len() as i64))?;
        }
        Ok(())
    }

    pub(super) fn bin_packing(
        &mut self,
        list: &[Expr],
        sizes: &[i64],
        condition: &Condition,
    ) -> Result<()> {
        let list = self.vars(list)?;
        let values = self.values_of(&list);
        // Every bin that is used is some item's. Few bins can be named by their numbers instead.
        let by_number = values.len() <= 16 * list.len();
        self.afford(list.len().saturating_mul(if by_number { values.len() } else { list.len() }))?;
        let bins: Vec<Expr> = match by_number {
            true => values.values().map(Expr::from).collect(),
            false => list.iter().map(Expr::from).collect(),
        };
        let (empty_passes, mut loads) = (self.accepts_zero(condition), Vec::new());
        for bin in bins {
            let load = self.var(&load(&list, sizes, &bin)?)?;
            loads.push(load.into());
            let passes = match &condition.0 {
                Test::Compare(op, operand) => Expr::from(load).binary(*op, operand),
                Test::Within(values) => self.is_member(load, values)?,
                Test::Outside(values) => !self.is_member(load, values)?,
            };
            // If an empty bin passes, it need not be asked whether this one is used.
            let is_used = Expr::apply(Op::Or, list.iter().map(|x| x.equals(&bin)))?;
            self.require(&if empty_passes { passes } else { is_used.implies(passes) })?;
        }
        // Implied: the loads add up to the sizes.
        if by_number && sizes.iter().all(|&size| i32::try_from(size).is_ok()) {
            self.require(&sum(loads)?.equals(sizes.iter().sum::<i64>()))?;
        }
        Ok(())
    }

    /// Whether 0 is sure to meet a condition.
    fn accepts_zero(&self, condition: &Condition) -> bool {
        if let Test::Compare(Op::Le, operand) = &condition.0
            && let Some(capacity) = operand.as_var()
        {
            return self.bounds(capacity).0 >= 0;
        }
        condition.operand().is_none_or(|operand| operand.as_constant().is_some())
            && condition.accepts(0, &|_| 0) == Some(true)
    }

    fn is_member(&mut self, var: Var, values: &Domain) -> Result<Expr> {
        let literal = self.member(var, values)?;
        let form = self.flag(literal)?;
        sum(form.terms.iter().map(|&(factor, var)| var * factor).chain([form.constant.into()]))
    }

    pub(super) fn bin_loads(
        &mut self,
        list: &[Expr],
        sizes: &[i64],
        start: i64,
        loads: &[Condition],
    ) -> Result<()> {
        let (list, bins) = (self.vars(list)?, places(start, loads.len()));
        list.iter().for_each(|&x| self.restrict(x, &bins));
        let mut total = Vec::new();
        for (i, condition) in loads.iter().enumerate() {
            let bin = start.checked_add(i as i64);
            let load =
                self.var(&bin.map_or(Ok(0.into()), |bin| load(&list, sizes, &bin.into()))?)?;
            self.meets(load.into(), condition)?;
            total.push(load.into());
        }
        // Implied: the loads add up to the sizes.
        self.require(&sum(total)?.equals(sum(sizes.iter().map(Expr::from))?))
    }
}

fn load(list: &[Var], sizes: &[i64], bin: &Expr) -> Result<Expr> {
    sum(list.iter().zip(sizes).map(|(x, size)| x.equals(bin) * size))
}
