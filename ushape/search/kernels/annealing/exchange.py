"""The exchange of tasks between two stages of a line whose stages float.

Afterwards each of the two goes to any place that precedence leaves it. So an exchange also reorders
stages and changes legs, and far fewer are forbidden than between numbered stages.
"""

from typing import NamedTuple

from ushape.search.kernels.annealing.line import BEND, EXIT, Line, Part
from ushape.search.kernels.annealing.pushing import push_past
from ushape.search.kernels.annealing.strain import strain_of
from ushape.search.kernels.bits import Floats, Ints, has, uniform
from ushape.search.kernels.jit import helper
from ushape.search.kernels.problem.rules import RuleArrays, may_stand
from ushape.search.kernels.problem.tasks import BACK, FRONT, Tasks, onward

_CHANGE_OF_LEG = 0.1  # its chance, for a task that may stand on either
_ONE_LEG = 0.5  # the chance that a stage avoids crossing, where the legs matter


class Trial(NamedTuple):
    """Two stages as an exchange would leave them."""

    members: Ints  # [0 or 1]
    size: Ints  # [0 or 1]
    place: Ints  # [0 or 1]
    window: Ints  # [task]: the first and last position that the other stages leave it
    position: Ints  # [task]
    strain: Floats  # [0 or 1]
    sums: Ints  # of the stage limits
    pushed: Ints  # room for the most stages that one push moves


@helper
def propose(
    tasks: Tasks, rules: RuleArrays, line: Line, trial: Trial, parts: tuple[Part, Part], pushes: int
) -> bool:
    """Write the trial in which two parts change stages. Return whether precedence and rules agree.

    Stages that are in the way are pushed aside, at most so many times.
    """
    stages = (parts[0].stage, parts[1].stage)
    for which in range(2):
        if line.size[stages[which]] + 2 > line.members.shape[1]:
            return False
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
            return False
    if trial.place[0] == trial.place[1]:
        return False
    for which in range(2):
        _choose_legs(line, trial, which)
        if tasks.limits.legs_matter and uniform(line.random) < _ONE_LEG:
            _prefer_one_leg(trial, which)
    for which in range(2):
        if not _is_in_order(tasks, line, trial, which, stages):
            return False
        restricted = rules.active or len(tasks.choices) > 1
        if restricted and not _may_hold(tasks, rules, trial, which, line.choice[stages[which]]):
            return False
    for which in range(2 if tasks.limits.active else 0):
        members, choice = trial.members[which, : trial.size[which]], line.choice[stages[which]]
        trial.strain[which] = strain_of(tasks, members, trial.position, choice, trial.sums)
    return True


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
def _prefer_one_leg(trial: Trial, which: int) -> None:
    """Put all members on one leg if they may stand there: on that of the last, if possible."""
    place, members = trial.place[which], trial.members[which, : trial.size[which]]
    front = back = len(members) > 0
    for task in members:
        front &= trial.window[task, 0] < place
        back &= EXIT - place < trial.window[task, 1]
    if front or back:
        at_back = back and (not front or trial.position[members[-1]] > BEND)
        for task in members:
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
    """Judge the rules, and the layers that each task allows."""
    members = trial.members[which, : trial.size[which]]
    for task in members:
        if tasks.choices[choice] > tasks.most_layers[task]:
            return False
        if rules.ruled[task]:
            side = BACK if trial.position[task] > BEND else FRONT
            allowed, has_mate = may_stand(rules, task, 0, side), False
            for other in members:
                allowed &= not has(rules.rivals[task], other)
                has_mate |= other == rules.mate[task]
            if not (allowed and has_mate):
                return False
    return True


@helper
def adopt(tasks: Tasks, line: Line, trial: Trial, which: int, stage: int) -> None:
    """Make a stage what the trial has for it."""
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
    line.strain[stage] = trial.strain[which]
