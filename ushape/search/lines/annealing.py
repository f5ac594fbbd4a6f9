"""The three ways of annealing a line: from a plan to a line whose stages float, and back."""

import math
from collections.abc import Callable
from itertools import chain
from typing import NamedTuple

import numpy as np

from ushape.model.problem import Plan
from ushape.search.kernels.annealing.anneal import TRIES_PER_TASK, Goal, Regime, anneal
from ushape.search.kernels.annealing.exchange import Trial
from ushape.search.kernels.annealing.line import BEND, EXIT, Line
from ushape.search.kernels.annealing.parts import Draws
from ushape.search.kernels.annealing.prices import Prices
from ushape.search.kernels.bits import Floats
from ushape.search.kernels.problem.rules import RuleArrays
from ushape.search.kernels.problem.tasks import Tasks
from ushape.search.machinery.arrays import choices_for
from ushape.search.machinery.clock import Clock

StageLayers = Callable[[Plan], list[int]]

_STEPS_PER_TRY = 4  # in the beam's steps
_SPARE_MEMBERS = 8  # by which a stage may outgrow the largest
_CELLS_PER_TASK = 10  # for the finest grid
_MOST_PUSHED = 12  # stages
_SPARE_CELLS = 40
_IDLE_FACTORS = 0.7, 1.4  # a recasting takes the idle time times a random factor between these

# Keeps the line feasible, and closes many stages where there is idle time to spare.
_GATHERING = Regime(
    Prices(fine=1e6, overload=0.0, excess=0.0, gathering=1.0),
    first_temperature=0.02,
    last_temperature=0.002,
)

# Works an overload off quickly, by high penalties, and leaves the line's arrangement as it is.
_FORCING = Regime(
    Prices(fine=0.003, overload=1.0, excess=0.0, gathering=0.0),
    first_temperature=0.001,
    last_temperature=0.0004,
    penalty_step=0.2,
    focus=0.2,
)

# Under stage limits, idle time is no measure of what is hard. The penalties find that out.
_RECASTING_UNDER_LIMITS = Regime(
    Prices(fine=0.02, overload=0.24, excess=0.8, gathering=0.0),
    first_temperature=0.08,
    last_temperature=0.001,
    penalty_step=0.4,
    fading=0.9987,
    focus=0.35,
    pushing=0.35,
    draws=Draws(pairs=0.42, nothing=0.11, shortest_zone=40.0, cells_per_task=0.09),
)

_TIGHT, _ROOMY = 0.0004, 0.014  # shares of idle time


def _recasting(idle: float) -> Regime:
    """Melt the line and cool it slowly, where a stage may have this share of `idle` time.

    A line's last stage is saved by which parts of the network face each other across the U, and
    those move only in great heat. The idle time is the scale of all that happens afterwards.
    """
    room = math.log(min(max(idle, _TIGHT), _ROOMY) / _TIGHT, _ROOMY / _TIGHT)

    def between(tight: float, roomy: float) -> float:
        return tight * math.pow(roomy / tight, room)

    return Regime(
        Prices(between(0.0005, 0.018), between(0.8, 0.24), between(2.6, 1.5), gathering=0.0),
        first_temperature=between(0.002, 0.25),
        last_temperature=between(0.00007, 0.0045),
        penalty_step=between(0.002, 0.016),
        fading=0.9996,
        focus=between(0.09, 0.15),
        pushing=between(0.14, 0.25),
        draws=Draws(
            pairs=between(0.76, 0.56), shortest_zone=18.0, cells_per_task=between(2.8, 0.17)
        ),
    )


class _Start(NamedTuple):
    """A plan with the layers of its stages. They keep them for a whole run."""

    plan: Plan
    layers: list[int]

    def stages_within(self, layers: int) -> int:
        return len(self.plan) + layers - sum(self.layers)


class Annealing:
    """Runs of the annealing on one problem, and the `steps` that they have taken.

    Rules must fix no stage. A plan that is returned still has to be checked, because the stages
    that are merged may break a rule.
    """

    def __init__(
        self,
        tasks: Tasks,
        rules: RuleArrays,
        rng: np.random.Generator,
        clock: Clock,
        stage_layers: StageLayers = lambda plan: [1] * len(plan),
    ) -> None:
        self._tasks, self._rules, self._rng, self._clock = tasks, rules, rng, clock
        self._stage_layers = stage_layers
        self.steps_per_sweep = _STEPS_PER_TRY * TRIES_PER_TASK * len(tasks.rests)
        self.steps = 0

    def layers(self, plan: Plan) -> int:
        """Return the layers of a plan."""
        return sum(self._stage_layers(plan))

    def gather(self, plan: Plan, least: int, steps: int) -> Plan:
        """Return another plan with no more layers, and stop early if it has the `least`."""
        start = _Start(plan, self._stage_layers(plan))
        return self._run(start, _GATHERING, start.stages_within(least), steps) or plan

    def force(self, plan: Plan, layers: int, steps: int) -> Plan | None:
        """Return a plan of so many layers that is near the given one, which may be overloaded."""
        if (start := self._shortened(plan, layers)) is None:
            return None
        return self._run(start, _FORCING, start.stages_within(layers), steps)

    def recast(self, plan: Plan, layers: int, steps: int, weights: Floats) -> Plan | None:
        """As `force`, but little of the plan remains. No layer can hold over 1 of the `weights`."""
        regime = _RECASTING_UNDER_LIMITS
        if not self._tasks.limits.active:
            idle = 1 - float(self._tasks.rests.sum()) / self._tasks.cycle_time / max(1, layers)
            regime = _recasting(idle * self._rng.uniform(*_IDLE_FACTORS))
        if (start := self._shortened(plan, layers)) is None:
            return None
        return self._run(start, regime, start.stages_within(layers), steps, weights)

    def _run(
        self, start: _Start, regime: Regime, stages: int, steps: int, weights: Floats | None = None
    ) -> Plan | None:
        tasks, count = self._tasks, len(self._tasks.rests)
        line = _line(tasks, np.zeros(count) if weights is None else weights, start, self._rng)
        empty_part = np.array([0, count, count], np.int64)
        cells = np.tile(empty_part, (_CELLS_PER_TASK * count + _SPARE_CELLS, 1))
        goal = Goal(stages, steps // self.steps_per_sweep + 1, regime, self._clock.stop)
        sweeps = anneal(tasks, self._rules, line, _trial(tasks, line), cells, goal)
        self.steps += (sweeps + 1) * self.steps_per_sweep
        fits = line.load.max() <= tasks.cycle_time and line.long_tasks.max() <= 1
        return _plan(line) if fits and not line.strain.any() else None

    def _shortened(self, plan: Plan, most: int) -> _Start | None:
        """Take one layer after another from the stage, or two neighbours, that it overloads least.

        Two neighbours become one stage, which may have at most one long task.
        """
        line, layers, tasks = list(plan), self._stage_layers(plan), self._tasks
        rests, long, caps = tasks.rests.tolist(), tasks.long.tolist(), tasks.most_layers.tolist()
        while sum(layers) > most:
            options = []
            wide = [(k, k + 1) for k, count in enumerate(layers) if count > 1]
            for first, end in [*wide, *((k, k + 2) for k in range(len(line) - 1))]:
                members = [task for legs in line[first:end] for leg in legs for task in leg]
                fewer = sum(layers[first:end]) - 1
                allowed = min(map(caps.__getitem__, members), default=1)
                if fewer <= allowed and sum(long[task] for task in members) <= 1:
                    overload = sum(rests[task] for task in members) - fewer * tasks.cycle_time
                    options.append((overload, first, end, fewer))
            if not options:
                return None
            _, first, end, fewer = min(options)
            fronts, backs = zip(*line[first:end], strict=True)
            line[first:end] = [([*chain(*fronts)], [*chain(*backs)])]
            layers[first:end] = [fewer]
        return _Start(line, layers)


def _line(tasks: Tasks, weights: Floats, start: _Start, rng: np.random.Generator) -> Line:
    plan, count, stages = start.plan, len(tasks.rests), len(start.plan)
    choice = choices_for(tasks, start.layers)
    further = tasks.choices[choice] - 1
    place = np.arange(1, stages + 1, dtype=np.int64) * (BEND // (stages + 1))
    size = np.array([len(front) + len(back) for front, back in plan], np.int64)
    members = np.full((stages, size.max() + _SPARE_MEMBERS), count, np.int64)
    stage, at_back = np.empty(count, np.int64), np.zeros(count, bool)
    for number, (front, back) in enumerate(plan):
        members[number, : size[number]] = load = [*front, *back]
        stage[load], at_back[list(back)] = number, True
    rests, long = np.append(tasks.rests, 0), np.append(tasks.long, 0).astype(np.int64)
    weights = np.append(weights, 0.0)
    return Line(
        rests=rests,
        long=long,
        weights=weights,
        penalties=np.zeros(count + 1),
        stage=stage,
        position=np.where(at_back, EXIT - place[stage], place[stage]),
        members=members,
        size=size,
        choice=choice,
        load=rests[members].sum(axis=1) - further * tasks.cycle_time,
        strain=np.zeros(stages),
        long_tasks=long[members].sum(axis=1),
        weight=weights[members].sum(axis=1) - further,
        penalty=np.zeros(stages),
        place=place,
        troubled=np.zeros(count, np.int64),
        random=rng.integers(1, 2**64, 1, np.uint64),
    )


def _trial(tasks: Tasks, line: Line) -> Trial:
    count = len(line.stage)
    return Trial(
        members=np.empty((2, line.members.shape[1] + 1), np.int64),
        size=np.zeros(2, np.int64),
        place=np.zeros(2, np.int64),
        window=np.zeros((count, 2), np.int64),
        position=np.zeros(count, np.int64),
        strain=np.zeros(2),
        sums=np.zeros(tasks.limits.columns, np.int64),
        pushed=np.zeros(_MOST_PUSHED, np.int64),
    )


def _plan(line: Line) -> Plan:
    legs: list[tuple[list[int], list[int]]] = [([], []) for _ in line.size]
    for task, stage in enumerate(line.stage.tolist()):
        legs[stage][bool(line.position[task] > BEND)].append(task)
    return [legs[stage] for stage in np.argsort(line.place, kind="stable") if line.size[stage]]
