//! The operators that give a number. Where one has no value, its result is some fixed stand-in.

use super::basics::{Flattener, Meaning};
use super::form::{Form, too_large};
use crate::model::set;
use crate::proof::flat::Claim;
use crate::{Error, Op, Result};

/// An operator on one or two variables is a table, if they have at most so many assignments.
const MOST_ROWS: usize = 4096;

/// No larger power of a variable fits in 64 bits.
const LARGEST_EXPONENT: i128 = 64;

impl Flattener {
    /// The claim that an operator has a value, given that its operands have.
    pub(super) fn has_value(&mut self, op: Op, forms: &[Form]) -> Result<Claim> {
        match op {
            Op::Div | Op::Mod => Ok(!self.is_zero(forms[1].clone())?),
            Op::Pow => {
                let is_not_negative = self.at_most_zero(forms[1].clone().negated())?;
                let is_zero = self.is_zero(forms[0].clone())?;
                self.any([is_not_negative, !is_zero])
            }
            _ => Ok(Claim::TRUE),
        }
    }

    pub(super) fn arithmetic(&mut self, op: Op, mut forms: Vec<Form>) -> Result<Form> {
        match op {
            Op::Neg => Ok(forms.remove(0).negated()),
            Op::Add => Ok(forms.into_iter().fold(Form::default(), Form::plus)),
            Op::Sub => Ok(forms.remove(0).minus(forms.remove(0))),
            Op::Dist => self.call(Op::Abs, vec![forms.remove(0).minus(forms.remove(0))]),
            Op::Sqr => self.product(forms[0].clone(), forms.remove(0)),
            Op::Mul => forms.into_iter().try_fold(Form::from(1), |a, b| self.product(a, b)),
            Op::Min => {
                Ok(self.call(Op::Max, forms.into_iter().map(Form::negated).collect())?.negated())
            }
            _ => self.call(op, forms),
        }
    }

    /// `a` if the claim is true, otherwise `b`.
    pub(super) fn choice(&mut self, claim: Claim, a: Form, b: Form) -> Result<Form> {
        if claim.var().is_none() {
            return Ok(if claim.holds { a } else { b });
        }
        let ([least_a, most_a], [least_b, most_b]) = (self.ends(&a)?, self.ends(&b)?);
        if (least_a, least_b) == (most_a, most_b) {
            return Ok(self.number(claim)?.times(least_a - least_b)?.plus(least_b));
        }
        let result = self.variable_between([least_a.min(least_b), most_a.max(most_b)])?;
        self.imply_zero(claim, a.minus(result))?;
        self.imply_zero(!claim, b.minus(result)).map(|()| result.into())
    }

    pub(super) fn ends(&self, form: &Form) -> Result<[i128; 2]> {
        Ok(form.clone().simplified(&self.flat)?.1)
    }

    fn product(&mut self, a: Form, b: Form) -> Result<Form> {
        match (self.ends(&a)?, self.ends(&b)?) {
            ([least, most], _) if least == most => b.times(least),
            (_, [least, most]) if least == most => a.times(least),
            ([0, 1], _) => self.is_zero(a).and_then(|it| self.choice(it, 0.into(), b)),
            (_, [0, 1]) => self.product(b, a),
            _ => self.call(Op::Mul, vec![a, b]),
        }
    }

    /// `Abs`, `Max`, or `Mul`, `Div`, `Mod` or `Pow` of two.
    fn call(&mut self, op: Op, forms: Vec<Form>) -> Result<Form> {
        let forms = forms.into_iter().map(|form| Ok(form.simplified(&self.flat)?.0));
        let forms = forms.collect::<Result<Vec<_>>>()?;
        let meaning = Meaning::Call(op, forms.clone());
        if let Some(&known) = self.named.get(&meaning) {
            return Ok(known.into());
        }
        let scope = set(forms.iter().flat_map(|form| &form.terms).map(|term| term.1));
        let most_vars = if matches!(op, Op::Abs | Op::Max) { 1 } else { 2 };
        let result = match (op, &forms[..]) {
            _ if scope.len() <= most_vars
                && self.assignments(&scope) <= self.threshold(MOST_ROWS) =>
            {
                let image = |value_of: &dyn Fn(_) -> i64| {
                    let operands = Vec::from_iter(forms.iter().map(|it| Some(it.value(value_of))));
                    match (op, &operands[..]) {
                        (Op::Div | Op::Mod, [_, Some(0)]) | (Op::Pow, [Some(0), Some(..0)]) => {
                            Some(0)
                        }
                        _ => op.of_all(&operands)?.try_into().ok(),
                    }
                };
                self.function(&scope, |at| image(at).map(Some).ok_or_else(too_large))?.into()
            }
            (Op::Abs, [a]) => self.size(a)?,
            (Op::Mul, [a, b]) => self.long_product(a, b)?,
            (Op::Div | Op::Mod, [a, b]) => self.long_division(op, a, b)?,
            (Op::Pow, [a, b]) => self.power(a, b)?,
            _ => self.maximum(&forms, i128::MIN)?,
        };
        let var = self.var_of(result)?;
        self.named.insert(meaning, var);
        Ok(var.into())
    }

    /// It is known to be `floor` or more.
    fn maximum(&mut self, forms: &[Form], floor: i128) -> Result<Form> {
        let mut ends = [floor; 2];
        for form in forms {
            let [least, most] = self.ends(form)?;
            ends = [ends[0].max(least), ends[1].max(most)];
        }
        let (result, mut is_reached) = (self.variable_between(ends)?, Vec::new());
        for form in forms {
            self.imply_at_most_zero(Claim::TRUE, form.clone().minus(result))?;
            is_reached.push(self.at_most_zero(Form::from(result).minus(form.clone()))?);
        }
        self.clause(is_reached).map(|()| result.into())
    }

    fn size(&mut self, a: &Form) -> Result<Form> {
        match self.ends(a)? {
            [least, _] if least >= 0 => Ok(a.clone()),
            [_, most] if most <= 0 => Ok(a.clone().negated()),
            _ => self.maximum(&[a.clone(), a.clone().negated()], 0),
        }
    }

    /// As at school, by the binary digits of the narrower factor.
    fn long_product(&mut self, a: &Form, b: &Form) -> Result<Form> {
        let (ends_a, ends_b) = (self.ends(a)?, self.ends(b)?);
        if ends_a[1] - ends_a[0] < ends_b[1] - ends_b[0] {
            return self.long_product(b, a);
        }
        let (mut product, mut rest) = (a.clone().times(ends_b[0])?, b.clone().minus(ends_b[0]));
        for place in 0..=(ends_b[1] - ends_b[0]).ilog2() {
            let digit = self.variable_between([0, 1])?;
            let is_one = self.equal(digit, 1)?;
            product = product.plus(self.choice(is_one, a.clone(), 0.into())?.times(1 << place)?);
            rest = rest.minus(Form::from(digit).times(1 << place)?);
        }
        self.imply_zero(Claim::TRUE, rest)?;
        let corners = ends_a.into_iter().flat_map(|a| ends_b.map(|b| a.saturating_mul(b)));
        let corners = set(corners);
        let result = self.variable_between([corners[0], corners[corners.len() - 1]])?;
        self.imply_zero(Claim::TRUE, product.minus(result)).map(|()| result.into())
    }

    /// |a| = q × |b| + r with r < |b|, and then the signs. A divisor of 0 counts as 1.
    fn long_division(&mut self, op: Op, a: &Form, b: &Form) -> Result<Form> {
        let is_zero = self.is_zero(b.clone())?;
        let (dividend, divisor) = (self.size(a)?, self.size(b)?.plus(self.number(is_zero)?));
        let ([_, most], [least_divisor, most_divisor]) =
            (self.ends(&dividend)?, self.ends(&divisor)?);
        let quotient = self.variable_between([0, most / least_divisor.max(1)])?;
        let remainder = self.variable_between([0, most.min(most_divisor - 1)])?;
        let multiple = self.product(quotient.into(), divisor.clone())?;
        self.imply_zero(Claim::TRUE, multiple.plus(remainder).minus(dividend))?;
        self.imply_at_most_zero(Claim::TRUE, Form::from(remainder).plus(1).minus(divisor))?;
        let with_sign = |this: &mut Flattener, size: Form, like: &Form| {
            let is_negative = this.at_most_zero(like.clone().plus(1))?;
            this.choice(is_negative, size.clone().negated(), size)
        };
        if op == Op::Mod {
            return with_sign(self, remainder.into(), a);
        }
        with_sign(self, quotient.into(), a).and_then(|quotient| with_sign(self, quotient, b))
    }

    /// By the cases of the exponent.
    fn power(&mut self, base: &Form, exponent: &Form) -> Result<Form> {
        let [least, most] = self.ends(exponent)?;
        if least < -LARGEST_EXPONENT || most > LARGEST_EXPONENT {
            return Err(Error::Limit(format!("an exponent may pass {LARGEST_EXPONENT}")));
        }
        let (mut result, mut power) = (Form::default(), Form::from(1));
        for case in least.min(0)..=most {
            if case > 0 {
                power = self.product(power, base.clone())?;
            }
            let value = if case < 0 { self.negative_power(base, case)? } else { power.clone() };
            let is_case = self.is_zero(exponent.clone().minus(case))?;
            result = self.choice(is_case, value, result)?;
        }
        Ok(result)
    }

    /// It is 0 unless the base is 1 or −1.
    fn negative_power(&mut self, base: &Form, exponent: i128) -> Result<Form> {
        let is_one = self.is_zero(base.clone().minus(1))?;
        let is_minus_one = self.is_zero(base.clone().plus(1))?;
        let sign = if exponent % 2 == 0 { 1 } else { -1 };
        Ok(self.number(is_minus_one)?.times(sign)?.plus(self.number(is_one)?))
    }
}
