//! XCSP 2.0 and 2.1, in the abridged and the tagged notation.

mod globals;
mod parameters;
mod predicate;
mod tagged;
mod term;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::expression::{self, List, Piece};
use super::limits::{Budget, CONSTRAINT_TERMS};
use super::names::{Named, Names};
use super::scanner::Scanner;
use super::xml::{Element, Text, Xml};
use super::{Instance, Problem, ReadOptions};
use crate::{Domain, Error, Model, Result, Table, Var};
use tagged::abridged;
use term::term;

/// The element for advice to one solver, which any other may pass over.
const EXTENSION: &str = "extension";

/// What a constraint's `reference` names.
enum Definition {
    Relation(Table),
    Predicate { body: List, parameters: usize },
}

struct Reader<'a> {
    model: Model,
    names: Names,
    domains: FxHashMap<&'a str, Domain>,
    definitions: FxHashMap<&'a str, Definition>,
    variables: Budget,
    terms: Budget,
    nesting: Budget,
    /// Scratch space, kept from one constraint to the next.
    args: List,
    bound: List,
    warnings: Vec<String>,
}

pub(super) fn read<'a>(
    xml: &mut Xml<'a>,
    root: Element<'a>,
    first: Element<'a>,
    options: &ReadOptions,
) -> Result<Instance> {
    let mut reader = Reader {
        model: Model::new(),
        names: Names::default(),
        domains: FxHashMap::default(),
        definitions: FxHashMap::default(),
        variables: options.variables(),
        terms: options.terms(),
        nesting: options.nesting(),
        args: List::default(),
        bound: List::default(),
        warnings: Vec::new(),
    };
    let mut next = Some(first);
    while let Some(section) = next {
        match section.name {
            "presentation" => presentation(xml, section)?,
            "domains" | "variables" | "relations" | "predicates" | "constraints" => {
                reader.section(xml, section)?;
            }
            EXTENSION => xml.skip(section)?,
            _ => return Err(section.unsupported_in(root)),
        }
        next = xml.child(root)?;
    }
    let Reader { model, names, warnings, .. } = reader;
    Ok(Instance { warnings, ..Instance::new(Problem::Model(model), names) })
}

fn presentation<'a>(xml: &mut Xml<'a>, element: Element<'a>) -> Result<()> {
    match element.attributes(["type", "maximize", "objective"], |_| true)? {
        [Some(kind), ..] if !kind.eq_ignore_ascii_case("CSP") => {
            Err(element.unsupported_attribute("type", kind))
        }
        [_, Some(goal), _] => Err(element.unsupported_attribute("maximize", goal)),
        [.., Some(goal)] => Err(element.unsupported_attribute("objective", goal)),
        _ => xml.skip(element),
    }
}

/// Whether an attribute only repeats what the content says, or describes it.
fn is_remark(key: &str) -> bool {
    key.starts_with("nb") || matches!(key, "name" | "arity" | "description")
}

fn define<'a, T>(map: &mut FxHashMap<&'a str, T>, name: &'a str, value: T) -> Result<()> {
    match map.insert(name, value) {
        Some(_) => Err(Error::Invalid(format!("`{name}` is declared twice"))),
        None => Ok(()),
    }
}

impl<'a> Reader<'a> {
    fn section(&mut self, xml: &mut Xml<'a>, section: Element<'a>) -> Result<()> {
        let [declared] = section.attributes(["nbConstraints"], is_remark)?;
        let mut count = 0;
        while let Some(element) = xml.child(section)? {
            match (section.name, element.name) {
                ("constraints", "constraint") => self.constraint(xml, element)?,
                ("variables", "variable") => self.variable(xml, element)?,
                ("relations", "relation") => self.relation(xml, element)?,
                ("predicates", "predicate") => self.predicate(xml, element)?,
                ("domains", "domain") => {
                    let [name] = element.attributes(["name"], is_remark)?;
                    let domain = abridged(xml, element)?.parse(|text| text.domain())?;
                    define(&mut self.domains, element.required("name", name)?, domain)?;
                }
                (_, EXTENSION) => {
                    xml.skip(element)?;
                    continue;
                }
                _ => return Err(element.unsupported_in(section)),
            }
            count += 1;
        }
        if let Some(declared) = declared.filter(|declared| declared.parse() != Ok(count)) {
            self.warnings.push(format!("nbConstraints is {declared}, but {count} follow"));
        }
        Ok(())
    }

    fn variable(&mut self, xml: &mut Xml<'a>, element: Element<'a>) -> Result<()> {
        let [name, domain] = element.attributes(["name", "domain"], is_remark)?;
        let (name, domain) = (element.required("name", name)?, element.required("domain", domain)?);
        let unknown = || Error::Invalid(format!("`{domain}` is not a declared domain"));
        let domain = self.domains.get(domain).ok_or_else(unknown)?.clone();
        self.variables.spend(1)?;
        self.names.declare(name, Named::Var(self.model.variable(name, domain)))?;
        xml.child(element)?.map_or(Ok(()), |child| Err(child.unsupported_in(element)))
    }

    fn relation(&mut self, xml: &mut Xml<'a>, element: Element<'a>) -> Result<()> {
        let [name, arity, semantics] =
            element.attributes(["name", "arity", "semantics"], is_remark)?;
        let supports = match element.required("semantics", semantics)? {
            "supports" => true,
            "conflicts" => false,
            other => return Err(element.unsupported_attribute("semantics", other)),
        };
        let arity = Scanner::new(element.required("arity", arity)?).natural()?;
        let cells = abridged(xml, element)?.parse(|text| tuples(text, arity))?;
        let table = Table::from_cells(supports, arity, cells, Vec::new())?;
        define(&mut self.definitions, element.required("name", name)?, Definition::Relation(table))
    }

    fn constraint(&mut self, xml: &mut Xml<'a>, element: Element<'a>) -> Result<()> {
        let [scope, reference] = element.attributes(["scope", "reference"], is_remark)?;
        let (scope, reference) =
            (element.required("scope", scope)?, element.required("reference", reference)?);
        let global = (reference.split_at_checked(7))
            .filter(|(start, _)| start.eq_ignore_ascii_case("global:"))
            .map(|(_, name)| globals::named(name))
            .transpose()?;
        let parameters = parameters(xml, element)?;
        xml.blame(element);
        let Reader { model, names, args, bound, terms, .. } = self;
        terms.spend(CONSTRAINT_TERMS)?;
        if let Some(global) = global {
            let mut read = |text: &mut Scanner<'_>| parameters::parse(text, names, terms);
            let values = match parameters {
                Some(text) => text.parse(read)?,
                None => read(&mut Scanner::new(scope))?,
            };
            return global.state(model, values);
        }
        args.clear();
        match &parameters {
            Some(text) => text.parse(|text| arguments(text, names, terms, args))?,
            None => arguments(&mut Scanner::new(scope), names, terms, args)?,
        }
        match self.definitions.get(reference) {
            Some(Definition::Relation(table)) if parameters.is_none() => {
                terms.spend(args.len())?;
                let vars: Option<SmallVec<[Var; 4]>> = args.vars();
                model.table(
                    &vars.ok_or_else(|| Error::Invalid("a number in a scope".into()))?,
                    table,
                )
            }
            Some(Definition::Relation(_)) => {
                Err(Error::Invalid(format!("the relation `{reference}` takes no <parameters>")))
            }
            Some(&Definition::Predicate { ref body, parameters }) => {
                if args.len() != parameters {
                    let why =
                        format!("`{reference}` takes {parameters} parameters, not {}", args.len());
                    return Err(Error::Invalid(why));
                }
                body.bind(args, parameters, terms, bound)?;
                model.require(expression::expr(bound.pieces())?)
            }
            None => Err(Error::Invalid(format!("`{reference}` is no relation or predicate"))),
        }
    }
}

/// The text of a constraint's `<parameters>`, if it has any.
fn parameters<'a>(xml: &mut Xml<'a>, constraint: Element<'a>) -> Result<Option<Text<'a>>> {
    let mut text = xml.plain_child(constraint, "<parameters>", "</parameters>");
    while let Some(child) = xml.child(constraint)? {
        if child.name != "parameters" || text.is_some() {
            return Err(child.unsupported_in(constraint));
        }
        text = Some(abridged(xml, child)?);
    }
    Ok(text.filter(|text| !text.is_blank()))
}

/// Variables and integers.
fn arguments(text: &mut Scanner<'_>, names: &Names, terms: &Budget, args: &mut List) -> Result<()> {
    while text.more() {
        args.push(&[Piece::Term(term(text.word(), names)?)]);
        terms.afford(args.len())?;
    }
    Ok(())
}

/// The cells of `a b|c d|…`.
fn tuples(text: &mut Scanner<'_>, arity: usize) -> Result<Vec<i64>> {
    let mut cells = Vec::with_capacity((text.rest().len() / 2).min(1 << 20));
    while text.more() {
        for _ in 0..arity {
            text.more();
            cells.push(text.integer()?);
        }
        if text.more() && !text.eat(b'|') {
            return Err(text.expected(&format!("`|` after {arity} values")));
        }
    }
    cells.shrink_to_fit();
    Ok(cells)
}
