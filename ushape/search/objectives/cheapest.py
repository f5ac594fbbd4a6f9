"""The search for the line of the lowest cost under second goals, within so many layers."""

import math
from threading import Lock

import numpy as np

from ushape.model.feasibility import violations
from ushape.model.problem import Plan, Problem
from ushape.search.bounds.pool import Pool
from ushape.search.bounds.windows import Windows
from ushape.search.kernels.beam.proof import EXHAUSTED
from ushape.search.kernels.beam.work import Goal
from ushape.search.kernels.bits import Floats
from ushape.search.kernels.problem.costs import MOVE
from ushape.search.lines.beam import Run, widest
from ushape.search.lines.plans import layers_in
from ushape.search.lines.priorities import PriorityRules
from ushape.search.machinery.arrays import to_flags
from ushape.search.machinery.clock import Clock
from ushape.search.objectives.goals import Goals
from ushape.search.objectives.level import exchange
from ushape.search.objectives.rates import Rates
from ushape.search.objectives.stages import Resources

_GROWTH = 1.2  # of the width, from one beam run to the next
_FIRST_GROWTHS, _MOST_GROWTHS = 6, 100
_PROOF_PERIOD = 5  # one run in so many is a proof run, and so is each after one that succeeded
_POLISHING_RUN = 2  # if this run finds no line, the start is polished
_FIRST_PROOF_STEPS = 50_000
_PROOF_SHARE = 0.3  # of the steps so far, for the next try
_STEPS_PER_RUN = 5_000  # what Python adds to a run
_STEPS_BEFORE_LP = 1_000_000
_LP_SHARE = 0.15
_LONG_LINE = 200  # layers; the runs for a longer one are narrower


class CheapestSearch:
    """The best `plan` with its `cost`; no line of at most `layers` costs less than `least`.

    It is the beam of the first goal, with states that remember what they have cost. Several threads
    may call `finish` at once.
    """

    def __init__(
        self,
        problem: Problem,
        resources: Resources,
        goals: Goals,
        plan: Plan,
        layers: int | None = None,
    ) -> None:
        """Without `layers`, those of the best plan count, and fewer are better than any cost."""
        self._problem, self._resources = problem, resources
        self._goals, self._layers = goals, layers
        self.plan, self.cost = plan, goals.cost(problem, plan)
        self.least = goals.earlier(self.cost)
        self.tasks, self.rules = resources.precedence.tasks(problem), Windows(problem).arrays()
        self.pool = Pool.of(problem, self.tasks)
        self._priority_rules = PriorityRules(problem, self.tasks, self.rules)
        self._lock = Lock()
        self.steps = self._improved_at = self._runs = self._beams = self._lp_steps = 0
        self._prove_next = True
        self._rates = Rates(self.cost, must_find=goals.unit == MOVE)
        self.tolls: tuple[Floats, Floats] | None = None  # for the moves: see `Costs`

    @property
    def bound(self) -> int:
        """The least value of the last goal, where the earlier ones are as good as in `plan`."""
        return (self.least - self._goals.earlier(self.cost)) // self._goals.unit

    @property
    def value(self) -> int:
        """The value of the last goal."""
        return (self.cost - self._goals.earlier(self.cost)) // self._goals.unit

    @property
    def layers(self) -> int:
        """The most layers that a line may have."""
        return self._allowed(self.plan)

    def assume(self, bound: int) -> None:
        """Take a bound on the last goal that was proved elsewhere."""
        with self._lock:
            least = self._goals.earlier(self.cost) + bound * self._goals.unit
            self.least = max(self.least, least)

    def put_off_proof(self) -> None:
        """Let the next run seek a cheaper line."""
        self._prove_next = False

    def finish(self, clock: Clock, patience: float = math.inf) -> None:
        """Search until the cost is proved, time is up, or so many steps have brought nothing."""
        while self.goes_on(clock, patience):
            self.step(clock)

    def goes_on(self, clock: Clock, patience: float) -> bool:
        """Return whether `finish` would take another step."""
        patient = self.steps - self._improved_at < patience
        return self.least < self.cost and patient and clock.left > 0

    def step(self, clock: Clock) -> Plan | None:
        """Run the beam once. Return the line that it found, which need not be the best."""
        with self._lock:
            self._runs += 1
            rng = np.random.default_rng([self._resources.seed, self._runs])
            goal = self._goal(rate := self._rates.draw(rng), rng, clock)
        run = Run(self.tasks, self.rules, goal)
        found = run.plan(self._problem) if run.ending >= 0 else None
        if found or self._runs == _POLISHING_RUN:
            start = found or self.plan
            self.offer(exchange(self._problem, start, self._resources, clock, self._goals, rng))
        with self._lock:
            if found:
                self._rates.note(rate, self._goals.cost(self._problem, found))
            self.steps += run.steps + _STEPS_PER_RUN
            if run.ending == EXHAUSTED:
                self.least = min(self.cost, max(self.least, goal.costs.budget + self._goals.unit))
                self._prove_next = True
        due = self.steps > _STEPS_BEFORE_LP and self.pool.has_lp
        if due and self.pool.lock.acquire(blocking=False):
            try:
                while clock.left and self._lp_steps <= _LP_SHARE * self.steps:
                    self.pool.learn(to_flags(run.sample(rng.random()), len(self._problem)), clock)
                    self._lp_steps = self.pool.lp.steps
            finally:
                self.pool.lock.release()
        return found

    def _goal(self, rate: float, rng: np.random.Generator, clock: Clock) -> Goal:
        """Proof runs raise the bound for as long as they can; the others seek a cheaper plan."""
        proving, self._prove_next = self._prove_next or self._runs % _PROOF_PERIOD == 0, False
        count, layers, for_moves = len(self._problem), self.layers, self._goals.unit == MOVE
        if proving:
            budget, steps = self.least, max(_FIRST_PROOF_STEPS, int(_PROOF_SHARE * self.steps))
            width = steps // count + count
        else:
            self._beams += 1
            # For the moves it seeks to beat its own best, which the mending may then improve.
            to_beat = max(self.cost, self._rates.cost) if for_moves else self.cost
            budget, steps = to_beat - self._goals.unit, 0
            width = int(_GROWTH ** min(_FIRST_GROWTHS + self._beams, _MOST_GROWTHS))
            width = max(1, width * _LONG_LINE // max(layers, _LONG_LINE))
        pool = self.pool
        priorities = self._priority_rules.mix(pool.guide, width, True, rng)
        price = rate * priorities.bound_weight
        costs = self._goals.arrays(self._problem, self.tasks, budget, price, rng)
        if self.tolls:
            costs = costs._replace(tolls=self.tolls[0], worth=self.tolls[1])
        width = min(width, widest(self.tasks, layers, self._resources.memory, costs))
        return Goal(
            layers, pool.table(), pool.capacity, priorities, width, steps, clock.stop, costs
        )

    def _allowed(self, plan: Plan) -> int:
        return self._layers or layers_in(self._problem, plan)

    def offer(self, plan: Plan) -> None:
        """Keep a line if it is better."""
        if self._problem.network.limits.z and violations(self._problem, plan):
            return  # only the exact check can judge a margin that is very close
        cost = self._goals.cost(self._problem, plan)
        with self._lock:
            if (self._allowed(plan), cost) < (self._allowed(self.plan), self.cost):
                if self._goals.earlier(cost) != self._goals.earlier(self.cost):
                    self.least = self._goals.earlier(cost)
                self.plan, self.cost, self._improved_at = plan, cost, self.steps
