"""The pricing step of the packing LP: whole weights, and the most that a stage holds of them."""

import numpy as np

from ushape.search.kernels.bits import Floats, Ints
from ushape.search.kernels.heaviest import Heaviest, heaviest_stage
from ushape.search.kernels.knapsack import new_knapsack, price
from ushape.search.kernels.problem.tasks import FRONT, Tasks

_UNIT = 2**30
_COARSEST_GRID, _FINEST_GRID = 200, 2**14
_MOST_CELLS = 4_000_000  # of the knapsack table; beyond it, sizes are rounded down to fit
_BOUND_BITS = 10  # branch and bound tells at most 1,024 amounts of room apart
_BRANCHES, _MOST_BRANCHES = 100_000, 5_000_000  # for one pricing, shared by the tasks
_CELLS_PER_STEP, _BRANCHES_PER_STEP = 50, 10
_STAND_INS = 3  # for each task


class SizePricing:
    """By an exact knapsack on the rests. Tasks of the same size and kind share a row of the LP."""

    def __init__(self, tasks: Tasks) -> None:
        affordable = _MOST_CELLS // len(tasks.rests)
        grid = min(tasks.cycle_time, _FINEST_GRID, max(_COARSEST_GRID, affordable))
        sizes = np.array([rest * grid // tasks.cycle_time for rest in tasks.rests.tolist()])
        kinds, self.row_of_task, counts = np.unique(
            sizes + tasks.long * (grid + 1), return_inverse=True, return_counts=True
        )
        self._sizes, self._long = kinds % (grid + 1), kinds > grid
        # More copies of an item than fit one stage add nothing to the knapsack.
        copies = np.where(self._long, 1, np.minimum(counts, grid // np.maximum(self._sizes, 1)))
        self._row_of_item = np.repeat(np.arange(len(kinds)), copies)
        self._knapsack = new_knapsack(
            self._sizes[self._row_of_item], self._long[self._row_of_item], grid
        )
        smaller = np.flatnonzero(self._long[:-1] == self._long[1:])
        self.stand_ins = np.stack([smaller, smaller + 1], 1)  # a row, and one that can replace it
        self.steps = self._knapsack.takes.size // _CELLS_PER_STEP

    def price(self, proposal: Floats) -> tuple[Ints, int, Ints]:
        """Return weights by row, their capacity, and heavy stages as rows padded with -1."""
        weights = np.where((self._sizes > 0) | self._long, proposal * _UNIT, 0).astype(np.int64)
        self._knapsack.stages[:] = -1
        price(self._knapsack, weights[self._row_of_item])
        stages = np.append(self._row_of_item, -1)[self._knapsack.stages]
        return weights, max(1, int(self._knapsack.totals.max())), stages

    def look_further(self) -> bool:
        """Return whether another pricing could find more, which this exact one cannot."""
        return False


class LimitPricing:
    """By branch and bound under all stage limits. Each task has a row."""

    def __init__(self, tasks: Tasks) -> None:
        self._tasks, count = tasks, len(tasks.rests)
        self._shift = max(0, tasks.cycle_time.bit_length() - _BOUND_BITS)
        self._bounds = np.empty((count + 1, (tasks.cycle_time >> self._shift) + 1), np.int64)
        self._longest = 1 + np.searchsorted(
            np.sort(tasks.rests).cumsum(), tasks.cycle_time, "right"
        )
        self.row_of_task, self.stand_ins = np.arange(count), _stand_ins(tasks)
        self._branches, self._cut_short = _BRANCHES, False

    @property
    def steps(self) -> int:
        """The work of one pricing."""
        return self._bounds.size // _CELLS_PER_STEP + self._branches // _BRANCHES_PER_STEP

    def look_further(self) -> bool:
        """If the last pricing was cut short, give the next more branches. Return whether so."""
        further = self._cut_short and self._branches < _MOST_BRANCHES
        self._branches *= 4 if further else 1
        return further

    def price(self, proposal: Floats) -> tuple[Ints, int, Ints]:
        """As `SizePricing.price`."""
        tasks, weights = self._tasks, (proposal * _UNIT).astype(np.int64)
        order = np.lexsort((-tasks.rests, -weights / (tasks.rests + 1), ~tasks.long))
        order = order[(weights[order] > 0) | tasks.long[order]].astype(np.int64)
        found = Heaviest(
            order=order,
            weights=weights[order],
            bounds=self._bounds,
            shift=self._shift,
            sums=np.zeros(tasks.limits.columns, np.int64),
            members=np.empty(self._longest, np.int64),
            totals=np.empty(len(order), np.int64),
            stages=np.full((len(order), self._longest), -1, np.int64),
        )
        capacity = heaviest_stage(tasks, found, _UNIT, self._branches // len(weights))
        self._cut_short = capacity > found.totals.max(initial=_UNIT)
        ended = np.logical_or.accumulate(found.stages < 0, axis=1)
        return weights, capacity, np.where(ended, -1, found.stages)


def _stand_ins(tasks: Tasks) -> Ints:
    """Pair each short task with the next larger ones that add at least as much to every sum."""
    short = np.flatnonzero(~tasks.long)
    short = short[np.argsort(tasks.rank[short])]
    amounts, labels = tasks.limits.amounts[FRONT, short], tasks.limits.labels[short, :, 0]
    pairs = []
    for place, task in enumerate(short):
        covering = (amounts[place + 1 :] >= amounts[place]).all(axis=1)
        covering &= ((labels[place + 1 :] == labels[place]) | (labels[place] < 0)).all(axis=1)
        pairs += [(task, other) for other in short[place + 1 :][covering][:_STAND_INS]]
    return np.array(pairs, np.int64).reshape(-1, 2)
