//! What each global constraint's children mean, in the families of the specification.

mod comparison;
mod connection;
mod counting;
mod language;
mod packing;
mod terms;

use super::outline::Statement;
use crate::{Error, Op, Result};

/// How to state the constraint with this tag.
pub(super) fn named(name: &str) -> Result<Statement> {
    Ok(match name {
        "regular" => language::regular,
        "mdd" => language::mdd,
        "allDifferent" => comparison::all_different,
        "allEqual" => comparison::all_equal,
        "ordered" => comparison::ordered,
        "lex" => comparison::lex,
        "precedence" => comparison::precedence,
        "instantiation" => comparison::instantiation,
        "refutation" => comparison::refutation,
        "clause" => comparison::clause,
        "sum" => counting::sum,
        "count" => counting::count,
        "nValues" => counting::n_values,
        "cardinality" => counting::cardinality,
        "minimum" => |parts| connection::extremum(parts, Op::Min),
        "maximum" => |parts| connection::extremum(parts, Op::Max),
        "minimumArg" => |parts| connection::extremum_place(parts, Op::Min),
        "maximumArg" => |parts| connection::extremum_place(parts, Op::Max),
        "element" => connection::element,
        "channel" => connection::channel,
        "circuit" => connection::circuit,
        "noOverlap" => packing::no_overlap,
        "cumulative" => packing::cumulative,
        "binPacking" => packing::bin_packing,
        "knapsack" => packing::knapsack,
        "flow" => packing::flow,
        _ => return Err(Error::Unsupported(format!("the constraint <{name}>"))),
    })
}
