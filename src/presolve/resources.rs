//! Finds machines in a model that states them pair by pair. Each is a clique in the graph of the
//! tasks that cannot overlap.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use super::orders::{Disjunction, Span};
use super::rewriter::Rewriter;
use super::{Activity, Dedicated, Primitive};
use crate::{Result, Var};

/// How many edges may be looked at, in all.
const EFFORT: usize = 1 << 23;

/// A task is known by its start.
#[derive(Default)]
struct Graph {
    /// By two tasks: the first, as long as it is when it comes before the second.
    spans: FxHashMap<(Var, Var), Span>,
    /// The longest first.
    neighbours: FxHashMap<Var, Vec<Var>>,
    /// The edges that are within a machine, in both directions.
    covered: FxHashSet<(Var, Var)>,
    effort: usize,
}

impl Graph {
    /// Grows a clique from an edge, greedily.
    fn clique(&mut self, x: Var, y: Var) -> Vec<Var> {
        let mut clique = vec![y, x];
        for &other in &self.neighbours[&x] {
            let adjacent =
                clique.iter().take_while(|&&it| self.spans.contains_key(&(it, other))).count();
            self.effort += 1 + adjacent;
            clique.extend((adjacent == clique.len()).then_some(other));
        }
        clique
    }

    /// Covers the edges among some tasks, and tells whether half of them or more are new.
    fn cover(&mut self, tasks: &[Var]) -> bool {
        let before = self.covered.len();
        for x in tasks {
            let edges = tasks.iter().map(|y| (*x, *y));
            self.covered.extend(edges.filter(|edge| self.spans.contains_key(edge)));
        }
        self.effort += tasks.len().pow(2);
        2 * (self.covered.len() - before) >= tasks.len() * tasks.len().saturating_sub(1)
    }
}

impl Rewriter<'_> {
    pub(super) fn find_resources(&mut self, disjunctions: &[Disjunction]) -> Result<()> {
        let lasts = |span: &Span| self.least_length(span) > 0;
        let edges = Vec::from_iter(disjunctions.iter().filter(|pair| pair.iter().all(lasts)));
        let mut graph = self.graph(&edges);
        for primitive in &self.program.primitives {
            if let Primitive::Dedicated(Dedicated::Disjunctive(tasks)) = primitive {
                let starts = tasks.iter().filter(|task| task.when.is_none()).map(|task| task.start);
                graph.cover(&Vec::from_iter(starts.filter(|it| graph.neighbours.contains_key(it))));
            }
        }
        for [x, y] in edges.into_iter().map(|pair| pair.map(|span| span.start)) {
            if graph.effort < EFFORT && !graph.covered.contains(&(x, y)) {
                let clique = graph.clique(x, y);
                if graph.cover(&clique) {
                    let tasks = clique.iter().map(|&start| self.member_of(start, &clique, &graph));
                    let tasks = tasks.collect();
                    self.machine(tasks)?;
                }
            }
        }
        Ok(())
    }

    fn graph(&self, edges: &[&Disjunction]) -> Graph {
        let mut graph = Graph::default();
        for (own, other) in edges.iter().flat_map(|&&[a, b]| [(a, b), (b, a)]) {
            if graph.spans.insert((own.start, other.start), own).is_none() {
                graph.neighbours.entry(own.start).or_default().push(other.start);
            }
        }
        for (&own, others) in &mut graph.neighbours {
            others.sort_by_cached_key(|&other| {
                Reverse(self.least_length(&graph.spans[&(other, own)]))
            });
        }
        graph
    }

    /// A task of a clique, with a length that it has before each of the others.
    fn member_of(&mut self, start: Var, clique: &[Var], graph: &Graph) -> Activity {
        let spans = || clique.iter().filter_map(|&other| graph.spans.get(&(start, other)));
        let least = spans().map(|span| self.least_length(span)).min().unwrap_or(0);
        let is_shared = |&length: &Var| {
            self.bounds(length).0 > 0
                && spans().all(|span| span.variable == Some(length) && span.constant >= 0)
        };
        let variable = spans().next().and_then(|span| span.variable).filter(is_shared);
        let length = variable.unwrap_or_else(|| self.constant(least));
        self.activity(start, length, None)
    }
}
