//! `<objectives>`.

use super::parts::{Parts, Role};
use super::reader::{Reader, is_remark};
use super::template::Template;
use crate::formats::expression::List;
use crate::formats::xml::{Element, Xml};
use crate::model::Measure;
use crate::{Error, Expr, Model, Op, Result, Sense};

#[derive(Clone, Copy)]
enum Kind {
    Expression,
    Fold(Op),
    NValues,
    Lex,
}

const KINDS: [(&str, Kind); 7] = [
    ("expression", Kind::Expression),
    ("sum", Kind::Fold(Op::Add)),
    ("product", Kind::Fold(Op::Mul)),
    ("minimum", Kind::Fold(Op::Min)),
    ("maximum", Kind::Fold(Op::Max)),
    ("nValues", Kind::NValues),
    ("lex", Kind::Lex),
];

impl Reader {
    pub(super) fn objectives<'a>(&mut self, xml: &mut Xml<'a>, section: Element<'a>) -> Result<()> {
        // With one objective there is nothing to combine, and a second is refused.
        section.attributes(["combination"], is_remark)?;
        while let Some(element) = xml.child(section)? {
            if !matches!(element.name, "minimize" | "maximize") {
                return Err(element.unsupported_in(section));
            }
            let mut template = Template::global(self.outline(xml, element, objective)?);
            xml.blame(element);
            self.post(&mut template, &List::default())?;
        }
        Ok(())
    }
}

fn objective(parts: &mut Parts<'_>) -> Result<()> {
    let sense = if parts.name() == "minimize" { Sense::Minimize } else { Sense::Maximize };
    let kind = parts.choice("type", &KINDS)?;
    let tells_apart = matches!(kind, Kind::NValues) && !parts.has("coeffs");
    let list = parts.list("list", if tells_apart { Role::Values } else { Role::Numbers })?;
    let mut list = parts.weighted(list, "coeffs")?;
    let measure = match kind {
        _ if list.is_empty() => return Err(parts.invalid("is empty")),
        Kind::NValues => Measure::NValues(list),
        _ if list.len() == 1 => Measure::Value(list.remove(0)),
        Kind::Expression => return Err(parts.invalid("needs a `type` to combine several terms")),
        Kind::Fold(op) => Measure::Value(Expr::apply(op, list)?),
        Kind::Lex => Measure::Value(positional(parts.model, list)?),
    };
    parts.model.set_objective(sense, measure)
}

/// One number that is ordered as the lists are: each term outweighs all those after it.
fn positional(model: &Model, list: Vec<Expr>) -> Result<Expr> {
    let span = |term: &Expr| match term.as_var() {
        Some(var) => {
            model.domain(var).bounds().map_or(Some(0), |(low, high)| high.checked_sub(low))
        }
        None => term.magnitude(|var| model.magnitude(var))?.checked_mul(2)?.try_into().ok(),
    };
    let (mut terms, mut weight) = (Vec::new(), Some(1));
    for term in list.into_iter().rev() {
        let own = weight.ok_or_else(|| Error::Overflow("a lex objective passes 64 bits".into()))?;
        weight = span(&term).and_then(|span| span.checked_add(1)?.checked_mul(own));
        terms.push(term * own);
    }
    Expr::apply(Op::Add, terms.into_iter().rev())
}
