//! Expressions, from the leaves up: a number becomes a form, and a condition a claim.

use super::basics::Flattener;
use super::form::Form;
use crate::model::Term;
use crate::proof::flat::Claim;
use crate::{Expr, Op, Result};

/// Conjunctions and implications are opened only so deep, since each level copies its operands.
const DEEPEST_OPENED: usize = 16;

/// A subterm. It has a value just when all of `defined` are true.
struct Value {
    kind: Kind,
    defined: Vec<Claim>,
}

enum Kind {
    Number(Form),
    Truth(Claim),
}

impl Flattener {
    pub(super) fn require(&mut self, expr: &Expr) -> Result<()> {
        self.imply(Claim::TRUE, expr, DEEPEST_OPENED)
    }

    /// The last case would do for all. The others spare a Boolean for the whole.
    fn imply(&mut self, when: Claim, expr: &Expr, depth: usize) -> Result<()> {
        let (op, operands) = expr.operation().filter(|_| depth > 0).unzip();
        match (op, &operands.unwrap_or_default()[..]) {
            _ if when == Claim::FALSE => Ok(()),
            (Some(Op::And), parts) => {
                parts.iter().try_for_each(|it| self.imply(when, it, depth - 1))
            }
            (Some(Op::Or), parts) => {
                let claims = parts.iter().map(|it| self.claim(it)).collect::<Result<Vec<_>>>()?;
                self.clause(claims.into_iter().chain([!when]))
            }
            (Some(Op::Imp), [condition, consequence]) => {
                let both = [when, self.claim(condition)?];
                self.all(both).and_then(|when| self.imply(when, consequence, depth - 1))
            }
            (Some(op @ (Op::Lt | Op::Le | Op::Ge | Op::Gt | Op::Eq)), [left, right]) => {
                let (left, right) = (self.form_if(when, left)?, self.form_if(when, right)?);
                match op {
                    Op::Eq => self.imply_zero(when, left.minus(right)),
                    _ => self.imply_at_most_zero(when, excess(op, left, right)),
                }
            }
            _ => self.claim(expr).and_then(|claim| self.clause([!when, claim])),
        }
    }

    /// The claim that an expression is true.
    pub(super) fn claim(&mut self, expr: &Expr) -> Result<Claim> {
        self.value(expr).and_then(|value| self.truth(value))
    }

    /// The value of a term, which is thereby required to have one.
    pub(super) fn form(&mut self, term: &Expr) -> Result<Form> {
        self.form_if(Claim::TRUE, term)
    }

    fn form_if(&mut self, when: Claim, term: &Expr) -> Result<Form> {
        let Value { kind, defined } = self.value(term)?;
        defined.into_iter().try_for_each(|claim| self.clause([!when, claim]))?;
        self.amount(kind)
    }

    fn value(&mut self, expr: &Expr) -> Result<Value> {
        let (mut stack, leaf) =
            (Vec::new(), |it| Value { kind: Kind::Number(it), defined: vec![] });
        for &term in expr.terms() {
            let value = match term {
                Term::Const(value) => leaf(i128::from(value).into()),
                Term::Var(var) => leaf(var.into()),
                Term::Apply(op, count) => {
                    let operands = stack.split_off(stack.len() - count as usize);
                    self.apply(op, operands)?
                }
            };
            stack.push(value);
        }
        Ok(stack.pop().expect("an expression leaves one value"))
    }

    fn amount(&mut self, kind: Kind) -> Result<Form> {
        match kind {
            Kind::Number(form) => Ok(form),
            Kind::Truth(claim) => self.number(claim),
        }
    }

    fn truth(&mut self, Value { kind, defined }: Value) -> Result<Claim> {
        let is_true = match kind {
            Kind::Number(form) => !self.is_zero(form)?,
            Kind::Truth(claim) => claim,
        };
        self.all(defined.into_iter().chain([is_true]))
    }

    fn apply(&mut self, op: Op, mut operands: Vec<Value>) -> Result<Value> {
        let condition = |claim| Value { kind: Kind::Truth(claim), defined: Vec::new() };
        if op == Op::If {
            let is_first = self.truth(operands.remove(0))?;
            let (mut defined, mut forms) = (Vec::new(), Vec::new());
            for (operand, is_taken) in operands.into_iter().zip([is_first, !is_first]) {
                for claim in operand.defined {
                    defined.push(self.any([!is_taken, claim])?);
                }
                forms.push(self.amount(operand.kind)?);
            }
            let form = self.choice(is_first, forms.remove(0), forms.remove(0))?;
            return Ok(Value { kind: Kind::Number(form), defined });
        } else if matches!(op, Op::Not | Op::And | Op::Or | Op::Xor | Op::Iff | Op::Imp) {
            let claims = operands.into_iter().map(|it| self.truth(it)).collect::<Result<_>>()?;
            return self.logic(op, claims).map(condition);
        }
        let mut defined = Vec::from_iter(operands.iter_mut().flat_map(|it| it.defined.drain(..)));
        let forms = operands.into_iter().map(|it| self.amount(it.kind));
        let forms = forms.collect::<Result<Vec<_>>>()?;
        if matches!(op, Op::Lt | Op::Le | Op::Ge | Op::Gt | Op::Eq | Op::Ne | Op::In | Op::NotIn) {
            defined.push(self.comparison(op, &forms)?);
            return self.all(defined).map(condition);
        }
        defined.extend(Some(self.has_value(op, &forms)?).filter(|&claim| claim != Claim::TRUE));
        Ok(Value { kind: Kind::Number(self.arithmetic(op, forms)?), defined })
    }

    fn logic(&mut self, op: Op, claims: Vec<Claim>) -> Result<Claim> {
        match op {
            Op::Not => Ok(!claims[0]),
            Op::And => self.all(claims),
            Op::Or => self.any(claims),
            Op::Imp => self.any([!claims[0], claims[1]]),
            Op::Xor => claims.into_iter().try_fold(Claim::FALSE, |is_odd, claim| {
                let ways = [self.all([is_odd, !claim])?, self.all([!is_odd, claim])?];
                self.any(ways)
            }),
            _ => {
                let ways = [!self.any(claims.clone())?, self.all(claims)?];
                self.any(ways)
            }
        }
    }

    fn comparison(&mut self, op: Op, forms: &[Form]) -> Result<Claim> {
        let mut claims = Vec::new();
        for (place, later) in forms.iter().enumerate().skip(1) {
            let rivals = match op {
                Op::Ne => &forms[..place],
                Op::In | Op::NotIn => &forms[..1],
                _ => &forms[place - 1..place],
            };
            self.budget.take(rivals.len() * size_of::<Claim>())?;
            for earlier in rivals {
                claims.push(match op {
                    Op::Eq => self.is_zero(earlier.clone().minus(later.clone()))?,
                    Op::Ne | Op::In | Op::NotIn => {
                        !self.is_zero(earlier.clone().minus(later.clone()))?
                    }
                    _ => self.at_most_zero(excess(op, earlier.clone(), later.clone()))?,
                });
            }
        }
        self.all(claims).map(|all| if op == Op::In { !all } else { all })
    }
}

/// A form that is 0 or less just when the two are in this order.
fn excess(op: Op, left: Form, right: Form) -> Form {
    let difference =
        if matches!(op, Op::Lt | Op::Le) { left.minus(right) } else { right.minus(left) };
    difference.plus(i128::from(matches!(op, Op::Lt | Op::Gt)))
}
