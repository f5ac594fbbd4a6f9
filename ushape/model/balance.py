"""A checked balance in the user's ids and units, and its metrics."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from ushape.basics.errors import SolverError
from ushape.model.feasibility import violations
from ushape.model.holding import Holding, stations_in, stations_of
from ushape.model.problem import Layout, Plan, Problem


@dataclass(frozen=True)
class Stage:
    """One place on the line, with its identical stations.

    Attributes
    ----------
    front, back : tuple
        Task ids on the leg going out and the leg coming home, in the order the product meets them.
    stations : int
        The number of parallel stations.
    load : Fraction
        The time of all its tasks.
    idle : Fraction
        `stations` cycle times, less the load and any walk between the legs.
    """

    front: tuple[Hashable, ...]
    back: tuple[Hashable, ...]
    stations: int
    load: Fraction
    idle: Fraction

    @property
    def load_per_station(self) -> Fraction:
        """The time that each station works in a cycle."""
        return self.load / self.stations


class Balance:
    """An assignment of tasks to stages that has passed the feasibility check.

    Solvers make balances; the constructor is private.
    """

    def __init__(self, problem: Problem, plan: Plan) -> None:
        if found := violations(problem, plan):
            raise SolverError(f"a balance failed its check: {'; '.join(found[:5])}")
        self._problem = problem
        self._plan: Plan = tuple([(tuple(front), tuple(back)) for front, back in plan])

    @cached_property
    def stages(self) -> tuple[Stage, ...]:
        """The stages, from the entrance to the bend."""
        problem, network = self._problem, self._problem.network
        rank = {task: position for position, task in enumerate(network.order)}

        def ids(tasks: Sequence[int]) -> tuple[Hashable, ...]:
            return tuple(network.ids[task] for task in sorted(tasks, key=rank.__getitem__))

        def stage(front: Sequence[int], back: Sequence[int]) -> Stage:
            stations = stations_in(problem, front, back)
            load = sum(problem.times[task] for task in (*front, *back))
            walk = problem.crossing if front and back else 0
            idle = stations * problem.cycle_time - load - walk
            return Stage(ids(front), ids(back), stations, *map(problem.in_units, (load, idle)))

        return tuple(stage(front, back) for front, back in self._plan)

    @cached_property
    def stations(self) -> int:
        """The number of stations in all stages."""
        return stations_of(self._problem, self._plan)

    @property
    def layout(self) -> Layout:
        """Either "u" or "straight"."""
        return self._problem.layout

    @property
    def cycle_time(self) -> Fraction:
        """The time between two products."""
        return self._problem.in_units(self._problem.cycle_time)

    @property
    def idle(self) -> Fraction:
        """The idle time of all stations in a cycle."""
        problem = self._problem
        busy = sum(problem.times) + self.crossings * problem.crossing
        return problem.in_units(self.stations * problem.cycle_time - busy)

    @property
    def crossings(self) -> int:
        """The number of stages that work on both legs."""
        return sum(bool(front and back) for front, back in self._plan)

    @property
    def efficiency(self) -> float:
        """The share of the stations' time that is work, from 0 to 1."""
        return sum(self._problem.times) / (self.stations * self._problem.cycle_time)

    @property
    def highest_load(self) -> Fraction:
        """The load per station at the bottleneck."""
        return max(stage.load_per_station for stage in self.stages)

    @property
    def smoothness(self) -> float:
        """The root of the summed squares of each station's distance to the highest load."""
        highest = self.highest_load
        return math.sqrt(
            sum(s.stations * float(highest - s.load_per_station) ** 2 for s in self.stages)
        )

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Balance):
            return NotImplemented
        return (self.layout, self.stages) == (other.layout, other.stages)

    def __hash__(self) -> int:
        return hash((self.layout, self.stages))

    def __repr__(self) -> str:
        return f"<Balance of {self.stations} stations in {len(self._plan)} stages>"


def problem_of(balance: Balance) -> Problem:
    """Return the problem that a balance solves, for use inside the project."""
    return balance._problem


def plan_of(balance: Balance) -> Plan:
    """Return a balance as task numbers, for use inside the project."""
    return balance._plan


def holdings_of(balance: Balance) -> list[Holding]:
    """Return the sums of each stage, for use inside the project."""
    return [Holding.of(balance._problem, front, back) for front, back in balance._plan]
