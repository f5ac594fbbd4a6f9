"""A look at a file as the reader sees it, also where it refuses to read it."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from ushape.basics.errors import InputError
from ushape.model.network import Graph
from ushape.reading.advice.hints import Hint, hints_for
from ushape.reading.advice.trials import Advice, advised
from ushape.reading.area import Area
from ushape.reading.files.content import Content
from ushape.reading.files.sheet import Sheet, text_of
from ushape.reading.network import no_second_file
from ushape.reading.plan import ReadingPlan
from ushape.reading.proposal import Proposal
from ushape.reading.sources import Source
from ushape.reading.table.naming import name_for, naming

_WIDEST = 200


class Preview(NamedTuple):
    """What was found in a file, and either its network or why there is none."""

    plan: ReadingPlan  # as given, and filled in as far as it was settled
    graph: Graph | None
    cause: str | None  # of the refusal
    advice: tuple[Advice, ...]
    hints: list[Hint]
    sheets: list[str]  # of a workbook
    sheet: str | None  # the one that is shown
    grid: list[list[str]]  # its first rows, from A1
    area: Area | None = None  # of the table with its header
    across: bool = False  # whether a task is a column; then "rows" below are the grid's columns
    header_rows: tuple[int, ...] = ()  # counted from 0
    task_rows: tuple[int, ...] = ()
    header: Sequence[str] = ()
    roles: Sequence[str | None] = ()  # of each column, as far as they were settled

    @property
    def error(self) -> str | None:
        """The cause with the advice, as the command line shows them."""
        return self.cause and "\n".join([self.cause, *map(str, self.advice)])


def preview(
    content: Content,
    plan: ReadingPlan = ReadingPlan(),  # noqa: B008 (immutable)
    arcs: Content | Callable[[str], Content] | None = None,
    most_rows: int = 20,
) -> Preview:
    """Read a file in memory. `arcs` is a second one, or opens the one that the plan names."""
    second_file = arcs if callable(arcs) else no_second_file
    if isinstance(arcs, Content):
        plan, second_file = replace(plan, arcs=arcs.name), lambda _: arcs
    source, found = Source(content, second_file), Proposal()
    graph, refusal = None, None
    try:
        graph = source.read(plan, found)
    except InputError as error:
        refusal = advised(error, source, plan, found)
    table = found.table
    seen = Preview(
        plan=_repeating(source, plan, found, graph) if graph else next(_written(plan, found)),
        graph=graph,
        cause=refusal.cause if refusal else None,
        advice=refusal.advice if refusal else (),
        hints=hints_for(source, plan, table, found.columns) if graph and table else [],
        sheets=[page.sheet.name for page in found.pages],
        sheet=(found.sheet and found.sheet.name) or None,
        grid=_grid(found.sheet, most_rows) if found.sheet else [],
    )
    if table is None:
        return seen
    columns, roles = range(min(len(table.header), _WIDEST)), found.columns.roles()
    return seen._replace(
        area=plan.area if plan.area and None not in plan.area else _area(found),
        across=table.sheet.across,
        header_rows=tuple(number - 1 for number in table.header_rows),
        task_rows=tuple(row.number - 1 for row in found.rows.tasks) if found.rows else (),
        header=table.header[:_WIDEST],
        roles=list(map(roles.get, columns)),
    )


def _grid(sheet: Sheet, most_rows: int) -> list[list[str]]:
    rows = {row.number: row for row in sheet.rows if row.number <= most_rows}
    width = min(max((len(row.cells) for row in rows.values()), default=0), _WIDEST)
    return [
        [text_of(rows[number].at(column)) if number in rows else "" for column in range(width)]
        for number in range(1, max(rows, default=0) + 1)
    ]


def _area(found: Proposal) -> Area | None:
    """Return the cells from the header to the last task, or to the last arc beside or under it."""
    table = found.table
    if not (table and found.sheet):
        return None
    sheet, rows = table.sheet, found.rows.tasks if found.rows else table.below
    rows = [*rows, *(p.row for a in found.arcs if a.sheet.place == sheet.place for p in a.pairs)]
    numbers = [*table.header_rows, *(row.number for row in rows)]
    if sheet.rearranged or not numbers:
        return None
    named = [column for column, name in enumerate(table.header) if name]
    last = max([*named, *found.columns.roles()], default=len(table.header) - 1)
    if any(arcs.sheet.place == sheet.place for arcs in found.arcs):
        last = len(table.header) - 1
    first, end = min(numbers) - 1, max(numbers) - 1
    if sheet.across:
        return Area(sheet.offset, first, sheet.offset + last, end)
    return Area(first, sheet.offset, end, sheet.offset + last)


def _written(plan: ReadingPlan, found: Proposal) -> Iterator[ReadingPlan]:
    """Yield the proposal as options: in full, and then with less and less."""
    if not (table := found.table):
        yield plan
        return
    names = [page.sheet.name for page in found.pages]
    named = ReadingPlan(
        sheet=name_for(names, names.index(table.sheet.name)) if names else None,
        id_column="none" if found.rows and found.columns.id is None else None,
    )
    named = named.over(plan)
    for role, columns in found.columns.by_role().items():
        if not columns[1:] or role in ("time_sum", "time_mean"):
            named = naming(table, role, columns, by_name=True).over(named)
    if area := _area(found):
        place = ReadingPlan(
            range=str(area),
            orientation="across" if table.sheet.across else "down",
            header_rows=len(table.header_rows),
        )
        yield named.over(place)
    yield named
    yield plan


def _repeating(source: Source, plan: ReadingPlan, found: Proposal, graph: Graph) -> ReadingPlan:
    """Return the fullest options that give the same graph. Pasted text, for one, has no range."""

    def essence(graph: Graph) -> object:
        return list(graph.nodes(data=True)), set(graph.edges), graph.graph["unit"]

    for written in _written(plan, found):
        with suppress(InputError):
            if written == plan or essence(source.read(written, Proposal(), 1)) == essence(graph):
                return written
    return plan
