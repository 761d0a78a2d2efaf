//! The global constraints, with MiniZinc's meanings.
//!
//! They have the names and arguments of MiniZinc's `fzn_` predicates. FlatZinc numbers every array
//! from 1, so where the first index matters there is a `forecheck_` predicate that is told it.

use super::arguments::Arguments;
use super::builtins::is_element;
use super::reader::Reader;
use super::terms::{bounds, expr};
use crate::formats::limits::ITEM_TERMS;
use crate::model::{Index, Term};
use crate::{Condition, Domain, Error, Expr, Op, Result};

/// What an element constraint has besides its array: an index and a value.
const ELEMENT_ITEMS: usize = 2;

pub(super) fn exprs(terms: &[Term]) -> impl Iterator<Item = Expr> {
    terms.iter().copied().map(expr)
}

fn equals(term: Term) -> Condition {
    Condition::equals(expr(term))
}

impl Reader<'_> {
    /// States a global constraint, or returns false if the name is not one's.
    pub(super) fn global(&mut self, args: &mut Arguments<'_>) -> Result<bool> {
        let name = args.name.strip_prefix("fzn_").unwrap_or(args.name);
        // An element constraint pays for its own array, which may be shared.
        if self.element(name, args)? {
            return self.terms.spend(ELEMENT_ITEMS * (1 + ITEM_TERMS)).map(|()| true);
        }
        self.terms.afford(args.size())?;
        let found = self.comparing(name, args)?
            || self.counting(name, args)?
            || self.indexing(name, args)?
            || self.packing(name, args)?;
        if found {
            self.terms.spend(args.size() * (1 + ITEM_TERMS))?;
        }
        Ok(found || self.listing(name, args)?)
    }

    fn comparing(&mut self, name: &str, args: &mut Arguments<'_>) -> Result<bool> {
        let model = &mut self.model;
        let untyped = name.strip_suffix("_int").or(name.strip_suffix("_bool")).unwrap_or(name);
        match untyped {
            "all_different" | "alldifferent" => {
                let vars = self.vars(args.terms()?)?;
                self.model.different_vars(&vars)?;
            }
            "alldifferent_except_0" => model.all_different_except(exprs(args.terms()?), &[0])?,
            "alldifferent_except" => {
                let list = args.terms()?;
                let except = self.listed(&self.in_reach(args.set()?, list))?;
                self.model.all_different_except(exprs(list), &except)?;
            }
            "all_equal" => model.all_equal(exprs(args.terms()?), &[])?,
            "increasing" => model.ordered(exprs(args.terms()?), Op::Le)?,
            "decreasing" => model.ordered(exprs(args.terms()?), Op::Ge)?,
            "strictly_increasing" => model.ordered(exprs(args.terms()?), Op::Lt)?,
            "strictly_decreasing" => model.ordered(exprs(args.terms()?), Op::Gt)?,
            "lex_less" | "lex_lesseq" => {
                let (x, y) = (args.terms()?, args.terms()?);
                // Where the shared part is equal, the lengths decide.
                let tie = x.len() < y.len() || (x.len() == y.len() && untyped == "lex_lesseq");
                let shared = [x, y].map(|list| exprs(&list[..x.len().min(y.len())]));
                model.lex(shared, if tie { Op::Le } else { Op::Lt })?;
            }
            "value_precede" => {
                let values = [args.int()?, args.int()?];
                model.precedence(exprs(args.terms()?), &values, false)?;
            }
            "value_precede_chain" => {
                let values = args.ints()?;
                model.precedence(exprs(args.terms()?), &values, false)?;
            }
            "array_int_maximum" | "maximum" => {
                let result = equals(args.term()?);
                model.maximum(exprs(args.terms()?), result)?;
            }
            "array_int_minimum" | "minimum" => {
                let result = equals(args.term()?);
                model.minimum(exprs(args.terms()?), result)?;
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn counting(&mut self, name: &str, args: &mut Arguments<'_>) -> Result<bool> {
        match name {
            _ if let Some(op) = count_relation(name) => {
                let (list, value) = (exprs(args.terms()?), expr(args.term()?));
                self.model.count(list, [value], Condition::compare(op, expr(args.term()?))?)?;
            }
            "among" => {
                let (count, list) = (equals(args.term()?), args.terms()?);
                let values = self.listed(&self.in_reach(args.set()?, list))?;
                self.model.count(exprs(list), values, count)?;
            }
            "nvalue" => {
                let count = equals(args.term()?);
                self.model.n_values(exprs(args.terms()?), &[], count)?;
            }
            "global_cardinality" | "global_cardinality_closed" => {
                let (list, cover, counts) = (exprs(args.terms()?), args.ints()?, args.terms()?);
                args.agree([cover.len(), counts.len()])?;
                let occurs = cover.into_iter().zip(counts.iter().copied().map(equals));
                self.model.cardinality(list, occurs, name.ends_with("closed"))?;
            }
            "global_cardinality_low_up" | "global_cardinality_low_up_closed" => {
                let (list, cover) = (exprs(args.terms()?), args.ints()?);
                let (least, most) = (args.ints()?, args.ints()?);
                args.agree([cover.len(), least.len(), most.len()])?;
                let counts = least.into_iter().zip(most).map(|(a, b)| Condition::within(a..=b));
                let occurs = cover.into_iter().zip(counts);
                self.model.cardinality(list, occurs, name.ends_with("closed"))?;
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn element(&mut self, name: &str, args: &mut Arguments<'_>) -> Result<bool> {
        match name {
            _ if is_element(name) => {
                let (index, array) = (expr(args.term()?), args.array()?);
                let cells = self.arrays.cells(array, &mut self.model, &mut self.terms)?;
                let index = Index { term: index, start: 1, len: cells.len() };
                self.model.pick(cells, vec![index], equals(args.term()?))?;
            }
            "array_var_int_element2d_nonshifted" | "array_var_bool_element2d_nonshifted" => {
                let why = format!("`{name}`, as FlatZinc does not keep the shape of an array");
                return Err(Error::Unsupported(why));
            }
            "forecheck_element_2d" => self.element_2d(args)?,
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn indexing(&mut self, name: &str, args: &mut Arguments<'_>) -> Result<bool> {
        match name {
            "forecheck_inverse" => {
                let (f, f_start) = (args.terms()?, args.int()?);
                let (g, g_start) = (args.terms()?, args.int()?);
                match f.len() == g.len() {
                    true => self.model.channel(exprs(f), f_start, exprs(g), g_start)?,
                    false => self.model.require(0)?,
                }
            }
            "forecheck_circuit" => {
                let (list, start) = (args.terms()?, args.int()?);
                if !list.is_empty() {
                    self.model.circuit(exprs(list), start, Some((list.len() as i64).into()))?;
                }
            }
            "forecheck_subcircuit" => self.subcircuit(args)?,
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// The first and last row and column, the two indices, the cells row by row, and the result.
    fn element_2d(&mut self, args: &mut Arguments<'_>) -> Result<()> {
        let (top, bottom, left, right) = (args.int()?, args.int()?, args.int()?, args.int()?);
        let (row, column, array) = (expr(args.term()?), expr(args.term()?), args.array()?);
        let [height, width] = [top..=bottom, left..=right].map(|set| Domain::from(set).len());
        args.agree([height.saturating_mul(width), array.terms.len()])?;
        let cells = self.arrays.cells(array, &mut self.model, &mut self.terms)?;
        let row = Index { term: row, start: top, len: height };
        let column = Index { term: column, start: left, len: width };
        self.model.pick(cells, vec![row, column], equals(args.term()?))
    }

    /// The model's circuit needs a cycle, and MiniZinc's subcircuit does not. So two spare nodes are
    /// added, which lead only to each other. They are the cycle just when the others form none.
    fn subcircuit(&mut self, args: &mut Arguments<'_>) -> Result<()> {
        let (successors, start) = (args.terms()?, args.int()?);
        if successors.is_empty() {
            return Ok(());
        }
        let last_spare = (start.checked_add(successors.len() as i64 + 1))
            .ok_or_else(|| args.fault("numbers its nodes past 64 bits"))?;
        let first_spare = last_spare - 1;
        let nodes = Domain::from(start..=first_spare - 1);
        successors.iter().try_for_each(|&successor| self.restrict(successor, &nodes))?;
        self.variables.spend(2)?;
        let spares = [(); 2].map(|()| {
            let name = format!("subcircuit_spare_{}", self.model.vars().len());
            Expr::from(self.model.variable(name, first_spare..=last_spare))
        });
        self.model.circuit(exprs(successors).chain(spares), start, None)
    }

    fn packing(&mut self, name: &str, args: &mut Arguments<'_>) -> Result<bool> {
        match name {
            "cumulative" => {
                let (starts, lengths, heights) = (args.terms()?, args.terms()?, args.terms()?);
                args.agree([starts.len(), lengths.len(), heights.len()])?;
                let task = |i: usize| (expr(starts[i]), expr(lengths[i]), expr(heights[i]));
                let limit = expr(args.term()?);
                // With no task, even a negative limit is met.
                if !starts.is_empty() {
                    self.model.cumulative((0..starts.len()).map(task), limit)?;
                }
            }
            "disjunctive" | "disjunctive_strict" => {
                let (starts, lengths) = (args.terms()?, args.terms()?);
                args.agree([starts.len(), lengths.len()])?;
                let not_negative = Domain::from(0..);
                lengths.iter().try_for_each(|&length| self.restrict(length, &not_negative))?;
                let tasks = exprs(starts).zip(exprs(lengths)).map(|side| [side]);
                self.model.no_overlap(tasks, name == "disjunctive")?;
            }
            "diffn" | "diffn_nonstrict" => {
                let (x, y, dx, dy) = (args.terms()?, args.terms()?, args.terms()?, args.terms()?);
                args.agree([x, y, dx, dy].map(<[Term]>::len))?;
                let sides = |i: usize| [(expr(x[i]), expr(dx[i])), (expr(y[i]), expr(dy[i]))];
                self.model.no_overlap((0..x.len()).map(sides), name == "diffn_nonstrict")?;
            }
            "bin_packing" => {
                let capacity = Condition::at_most(args.int()?);
                self.model.bin_packing(exprs(args.terms()?), &args.ints()?, capacity)?;
            }
            "forecheck_bin_packing_capa" | "forecheck_bin_packing_load" => {
                let op = if name.ends_with("load") { Op::Eq } else { Op::Le };
                let loads = exprs(args.terms()?).map(|load| Condition::compare(op, load));
                let (loads, start) = (loads.collect::<Result<Vec<_>>>()?, args.int()?);
                self.model.bin_loads(exprs(args.terms()?), &args.ints()?, start, loads)?;
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// The part of a set, which may be endless, that lies within the bounds of some terms.
    fn in_reach(&self, set: &Domain, list: &[Term]) -> Domain {
        let bounds = list.iter().filter_map(|&term| bounds(&self.model, term));
        set.intersection(&Domain::from_ranges(bounds.map(|(low, high)| low..=high)))
    }

    /// The values of a set, of which a few bytes can name any number.
    pub(super) fn listed(&mut self, set: &Domain) -> Result<Vec<i64>> {
        self.terms.spend(set.len())?;
        Ok(set.values().collect())
    }
}

/// How the count compares with the last argument. MiniZinc's names put that argument on the left.
fn count_relation(name: &str) -> Option<Op> {
    Some(match name.strip_suffix("_par").unwrap_or(name) {
        "count" | "count_eq" => Op::Eq,
        "count_neq" => Op::Ne,
        "count_leq" => Op::Ge,
        "count_lt" => Op::Gt,
        "count_geq" => Op::Le,
        "count_gt" => Op::Lt,
        _ => return None,
    })
}
