//! Bounds from polynomials, which interval arithmetic misses when an unknown is in several terms.
//!
//! Far enough out, a polynomial in one unknown has the sign of its leading term: that is Cauchy's
//! bound on its roots.

use std::collections::BTreeMap;

use super::Interval;
use super::interval::INFINITE;
use super::polynomial::Polynomial;
use super::system::System;
use crate::Op;

/// How many terms may be looked at, in all, while definitions are substituted.
const EFFORT: usize = 1 << 16;

/// Narrows the bounds of unknowns that have an open end. Some may be left empty.
pub(super) fn narrow(system: &System, bounds: &mut [Interval]) {
    let (mut equations, mut inequalities) = (system.equations.clone(), system.inequalities.clone());
    let (mut effort, mut is_nonlinear) = (EFFORT, true);
    while is_nonlinear && effort > 0 && !bounds.iter().any(|it| it.is_empty()) {
        for equation in &equations {
            narrow_by_factors(equation, bounds);
            narrow_by_discriminant(equation, bounds);
            narrow_by_leading_terms(equation, bounds);
            narrow_by_leading_terms(&equation.negated(), bounds);
        }
        inequalities.iter().for_each(|it| narrow_by_leading_terms(it, bounds));
        // A flattened model names each product. Putting those back shows the whole polynomial.
        let Some((unknown, value)) = take_definition(&mut equations, bounds) else { return };
        is_nonlinear = false;
        for polynomial in equations.iter_mut().chain(&mut inequalities) {
            if polynomial.unknowns().any(|it| it == unknown)
                && let Some(substituted) = polynomial.substituted(unknown, &value)
            {
                *polynomial = substituted;
            }
            effort = effort.saturating_sub(polynomial.0.len());
            is_nonlinear |= polynomial.degree() > 1;
        }
    }
}

/// Removes an equation that gives an open unknown in terms of others. Products go first, and then
/// the unknown that was declared last.
fn take_definition(
    equations: &mut Vec<Polynomial>,
    bounds: &[Interval],
) -> Option<(usize, Polynomial)> {
    let defined = |(place, equation): (usize, &Polynomial)| {
        let units = equation.0.iter().filter(|term| term.0.len() == 1 && term.1.abs() == 1);
        let mut open = units.map(|term| term.0[0]).filter(|&it| !bounds[it].is_finite());
        let unknown =
            open.rfind(|&own| equation.unknowns().filter(|&it| it == own).count() == 1)?;
        let is_name = equation.0.iter().filter(|term| term.0.len() == 1).count() == 1;
        Some((equation.degree() > 1 && is_name, unknown, place))
    };
    let (_, unknown, place) = equations.iter().enumerate().filter_map(defined).max()?;
    let equation = equations.swap_remove(place);
    let scaled = if equation.coefficient(&[unknown]) > 0 { equation } else { equation.negated() };
    Some((unknown, Polynomial::unknown(unknown).minus(&scaled)?))
}

/// `axy + bx + cy + d = 0` is `(ax + c)(ay + b) = bc − ad`, which bounds both factors unless it is 0.
fn narrow_by_factors(equation: &Polynomial, bounds: &mut [Interval]) -> Option<()> {
    let mut products = equation.0.iter().filter(|term| term.0.len() > 1);
    let (Some((product, a)), None) = (products.next(), products.next()) else { return None };
    let &[x, y] = &product[..] else { return None };
    (x != y && equation.unknowns().all(|it| it == x || it == y)).then_some(())?;
    let [b, c, d] = [&[x][..], &[y], &[]].map(|monomial| equation.coefficient(monomial));
    let product = b.checked_mul(c)?.checked_sub(a.checked_mul(d)?).filter(|&it| it != 0)?;
    let reach = Interval::around_zero(product.checked_abs()?.checked_add(b.abs().max(c.abs()))?);
    [x, y].into_iter().for_each(|it| bounds[it] = bounds[it].meet(reach));
    Some(())
}

/// `ax² + bxy + cy² + d = 0` is `(2ax + by)² − Dy² = −4ad`, where D is the discriminant. If D is
/// negative, that is a sum of squares. If it is a square, that is a product. Either bounds y.
fn narrow_by_discriminant(equation: &Polynomial, bounds: &mut [Interval]) -> Option<()> {
    let (x, y) = (equation.unknowns().min()?, equation.unknowns().max()?);
    let is_of_form = equation.0.iter().all(|term| matches!(term.0.len(), 0 | 2));
    (x != y && is_of_form && equation.unknowns().all(|it| it == x || it == y)).then_some(())?;
    let [a, b, c, d] = [&[x, x][..], &[x, y], &[y, y], &[]].map(|it| equation.coefficient(it));
    let discriminant = b.checked_mul(b)?.checked_sub(a.checked_mul(c)?.checked_mul(4)?)?;
    let is_square = discriminant > 0 && discriminant.isqrt().pow(2) == discriminant;
    (discriminant < 0 || is_square).then_some(())?;
    for (unknown, other_square) in [(y, a), (x, c)] {
        let reach = other_square.checked_mul(d)?.checked_mul(4)?.checked_abs()?;
        if reach > 0 {
            bounds[unknown] = bounds[unknown].meet(Interval::around_zero(reach));
        }
    }
    Some(())
}

/// For `polynomial ≤ 0`, taken as a sum of polynomials in one open unknown each, and a rest.
fn narrow_by_leading_terms(polynomial: &Polynomial, bounds: &mut [Interval]) {
    if polynomial.degree() < 2 || polynomial.unknowns().any(|it| bounds[it].is_empty()) {
        return;
    }
    let zero = Interval::new(0, 0);
    let (mut parts, mut rest) = (BTreeMap::<usize, Vec<Interval>>::new(), zero);
    for (monomial, coefficient) in &polynomial.0 {
        let (open, closed): (Vec<usize>, Vec<usize>) =
            monomial.iter().partition(|&&it| !bounds[it].is_finite());
        let coefficient = Interval::new(*coefficient, *coefficient).mul(product(&closed, bounds));
        if open.is_empty() || open[0] != open[open.len() - 1] {
            rest = rest.add(coefficient.mul(product(&open, bounds)));
            continue;
        }
        let part = parts.entry(open[0]).or_default();
        part.resize(part.len().max(open.len() + 1), zero);
        part[open.len()] = part[open.len()].add(coefficient);
    }
    let values = Vec::from_iter(parts.iter().map(|(&it, part)| values(part, bounds[it])));
    for (own, (&unknown, part)) in parts.iter_mut().enumerate() {
        let others = values.iter().enumerate().filter(|it| it.0 != own);
        let least = others.fold(rest, |sum, it| sum.add(*it.1)).low;
        part[0] = Interval::new(least, least);
        let possible = pieces(part, bounds[unknown]).filter(|&it| horner(part, it).low <= 0);
        bounds[unknown] = possible.fold(Interval::EMPTY, Interval::union);
    }
}

fn product(monomial: &[usize], bounds: &[Interval]) -> Interval {
    let power = |same: &[usize]| {
        let exponent = Interval::new(same.len() as i128, same.len() as i128);
        Interval::of(Op::Pow, [bounds[same[0]], exponent].into_iter())
    };
    monomial.chunk_by(|a, b| a == b).map(power).fold(Interval::new(1, 1), Interval::mul)
}

/// The parts of x below, between and above all the roots. Coefficients come lowest degree first.
fn pieces(coefficients: &[Interval], x: Interval) -> impl Iterator<Item = Interval> + use<> {
    let reach = coefficients.iter().map(|it| it.magnitude()).max().unwrap_or(0) + 1;
    let ends = [(-INFINITE, -reach), (-reach, reach), (reach, INFINITE)];
    ends.into_iter()
        .map(move |(low, high)| x.meet(Interval::new(low, high)))
        .filter(|it| !it.is_empty())
}

fn horner(coefficients: &[Interval], x: Interval) -> Interval {
    coefficients.iter().rfold(Interval::new(0, 0), |higher, &own| higher.mul(x).add(own))
}

fn values(coefficients: &[Interval], x: Interval) -> Interval {
    pieces(coefficients, x)
        .map(|it| horner(coefficients, it))
        .fold(Interval::EMPTY, Interval::union)
}
