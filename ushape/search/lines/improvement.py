"""When the annealing gets its turn beside the beam, and what it does with it.

The beam commits to its first stages before it has seen the last, so it is at its weakest on a long
line. The annealing changes all stages at once, and is at its best where each has few tasks.
"""

from collections.abc import Iterator

import numpy as np

from ushape.model.problem import Plan
from ushape.search.kernels.problem.rules import RuleArrays, stages_can_shift
from ushape.search.kernels.problem.tasks import Tasks
from ushape.search.lines.annealing import Annealing
from ushape.search.machinery.clock import Clock

_STEPS_BEFORE = 1_500_000  # of the beam, which settles most problems sooner
_MOST_TASKS_PER_STAGE = 5
_STAGES_FOR_EQUAL_SHARE = 40
_LARGEST_SHARE = 5  # in steps of the annealing for one of the beam,
_WINNERS_BONUS = 2  # and so many times more while the shortest line is its own
_GATHERING_SWEEPS = 150
_FORCEFUL_STEPS, _GENTLE_STEPS = 8_000_000, 20_000_000
_FITTING_STEPS = 2_500_000
_GROWTH = 1.3  # of all these, after a turn that found nothing


class Improvement:
    """The turns of the annealing in one search."""

    def __init__(self, tasks: Tasks, rules: RuleArrays) -> None:
        self._tasks, self._rules = tasks, rules
        self._effort, self._shortest = 1.0, 0
        self._misses = 0  # the turns since one found a plan
        self._paid_up_to = float(_STEPS_BEFORE)  # the beam's steps that its work is a share of

    def is_due(self, stages: int, beam_steps: int) -> bool:
        """Return whether the annealing suits a line of so many stages, and is owed steps."""
        few_tasks = len(self._tasks.rests) <= _MOST_TASKS_PER_STAGE * stages
        return few_tasks and stages_can_shift(self._rules) and self._paid_up_to < beam_steps

    def shorter(
        self, plan: Plan, least: int, rng: np.random.Generator, clock: Clock
    ) -> Iterator[Plan]:
        """Yield ever shorter plans, down to the `least` stages."""
        annealing, stages = Annealing(self._tasks, self._rules, rng, clock), len(plan)
        sweeps = self._effort * _GATHERING_SWEEPS
        plan = annealing.gather(plan, least, int(sweeps * annealing.steps_per_sweep))
        if len(plan) < stages:
            yield plan
        else:
            gently = self._misses % 4 > 0
            steps = int(self._effort * (_GENTLE_STEPS if gently else _FORCEFUL_STEPS))
            while len(plan) > least:
                if not (found := annealing.squeeze(plan, len(plan) - 1, steps, gently)):
                    break
                yield (plan := found)
        if len(plan) < stages:
            self._shortest, self._misses = len(plan), 0
        else:
            self._missed()
        self._pay(annealing, len(plan))

    def fitted(
        self, near: Plan, stages: int, rng: np.random.Generator, clock: Clock
    ) -> Iterator[Plan]:
        """Yield a plan of so many stages, if one can be made of a plan that overloads them."""
        annealing = Annealing(self._tasks, self._rules, rng, clock)
        steps, gently = int(self._effort * _FITTING_STEPS), self._misses % 2 > 0
        if found := annealing.squeeze(near, stages, steps, gently):
            yield found
        else:
            self._missed()
        self._pay(annealing, stages)

    def _missed(self) -> None:
        self._effort *= _GROWTH
        self._misses += 1

    def _pay(self, annealing: Annealing, stages: int) -> None:
        share = min(stages / _STAGES_FOR_EQUAL_SHARE, _LARGEST_SHARE)
        bonus = _WINNERS_BONUS if stages == self._shortest else 1
        self._paid_up_to += annealing.steps / (share * bonus)
