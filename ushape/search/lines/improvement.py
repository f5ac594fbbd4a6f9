"""When the annealing gets its turn beside the beam, and what it does with it.

The beam commits to its first stages before it has seen the last, so it is at its weakest on a long
line. The annealing changes all stages at once, and is at its best where each has few tasks.
"""

from collections.abc import Iterator

import numpy as np

from ushape.model.problem import Plan
from ushape.search.kernels.bits import Floats
from ushape.search.kernels.problem.rules import RuleArrays, stages_can_shift
from ushape.search.kernels.problem.tasks import Tasks
from ushape.search.lines.annealing import Annealing
from ushape.search.machinery.clock import Clock

_STEPS_BEFORE = 1_500_000  # of the beam, which settles most problems sooner
_MOST_TASKS_PER_STAGE = 5
_STAGES_FOR_EQUAL_SHARE = 40
_LEAST_SHARE, _LARGEST_SHARE = 1, 5  # in steps of the annealing for one of the beam,
_WINNERS_BONUS = 2  # and so many times more while the shortest line is its own
_GATHERING_SWEEPS = 150
_FORCING_STEPS, _FITTING_STEPS = 8_000_000, 2_500_000
_RECASTING_SWEEPS = 2_000.0
_GROWTH = 1.3  # of those, after a miss


class Improvement:
    """The turns of the annealing in one search."""

    def __init__(self, tasks: Tasks, rules: RuleArrays) -> None:
        self._tasks, self._rules = tasks, rules
        self._sweeps, self._shortest = _RECASTING_SWEEPS, 0
        self._misses = 0  # the turns since one found a plan
        self._paid_up_to = float(_STEPS_BEFORE)  # the beam's steps that its work is a share of

    def is_due(self, stages: int, beam_steps: int) -> bool:
        """Return whether the annealing suits a line of so many stages, and is owed steps."""
        few_tasks = len(self._tasks.rests) <= _MOST_TASKS_PER_STAGE * stages
        return few_tasks and stages_can_shift(self._rules) and self._paid_up_to < beam_steps

    def shorter(
        self, plan: Plan, least: int, weights: Floats, rng: np.random.Generator, clock: Clock
    ) -> Iterator[Plan]:
        """Yield ever shorter plans, down to the `least` stages."""
        annealing, stages = Annealing(self._tasks, self._rules, weights, rng, clock), len(plan)
        if self._misses:
            if found := self._recast(annealing, plan, stages - 1):
                yield (plan := found)
        else:
            plan = annealing.gather(plan, least, _GATHERING_SWEEPS * annealing.steps_per_sweep)
            if len(plan) < stages:
                yield plan
            else:
                while len(plan) > least:
                    if not (found := annealing.force(plan, len(plan) - 1, _FORCING_STEPS)):
                        break
                    yield (plan := found)
        if len(plan) < stages:
            self._shortest, self._misses = len(plan), 0
        else:
            self._misses += 1
        self._pay(annealing, len(plan))

    def fitted(
        self, near: Plan, stages: int, weights: Floats, rng: np.random.Generator, clock: Clock
    ) -> Iterator[Plan]:
        """Yield a plan of so many stages, if one can be made of a plan that overloads them."""
        annealing = Annealing(self._tasks, self._rules, weights, rng, clock)
        if self._misses:
            found = self._recast(annealing, near, stages)
        else:
            found = annealing.force(near, stages, _FITTING_STEPS)
        if found:
            yield found
        else:
            self._misses += 1
        self._pay(annealing, stages)

    def _recast(self, annealing: Annealing, plan: Plan, stages: int) -> Plan | None:
        steps = int(self._sweeps * annealing.steps_per_sweep)
        if not (found := annealing.recast(plan, stages, steps)):
            self._sweeps *= _GROWTH
        return found

    def _pay(self, annealing: Annealing, stages: int) -> None:
        share = min(max(stages / _STAGES_FOR_EQUAL_SHARE, _LEAST_SHARE), _LARGEST_SHARE)
        bonus = _WINNERS_BONUS if stages == self._shortest else 1
        self._paid_up_to += annealing.steps / (share * bonus)
