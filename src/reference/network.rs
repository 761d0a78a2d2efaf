//! The constraint network: what is fixed before search.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::lsvf::lsvf;
use crate::model::Constraint;
use crate::{Config, Domain, Error, Model, Result, ValOrder, Var, VarOrder};

/// Two variables with more pairs of values than this are not tabulated.
const LARGEST_TABLE: usize = 1 << 22;
/// About what search needs for a value: its flags, and its place in a list of removals.
const BYTES_PER_VALUE: usize = 32;
/// About what a pair of neighbours needs, without its table.
const BYTES_PER_RELATION: usize = 320;

pub(super) struct Network {
    /// In the base order.
    pub variables: Vec<Variable>,
    pub relations: Vec<Relation>,
    pub wide: Vec<Wide>,
    /// Each variable's place in the base order, by [`Var::index`].
    number: Vec<usize>,
    /// The relations' tables, end to end.
    allowed: Vec<bool>,
    /// Whether a domain is empty, or a constraint on no variables false.
    pub hopeless: bool,
    pub largest_domain: usize,
}

pub(super) struct Variable {
    pub var: Var,
    /// What the unary constraints leave, in the order in which search tries it.
    pub values: Domain,
    /// One arc to each neighbour, in the base order.
    pub arcs: Vec<Arc>,
    /// The wide constraints that it is in.
    pub wide: Vec<usize>,
    pub hidden: bool,
}

/// A constraint on more than two variables. An allDifferent is split into pairs instead.
pub(super) struct Wide {
    pub constraint: Constraint,
    pub scope: Vec<usize>,
}

/// A relation, as one of its two variables sees it.
#[derive(Clone, Copy)]
pub(super) struct Arc {
    pub from: usize,
    pub to: usize,
    pub relation: usize,
    /// Where the relation's table starts, if it has one.
    table: Option<usize>,
    from_stride: usize,
    to_stride: usize,
}

/// All the constraints on one pair of variables.
#[derive(Default)]
pub(super) struct Relation {
    /// Whether an allDifferent has both variables.
    differ: bool,
    constraints: Vec<Constraint>,
}

impl Network {
    pub fn new(model: &Model, config: &Config) -> Result<Network> {
        let mut memory = Memory::new(config);
        memory.spend_on_domains(model)?;
        let wide: Vec<&Constraint> = model.constraints().iter().filter(|c| is_wide(c)).collect();
        let relations = merge_binary(model, &mut memory)?;
        let mut domains = apply_unary(model);
        for (var, first) in &config.domain_orders {
            let foreign = || Error::Config("a domain order is for another model's variable".into());
            let domain = domains.get_mut(var.index()).ok_or_else(foreign)?;
            let first = first.iter().copied().filter(|&value| domain.contains(value));
            *domain = first.chain(domain.values()).collect();
        }

        let mut degree = vec![0; domains.len()];
        relations.keys().flatten().for_each(|var| degree[var.index()] += 1);
        wide.iter().flat_map(|c| c.scope()).for_each(|var| degree[var.index()] += 1);
        let mut base_order: Vec<Var> = model.vars().collect();
        if config.var_order != VarOrder::Lex {
            base_order.sort_by_key(|var| Reverse(degree[var.index()]));
        }
        if config.val_order == ValOrder::Lsvf {
            lsvf(&mut domains, &base_order, &degree);
        }

        let is_false = |c: &Constraint| c.scope().is_empty() && !c.holds(|_| 0);
        let variable = |&var: &Var| Variable {
            var,
            values: domains[var.index()].clone(),
            arcs: Vec::new(),
            wide: Vec::new(),
            hidden: model.is_hidden(var),
        };
        let mut number = vec![0; domains.len()];
        base_order.iter().enumerate().for_each(|(x, var)| number[var.index()] = x);
        let mut network = Network {
            variables: base_order.iter().map(variable).collect(),
            relations: Vec::new(),
            wide: Vec::new(),
            number,
            allowed: Vec::new(),
            hopeless: domains.iter().any(Domain::is_empty)
                || model.constraints().iter().any(is_false),
            largest_domain: domains.iter().map(Domain::len).max().unwrap_or(0),
        };
        for ([x, y], relation) in relations {
            network.connect(network.number(x), network.number(y), relation, &mut memory);
        }
        for constraint in wide {
            let scope: Vec<usize> = constraint.scope().iter().map(|&x| network.number(x)).collect();
            scope.iter().for_each(|&x| network.variables[x].wide.push(network.wide.len()));
            network.wide.push(Wide { constraint: constraint.clone(), scope });
        }
        network.variables.iter_mut().for_each(|x| x.arcs.sort_by_key(|arc| arc.to));
        Ok(network)
    }

    /// The number of variables.
    pub fn len(&self) -> usize {
        self.variables.len()
    }

    pub fn arcs(&self, x: usize) -> &[Arc] {
        &self.variables[x].arcs
    }

    pub fn number(&self, var: Var) -> usize {
        self.number[var.index()]
    }

    /// The value of `var`, given a position in each variable's domain.
    pub fn value_of(&self, var: Var, positions: &[usize]) -> i64 {
        let x = self.number(var);
        self.variables[x].values.value(positions[x])
    }

    /// The variables that share a constraint of any arity with `x`. Some may come twice.
    pub fn neighbours(&self, x: usize) -> impl Iterator<Item = usize> {
        let scopes = self.variables[x].wide.iter().flat_map(|&wide| &self.wide[wide].scope);
        self.arcs(x).iter().map(|arc| arc.to).chain(scopes.copied().filter(move |&y| y != x))
    }

    /// Where a wide constraint's weight is kept: after those of the relations.
    pub fn weight_of(&self, wide: usize) -> usize {
        self.relations.len() + wide
    }

    /// Whether value `a` of `arc.from` goes with value `b` of `arc.to`.
    #[inline]
    pub fn allows(&self, arc: &Arc, a: usize, b: usize) -> bool {
        match arc.table {
            Some(start) => self.allowed[start + a * arc.from_stride + b * arc.to_stride],
            None => self.ask(arc, a, b),
        }
    }

    fn ask(&self, arc: &Arc, a: usize, b: usize) -> bool {
        let (x, y) = (&self.variables[arc.from], &self.variables[arc.to]);
        self.relations[arc.relation].holds(x.var, x.values.value(a), y.values.value(b))
    }

    /// Makes `x` and `y` neighbours, and tabulates their relation if it may be.
    fn connect(&mut self, x: usize, y: usize, relation: Relation, memory: &mut Memory) {
        let (rows, columns) = (&self.variables[x].values, &self.variables[y].values);
        let (width, cells) = (columns.len(), rows.len().saturating_mul(columns.len()));
        let lazy = relation.constraints.iter().any(Constraint::is_lazy);
        let mut table = None;
        if !lazy && cells <= LARGEST_TABLE && memory.spend(cells).is_ok() {
            table = Some(self.allowed.len());
            let var = self.variables[x].var;
            for a in rows.values() {
                self.allowed.extend(columns.values().map(|b| relation.holds(var, a, b)));
            }
        }
        for (from, to, from_stride, to_stride) in [(x, y, width, 1), (y, x, 1, width)] {
            let relation = self.relations.len();
            let arc = Arc { from, to, relation, table, from_stride, to_stride };
            self.variables[from].arcs.push(arc);
        }
        self.relations.push(relation);
    }
}

impl Arc {
    pub fn reversed(&self) -> Arc {
        let Arc { from, to, from_stride, to_stride, .. } = *self;
        Arc { from: to, to: from, from_stride: to_stride, to_stride: from_stride, ..*self }
    }
}

impl Relation {
    /// Whether `x` may be `a` while the other variable is `b`.
    fn holds(&self, x: Var, a: i64, b: i64) -> bool {
        let value_of = |var| if var == x { a } else { b };
        !(self.differ && a == b) && self.constraints.iter().all(|c| c.holds(value_of))
    }
}

fn is_wide(constraint: &Constraint) -> bool {
    !matches!(constraint, Constraint::AllDifferent(_)) && constraint.scope().len() > 2
}

/// The declared domains, less what the constraints on one variable forbid.
fn apply_unary(model: &Model) -> Vec<Domain> {
    let mut domains: Vec<Domain> = model.vars().map(|var| model.domain(var).clone()).collect();
    for constraint in model.constraints() {
        if let Constraint::AllDifferent(vars) = constraint {
            // A variable cannot differ from itself.
            for (i, x) in vars.iter().enumerate() {
                if vars[..i].contains(x) {
                    domains[x.index()] = Domain::from([]);
                }
            }
        } else if let [x] = constraint.scope()[..] {
            let domain = &mut domains[x.index()];
            *domain = domain.values().filter(|&value| constraint.holds(|_| value)).collect();
        }
    }
    domains
}

/// One relation for each pair of variables that share a constraint.
fn merge_binary(model: &Model, memory: &mut Memory) -> Result<BTreeMap<[Var; 2], Relation>> {
    let mut relations: BTreeMap<[Var; 2], Relation> = BTreeMap::new();
    for constraint in model.constraints().iter().filter(|c| !is_wide(c)) {
        let scope = constraint.scope();
        let pairs = scope.len() * scope.len().saturating_sub(1) / 2;
        memory.spend(pairs.saturating_mul(BYTES_PER_RELATION))?;
        for (i, &y) in scope.iter().enumerate() {
            for &x in &scope[..i] {
                let relation = relations.entry([x, y]).or_default();
                match constraint {
                    Constraint::AllDifferent(_) => relation.differ = true,
                    _ => relation.constraints.push(constraint.clone()),
                }
            }
        }
    }
    // A costly test is asked only when the cheap ones have passed.
    relations.values_mut().for_each(|r| r.constraints.sort_by_key(Constraint::is_lazy));
    Ok(relations)
}

/// What is left of the memory limit.
struct Memory {
    bytes: u64,
    limit_in_mib: u64,
}

impl Memory {
    fn new(config: &Config) -> Memory {
        let bytes = config.memory_limit.saturating_mul(1 << 20).min(isize::MAX as u64);
        Memory { bytes, limit_in_mib: config.memory_limit }
    }

    /// If the domains do not fit, the widest takes the blame.
    fn spend_on_domains(&mut self, model: &Model) -> Result<()> {
        let size = |var: &Var| model.domain(*var).len();
        let Some(widest) = model.vars().rev().max_by_key(size) else { return Ok(()) };
        let values = model.vars().map(|var| size(&var)).fold(0, usize::saturating_add);
        self.spend(values.saturating_mul(BYTES_PER_VALUE)).map_err(|_| {
            let (name, limit) = (model.name(widest), self.limit_in_mib);
            Error::Limit(format!(
                "the reference engine lists every value, and the domains do not fit in {limit} MiB \
                 of memory; the widest is that of {name}"
            ))
        })
    }

    fn spend(&mut self, bytes: usize) -> Result<()> {
        self.bytes = self.bytes.checked_sub(bytes as u64).ok_or_else(|| {
            let limit = self.limit_in_mib;
            Error::Limit(format!("the reference engine needs more than the {limit} MiB of memory"))
        })?;
        Ok(())
    }
}
