"""What a solver says that it found, before anyone has checked it."""

import re
from dataclasses import dataclass

from stopwatch import Run

SOLUTION_END = "----------\n"
# SAT solvers give their verdict as 10 or 20.
NORMAL_EXITS = (0, 10, 20)
MESSAGE_LENGTH = 300


class Failure(Exception):
    """A program gave no answer. This is never stored, so the next contest tries again."""

    def __init__(self, message: str) -> None:
        super().__init__(" ".join(message.split())[:MESSAGE_LENGTH])


@dataclass(frozen=True)
class Claim:
    solution: str | None
    """The last one, as FlatZinc output or as an XCSP3 instantiation."""
    exhausted: bool
    """That there is no solution, or no better one."""
    stopped: bool
    wall: float
    processor: float
    objective: int | None = None
    """If the solver states it beside the solution."""


def ensure_no_crash(run: Run) -> None:
    # A fault while it was being stopped is a fault too.
    if run.code not in NORMAL_EXITS and (not run.stopped or "panicked at" in run.errors):
        raise Failure(f"exit status {run.code}: {run.errors or run.output[-MESSAGE_LENGTH:]}")


def from_flatzinc(run: Run) -> Claim:
    ensure_no_crash(run)
    *solutions, rest = run.output.split(SOLUTION_END)
    exhausted = ("==========" if solutions else "=====UNSATISFIABLE=====") in rest
    if not (solutions or exhausted or run.stopped):
        raise Failure(f"it ended with no verdict: {rest} {run.errors}")
    solution = solutions[-1] + SOLUTION_END if solutions else None
    return Claim(solution, exhausted, run.stopped, run.wall, run.processor)


def from_xcsp3(run: Run) -> Claim:
    ensure_no_crash(run)
    plain = re.sub(r"\x1b\[[\d;]*m", "", run.output)
    values = " ".join(re.findall(r"^v (.*)", plain, re.MULTILINE))
    solutions = re.findall(r"<instantiation.*?</instantiation>", values)
    proof = "OPTIMUM" if solutions else "UNSATISFIABLE"
    exhausted = re.search(f"^s {proof}", plain, re.MULTILINE) is not None
    if not (solutions or exhausted or run.stopped):
        raise Failure(f"it ended with no verdict: {run.errors or plain[-MESSAGE_LENGTH:]}")
    costs = re.findall(r"^o (-?\d+)", plain, re.MULTILINE)
    solution, objective = solutions[-1] if solutions else None, int(costs[-1]) if costs else None
    return Claim(solution, exhausted, run.stopped, run.wall, run.processor, objective)
