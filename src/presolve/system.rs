//! The comparisons that a model requires, as polynomial equations and inequalities.
//!
//! The first unknowns are the model's variables. Each later one stands for a subterm that is no
//! polynomial, such as a maximum, and comes with what is linear about that.

use rustc_hash::FxHashMap;

use super::elimination::Inequality;
use super::polynomial::{Monomial, Polynomial};
use super::{Interval, syntax};
use crate::model::Term;
use crate::{Expr, Op, Var};

/// How many terms may be handled in all. Later expressions are left out.
const EFFORT: usize = 1 << 18;

pub(crate) struct System {
    /// Each is 0.
    pub(super) equations: Vec<Polynomial>,
    /// Each is 0 at most.
    pub(super) inequalities: Vec<Polynomial>,
    /// How many unknowns there are.
    pub(super) unknowns: usize,
    subterms: FxHashMap<(Op, Vec<Polynomial>), usize>,
    monomials: FxHashMap<Monomial, usize>,
    effort: usize,
}

impl System {
    pub(crate) fn new(variables: usize) -> System {
        System {
            equations: Vec::new(),
            inequalities: Vec::new(),
            unknowns: variables,
            subterms: FxHashMap::default(),
            monomials: FxHashMap::default(),
            effort: EFFORT,
        }
    }

    /// Adds what it can of an expression that must be true, with constants for fixed variables.
    pub(crate) fn require(&mut self, expr: &Expr, bounds: &impl Fn(Var) -> Interval) {
        for conjunct in syntax::conjuncts(expr) {
            self.comparison(conjunct, bounds);
        }
    }

    fn comparison(&mut self, terms: &[Term], bounds: &impl Fn(Var) -> Interval) -> Option<()> {
        let (op, operands) = required_comparison(terms, bounds)?;
        for pair in self.operands(operands, bounds)?.windows(2) {
            let (less, more) = if matches!(op, Op::Ge | Op::Gt) { (1, 0) } else { (0, 1) };
            let gap = Polynomial::constant(matches!(op, Op::Lt | Op::Gt));
            let difference = Polynomial::sum([&pair[less], &pair[more].negated(), &gap])?;
            if op == Op::Eq { &mut self.equations } else { &mut self.inequalities }
                .push(difference);
        }
        Some(())
    }

    fn operands(
        &mut self,
        terms: &[Term],
        bounds: &impl Fn(Var) -> Interval,
    ) -> Option<Vec<Polynomial>> {
        let mut stack: Vec<Polynomial> = Vec::new();
        for &term in terms {
            let value = match term {
                Term::Const(value) => Polynomial::constant(value),
                Term::Var(var) => match bounds(var).only() {
                    Some(value) => Polynomial::constant(value),
                    None => Polynomial::unknown(var.index()),
                },
                Term::Apply(op, count) => {
                    let args = stack.split_off(stack.len() - count as usize);
                    self.apply(op, args)?
                }
            };
            self.effort = self.effort.checked_sub(1 + value.0.len())?;
            stack.push(value);
        }
        Some(stack)
    }

    fn apply(&mut self, op: Op, args: Vec<Polynomial>) -> Option<Polynomial> {
        let last = args.last()?.as_constant();
        let expanded = match op {
            Op::Neg => Some(args[0].negated()),
            Op::Add => Polynomial::sum(&args),
            Op::Sub => args[0].minus(&args[1]),
            Op::Sqr => args[0].power(2),
            Op::Mul => args.iter().try_fold(Polynomial::constant(1), |all, arg| all.times(arg)),
            Op::Pow => last.and_then(|exponent| args[0].power(exponent.try_into().ok()?)),
            Op::Dist => self.apply(Op::Abs, vec![args[0].minus(&args[1])?]),
            Op::Mod if last.is_some_and(|divisor| divisor != 0) => {
                args[0].minus(&self.apply(Op::Div, args.clone())?.times(&args[1])?)
            }
            _ => None,
        };
        expanded.or_else(|| self.subterm(op, args))
    }

    /// The unknown for a subterm. What is said of it can be met whatever its operands are, so it does
    /// no harm where the subterm has no value.
    fn subterm(&mut self, op: Op, args: Vec<Polynomial>) -> Option<Polynomial> {
        let number = match op {
            // Each `consequences::one_of` is a choice of its own.
            Op::If => self.unknowns,
            _ => *self.subterms.entry((op, args.clone())).or_insert(self.unknowns),
        };
        let own = Polynomial::unknown(number);
        if number < self.unknowns {
            return Some(own);
        }
        self.unknowns += 1;
        let said = match (op, args.last()?.as_constant()) {
            (Op::Max, _) => args.iter().map(|arg| arg.minus(&own)).collect(),
            (Op::Min, _) => args.iter().map(|arg| own.minus(arg)).collect(),
            (Op::Abs, _) => vec![args[0].minus(&own), args[0].negated().minus(&own)],
            (Op::Div, Some(divisor)) if divisor != 0 => {
                let remainder = args[0].minus(&own.times(&args[1])?)?;
                let most = Polynomial::constant(divisor.abs() - 1);
                vec![remainder.minus(&most), remainder.negated().minus(&most)]
            }
            _ => Vec::new(),
        };
        self.inequalities.extend(said.into_iter().flatten());
        Some(own)
    }

    /// `polynomial ≤ 0` as terms and a bound, with an unknown for each product.
    pub(super) fn linear(&mut self, polynomial: &Polynomial) -> (Vec<(usize, i128)>, i128) {
        let term = |(monomial, coefficient): &(Monomial, i128)| match monomial[..] {
            [] => None,
            [only] => Some((only, *coefficient)),
            _ => {
                let number = *self.monomials.entry(monomial.clone()).or_insert(self.unknowns);
                self.unknowns = self.unknowns.max(number + 1);
                Some((number, *coefficient))
            }
        };
        (polynomial.0.iter().filter_map(term).collect(), -polynomial.coefficient(&[]))
    }

    /// Every polynomial that is 0 at most. An equation gives two.
    pub(super) fn sides(&self) -> Vec<Polynomial> {
        let both = self.equations.iter().flat_map(|it| [it.clone(), it.negated()]);
        both.chain(self.inequalities.iter().cloned()).collect()
    }

    pub(crate) fn linear_inequalities(&mut self) -> Vec<Inequality> {
        let sides = self.sides();
        let row = |side: &Polynomial| {
            let (terms, bound) = self.linear(side);
            Inequality::new(terms, bound, Vec::new())
        };
        sides.iter().filter_map(row).collect()
    }
}

/// The operator and operands of a comparison that must hold: the whole, or what a true variable implies.
fn required_comparison<'a>(
    terms: &'a [Term],
    bounds: &impl Fn(Var) -> Interval,
) -> Option<(Op, &'a [Term])> {
    let terms = match terms {
        [Term::Var(control), rest @ .., Term::Apply(Op::Iff | Op::Imp, 2)]
            if bounds(*control).low > 0 && syntax::is_whole(rest) =>
        {
            rest
        }
        _ => terms,
    };
    match terms {
        [operands @ .., Term::Apply(op @ (Op::Eq | Op::Le | Op::Lt | Op::Ge | Op::Gt), _)] => {
            Some((*op, operands))
        }
        _ => None,
    }
}
