"""The integer program, with a function for each family of constraints.

The binary `x[i][k]` puts task i in stage k. A line of M stages has the positions front 1..M,
back M..1, and `done[i][p]` says that task i stands at position p or before it. In these variables
precedence is as tight as it can be written, with two entries a row. They need not be integers:
once the stages are, rounding them at one half keeps every row. Only where a limit tells the legs
apart is there a further binary, `back[i][k]`.

A stage's *layers* are its stations, less those that its long tasks fill alone. By the paper's rule
an open stage has one layer. With stations by choice, the layers are a variable.

`limits.py` and `moves.py` add their families to this model.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import pulp

from exact.mip.start import layers_in
from ushape.basics.errors import InputError
from ushape.model.closure import Scale, essential
from ushape.model.problem import Plan, Problem

MAX_CELLS = 600_000  # (tasks + arcs) * positions: about 1 GB in PuLP and HiGHS

FRONT, BACK = 0, 1
_FINEST_GRID = 100_000
_MOST_STATIONS = 1_000


class Sizes(NamedTuple):
    """The coefficients: task i fills `full[i]` stations alone, and leaves `rests[i]`."""

    rests: Sequence[int]
    full: Sequence[int]
    cycle_time: int
    largest: int | None = None  # coefficient in the rows of the limits

    @classmethod
    def exact(cls, problem: Problem) -> Sizes:
        """The problem's own numbers."""
        return cls(problem.rests, problem.full_stations, problem.cycle_time)

    @classmethod
    def tame(cls, problem: Problem) -> Sizes:
        """Numbers small enough for a floating-point solver; mostly the exact ones.

        Rests rounded down keep every balance feasible, so bounds hold. A cap on the stations of
        one task shifts the objective by a constant.
        """
        rests, full, cycle_time, _ = cls.exact(problem)
        grid = min(cycle_time, _FINEST_GRID)
        capped = [min(count, _MOST_STATIONS) for count in full]
        return cls([rest * grid // cycle_time for rest in rests], capped, grid, _FINEST_GRID)


class Program:
    """Model (2)-(8) for a line of at most `horizon` layers."""

    def __init__(self, problem: Problem, sizes: Sizes, horizon: int) -> None:
        self.problem, self.sizes, self.horizon = problem, sizes, horizon
        self.stages, self.tasks = range(min(horizon, problem.longest_line)), range(len(problem))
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
        self.legs_matter = problem.layout == "u" and limits.legs_matter
        self._most_layers = min(problem.most_layers, horizon)
        self._choice = min(limits.max_parallel, self._most_layers + sum(sizes.full))
        self._forced = [  # the stations that each task forces, as `sizes` counts them
            problem.stations_for([task]) - problem.full_stations[task] + sizes.full[task]
            for task in self.tasks
        ]
        self._most_stations = max(self._choice, *self._forced)
        self.lp = pulp.LpProblem("ushape", pulp.LpMinimize)
        self.open = self.layers = [self.integer(f"open_{k + 1}", 1) for k in self.stages]
        if problem.by_choice:
            self.layers = [self.integer(f"layers_{k + 1}", self._most_layers) for k in self.stages]
        self.q = [self.integer(f"q_{k + 1}", self._most_stations) for k in self.stages]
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
        yield from self._stations_by_choice()
        yield from self._caps()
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
            yield load <= cycle_time * self.layers[stage]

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
        full = [(task, count) for task, count in enumerate(self.sizes.full) if count]
        for stage in self.stages:
            yield self.q[stage] == self.layers[stage] + self.held(stage, full)
            if full and not self.problem.by_choice:
                yield self.count(stage, [task for task, _ in full]) <= self.open[stage]

    def _stations_by_choice(self) -> Iterator[Any]:
        """In place of (8): at most K stations, or as many as the one task that `leads` forces.

        That a stage has enough stations follows from (6) and the limits. That it has no more than
        enough follows from the objective.
        """
        if not self.problem.by_choice:
            return
        yield pulp.lpSum(self.layers) <= self.horizon
        above = [task for task in self.tasks if self._forced[task] > self._choice]
        for stage, is_open in enumerate(self.open):
            yield self.layers[stage] >= is_open
            yield self.layers[stage] <= self._most_layers * is_open
            present = [task for task in above if stage in self.x[task]]
            leads = {task: self.share(f"leads_{task + 1}_{stage + 1}") for task in present}
            yield from (leads[task] <= self.x[task][stage] for task in present)
            if leads:
                yield pulp.lpSum(leads.values()) <= is_open
            forced = ((self._forced[task] - self._choice) * leads[task] for task in present)
            yield self.q[stage] <= self._choice * is_open + pulp.lpSum(forced)

    def _caps(self) -> Iterator[Any]:
        """The rule `max_parallel`: the stage of this task has at most so many stations."""
        for task, cap in self.problem.network.rules.caps.items():
            if (barred := self._most_stations - cap) > 0:
                for stage, inside in self.x[task].items():
                    yield self.q[stage] + barred * inside <= self._most_stations * self.open[stage]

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
        network, rests = self.problem.network, self.sizes.rests
        total, room = Scale(rests).total, self._most_layers * self.sizes.cycle_time
        for task, rest in enumerate(rests):
            head, tail = total(network.ancestors[task]), total(network.descendants[task])
            yield (rest + head - 1) // room, (rest + tail - 1) // room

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
        """Yield the row for (coefficient, what is never below 0) pairs, unless it always holds.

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
            tasks, layers = [*legs[FRONT], *legs[BACK]], layers_in(self.problem, *legs)
            values[self.open[stage].name] = 1
            values[self.layers[stage].name] = layers
            values[self.q[stage].name] = layers + sum(self.sizes.full[task] for task in tasks)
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
