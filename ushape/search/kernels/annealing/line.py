"""A line whose stages float, and the exchange of tasks between two of them.

A stage has no number, but a *place* between the entrance, at 0, and the `BEND`. A task's *position*
is that place on the front, and its mirror image beyond the bend at the back; it rises along every
arc that joins two stages. After an exchange, each of the two stages goes to any place that
precedence leaves it. So an exchange also reorders stages and changes legs, and far fewer are
forbidden than between numbered stages.
"""

from typing import NamedTuple

import numpy as np

from ushape.search.kernels.bits import Bits, Floats, Ints, has
from ushape.search.kernels.jit import helper
from ushape.search.kernels.problem.holding import SURE, within_limits
from ushape.search.kernels.problem.limits import count_in
from ushape.search.kernels.problem.rules import RuleArrays, may_stand
from ushape.search.kernels.problem.tasks import BACK, FRONT, Tasks, onward

BEND = 2**52
EXIT = 2 * BEND

_CHANGE_OF_LEG = 0.25  # its chance, for a task that may stand on either


class Line(NamedTuple):
    """Stages may be overloaded. The arrays of what tasks add end with a 0, for "no task"."""

    rests: Ints  # [task]
    long: Ints  # [task]
    penalties: Floats  # [task]: what it adds to the price of its stage's overload
    stage: Ints  # [task]
    position: Ints  # [task]
    members: Ints  # [stage]: the first `size` count
    size: Ints  # [stage]
    load: Ints  # [stage]
    long_tasks: Ints  # [stage]
    penalty: Floats  # [stage]
    place: Ints  # [stage]
    troubled: Ints  # the tasks that were in overloaded stages when the sweep began
    random: Bits  # the generator's one word


class Trial(NamedTuple):
    """Two stages as an exchange would leave them."""

    members: Ints  # [0 or 1]
    size: Ints  # [0 or 1]
    place: Ints  # [0 or 1]
    window: Ints  # [task]: the first and last position that the other stages leave it
    position: Ints  # [task]
    sums: Ints  # of the stage limits


class Part(NamedTuple):
    """Up to two tasks of one stage."""

    stage: int
    first: int
    second: int


@helper
def uniform(line: Line) -> float:
    """Return a random number from 0 to below 1, by Marsaglia's xorshift."""
    word = line.random[0]
    word ^= word << np.uint64(13)
    word ^= word >> np.uint64(7)
    word ^= word << np.uint64(17)
    line.random[0] = word
    return float(np.int64(word >> np.uint64(11))) * 2.0**-53


@helper
def exchange(
    tasks: Tasks, rules: RuleArrays, line: Line, trial: Trial, parts: tuple[Part, Part]
) -> None:
    """Let two parts change stages, if precedence, the rules and the stage limits allow it."""
    stages = (parts[0].stage, parts[1].stage)
    for which in range(2):
        if line.size[stages[which]] + 2 > line.members.shape[1]:
            return
        _list_members(line, trial, which, parts[which], parts[1 - which])
        if not _find_place(tasks, line, trial, which, stages):
            return
    if trial.place[0] == trial.place[1]:
        return
    for which in range(2):
        _choose_legs(line, trial, which)
    for which in range(2):
        if not _is_in_order(tasks, line, trial, which, stages):
            return
        if (rules.active or tasks.limits.active) and not _may_hold(tasks, rules, trial, which):
            return
    for which in range(2):
        _adopt(line, trial, which, stages[which])


@helper
def _list_members(line: Line, trial: Trial, which: int, leaving: Part, coming: Part) -> None:
    size = 0
    for task in (coming.first, coming.second):
        trial.members[which, size] = task
        size += task < len(line.stage)
    for member in range(line.size[leaving.stage]):
        task = trial.members[which, size] = line.members[leaving.stage, member]
        size += (task != leaving.first) & (task != leaving.second)
    trial.size[which] = size


@helper
def _find_place(
    tasks: Tasks, line: Line, trial: Trial, which: int, stages: tuple[int, int]
) -> bool:
    """Draw a place at which each member has a position, as far as the other stages go."""
    nearest, furthest = 0, BEND
    for member in range(trial.size[which]):
        task, first, last = trial.members[which, member], 0, tasks.sides * BEND
        for arc in onward(tasks, task, FRONT):
            after = tasks.neighbours[arc]
            last = min(last, line.position[after] + EXIT * _is_in(line, after, stages))
        for arc in onward(tasks, task, BACK):
            before = tasks.neighbours[arc]
            first = max(first, line.position[before] - EXIT * _is_in(line, before, stages))
        trial.window[task, 0], trial.window[task, 1] = first, last
        # The window, folded at the bend.
        nearest, furthest = max(nearest, min(first, EXIT - last)), min(furthest, last, EXIT - first)
        if furthest - nearest < 2:
            return False
    trial.place[which] = nearest + 1 + int((furthest - nearest - 1) * uniform(line))
    return True


@helper
def _is_in(line: Line, task: int, stages: tuple[int, int]) -> bool:
    return bool((line.stage[task] == stages[0]) | (line.stage[task] == stages[1]))


@helper
def _choose_legs(line: Line, trial: Trial, which: int) -> None:
    place = trial.place[which]
    for member in range(trial.size[which]):
        task = trial.members[which, member]
        at_back = trial.window[task, 0] >= place
        if not at_back and EXIT - place < trial.window[task, 1]:
            at_back = (line.position[task] > BEND) != (uniform(line) < _CHANGE_OF_LEG)
        trial.position[task] = EXIT - place if at_back else place


@helper
def _is_in_order(
    tasks: Tasks, line: Line, trial: Trial, which: int, stages: tuple[int, int]
) -> bool:
    """Judge the arcs that the windows leave out: those within the two stages."""
    for member in range(trial.size[which]):
        task = trial.members[which, member]
        for arc in onward(tasks, task, FRONT):
            after = tasks.neighbours[arc]
            if _is_in(line, after, stages) and trial.position[after] < trial.position[task]:
                return False
    return True


@helper
def _may_hold(tasks: Tasks, rules: RuleArrays, trial: Trial, which: int) -> bool:
    """Judge the rules, and the limits unless the stage is overloaded and must change anyway."""
    members, load = trial.members[which, : trial.size[which]], 0
    trial.sums[:] = 0
    for task in members:
        side = BACK if trial.position[task] > BEND else FRONT
        load += tasks.rests[task]
        if tasks.limits.active:
            count_in(tasks.limits, trial.sums, task, side, 1)
        if rules.ruled[task]:
            allowed, has_mate = may_stand(rules, task, 0, side), False
            for other in members:
                allowed &= not has(rules.rivals[task], other)
                has_mate |= other == rules.mate[task]
            if not (allowed and has_mate):
                return False
    if load > tasks.cycle_time or not tasks.limits.active:
        return True
    return within_limits(tasks.limits, trial.sums, SURE)


@helper
def _adopt(line: Line, trial: Trial, which: int, stage: int) -> None:
    load, long_tasks, penalty = 0, 0, 0.0
    for member in range(trial.size[which]):
        task = line.members[stage, member] = trial.members[which, member]
        line.stage[task], line.position[task] = stage, trial.position[task]
        load += line.rests[task]
        long_tasks += line.long[task]
        penalty += line.penalties[task]
    line.size[stage], line.place[stage] = trial.size[which], trial.place[which]
    line.load[stage], line.long_tasks[stage], line.penalty[stage] = load, long_tasks, penalty
