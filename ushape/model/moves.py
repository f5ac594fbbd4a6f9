"""A line that is running, and the moves that lead from it to another."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ushape.basics.errors import InputError
from ushape.basics.wording import printable, quoted
from ushape.model.balance import Balance
from ushape.model.network import Graph, Network
from ushape.model.problem import Plan
from ushape.model.quantities import is_blank
from ushape.model.rules import Side, parse_labels


@dataclass(frozen=True)
class CurrentLine:
    """Today's line, feasible or not. It may name tasks that are gone, and lack new ones."""

    labels: tuple[str, ...]  # of its stages, from the entrance
    stage_of: Mapping[Hashable, int]  # by task id, counted from 0
    side_of: Mapping[Hashable, Side] = field(default_factory=dict)  # where it is known
    stations: tuple[int | None, ...] = field(default=(), compare=False)  # of each stage, likewise

    @classmethod
    def of(cls, current: object, graph: Graph) -> CurrentLine:
        """Take a balance, each task's station by id, or the node attribute that holds it."""
        if isinstance(current, str):
            if not any(current in node for _, node in graph.nodes(data=True)):
                raise InputError(f"no task has {quoted(current)}, to give its station today")
            current = {task: node.get(current) for task, node in graph.nodes(data=True)}
        if isinstance(current, Mapping):
            current = cls.of_labels(current)
        if isinstance(current, Balance):
            current = cls.of_balance(current)
        if not isinstance(current, CurrentLine):
            raise InputError(
                "today's line must be a Balance, a Result, a dict of each task's station, or the "
                f"name of a node attribute, not {type(current).__name__}"
            )
        if not any(task in graph for task in current.stage_of):
            raise InputError("today's line has none of the network's tasks")
        return current

    @classmethod
    def of_balance(cls, balance: Balance) -> CurrentLine:
        """Take a balance for today's line."""
        stage_of: dict[Hashable, int] = {}
        side_of: dict[Hashable, Side] = {}
        for number, stage in enumerate(balance.stages):
            stage_of |= dict.fromkeys((*stage.front, *stage.back), number)
            side_of |= dict.fromkeys(stage.front, "front")
            side_of |= dict.fromkeys(stage.back, "back")
        labels = tuple(map(str, range(1, len(balance.stages) + 1)))
        return cls(labels, stage_of, side_of, tuple(stage.stations for stage in balance.stages))

    @classmethod
    def of_labels(cls, stations: Mapping[Any, object]) -> CurrentLine:
        """Take each task's station, in the natural order of the labels. A blank is a new task.

        >>> CurrentLine.of_labels({"a": "OP100", "b": "op 20", "c": "", "d": "OP20"}).labels
        ('op 20', 'OP100')
        """
        keys: dict[Hashable, tuple[str | int, ...]] = {}
        labels: dict[tuple[str | int, ...], str] = {}
        for task, cell in stations.items():
            found = [] if is_blank(cell) else parse_labels(cell)
            if found[1:]:
                raise InputError(f"task {printable(task)} has several stations, {quoted(cell)}")
            for label in found:
                keys[task] = _natural(label)
                labels.setdefault(keys[task], label)
        if not labels:
            raise InputError("no task has a station in today's line")
        stage = {key: number for number, key in enumerate(sorted(labels))}
        return cls(tuple(labels[key] for key in stage), {t: stage[key] for t, key in keys.items()})

    def homes(self, network: Network) -> list[int | None]:
        """Return today's stage of each task of a network, or None for a new task."""
        return [self.stage_of.get(name) for name in network.ids]

    def number(self, stage: int) -> int:
        """Return a stage's own number if all stages are named by one, else its place from 1."""
        return int(self.labels[stage]) if all(map(str.isdecimal, self.labels)) else stage + 1


def _natural(label: str) -> tuple[str | int, ...]:
    """Text and numbers by turns, so that OP20 comes before OP100."""
    parts = re.split(r"(\d{1,18})", label.casefold())
    return tuple(int(part) if place % 2 else part.strip() for place, part in enumerate(parts))


class Move(NamedTuple):
    """A task that changes its stage. Both stages count from 0."""

    task: Hashable
    source: int  # in today's line
    target: int


class Restaffed(NamedTuple):
    """A stage that stays, with another number of stations. That alone moves no task."""

    source: int  # in today's line
    target: int
    before: int | None  # None if today's line does not say
    after: int


class Option(NamedTuple):
    """So many stations can be had with so many moves; no fewer than `lower_bound` will do."""

    stations: int
    moves: int
    lower_bound: int


@dataclass(frozen=True)
class Moves:
    """The work order from today's line to a new one.

    Attributes
    ----------
    count : int
        The tasks that move, under the best matching of today's stages to the new ones.
    lower_bound : int
        No line within the stations that were allowed needs fewer.
    tasks : tuple
        A (task, source, target) for each move, with stages counted from 0.
    """

    current: CurrentLine
    tasks: tuple[Move, ...]
    lower_bound: int
    matching: Mapping[int, int]  # today's stages that stay, and the new stages that they become
    opened: tuple[int, ...]  # new stages
    added: tuple[tuple[Hashable, int], ...]  # new tasks, with their stages
    gone: tuple[Hashable, ...]
    options: tuple[Option, ...] = ()  # the trade-off, by rising stations, with this line's own
    restaffed: tuple[Restaffed, ...] = ()

    @classmethod
    def between(
        cls, current: CurrentLine, network: Network, plan: Plan, stations: Sequence[int] = ()
    ) -> Moves:
        """Count the moves to a plan, which need not be feasible. Nothing is proved of them.

        `stations` are those of the plan's stages.
        """
        homes = current.homes(network)
        matching = best_matching(homes, plan)
        places = [(task, stage) for stage, legs in enumerate(plan) for leg in legs for task in leg]
        moves = (
            Move(network.ids[task], home, stage)
            for task, stage in places
            if (home := homes[task]) is not None and matching.get(home) != stage
        )
        today, by_choice = dict(enumerate(current.stations)), network.limits.max_parallel > 1
        staffing = (
            Restaffed(source, target, today.get(source), stations[target])
            for source, target in matching.items()
            if stations
        )
        return cls(
            current=current,
            tasks=tuple(moves),
            lower_bound=0,
            matching=matching,
            opened=tuple(sorted(set(range(len(plan))) - set(matching.values()))),
            added=tuple((network.ids[t], stage) for t, stage in places if homes[t] is None),
            gone=tuple(name for name in current.stage_of if name not in network.index),
            restaffed=tuple(
                stage
                for stage in staffing
                if (stage.after != stage.before if stage.before else by_choice and stage.after > 1)
            ),
        )

    @property
    def count(self) -> int:
        return len(self.tasks)

    @property
    def closed(self) -> list[int]:
        """Today's stages that the new line does without."""
        return [stage for stage in range(len(self.current.labels)) if stage not in self.matching]


def count_moves(homes: Sequence[int | None], plan: Plan) -> int:
    """Return the fewest moves to a plan, for tasks that are at `homes` today."""
    matching = best_matching(homes, plan)
    return sum(matching.get(home) != stage for stage, home in _pairs(homes, plan))


def best_matching(homes: Sequence[int | None], plan: Plan) -> dict[int, int]:
    """Match today's stages to a plan's, one to one and in order, so that the most tasks stay.

    This is a heaviest rising subsequence. The `ends` are the best chains so far, by their last
    stage of today; each keeps more tasks than the one before it.
    """
    shared = Counter(_pairs(homes, plan))
    ends: list[tuple[int, int, Any]] = [(-1, 0, None)]  # (home, tasks kept, linked pairs)
    for stage, home in sorted(shared, key=lambda pair: (pair[0], -pair[1])):
        place = after = bisect_left(ends, (home,))
        _, kept, chain = ends[place - 1]
        kept += shared[stage, home]
        while after < len(ends) and ends[after][1] < kept:
            after += 1
        if after == len(ends) or ends[after][0] > home:
            after += after < len(ends) and ends[after][1] == kept
            ends[place:after] = [(home, kept, (home, stage, chain))]
    matching, chain = {}, ends[-1][2]
    while chain:
        home, stage, chain = chain
        matching[home] = stage
    return dict(reversed(matching.items()))


def _pairs(homes: Sequence[int | None], plan: Plan) -> Iterable[tuple[int, int]]:
    """Yield (new stage, today's stage) for each task that has both."""
    for stage, (front, back) in enumerate(plan):
        yield from ((stage, home) for t in (*front, *back) if (home := homes[t]) is not None)
