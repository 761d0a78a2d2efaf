//! Decides what each variable is: a constant, a view, a set cell, two bounds, or both kinds of cell.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::cells::Cells;
use super::views::{Link, Needs, Views, links};
use crate::bits::Ones;
use crate::budget::Budget;
use crate::presolve::{Dedicated, Linear, Primitive, Program, Relation, Role, WIDE};
use crate::search::learn::state::{ELSEWHERE, Int, Scale, VALUES_PER_WORD, Words};
use crate::{Domain, Result, Var};

/// The most pairs in a matrix.
const MOST_PAIRS: usize = 1 << 22;

/// A wide variable gets set cells if one in this many of its values is named, or missing.
const VALUES_PER_MENTION: usize = 16;

/// A function of other variables that has more values than this waits for them. Search could
/// otherwise refute its values one by one, where a few decisions on the others would settle it.
const MOST_GUESSED: usize = 1 << 16;

/// What a variable takes in all the lists of the engine, apart from its values.
const BYTES_PER_VARIABLE: usize = 256;

pub struct Shapes {
    pub cells: Cells,
    /// For each variable of the program.
    pub ints: Vec<Int>,
    /// The variables of the network, in its order, with the values of their bits.
    pub paired: Vec<(Var, Scale)>,
    /// For each primitive, what is left to do.
    pub fates: Vec<Fate>,
    pub projects: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Fate {
    View,
    /// A table that could have made a view, had its variables allowed.
    Function,
    Matrix,
    Propagator,
}

/// `None` if some variable is left with no value. A small variable has `most_small` values at most.
/// With `plain`, there are no views, and it says which variables have literals for their values.
pub fn shapes(
    program: &Program,
    most_small: usize,
    plain: Option<&[bool]>,
    budget: &mut Budget,
) -> Result<Option<Shapes>> {
    let is_open_hidden =
        |(role, domain): (&Role, &Domain)| *role == Role::Hidden && domain.len() > 1;
    let projects = program.roles.iter().zip(&program.domains).any(is_open_hidden);
    let (views, fates) = find_views(program, most_small, projects, plain.is_none());
    let order = views.in_order();
    let mut has_values = plain.map_or_else(|| wants_values(program, &fates), <[bool]>::to_vec);
    order
        .iter()
        .rev()
        .for_each(|link| has_values[link.from.index()] |= has_values[link.to.index()]);

    let paired = || (0..).map(Var).zip(&views.needs).filter(|it| it.1.own_cells).map(|it| it.0);
    let mut shapes = Shapes {
        cells: Cells::new(paired().count()),
        ints: vec![Int::constant(0); program.domains.len()],
        paired: Vec::new(),
        fates,
        projects,
    };
    let mut scales: FxHashMap<&Domain, Scale> = FxHashMap::default();
    for (var, domain) in program.domains.iter().enumerate().filter(|it| views.links[it.0].is_none())
    {
        let ((min, max), needs) = (domain.bounds().unwrap_or_default(), views.needs[var]);
        let is_small = domain.len() <= most_small && (plain.is_none() || has_values[var]);
        let cells = &mut shapes.cells;
        budget.take(
            BYTES_PER_VARIABLE + if has_values[var] { domain.len().saturating_mul(8) } else { 0 },
        )?;
        if min == max && !needs.own_cells {
            shapes.ints[var] = Int::constant(min);
            continue;
        } else if is_small || has_values[var] {
            let scale = scales.entry(domain).or_insert_with(|| Scale::new(domain));
            shapes.paired.extend(needs.own_cells.then(|| (Var(var as u32), scale.clone())));
            let reserved = needs.own_cells.then_some(shapes.paired.len());
            shapes.ints[var] =
                if is_small { cells.small(scale, reserved) } else { cells.long(scale) };
            keep_only(domain, scale, &shapes.ints[var], cells);
        } else {
            shapes.ints[var] = cells.bounds(min, max);
        }
        let variable = cells.variables.last_mut().expect("it has just been made");
        variable.tells = needs.tells || !projects;
        variable.is_deferred = program.roles[var] == Role::Defined && domain.len() > MOST_GUESSED;
    }
    for link in order {
        let Some(view) = view(link, &program.domains[link.to.index()], &mut shapes) else {
            return Ok(None);
        };
        shapes.ints[link.to.index()] = view;
    }
    Ok(Some(shapes))
}

fn find_views(
    program: &Program,
    most_small: usize,
    projects: bool,
    makes_views: bool,
) -> (Views, Vec<Fate>) {
    let tells = |role: &Role| Needs { tells: projects && *role == Role::Shown, ..Needs::default() };
    let mut needs: Vec<Needs> = program.roles.iter().map(tells).collect();
    let (mut fates, mut candidates) = (Vec::new(), Vec::new());
    for (number, primitive) in program.primitives.iter().enumerate() {
        let links = if makes_views { links(primitive, program, most_small) } else { Vec::new() };
        let mut fate = Fate::Propagator;
        match primitive {
            Primitive::Table(..) if !links.is_empty() => fate = Fate::Function,
            Primitive::Table(..) | Primitive::Whole(_) if is_pair(primitive, program) => {
                fate = Fate::Matrix;
                primitive.vars().iter().for_each(|x| needs[x.index()].own_cells = true);
            }
            Primitive::Table(vars, _) => {
                vars.iter().for_each(|x| needs[x.index()].single_bits = true)
            }
            _ => {}
        }
        fates.push(fate);
        candidates.extend((!links.is_empty()).then_some((number, links)));
    }
    let mut views = Views::new(program, needs, most_small);
    for (number, links) in candidates {
        if links.into_iter().any(|link| views.adopt(link, program)) {
            fates[number] = Fate::View;
        }
    }
    (views, fates)
}

fn is_pair(primitive: &Primitive, program: &Program) -> bool {
    let len = |x: &Var| program.domains[x.index()].len();
    !matches!(primitive, Primitive::Whole(constraint) if constraint.is_lazy())
        && matches!(&primitive.vars()[..], [x, y] if len(x).saturating_mul(len(y)) <= MOST_PAIRS)
}

/// Which variables need a literal for each value, or would make good use of them.
fn wants_values(program: &Program, fates: &[Fate]) -> Vec<bool> {
    const NEEDED: usize = usize::MAX;
    let mut mentions: Vec<usize> =
        program.domains.iter().map(|domain| domain.ranges().count() - 1).collect();
    let mut mention =
        |x: &Var, count: usize| mentions[x.index()] = mentions[x.index()].saturating_add(count);
    for (primitive, fate) in program.primitives.iter().zip(fates) {
        let literals = match primitive {
            Primitive::Clause(literals) => &literals[..],
            Primitive::Dedicated(Dedicated::Same(a, b)) => &[*a, *b],
            _ => &[],
        };
        literals.iter().filter(|it| it.low == it.high).for_each(|it| mention(&it.var, 1));
        match (primitive, fate) {
            (_, Fate::View | Fate::Function) => {}
            (Primitive::Table(..) | Primitive::Dedicated(Dedicated::OneCycle { .. }), _)
            | (_, Fate::Matrix) => primitive.vars().iter().for_each(|x| mention(x, NEEDED)),
            (Primitive::Element { index, .. }, _) => mention(index, NEEDED),
            (Primitive::AllDifferent { vars, .. }, _) => {
                vars.iter().for_each(|x| mention(x, 2 * vars.len()))
            }
            (Primitive::Linear(Linear { terms, relation: Relation::Different, .. }), _) => {
                terms.iter().for_each(|term| mention(&term.1, 1))
            }
            (Primitive::Whole(_), _) => primitive.vars().iter().for_each(|x| mention(x, WIDE)),
            _ => {}
        }
    }
    let is_worth = |(mentions, domain): (usize, &Domain)| {
        mentions == NEEDED
            || (domain.len() <= WIDE && mentions >= domain.len().div_ceil(VALUES_PER_MENTION))
    };
    mentions.into_iter().zip(&program.domains).map(is_worth).collect()
}

/// Clears the bits of a new variable that its scale has and its domain has not.
fn keep_only(domain: &Domain, scale: &Scale, x: &Int, cells: &mut Cells) {
    for (word, cell) in x.set_cells().enumerate().filter(|_| domain.len() < scale.len) {
        let values = cells.contents[cell] & if x.is_wide() { !ELSEWHERE } else { u64::MAX };
        let holes =
            Ones(values).filter(|bit| !domain.contains(scale.value(word * VALUES_PER_WORD + bit)));
        cells.contents[cell] -= holes.map(|bit| 1 << bit).sum::<u64>();
    }
}

/// The view that a link makes. What it reads loses the values whose images are not in `domain`.
fn view(link: &Link, domain: &Domain, Shapes { cells, ints, .. }: &mut Shapes) -> Option<Int> {
    let view = match (&ints[link.from.index()], link.map.shift()) {
        (&Int::Bounds { cell, offset }, Some(shift)) => {
            Int::Bounds { cell, offset: offset + shift }
        }
        (Int::Long { cell, words }, Some(shift)) => {
            let Words { first, scale, offset } = &**words;
            Int::Long {
                cell: *cell,
                words: Arc::new(Words {
                    first: *first,
                    scale: scale.shifted(shift),
                    offset: offset + shift,
                }),
            }
        }
        (from, _) => {
            return cells
                .view(from, |value| link.map.image(value).filter(|&it| domain.contains(it)));
        }
    };
    let (min, max) = domain.bounds()?;
    for literal in [view.at_least(min), view.at_most(max)].map(|it| !it) {
        let content = &mut cells.contents[literal.cell()];
        *content = (*content as i64).min(literal.values as i64 - 1) as u64;
    }
    (view.min(&cells.contents[..]) <= view.max(&cells.contents[..])).then_some(view)
}
