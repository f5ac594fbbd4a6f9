"""Second goals as one cost: moves, then further stations, crossings, and arcs between stages.

The *further* stations are those of a stage beyond its first, as far as the choice is free. With
the stations fixed, the fewest of them make the most stages.

A line's cost is a whole number with a field of bits for each goal, so less is better in the order
of the goals. A goal that is not pursued has the price 0, and is not counted.
"""

from typing import NamedTuple

import numpy as np

from ushape.search.kernels.bits import Bits, Floats, Ints, has
from ushape.search.kernels.jit import helper, routine
from ushape.search.kernels.problem.tasks import Tasks, onward

SPLIT, CROSSING, FURTHER, MOVE = 1, 1 << 20, 1 << 35, 1 << 48  # the cost of one of each
NEW = -1  # the home of a task that today's line does not have
PRESENT, KEPT, TALLY, BY_LAYER = range(4)  # the rows of `homes` below; the last is one for each


class Costs(NamedTuple):
    """A task's *home* is its stage in today's line."""

    active: bool
    budget: int  # only lines that cost at most this count
    # What one of each takes off a state's score. These steer the beam, and prove nothing.
    move_price: float
    further_price: float
    crossing_price: float
    split_price: float
    adrift: Floats  # [task]: the same for a task that is left after its home has passed
    filled: Ints  # [task]: the layers that it fills alone, which are no free choice
    home: Ints  # [task]
    by_home: Ints  # the tasks that have a home, by home and then by rising rest
    # The Lagrangian bound of `bounds/moves.py`, in moves. Empty if the run does without it.
    tolls: Floats = np.zeros(0)  # [task]: its price there
    worth: Floats = np.zeros((0, 0))  # [homes passed, stages]: the most that those can be worth


_NONE = np.zeros(0, np.int64)
NO_COSTS = Costs(False, 0, 0.0, 0.0, 0.0, 0.0, np.zeros(0), _NONE, _NONE, _NONE)


@helper
def price_of(costs: Costs, cost: int) -> float:
    price = costs.move_price * (cost // MOVE) + costs.further_price * (cost % MOVE // FURTHER)
    price += costs.crossing_price * (cost % FURTHER // CROSSING)
    return price + costs.split_price * (cost % CROSSING)


@helper
def fuller_is_better(costs: Costs) -> bool:
    """Return whether it costs nothing to draw a task into an earlier stage."""
    return not (costs.move_price or costs.crossing_price or costs.split_price)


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
    """Write how many tasks of each home are PRESENT, and how many the widest stage could keep.

    The smallest first make the most. BY_LAYER tells how many of those each of its layers adds.
    """
    homes[:] = 0
    last, room, long, row = NEW, 0, False, BY_LAYER
    for task in costs.by_home:
        if has(left, task):
            home = costs.home[task]
            if home != last:
                last, room, long, row = home, tasks.cycle_time, False, BY_LAYER
            homes[PRESENT, home] += 1
            while tasks.rests[task] > room and row + 1 < len(homes):
                room, row = room + tasks.cycle_time, row + 1
            if tasks.rests[task] <= room and not (long and tasks.long[task]):
                homes[KEPT, home] += 1
                homes[row, home] += 1
                room, long = room - tasks.rests[task], long or tasks.long[task]


@routine
def moves_ahead(homes: Ints, passed: int, layers: int) -> int:
    """Return at least how many of the tasks counted must move, if `layers` are still to come.

    None stays whose home has `passed`. Each later stage keeps tasks of one home, and no more than
    fit; so all others move. Where the layers are too few, those that keep least are done without.
    """
    moves, surplus, largest = 0, -layers, 0
    homes[TALLY] = 0
    for home in range(homes.shape[1]):
        moves += homes[PRESENT, home] - (homes[KEPT, home] if home >= passed else 0)
    for row in range(BY_LAYER, len(homes)):
        for home in range(passed, homes.shape[1]):
            kept = homes[row, home]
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
