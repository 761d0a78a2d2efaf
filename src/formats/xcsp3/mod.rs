//! XCSP3: the document, and what its parts share while it is read.

mod constraints;
mod diagram;
mod extension;
mod globals;
mod hybrid;
mod lists;
mod objective;
mod outline;
mod part;
mod parts;
mod template;
mod variables;

use std::cell::Cell;

use rustc_hash::FxHashMap;

use super::expression::List;
use super::limits::Budget;
use super::names::Names;
use super::xml::{Element, Xml};
use super::{Instance, Problem, ReadOptions};
use crate::{Error, Model, Result, Var};

/// The `class` of a variable that is hidden. Other solvers pass over it.
pub(super) const HIDDEN_CLASS: &str = "forecheck-hidden";

struct Reader {
    model: Model,
    names: Names,
    /// For each variable, whether a constraint names it.
    constrained: Vec<bool>,
    has_symbols: bool,
    variables: Budget,
    /// For the names of the variables, which an array writes out.
    bytes: Budget,
    terms: Budget,
    nesting: Budget,
    /// The number of each state of the last automaton, which its arguments may add to.
    states: FxHashMap<Box<str>, u32>,
    /// Whether a compact list of the present constraint has left out a cell that has no domain.
    has_gap: Cell<bool>,
    /// The `<domain>` elements that have an `id`.
    domains: FxHashMap<Box<str>, variables::Values>,
    /// A template's list with its parameters filled in, kept from one constraint to the next.
    bound: List,
}

pub(super) fn read<'a>(
    xml: &mut Xml<'a>,
    root: Element<'a>,
    first: Option<Element<'a>>,
    options: &ReadOptions,
) -> Result<Instance> {
    xml.blame(root);
    if let [Some(kind)] = root.attributes(["type"], |_| true)?
        && !matches!(kind, "CSP" | "COP")
    {
        return Err(root.unsupported_attribute("type", kind));
    }
    let mut reader = Reader {
        model: Model::new(),
        names: Names::default(),
        constrained: Vec::new(),
        has_symbols: false,
        variables: options.variables(),
        bytes: options.bytes(),
        terms: options.terms(),
        nesting: options.nesting(),
        states: FxHashMap::default(),
        has_gap: Cell::new(false),
        domains: FxHashMap::default(),
        bound: List::default(),
    };
    let mut next = Some(first.ok_or_else(|| Error::Invalid("<instance> is empty".into()))?);
    while let Some(section) = next {
        xml.blame(section);
        match section.name {
            "variables" => reader.variables(xml, section)?,
            "constraints" => reader.constraints(xml, section)?,
            "objectives" => reader.objectives(xml, section)?,
            // Advice on how to search.
            "annotations" => xml.skip(section)?,
            _ => return Err(section.unsupported_in(root)),
        }
        next = xml.child(root)?;
    }
    let fixed = if options.fix_unconstrained { reader.fix_unconstrained()? } else { Vec::new() };
    Ok(Instance { fixed, ..Instance::new(Problem::Model(reader.model), reader.names) })
}

impl Reader {
    fn fix_unconstrained(&mut self) -> Result<Vec<Var>> {
        let mut fixed = Vec::new();
        for var in self.model.vars().filter(|var| !self.constrained[var.index()]) {
            let first = self.model.domain(var).values().next();
            if let Some(first) = first {
                self.model.require(var.equals(first))?;
                fixed.push(var);
            }
        }
        Ok(fixed)
    }
}

/// Whether an attribute is one that any element may have, and that changes no meaning.
fn is_remark(key: &str) -> bool {
    matches!(key, "id" | "note" | "class")
}

/// Refuses every attribute but the remarks.
fn plain(element: Element<'_>) -> Result<Element<'_>> {
    element.attributes([], is_remark).map(|[]| element)
}
