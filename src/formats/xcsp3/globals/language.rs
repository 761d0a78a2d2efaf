//! `<regular>` and `<mdd>`.

use std::sync::Arc;

use crate::formats::expression::Piece;
use crate::formats::limits::ITEM_TERMS;
use crate::formats::xcsp3::diagram::{Sorted, Transition};
use crate::formats::xcsp3::parts::Parts;
use crate::model::set;
use crate::{Automaton, Domain, Expr, Result};

pub(super) fn regular(parts: &mut Parts<'_>) -> Result<()> {
    let (start, accepting) = (states(parts, "start")?, states(parts, "final")?);
    parts.expect_len("start", start.len(), 1)?;
    let list = word(parts)?;
    let transitions = transitions(parts, &list)?;
    let automaton = Automaton { start: start[0], transitions, accepting: accepting.into() };
    parts.model.regular(list, &automaton)
}

pub(super) fn mdd(parts: &mut Parts<'_>) -> Result<()> {
    let list = word(parts)?;
    let (start, accepting) = root_and_terminals(parts, list.len())?;
    let transitions = transitions(parts, &list)?;
    parts.model.regular(list, &Automaton { start, transitions, accepting })
}

fn root_and_terminals(parts: &mut Parts<'_>, length: usize) -> Result<(u32, Arc<[u32]>)> {
    if let Some((known_length, root, terminals)) = &parts.diagram.ends
        && *known_length == length
    {
        return Ok((*root, terminals.clone()));
    }
    let (mut roots, terminals) = parts.diagram.roots_and_terminals();
    if roots.len() > 1 {
        // Nothing leads to a stray node either, but its paths are shorter than the list.
        let spanning = parts.diagram.steps_before(&terminals, length);
        roots.retain(|root| spanning.binary_search(root).is_ok());
    }
    let [root] = roots[..] else {
        return Err(parts.invalid(format!("has {} roots, not 1", roots.len())));
    };
    let terminals: Arc<[u32]> = terminals.into();
    parts.diagram.ends = Some((length, root, terminals.clone()));
    Ok((root, terminals))
}

fn states(parts: &mut Parts<'_>, name: &str) -> Result<Vec<u32>> {
    let state = |item: &[Piece]| if let [Piece::State(state)] = *item { Some(state) } else { None };
    let states: Option<Vec<u32>> = parts.take(name)?.items.items().map(state).collect();
    states.map(set).ok_or_else(|| parts.invalid(format!("has what is no state in <{name}>")))
}

/// The terms that the automaton reads.
fn word(parts: &mut Parts<'_>) -> Result<Vec<Expr>> {
    let transitions = parts.take("transitions")?.items;
    if !matches!((transitions.pieces(), parts.name()), ([], _) | ([Piece::Set], "mdd")) {
        return Err(parts.invalid("has what is no transition in <transitions>"));
    }
    parts.values("list")
}

/// The transitions, with each condition written out for the values that the list can take.
fn transitions(parts: &mut Parts<'_>, list: &[Expr]) -> Result<Arc<[Transition]>> {
    let labelled = if parts.diagram.conditions.is_empty() { &[] } else { list };
    let alphabet = alphabet(parts, labelled)?;
    if let Some(sorted) = parts.diagram.sorted.as_ref().filter(|it| it.alphabet == alphabet) {
        return Ok(sorted.transitions.clone());
    }
    parts.terms.spend(parts.diagram.transitions.len() + parts.diagram.conditions.len())?;
    let mut transitions = parts.diagram.transitions.clone();
    for (from, allowed, to) in &parts.diagram.conditions {
        let labels = allowed.intersection(&alphabet);
        parts.terms.spend(labels.len().saturating_mul(ITEM_TERMS))?;
        transitions.extend(labels.values().map(|label| (*from, label, *to)));
    }
    let transitions: Arc<[Transition]> = set(transitions).into();
    parts.diagram.sorted = Some(Sorted { alphabet, transitions: transitions.clone() });
    Ok(transitions)
}

/// Every value that some terms can take, and for an expression perhaps more.
fn alphabet(parts: &mut Parts<'_>, terms: &[Expr]) -> Result<Domain> {
    let mut ranges = Vec::new();
    for term in terms {
        if let Some(var) = term.as_var() {
            ranges.extend(parts.model.domain(var).ranges());
        } else if let Some(value) = term.as_constant() {
            ranges.push(value..=value);
        } else {
            let magnitude = term.magnitude(|var| parts.model.magnitude(var));
            let largest = magnitude.and_then(|it| i64::try_from(it).ok()).unwrap_or(i64::MAX);
            ranges.push(-largest..=largest);
        }
        parts.terms.afford(ranges.len())?;
    }
    Ok(Domain::from_ranges(ranges))
}
