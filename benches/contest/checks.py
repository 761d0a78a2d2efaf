"""Checks a solution against the original instance, with no code of any solver in the contest."""

import json
import re
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path

import flattening
import official_checker
import stopwatch
from claims import SOLUTION_END, Failure
from flattening import Flat
from instances import Instance
from rows import Row
from stopwatch import Limit

CHECKING_LIMIT = Limit(300, "processor")
# Propagation should do nearly all that is left to Gecode, so a long search is given up.
SEARCH_FLAGS = ("--fzn-flags", "-time 20000")
OBJECTIVE = re.compile(r"^_objective = (-?\d+);$", re.MULTILINE)


@dataclass(frozen=True)
class Check:
    fault: str | None
    objective: int | None = None


def objective_in(data: str) -> int | None:
    return int(found[1]) if (found := OBJECTIVE.search(data)) else None


def standard_gecode(scratch: Path) -> Path:
    """A configuration with no library, so that each global means its standard decomposition."""
    path = scratch / "referee.msc"
    names = {"id": "org.forecheck.referee", "name": "referee", "version": "1"}
    path.write_text(json.dumps(names | {"executable": shutil.which("fzn-gecode")}))
    return path


def minizinc(row: Row, flat: Flat, solution: str, scratch: Path) -> Check:
    """Compiles the model again with the solution as data. Gecode decides what is left, if any."""
    printer = [flat.compiler, "--ozn-file", str(flat.ozn)]
    shown = subprocess.run(printer, input=solution, capture_output=True, text=True, check=False)
    if shown.returncode != 0 or SOLUTION_END not in shown.stdout:
        raise Failure(f"MiniZinc cannot read the solution: {shown.stderr}")
    data = scratch / "solution.dzn"
    data.write_text(OBJECTIVE.sub("", shown.stdout.split(SOLUTION_END)[0]), encoding="utf-8")
    command = [flat.compiler, "--solver", str(standard_gecode(scratch)), *flattening.OUTPUT_FLAGS]
    files = [*flattening.sources(row, scratch), data]
    run = stopwatch.run([*command, *SEARCH_FLAGS, *files], CHECKING_LIMIT)
    if "=====UNSATISFIABLE=====" in run.output:
        return Check("the model rejects the solution")
    if SOLUTION_END not in run.output:
        raise Failure(run.errors[max(0, run.errors.find("Error")) :] or "no verdict")
    stated, actual = objective_in(shown.stdout), objective_in(run.output)
    if stated != actual and "==========" not in run.output:
        raise Failure(f"Gecode completed the solution to {actual}, not to {stated}")
    if stated != actual:
        return Check(f"the objective is {actual}, not {stated}")
    return Check(None, actual)


def xcsp3(instance: Instance, solution: str) -> Check:
    output = f"s SATISFIABLE\nv {solution}\n"
    report = official_checker.report(instance.content(), output.encode())
    if accepted := re.search(r"^OK\b[ \t]*(-?\d+)?", report, re.MULTILINE):
        return Check(None, int(accepted[1]) if accepted[1] else None)
    if "INVALID" in report:
        return Check(str(Failure(report[report.index("INVALID") :])))
    raise Failure(report)


def colouring(graph: str, colors: int, solution: str) -> Check:
    names, values = (re.findall(f"<{tag}>(.*)</{tag}>", solution)[0] for tag in ("list", "values"))
    colour = dict(zip(names.split(), map(int, values.split())))
    for kind, *words in filter(None, map(str.split, graph.splitlines())):
        if kind == "p":
            for vertex in range(1, int(words[1]) + 1):
                if not 1 <= colour.get(f"v{vertex}", 0) <= colors:
                    return Check(f"vertex {vertex} has none of the {colors} colours")
        elif kind == "e":
            one, other = words[:2]
            if one != other and colour[f"v{one}"] == colour[f"v{other}"]:
                return Check(f"the neighbours {one} and {other} have one colour")
        elif kind == "f" and str(colour[f"v{words[0]}"]) not in words[1:]:
            return Check(f"vertex {words[0]} has a colour that is not on its list")
    return Check(None)
