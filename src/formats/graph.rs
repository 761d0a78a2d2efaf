//! Graphs to colour.

use crate::{Domain, Error, Model, Result, Var};

/// An undirected graph, some of whose vertices may take only listed colours.
///
/// Vertices count from 0 and colours from 1. In a model, vertex 0 is named `v1`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Graph {
    vertices: usize,
    edges: Vec<(u32, u32)>,
    /// Sorted by vertex.
    lists: Vec<(u32, Domain)>,
}

impl Graph {
    /// A graph without colour lists. An edge may repeat, but must join two of the vertices.
    pub fn new(vertices: u32, edges: impl IntoIterator<Item = (u32, u32)>) -> Result<Graph> {
        let edges: Vec<_> = edges.into_iter().collect();
        if let Some(edge) = edges.iter().find(|(a, b)| a == b || *a.max(b) >= vertices) {
            return Err(Error::Invalid(format!(
                "{edge:?} does not join two of {vertices} vertices"
            )));
        }
        Graph::from_parts(vertices as usize, edges, Vec::new())
    }

    pub(super) fn from_parts(
        vertices: usize,
        mut edges: Vec<(u32, u32)>,
        mut lists: Vec<(u32, Domain)>,
    ) -> Result<Graph> {
        edges.iter_mut().for_each(|(a, b)| (*a, *b) = (*a.min(b), *a.max(b)));
        drop_repeats(vertices, &mut edges);
        lists.sort_by_key(|list| list.0);
        if let Some(pair) = lists.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            return Err(Error::Invalid(format!("vertex {} has two `f` lines", pair[0].0 + 1)));
        }
        Ok(Graph { vertices, edges, lists })
    }

    pub(super) fn check_list(colors: Domain) -> Result<Domain> {
        match colors.bounds() {
            Some((low, high)) if low < 1 || high > u32::MAX.into() => {
                Err(Error::Invalid(format!("colours run from 1 to {}", u32::MAX)))
            }
            _ => Ok(colors),
        }
    }

    /// The number of vertices.
    pub fn vertex_count(&self) -> usize {
        self.vertices
    }

    /// Each edge once, its smaller vertex first.
    pub fn edges(&self) -> &[(u32, u32)] {
        &self.edges
    }

    /// The colours that a vertex may take, if it has a list.
    pub fn color_list(&self, vertex: u32) -> Option<&Domain> {
        let index = self.lists.binary_search_by_key(&vertex, |list| list.0).ok()?;
        Some(&self.lists[index].1)
    }

    pub(crate) fn color_lists(&self) -> impl ExactSizeIterator<Item = &Domain> {
        self.lists.iter().map(|list| &list.1)
    }

    /// The problem of colouring the graph with the colours 1 to `colors`.
    pub fn model(&self, colors: u32) -> Model {
        let last = i64::from(colors);
        let any = Domain::from(1..=last);
        let mut model = Model::with_capacity(self.vertices, self.edges.len());
        for vertex in 0..self.vertices as u32 {
            let domain = self.color_list(vertex).map_or_else(
                || any.clone(),
                |list| {
                    Domain::from_ranges(
                        list.ranges().map(|run| *run.start()..=last.min(*run.end())),
                    )
                },
            );
            model.variable(format_args!("v{}", vertex + 1), domain);
        }
        for &(a, b) in &self.edges {
            model.different_vars(&[Var(a), Var(b)]).expect("an edge joins two of the vertices");
        }
        model
    }

    /// Fails unless these colours are a solution of [`Graph::model`], without making that.
    pub(crate) fn check(&self, colors: &[i64]) -> Result<()> {
        let clash = self.edges.iter().find(|&&(a, b)| colors[a as usize] == colors[b as usize]);
        let unlisted = self.lists.iter().find(|(v, list)| !list.contains(colors[*v as usize]));
        match clash.map(|edge| edge.0).or(unlisted.map(|list| list.0)) {
            Some(vertex) => Err(Error::Violation(format!("v{} has a wrong colour", vertex + 1))),
            None => Ok(()),
        }
    }
}

fn drop_repeats(vertices: usize, edges: &mut Vec<(u32, u32)>) {
    let words = vertices.saturating_mul(vertices).div_ceil(64);
    if words > 8 * edges.len() {
        edges.sort_unstable_by_key(|&(a, b)| u64::from(a) << 32 | u64::from(b));
        return edges.dedup();
    }
    // For a graph this dense, a bit for each pair is cheaper than sorting.
    let mut seen = vec![0u64; words];
    edges.retain(|&(a, b)| {
        let pair = a as usize * vertices + b as usize;
        let (word, bit) = (&mut seen[pair / 64], 1 << (pair % 64));
        std::mem::replace(word, *word | bit) & bit == 0
    });
}
