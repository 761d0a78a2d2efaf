//! Each global constraint, against what MiniZinc says it means.

use std::collections::BTreeSet;

use super::{Definition, assert_means};

fn count(list: &[i64], value: i64) -> i64 {
    list.iter().filter(|&&item| item == value).count() as i64
}

fn distinct(list: &[i64]) -> i64 {
    BTreeSet::from_iter(list).len() as i64
}

fn differ_except(list: &[i64], except: &[i64]) -> bool {
    list.iter().all(|value| except.contains(value) || count(list, *value) == 1)
}

fn precedes(first: i64, second: i64, list: &[i64]) -> bool {
    (0..list.len()).all(|i| list[i] != second || list[..i].contains(&first))
}

fn apart(x: i64, length: i64, y: i64, other: i64) -> bool {
    x + length <= y || y + other <= x
}

/// The weight in a bin, of items that weigh 2, 1 and 1.
fn load([a, b, c]: [i64; 3], bin: i64) -> i64 {
    count(&[a, a, b, c], bin)
}

pub const GLOBALS: &[(&str, Definition)] = &[
    ("all_different_int([a, b, 2, c])", |[a, b, c, _], _| distinct(&[a, b, 2, c]) == 4),
    ("fzn_all_different_int([a, 1, 1])", |_, _| false),
    ("alldifferent([a, b, a])", |_, _| false),
    ("all_different([])", |_, _| true),
    ("fzn_alldifferent_except_0([a, b, c, d])", |x, _| differ_except(&x, &[0])),
    ("fzn_alldifferent_except([a, b, c, d], {-1, 2})", |x, _| differ_except(&x, &[-1, 2])),
    ("fzn_all_equal_int([a, b, c])", |[a, b, c, _], _| a == b && b == c),
    ("fzn_increasing_int([a, b, c, d])", |x, _| x.is_sorted()),
    ("fzn_decreasing_int([a, b, 0, d])", |[a, b, _, d], _| [d, 0, b, a].is_sorted()),
    ("fzn_strictly_increasing_int([a, b, c])", |[a, b, c, _], _| a < b && b < c),
    ("fzn_strictly_decreasing_int([a, b, c])", |[a, b, c, _], _| a > b && b > c),
    ("fzn_increasing_bool([p, q, r, s])", |_, x| x.is_sorted()),
    ("fzn_increasing_int([])", |_, _| true),
    ("fzn_lex_less_int([a, b], [c, d])", |[a, b, c, d], _| [a, b] < [c, d]),
    ("fzn_lex_less_int([a, b], [c, d, 0])", |[a, b, c, d], _| [a, b] <= [c, d]),
    ("fzn_lex_lesseq_int([a, b], [c, d])", |[a, b, c, d], _| [a, b] <= [c, d]),
    ("fzn_lex_lesseq_int([a, b, 0], [c, d])", |[a, b, c, d], _| [a, b] < [c, d]),
    ("fzn_lex_less_bool([p, q], [r, s])", |_, [p, q, r, s]| [p, q] < [r, s]),
    ("fzn_lex_lesseq_int([], [])", |_, _| true),
    ("fzn_lex_lesseq_int([a], [])", |_, _| false),
    ("fzn_value_precede_int(2, -1, [a, b, c, d])", |x, _| precedes(2, -1, &x)),
    ("fzn_value_precede_int(1, 1, [a, b, c, d])", |x, _| precedes(1, 1, &x)),
    ("fzn_value_precede_chain_int([3, 0, 1], [a, b, c, d])", |x, _| {
        precedes(3, 0, &x) && precedes(0, 1, &x)
    }),
    ("maximum_int(d, [a, b, c])", |[a, b, c, d], _| a.max(b).max(c) == d),
    ("fzn_count_eq([a, b, 1], c, d)", |[a, b, c, d], _| d == count(&[a, b, 1], c)),
    ("fzn_count_neq([a, b, 1], c, d)", |[a, b, c, d], _| d != count(&[a, b, 1], c)),
    ("fzn_count_leq([a, b, 1], c, d)", |[a, b, c, d], _| d <= count(&[a, b, 1], c)),
    ("fzn_count_lt([a, b, 1], c, d)", |[a, b, c, d], _| d < count(&[a, b, 1], c)),
    ("fzn_count_geq([a, b, 1], c, d)", |[a, b, c, d], _| d >= count(&[a, b, 1], c)),
    ("fzn_count_gt([a, b, 1], c, d)", |[a, b, c, d], _| d > count(&[a, b, 1], c)),
    ("fzn_among(d, [a, b, c], {0, 3})", |x, _| x[3] == count(&x[..3], 0) + count(&x[..3], 3)),
    ("fzn_nvalue(d, [a, b, c])", |x, _| x[3] == distinct(&x[..3])),
    ("fzn_among(d, [a, 7], 3..infinity)", |x, _| x[3] == 1 + count(&x[..1], 3)),
    ("fzn_among(d, [a, b], 8..9)", |x, _| x[3] == 0),
    ("fzn_nvalue(d, [])", |x, _| x[3] == 0),
    ("fzn_global_cardinality([a, b], [3, 0], [c, d])", |[a, b, c, d], _| {
        count(&[a, b], 3) == c && count(&[a, b], 0) == d
    }),
    ("fzn_global_cardinality_closed([a, b], [3, 0], [c, d])", |[a, b, c, d], _| {
        count(&[a, b], 3) == c && count(&[a, b], 0) == d && c + d == 2
    }),
    ("fzn_global_cardinality_low_up([a, b, c, d], [1, 2], [1, -1], [2, 1])", |x, _| {
        (1..=2).contains(&count(&x, 1)) && count(&x, 2) <= 1
    }),
    ("fzn_global_cardinality_low_up_closed([a, b, c, d], [1, 2], [0, 3], [4, 4])", |x, _| {
        count(&x, 2) >= 3 && count(&x, 1) + count(&x, 2) == 4
    }),
    ("forecheck_element_2d(-1, 0, 1, 3, a, b, [0, 1, 2, c, 4, -1], d)", |[a, b, c, d], _| {
        (-1..=0).contains(&a)
            && (1..=3).contains(&b)
            && [[0, 1, 2], [c, 4, -1]][(a + 1) as usize][(b - 1) as usize] == d
    }),
    ("forecheck_inverse([a, b], 0, [c, d], 2)", |x, _| x == [2, 3, 0, 1] || x == [3, 2, 1, 0]),
    ("forecheck_inverse([a], 1, [c, d], 1)", |_, _| false),
    ("forecheck_circuit([a, b, c], 0)", |[a, b, c, _], _| {
        [[1, 2, 0], [2, 0, 1]].contains(&[a, b, c])
    }),
    ("forecheck_circuit([a], 1)", |_, _| false),
    ("forecheck_circuit([], 1)", |_, _| true),
    ("forecheck_subcircuit([a, b, c], 0)", |[a, b, c, _], _| {
        [[0, 1, 2], [1, 0, 2], [2, 1, 0], [0, 2, 1], [1, 2, 0], [2, 0, 1]].contains(&[a, b, c])
    }),
    ("forecheck_subcircuit([2, 1, 4, 3], 1)", |_, _| false),
    ("forecheck_subcircuit([a], 1)", |x, _| x[0] == 1),
    ("forecheck_subcircuit([], 1)", |_, _| true),
    ("fzn_cumulative([a, b, 1], [2, 1, 3], [1, 2, 1], d)", |[a, b, _, d], _| {
        (-3..6).all(|time| count(&[a, a + 1, b, b, 1, 2, 3], time) <= d)
    }),
    ("fzn_cumulative([a], [0], [1], d)", |x, _| x[3] >= 0),
    ("fzn_cumulative([], [], [], d)", |_, _| true),
    ("fzn_disjunctive([a, b], [c, 2])", |[a, b, c, _], _| c == 0 || (c > 0 && apart(a, c, b, 2))),
    ("fzn_disjunctive_strict([a, b], [c, 2])", |[a, b, c, _], _| c >= 0 && apart(a, c, b, 2)),
    ("fzn_diffn([a, 0], [b, 1], [c, 2], [1, 2])", |[a, b, c, _], _| {
        apart(a, c, 0, 2) || apart(b, 1, 1, 2)
    }),
    ("fzn_diffn_nonstrict([a, 0], [b, 1], [c, 2], [1, 2])", |[a, b, c, _], _| {
        c == 0 || apart(a, c, 0, 2) || apart(b, 1, 1, 2)
    }),
    ("fzn_bin_packing(2, [a, b, c], [2, 1, 1])", |[a, b, c, _], _| a != b && a != c),
    ("forecheck_bin_packing_capa([1, 3], 0, [a, b, c], [2, 1, 1])", |[a, b, c, _], _| {
        load([a, b, c], 0) == 1 && load([a, b, c], 1) == 3
    }),
    ("forecheck_bin_packing_load([d, 2], 2, [a, b, c], [2, 1, 1])", |[a, b, c, d], _| {
        d == 2 && load([a, b, c], 2) == 2 && load([a, b, c], 3) == 2
    }),
    ("forecheck_table_int([a, 1, c], [3, 1, 4, 0, 0, 0, -1, 1, 9, 2, 1, 2])", |[a, _, c, _], _| {
        [[3, 4], [2, 2]].contains(&[a, c])
    }),
    ("gecode_table_bool([p, q], [true, false, false, true])", |_, [p, q, ..]| p != q),
    ("fzn_table_int([a, b], [])", |_, _| false),
    // No 2 follows a 2.
    ("forecheck_regular([a, b, c, d], 2, 2, [1, 2, 1, 0], 1, 1..2)", |x, _| {
        x.iter().all(|v| (1..=2).contains(v)) && !x.windows(2).any(|pair| pair == [2, 2])
    }),
    ("forecheck_regular([], 2, 1, [1, 2], 1, {2})", |_, _| false),
    // The last is 2.
    ("forecheck_regular_set([a, b, d], 2, {-1, 2}, [1, 2, 1, 2], 1, {2})", |[a, b, _, d], _| {
        [-1, 2].contains(&a) && [-1, 2].contains(&b) && d == 2
    }),
    // The last but one is 1.
    ("forecheck_regular_nfa([a, b, c], 3, 2, [1..2, {1}, {3}, {3}, {}, {}], 1, {3})", |x, _| {
        x[..3].iter().all(|v| (1..=2).contains(v)) && x[1] == 1
    }),
    (
        "fzn_mdd([a, b], 3, [1, 2, 2], 4, [1, 1, 2, 3], [{0}, 1..2, {3}, -2..-1], [2, 3, 0, 0])",
        |[a, b, ..], _| [a, b] == [0, 3] || ((1..=2).contains(&a) && b < 0),
    ),
];

#[test]
fn each_has_its_meaning() {
    for (call, holds) in GLOBALS {
        assert_means(call, holds);
    }
}
