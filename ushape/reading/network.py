"""`ushape.read`: tell the format by the content, and hand over to its reader."""

import os
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from ushape.basics.errors import InputError
from ushape.basics.wording import quoted
from ushape.model.network import Graph
from ushape.reading.draft import Draft
from ushape.reading.files.content import Content
from ushape.reading.formats.alb import is_alb, read_alb
from ushape.reading.formats.in2 import is_in2, read_in2
from ushape.reading.table.choices import Choices

if TYPE_CHECKING:
    from ushape.reading.sources import Found


def read(
    path: str | os.PathLike[str],
    *,
    sheet: str | int | None = None,
    id_column: str | int | None = None,
    time_column: str | int | None = None,
    predecessors_column: str | int | None = None,
    arcs: str | os.PathLike[str] | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    in_order: bool = False,
    models: Iterable[str] = (),
    spread: str | None = None,
    max_sum: Iterable[str] = (),
    max_kinds: Iterable[str] = (),
    current: str | None = None,
) -> Graph:
    """Read a network from a table, a workbook, JSON, IN2 or .alb, whatever the file is called.

    The options are needed only where a file can be read in two ways; the error then says so.

    Parameters
    ----------
    path : str or path
        The file, or ``"-"`` for standard input.
    sheet : str or int, optional
        The sheet with the tasks, by name or by number from 1.
    id_column, time_column, predecessors_column : str or int, optional
        A column, by its header or by number from 1. ``predecessors_column="none"`` says that
        the table has no precedence.
    arcs : str or path, optional
        A second file, or a sheet of the same workbook, with the arcs: as pairs, a matrix or DOT.
    decimal : {"point", "comma"}, optional
        The decimal mark, for times such as ``1,250``.
    encoding : str, optional
        The encoding of a text file, such as ``"cp1250"``.
    in_order : bool
        Let each task follow the one above it.
    models, max_sum, max_kinds : iterable of str
        Columns for the stage limits of `ushape.solve`, whose mappings will do. Each is checked,
        and stored on every node under the name as given. With models, no time column is needed.
    spread, current : str, optional
        Likewise the column of standard deviations, and that of today's stations.

    Returns
    -------
    networkx.DiGraph
        Nodes are task ids (str) with an exact ``time`` and, where the file has them, a
        ``description`` and shop-floor rules. Further columns are kept under their headers.
        ``graph["notes"]`` says what was chosen and skipped, ``graph["warnings"]`` has a sentence
        for each doubt, ``graph["unit"]`` is that of the times or None, and
        ``graph["cycle_time"]`` is there if the file holds one.

    Raises
    ------
    InputError
        With the file, the place and the cause of each error.
    """
    if decimal not in (None, "point", "comma"):
        raise InputError(f"the decimal mark must be point or comma, not {quoted(decimal)}")
    choices = Choices(
        sheet=sheet,
        id_column=id_column,
        time_column=time_column,
        predecessors_column=predecessors_column,
        arcs=None if arcs is None else os.fspath(arcs),
        decimal=decimal,
        encoding=encoding,
        in_order=in_order,
        models=_names(models),
        spread=spread,
        max_sum=_names(max_sum),
        max_kinds=_names(max_kinds),
        current=current,
    )
    return read_content(Content.of(os.fspath(path)), choices, Content.of)


def no_second_file(name: str) -> Content:
    """Refuse to open a file for the arcs, where only a sheet can be meant."""
    raise InputError(f"there is no sheet {quoted(name)} for the arcs")


def read_content(
    content: Content,
    choices: Choices,
    second_file: Callable[[str], Content] = no_second_file,
    found: "Found | None" = None,
) -> Graph:
    """Read a file that is in memory. Only `second_file` can open another, for the arcs."""
    draft = Draft(content.name)
    draft.graph.name = Path(content.name).name
    content = content._replace(encoding=choices.encoding)
    text, doubt = ("", "") if content.is_workbook else content.decoded()
    if is_alb(text):
        read_alb(draft, text, choices)
    elif is_in2(text, choices):
        read_in2(draft, text, choices)
    else:
        from ushape.reading.sources import Found, read_tables

        draft.warn(doubt)
        read_tables(draft, content, text, choices, second_file, found or Found())
    if choices.in_order:
        draft.put_in_order()
    if not draft.has_arcs and len(draft.graph) > 1:
        draft.warn(
            "No precedence was found, so the tasks may be done in any order. "
            "If each follows the one above it, give --in-order."
        )
    return draft.finish(choices.models)


def _names(columns: Iterable[str] | None) -> tuple[str, ...]:
    """Return the names of columns. Text alone is one name, not its letters."""
    return (columns,) if isinstance(columns, str) else tuple(map(str, columns or ()))
