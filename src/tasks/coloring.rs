//! The fewest colours of a graph, by asking for one colour fewer until that fails.

use std::cmp::Reverse;
use std::ops::ControlFlow;
use std::path::Path;
use std::time::Instant;

use crate::formats::Graph;
use crate::proof::{Conclusion, Files};
use crate::solver::Proof;
use crate::{Config, Domain, Expr, Outcome, Result, Solution, Solver, Stats};

/// A colouring of a graph, checked against its edges and colour lists.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Coloring {
    /// The highest colour used.
    pub colors: u32,
    /// The colour of each vertex.
    pub solution: Solution,
}

/// What [`Graph::fewest_colors`] tells its caller on the way.
#[non_exhaustive]
pub enum ColoringStep<'a> {
    /// A search is about to begin. The caller may observe it, or take its control to stop it.
    Search(&'a mut Solver),
    /// A colouring better than any before.
    Improved(&'a Coloring),
}

/// What [`Graph::fewest_colors`] found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FewestColors {
    /// The best colouring.
    pub best: Option<Coloring>,
    /// Whether there is no better one. With no `best`, the colour lists allow no colouring at all.
    pub complete: bool,
    /// The work of all the searches together.
    pub stats: Stats,
}

impl Graph {
    /// Seeks the smallest K for which [`Graph::model`] has a solution.
    ///
    /// The limits of `config` cover all searches together. The work also ends when `report`
    /// breaks, or when a search is stopped.
    pub fn fewest_colors(
        &self,
        config: &Config,
        mut report: impl FnMut(ColoringStep<'_>) -> ControlFlow<()>,
    ) -> Result<FewestColors> {
        config.validate()?;
        let (start, neighbours) = (Instant::now(), Neighbours::new(self));
        let stats = Stats { simd: "none", layout: "none", ..Stats::default() };
        let mut result = FewestColors { best: None, complete: false, stats };
        let mut colors = self.enough_colors(&neighbours);
        let mut found = self.greedy(neighbours);
        loop {
            if let Some(values) = found {
                let best = result.best.insert(self.coloring(values)?);
                result.complete = best.colors <= 1;
                if report(ColoringStep::Improved(best)).is_break() || result.complete {
                    return Ok(result);
                }
                colors = best.colors - 1;
            }
            let mut config = remaining(config, start, &result.stats);
            let model = self.model(colors);
            for (var, order) in &mut config.domain_orders {
                order.retain(|&color| {
                    var.index() >= self.vertex_count() || model.domain(*var).contains(color)
                });
            }
            let mut solver = Solver::new(&model, config)?;
            if report(ColoringStep::Search(&mut solver)).is_break() {
                return Ok(result);
            }
            let outcome = solver.solve()?;
            result.stats = solver.stats().plus(result.stats);
            let Outcome::Satisfiable(solution) = outcome else {
                result.complete = matches!(outcome, Outcome::Unsatisfiable);
                return Ok(result);
            };
            found = Some(solution.0);
        }
    }

    /// As [`Graph::fewest_colors`], with a proof as [`Solver::prove`] writes it. The result is complete
    /// only if the proof is.
    ///
    /// If the best colouring has K colours, the problem is to colour with at most K. The objective is K
    /// if the last colour is used, and otherwise 0, so bounds of K to K say that no fewer will do.
    pub fn prove_fewest_colors(
        &self,
        config: &Config,
        stem: impl AsRef<Path>,
        mut report: impl FnMut(ColoringStep<'_>) -> ControlFlow<()>,
    ) -> Result<FewestColors> {
        let (start, files) = (Instant::now(), Files::create(stem.as_ref())?);
        let mut result = self.fewest_colors(config, &mut report)?;
        let found = result.best.as_ref();
        let colors =
            found.map_or_else(|| self.enough_colors(&Neighbours::new(self)), |it| it.colors);
        let (mut model, last) = (self.model(colors), i64::from(colors));
        if found.is_some() {
            model.minimize(Expr::any(model.vars().map(|vertex| vertex.equals(last))) * last)?;
        }
        let mut proof = Proof::begin(model, config, || Ok(files))?;
        found.iter().try_for_each(|best| proof.note_solution(best.solution.values()))?;
        if self.vertex_count() == 0 {
            return proof.conclude(Conclusion::Refuted).map(|()| result);
        } else if std::mem::take(&mut result.complete) {
            let too_few = self.model(colors.saturating_sub(found.is_some().into()));
            let config =
                Config { domain_orders: Vec::new(), ..remaining(config, start, &result.stats) };
            let mut solver = Solver::new(&too_few, config)?;
            if report(ColoringStep::Search(&mut solver)).is_continue() {
                return Ok(FewestColors { complete: solver.finish_proof(proof)?, ..result });
            }
        }
        proof.conclude(Conclusion::Nothing).map(|()| result)
    }

    /// A number of colours that will do if any will.
    fn enough_colors(&self, neighbours: &Neighbours) -> u32 {
        let listed = self.color_lists().filter_map(Domain::bounds).map(|(_, high)| high as u32);
        listed
            .chain((0..self.vertex_count()).map(|v| neighbours.of(v).len() as u32 + 1))
            .max()
            .unwrap_or(0)
    }

    /// Gives each vertex its first free colour, short lists and high degrees first.
    /// Only colour lists can make this fail.
    fn greedy(&self, neighbours: Neighbours) -> Option<Vec<i64>> {
        let any = Domain::from(1..=i64::MAX);
        let allowed = |vertex: usize| self.color_list(vertex as u32).unwrap_or(&any);
        let mut order: Vec<usize> = (0..self.vertex_count()).collect();
        order.sort_by_cached_key(|&v| (allowed(v).len(), Reverse(neighbours.of(v).len())));
        let (mut colors, mut taken) = (vec![0; self.vertex_count()], Vec::new());
        for vertex in order {
            taken.clear();
            taken.extend(neighbours.of(vertex).iter().map(|&other| colors[other as usize]));
            taken.sort_unstable();
            colors[vertex] = allowed(vertex).values().find(|c| taken.binary_search(c).is_err())?;
        }
        Some(colors)
    }

    fn coloring(&self, mut values: Vec<i64>) -> Result<Coloring> {
        // Without lists, colours can be renamed to close any gaps.
        if self.color_lists().len() == 0 {
            let mut used = values.clone();
            used.sort_unstable();
            used.dedup();
            values.iter_mut().for_each(|c| *c = used.partition_point(|u| u <= c) as i64);
        }
        let colors = values.iter().max().map_or(0, |&color| color as u32);
        self.check(&values)?;
        Ok(Coloring { colors, solution: Solution(values) })
    }
}

/// The same options, with what is left of their limits.
fn remaining(config: &Config, start: Instant, done: &Stats) -> Config {
    Config {
        time_limit: config.time_limit.map(|all| all.saturating_sub(start.elapsed())),
        node_limit: config.node_limit.map(|all| all.saturating_sub(done.nodes)),
        ..config.clone()
    }
}

/// The neighbours of all vertices, end to end.
struct Neighbours {
    starts: Vec<usize>,
    lists: Vec<u32>,
}

impl Neighbours {
    fn new(graph: &Graph) -> Neighbours {
        let arcs = || graph.edges().iter().flat_map(|&(a, b)| [(a as usize, b), (b as usize, a)]);
        let mut starts = vec![0; graph.vertex_count() + 1];
        arcs().for_each(|(from, _)| starts[from] += 1);
        (1..starts.len()).for_each(|vertex| starts[vertex] += starts[vertex - 1]);
        // Each list is filled from its end.
        let mut lists = vec![0; 2 * graph.edges().len()];
        arcs().for_each(|(from, to)| {
            starts[from] -= 1;
            lists[starts[from]] = to;
        });
        Neighbours { starts, lists }
    }

    fn of(&self, vertex: usize) -> &[u32] {
        &self.lists[self.starts[vertex]..self.starts[vertex + 1]]
    }
}
