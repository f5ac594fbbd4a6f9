"""Advice on a file that does not read. An option is offered only after it has been tried."""

from collections.abc import Iterable
from fractions import Fraction
from functools import reduce
from typing import NamedTuple

from ushape.basics.errors import InputError
from ushape.basics.numbers import show
from ushape.basics.wording import counted, listed, printable, quoted
from ushape.model.network import Graph
from ushape.reading.advice.ways import ways_by_range, ways_by_sheet, ways_out
from ushape.reading.draft import network_of
from ushape.reading.faults import Way
from ushape.reading.plan import ReadingPlan, typed
from ushape.reading.proposal import Proposal
from ushape.reading.sources import Source
from ushape.reading.words import kinds_among

_MOST_OFFERS = 8
_MOST_STEPS = 4  # ways in one offer: a sheet or a range, the ids, the time, the precedence
_MOST_TRIALS = 80
_MOST_CELLS = 200_000  # that all trials together read, but for the first few
_FIRST_FEW = 3
_FEW_TASKS = 3


class Advice(NamedTuple):
    """Options with which the file reads, and what comes out."""

    meaning: str  # such as "If 'Time 1' to 'Time 5' are stopwatch readings"
    options: str  # to add to those that were given
    outcome: str  # such as "8 tasks, 203 s, no arcs"
    plan: ReadingPlan  # with both
    models: tuple[str, ...]  # the columns, if it is a mix of models

    def __str__(self) -> str:
        return printable(f"{self.meaning}, give {self.options} ({self.outcome}).")


class RefusalError(InputError):
    """A file does not read. The message has the cause, and then the advice."""

    def __init__(self, cause: str, advice: tuple[Advice, ...] = ()) -> None:
        super().__init__("\n".join([cause, *map(str, advice)]))
        self.cause, self.advice = cause, advice


def advised(error: InputError, source: Source, plan: ReadingPlan, found: Proposal) -> RefusalError:
    """Return an error with the options that would make the file read."""
    trials = _Trials(source, plan)
    advice = _distinct(trials.offers(error, found, [], _MOST_OFFERS))
    lines = [str(error)]
    if trials.obstacle and not advice:
        lines.append(trials.obstacle)
    others = found.other_pages if found.table or plan.sheet is not None else found.pages
    if any(quoted(page.sheet.name) not in str(error) for page in others):
        also = "also " if len(others) < len(found.pages) else ""
        lines.append(f"The workbook {also}has {listed(page.label for page in others)}.")
    return RefusalError("\n".join(lines), advice)


def advice_of(ways: list[Way], plan: ReadingPlan, graph: Graph) -> Advice:
    """Return the advice for some ways, which on top of a plan have given a graph."""
    added = together(way.options for way in ways)
    tried = added.over(plan)
    mix = [f"{column.flag} {typed(f'{column.name}=1')}" for column in added.further]
    network, arcs = network_of(graph, tried.models), graph.number_of_edges()
    total = show(Fraction(sum(network.ticks), network.scale))
    outcome = [
        counted(len(network), "task"),
        f"{total} {network.unit}" if network.unit else f"total time {total}",
        counted(arcs, "arc") if arcs else "no arcs",
    ]
    meaning = f"If {listed(way.meaning for way in ways)}"
    options = " ".join([added.options(), *mix]).strip()
    return Advice(meaning, options, ", ".join(outcome), tried, tuple(added.models))


class _Trials:
    """Reads a file in one way after another, within a budget."""

    def __init__(self, source: Source, plan: ReadingPlan) -> None:
        self._source, self._plan = source, plan
        self._count = self._cells = 0
        self.obstacle = ""  # what stops the first way, if that is a fault in a cell

    def offers(
        self, error: InputError, found: Proposal, taken: list[Way], most: int
    ) -> list[Advice]:
        """Return the ways out of an error that work. One may lead to a further question."""
        plan, offers = together(way.options for way in taken).over(self._plan), list[Advice]()
        ways = list(ways_out(error, plan, found))
        if not plan.range and all(way.options.sheet for way in taken):
            ways += ways_by_range(found)
        if not taken:
            ways += ways_by_sheet(plan, found)
        ways = [way for way in ways if way.options.over(plan) != plan]
        while ways and len(taken) < _MOST_STEPS and len(offers) < most and self._has_budget():
            way, room = ways.pop(0), most - len(offers)
            # Some room is kept for the ways that are still to come.
            offers += self._follow([*taken, way], max(room - len(ways), room // 2, 1))
        return offers

    def _follow(self, ways: list[Way], most: int) -> list[Advice]:
        found, plan = Proposal(), together(way.options for way in ways).over(self._plan)
        try:
            graph = self._source.read(plan, found, most_errors=1)
        except InputError as error:
            self._spend(found)
            if self._count == 1 and not ways[0].options.range and ways[0].options.sheet is None:
                cause = str(error).partition("\n")[0].removeprefix(self._source.content.name)
                self.obstacle = f"If {ways[0].meaning}, another fault remains: {cause.lstrip(': ')}"
            return self.offers(error, found, ways, most)
        self._spend(found)
        return [advice_of(ways, self._plan, graph)] if _is_sensible(ways, graph, found) else []

    def _spend(self, found: Proposal) -> None:
        rows = found.sheet.rows if found.sheet else []
        self._count += 1
        self._cells += sum(len(row.cells) for row in rows) or len(self._source.content.data) // 4

    def _has_budget(self) -> bool:
        spent = self._count >= _MOST_TRIALS or self._cells >= _MOST_CELLS
        return self._count < _FIRST_FEW or not spent


def _distinct(offers: list[Advice]) -> tuple[Advice, ...]:
    """Leave out a lone task beside real tables, and a range that simpler options make needless."""
    offers = [offer for offer in offers if not offer.outcome.startswith("1 task,")] or offers
    plain = {offer.outcome for offer in offers if "--range" not in offer.options}
    return tuple(o for o in offers if "--range" not in o.options or o.outcome not in plain)


def _is_sensible(ways: list[Way], graph: Graph, found: Proposal) -> bool:
    """Almost any corner of a workbook reads as a few tasks. There, a header must speak for it."""
    if not found.table or not any(way.options.range or way.options.sheet for way in ways):
        return True
    words = kinds_among(found.table.header)
    return words > 1 or (any(found.table.header) and len(graph) >= _FEW_TASKS)


def together(plans: Iterable[ReadingPlan]) -> ReadingPlan:
    """Return one plan with the options of all. A later one overrides an earlier."""
    return reduce(lambda earlier, later: later.over(earlier), plans, ReadingPlan())
