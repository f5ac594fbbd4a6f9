"""The weightings by which the beam prunes and ranks its states."""

from __future__ import annotations

from functools import cached_property
from threading import Lock
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from ushape.bounds.limits import limit_weightings
from ushape.bounds.packing import weightings
from ushape.bounds.weighting import Weighting
from ushape.model.problem import Problem
from ushape.search.kernels.bits import Flags, Floats
from ushape.search.kernels.problem.tasks import Tasks
from ushape.search.machinery.clock import Clock

if TYPE_CHECKING:
    from ushape.search.bounds.lp import PackingLP


_SIZE = 64
_MOST_ROWS = 400  # of an LP with a row for each task, which the stage limits need
_MOST_CHOICES = 8  # with more, the LP is slow and seldom beats the total time
_LANES = 8  # the kernel adds this many weightings in one instruction
_LEAST_GAIN = 0.01  # layers by which a new weighting must beat the pool, for its state
_HALVES, _BLUR_STEPS = 8, 4_000_000  # the most for one blend
_ROOT_ROUNDS, _STATE_ROUNDS = 4, 8


class Pool:
    """Weightings on one scale: a layer holds `capacity` of each. Rounding down keeps them valid.

    No single weighting suits all states. Small tasks may weigh nothing for the whole network, and
    a lot once the room beside the large ones is used up. So the LP is solved again for states that
    the beam has met, and the weightings that have been of no use for longest make way.
    """

    def __init__(self, tasks: Tasks) -> None:
        self._tasks, most_layers = tasks, int(tasks.choices[-1])
        self.capacity = (2**31 - 1) // (len(tasks.rests) * most_layers)
        self.lock = Lock()  # held by the thread that is solving the LP
        self.least_layers = 1
        self.has_lp = len(tasks.choices) <= _MOST_CHOICES
        self.root_solved = False
        self.guide: Floats = tasks.rests / tasks.cycle_time  # the best for the whole network
        self._rows = np.zeros((0, len(tasks.rests)), np.int32)  # the last used comes first
        rests, long = tasks.rests.tolist(), tasks.long.tolist()
        for weighting in weightings(rests, long, tasks.cycle_time, most_layers):
            self.add(weighting)

    @classmethod
    def of(cls, problem: Problem, tasks: Tasks) -> Pool:
        """Return the pool with the weightings of the rules and the stage limits too."""
        pool = cls(tasks)
        for rule in problem.network.rules.apart:
            pool.add(Weighting(np.isin(range(len(problem)), rule.tasks).tolist(), 1))
        for _, weighting in limit_weightings(problem):
            pool.add(weighting)
        return pool

    @cached_property
    def lp(self) -> PackingLP:
        """The LP, which most problems never need."""
        from ushape.search.bounds.lp import PackingLP

        tasks = self._tasks
        return PackingLP(tasks, tasks.limits.active and len(tasks.rests) <= _MOST_ROWS)

    def add(self, weighting: Weighting) -> None:
        """Put a weighting first."""
        weights, capacity = weighting
        self.least_layers = max(self.least_layers, weighting.stages)
        most = len(weights) * int(self._tasks.choices[-1]) * capacity
        if min(weights) < -capacity or sum(map(abs, weights)) > most:
            return  # its sums would not stay in 32 bits
        row = np.array([[weight * self.capacity // capacity for weight in weights]], np.int32)
        if row.sum() > self.guide.sum() * self.capacity:
            self.guide = row[0] / self.capacity
        self._rows = np.concatenate([row, self._rows[: _SIZE - 1]])

    def table(self) -> NDArray[np.int32]:
        """Return the weights by [task, weighting]."""
        rows = self._rows
        table = np.zeros((rows.shape[1], -(-len(rows) // _LANES) * _LANES), np.int32)
        table[:, : len(rows)] = rows.T
        return table

    def blurred(self, rng: np.random.Generator, clock: Clock) -> Floats:
        """Return the guide, blended with the LP's weightings for random halves of the tasks.

        The LP lets any two tasks meet. On a line each meets only some, and one that the guide
        takes lightly, for its few good partners elsewhere, can be the hardest to place.
        """
        if not self.root_solved or self._tasks.limits.active:  # there the LP is too slow
            return self.guide
        blend: list[Floats] = []
        with self.lock:
            last_step = self.lp.steps + _BLUR_STEPS
            while self.lp.steps < last_step and len(blend) < _HALVES:
                half = rng.random(len(self.guide)) < 0.5
                found, _ = self.lp.solve(half, self.guide, _STATE_ROUNDS, clock)
                blend.append(np.array(found.weights) / found.capacity if found else self.guide)
        halves: Floats = np.mean(blend, axis=0)
        return (self.guide + halves) / 2

    def learn(self, left: Flags, clock: Clock) -> bool:
        """Work on the LP for a state. Keep its weighting, and say so, if it beats the pool's best.

        The LP for the whole network comes first, for as many calls as it takes.
        """
        if not self.root_solved:
            known = self.guide.sum()
            found, self.root_solved = self.lp.solve(
                np.ones_like(left), self.guide, _ROOT_ROUNDS, clock
            )
            if found:
                self.add(found)
            return bool(self.guide.sum() > known + _LEAST_GAIN)
        totals = self._rows[:, left].sum(axis=1) / self.capacity
        best = int(totals.argmax())
        self._rows = self._rows[[best, *range(best), *range(best + 1, len(totals))]]
        found, _ = self.lp.solve(left, self._rows[0] / self.capacity, _STATE_ROUNDS, clock)
        needed = np.array(found.weights)[left].sum() / found.capacity if found else 0
        if found and needed > totals[best] + _LEAST_GAIN:
            self.add(found)
            return True
        return False
