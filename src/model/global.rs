//! The global constraints, as XCSP3-core names them. [`Model`](super::Model)'s methods say what
//! each means.

use super::{Automaton, Cells, Condition, Expr, Op};

/// A global constraint. If one of its terms has no value, it does not hold.
#[derive(Clone, Debug)]
pub(crate) enum Global {
    AllDifferent {
        list: Vec<Expr>,
        except: Vec<i64>,
    },
    /// The lists and the excepted tuples have one length.
    AllDifferentLists {
        lists: Vec<Vec<Expr>>,
        except: Vec<Vec<i64>>,
    },
    AllEqual {
        list: Vec<Expr>,
        except: Vec<i64>,
    },
    /// There are no lengths, or one for each term but the last.
    Ordered {
        list: Vec<Expr>,
        lengths: Vec<Expr>,
        op: Op,
    },
    /// The lists have one length.
    Lex {
        lists: Vec<Vec<Expr>>,
        op: Op,
    },
    Precedence {
        list: Vec<Expr>,
        values: Vec<i64>,
        covered: bool,
    },
    Regular {
        list: Vec<Expr>,
        automaton: Automaton,
    },
    Sum {
        list: Vec<Expr>,
        condition: Condition,
    },
    Count {
        list: Vec<Expr>,
        values: Vec<Expr>,
        condition: Condition,
    },
    NValues {
        list: Vec<Expr>,
        except: Vec<i64>,
        condition: Condition,
    },
    Cardinality {
        list: Vec<Expr>,
        occurs: Vec<(Expr, Condition)>,
        closed: bool,
    },
    /// `op` is `Min` or `Max`.
    Extremum {
        op: Op,
        list: Vec<Expr>,
        condition: Condition,
    },
    /// One index for a list, or two for a matrix, whose cells are given row by row.
    Element {
        cells: Cells,
        indices: Vec<Index>,
        condition: Condition,
    },
    Channel {
        list: Vec<Expr>,
        start: i64,
        other: Vec<Expr>,
        other_start: i64,
    },
    ChannelValue {
        list: Vec<Expr>,
        start: i64,
        value: Expr,
    },
    Circuit {
        list: Vec<Expr>,
        start: i64,
        size: Option<Expr>,
    },
    /// Each box has an origin and a length in each dimension.
    NoOverlap {
        boxes: Vec<Vec<(Expr, Expr)>>,
        zero_ignored: bool,
    },
    Cumulative {
        tasks: Vec<Task>,
        limit: Expr,
    },
    BinPacking {
        list: Vec<Expr>,
        sizes: Vec<i64>,
        condition: Condition,
    },
    BinLoads {
        list: Vec<Expr>,
        sizes: Vec<i64>,
        start: i64,
        loads: Vec<Condition>,
    },
}

/// A term that picks one of `len` places, which are numbered from `start`.
#[derive(Clone, Debug)]
pub(crate) struct Index {
    pub(crate) term: Expr,
    pub(crate) start: i64,
    pub(crate) len: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct Task {
    pub(crate) origin: Expr,
    pub(crate) length: Expr,
    pub(crate) height: Expr,
}

impl Global {
    /// Every expression in it, the operands of its conditions included, but not shared constants.
    pub(crate) fn terms(&self) -> Vec<&Expr> {
        use Global::*;
        match self {
            AllDifferent { list, .. }
            | AllEqual { list, .. }
            | Precedence { list, .. }
            | Regular { list, .. } => list.iter().collect(),
            AllDifferentLists { lists, .. } | Lex { lists, .. } => lists.iter().flatten().collect(),
            Ordered { list, lengths: other, .. } | Channel { list, other, .. } => {
                list.iter().chain(other).collect()
            }
            Sum { list, condition }
            | NValues { list, condition, .. }
            | Extremum { list, condition, .. }
            | BinPacking { list, condition, .. } => {
                list.iter().chain(condition.operand()).collect()
            }
            Count { list, values, condition } => {
                list.iter().chain(values).chain(condition.operand()).collect()
            }
            Cardinality { list, occurs, .. } => {
                let operands = occurs.iter().filter_map(|(_, condition)| condition.operand());
                list.iter().chain(occurs.iter().map(|(value, _)| value)).chain(operands).collect()
            }
            Element { cells, indices, condition } => {
                let indices = indices.iter().map(|index| &index.term);
                cells.terms().iter().chain(indices).chain(condition.operand()).collect()
            }
            ChannelValue { list, value, .. } => list.iter().chain([value]).collect(),
            Circuit { list, size, .. } => list.iter().chain(size).collect(),
            NoOverlap { boxes, .. } => {
                boxes.iter().flatten().flat_map(|(origin, length)| [origin, length]).collect()
            }
            Cumulative { tasks, limit } => {
                let terms = tasks.iter().flat_map(|t| [&t.origin, &t.length, &t.height]);
                terms.chain([limit]).collect()
            }
            BinLoads { list, loads, .. } => {
                list.iter().chain(loads.iter().filter_map(Condition::operand)).collect()
            }
        }
    }

    /// Its name in XCSP3.
    pub(crate) fn kind(&self) -> &'static str {
        use Global::*;
        match self {
            AllDifferent { .. } | AllDifferentLists { .. } => "allDifferent",
            AllEqual { .. } => "allEqual",
            Ordered { .. } => "ordered",
            Lex { .. } => "lex",
            Precedence { .. } => "precedence",
            Regular { .. } => "regular",
            Sum { .. } => "sum",
            Count { .. } => "count",
            NValues { .. } => "nValues",
            Cardinality { .. } => "cardinality",
            Extremum { op: Op::Min, .. } => "minimum",
            Extremum { .. } => "maximum",
            Element { .. } => "element",
            Channel { .. } | ChannelValue { .. } => "channel",
            Circuit { .. } => "circuit",
            NoOverlap { .. } => "noOverlap",
            Cumulative { .. } => "cumulative",
            BinPacking { .. } | BinLoads { .. } => "binPacking",
        }
    }
}
