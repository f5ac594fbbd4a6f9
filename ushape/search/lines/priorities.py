"""Priority rules: what makes one state look better than another. They prove nothing."""

from functools import cached_property

import numpy as np

from ushape.model.closure import members
from ushape.model.problem import Problem
from ushape.search.kernels.beam.work import Priorities
from ushape.search.kernels.bits import Bits, Floats
from ushape.search.kernels.problem.rules import RuleArrays
from ushape.search.kernels.problem.tasks import Tasks
from ushape.search.lines.limit_rules import LimitRules
from ushape.search.machinery.arrays import from_bits, to_flags

# The most that a mix gives to: clearing the way from either end, and from the entrance; large
# tasks; stages of few tasks; keeping the smallest tasks to fill up later; and chance.
_MOST = np.array([0.4, 0.12, 0.2, 0.025, 0.02, 0.005])
_MOST_WEIGHED = 2_000  # with more tasks, counting them is near enough and far quicker
_MISSES_BEFORE_RESTART = 12
_MOST_URGENCY = 1_000
_LARGEST_FILLER = 0.3  # of the cycle time: the most that states may differ in, and count as alike
_FILLERS_PER_STAGE = 4  # a task is kept to fill up if so many of its size fit a stage
_BASE_VALUE = 0.1  # of its size is added to each task's weight
_NICHES, _CHANCE_OF_NICHES = (0.1, 0.4), 0.8  # the least and the most, as shares of the width
_DIVISIONS_PER_STAGE = 3
_LEAST_BOUND_WEIGHT, _BOUND_WEIGHT_RANGE = 2, 10
_URGENCY_KEPT, _URGENCY_GAINED, _LEAST_URGED_SIZE = 0.9, 0.5, 0.1  # at each miss
_LEAST_URGENCY_USED = 0.3  # by one mix
_RELUCTANCE_SPREAD = 1.5


class PriorityRules:
    """Values of the tasks, mixed anew for each run: no one mix suits all networks."""

    def __init__(self, problem: Problem, tasks: Tasks, rules: RuleArrays) -> None:
        self._problem, self._tasks, self._rules = problem, tasks, rules
        self._size: Floats = tasks.rests / tasks.cycle_time
        limited = problem.network.limits.max_kinds or problem.network.limits.peak
        self._limit_rules = LimitRules(problem, self._size) if limited else None
        self._urgency, self._misses = np.zeros(len(problem)), 0
        self._reluctance = np.ones((2, len(problem)))  # to urge a task on by [side]

    def mix(self, guide: Floats, width: int, plain: bool, rng: np.random.Generator) -> Priorities:
        """Return a random mix, built on the weighting `guide`.

        A `plain` one keeps states however alike they are, so that its run can be a proof. The
        others keep one of the states that differ only in small tasks, and mostly a share for each
        way of dividing the work between the two ends of the network. Under a limit on kinds, half
        of them keep one of the states that differ only in tasks without a label.
        """
        size, short, (head, tail) = self._size, ~self._tasks.long, self._ahead
        ends, entrance, large, few, fillers, noise = rng.random(6) * _MOST
        values = (guide + _BASE_VALUE * size) * (
            1 + ends * np.maximum(head, tail) + entrance * tail
        )
        smallness = np.maximum(0, 1 - _FILLERS_PER_STAGE * size)
        values += large * size**2 - few - fillers * smallness * short
        values *= 1 + noise * rng.standard_normal(len(size))
        values += self._urgency * rng.uniform(_LEAST_URGENCY_USED, 1)
        keys, niches = rng.integers(0, 2**64, len(size), np.uint64), 0
        if not plain:
            keys[short & (size < rng.uniform(0, _LARGEST_FILLER))] = 0
            niches = int(width * rng.uniform(*_NICHES)) * (rng.random() < _CHANCE_OF_NICHES)
            if self._limit_rules and self._limit_rules.labelled.any() and rng.random() < 0.5:
                keys = rng.integers(0, 2**64, len(size), np.uint64) * self._limit_rules.labelled
                niches = 0
        bound_weight = _LEAST_BOUND_WEIGHT * _BOUND_WEIGHT_RANGE ** rng.random()
        if self._limit_rules:
            values += bound_weight * self._limit_rules.mix(rng)
        return Priorities(
            values=values,
            bound_weight=bound_weight,
            order=np.argsort(values, kind="stable").astype(np.int64),
            keys=keys,
            division=_DIVISIONS_PER_STAGE * size * (tail - head),
            niches=niches,
        )

    def missed(self, left_bits: Bits, stage: int, rng: np.random.Generator) -> None:
        """After a run that ended at this state, urge on all that was due, and what leads to it."""
        rules, network, left = self._rules, self._problem.network, from_bits(left_bits)
        due = from_bits(rules.due[min(stage, len(rules.due) - 1)]) & (1 << len(network)) - 1
        if not due & left:
            return
        self._misses += 1
        if not self._misses % _MISSES_BEFORE_RESTART:  # the legs chosen so far may be the fault
            self._urgency[:] = 0
            self._reluctance = rng.lognormal(0, _RELUCTANCE_SPREAD, self._reluctance.shape)
        allowed = list(map(from_bits, np.bitwise_or.reduce(rules.allowed[: stage + 1])))
        wanted, urgent = list(members(due)), 0
        for task in wanted:  # which grows by the mates of what is urged on
            ways = [
                ((before[task] & left).bit_count() * self._reluctance[side, task], before[task])
                for side, before in enumerate((network.ancestors, network.descendants))
                if allowed[side] >> task & 1
            ]
            way = min(ways, default=(0, 0))[1] | 1 << task
            wanted += [int(rules.mate[t]) for t in members(way & ~urgent) if rules.mate[t] != t]
            urgent |= way
        chosen = list(members(urgent))
        self._urgency *= _URGENCY_KEPT
        sizes = self._size[chosen] + _LEAST_URGED_SIZE
        self._urgency[chosen] += _URGENCY_GAINED * (sizes + self._urgency[chosen])
        self._urgency *= min(1, _MOST_URGENCY / (1 + self._urgency.max()))

    @cached_property
    def _ahead(self) -> Floats:
        """The share of all work that lies before each task, and after it."""
        rests, count = self._problem.rests, len(self._problem)
        ahead = self._tasks.beyond[::-1]
        if count > _MOST_WEIGHED:
            counts = [[from_bits(tasks).bit_count() for tasks in side] for side in ahead]
            return np.array(counts) / count
        return np.array(to_flags(ahead, count) @ np.array(rests), float) / max(1, sum(rests))
