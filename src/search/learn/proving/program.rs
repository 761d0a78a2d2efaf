//! A flat model as a program, with one primitive for each rule and in the same order.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::presolve::{Linear, Literal, Primitive, Program, Relation, Role};
use crate::proof::{self, Claim, Flat, Rule, Test};
use crate::{Result, Sense, Table, Var};

/// The first `shown` variables are the model's.
pub fn program(flat: &Flat, shown: usize) -> Result<Program> {
    let vars = || (0..flat.variables.len() as u32).map(Var);
    // The holes of a wide variable are rules.
    let domain = |var: Var| match flat.is_listed(var) {
        true => flat.domain(var).clone(),
        false => (flat.bounds(var).0..=flat.bounds(var).1).into(),
    };
    let mut tables: FxHashMap<*const proof::Relation, Table> = FxHashMap::default();
    let primitive = |rule: &Rule| {
        Ok(match rule {
            Rule::Clause(claims) => Primitive::Clause(claims.iter().filter_map(literal).collect()),
            Rule::AtMost { terms, bound, when } => Primitive::Linear(Linear {
                terms: terms.clone(),
                relation: Relation::AtMost,
                constant: *bound,
                when: literal(when),
            }),
            Rule::Pair(vars, relation) => {
                let known = tables.get(&Arc::as_ptr(relation)).cloned();
                let table = known.map_or_else(|| table(relation, *vars, flat), Ok)?;
                tables.insert(Arc::as_ptr(relation), table.clone());
                Primitive::Table(vars.to_vec(), table)
            }
            Rule::Table(vars, table) => Primitive::Table(vars.clone(), table.clone()),
            Rule::AllDifferent(vars) => {
                Primitive::AllDifferent { vars: vars.to_vec(), except: Vec::new() }
            }
        })
    };
    Ok(Program {
        domains: vars().map(domain).collect(),
        roles: vars()
            .map(|var| if var.index() < shown { Role::Shown } else { Role::Defined })
            .collect(),
        primitives: flat.rules.iter().map(primitive).collect::<Result<_>>()?,
        objective: flat.objective.map(|var| (Sense::Minimize, var)),
        contradictory: false,
    })
}

/// `None` for a constant.
fn literal(claim: &Claim) -> Option<Literal> {
    let literal = match claim.test {
        Test::Always => return None,
        Test::Equal(var, value) => Literal::equal(var, value),
        Test::AtLeast(var, value) => Literal::at_least(var, value),
    };
    Some(if claim.holds { literal } else { !literal })
}

fn table(relation: &proof::Relation, vars: [Var; 2], flat: &Flat) -> Result<Table> {
    let (supports, rows) = match relation {
        proof::Relation::Conflicts(rows) => (false, rows),
        proof::Relation::Supports([rows, _]) => (true, rows),
    };
    let [xs, ys] = vars.map(|var| flat.domain(var));
    let pairs = xs
        .values()
        .zip(rows)
        .flat_map(|(a, row)| row.iter().map(move |&b| [a, ys.value(b as usize)]));
    Table::from_cells(supports, 2, pairs.flatten().collect(), Vec::new())
}
