"""A validated, frozen copy of the user's graph, with tasks numbered and times made whole."""

from __future__ import annotations

import heapq
import math
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from numbers import Real
from typing import TYPE_CHECKING, Any, TypeAlias, assert_never

import networkx as nx

from ushape.basics.errors import InputError
from ushape.basics.numbers import decimal_places, exact, show
from ushape.basics.sizes import MAX_ARCS, MAX_TASKS, MAX_TICKS
from ushape.basics.wording import counted, listed, printable, quoted
from ushape.model import closure
from ushape.model.limits import NO_LIMITS, Limits
from ushape.model.quantities import Column, Quantities, column_of
from ushape.model.rules import (
    Apart,
    FixedSide,
    FixedStage,
    MaxParallel,
    Rule,
    Rules,
    Together,
    rules_of,
    show_stages,
)
from ushape.model.study import Study

if TYPE_CHECKING:
    Graph: TypeAlias = nx.DiGraph[Any]
else:
    Graph = nx.DiGraph  # generic in the type stubs only

_FINEST_GRID = 10**6  # further decimals of models and deviations are computed, not measured
_PLAIN = (int, str, Decimal, Real)


@dataclass(frozen=True)
class Machine:
    """The machine of a task, with times in the user's unit."""

    task: int
    time: Fraction  # that it runs by itself
    count: int
    cycle_time: Fraction  # the shortest that so many of it allow


@dataclass(frozen=True, eq=False, repr=False)
class Network:
    """Tasks 0..n-1 in the order of the input. Task i takes `ticks[i] / scale` units of time."""

    ids: tuple[Hashable, ...]
    descriptions: tuple[str, ...]
    ticks: tuple[int, ...]
    scale: int
    predecessors: tuple[tuple[int, ...], ...]
    successors: tuple[tuple[int, ...], ...]
    order: tuple[int, ...]  # topological, and as near to the input's order as that allows
    rules: Rules
    limits: Limits
    quantities: Quantities
    study: Study
    cells: tuple[Mapping[str, Any], ...]  # a copy of each task's plain attributes
    title: str  # the name of the file, or ""
    unit: str | None  # of the times
    warnings: tuple[str, ...]  # the reader's doubts, which travel with every result

    @classmethod
    def of(cls, graph: Graph, limits: Limits = NO_LIMITS) -> Network:
        """Validate and copy a graph whose nodes have a `time`, and what the limits name."""
        _check_shape(graph)
        nodes = list(graph.nodes(data=True))
        index = {name: task for task, name in enumerate(graph)}
        number = index.__getitem__
        successors = tuple([tuple(map(number, after)) for _, after in graph.adjacency()])
        predecessors = _reversed(successors)
        order = _topological_order(predecessors, successors)
        if len(order) < len(nodes):
            raise InputError(describe_cycle(graph))
        quantities = Quantities.of(nodes, limits)
        ticks, scale = _scaled(
            quantities.mean_times(limits)
            if limits.models
            else [_time_of(name, attributes) for name, attributes in nodes]
        )
        unit, warnings = graph.graph.get("unit"), graph.graph.get("warnings")
        return cls(
            ids=tuple(index),
            descriptions=tuple([str(node.get("description") or "") for _, node in nodes]),
            ticks=ticks,
            scale=scale,
            predecessors=predecessors,
            successors=successors,
            order=order,
            rules=rules_of(nodes),
            limits=limits,
            quantities=quantities,
            study=Study.of(nodes),
            cells=tuple([_plain(node) for _, node in nodes]),
            title=str(graph.name),
            unit=unit if isinstance(unit, str) and unit else None,
            warnings=tuple(map(str, warnings)) if isinstance(warnings, list | tuple) else (),
        )

    def __len__(self) -> int:
        return len(self.ids)

    @cached_property
    def ancestors(self) -> list[int]:
        """For each task, the bitset of all that must come before it."""
        return closure.sweep(self.order, self.predecessors)

    @cached_property
    def descendants(self) -> list[int]:
        """For each task, the bitset of all that must come after it."""
        return closure.sweep(reversed(self.order), self.successors)

    @cached_property
    def index(self) -> dict[Hashable, int]:
        """The number of each task id."""
        return {name: task for task, name in enumerate(self.ids)}

    @cached_property
    def machines(self) -> tuple[Machine, ...]:
        """The machines of the tasks that have a machine time."""
        if not (times := self.quantities.machine_times):
            return ()
        return tuple(
            Machine(task, times.at(task), count, (self.time(task) + times.at(task)) / count)
            for task, count in enumerate(self.quantities.machine_counts)
            if count
        )

    @cached_property
    def least_cycle_time(self) -> Fraction:
        """The shortest cycle time that the machines allow, whatever the balance; or 0."""
        return max((machine.cycle_time for machine in self.machines), default=Fraction(0))

    @cached_property
    def step(self) -> Fraction:
        """The distance between the cycle times that are tried: the last decimal of any time.

        Deviations count where they limit a stage.
        """
        quantities = self.quantities
        deviations = quantities.deviations if self.limits.z else None
        columns = filter(None, (*quantities.models.values(), deviations, quantities.machine_times))
        grids = (min(_whole_decimals(column.scale), _FINEST_GRID) for column in columns)
        grid = math.lcm(self.scale, *grids)
        fits = sum(self.ticks) * (grid // self.scale) <= MAX_TICKS
        return Fraction(1, grid if fits else self.scale)

    def on_grid(self, through: Fraction | None = None) -> Network:
        """Return the network in ticks of its `step`, or in finer ones that reach a cycle time."""
        scale = self.step.denominator
        if through and scale % through.denominator:
            scale = _whole_decimals(math.lcm(scale, through.denominator))
        if scale == self.scale:
            return self
        ticks = tuple(time * (scale // self.scale) for time in self.ticks)
        return replace(self, ticks=ticks, scale=scale)

    def column(self, name: str) -> Column:
        """Return a number for each task, from a column that no limit need name."""
        return column_of(list(zip(self.ids, self.cells, strict=True)), name)

    def category_shares(self) -> dict[str, Fraction]:
        """Return each category's share of all the work."""
        return self.study.shares(self.ticks)

    def time(self, task: int) -> Fraction:
        """Return a task's time in the user's unit."""
        return Fraction(self.ticks[task], self.scale)

    def with_unit(self, figure: str) -> str:
        """Return a written time with its unit, where that is known."""
        return f"{figure} {printable(self.unit)}" if self.unit else figure

    def name(self, task: int) -> str:
        """Return a task's id, fit for a message."""
        return printable(self.ids[task])

    def names(self, tasks: Iterable[int]) -> str:
        """Return 'task A' or 'tasks A and B'."""
        ids = [self.ids[task] for task in tasks]
        return f"{'task' if len(ids) == 1 else 'tasks'} {listed(ids)}"

    def describe(self, rule: Rule) -> str:
        """Return a rule in plain words."""
        match rule:
            case Together(label, tasks):
                return f"{self.names(tasks)} must share a stage (together {quoted(label)})"
            case Apart(label, tasks):
                return f"{self.names(tasks)} must be in different stages (apart {quoted(label)})"
            case FixedStage(task, stages):
                where = show_stages(stages).replace(";", " or ")
                return f"task {self.name(task)} must be in stage {where} (fixed_stage)"
            case FixedSide(task, side):
                return f"task {self.name(task)} must be on the {side} (fixed_side)"
            case MaxParallel(task, most):
                stations = counted(most, "station")
                return f"the stage of task {self.name(task)} has at most {stations} (max_parallel)"
        assert_never(rule)


def find_cycle(graph: Graph) -> list[Hashable]:
    """Return the tasks of one precedence cycle in order, or [] if there is none."""
    # Inside one component, as `nx.find_cycle` takes quadratic time on a large acyclic part.
    for tasks in nx.strongly_connected_components(graph):
        if len(tasks) > 1:
            first = next(task for task in graph if task in tasks)
            paths = nx.single_source_shortest_path_length(graph, first)
            last = min((t for t in graph.pred[first] if t in tasks), key=paths.__getitem__)
            return list(nx.shortest_path(graph, first, last))
    return list(nx.nodes_with_selfloops(graph))[:1]


def describe_cycle(graph: Graph) -> str:
    """Return a message that shows a precedence cycle task by task."""
    tasks = [printable(task) for task in find_cycle(graph)]
    if len(tasks) > 60:
        tasks[30:-30] = [f"({len(tasks) - 60:,} more)"]
    return f"the precedence has a cycle: {' -> '.join([*tasks, tasks[0]])}"


def _check_shape(graph: object) -> None:
    if not isinstance(graph, nx.DiGraph):
        raise InputError(
            f"the network must be a networkx.DiGraph, not {type(graph).__name__}; "
            "ushape.read makes one from a file"
        )
    if not graph:
        raise InputError("the network has no tasks")
    if len(graph) > MAX_TASKS:
        raise InputError(f"the network has {len(graph):,} tasks; the limit is {MAX_TASKS:,}")
    if len(graph) ** 2 > MAX_ARCS and (arcs := graph.number_of_edges()) > MAX_ARCS:
        raise InputError(f"the network has {arcs:,} arcs; the limit is {MAX_ARCS:,}")


def _time_of(name: Hashable, attributes: Mapping[str, Any]) -> Fraction | int:
    time = attributes.get("time")
    if type(time) is int and time >= 0:
        return time
    if time is None:
        raise InputError(f"task {printable(name)} has no time")
    number = exact(time, f"the time of task {printable(name)}")
    if number < 0:
        raise InputError(f"task {printable(name)} has a negative time, {show(number)}")
    return number


def _scaled(times: Sequence[Fraction | int]) -> tuple[tuple[int, ...], int]:
    """Return whole times and their scale, which is a power of ten for decimals."""
    scale = math.lcm(*{time.denominator for time in times})
    if scale <= MAX_TICKS:
        scale = _whole_decimals(scale)
    ticks = tuple([time.numerator * (scale // time.denominator) for time in times])
    if sum(ticks) > MAX_TICKS:
        raise InputError(
            "the task times have too many digits: as whole numbers they add up to more than "
            f"{MAX_TICKS:.0e}, the limit for 64-bit sums; round them or use a larger unit"
        )
    return ticks, scale


def _whole_decimals(scale: int) -> int:
    """Return the power of ten that a scale divides, or the scale itself if there is none."""
    places = decimal_places(scale)
    return scale if places is None else int(10**places)


def _plain(attributes: Mapping[str, Any], depth: int = 2) -> dict[str, Any]:
    """Return a copy of the attributes that are numbers or text, or lists and dicts of those."""
    cells: dict[str, Any] = {}
    for name, value in attributes.items():
        if isinstance(value, _PLAIN):
            cells[name] = value
        elif isinstance(value, list | tuple | set | frozenset | range):
            cells[name] = [item for item in value if isinstance(item, _PLAIN)]
        elif isinstance(value, dict) and depth:
            cells[name] = _plain(value, depth - 1)
    return cells


def _reversed(successors: Sequence[Sequence[int]]) -> tuple[tuple[int, ...], ...]:
    predecessors: list[list[int]] = [[] for _ in successors]
    for task, after in enumerate(successors):
        for successor in after:
            predecessors[successor].append(task)
    return tuple(map(tuple, predecessors))


def _topological_order(
    predecessors: Sequence[Sequence[int]], successors: Sequence[Sequence[int]]
) -> tuple[int, ...]:
    """As `nx.lexicographical_topological_sort`, which would take longer than HUP itself."""
    waiting = list(map(len, predecessors))
    free = [task for task, count in enumerate(waiting) if not count]
    order = []
    while free:
        task = heapq.heappop(free)
        order.append(task)
        for successor in successors[task]:
            waiting[successor] -= 1
            if not waiting[successor]:
                heapq.heappush(free, successor)
    return tuple(order)
