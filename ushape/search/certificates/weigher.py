"""Weightings for a certificate: the quick ones, and the packing LP's for any set of tasks."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from ushape.bounds.packing import weightings
from ushape.checker.certificate import MAX_WEIGHTINGS
from ushape.checker.weights import MAX_WEIGHT, Weights, heaviest_layer, sizes_of
from ushape.model.closure import members
from ushape.model.problem import Problem
from ushape.search.machinery.clock import Clock

if TYPE_CHECKING:
    from ushape.search.bounds.lp import PackingLP

_ROUNDS = 8  # of column generation, in one try
_MOST_TRIES = 500
_MOST_CHOICES = 8  # of layers for a stage. With more, the LP is slow and seldom helps


class Weigher:
    """Keeps the weightings `found` so far. The checker's own knapsack gives each its capacity."""

    def __init__(self, problem: Problem, clock: Clock) -> None:
        self._problem, self._clock = problem, clock
        self._sizes, self._room = sizes_of(problem)
        quick = weightings(self._sizes, problem.reduced, self._room, problem.most_layers)
        self.found = [self._with_capacity(weighting.weights) for weighting in quick]

    @property
    def steps(self) -> int:
        """The work that the LP has done."""
        return self._lp.steps

    def best(self, layers: int) -> Weights:
        """Return the best weighting of all tasks, looking no further once one needs `layers`."""
        everything, solved = (1 << len(self._problem)) - 1, False
        best = self.heaviest(everything)
        for _ in range(_MOST_TRIES):
            if solved or best.layers(everything) >= layers or not self._clock.left:
                break
            better, solved = self._improve(best, everything)
            best = better or best
        if best not in self.found:
            self.found.append(best)
        return best

    def too_heavy(self, left: int, layers: int) -> Weights | None:
        """Look briefly for a new weighting by which the tasks `left` need more than `layers`."""
        if len(self.found) < MAX_WEIGHTINGS:
            better, _ = self._improve(self.heaviest(left), left)
            if better and better.layers(left) > layers:
                self.found.append(better)
                return better
        return None

    def heaviest(self, tasks: int) -> Weights:
        """Return the weighting by which these tasks need the most layers."""
        return max(self.found, key=lambda weights: weights.total(tasks) / weights.capacity)

    def _improve(self, known: Weights, tasks: int) -> tuple[Weights | None, bool]:
        if len(self._problem.layer_choices) > _MOST_CHOICES:
            return None, True
        left = np.zeros(len(self._problem), bool)
        left[list(members(tasks))] = True
        shares = np.array(known.values) / known.capacity
        found, solved = self._lp.solve(left, shares, _ROUNDS, self._clock)
        if found is None:
            return None, solved
        return self._with_capacity(found.weights), solved

    def _with_capacity(self, weights: Sequence[int]) -> Weights:
        divisor = -(-int(max(weights)) // MAX_WEIGHT) or 1
        values = [int(weight) // divisor for weight in weights]
        return Weights(values, max(1, heaviest_layer(self._problem, values)))

    @cached_property
    def _lp(self) -> PackingLP:
        from ushape.search.bounds.lp import PackingLP
        from ushape.search.machinery.arrays import Precedence

        tasks = Precedence(self._problem.network).tasks(self._problem)
        uncapped = np.where(tasks.long, 1, tasks.choices[-1])  # as the checker's knapsack has it
        sizes = np.array(self._sizes, np.int64)
        return PackingLP(tasks._replace(rests=sizes, cycle_time=self._room, most_layers=uncapped))
