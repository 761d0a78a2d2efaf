//! What can be told from how an expression is written.

use crate::model::Term;
use crate::{Expr, Op};

/// The parts of a conjunction, however it is nested.
pub(super) fn conjuncts(expr: &Expr) -> Vec<&[Term]> {
    let (terms, mut parts) = (expr.terms(), Vec::new());
    // From the right, which is from the root down: the operands that the current part still lacks.
    let (mut end, mut wanted) = (0, 0);
    for (i, term) in terms.iter().enumerate().rev() {
        if wanted == 0 && !matches!(term, Term::Apply(Op::And, _)) {
            (end, wanted) = (i + 1, 1);
        }
        if wanted > 0 {
            wanted = wanted - 1 + if let Term::Apply(_, count) = term { *count } else { 0 };
            parts.extend((wanted == 0).then(|| &terms[i..end]));
        }
    }
    parts.reverse();
    parts
}

/// Whether some terms make up one expression.
pub(super) fn is_whole(terms: &[Term]) -> bool {
    let after = |waiting: u32, term: &Term| match term {
        Term::Apply(_, count) => waiting.checked_sub(*count).map(|left| left + 1),
        _ => Some(waiting + 1),
    };
    terms.iter().try_fold(0, after) == Some(1)
}

/// What makes an expression lose strength when it is taken apart.
#[derive(Clone, Copy, Default)]
struct Traits {
    mentions: usize,
    /// It is a condition, or has one in it.
    has_condition: bool,
    /// It has a condition inside another.
    compound: bool,
    /// It compares variables with each other; with `=`; in more than linear terms.
    relates: bool,
    equates: bool,
    nonlinear: bool,
}

/// The most assignments for which a table does better than the parts of an expression on `arity`
/// variables. Clauses and linear inequalities lose nothing, and so never want one.
pub(super) fn table_limit(expr: &Expr, arity: usize) -> usize {
    let Traits { mentions, compound, relates, equates, nonlinear, .. } = traits(expr);
    match arity {
        0 => usize::MAX,
        1 if nonlinear || compound => 1 << 16,
        2 if nonlinear || (equates && compound) => 1 << 20,
        2 if matches!(expr.terms(), [_, _, Term::Apply(Op::Ne, _)]) => 1 << 20,
        2 if compound && relates => 1 << 12,
        _ if nonlinear => 1 << 15,
        3 if equates && !compound => 1 << 15,
        _ if compound && relates && mentions > arity => 1 << 10,
        _ => 0,
    }
}

#[cfg(feature = "formats")]
pub(super) fn table_limit_if_nonlinear_pair(expr: &Expr, arity: usize) -> usize {
    if arity <= 2 && traits(expr).nonlinear { table_limit(expr, arity) } else { 0 }
}

fn traits(expr: &Expr) -> Traits {
    let variable = |_| Some(Traits { mentions: 1, ..Traits::default() });
    let traits =
        expr.fold(|_| Some(Traits::default()), variable, |op, args| Some(combine(op, args)));
    traits.unwrap_or_default()
}

fn combine(op: Op, args: &[Traits]) -> Traits {
    let any = |has: fn(&Traits) -> bool| args.iter().any(has);
    let mentions = args.iter().map(|arg| arg.mentions).sum();
    let varying = args.iter().filter(|arg| arg.mentions > 0).count();
    let compares =
        matches!(op, Op::Lt | Op::Le | Op::Ge | Op::Gt | Op::Eq | Op::Ne | Op::In | Op::NotIn);
    let is_logic = matches!(op, Op::Not | Op::And | Op::Or | Op::Xor | Op::Iff | Op::Imp);
    let nonlinear = match op {
        Op::Neg | Op::Add | Op::Sub => false,
        Op::Mul => varying > 1,
        Op::In | Op::NotIn | Op::Xor => args.len() > 2,
        _ => !compares && !is_logic,
    };
    Traits {
        mentions,
        has_condition: compares || is_logic || any(|arg| arg.has_condition),
        compound: any(|arg| arg.has_condition),
        relates: (compares && mentions > 1) || any(|arg| arg.relates),
        equates: (op == Op::Eq && mentions > 1) || any(|arg| arg.equates),
        nonlinear: nonlinear || any(|arg| arg.nonlinear),
    }
}
