//! Bounded stand-ins for a model that has unbounded variables.

use super::narrow;
use crate::model::{Measure, Objective};
use crate::{Expr, Model, Sense};

/// Where an objective is cut off on its bad side. The lower ceiling leaves room for products.
const CEILINGS: [i64; 2] = [1 << 40, 1 << 24];

/// How far a variable reaches past its other bound, or past zero. Solvers of 32 bits stop here.
const REACH: i128 = 1 << 31;

/// A part of a model. Its solutions are the model's own, and so is its optimum. Its count, or the
/// verdict that it has no solution, is not.
pub(crate) struct CutOff {
    pub(crate) model: Model,
    /// The part has every solution whose objective is this good or better.
    pub(crate) worst: Option<i64>,
}

/// The parts to try, the largest first.
pub(crate) fn cut_offs(model: &Model) -> Vec<CutOff> {
    if model.vars().all(|var| narrow::is_bounded(model.domain(var))) {
        return Vec::new();
    }
    let parts = match model.objective() {
        None => vec![(box_sides(model), None)],
        Some(Objective { sense, measure: Measure::Value(term) }) => {
            let cut = |ceiling: i64| match sense {
                Sense::Minimize => (vec![term.clone().at_most(ceiling)], Some(ceiling)),
                Sense::Maximize => (vec![term.clone().at_least(-ceiling)], Some(-ceiling)),
            };
            CEILINGS.map(cut).into()
        }
        Some(_) => Vec::new(),
    };
    let part = |(cuts, worst): (Vec<Expr>, _)| {
        let mut model = model.clone();
        cuts.into_iter().try_for_each(|cut| model.require(cut)).ok()?;
        Some(CutOff { model, worst })
    };
    parts.into_iter().filter(|(cuts, _)| !cuts.is_empty()).filter_map(part).collect()
}

/// A bound for each side of a variable that the constraints leave open.
fn box_sides(model: &Model) -> Vec<Expr> {
    let bounds = narrow::bounds(model, false).ok().flatten().unwrap_or_default();
    let mut sides = Vec::new();
    for (var, within) in model.vars().zip(bounds) {
        let [below, above] = within.open_ends();
        let (low, high) = (within.high.min(0) - REACH, within.low.max(0) + REACH);
        sides.extend(i64::try_from(low).ok().filter(|_| below).map(|low| var.at_least(low)));
        sides.extend(i64::try_from(high).ok().filter(|_| above).map(|high| var.at_most(high)));
    }
    sides
}
