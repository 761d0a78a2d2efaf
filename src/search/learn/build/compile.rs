//! A model, by way of its primitives, to clauses, sums, matrices and propagators.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::builder::{Builder, StatedClauses};
use super::cells::Cells;
use super::cost::{aim_at_best, cost};
use super::decisions::decisions;
use super::definition::definition;
use super::shapes::{Fate, Shapes, shapes};
use super::tables::SharedRows;
use super::views::links;
use crate::budget::Budget;
use crate::model::{Constraint, Term as Token, set};
use crate::network::Network;
use crate::presolve::{Dedicated, Linear, Primitive, Program, Role, Variation};
use crate::search::learn::clauses::MOST_BYTES;
use crate::search::learn::lists::Lists;
use crate::search::learn::problem::{Output, Outputs, Problem};
use crate::search::learn::propagators::Matrices;
use crate::search::learn::relaxation::Constraints;
use crate::search::learn::state::{CONSTANT, Int, Literal, Scale, Term};
use crate::{Config, Domain, Error, Expr, Model, Result, Var, VarOrder};

pub(crate) fn compile(model: &Model, config: &Config) -> Result<Problem> {
    check_orders(model, config)?;
    let mut budget = Budget::new(config.memory_limit);
    let program = Program::for_search(model, config, &mut budget)?;
    let problem = assemble(program, model.vars().len(), None, config, budget)?;
    Ok(problem.map_or_else(|| contradiction(model), |it| it.0))
}

/// How to compile a program so that a proof can follow the engine.
#[derive(Clone, Copy)]
pub struct Plain<'a> {
    /// For each variable, whether it has literals for its values.
    pub has_values: &'a [bool],
    /// Whether the relaxation may have the primitive with this number.
    pub is_relaxed: &'a dyn Fn(usize) -> bool,
}

/// Every variable is an output, and none is a view. A constraint's number is that of its primitive.
pub fn plainly(
    program: Program,
    plain: Plain<'_>,
    config: &Config,
) -> Result<(Problem, StatedClauses)> {
    let (outputs, budget) = (program.domains.len(), Budget::new(config.memory_limit));
    Ok(assemble(program, outputs, Some(plain), config, budget)?
        .expect("only a view can empty a domain"))
}

/// `None` if it is plain that there is no solution.
fn assemble(
    program: Program,
    outputs: usize,
    plain: Option<Plain<'_>>,
    config: &Config,
    mut budget: Budget,
) -> Result<Option<(Problem, StatedClauses)>> {
    let most_small = if Variation::of(config).keeps_bounds { 2 } else { 64 };
    let shapes = match program.contradictory {
        true => None,
        false => shapes(&program, most_small, plain.map(|it| it.has_values), &mut budget)?,
    };
    let Some(Shapes { cells, ints, paired, fates, projects }) = shapes else { return Ok(None) };

    let mut builder = Builder::new(cells, ints, budget, config.stress && plain.is_none());
    builder.stated = plain.map(|_| Vec::new());
    for (var, domain) in (0..).map(Var).zip(&program.domains) {
        if !builder.ints[var.index()].has_values() {
            builder.avoid_holes(&builder.int(var), domain);
        }
    }
    let (mut pairs, mut shared) = (Pairs::new(&paired), SharedRows::default());
    let mut origins = Vec::with_capacity(fates.len());
    for (number, (primitive, &fate)) in program.primitives.iter().zip(&fates).enumerate() {
        builder.budget.work(1)?;
        builder.origin = number as u32;
        builder.define(|ints| definition(primitive, &program.domains, ints));
        let is_relaxed = plain.map_or(fate != Fate::View, |it| (it.is_relaxed)(number));
        origins.push(is_relaxed.then_some(builder.origin));
        match fate {
            Fate::View => {}
            Fate::Function => {
                builder.function_as_clauses(&links(primitive, &program, most_small)[0])
            }
            Fate::Matrix => pairs.add(primitive, &program.domains)?,
            Fate::Propagator => post(primitive, &mut builder, &mut shared)?,
        }
    }
    if builder.memory.len().max(builder.cells.contents.len()) > i32::MAX as usize
        || builder.clause_bytes() > MOST_BYTES / 2
    {
        return Err(Error::Limit("the state of the search needs more than 2^31 words".into()));
    }
    let matrices = pairs.compile(&mut builder)?;
    builder.defer_ordered_starts(&program.primitives);
    let scopes = note_scopes(&program, &fates, &mut builder);
    let cost = cost(&program, &builder);
    aim_at_best(&program, cost.as_ref(), &mut builder);
    let objective = program.objective.map(|(sense, var)| (sense, builder.int(var)));
    let outputs = first_variables(outputs, &program, &builder);
    let mut relaxable = Constraints::new(program.primitives, &origins, &builder.ints)
        .filter(|_| !Variation::of(config).shuns_relaxation);
    relaxable.iter_mut().for_each(|it| it.is_verbatim = plain.is_some());
    let stated = builder.stated.take().unwrap_or_default();
    let problem = builder.finish(matrices, outputs);
    Ok(Some((Problem { scopes, objective, cost, projects, relaxable, ..problem }, stated)))
}

fn check_orders(model: &Model, config: &Config) -> Result<()> {
    let in_phases = config.strategy.phases.iter().flat_map(|phase| &phase.vars);
    let mut vars = in_phases.chain(config.domain_orders.iter().map(|order| &order.0));
    match vars.all(|var| var.index() < model.vars().len()) {
        true => Ok(()),
        false => Err(Error::Config("a search order has a variable of another model".into())),
    }
}

/// A problem with the model's variables, and no solution.
fn contradiction(model: &Model) -> Problem {
    let mut builder = Builder::new(Cells::new(0), Vec::new(), Budget::new(0), false);
    builder.clause(Vec::new());
    let output = |_| Output {
        int: Int::constant(0),
        domain: [0].into(),
        is_shown: true,
        is_decision: true,
        degree: 0,
    };
    builder.finish(None, Outputs::Model(model.vars().map(output).collect()))
}

fn post(primitive: &Primitive, builder: &mut Builder, shared: &mut SharedRows) -> Result<()> {
    match primitive {
        Primitive::Clause(claims) => {
            builder.clause_of_claims(Vec::with_capacity(claims.len()), claims)
        }
        Primitive::Linear(Linear { terms, relation, constant, when }) => {
            let when = when.map_or(Literal::TRUE, |when| builder.literal(when));
            let terms =
                terms.iter().map(|&(coefficient, var)| Term { coefficient, int: builder.int(var) });
            builder.linear(terms.collect(), *relation, *constant, when);
        }
        Primitive::Table(vars, table) => builder.table(vars, table, shared)?,
        Primitive::AllDifferent { vars, except } => builder.all_different(vars, except),
        Primitive::Element { list, start, index, value } => {
            builder.element(list, *start, *index, *value)
        }
        Primitive::Function { op, args, result } => builder.function(*op, args, *result)?,
        Primitive::Whole(constraint) => builder.whole(constraint.clone()),
        &Primitive::Dedicated(Dedicated::Same(a, b)) => {
            builder.clause_of_claims(Vec::new(), &[a, !b]);
            builder.clause_of_claims(Vec::new(), &[!a, b]);
        }
        Primitive::Dedicated(Dedicated::Cumulative { tasks, limit }) => {
            builder.cumulative(tasks, *limit)
        }
        Primitive::Dedicated(Dedicated::Disjunctive(tasks)) => builder.disjunctive(tasks),
        Primitive::Dedicated(Dedicated::Apart { boxes, zero_ignored }) => {
            builder.apart(boxes, *zero_ignored)
        }
        Primitive::Dedicated(Dedicated::DistinctSum(sum)) => builder.distinct_sum(sum),
        Primitive::Dedicated(Dedicated::OneCycle { next, start }) => {
            builder.one_cycle(next, *start)
        }
    }
    Ok(())
}

/// The constraints on two variables, as a model whose domains are the scales of those variables.
struct Pairs<'a> {
    model: Model,
    paired: &'a [(Var, Scale)],
}

impl Pairs<'_> {
    fn new(paired: &[(Var, Scale)]) -> Pairs<'_> {
        let (mut model, mut domains) = (Model::new(), FxHashMap::default());
        for (_, scale) in paired {
            model.variable("", domains.entry(scale).or_insert_with(|| scale.domain()).clone());
        }
        Pairs { model, paired }
    }

    fn add(&mut self, primitive: &Primitive, domains: &[Domain]) -> Result<()> {
        let own = |var: Var| Var(self.paired.partition_point(|it| it.0 < var) as u32);
        let (x, y) = (primitive.vars()[0], primitive.vars()[1]);
        match primitive {
            Primitive::Table(_, table) => self.model.table(&[own(x), own(y)], table),
            Primitive::Whole(Constraint::Expression(expr)) => {
                let renamed =
                    |&token| if let Token::Var(var) = token { Token::Var(own(var)) } else { token };
                self.model.require(Expr::from_terms(expr.terms().iter().map(renamed).collect()))
            }
            Primitive::Whole(closure) => {
                // A scale may have values that the closure should never see.
                let (xs, ys, closure) =
                    (domains[x.index()].clone(), domains[y.index()].clone(), closure.clone());
                self.model.binary(own(x), own(y), move |a, b| {
                    xs.contains(a)
                        && ys.contains(b)
                        && closure.holds(|var| if var == x { a } else { b })
                })
            }
            _ => unreachable!("nothing else becomes a matrix"),
        }
    }

    fn compile(self, builder: &mut Builder) -> Result<Option<Matrices>> {
        if self.paired.is_empty() {
            return Ok(None);
        }
        let in_order = Config { var_order: VarOrder::Lex, ..Config::default() };
        let network = Network::compile_within(&self.model, &in_order, &mut builder.budget)?;
        assert!(!network.asks(), "every pair here is small enough for a matrix");
        Ok(Some(Matrices::new(
            Arc::new(network),
            self.paired.iter().map(|it| builder.int(it.0)).collect(),
        )))
    }
}

/// The main cells of each constraint that was not used up by a view. It also counts the degrees.
fn note_scopes(program: &Program, fates: &[Fate], builder: &mut Builder) -> Lists<u32> {
    let (mut scopes, mut degrees) = (Lists::default(), vec![0; builder.cells.contents.len()]);
    for (primitive, _) in program.primitives.iter().zip(fates).filter(|it| *it.1 != Fate::View) {
        let cells = primitive.vars().into_iter().map(|var| builder.ints[var.index()].cell() as u32);
        let cells = set(cells.filter(|&cell| cell != CONSTANT as u32));
        cells.iter().for_each(|&cell| degrees[cell as usize] += 1);
        scopes.push(cells);
    }
    builder
        .cells
        .variables
        .iter_mut()
        .for_each(|variable| variable.degree = degrees[variable.int.cell()]);
    scopes
}

fn first_variables(count: usize, program: &Program, builder: &Builder) -> Outputs {
    let mut degrees = vec![0; builder.cells.contents.len()];
    builder
        .cells
        .variables
        .iter()
        .for_each(|variable| degrees[variable.int.cell()] = variable.degree);
    let is_decision = decisions(program);
    let output = |var: Var| Output {
        int: builder.int(var),
        domain: program.domains[var.index()].clone(),
        is_shown: program.roles[var.index()] == Role::Shown,
        is_decision: is_decision[var.index()],
        degree: degrees[builder.ints[var.index()].cell()],
    };
    Outputs::Model((0..count as u32).map(Var).map(output).collect())
}
