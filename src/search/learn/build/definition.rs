//! What each primitive means, in the plainest terms, for the audit of explanations.

use crate::Var;
use crate::model::set;
use crate::presolve::{Dedicated, Linear, Primitive, Relation};
use crate::search::learn::problem::Definition;
use crate::search::learn::state::Int;

pub fn definition(primitive: &Primitive, domains: &[crate::Domain], ints: &[Int]) -> Definition {
    let (vars, primitive) = (set(primitive.vars()), primitive.clone());
    let domains = Vec::from_iter(vars.iter().map(|var| domains[var.index()].clone()));
    Definition {
        scope: vars.iter().map(|var| ints[var.index()].clone()).collect(),
        holds: Box::new(move |values| {
            domains.iter().zip(values).all(|(domain, &value)| domain.contains(value))
                && holds(&primitive, &|var| values[vars.binary_search(&var).unwrap_or_default()])
        }),
    }
}

fn holds(primitive: &Primitive, value: &dyn Fn(Var) -> i64) -> bool {
    let is_true = |literal: &crate::presolve::Literal| literal.holds(value(literal.var));
    match primitive {
        Primitive::Clause(literals) => literals.iter().any(is_true),
        Primitive::Linear(Linear { terms, relation, constant, when }) => {
            let sum: i64 = terms.iter().map(|&(coefficient, var)| coefficient * value(var)).sum();
            let is_met = match relation {
                Relation::AtMost => sum <= *constant,
                Relation::Equal => sum == *constant,
                Relation::Different => sum != *constant,
            };
            is_met || !when.iter().all(is_true)
        }
        Primitive::Table(vars, table) => table.allows(|column| value(vars[column])),
        Primitive::AllDifferent { vars, except } => {
            let taken = || vars.iter().map(|&var| value(var)).filter(|it| !except.contains(it));
            set(taken()).len() == taken().count()
        }
        Primitive::Element { list, start, index, value: result } => {
            value(list[value(*index).abs_diff(*start) as usize]) == value(*result)
        }
        Primitive::Function { op, args, result } => {
            let args = Vec::from_iter(args.iter().map(|&var| Some(value(var).into())));
            op.of_all(&args) == Some(value(*result).into())
        }
        Primitive::Whole(constraint) => constraint.holds(value),
        Primitive::Dedicated(Dedicated::Same(a, b)) => is_true(a) == is_true(b),
        Primitive::Dedicated(Dedicated::Cumulative { tasks, limit }) => {
            let tasks = Vec::from_iter(tasks.iter().map(|task| task.map(value)));
            let running = |time: i64| {
                tasks.iter().filter(move |task| (task[0]..task[0] + task[1]).contains(&time))
            };
            value(*limit) >= 0
                && tasks
                    .iter()
                    .all(|task| running(task[0]).map(|it| it[2]).sum::<i64>() <= value(*limit))
        }
        Primitive::Dedicated(Dedicated::Disjunctive(tasks)) => {
            let present =
                tasks.iter().filter(|it| it.when.iter().all(is_true) && value(it.length) > 0);
            let mut spans = Vec::from_iter(present.map(|it| (value(it.start), value(it.length))));
            spans.sort_unstable();
            spans.is_sorted_by(|a, b| a.0 + a.1 <= b.0)
        }
        Primitive::Dedicated(Dedicated::Apart { boxes, zero_ignored }) => {
            let clears = |a: &[Var; 2], b: &[Var; 2]| {
                value(a[0]) + value(a[1]) <= value(b[0]) || (*zero_ignored && value(a[1]) == 0)
            };
            let are_apart = |i: usize, j: usize| {
                boxes[i].iter().zip(&boxes[j]).any(|(a, b)| clears(a, b) || clears(b, a))
            };
            (0..boxes.len()).all(|i| (0..i).all(|j| are_apart(i, j)))
        }
        Primitive::Dedicated(Dedicated::DistinctSum(sum)) => {
            let differ =
                |terms: &[(i64, Var)]| set(terms.iter().map(|it| value(it.1))).len() == terms.len();
            sum.groups.iter().all(|group| differ(&group.0))
                && sum.terms().map(|(weight, var)| weight * value(var)).sum::<i64>() <= sum.bound
        }
        Primitive::Dedicated(Dedicated::OneCycle { next, start }) => {
            let next = Vec::from_iter(next.iter().map(|&var| value(var).abs_diff(*start) as usize));
            let moving = Vec::from_iter((0..next.len()).filter(|&node| next[node] != node));
            let tour = std::iter::successors(moving.first().copied(), |&node| Some(next[node]));
            set(next.iter().copied()).len() == next.len() && set(tour.take(moving.len())) == moving
        }
    }
}
