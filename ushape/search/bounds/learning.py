"""When the linear programs get their turn beside the beam: the more they yield, the more often."""

import numpy as np

from ushape.model.problem import Problem
from ushape.search.bounds.pool import Pool
from ushape.search.kernels.problem.tasks import Tasks
from ushape.search.lines.beam import Run
from ushape.search.machinery.arrays import to_flags
from ushape.search.machinery.clock import Clock

# Shares are steps of the packing LP for one of the beam.
_FULL_SHARE, _LEAST_SHARE, _URGENT_SHARE = 0.8, 0.1, 10
_RAISING_SHARE, _PRUNING_SHARE = 4, 0.4  # under limits, while it can raise the bound, or cannot
_FADING = 0.7  # of the share, with each call that finds nothing
_FEW_TASKS = 4  # in a stage: with more, the LP seldom beats the total time
_FEW_UNDER_LIMITS = 4.5  # with more, its pricing seldom ends
_STEPS_BEFORE_LP = 100_000
_STEPS_BEFORE_URGENCY = 1_500_000
_STEPS_BEFORE_CONVEX_LP = 40_000_000  # about its own; so much sooner as the gap has stages


class Learning:
    """Adds the weightings of the linear programs to a pool. Any thread may ask, and one works."""

    def __init__(self, problem: Problem, tasks: Tasks, pool: Pool) -> None:
        self._network, self._tasks, self._pool = problem.network, tasks, pool
        self._few_tasks = len(problem) <= _FEW_TASKS * pool.least_layers
        straight = problem.layout == "straight"
        self._convex_lp_is_open = straight and self._few_tasks and not problem.by_choice
        self._share = _FULL_SHARE
        self._paid_up_to = 0.0  # the beam's steps that the work so far is a share of

    def step(self, run: Run, steps: int, gap: int, rng: np.random.Generator, clock: Clock) -> bool:
        """Do one piece of work if the beam's `steps` allow it, and return whether they did."""
        due = steps > _STEPS_BEFORE_LP and self._pool.has_lp
        if not (due and self._pool.lock.acquire(blocking=False)):
            return False
        try:
            if self._convex_lp_is_open and steps * gap > _STEPS_BEFORE_CONVEX_LP:
                self._solve_convex_lp(clock)
            elif self._paid_up_to <= steps:
                self._work_on_packing_lp(run, steps, rng, clock)
            else:
                return False
        finally:
            self._pool.lock.release()
        return True

    def _solve_convex_lp(self, clock: Clock) -> None:
        from ushape.search.bounds.convex import convex_weighting

        self._convex_lp_is_open = False
        if weighting := convex_weighting(self._network, self._tasks, clock):
            self._pool.add(weighting)

    def _work_on_packing_lp(
        self, run: Run, steps: int, rng: np.random.Generator, clock: Clock
    ) -> None:
        """For the whole network first, then for a state that the run has met."""
        pool = self._pool
        if rng.random() < 0.5:
            state = run.leader(int(rng.integers(run.depth + 1)))
        else:
            state = run.sample(rng.random())
        # The LP of the whole network shows what it is worth only near its end.
        promising, before = self._few_tasks and not pool.root_solved, pool.lp.steps
        if pool.learn(to_flags(state, len(self._network)), clock) or promising:
            self._share = _FULL_SHARE
        else:
            self._share = max(_LEAST_SHARE, _FADING * self._share)
        share = self._share
        if self._tasks.limits.active and not pool.root_solved:  # there it is too slow to wait for
            share = _RAISING_SHARE if pool.lp.ceiling > pool.least_layers else _PRUNING_SHARE
            if len(self._network) > _FEW_UNDER_LIMITS * pool.least_layers:
                share = _LEAST_SHARE
        elif promising and steps > _STEPS_BEFORE_URGENCY:
            share = _URGENT_SHARE
        self._paid_up_to += (pool.lp.steps - before) / share
