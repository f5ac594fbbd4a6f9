"""Tell the rows of tasks from headings, totals, fillers and footnotes.

A row that is part of the precedence is a task. Any other is judged by how like the rest it looks,
and by whether its time is the sum of others. No row is passed over without a warning.
"""

from collections.abc import Sequence
from itertools import takewhile
from typing import Literal

from ushape.basics.errors import InputError
from ushape.basics.wording import quoted
from ushape.reading.files.sheet import Cell, text_of
from ushape.reading.guess.profile import is_unused
from ushape.reading.guess.usual import Usual
from ushape.reading.table.lines import Line, lines_of
from ushape.reading.table.parts import Columns, Rows, Table
from ushape.reading.table.references import is_code, is_none
from ushape.reading.table.times import could_be_time, is_several_numbers
from ushape.reading.words import role_of

_TOO_MANY_FOR_CHANCE = 5  # tasks whose times add up to that of the next
_NEAR = 0.75  # of the sum, which a total that is out of date still reaches

_Kind = Literal["task", "doubtful", "total", "other"]


def split_rows(table: Table, columns: Columns, elsewhere: Sequence[Cell] = ()) -> Rows:
    """Return which rows are tasks. `elsewhere` has the cells of a separate table of arcs."""
    if table.sheet.records:
        return Rows(table.below, [], [])
    lines, rows = lines_of(table.below, columns, elsewhere), Rows([], [], [])
    judge = _Judge(table, columns, lines)
    for line in lines:
        kind = judge.judge(line)
        (rows.skipped if kind in ("total", "other") else rows.tasks).append(line.row)
        if kind == "doubtful":
            rows.doubtful.append(line.row)
    return rows


class _Judge:
    """Goes down the rows, and keeps count of the tasks above."""

    def __init__(self, table: Table, columns: Columns, lines: list[Line]) -> None:
        self.table, self.columns, self.lines = table, columns, lines
        optional = [*columns.links, *columns.time_sum, *columns.time_mean]
        self.usual = Usual(lines, [c for c in range(len(table.header)) if c not in optional])
        self.pointed = table.sheet.is_closed  # then no row is doubted for its place alone
        self.count, self.sum = 0, 0.0
        self.section: list[float] = []  # the times since the last row that was no task
        self.totalled = False  # whether a total or a footer has closed the tasks above
        self.foreign: Line | None = None  # the header of another table

    def judge(self, line: Line) -> _Kind:
        kind = self._kind(line)
        self.foreign = self.foreign or (line if self._starts_another_table(line) else None)
        if self.foreign:
            if line.time and kind in ("task", "doubtful"):
                raise self._error(self.foreign, "another table starts here; which has the tasks?")
            return "other"
        if kind in ("total", "other"):
            self.totalled |= kind == "total" and self.count > 0 and not line.says("subtotal")
            self.section = []
        else:
            self.section.append(line.time or 0)
            self.count, self.sum, self.totalled = self.count + 1, self.sum + self.section[-1], False
        return kind

    def _kind(self, line: Line) -> _Kind:
        if line.linked:  # unless a total only seems to list a task, by a figure of its own
            return "total" if self._is_sum(line) and line.is_called("total") else "task"
        if line.row.cells == self.table.header or (not line.time and self._is_blank(line)):
            return "other"
        if line.is_called("total") or self._is_total(line):
            return "total"
        footer = self.count > 0 and self._is_last(line)
        if line.time is None:
            return "task" if not (footer and self.totalled) and self._lacks_time(line) else "other"
        if self.usual.coded and self.usual.has_id(line):
            return "doubtful" if self._is_sum(line) or self._sums_the_rest(line) else "task"
        if line.is_called("figure"):  # amid tasks that are named in words, "Count" is one of them
            amid = self.section and not (footer or self.usual.coded) and self._below(line)
            return "doubtful" if amid else "other"
        kind = self._in_footer(line) if footer else "task"
        set_off = line.at >= self.usual.tail and not self.pointed
        return "doubtful" if kind == "task" and (set_off or self._sums_the_rest(line)) else kind

    def _is_blank(self, line: Line) -> bool:
        """A row of a form that was never filled in, or a filler or heading with the time 0."""
        usual, columns = self.usual, self.columns
        after = line.at > usual.last_time
        if is_unused(line.row):
            if set(usual.filled_columns) - {columns.id, *columns.times}:
                return True
            # With only ids and times, one such row may be a task that lacks its time.
            run = sum(is_unused(near.row) for near in self.lines[line.at - 1 : line.at + 2])
            return not line.name or (after and run > 1 and line.time is None)
        if line.name and after:
            described = columns.description in usual.filled_columns
            return usual.coded and described and line.row.at(columns.description) == ""
        if line.time is None:
            return False
        if usual.coded or not line.name:
            return not usual.has_pattern(line)
        return usual.is_sparse(line) or (line.label.isupper() and not usual.capitals)

    def _is_total(self, line: Line) -> bool:
        """A total is a sum, and does not look like a task."""
        unusual, time = not self.usual.has_id(line), line.time or 0
        on_top = self._sums_the_rest(line)
        is_sum = self._is_sum(line) or (len(self.section) > 1 and _equal(time, sum(self.section)))
        if line.says("total"):  # then it may also be in another unit, or out of date
            share = time / (self.sum + (0 if self.count > 2 else sum(self._below(line))) or 1)
            near = self.count >= _TOO_MANY_FOR_CHANCE and _NEAR < share < 1 / _NEAR
            odd = unusual and self.usual.coded and not 0 < share < _NEAR
            fits = self._is_sum(line, 1, 60, 1 / 60) or _equal(time, sum(self.section))
            if on_top or fits or odd or (near and self._is_last(line)):
                return True
        if unusual:
            below = self._below(line)
            heads = bool(below[1:] and (line.name or not self.count)) and _equal(time, sum(below))
            return on_top or heads or is_sum
        # Its name is like the others. Then it takes blank cells, or a sum that can be no chance.
        if self.pointed or not (is_sum or on_top):
            return False
        closes = on_top or (self._is_sum(line) and self._is_last(line))
        many = (len(self.lines) - 1 if on_top else self.count) >= _TOO_MANY_FOR_CHANCE
        if self.usual.coded:
            return closes and many and (self.usual.is_sparse(line) or line.apart)
        return self.usual.is_sparse(line) or (closes and (many or line.apart))

    def _lacks_time(self, line: Line) -> bool:
        """Return whether a row without a time is a task, and not a heading or a note."""
        row, columns = line.row, self.columns
        if not line.name or line.is_called("figure"):
            return False
        if is_several_numbers(line.name) or not all(is_none(row.at(c)) for c in columns.links):
            return True
        if self.usual.has_pattern(line):
            return True
        if self.usual.coded:  # then its time cannot be read
            return row.at(columns.description) != "" and any(row.at(c) != "" for c in columns.times)
        return row.filled > 1 and not self._is_last(line)

    def _in_footer(self, line: Line) -> _Kind:
        """Judge a row such as `People needed, 7`, which stands under the sure tasks."""
        if self.usual.coded:
            self.totalled |= line.apart and bool(line.name) and not is_code(line.name)
            if self.totalled or role_of(line.label) == "cycle_time":
                return "other"
            return "task" if is_code(line.name) and not self._is_sum(line) else "doubtful"
        if not self.totalled:
            large = line.says("total") and (line.time or 0) > _NEAR * self.sum
            return "doubtful" if large or self._is_sum(line) else "task"
        if self.usual.last_link is not None or self.usual.is_sparse(line) or self.foreign:
            return "other"
        if line.row.filled > 2:
            return "doubtful"
        raise self._error(line, f"{quoted(line.label)} stands under the total; is it a task?")

    def _starts_another_table(self, line: Line) -> bool:
        """Return whether a row is a header that differs from ours, with no arc from there on."""
        row, above = line.row, self.lines[line.at - 1]
        inside = (self.usual.last_link or 0) >= line.at or line is self.lines[-1]
        if self.pointed or inside or not self.count or not (line.apart or above.time is None):
            return False
        cells, header = list(map(text_of, row.cells)), self.table.header
        # A section may repeat the header, with its own name in the first cell.
        repeats = cells == header or (cells[1:] == header[1:] and not role_of(cells[0]))
        is_task = self.usual.coded and self.usual.has_id(line)
        in_words = row.filled > 1 and not any(map(could_be_time, row.cells))
        over_times = any(row.at(column) != "" for column in self.columns.times)
        return in_words and over_times and not (repeats or is_task)

    def _is_last(self, line: Line) -> bool:
        return line.at >= self.usual.last_task and not self.pointed

    def _is_sum(self, line: Line, *factors: float) -> bool:
        return self.count > 1 and any(_equal(line.time, self.sum * f) for f in factors or [1])

    def _sums_the_rest(self, line: Line) -> bool:
        """Return whether each time in the first row is the sum of its column."""
        columns = zip(*(line.times for line in self.lines), strict=True) if not line.at else ()
        fits = [_equal(first, sum(filter(None, rest))) for first, *rest in columns if first]
        return len(self.lines) > 2 and bool(fits) and all(fits)

    def _below(self, line: Line) -> list[float]:
        """Return the times of the rows with usual ids that directly follow one."""
        rest = (self.lines[at] for at in range(line.at + 1, len(self.lines)))
        return [below.time or 0 for below in takewhile(self.usual.has_id, rest)]

    def _error(self, line: Line, cause: str) -> InputError:
        return InputError(f"{self.table.sheet.place_of(line.row)}: {cause}")


def _equal(figure: float | None, total: float) -> bool:
    """A total may have been rounded, or added up from times that were not."""
    if not figure:
        return False
    return abs(figure - total) <= (0.5 if total > 50 and figure % 1 == 0 else 1e-3 * total)
