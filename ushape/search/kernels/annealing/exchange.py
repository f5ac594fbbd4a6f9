"""The exchange of tasks between two stages of a line whose stages float.

Afterwards each of the two goes to any place that precedence leaves it. So an exchange also reorders
stages and changes legs, and far fewer are forbidden than between numbered stages.
"""

from typing import NamedTuple

from ushape.search.kernels.annealing.line import BEND, EXIT, Line, Part
from ushape.search.kernels.annealing.pushing import push_past
from ushape.search.kernels.bits import Ints, has, uniform
from ushape.search.kernels.jit import helper
from ushape.search.kernels.problem.holding import SURE, within_limits
from ushape.search.kernels.problem.limits import count_in
from ushape.search.kernels.problem.rules import RuleArrays, may_stand
from ushape.search.kernels.problem.tasks import BACK, FRONT, Tasks, onward

_CHANGE_OF_LEG = 0.1  # its chance, for a task that may stand on either


class Trial(NamedTuple):
    """Two stages as an exchange would leave them."""

    members: Ints  # [0 or 1]
    size: Ints  # [0 or 1]
    place: Ints  # [0 or 1]
    window: Ints  # [task]: the first and last position that the other stages leave it
    position: Ints  # [task]
    sums: Ints  # of the stage limits
    pushed: Ints  # room for the most stages that one push moves


@helper
def exchange(
    tasks: Tasks, rules: RuleArrays, line: Line, trial: Trial, parts: tuple[Part, Part], pushes: int
) -> None:
    """Let two parts change stages, if precedence, the rules and the stage limits allow it.

    Stages that are in the way are pushed aside, at most so many times.
    """
    stages = (parts[0].stage, parts[1].stage)
    for which in range(2):
        if line.size[stages[which]] + 2 > line.members.shape[1]:
            return
        _list_members(line, trial, which, parts[which], parts[1 - which])
    which = 0
    while which < 2:
        nearest, furthest = _free_places(tasks, line, trial, which, stages)
        if furthest - nearest >= 2:
            trial.place[which] = nearest + 1 + int((furthest - nearest - 1) * uniform(line.random))
            which += 1
        elif pushes and push_past(tasks, line, trial.pushed, furthest, nearest):
            which, pushes = 0, pushes - 1
        else:
            return
    if trial.place[0] == trial.place[1]:
        return
    for which in range(2):
        _choose_legs(line, trial, which)
    for which in range(2):
        if not _is_in_order(tasks, line, trial, which, stages):
            return
        restricted = rules.active or tasks.limits.active or len(tasks.choices) > 1
        if restricted and not _may_hold(tasks, rules, trial, which, line.choice[stages[which]]):
            return
    for which in range(2):
        _adopt(tasks, line, trial, which, stages[which])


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
def _free_places(
    tasks: Tasks, line: Line, trial: Trial, which: int, stages: tuple[int, int]
) -> tuple[int, int]:
    """Return the places between which each member has a position, as far as other stages go."""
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
        if furthest <= nearest:
            break
    return nearest, furthest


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
            at_back = (line.position[task] > BEND) != (uniform(line.random) < _CHANGE_OF_LEG)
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
def _may_hold(tasks: Tasks, rules: RuleArrays, trial: Trial, which: int, choice: int) -> bool:
    """Judge the rules, and the limits unless the stage is overloaded and must change anyway."""
    members, load = trial.members[which, : trial.size[which]], 0
    layers = tasks.choices[choice]
    for column in range(tasks.limits.columns):
        trial.sums[column] = tasks.limits.empty[choice, column]
    for task in members:
        if layers > tasks.most_layers[task]:
            return False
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
    if load > layers * tasks.cycle_time or not tasks.limits.active:
        return True
    return within_limits(tasks.limits, trial.sums, SURE)


@helper
def _adopt(tasks: Tasks, line: Line, trial: Trial, which: int, stage: int) -> None:
    further = tasks.choices[line.choice[stage]] - 1
    load, long_tasks, weight, penalty = -further * tasks.cycle_time, 0, float(-further), 0.0
    for member in range(trial.size[which]):
        task = line.members[stage, member] = trial.members[which, member]
        line.stage[task], line.position[task] = stage, trial.position[task]
        load += line.rests[task]
        long_tasks += line.long[task]
        weight += line.weights[task]
        penalty += line.penalties[task]
    line.size[stage], line.place[stage] = trial.size[which], trial.place[which]
    line.load[stage], line.long_tasks[stage] = load, long_tasks
    line.weight[stage], line.penalty[stage] = weight, penalty
