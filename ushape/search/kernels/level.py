"""Even out the load per station by moving and swapping tasks between two stages at a time."""

from typing import NamedTuple

import numpy as np

from ushape.search.kernels.bits import ONE, Bits, Flags, Floats, Ints, flip
from ushape.search.kernels.jit import helper, kernel
from ushape.search.kernels.problem.holding import SURE, may_join, within_limits
from ushape.search.kernels.problem.limits import StageLimits, count_in
from ushape.search.kernels.problem.rules import RuleArrays, may_stand, moves_alone
from ushape.search.kernels.problem.tasks import BACK, FRONT, Tasks, onward

_NOBODY = -1


class Line(NamedTuple):
    """A balance that is being changed. Positions run front 1..M, back M..1, from 0."""

    times: Floats  # [task]
    extra: Floats  # [task]: its stations beyond the first
    position: Ints  # [task]
    members: Bits  # [stage]
    size: Ints  # [stage]: its tasks
    long_count: Ints  # [stage]
    rest: Ints  # [stage]
    sums: Ints  # [stage]: of the stage limits
    load: Floats  # [stage]
    stations: Floats  # [stage]


@kernel
def even_out(
    tasks: Tasks, rules: RuleArrays, line: Line, tries: int, seed: int, stop: Flags
) -> None:
    """Try random changes; keep those after which neither of the two stages is worse off.

    That is, the higher of their loads per station falls, or stays while the lower does not rise.
    """
    state = np.uint64(seed) | ONE
    for _ in range(tries):
        if stop[0]:
            return
        state ^= state << np.uint64(13)  # Marsaglia's xorshift
        state ^= state >> np.uint64(7)
        state ^= state << np.uint64(17)
        task, other = _draw(state, 0, len(line.position)), _draw(state, 24, len(line.position))
        there = _stage(line, other)
        if _draw(state, 48, 4) == 0:  # a quarter of the tries move one task alone
            other, there = _NOBODY, _draw(state, 24, len(line.load))
        if _is_no_worse(tasks, line, task, other, there):
            _try_change(tasks, rules, line, (task, other, there), _draw(state, 56, 2))


@helper
def _draw(state: np.uint64, shift: int, count: int) -> int:
    """Return a number below `count` from the bits of `state` above `shift`."""
    return int(np.int64((state >> np.uint64(shift)) % np.uint64(count)))


@helper
def _stage(line: Line, task: int) -> int:
    return int(min(line.position[task], 2 * len(line.load) - 1 - line.position[task]))


@helper
def _is_no_worse(tasks: Tasks, line: Line, task: int, other: int, there: int) -> bool:
    """Return whether the loads allow `task` to go to stage `there`, and `other` to come back."""
    here = _stage(line, task)
    if here == there:
        return other == _NOBODY  # a change of leg opens other changes
    rest, long = tasks.rests[task], np.int64(tasks.long[task])
    time, extra = line.times[task], line.extra[task]
    if other != _NOBODY:
        rest -= tasks.rests[other]
        long -= tasks.long[other]
        time -= line.times[other]
        extra -= line.extra[other]
    elif line.size[here] == 1:
        return False
    if max(line.rest[here] - rest, line.rest[there] + rest) > tasks.cycle_time:
        return False
    if max(line.long_count[here] - long, line.long_count[there] + long) > 1:
        return False
    a, b = line.load[here] / line.stations[here], line.load[there] / line.stations[there]
    c = (line.load[here] - time) / (line.stations[here] - extra)
    d = (line.load[there] + time) / (line.stations[there] + extra)
    return bool(max(c, d) < max(a, b) or (max(c, d) == max(a, b) and min(c, d) <= min(a, b)))


@helper
def _try_change(
    tasks: Tasks, rules: RuleArrays, line: Line, change: tuple[int, int, int], first_side: int
) -> None:
    """Make the change (task, other, there) if precedence and the rules allow it on some legs."""
    task, other, there = change
    here, was = _stage(line, task), line.position[task]
    other_was = 0 if other == _NOBODY else line.position[other]
    _shift(tasks, line, task, here, -1)
    if other != _NOBODY:
        _shift(tasks, line, other, there, -1)
    for legs in range(4):
        side, other_side = (legs ^ first_side) & 1, legs >> 1
        _put(line, task, there, side)
        if other != _NOBODY:
            _put(line, other, here, other_side)
        if (
            _may_stay(tasks, rules, line, task, side)
            and (other == _NOBODY or _may_stay(tasks, rules, line, other, other_side))
            and (not tasks.limits.active or _keeps_limits(tasks.limits, line, task, other, here))
        ):
            break
    else:
        line.position[task] = was
        if other != _NOBODY:
            line.position[other] = other_was
    _shift(tasks, line, task, _stage(line, task), 1)
    if other != _NOBODY:
        _shift(tasks, line, other, _stage(line, other), 1)


@helper
def _put(line: Line, task: int, stage: int, side: int) -> None:
    line.position[task] = stage if side == FRONT else 2 * len(line.load) - 1 - stage


@helper
def _may_stay(tasks: Tasks, rules: RuleArrays, line: Line, task: int, side: int) -> bool:
    stage, position = _stage(line, task), line.position[task]
    if side >= tasks.sides or not moves_alone(rules, task):
        return False
    for arc in onward(tasks, task, FRONT):
        if line.position[tasks.neighbours[arc]] < position:
            return False
    for arc in onward(tasks, task, BACK):
        if line.position[tasks.neighbours[arc]] > position:
            return False
    return may_stand(rules, task, stage, side) and may_join(rules, task, line.members[stage])


@helper
def _shift(tasks: Tasks, line: Line, task: int, stage: int, sign: int) -> None:
    """Count a task into a stage's totals, or out of them."""
    flip(line.members[stage], task)
    if tasks.limits.active:
        _count_in(tasks.limits, line, task, sign)
    line.size[stage] += sign
    line.long_count[stage] += sign * tasks.long[task]
    line.rest[stage] += sign * tasks.rests[task]
    line.load[stage] += sign * line.times[task]
    line.stations[stage] += sign * line.extra[task]


@helper
def _keeps_limits(limits: StageLimits, line: Line, task: int, other: int, here: int) -> bool:
    """Return whether both stages keep their limits once the two tasks are counted in."""
    kept = True
    for sign in (1, -1):
        _count_in(limits, line, task, sign)
        if other != _NOBODY:
            _count_in(limits, line, other, sign)
        if sign > 0:
            for stage in (here, _stage(line, task)):
                kept &= within_limits(limits, line.sums[stage], SURE)
    return kept


@helper
def _count_in(limits: StageLimits, line: Line, task: int, sign: int) -> None:
    side = FRONT if line.position[task] < len(line.load) else BACK
    count_in(limits, line.sums[_stage(line, task)], task, side, sign)
