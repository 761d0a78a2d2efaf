//! What the parts of an XCSP3 file share while it is read.

use std::cell::Cell;

use rustc_hash::FxHashMap;

use crate::formats::expression::List;
use crate::formats::limits::Budget;
use crate::formats::names::Names;
use crate::formats::xml::Element;
use crate::{Domain, Model, Result};

/// The `class` of a variable that is hidden. Other solvers pass over it.
pub(in crate::formats) const HIDDEN_CLASS: &str = "forecheck-hidden";

pub(super) struct Reader {
    pub model: Model,
    pub names: Names,
    /// For each variable, whether a constraint names it.
    pub constrained: Vec<bool>,
    pub has_symbols: bool,
    pub variables: Budget,
    /// For the names of the variables, which an array writes out.
    pub bytes: Budget,
    pub terms: Budget,
    pub nesting: Budget,
    /// The number of each state of the last automaton, which its arguments may add to.
    pub states: FxHashMap<Box<str>, u32>,
    /// Whether a compact list of the present constraint has left out a cell that has no domain.
    pub has_gap: Cell<bool>,
    /// The `<domain>` elements that have an `id`.
    pub domains: FxHashMap<Box<str>, Values>,
    /// A template's list with its parameters filled in, kept from one constraint to the next.
    pub bound: List,
}

/// Whether an attribute is one that any element may have, and that changes no meaning.
pub(super) fn is_remark(key: &str) -> bool {
    matches!(key, "id" | "note" | "class")
}

/// Refuses every attribute but the remarks.
pub(super) fn plain(element: Element<'_>) -> Result<Element<'_>> {
    element.attributes([], is_remark).map(|[]| element)
}

/// A domain, and whether its values are symbols.
pub(super) type Values = (Domain, bool);
