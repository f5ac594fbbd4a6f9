"""The heaviest stage under given weights and all stage limits, by branch and bound.

All tasks are counted in front, since one leg never asks more of a limit than two. `legs_needed`
then rules out the sets that precedence does not let stand so.
"""

from typing import NamedTuple

from ushape.search.kernels.bits import Ints
from ushape.search.kernels.jit import helper, kernel
from ushape.search.kernels.problem.holding import POSSIBLE, admits, has_room, usable_room
from ushape.search.kernels.problem.legs import legs_needed
from ushape.search.kernels.problem.limits import count_in
from ushape.search.kernels.problem.tasks import FRONT, Tasks

_SHARES = 8  # a first task may take one of so many, or of as many as there are tasks left
_BRANCHES_PER_TEST = 10  # what a test of the limits costs


class Heaviest(NamedTuple):
    """Arrays by place in `order`, unless said otherwise."""

    order: Ints  # the tasks that weigh anything; the long ones first, as they may bring room
    weights: Ints
    between: Ints  # [task, task]: see `legs_needed`
    bounds: Ints  # [place, room >> shift]: the most weight that short tasks from here on can add
    shift: int
    layers: int  # of the stage
    rooms: Ints  # [members]: for more rest. That of the empty stage is given
    sums: Ints  # those of the empty stage, to begin with
    places: Ints  # those taken, as a stack
    members: Ints  # their tasks
    totals: Ints  # the weight of the heaviest stage that was met with this as its first task
    stages: Ints  # the tasks of that stage, ended by -1


@kernel
def heaviest_stage(tasks: Tasks, found: Heaviest, enough: int, branches: int) -> tuple[int, int]:
    """Return a weight that no stage exceeds, and the branches. Fill in `totals` and `stages`.

    Each first task has a share of the `branches` that are left, to find a stage that weighs more
    than `enough`. What it has not looked at by then counts with its bound.
    """
    _tabulate(tasks, found)
    most, spent = enough, 0
    for first in range(len(found.order)):
        place, size, weight = first, 0, 0
        last_branch = spent + (branches - spent) // min(len(found.order) - first, _SHARES)
        found.totals[first] = 0
        while size or place == first:
            room, to_beat = found.rooms[size], max(enough, found.totals[first])
            hope = weight + found.bounds[place, room >> found.shift]
            if size and spent > last_branch:
                most = max(most, hope)
            elif place < len(found.order) and (not size or hope > to_beat):
                spent += 1
                task, heavier = found.order[place], weight + found.weights[place]
                left = room - tasks.rests[task]
                if has_room(tasks, task, room, size) and (
                    not size or heavier + found.bounds[place + 1, left >> found.shift] > to_beat
                ):
                    spent += _BRANCHES_PER_TEST
                    if _take(tasks, found, place, size):
                        size, weight = size + 1, heavier
                        if weight > found.totals[first]:
                            _write_down(found, size, weight)
                place += 1
                continue
            size -= 1
            count_in(tasks.limits, found.sums, found.members[size], FRONT, -1)
            weight -= found.weights[found.places[size]]
            place = found.places[size] + 1
        most = max(most, found.totals[first])
    return most, spent


@helper
def _tabulate(tasks: Tasks, found: Heaviest) -> None:
    """A knapsack on the rests, rounded down."""
    bounds = found.bounds
    bounds[len(found.order)] = 0
    for place in range(len(found.order) - 1, -1, -1):
        row, after, task = bounds[place], bounds[place + 1], found.order[place]
        size = len(row) if tasks.long[task] else tasks.rests[task] >> found.shift
        for room in range(len(row)):
            row[room] = after[room]
        for room in range(size, len(row)):
            row[room] = max(row[room], after[room - size] + found.weights[place])


@helper
def _take(tasks: Tasks, found: Heaviest, place: int, size: int) -> bool:
    """Add a task if the stage may hold it, and write the room that is left."""
    task, limits = found.order[place], tasks.limits
    if not admits(limits, found.sums, task, FRONT, POSSIBLE):
        return False
    found.places[size], found.members[size] = place, task
    count_in(limits, found.sums, task, FRONT, 1)
    room = found.rooms[size] - tasks.rests[task]
    legs = legs_needed(tasks, found.between, found.members[: size + 1], found.sums, room)
    if not legs:
        count_in(limits, found.sums, task, FRONT, -1)
        return False
    if not (limits.variance_unit and tasks.long[found.members[0]]):
        walk = limits.crossing if legs == 2 else 0
        room = min(room, usable_room(limits, found.sums, found.layers, walk))
    found.rooms[size + 1] = room
    return True


@helper
def _write_down(found: Heaviest, size: int, weight: int) -> None:
    first = found.places[0]
    found.totals[first], found.stages[first, size] = weight, -1
    for member in range(size):
        found.stages[first, member] = found.members[member]
