//! The builtins, each as an expression. That gives every one its `_reif` and `_imp` forms.

use smallvec::SmallVec;

use super::arguments::Arguments;
use super::reader::Reader;
use super::terms::bounds;
use super::values::Value;
use crate::formats::limits::Budget;
use crate::model::Term;
use crate::{Domain, Expr, Model, Op, Result};

impl Reader<'_> {
    /// States a builtin, or returns false if the name is not one's.
    pub(super) fn builtin(&mut self, args: &mut Arguments<'_>) -> Result<bool> {
        let (name, control) = match args.name {
            "bool_left_imp" | "bool_right_imp" => (args.name, None),
            name if let Some(name) = name.strip_suffix("_reif") => (name, Some(Op::Iff)),
            name if let Some(name) = name.strip_suffix("_imp") => (name, Some(Op::Imp)),
            name => (name, None),
        };
        if (name, control) == ("set_in", None) {
            self.restrict(args.term()?, args.set()?)?;
            return Ok(true);
        }
        let mut formula = Formula::new(&self.model, &mut self.terms);
        if formula.connective(name, args)? {
            // Its value is a further argument, or else must be true.
            if args.rest().len() > usize::from(control.is_some()) {
                formula.controlled(Op::Iff, args)?;
            }
        } else if !formula.relation(name, args)? {
            return Ok(false);
        }
        control.map_or(Ok(()), |op| formula.controlled(op, args))?;
        let condition = formula.finish()?;
        self.model.require(condition).map(|()| true)
    }

    /// Requires a constant or a variable to be in a set, unless it is already.
    pub(super) fn restrict(&mut self, term: Term, set: &Domain) -> Result<()> {
        let within = |own: &Domain| match (own.bounds(), set.start_of_range().and(set.bounds())) {
            (Some((low, high)), Some((first, last))) => first <= low && high <= last,
            _ => own == set,
        };
        match term {
            Term::Const(value) if set.contains(value) => Ok(()),
            Term::Var(var) if within(self.model.domain(var)) => Ok(()),
            _ => {
                let mut formula = Formula::new(&self.model, &mut self.terms);
                formula.member(term, set)?;
                let condition = formula.finish()?;
                self.model.require(condition)
            }
        }
    }
}

/// An expression in the making, in postfix order.
struct Formula<'r> {
    terms: SmallVec<[Term; 16]>,
    model: &'r Model,
    budget: &'r mut Budget,
}

impl<'r> Formula<'r> {
    fn new(model: &'r Model, budget: &'r mut Budget) -> Formula<'r> {
        Formula { terms: SmallVec::new(), model, budget }
    }

    fn finish(self) -> Result<Expr> {
        self.budget.spend(self.terms.len())?;
        Ok(Expr::from_terms(self.terms.to_vec()))
    }

    /// Applies `op` to the last `count` operands, which for a sum or a connective may be none.
    fn apply(&mut self, op: Op, count: usize) -> Result<()> {
        match (op, count) {
            (Op::Add | Op::And | Op::Or | Op::Xor, 1) => {}
            (Op::Add | Op::And | Op::Or | Op::Xor, 0) => {
                self.terms.push(Term::Const((op == Op::And).into()));
            }
            _ => self.terms.push(op.term(count)?),
        }
        self.budget.afford(self.terms.len())
    }

    fn compare(&mut self, op: Op, a: Term, b: Term) -> Result<()> {
        self.terms.push(a);
        self.terms.push(b);
        self.apply(op, 2)
    }

    fn boolean(&self, term: Term, args: &Arguments<'_>) -> Result<Term> {
        match bounds(self.model, term).unwrap_or_default() {
            (0..=1, 0..=1) => Ok(term),
            _ => Err(args.fault("has an integer where it needs a Boolean")),
        }
    }

    /// Puts the next argument on the left of `op`, and the formula so far on its right.
    fn controlled(&mut self, op: Op, args: &mut Arguments<'_>) -> Result<()> {
        let control = self.boolean(args.term()?, args)?;
        self.terms.insert(0, control);
        self.apply(op, 2)
    }

    /// Adds the elements of the next argument, and returns how many they are.
    fn literals(&mut self, args: &mut Arguments<'_>, negated: bool) -> Result<usize> {
        let terms = args.terms()?;
        for &term in terms {
            self.terms.push(self.boolean(term, args)?);
            self.terms.extend(negated.then_some(Term::Apply(Op::Not, 1)));
        }
        Ok(terms.len())
    }

    fn connective(&mut self, name: &str, args: &mut Arguments<'_>) -> Result<bool> {
        let op = match name {
            "bool_and" | "array_bool_and" => Op::And,
            "bool_or" | "array_bool_or" => Op::Or,
            "bool_xor" | "array_bool_xor" => Op::Xor,
            "bool_right_imp" => Op::Le,
            "bool_left_imp" => Op::Ge,
            _ => return Ok(false),
        };
        if name.starts_with("array") {
            let count = self.literals(args, false)?;
            self.apply(op, count)?;
        } else {
            self.compare(op, self.boolean(args.term()?, args)?, self.boolean(args.term()?, args)?)?;
        }
        Ok(true)
    }

    fn relation(&mut self, name: &str, args: &mut Arguments<'_>) -> Result<bool> {
        let comparison = |name| {
            let is_one =
                |op: &Op| matches!(op, Op::Eq | Op::Ne | Op::Lt | Op::Le | Op::Gt | Op::Ge);
            Op::from_name(name).filter(is_one)
        };
        match name.split_once('_').unwrap_or((name, "")) {
            ("int" | "bool", op) if let Some(op) = comparison(op) => {
                self.compare(op, args.term()?, args.term()?)?;
            }
            ("int" | "bool", op) if let Some(op) = op.strip_prefix("lin_").and_then(comparison) => {
                self.linear(op, args)?;
            }
            // A square says more about bounds than a product does.
            ("int", "times") if matches!(args.rest(), [Value::Term(a), Value::Term(b), ..] if a == b) =>
            {
                self.terms.push(args.term().and(args.term())?);
                self.function(Op::Sqr, 1, args.term()?)?;
            }
            ("int", op) if let Some((op, count)) = function(op) => {
                for _ in 0..count {
                    self.terms.push(args.term()?);
                }
                self.function(op, count, args.term()?)?;
            }
            ("bool2int", "") => self.compare(Op::Eq, args.term()?, args.term()?)?,
            ("bool", "not") => self.compare(Op::Ne, args.term()?, args.term()?)?,
            ("bool", "clause") => {
                let count = self.literals(args, false)? + self.literals(args, true)?;
                self.apply(Op::Or, count)?;
            }
            ("set", "in") => self.member(args.term()?, args.set()?)?,
            ("array", "int_maximum" | "int_minimum") => {
                let (result, list) = (args.term()?, args.terms()?);
                self.terms.extend_from_slice(list);
                let op = if name.ends_with("maximum") { Op::Max } else { Op::Min };
                self.function(op, list.len(), result)?;
            }
            _ if is_element(name) => {
                let (index, list, result) = (args.term()?, args.terms()?, args.term()?);
                for (place, &term) in (1..).zip(list) {
                    self.compare(Op::Eq, index, Term::Const(place))?;
                    self.compare(Op::Eq, term, result)?;
                    self.apply(Op::And, 2)?;
                }
                self.apply(Op::Or, list.len())?;
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn function(&mut self, op: Op, count: usize, result: Term) -> Result<()> {
        if count == 0 {
            // An empty array has no least or greatest element.
            return self.apply(Op::Or, 0);
        }
        self.apply(op, count)?;
        self.terms.push(result);
        self.apply(Op::Eq, 2)
    }

    fn linear(&mut self, op: Op, args: &mut Arguments<'_>) -> Result<()> {
        let (coefficients, terms) = (args.ints()?, args.terms()?);
        args.agree([coefficients.len(), terms.len()])?;
        self.terms.reserve(3 * terms.len());
        for (coefficient, &term) in coefficients.into_iter().zip(terms) {
            match coefficient {
                1 => self.terms.push(term),
                _ => self.compare(Op::Mul, Term::Const(coefficient), term)?,
            }
        }
        self.apply(Op::Add, terms.len())?;
        self.terms.push(args.term()?);
        self.apply(op, 2)
    }

    /// Long ranges are compared with their ends, and the other values are listed.
    fn member(&mut self, term: Term, set: &Domain) -> Result<()> {
        let (mut alternatives, mut listed) = (0, Vec::new());
        for range in set.ranges() {
            if range.start().abs_diff(*range.end()) < 4 {
                listed.extend(range.map(Term::Const));
            } else {
                let ends = [(Op::Ge, *range.start(), i64::MIN), (Op::Le, *range.end(), i64::MAX)];
                let mut count = 0;
                for (op, end, _) in ends.into_iter().filter(|(_, end, open)| end != open) {
                    self.compare(op, term, Term::Const(end))?;
                    count += 1;
                }
                self.apply(Op::And, count)?;
                alternatives += 1;
            }
        }
        if !listed.is_empty() {
            self.terms.push(term);
            self.terms.extend_from_slice(&listed);
            self.apply(Op::In, 1 + listed.len())?;
            alternatives += 1;
        }
        self.apply(Op::Or, alternatives)
    }
}

/// The operator of `int_NAME`, and its number of operands.
fn function(name: &str) -> Option<(Op, usize)> {
    Some(match name {
        "abs" => (Op::Abs, 1),
        "negate" => (Op::Neg, 1),
        "plus" => (Op::Add, 2),
        "minus" => (Op::Sub, 2),
        "times" => (Op::Mul, 2),
        "div" => (Op::Div, 2),
        "mod" => (Op::Mod, 2),
        "pow" | "pow_fixed" => (Op::Pow, 2),
        "min" => (Op::Min, 2),
        "max" => (Op::Max, 2),
        _ => return None,
    })
}

/// Every FlatZinc array starts at 1, so there `_nonshifted` makes no difference.
pub(super) fn is_element(name: &str) -> bool {
    matches!(
        name.strip_suffix("_nonshifted").unwrap_or(name),
        "array_int_element"
            | "array_bool_element"
            | "array_var_int_element"
            | "array_var_bool_element"
    )
}
