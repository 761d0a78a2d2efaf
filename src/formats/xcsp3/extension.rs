//! `<extension>`: a list of variables, and the tuples that it may or may not take.

use super::reader::{Reader, is_remark, plain};
use crate::formats::expression::List;
use crate::formats::scanner::{Scanner, short_number};
use crate::formats::xml::{Element, Xml};
use crate::{Domain, Error, Expr, Op, Result, Table, Var};

/// A set of values with more than this many is kept as ranges, not listed.
const MOST_LISTED: usize = 1 << 12;

pub(super) enum Relation {
    /// With whether each column holds symbols, where that is known.
    Table(Table, Vec<Option<bool>>),
    /// No tuple is listed, so any number of variables fits.
    Empty { supports: bool },
    /// The values of one variable.
    Ranges { supports: bool, values: Domain },
    /// Tuples of conditions, as one expression whose parameters are the columns.
    Hybrid { arity: usize, condition: List },
}

impl Reader {
    pub(super) fn extension<'a>(
        &mut self,
        xml: &mut Xml<'a>,
        element: Element<'a>,
    ) -> Result<(Relation, List)> {
        let hybrid = match element.attributes(["type"], is_remark)? {
            [None] => false,
            [Some("hybrid-1" | "hybrid-2")] => true,
            [Some(other)] => return Err(element.unsupported_attribute("type", other)),
        };
        let mut list = xml.plain_child(element, "<list>", "</list>");
        let mut relation = None;
        while let Some(child) = xml.child(element)? {
            match child.name {
                "list" if list.is_none() => list = Some(xml.text(plain(child)?)?),
                "supports" | "conflicts" if relation.is_none() => {
                    let text = xml.text(plain(child)?)?;
                    let supports = child.name == "supports";
                    relation = Some(text.parse(|text| self.relation(text, supports, hybrid))?);
                }
                _ => return Err(child.unsupported_in(element)),
            }
        }
        let (Some(list), Some(relation)) = (list, relation) else {
            xml.blame(element);
            return Err(Error::Invalid(
                "<extension> needs <list>, and <supports> or <conflicts>".into(),
            ));
        };
        Ok((relation, self.list(&list)?))
    }

    /// Posts a relation on the list that was last bound.
    pub(super) fn post_extension(&mut self, relation: &Relation) -> Result<()> {
        let Some(vars) = self.bound.vars() else {
            return Err(Error::Unsupported(
                "a number or an expression in the list of an <extension>".into(),
            ));
        };
        match (relation, &vars[..]) {
            (Relation::Table(table, columns), _) => {
                self.check_columns(&vars, columns)?;
                self.model.table(&vars, table)
            }
            (&Relation::Empty { supports }, _) => {
                self.model.table(&vars, &Table::from_cells(supports, vars.len(), vec![], vec![])?)
            }
            (Relation::Hybrid { arity, condition }, _) => {
                self.post_hybrid(&vars, *arity, condition)
            }
            (Relation::Ranges { supports, values }, &[var]) => {
                self.check_columns(&vars, &[Some(false)])?;
                let within = |run: std::ops::RangeInclusive<i64>| {
                    var.at_least(*run.start()) & var.at_most(*run.end())
                };
                let listed = Expr::apply(Op::Or, values.ranges().map(within))?;
                self.terms.spend(listed.terms().len())?;
                self.model.require(if *supports { listed } else { !listed })
            }
            _ => Err(Error::Invalid(format!("{} variables for single values", vars.len()))),
        }
    }

    pub(super) fn check_columns(&self, vars: &[Var], columns: &[Option<bool>]) -> Result<()> {
        let differs = |(var, column): &(&Var, &Option<bool>)| {
            **column == Some(!self.model.is_symbolic(**var))
        };
        match vars.iter().zip(columns).find(differs) {
            Some((&var, _)) => Err(mixed(&format!("the values of {}", self.model.name(var)))),
            None => Ok(()),
        }
    }

    fn relation(
        &mut self,
        text: &mut Scanner<'_>,
        supports: bool,
        hybrid: bool,
    ) -> Result<Relation> {
        if !text.more() {
            return Ok(Relation::Empty { supports });
        }
        if hybrid && !text.at_number() {
            return self.hybrid(text, supports);
        }
        let start = text.position();
        if text.at_number() {
            let values = text.domain()?;
            if values.len() > MOST_LISTED.max(values.ranges().count() * 4) {
                return Ok(Relation::Ranges { supports, values });
            }
            self.terms.spend(values.len())?;
            let table = Table::from_cells(supports, 1, values.values().collect(), Vec::new())?;
            return Ok(Relation::Table(table, vec![Some(false)]));
        }
        let (mut cells, mut patterns, mut columns) = (Vec::new(), Vec::new(), Vec::new());
        if !self.has_symbols {
            plain_pairs(text, &mut cells);
        }
        let mut arity = (!cells.is_empty()).then_some(2);
        if text.rest().contains(&b'{') {
            text.return_to(start);
            return self.hybrid(text, supports);
        }
        let mut tuple = Vec::new();
        while text.more() {
            self.tuple(text, &mut tuple, &mut columns)?;
            let (found, arity) = (tuple.len(), *arity.get_or_insert(tuple.len()));
            if found != arity {
                return Err(Error::Invalid(format!("a tuple has {found} values, not {arity}")));
            }
            if tuple.contains(&None) {
                patterns.push(tuple[..].into());
            } else {
                cells.extend(tuple.iter().flatten());
            }
        }
        Ok(Relation::Table(
            Table::from_cells(supports, arity.unwrap_or(0), cells, patterns)?,
            columns,
        ))
    }

    /// Reads `(a,*,c)`, or one value without brackets, and notes what each column holds.
    fn tuple(
        &mut self,
        text: &mut Scanner<'_>,
        tuple: &mut Vec<Option<i64>>,
        columns: &mut Vec<Option<bool>>,
    ) -> Result<()> {
        tuple.clear();
        let bracketed = text.eat(b'(');
        while tuple.is_empty() || (bracketed && text.symbol(b',')) {
            if columns.len() == tuple.len() {
                columns.push(None);
            }
            if text.symbol(b'*') {
                tuple.push(None);
                continue;
            }
            let symbolic = self.has_symbols && !text.at_number();
            if *columns[tuple.len()].get_or_insert(symbolic) != symbolic {
                return Err(mixed("one column"));
            }
            tuple.push(Some(if symbolic {
                self.model.intern(text.identifier()?)
            } else {
                text.integer()?
            }));
        }
        if bracketed { text.expect(b')') } else { Ok(()) }
    }
}

fn mixed(place: &str) -> Error {
    Error::Invalid(format!("a table mixes symbols and numbers in {place}"))
}

/// Takes tuples for as long as they are like `(3,14)`, which is the bulk of most large files.
fn plain_pairs(text: &mut Scanner<'_>, cells: &mut Vec<i64>) {
    let mut rest = text.rest();
    cells.reserve_exact(2 * memchr::memchr_iter(b'(', rest).count());
    while let [b'(', inside @ ..] = rest
        && let Some((a, [b',', inside @ ..])) = short_number(inside)
        && let Some((b, [b')', after @ ..])) = short_number(inside)
    {
        cells.extend_from_slice(&[a, b]);
        rest = after;
    }
    text.advance(text.rest().len() - rest.len());
}
