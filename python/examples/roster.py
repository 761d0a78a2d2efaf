#!/usr/bin/env python3
"""Gives 24 people their shifts for 28 days, and grants as many of their wishes as it can."""

import random
from dataclasses import dataclass
from itertools import pairwise

from forecheck import Model, Solver

PEOPLE, DAYS = 24, 28
EARLY, LATE, NIGHT = SHIFTS = range(3)
# A shift may not be followed on the next day by one that starts earlier.
TOO_SOON = [(LATE, EARLY), (NIGHT, EARLY), (NIGHT, LATE)]
FEWEST_SHIFTS, MOST_SHIFTS, MOST_NIGHTS, LONGEST_RUN, MOST_WEEKEND_DAYS = 16, 19, 6, 5, 5
WEEKEND_DAYS = [day for day in range(DAYS) if day % 7 >= 5]


@dataclass
class Ward:
    # By day and shift, how many people are needed.
    demand: list[list[int]]
    # By person, day and shift, how much that person would mind.
    dislike: list[list[list[int]]]


def draw(seed: int) -> Ward:
    dice = random.Random(seed)
    demand = [
        [5, 4, 3] if day in WEEKEND_DAYS else [dice.randint(6, 7), dice.randint(5, 6), 4]
        for day in range(DAYS)
    ]
    dislike = [[[dice.randrange(10) for _ in SHIFTS] for _ in range(DAYS)] for _ in range(PEOPLE)]
    return Ward(demand, dislike)


def state(ward: Ward) -> Model:
    model = Model()
    works = [
        [model.variables(len(SHIFTS), range(2), f"works[{person}][{day}]") for day in range(DAYS)]
        for person in range(PEOPLE)
    ]
    for day in range(DAYS):
        for shift in SHIFTS:
            model.require(sum(own[day][shift] for own in works) == ward.demand[day][shift])
    for own in works:
        on_duty = [sum(shifts) for shifts in own]
        for day in range(DAYS):
            model.require(on_duty[day] <= 1)
        for today, tomorrow in pairwise(own):
            for first, second in TOO_SOON:
                model.require(today[first] + tomorrow[second] <= 1)
        for day in range(DAYS - LONGEST_RUN):
            model.require(sum(on_duty[day : day + LONGEST_RUN + 1]) <= LONGEST_RUN)
        # Nobody comes in for a single day.
        for day in range(1, DAYS - 1):
            model.require(on_duty[day] <= on_duty[day - 1] + on_duty[day + 1])
        model.sum(on_duty, "in", range(FEWEST_SHIFTS, MOST_SHIFTS + 1))
        model.require(sum(shifts[NIGHT] for shifts in own) <= MOST_NIGHTS)
        model.require(sum(on_duty[day] for day in WEEKEND_DAYS) <= MOST_WEEKEND_DAYS)
    model.minimize(
        sum(
            works[person][day][shift] * ward.dislike[person][day][shift]
            for person in range(PEOPLE)
            for day in range(DAYS)
            for shift in SHIFTS
        )
    )
    return model


def main() -> None:
    outcome = Solver(state(draw(seed=0)), time_limit=10).solve()
    if (best := outcome.solution) is not None:
        print(f"{outcome.status.name.lower()}: dislike {best.objective}")
        for person in range(PEOPLE):
            days = (
                "".join("ELN"[s] for s in SHIFTS if best[f"works[{person}][{day}][{s}]"]) or "."
                for day in range(DAYS)
            )
            print(f"{person:2}", *days)


if __name__ == "__main__":
    main()
