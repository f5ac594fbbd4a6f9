"""Find the header of a task table, below whatever title the sheet has."""

import re
from itertools import takewhile
from typing import NamedTuple

from ushape.reading.files.sheet import Row, Sheet, text_of
from ushape.reading.plan import ReadingPlan
from ushape.reading.table.cutting import cut, joined
from ushape.reading.table.naming import matching, positions
from ushape.reading.table.parts import Table
from ushape.reading.table.references import is_none
from ushape.reading.table.times import could_be_time, is_time
from ushape.reading.words import NAMING, TIMING, kinds_among, role_of, seconds_in

_DEEPEST = 200  # rows that are not empty, down to the header
_WIDEST = 200
_RULER = re.compile(r"[-=_:+| ]*")


class _Evidence(NamedTuple):
    """Why a row may be the header, the weightiest reason first."""

    chosen: int  # names that the user has given
    convincing: bool
    kinds: int  # of header words


def find_header(sheet: Sheet, plan: ReadingPlan) -> Table | None:
    """Return a sheet as a table with a task a row, or None if nothing in it looks like one."""
    rows = [row for row in sheet.rows if not _is_ruler(row)]
    places = range(min(len(rows), _DEEPEST))
    if not rows:
        return None
    if plan.header_rows == 0 or (plan.header_rows and plan.range):
        return cut(sheet, rows, 0, plan.header_rows or 0, certain=True)
    if plan.range:  # then the header is above the first row with a number
        first = next((at for at in places if _has_number(rows[at], plan)), 0)
        places = range(first + 1)
    evidence = [_evidence(rows, at, plan) for at in places]

    def below(at: int, certain: bool) -> Table:
        return cut(sheet, rows, at, plan.header_rows or _height(rows, at), certain)

    best = evidence.index(max(evidence))
    if evidence[best].chosen or evidence[best].convincing:
        return below(best, certain=True)
    if plan.range:
        widest = max(range(first), key=lambda at: rows[at].filled, default=0)
        is_header = first and (rows[widest].filled > 1 or rows[first].filled == 1)
        return below(widest, certain=False) if is_header else cut(sheet, rows, 0, 0, False)
    # No known words: the header is the row of text above the longest run of rows with numbers.
    timed = [has_time(row) for row in rows[: 2 * _DEEPEST]]
    first = max(places, key=lambda at: len(list(takewhile(bool, timed[at:]))))
    if evidence[best].kinds > 1 and (best < first or not timed[first]):
        return below(best, certain=False)
    if not timed[first]:
        return None
    if first and (rows[first - 1].filled > 1 or kinds_among(rows[first - 1].cells[1:])):
        return below(first - 1, certain=False)
    return cut(sheet, rows, first, plan.header_rows or 0, certain=False)


def has_time(row: Row) -> bool:
    """Return whether a row has a number, and something beside it. `Task 1 2 3` has none."""
    cells = row.cells[:_WIDEST]
    timed = row.filled > 1 and any(map(is_time, cells))
    return timed and not (_numbers_columns(row) and kinds_among(cells))


def _has_number(row: Row, plan: ReadingPlan) -> bool:
    times = [column for choice in plan.time_columns for column in positions(choice)[:_WIDEST]]
    cells = map(row.at, times) if times else row.cells[:_WIDEST]
    return any(map(is_time, cells)) and (row.filled == 1 or has_time(row))


def _numbers_columns(row: Row) -> bool:
    """Return whether a row's numbers are 1, 2, 3 and so on, as above stopwatch readings."""
    numbers = [text_of(cell) for cell in row.cells[:_WIDEST] if is_time(cell)]
    counts = len(numbers) > 2 and numbers == [str(n + 1) for n in range(len(numbers))]
    return counts and not is_time(row.at(0))


def _evidence(rows: list[Row], at: int, plan: ReadingPlan) -> _Evidence:
    cells = rows[at].cells[:_WIDEST]
    roles, kinds = list(map(role_of, cells)), kinds_among(cells)
    times = [column for column, role in enumerate(roles) if role in TIMING]
    timed = any(is_time(row.at(column)) for column in times for row in rows[at + 1 : at + 4])
    # A line of a title block, such as "Process | Lamp | Cycle time | 45", has its figure beside it.
    beside = any(is_time(rows[at].at(c + 1)) and not is_time(rows[at].at(c + 2)) for c in times)
    wanted = [choice for choice in plan.columns if not positions(choice)]
    # A row of tasks may happen to hold a chosen name too, as task A does beside model A.
    may_be_header = wanted and (kinds > 1 or not has_time(rows[at]))
    names = joined(rows[at : at + _height(rows, at)])[:_WIDEST] if may_be_header else []
    chosen = sum(bool(matching(choice, names)) for choice in wanted)
    return _Evidence(chosen, kinds == 3 or (timed and kinds == 2 and not beside), kinds)


def _height(rows: list[Row], at: int) -> int:
    """Return 2 if the next row is the lower half of a header: units, or the parts of a group."""
    header, row = rows[at].cells, rows[at + 1] if at + 1 < len(rows) else Row(0, [])
    under = [text_of(row.at(c)) for c, name in enumerate(header) if role_of(name) in TIMING]
    ids = [row.at(c) for c, name in enumerate(header) if role_of(name) in NAMING]
    if ids and not any(ids) and _numbers_columns(row):
        return 2
    is_title = rows[at].filled == 1 < row.filled and header[0] != ""
    has_parts = any(under) or (ids and row.filled > 1)
    if is_title or not has_parts or any(map(could_be_time, row.cells)):
        return 1
    return 2 if any(map(seconds_in, under)) or all(map(is_none, ids)) else 1


def _is_ruler(row: Row) -> bool:
    return all(isinstance(cell, str) and _RULER.fullmatch(cell) for cell in row.cells)
