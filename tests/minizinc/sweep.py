"""Each global, required, negated and reified, must have the solutions that its definition has.

Starting MiniZinc takes far longer than solving a case. So the cases are compiled as one model, each
with variables of its own, and the FlatZinc is cut apart again.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

from cases import Case
from tools import Fault, Tools
from variables import VARIABLES

CONTEXTS = {"root": "{}", "negated": "not ({})", "reified": "holds <-> ({})"}
WORD = re.compile(r"\b[A-Za-z_]\w*")


@dataclass(frozen=True)
class Trial:
    """A case in a context. Its number tells its variables from those of other trials."""

    case: Case
    context: str
    number: int

    @property
    def constraint(self) -> str:
        return CONTEXTS[self.context].format(self.case.constraint)

    @property
    def shown(self) -> str:
        """The output array, which has the values of all its variables as integers."""
        return f"shown_{self.number}"

    def model(self) -> str:
        names = self.case.names + (["holds"] if self.context == "reified" else [])
        cells = " ++ ".join(VARIABLES[name].cells.format(name) for name in names)
        length = sum(VARIABLES[name].length for name in names)
        text = "".join(f"{VARIABLES[name].type}: {name};\n" for name in names)
        text += f"array[1..{length}] of var -9..9: {self.shown} :: add_to_output;\n"
        text += f"constraint {self.shown} = {cells};\nconstraint {self.constraint};\n"
        return WORD.sub(lambda word: word[0] + f"_{self.number}" * (word[0] in names), text)

    def solutions(self) -> Iterator[tuple[int, ...]]:
        for choice in product(*(VARIABLES[name].values.items() for name in self.case.names)):
            holds = bool(self.case.definition(*(value for _, value in choice)))
            cells = tuple(cell for own, _ in choice for cell in own)
            if self.context == "reified":
                yield (*cells, int(holds))
            elif holds == (self.context == "root"):
                yield cells


class Parts:
    """The items of a FlatZinc file, which MiniZinc writes one to a line, by the variables in them."""

    def __init__(self, flatzinc: str) -> None:
        self.lines = flatzinc.splitlines()
        self.variables = set(
            re.findall(r"^(?:array .* of )?var [^:]*: (\w+)", flatzinc, re.MULTILINE)
        )
        self.lines_with: dict[str, list[int]] = defaultdict(list)
        self.common: set[int] = set()
        for number, line in enumerate(self.lines):
            for name in self.variables_in(line):
                self.lines_with[name].append(number)
            if not self.variables_in(line) and not line.startswith("predicate"):
                self.common.add(number)

    def variables_in(self, line: str) -> set[str]:
        return self.variables.intersection(WORD.findall(line))

    def around(self, variable: str) -> str:
        """The items that are connected with a variable, and those that have no variables."""
        kept, waiting = set(self.common), [variable]
        while waiting:
            for number in self.lines_with[waiting.pop()]:
                if number not in kept:
                    kept.add(number)
                    waiting.extend(self.variables_in(self.lines[number]))
        return "\n".join(self.lines[number] for number in sorted(kept))


def check(tools: Tools, trial: Trial, flatzinc: str) -> None:
    natives = trial.case.natives
    calls = set(re.findall(r"^constraint (\w+)", flatzinc, re.MULTILINE))
    if trial.context == "root" and natives and calls.isdisjoint(natives):
        raise Fault(f"it is not passed on as {' or '.join(natives)}")
    output = tools.solve(flatzinc, "-a")
    rows = re.findall(rf"^{trial.shown} = .*\[(.*)\]", output, re.MULTILINE)
    found = sorted(tuple(map(int, row.split(","))) for row in rows)
    wanted = sorted(trial.solutions())
    if found != wanted:
        extra, missing = sorted(set(found) - set(wanted)), sorted(set(wanted) - set(found))
        raise Fault(
            f"{len(found)} solutions, not {len(wanted)}: with {extra[:2]}, without {missing[:2]}"
        )


def faults(tools: Tools, trials: list[Trial]) -> Iterator[str]:
    model = 'include "globals.mzn";\n' + "".join(trial.model() for trial in trials)
    try:
        compiled = tools.compile(model)
        if len(trials) > 1 and "inconsistency" in compiled.stderr:
            raise Fault("one of the trials has no solution")
    except Fault as fault:
        if len(trials) == 1:
            yield f"{trials[0].constraint}: {fault}"
        else:
            half = len(trials) // 2
            yield from faults(tools, trials[:half])
            yield from faults(tools, trials[half:])
        return
    parts = Parts(compiled.stdout)
    for trial in trials:
        try:
            check(tools, trial, parts.around(trial.shown))
        except Fault as fault:
            yield f"{trial.constraint}: {fault}"


def trials(cases: list[Case], context: str) -> list[Trial]:
    usable = [case for case in cases if case.reifiable or context == "root"]
    return [Trial(case, context, number) for number, case in enumerate(usable)]
