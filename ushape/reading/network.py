"""`ushape.read`: a network from a file, or a refusal with advice."""

import os
from collections.abc import Callable, Iterable

from ushape.basics.errors import InputError
from ushape.basics.numbers import Number
from ushape.basics.wording import quoted
from ushape.model.limits import limit_columns
from ushape.model.network import Graph
from ushape.reading.files.content import Content
from ushape.reading.plan import ReadingPlan
from ushape.reading.proposal import Proposal
from ushape.reading.sources import Source


def read(
    path: str | os.PathLike[str],
    *,
    sheet: str | int | None = None,
    range: str | None = None,
    orientation: str | None = None,
    header_rows: int | None = None,
    id_column: str | int | None = None,
    description_column: str | int | None = None,
    time_column: str | int | None = None,
    time_sum: str | int | Iterable[str | int] | None = None,
    time_mean: str | int | Iterable[str | int] | None = None,
    rating: Number | str | None = None,
    rating_column: str | int | None = None,
    allowance: Number | str | None = None,
    allowance_column: str | int | None = None,
    category: str | int | None = None,
    predecessors_column: str | int | None = None,
    successors_column: str | int | None = None,
    in_order: bool = False,
    arcs: str | os.PathLike[str] | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    current: str | None = None,
    **columns: str | Iterable[str] | None,
) -> Graph:
    """Read a network from a table, a workbook, JSON, IN2 or .alb, whatever the file is called.

    What the options leave open is guessed. Where a file can be read in two ways, the error names
    the options that work. A column is given by its header, or by its number from 1.

    Parameters
    ----------
    path : str or path
        The file, or ``"-"`` for standard input.
    sheet : str or int, optional
        The sheet with the tasks, by name or by number from 1.
    range : str, optional
        The cells of the table with its header, such as ``"A5:H40"``, in a text file too.
        Numbers of columns then count from its first.
    orientation : {"down", "across"}, optional
        Whether a task is a row or a column.
    header_rows : int, optional
        The rows that the header takes; 0 if there is none.
    id_column, description_column, time_column : str or int, optional
        ``id_column="none"`` numbers the tasks from 1.
    time_sum, time_mean : str, int or iterable of them, optional
        Columns, or runs such as ``"2-6"``, whose sum or mean is the time. The sum takes a blank
        for 0. The mean leaves it out, and the deviation of the readings becomes the column ``sd``.
    rating, allowance : number or str, optional
        Shares such as ``"110%"``, 110 or 1.1. The standard time is the time, multiplied by the
        rating and by 1 + allowance. The times of models and the deviations scale with it.
    rating_column, allowance_column : str or int, optional
        The same for each task. `rating` and `allowance` then fill the blanks.
    category : str or int, optional
        The column with each task's kind of work, which colours the yamazumi.
    predecessors_column, successors_column : str or int, optional
        ``predecessors_column="none"`` says that the table has no precedence.
    in_order : bool
        Let each task follow the one above it.
    arcs : str or path, optional
        A second file, or a sheet of the same workbook, with the arcs: as pairs, a matrix or DOT.
    decimal : {"point", "comma"}, optional
        The decimal mark, for times such as ``1,250``.
    encoding : str, optional
        The encoding of a text file, such as ``"cp1250"``.
    current : str, optional
        The column of today's stations.
    **columns : str or iterable of str
        The columns of the stage limits, under the keywords of `ushape.solve`, whose mappings will
        do: ``models=["A", "B"]``. Each is checked, and stored on every node under the name as
        given. With models, no time column is needed.

    Returns
    -------
    networkx.DiGraph
        Nodes are task ids (str) with an exact ``time`` and, where the file has them, a
        ``description`` and shop-floor rules. Further columns are kept under their headers.
        ``time_study`` says how a standard time was made, and ``time_parts`` has its categories.
        ``graph["notes"]`` says what was chosen and skipped, ``graph["warnings"]`` has a sentence
        for each doubt, ``graph["unit"]`` is that of the times or None, and
        ``graph["cycle_time"]`` is there if the file holds one.

    Raises
    ------
    InputError
        With the file, the place and the cause of each error.
    """
    given = locals() | {"in_order": bool(in_order), "arcs": arcs and os.fspath(arcs)}
    plan = ReadingPlan.of(given).naming(limit_columns(columns), current)
    return read_content(Content.of(os.fspath(path)), plan, Content.of)


def no_second_file(name: str) -> Content:
    """Refuse to open a file for the arcs, where only a sheet can be meant."""
    raise InputError(f"there is no sheet {quoted(name)} for the arcs")


def read_content(
    content: Content,
    plan: ReadingPlan,
    second_file: Callable[[str], Content] = no_second_file,
) -> Graph:
    """Read a file that is in memory. Only `second_file` can open another, for the arcs."""
    source, found = Source(content, second_file), Proposal()
    try:
        return source.read(plan, found)
    except InputError as error:
        from ushape.reading.advice.trials import advised

        raise advised(error, source, plan, found) from None
