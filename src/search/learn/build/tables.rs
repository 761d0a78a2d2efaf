//! Tables that are no matrix: as clauses where they list conflicts or a function, and otherwise compact.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::builder::Builder;
use super::views::{Link, Map};
use crate::bits::low_bits;
use crate::presolve::Literal as Claim;
use crate::search::learn::problem::{Priority, Trigger};
use crate::search::learn::propagators::{Column, CompactTable, Supports};
use crate::search::learn::state::{Int, Literal};
use crate::{Result, Table, Var};

/// Conflicts are turned into supports if there are at most this many assignments for each.
const ASSIGNMENTS_PER_CONFLICT: usize = 16;

/// What a literal of a clause takes, with its share of the watches.
const BYTES_PER_LITERAL: usize = 48;

/// By a table's identity and its columns' values. Each keeps its table alive, so that no other can take
/// its identity.
pub type SharedRows = FxHashMap<(usize, Vec<Vec<Option<i64>>>), (Arc<Supports>, Table)>;

impl Builder {
    pub fn table(&mut self, vars: &[Var], table: &Table, shared: &mut SharedRows) -> Result<()> {
        let ints = self.ints_of(vars);
        let column = |x: &Int| {
            // Words that differ only in their holes then share their rows.
            let bits = self.root()[x.cell()];
            Column::new(
                x,
                if matches!(x, Int::Word { .. }) {
                    low_bits(bits.ilog2() as usize + 1)
                } else {
                    bits
                },
            )
        };
        let columns: Vec<Column> = ints.iter().map(column).collect();
        let assignments =
            columns.iter().fold(1, |count: usize, it| count.saturating_mul(it.values.len()));
        if !table.lists_supports() && assignments / ASSIGNMENTS_PER_CONFLICT > table.tuples().len()
        {
            return self.conflicts(&ints, table);
        }
        let key = (table.identity(), Vec::from_iter(columns.iter().map(|it| it.values.clone())));
        let supports = match shared.get(&key) {
            Some(known) => known.0.clone(),
            None => {
                let listed = if table.lists_supports() {
                    table.clone()
                } else {
                    complement(table, &columns)?
                };
                self.budget.take(Supports::bytes(&listed, &columns))?;
                let supports = Arc::new(Supports::new(&listed, &columns));
                shared.insert(key, (supports.clone(), table.clone()));
                supports
            }
        };
        let before = self.memory.len();
        let propagator = CompactTable::new(&columns, supports, &mut self.memory);
        self.post(propagator, Priority::Cheap, ints.iter().map(|x| (x, Trigger::Any)));
        // Each search has a copy.
        self.budget.take(2 * size_of_val(&self.memory[before..]))
    }

    /// A clause for each tuple. Those that differ only in a small last column share one.
    fn conflicts(&mut self, ints: &[Int], table: &Table) -> Result<()> {
        let (tuples, last) = (Vec::from_iter(table.tuples()), ints.len() - 1);
        let equal = |x: &Int, value: i64| x.equal(value).expect("a column has literals");
        for alike in tuples.chunk_by(|a, b| a[..last] == b[..last] && !ints[last].is_wide()) {
            self.budget.take(BYTES_PER_LITERAL * ints.len())?;
            let ends = alike
                .iter()
                .map(|tuple| equal(&ints[last], tuple[last]))
                .reduce(|a, b| a.or(b.values));
            let firsts = ints[..last].iter().zip(alike[0]).map(|(x, &value)| equal(x, value));
            self.clause(firsts.chain(ends).map(|it| !it).collect());
        }
        Ok(())
    }

    /// For each image: the result has it just if the argument, which is small, has one of its sources.
    pub fn function_as_clauses(&mut self, Link { from, to, map }: &Link) {
        let Map::Listed(pairs) = map else { unreachable!("a table's function is listed") };
        let (x, mut by_image) =
            (self.int(*from), Vec::from_iter(pairs.iter().map(|&(value, image)| (image, value))));
        by_image.sort_unstable();
        let mut any_source = Vec::new();
        for same in by_image.chunk_by(|a, b| a.0 == b.0) {
            let sources = same.iter().filter_map(|it| x.equal(it.1)).reduce(|a, b| a.or(b.values));
            let (sources, image) =
                (sources.unwrap_or(Literal::FALSE), Claim::equal(*to, same[0].0));
            self.clause_of_claims(vec![!sources], &[image]);
            self.clause_of_claims(vec![sources], &[!image]);
            any_source.push(sources);
        }
        self.clause(any_source);
    }
}

/// The assignments of the columns that a table of conflicts allows.
fn complement(table: &Table, columns: &[Column]) -> Result<Table> {
    let domains = columns.iter().map(|column| column.values.iter().flatten().copied().collect());
    crate::presolve::supports(&Vec::from_iter(domains), |tuple| {
        table.allows(|column| tuple[column])
    })
}
