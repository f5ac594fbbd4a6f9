"""The pricing step of the packing LP: whole weights, and the most that a stage holds of them."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ushape.search.kernels.bits import Floats, Ints
from ushape.search.kernels.heaviest import Heaviest, heaviest_stage
from ushape.search.kernels.knapsack import Knapsack, new_knapsack, price
from ushape.search.kernels.problem.tasks import FRONT, Tasks
from ushape.search.machinery.arrays import to_flags

_UNIT = 2**30
_COARSEST_GRID, _FINEST_GRID = 200, 2**14
_MOST_CELLS = 4_000_000  # of the knapsack table; beyond it, sizes are rounded down to fit
_BOUND_BITS = 10  # branch and bound tells at most 1,024 amounts of room apart
_BRANCHES, _MOST_BRANCHES = 50_000, 10_000_000  # for one pricing
_CELLS_PER_STEP, _BRANCHES_PER_STEP = 50, 10


class Stages(NamedTuple):
    """Columns for the LP."""

    rows: Ints  # [stage]: padded with -1
    layers: Ints

    @classmethod
    def of(cls, blocks: dict[int, Ints]) -> Stages:
        """Join the stages that were found for each number of layers."""
        counts, lengths = zip(*(block.shape for block in blocks.values()), strict=True)
        rows, layers = np.full((sum(counts), max(lengths)), -1), np.repeat(list(blocks), counts)
        for number, block in blocks.items():
            rows[layers == number, : block.shape[1]] = block
        return cls(rows, layers)


class SizePricing:
    """By an exact knapsack on the rests, for each choice of layers.

    Tasks of the same size and kind share a row of the LP.
    """

    def __init__(self, tasks: Tasks) -> None:
        choices = tasks.choices.tolist()
        affordable = _MOST_CELLS // (len(tasks.rests) * sum(choices))
        grid = min(tasks.cycle_time, _FINEST_GRID, max(_COARSEST_GRID, affordable))
        sizes = np.array([rest * grid // tasks.cycle_time for rest in tasks.rests.tolist()])
        kinds, rows, counts = np.unique(
            np.stack([tasks.long, tasks.most_layers, sizes], axis=1),
            axis=0,
            return_inverse=True,
            return_counts=True,
        )
        self.row_of_task, self._long = rows.ravel(), kinds[:, 0] > 0
        most_layers, self._sizes = kinds[:, 1], kinds[:, 2]
        self.layers_alone = np.maximum(1, -(-self._sizes // grid))
        self._bins: dict[int, tuple[Ints, Knapsack]] = {}  # by layers; with the row of each item
        for layers in choices:
            # More copies of an item than fit one stage add nothing to the knapsack.
            copies = np.minimum(counts, layers * grid // np.maximum(self._sizes, 1))
            copies = np.where(self._long, 1, copies) * (most_layers >= layers)
            if len(items := np.repeat(np.arange(len(kinds)), copies)):
                knapsack = new_knapsack(self._sizes[items], self._long[items], layers * grid)
                self._bins[layers] = items, knapsack
        smaller = np.flatnonzero((kinds[:-1, :2] == kinds[1:, :2]).all(axis=1))
        self.stand_ins = np.stack([smaller, smaller + 1], 1)  # a row, and one that can replace it
        cells = sum(knapsack.takes.size for _, knapsack in self._bins.values())
        self.steps = cells // _CELLS_PER_STEP

    def price(self, proposal: Floats) -> tuple[Ints, int, Stages]:
        """Return weights by row, the most that a layer holds of them, and some heavy stages."""
        weights = np.where((self._sizes > 0) | self._long, proposal * _UNIT, 0).astype(np.int64)
        capacity, blocks = 1, {}
        for layers, (items, knapsack) in self._bins.items():
            knapsack.stages[:] = -1
            price(knapsack, weights[items])
            capacity = max(capacity, -(-int(knapsack.totals.max()) // layers))
            blocks[layers] = np.append(items, -1)[knapsack.stages]
        return weights, capacity, Stages.of(blocks)

    def look_further(self) -> bool:
        """Return whether another pricing could find more, which this exact one cannot."""
        return False


class LimitPricing:
    """By branch and bound under all stage limits and the test of the legs. Each task has a row."""

    def __init__(self, tasks: Tasks) -> None:
        self._tasks, count = tasks, len(tasks.rests)
        room = int(tasks.choices[-1]) * tasks.cycle_time
        self._shift = max(0, room.bit_length() - _BOUND_BITS)
        self._bounds = np.empty((count + 1, (room >> self._shift) + 1), np.int64)
        self._longest = 1 + np.searchsorted(np.sort(tasks.rests).cumsum(), room, "right")
        self.layers_alone = np.full(count, tasks.choices[-1])  # the pricing finds the cheaper ones
        self.row_of_task, self.stand_ins = np.arange(count), np.zeros((0, 2), np.int64)
        self._branches, self._cut_short = _BRANCHES, False
        after = to_flags(tasks.beyond[FRONT], count)
        self._between = (after * tasks.rests) @ after
        self.steps = 0  # the work of the last pricing

    def look_further(self) -> bool:
        """If the last pricing was cut short, give the next more branches. Return whether so."""
        further = self._cut_short and self._branches < _MOST_BRANCHES
        self._branches *= 4 if further else 1
        return further

    def price(self, proposal: Floats) -> tuple[Ints, int, Stages]:
        """As `SizePricing.price`."""
        tasks, weights = self._tasks, (proposal * _UNIT).astype(np.int64)
        order = np.lexsort((-tasks.rests, -weights / (tasks.rests + 1), ~tasks.long))
        order = order[(weights[order] > 0) | tasks.long[order]].astype(np.int64)
        capacity, blocks, self._cut_short, self.steps = 1, {}, False, 0
        for choice, layers in enumerate(tasks.choices.tolist()):
            found = self._search_among(order[tasks.most_layers[order] >= layers], weights, choice)
            most, branches = heaviest_stage(tasks, found, layers * _UNIT, self._branches)
            self.steps += self._bounds.size // _CELLS_PER_STEP + branches // _BRANCHES_PER_STEP
            self._cut_short |= most > found.totals.max(initial=layers * _UNIT)
            capacity = max(capacity, -(-most // layers))
            ended = np.logical_or.accumulate(found.stages < 0, axis=1)
            blocks[layers] = np.where(ended, -1, found.stages)
        return weights, capacity, Stages.of(blocks)

    def _search_among(self, order: Ints, weights: Ints, choice: int) -> Heaviest:
        tasks, layers = self._tasks, int(self._tasks.choices[choice])
        return Heaviest(
            order=order,
            weights=weights[order],
            between=self._between,
            bounds=self._bounds,
            shift=self._shift,
            layers=layers,
            rooms=np.full(self._longest + 1, layers * tasks.cycle_time, np.int64),
            sums=tasks.limits.empty[choice].copy(),
            places=np.empty(self._longest, np.int64),
            members=np.empty(self._longest, np.int64),
            totals=np.empty(len(order), np.int64),
            stages=np.full((len(order), self._longest), -1, np.int64),
        )
