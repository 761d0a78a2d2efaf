"""A Python program written against release b1c4c84. Its argument is the `forecheck` command."""

import copy
import gzip
import itertools
import os
import pickle
import sys
import tempfile
import warnings
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import constraint as pc
import numpy as np
from distributed import Client, LocalCluster

import forecheck
from forecheck import (
    ANY,
    Assumption,
    Count,
    Expr,
    Model,
    Outcome,
    Solution,
    Solver,
    Stats,
    Status,
    Var,
    cluster,
)
from forecheck.compat import ForecheckSolver

COLOURS = ["red", "green", "blue"]


@contextmanager
def raises(kind: type[BaseException]) -> Iterator[None]:
    try:
        yield
    except kind:
        return
    raise AssertionError(f"no {kind.__name__}")


def count(model: Model, **options: Any) -> int:
    found = Solver(model, **options).count()
    assert isinstance(found, Count) and found.complete
    return found.solutions


def queens(n: int = 8) -> tuple[Model, Any]:
    model = Model()
    q = model.variables(n, range(n), "q")
    for slope in (0, 1, -1):
        model.all_different(var + slope * row if slope else var for row, var in enumerate(q))
    return model, q


def agrees(
    post: Callable[..., object], meaning: Callable[..., object], domain: Any = range(-1, 4)
) -> None:
    """On four variables, what `post` states has just the solutions that `meaning` accepts."""
    model = Model()
    xs = model.variables(4, domain)
    post(model, *xs)
    found = [tuple(solution[x] for x in xs) for solution in Solver(model).solutions()]
    expected = {values for values in itertools.product(domain, repeat=4) if meaning(*values)}
    assert expected and len(found) == len(expected) and set(found) == expected, (
        f"{len(found)} solutions, not {len(expected)}"
    )


def variables() -> None:
    model = Model()
    colour, flag = model.variable("colour", COLOURS), model.variable("flag", [False, True])
    cell = model.variable(name="cell", domain=[(0, 1), (1, 0), None])
    width, height = model.variables(2, np.arange(1, 10), name="side")
    assert isinstance(colour, Var) and isinstance(width + 1, Expr) and height.name == "side[1]"
    assert (
        list(model.vars) == ["colour", "flag", "cell", "side[0]", "side[1]"]
        and model.vars["flag"] is flag
    )
    model.require(width * height == np.int64(12))
    model.require((colour == "red").implies(width > height))
    model.predicate([colour, height], lambda colour, height: len(colour) > height)
    model.require(flag == (cell != (0, 1)))
    assert count(model) == 18
    solver = Solver(model, time_limit=60)
    solver.assume({colour: "red", "cell": (0, 1)})
    outcome = solver.solve()
    assert isinstance(outcome, Outcome) and outcome and outcome.status is Status.SATISFIABLE
    solution = outcome.solution
    assert isinstance(solution, Solution) and solution[flag] is False and solution.objective is None
    assert dict(solution) == {
        "colour": "red",
        "flag": False,
        "cell": (0, 1),
        "side[0]": 6,
        "side[1]": 2,
    }
    model.hide(flag)
    model.hide(cell)
    assert count(model) == 6

    # Variables need not share their values.
    rooms = Model()
    first, second = (
        rooms.variable("first", ["attic", "hall"]),
        rooms.variable("second", ["hall", "cellar"]),
    )
    for room in ("attic", "hall", "cellar"):
        rooms.require(~((first == room) & (second == room)))
    assert count(rooms) == 3

    wide = Model()
    x, y = wide.variable("x", range(10**12)), wide.variable("y")
    wide.require((y == 3 * x) & (y == 2_999_999_999_997))
    assert Solver(wide).solve().solution[x] == 999_999_999_999
    assert [
        status.value
        for status in (Status.SATISFIABLE, Status.UNSATISFIABLE, Status.OPTIMAL, Status.UNKNOWN)
    ] == ["satisfiable", "unsatisfiable", "optimal", "unknown"]
    assert isinstance(forecheck.__version__, str)


def expressions() -> None:
    for formula in (
        lambda a, b, c, d: a * b - c == 1 - -d,
        lambda a, b, c, d: (a - 3) // (b + 2) == c % -3 + d // -2,
        lambda a, b, c, d: 7 // (a + 2) + 7 % (b + 2) >= c**2 + 2 ** (d + 1),
        lambda a, b, c, d: (a < b) & (c <= d) | (abs(a - d) > 1) ^ (b != c),
        lambda a, b, c, d: sum([a > 0, b > 0, c > 0]) == d,
    ):
        agrees(lambda m, *x: m.require(formula(*x)), formula)
    agrees(
        lambda m, a, b, c, d: m.require(a.within([0, 3]).implies(~b.within(range(2)))),
        lambda a, b, c, d: a not in (0, 3) or b not in (0, 1),
    )
    agrees(
        lambda m, a, b, c, d: m.require(Expr("if", a, Expr("min", b, c), Expr("dist", b, c)) == d),
        lambda a, b, c, d: d == (min(b, c) if a else abs(b - c)),
    )
    agrees(
        lambda m, a, b, c, d: m.require((a == b) & c.within({"red", "blue"})),
        lambda a, b, c, d: a == b and c != "green",
        COLOURS,
    )
    agrees(
        lambda m, a, b, c, d: m.table([a, b, c], [(1, ANY, 2), (0, 0, 0)]),
        lambda a, b, c, d: (a, c) == (1, 2) or a == b == c == 0,
    )
    agrees(
        lambda m, a, b, c, d: m.table((a, b), [("red", ANY)], allowed=False),
        lambda a, b, c, d: a != "red",
        COLOURS,
    )
    agrees(
        lambda m, a, b, c, d: m.table([a, b], np.array([[0, 1], [2, 3]])),
        lambda a, b, c, d: (a, b) in ((0, 1), (2, 3)),
    )
    agrees(lambda m, a, b, c, d: m.matrix([a, b], np.tri(5, dtype=bool)), lambda a, b, c, d: a >= b)
    agrees(
        lambda m, a, b, c, d: m.matrix([a, b], [[0, 1, 0], [0, 0, 0], [0, 0, 0]]),
        lambda a, b, c, d: (a, b) == ("red", "green"),
        COLOURS,
    )
    agrees(
        lambda m, *x: m.predicate(x, lambda a, b, c, d: a * b == c + d),
        lambda a, b, c, d: a * b == c + d,
    )
    large = Model()
    large.predicate(large.variables(3, range(41)), lambda a, b, c: a + b + c == 3)
    assert count(large) == 10


def global_constraints() -> None:
    def first(values: Iterable[object], value: object) -> int:
        return [*values, value].index(value)

    def filled(bins: Iterable[int], which: int) -> int:
        return sum(size for it, size in zip(bins, (3, 2, 2, 1)) if it == which)

    for domain in (range(4), [*COLOURS, "white"]):
        p, q, r, _ = domain
        steps = [("even", p, "even"), ("even", q, "odd"), ("odd", p, "odd"), ("odd", q, "even")]
        for post, meaning in (
            (lambda m, *x: m.all_different(x), lambda *v: len(set(v)) == 4),
            (
                lambda m, *x: m.all_different(m.vars.values(), except_=[p]),
                lambda *v: all(it == p or v.count(it) == 1 for it in v),
            ),
            (lambda m, *x: m.all_different([*x[:2], r]), lambda *v: len({*v[:2], r}) == 3),
            (
                lambda m, *x: m.all_different_lists([x[:2], x[2:]], except_=[(p, q)]),
                lambda *v: v[:2] != v[2:] or v[:2] == (p, q),
            ),
            (lambda m, *x: m.all_equal(iter(x), except_={p}), lambda *v: len(set(v) - {p}) <= 1),
            (
                lambda m, *x: m.precedence(x, [r, q], covered=True),
                lambda *v: first(v, r) < first(v, q) < 4,
            ),
            (lambda m, *x: m.count(x, [p, r], ">=", 3), lambda *v: v.count(p) + v.count(r) >= 3),
            (lambda m, *x: m.n_values(x, "==", 2, except_=[p]), lambda *v: len(set(v) - {p}) == 2),
            (
                lambda m, *x: m.cardinality(x, {p: 1, q: range(3), r: range(1, 5)}, closed=True),
                lambda *v: v.count(p) == 1 and v.count(q) < 3 and r in v and set(v) <= {p, q, r},
            ),
            (
                lambda m, *x: m.regular(x, steps, "even", ["even"]),
                lambda *v: set(v) <= {p, q} and v.count(q) % 2 == 0,
            ),
        ):
            agrees(post, meaning, domain)
    for post, meaning in (
        (lambda m, *x: m.ordered(x), lambda a, b, c, d: a <= b <= c <= d),
        (lambda m, *x: m.ordered(x[:3], "<", lengths=[1, 0]), lambda a, b, c, d: a + 1 < b < c),
        (lambda m, *x: m.lex([x[:2], x[2:]], ">"), lambda *v: v[:2] > v[2:]),
        (
            lambda m, a, b, c, d: m.sum([2 * a, b, -c, 1], "<", d),
            lambda a, b, c, d: 2 * a + b - c + 1 < d,
        ),
        (
            lambda m, *x: m.sum(np.array(x, dtype=object), "in", range(2, 4)),
            lambda *v: sum(v) in (2, 3),
        ),
        (lambda m, *x: m.minimum(x, "not in", {-1, 1}), lambda *v: min(v) not in (-1, 1)),
        (lambda m, *x: m.maximum(x[:3], "!=", x[3]), lambda *v: max(v[:3]) != v[3]),
        (
            lambda m, a, b, c, d: m.element([a, b, 2], c, d),
            lambda a, b, c, d: (c, d) in enumerate([a, b, 2]),
        ),
        (lambda m, a, b, c, d: m.element(COLOURS, a, "blue"), lambda a, b, c, d: a == 2),
        (
            lambda m, a, b, c, d: m.element_matrix([[3, 1], [0, d]], a, b, c),
            lambda a, b, c, d: {a, b} <= {0, 1} and [[3, 1], [0, d]][a][b] == c,
        ),
        (
            lambda m, *x: m.channel(x),
            lambda *v: min(v) >= 0 and all(v[j] == i for i, j in enumerate(v)),
        ),
        (lambda m, *x: m.channel(x[:2], x[2:]), lambda *v: v in ((0, 1, 0, 1), (1, 0, 1, 0))),
        (
            lambda m, *x: m.channel_value([it > 0 for it in x[:3]], x[3]),
            lambda *v: [i for i in range(3) if v[i] > 0] == [v[3]],
        ),
        (
            lambda m, *x: m.circuit(x, size=3),
            lambda *v: sorted(v) == [0, 1, 2, 3] and sum(i == j for i, j in enumerate(v)) == 1,
        ),
        (
            lambda m, a, b, c, d: m.no_overlap(
                [[(a, 2), (b, 1)], [(c, 1), (d, 3)]], zero_ignored=False
            ),
            lambda a, b, c, d: a + 2 <= c or c < a or b < d or d + 3 <= b,
        ),
        (
            lambda m, a, b, c, d: m.cumulative([(a, 2, 1), (b, 2, 2), (c, 1, 2)], d),
            lambda a, b, c, d: all(
                (a <= t < a + 2) + 2 * (b <= t < b + 2) + 2 * (c == t) <= d for t in range(-1, 5)
            ),
        ),
        (
            lambda m, *x: m.bin_packing(x, [3, 2, 2, 1], 4),
            lambda *v: all(filled(v, it) <= 4 for it in v),
        ),
        (
            lambda m, *x: m.bin_loads(x, [3, 2, 2, 1], [5, range(3, 9)]),
            lambda *v: (filled(v, 0), filled(v, 1)) == (5, 3),
        ),
    ):
        agrees(post, meaning)


def textbook() -> None:
    """The nodes and checks are those of a separate, literal implementation."""
    model, q = queens()
    for look_ahead, var_order, backjump, nodes, checks in (
        ("none", "lex", "conflict", 13762, 41128),
        ("mfc", "deg", "off", 1724, 12276),
        ("fc", "dom", "off", 1360, 12066),
        ("pla", "dom", "off", 970, 24966),
        ("fla", "lex", "off", 868, 35323),
        ("sala:5", "dom", "off", 792, 33083),
    ):
        for engine in ("fast", "reference"):
            solver = Solver(
                model, look_ahead=look_ahead, var_order=var_order, backjump=backjump, engine=engine
            )
            assert (solver.count().solutions, solver.stats.nodes) == (92, nodes), look_ahead
        assert solver.stats.checks == checks, look_ahead
    solver = Solver(
        model,
        look_ahead="fc",
        var_order="lex",
        simd="portable",
        layout="sparse",
        memory_limit=64,
        node_limit=None,
    )
    assert list(solver.solve().solution.values()) == [0, 4, 7, 5, 2, 6, 1, 3]
    stats = solver.stats
    assert isinstance(stats, Stats) and (
        stats.nodes,
        stats.backtracks,
        stats.backjumps,
        stats.restarts,
    ) == (88, 80, 0, 0)
    assert 0 < stats.wipeouts < 88 and stats.search_seconds >= 0
    assert count(model, threads=2, seed=7) == count(model, look_ahead="mfc", backmark=True) == 92
    assert (
        count(
            model,
            look_ahead="fla",
            val_order="pds",
            pds_weights=(9, 3, 2, 1),
            lvo_deep=True,
            lvo_depth=3,
        )
        == 92
    )


def limits() -> None:
    solver = Solver(queens()[0], look_ahead="fc", node_limit=5)
    outcome = solver.solve()
    assert (
        not outcome
        and outcome.status is Status.UNKNOWN
        and outcome.solution is None
        and not solver.complete
    )
    solver.node_limit = 100
    assert [solver.count().complete for _ in range(14)] == [False] * 13 + [
        True
    ] and solver.stats.nodes == 1360
    solver.node_limit, solver.time_limit = None, 60
    solver.stop()
    assert not solver.count().complete and solver.count().solutions == 92
    listed = solver.solutions()
    next(listed)
    solver.solve()
    with raises(RuntimeError):
        next(listed)
    assert len({tuple(it.values()) for it in solver.solutions()}) == 92 and solver.complete


def questions() -> None:
    model = Model()
    screen, battery, weight = (
        model.variable(name, range(1, 10)) for name in ("screen", "battery", "weight")
    )
    model.sum([screen, battery], "==", weight)
    model.require(battery >= screen)
    solver = Solver(model)
    solver.assume({screen: 4})
    assert solver.propagate() == {"screen": [4], "battery": [4, 5], "weight": [8, 9]}
    assert solver.count().solutions == 2 and solver.failed_assumptions() is None
    solver.assume([screen == 4, battery > 1, Assumption("weight", "<=", 7)])
    assert solver.solve().status is Status.UNSATISFIABLE and solver.propagate() is None
    failed = solver.failed_assumptions()
    assert (
        failed == [("screen", "==", 4), ("weight", "<=", 7)]
        and (failed[1].name, failed[1].relation, failed[1].value) == failed[1]
    )
    solver.assume([screen != 1, weight < 9])
    with ThreadPoolExecutor(2) as pool:
        assert [it.solutions for it in pool.map(Solver.count, [solver.fork(), solver.fork()])] == [
            9,
            9,
        ]
    solver.assume()
    for twin in (pickle.loads(pickle.dumps(model)), copy.deepcopy(model)):
        twin.require(twin.vars["screen"] == 1)
        assert count(twin) == 8
    model.require(screen == 2)
    assert (solver.count().solutions, count(model)) == (20, 6)


def objectives() -> None:
    model, q = queens()
    model.maximize(8 * q[0] + q[1])
    best = Solver(model).solve()
    assert best.status is Status.OPTIMAL and best.solution.objective == 59
    model, q = queens()
    model.minimize(8 * q[0] + q[1])
    solver = Solver(model)
    values = [it.objective for it in solver.improvements()]
    assert values == sorted(set(values), reverse=True) and values[-1] == 4 and solver.complete


def files() -> None:
    Path("ring.col.gz").write_bytes(
        gzip.compress(b"p edge 5 5\ne 1 2\ne 2 3\ne 3 4\ne 4 5\ne 5 1\n")
    )
    ring = forecheck.read("ring.col.gz", colors=3)
    ring.require(ring.vars["v1"] == 3)
    assert count(ring) == 10
    xml = (
        "<instance format='XCSP3' type='CSP'><variables><array id='x' type='symbolic' size='[3]'> red green blue </array>"
        "</variables>\n<constraints><intension> ne(x[0],x[1]) </intension></constraints></instance>"
    )
    Path("free.xml").write_text(xml)
    with warnings.catch_warnings(record=True) as heard:
        warnings.simplefilter("always")
        free = forecheck.read(Path("free.xml"))
    free.require(free.vars["x[0]"] == "red")
    assert (
        heard
        and {it["x[1]"] for it in Solver(free).solutions()} == {"green", "blue"}
        and count(free) == 2
    )
    Path("pair.fzn").write_text(
        "var 1..4: a :: output_var; var 1..4: b; var bool: p :: output_var;\n"
        "constraint int_lt(a, b); constraint int_le_reif(a, 1, p); solve satisfy;"
    )
    pair = forecheck.read("pair.fzn", free_search=True)
    assert sorted((it["a"], it["p"]) for it in Solver(pair).solutions()) == [
        (1, True),
        (2, False),
        (3, False),
    ]
    Path("wrong.xml").write_text(xml.replace("ne(x[0]", "ne(y"))
    try:
        forecheck.read("wrong.xml")
        raise AssertionError("an undeclared variable was read")
    except forecheck.ModelError as error:
        assert error.line == 2
    Path("real.fzn").write_text("var 0.0..1.0: f :: output_var; solve satisfy;")
    with raises(forecheck.UnsupportedError):
        forecheck.read("real.fzn")


def errors() -> None:
    kinds = {
        "ModelError": ValueError,
        "OptionError": ValueError,
        "RangeError": OverflowError,
        "UnsupportedError": Exception,
        "LimitError": Exception,
        "ViolationError": Exception,
    }
    assert all(
        issubclass(getattr(forecheck, name), base)
        for name, own in kinds.items()
        for base in (own, forecheck.Error)
    )
    model, q = queens()
    with raises(forecheck.ModelError):
        model.table(q[:2], [(1, 2, 3)])
    with raises(forecheck.ModelError):
        model.variable("q[0]", range(2))
    with raises(forecheck.OptionError):
        Solver(model, look_ahead="sideways")
    with raises(forecheck.RangeError):
        model.require(q[0] + 2**70 > 0)
    with raises(TypeError):
        q[0] < q[1] < q[2]
    assert count(model) == 92
    model.variable("free")
    with raises(forecheck.LimitError):
        count(model)
    large = Model()
    large.predicate(large.variables(3, range(41)), lambda a, b, c: 1 // (a + b + c - 60))
    with raises(ZeroDivisionError):
        count(large)


def python_constraint() -> None:
    def problem(solver: Any) -> Any:
        it = pc.Problem(solver)
        it.addVariables("abcd", range(1, 7))
        it.addVariable("shape", [[1], [1, 2], [1, 2, 3]])
        it.addConstraint(pc.AllDifferentConstraint(), "abc")
        it.addConstraint(pc.MaxSumConstraint(12), "abc")
        it.addConstraint(pc.MinProdConstraint(4), "cd")
        it.addConstraint(pc.InSetConstraint([1, 2, 5]), "d")
        it.addConstraint(pc.SomeInSetConstraint([2, 3]), "abc")
        it.addConstraint(lambda a, b: 6 % (a - b) == 0 if a != b else False, "ab")
        it.addConstraint(lambda shape, d: len(shape) <= d, ["shape", "d"])
        it.addConstraint("a + c < 9")
        return it

    def listed(solutions: Any) -> list[Any]:
        return sorted(sorted(it.items()) for it in solutions)

    expected, ours = problem(None).getSolutions(), problem(ForecheckSolver(time_limit=60))
    assert expected and listed(ours.getSolutions()) == listed(ours.getSolutionIter()) == listed(
        expected
    )
    assert ours.getSolution() in expected
    with raises(forecheck.LimitError):
        problem(ForecheckSolver(node_limit=1)).getSolutions()
    ours.addConstraint(pc.AllEqualConstraint(), "ab")
    assert ours.getSolution() is None and ours.getSolutions() == []


def dask() -> None:
    local = {
        "host": "127.0.0.1",
        "protocol": "tcp://",
        "dashboard_address": "127.0.0.1:0",
        "scheduler_kwargs": {"dashboard": False},
    }
    with (
        LocalCluster(n_workers=1, threads_per_worker=1, processes=False, **local) as workers,
        Client(workers) as client,
    ):
        seen: list[Any]
        (model, q), seen = queens(), []
        found = cluster.count(
            model, client, parts=4, patience=5, time_limit=60, progress=seen.append, look_ahead="fc"
        )
        assert (found.solutions, found.complete) == (92, True) and isinstance(
            seen[-1], cluster.Progress
        )
        assert (seen[-1].tasks_done, seen[-1].tasks_left, seen[-1].solutions) == (len(seen), 0, 92)
        assert seen[-1].best is None and seen[-1].task_seconds >= 0
        assert cluster.count(model, client, assumptions={q[0]: 0}).solutions == 4
        assert (
            cluster.solve(model, client, assumptions=[q[0] == 0, q[1] == 2]).status
            is Status.UNSATISFIABLE
        )
        model.maximize(8 * q[0] + q[1])
        best = cluster.solve(model, client)
        assert best.status is Status.OPTIMAL and best.solution.objective == 59
        sweep = [
            "--class",
            "model-b vars=8 values=3 forbidden=2 constraints=15",
            "--problems",
            "3",
            "--setting",
            "quick: look-ahead=fc",
        ]
        assert "quick" in cluster.compare(sweep, client, out="swept", shards=2, command=COMMAND)
        assert len(Path("swept/results.jsonl").read_text().splitlines()) == 3


if __name__ == "__main__":
    COMMAND = Path(sys.argv[1]).resolve()
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        for part in (
            variables,
            expressions,
            global_constraints,
            textbook,
            limits,
            questions,
            objectives,
            files,
            errors,
            python_constraint,
            dask,
        ):
            try:
                part()
            except Exception as error:
                raise AssertionError(f"{part.__name__}: {error!r}") from error
