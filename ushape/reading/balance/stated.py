"""A balance as a file states it, and what that amounts to for a network."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, NamedTuple, Self

from ushape.basics.demand import NO_DEMAND, Demand
from ushape.basics.errors import InputError
from ushape.basics.wording import FORMULA, counted
from ushape.model.feasibility import violations
from ushape.model.holding import stations_in
from ushape.model.limits import Limits
from ushape.model.moves import CurrentLine
from ushape.model.network import Network
from ushape.model.problem import Layout, Plan, Problem
from ushape.model.rules import Side
from ushape.reading.files.sheet import id_of
from ushape.reading.table.references import Ids, shown
from ushape.results.legs import Place, with_legs


class Entry(NamedTuple):
    """One task in one stage, counted from 1. The side may be left open."""

    task: str
    stage: int
    side: Side | None


@dataclass
class StatedBalance:
    """Nothing in it has been checked against a network."""

    entries: list[Entry] = field(default_factory=list)
    stages: int = 0
    counts: dict[int, set[int]] = field(default_factory=dict)  # the stations claimed, by stage
    total: int | None = None  # and for the whole line
    cycle_time: Fraction | None = None
    layout: Layout | None = None
    limits: Limits = field(default_factory=Limits)
    demand: Demand = NO_DEMAND
    parallel: bool = True  # False if the line was sought without parallel stations
    certificate: dict[str, Any] | None = None
    labels: tuple[str, ...] = ()  # of the stages, if they have names of their own
    file: str = "today's line"  # for messages

    @classmethod
    def of_current(cls, line: CurrentLine) -> Self:
        """State today's line, so that it can be checked."""
        places = line.stage_of.items()
        entries = [Entry(str(task), stage + 1, line.side_of.get(task)) for task, stage in places]
        return cls(entries, len(line.labels), labels=line.labels)

    def current_line(self, network: Network) -> CurrentLine:
        """Take this for today's line. A task that the network lacks is gone."""
        labels = self.labels or tuple(map(str, range(1, self.stages + 1)))
        finder = _Finder(network)
        stage_of: dict[Hashable, int] = {}
        side_of: dict[Hashable, Side] = {}
        for entry in self.entries:
            task = finder.find(entry.task)
            name = _unguarded(entry.task) if task is None else network.ids[task]
            if stage_of.setdefault(name, entry.stage - 1) != entry.stage - 1:
                both = (shown(labels[stage]) for stage in (stage_of[name], entry.stage - 1))
                raise InputError(
                    f"{self.file}: task {shown(str(name))} is in stages {' and '.join(both)}; "
                    "keep one of them"
                )
            if entry.side:
                side_of[name] = entry.side
        if stage_of.keys().isdisjoint(network.ids):
            raise InputError(f"{self.file}: it has none of the tasks of this network")
        claims = (self.counts.get(number, set()) for number in range(1, len(labels) + 1))
        stations = tuple(min(claim) if len(claim) == 1 else None for claim in claims)
        return CurrentLine(labels, stage_of, side_of, stations)

    def check(self, problem: Problem, counts: bool = True) -> tuple[Plan, list[str]]:
        """Return the plan with every open side worked out, and all that is wrong with it."""
        placed, found = self._placed(problem.network)
        plan = with_legs(problem, placed, self.stages)
        if not counts:
            return plan, found + violations(problem, plan, labels=self.labels)
        actual = [stations_in(problem, front, back) for front, back in plan]
        claims = [
            min(self.counts.get(n, set()) - {q}, default=None) for n, q in enumerate(actual, 1)
        ]
        found += violations(problem, plan, claims, self.labels)
        if self.total not in (None, sum(actual)):
            found.append(
                f"the line is said to have {counted(self.total or 0, 'station')}, "
                f"but its stages have {sum(actual):,}"
            )
        return plan, found

    def _placed(self, network: Network) -> tuple[list[Place], list[str]]:
        finder, placed, unknown = _Finder(network), [], list[str]()
        for entry in self.entries:
            if (task := finder.find(entry.task)) is not None:
                placed.append(Place(task, entry.stage - 1, entry.side))
            else:
                text = id_of(entry.task)
                cause = finder.ids.why_unknown(text, text) if len(unknown) < 20 else "is not a task"
                unknown.append(f"stage {entry.stage} has {shown(text)}, which {cause}")
        return placed, unknown


class _Finder:
    """Finds a network's tasks by the text that a file has for them."""

    def __init__(self, network: Network) -> None:
        self._number = {id_of(str(name)): task for task, name in enumerate(network.ids)}
        self.ids = Ids(self._number)

    def find(self, text: str) -> int | None:
        text = id_of(text)
        name = self.ids.find(_unguarded(text)) or self.ids.find(text)
        return self._number[name] if name else None


def _unguarded(text: str) -> str:
    """Take off the apostrophe that kept a spreadsheet from running the text."""
    return text[1:] if text.startswith("'") and FORMULA.match(text[1:]) else text
