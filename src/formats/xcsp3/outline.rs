//! A global constraint or an objective as it is written: its children, each read as a list.
//!
//! A child's tag says how it is read. What it means is left to [`super::globals`].

use super::diagram::Diagram;
use super::hybrid::SIGNS;
use super::lists::comparison;
use super::part::{ATTRIBUTES, Part, Tag};
use super::parts::Parts;
use super::reader::{Reader, is_remark};
use crate::formats::expression::{List, Piece};
use crate::formats::limits::ITEM_TERMS;
use crate::formats::scanner::Scanner;
use crate::formats::xml::{Element, Text, Xml};
use crate::model::{Constants, Term};
use crate::{Domain, Error, Op, Result};

/// Gives the model the constraint that some parts state.
pub(super) type Statement = fn(&mut Parts<'_>) -> Result<()>;

const CHILDREN: &str = "arcs balance coeffs condition conditions ends except final heights index \
    lengths limit limits list loads matrix occurs operator origins profits size sizes start \
    transitions value values weights";

pub(super) struct Outline<'a> {
    statement: Statement,
    tag: Tag<'a>,
    pub parts: Vec<Part<'a>>,
    diagram: Diagram,
}

impl<'a> Tag<'a> {
    fn new(element: Element<'a>) -> Result<Tag<'a>> {
        Ok(Tag { element, attributes: element.attributes(ATTRIBUTES, is_remark)? })
    }
}

impl Outline<'_> {
    /// The parameters that stand for states: [`Piece::Parameter`] or [`Piece::Rest`].
    pub fn state_parameters(&self) -> Vec<Piece> {
        let states = self.parts.iter().filter(|part| matches!(part.name, "start" | "final"));
        let pieces = states.flat_map(|part| part.items.pieces()).copied();
        pieces.filter(|piece| matches!(piece, Piece::Parameter(_) | Piece::Rest)).collect()
    }

    /// The diagram of an `<mdd>` whose transitions are a parameter.
    pub fn open_diagram(&mut self) -> Option<&mut Diagram> {
        let is_open = |part: &Part<'_>| part.name == "transitions" && part.items.len() > 0;
        (self.tag.element.name == "mdd" && self.parts.iter().any(is_open))
            .then_some(&mut self.diagram)
    }
}

impl Reader {
    pub(super) fn outline<'a>(
        &mut self,
        xml: &mut Xml<'a>,
        element: Element<'a>,
        statement: Statement,
    ) -> Result<Outline<'a>> {
        let tag = Tag::new(element)?;
        let mut outline =
            Outline { statement, tag, parts: Vec::new(), diagram: Diagram::default() };
        self.states.clear();
        let (text, mut next) = xml.content(element)?;
        if next.is_none() {
            // A lone list may go without its tag.
            let tag = Tag { element, attributes: Default::default() };
            let items = self.list(&text)?;
            outline.parts.push(Part { name: "list", tag, items, constants: None, width: None });
        }
        let mut terms = 0;
        while let Some(child) = next {
            if !CHILDREN.split(' ').any(|name| name == child.name) {
                return Err(child.unsupported_in(element));
            }
            let (name, tag, text) = (child.name, Tag::new(child)?, xml.text(child)?);
            let (mut items, width) = self.part(name, &text, &mut outline.diagram)?;
            let is_picked_from = element.name == "element" && matches!(name, "list" | "matrix");
            let constants = if is_picked_from { self.share_constants(&mut items)? } else { None };
            terms += items.pieces().len() + ITEM_TERMS * (items.len() + ATTRIBUTES.len());
            self.terms.afford(terms)?;
            outline.parts.push(Part { name, tag, items, constants, width });
            next = xml.child(element)?;
        }
        if outline.parts.iter().filter(|part| part.items.has_rest()).count() > 1 {
            xml.blame(element);
            return Err(Error::Unsupported(format!("`%...` twice in <{}>", element.name)));
        }
        Ok(outline)
    }

    pub(super) fn post_global(
        &mut self,
        outline: &mut Outline<'_>,
        args: &List,
        numbered: usize,
    ) -> Result<()> {
        let mut parts = Vec::new();
        for part in &outline.parts {
            self.bind(&part.items, args, numbered)?;
            self.terms.spend(ITEM_TERMS * (self.bound.len() + 1))?;
            let (items, constants) = (std::mem::take(&mut self.bound), part.constants.clone());
            parts.push(Part { items, constants, ..*part });
        }
        let mut parts = Parts::new(self, outline.tag, parts, &mut outline.diagram);
        (outline.statement)(&mut parts)?;
        parts.finish()
    }

    /// If the items are all integers, moves them to the model, where no constraint copies them.
    fn share_constants(&mut self, items: &mut List) -> Result<Option<Constants>> {
        let integer = |item: &[Piece]| match *item {
            [Piece::Term(Term::Const(value))] => Some(value),
            _ => None,
        };
        let values: Option<Vec<i64>> = items.items().map(integer).collect();
        let Some(values) = values.filter(|values| !values.is_empty()) else { return Ok(None) };
        self.terms.spend(values.len())?;
        *items = List::default();
        Ok(Some(self.model.share(&values)))
    }

    fn part(
        &mut self,
        name: &str,
        text: &Text<'_>,
        diagram: &mut Diagram,
    ) -> Result<(List, Option<usize>)> {
        text.parse(|text| {
            let mut items = List::default();
            match name {
                "condition" | "conditions" | "limit" => self.conditions(text, &mut items)?,
                "transitions" if text.more() && text.peek() != Some(b'%') => {
                    self.transitions(text, diagram)?;
                    if text.more() {
                        return Err(text.expected("`(`"));
                    }
                }
                "operator" | "start" | "final" => self.words(name, text, &mut items)?,
                _ if name == "matrix" || (text.more() && text.peek() == Some(b'(')) => {
                    return self.matrix(text);
                }
                _ => items.parse(text, self)?,
            }
            Ok((items, None))
        })
    }

    /// Reads `(le,10)`, `(in,2..5)` and their like.
    fn conditions(&mut self, text: &mut Scanner<'_>, items: &mut List) -> Result<()> {
        while text.more() {
            text.expect(b'(')?;
            text.more();
            items.push(&[self.word("operator", text)?]);
            text.expect(b',')?;
            text.more();
            if text.eat_str("set(") {
                items.push_set(&text.members(b')')?);
            } else {
                items.parse_operand(text, self)?;
            }
            text.expect(b')')?;
        }
        Ok(())
    }

    fn words(&mut self, part: &str, text: &mut Scanner<'_>, items: &mut List) -> Result<()> {
        while text.more() {
            items.push(&[self.word(part, text)?]);
            self.terms.afford(items.len() * (1 + ITEM_TERMS))?;
        }
        Ok(())
    }

    /// An operator or a state, whatever else its name may mean.
    fn word(&mut self, part: &str, text: &mut Scanner<'_>) -> Result<Piece> {
        if let Some(parameter) = Piece::parameter(text)? {
            return Ok(parameter);
        }
        if part != "operator" {
            return self.state(text).map(Piece::State);
        }
        let name = text.identifier()?;
        let unknown = || Error::Unsupported(format!("the operator `{name}`"));
        comparison(name).map(Piece::Operator).ok_or_else(unknown)
    }

    fn state(&mut self, text: &mut Scanner<'_>) -> Result<u32> {
        text.more();
        let name = text.take_while(|b| !(b.is_ascii_whitespace() || b"(,)".contains(&b)));
        if name.is_empty() {
            return Err(text.expected("a state"));
        }
        let next = self.states.len() as u32;
        Ok(self.states.get(name).copied().unwrap_or_else(|| {
            self.states.insert(name.into(), next);
            next
        }))
    }

    /// Reads arguments of which some are states, for which any word will do. `states` are their
    /// parameters, and `%...` starts at argument `numbered`.
    pub(super) fn arguments_with_states(
        &mut self,
        text: &mut Scanner<'_>,
        args: &mut List,
        (states, numbered): (&[Piece], usize),
    ) -> Result<()> {
        while text.more() {
            let is_next = |parameter: &Piece| match *parameter {
                Piece::Parameter(number) => number == args.len(),
                _ => args.len() >= numbered,
            };
            if states.iter().any(is_next) {
                args.push(&[Piece::State(self.state(text)?)]);
                self.terms.afford(args.len() * (1 + ITEM_TERMS))?;
            } else {
                args.parse_next(text, self)?;
            }
        }
        Ok(())
    }

    /// Reads arguments of which one is the transitions, as PyCSP3 writes a group of diagrams.
    pub(super) fn arguments_with_transitions(
        &mut self,
        text: &mut Scanner<'_>,
        args: &mut List,
        diagram: &mut Diagram,
    ) -> Result<()> {
        *diagram = Diagram::default();
        self.states.clear();
        args.parse(&mut Scanner::new(text.take_while(|byte| byte != b'(')), self)?;
        self.transitions(text, diagram)?;
        // They are kept apart, and this holds their place.
        args.push(&[Piece::Set]);
        args.parse(text, self)
    }

    fn transitions(&mut self, text: &mut Scanner<'_>, diagram: &mut Diagram) -> Result<()> {
        while text.symbol(b'(') {
            let from = self.state(text)?;
            text.expect(b',')?;
            text.more();
            let condition = label_condition(text)?;
            let is_numeric = condition.is_some() || text.at_number() || text.at_set();
            let symbolic = self.has_symbols && !is_numeric;
            if *diagram.symbolic.get_or_insert(symbolic) != symbolic {
                return Err(super::lists::misused_symbol());
            }
            let labels = match &condition {
                Some(values) => values.clone(),
                None if symbolic => [self.model.intern(text.identifier()?)].into(),
                None if text.at_set() => text.set()?,
                None if text.at_number() => [text.integer()?].into(),
                None => return Err(text.unsupported("the label of a transition")),
            };
            text.expect(b',')?;
            let to = self.state(text)?;
            text.expect(b')')?;
            if condition.is_some() {
                self.terms.spend(ITEM_TERMS + labels.ranges().count())?;
                diagram.conditions.push((from, labels, to));
            } else {
                self.terms.spend(labels.len().saturating_mul(ITEM_TERMS))?;
                diagram.transitions.extend(labels.values().map(|label| (from, label, to)));
            }
        }
        Ok(())
    }
}

/// Takes a label such as `≠1`, `≥2`, `∁{1,3}` or `*` if one is next, as the integers that it allows.
fn label_condition(text: &mut Scanner<'_>) -> Result<Option<Domain>> {
    if text.eat(b'*') {
        return Ok(Some((..).into()));
    } else if text.eat_str("∁") {
        return Ok(Some(text.set()?.complement()));
    }
    let Some(&(_, op)) = SIGNS.iter().find(|(sign, _)| text.eat_str(sign)) else { return Ok(None) };
    let value = text.integer()?;
    let (up_to, from) = (Domain::from(..=value), Domain::from(value..));
    Ok(Some(match op {
        Op::Le => up_to,
        Op::Gt => up_to.complement(),
        Op::Ge => from,
        Op::Lt => from.complement(),
        Op::Ne => Domain::from([value]).complement(),
        _ => [value].into(),
    }))
}
