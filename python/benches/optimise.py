#!/usr/bin/env python3
"""Times the models of python/examples beside the same models in CP-SAT, with one worker each.

It needs `pip install ortools`. A time is that of the processor, from a stated model to the answer.
"""

import argparse
import importlib
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

from forecheck import Model, Solver, Status

sys.path.insert(0, str(Path(__file__).parents[1] / "examples"))
cp_model, job_shop, knapsack, roster, tour = map(
    importlib.import_module,
    ["ortools.sat.python.cp_model", "job_shop", "knapsack", "roster", "tour"],
)


class Result(NamedTuple):
    objective: int | None
    is_proved: bool
    seconds: float

    def __str__(self) -> str:
        value = "none" if self.objective is None else self.objective
        return f"{value}{'' if self.is_proved else ', not proved'} | {self.seconds:.3f}"


def knapsacks(seed: int) -> tuple[Model, Any]:
    data, model = knapsack.draw(seed), cp_model.CpModel()
    taken = [model.new_bool_var("") for _ in data.weights]
    model.add(sum(x * weight for x, weight in zip(taken, data.weights)) <= data.capacity)
    model.maximize(sum(x * value for x, value in zip(taken, data.values)))
    return knapsack.state(data), model


def tours(seed: int) -> tuple[Model, Any]:
    distances, model = tour.draw(seed), cp_model.CpModel()
    cities = range(len(distances))
    arcs = [(a, b, model.new_bool_var("")) for a in cities for b in cities if a != b]
    model.add_circuit(arcs)
    model.minimize(sum(used * distances[a][b] for a, b, used in arcs))
    return tour.state(distances), model


def rosters(seed: int) -> tuple[Model, Any]:
    ward, model = roster.draw(seed), cp_model.CpModel()
    days, shifts, run = range(roster.DAYS), roster.SHIFTS, roster.LONGEST_RUN
    works = [[[model.new_bool_var("") for _ in shifts] for _ in days] for _ in ward.dislike]
    for day in days:
        for shift in shifts:
            model.add(sum(own[day][shift] for own in works) == ward.demand[day][shift])
    for own in works:
        on_duty = [sum(choices) for choices in own]
        for day in days:
            model.add(on_duty[day] <= 1)
        for day in days[1:]:
            for first, second in roster.TOO_SOON:
                model.add(own[day - 1][first] + own[day][second] <= 1)
        for day in days[:-run]:
            model.add(sum(on_duty[day : day + run + 1]) <= run)
        for day in days[1:-1]:
            model.add(on_duty[day] <= on_duty[day - 1] + on_duty[day + 1])
        model.add_linear_constraint(sum(on_duty), roster.FEWEST_SHIFTS, roster.MOST_SHIFTS)
        model.add(sum(choices[roster.NIGHT] for choices in own) <= roster.MOST_NIGHTS)
        model.add(sum(on_duty[day] for day in roster.WEEKEND_DAYS) <= roster.MOST_WEEKEND_DAYS)
    people = zip(works, ward.dislike)
    model.minimize(sum(x[d][s] * cost[d][s] for x, cost in people for d in days for s in shifts))
    return roster.state(ward), model


def job_shops(_: int) -> tuple[Model, Any]:
    model, horizon = cp_model.CpModel(), sum(map(sum, job_shop.DURATIONS))
    end = model.new_int_var(0, horizon, "")
    tasks: dict[int, list[Any]] = {}
    for machines, lengths in zip(job_shop.MACHINES, job_shop.DURATIONS):
        starts = [model.new_int_var(0, horizon, "") for _ in lengths]
        for machine, start, length, following in zip(machines, starts, lengths, [*starts[1:], end]):
            model.add(start + length <= following)
            task = model.new_fixed_size_interval_var(start, length, "")
            tasks.setdefault(machine, []).append(task)
    for own in tasks.values():
        model.add_no_overlap(own)
    model.minimize(end)
    return job_shop.state(job_shop.MACHINES, job_shop.DURATIONS), model


MODELS: dict[str, Callable[[int], tuple[Model, Any]]] = {
    "knapsack": knapsacks,
    "tour": tours,
    "roster": rosters,
    "job_shop": job_shops,
}


def with_forecheck(model: Model, limit: float) -> Result:
    start = time.process_time()
    outcome = Solver(model, time_limit=limit, threads=1).solve()
    objective = None if outcome.solution is None else outcome.solution.objective
    return Result(objective, outcome.status is Status.OPTIMAL, time.process_time() - start)


def with_cp_sat(model: Any, limit: float) -> Result:
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.max_time_in_seconds = limit
    start = time.process_time()
    status = solver.solve(model)
    has_solution = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    objective = round(solver.objective_value) if has_solution else None
    return Result(objective, status == cp_model.OPTIMAL, time.process_time() - start)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--models", nargs="+", choices=list(MODELS), default=list(MODELS))
    parser.add_argument("--seeds", type=int, default=5, help="instances of each random model")
    parser.add_argument("--limit", type=float, default=10, help="seconds for each run")
    args = parser.parse_args()
    print("| model | seed | forecheck | s | CP-SAT | s |\n|---|---|---|---|---|---|")
    for name in args.models:
        for seed in range(1 if name == "job_shop" else args.seeds):
            our_model, their_model = MODELS[name](seed)
            ours, theirs = (
                with_forecheck(our_model, args.limit),
                with_cp_sat(their_model, args.limit),
            )
            print(f"| {name} | {seed} | {ours} | {theirs} |", flush=True)
            if ours.is_proved and theirs.is_proved and ours.objective != theirs.objective:
                raise SystemExit("the solvers disagree")


if __name__ == "__main__":
    main()
