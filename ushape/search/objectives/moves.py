"""The search for the fewest moves. The beam takes turns with the mending and with a bound.

The beam settles a small line, or one that needs few moves, before the others get a turn.
"""

import math
from collections.abc import Sequence
from threading import Lock

import numpy as np

from ushape.model.feasibility import violations
from ushape.model.problem import Plan, Problem
from ushape.search.bounds.moves import MoveBound
from ushape.search.lines.mending import STEPS_PER_TRY, Draft, Mending
from ushape.search.machinery.clock import Clock
from ushape.search.objectives.cheapest import CheapestSearch
from ushape.search.objectives.goals import Goals
from ushape.search.objectives.stages import Resources

# The beam's *work* is its steps times the tasks, since it counts the moves ahead of each state.
_WORK_ALONE = 5_000_000
_HEAD_START = 2_500  # steps for each move of the best line: the beam is slow to save very many
_MENDING_SHARE, _BOUND_SHARE = 0.02, 0.007  # steps for one unit of that work
_LOSERS_SHARE = 0.2  # of its usual share is left to the mending while the beam leads
_LARGE_GAIN = 0.1  # of the moves; after it, the mending need not wait for its share
_GAP_IN_REACH = 50  # moves; with a wider gap, a proof run should not come first
_BOUND_TURN = 1_000_000  # steps

_FIRST_SWEEPS, _MOST_DOUBLINGS = 2_000, 3
_LOW_PRICE, _MIDDLE_PRICE, _HIGH_PRICE = 10.0, 50.0, 400.0  # moves for a cycle time of overload
_POLISHING_SWEEPS = 500
_SELDOM = 3  # where today's line does not mend, one pair of runs in so many tries it again


class MovesSearch:
    """The `beam` holds the best line and the bound. Several threads may call `finish` at once."""

    def __init__(
        self,
        problem: Problem,
        resources: Resources,
        homes: Sequence[int | None],
        plan: Plan,
        layers: int | None = None,
    ) -> None:
        self.beam = beam = CheapestSearch(problem, resources, Goals(homes), plan, layers)
        self._problem, self._homes, self._seed = problem, homes, resources.seed
        self._mending = Mending(problem, beam.tasks, beam.rules, homes)
        self._can_bound = not problem.by_choice
        self._can_mend = not (problem.by_choice or problem.network.rules.fixed_stage)
        self._bound: MoveBound | None = None
        self._today_mends = False  # whether a run from today's line has met a line
        self._beam_leads = False  # whether the best line stems from it
        self._runs = self._mending_steps = 0
        self._moves_before = math.inf  # when the last pair of runs began
        self._lock, self._bounding = Lock(), Lock()

    def finish(self, clock: Clock, patience: float) -> None:
        """Search until the moves are proved, time is up, or the beam has lost its patience."""
        while self.beam.goes_on(clock, patience):
            steps = self.beam.steps + _HEAD_START * self.beam.value
            earned = len(self._problem) * steps - _WORK_ALONE
            if self._bound_is_due(_BOUND_SHARE * earned):
                self.raise_bound(clock)
            elif earned > 0 and self._mending_is_due():
                self.mend(clock)
            else:
                self._run_beam(clock, polish=earned > 0 and self._can_mend)

    def _bound_is_due(self, steps: float) -> bool:
        if not self._can_bound or self._bounding.locked():
            return False
        bound = self._bound
        return steps > 0 if bound is None else bound.steps < steps and not bound.exhausted

    def _mending_is_due(self) -> bool:
        """The beam fills stages exactly. So it does better where hardly any idle time is left."""
        share = _MENDING_SHARE * len(self._problem) * self.beam.steps
        gaining = self.beam.value <= (1 - _LARGE_GAIN) * self._moves_before
        if self._beam_leads:
            share, gaining = _LOSERS_SHARE * share, False
        return self._can_mend and (self._runs % 2 == 1 or gaining or self._mending_steps < share)

    def raise_bound(self, clock: Clock) -> None:
        """Work on the Lagrangian bound. One for more stages holds for fewer too."""
        beam = self.beam
        with self._bounding:
            if self._bound is None:
                self._bound = MoveBound(beam.tasks, self._homes, beam.layers)
                self._bound.start_from(beam.pool.guide, clock)
            self._bound.improve(beam.value, _BOUND_TURN, clock)
            beam.assume(self._bound.least)
            beam.tolls = self._bound.tolls()

    def mend(self, clock: Clock) -> None:
        """Run the annealing once: from today's line, or by turns from the best line."""
        with self._lock:
            rng = np.random.default_rng([self._seed, self._runs, 2])
            doublings, from_best = divmod(self._runs, 2)
            self._runs += 1
            if not from_best:
                self._moves_before = self.beam.value
            if self.beam.value - self.beam.bound > _GAP_IN_REACH:
                self.beam.put_off_proof()
        sweeps = _FIRST_SWEEPS * 2 ** min(doublings, _MOST_DOUBLINGS)
        stages, before = self.beam.layers, self.beam.value
        if not from_best and (self._today_mends or doublings % _SELDOM == 0):
            draft, found = self._run(
                self._mending.today(stages, rng), sweeps, _LOW_PRICE, rng, clock
            )
            if not found:
                _, found = self._run(draft, sweeps // 2, _HIGH_PRICE, rng, clock)
            self._today_mends |= found
        else:
            price = _MIDDLE_PRICE if self._today_mends else _HIGH_PRICE
            self._run(self._mending.around(self.beam.plan, stages, rng), sweeps, price, rng, clock)
        self._beam_leads &= self.beam.value > (1 - _LARGE_GAIN) * before

    def _run_beam(self, clock: Clock, polish: bool) -> None:
        """Give the beam a turn, and mend the line that it finds."""
        before = self.beam.value
        if (found := self.beam.step(clock)) and polish:
            rng = np.random.default_rng([self._seed, self.beam.steps, 3])
            draft = self._mending.around(found, self.beam.layers, rng)
            self._run(draft, _POLISHING_SWEEPS, _HIGH_PRICE, rng, clock)
            self._beam_leads |= self.beam.value < before

    def _run(
        self, draft: Draft, sweeps: int, price: float, rng: np.random.Generator, clock: Clock
    ) -> tuple[Draft, bool]:
        """Return the draft after a run, and whether the run met a line."""
        with self._lock:
            self._mending_steps += sweeps * len(self._problem) * STEPS_PER_TRY
        draft, plan = self._mending.run(draft, sweeps, price, self.beam.pool.guide, rng, clock)
        if plan is not None and not violations(self._problem, plan):
            self.beam.offer(plan)
        return draft, plan is not None
