"""Weights of the tasks, and the most of them that one layer of a stage can hold."""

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
    """No stage holds more of these values than `capacity` for each of its layers."""

    def __init__(self, values: Sequence[int], capacity: int) -> None:
        self.values, self.capacity = values, capacity

    def layers(self, tasks: int) -> int:
        """Return the layers that a bitset of tasks needs at least."""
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
    yield Weights(list(map(int, problem.reduced)), 1)
    for rule in network.rules.apart:
        named = set(rule.tasks)
        yield Weights([int(task in named) for task in range(len(problem))], 1)
    for column in network.quantities.capped:
        yield Weights(column.values, max(1, column.cap))
    room = (network.limits.peak or Fraction(1)) * problem.cycle_time
    for times in problem.model_times:  # a long task's further stations bring room of their own
        over = [t - full * room for t, full in zip(times, problem.full_stations, strict=True)]
        if min(over) >= 0:
            yield Weights([int(time * room.denominator) for time in over], room.numerator)


def sizes_of(problem: Problem) -> tuple[list[int], int]:
    """Return the rests and the cycle time in a unit that keeps a knapsack's table small.

    The rests are rounded down, so whatever fits a stage still does.
    """
    unit = math.gcd(*problem.rests) or 1
    if problem.by_choice:  # what one layer leaves over may be of use in the next
        unit = math.gcd(unit, problem.cycle_time)
    room = max(1, problem.cycle_time // unit)
    coarse = min(room, _MOST_ROOM // _choice(problem))
    return [rest // unit * coarse // room for rest in problem.rests], coarse


def heaviest_layer(problem: Problem, weights: Sequence[int]) -> int:
    """Return at least the weight of any stage, divided by its layers.

    A stage is a knapsack of as many cycle times as it has layers, or one with a reduced task.
    Where a margin forces more layers than may be chosen, the times fit two of them.
    """
    sizes, room = sizes_of(problem)
    tasks, choice = list(zip(sizes, weights, problem.reduced, strict=True)), _choice(problem)
    best = np.zeros(choice * room + 1, np.int64)  # the most weight within each size, unreduced
    for size, weight, reduced in tasks:
        if weight and not reduced:
            best[size:] = np.maximum(best[size:], best[: len(best) - size] + weight)
    chosen = [-(-int(best[layers * room]) // layers) for layers in range(1, choice + 1)]
    forced = [weight + int(best[room - size]) for size, weight, reduced in tasks if reduced]
    return max(chosen + forced)


def _choice(problem: Problem) -> int:
    """Return the most layers that a stage can have by choice."""
    return min(problem.network.limits.max_parallel, problem.most_layers)
