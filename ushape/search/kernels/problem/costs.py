"""Second goals as one cost: moves first, then stages that cross the U, then arcs between stages.

A line's cost is a whole number with a field of bits for each goal, so less is better in the order
of the goals. A goal that is not pursued has the price 0, and is not counted.
"""

from typing import NamedTuple

import numpy as np

from ushape.search.kernels.bits import Bits, Floats, Ints, has
from ushape.search.kernels.jit import helper, routine
from ushape.search.kernels.problem.tasks import Tasks, onward

SPLIT, CROSSING, MOVE = 1, 1 << 21, 1 << 42  # the cost of one of each
NEW = -1  # the home of a task that today's line does not have
PRESENT, KEPT, TALLY = range(3)  # the rows of `homes` below


class Costs(NamedTuple):
    """A task's *home* is its stage in today's line."""

    active: bool
    budget: int  # only lines that cost at most this count
    # What one of each takes off a state's score. These steer the beam, and prove nothing.
    move_price: float
    crossing_price: float
    split_price: float
    adrift: Floats  # [task]: the same for a task that is left after its home has passed
    home: Ints  # [task]
    by_home: Ints  # the tasks that have a home, by home and then by rising rest


_NONE = np.zeros(0, np.int64)
NO_COSTS = Costs(False, 0, 0.0, 0.0, 0.0, np.zeros(0), _NONE, _NONE)


@helper
def price_of(costs: Costs, cost: int) -> float:
    moves, crossings, splits = cost // MOVE, cost % MOVE // CROSSING, cost % CROSSING
    return costs.move_price * moves + costs.crossing_price * crossings + costs.split_price * splits


@routine
def adrift(costs: Costs, left: Bits, passed: int) -> float:
    """Return the price of the tasks left that must find room in another stage than their home."""
    price = 0.0
    for task in range(len(costs.adrift)):
        if costs.home[task] < passed and has(left, task):
            price += costs.adrift[task]
    return price


@routine
def count_homes(tasks: Tasks, costs: Costs, left: Bits, homes: Ints) -> None:
    """Write how many tasks of each home are PRESENT, and how many one stage could keep."""
    homes[:TALLY] = 0
    last, room, long = NEW, 0, False
    for task in costs.by_home:
        if has(left, task):
            home = costs.home[task]
            if home != last:
                last, room, long = home, tasks.cycle_time, False
            homes[PRESENT, home] += 1
            if tasks.rests[task] <= room and not (long and tasks.long[task]):
                homes[KEPT, home] += 1  # the smallest first make the most
                room, long = room - tasks.rests[task], long or tasks.long[task]


@routine
def moves_ahead(homes: Ints, passed: int, stages: int) -> int:
    """Return at least how many of the tasks counted must move, if `stages` are still to come.

    None stays whose home has `passed`. Each later stage keeps tasks of one home, and no more than
    fit; so all others move, and where the stages are too few, the homes that keep least do too.
    """
    moves, surplus, largest = 0, -stages, 0
    homes[TALLY] = 0
    for home in range(homes.shape[1]):
        kept = homes[KEPT, home] if home >= passed else 0
        moves += homes[PRESENT, home] - kept
        homes[TALLY, kept] += 1
        surplus, largest = surplus + (1 if kept else 0), max(largest, kept)
    for kept in range(1, largest + 1):
        closed = max(0, min(surplus, homes[TALLY, kept]))
        moves, surplus = moves + closed * kept, surplus - closed
    return int(moves)


@helper
def neighbours_in(tasks: Tasks, among: Bits, task: int, side: int) -> int:
    """Return how many of a task's direct onward neighbours are in a set."""
    count = 0
    for arc in onward(tasks, task, side):
        count += has(among, tasks.neighbours[arc])
    return count
