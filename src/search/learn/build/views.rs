//! Finds the variables that can be views of others. The constraint that says so then needs no more.

use crate::presolve::{Dedicated, Linear, Literal, Primitive, Program, Relation, Role};
use crate::{Table, Var};

/// A longer table is not looked through for a function.
const MOST_TUPLES: usize = 256;

/// A view is at most this many steps from the variable that has the cells, when it is made.
const MOST_STEPS: usize = 16;

/// `to` is a function of `from`.
pub struct Link {
    pub from: Var,
    pub to: Var,
    pub map: Map,
}

pub enum Map {
    /// `of_from × from + of_to × to = constant`.
    Linear { of_from: i64, of_to: i64, constant: i64 },
    /// Each value with its image, ascending.
    Listed(Vec<(i64, i64)>),
    /// The first image where the literal is false, and the second where it is true.
    Flag(Literal, [i64; 2]),
}

impl Map {
    pub fn image(&self, value: i64) -> Option<i64> {
        match self {
            &Map::Linear { of_from, of_to, constant } => Some(constant - of_from * value)
                .filter(|rest| rest % of_to == 0)
                .map(|rest| rest / of_to),
            Map::Listed(pairs) => {
                pairs.binary_search_by_key(&value, |it| it.0).ok().map(|at| pairs[at].1)
            }
            Map::Flag(literal, images) => Some(images[usize::from(literal.holds(value))]),
        }
    }

    /// If it adds a constant, that constant.
    pub fn shift(&self) -> Option<i64> {
        match *self {
            Map::Linear { of_from, of_to: of_to @ (1 | -1), constant } if of_from == -of_to => {
                Some(constant * of_to)
            }
            _ => None,
        }
    }
}

/// The ways to read a primitive as a link, the better first.
pub fn links(primitive: &Primitive, program: &Program, most_small: usize) -> Vec<Link> {
    let domain = |var: Var| &program.domains[var.index()];
    let mut links = Vec::new();
    match primitive {
        Primitive::Linear(Linear { terms, relation: Relation::Equal, constant, when: None })
            if terms.len() == 2 =>
        {
            for [(of_from, from), (of_to, to)] in [[terms[0], terms[1]], [terms[1], terms[0]]] {
                links.push(Link {
                    from,
                    to,
                    map: Map::Linear { of_from, of_to, constant: *constant },
                });
            }
        }
        Primitive::Table(vars, table) if vars.len() == 2 => {
            for (from, to) in
                [(0, 1), (1, 0)].into_iter().filter(|it| domain(vars[it.0]).len() <= most_small)
            {
                links.extend(function(table, from).map(|map| Link {
                    from: vars[from],
                    to: vars[to],
                    map,
                }));
            }
        }
        &Primitive::Dedicated(Dedicated::Same(a, b)) => {
            for (flag, meaning) in
                [(a, b), (b, a)].into_iter().filter(|it| domain(it.0.var).len() == 2)
            {
                let (low, high) = domain(flag.var).bounds().unwrap_or_default();
                let images = if flag.holds(high) { [low, high] } else { [high, low] };
                let is_open = flag.holds(low) != flag.holds(high);
                let link =
                    Link { from: meaning.var, to: flag.var, map: Map::Flag(meaning, images) };
                links.extend(is_open.then_some(link));
            }
        }
        _ => {}
    }
    links
}

/// The other column as a function of this one, if it is one.
fn function(table: &Table, column: usize) -> Option<Map> {
    (table.lists_supports() && table.patterns().is_empty() && table.tuples().len() <= MOST_TUPLES)
        .then_some(())?;
    let pairs = crate::model::set(table.tuples().map(|tuple| (tuple[column], tuple[1 - column])));
    pairs.is_sorted_by(|a, b| a.0 < b.0).then_some(Map::Listed(pairs))
}

/// What a variable's uses ask of the cells under it.
#[derive(Clone, Copy, Default)]
pub struct Needs {
    /// It must have cells of its own.
    pub own_cells: bool,
    /// Each of its values must have one bit.
    pub single_bits: bool,
    /// Assignments of its cells must be different solutions.
    pub tells: bool,
}

pub struct Views {
    /// For each variable that is a view, its link, and whether that keeps different values apart.
    pub links: Vec<Option<(Link, bool)>>,
    pub needs: Vec<Needs>,
    /// Whether each variable will be all in one set cell.
    is_small: Vec<bool>,
}

impl Views {
    pub fn new(program: &Program, needs: Vec<Needs>, most_small: usize) -> Views {
        let is_small = program.domains.iter().map(|domain| domain.len() <= most_small).collect();
        Views { links: needs.iter().map(|_| None).collect(), needs, is_small }
    }

    /// Makes a view by this link, if nothing stands against it.
    pub fn adopt(&mut self, link: Link, program: &Program) -> bool {
        let (from, to) = (link.from.index(), link.to.index());
        let is_range = |var: usize| program.domains[var].start_of_range().is_some();
        let is_shift =
            link.map.shift().is_some() && !self.is_small[to] && is_range(from) && is_range(to);
        let mut needs = self.needs[to];
        if self.links[to].is_some() || needs.own_cells || !(self.is_small[from] || is_shift) {
            return false;
        }
        let is_injective = match &link.map {
            Map::Linear { .. } => true,
            Map::Listed(pairs) => {
                crate::model::set(pairs.iter().map(|it| it.1)).len() == pairs.len()
            }
            Map::Flag(literal, _) => {
                let truths = program.domains[from]
                    .bounds()
                    .map(|(low, high)| [low, high].map(|it| literal.holds(it)));
                program.domains[from].len() == 2 && truths.is_some_and(|[a, b]| a != b)
            }
        };
        // A function of a shown variable tells nothing that this does not.
        needs.tells &= program.roles[from] != Role::Shown;
        let Some((root, is_injective_so_far)) = self.root(from) else { return false };
        if root == to
            || ((needs.single_bits || needs.tells) && !(is_injective && is_injective_so_far))
        {
            return false;
        }
        self.needs[root].single_bits |= needs.single_bits;
        self.needs[root].tells |= needs.tells;
        self.is_small[to] = self.is_small[from];
        self.links[to] = Some((link, is_injective));
        true
    }

    /// The variable that another is a view of, and whether every step keeps different values apart.
    fn root(&self, mut var: usize) -> Option<(usize, bool)> {
        let mut is_injective = true;
        for _ in 0..MOST_STEPS {
            let Some((link, keeps_apart)) = &self.links[var] else {
                return Some((var, is_injective));
            };
            (var, is_injective) = (link.from.index(), is_injective && *keeps_apart);
        }
        None
    }

    /// The links, each after the one that makes its `from`.
    pub fn in_order(&self) -> Vec<&Link> {
        let (mut order, mut is_listed) = (Vec::new(), vec![false; self.links.len()]);
        for last in 0..self.links.len() {
            let (first, mut var) = (order.len(), last);
            while let Some((link, _)) = &self.links[var]
                && !std::mem::replace(&mut is_listed[var], true)
            {
                order.push(link);
                var = link.from.index();
            }
            order[first..].reverse();
        }
        order
    }
}
