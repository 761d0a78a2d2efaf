"""A compiled model, and the questions that it answers."""

from __future__ import annotations

import copy
import os
import warnings
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from typing import Any, TypeAlias, cast

from . import _core
from ._allowance import SLICE_SECONDS, Allowance, Answer
from ._arguments import in_any_order
from ._assumptions import (
    Encoded,
    Given,
    encode_assumptions,
    encode_hints,
    encode_orders,
    find_var,
    split_conditions,
)
from ._builder import MOST_LISTED, Postfix
from ._errors import LimitError, RangeError, UnsupportedError
from ._expr import Expr, Var
from ._model import Model
from ._results import Assumption, Conflict, Count, Outcome, Progress, Solution, Stats, Status
from ._threads import ends_soon, in_background, interruptibly

__all__ = ["LARGEST_BATCH", "SLICE_SECONDS", "Option", "Solver"]

Option: TypeAlias = str | int | float | bool | tuple[int, ...] | Mapping[Any, Any] | None

# Enumeration finds one solution at a time at first, and in the end this many.
LARGEST_BATCH = 1024


class Solver:
    """Compiles a model once, to answer many questions. Later changes reach it through `update`.

    The options are the command line's search flags, as in `look_ahead="fc", time_limit=2`.
    A call that a limit or `stop` cut short goes on when the same call is made again.
    One thread at a time may use a solver, except for `stop`; see `fork`.
    """

    time_limit: float | None
    """How many seconds each call may search."""
    node_limit: int | None
    """How many nodes each call may visit."""

    def __init__(self, model: Model, **options: Option) -> None:
        self._builder = builder = model._builder
        builder.symbols.warn_of_doubts()
        self._names = dict(builder.names)
        self._model, self._predicates = builder.core.copy(), list(builder.predicates)
        self._orders = encode_orders(builder, options.pop("domain_order", None) or {})
        self._options = [(name.replace("_", "-"), _text(value)) for name, value in options.items()]
        self._sense = self._model.sense()
        self._conditions: list[tuple[Postfix, Expr]] = []
        self._hints: list[tuple[int, int]] = []
        self._listener: Callable[[Progress], object] | None = None
        self._core = self._compile()
        self.time_limit, self.node_limit = self._core.limits()
        self._assumed: dict[Encoded, Assumption | None] = {}
        self._bound: int | None = None
        self._forget()
        self._stopping = False
        if unused := self._core.unused_options():
            warnings.warn(
                f"only for binary problems, so ignored: {', '.join(unused)}", stacklevel=2
            )

    def update(self) -> None:
        """Takes in all that has been added to the model: variables, constraints, an objective.

        The solver keeps what it has learnt, and starts its next search from its last solution.
        Assumptions, hints and limits stand. With a large predicate, it starts afresh instead.
        """
        builder = self._builder
        builder.symbols.warn_of_doubts()
        if builder.predicates:
            self._core = self._compile(builder.core.copy(), list(builder.predicates))
            self._assume(self._assumed, self._bound)
        else:
            self._core.update(builder.core)
        self._forget()
        self._sense = builder.core.sense()
        if len(self._names) < len(builder.names):
            # Earlier solutions keep the old one.
            self._names = dict(builder.names)

    def assume(self, assumptions: Given | Expr = ()) -> None:
        """Replaces the assumptions, which hold for every later call.

        Give a dict from variables or names to values; or `Assumption`s, and any expressions such as
        `x == "red"` and `(x + y <= 5) | flag`.
        """
        plain, conditions = split_conditions(self._builder, self._names, assumptions)
        encoded = encode_assumptions(self._builder, self._names, plain)
        if conditions or self._conditions:
            self._core.assume_that([term for term, _ in conditions])
            self._conditions = conditions
        self._assume(encoded)

    def hint(self, hints: Mapping[Any, Any] | None = None) -> None:
        """Replaces the hints: values that `solve` and `improvements` try first.

        Give a dict from variables, names or arrays to values; or for a warm start, a solution of any
        model whose variables have names that this one has. Hints never change a verdict.
        """
        if isinstance(hints, Solution):
            hints = {name: value for name, value in hints.items() if name in self._names}
        self._hints = encode_hints(self._builder, self._names, {} if hints is None else hints)
        self._builder.symbols.warn_of_doubts()
        self._core.hint(self._hints)
        self._forget()

    def on_progress(self, listener: Callable[[Progress], object] | None) -> None:
        """Calls `listener` during later searches, on the thread of the call and at most 50 ms late:
        when the best objective or the bound changes, and otherwise ten times a second."""
        self._listener = listener
        self._core.listen(listener is not None)

    def solve(self) -> Outcome:
        """Looks for a solution; with an objective, for the best."""

        def step() -> tuple[tuple[str, list[int] | None], bool]:
            status, numbers = self._core.solve()
            unfinished = status == "unknown" or (status == "satisfiable" and self._sense)
            return (status, numbers), not unfinished

        status, numbers = self._finish("solve", step)
        return Outcome(Status(status), None if numbers is None else self._solution(numbers))

    def prove(self, stem: str | os.PathLike[str]) -> Outcome:
        """As `solve`, and writes `STEM.opb` and `STEM.pbp`: a proof of the outcome for VeriPB.

        After a limit or `stop` the proof has the bounds that were reached, and the next call starts
        afresh. What a proof cannot state raises `UnsupportedError`, and a failed write `OSError`.
        """
        self._restart()
        allowance = Allowance(self, 0)
        if self._take_stop():
            allowance.seconds = 0
        status, numbers = self._in_one_go(partial(self._core.prove, os.fspath(stem)), allowance)
        self._exhausted = self._core.is_complete()
        return Outcome(Status(status), None if numbers is None else self._solution(numbers))

    def count(self) -> Count:
        """Counts the solutions, which can be much faster than listing them."""
        found = self._finish("count", lambda: (self._core.count(), self._core.is_complete()))
        return Count(found, self.complete)

    def solutions(self) -> Iterator[Solution]:
        """Every solution, found as they are asked for. `complete` then tells whether that was all."""
        return self._enumerate(improving=False)

    def improvements(self) -> Iterator[Solution]:
        """Ever better solutions. If `complete` is true afterwards, the last is optimal."""
        return self._enumerate(improving=True)

    def failed_assumptions(self) -> list[Assumption] | None:
        """A minimal set of the assumptions that leaves no solution, or None if there is a solution.

        After a limit or `stop` the set may not be minimal, and `complete` is false. If there is no
        set by then, it raises `LimitError`. An expression that is not the comparison of a variable
        with a value comes back as it was given.
        """
        if self._conditions:
            conflict = self._conflict(blames_names=False)
            return None if conflict is None else cast(list[Assumption], conflict.assumptions)
        failed = self._require_answer(self._ask(lambda: self._core.failed_assumptions()))
        return None if failed is None else self._as_given(failed)

    def why_not(self) -> Conflict | None:
        """A minimal set of named constraints and assumptions that leaves no solution, or None if
        there is a solution.

        Domains, and constraints without a name, are taken as given. Limits are as for
        `failed_assumptions`.
        """
        return self._conflict(blames_names=True)

    def possible_values(
        self, variables: Iterable[Var | str] | None = None
    ) -> dict[str, list[Any]] | None:
        """Exactly the values that each variable, of all or of these, has in some solution; None if
        there is no solution. After a limit or `stop` more may be left, and `complete` is false."""
        chosen = list(self._names.values())
        if variables is not None:
            keys = [variables] if isinstance(variables, Var | str) else variables
            listed = in_any_order(keys, "the variables")
            chosen = [find_var(self._builder, self._names, key) for key in listed]
        domains = self._ask(lambda: self._core.possible_values([var._index for var in chosen]))
        if domains is None:
            return None
        return {var.name: _listed(var, left) for var, left in zip(chosen, domains, strict=True)}

    def propagate(self) -> dict[str, list[Any]] | None:
        """The values that reasoning without search leaves to each variable; None if one has none.

        A value that is gone is in no solution. One that is left need not be in any.
        """
        domains = self._ask(lambda: self._core.propagate())
        if domains is None:
            return None
        return {name: _listed(var, domains[var._index]) for name, var in self._names.items()}

    def stop(self) -> None:
        """From any thread: ends the running call as a limit would; or the next, if none is running."""
        self._stopping = True

    def fork(self) -> Solver:
        """A solver for another thread, with the same compiled model, assumptions and limits."""
        other = copy.copy(self)
        other._listener = None
        other._core = other._compile() if self._predicates else self._core.fork()
        other._stopping = False
        other._assume(self._assumed, self._bound)
        return other

    @property
    def complete(self) -> bool:
        """Whether the last search was exhausted."""
        return self._exhausted and not self._found

    @property
    def stats(self) -> Stats:
        """What the last search has done."""
        return Stats(*self._core.stats())

    def _compile(self, model: _core.Model | None = None, predicates: Any = None) -> _core.Solver:
        """A new solver for the model as it was, or else for this later one."""
        if model is None:
            model, predicates = self._model, self._predicates
        call = partial(_core.Solver, model, predicates, self._options, self._orders)
        # A predicate hears Ctrl-C itself, and must not be called on in the background.
        core = call() if predicates else interruptibly(call)
        self._model, self._predicates = model, predicates
        core.assume_that([term for term, _ in self._conditions])
        core.hint(self._hints)
        if self._listener is not None:
            core.listen(True)
        return core

    def _conflict(self, blames_names: bool) -> Conflict | None:
        blamed = self._require_answer(self._ask(lambda: self._core.conflict(blames_names)))
        if blamed is None:
            return None
        names, failed, places = blamed
        return Conflict(names, [*self._as_given(failed), *(self._conditions[i][1] for i in places)])

    def _as_given(self, failed: list[Encoded]) -> list[Assumption]:
        return [it for key in failed if (it := self._assumed[key])]

    def _require_answer(self, answer: Answer | None) -> Answer | None:
        if answer is None and not self.complete:
            raise LimitError("the search was cut short before it had an answer")
        return answer

    def _report_progress(self) -> None:
        for report in self._core.take_reports() if self._listener is not None else ():
            if self._listener is not None:
                self._listener(Progress(*report))

    def _forget(self) -> None:
        self._call = object()
        # Whether the library holds a search that it would resume, and its goal if it should.
        self._unfinished = False
        self._suspended: str | None = None
        self._exhausted = False
        self._found: deque[list[int]] = deque()

    def _assume(
        self, assumed: Mapping[Encoded, Assumption | None], bound: int | None = None
    ) -> None:
        """Starts afresh. With a bound, only better values of the objective are sought."""
        if self._core.is_spoilt():
            self._core = self._compile()
        self._assumed, self._bound = dict(assumed), bound
        self._forget()
        self._unfinished = True
        self._core.assume(list(assumed), bound)
        self._unfinished = False

    def _restart(self) -> None:
        if self._unfinished or self._core.is_spoilt():
            self._assume(self._assumed, self._bound)
        self._forget()

    def _split(self, parts: int) -> list[list[Encoded]]:
        if self._conditions:
            # A part is a list of plain assumptions, and whoever takes it would lose these.
            raise UnsupportedError(
                f"to divide a search, assume only comparisons of a variable with a value, and "
                f"require {self._conditions[0][1]!r} in the model"
            )
        return self._ask(lambda: self._core.split(parts))

    def _ask(self, question: Callable[[], Answer]) -> Answer:
        """Makes a call that cannot be resumed. One that outlasts a slice starts again on a thread."""
        self._restart()
        allowance = Allowance(self, 0)
        answer = allowance.spend(question)
        if not self._core.is_complete() and allowance.seconds > 0:
            answer = self._in_one_go(question, allowance)
        self._exhausted = self._core.is_complete()
        return answer

    def _in_one_go(self, call: Callable[[], Answer], allowance: Allowance) -> Answer:
        """Makes a call on a thread, while this one looks out for Ctrl-C and `stop`."""
        self._core.set_limits(allowance.seconds, self.node_limit)
        future = in_background(call)
        try:
            while not ends_soon(future) and not self._take_stop():
                pass
        finally:
            while not future.done():
                self._core.stop()
                ends_soon(future)
        answer = future.result()
        self._report_progress()
        return answer

    def _solution(self, numbers: list[int]) -> Solution:
        objective = self._core.objective_value(numbers) if self._sense else None
        if self._sense and objective is None:
            raise RangeError("the objective's value does not fit in 64 bits")
        return Solution(self._names, numbers, objective)

    def _begin(self, goal: str) -> Allowance:
        resumed = self._suspended == goal and not self._core.is_spoilt()
        if not resumed:
            self._restart()
        self._call, self._suspended, self._unfinished = object(), None, True
        return Allowance(self, self._core.nodes() if resumed else 0)

    def _finish(self, goal: str, step: Callable[[], tuple[Answer, bool]]) -> Answer:
        """Makes a call slice by slice, until it says that it has finished or the limits are spent."""
        allowance = self._begin(goal)
        self._suspended = goal
        while True:
            answer, finished = allowance.spend(step)
            if finished:
                self._suspended, self._unfinished = None, False
                self._exhausted = self._core.is_complete()
            if finished or allowance.is_spent or (goal == "solve" and self._is_near_enough()):
                return answer

    def _enumerate(self, improving: bool) -> Iterator[Solution]:
        goal = "improvements" if improving else "solutions"
        allowance, batch = self._begin(goal), 1
        while not self.complete:
            if self._take_stop() or (allowance.is_spent and not self._found):
                self._suspended = goal
                return
            if self._found:
                yield self._solution(self._found.popleft())
                allowance.require_current()
            else:
                self._found += allowance.spend(partial(self._core.solutions, improving, batch))
                self._exhausted = self._core.is_complete()
                allowance.is_spent |= improving and self._is_near_enough()
                batch = 1 if improving else min(2 * batch, LARGEST_BATCH)

    def _is_near_enough(self) -> bool:
        """Whether the option `gap` has ended the search."""
        return bool(self._sense) and self._core.is_near_enough()

    def _take_stop(self) -> bool:
        if stopping := self._stopping:
            self._stopping = False
        return stopping


def _listed(var: Var, ranges: list[tuple[int, int]]) -> list[Any]:
    if sum(last - first + 1 for first, last in ranges) > MOST_LISTED:
        raise LimitError(f"{var!r} has more than {MOST_LISTED} values left, too many to list")
    return [var._decode(number) for first, last in ranges for number in range(first, last + 1)]


def _text(value: Option) -> str:
    if isinstance(value, tuple | list):
        return ",".join(map(str, value))
    return str(value).lower() if value is None or isinstance(value, bool) else str(value)
