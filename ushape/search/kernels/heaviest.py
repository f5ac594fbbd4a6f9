"""The heaviest stage under given weights and all stage limits, by branch and bound.

Precedence is forgotten, so all tasks stand in front: one leg never asks more of a limit than two.
"""

from typing import NamedTuple

from ushape.search.kernels.bits import Ints
from ushape.search.kernels.jit import helper, kernel
from ushape.search.kernels.problem.holding import POSSIBLE, has_room, within_limits
from ushape.search.kernels.problem.limits import count_in
from ushape.search.kernels.problem.tasks import FRONT, Tasks


class Heaviest(NamedTuple):
    """Arrays by place in `order`, unless said otherwise."""

    order: Ints  # the tasks that weigh anything; the long ones first, as they may bring room
    weights: Ints
    bounds: Ints  # [place, room >> shift]: the most weight that short tasks from here on can add
    shift: int
    room: int  # of the stage, for rests
    sums: Ints  # those of the empty stage, to begin with
    members: Ints  # the places taken, as a stack
    totals: Ints  # the weight of the heaviest stage that was met with this as its first task
    stages: Ints  # the tasks of that stage, ended by -1


@kernel
def heaviest_stage(tasks: Tasks, found: Heaviest, enough: int, steps: int) -> int:
    """Return a weight that no stage exceeds, and fill in `totals` and `stages`.

    Each first task has so many steps to find a stage that weighs more than `enough`. What it has
    not looked at by then counts with its bound.
    """
    _tabulate(tasks, found)
    most = enough
    for first in range(len(found.order)):
        place, size, weight, room, spent = first, 0, 0, found.room, 0
        found.totals[first] = 0
        while size or place == first:
            hope = weight + found.bounds[place, room >> found.shift]
            if not size or hope > max(enough, found.totals[first]):
                spent += 1
                if spent > steps:
                    most = max(most, hope)
                elif place < len(found.order):
                    if _take(tasks, found, place, size, room):
                        weight += found.weights[place]
                        room -= _rest(tasks, found, place)
                        size += 1
                        if weight > found.totals[first]:
                            _write_down(found, size, weight)
                    place += 1
                    continue
            size -= 1
            place = found.members[size]
            count_in(tasks.limits, found.sums, found.order[place], FRONT, -1)
            weight, room = weight - found.weights[place], room + _rest(tasks, found, place)
            place += 1
        most = max(most, found.totals[first])
    return most


@helper
def _tabulate(tasks: Tasks, found: Heaviest) -> None:
    """A knapsack on the rests, rounded down."""
    bounds = found.bounds
    bounds[len(found.order)] = 0
    for place in range(len(found.order) - 1, -1, -1):
        row, after, weight = bounds[place], bounds[place + 1], found.weights[place]
        long = tasks.long[found.order[place]]
        size = len(row) if long else _rest(tasks, found, place) >> found.shift
        for room in range(len(row)):
            row[room] = after[room]
        for room in range(size, len(row)):
            row[room] = max(row[room], after[room - size] + weight)


@helper
def _rest(tasks: Tasks, found: Heaviest, place: int) -> int:
    return int(tasks.rests[found.order[place]])


@helper
def _take(tasks: Tasks, found: Heaviest, place: int, size: int, room: int) -> bool:
    """Add a task if the stage may hold it. Only its first can be long."""
    task = found.order[place]
    if not has_room(tasks, task, room, size):
        return False
    count_in(tasks.limits, found.sums, task, FRONT, 1)
    if not within_limits(tasks.limits, found.sums, POSSIBLE):
        count_in(tasks.limits, found.sums, task, FRONT, -1)
        return False
    found.members[size] = place
    return True


@helper
def _write_down(found: Heaviest, size: int, weight: int) -> None:
    first = found.members[0]
    found.totals[first], found.stages[first, size] = weight, -1
    for member in range(size):
        found.stages[first, member] = found.order[found.members[member]]
