//! XCSP3: the document and its sections.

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
pub(super) mod reader;
mod template;
mod variables;

use std::cell::Cell;

use rustc_hash::FxHashMap;

use super::expression::List;
use super::names::Names;
use super::xml::{Element, Xml};
use super::{Instance, Problem, ReadOptions};
use crate::{Error, Model, Result, Var};
use reader::Reader;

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
