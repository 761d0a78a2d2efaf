//! Takes expressions apart, from the leaves up, so that no depth of nesting can overflow the stack.

use std::ops::Not;

use super::formula::{Atom, Form, Formula};
use super::limits::{LARGEST, WIDE};
use super::rewriter::Rewriter;
use super::{Interval, Literal, Primitive, Role, syntax};
use crate::model::{Constraint, Term, set};
use crate::{Domain, Error, Expr, Op, Result, Var};

/// A subterm. It gets a variable only when its parent needs one.
struct Value {
    kind: Kind,
    /// It has a value just when these are all true.
    defined: Vec<Literal>,
}

enum Kind {
    Form(Form),
    Formula(Formula),
    Call(Op, Vec<Var>),
}

impl From<Formula> for Value {
    fn from(formula: Formula) -> Value {
        Value { kind: Kind::Formula(formula), defined: Vec::new() }
    }
}

impl Rewriter<'_> {
    pub(super) fn require(&mut self, expr: &Expr) -> Result<()> {
        for terms in syntax::conjuncts(expr) {
            let expr = self.substituted(terms);
            let scope = set(expr.mentions());
            let fits = self.fits(&expr);
            let limit = if fits { (self.table_limit)(&expr, scope.len()) } else { 1 << 16 };
            if (limit > 0 && self.list_images(&expr, &scope)?)
                || self.tabulate(&expr, &scope, limit)?
            {
                continue;
            } else if fits {
                self.take_apart(expr.terms())?;
            } else {
                self.post(Primitive::Whole(Constraint::Expression(expr)))?;
            }
        }
        Ok(())
    }

    /// A variable that equals a term, which is thereby required to have a value.
    pub(super) fn var(&mut self, term: &Expr) -> Result<Var> {
        let expr = self.substituted(term.terms());
        match (term.as_var(), expr.as_constant()) {
            (Some(var), _) => return Ok(self.first_alias(var)),
            (_, Some(value)) => return Ok(self.constant(value)),
            _ if self.fits(&expr) => {}
            _ => return self.large_var(&expr),
        }
        let value = self.operands(expr.terms())?.remove(0);
        value.defined.iter().try_for_each(|&literal| self.clause(vec![literal]))?;
        self.var_of(value.kind)
    }

    pub(super) fn vars(&mut self, terms: &[Expr]) -> Result<Vec<Var>> {
        terms.iter().map(|term| self.var(term)).collect()
    }

    fn large_var(&mut self, expr: &Expr) -> Result<Var> {
        let Interval { low, high } = self.interval(expr);
        let (Ok(low), Ok(high)) = (i64::try_from(low), i64::try_from(high)) else {
            let own = expr.mentions().find(|var| var.index() < self.model.vars().len());
            let name = own.map_or("constants", |var| self.model.name(var));
            return Err(Error::Overflow(format!(
                "a term over {name} may pass the limit of 64 bits"
            )));
        };
        let var = self.variable((low..=high).into(), Role::Defined);
        self.require(&var.equals(expr)).map(|()| var)
    }

    pub(super) fn interval(&self, expr: &Expr) -> Interval {
        let of_var = |var| Some(Interval::new(self.bounds(var).0, self.bounds(var).1));
        // A term that never has a value may as well be 0.
        let apply = |op, args: &[Interval]| {
            let result = Interval::of(op, args.iter().copied());
            Some(if result.is_empty() { Interval::new(0, 0) } else { result })
        };
        expr.fold(|value| Some(Interval::new(value, value)), of_var, apply).unwrap_or(Interval::ALL)
    }

    /// The same expression without aliases, and with constants for the variables that are fixed.
    fn substituted(&self, terms: &[Term]) -> Expr {
        let term = |&term| match term {
            Term::Var(var) => {
                let var = self.first_alias(var);
                self.fixed(var).map_or(Term::Var(var), Term::Const)
            }
            _ => term,
        };
        Expr::from_terms(terms.iter().map(term).collect())
    }

    pub(super) fn fits(&self, expr: &Expr) -> bool {
        let magnitude =
            |var| self.bounds(var).0.unsigned_abs().max(self.bounds(var).1.unsigned_abs());
        expr.magnitude(magnitude).is_some_and(|magnitude| magnitude <= LARGEST)
    }

    /// A definition, such as `z = x * y` or `b = (x < y)`, needs no variable of its own.
    fn take_apart(&mut self, terms: &[Term]) -> Result<()> {
        let value = match terms {
            [operands @ .., Term::Apply(op @ (Op::Eq | Op::Iff), 2)] => {
                let mut operands = self.operands(operands)?;
                operands.sort_by_key(|operand| !matches!(operand.kind, Kind::Form(_)));
                let (right, left) = (operands.remove(1), operands.remove(0));
                if *op == Op::Iff || (self.is_boolean(&left) && self.is_boolean(&right)) {
                    let (left, right) = (self.formula(left)?, self.formula(right)?);
                    let left = self.literal(left)?;
                    return self.equate(left, right);
                } else if let Kind::Call(op, args) = right.kind {
                    let mut defined = left.defined.into_iter().chain(right.defined);
                    defined.try_for_each(|literal| self.clause(vec![literal]))?;
                    let result = self.var_of(left.kind)?;
                    return self.function(op, args, result);
                }
                self.apply(Op::Eq, vec![left, right])?
            }
            _ => self.operands(terms)?.remove(0),
        };
        let formula = self.formula(value)?;
        self.assert(formula)
    }

    fn function(&mut self, op: Op, args: Vec<Var>, result: Var) -> Result<()> {
        if let (&[x, y], Op::Div | Op::Mod, true) = (&args[..], op, self.for_search)
            && self.divide(op, [x, y], result)?
        {
            return Ok(());
        }
        self.post(Primitive::Function { op, args, result })
    }

    fn is_boolean(&self, value: &Value) -> bool {
        value.defined.is_empty()
            && match &value.kind {
                Kind::Form(form) => matches!(self.form_bounds(form), (0..=1, 0..=1)),
                Kind::Formula(_) => true,
                Kind::Call(..) => false,
            }
    }

    /// The values of the whole subterms that `terms` lists.
    fn operands(&mut self, terms: &[Term]) -> Result<Vec<Value>> {
        let mut stack = Vec::new();
        for &term in terms {
            let leaf = |form| Value { kind: Kind::Form(form), defined: Vec::new() };
            let value = match term {
                Term::Const(value) => leaf(Form::constant(value)),
                Term::Var(var) => leaf(Form::var(var)),
                Term::Apply(op, count) => {
                    let args = stack.split_off(stack.len() - count as usize);
                    self.apply(op, args)?
                }
            };
            stack.push(value);
        }
        Ok(stack)
    }

    fn apply(&mut self, op: Op, mut args: Vec<Value>) -> Result<Value> {
        if op == Op::If {
            return self.choice(args);
        } else if matches!(op, Op::Not | Op::And | Op::Or | Op::Xor | Op::Iff | Op::Imp) {
            let args = args.into_iter().map(|arg| self.formula(arg)).collect::<Result<_>>()?;
            return Ok(self.logic(op, args)?.into());
        }
        let mut defined: Vec<Literal> =
            args.iter_mut().flat_map(|it| it.defined.drain(..)).collect();
        let forms = args.into_iter().map(|arg| self.form(arg.kind)).collect::<Result<Vec<_>>>()?;
        let kind = match op {
            Op::Neg => Kind::Form(sum(forms).times(-1)),
            Op::Add => Kind::Form(sum(forms)),
            Op::Sub => Kind::Form(difference(forms)),
            Op::Dist => self.call(Op::Abs, vec![difference(forms)])?,
            Op::Mul => self.product(forms)?,
            Op::Abs | Op::Sqr | Op::Min | Op::Max | Op::Div | Op::Mod | Op::Pow => {
                let call = self.call(op, forms)?;
                if let Kind::Call(_, args) = &call {
                    defined.extend(self.zero_divisor(op, args)?.map(|(zero, _)| !zero));
                }
                call
            }
            _ => {
                let comparison = self.comparison(op, forms)?;
                return Ok(self.if_defined(defined, comparison)?.into());
            }
        };
        Ok(Value { kind, defined })
    }

    fn logic(&mut self, op: Op, mut args: Vec<Formula>) -> Result<Formula> {
        match op {
            Op::Not => Ok(!args.remove(0)),
            Op::And | Op::Or => self.join(op == Op::Or, args),
            Op::Imp => self.join(true, vec![!args.remove(0), args.remove(0)]),
            Op::Xor => {
                let first = args.remove(0);
                args.into_iter().try_fold(first, |parity, arg| {
                    let (a, b) = (self.truth_value(parity)?, self.truth_value(arg)?);
                    Ok((!self.compare(a.minus(b), true)).into())
                })
            }
            _ => {
                let flags = args.into_iter().map(|arg| self.truth_value(arg));
                let flags = flags.collect::<Result<_>>()?;
                self.comparison(Op::Eq, flags)
            }
        }
    }

    fn comparison(&mut self, op: Op, mut forms: Vec<Form>) -> Result<Formula> {
        if matches!(op, Op::In | Op::NotIn) {
            let first = Kind::Form(forms.remove(0));
            let var = self.var_of(first)?;
            let (constants, others): (Vec<_>, Vec<_>) =
                forms.into_iter().partition(|it| it.terms.is_empty());
            let constants: Domain = constants.iter().map(|form| form.constant).collect();
            let mut atoms = vec![Atom::Literal(self.member(var, &constants)?)];
            atoms.extend(
                others.into_iter().map(|form| self.compare(form.minus(Form::var(var)), true)),
            );
            let among = Formula { any: true, atoms };
            return Ok(if op == Op::In { among } else { !among });
        }
        let mut atoms = Vec::new();
        self.afford(if op == Op::Ne { forms.len().saturating_pow(2) / 2 } else { 0 })?;
        for j in 1..forms.len() {
            for i in if op == Op::Ne { 0..j } else { j - 1..j } {
                let (a, b) = if matches!(op, Op::Ge | Op::Lt) { (j, i) } else { (i, j) };
                let atom = self.compare(
                    forms[a].clone().minus(forms[b].clone()),
                    matches!(op, Op::Eq | Op::Ne),
                );
                atoms.push(if matches!(op, Op::Ne | Op::Lt | Op::Gt) { !atom } else { atom });
            }
        }
        Ok(Formula { any: false, atoms })
    }

    /// `if(c, a, b)` is the element `[b, a][c]`.
    fn choice(&mut self, mut args: Vec<Value>) -> Result<Value> {
        let condition = self.formula(args.remove(0))?;
        let condition = self.literal(condition)?;
        let (mut list, mut defined) = (Vec::new(), Vec::new());
        for (arg, not_taken) in args.into_iter().rev().zip([condition, !condition]) {
            for literal in arg.defined {
                let atoms = vec![Atom::Literal(not_taken), Atom::Literal(literal)];
                defined.push(self.literal(Formula { any: true, atoms })?);
            }
            list.push(self.var_of(arg.kind)?);
        }
        let index = self.var_of(Kind::Formula(condition.into()))?;
        let value = self.any_of(&list);
        self.element(list, 0, index, value)?;
        Ok(Value { kind: Kind::Form(Form::var(value)), defined })
    }

    fn product(&mut self, forms: Vec<Form>) -> Result<Kind> {
        let (constants, others): (Vec<_>, Vec<_>) =
            forms.into_iter().partition(|it| it.terms.is_empty());
        let factor: i64 = constants.iter().map(|form| form.constant).product();
        let mut others = others.into_iter();
        let mut product = Kind::Form(others.next().unwrap_or(Form::constant(1)));
        for other in others {
            let so_far = self.form(product)?;
            product = self.call(Op::Mul, vec![so_far, other])?;
        }
        Ok(if factor == 1 { product } else { Kind::Form(self.form(product)?.times(factor)) })
    }

    fn call(&mut self, op: Op, forms: Vec<Form>) -> Result<Kind> {
        let args = forms.into_iter().map(|form| self.var_of(Kind::Form(form)));
        Ok(match (op, args.collect::<Result<Vec<_>>>()?) {
            (Op::Mul, args) if args[0] == args[1] => Kind::Call(Op::Sqr, vec![args[0]]),
            (_, args) => Kind::Call(op, args),
        })
    }

    /// If `op` may divide by zero: a literal that says that it does, and the operand that is then 0.
    fn zero_divisor(&mut self, op: Op, args: &[Var]) -> Result<Option<(Literal, usize)>> {
        let (zero, operand) = match op {
            Op::Div | Op::Mod => (Literal::equal(args[1], 0), 1),
            Op::Pow => {
                let both = [Literal::equal(args[0], 0), Literal::at_most(args[1], -1)];
                (self.literal(Formula { any: false, atoms: both.map(Atom::Literal).into() })?, 0)
            }
            _ => return Ok(None),
        };
        Ok((self.truth(zero) != Some(false)).then_some((zero, operand)))
    }

    fn if_defined(&mut self, defined: Vec<Literal>, formula: Formula) -> Result<Formula> {
        if defined.is_empty() {
            return Ok(formula);
        }
        self.join(false, defined.into_iter().map(Formula::from).chain([formula]).collect())
    }

    /// The condition that a subterm is true.
    fn formula(&mut self, Value { kind, defined }: Value) -> Result<Formula> {
        let formula = match kind {
            Kind::Formula(formula) => formula,
            _ => {
                let form = self.form(kind)?;
                self.compare(form, true).not().into()
            }
        };
        self.if_defined(defined, formula)
    }

    fn truth_value(&mut self, formula: Formula) -> Result<Form> {
        let literal = self.literal(formula)?;
        self.flag(literal)
    }

    fn form(&mut self, kind: Kind) -> Result<Form> {
        let var = match kind {
            Kind::Form(form) => return Ok(form),
            Kind::Formula(formula) => return self.truth_value(formula),
            Kind::Call(op, mut args) => {
                // Where the call has no value, it is made with a 1 for the 0, and its result unused.
                if let Some((zero, operand)) = self.zero_divisor(op, &args)? {
                    let safe = Form::var(args[operand]).plus(self.flag(zero)?);
                    args[operand] = self.var_of(Kind::Form(safe))?;
                }
                self.define(Expr::apply(op, args)?, None)?
            }
        };
        Ok(self.fixed(var).map_or(Form::var(var), Form::constant))
    }

    fn var_of(&mut self, kind: Kind) -> Result<Var> {
        let form = self.form(kind)?;
        let Form { terms, constant } = self.simplified(form);
        let image = match terms[..] {
            [] => return Ok(self.constant(constant)),
            [(1, var)] if constant == 0 => return Ok(var),
            [(factor, var)] if self.domain(var).len() <= WIDE => {
                Some(set(self.domain(var).values().map(|value| factor * value + constant)).into())
            }
            _ => None,
        };
        let terms = terms.into_iter().map(|(factor, var)| var * factor);
        self.define(Expr::apply(Op::Add, terms.chain([constant.into()]))?, image)
    }

    /// The variable for a linear form or for one operator on variables.
    fn define(&mut self, expr: Expr, values: Option<Domain>) -> Result<Var> {
        if let Some(&known) = self.terms.get(expr.terms()) {
            return Ok(known);
        }
        let Interval { low, high } = self.interval(&expr).meet(Interval::new(-LARGEST, LARGEST));
        let var = self.variable(values.unwrap_or((low as i64..=high as i64).into()), Role::Defined);
        self.terms.insert(expr.terms().to_vec(), var);
        self.require(&var.equals(expr)).map(|()| var)
    }
}

fn sum(forms: Vec<Form>) -> Form {
    forms.into_iter().fold(Form::default(), Form::plus)
}

fn difference(forms: Vec<Form>) -> Form {
    forms.into_iter().reduce(Form::minus).unwrap_or_default()
}
