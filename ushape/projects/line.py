"""A line as it stands on the board, feasible or not. Nothing here is ever changed in place."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from ushape.basics.demand import NO_DEMAND, Demand
from ushape.model.feasibility import Violation, find_violations
from ushape.model.holding import stations_in
from ushape.model.limits import NO_LIMITS, Limits
from ushape.model.moves import CurrentLine, Moves, Option
from ushape.model.network import Graph, Network
from ushape.model.problem import Layout, Plan, Problem
from ushape.model.rules import Side
from ushape.results.output.record import Conditions

SIDES: tuple[Side, Side] = ("front", "back")

_NO_PRECEDENCE = "No precedence was found"  # how the reader's warning begins


def drop_outdated_warning(graph: Graph) -> None:
    """Take the reader's warning that there is no precedence from a new graph that has some."""
    if graph.number_of_edges() and (warnings := graph.graph.get("warnings")):
        graph.graph["warnings"] = [text for text in warnings if not text.startswith(_NO_PRECEDENCE)]


class Legs(NamedTuple):
    """The task ids of one stage."""

    front: tuple[str, ...] = ()
    back: tuple[str, ...] = ()

    @property
    def tasks(self) -> tuple[str, ...]:
        return self.front + self.back


Stages = tuple[Legs, ...]


class Place(NamedTuple):
    """A leg of a stage, counted from 1. If `new`, of a stage that is opened with that number."""

    stage: int
    side: Side
    new: bool = False


@dataclass(frozen=True, eq=False)
class Brief:
    """What is to be balanced. A brief that cannot be used is refused when it is made.

    The line is balanced to `cycle_time`. After *Meet the demand* that is shorter than the `takt`,
    which `asked` then remembers.
    """

    graph: Graph
    cycle_time: Fraction
    layout: Layout = "u"
    limits: Limits = NO_LIMITS
    demand: Demand = NO_DEMAND
    asked: Fraction | None = None
    conditions: Conditions = field(default_factory=Conditions)  # under which it is simulated
    problem: Problem = field(init=False)

    def __post_init__(self) -> None:
        network = Network.of(self.graph, self.limits)
        object.__setattr__(self, "problem", Problem.of(network, self.cycle_time, self.layout))
        self.demand.running_time(network.unit)  # refuses hours beside times without a unit

    @property
    def takt(self) -> Fraction:
        """The cycle time that the demand asks for."""
        return self.asked or self.demand.cycle_time(self.problem.network.unit) or self.cycle_time

    @property
    def by_demand(self) -> bool:
        """Whether the takt follows from units and hours, and was not given as a number."""
        of_models = sum(self.limits.models.values())
        return self.takt == self.demand.cycle_time(self.problem.network.unit, of_models)

    def balanced_to(self, cycle_time: Fraction) -> Brief:
        """Return the brief at another cycle time, with the same takt."""
        asked = None if cycle_time == self.takt else self.takt
        return replace(self, cycle_time=cycle_time, asked=asked)

    @cached_property
    def quick_bound(self) -> int:
        from ushape.bounds.packing import lower_bound  # exact.verify loads no bound

        return lower_bound(self.problem)

    def ids(self, tasks: Iterable[int]) -> tuple[str, ...]:
        """Return task numbers as ids."""
        return tuple(str(self.problem.network.ids[task]) for task in tasks)

    def stages_of(self, plan: Plan) -> Stages:
        """Return a plan in task ids."""
        return tuple(Legs(self.ids(front), self.ids(back)) for front, back in plan)

    def plan_of(self, stages: Iterable[Legs]) -> Plan:
        """Return stages in task numbers."""
        number = self.problem.network.index
        return [([number[t] for t in front], [number[t] for t in back]) for front, back in stages]


class Proof(NamedTuple):
    """What the solver has shown of a brief, whatever the pins.

    It needs so many `stations`. From the line `today`, it has the `options` of stations and moves.
    """

    stations: int = 0
    certificate: dict[str, Any] | None = None
    today: CurrentLine | None = None
    options: tuple[Option, ...] = ()

    def joined(self, later: Proof) -> Proof:
        """Return the better bound of the two, with the later word on the moves."""
        best = max(later, self, key=lambda proof: (proof.stations, bool(proof.certificate)))
        on_moves = later if later.options else self
        return best._replace(today=on_moves.today, options=on_moves.options)


@dataclass(frozen=True, eq=False)
class Source:
    """The tasks as they were last read from a spreadsheet, and how they were read."""

    graph: Graph
    plan: Mapping[str, Any] = field(default_factory=dict)  # a reading plan, in its stored form
    columns: Mapping[str, list[str]] = field(default_factory=dict)  # read for each limit
    current: str | None = None  # the column of today's stations

    @classmethod
    def of(
        cls, graph: Graph, plan: Mapping[str, Any], limits: Limits, current: str | None = None
    ) -> Source:
        """Return the source of tasks that were read with the columns of some limits."""
        columns: dict[str, list[str]] = {}
        for name, limit in limits.columns():
            columns.setdefault(limit.name, []).append(name)
        return cls(graph, plan, columns, current)


@dataclass(frozen=True)
class Line:
    """A task is in one place of `stages`, or in none. A pin holds it wherever it is."""

    brief: Brief
    stages: Stages
    pins: frozenset[str] = frozenset()
    proof: Proof = field(default_factory=Proof)
    today: CurrentLine | None = None
    source: Source | None = None

    @cached_property
    def plan(self) -> Plan:
        return self.brief.plan_of(self.stages)

    @cached_property
    def places(self) -> Mapping[str, Place]:
        return {
            task: Place(number, side)
            for number, legs in enumerate(self.stages, 1)
            for side, tasks in zip(SIDES, legs, strict=True)
            for task in tasks
        }

    @cached_property
    def violations(self) -> list[Violation]:
        return find_violations(self.brief.problem, self.plan)

    @cached_property
    def staffing(self) -> tuple[int, ...]:
        """The stations of each stage."""
        return tuple(stations_in(self.brief.problem, *legs) for legs in self.plan)

    @property
    def stations(self) -> int:
        return sum(self.staffing)

    @property
    def bound(self) -> int:
        """No balance of the brief has fewer stations."""
        return max(self.proof.stations, self.brief.quick_bound)

    @cached_property
    def moves(self) -> Moves | None:
        """The moves from today's line, if there is one, with what is proved about them."""
        if self.today is None:
            return None
        moves = Moves.between(self.today, self.brief.problem.network, self.plan, self.staffing)
        if self.violations or self.proof.today != self.today:
            return moves
        # What takes so many moves with more stations takes no fewer with these.
        options = self.proof.options
        least = max((o.lower_bound for o in options if o.stations >= self.stations), default=0)
        is_option = any((o.stations, o.moves) == (self.stations, moves.count) for o in options)
        return replace(moves, lower_bound=least, options=options if is_option else ())

    def as_current(self) -> CurrentLine:
        """Return this line as one that moves are counted from."""
        places: dict[Hashable, Place] = dict(self.places.items())
        return CurrentLine(
            labels=tuple(map(str, range(1, len(self.stages) + 1))),
            stage_of={task: place.stage - 1 for task, place in places.items()},
            side_of={task: place.side for task, place in places.items()},
            stations=self.staffing,
        )


@dataclass(frozen=True)
class Desk:
    """All that undo brings back: the line on the board, and the scenarios by name."""

    line: Line
    scenarios: Mapping[str, Line] = field(default_factory=dict)
