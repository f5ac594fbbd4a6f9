"""Move and swap tasks between two stages at a time, for a lower cost or a more even load."""

from typing import NamedTuple

import numpy as np

from ushape.search.kernels.bits import ONE, Bits, Flags, Floats, Ints, flip
from ushape.search.kernels.jit import helper, kernel, routine
from ushape.search.kernels.problem.costs import CROSSING, MOVE, SPLIT, Costs
from ushape.search.kernels.problem.holding import SURE, may_join, within_limits
from ushape.search.kernels.problem.limits import count_in
from ushape.search.kernels.problem.rules import RuleArrays, may_stand, moves_alone
from ushape.search.kernels.problem.tasks import BACK, FRONT, Tasks, onward

_NOBODY = -1
_TRIES_PER_MOVE = 4  # one of so many moves a task alone; the others swap two
REST, LONG, IN_FRONT, AT_BACK = range(4)


class Line(NamedTuple):
    """A balance that is being changed. Positions run front 1..M, back M..1, from 0.

    A stage keeps its layers. Those after the first are taken off its REST and its sums.
    """

    times: Floats  # [task]
    extra: Floats  # [task]: its stations beyond the first
    position: Ints  # [task]
    stays_in: Ints  # [task]: the stage that is matched to its home, or -1
    members: Bits  # [stage]
    layers: Ints  # [stage]
    counts: Ints  # [stage]: its REST, its LONG tasks, and its tasks IN_FRONT and AT_BACK
    sums: Ints  # [stage]: of the stage limits
    load: Floats  # [stage]
    stations: Floats  # [stage]


class Effort(NamedTuple):
    """How long to try, and for what."""

    tries: int
    seed: int
    levelling: bool  # if so, no lower cost is worth a less even load
    stop: Flags


class _Change(NamedTuple):
    """`task` goes from `here` to `there`, and `other`, if any, the other way."""

    task: int
    other: int
    here: int
    there: int


@kernel
def even_out(tasks: Tasks, rules: RuleArrays, costs: Costs, line: Line, effort: Effort) -> None:
    """Try random changes. Keep those that lower the cost, or keep it and make no stage worse off.

    That is, the higher of their loads per station falls, or stays while the lower does not rise.
    """
    state = np.uint64(effort.seed) | ONE
    for _ in range(effort.tries):
        if effort.stop[0]:
            return
        state ^= state << np.uint64(13)  # Marsaglia's xorshift
        state ^= state >> np.uint64(7)
        state ^= state << np.uint64(17)
        task, other = _draw(state, 0, len(line.position)), _draw(state, 24, len(line.position))
        there = _stage(line, line.position[other])
        if _draw(state, 48, _TRIES_PER_MOVE) == 0:
            other, there = _NOBODY, _draw(state, 24, len(line.load))
        change = _Change(task, other, _stage(line, line.position[task]), there)
        if _has_room(tasks, line, change):
            even = _is_no_worse(line, change)
            if even or not effort.levelling:
                _try(tasks, rules, costs, line, change, (_draw(state, 56, 2), 0 if even else 1))


@helper
def _draw(state: np.uint64, shift: int, count: int) -> int:
    """Return a number below `count` from the bits of `state` above `shift`."""
    return int(np.int64((state >> np.uint64(shift)) % np.uint64(count)))


@helper
def _stage(line: Line, position: int) -> int:
    return int(min(position, 2 * len(line.load) - 1 - position))


@helper
def _has_room(tasks: Tasks, line: Line, change: _Change) -> bool:
    """Return whether the rests and long tasks allow a change that leaves no stage empty."""
    task, other = change.task, change.other
    if change.here == change.there:
        return other == _NOBODY  # a change of leg opens other changes
    here, there = line.counts[change.here], line.counts[change.there]
    rest, long = tasks.rests[task], np.int64(tasks.long[task])
    if other != _NOBODY:
        rest, long = rest - tasks.rests[other], long - tasks.long[other]
    elif here[IN_FRONT] + here[AT_BACK] == 1:
        return False
    return bool(
        max(here[REST] - rest, there[REST] + rest) <= tasks.cycle_time
        and max(here[LONG] - long, there[LONG] + long) <= 1
    )


@helper
def _is_no_worse(line: Line, change: _Change) -> bool:
    task, other, here, there = change
    if here == there:
        return True
    time, extra = line.times[task], line.extra[task]
    if other != _NOBODY:
        time, extra = time - line.times[other], extra - line.extra[other]
    a, b = line.load[here] / line.stations[here], line.load[there] / line.stations[there]
    c = (line.load[here] - time) / (line.stations[here] - extra)
    d = (line.load[there] + time) / (line.stations[there] + extra)
    return bool(max(c, d) < max(a, b) or (max(c, d) == max(a, b) and min(c, d) <= min(a, b)))


@helper
def _try(
    tasks: Tasks, rules: RuleArrays, costs: Costs, line: Line, change: _Change, how: tuple[int, int]
) -> None:
    """Make a change if all allows it on some legs. `how` is (the first leg, the cost to save)."""
    (task, other, here, there), (first_side, saving) = change, how
    was, last = (line.position[task], line.position[other]), 2 * len(line.load) - 1
    for legs in range(2 if other == _NOBODY else 4):
        side, other_side = (legs ^ first_side) & 1, legs >> 1
        to = there if side == FRONT else last - there, here if other_side == FRONT else last - here
        _place(line, change, to)
        allowed = _may_stand(tasks, rules, line, task, side) and (
            other == _NOBODY or _may_stand(tasks, rules, line, other, other_side)
        )
        _place(line, change, was)
        if not allowed:
            continue
        most_cost = _cost_around(tasks, costs, line, change) - saving if costs.active else 0
        for positions in (to, was):  # make the change, and take it back unless it holds
            _put(tasks, line, task, positions[0])
            if other != _NOBODY:
                _put(tasks, line, other, positions[1])
            if positions == was or (
                _stages_hold(tasks, rules, line, change)
                and (not costs.active or _cost_around(tasks, costs, line, change) <= most_cost)
            ):
                break
        if line.position[task] == to[0]:
            return


@helper
def _place(line: Line, change: _Change, positions: tuple[int, int]) -> None:
    """Set the two tasks' positions, and leave the totals as they are."""
    line.position[change.task] = positions[0]
    if change.other != _NOBODY:
        line.position[change.other] = positions[1]


@helper
def _may_stand(tasks: Tasks, rules: RuleArrays, line: Line, task: int, side: int) -> bool:
    """Return whether the layout, precedence and the rules let a task have its position."""
    position = line.position[task]
    if side >= tasks.sides or not moves_alone(rules, task) or tasks.forces[task]:
        return False
    if line.layers[_stage(line, position)] > tasks.most_layers[task]:
        return False
    for arc in onward(tasks, task, FRONT):
        if line.position[tasks.neighbours[arc]] < position:
            return False
    for arc in onward(tasks, task, BACK):
        if line.position[tasks.neighbours[arc]] > position:
            return False
    return may_stand(rules, task, _stage(line, position), side)


@helper
def _stages_hold(tasks: Tasks, rules: RuleArrays, line: Line, change: _Change) -> bool:
    """Return whether both stages may hold what they have after a change."""
    for task, stage in ((change.task, change.there), (change.other, change.here)):
        if task != _NOBODY and not may_join(rules, task, line.members[stage]):
            return False
        if tasks.limits.active and not within_limits(tasks.limits, line.sums[stage], SURE):
            return False
    return True


@routine
def _cost_around(tasks: Tasks, costs: Costs, line: Line, change: _Change) -> int:
    """Return the part of the line's cost that a change can touch."""
    cost = 0
    for task, stage in ((change.task, change.here), (change.other, change.there)):
        if costs.crossing_price and line.counts[stage, IN_FRONT] and line.counts[stage, AT_BACK]:
            cost += CROSSING
        if task == _NOBODY:
            continue
        now = _stage(line, line.position[task])
        if costs.move_price and line.stays_in[task] != now:
            cost += MOVE
        for side in range(2 if costs.split_price else 0):
            for arc in onward(tasks, task, side):
                cost += SPLIT * (_stage(line, line.position[tasks.neighbours[arc]]) != now)
    return cost


@helper
def _put(tasks: Tasks, line: Line, task: int, position: int) -> None:
    """Count a task out of its stage's totals, and into those at a position."""
    for sign in (-1, 1):
        stage = _stage(line, line.position[task])
        side = FRONT if stage == line.position[task] else BACK
        flip(line.members[stage], task)
        if tasks.limits.active:
            count_in(tasks.limits, line.sums[stage], task, side, sign)
        line.counts[stage, IN_FRONT + side] += sign
        line.counts[stage, LONG] += sign * tasks.long[task]
        line.counts[stage, REST] += sign * tasks.rests[task]
        line.load[stage] += sign * line.times[task]
        line.stations[stage] += sign * line.extra[task]
        line.position[task] = position
