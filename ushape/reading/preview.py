"""A look at a file as the reader sees it, also where it refuses to read it."""

from collections.abc import Callable
from typing import NamedTuple

from ushape.basics.errors import InputError
from ushape.model.network import Graph
from ushape.reading.files.content import Content
from ushape.reading.files.sheet import text_of
from ushape.reading.hints import Hint, hints_for
from ushape.reading.network import no_second_file, read_content
from ushape.reading.sources import Found
from ushape.reading.table.choices import Choices

_WIDEST = 200


class Preview(NamedTuple):
    """What was found in a file, and either its network or why there is none."""

    sheets: list[str]  # of a workbook
    sheet: str | None  # the one with the table
    header: list[str]  # [] if no table was found
    rows: list[list[str]]  # the first ones below the header
    row_numbers: list[int]
    roles: list[str | None]  # of each column, as far as they were settled
    hints: list[Hint]
    graph: Graph | None
    error: str | None


def preview(
    content: Content,
    choices: Choices = Choices(),  # noqa: B008 (immutable)
    arcs: Content | Callable[[str], Content] | None = None,
    most_rows: int = 20,
) -> Preview:
    """Read a file in memory. `arcs` is a second one, or opens the one that the choices name."""
    second_file = arcs if callable(arcs) else no_second_file
    if isinstance(arcs, Content):
        choices, second_file = choices._replace(arcs=arcs.name), lambda _: arcs
    found, graph, error = Found(), None, None
    try:
        graph = read_content(content, choices, second_file, found)
    except InputError as refusal:
        error = str(refusal)
    sheets, table = [page.sheet.name for page in found.pages], found.table
    if table is None:
        return Preview(sheets, None, [], [], [], [], [], graph, error)
    columns, roles = range(min(len(table.header), _WIDEST)), found.columns.roles()
    return Preview(
        sheets=sheets,
        sheet=table.sheet.name or None,
        header=table.header[:_WIDEST],
        rows=[[text_of(row.at(c)) for c in columns] for row in table.below[:most_rows]],
        row_numbers=[row.number for row in table.below[:most_rows]],
        roles=list(map(roles.get, columns)),
        hints=hints_for(table, found.columns),
        graph=graph,
        error=error,
    )
