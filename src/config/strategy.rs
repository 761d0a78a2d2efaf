//! A model's own advice on how to search.

use crate::Var;

/// Which variables to branch on first, and how: what a FlatZinc file's search annotations say.
///
/// The default is empty, which leaves search free. The reference engine does not follow one.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Strategy {
    /// Each is followed until its variables have values. Search is then free.
    pub(crate) phases: Vec<Phase>,
    pub(crate) is_advice: bool,
}

impl Strategy {
    /// The same as mere advice: search is free, and follows it for as much of the time as it sees fit.
    #[must_use]
    pub fn into_advice(self) -> Strategy {
        Strategy { is_advice: true, ..self }
    }

    /// Whether search has to follow it.
    pub(crate) fn is_binding(&self) -> bool {
        !self.phases.is_empty() && !self.is_advice
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Phase {
    pub(crate) vars: Vec<Var>,
    pub(crate) var_choice: VarChoice,
    pub(crate) value_choice: ValueChoice,
}

/// Named as in FlatZinc. Ties go to the first listed.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(not(feature = "formats"), allow(dead_code))]
pub(crate) enum VarChoice {
    InputOrder,
    FirstFail,
    AntiFirstFail,
    Smallest,
    Largest,
    Occurrence,
    MostConstrained,
    MaxRegret,
    DomWDeg,
}

/// Named as in FlatZinc, less the prefix `indomain`. `Out…` is `outdomain_…`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(not(feature = "formats"), allow(dead_code))]
pub(crate) enum ValueChoice {
    Min,
    Max,
    Middle,
    Median,
    Random,
    Split,
    ReverseSplit,
    Interval,
    OutMin,
    OutMax,
}
