//! How a program uses its variables.

use crate::presolve::{Primitive, Program, Role};

/// Which variables are 0 or 1, are not shown, and are never used as numbers.
pub(super) fn only_in_literals(program: &Program) -> Vec<bool> {
    let variables = program.domains.iter().zip(&program.roles);
    let mut only: Vec<bool> = variables
        .map(|(domain, &role)| role != Role::Shown && domain.bounds() == Some((0, 1)))
        .collect();
    let as_numbers = program.primitives.iter().flat_map(|primitive| match primitive {
        Primitive::Clause(_) => Default::default(),
        Primitive::Linear(linear) => linear.terms.iter().map(|term| term.1).collect(),
        other => other.vars(),
    });
    for var in as_numbers.chain(program.objective.map(|(_, var)| var)) {
        only[var.index()] = false;
    }
    only
}
