//! From a model to a network.

use std::sync::OnceLock;

use super::graph::{Arc, Network, Rule};
use super::link::Link;
use super::relations::Plan;
use super::tabulate;
use crate::budget::Budget;
use crate::model::Constraint;
use crate::{Config, Domain, Error, Model, Result, ValOrder, Var, VarOrder};

/// A link, the number of its relation, and two arcs.
const BYTES_PER_PAIR: usize = size_of::<Link>() + size_of::<u32>() + 2 * size_of::<Arc>();

/// Arcs are numbered in 32 bits.
const MOST_LINKS: usize = i32::MAX as usize;

impl Network {
    pub(crate) fn compile(model: &Model, config: &Config) -> Result<Network> {
        Network::compile_within(model, config, &mut Budget::new(config.memory_limit))
    }

    /// As a part of some larger problem, with what is left of that one's memory.
    pub(crate) fn compile_within(
        model: &Model,
        config: &Config,
        budget: &mut Budget,
    ) -> Result<Network> {
        let mut domains = declared_domains(model, budget)?;
        let Sorted { links, unary, consistent } = sort_constraints(model, budget)?;
        for (x, constraint) in unary {
            let domain = &mut domains[x.index()];
            budget.work(domain.len())?;
            *domain = domain.values().filter(|&value| constraint.holds(|_| value)).collect();
        }
        apply_domain_orders(model, config, &mut domains)?;
        let pairs = || links.chunk_by(|a, b| (a.x, a.y) == (b.x, b.y));

        let mut degrees = vec![0; domains.len()];
        for pair in pairs() {
            degrees[pair[0].x.index()] += 1;
            degrees[pair[0].y.index()] += 1;
        }
        let vars = match config.var_order {
            VarOrder::Lex => model.vars().collect(),
            _ => by_falling_degree(&degrees),
        };
        if config.val_order == ValOrder::Lsvf {
            least_suggested_first(&vars, &degrees, &mut domains);
        }

        let mut plan = Plan::new(model, &mut domains);
        let planned = pairs().map(|pair| plan.add(pair, budget));
        let planned: Vec<u32> = planned.collect::<Result<_>>()?;
        budget.confirm()?;
        let relations = tabulate::carry_out(plan, config.simd, budget)?;

        let (mut places, mut first_arc) = (vec![0; vars.len()], vec![0]);
        for (x, var) in vars.iter().enumerate() {
            places[var.index()] = x as u32;
            first_arc.push(first_arc[x] + degrees[var.index()]);
        }
        let mut arcs = vec![Arc::default(); first_arc[vars.len()] as usize];
        // Each variable's place beside that of its next arc, to be one read from memory.
        let mut ends: Vec<(u32, u32)> =
            places.iter().map(|&x| (x, first_arc[x as usize])).collect();
        for ((edge, pair), planned) in (0..).zip(pairs()).zip(planned) {
            let (x, y) = (pair[0].x.index(), pair[0].y.index());
            let forward = relations.numbers[planned as usize];
            for (from, to, relation) in [(x, y, forward), (y, x, forward ^ 1)] {
                let most_conflicts = relations.list[relation as usize].most_conflicts;
                arcs[ends[from].1 as usize] =
                    Arc { to: ends[to].0, edge, most_conflicts, relation };
                ends[from].1 += 1;
            }
        }
        for bounds in first_arc.windows(2) {
            budget.work((bounds[1] - bounds[0]) as usize)?;
            arcs[bounds[0] as usize..bounds[1] as usize].sort_unstable_by_key(|arc| arc.to);
        }

        Ok(Network {
            model: model.clone(),
            largest_domain: domains.iter().map(Domain::len).max().unwrap_or(0),
            one_domain: domains.iter().all(|domain| *domain == domains[0]),
            contradictory: !consistent || domains.iter().any(Domain::is_empty),
            domains: vars.iter().map(|var| domains[var.index()].clone()).collect(),
            vars,
            places,
            first_arc,
            arcs,
            asks: relations.list.iter().any(|relation| matches!(relation.rule, Rule::Ask(_))),
            relations: relations.list.into(),
            matrices: relations.matrices.into(),
            spare_memory: budget.left(),
            rows: OnceLock::new(),
        })
    }
}

fn declared_domains(model: &Model, budget: &mut Budget) -> Result<Vec<Domain>> {
    let largest = budget.largest_domain();
    for var in model.vars() {
        let size = model.domain(var).len();
        if size > largest {
            let name = model.name(var);
            return Err(Error::Limit(format!(
                "{name} has more than {largest} values; --memory-limit raises that in proportion"
            )));
        }
        budget.spend(64 + size / 8)?;
    }
    Ok(model.vars().map(|var| model.domain(var).clone()).collect())
}

/// A model's constraints, by the number of their variables.
struct Sorted<'a> {
    /// Whether those that no value can help all hold.
    consistent: bool,
    unary: Vec<(Var, &'a Constraint)>,
    /// Ascending.
    links: Vec<Link>,
}

fn sort_constraints<'a>(model: &'a Model, budget: &mut Budget) -> Result<Sorted<'a>> {
    let (mut consistent, mut unary, mut total) = (true, Vec::new(), 0);
    let mut counts = vec![0u32; model.vars().len()];
    for constraint in model.constraints() {
        let scope = constraint.scope();
        match (constraint, &scope[..]) {
            (Constraint::AllDifferent(vars), _) => consistent &= vars.len() == scope.len(),
            (_, []) => consistent &= constraint.holds(|_| 0),
            (_, &[x]) => unary.push((x, constraint)),
            _ => {}
        }
        let pairs = scope.len().saturating_mul(scope.len().saturating_sub(1)) / 2;
        budget.spend(pairs.saturating_mul(BYTES_PER_PAIR))?;
        total += pairs;
        if total > MOST_LINKS {
            return Err(Error::Limit(format!("more than {MOST_LINKS} constrained pairs")));
        }
        (1..).zip(scope.iter().rev().skip(1)).for_each(|(later, x)| counts[x.index()] += later);
    }
    budget.confirm()?;

    // A counting sort by x leaves only short runs to compare.
    let mut next = starts(counts);
    let mut links = vec![Link { x: Var(0), y: Var(0), constraint: 0 }; total];
    for (constraint, scope) in (0..).zip(model.constraints().iter().map(Constraint::scope)) {
        for (i, &x) in scope.iter().enumerate() {
            for &y in &scope[i + 1..] {
                links[next[x.index()] as usize] = Link { x, y, constraint };
                next[x.index()] += 1;
            }
        }
    }
    for run in links.chunk_by_mut(|a, b| a.x == b.x) {
        budget.work(run.len())?;
        run.sort_by_key(|link| link.y);
    }
    Ok(Sorted { consistent, unary, links })
}

/// Where each of some lists starts if they lie end to end, given their lengths.
fn starts(mut lengths: Vec<u32>) -> Vec<u32> {
    lengths.iter_mut().fold(0, |start, length| start + std::mem::replace(length, start));
    lengths
}

/// The variables by falling degree, and in a tie as declared.
fn by_falling_degree(degrees: &[u32]) -> Vec<Var> {
    let highest = degrees.iter().copied().max().unwrap_or(0);
    let mut counts = vec![0; highest as usize + 1];
    degrees.iter().for_each(|&degree| counts[(highest - degree) as usize] += 1);
    let (mut next, mut vars) = (starts(counts), vec![Var(0); degrees.len()]);
    for (index, &degree) in (0..).zip(degrees) {
        let place = &mut next[(highest - degree) as usize];
        vars[*place as usize] = Var(index);
        *place += 1;
    }
    vars
}

fn apply_domain_orders(model: &Model, config: &Config, domains: &mut [Domain]) -> Result<()> {
    for (var, first) in &config.domain_orders {
        let Some(domain) = domains.get_mut(var.index()) else {
            return Err(Error::Config("a domain order has a variable of another model".into()));
        };
        if let Some(&value) = first.iter().find(|&&value| !model.domain(*var).contains(value)) {
            let (name, value) = (model.name(*var), model.value_name(*var, value));
            return Err(Error::Config(format!("the order for {name} has {value}, not its value")));
        }
        let first = first.iter().copied().filter(|&value| domain.contains(value));
        *domain = first.chain(domain.values()).collect();
    }
    Ok(())
}

/// LSVF (Rodrigues et al.): variables of high, middle and low degree start on different values.
fn least_suggested_first(base_order: &[Var], degrees: &[u32], domains: &mut [Domain]) {
    let low = degrees.iter().copied().min().unwrap_or(0);
    let span = degrees.iter().copied().max().unwrap_or(0) - low;
    for (place, var) in base_order.iter().enumerate() {
        let band = (3 * (degrees[var.index()] - low) as usize).checked_div(span as usize);
        let mut values: Vec<i64> = domains[var.index()].values().collect();
        match band.unwrap_or(2 - 3 * place / base_order.len()) {
            0 if !values.is_empty() => values.rotate_left(1),
            1 => values.reverse(),
            _ => continue,
        }
        domains[var.index()] = values.into();
    }
}
