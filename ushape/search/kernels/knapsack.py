"""The heaviest stage under given weights: the pricing step of the bin-packing LP."""

from typing import NamedTuple

import numpy as np

from ushape.search.kernels.bits import Flags, Ints
from ushape.search.kernels.jit import helper, kernel


class Knapsack(NamedTuple):
    """The short items come first. Each fits the capacity."""

    sizes: Ints
    long: Flags
    best: Ints  # [2, room]: the most weight of short items, before and after the current one
    takes: Flags  # [item, room]: whether the best of the items up to this one includes it
    totals: Ints  # [item]: the weight of the heaviest stage whose last item it is
    stages: Ints  # [item]: the items of that stage, ended by -1


def new_knapsack(sizes: Ints, long: Flags, capacity: int) -> Knapsack:
    """Allocate the tables for these items."""
    items = len(sizes)
    most_members = int(np.searchsorted(np.sort(sizes).cumsum(), capacity, "right"))
    return Knapsack(
        sizes=sizes.astype(np.int64),
        long=long,
        best=np.empty((2, capacity + 1), np.int64),
        takes=np.empty((items, capacity + 1), bool),
        totals=np.empty(items, np.int64),
        stages=np.empty((items, most_members + 2), np.int64),
    )


@kernel
def price(knapsack: Knapsack, weights: Ints) -> None:
    """Fill in `totals` and `stages`. A long item is always last, so no stage gets two."""
    sizes, before, after = knapsack.sizes, knapsack.best[0], knapsack.best[1]
    capacity, short = len(before) - 1, 0
    before[:] = 0
    for item, size in enumerate(sizes):
        weight = weights[item]
        knapsack.totals[item] = weight + before[capacity - size]
        _trace(knapsack, weights, item, short)
        if knapsack.long[item]:
            continue
        short += 1
        if weight:
            takes = knapsack.takes[item]
            for room in range(size):
                after[room], takes[room] = before[room], False
            without, result, taken = before[size:], after[size:], takes[size:]
            for room in range(len(result)):
                taken[room] = before[room] + weight > without[room]
                result[room] = max(before[room] + weight, without[room])
            before, after = after, before


@helper
def _trace(knapsack: Knapsack, weights: Ints, last: int, short: int) -> None:
    """Write down the heaviest stage of item `last` and some of the first `short` items."""
    stage, count = knapsack.stages[last], 1
    stage[0] = last
    room = knapsack.best.shape[1] - 1 - knapsack.sizes[last]
    for item in range(short - 1, -1, -1):
        if weights[item] and knapsack.takes[item, room]:
            stage[count] = item
            count += 1
            room -= knapsack.sizes[item]
    stage[count] = -1
