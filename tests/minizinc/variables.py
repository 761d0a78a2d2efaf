"""The variables that a case may mention."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import product

ABSENT = -9
Cells = tuple[int, ...]


@dataclass(frozen=True)
class Variable:
    type: str
    # MiniZinc for its value as an array of integers, with `{0}` for its name.
    cells: str
    # For each such array, the value that a definition is given.
    values: dict[Cells, object]

    @property
    def length(self) -> int:
        return len(next(iter(self.values)))


def each(
    domain: Sequence[int], length: int, value: Callable[[Cells], object]
) -> dict[Cells, object]:
    return {cells: value(cells) for cells in product(domain, repeat=length)}


def integer(low: int, high: int) -> Variable:
    values = each(range(low, high + 1), 1, lambda cells: cells[0])
    return Variable(f"var {low}..{high}", "[{0}]", values)


def integers(first: int, last: int, low: int, high: int) -> Variable:
    values = each(range(low, high + 1), last - first + 1, list)
    return Variable(f"array[{first}..{last}] of var {low}..{high}", "array1d({0})", values)


def booleans(length: int) -> Variable:
    cells = "[bool2int(cell) | cell in {0}]"
    return Variable(f"array[1..{length}] of var bool", cells, each([0, 1], length, list))


SET = Variable(
    "var set of 1..3",
    "[bool2int(cell in {0}) | cell in 1..3]",
    each([0, 1], 3, lambda cells: {i for i, there in enumerate(cells, 1) if there}),
)

OPTIONALS = Variable(
    "array[1..3] of var opt 0..3",
    f"[if occurs(cell) then deopt(cell) else {ABSENT} endif | cell in {{0}}]",
    each([ABSENT, 0, 1, 2, 3], 3, lambda cells: [None if c == ABSENT else c for c in cells]),
)

# The index sets of x and y do not start at 1, and the domains reach past what many globals allow.
VARIABLES = {
    "x": integers(0, 2, -1, 3),
    "y": integers(2, 3, 0, 2),
    "z": integers(1, 3, 0, 3),
    "w": integers(1, 3, 1, 3),
    "q": integers(1, 4, 1, 4),
    "n": integer(-1, 3),
    "k": integer(0, 3),
    "p": booleans(4),
    "nodes": booleans(3),
    "edges": booleans(3),
    "s": SET,
    "t": SET,
    "u": SET,
    "o": OPTIONALS,
    "holds": Variable("var bool", "[bool2int({0})]", each([0, 1], 1, lambda cells: cells[0])),
}
