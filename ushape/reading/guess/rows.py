"""Tell the rows of tasks from headings, totals, fillers and footnotes.

A row that is part of the precedence is a task. Any other is judged by how like the rest it looks,
and by whether its time is the sum of others. No row is passed over without a warning.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto

from ushape.basics.errors import InputError
from ushape.basics.wording import quoted
from ushape.reading.files.sheet import Cell
from ushape.reading.guess.lines import Line, Lines, equal
from ushape.reading.table.parts import Columns, Rows, Table
from ushape.reading.table.references import is_code, is_none
from ushape.reading.table.times import is_several_numbers
from ushape.reading.words import role_of

_TOO_MANY_FOR_CHANCE = 5  # tasks whose times add up to that of the next


class _Kind(Enum):
    TASK = auto()
    DOUBTFUL_TASK = auto()
    TOTAL = auto()
    OTHER = auto()
    UNCLEAR = auto()


@dataclass
class _Above:
    """The tasks above a row."""

    count: int = 0
    sum: float = 0
    section_count: int = 0  # since the last row that was no task
    section_sum: float = 0
    totalled: bool = False  # whether a total has closed them

    def add(self, time: float) -> None:
        self.count, self.section_count = self.count + 1, self.section_count + 1
        self.sum, self.section_sum = self.sum + time, self.section_sum + time
        self.totalled = False

    def close(self, by_total: bool) -> None:
        self.section_count, self.section_sum = 0, 0
        self.totalled |= by_total and self.count > 0


def split_rows(table: Table, columns: Columns, elsewhere: Sequence[Cell] = ()) -> Rows:
    """Return which rows are tasks. `elsewhere` has the cells of a separate table of arcs."""
    if table.sheet.records:
        return Rows(table.below, [], [])
    lines, above, rows = Lines(table, columns, elsewhere), _Above(), Rows([], [], [])
    other: Line | None = None  # the header of another table
    for line in lines.all:
        other = other or (line if above.count and lines.starts_another_table(line) else None)
        kind = _kind_of(line, lines, above, table, columns)
        if other and not line.linked:
            if line.time and kind not in (_Kind.TOTAL, _Kind.OTHER):
                cause = "another table seems to start here; are its rows tasks too?"
                raise InputError(f"{table.sheet.place_of(other.row)}: {cause}")
            kind = _Kind.OTHER
        if kind is _Kind.UNCLEAR:
            raise InputError(
                f"{table.sheet.place_of(line.row)}: {quoted(line.label)} stands under the total; "
                "if it is a task, delete the total, and if not, delete it"
            )
        if kind in (_Kind.TOTAL, _Kind.OTHER):
            rows.skipped.append(line.row)
            above.close(by_total=kind is _Kind.TOTAL and not line.says("subtotal"))
        else:
            rows.tasks.append(line.row)
            above.add(line.time or 0)
        if kind is _Kind.DOUBTFUL_TASK:
            rows.doubtful.append(line.row)
    return rows


def _kind_of(line: Line, lines: Lines, above: _Above, table: Table, columns: Columns) -> _Kind:
    if line.linked:  # unless a total only seems to list a task, by a figure of its own
        return _Kind.TOTAL if _is_sum(line, above) and line.is_called("total") else _Kind.TASK
    if line.row.cells == table.header or lines.is_left_empty(line) or lines.is_heading(line):
        return _Kind.OTHER
    if _is_total(line, lines, above):
        return _Kind.TOTAL
    footer = above.count > 0 and lines.is_under_the_tasks(line)
    if line.time is None:
        lacks_time = not (footer and above.totalled) and _lacks_its_time(line, lines, columns)
        return _Kind.TASK if lacks_time else _Kind.OTHER
    if not line.name and line.time == 0:  # a filler
        return _Kind.OTHER
    if lines.coded and lines.has_usual_id(line):
        return _Kind.DOUBTFUL_TASK if _is_sum(line, above) else _Kind.TASK
    if footer:
        return _kind_in_footer(line, lines, above)
    if not line.is_called("figure"):
        return _Kind.TASK
    # Amid tasks that are named in words, "Count" is one of them.
    amid = not lines.coded and above.section_count and lines.section_below(line)
    return _Kind.DOUBTFUL_TASK if amid else _Kind.OTHER


def _is_total(line: Line, lines: Lines, above: _Above) -> bool:
    """A total is called so, or it is a sum and does not look like a task."""
    if line.is_called("total"):
        return True
    unusual = not lines.has_usual_id(line)
    # With such a word in it, a total may also be in another unit, or out of date.
    near = above.count > 2 and 0.75 * above.sum < (line.time or 0) < 1.33 * above.sum
    fits = _is_sum(line, above, 1, 60, 1 / 60) or equal(line.time, above.section_sum)
    could_be_sum = not (line.time or math.inf) < lines.longest
    likely = (
        fits
        or (unusual and lines.coded and could_be_sum)
        or (near and lines.is_under_the_tasks(line))
    )
    if likely and line.says("total"):
        return True
    if lines.sums_the_rest(line):
        many = len(lines.all) > _TOO_MANY_FOR_CHANCE and not (lines.coded or lines.pointed)
        if unusual or many or line.says("total"):
            return True
    if unusual:
        below = lines.section_below(line)
        heads = bool(below[1:] and (line.name or not above.count)) and equal(line.time, sum(below))
        return heads or _is_sum(line, above) or _is_section_sum(line, above)
    if lines.pointed or not (_is_sum(line, above) or _is_section_sum(line, above)):
        return False
    # Its name is like the others. Then it takes blank cells, or a sum that can be no chance.
    closes = _is_sum(line, above) and lines.is_under_the_tasks(line)
    many = above.count >= _TOO_MANY_FOR_CHANCE
    if lines.coded:
        return closes and many and (lines.is_sparse(line) or lines.is_apart(line))
    return lines.is_sparse(line) or (closes and (many or lines.is_apart(line)))


def _lacks_its_time(line: Line, lines: Lines, columns: Columns) -> bool:
    """Return whether a row without a time is a task, and not a heading or a note."""
    row = line.row
    if not line.name or line.is_called("figure"):
        return False
    if is_several_numbers(line.name) or not all(is_none(row.at(link)) for link in columns.links):
        return True
    if lines.coded:
        unreadable = any(row.at(column) != "" for column in columns.times)
        return lines.resembles_a_task(line) or (unreadable and row.at(columns.description) != "")
    return lines.resembles_a_task(line) or (row.filled > 1 and not lines.is_under_the_tasks(line))


def _kind_in_footer(line: Line, lines: Lines, above: _Above) -> _Kind:
    """Judge a row such as `Demand, 420`, which has a time but stands under the sure tasks."""
    if line.is_called("figure") or (lines.coded and role_of(line.label) == "cycle_time"):
        return _Kind.OTHER
    if lines.coded:
        if above.totalled or (lines.is_apart(line) and line.name and not is_code(line.name)):
            return _Kind.OTHER
        return (
            _Kind.TASK if is_code(line.name) and not _is_sum(line, above) else _Kind.DOUBTFUL_TASK
        )
    if not above.totalled:
        return _Kind.DOUBTFUL_TASK if _is_sum(line, above) else _Kind.TASK
    if lines.linked or lines.is_sparse(line):
        return _Kind.OTHER
    return _Kind.DOUBTFUL_TASK if line.row.filled > 2 else _Kind.UNCLEAR


def _is_sum(line: Line, above: _Above, *factors: float) -> bool:
    """Return whether a time is that of all the tasks above."""
    return above.count > 1 and any(equal(line.time, above.sum * f) for f in factors or [1])


def _is_section_sum(line: Line, above: _Above) -> bool:
    return above.section_count > 1 and equal(line.time, above.section_sum)
