//! Bounded stand-ins for a model that has unbounded variables.

use super::{Interval, narrow, small_model};
use crate::model::{Measure, Objective};
use crate::{Expr, Model, Sense, Var};

/// Where an objective is cut off on its bad side. The lower ceiling leaves room for products.
const CEILINGS: [i64; 2] = [1 << 40, 1 << 24];

/// How far a variable reaches past its other bound, or past zero. Solvers of 32 bits stop at the
/// first, and the others leave room for powers.
const REACHES: [i128; 3] = [1 << 31, 1 << 16, 1 << 6];

/// A box that provably holds the answer is used if it is no larger than this, so that sums still fit.
const LARGEST_PROVED_REACH: i128 = 1 << 44;

/// An objective that cannot be shown to stop short of this, on its good side, may have no optimum.
const BEST_CONCEIVABLE: i64 = 1 << 62;

/// A part of a model. Its solutions are the model's own.
pub(crate) struct CutOff {
    pub(crate) model: Model,
    pub(crate) keeps: Keeps,
}

/// What a part is known to have of the whole.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Keeps {
    /// Every solution, as far as the variables that are not hidden tell, and the optimum.
    Solutions,
    /// A solution if there is any, and the optimum.
    Verdict,
    /// Every solution whose objective is this good or better.
    AsGoodAs(i64),
    Nothing,
}

/// The parts to try, those that keep the most first.
pub(crate) fn cut_offs(model: &Model) -> Vec<CutOff> {
    if model.vars().all(|var| narrow::is_bounded(model.domain(var))) {
        return Vec::new();
    }
    let Ok(Some(bounds)) = narrow::bounds(model) else { return Vec::new() };
    let best =
        if model.sense() == Some(Sense::Minimize) { -BEST_CONCEIVABLE } else { BEST_CONCEIVABLE };
    let has_optimum = model.sense().is_none() || has_none_better(model, best.into());
    let proved = proved_box(model, &bounds).filter(|_| has_optimum);
    let ceilings = CEILINGS.into_iter().filter_map(|it| ceiling(model, it));
    let guessed = REACHES.map(|reach| (guessed_box(model, &bounds, reach), Keeps::Nothing));
    let part = |(cuts, keeps): (Vec<Expr>, Keeps)| {
        let mut model = model.clone();
        cuts.into_iter().try_for_each(|cut| model.require(cut)).ok()?;
        Some(CutOff { model, keeps })
    };
    let parts =
        proved.into_iter().chain(ceilings).chain(guessed.into_iter().filter(|_| has_optimum));
    parts.filter(|(cuts, _)| !cuts.is_empty()).filter_map(part).collect()
}

/// Whether it can be shown, without search, that no solution has a better objective than this.
pub(crate) fn has_none_better(model: &Model, value: i128) -> bool {
    let (Some(Objective { sense, measure: Measure::Value(term) }), Ok(value)) =
        (model.objective(), i64::try_from(value))
    else {
        return false;
    };
    let mut better = model.clone();
    let demand = match sense {
        Sense::Minimize => term.clone().less_than(value),
        Sense::Maximize => term.clone().greater_than(value),
    };
    better.require(demand).is_ok() && matches!(narrow::bounds(&better), Ok(None))
}

fn proved_box(model: &Model, bounds: &[Interval]) -> Option<(Vec<Expr>, Keeps)> {
    let reaches = small_model::reaches(model, bounds)?;
    let sides = |&(var, reach): &(Var, i128)| {
        let reach = Some(reach).filter(|&it| it <= LARGEST_PROVED_REACH)? as i64;
        Some(var.at_least(-reach) & var.at_most(reach))
    };
    let cuts_only_hidden = reaches.iter().all(|it| model.is_hidden(it.0));
    let keeps = if cuts_only_hidden { Keeps::Solutions } else { Keeps::Verdict };
    Some((reaches.iter().map(sides).collect::<Option<_>>()?, keeps))
}

fn ceiling(model: &Model, ceiling: i64) -> Option<(Vec<Expr>, Keeps)> {
    let Objective { sense, measure: Measure::Value(term) } = model.objective()? else {
        return None;
    };
    Some(match sense {
        Sense::Minimize => (vec![term.clone().at_most(ceiling)], Keeps::AsGoodAs(ceiling)),
        Sense::Maximize => (vec![term.clone().at_least(-ceiling)], Keeps::AsGoodAs(-ceiling)),
    })
}

/// A bound for each side of a variable that the constraints leave outside 64 bits.
fn guessed_box(model: &Model, bounds: &[Interval], reach: i128) -> Vec<Expr> {
    let mut sides = Vec::new();
    for (var, within) in model.vars().zip(bounds) {
        let [below, above] = [within.low, within.high].map(|end| i64::try_from(end).is_err());
        let (low, high) = (within.high.min(0) - reach, within.low.max(0) + reach);
        sides.extend(i64::try_from(low).ok().filter(|_| below).map(|low| var.at_least(low)));
        sides.extend(i64::try_from(high).ok().filter(|_| above).map(|high| var.at_most(high)));
    }
    sides
}
