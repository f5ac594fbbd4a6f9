"""A line as it stands on the board, feasible or not. Nothing here is ever changed in place."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from ushape.bounds.packing import lower_bound
from ushape.model.feasibility import Violation, find_violations
from ushape.model.limits import NO_LIMITS, Limits
from ushape.model.moves import CurrentLine, Moves
from ushape.model.network import Graph, Network
from ushape.model.problem import Layout, Plan, Problem
from ushape.model.rules import Side

SIDES: tuple[Side, Side] = ("front", "back")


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
    """What is to be balanced. A brief that cannot be used is refused when it is made."""

    graph: Graph
    cycle_time: Fraction
    layout: Layout = "u"
    limits: Limits = NO_LIMITS
    problem: Problem = field(init=False)

    def __post_init__(self) -> None:
        network = Network.of(self.graph, self.limits)
        object.__setattr__(self, "problem", Problem.of(network, self.cycle_time, self.layout))

    @cached_property
    def quick_bound(self) -> int:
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
    """What the solver has shown of a brief, whatever the pins: it needs so many stations."""

    stations: int = 0
    certificate: dict[str, Any] | None = None

    def strength(self) -> tuple[int, bool]:
        return self.stations, self.certificate is not None


@dataclass(frozen=True)
class Line:
    """A task is in one place of `stages`, or in none. A pin holds it wherever it is."""

    brief: Brief
    stages: Stages
    pins: frozenset[str] = frozenset()
    proof: Proof = field(default_factory=Proof)
    today: CurrentLine | None = None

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
    def stations(self) -> int:
        return sum(self.brief.problem.stations_for((*front, *back)) for front, back in self.plan)

    @property
    def bound(self) -> int:
        """No balance of the brief has fewer stations."""
        return max(self.proof.stations, self.brief.quick_bound)

    @cached_property
    def moves(self) -> Moves | None:
        """The moves from today's line, if there is one."""
        network = self.brief.problem.network
        return Moves.between(self.today, network, self.plan) if self.today else None

    def as_current(self) -> CurrentLine:
        """Return this line as one that moves are counted from."""
        places: dict[Hashable, Place] = dict(self.places.items())
        return CurrentLine(
            labels=tuple(map(str, range(1, len(self.stages) + 1))),
            stage_of={task: place.stage - 1 for task, place in places.items()},
            side_of={task: place.side for task, place in places.items()},
        )


@dataclass(frozen=True)
class Desk:
    """All that undo brings back: the line on the board, and the scenarios by name."""

    line: Line
    scenarios: Mapping[str, Line] = field(default_factory=dict)
