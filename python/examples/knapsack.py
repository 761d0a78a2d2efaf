#!/usr/bin/env python3
"""Packs the most valuable of 50 items into a knapsack that takes half their weight."""

import random
from dataclasses import dataclass

from forecheck import Model, Solver


@dataclass
class Knapsack:
    weights: list[int]
    values: list[int]
    capacity: int


def draw(seed: int, items: int = 50) -> Knapsack:
    """Heavier items tend to be worth more, so that no choice is obvious."""
    dice = random.Random(seed)
    weights = [dice.randint(100, 1000) for _ in range(items)]
    values = [weight + dice.randint(0, 200) for weight in weights]
    return Knapsack(weights, values, sum(weights) // 2)


def state(knapsack: Knapsack) -> Model:
    model = Model()
    taken = model.variables(len(knapsack.weights), range(2), "taken")
    model.require(
        sum(x * weight for x, weight in zip(taken, knapsack.weights)) <= knapsack.capacity
    )
    model.maximize(sum(x * value for x, value in zip(taken, knapsack.values)))
    return model


def main() -> None:
    knapsack = draw(seed=0)
    outcome = Solver(state(knapsack), time_limit=10).solve()
    if (best := outcome.solution) is not None:
        print(f"{outcome.status.name.lower()}: worth {best.objective}")
        print("items:", *(item for item in range(len(knapsack.weights)) if best[f"taken[{item}]"]))


if __name__ == "__main__":
    main()
