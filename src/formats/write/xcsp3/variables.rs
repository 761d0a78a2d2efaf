//! The `<variables>` of a model, as arrays wherever the names say so.

use std::cell::Cell as Flag;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::formats::write::identifiers::Identifiers;
use crate::formats::write::text::joined;
use crate::formats::xcsp3::reader::HIDDEN_CLASS;
use crate::model::Constraint;
use crate::presolve::Program;
use crate::{Domain, Expr, Model, Var};

/// A constraint on symbols must be tabulated. With more tuples than this, symbols become integers.
const MOST_SYMBOL_TUPLES: usize = 1 << 20;

/// The names of the operators for sets and reals, which no variable may have.
const RESERVED: &str = "card inter sdiff hull djoint subseq supseq supset convex PI E fdiv fmod \
    sqrt nroot exp ln log sin cos tan asin acos atan sinh cosh tanh";

/// How the file spells variables and values.
pub(super) struct Spelling<'a> {
    model: &'a Model,
    identifiers: Identifiers,
    names: Vec<String>,
    /// As the model's, but narrowed where they are unbounded.
    domains: Vec<Domain>,
    /// For each variable, whether a constraint or the objective names it.
    mentioned: Vec<Flag<bool>>,
    /// Whether symbols are written as such, and not as the integers that stand for them.
    symbols: bool,
    declarations: String,
}

/// A variable whose name may be that of a cell, such as `x[2][0]`.
struct Cell<'a> {
    var: Var,
    array: &'a str,
    indices: Vec<usize>,
}

impl<'a> Spelling<'a> {
    /// Declares the model's variables, in its order.
    pub fn new(model: &'a Model) -> Spelling<'a> {
        let mut identifiers = Identifiers::new();
        let symbols = claim_symbols(model, &mut identifiers);
        RESERVED.split(' ').for_each(|word| _ = identifiers.claim(word));
        let mut spelling = Spelling {
            model,
            symbols,
            identifiers,
            names: Vec::new(),
            domains: bounded_domains(model),
            mentioned: vec![Flag::new(false); model.vars().len()],
            declarations: String::new(),
        };
        let cells: Vec<Cell<'_>> =
            model.vars().map(|var| Cell::new(var, model.name(var))).collect();
        let continues = |a: &Cell<'_>, b: &Cell<'_>| {
            let kind = |cell: &Cell<'_>| {
                (cell.indices.len(), model.is_symbolic(cell.var), model.is_hidden(cell.var))
            };
            a.array == b.array && kind(a) == kind(b) && a.indices < b.indices
        };
        for run in cells.chunk_by(continues) {
            match sizes(run).filter(|_| spelling.identifiers.claim(run[0].array)) {
                Some(sizes) => spelling.array(run, &sizes),
                None => run.iter().for_each(|&Cell { var, .. }| {
                    let (kind, domain) = (spelling.kind(var), spelling.domain(var));
                    let id = spelling.single(model.name(var), &kind, &domain);
                    spelling.names.push(id);
                }),
            }
        }
        spelling
    }

    /// Declares a variable that the model does not have, and returns its name.
    pub fn add(&mut self, term: &Expr, domain: &Domain) -> String {
        // Were it shown, it would tell solutions apart that differ only in what is hidden.
        let is_hidden = term.mentions().any(|var| self.model.is_hidden(var));
        self.single("aux", &class(is_hidden), &integers(domain, " "))
    }

    pub fn declarations(&self) -> &str {
        &self.declarations
    }

    fn single(&mut self, name: &str, kind: &str, domain: &str) -> String {
        let id = self.identifiers.like(name);
        self.declarations += &format!("    <var id=\"{id}\"{kind}> {domain} </var>\n");
        id
    }

    fn array(&mut self, cells: &[Cell<'_>], sizes: &[usize]) {
        let model = self.model;
        self.names.extend(cells.iter().map(|cell| model.name(cell.var).to_owned()));
        let (mut groups, mut positions) = (Vec::<Vec<Var>>::new(), FxHashMap::default());
        for cell in cells {
            let position = *positions.entry(self.integers(cell.var)).or_insert(groups.len());
            groups.resize(groups.len().max(position + 1), Vec::new());
            groups[position].push(cell.var);
        }
        let (Cell { var, array, .. }, size) = (&cells[0], joined(sizes, "]["));
        let mut text = format!("    <array id=\"{array}\" size=\"[{size}]\"{}>", self.kind(*var));
        if groups.len() == 1 && cells.len() == sizes.iter().product::<usize>() {
            text += &format!(" {} </array>\n", self.domain(*var));
        } else {
            for vars in groups {
                let cells = joined(vars.iter().map(|var| &self.names[var.index()]), " ");
                text +=
                    &format!("\n      <domain for=\"{cells}\"> {} </domain>", self.domain(vars[0]));
            }
            text += "\n    </array>\n";
        }
        self.declarations += &text;
    }

    /// A variable's name, for a constraint to use.
    pub fn mention(&self, var: Var) -> &str {
        self.mentioned[var.index()].set(true);
        &self.names[var.index()]
    }

    pub fn is_mentioned(&self, var: Var) -> bool {
        self.mentioned[var.index()].get()
    }

    pub fn list(&self, vars: &[Var]) -> String {
        joined(vars.iter().map(|&var| self.mention(var)), " ")
    }

    /// A variable's domain, as it is declared.
    pub fn integers(&self, var: Var) -> &Domain {
        &self.domains[var.index()]
    }

    pub fn is_symbolic(&self, var: Var) -> bool {
        self.symbols && self.model.is_symbolic(var)
    }

    pub fn value(&self, var: Var, value: i64) -> String {
        if self.symbols { self.model.value_name(var, value).into() } else { value.to_string() }
    }

    fn kind(&self, var: Var) -> String {
        let kind = if self.is_symbolic(var) { " type=\"symbolic\"" } else { "" };
        format!("{kind}{}", class(self.model.is_hidden(var)))
    }

    pub fn domain(&self, var: Var) -> String {
        self.values(var, self.integers(var))
    }

    /// Some values of `var`.
    pub fn values(&self, var: Var, values: &Domain) -> String {
        if self.is_symbolic(var) {
            return joined(values.values().map(|value| self.value(var, value)), " ");
        }
        integers(values, " ")
    }
}

/// Values and ranges, with a separator between them.
pub(super) fn integers(values: &Domain, separator: &str) -> String {
    let run = |ends| match ends {
        (first, last) if first == last => format!("{first}"),
        (i64::MIN, i64::MAX) => "-infinity..+infinity".into(),
        (i64::MIN, last) => format!("-infinity..{last}"),
        (first, i64::MAX) => format!("{first}..+infinity"),
        (first, last) => format!("{first}..{last}"),
    };
    joined(values.ranges().map(|range| run(range.into_inner())), separator)
}

/// The domains. Few solvers read an unbounded one, so it gets the bounds that the rewriting derives.
fn bounded_domains(model: &Model) -> Vec<Domain> {
    let is_open = |var| {
        let domain: &Domain = model.domain(var);
        domain.len() > 1 << 32 && (domain.contains(i64::MIN) || domain.contains(i64::MAX))
    };
    let rewrite = || Program::for_other_solvers(model).ok();
    let narrowed = model.vars().any(is_open).then(rewrite).flatten();
    let domain = |var: Var| match &narrowed {
        Some(program) if is_open(var) && !program.contradictory => {
            program.domains[var.index()].clone()
        }
        // There is no solution, so any value will do.
        Some(_) if is_open(var) => {
            let (low, high) = model.domain(var).bounds().unwrap_or_default();
            let nearest = [0, low, high].into_iter().filter(|&v| model.domain(var).contains(v));
            nearest.min_by_key(|value| value.unsigned_abs()).into_iter().collect()
        }
        _ => model.domain(var).clone(),
    };
    model.vars().map(domain).collect()
}

/// Takes the names of the symbols, and says whether XCSP3 can state the model with them.
fn claim_symbols(model: &Model, identifiers: &mut Identifiers) -> bool {
    let is_symbolic = |var: &Var| model.is_symbolic(*var);
    let needs_integers = |constraint: &Constraint| {
        let scope = constraint.scope();
        let sizes = scope.iter().map(|&var| model.domain(var).len().max(1));
        scope.iter().any(is_symbolic)
            && match constraint {
                Constraint::AllDifferent(_) => !scope.iter().all(is_symbolic),
                Constraint::Global(_) => true,
                _ => sizes.fold(1, usize::saturating_mul) > MOST_SYMBOL_TUPLES,
            }
    };
    let terms = model.objective().map_or(&[][..], |objective| objective.terms());
    if model.constraints().iter().any(needs_integers)
        || terms.iter().flat_map(Expr::mentions).any(|var| is_symbolic(&var))
    {
        return false;
    }
    let mut seen = FxHashSet::default();
    let mut claim =
        |var, value| !seen.insert(value) || identifiers.claim(&model.value_name(var, value));
    let mut symbolic = model.vars().filter(|&var| model.is_symbolic(var));
    symbolic.all(|var| model.domain(var).values().all(|value| claim(var, value)))
}

impl<'a> Cell<'a> {
    fn new(var: Var, name: &'a str) -> Cell<'a> {
        let index =
            |text: &str| text.parse().ok().filter(|index: &usize| index.to_string() == text);
        let cell = name.strip_suffix(']').and_then(|name| name.split_once('[')).and_then(
            |(array, rest)| {
                Some(Cell {
                    var,
                    array,
                    indices: rest.split("][").map(index).collect::<Option<_>>()?,
                })
            },
        );
        cell.unwrap_or(Cell { var, array: name, indices: Vec::new() })
    }
}

/// The smallest array that holds the cells, unless it would be nearly all holes.
fn sizes(cells: &[Cell<'_>]) -> Option<Vec<usize>> {
    let size = |d: usize| cells.iter().map(|cell| cell.indices[d]).max()?.checked_add(1);
    let sizes: Vec<usize> = (0..cells[0].indices.len()).map(size).collect::<Option<_>>()?;
    let len = sizes.iter().try_fold(1, |len: usize, &size| len.checked_mul(size))?;
    (!sizes.is_empty() && len / 256 <= cells.len()).then_some(sizes)
}

fn class(is_hidden: bool) -> String {
    if is_hidden { format!(" class=\"{HIDDEN_CLASS}\"") } else { String::new() }
}
