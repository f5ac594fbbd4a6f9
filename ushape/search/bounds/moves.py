"""A bound on the moves from today's line, by Lagrangian relaxation. It leaves precedence out.

Give each task any price. A stage is worth the prices of its tasks, less 1 for each that has moved
there. In any line the stages hold all tasks, so

    moves = the sum of all prices - what its stages are worth.

Each of today's stages is matched at most once, and a knapsack finds the most that its stage can be
worth. So the most valuable homes, one for each stage, give a bound. It holds for any prices, and
they are whole numbers, so it is exact. With prices that follow the times, it says that a stage
whose load must rise takes in a task.
"""

from collections.abc import Sequence

import numpy as np

from ushape.search.kernels.bits import Floats, Ints
from ushape.search.kernels.moves.pricing import Homes, price_homes
from ushape.search.kernels.problem.tasks import Tasks
from ushape.search.machinery.clock import Clock

_MOVE = 2**20  # in the unit of the whole prices
_MOST_WORTH = 2**14  # moves for a stage: beyond it, the beam's gains would not be exact
_FINEST_GRID = 2**12
_MOST_CELLS = 2_000_000  # of a knapsack's table; beyond it, sizes are rounded down to fit
_CELLS_PER_STEP = 12  # in the beam's steps
_STEPS_PER_CALL = 2_000  # what Python adds
_SCALES = [2.0**power for power in range(11)]  # prices of a full stage, in moves
_FLAT_PRICES = (0.0, 0.5, 1.0)  # of every task, beside its share of that
_SMOOTHING = 0.1  # the weight of the newest subgradient in the direction
_FIRST_STRIDE, _LEAST_STRIDE = 0.1, 1e-5
_LONGER, _SHORTER = 1.1, 0.66
_PATIENCE = 25  # rounds without a gain, after which the stride is shortened


class MoveBound:
    """No line of at most so many stages has fewer moves than `least`."""

    def __init__(self, tasks: Tasks, homes: Sequence[int | None], stages: int) -> None:
        home = np.array([-1 if stage is None else stage for stage in homes])
        self._order, self._stages = np.argsort(home, kind="stable"), stages
        items, count = len(home), int(home.max()) + 2  # the last home is empty: a new stage
        grid = min(tasks.cycle_time, _FINEST_GRID, max(1, _MOST_CELLS // max(items, count)))
        sizes = [rest * grid // tasks.cycle_time for rest in tasks.rests[self._order].tolist()]
        self._homes = Homes(
            sizes=np.array(sizes, np.int64),
            starts=np.searchsorted(home[self._order], np.arange(count + 1)).astype(np.int64),
            move=_MOVE,
            later=np.empty((count + 1, grid + 1), np.int64),
            rows=np.empty((3, grid + 1), np.int64),
            takes=np.empty((3, items, grid + 1), bool),
            values=np.empty(count, np.int64),
            members=np.empty((count, items), bool),
        )
        self.least = self.steps = 0
        self._value, self._prices, self._direction = 0.0, np.zeros(items), np.zeros(items)
        self._stride, self._idle_rounds = _FIRST_STRIDE, 0

    @property
    def exhausted(self) -> bool:
        """Whether further rounds are of no use."""
        return self._stride < _LEAST_STRIDE

    def start_from(self, weights: Floats, clock: Clock) -> None:
        """Try prices that follow a weighting. The bound is concave in their scale."""
        for flat in _FLAT_PRICES:
            before = -np.inf
            for scale in _SCALES:
                value, missing = self.evaluate(prices := flat + scale * weights[self._order])
                if value > self._value:
                    self._value, self._prices, self._direction = value, prices, missing
                    self._stride = _FIRST_STRIDE
                if value < before or not clock.left:
                    break
                before = value

    def improve(self, moves: int, steps: int, clock: Clock) -> None:
        """Raise the bound toward the `moves` of a line, by Barahona and Anbil's volume method."""
        last_step = self.steps + steps
        while self.least < moves and self.steps < last_step and clock.left and not self.exhausted:
            length = max(float(self._direction @ self._direction), _LEAST_STRIDE)
            prices = self._prices + self._stride * (moves - self._value) / length * self._direction
            value, missing = self.evaluate(prices)
            self._direction = (1 - _SMOOTHING) * self._direction + _SMOOTHING * missing
            self._idle_rounds += 1
            if value > self._value:
                self._value, self._prices, self._idle_rounds = value, prices, 0
                self._stride *= _LONGER if missing @ self._direction > 0 else 1
            elif self._idle_rounds % _PATIENCE == 0:
                self._stride *= _SHORTER

    def tolls(self) -> tuple[Floats, Floats] | None:
        """Return `Costs.tolls` and `Costs.worth` for the best prices, unless those are too high."""
        homes, whole = self._homes, _whole(self._prices)
        price_homes(homes, whole)
        if max(homes.values.max(), -whole.min()) > _MOST_WORTH * _MOVE:
            return None
        tolls, values = np.empty(len(whole)), homes.values / _MOVE
        tolls[self._order] = whole / _MOVE
        worth = np.zeros((len(values), self._stages + 1))
        for passed, row in enumerate(worth):
            row[1:] = values[-1]
            best = np.sort(values[passed:])[::-1][: self._stages]
            row[1 : 1 + len(best)] = best
        return tolls, worth.cumsum(axis=1)

    def evaluate(self, prices: Floats) -> tuple[float, Floats]:
        """Return the bound for the items' prices, and for each item 1 less the stages it is in."""
        homes, whole = self._homes, _whole(prices)
        price_homes(homes, whole)
        # A new stage is worth no more than any home, so it serves only when the homes run out.
        uses = np.zeros(len(homes.values), np.int64)
        uses[np.argsort(-homes.values[:-1], kind="stable")[: self._stages]] = 1
        uses[-1] = self._stages - uses.sum()
        worth = sum(map(int.__mul__, uses.tolist(), homes.values.tolist()))
        value = sum(whole.tolist()) - worth
        self.least = max(self.least, -(-value // _MOVE))
        self.steps += homes.takes.size // _CELLS_PER_STEP + _STEPS_PER_CALL
        held = homes.members[:-1][uses[:-1] > 0].sum(axis=0) + uses[-1] * homes.members[-1]
        return value / _MOVE, 1.0 - held


def _whole(prices: Floats) -> Ints:
    return (prices.clip(-_MOVE, _MOVE) * _MOVE).astype(np.int64)
