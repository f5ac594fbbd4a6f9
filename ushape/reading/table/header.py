"""Find the header of a task table, below whatever title the sheet has."""

import re
from dataclasses import dataclass
from functools import cached_property
from itertools import takewhile
from typing import NamedTuple

from ushape.basics.errors import InputError
from ushape.basics.wording import quoted
from ushape.reading.files.delimited import WORDS
from ushape.reading.files.sheet import Cell, Row, Sheet, text_of
from ushape.reading.table.choices import Choices, is_position, matching
from ushape.reading.table.references import is_none
from ushape.reading.table.times import could_be_time, is_time
from ushape.reading.words import NAMING, TIMING, kinds_among, role_of, seconds_in

_DEEPEST = 200  # rows that are not empty, down to the header
_WIDEST = 200
_RULER = re.compile(r"[-=_:+| ]*")


@dataclass(frozen=True)
class Table:
    """A sheet cut into what stands above the header, the header, and what stands below."""

    sheet: Sheet
    above: list[Row]
    header: list[str]  # all "" if there is none
    below: list[Row]
    certain: bool  # whether words or the user's choices told the header, not only its look
    doubts: tuple[str, ...] = ()  # sentences for the user on how it was put into this shape

    @cached_property
    def roles(self) -> list[str | None]:
        """What the header says of each column."""
        return [role_of(name) for name in self.header]

    def having(self, *roles: str | None) -> list[int]:
        """Return the columns with one of these roles."""
        return [column for column, role in enumerate(self.roles) if role in roles]

    def label(self, column: int) -> str:
        """Return a column's name for a message, with its number where the name is not enough."""
        name = self.header[column]
        if not name:
            return f"column {column + 1}"
        return quoted(name) + (f" (column {column + 1})" if self.header.count(name) > 1 else "")

    def error(self, cause: str) -> InputError:
        """Return an error of the table as a whole."""
        unsure = self.sheet.separator == WORDS and any(self.header) and not self.certain
        hint = ". Only spaces part its columns; tabs or commas would be surer" * unsure
        return InputError(f"{self.sheet.place}: {cause}{hint}")


class _Evidence(NamedTuple):
    """Why a row may be the header, the weightiest reason first."""

    chosen: int  # names that the user has given
    convincing: bool
    kinds: int  # of header words


def find_header(sheet: Sheet, choices: Choices) -> Table | None:
    """Return a sheet as a table with a task a row, or None if nothing in it looks like one."""
    rows = [row for row in sheet.rows if not _is_ruler(row)]
    places = range(min(len(rows), _DEEPEST))
    evidence = [_evidence(rows, at, choices) for at in places]
    if not evidence:
        return None
    best = evidence.index(max(evidence))
    if evidence[best].chosen or evidence[best].convincing:
        return _cut(sheet, rows, best, certain=True)
    # No known words: the header is the row of text above the longest run of rows with numbers.
    timed = [has_time(row) for row in rows[: 2 * _DEEPEST]]
    first = max(places, key=lambda at: len(list(takewhile(bool, timed[at:]))))
    if evidence[best].kinds > 1 and (best < first or not timed[first]):
        return _cut(sheet, rows, best, certain=False)
    if not timed[first]:
        return None
    if first and (rows[first - 1].filled > 1 or kinds_among(rows[first - 1].cells[1:])):
        return _cut(sheet, rows, first - 1, certain=False)
    width = max(len(row.cells) for row in rows[first:])
    return Table(sheet, rows[:first], [""] * min(width, _WIDEST), rows[first:], False)


def has_time(row: Row) -> bool:
    """Return whether a row has a number, and something beside it."""
    return row.filled > 1 and any(map(is_time, row.cells[:_WIDEST]))


def _evidence(rows: list[Row], at: int, choices: Choices) -> _Evidence:
    cells = rows[at].cells[:_WIDEST]
    roles, kinds = list(map(role_of, cells)), kinds_among(cells)
    times = [column for column, role in enumerate(roles) if role in TIMING]
    timed = any(is_time(row.at(column)) for column in times for row in rows[at + 1 : at + 4])
    # A line of a title block, such as "Process | Lamp | Cycle time | 45", has its figure beside it.
    beside = any(is_time(rows[at].at(c + 1)) and not is_time(rows[at].at(c + 2)) for c in times)
    wanted = [choice for choice in choices.columns if not is_position(choice)]
    # A row of tasks may happen to hold a chosen name too, as task A does beside model A.
    may_be_header = wanted and (kinds > 1 or not has_time(rows[at]))
    names = _header_at(rows, at)[0][:_WIDEST] if may_be_header else []
    chosen = sum(bool(matching(choice, names)) for choice in wanted)
    return _Evidence(chosen, kinds == 3 or (timed and kinds == 2 and not beside), kinds)


def _cut(sheet: Sheet, rows: list[Row], at: int, certain: bool) -> Table:
    header, height = _header_at(rows, at)
    return Table(sheet, rows[:at], header, rows[at + height :], certain)


def _header_at(rows: list[Row], at: int) -> tuple[list[str], int]:
    """Return the names of the columns, and whether they take one row or two."""
    header = list(map(text_of, rows[at].cells))
    if rows[at + 1 : at + 2] and _continues(header, rows[at + 1]):
        return _joined(header, rows[at + 1].cells), 2
    return header, 1


def _continues(header: list[str], row: Row) -> bool:
    """Return whether a row is the lower half of the header: units, or the parts of a group."""
    under = [text_of(row.at(c)) for c, name in enumerate(header) if role_of(name) in TIMING]
    ids = [row.at(c) for c, name in enumerate(header) if role_of(name) in NAMING]
    if any(map(could_be_time, row.cells)) or not (any(under) or (ids and row.filled > 1)):
        return False
    return any(map(seconds_in, under)) or all(map(is_none, ids))


def _joined(upper: list[str], lower: list[Cell]) -> list[str]:
    names, group = [], ""
    for column in range(max(len(upper), len(lower))):
        top = upper[column] if column < len(upper) else ""
        bottom = text_of(lower[column]) if column < len(lower) else ""
        group = top or group  # a merged cell has its text in its first column only
        names.append(top if is_none(bottom) else f"{group} ({bottom.strip('()[]')})")
    return names


def _is_ruler(row: Row) -> bool:
    return all(isinstance(cell, str) and _RULER.fullmatch(cell) for cell in row.cells)
