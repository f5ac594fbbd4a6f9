"""The integer program, with a function for each family of constraints.

The binary `x[i][k]` puts task i in stage k. A line of M stages has the positions front 1..M,
back M..1, and `done[i][p]` says that task i stands at position p or before it. In these variables
precedence is as tight as it can be written, with two entries a row. They need not be integers:
once the stages are, rounding them at one half keeps every row. Only where a limit tells the legs
apart is there a further binary, `back[i][k]`.

`limits.py` and `moves.py` add their families to this model.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import pulp

from ushape.basics.errors import InputError
from ushape.model.closure import Scale, essential
from ushape.model.problem import Plan, Problem

MAX_CELLS = 600_000  # (tasks + arcs) * positions: about 1 GB in PuLP and HiGHS

FRONT, BACK = 0, 1
_FINEST_GRID = 100_000
_MOST_STATIONS = 1_000


class Sizes(NamedTuple):
    """The coefficients: task i alone needs `stations[i]`, and leaves `rests[i]` in the last."""

    rests: Sequence[int]
    stations: Sequence[int]
    cycle_time: int
    largest: int | None = None  # coefficient in the rows of the limits

    @classmethod
    def exact(cls, problem: Problem) -> Sizes:
        """The problem's own numbers."""
        stations = [problem.stations_for([task]) for task in range(len(problem))]
        return cls(problem.rests, stations, problem.cycle_time)

    @classmethod
    def tame(cls, problem: Problem) -> Sizes:
        """Numbers small enough for a floating-point solver; mostly the exact ones.

        Rests rounded down keep every balance feasible, so bounds hold. A cap on the stations of
        one task shifts the objective by a constant.
        """
        rests, stations, cycle_time, _ = cls.exact(problem)
        grid = min(cycle_time, _FINEST_GRID)
        capped = [min(count, _MOST_STATIONS) for count in stations]
        return cls([rest * grid // cycle_time for rest in rests], capped, grid, _FINEST_GRID)


class Program:
    """Model (2)-(8) for a line of at most `horizon` stages."""

    def __init__(self, problem: Problem, sizes: Sizes, horizon: int) -> None:
        self.problem, self.sizes, self.stages = problem, sizes, range(horizon)
        self.tasks = range(len(problem))
        self.route = [(stage, FRONT) for stage in self.stages]
        if problem.layout == "u":
            self.route += [(stage, BACK) for stage in reversed(self.stages)]
        cells = (len(problem) + sum(map(len, problem.network.successors))) * len(self.route)
        if cells > MAX_CELLS:
            raise InputError(
                f"the network is too large for the integer program: its tasks and arcs at "
                f"{len(self.route):,} positions make {cells:,} cells, and the limit is "
                f"{MAX_CELLS:,}. Use `ushape solve`"
            )
        limits = problem.network.limits
        self.legs_matter = problem.layout == "u" and bool(limits.peak or limits.crossing)
        self.lp = pulp.LpProblem("ushape", pulp.LpMinimize)
        self.open = [self.integer(f"open_{k + 1}", 1) for k in self.stages]
        self.q = [self.integer(f"q_{k + 1}", max(sizes.stations)) for k in self.stages]
        self.x: list[dict[int, Any]] = []
        self.back: list[dict[int, Any]] = []
        self.done: list[list[Any]] = []
        self.objective = pulp.lpSum(self.q)  # (2)

    def rows(self) -> Iterator[Any]:
        """Yield all constraints, and make each task's variables on the way."""
        yield from self._assignment()
        yield from self._capacity()
        yield from self._precedence()
        yield from self._station_counts()
        yield from self._stages_in_order()
        yield from self._together()
        yield from self._apart()

    def _assignment(self) -> Iterator[Any]:
        """(3), (4), (5): a task is in one stage, and `done` rises on the two legs of that stage."""
        for task, first in enumerate(self._first_stages()):
            done: list[Any] = []
            rises: dict[int, dict[int, Any]] = {}
            variable: Any = None
            for stage, side in self.route:
                if stage >= first[side] and self._may_stand(task, stage, side):
                    name = f"done_{task + 1}_{'fb'[side]}{stage + 1}"
                    before, variable = variable, self.share(name)
                    rise = variable - (0 if before is None else before)
                    rises.setdefault(stage, {})[side] = rise
                    yield rise >= 0
                done.append(variable)
            x = {stage: self.integer(f"x_{task + 1}_{stage + 1}", 1) for stage in rises}
            back = {}
            for stage, legs in rises.items():
                yield x[stage] == pulp.lpSum(legs.values())
                if self.legs_matter and BACK in legs:
                    back[stage] = self.integer(f"back_{task + 1}_{stage + 1}", 1)
                    yield back[stage] == legs[BACK]
            # With no position open to a task, the row reads 0 = 1.
            yield pulp.lpSum(x.values() or [self.integer(f"nowhere_{task + 1}", 0)]) == 1
            self.x.append(x)
            self.back.append(back)
            self.done.append(done)

    def _capacity(self) -> Iterator[Any]:
        """(6), with the full stations that (8) gives a long task taken off both sides."""
        rests, cycle_time = self.sizes.rests, self.sizes.cycle_time
        for stage in self.stages:
            load = self.held(stage, enumerate(rests))
            yield load <= cycle_time * self.open[stage]

    def _precedence(self) -> Iterator[Any]:
        """(7): by every position, a task is done if one of its successors is."""
        network = self.problem.network
        for task, successors in enumerate(essential(network.successors, network.descendants)):
            for successor in successors:
                for before, after in zip(self.done[task], self.done[successor], strict=True):
                    if after is not None:
                        yield after <= (0 if before is None else before)

    def _station_counts(self) -> Iterator[Any]:
        """(8) as an equality: the stations of the stage's long task, else 1.

        Two long tasks never fit the stations of the longer one, so "the" long task is right.
        """
        extra = [(task, count - 1) for task, count in enumerate(self.sizes.stations) if count > 1]
        for stage in self.stages:
            yield self.q[stage] == self.open[stage] + self.held(stage, extra)
            if extra:
                yield self.count(stage, [task for task, _ in extra]) <= self.open[stage]

    def _stages_in_order(self) -> Iterator[Any]:
        """Symmetry: the open stages come first. Even a task with no time needs an open stage."""
        for earlier, later in pairwise(self.open):
            yield later <= earlier
        for task in self.tasks:
            if not self.sizes.rests[task]:
                for stage in self.stages:
                    yield self.count(stage, [task]) <= self.open[stage]

    def _together(self) -> Iterator[Any]:
        for rule in self.problem.network.rules.together:
            for a, b in pairwise(rule.tasks):
                for stage in self.stages:
                    if len(difference := self.held(stage, [(a, 1), (b, -1)])):
                        yield difference == 0

    def _apart(self) -> Iterator[Any]:
        for rule in self.problem.network.rules.apart:
            for stage in self.stages:
                yield self.count(stage, rule.tasks) <= self.open[stage]

    def _first_stages(self) -> Iterator[tuple[int, int]]:
        """Yield each task's first stage on each leg: the work that leads up to it must fit."""
        network, rests, cycle_time = self.problem.network, self.sizes.rests, self.sizes.cycle_time
        total = Scale(rests).total
        for task, rest in enumerate(rests):
            head, tail = total(network.ancestors[task]), total(network.descendants[task])
            yield (rest + head - 1) // cycle_time, (rest + tail - 1) // cycle_time

    def _may_stand(self, task: int, stage: int, side: int) -> bool:
        """The rules `fixed_stage` and `fixed_side`, and the symmetry of the two legs."""
        rules = self.problem.network.rules
        return self._only_side(task) in (None, side) and all(
            stage + 1 in rule.stages for rule in rules.fixed_stage if rule.task == task
        )

    def _only_side(self, task: int) -> int | None:
        """Symmetry: in its stage, a first task may as well be in front, and a last one at back.

        That is not so under a peak or a crossing.
        """
        network = self.problem.network
        for rule in network.rules.fixed_side:
            if rule.task == task:
                return FRONT if rule.side == "front" else BACK
        if self.legs_matter:
            return None
        if self.problem.layout == "straight" or not network.predecessors[task]:
            return FRONT
        return None if network.successors[task] else BACK

    def held(self, stage: int, weights: Iterable[tuple[int, int]]) -> Any:
        """Return the summed weight of those of the (task, weight) pairs that are in a stage."""
        x = self.x
        return pulp.lpSum(weight * x[i][stage] for i, weight in weights if weight and stage in x[i])

    def count(self, stage: int, tasks: Iterable[int]) -> Any:
        """Return how many of `tasks` are in a stage."""
        return self.held(stage, [(task, 1) for task in tasks])

    def on_leg(self, stage: int, side: int) -> dict[int, Any]:
        """Return by task whether it is on a leg. All count as in front unless the legs matter."""
        back = {task: of[stage] for task, of in enumerate(self.back) if stage in of}
        if side == BACK:
            return back
        return {task: x[stage] - back.get(task, 0) for task, x in enumerate(self.x) if stage in x}

    def at_most_zero(self, terms: Iterable[tuple[int, Any]]) -> Iterator[Any]:
        """Yield the row for (coefficient, what lies from 0 to 1) pairs, unless it always holds.

        Coefficients that are too large are all divided and rounded down, which only relaxes it.
        """
        terms = [(weight, term) for weight, term in terms if weight]
        if any(weight > 0 for weight, _ in terms):
            divisor = math.gcd(*(weight for weight, _ in terms))
            if self.sizes.largest:
                divisor *= -(-max(abs(w) for w, _ in terms) // (divisor * self.sizes.largest))
            yield pulp.lpSum(weight // divisor * term for weight, term in terms) <= 0

    def values_of(self, plan: Plan) -> dict[str, int]:
        """Return a plan as the values of the variables, by name; those left out are 0.

        HiGHS works out the continuous variables of further families by itself.
        """
        values = {}
        for stage, legs in enumerate(plan):
            values[self.open[stage].name] = 1
            values[self.q[stage].name] = max(
                (self.sizes.stations[t] for leg in legs for t in leg), default=1
            )
            for side, leg in enumerate(legs):
                for task in leg:
                    values[self.x[task][stage].name] = 1
                    if side == BACK and self.legs_matter:
                        values[self.back[task][stage].name] = 1
                    only = self._only_side(task)
                    position = self.route.index((stage, side if only is None else only))
                    values.update((done.name, 1) for done in self.done[task][position:])
        return values

    def plan_of(self, values: dict[str, float]) -> Plan:
        """Return the plan that the values of the variables describe."""
        opened = sum(values[stage.name] > 0.5 for stage in self.open)
        plan: list[tuple[list[int], list[int]]] = [([], []) for _ in self.stages]
        for task, done in enumerate(self.done):
            position = next(p for p, v in enumerate(done) if v is not None and values[v.name] > 0.5)
            stage, side = self.route[position]
            plan[stage][side].append(task)
        # An empty stage that no rule asks for is a waste that only a time limit leaves in.
        gap = self.problem.network.rules.last_gap
        return [legs for stage, legs in enumerate(plan) if any(legs) or stage < min(gap, opened)]

    def integer(self, name: str, most: int) -> Any:
        """Return a new whole variable from 0 to `most`."""
        return self.lp.add_variable(name, 0, most, pulp.LpInteger)

    def share(self, name: str) -> Any:
        """Return a new continuous variable from 0 to 1."""
        return self.lp.add_variable(name, 0, 1)
