"""States that need not be followed, because another in their layer has less to do.

The other has left one task fewer, or an easier task in place of one. Any way to finish this state
then finishes that one. Its tasks left have a lower summed rank, so states cannot dismiss each other
in a ring. `loads/dominance.py` argues alike, but sees only the loads after one state.
"""

from ushape.search.kernels.beam.layer import NONE, START, holds
from ushape.search.kernels.beam.work import Goal, Work
from ushape.search.kernels.bits import Bits, Ints, copy, flip, has
from ushape.search.kernels.jit import helper, routine
from ushape.search.kernels.loads.dominance import is_easier, may_leave
from ushape.search.kernels.problem.rules import RuleArrays
from ushape.search.kernels.problem.tasks import BACK, FRONT, Tasks, is_free, onward

_FIRST_TESTS, _TESTS_PER_HIT = 100, 5


@helper
def sift(tasks: Tasks, rules: RuleArrays, goal: Goal, work: Work, queue: Ints) -> tuple[int, int]:
    """Take dominated states out of a layer's queue. Return how many stay, and how many were tested.

    It starts with the worst, and goes on for as long as that pays.
    """
    tested, earned = 0, _FIRST_TESTS
    while tested < min(earned, len(queue)) and not goal.stop[0]:
        tested += 1
        if has_better(tasks, rules, goal, work, queue[-tested] - work.layer.counts[START]):
            queue[-tested], earned = NONE, earned + _TESTS_PER_HIT
    kept = 0
    for row in queue:
        queue[kept] = row
        kept += row != NONE
    return kept, tested


@routine
def has_better(tasks: Tasks, rules: RuleArrays, goal: Goal, work: Work, slot: int) -> bool:
    """Return whether the layer, which is whole, holds a state that dominates the one in a slot."""
    layer, keys, state, left = work.layer, goal.priorities.keys, work.load.state, work.load.left
    copy(state, layer.states[layer.counts[START] + slot])
    key, free, count = layer.hashes[slot], work.remaining, 0
    for task in range(len(tasks.rests)):
        if has(left, task) and _is_at_an_end(tasks, left, task) and may_leave(tasks, task):
            flip(left, task)
            if holds(layer, state, key ^ keys[task]):
                return True
            flip(left, task)
            free[count] = task
            count += 1
    for placed in range(len(tasks.rests)):
        if has(left, placed) or rules.ruled[placed] or not _came_last(tasks, left, placed):
            continue
        for task in free[:count]:
            if tasks.rank[placed] < tasks.rank[task]:
                flip(left, placed)
                flip(left, task)
                if (
                    holds(layer, state, key ^ keys[task] ^ keys[placed])
                    and is_easier(tasks, placed, task)
                    and _is_as_free(tasks, left, placed, task)
                ):
                    return True
                flip(left, placed)
                flip(left, task)
    return False


@helper
def _is_at_an_end(tasks: Tasks, left: Bits, task: int) -> bool:
    return is_free(tasks, left, task, FRONT) or is_free(tasks, left, task, BACK)


@helper
def _came_last(tasks: Tasks, left: Bits, placed: int) -> bool:
    """Return whether all the onward neighbours of a task are left, from one of the sides."""
    for side in range(2):
        all_left = True
        for arc in onward(tasks, placed, side):
            all_left &= has(left, tasks.neighbours[arc])
        if all_left:
            return True
    return False


@helper
def _is_as_free(tasks: Tasks, left: Bits, task: int, other: int) -> bool:
    """Return whether the tasks left let `task` stand wherever `other` can."""
    for side in range(2):
        for arc in onward(tasks, task, side):
            neighbour = tasks.neighbours[arc]
            if has(left, neighbour) and not has(tasks.beyond[side, other], neighbour):
                return False
    return True
