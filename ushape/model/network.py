"""A validated, frozen copy of the user's graph, with tasks numbered and times made whole."""

from __future__ import annotations

import heapq
import math
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeAlias, assert_never

import networkx as nx

from ushape.basics.errors import InputError
from ushape.basics.numbers import decimal_places, exact, show
from ushape.basics.sizes import MAX_ARCS, MAX_TASKS, MAX_TICKS
from ushape.basics.wording import listed, printable, quoted
from ushape.model import closure
from ushape.model.limits import NO_LIMITS, Limits
from ushape.model.quantities import Quantities
from ushape.model.rules import (
    Apart,
    FixedSide,
    FixedStage,
    Rule,
    Rules,
    Together,
    rules_of,
    show_stages,
)

if TYPE_CHECKING:
    Graph: TypeAlias = nx.DiGraph[Any]
else:
    Graph = nx.DiGraph  # generic in the type stubs only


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

    def time(self, task: int) -> Fraction:
        """Return a task's time in the user's unit."""
        return Fraction(self.ticks[task], self.scale)

    def name(self, task: int) -> str:
        """Return a task's id, fit for a message."""
        return printable(self.ids[task])

    def names(self, tasks: Iterable[int]) -> str:
        """Return 'task A' or 'tasks A and B'."""
        ids = [self.ids[task] for task in tasks]
        return f"task{'s' * (len(ids) != 1)} {listed(ids)}"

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
    if scale <= MAX_TICKS and (places := decimal_places(scale)) is not None:
        scale = 10**places
    ticks = tuple([time.numerator * (scale // time.denominator) for time in times])
    if sum(ticks) > MAX_TICKS:
        raise InputError(
            "the task times have too many digits: as whole numbers they add up to more than "
            f"{MAX_TICKS:.0e}, the limit for 64-bit sums; round them or use a larger unit"
        )
    return ticks, scale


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
