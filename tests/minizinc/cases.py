"""A use of each global over integers, Booleans and sets, with its definition."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from itertools import combinations, pairwise

import definitions as d


@dataclass(frozen=True)
class Case:
    constraint: str
    # Its parameters are named after the variables of the constraint.
    definition: Callable[..., object]
    # The predicates of which one must reach the solver, with spaces between.
    native: str = ""
    # False where MiniZinc refuses to negate or reify the constraint.
    reifiable: bool = True
    # The first MiniZinc that has it.
    since: tuple[int, int] = (2, 6)

    @property
    def names(self) -> list[str]:
        return list(inspect.signature(self.definition).parameters)

    @property
    def natives(self) -> list[str]:
        return self.native.split()


COMPARING = [
    Case("all_different(x)", lambda x: d.distinct(x), "fzn_all_different_int"),
    Case("all_different([x[0] | i in 1..0]) /\\ x[0] > 0", lambda x: x[0] > 0),
    Case("all_different([s, t, u])", lambda s, t, u: s != t != u != s),
    Case("all_different(o)", lambda o: d.distinct(d.present(o))),
    Case(
        "alldifferent_except_0(x)",
        lambda x: d.distinct(x, [0]),
        "fzn_alldifferent_except_0 fzn_alldifferent_except",
    ),
    Case(
        "alldifferent_except(x, {-1, 2})",
        lambda x: d.distinct(x, [-1, 2]),
        "fzn_alldifferent_except",
    ),
    Case("symmetric_all_different(z)", lambda z: d.inverse(z, 1, z, 1)),
    Case("all_equal(x)", lambda x: len(set(x)) == 1, "fzn_all_equal_int"),
    Case("all_equal([s, t, u])", lambda s, t, u: s == t == u),
    Case("increasing(x)", lambda x: d.rising(x), "fzn_increasing_int"),
    Case("decreasing(x)", lambda x: d.rising(x[::-1]), "fzn_decreasing_int fzn_increasing_int"),
    Case("strictly_increasing(x)", lambda x: d.rising(x, 1), "fzn_strictly_increasing_int"),
    Case(
        "strictly_decreasing(x)",
        lambda x: d.rising(x[::-1], 1),
        "fzn_strictly_decreasing_int fzn_strictly_increasing_int",
    ),
    Case("increasing(p)", lambda p: d.rising(p), "fzn_increasing_bool"),
    Case("decreasing(p)", lambda p: d.rising(p[::-1]), "fzn_decreasing_bool fzn_increasing_bool"),
    Case("increasing(o)", lambda o: d.rising(d.present(o)), since=(2, 8)),
    Case("decreasing(o)", lambda o: d.rising(d.present(o)[::-1]), since=(2, 8)),
    Case("strictly_increasing(o)", lambda o: d.rising(d.present(o), 1)),
    Case("strictly_decreasing(o)", lambda o: d.rising(d.present(o)[::-1], 1)),
    Case("increasing([s, t])", lambda s, t: sorted(s) <= sorted(t)),
    Case("lex_less(y, x)", lambda x, y: y < x, "fzn_lex_less_int"),
    Case("lex_lesseq(x, y)", lambda x, y: x <= y, "fzn_lex_lesseq_int"),
    Case("lex_greater(x, y)", lambda x, y: x > y, "fzn_lex_less_int"),
    Case("lex_less(p[1..2], p[3..4])", lambda p: p[:2] < p[2:], "fzn_lex_less_bool"),
    Case("lex_greatereq(p[1..2], p[3..4])", lambda p: p[:2] >= p[2:], "fzn_lex_lesseq_bool"),
    Case(
        "lex_less([s, t], [t, u])", lambda s, t, u: [sorted(s), sorted(t)] < [sorted(t), sorted(u)]
    ),
    Case("lex2(array2d(1..2, 1..2, q))", lambda q: q[:2] <= q[2:] and q[::2] <= q[1::2]),
    Case("strict_lex2(array2d(1..2, 1..2, q))", lambda q: q[:2] < q[2:] and q[::2] < q[1::2]),
    Case("lex_chain_less(array2d(1..2, 1..2, q))", lambda q: q[::2] < q[1::2]),
    Case("lex_chain_lesseq(array2d(1..2, 1..2, p))", lambda p: p[::2] <= p[1::2]),
    Case("lex_chain_greater(array2d(1..2, 1..2, p))", lambda p: p[::2] > p[1::2]),
    Case("lex_chain_greatereq(array2d(1..2, 1..2, q))", lambda q: q[::2] >= q[1::2]),
    Case(
        "lex_chain_lesseq_orbitope(array2d(1..2, 1..2, p), 2)",
        lambda p: p[::2] <= p[1::2] and sum(p[:2]) <= 1 and sum(p[2:]) <= 1,
    ),
    Case(
        "lex_chain_greatereq_orbitope(array2d(1..2, 1..2, p), 1)",
        lambda p: p[::2] >= p[1::2] and sum(p[:2]) == sum(p[2:]) == 1,
    ),
    Case("var_perm_sym(z, [|1, 2, 3|2, 1, 3|])", lambda z: z[0] <= z[1], since=(2, 9)),
    Case(
        "var_sqr_sym(array2d(1..2, 1..2, q))",
        lambda q: all(q <= [q[i] for i in image] for image in d.SQUARE_SYMMETRIES),
        since=(2, 9),
    ),
    Case("value_precede(2, -1, x)", lambda x: d.precedes([2, -1], x), "fzn_value_precede_int"),
    Case("value_precede(2, 1, o)", lambda o: d.precedes([2, 1], o)),
    Case(
        "value_precede(2, 1, [s, t])", lambda s, t: d.set_precedes([2, 1], [s, t]), reifiable=False
    ),
    Case(
        "value_precede_chain([3, 0, 1], x)",
        lambda x: d.precedes([3, 0, 1], x),
        "fzn_value_precede_chain_int",
    ),
    Case(
        "value_precede_chain([3, 1, 2], [s, t])",
        lambda s, t: d.set_precedes([3, 1, 2], [s, t]),
        reifiable=False,
    ),
    Case("seq_precede_chain(x)", lambda x: d.precedes([1, 2, 3], x), "fzn_value_precede_chain_int"),
    Case("value_precede_chain([3, 0, 1], o)", lambda o: d.precedes([3, 0, 1], o)),
    Case(
        "seq_precede_chain([s union {1}, t union {1}])",
        lambda s, t: s <= {1} and t <= {1, 2},
        reifiable=False,
    ),
    Case("sort(z, w)", lambda z, w: sorted(z) == w),
    Case("arg_sort(z, w)", lambda z, w: sorted([1, 2, 3], key=lambda i: z[i - 1]) == w),
    Case("n = max(x)", lambda x, n: n == max(x), "array_int_maximum"),
    Case("minimum(n, x)", lambda x, n: n == min(x), "array_int_minimum"),
    Case("maximum(n, x)", lambda x, n: n == max(x), "array_int_maximum"),
    Case("n = arg_val(x, x[2])", lambda x, n: n == x.index(x[2]), since=(2, 8)),
    Case("n = arg_max(x)", lambda x, n: n == x.index(max(x))),
    Case("minimum_arg(z, n)", lambda z, n: n == z.index(min(z)) + 1),
    Case("maximum_arg(p, n)", lambda p, n: n == p.index(max(p)) + 1),
]

COUNTING = [
    Case("count(x, k, n)", lambda x, k, n: n == x.count(k), "fzn_count_eq"),
    Case("count_neq(x, k, n)", lambda x, k, n: n != x.count(k), "fzn_count_neq"),
    Case("count_leq(x, k, n)", lambda x, k, n: n <= x.count(k), "fzn_count_leq"),
    Case("count_lt(x, k, n)", lambda x, k, n: n < x.count(k), "fzn_count_lt"),
    Case("count_geq(x, k, n)", lambda x, k, n: n >= x.count(k), "fzn_count_geq"),
    Case("count_gt(x, k, n)", lambda x, k, n: n > x.count(k), "fzn_count_gt"),
    Case("count(v in x)(v = 1) >= 2", lambda x: x.count(1) >= 2, "fzn_count_leq"),
    Case("at_least(2, [s, t, u], {1})", lambda s, t, u: [s, t, u].count({1}) >= 2),
    Case("at_most(1, [s, t, u], {1})", lambda s, t, u: [s, t, u].count({1}) <= 1),
    Case("exactly(1, [s, t, u], {1})", lambda s, t, u: [s, t, u].count({1}) == 1),
    Case("among(n, x, {0, 3})", lambda x, n: n == x.count(0) + x.count(3), "fzn_among"),
    Case("nvalue(n, x)", lambda x, n: n == len(set(x)), "fzn_nvalue"),
    Case(
        "global_cardinality(x, [3, 0], array1d(y))",
        lambda x, y: d.counts(x, [3, 0]) == y,
        "fzn_global_cardinality",
    ),
    Case("global_cardinality(x, [1, 1], array1d(y))", lambda x, y: d.counts(x, [1, 1]) == y),
    Case(
        "global_cardinality_closed(x, [3, 0, 3], [k, n, k])",
        lambda x, k, n: d.counts(x, [3, 0]) == [k, n] and k + n == 3,
        "fzn_global_cardinality_closed",
    ),
    Case(
        "global_cardinality(x, [1, 2, 1], [1, 0, 2], [2, 1, 3])",
        lambda x: d.within(d.counts(x, [1, 2]), [2, 0], [2, 1]),
        "fzn_global_cardinality_low_up",
    ),
    Case(
        "global_cardinality_closed(x, [1, 2, 2], [0, 2, 2], [3, 3, 3])",
        lambda x: set(x) <= {1, 2} and x.count(2) >= 2,
        "fzn_global_cardinality_low_up_closed",
    ),
    Case(
        "global_cardinality(o, [1, 2], [k, n])",
        lambda o, k, n: d.counts(o, [1, 2]) == [k, n],
        since=(2, 8),
    ),
    Case(
        "global_cardinality([s, t], [1, 2], [k, n])",
        lambda s, t, k, n: d.counts([*s, *t], [1, 2]) == [k, n],
        since=(2, 9),
    ),
    Case("nvalue(n, o)", lambda o, n: n == len(set(d.present(o))), since=(2, 9)),
    Case("distribute([k, n], [1, 1], z)", lambda z, k, n: k == n == z.count(1)),
    Case("distribute([k, n], [1, z[1]], z)", lambda z, k, n: d.counts(z, [1, z[0]]) == [k, n]),
    Case("sliding_sum(1, 3, 2, x)", lambda x: all(1 <= a + b <= 3 for a, b in pairwise(x))),
    Case(
        "sliding_among(1, 1, 2, z, {1, 2})",
        lambda z: all((a in (1, 2)) != (b in (1, 2)) for a, b in pairwise(z)),
        since=(2, 10),
    ),
    Case(
        "knapsack([1, 2], [2, 1], [z[1], n], k, z[2])",
        lambda z, n, k: n >= 0 and k == z[0] + 2 * n and z[1] == 2 * z[0] + n,
    ),
    Case("network_flow([|1, 2|2, 3|1, 3|], [2, 0, -2], z)", lambda z: z[0] == z[1] == 2 - z[2]),
    Case(
        "network_flow_cost([|1, 2|2, 3|1, 3|], [2, 0, -2], [1, 1, 1], z, n)",
        lambda z, n: z[0] == z[1] == 2 - z[2] and n == sum(z),
    ),
    Case("sum_pred(k, [{1}, 2..3], [2, 1, 2], n)", lambda k, n: (k, n) in [(1, 2), (2, 3)]),
]

NO_TWO_TWOS = "2, 2, [|1, 2|1, 0|], 1, 1..2"
LAST_BUT_ONE = "[1..2, {1}, {3}, {3}, {}, {}]), 1, {3}"
DIAGRAM = "3, [1, 2, 2], 4, [1, 1, 2, 3]"

LISTING = [
    Case(
        "table(z, [|0, 1, 2|3, 3, 1|9, 0, 0|0, 1, 2|])",
        lambda z: z in ([0, 1, 2], [3, 3, 1]),
        "forecheck_table_int",
    ),
    Case(
        "table(x, array2d(1..2, 0..2, [0, 1, 2, 3, 3, -1]))",
        lambda x: x in ([0, 1, 2], [3, 3, -1]),
        "forecheck_table_int",
    ),
    Case(
        "table(nodes, [|true, false, true|false, false, true|])",
        lambda nodes: nodes[1:] == [0, 1],
        "forecheck_table_bool",
    ),
    Case(
        f"regular(x, {NO_TWO_TWOS})",
        lambda x: set(x) <= {1, 2} and (2, 2) not in pairwise(x),
        "forecheck_regular",
    ),
    Case(
        "regular(x, 2, -1..0, array2d(1..2, -1..0, [1, 2, 0, 1]), 1, {1})",
        lambda x: x in ([-1, -1, -1], [-1, 0, 0], [0, 0, -1]),
        "forecheck_regular_set",
    ),
    Case(
        f"regular_nfa(x, 3, 2, array2d(1..3, 1..2, {LAST_BUT_ONE})",
        lambda x: set(x) <= {1, 2} and x[1] == 1,
        "forecheck_regular_nfa",
    ),
    Case(
        f"regular_nfa(x, 3, 0..1, array2d(1..3, 0..1, {LAST_BUT_ONE})",
        lambda x: set(x) <= {0, 1} and x[1] == 0,
        "forecheck_regular_nfa_set",
    ),
    Case(
        f"mdd([k, n], {DIAGRAM}, [{{0}}, 1..2, {{2}}, 0..1], [2, 3, 0, 0])",
        lambda k, n: (k, n) == (0, 2) or (k in (1, 2) and n in (0, 1)),
        "fzn_mdd",
    ),
    Case(
        f"mdd_nondet([k, n], {DIAGRAM}, [0..1, 1..2, 1..2, 0..1], [2, 3, 0, 0])",
        lambda k, n: (k in (0, 1) and n in (1, 2)) or (k in (1, 2) and n in (0, 1)),
        "fzn_mdd_nondet",
    ),
    Case(
        f"cost_regular(z, {NO_TWO_TWOS}, [|0, 1|0, 0|], n)",
        lambda z, n: set(z) <= {1, 2} and (2, 2) not in pairwise(z) and n == z.count(2),
        reifiable=False,
    ),
    Case(
        f"cost_mdd(array1d(y), {DIAGRAM}, [{{0}}, {{1}}, {{2}}, {{0}}], [1, 2, 1, 1], [2, 3, 0, 0], n)",
        lambda y, n: (y, n) in [([0, 2], 2), ([1, 0], 3)],
        reifiable=False,
    ),
]

INDEXING = [
    Case(
        "inverse(array1d(0..1, [k, n]), y)",
        lambda k, n, y: d.inverse([k, n], 0, y, 2),
        "forecheck_inverse",
    ),
    Case("inverse(x, x)", lambda x: d.inverse(x, 0, x, 0), "forecheck_inverse"),
    Case(
        "inverse_in_range(z, [k, n])",
        lambda z, k, n: (
            {(i, j) for i, j in enumerate(z, 1) if j in (1, 2)}
            == {(i, j) for j, i in enumerate([k, n], 1) if i in (1, 2, 3)}
        ),
    ),
    Case("circuit(x)", lambda x: d.circuit(x, 0), "forecheck_circuit"),
    Case("circuit(q)", lambda q: d.circuit(q, 1), "forecheck_circuit"),
    Case(
        "circuit(o)",
        lambda o: (
            all(to != i for i, to in enumerate(o, 1))
            and d.subcircuit([i if to is None else to for i, to in enumerate(o, 1)], 1)
        ),
        since=(2, 8),
    ),
    Case("inverse(o, o)", lambda o: d.inverse(o, 1, o, 1), since=(2, 9)),
    Case("subcircuit(x)", lambda x: d.subcircuit(x, 0), "forecheck_subcircuit"),
    Case("subcircuit(q)", lambda q: d.subcircuit(q, 1), "forecheck_subcircuit"),
    Case("x[n] = k", lambda x, n, k: 0 <= n <= 2 and x[n] == k, "array_var_int_element"),
    Case("element(n, z, k)", lambda z, n, k: n >= 1 and z[n - 1] == k, "array_var_int_element"),
    Case("member(x, n)", lambda x, n: n in x),
    Case("member([s, t], u)", lambda s, t, u: u in (s, t)),
    Case(
        "array2d(0..1, -1..0, [k, 1, 2, 0])[x[0], x[1]] = x[2]",
        lambda x, k: (
            x[0] in (0, 1) and x[1] in (-1, 0) and [[k, 1], [2, 0]][x[0]][x[1] + 1] == x[2]
        ),
        "forecheck_element_2d",
    ),
    Case(
        "array2d(0..1, -1..0, p)[k, n]",
        lambda p, k, n: k <= 1 and n <= 0 and p[2 * k + n + 1],
        "array_var_bool_element",
    ),
    Case(
        "array2d(0..1, 1..2, [s, {1}, {}, 2..3])[k, n] = {1}",
        lambda s, k, n: (k, n) == (0, 2) or (k, n, s) == (0, 1, {1}),
    ),
    Case(
        "write([1, 2, 3], max(k, 1), 2, z)",
        lambda z, k: z == [2 if i == max(k, 1) else i for i in (1, 2, 3)],
    ),
    Case(
        "writes([1, 2, 3], [k, 1], [3, n], z)",
        lambda z, k, n: k >= 1 and z[k - 1] == 3 and z == [n, 3 if k == 2 else 2, 3],
    ),
    Case(
        "writes_seq([1, 2, 3], [max(k, 1), 1], [3, n], z)",
        lambda z, k, n: z == [n, 3 if k == 2 else 2, 3],
    ),
]

CORNERS = "[x[0], x[1]], [x[2], 1], [y[2], 2], [1, y[3]]"
BOXES = "[|x[0], x[2]|x[1], 1|], [|y[2], 1|2, y[3]|]"


def boxes_apart(x: list[int], y: list[int], strict: bool) -> bool:
    return d.apart([[x[0], x[2]], [x[1], 1]], [[y[0], 1], [2, y[1]]], strict)


PACKING = [
    Case(
        "cumulative(z, [2, y[2], 1], [1, 2, y[3]], n)",
        lambda z, y, n: d.cumulative(z, [2, y[0], 1], [1, 2, y[1]], n),
        "fzn_cumulative",
    ),
    Case(
        "cumulative([9000 * k, 0], [y[2], 2], [y[3], 1], n)",
        lambda k, y, n: d.cumulative([4 * min(k, 1), 0], [y[0], 2], [y[1], 1], n),
        "fzn_cumulative",
    ),
    Case(
        "cumulative(o, [2, k, 1], [1, 2, 1], 2)",
        lambda o, k: d.cumulative(o, [2, k, 1], [1, 2, 1], 2),
    ),
    Case(
        "cumulatives(z, [2, 1, 2], [1, 2, 1], [1, max(w[1] - 1, 1), 2], upper_bound: [2, 2])",
        lambda z, w: (
            d.cumulative(z[:2], [2, 1], [1, 2], 2)
            if w[0] < 3
            else d.cumulative(z[1:], [1, 2], [2, 1], 2)
        ),
        since=(2, 10),
    ),
    Case("span(o[1], k, [o[2], o[3]], [1, 2])", lambda o, k: (o[0], k) == d.span(o[1:], [1, 2])),
    Case(
        "alternative(o[1], k, [o[2], o[3]], [1, 2])",
        lambda o, k: None in o[1:] and (o[0], k) == d.span(o[1:], [1, 2]),
    ),
    Case(
        "disjunctive(z, [2, y[2], y[3]])",
        lambda z, y: d.disjunctive(z, [2, *y], False),
        "fzn_disjunctive",
    ),
    Case(
        "disjunctive_strict(z, [2, y[2], y[3]])",
        lambda z, y: d.disjunctive(z, [2, *y], True),
        "fzn_disjunctive_strict",
    ),
    Case("disjunctive(o, [2, k, 1])", lambda o, k: d.disjunctive(o, [2, k, 1], False)),
    Case("disjunctive_strict(o, [2, k, 1])", lambda o, k: d.disjunctive(o, [2, k, 1], True)),
    Case(f"diffn({CORNERS})", lambda x, y: boxes_apart(x, y, True), "fzn_diffn"),
    Case(
        f"diffn_nonstrict({CORNERS})", lambda x, y: boxes_apart(x, y, False), "fzn_diffn_nonstrict"
    ),
    Case(f"diffn_k({BOXES})", lambda x, y: boxes_apart(x, y, True)),
    Case(f"diffn_nonstrict_k({BOXES})", lambda x, y: boxes_apart(x, y, False)),
    Case(
        "geost(2, [|2, 1|1, 2|], [|0, 0|0, 0|], [{1}, {2}], [|z[1], z[2]|z[3], 1|], [1, 2])",
        lambda z: d.apart([z[:2], [z[2], 1]], [[2, 1], [1, 2]], True),
    ),
    Case(
        "geost_bb(2, [|2, 1|1, 2|], [|0, 0|0, 0|], [{1}, {2}], [|z[1], z[2]|z[3], 1|], [1, 2], [0, 0], [3, 3])",
        lambda z: (
            d.apart([z[:2], [z[2], 1]], [[2, 1], [1, 2]], True)
            and d.within(z, [0, 0, 0], [1, 2, 2])
        ),
    ),
    Case(
        "geost_smallest_bb(2, [|2, 1|1, 2|], [|0, 0|0, 0|], [{1}, {2}], [|z[1], z[2]|z[3], 1|], [1, 2], [0, 0], [3, 3])",
        lambda z: z in ([0, 0, 2], [1, 0, 0]),
    ),
    Case(
        "bin_packing_load(y, o, [2, 1, 1])",
        lambda o, y: set(d.present(o)) <= {2, 3} and d.loads(o, [2, 3]) == y,
        reifiable=False,
        since=(2, 10),
    ),
    Case(
        "bin_packing(2, array1d(x), [2, 1, 1])",
        lambda x: max(d.loads(x, x)) <= 2,
        "fzn_bin_packing",
    ),
    Case(
        "bin_packing_capa(array1d(-1..1, [2, 0, 3]), array1d(x), [2, 1, 1])",
        lambda x: max(x) <= 1 and d.within(d.loads(x, [-1, 0, 1]), [0, 0, 0], [2, 0, 3]),
        "forecheck_bin_packing_capa",
    ),
    Case(
        "bin_packing_load(y, array1d(x), [2, 1, 1])",
        lambda x, y: min(x) >= 2 and d.loads(x, [2, 3]) == y,
        "forecheck_bin_packing_load",
    ),
]

SETS = [
    Case("card(s) = n /\\ k in s", lambda s, n, k: len(s) == n and k in s),
    Case(
        "s subset {1, 3} \\/ card(s intersect t) = 2", lambda s, t: s <= {1, 3} or len(s & t) == 2
    ),
    Case(
        "sum(i in 1..3)(i in s) + (s = t) + (s subset t) >= 2",
        lambda s, t: len(s) + (s == t) + (s <= t) >= 2,
    ),
    Case("n in s diff {2}", lambda s, n: n in s - {2}),
    Case("s != t", lambda s, t: s != t),
    Case("s superset t", lambda s, t: s >= t),
    Case("s < t union {5}", lambda s, t: sorted(s) < sorted(t | {5})),
    Case("s < t", lambda s, t: sorted(s) < sorted(t)),
    Case("s <= t intersect {1, 3}", lambda s, t: sorted(s) <= sorted(t & {1, 3})),
    Case("s intersect {7} < t", lambda s, t: t),
    Case("s symdiff t = u", lambda s, t, u: s ^ t == u),
    Case("s diff t = u union {1}", lambda s, t, u: s - t == u | {1}),
    Case("[s, {2, 5}, t][k] = u", lambda s, t, u, k: (k, u) in [(1, s), (3, t)]),
    Case("[{1}, {}, 2..4][k] = s", lambda s, k: (k, s) in [(1, {1}), (2, set())]),
    Case("n = max(s union {0})", lambda s, n: n == max(s | {0})),
    Case("disjoint(s, t)", lambda s, t: d.disjoint([s, t])),
    Case("all_disjoint([s, t, u])", lambda s, t, u: d.disjoint([s, t, u])),
    Case(
        "partition_set([s, t, u], 1..2)",
        lambda s, t, u: d.disjoint([s, t, u]) and s | t | u == {1, 2},
    ),
    Case(
        "at_most1([s, t, u])",
        lambda s, t, u: all(len(a & b) <= 1 for a, b in combinations([s, t, u], 2)),
    ),
    Case("link_set_to_booleans(s, nodes)", lambda s, nodes: nodes == [i in s for i in (1, 2, 3)]),
    Case(
        "int_set_channel(z, [s, t])",
        lambda z, s, t: (
            set(z) <= {1, 2} and [s, t] == [{i for i in (1, 2, 3) if z[i - 1] == j} for j in (1, 2)]
        ),
    ),
    Case(
        "inverse_set([s, t], [u, {1}])",
        lambda s, t, u: u <= {1, 2} and s == {2} | u & {1} and t == ({1} if 2 in u else set()),
    ),
    Case("range(w, s, t)", lambda w, s, t: t == {w[i - 1] for i in s}),
    Case("roots(w, s, t)", lambda w, s, t: s == {i for i in (1, 2, 3) if w[i - 1] in t}),
    Case(
        "sum_set([1, 2, 3], [2, -1, 1], s, n)", lambda s, n: n == sum([2, -1, 1][i - 1] for i in s)
    ),
]

ENDS = "[1, 2, 3], [2, 3, 1]"
GRAPH = f"3, 3, {ENDS}"
WEIGHTED = f"{GRAPH}, {d.WEIGHTS}"
ROOTS = (1, 2, 3)

GRAPHS = [
    Case(f"subgraph({GRAPH}, nodes, edges)", lambda nodes, edges: d.subgraph(nodes, edges)),
    Case(
        f"reachable({GRAPH}, k, nodes, edges)",
        lambda k, nodes, edges: d.reachable(k, nodes, edges, False),
        reifiable=False,
    ),
    Case(
        f"dreachable({GRAPH}, k, nodes, edges)",
        lambda k, nodes, edges: d.reachable(k, nodes, edges, True),
        reifiable=False,
    ),
    Case(
        f"connected({ENDS}, nodes, edges)",
        lambda nodes, edges: any(d.reachable(i, nodes, edges, False) for i in ROOTS),
        reifiable=False,
    ),
    Case(
        f"dconnected({ENDS}, nodes, edges)",
        lambda nodes, edges: any(d.reachable(i, nodes, edges, True) for i in ROOTS),
        reifiable=False,
    ),
    Case(
        f"dag({ENDS}, nodes, edges) /\\ subgraph({GRAPH}, nodes, edges)",
        lambda nodes, edges: d.subgraph(nodes, edges) and not all(edges),
        reifiable=False,
    ),
    Case(
        f"tree({GRAPH}, k, nodes, edges)",
        lambda k, nodes, edges: d.tree(k, nodes, edges, False),
        reifiable=False,
    ),
    Case(
        f"dtree({GRAPH}, k, nodes, edges)",
        lambda k, nodes, edges: d.tree(k, nodes, edges, True),
        reifiable=False,
    ),
    Case(
        f"path({GRAPH}, k, n, nodes, edges)",
        lambda k, n, nodes, edges: d.path(k, n, nodes, edges, False),
        reifiable=False,
    ),
    Case(
        f"dpath({GRAPH}, k, n, nodes, edges)",
        lambda k, n, nodes, edges: d.path(k, n, nodes, edges, True),
        reifiable=False,
    ),
    Case(
        f"bounded_path({WEIGHTED}, 1, k, nodes, edges, n)",
        lambda k, n, nodes, edges: d.path(1, k, nodes, edges, False) and n == d.weight(edges),
        reifiable=False,
    ),
    Case(
        f"bounded_dpath({WEIGHTED}, 1, k, nodes, edges, n)",
        lambda k, n, nodes, edges: d.path(1, k, nodes, edges, True) and n == d.weight(edges),
        reifiable=False,
    ),
    Case(
        f"steiner({WEIGHTED}, nodes, edges, n)",
        lambda n, nodes, edges: (
            any(d.tree(i, nodes, edges, False) for i in ROOTS) and n == d.weight(edges)
        ),
        reifiable=False,
    ),
    Case(
        f"dsteiner({WEIGHTED}, k, nodes, edges, n)",
        lambda k, n, nodes, edges: d.tree(k, nodes, edges, True) and n == d.weight(edges),
        reifiable=False,
    ),
    Case(
        f"weighted_spanning_tree({WEIGHTED}, edges, n)",
        lambda n, edges: sum(edges) == 2 and n == d.weight(edges),
        reifiable=False,
    ),
    Case(
        f"d_weighted_spanning_tree({WEIGHTED}, k, edges, n)",
        lambda k, n, edges: d.tree(k, [1, 1, 1], edges, True) and n == d.weight(edges),
        reifiable=False,
    ),
]

BUILTINS = [
    Case(
        "p[1] = (p[2] \\/ p[3] \\/ not p[4])",
        lambda p: p[0] == (p[1] or p[2] or not p[3]),
        "bool_clause_reif",
    ),
    Case("pow(n, 3) < 4 * k", lambda n, k: n**3 < 4 * k, "int_pow_fixed"),
    Case(
        "x[0] div k = x[1] mod n",
        lambda x, k, n: k and n and int(x[0] / k) == x[1] - n * int(x[1] / n),
    ),
]

CASES = COMPARING + COUNTING + LISTING + INDEXING + PACKING + SETS + GRAPHS + BUILTINS
