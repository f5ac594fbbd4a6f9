"""When the annealing gets its turn beside the beam, and what it does with it.

The beam commits to its first stages before it has seen the last, so it is at its weakest on a long
line. The annealing changes all stages at once, and is at its best where each has few tasks.
"""

import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from ushape.model.problem import Plan, Problem
from ushape.search.kernels.bits import Floats
from ushape.search.kernels.problem.rules import RuleArrays, stages_can_shift
from ushape.search.kernels.problem.tasks import Tasks
from ushape.search.lines.annealing import Annealing
from ushape.search.lines.plans import stage_layers
from ushape.search.machinery.clock import Clock

Weigh = Callable[[np.random.Generator, Clock], Floats]  # draws a weighting with capacity 1

_MOST_TASKS_PER_LEG = 4  # of a stage; under stage limits it suits any line
_LAYERS_FOR_EQUAL_SHARE = 30
_LARGEST_SHARE = 5  # in steps of the annealing for one of the beam,
_WINNERS_BONUS = 2  # and so many times more while the shortest line is its own
_GATHERING_SWEEPS = 150
_FORCING_STEPS, _FITTING_STEPS = 8_000_000, 2_500_000


class _Pace(NamedTuple):
    steps_before: int  # of the beam, which settles most problems sooner
    least_share: float
    most_forcing_sweeps: float
    first_recasting_sweeps: float
    growth: float  # of those, after a miss


_PLAIN = _Pace(1_500_000, 0, math.inf, 2_000, 1.6)
_UNDER_LIMITS = _Pace(200_000, 1, 100, 200, 1.4)  # the beam is slower there, and weaker


class Improvement:
    """The turns of the annealing in one search."""

    def __init__(self, problem: Problem, tasks: Tasks, rules: RuleArrays, weigh: Weigh) -> None:
        self._tasks, self._rules, self._weigh = tasks, rules, weigh
        self._stage_layers = partial(stage_layers, problem)
        self._pace = _UNDER_LIMITS if tasks.limits.active else _PLAIN
        self._sweeps, self._shortest = self._pace.first_recasting_sweeps, 0
        self._stuck = False  # whether the last turn found nothing
        self._paid_up_to = float(self._pace.steps_before)  # the beam's steps that it has a share of

    def is_due(self, stages: int, beam_steps: int) -> bool:
        """Return whether the annealing suits a line of so many stages, and is owed steps."""
        few_tasks = len(self._tasks.rests) <= _MOST_TASKS_PER_LEG * self._tasks.sides * stages
        suits = few_tasks or self._tasks.limits.active
        return suits and stages_can_shift(self._rules) and self._paid_up_to < beam_steps

    def shorter(
        self, plan: Plan, least: int, rng: np.random.Generator, clock: Clock
    ) -> Iterator[Plan]:
        """Yield ever shorter plans, down to the `least` layers."""
        annealing = Annealing(self._tasks, self._rules, rng, clock, self._stage_layers)
        if self._stuck:
            plans = self._recast(annealing, plan, annealing.layers(plan) - 1, rng, clock)
        else:
            plans = self._gathered_or_forced(annealing, plan, least)
        self._stuck = True
        for plan in plans:
            self._shortest, self._stuck = annealing.layers(plan), False
            yield plan
        self._pay(annealing, annealing.layers(plan))

    def fitted(
        self, near: Plan, layers: int, rng: np.random.Generator, clock: Clock
    ) -> Iterator[Plan]:
        """Yield a plan of so many layers, if one can be made of a plan that overloads them."""
        annealing = Annealing(self._tasks, self._rules, rng, clock, self._stage_layers)
        if self._stuck:
            yield from self._recast(annealing, near, layers, rng, clock)
        elif found := annealing.force(near, layers, self._at_most(_FITTING_STEPS, annealing)):
            yield found
        self._stuck = True
        self._pay(annealing, layers)

    def _gathered_or_forced(self, annealing: Annealing, plan: Plan, least: int) -> Iterator[Plan]:
        """Yield the shorter plans that come quickly."""
        layers, steps = annealing.layers(plan), self._at_most(_FORCING_STEPS, annealing)
        plan = annealing.gather(plan, least, _GATHERING_SWEEPS * annealing.steps_per_sweep)
        if annealing.layers(plan) < layers:
            yield plan
            return
        while layers > least and (found := annealing.force(plan, layers - 1, steps)):
            plan, layers = found, annealing.layers(found)
            yield plan

    def _recast(
        self, annealing: Annealing, plan: Plan, layers: int, rng: np.random.Generator, clock: Clock
    ) -> Iterator[Plan]:
        steps = int(self._sweeps * annealing.steps_per_sweep)
        if found := annealing.recast(plan, layers, steps, self._weigh(rng, clock)):
            yield found
        else:
            self._sweeps *= self._pace.growth

    def _at_most(self, steps: int, annealing: Annealing) -> int:
        return int(min(steps, self._pace.most_forcing_sweeps * annealing.steps_per_sweep))

    def _pay(self, annealing: Annealing, layers: int) -> None:
        share = min(max(layers / _LAYERS_FOR_EQUAL_SHARE, self._pace.least_share), _LARGEST_SHARE)
        bonus = _WINNERS_BONUS if layers == self._shortest else 1
        self._paid_up_to += annealing.steps / (share * bonus)
