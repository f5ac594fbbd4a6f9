"""Loads that need not be followed, because another is at least as good.

Each rule turns a balance that starts in the dominated way into one with no more layers, and
raises the summed rank of the tasks placed so far. So the rules cannot dismiss each other in a ring.
"""

from ushape.search.kernels.bits import has
from ushape.search.kernels.jit import helper, routine
from ushape.search.kernels.loads.candidates import Candidates
from ushape.search.kernels.loads.load import Load, Partial
from ushape.search.kernels.problem.holding import SURE, admits, has_room, may_join
from ushape.search.kernels.problem.limits import StageLimits, brings_room, count_in, covers
from ushape.search.kernels.problem.rules import RuleArrays, moves_alone
from ushape.search.kernels.problem.tasks import Tasks, is_free, onward


@helper
def is_dominated(
    tasks: Tasks, rules: RuleArrays, candidates: Candidates, load: Load, full: Partial
) -> bool:
    """Return whether a free task could be added to a load, or replace one of its members.

    Maximal loads (Jackson): a free task that fits can move here from its later stage.
    """
    place, limits = 0, tasks.limits
    while place < full.place:
        task, side = candidates.task[place], candidates.side[place]
        if not has(load.left, task):
            place += 1
            continue
        place = candidates.skip[place]
        if not (is_free(tasks, load.left, task, side) and may_leave(tasks, task)):
            continue
        if has_room(tasks, task, full.room, full.parallel) and (
            not limits.active or admits(limits, load.sums, task, side, SURE)
        ):
            if moves_alone(rules, task) and may_join(rules, task, load.taken):
                return True
        elif not rules.ruled[task]:
            for member in load.members[: full.size]:
                room, parallel = full.room + tasks.rests[member], full.parallel - tasks.long[member]
                if (
                    has_room(tasks, task, room, parallel)
                    and _can_take_place_of(tasks, rules, load, member, task)
                    and (not limits.active or _swap_keeps_limits(limits, load, member, task, side))
                ):
                    return True
    return False


@helper
def may_leave(tasks: Tasks, task: int) -> bool:
    """Return whether any stage can do without a task. One may need the room that it brings."""
    return not (tasks.forces[task] or (tasks.limits.active and brings_room(tasks.limits, task)))


@helper
def is_easier(tasks: Tasks, task: int, other: int) -> bool:
    """Return whether any stage can hold `task` in place of `other`, as far as no rule objects."""
    if tasks.rank[task] > tasks.rank[other] or (tasks.long[task] and not tasks.long[other]):
        return False
    return not tasks.limits.active or covers(tasks.limits, other, task)


@helper
def _can_take_place_of(tasks: Tasks, rules: RuleArrays, load: Load, member: int, task: int) -> bool:
    """Jackson's dominance, on the graph that is left.

    A member can go to the later place of a free task if it is easier, and all that still waits for
    it also waits for that task.
    """
    if rules.ruled[member] or not is_easier(tasks, member, task):
        return False
    side = load.side[member]
    for arc in onward(tasks, member, side):
        other = tasks.neighbours[arc]
        if has(load.taken, other):
            if load.side[other] == side:
                return False
        elif has(load.left, other) and not has(tasks.beyond[side, task], other):
            return False
    return True


@routine
def _swap_keeps_limits(limits: StageLimits, load: Load, member: int, task: int, side: int) -> bool:
    count_in(limits, load.sums, member, load.side[member], -1)
    kept = admits(limits, load.sums, task, side, SURE)
    count_in(limits, load.sums, member, load.side[member], 1)
    return kept
