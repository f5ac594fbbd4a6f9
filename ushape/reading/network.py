"""`ushape.read`: tell the format by the content, and hand over to its reader."""

import os
from collections.abc import Iterable
from pathlib import Path

from ushape.basics.errors import InputError
from ushape.basics.wording import quoted
from ushape.model.network import Graph
from ushape.reading.draft import Draft
from ushape.reading.files.content import Content
from ushape.reading.formats.alb import is_alb, read_alb
from ushape.reading.formats.in2 import is_in2, read_in2
from ushape.reading.table.choices import Choices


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
        A column, by its header or by number from 1.
    arcs : str or path, optional
        A second file, or a sheet of the same workbook, with a row for each arc.
    decimal : {"point", "comma"}, optional
        The decimal mark, for times such as ``1,250``.

    Returns
    -------
    networkx.DiGraph
        Nodes are task ids (str) with an exact ``time`` and, where the file has them, a
        ``description`` and shop-floor rules. ``graph["notes"]`` says what was chosen and
        skipped, and ``graph["cycle_time"]`` is there if the file holds one.

    Raises
    ------
    InputError
        With the file, the place and the cause of each error.
    """
    if decimal not in (None, "point", "comma"):
        raise InputError(f"the decimal mark must be point or comma, not {quoted(decimal)}")
    second = None if arcs is None else os.fspath(arcs)
    choices = Choices(
        sheet,
        id_column,
        time_column,
        predecessors_column,
        second,
        decimal,
        encoding,
        in_order,
        tuple(models),
        spread,
        tuple(max_sum),
        tuple(max_kinds),
        current,
    )
    return read_content(Content.of(os.fspath(path)), choices)


def read_content(content: Content, choices: Choices) -> Graph:
    """Read a file that is already in memory."""
    draft = Draft(content.name)
    draft.graph.name = Path(content.name).name
    text = "" if content.is_workbook else content.text()
    reader = read_alb if is_alb(text) else read_in2 if is_in2(text) else None
    if reader is None:
        from ushape.reading.table.sources import read_tables

        read_tables(draft, content, choices)
    elif choices != Choices(decimal=choices.decimal):
        raise InputError(f"{content.name}: an IN2 or .alb file has no sheets, columns or --arcs")
    else:
        reader(draft, text, choices.decimal)
    return draft.finish()
