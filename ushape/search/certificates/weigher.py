"""Weightings for a certificate: the quick ones, and the packing LP's for any set of tasks."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from ushape.bounds.packing import weightings
from ushape.checker.weights import Weights, heaviest_stage, sizes_of
from ushape.model.closure import members
from ushape.model.problem import Problem
from ushape.search.machinery.clock import Clock

if TYPE_CHECKING:
    from ushape.search.bounds.lp import PackingLP

_ROUNDS = 8  # of column generation, in one try
_MOST_TRIES = 500
_MOST_WEIGHTINGS = 200


class Weigher:
    """Keeps the weightings `found` so far. The checker's own knapsack gives each its capacity."""

    def __init__(self, problem: Problem, clock: Clock) -> None:
        self._problem, self._clock = problem, clock
        self._sizes, self._room = sizes_of(problem)
        self.found = [
            Weights(list(map(int, weights)), capacity)
            for weights, capacity in weightings(self._sizes, problem.long, self._room)
        ]

    @property
    def steps(self) -> int:
        """The work that the LP has done."""
        return self._lp.steps

    def best(self, stages: int) -> Weights:
        """Return the best weighting of all tasks, looking no further once one needs `stages`."""
        everything, solved = (1 << len(self._problem)) - 1, False
        best = self._heaviest(everything)
        for _ in range(_MOST_TRIES):
            if solved or best.stages(everything) >= stages or not self._clock.left:
                break
            better, solved = self._improve(best, everything)
            best = better or best
        if best not in self.found:
            self.found.append(best)
        return best

    def too_heavy(self, left: int, stages: int) -> Weights | None:
        """Look briefly for a new weighting by which the tasks `left` need more than `stages`."""
        if len(self.found) < _MOST_WEIGHTINGS:
            better, _ = self._improve(self._heaviest(left), left)
            if better and better.stages(left) > stages:
                self.found.append(better)
                return better
        return None

    def _heaviest(self, tasks: int) -> Weights:
        return max(self.found, key=lambda weights: weights.total(tasks) / weights.capacity)

    def _improve(self, known: Weights, tasks: int) -> tuple[Weights | None, bool]:
        left = np.zeros(len(self._problem), bool)
        left[list(members(tasks))] = True
        shares = np.array(known.values) / known.capacity
        found, solved = self._lp.solve(left, shares, _ROUNDS, self._clock)
        if found is None:
            return None, solved
        return Weights(found.weights, max(1, heaviest_stage(self._problem, found.weights))), solved

    @cached_property
    def _lp(self) -> PackingLP:
        from ushape.search.bounds.lp import PackingLP
        from ushape.search.machinery.arrays import Precedence

        tasks = Precedence(self._problem.network).tasks(self._problem)
        return PackingLP(
            tasks._replace(rests=np.array(self._sizes, np.int64), cycle_time=self._room)
        )
