//! What every translation is made of: variables, clauses, and comparisons of a form with zero.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::form::{Form, too_large};
use crate::budget::Budget;
use crate::model::{Term, set};
use crate::proof::flat::{Claim, Flat, Relation, Rule, Test, Variable};
use crate::{Domain, Op, Result, Var};

/// A variable of so many values is always listed. One of so many more is listed once a value is named,
/// and the last once a table or an all-different has it.
const SMALL: usize = 64;
const MOST_NAMED: usize = 256;
pub(super) const MOST_LISTED: usize = 4096;

/// The parts of a sum add up to this at most in size, as the engine needs.
const LARGEST_SUM: i128 = 1 << 61;

/// What a Boolean of the problem file takes in memory, a rule, and each item of a rule.
const BYTES_PER_BOOLEAN: usize = 80;
const BYTES_PER_RULE: usize = 128;
const BYTES_PER_ITEM: usize = 24;

/// Something that has been given a variable, so that it gets no second one.
#[derive(PartialEq, Eq, Hash)]
pub(super) enum Meaning {
    AtMostZero(Form),
    Zero(Form),
    Any(Vec<Claim>),
    Number(Form),
    Call(Op, Vec<Form>),
}

/// What a relation was made from, with the domains.
#[derive(PartialEq, Eq, Hash)]
pub(super) enum Origin {
    /// Its variables are numbered 0 and 1.
    Expression(Vec<Term>),
    /// A table's identity. The model keeps the table alive.
    Table(usize),
}

pub(super) struct Flattener {
    pub(super) flat: Flat,
    pub(super) budget: Budget,
    is_stressed: bool,
    pub(super) named: FxHashMap<Meaning, Var>,
    pub(super) relations: FxHashMap<(Origin, [Domain; 2]), Arc<Relation>>,
}

impl Flattener {
    pub(super) fn new(memory_limit: u64, is_stressed: bool) -> Flattener {
        let (flat, named, relations) = Default::default();
        Flattener { flat, budget: Budget::new(memory_limit), is_stressed, named, relations }
    }

    /// A limit on size, under which a longer translation is used because it propagates more.
    pub(super) fn threshold(&self, usual: usize) -> usize {
        if self.is_stressed { 2 } else { usual }
    }

    pub(super) fn add(&mut self, rule: Rule, items: usize) -> Result<()> {
        self.budget.take(BYTES_PER_RULE + BYTES_PER_ITEM * items)?;
        self.flat.rules.push(rule);
        Ok(())
    }

    /// The model's variables, which must have the first numbers.
    pub(super) fn own_variables(&mut self, domains: Vec<Domain>) -> Result<()> {
        let vars = domains.into_iter().map(|it| self.declare(it)).collect::<Result<Vec<_>>>()?;
        vars.into_iter().try_for_each(|var| self.avoid_holes(var))
    }

    /// `domain` is ascending.
    pub(super) fn variable(&mut self, domain: Domain) -> Result<Var> {
        let var = self.declare(domain)?;
        self.avoid_holes(var).map(|()| var)
    }

    pub(super) fn variable_between(&mut self, [min, max]: [i128; 2]) -> Result<Var> {
        let (Ok(min), Ok(max)) = (min.try_into(), max.try_into()) else { return Err(too_large()) };
        self.variable((min..=max).into())
    }

    fn declare(&mut self, mut domain: Domain) -> Result<Var> {
        if domain.is_empty() {
            self.clause([])?;
            domain = [0].into();
        }
        let has_many_holes = domain.ranges().count() > 1 + domain.len() / SMALL;
        let var = Var(self.flat.variables.len() as u32);
        let most = self.threshold(if has_many_holes { MOST_LISTED } else { SMALL });
        self.budget.take(BYTES_PER_BOOLEAN * domain.len().min(SMALL))?;
        self.flat.variables.push(Variable { domain, is_listed: false });
        self.list_if_under(var, most).map(|_| var)
    }

    fn avoid_holes(&mut self, var: Var) -> Result<()> {
        let (domain, is_wide) = (self.flat.domain(var).clone(), !self.flat.is_listed(var));
        for (below, above) in domain.ranges().zip(domain.ranges().skip(1)).filter(|_| is_wide) {
            let is_above = self.at_most_zero(Form::from(i128::from(*above.start())).minus(var))?;
            self.imply_at_most_zero(!is_above, Form::from(var).minus(i128::from(*below.end())))?;
        }
        Ok(())
    }

    /// Tells whether it is listed now.
    fn list_if_under(&mut self, var: Var, most: usize) -> Result<bool> {
        let Variable { domain, is_listed } = &mut self.flat.variables[var.index()];
        if !*is_listed && domain.len() <= most {
            *is_listed = true;
            self.budget.take(BYTES_PER_BOOLEAN * domain.len().saturating_sub(SMALL))?;
        }
        Ok(*is_listed)
    }

    /// Lists them all, unless one has too many values.
    pub(super) fn list_all(&mut self, vars: &[Var]) -> Result<bool> {
        let can = vars.iter().all(|&var| self.flat.domain(var).len() <= MOST_LISTED);
        for &var in vars.iter().filter(|_| can) {
            self.list_if_under(var, MOST_LISTED)?;
        }
        Ok(can)
    }

    /// A Boolean for a meaning. `define` is called only if it is new.
    fn boolean(
        &mut self,
        meaning: Meaning,
        define: impl FnOnce(&mut Flattener, Claim) -> Result<()>,
    ) -> Result<Claim> {
        let is_one = |var| Claim::that(Test::Equal(var, 1));
        if let Some(&known) = self.named.get(&meaning) {
            return Ok(is_one(known));
        }
        let var = self.variable_between([0, 1])?;
        self.named.insert(meaning, var);
        define(self, is_one(var)).map(|()| is_one(var))
    }

    pub(super) fn clause(&mut self, claims: impl IntoIterator<Item = Claim>) -> Result<()> {
        let Some(claims) = open_claims(claims) else { return Ok(()) };
        let count = claims.len();
        self.add(Rule::Clause(claims), count)
    }

    pub(super) fn any(&mut self, claims: impl IntoIterator<Item = Claim>) -> Result<Claim> {
        let Some(claims) = open_claims(claims) else { return Ok(Claim::TRUE) };
        match claims[..] {
            [] => Ok(Claim::FALSE),
            [only] => Ok(only),
            _ => self.any_by_boolean(claims),
        }
    }

    fn any_by_boolean(&mut self, claims: Vec<Claim>) -> Result<Claim> {
        self.boolean(Meaning::Any(claims.clone()), |this, any| {
            claims.iter().try_for_each(|&claim| this.clause([!claim, any]))?;
            this.clause(claims.into_iter().chain([!any]))
        })
    }

    pub(super) fn all(&mut self, claims: impl IntoIterator<Item = Claim>) -> Result<Claim> {
        Ok(!self.any(claims.into_iter().map(|claim| !claim))?)
    }

    /// 1 if the claim is true, otherwise 0.
    pub(super) fn number(&mut self, claim: Claim) -> Result<Form> {
        let positive = Claim::that(claim.test);
        let form = match claim.test {
            Test::Always => Form::from(1),
            Test::Equal(var, 1) if self.flat.bounds(var) == (0, 1) => var.into(),
            _ => self.any_by_boolean(vec![positive])?.var().expect("it is a Boolean").into(),
        };
        Ok(if claim.holds { form } else { Form::from(1).minus(form) })
    }

    pub(super) fn equal(&mut self, var: Var, value: i64) -> Result<Claim> {
        let (domain, (min, max)) = (self.flat.domain(var), self.flat.bounds(var));
        if min == max || !domain.contains(value) {
            Ok(Claim::constant(domain.contains(value)))
        } else if domain.len() == 2 {
            Ok(Claim { test: Test::Equal(var, max), holds: value == max })
        } else if self.list_if_under(var, self.threshold(MOST_NAMED))? {
            Ok(Claim::that(Test::Equal(var, value)))
        } else {
            self.is_between_zeros(Form::from(var).minus(i128::from(value)))
        }
    }

    /// The claim that a simplified form is 0 or less, where that takes no new variable.
    fn plainly_at_most_zero(
        &mut self,
        form: &Form,
        [least, most]: [i128; 2],
    ) -> Result<Option<Claim>> {
        let Form { terms, constant } = form.clone().reduced();
        let (first_above, var, holds) = match terms[..] {
            _ if most <= 0 || least > 0 => return Ok(Some(Claim::constant(most <= 0))),
            [(1, var)] if self.flat.is_listed(var) => (1 - constant, var, false),
            [(_, var)] if self.flat.is_listed(var) => (constant, var, true),
            _ => return Ok(None),
        };
        let domain = self.flat.domain(var);
        let value = domain.values().find(|&value| i128::from(value) >= first_above);
        let value = value.expect("the bounds leave the claim open");
        let test =
            if domain.len() == 2 { Test::Equal(var, value) } else { Test::AtLeast(var, value) };
        Ok(Some(Claim { test, holds }))
    }

    pub(super) fn imply_at_most_zero(&mut self, when: Claim, form: Form) -> Result<()> {
        let (form, ends) = form.simplified(&self.flat)?;
        if let Some(claim) = self.plainly_at_most_zero(&form, ends)? {
            return self.clause([!when, claim]);
        } else if when == Claim::FALSE {
            return Ok(());
        }
        let Form { terms, constant } = form.reduced();
        let size = |&(factor, var): &(i128, Var)| {
            let (min, max) = self.flat.bounds(var);
            factor.abs() * i128::from(min.unsigned_abs().max(max.unsigned_abs()))
        };
        if terms.iter().map(size).fold(constant.abs(), i128::saturating_add) > LARGEST_SUM {
            return Err(too_large());
        }
        let (count, terms) =
            (terms.len(), terms.into_iter().map(|it| (it.0 as i64, it.1)).collect());
        self.add(Rule::AtMost { terms, bound: -constant as i64, when }, count)
    }

    pub(super) fn at_most_zero(&mut self, form: Form) -> Result<Claim> {
        let (form, ends) = form.simplified(&self.flat)?;
        if let Some(claim) = self.plainly_at_most_zero(&form, ends)? {
            return Ok(claim);
        }
        let form = form.reduced();
        let opposite = Form::from(1).minus(form.clone());
        // A comparison and its opposite share a Boolean.
        if form.terms[0].0 < 0 {
            return Ok(!self.at_most_zero(opposite)?);
        }
        self.boolean(Meaning::AtMostZero(form.clone()), |this, holds| {
            this.imply_at_most_zero(holds, form)?;
            this.imply_at_most_zero(!holds, opposite)
        })
    }

    /// "`factor × var + rest` is 0."
    fn solves(&mut self, (factor, var): (i128, Var), rest: i128) -> Result<Claim> {
        match i64::try_from(-rest / factor) {
            Ok(value) if rest % factor == 0 => self.equal(var, value),
            _ => Ok(Claim::FALSE),
        }
    }

    /// If a simplified form has two small variables: for each value of the one at `side`, the claim
    /// that it has that value, and the claim that the other then makes the form 0.
    fn cases(&mut self, form: &Form, side: usize) -> Result<Option<Vec<[Claim; 2]>>> {
        let is_small = |term: &(i128, Var)| self.flat.domain(term.1).len() <= self.threshold(SMALL);
        if form.terms.len() != 2 || !form.terms.iter().all(is_small) {
            return Ok(None);
        }
        let ((factor, var), other) = (form.terms[side], form.terms[1 - side]);
        let domain = self.flat.domain(var).clone();
        let case = |value: i64| {
            let rest = form.constant + factor * i128::from(value);
            Ok([self.equal(var, value)?, self.solves(other, rest)?])
        };
        domain.values().map(case).collect::<Result<_>>().map(Some)
    }

    pub(super) fn imply_zero(&mut self, when: Claim, form: Form) -> Result<()> {
        let (form, _) = form.simplified(&self.flat)?;
        if let [only] = form.terms[..]
            && self.flat.is_listed(only.1)
        {
            let claim = self.solves(only, form.constant)?;
            return self.clause([!when, claim]);
        }
        let (Some(forth), Some(back)) = (self.cases(&form, 0)?, self.cases(&form, 1)?) else {
            self.imply_at_most_zero(when, form.clone().negated())?;
            return self.imply_at_most_zero(when, form);
        };
        // The way back says nothing new, but propagates more.
        let back = if forth.len() == 2 && back.len() == 2 { Vec::new() } else { back };
        forth.into_iter().chain(back).try_for_each(|[case, then]| self.clause([!when, !case, then]))
    }

    pub(super) fn is_zero(&mut self, form: Form) -> Result<Claim> {
        let (form, _) = form.simplified(&self.flat)?;
        if let [only] = form.terms[..] {
            return self.solves(only, form.constant);
        }
        let Some(cases) = self.cases(&form, 0)? else { return self.is_between_zeros(form) };
        self.boolean(Meaning::Zero(form.clone()), |this, is_zero| {
            this.imply_zero(is_zero, form)?;
            cases.into_iter().try_for_each(|[case, then]| this.clause([is_zero, !case, !then]))
        })
    }

    fn is_between_zeros(&mut self, form: Form) -> Result<Claim> {
        let sides = [self.at_most_zero(form.clone().negated())?, self.at_most_zero(form)?];
        self.all(sides)
    }

    /// A variable that equals a form.
    pub(super) fn var_of(&mut self, form: Form) -> Result<Var> {
        let (form, ends) = form.simplified(&self.flat)?;
        let meaning = Meaning::Number(form.clone());
        let var = match (&form.terms[..], self.named.get(&meaning)) {
            (_, Some(&known)) => return Ok(known),
            (&[(1, var)], _) if form.constant == 0 => return Ok(var),
            (&[(_, var)], _) if self.flat.domain(var).len() <= SMALL => {
                let images = self.flat.domain(var).values().map(|it| form.value(|_| it).try_into());
                let images: Vec<i64> = images.collect::<Result<_, _>>().map_err(|_| too_large())?;
                self.variable(set(images).into())?
            }
            _ => self.variable_between(ends)?,
        };
        self.named.insert(meaning, var);
        self.imply_zero(Claim::TRUE, form.minus(var)).map(|()| var)
    }
}

/// The claims of a disjunction that are not constant, each once. `None` if it is always true.
fn open_claims(claims: impl IntoIterator<Item = Claim>) -> Option<Vec<Claim>> {
    let claims = set(claims.into_iter().filter(|&claim| claim != Claim::FALSE));
    (!claims.contains(&Claim::TRUE) && claims.is_sorted_by(|a, b| *a != !*b)).then_some(claims)
}
