//! Ends for the domains that have none, from the comparisons that bound them.

use crate::model::Constraint;
use crate::{Domain, Error, Expr, Model, Op, Result, Var};

/// A range of more values is unbounded where it runs to an end of the 64-bit integers.
const MOST_BOUNDED: usize = u32::MAX as usize;

/// `slope` times the unbounded variable, plus something from `least` to `most`.
#[derive(Clone, Copy)]
struct Line {
    slope: i128,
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
    let mut waiting = Vec::new();
    if domains.iter().any(is_unbounded) {
        let matters =
            |it: &&Constraint| it.scope().iter().any(|x| is_unbounded(&domains[x.index()]));
        waiting.extend(model.constraints().iter().filter(matters).filter_map(Constraint::to_expr));
    }
    // Each comparison is used once, when all its variables but one have their ends.
    loop {
        let before = waiting.len();
        waiting.retain(|expr| !narrow(expr, &mut domains));
        if waiting.len() == before {
            break;
        }
    }
    match model.vars().find(|var| is_unbounded(&domains[var.index()])) {
        None => Ok(domains),
        Some(var) => Err(Error::Unsupported(format!(
            "a proof cannot state the unbounded variable {}; declare its range",
            model.name(var)
        ))),
    }
}

fn is_unbounded(domain: &Domain) -> bool {
    let reaches_an_end = |(min, max)| min == i64::MIN || max == i64::MAX;
    domain.len() > MOST_BOUNDED && domain.bounds().is_some_and(reaches_an_end)
}

/// Tells whether the expression can be of no further use.
fn narrow(expr: &Expr, domains: &mut [Domain]) -> bool {
    let open = crate::model::set(expr.mentions().filter(|x| is_unbounded(&domains[x.index()])));
    let [x] = open[..] else { return open.is_empty() };
    let Some((op, operands)) = expr.operation() else { return true };
    let signs: &[i128] = match (op, &operands[..]) {
        (Op::And, parts) => {
            parts.iter().filter(|it| it.is_condition()).for_each(|it| narrow_part(it, domains));
            return true;
        }
        (Op::Le | Op::Lt, [_, _]) => &[1],
        (Op::Ge | Op::Gt, [_, _]) => &[-1],
        (Op::Eq, [_, _]) => &[1, -1],
        _ => &[],
    };
    for &sign in signs {
        let difference = line(&(operands[0].clone() - &operands[1]), x, domains);
        // slope × x + least ≤ 0.
        let Some(Line { slope, least, .. }) = difference.and_then(|it| it.times(sign)) else {
            break;
        };
        let Some(end) = least.checked_neg().and_then(|it| it.checked_div_euclid(slope.abs()))
        else {
            break;
        };
        let values = match (i64::try_from(end), i64::try_from(-end)) {
            (Ok(end), _) if slope > 0 => Domain::from(..=end),
            (_, Ok(end)) if slope < 0 => Domain::from(end..),
            _ => continue,
        };
        domains[x.index()] = domains[x.index()].intersection(&values);
    }
    true
}

/// A conjunction within a conjunction is not opened, so that no depth can overflow the stack.
fn narrow_part(part: &Expr, domains: &mut [Domain]) {
    if !matches!(part.operation(), Some((Op::And, _))) {
        narrow(part, domains);
    }
}

/// `None` if the term is not linear in x, or its numbers are too large.
fn line(term: &Expr, x: Var, domains: &[Domain]) -> Option<Line> {
    let between = |least: i128, most: i128| Line { slope: 0, least, most };
    let variable = |var: Var| match domains[var.index()].bounds()? {
        _ if var == x => Some(Line { slope: 1, least: 0, most: 0 }),
        (min, max) => Some(between(min.into(), max.into())),
    };
    let operator = |op: Op, lines: &[Line]| match (op, lines) {
        (Op::Add, _) => lines.iter().try_fold(between(0, 0), |sum, line| sum.plus(*line)),
        (Op::Sub, &[a, b]) => a.plus(b.times(-1)?),
        (Op::Neg, &[a]) => a.times(-1),
        (Op::Mul, &[a, b] | &[b, a]) if a.slope == 0 && a.least == a.most => b.times(a.least),
        _ if lines.iter().any(|line| line.slope != 0) => None,
        _ => {
            let sizes =
                lines.iter().map(|it| it.least.saturating_abs().max(it.most.saturating_abs()));
            op.magnitude(sizes).map(|size| between(-size, size))
        }
    };
    term.fold(|value| Some(between(value.into(), value.into())), variable, operator)
}

impl Line {
    fn plus(self, other: Line) -> Option<Line> {
        Some(Line {
            slope: self.slope.checked_add(other.slope)?,
            least: self.least.checked_add(other.least)?,
            most: self.most.checked_add(other.most)?,
        })
    }

    fn times(self, factor: i128) -> Option<Line> {
        let (a, b) = (self.least.checked_mul(factor)?, self.most.checked_mul(factor)?);
        Some(Line { slope: self.slope.checked_mul(factor)?, least: a.min(b), most: a.max(b) })
    }
}
