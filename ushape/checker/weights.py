"""Weights of the tasks, and the most of them that one stage can hold."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property

import numpy as np

from ushape.model.closure import Scale
from ushape.model.problem import Problem

MAX_WEIGHT = 2**32  # so that no sum leaves 64 bits
_MOST_ROOM = 2**18  # part of the format: a stored capacity is checked on this grid


class Weights:
    """No stage holds more than `capacity` of these values."""

    def __init__(self, values: Sequence[int], capacity: int) -> None:
        self.values, self.capacity = values, capacity

    def stages(self, tasks: int) -> int:
        """Return the stages that a bitset of tasks needs at least."""
        return -(-self.total(tasks) // self.capacity)

    def total(self, tasks: int) -> int:
        """Return the weight of a bitset of tasks."""
        return self._scale.total(tasks)

    @cached_property
    def _scale(self) -> Scale:
        return Scale(self.values)


def evident(problem: Problem) -> Iterator[Weights]:
    """Yield the weights that the problem itself limits, which need no certificate."""
    network = problem.network
    yield Weights(problem.rests, problem.cycle_time)
    yield Weights(list(map(int, problem.long)), 1)
    for rule in network.rules.apart:
        named = set(rule.tasks)
        yield Weights([int(task in named) for task in range(len(problem))], 1)
    for name, most in network.limits.max_sum.items():
        column = network.quantities.sums[name]
        yield Weights(column.values, max(1, math.floor(most * column.scale)))
    room = (network.limits.peak or Fraction(1)) * problem.cycle_time
    for times in problem.model_times:  # a long task's further stations bring room of their own
        over = [t - (problem.stations_for([task]) - 1) * room for task, t in enumerate(times)]
        if min(over) >= 0:
            yield Weights([int(time * room.denominator) for time in over], room.numerator)


def sizes_of(problem: Problem) -> tuple[list[int], int]:
    """Return the rests and the cycle time in a unit that keeps a knapsack's table small.

    The rests are rounded down, so whatever fits a stage still does.
    """
    unit = math.gcd(*problem.rests) or 1
    room = max(1, problem.cycle_time // unit)
    coarse = min(room, _MOST_ROOM)
    return [rest // unit * coarse // room for rest in problem.rests], coarse


def heaviest_stage(problem: Problem, weights: Sequence[int]) -> int:
    """Return at least the weight of any stage: a knapsack of short tasks, and one long task."""
    sizes, room = sizes_of(problem)
    tasks = list(zip(sizes, weights, problem.long, strict=True))
    best = np.zeros(room + 1, np.int64)  # the most weight of short tasks within each room
    for size, weight, long in tasks:
        if weight and not long:
            best[size:] = np.maximum(best[size:], best[: room + 1 - size] + weight)
    with_long = (weight + int(best[room - size]) for size, weight, long in tasks if long)
    return max([int(best[room]), *with_long])
