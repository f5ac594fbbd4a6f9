"""The reduced problem as arrays. A state of the search is the set of tasks that are `left`."""

from typing import NamedTuple

from ushape.search.kernels.bits import Bits, Flags, Ints, has
from ushape.search.kernels.jit import helper
from ushape.search.kernels.problem.limits import StageLimits

FRONT, BACK = 0, 1


class Tasks(NamedTuple):
    """Where an array is indexed by side, "onward" is toward the bend from that side.

    So the onward neighbours of a task are its successors for the front and its predecessors for
    the back, and the ones that must be placed first are those of the other side.

    A stage holds `cycle_time` of rest in each of its layers. Without stations by choice it has one.
    """

    rests: Ints  # with a share of the margin, under an on-time chance
    long: Flags  # whether it is reduced: a stage has at most one such task, and then one layer
    cycle_time: int
    sides: int  # 1 for a straight line, 2 for a U
    first: Ints  # [side, task]: where the task's run in `neighbours` starts
    neighbours: Ints  # the onward neighbours, with no redundant arc
    beyond: Bits  # [side, task]: all tasks that are reached onward
    rank: Ints  # a strict order by which longer rests, then long tasks, come later
    limits: StageLimits
    choices: Ints  # the layers that a stage can have, in rising order
    most_layers: Ints  # [task]: of a stage that holds it
    max_parallel: int  # a stage has more layers than this only if a member `forces` as many
    forces: Ints  # [task]: the layers that its margin forces, if they are more than that; else 0


@helper
def onward(tasks: Tasks, task: int, side: int) -> range:
    """Return where a task's onward neighbours stand in `neighbours`."""
    return range(tasks.first[side, task], tasks.first[side, task + 1])


@helper
def is_free(tasks: Tasks, left: Bits, task: int, side: int) -> bool:
    """Return whether precedence lets a task be placed next on this side."""
    for arc in onward(tasks, task, 1 - side):  # noqa: SIM110, as numba has no all()
        if has(left, tasks.neighbours[arc]):
            return False
    return True
