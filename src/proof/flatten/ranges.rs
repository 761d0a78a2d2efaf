//! Ends for the domains that have none, from the comparisons that bound them.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use crate::model::{Constraint, set};
use crate::{Domain, Error, Expr, Model, Op, Result, Var};

/// A range of more values is unbounded where it runs to an end of the 64-bit integers.
const MOST_BOUNDED: usize = u32::MAX as usize;

/// Multiples of unbounded variables, plus something from `least` to `most`.
#[derive(Clone)]
struct Line {
    terms: Vec<(i128, Var)>,
    least: i128,
    most: i128,
}

/// The model's domains, ascending and with both ends.
pub(super) fn bounded_domains(model: &Model) -> Result<Vec<Domain>> {
    let ascending = |domain: &Domain| match domain.start_of_range() {
        Some(_) => domain.clone(),
        None => Domain::from_ranges(domain.ranges()),
    };
    let mut domains = Vec::from_iter(model.vars().map(|var| ascending(model.domain(var))));
    if domains.iter().any(is_unbounded) {
        close_ends(&comparisons(model, &domains), &mut domains);
    }
    // Then there is no solution, whatever the other ranges are.
    let is_hopeless = domains.iter().any(Domain::is_empty);
    for (var, domain) in model.vars().zip(&mut domains).filter(|it| is_unbounded(it.1)) {
        if !is_hopeless {
            let name = model.name(var);
            let why =
                format!("a proof cannot state the unbounded variable {name}; declare its range");
            return Err(Error::Unsupported(why));
        }
        *domain = [0].into();
    }
    Ok(domains)
}

/// The lowest value and the highest, where the domain has such an end.
fn ends(domain: &Domain) -> [Option<i64>; 2] {
    let (min, max) = domain.bounds().unwrap_or_default();
    let is_short = domain.len() <= MOST_BOUNDED;
    [(is_short || min > i64::MIN).then_some(min), (is_short || max < i64::MAX).then_some(max)]
}

fn is_unbounded(domain: &Domain) -> bool {
    ends(domain).contains(&None)
}

/// Terms that are 0 or less in every solution, from the constraints on unbounded variables.
fn comparisons(model: &Model, domains: &[Domain]) -> Vec<Expr> {
    let matters = |it: &&Constraint| it.scope().iter().any(|x| is_unbounded(&domains[x.index()]));
    let conjuncts = |expr: Expr| match expr.operation() {
        Some((Op::And, parts)) => parts,
        _ => vec![expr],
    };
    let exprs = model.constraints().iter().filter(matters).filter_map(Constraint::to_expr);
    let mut terms = Vec::new();
    for (op, operands) in
        exprs.flat_map(conjuncts).flat_map(conjuncts).filter_map(|it| it.operation())
    {
        let [a, b] = &operands[..] else { continue };
        terms.extend(matches!(op, Op::Le | Op::Lt | Op::Eq).then(|| a.clone() - b));
        terms.extend(matches!(op, Op::Ge | Op::Gt | Op::Eq).then(|| b.clone() - a));
    }
    terms
}

/// A comparison is looked at again only when one of its variables gains an end.
fn close_ends(comparisons: &[Expr], domains: &mut [Domain]) {
    let mut uses: FxHashMap<Var, Vec<usize>> = FxHashMap::default();
    for (number, term) in comparisons.iter().enumerate() {
        set(term.mentions()).into_iter().for_each(|var| uses.entry(var).or_default().push(number));
    }
    let mut waiting = VecDeque::from_iter(0..comparisons.len());
    let mut is_waiting = vec![true; comparisons.len()];
    while let Some(number) = waiting.pop_front() {
        is_waiting[number] = false;
        let Some(line) = line(&comparisons[number], domains) else { continue };
        for (var, values) in line.consequences(domains).unwrap_or_default() {
            let domain = &mut domains[var.index()];
            let had = ends(domain).map(|end| end.is_some());
            *domain = domain.intersection(&values);
            if had != ends(domain).map(|end| end.is_some()) {
                let is_new = |&&it: &&usize| !std::mem::replace(&mut is_waiting[it], true);
                waiting.extend(uses[&var].iter().filter(is_new));
            }
        }
    }
}

/// `None` if the term is not linear in the unbounded variables, or its numbers are too large.
fn line(term: &Expr, domains: &[Domain]) -> Option<Line> {
    let between = |least: i128, most: i128| Line { terms: Vec::new(), least, most };
    let variable = |var: Var| match ends(&domains[var.index()]) {
        [Some(min), Some(max)] => Some(between(min.into(), max.into())),
        _ => Some(Line { terms: vec![(1, var)], ..between(0, 0) }),
    };
    let operator = |op: Op, lines: &[Line]| match (op, lines) {
        (Op::Add, _) => lines.iter().try_fold(between(0, 0), Line::plus),
        (Op::Sub, [a, b]) => b.times(-1)?.plus(a),
        (Op::Neg, [a]) => a.times(-1),
        (Op::Mul, [a, b] | [b, a]) if a.terms.is_empty() && a.least == a.most => b.times(a.least),
        _ if lines.iter().any(|line| !line.terms.is_empty()) => None,
        _ => {
            let size = |it: &Line| it.least.saturating_abs().max(it.most.saturating_abs());
            op.magnitude(lines.iter().map(size)).map(|size| between(-size, size))
        }
    };
    term.fold(|value| Some(between(value.into(), value.into())), variable, operator)
}

impl Line {
    fn plus(mut self, other: &Line) -> Option<Line> {
        self.terms.extend(&other.terms);
        let (least, most) =
            (self.least.checked_add(other.least)?, self.most.checked_add(other.most)?);
        Some(Line { least, most, ..self })
    }

    fn times(&self, factor: i128) -> Option<Line> {
        let (a, b) = (self.least.checked_mul(factor)?, self.most.checked_mul(factor)?);
        let terms = self.terms.iter().map(|term| Some((term.0.checked_mul(factor)?, term.1)));
        Some(Line { terms: terms.collect::<Option<_>>()?, least: a.min(b), most: a.max(b) })
    }

    /// If it is 0 or less: the values that each variable is left, where all other terms have a least.
    fn consequences(&self, domains: &[Domain]) -> Option<Vec<(Var, Domain)>> {
        let terms = || self.terms.iter().filter(|term| term.0 != 0);
        let least = |&(factor, var): &(i128, Var)| {
            factor.checked_mul(ends(&domains[var.index()])[usize::from(factor < 0)]?.into())
        };
        let open = terms().filter(|term| least(term).is_none()).count();
        let total = terms().filter_map(least).try_fold(self.least, i128::checked_add)?;
        let values = |term @ &(factor, var): &(i128, Var)| {
            (open == usize::from(least(term).is_none())).then_some(())?;
            let end =
                least(term).unwrap_or(0).checked_sub(total)?.div_euclid(factor.checked_abs()?);
            match factor > 0 {
                true => Some((var, Domain::from(..=i64::try_from(end).ok()?))),
                false => Some((var, Domain::from(i64::try_from(end.checked_neg()?).ok()?..))),
            }
        };
        Some(terms().filter_map(values).collect())
    }
}
