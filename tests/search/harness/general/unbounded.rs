//! Problems on variables with no bounds, or vast ones. Brute force sees only the solutions near
//! zero, but no verdict, count, bound or optimum may leave one of those out.

use std::collections::HashSet;

use forecheck::{Config, Domain, Error, Model, Op, Outcome, Solver, Var};

use super::super::dice::Dice;
use super::super::{Fault, catching};
use super::term::Term;
use super::{PATIENCE, Reach};

const VARIABLES: usize = 3;

/// Brute force goes this far from zero.
const NEAR: i64 = 12;

const NODES: u64 = 600;

struct Case {
    domains: Vec<Domain>,
    hidden: Vec<bool>,
    conditions: Vec<Term>,
    /// To be minimised.
    objective: Option<Term>,
}

pub fn check(bytes: &[u8]) -> Result<Reach, Fault> {
    let dice = &mut Dice::new(bytes);
    let case = Case {
        domains: (0..VARIABLES).map(|_| domain(dice)).collect(),
        hidden: (0..VARIABLES).map(|x| x > 0 && dice.chance(60)).collect(),
        conditions: (0..dice.between(2, 5)).map(|_| condition(dice)).collect(),
        objective: dice.chance(40).then(|| term(dice, 2)),
    };
    let mut config = Config::default();
    config.set("stress", dice.pick(&["true", "false"])).unwrap();
    config.seed = dice.below(8) as u64;
    (config.node_limit, config.time_limit) = (Some(NODES), Some(PATIENCE / 20));
    catching(|| case.judge(&config)).map_err(|fault| {
        let Case { domains, hidden, conditions, objective } = &case;
        format!(
            "{fault}\n  {domains:?}, hidden {hidden:?}\n  {conditions:?}\n  least {objective:?}"
        )
    })
}

fn domain(dice: &mut Dice) -> Domain {
    match dice.below(8) {
        0..3 => (..).into(),
        3 => (dice.around_zero(3)..).into(),
        4 => (-(1 << 40)..1 << 40).into(),
        _ => (dice.around_zero(3)..5).into(),
    }
}

fn term(dice: &mut Dice, depth: usize) -> Term {
    let variable = Term::Var(dice.below(VARIABLES));
    let constant = Term::Const(dice.around_zero(7));
    match dice.below(if depth == 0 { 4 } else { 12 }) {
        0 | 1 => variable,
        2 => constant,
        3 => Term::apply(Op::Mul, [constant, variable]),
        4 => Term::apply(dice.pick(&[Op::Div, Op::Mod]), [term(dice, depth - 1), constant]),
        5 => Term::apply(Op::Pow, [variable, Term::Const(dice.pick(&[2, 2, 3]))]),
        6 => Term::apply(dice.pick(&[Op::Mul, Op::Div, Op::Mod]), [variable, term(dice, 0)]),
        _ => {
            let op = dice.pick(&[Op::Add, Op::Add, Op::Sub, Op::Sub, Op::Min, Op::Max, Op::Dist]);
            Term::apply(op, [term(dice, depth - 1), term(dice, depth - 1)])
        }
    }
}

fn condition(dice: &mut Dice) -> Term {
    if dice.chance(15) {
        return Term::apply(dice.pick(&[Op::Or, Op::Iff]), [condition(dice), comparison(dice)]);
    }
    comparison(dice)
}

fn comparison(dice: &mut Dice) -> Term {
    let op = dice.pick(&[Op::Eq, Op::Eq, Op::Le, Op::Lt, Op::Ge, Op::Ne]);
    Term::apply(op, [term(dice, 2), term(dice, 1)])
}

/// `None` for a refusal, which is no fault here.
fn unless_refused<T>(result: forecheck::Result<T>) -> Result<Option<T>, Fault> {
    match result {
        Err(Error::Limit(_) | Error::Overflow(_)) => Ok(None),
        result => result.map(Some).map_err(|error| error.to_string()),
    }
}

impl Case {
    fn model(&self) -> forecheck::Result<Model> {
        let mut model = Model::new();
        let vars: Vec<Var> =
            self.domains.iter().map(|it| model.variable("x", it.clone())).collect();
        vars.iter().filter(|var| self.hidden[var.index()]).for_each(|&var| model.hide(var));
        self.conditions.iter().try_for_each(|it| model.require(it.expr(&vars)))?;
        self.objective.iter().try_for_each(|it| model.minimize(it.expr(&vars)))?;
        Ok(model)
    }

    fn solutions_near_zero(&self) -> Vec<Vec<i64>> {
        let mut all = vec![Vec::new()];
        for domain in &self.domains {
            let values = || (-NEAR..=NEAR).filter(|&value| domain.contains(value));
            all = all
                .iter()
                .flat_map(|at| values().map(move |it| [&at[..], &[it]].concat()))
                .collect();
        }
        all.retain(|at| {
            self.conditions.iter().all(|it| it.is_true(at))
                && self.objective.iter().all(|it| it.value(at).is_some())
        });
        all
    }

    fn shown(&self, values: &[i64]) -> Vec<i64> {
        values.iter().zip(&self.hidden).filter(|it| !it.1).map(|it| *it.0).collect()
    }

    fn judge(&self, config: &Config) -> Result<Reach, Fault> {
        let made = self.model().and_then(|model| Solver::new(&model, config.clone()));
        let Some(mut solver) = unless_refused(made)? else { return Ok(Reach::default()) };
        let (near, mut reach) = (self.solutions_near_zero(), Reach::default());
        let worth = |at: &[i64]| self.objective.as_ref()?.value(at);
        let least = near.iter().filter_map(|at| worth(at)).min();
        match unless_refused(solver.solve())? {
            Some(Outcome::Unsatisfiable) if !near.is_empty() => {
                return Err(format!("unsatisfiable, despite {:?}", near[0]));
            }
            Some(Outcome::Optimal(best)) if least.is_some() && least < worth(best.values()) => {
                return Err(format!("{best:?} is called optimal, despite {least:?}"));
            }
            outcome => reach.optimized = matches!(outcome, Some(Outcome::Optimal(_))),
        }
        if let Some((bound, least)) = solver.stats().bound.zip(least)
            && i128::from(bound) > least
        {
            return Err(format!("a bound of {bound}, despite {least}"));
        }
        let Some(mut solutions) = unless_refused(solver.solutions())? else { return Ok(reach) };
        let listed: HashSet<_> = solutions.by_ref().map(|it| self.shown(it.values())).collect();
        unless_refused(solutions.finish())?;
        if solver.is_complete() {
            if let Some(missed) = near.iter().find(|at| !listed.contains(&self.shown(at))) {
                return Err(format!("{missed:?} is not listed"));
            }
            reach.solutions = Some(listed.len());
        }
        Ok(reach)
    }
}
