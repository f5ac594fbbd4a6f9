"""A block of cells from a spreadsheet's clipboard, put down in the task grid."""

import csv
import io
import re
from collections.abc import Sequence

from ushape.basics.errors import InputError
from ushape.basics.wording import counted, printable, quoted
from ushape.editor.state.cells import Cell, written
from ushape.editor.state.columns import PLAIN, Column, columns_of, with_column
from ushape.model.rules import ATTRIBUTES
from ushape.projects.line import Line
from ushape.reading.words import kinds_among, role_of, unit_name, unit_of

_NUMBER = re.compile(r"[\d.,]+")
_MOST_COLUMNS = 100
_FIRST_COLUMNS = {"id": 0, "description": 1, "time": 2, "cycle_time": 2, "predecessors": 3}


def pasted(line: Line, row: int, column: int, text: str) -> Line:
    """Put a block down with its first cell here. If it has headers, these choose the columns."""
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), "excel-tab"))
    except csv.Error as error:
        raise InputError(f"the pasted text is not a block of cells: {error}") from None
    while rows and not "".join(rows[-1]).strip():
        rows.pop()
    if not rows:
        return line
    if max(map(len, rows)) > _MOST_COLUMNS:
        raise InputError(f"the block has more than {_MOST_COLUMNS} columns, the limit")
    if kinds_among(rows[0]) > 1 and not any(_NUMBER.fullmatch(cell) for cell in rows[0]):
        return _under_headers(line, row, [header.strip() for header in rows[0]], rows[1:])
    room = len(columns_of(line.brief)) - 1 - column  # the successors are not in the grid
    if any("".join(cells[room:]).strip() for cells in rows):
        raise InputError(
            f"the block is wider than the {counted(room, 'column')} from this cell on. "
            "Paste it further left, add columns first, or copy it with its headers"
        )
    return _put_down(line, row, range(column, column + room), rows)


def _under_headers(line: Line, row: int, headers: list[str], rows: list[list[str]]) -> Line:
    """A header that names no column of the grid adds one."""
    for at in range(max(map(len, rows), default=0)):
        if not "".join(headers[at : at + 1]) and any("".join(r[at : at + 1]).strip() for r in rows):
            raise InputError(f"column {at + 1} of the pasted block has no header")
    roles = [role_of(header) for header in headers]
    task_role = "description" if "id" in roles else "id"  # "Task" is the id, unless another is
    targets: list[int | None] = []
    for header, role in zip(headers, roles, strict=True):
        columns = columns_of(line.brief)
        target = _column_for(columns, header, task_role if role == "task" else role)
        if header and (target is None or target in targets):
            if header in headers[: len(targets)]:
                raise InputError(f"the pasted block has two columns {quoted(header)}")
            line = with_column(line, role if role in ATTRIBUTES else PLAIN, printable(header))
            target = len(columns) - 1
        targets.append(target)
    last = len(columns_of(line.brief)) - 1
    targets = [last if target == -1 else target for target in targets]
    rows = [_in_units(line, headers, targets, cells) for cells in rows if "".join(cells).strip()]
    return _put_down(line, row, targets, rows)


def _column_for(columns: Sequence[Column], header: str, role: str | None) -> int | None:
    """Return the column that a header means, with -1 for the last."""
    for at, column in enumerate(columns):
        if column.name and header.casefold() == column.header.casefold():
            return at
        if role in ATTRIBUTES and role == column.name:
            return at
    return -1 if role == "successors" else _FIRST_COLUMNS.get(role or "")


def _in_units(
    line: Line, headers: list[str], targets: Sequence[int | None], cells: list[str]
) -> list[str]:
    """Write the unit that a header names behind its times, since the table may have another."""
    if not line.brief.problem.network.unit:
        return cells
    columns, cells = columns_of(line.brief), list(cells)
    for at, (header, target, cell) in enumerate(zip(headers, targets, cells, strict=False)):
        is_time = target is not None and columns[target].holds == "times"
        if is_time and _NUMBER.fullmatch(cell.strip()) and (unit := unit_name(unit_of(header))):
            cells[at] = f"{cell} {unit}"
    return cells


def _put_down(line: Line, top: int, targets: Sequence[int | None], rows: list[list[str]]) -> Line:
    """What follows from other columns is passed over, so that whole rows can be copied."""
    columns = columns_of(line.brief)
    cells = [
        Cell(row, target, text)
        for row, texts in enumerate(rows, top)
        for target, text in zip(targets, texts or [""], strict=False)
        if target is not None and columns[target].holds != "derived"
    ]
    return written(line, cells) if cells else line
