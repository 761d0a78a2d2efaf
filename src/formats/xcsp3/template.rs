//! A constraint as it is written, perhaps with parameters, and how it reaches the model.

use super::diagram::Diagram;
use super::extension::Relation;
use super::globals;
use super::lists::is_symbol;
use super::outline::Outline;
use super::reader::{Reader, plain};
use crate::formats::expression::{self, List, Piece};
use crate::formats::limits::CONSTRAINT_TERMS;
use crate::formats::xml::{Element, Xml};
use crate::model::Term;
use crate::{Error, Result};

/// A constraint that is read once, and posted once for each list of arguments.
pub(super) struct Template<'a> {
    kind: Kind<'a>,
    /// How many arguments have a number.
    pub parameters: usize,
    has_rest: bool,
    pieces: usize,
}

enum Kind<'a> {
    Intension(List),
    Extension(Relation, List),
    Global(Box<Outline<'a>>),
}

impl<'a> Template<'a> {
    pub fn global(outline: Outline<'a>) -> Template<'a> {
        Template::new(Kind::Global(Box::new(outline)))
    }

    #[inline]
    fn new(kind: Kind<'a>) -> Template<'a> {
        let (mut parameters, mut has_rest, mut pieces) = (0, false, 0);
        let mut measure = |list: &List| {
            parameters = list.parameters().max(parameters);
            has_rest |= list.has_rest();
            pieces += list.pieces().len();
        };
        match &kind {
            Kind::Intension(list) | Kind::Extension(_, list) => measure(list),
            Kind::Global(outline) => outline.parts.iter().for_each(|part| measure(&part.items)),
        }
        Template { kind, parameters, has_rest, pieces }
    }

    /// The diagram that each list of arguments is to fill in, if there is one.
    #[inline]
    pub fn open_diagram(&mut self) -> Option<&mut Diagram> {
        if let Kind::Global(outline) = &mut self.kind { outline.open_diagram() } else { None }
    }

    /// The parameters that stand for states of an automaton.
    pub fn state_parameters(&self) -> Vec<Piece> {
        if let Kind::Global(outline) = &self.kind { outline.state_parameters() } else { Vec::new() }
    }

    /// How many terms each posting takes at the least.
    pub fn least_terms(&self) -> usize {
        CONSTRAINT_TERMS + if self.has_rest { 0 } else { self.pieces }
    }
}

impl Reader {
    pub(super) fn template<'a>(
        &mut self,
        xml: &mut Xml<'a>,
        element: Element<'a>,
    ) -> Result<Template<'a>> {
        Ok(match element.name {
            "intension" => Template::new(Kind::Intension(self.intension(xml, plain(element)?)?)),
            "extension" => {
                let (relation, list) = self.extension(xml, element)?;
                Template::new(Kind::Extension(relation, list))
            }
            name => Template::global(self.outline(xml, element, globals::named(name)?)?),
        })
    }

    pub(super) fn post(&mut self, template: &mut Template<'_>, args: &List) -> Result<()> {
        let (wanted, given) = (template.parameters, args.len());
        if given < wanted || (given > wanted && !template.has_rest) {
            return Err(Error::Invalid(format!("{given} arguments for {wanted} parameters")));
        }
        self.terms.spend(CONSTRAINT_TERMS)?;
        match &mut template.kind {
            Kind::Intension(list) => {
                self.bind(list, args, wanted)?;
                let pieces = self.bound.pieces();
                if self.bound.len() != 1 || (self.has_symbols && is_symbol(&self.model, pieces)?) {
                    return Err(Error::Invalid("<intension> must hold one condition".into()));
                }
                self.model.require(expression::expr(pieces)?)
            }
            Kind::Extension(relation, list) => {
                self.bind(list, args, wanted)?;
                self.post_extension(relation)
            }
            Kind::Global(outline) => self.post_global(outline, args, wanted),
        }
    }

    /// Fills in the parameters of `list`, and leaves the result in `self.bound`.
    #[inline(always)]
    pub(super) fn bind(&mut self, list: &List, args: &List, numbered: usize) -> Result<()> {
        list.bind(args, numbered, &mut self.terms, &mut self.bound)?;
        for piece in self.bound.pieces() {
            if let Piece::Term(Term::Var(var)) = piece {
                self.constrained[var.index()] = true;
            }
        }
        Ok(())
    }

    fn intension<'a>(&self, xml: &mut Xml<'a>, element: Element<'a>) -> Result<List> {
        let (mut text, child) = xml.content(element)?;
        if let Some(child) = child {
            if child.name != "function" {
                return Err(child.unsupported_in(element));
            }
            text = xml.text(plain(child)?)?;
            if let Some(extra) = xml.child(element)? {
                return Err(extra.unsupported_in(element));
            }
        }
        self.list(&text)
    }
}
