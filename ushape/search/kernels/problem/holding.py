"""What may a stage hold? The kernels' answer, which is that of `model/holding.py`.

The margin of an on-time chance is compared in floating point. A stage that is too close to call
passes as POSSIBLE and fails as SURE, so no proof loses it; the exact check has the last word.
"""

import math

from ushape.search.kernels.bits import Bits, Ints, meet
from ushape.search.kernels.jit import helper, routine
from ushape.search.kernels.problem.limits import (
    LOAD,
    MODELS,
    NO_TASK,
    ON_BACK,
    ON_FRONT,
    PEAK_ROOM,
    VARIANCE,
    StageLimits,
)
from ushape.search.kernels.problem.rules import RuleArrays
from ushape.search.kernels.problem.tasks import FRONT, Tasks

# How a stage is judged: as it may yet become when a long task joins it, or as it is.
HOPEFUL, POSSIBLE, SURE = range(3)

_ROUNDING = 2.0**-49  # more than the few operations on floats can be off by


@helper
def has_room(tasks: Tasks, task: int, room: int, parallel: int) -> bool:
    """The reduction: a stage holds the rests that it has room for, and one long task."""
    return bool(tasks.rests[task] <= room and not (parallel and tasks.long[task]))


@helper
def may_join(rules: RuleArrays, task: int, members: Bits) -> bool:
    """Return whether none of a stage's members must stay apart from a task."""
    return not rules.ruled[task] or not meet(rules.rivals[task], members)


@helper
def has_reason(tasks: Tasks, members: Ints, layers: int) -> bool:
    """Return whether a stage may have so many layers: by choice, or because a member needs them."""
    allowed = layers <= tasks.max_parallel
    for place in range(0 if allowed else len(members)):
        allowed |= tasks.forces[members[place]] == layers
    return allowed


@routine
def within_limits(limits: StageLimits, sums: Ints, how: int) -> bool:
    """Return whether a stage with these sums keeps every stage limit."""
    return admits(limits, sums, NO_TASK, FRONT, how)


@helper
def admits(limits: StageLimits, sums: Ints, task: int, side: int, how: int) -> bool:
    """Return whether a stage keeps every stage limit with one more task."""
    more, first_capped = limits.amounts[side, task], MODELS + 2 * limits.models
    slack = time_slack(limits, sums, more)
    if slack < 0:
        return False
    for capped in range(len(limits.caps)):
        column = first_capped + capped
        total = sums[column] + more[column]
        for k in range(limits.labels.shape[1]):
            total += limits.labels[task, k, 1] == column and not sums[limits.labels[task, k, 0]]
        if total > limits.caps[capped]:
            return False
    if how == HOPEFUL:
        return True
    variance, available = float(sums[VARIANCE] + more[VARIANCE]), float(slack) * float(slack)
    if how == SURE:
        variance = (variance + sums[ON_FRONT] + sums[ON_BACK] + 1) * (1 + 2 * _ROUNDING)
    if variance * limits.variance_unit > available * (1 + _ROUNDING):
        return False
    return not limits.models or peak_slack(limits, sums, more) >= 0


@routine
def needs_only_time(limits: StageLimits, sums: Ints, task: int) -> bool:
    """Return whether only want of time could keep a task out of a stage, whatever else joins."""
    if limits.long_tasks_help:
        return False
    for column in range(MODELS, limits.amounts.shape[2]):
        if limits.amounts[0, task, column]:
            return False
    for k in range(limits.labels.shape[1]):
        label = limits.labels[task, k, 0]
        if label >= 0 and not sums[label]:
            return False
    return True


@routine
def usable_room(limits: StageLimits, sums: Ints, layers: int, walk: int) -> int:
    """Return at least the rests that can join a stage, after a further `walk`.

    Its tasks and its walk together take the share of a stage that `bounds/limits.py` derives. Under
    a margin, that holds only if it has no long task and gets none.
    """
    room = layers * limits.cycle_time
    time = (room + walk - time_slack(limits, sums, limits.amounts[FRONT, NO_TASK])) / room
    margin = sums[VARIANCE] * limits.variance_unit / room / room
    share = time + (margin + math.sqrt(margin * (margin + 4 * time))) / 2
    return int(min(max(0.0, 1 + 1e-9 - share) * layers * limits.rests_per_stage, 4e18))


@routine
def likely_room(limits: StageLimits, sums: Ints) -> int:
    """Guess the rests that a peak lets join a stage: as if they took every model equally long."""
    free = max(0, peak_slack(limits, sums, limits.amounts[FRONT, NO_TASK]))
    return int(min(free / limits.cycle_time * limits.rests_per_stage, 4e18))


@helper
def time_slack(limits: StageLimits, sums: Ints, more: Ints) -> int:
    """Return the ticks that the load and the walk leave for a margin, with `more` in the stage."""
    return int(limits.cycle_time - sums[LOAD] - more[LOAD] - _walk(limits, sums, more))


@helper
def peak_slack(limits: StageLimits, sums: Ints, more: Ints) -> int:
    """Return the ticks that the worst model of each leg and the walk leave below the peak."""
    front = back = 0
    for model in range(MODELS, MODELS + limits.models):
        front = max(front, sums[model] + more[model])
        back = max(back, sums[model + limits.models] + more[model + limits.models])
    room = limits.peak_room + sums[PEAK_ROOM] + more[PEAK_ROOM]
    return int(room - front - back - _walk(limits, sums, more))


@helper
def _walk(limits: StageLimits, sums: Ints, more: Ints) -> int:
    crosses = (sums[ON_FRONT] + more[ON_FRONT] > 0) & (sums[ON_BACK] + more[ON_BACK] > 0)
    return limits.crossing if crosses else 0
