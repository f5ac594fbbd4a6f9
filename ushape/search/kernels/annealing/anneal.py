"""Simulated annealing by exchanges between two stages. It finds lines, and proves nothing.

Two parts drawn blindly hardly ever fit each other's stages. So a part is filed in a grid, by place
and by size, and is offered to the part that was filed in its cell before.
"""

import math
from typing import NamedTuple

from ushape.search.kernels.annealing.line import BEND, Line, Part, Trial, exchange, uniform
from ushape.search.kernels.bits import Flags, Ints
from ushape.search.kernels.jit import helper, kernel
from ushape.search.kernels.problem.rules import RuleArrays
from ushape.search.kernels.problem.tasks import Tasks

TRIES_PER_TASK = 10  # in one sweep

_PAIR, _NOTHING = 0.35, 0.05  # the chances of parts other than a single task
_WITH_IDLE = 0.5  # the chance that a part is filed by the room that it would leave
_SHORTEST_ZONE = 5  # stages
_FADING = 0.99  # of the penalties, from one sweep to the next


class Regime(NamedTuple):
    """What a stage costs, and how the line cools. Times are shares of the cycle time.

    An overloaded stage costs its overload and a `fine`, the more so the longer its tasks have been
    in overloaded stages (Morris's breakout). Any other earns `gathering` times the square of its
    idle time, so that idle time gathers in few stages until one is empty.
    """

    fine: float
    penalty_step: float  # for each sweep that a task ends in an overloaded stage
    gathering: float
    focus: float  # the share of the tries that begin at an overloaded stage
    first_temperature: float
    last_temperature: float


class Goal(NamedTuple):
    """What one run looks for."""

    stages: int  # it ends at a line of so many with no overload
    sweeps: int
    regime: Regime
    stop: Flags  # set by another thread to end the run


class _Grid(NamedTuple):
    """Zones along the line, and bins of size. Both are cut anew for each sweep."""

    zones: float
    zone_offset: float
    bins: int
    bins_per_tick: float


@kernel
def anneal(
    tasks: Tasks, rules: RuleArrays, line: Line, trial: Trial, cells: Ints, goal: Goal
) -> int:
    """Change the line, with `cells` for the parts that are filed. Return the sweeps made."""
    regime = goal.regime
    cooling = (regime.last_temperature / regime.first_temperature) ** (1 / goal.sweeps)
    temperature = regime.first_temperature
    for sweep in range(goal.sweeps):
        stages, overloaded, troubled = _penalise(tasks, line, regime)
        grid = _cut_grid(tasks, line, stages, len(cells))
        temperature *= cooling
        for _ in range(TRIES_PER_TASK * len(line.stage)):
            if goal.stop[0] or (stages <= goal.stages and not overloaded):
                return sweep
            focused = troubled > 0 and uniform(line) < regime.focus
            part = _draw_part(line, troubled if focused else 0)
            cell = _cell(tasks, line, grid, part)
            if focused:  # it would mostly meet itself, so it looks among somewhat smaller parts
                cell -= int(cell % grid.bins * uniform(line) ** 3 + uniform(line))
            other = Part(cells[cell, 0], cells[cell, 1], cells[cell, 2])
            cells[cell, 0], cells[cell, 1], cells[cell, 2] = other if focused else part
            here, there = part.stage, other.stage
            if here == there or not _is_intact(line, other):
                continue
            rise = _rise_in_cost(tasks, line, regime, (part, other), stages > goal.stages)
            # Metropolis's rule; the first two tests only spare the logarithm.
            if rise <= 0 or (
                rise < 12 * temperature and rise < -temperature * math.log(1 - uniform(line))
            ):
                overloaded -= _overloaded(tasks, line, here) + _overloaded(tasks, line, there)
                exchange(tasks, rules, line, trial, (part, other))
                overloaded += _overloaded(tasks, line, here) + _overloaded(tasks, line, there)
                stages -= 0 if line.size[here] and line.size[there] else 1
    return goal.sweeps


@helper
def _overloaded(tasks: Tasks, line: Line, stage: int) -> int:
    return 1 if line.load[stage] > tasks.cycle_time else 0


@helper
def _penalise(tasks: Tasks, line: Line, regime: Regime) -> tuple[int, int, int]:
    """Update the penalties. Count the stages in use, those overloaded, and the tasks in these."""
    stages = overloaded = troubled = 0
    for stage in range(len(line.size)):
        line.penalty[stage] = 0
        stages += 1 if line.size[stage] else 0
        overloaded += _overloaded(tasks, line, stage)
    for task in range(len(line.stage)):
        stage = line.stage[task]
        step = regime.penalty_step * _overloaded(tasks, line, stage)
        line.penalties[task] = _FADING * line.penalties[task] + step + 1e-30  # never subnormal
        line.penalty[stage] += line.penalties[task]
        line.troubled[troubled] = task
        troubled += _overloaded(tasks, line, stage)
    return stages, overloaded, troubled


@helper
def _cut_grid(tasks: Tasks, line: Line, stages: int, cells: int) -> _Grid:
    """Short zones suit tasks with narrow windows, and long ones allow finer bins."""
    zones = 2 * max(1.0, stages / (2 * _SHORTEST_ZONE)) ** uniform(line)
    bins = max(4.0, 0.3 * len(line.stage) / zones) * (1 + uniform(line))
    bins = min(bins, cells // (zones + 2) - 1)
    return _Grid(zones, uniform(line), int(bins) + 1, bins / tasks.cycle_time)


@helper
def _draw_part(line: Line, troubled: int) -> Part:
    """Draw a part from the stage of one of so many troubled tasks, or with 0 of any task."""
    nobody = second = len(line.stage)
    chance, kind = uniform(line), uniform(line)
    first = line.troubled[int(chance * troubled)] if troubled else int(chance * nobody)
    stage = line.stage[first]
    if kind > 1 - _NOTHING:
        first = nobody
    elif kind < _PAIR and line.size[stage] > 2:
        second = line.members[stage, int(kind / _PAIR * line.size[stage])]
    return Part(stage, first, nobody if second == first else second)


@helper
def _cell(tasks: Tasks, line: Line, grid: _Grid, part: Part) -> int:
    size = line.rests[part.first] + line.rests[part.second]
    if part.first == len(line.stage) or uniform(line) < _WITH_IDLE:
        size += tasks.cycle_time - line.load[part.stage]
    zone = int(line.place[part.stage] / BEND * grid.zones + grid.zone_offset)
    return zone * grid.bins + min(int(max(0, size) * grid.bins_per_tick), grid.bins - 1)


@helper
def _is_intact(line: Line, part: Part) -> bool:
    """Return whether a part that was filed is still in its stage."""
    for task in (part.first, part.second):
        if task < len(line.stage) and line.stage[task] != part.stage:
            return False
    return bool(line.size[part.stage])


@helper
def _rise_in_cost(
    tasks: Tasks, line: Line, regime: Regime, parts: tuple[Part, Part], may_close: bool
) -> float:
    (here, a, b), (there, c, d) = parts
    rest = line.rests[a] + line.rests[b] - line.rests[c] - line.rests[d]
    long = line.long[a] + line.long[b] - line.long[c] - line.long[d]
    if max(line.long_tasks[here] - long, line.long_tasks[there] + long) > 1:
        return math.inf
    if not may_close and (line.load[here] == rest or line.load[there] == -rest):
        return math.inf
    penalty = line.penalties[a] + line.penalties[b] - line.penalties[c] - line.penalties[d]
    idle, other_idle = tasks.cycle_time - line.load[here], tasks.cycle_time - line.load[there]
    tick = 1 / tasks.cycle_time
    return (
        _cost(regime, tick * (idle + rest), line.penalty[here] - penalty)
        - _cost(regime, tick * idle, line.penalty[here])
        + _cost(regime, tick * (other_idle - rest), line.penalty[there] + penalty)
        - _cost(regime, tick * other_idle, line.penalty[there])
    )


@helper
def _cost(regime: Regime, idle: float, penalty: float) -> float:
    return (regime.fine - idle) * (1 + penalty) if idle < 0 else -regime.gathering * idle * idle
