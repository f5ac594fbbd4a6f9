"""The search for the fewest stations at one cycle time, a turn at a time."""

import math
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
from ushape.search.bounds.windows import Windows
from ushape.search.kernels.beam.proof import DEAD_END, EXHAUSTED, GAVE_UP
from ushape.search.kernels.beam.work import Goal
from ushape.search.kernels.problem.rules import RuleArrays
from ushape.search.lines.beam import Run, widest
from ushape.search.lines.improvement import Improvement
from ushape.search.lines.plans import ample_layers, is_searchable
from ushape.search.lines.priorities import PriorityRules
from ushape.search.machinery.arrays import Precedence
from ushape.search.machinery.clock import Clock
from ushape.search.objectives.findings import Findings
from ushape.search.objectives.turns import Turns

_STEPS_BEFORE_SKELETONS = 10_000  # for each task
_STEPS_PER_SKELETON = 6_000  # for each task; fewer, so that a skeleton tries none of its own


class Resources(NamedTuple):
    """What all searches on one network share."""

    precedence: Precedence
    seed: int
    memory: int  # bytes for one run


class StageSearch:
    """Improves its `findings`, from any number of threads. The arguments are theirs.

    With a `limit`, the annealing can work from a plan that is `near`, such as one for a longer
    cycle time.
    """

    def __init__(
        self,
        problem: Problem,
        resources: Resources,
        least: int = 1,
        plan: Plan | None = None,
        limit: int | None = None,
    ) -> None:
        self.problem, self._resources = problem, resources
        self.findings = Findings(problem, least, plan, limit)
        self.near: Plan | None = None
        reversible = problem.layout == "straight" and not problem.network.rules
        self._turns = Turns(len(problem), reversible, surveys=not problem.by_choice)
        self._annealings, self._searchable = 0, is_searchable(problem)
        self._lock = Lock()
        self._skeletons_tried = Lock()  # never released: one thread tries them, once
        windows = Windows(problem)
        if not windows.possible or any(misfits(problem)):
            self.findings.refute(ample_layers(problem))
        if self.findings.done or not self._searchable:
            return
        self._tasks, self._rules = resources.precedence.tasks(problem), windows.arrays()
        self._pool = Pool.of(problem, self._tasks)
        self._learning, self._ends = Learning(problem, self._tasks, self._pool), Ends()
        self._improvement = Improvement(problem, self._tasks, self._rules, self._pool.blurred)
        self._priority_rules = PriorityRules(problem, self._tasks, self._rules)
        bounds = windows.least_stages, self._pool.least_layers, *limit_bounds(problem).values()
        self.findings.refute(max(bounds) - 1)

    def finish(self, clock: Clock, steps: float = math.inf) -> None:
        """Search until done, or out of time or of steps."""
        while self._is_open and clock.left and self._turns.steps < steps:
            self.step(clock)

    def step(self, clock: Clock) -> None:
        """Give the skeletons or the annealing a turn if one is due, and else the beam."""
        start, steps = self.findings.plan or self.near, self._turns.steps
        late = steps > _STEPS_BEFORE_SKELETONS * len(self.problem)
        if not self._is_open:
            return
        if late and self._skeletons_tried.acquire(blocking=False):
            self._try_skeletons(clock)
        elif start and self._improvement.is_due(len(start), steps):
            self._anneal(start, clock)
        else:
            self._run_beam(clock)

    def _try_skeletons(self, clock: Clock) -> None:
        layers = self.findings.least if self.findings.plan else self.findings.most

        def fits(skeleton: Problem) -> bool | None:
            if not clock.left:
                return None
            resources = self._resources._replace(precedence=Precedence(skeleton.network))
            search = StageSearch(skeleton, resources, limit=layers)
            search.finish(clock, _STEPS_PER_SKELETON * len(skeleton))
            return search.findings.plan is not None if search.findings.done else None

        if skeletons.too_few(self.problem, layers, self._pool.guide, fits):
            self.findings.refute(layers)

    def _anneal(self, start: Plan, clock: Clock) -> None:
        with self._lock:
            self._annealings += 1
            rng = np.random.default_rng([self._resources.seed, self._annealings, 1])
        if self.findings.limit is None:
            plans = self._improvement.shorter(start, self.findings.least, rng, clock)
        else:
            plans = self._improvement.fitted(start, self.findings.limit, rng, clock)
        for plan in plans:
            if not violations(self.problem, plan):
                self.findings.offer(plan)

    def _run_beam(self, clock: Clock) -> None:
        """Try to prove the bound too low, or seek a better plan. Then learn from that run."""
        findings, pool = self.findings, self._pool
        with self._lock:
            turn = self._turns.take(self._rules_unmet)
            rng = np.random.default_rng([self._resources.seed, turn.number])
            layers = findings.least if turn.proof_steps and findings.plan else findings.most
            width = min(turn.width, widest(self._tasks, layers, self._resources.memory))
            priorities = self._priority_rules.mix(pool.guide, width, bool(turn.proof_steps), rng)
        goal = Goal(
            layers, pool.table(), pool.capacity, priorities, width, turn.proof_steps, clock.stop
        )
        if turn.survey_steps:
            self._survey(goal._replace(proof_steps=turn.survey_steps), not turn.backward)
        run = self._run(goal, self._rules, turn.backward)
        if run.ending < 0 and self._rules.active and not turn.proof_steps:
            with self._lock:
                self._priority_rules.missed(run.leader(run.depth), run.stages_reached(), rng)
        if findings.plan or findings.limit is not None:  # the LP cannot help to meet the rules
            self._learn(run, rng, clock)

    def _learn(self, run: Run, rng: np.random.Generator, clock: Clock) -> None:
        """Give the linear programs their share of the work."""
        findings = self.findings
        while not findings.done and clock.left:
            gap = findings.most + 1 - findings.least
            if not self._learning.step(run, self._turns.steps, gap, rng, clock):
                return
            findings.refute(self._pool.least_layers - 1)

    def _survey(self, goal: Goal, backward: bool) -> None:
        """Find out how much work the stages at one end can hold."""
        run = self._run(goal, without_solitary_rule(self._rules), backward)
        if run.ending < 0:
            self._ends.record(run, self._tasks, backward, goal.layers)

    def _run(self, goal: Goal, rules: RuleArrays, backward: bool) -> Run:
        """Run the beam, and record the plan or the bound that it found."""
        tasks = self._resources.precedence.reversed(self._tasks) if backward else self._tasks
        run = Run(tasks, rules, goal._replace(tail=self._ends.tail(backward, goal.layers)))
        with self._lock:
            self._turns.count(run.steps, self._rules_unmet)
            if run.ending == GAVE_UP and goal.proof_steps:
                self._turns.gave_up(backward, goal.proof_steps, run.depth)
            if run.ending == EXHAUSTED and tasks.limits.active:  # the bound is often far too low
                self._turns.prove_again()
        if run.ending >= 0:
            self.findings.offer(run.plan(self.problem, backward))
        elif run.ending == EXHAUSTED or (run.ending == DEAD_END and self._dead_end_is_final(goal)):
            self.findings.refute(goal.layers)
        return run

    @property
    def _is_open(self) -> bool:
        return self._searchable and not self.findings.done

    @property
    def _rules_unmet(self) -> bool:
        return self.findings.plan is None and self._rules.active

    def _dead_end_is_final(self, goal: Goal) -> bool:
        """Return whether a state with no load proves that there is no balance at all.

        Where no rule names a stage and no target presses, any balance, cut down to the tasks of
        that state, would start with a load for it; unless that load needs a long task that is gone.
        """
        problem, network = self.problem, self.problem.network
        needs_long = network.limits.long_tasks_help and any(problem.long)
        return goal.layers == ample_layers(problem) and not (
            network.rules.fixed_stage or needs_long
        )
