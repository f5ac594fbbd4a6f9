"""Simulated annealing by exchanges between two stages. It finds lines, and proves nothing."""

import math
from typing import NamedTuple

from ushape.search.kernels.annealing.exchange import Trial, adopt, propose
from ushape.search.kernels.annealing.line import Line
from ushape.search.kernels.annealing.parts import Draws, cut_grid, draw_part, is_intact, partner
from ushape.search.kernels.annealing.prices import Prices, rise_in_cost
from ushape.search.kernels.annealing.strain import strain_of
from ushape.search.kernels.bits import Flags, Ints, uniform
from ushape.search.kernels.jit import helper, kernel
from ushape.search.kernels.problem.rules import RuleArrays
from ushape.search.kernels.problem.tasks import Tasks

TRIES_PER_TASK = 10  # in one sweep

_PUSHES = 2
_HOPELESS_RISE = 12  # temperatures


class Regime(NamedTuple):
    """How a run goes. Tasks that stay in overloaded stages grow dearer (Morris's breakout)."""

    prices: Prices
    first_temperature: float
    last_temperature: float
    penalty_step: float = 0.0  # for each sweep that a task ends in an overloaded stage
    fading: float = 0.99  # of the penalties, from one sweep to the next
    focus: float = 0.0  # the share of the tries that begin at an overloaded stage
    pushing: float = 0.1  # the share of those that may push, if neither stage is overloaded
    draws: Draws = Draws()


class Goal(NamedTuple):
    """What one run looks for."""

    stages: int  # it ends at a line of so many with no overload
    sweeps: int
    regime: Regime
    stop: Flags  # set by another thread to end the run


@kernel
def anneal(
    tasks: Tasks, rules: RuleArrays, line: Line, trial: Trial, cells: Ints, goal: Goal
) -> int:
    """Change the line, with `cells` for the parts that are filed. Return the sweeps made."""
    regime = goal.regime
    cooling = (regime.last_temperature / regime.first_temperature) ** (1 / goal.sweeps)
    temperature = regime.first_temperature
    for stage in range(len(line.size) if tasks.limits.active else 0):
        members = line.members[stage, : line.size[stage]]
        line.strain[stage] = strain_of(
            tasks, members, line.position, line.choice[stage], trial.sums
        )
    for sweep in range(goal.sweeps):
        stages, overloaded, troubled = _penalise(tasks, line, regime)
        grid = cut_grid(tasks, line, stages, cells, regime.draws)
        temperature *= cooling
        fine, overload, excess, gathering = regime.prices
        prices = Prices(fine + temperature, overload, excess, gathering)  # felt in any heat
        for _ in range(TRIES_PER_TASK * len(line.stage)):
            if goal.stop[0] or (stages <= goal.stages and not overloaded):
                return sweep
            focused = troubled > 0 and uniform(line.random) < regime.focus
            part = draw_part(line, troubled if focused else 0, regime.draws)
            other = partner(tasks, line, grid, cells, part, focused)
            here, there = part.stage, other.stage
            if here == there or not is_intact(line, other):
                continue
            parts, may_close = (part, other), stages > goal.stages
            rise = rise_in_cost(tasks, line, prices, parts, (0.0, 0.0), may_close)
            if rise >= _HOPELESS_RISE * temperature:
                continue
            # Metropolis's rule. The strains are known only later, and can only add to the rise.
            bearable = math.inf
            if rise > 0 or tasks.limits.active:
                bearable = -temperature * math.log(1 - uniform(line.random))
            if rise >= bearable:
                continue
            before = _overloaded(tasks, line, here) + _overloaded(tasks, line, there)
            pushes = _PUSHES if before or uniform(line.random) < regime.pushing else 0
            if not propose(tasks, rules, line, trial, parts, pushes):
                continue
            strains = trial.strain[0], trial.strain[1]
            if max(strains):
                rise = rise_in_cost(tasks, line, prices, parts, strains, may_close)
            if rise >= bearable:
                continue
            adopt(tasks, line, trial, 0, here)
            adopt(tasks, line, trial, 1, there)
            overloaded += _overloaded(tasks, line, here) + _overloaded(tasks, line, there) - before
            stages -= 0 if line.size[here] and line.size[there] else 1
    return goal.sweeps


@helper
def _overloaded(tasks: Tasks, line: Line, stage: int) -> int:
    return 1 if line.load[stage] > tasks.cycle_time or line.strain[stage] else 0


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
        step = regime.penalty_step * _overloaded(tasks, line, stage) + 1e-30  # never subnormal
        line.penalties[task] = regime.fading * line.penalties[task] + step
        line.penalty[stage] += line.penalties[task]
        line.troubled[troubled] = task
        troubled += _overloaded(tasks, line, stage)
    return stages, overloaded, troubled
