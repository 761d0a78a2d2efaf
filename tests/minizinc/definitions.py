"""What the globals mean, stated on plain values as directly as can be."""

from collections.abc import Collection, Iterable, Sequence
from itertools import combinations, pairwise, permutations

Ints = Sequence[int]
Optionals = Sequence[int | None]
Edge = tuple[int, int]

# The graph of every case that has one. Its nodes are 1, 2 and 3.
EDGES = [(1, 2), (2, 3), (3, 1)]
WEIGHTS = [1, 2, 1]
TIMES = range(-2, 8)
# The cells of a 2 by 2 square, row by row, under each rotation and reflection.
SQUARE_SYMMETRIES = [cells for cells in permutations(range(4)) if cells[0] + cells[3] == 3]


def present(values: Optionals) -> list[int]:
    return [value for value in values if value is not None]


def distinct(values: Ints, exempt: Collection[int] = ()) -> bool:
    return all(a != b or a in exempt for a, b in combinations(values, 2))


def rising(values: Ints, gap: int = 0) -> bool:
    return all(a + gap <= b for a, b in pairwise(values))


def disjoint(sets: Iterable[set[int]]) -> bool:
    return all(a.isdisjoint(b) for a, b in combinations(sets, 2))


def precedes(order: Ints, values: Optionals) -> bool:
    return all(
        before in values[:i]
        for before, after in pairwise(order)
        for i, value in enumerate(values)
        if value == after
    )


def set_precedes(order: Ints, sets: Sequence[set[int]]) -> bool:
    """The first set that has just one of two neighbours in the order has the earlier."""
    return all(
        next((before in own for own in sets if (before in own) != (after in own)), True)
        for before, after in pairwise(order)
    )


def counts(values: Optionals, cover: Ints) -> list[int]:
    return [values.count(value) for value in cover]


def within(values: Ints, lows: Ints, highs: Ints) -> bool:
    return all(low <= value <= high for value, low, high in zip(values, lows, highs, strict=True))


def inverse(f: Optionals, f_start: int, g: Optionals, g_start: int) -> bool:
    forward = {(i, j) for i, j in enumerate(f, f_start) if j is not None}
    return forward == {(i, j) for j, i in enumerate(g, g_start) if i is not None}


def subcircuit(successors: Ints, start: int) -> bool:
    moves = {(node, to) for node, to in enumerate(successors, start) if node != to}
    tours = permutations(node for node, _ in moves)
    return any(moves == set(pairwise(tour + tour[:1])) for tour in tours)


def circuit(successors: Ints, start: int) -> bool:
    stays = any(node == to for node, to in enumerate(successors, start))
    return not stays and subcircuit(successors, start)


def cumulative(starts: Optionals, lengths: Ints, heights: Ints, capacity: int) -> bool:
    tasks = list(zip(starts, lengths, heights, strict=True))
    return all(
        sum(h for at, length, h in tasks if at is not None and at <= time < at + length) <= capacity
        for time in TIMES
    )


def apart(origins: Sequence[Ints], sizes: Sequence[Ints], strict: bool) -> bool:
    """No two boxes overlap. Unless `strict`, one with a side of 0 may lie anywhere."""
    boxes = [box for box in zip(origins, sizes, strict=True) if strict or 0 not in box[1]]
    return all(
        any(a[i] + a_size[i] <= b[i] or b[i] + b_size[i] <= a[i] for i in range(len(a)))
        for (a, a_size), (b, b_size) in combinations(boxes, 2)
    )


def disjunctive(starts: Optionals, lengths: Ints, strict: bool) -> bool:
    tasks = [(at, length) for at, length in zip(starts, lengths, strict=True) if at is not None]
    return apart([[at] for at, _ in tasks], [[length] for _, length in tasks], strict)


def span(starts: Optionals, lengths: Ints) -> tuple[int | None, int]:
    """The start and length of the time from the first task that occurs to the end of the last."""
    ends = [at + length for at, length in zip(starts, lengths, strict=True) if at is not None]
    return (min(present(starts)), max(ends) - min(present(starts))) if ends else (None, 0)


def loads(bins: Optionals, numbers: Iterable[int]) -> list[int]:
    """The items weigh 2, 1 and 1."""
    return [sum(w for own, w in zip(bins, [2, 1, 1], strict=True) if own == i) for i in numbers]


def chosen(edges: Ints, directed: bool) -> list[Edge]:
    own = [edge for edge, taken in zip(EDGES, edges, strict=True) if taken]
    return own if directed else own + [(b, a) for a, b in own]


def weight(edges: Ints) -> int:
    return sum(w for w, taken in zip(WEIGHTS, edges, strict=True) if taken)


def subgraph(nodes: Ints, edges: Ints) -> bool:
    return all(nodes[a - 1] and nodes[b - 1] for a, b in chosen(edges, True))


def reachable(root: int, nodes: Ints, edges: Ints, directed: bool) -> bool:
    reached = {root}
    for _ in nodes:
        reached |= {b for a, b in chosen(edges, directed) if a in reached}
    return subgraph(nodes, edges) and reached == {i for i, there in enumerate(nodes, 1) if there}


def tree(root: int, nodes: Ints, edges: Ints, directed: bool) -> bool:
    return reachable(root, nodes, edges, directed) and sum(edges) == sum(nodes) - 1


def path(source: int, sink: int, nodes: Ints, edges: Ints, directed: bool) -> bool:
    orders = permutations(i for i, there in enumerate(nodes, 1) if there)
    return tree(source, nodes, edges, directed) and any(
        (order[0], order[-1]) == (source, sink)
        and set(pairwise(order)) <= set(chosen(edges, directed))
        for order in orders
    )
