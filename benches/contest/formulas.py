"""Seeded CNF formulas of the kinds that SAT solvers commonly meet."""

from collections.abc import Callable, Iterable, Sequence
from itertools import combinations, pairwise, product
from random import Random

import families

Word = list[int]
"""Literals, from the least significant bit."""


class Formula:
    def __init__(self) -> None:
        self.variables = 0
        self.clauses: list[list[int]] = []

    def fresh(self, count: int) -> list[int]:
        self.variables += count
        return list(range(self.variables - count + 1, self.variables + 1))

    def add(self, *literals: int) -> None:
        self.clauses.append(list(literals))

    def at_most_one(self, literals: Iterable[int]) -> None:
        for one, other in combinations(literals, 2):
            self.add(-one, -other)

    def exactly_one(self, literals: Sequence[int]) -> None:
        self.add(*literals)
        self.at_most_one(literals)

    def dimacs(self) -> str:
        lines = (" ".join(map(str, [*clause, 0])) for clause in self.clauses)
        return "\n".join([f"p cnf {self.variables} {len(self.clauses)}", *lines, ""])


class Circuit(Formula):
    """Gates in Tseitin's encoding."""

    def __init__(self) -> None:
        super().__init__()
        [self.false] = self.fresh(1)
        self.add(-self.false)

    def both(self, a: int, b: int) -> int:
        [gate] = self.fresh(1)
        self.clauses += [[-gate, a], [-gate, b], [gate, -a, -b]]
        return gate

    def differ(self, a: int, b: int) -> int:
        [gate] = self.fresh(1)
        self.clauses += [[-gate, a, b], [-gate, -a, -b], [gate, -a, b], [gate, a, -b]]
        return gate

    def plus(self, one: Word, other: Word) -> Word:
        """Of words of one length. The last bit of the result is the carry."""
        total, carry = [], self.false
        for a, b in zip(one, other, strict=True):
            half = self.differ(a, b)
            total.append(self.differ(half, carry))
            carry = -self.both(-self.both(a, b), -self.both(half, carry))
        return [*total, carry]

    def times(self, one: Word, other: Word) -> Word:
        low, high = [], [self.false] * len(one)
        for bit in other:
            first, *high = self.plus(high, [self.both(a, bit) for a in one])
            low.append(first)
        return low + high

    def fix(self, word: Word, value: int) -> None:
        for place, bit in enumerate(word):
            self.add(bit if value >> place & 1 else -bit)


def random_3sat(random: Random, variables: int = 300, ratio: float = 4.4) -> Formula:
    """Just past the threshold, so that it is most likely unsatisfiable."""
    formula = Formula()
    pool = formula.fresh(variables)
    for _ in range(round(ratio * variables)):
        formula.add(*(random.choice((v, -v)) for v in random.sample(pool, 3)))
    return formula


def miter(_: Random, bits: int = 9) -> Formula:
    """That a multiplier does not commute."""
    circuit = Circuit()
    a, b = circuit.fresh(bits), circuit.fresh(bits)
    circuit.add(*map(circuit.differ, circuit.times(a, b), circuit.times(b, a)))
    return circuit


def factoring(random: Random, bits: int = 19) -> Formula:
    """Two factors of a prime."""
    number = random.randrange(1 << (2 * bits - 2), 1 << (2 * bits - 1)) | 1
    while any(number % divisor == 0 for divisor in range(3, 1 << bits, 2)):
        number += 2
    circuit = Circuit()
    circuit.fix(circuit.times(circuit.fresh(bits), circuit.fresh(bits)), number)
    return circuit


def model_checking(random: Random, bits: int = 32, steps: int = 28) -> Formula:
    """Inputs that lead a machine to a given state. Each step adds one of two words and rotates."""
    circuit = Circuit()
    state = [circuit.false] * bits
    for switch in circuit.fresh(steps):
        added = [random.choice((switch, -switch, circuit.false, -circuit.false)) for _ in state]
        total, turn = circuit.plus(state, added)[:bits], random.randrange(1, bits)
        state = total[turn:] + total[:turn]
    circuit.fix(state, random.getrandbits(bits))
    return circuit


def planning(random: Random, side: int = 4, steps: int = 60) -> Formula:
    """A plan of so many moves for a shuffled sliding puzzle, in which tile 0 is the gap."""
    formula, cells = Formula(), range(side * side)
    near = [
        [b for b in cells if abs(a // side - b // side) + abs(a % side - b % side) == 1]
        for a in cells
    ]
    states = [[formula.fresh(len(cells)) for _ in cells] for _ in range(steps + 1)]
    for state in states:
        for line in (*state, *zip(*state)):
            formula.exactly_one(line)
    for now, then in pairwise(states):
        for cell in cells:
            formula.add(-now[cell][0], *(then[other][0] for other in near[cell]))
            for tile in cells[1:]:
                formula.add(-now[cell][tile], then[cell][0], then[cell][tile])
                for other in near[cell]:
                    formula.add(-now[cell][0], -then[other][0], -now[other][tile], then[cell][tile])
    board, gap, previous = list(cells), 0, 0
    for _ in range(steps):
        previous, gap = gap, random.choice([cell for cell in near[gap] if cell != previous])
        board[previous], board[gap] = board[gap], 0
    for cell in cells:
        formula.add(states[0][cell][board[cell]])
        formula.add(states[-1][cell][cell])
    return formula


def colouring(random: Random, vertices: int = 170, edges: int = 1230, colours: int = 5) -> Formula:
    formula = Formula()
    options = [formula.fresh(colours) for _ in range(vertices)]
    for vertex in options:
        formula.exactly_one(vertex)
    for one, other in random.sample(list(combinations(options, 2)), edges):
        for pair in zip(one, other):
            formula.at_most_one(pair)
    return formula


def quasigroup(random: Random, order: int = 45, holes: int = 760) -> Formula:
    """A Latin square with holes to fill."""
    formula, span = Formula(), range(order)
    square = families.latin_square(random, order)
    empty = random.sample(list(product(span, span)), holes)
    lacks = [
        ({square[r][c] for r, c in empty if (r, c)[axis] == i}) for axis in (0, 1) for i in span
    ]
    lines: dict[tuple[str, int, int], list[int]] = {}
    for row, column in empty:
        for value in sorted(lacks[row] & lacks[order + column]):
            [literal] = formula.fresh(1)
            for line in (("cell", row, column), ("row", row, value), ("column", column, value)):
                lines.setdefault(line, []).append(literal)
    for literals in lines.values():
        formula.exactly_one(literals)
    return formula


def pigeonhole(_: Random, holes: int = 10) -> Formula:
    formula = Formula()
    pigeons = [formula.fresh(holes) for _ in range(holes + 1)]
    for pigeon in pigeons:
        formula.add(*pigeon)
    for hole in zip(*pigeons):
        formula.at_most_one(hole)
    return formula


KINDS: dict[str, Callable[[Random], Formula]] = {
    "random-3sat": random_3sat,
    "miter": miter,
    "factoring": factoring,
    "model-checking": model_checking,
    "planning": planning,
    "colouring": colouring,
    "quasigroup": quasigroup,
    "pigeonhole": pigeonhole,
}
