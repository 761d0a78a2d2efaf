//! Linear forms and conditions on them, down to literals, clauses and linear constraints.

use std::ops::Not;

use super::limits::WIDE;
use super::rewriter::{Comparison, Rewriter};
use super::{Dedicated, Linear, Literal, Primitive, Relation, Role};
use crate::{Domain, Result, Table, Var};

/// A sum of variables with coefficients, and a constant.
#[derive(Clone, Default)]
pub(super) struct Form {
    pub(super) terms: Vec<(i64, Var)>,
    pub(super) constant: i64,
}

impl Form {
    pub(super) fn constant(constant: i64) -> Form {
        Form { terms: Vec::new(), constant }
    }

    pub(super) fn var(var: Var) -> Form {
        Form { terms: vec![(1, var)], constant: 0 }
    }

    pub(super) fn times(mut self, factor: i64) -> Form {
        self.terms.iter_mut().for_each(|term| term.0 *= factor);
        Form { constant: self.constant * factor, ..self }
    }

    pub(super) fn plus(mut self, mut other: Form) -> Form {
        if self.terms.len() < other.terms.len() {
            std::mem::swap(&mut self, &mut other);
        }
        self.terms.append(&mut other.terms);
        Form { constant: self.constant + other.constant, ..self }
    }

    pub(super) fn minus(self, other: Form) -> Form {
        self.plus(other.times(-1))
    }
}

#[derive(Clone)]
pub(super) enum Atom {
    Literal(Literal),
    /// A comparison, and whether it is true.
    Comparison(Comparison, bool),
}

impl Not for Atom {
    type Output = Atom;

    fn not(self) -> Atom {
        match self {
            Atom::Literal(literal) => Atom::Literal(!literal),
            Atom::Comparison(comparison, holds) => Atom::Comparison(comparison, !holds),
        }
    }
}

/// A disjunction of atoms if `any`, otherwise a conjunction.
#[derive(Clone)]
pub(super) struct Formula {
    pub(super) any: bool,
    pub(super) atoms: Vec<Atom>,
}

impl From<Atom> for Formula {
    fn from(atom: Atom) -> Formula {
        Formula { any: false, atoms: vec![atom] }
    }
}

impl From<Literal> for Formula {
    fn from(literal: Literal) -> Formula {
        Atom::Literal(literal).into()
    }
}

impl Not for Formula {
    type Output = Formula;

    fn not(self) -> Formula {
        Formula { any: !self.any, atoms: self.atoms.into_iter().map(Not::not).collect() }
    }
}

fn gcd(a: i64, b: i64) -> i64 {
    if b == 0 { a.abs() } else { gcd(b, a % b) }
}

impl Rewriter<'_> {
    pub(super) fn always(&mut self, truth: bool) -> Literal {
        Literal { inside: truth, ..Literal::equal(self.constant(0), 0) }
    }

    /// Whether a literal is true, if the domains tell.
    pub(super) fn truth(&self, Literal { var, low, high, inside }: Literal) -> Option<bool> {
        let (min, max) = self.bounds(var);
        if low <= min && max <= high {
            return Some(inside);
        }
        let misses = high < min || max < low || (low == high && !self.domain(var).contains(low));
        misses.then_some(!inside)
    }

    /// One spelling for literals that mean the same.
    fn canonical(&mut self, literal: Literal) -> Literal {
        let (Literal { var, low, high, inside }, (min, max)) = (literal, self.bounds(literal.var));
        match self.truth(literal) {
            Some(truth) => self.always(truth),
            None if low <= min => Literal { inside, ..Literal::at_most(var, high) },
            None if high >= max => Literal { inside: !inside, ..Literal::at_most(var, low - 1) },
            None => literal,
        }
    }

    /// The same form with each variable once, and none that is fixed.
    pub(super) fn simplified(&self, Form { mut terms, mut constant }: Form) -> Form {
        terms.sort_unstable_by_key(|term| term.1);
        let merged = terms.chunk_by(|a, b| a.1 == b.1).filter_map(|same| {
            let (factor, var) = (same.iter().map(|term| term.0).sum::<i64>(), same[0].1);
            constant += self.fixed(var).map_or(0, |value| factor * value);
            (factor != 0 && self.fixed(var).is_none()).then_some((factor, var))
        });
        Form { terms: merged.collect(), constant }
    }

    pub(super) fn form_bounds(&self, form: &Form) -> (i64, i64) {
        form.terms.iter().fold((form.constant, form.constant), |(low, high), &(factor, var)| {
            let (a, b) = (factor * self.bounds(var).0, factor * self.bounds(var).1);
            (low + a.min(b), high + a.max(b))
        })
    }

    /// The condition `form = 0` if `is_equation`, otherwise `form ≤ 0`.
    pub(super) fn compare(&mut self, form: Form, is_equation: bool) -> Atom {
        let form = self.simplified(form);
        let (low, high) = self.form_bounds(&form);
        let divisor = form.terms.iter().fold(0, |divisor, term| gcd(divisor, term.0)).max(1);
        if low > 0 || (is_equation && (high < 0 || form.constant % divisor != 0)) {
            return Atom::Literal(self.always(false));
        } else if high <= 0 && (low == high || !is_equation) {
            return Atom::Literal(self.always(true));
        }
        // s ≤ c is the opposite of −s ≤ −c − 1.
        let (sign, constant) = (form.terms[0].0.signum(), (-form.constant).div_euclid(divisor));
        let holds = is_equation || sign > 0;
        let constant = sign * constant - i64::from(!holds);
        let terms: Vec<_> = form.terms.iter().map(|&(a, var)| (sign * a / divisor, var)).collect();
        match terms[..] {
            [(_, var)] if is_equation => Atom::Literal(Literal::equal(var, constant)),
            [(_, var)] => {
                Atom::Literal(Literal { inside: holds, ..Literal::at_most(var, constant) })
            }
            _ => Atom::Comparison(Comparison { terms, is_equation, constant }, holds),
        }
    }

    /// A literal that says that `var` is one of `values`.
    pub(super) fn member(&mut self, var: Var, values: &Domain) -> Result<Literal> {
        let (domain, values) = (self.domain(var).clone(), self.domain(var).intersection(values));
        let Some((low, high)) = values.bounds() else { return Ok(self.always(false)) };
        if domain.intersection(&(low..=high).into()) == values {
            return Ok(Literal::within(var, low, high));
        } else if domain.len() > WIDE {
            let ranges = values.ranges().map(|it| Literal::within(var, *it.start(), *it.end()));
            return self.literal(Formula { any: true, atoms: ranges.map(Atom::Literal).collect() });
        }
        let flag = self.variable((0..=1).into(), Role::Flag(var));
        let tuples = domain.values().map(|value| [value, values.contains(value).into()]);
        self.table(&[var, flag], &Table::supports(2, tuples)?)?;
        Ok(Literal::equal(flag, 1))
    }

    /// The disjunction of some formulas if `any`, otherwise their conjunction.
    pub(super) fn join(&mut self, any: bool, parts: Vec<Formula>) -> Result<Formula> {
        let mut atoms = Vec::new();
        for mut part in parts {
            if part.any != any && part.atoms.len() != 1 {
                atoms.push(Atom::Literal(self.literal(part)?));
            } else if atoms.len() < part.atoms.len() {
                part.atoms.append(&mut atoms);
                atoms = part.atoms;
            } else {
                atoms.append(&mut part.atoms);
            }
        }
        Ok(Formula { any, atoms })
    }

    /// A literal that is true just when the formula is.
    pub(super) fn literal(&mut self, formula: Formula) -> Result<Literal> {
        if !formula.any {
            return Ok(!self.literal(!formula)?);
        }
        let literals = formula.atoms.into_iter().map(|atom| self.reify(atom));
        let literals = literals.collect::<Result<Vec<_>>>()?;
        let Some(literals) = self.open_literals(literals) else { return Ok(self.always(true)) };
        match literals[..] {
            [] => Ok(self.always(false)),
            [only] => Ok(only),
            _ if let Some(&known) = self.clauses.get(&literals) => Ok(known),
            _ => {
                let atoms = literals.iter().copied().map(Atom::Literal).collect();
                let name = self.name(Formula { any: true, atoms }, Role::Defined)?;
                self.clauses.insert(literals, name);
                Ok(name)
            }
        }
    }

    fn reify(&mut self, atom: Atom) -> Result<Literal> {
        let (comparison, holds) = match atom {
            Atom::Literal(literal) => return Ok(literal),
            Atom::Comparison(comparison, holds) => (comparison, holds),
        };
        let name = match self.comparisons.get(&comparison) {
            Some(&known) => known,
            None => self.name(Atom::Comparison(comparison.clone(), true).into(), Role::Defined)?,
        };
        self.comparisons.insert(comparison, name);
        Ok(if holds { name } else { !name })
    }

    /// Makes a variable that is 1 just when the formula is true.
    fn name(&mut self, formula: Formula, role: Role) -> Result<Literal> {
        let name = Literal::equal(self.variable((0..=1).into(), role), 1);
        self.equate(name, formula).map(|()| name)
    }

    /// 1 if the literal is true, otherwise 0.
    pub(super) fn flag(&mut self, literal: Literal) -> Result<Form> {
        let literal = self.canonical(literal);
        let positive = Literal { inside: true, ..literal };
        let form = match (self.truth(positive), self.flags.get(&positive)) {
            (Some(truth), _) => Form::constant(truth.into()),
            _ if self.bounds(literal.var) == (0, 1) => {
                Form::constant(1).minus(Form::var(literal.var))
            }
            (_, Some(&known)) => Form::var(known),
            (_, None) => {
                let flag = self.name(positive.into(), Role::Flag(literal.var))?.var;
                self.flags.insert(positive, flag);
                Form::var(flag)
            }
        };
        Ok(if literal.inside { form } else { Form::constant(1).minus(form) })
    }

    pub(super) fn equate(&mut self, literal: Literal, formula: Formula) -> Result<()> {
        if let [Atom::Literal(other)] = formula.atoms[..]
            && self.for_search
            && other.var != literal.var
            && self.truth(literal).or(self.truth(other)).is_none()
        {
            return self.post(Primitive::Dedicated(Dedicated::Same(literal, other)));
        }
        self.imply(literal, formula.clone())?;
        self.imply(!literal, !formula)
    }

    pub(super) fn assert(&mut self, formula: Formula) -> Result<()> {
        let always = self.always(true);
        self.imply(always, formula)
    }

    fn imply(&mut self, when: Literal, Formula { any, atoms }: Formula) -> Result<()> {
        if !any {
            let each = |atom| self.imply(when, Formula { any: true, atoms: vec![atom] });
            return atoms.into_iter().try_for_each(each);
        }
        let (mut literals, mut comparisons) = (vec![!when], Vec::new());
        for atom in atoms {
            match atom {
                Atom::Literal(literal) => literals.push(literal),
                Atom::Comparison(comparison, holds) => comparisons.push((comparison, holds)),
            }
        }
        let Some(mut literals) = self.open_literals(literals) else { return Ok(()) };
        if literals.len() <= 1 && comparisons.len() == 1 {
            let (comparison, holds) = comparisons.remove(0);
            return self.post(Primitive::Linear(linear(
                comparison,
                holds,
                literals.pop().map(Not::not),
            )));
        }
        for (comparison, holds) in comparisons {
            literals.push(self.reify(Atom::Comparison(comparison, holds))?);
        }
        self.clause(literals)
    }

    pub(super) fn clause(&mut self, literals: Vec<Literal>) -> Result<()> {
        match self.open_literals(literals) {
            None => {}
            Some(literals) => match literals[..] {
                [] => self.program.contradictory = true,
                [only] => self.restrict(only.var, &only.values()),
                _ => self.post(Primitive::Clause(literals))?,
            },
        }
        Ok(())
    }

    /// The literals of a clause that may yet be true or false, each once. `None` if it must be true.
    fn open_literals(&mut self, mut literals: Vec<Literal>) -> Option<Vec<Literal>> {
        if literals.iter().any(|&literal| self.truth(literal) == Some(true)) {
            return None;
        }
        literals.retain(|&literal| self.truth(literal).is_none());
        let literals = crate::model::set(literals.into_iter().map(|it| self.canonical(it)));
        literals.is_sorted_by(|a, b| *a != !*b).then_some(literals)
    }
}

fn linear(comparison: Comparison, holds: bool, when: Option<Literal>) -> Linear {
    let Comparison { terms, is_equation, constant } = comparison;
    let (Form { terms, constant }, relation) = match (is_equation, holds) {
        (true, true) => (Form { terms, constant }, Relation::Equal),
        (true, false) => (Form { terms, constant }, Relation::Different),
        (false, true) => (Form { terms, constant }, Relation::AtMost),
        (false, false) => (Form { terms, constant: constant + 1 }.times(-1), Relation::AtMost),
    };
    Linear { terms, relation, constant, when }
}
