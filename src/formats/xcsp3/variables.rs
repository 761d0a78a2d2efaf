//! `<variables>`: single variables and arrays, of integers or of symbols.

use std::fmt;

use super::reader::{HIDDEN_CLASS, Reader, Values, is_remark, plain};
use crate::formats::names::{Array, Named, Shape, undeclared};
use crate::formats::scanner::{Scanner, is_name_byte};
use crate::formats::xml::{Element, Text, Xml};
use crate::{Error, Result, Var};

impl Reader {
    pub(super) fn variables<'a>(&mut self, xml: &mut Xml<'a>, section: Element<'a>) -> Result<()> {
        while let Some(element) = xml.child(plain(section)?)? {
            if !matches!(element.name, "var" | "array") {
                return Err(element.unsupported_in(section));
            }
            let wanted = ["id", "type", "as", "size", "startIndex", "class"];
            let [id, kind, alias, size, start, class] = element.attributes(wanted, is_remark)?;
            let id = element.required("id", id)?;
            if !id.bytes().all(is_name_byte) || id.is_empty() || Scanner::new(id).at_number() {
                return Err(Error::Invalid(format!("`{id}` is not an identifier")));
            }
            let symbolic = match kind {
                None | Some("integer") => false,
                Some("symbolic") => true,
                Some(other) => return Err(element.unsupported_attribute("type", other)),
            };
            if let Some(start) = start.filter(|&start| start != "0") {
                return Err(element.unsupported_attribute("startIndex", start));
            }
            let shape = match (element.name, size) {
                ("var", None) => Shape(Vec::new()),
                ("var", Some(size)) => return Err(element.unsupported_attribute("size", size)),
                _ => shape(element.required("size", size)?)?,
            };
            self.variables.spend(shape.len().max(1))?;
            self.bytes.spend(shape.len().saturating_mul(id.len() + size.map_or(0, str::len)))?;
            let domains = match (xml.content(element)?, alias) {
                ((text, None), None) => vec![Some(self.values(&text, symbolic)?); shape.len()],
                ((text, None), Some(other)) if text.is_blank() => self.alias(other, &shape)?,
                ((_, Some(first)), None) if element.name == "array" => {
                    self.domains_by_cell(xml, (element, first), (id, &shape), symbolic)?
                }
                _ => return Err(Error::Invalid(format!("`{id}` must have one domain, or `as`"))),
            };
            xml.blame(element);
            let before = self.model.vars().len();
            self.declare(id, shape, domains)?;
            if class.is_some_and(|class| class.split(' ').any(|word| word == HIDDEN_CLASS)) {
                self.model.vars().skip(before).for_each(|var| self.model.hide(var));
            }
        }
        Ok(())
    }

    fn declare(&mut self, id: &str, shape: Shape, domains: Vec<Option<Values>>) -> Result<()> {
        let declare = |(cell, values): (usize, Option<Values>)| {
            let (domain, symbolic) = values?;
            self.constrained.push(false);
            Some(self.model.declare(CellName { id, shape: &shape, cell }, domain, symbolic))
        };
        let cells: Vec<Option<Var>> = domains.into_iter().enumerate().map(declare).collect();
        let named = match cells[..] {
            [Some(var)] if shape.0.is_empty() => Named::Var(var),
            _ => Named::Array(Box::new(Array { shape, cells })),
        };
        self.names.declare(id, named)
    }

    fn values(&mut self, text: &Text<'_>, symbolic: bool) -> Result<Values> {
        self.has_symbols |= symbolic;
        let domain = text.parse(|text| {
            if !symbolic {
                return text.domain();
            }
            let mut values = Vec::new();
            while text.more() {
                values.push(self.model.intern(text.identifier()?));
            }
            Ok(values.into())
        });
        Ok((domain?, symbolic))
    }

    /// The domains of `as="other"`.
    fn alias(&self, other: &str, shape: &Shape) -> Result<Vec<Option<Values>>> {
        let values = |var: Var| (self.model.domain(var).clone(), self.model.is_symbolic(var));
        let array = match (self.names.get(other), self.domains.get(other)) {
            (Some(Named::Array(array)), _) => array,
            (Some(Named::Var(var)), _) => return Ok(vec![Some(values(*var)); shape.len()]),
            (None, Some(values)) => return Ok(vec![Some(values.clone()); shape.len()]),
            (None, None) => return Err(undeclared(other)),
        };
        let domains: Vec<_> = array.cells.iter().map(|cell| cell.map(values)).collect();
        match &domains[..] {
            _ if array.shape == *shape => Ok(domains),
            [first @ Some(_), rest @ ..] if rest.iter().all(|domain| domain == first) => {
                Ok(vec![first.clone(); shape.len()])
            }
            _ => Err(Error::Invalid(format!("`{other}` has several domains and another size"))),
        }
    }

    /// The domains that the `<domain for="…">` children of an array give to its cells.
    fn domains_by_cell<'a>(
        &mut self,
        xml: &mut Xml<'a>,
        (array, first): (Element<'a>, Element<'a>),
        (id, shape): (&str, &Shape),
        symbolic: bool,
    ) -> Result<Vec<Option<Values>>> {
        let (mut domains, mut others) = (vec![None; shape.len()], None);
        let mut next = Some(first);
        while let Some(element) = next {
            if element.name != "domain" {
                return Err(element.unsupported_in(array));
            }
            let [cells, own_id, alias] = element.attributes(["for", "id", "as"], is_remark)?;
            let values = match (xml.text(element)?, alias) {
                (text, None) => self.values(&text, symbolic)?,
                (text, Some(other)) if text.is_blank() => (self
                    .alias(other, &Shape(Vec::new()))?)
                .pop()
                .flatten()
                .ok_or_else(|| undeclared(other))?,
                _ => return Err(Error::Invalid("a <domain> has both values and `as`".into())),
            };
            self.domains.extend(own_id.map(|own_id| (own_id.into(), values.clone())));
            let twice = |name: &dyn fmt::Display| Error::Invalid(format!("{name} has two domains"));
            let mut cells = Scanner::new(element.required("for", cells)?);
            while cells.more() {
                let name = cells.identifier()?;
                if name == "others" && cells.peek() != Some(b'[') {
                    others.replace(values.clone()).map_or(Ok(()), |_| Err(twice(&name)))?;
                } else if name == id {
                    for cell in shape.select(id, &mut cells)?.cells() {
                        if domains[cell].replace(values.clone()).is_some() {
                            return Err(twice(&CellName { id, shape, cell }));
                        }
                    }
                } else {
                    return Err(Error::Invalid(format!(
                        "a domain for `{name}` in the array `{id}`"
                    )));
                }
            }
            next = xml.child(array)?;
        }
        Ok(domains.into_iter().map(|domain| domain.or_else(|| others.clone())).collect())
    }
}

/// Reads `[3][4]`.
fn shape(size: &str) -> Result<Shape> {
    let (mut text, mut sizes) = (Scanner::new(size), Vec::new());
    while text.more() || sizes.is_empty() {
        text.expect(b'[')?;
        text.more();
        sizes.push(text.natural()?);
        text.expect(b']')?;
    }
    if sizes.contains(&0) {
        return Err(Error::Invalid(format!("an array of size {size} has no cells")));
    }
    Ok(Shape(sizes))
}

/// Displays as `x[2][0]`.
struct CellName<'a> {
    id: &'a str,
    shape: &'a Shape,
    cell: usize,
}

impl fmt::Display for CellName<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.id)?;
        let mut stride = self.shape.len();
        self.shape.0.iter().try_for_each(|size| {
            stride /= size;
            write!(f, "[{}]", self.cell / stride % size)
        })
    }
}
