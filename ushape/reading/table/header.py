"""Find the header of a task table, below whatever title the sheet has."""

import re
from dataclasses import dataclass
from functools import cached_property
from itertools import takewhile

from ushape.basics.wording import quoted
from ushape.reading.files.sheet import Cell, Row, Sheet, text_of
from ushape.reading.table.choices import Choices, is_position, matching
from ushape.reading.table.references import is_none
from ushape.reading.table.times import is_time
from ushape.reading.table.words import role_of, seconds_in

NAMING = ("id", "task", "description")
TIMING = ("time", "cycle_time")
LINKING = ("predecessors", "successors")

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


def find_table(sheet: Sheet, choices: Choices) -> Table | None:
    """Return the task table of a sheet, or None if nothing in it looks like one."""
    rows = [row for row in sheet.rows if not _is_ruler(row)]
    if sheet.records:
        return Table(sheet, [], list(map(text_of, rows[0].cells)), sheet.rows[1:], True)
    places = range(min(len(rows), _DEEPEST))
    best = max(places, key=lambda at: _evidence(rows, at, choices), default=None)
    if best is None:
        return None
    if _evidence(rows, best, choices) >= (0, True, 2):
        return _cut(sheet, rows, best, certain=True)
    # No known words: the header is the row of text above the longest run of rows with numbers.
    timed = [_has_time(row) for row in rows[: 2 * _DEEPEST]]
    first = max(places, key=lambda at: len(list(takewhile(bool, timed[at:]))))
    if not timed[first]:
        return (
            _cut(sheet, rows, best, certain=False)
            if _evidence(rows, best, choices)[2] > 1
            else None
        )
    if first and _filled(rows[first - 1]) > 1:
        return _cut(sheet, rows, first - 1, certain=False)
    width = max(len(row.cells) for row in rows[first:])
    return Table(sheet, rows[:first], [""] * min(width, _WIDEST), rows[first:], False)


def _evidence(rows: list[Row], at: int, choices: Choices) -> tuple[int, bool, int]:
    """Return the chosen names in a row, whether times follow it, and its kinds of header words."""
    cells = rows[at].cells[:_WIDEST]
    names = [cell if isinstance(cell, str) else "" for cell in cells]
    named = sum(bool(matching(c, names)) for c in choices.columns if not is_position(c))
    roles = list(map(role_of, names))
    kinds = sum(any(role in kind for role in roles) for kind in (NAMING, TIMING, LINKING))
    timed = any(
        is_time(row.at(column))
        for column, role in enumerate(roles)
        if role in TIMING
        for row in rows[at + 1 : at + 4]
    )
    # A line of a title block, such as "Process | Lamp | Cycle time | 45", has its figure beside it.
    beside = any(r in TIMING and is_time(rows[at].at(c + 1)) for c, r in enumerate(roles))
    return named, kinds == 3 or (timed and kinds == 2 and not beside), kinds


def _cut(sheet: Sheet, rows: list[Row], at: int, certain: bool) -> Table:
    header, below = list(map(text_of, rows[at].cells)), rows[at + 1 :]
    if below and _continues(header, below[0]):
        header, below = _joined(header, below[0].cells), below[1:]
    return Table(sheet, rows[:at], header, below, certain)


def _continues(header: list[str], row: Row) -> bool:
    """Return whether a row is the lower half of the header: units, or the parts of a group."""
    under = [text_of(row.at(c)) for c, name in enumerate(header) if role_of(name) in TIMING]
    if _has_time(row) or not any(under):
        return False
    ids = [row.at(c) for c, name in enumerate(header) if role_of(name) in NAMING]
    return any(map(seconds_in, under)) or all(map(is_none, ids))


def _joined(upper: list[str], lower: list[Cell]) -> list[str]:
    names, group = [], ""
    for column in range(max(len(upper), len(lower))):
        top = upper[column] if column < len(upper) else ""
        bottom = text_of(lower[column]) if column < len(lower) else ""
        group = top or group  # a merged cell has its text in its first column only
        names.append(top if is_none(bottom) else f"{group} ({bottom.strip('()[]')})")
    return names


def _has_time(row: Row) -> bool:
    return _filled(row) > 1 and any(map(is_time, row.cells[:_WIDEST]))


def _filled(row: Row) -> int:
    return len(row.cells) - row.cells.count("")


def _is_ruler(row: Row) -> bool:
    return all(isinstance(cell, str) and _RULER.fullmatch(cell) for cell in row.cells)
