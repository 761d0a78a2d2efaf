#!/usr/bin/env python3
"""Schedules ft10, Fisher and Thompson's job shop of ten jobs on ten machines."""

from forecheck import Model, Solver

# For each job, the machine and the duration of each of its steps, in order.
MACHINES = [
    [0, 1, 2, 3, 4, 5, 6, 7, 8, 9],
    [0, 2, 4, 9, 3, 1, 6, 5, 7, 8],
    [1, 0, 3, 2, 8, 5, 7, 6, 9, 4],
    [1, 2, 0, 4, 6, 8, 7, 3, 9, 5],
    [2, 0, 1, 5, 3, 4, 8, 7, 9, 6],
    [2, 1, 5, 3, 8, 9, 0, 6, 4, 7],
    [1, 0, 3, 2, 6, 5, 9, 8, 7, 4],
    [2, 0, 1, 5, 4, 6, 8, 9, 7, 3],
    [0, 1, 3, 5, 2, 9, 6, 7, 4, 8],
    [1, 0, 2, 6, 8, 9, 5, 3, 4, 7],
]
DURATIONS = [
    [29, 78, 9, 36, 49, 11, 62, 56, 44, 21],
    [43, 90, 75, 11, 69, 28, 46, 46, 72, 30],
    [91, 85, 39, 74, 90, 10, 12, 89, 45, 33],
    [81, 95, 71, 99, 9, 52, 85, 98, 22, 43],
    [14, 6, 22, 61, 26, 69, 21, 49, 72, 53],
    [84, 2, 52, 95, 48, 72, 47, 65, 6, 25],
    [46, 37, 61, 13, 32, 21, 32, 89, 30, 55],
    [31, 86, 46, 74, 32, 88, 19, 48, 36, 79],
    [76, 69, 76, 51, 85, 11, 40, 89, 26, 74],
    [85, 13, 61, 7, 64, 76, 47, 52, 90, 45],
]


def state(machines: list[list[int]], durations: list[list[int]]) -> Model:
    model, times = Model(), range(sum(map(sum, durations)) + 1)
    end = model.variable("end", times)
    starts = [
        model.variables(len(own), times, f"start[{job}]") for job, own in enumerate(durations)
    ]
    for own, lengths in zip(starts, durations):
        for start, length, following in zip(own, lengths, [*own[1:], end]):
            model.require(start + length <= following)
    steps = [step for job in zip(machines, starts, durations) for step in zip(*job)]
    for machine in sorted({on for on, _, _ in steps}):
        model.no_overlap([(start, length)] for on, start, length in steps if on == machine)
    model.minimize(end)
    return model


def main() -> None:
    outcome = Solver(state(MACHINES, DURATIONS), time_limit=10).solve()
    if (best := outcome.solution) is not None:
        print(f"{outcome.status.name.lower()}: done at {best.objective}")
        for job, own in enumerate(DURATIONS):
            print(f"job {job}:", *(best[f"start[{job}][{step}]"] for step in range(len(own))))


if __name__ == "__main__":
    main()
