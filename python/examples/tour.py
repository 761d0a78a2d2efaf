#!/usr/bin/env python3
"""Finds the shortest round trip through 40 cities."""

import math
import random

from forecheck import Model, Solver


def draw(seed: int, cities: int = 40) -> list[list[int]]:
    """The distances between random points of a square."""
    dice = random.Random(seed)
    points = [(dice.randrange(1000), dice.randrange(1000)) for _ in range(cities)]
    return [[round(math.dist(a, b)) for b in points] for a in points]


def state(distances: list[list[int]]) -> Model:
    model, cities = Model(), len(distances)
    successors = model.variables(cities, range(cities), "next")
    legs = model.variables(cities, range(max(map(max, distances)) + 1), "leg")
    model.circuit(successors, size=cities)
    for row, successor, leg in zip(distances, successors, legs):
        model.element(row, successor, leg)
    model.minimize(sum(legs))
    return model


def main() -> None:
    distances = draw(seed=0)
    outcome = Solver(state(distances), time_limit=10).solve()
    if (best := outcome.solution) is not None:
        route = [0]
        for _ in distances:
            route.append(best[f"next[{route[-1]}]"])
        print(f"{outcome.status.name.lower()}: length {best.objective}")
        print("route:", *route)


if __name__ == "__main__":
    main()
