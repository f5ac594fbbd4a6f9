"""The search for the fewest stages at one cycle time, a run at a time."""

from __future__ import annotations

import math
from enum import Enum, auto
from threading import Lock
from typing import NamedTuple

import numpy as np

from ushape.bounds.limits import limit_bounds
from ushape.model.conflict import misfits
from ushape.model.feasibility import violations
from ushape.model.problem import Plan, Problem
from ushape.search.bounds import skeletons
from ushape.search.bounds.ends import Ends, without_solitary_rule
from ushape.search.bounds.learning import Learning
from ushape.search.bounds.pool import Pool
from ushape.search.bounds.proofs import Proofs
from ushape.search.bounds.windows import Windows
from ushape.search.kernels.beam.proof import DEAD_END, EXHAUSTED, GAVE_UP
from ushape.search.kernels.beam.work import Goal
from ushape.search.kernels.problem.rules import RuleArrays
from ushape.search.lines.beam import Run, widest
from ushape.search.lines.improvement import Improvement
from ushape.search.lines.priorities import PriorityRules
from ushape.search.machinery.arrays import Precedence
from ushape.search.machinery.clock import Clock

_GROWTH = 1.25  # of the width, from one run to the next
_STEPS_BEFORE_SURVEYS = 40_000
_STEPS_BEFORE_SKELETONS = 10_000  # for each task
_STEPS_PER_SKELETON = 6_000  # for each task; fewer, so that a skeleton tries none of its own
_STEPS_PER_RUN = 5_000  # what Python adds to a run, in the beam's steps


class Verdict(Enum):
    """What is known about a plan within the limit."""

    FOUND = auto()
    REFUTED = auto()
    OPEN = auto()


class Resources(NamedTuple):
    """What all searches on one network share."""

    precedence: Precedence
    seed: int
    memory: int  # bytes for one run


class StageSearch:
    """The best `plan` so far, and the stages that any plan needs at `least`.

    With a `limit`, only plans of at most so many stages count, and the first one ends the search.
    The annealing can then work from a plan that is `near`, such as one for a longer cycle time.
    Several threads may call `step` at once.
    """

    def __init__(
        self,
        problem: Problem,
        resources: Resources,
        least: int = 1,
        plan: Plan | None = None,
        limit: int | None = None,
    ) -> None:
        self.problem, self.plan, self._resources, self._limit = problem, plan, resources, limit
        self.near: Plan | None = None
        self.steps = self._runs = self._slow_runs = self._turns = 0
        self._lock = Lock()
        self._skeletons_tried = Lock()  # never released: one thread tries them, once
        self._longest = problem.longest_line
        windows = Windows(problem)
        if not windows.possible or any(misfits(problem)):
            self.least = self._longest + 1
            return
        self._tasks, self._rules = resources.precedence.tasks(problem), windows.arrays()
        self._pool = Pool.of(problem, self._tasks)
        self._learning, self._ends = Learning(problem, self._tasks, self._pool), Ends()
        self._proofs = Proofs()
        self._improvement = Improvement(self._tasks, self._rules, self._pool.blurred)
        self._priority_rules = PriorityRules(problem, self._tasks, self._rules)
        self.least = max(
            least, windows.least_stages, self._pool.least_stages, *limit_bounds(problem).values()
        )

    @property
    def done(self) -> bool:
        """Whether nothing is left to find out."""
        within_limit = self._limit is not None and self.plan is not None
        nothing_better = self.least > self._most
        return within_limit or nothing_better

    def verdict(self) -> tuple[Verdict, Plan | None]:
        """Return whether there is a plan, and that plan, as they stand at one moment."""
        with self._lock:
            if self.plan is not None:
                return Verdict.FOUND, self.plan
            return Verdict.REFUTED if self.done else Verdict.OPEN, None

    @property
    def _most(self) -> int:
        """The most stages that a plan can have and be of use."""
        most = self._longest if self.plan is None else len(self.plan) - 1
        return most if self._limit is None else min(most, self._limit)

    def finish(self, clock: Clock, steps: float = math.inf) -> None:
        """Search until done, or out of time or of steps."""
        while not self.done and clock.left and self.steps < steps:
            self.step(clock)

    def step(self, clock: Clock) -> None:
        """Give the skeletons or the annealing a turn if one is due, and else the beam."""
        start = self.plan or self.near
        late = self.steps > _STEPS_BEFORE_SKELETONS * len(self.problem)
        if late and self._skeletons_tried.acquire(blocking=False):
            self._try_skeletons(clock)
        elif start and not self.done and self._improvement.is_due(len(start), self.steps):
            self._anneal(start, clock)
        else:
            self._run_beam(clock)

    def _try_skeletons(self, clock: Clock) -> None:
        stages = self.least if self.plan else self._most

        def fits(skeleton: Problem) -> bool | None:
            if not clock.left:
                return None
            resources = self._resources._replace(precedence=Precedence(skeleton.network))
            search = StageSearch(skeleton, resources, limit=stages)
            search.finish(clock, _STEPS_PER_SKELETON * len(skeleton))
            return search.plan is not None if search.done else None

        if skeletons.too_few(self.problem, stages, self._pool.guide, fits):
            with self._lock:
                self.least = max(self.least, stages + 1)

    def _anneal(self, start: Plan, clock: Clock) -> None:
        with self._lock:
            self._turns += 1
            rng = np.random.default_rng([self._resources.seed, self._turns, 1])
        if self._limit is None:
            plans = self._improvement.shorter(start, self.least, rng, clock)
        else:
            plans = self._improvement.fitted(start, self._limit, rng, clock)
        for plan in plans:
            if not violations(self.problem, plan):
                with self._lock:
                    self._offer(plan)

    def _run_beam(self, clock: Clock) -> None:
        """Run the beam once, a little wider than the last time, and learn from where it went."""
        with self._lock:
            if self.done:
                return
            attempt, self._runs = self._runs, self._runs + 1
            rng = np.random.default_rng([self._resources.seed, attempt])
            # Until the rules are met once, many narrow runs teach more than a few wide ones.
            proving = attempt % (12 if self.plan is None and self._rules.active else 3) == 1
            # A straight line with no rules can be built from either end; one is often far easier.
            reversible = self._tasks.sides == 1 and not self._rules.active
            backward = reversible and attempt % 2 == 1
            if proving and reversible:
                backward = self._proofs.better_end(if_equal=backward)
            proof_steps = self._proofs.steps(backward, self.steps) if proving else 0
            goal = self._goal(attempt, proof_steps, rng, clock)
        if reversible and proving and self.steps > _STEPS_BEFORE_SURVEYS:
            self._survey(goal, not backward)
        run = self._run(goal, self._rules, backward)
        if run.ending < 0 and not proving:
            with self._lock:
                self._priority_rules.missed(run.leader(run.depth), run.depth, rng)
        if self.plan or self._limit is not None:  # the LP cannot help to meet the rules
            self._learn(run, rng, clock)

    def _learn(self, run: Run, rng: np.random.Generator, clock: Clock) -> None:
        """Give the linear programs their share of the work."""
        while not self.done and clock.left:
            if not self._learning.step(run, self.steps, self._most + 1 - self.least, rng, clock):
                return
            with self._lock:
                self.least = max(self.least, self._pool.least_stages)

    def _survey(self, goal: Goal, backward: bool) -> None:
        """Find out how much work the stages at one end can hold."""
        goal = goal._replace(proof_steps=self._proofs.survey_steps(backward, self.steps))
        run = self._run(goal, without_solitary_rule(self._rules), backward)
        if run.ending < 0:
            self._ends.record(run, self._tasks, backward, goal.stages)

    def _run(self, goal: Goal, rules: RuleArrays, backward: bool) -> Run:
        """Run the beam, and record the plan or the bound that it found."""
        tasks = self._resources.precedence.reversed(self._tasks) if backward else self._tasks
        run = Run(tasks, rules, goal._replace(tail=self._ends.tail(backward, goal.stages)))
        with self._lock:
            self.steps += run.steps + _STEPS_PER_RUN
            self._slow_runs += self.plan is None and self._rules.active
            if run.ending >= 0:
                self._offer(run.plan(self.problem, backward))
            elif run.ending == EXHAUSTED:
                self.least = max(self.least, goal.stages + 1)
            elif run.ending == GAVE_UP and goal.proof_steps:
                self._proofs.record(backward, goal.proof_steps, run.depth)
            elif run.ending == DEAD_END and self._dead_end_is_final(goal.stages):
                self.least = self._longest + 1
        return run

    def _offer(self, plan: Plan) -> None:
        """Keep a better plan. Only the exact check can judge a margin that is very close."""
        doubtful = self.problem.network.limits.z
        if len(plan) <= self._most and not (doubtful and violations(self.problem, plan)):
            self.plan = plan

    def _goal(self, attempt: int, steps: int, rng: np.random.Generator, clock: Clock) -> Goal:
        """With `steps` a run tries to prove the bound too low; without, it seeks a better plan."""
        stages = self.least if steps and self.plan else self._most
        if steps:
            width = steps // (2 * len(self.problem)) + len(self.problem)
        else:
            width = int(_GROWTH ** min(2 + attempt - 0.85 * self._slow_runs, 100))
        width = min(width, widest(self._tasks, stages, self._resources.memory))
        pool = self._pool
        priorities = self._priority_rules.mix(pool.guide, width, bool(steps), rng)
        return Goal(stages, pool.table(), pool.capacity, priorities, width, steps, clock.stop)

    def _dead_end_is_final(self, stages: int) -> bool:
        """Return whether a state with no load proves that there is no balance at all.

        Where no rule names a stage and no target presses, any balance, cut down to the tasks of
        that state, would start with a load for it; unless that load needs a long task that is gone.
        """
        network = self.problem.network
        needs_long = network.limits.long_tasks_help and any(self.problem.long)
        return stages == self._longest and not (network.rules.fixed_stage or needs_long)
