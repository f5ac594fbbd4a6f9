"""Can a set of tasks be one stage of some line? The test looks at no other stage.

With two tasks, a leg holds all that lie between them. If the stage has no room for those, the two
are on different legs, the earlier one in front. No task is on both legs, and a stage that uses both
pays for the walk and for the worst model of each.
"""

from ushape.search.kernels.bits import Ints, has
from ushape.search.kernels.jit import helper, routine
from ushape.search.kernels.problem.holding import POSSIBLE, admits
from ushape.search.kernels.problem.limits import NO_TASK, count_in
from ushape.search.kernels.problem.tasks import BACK, FRONT, Tasks

_MOST_MEMBERS = 12  # a larger set passes


@routine
def legs_needed(tasks: Tasks, between: Ints, members: Ints, sums: Ints, room: int) -> int:
    """Return the legs that a stage with these members uses at least, or 0 if there is none.

    They keep the limits in front, where the `sums` have them, and leave so much `room` for more
    rest. `between[first, last]` is the rest of all that lies between two tasks.
    """
    if len(members) > _MOST_MEMBERS:
        return 1
    front = back = 0  # sets of places among the members
    for i, first in enumerate(members):
        for j, last in enumerate(members):
            missing = between[first, last]
            if missing > room and missing - _held_between(tasks, members, first, last) > room:
                front, back = front | 1 << i, back | 1 << j
        if front & back or (back and tasks.sides == 1):
            return 0
    if not (back and tasks.limits.legs_matter):
        return 2 if back else 1
    also = free = ((1 << len(members)) - 1) & ~(front | back) if tasks.limits.models else 0
    while True:
        _turn(tasks, members, sums, back | also, 1)
        kept = admits(tasks.limits, sums, NO_TASK, FRONT, POSSIBLE)
        _turn(tasks, members, sums, back | also, -1)
        if kept or not also:
            return 2 if kept else 0
        also = (also - 1) & free


@helper
def _turn(tasks: Tasks, members: Ints, sums: Ints, back: int, sign: int) -> None:
    """Count some members at the back in place of the front, or with a `sign` of -1 undo that."""
    for place, task in enumerate(members):
        if back >> place & 1:
            count_in(tasks.limits, sums, task, FRONT, -sign)
            count_in(tasks.limits, sums, task, BACK, sign)


@helper
def _held_between(tasks: Tasks, members: Ints, first: int, last: int) -> int:
    rest = 0
    for task in members:
        if has(tasks.beyond[FRONT, first], task) and has(tasks.beyond[BACK, last], task):
            rest += tasks.rests[task]
    return rest
