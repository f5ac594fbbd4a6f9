"""What can be seen of each row before any is judged, and what is usual among them."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate
from statistics import median
from typing import NamedTuple

from ushape.reading.files.sheet import Cell, Row, id_of, text_of
from ushape.reading.guess.profile import is_unused
from ushape.reading.table.parts import Columns, Table
from ushape.reading.table.references import Ids, is_code, pattern_of
from ushape.reading.table.times import could_be_time, near_times
from ushape.reading.words import has_word, is_label, role_of


class Line(NamedTuple):
    """A row below the header."""

    at: int  # its place among them
    row: Row
    name: str  # its id; where there are no ids, its description
    label: str  # its name, else its description
    time: float | None  # all its times added; None if it has none, NaN if one cannot be read
    linked: bool  # whether it lists a task, or is listed

    def says(self, kind: str) -> bool:
        """Return whether any cell begins or ends with a word of a kind, such as `total`."""
        return any(has_word(kind, cell) for cell in self.row.cells if cell != "")

    def is_called(self, kind: str) -> bool:
        """Return whether its label is just a word of a kind."""
        return is_label(kind, self.label)


class Lines:
    """All rows below a header. `elsewhere` has the cells of a separate table of arcs."""

    def __init__(self, table: Table, columns: Columns, elsewhere: Sequence[Cell]) -> None:
        self._times = [_times(table.below, column) for column in columns.times]
        by_row = ([t for t in times if t is not None] for times in zip(*self._times, strict=True))
        times = [sum(found) if found else None for found in by_row]
        self.all = _lines(table.below, times, columns, elsewhere)
        self._timed = [line for line in self.all if line.time is not None]
        self._working = [line for line in self._timed if line.time] or self._timed
        self._header, self._time_columns = table.header, columns.times
        self.pointed = table.sheet.is_closed  # then no row is doubted for its place alone
        optional = [*columns.links, *columns.time_sum, *columns.time_mean]
        self._columns = [c for c in range(len(table.header)) if c not in optional]

    @cached_property
    def coded(self) -> bool:
        """Whether the ids are codes such as `B` or `OP10`. Among words, no label stands out."""
        return 2 * sum(is_code(line.name) for line in self._working) > len(self._working)

    @cached_property
    def linked(self) -> bool:
        """Whether the table has any precedence."""
        return any(line.linked for line in self.all)

    def has_usual_id(self, line: Line) -> bool:
        """Return whether an id belongs to a series, and is not the `2` above `2.1` and `2.2`."""
        if not (self.coded and line.name):
            return bool(line.name)
        return line.name in self._usual_codes

    def resembles_a_task(self, line: Line) -> bool:
        """Return whether the id of a row without a time has the pattern of one that has."""
        return pattern_of(line.name) in self._patterns

    def is_sparse(self, line: Line) -> bool:
        """Return whether a row is empty in a column that nearly all others fill."""
        return any(line.row.at(column) == "" for column in self._filled_columns)

    def is_apart(self, line: Line) -> bool:
        """Return whether an empty row stands above this one."""
        return line.at > 0 and line.row.number > self.all[line.at - 1].row.number + 1

    def is_under_the_tasks(self, line: Line) -> bool:
        """Return whether nothing that is surely a task follows a row."""
        return line.at >= self._last_task and not self.pointed

    def sums_the_rest(self, line: Line) -> bool:
        """Return whether each time in the first row is the sum of its column."""
        columns = [times for times in self._times if times[0]] if line.at == 0 else []
        sums = [(times[0], sum(filter(None, times[1:]))) for times in columns]
        return len(self.all) > 2 and bool(sums) and all(equal(*pair) for pair in sums)

    def is_heading(self, line: Line) -> bool:
        """Return whether a row with the time 0 stands out from the tasks that follow it."""
        if line.time != 0 or not self._working or line.at > self._working[-1].at:
            return False
        if self.coded:
            return not self.has_usual_id(line) and not is_code(line.name)
        return self.is_sparse(line) or (line.label.isupper() and not self._in_capitals)

    def is_left_empty(self, line: Line) -> bool:
        """Return whether a row of a form was numbered in advance, and never filled in."""
        if line.time or not is_unused(line.row) or not self._working:
            return False
        # With only ids and times, one such row may be a task that lacks its time.
        unused = [other.at for other in self.all[line.at - 1 : line.at + 2] if is_unused(other.row)]
        return self._described or (len(unused) > 1 and line.at > self._last_used)

    def starts_another_table(self, line: Line) -> bool:
        """Return whether a row is a header that differs from ours, with no arc from there on."""
        cells, header = [text_of(cell) for cell in line.row.cells], self._header
        if self.pointed or line.row.filled < 2 or any(map(could_be_time, line.row.cells)):
            return False
        titled = self.all[line.at - 1].time is None
        is_task = self.has_usual_id(line) if self.coded else not any(map(role_of, cells))
        if (
            is_task
            or all(text_of(line.row.at(c)) == "" for c in self._time_columns)
            or not (titled or self.is_apart(line))
        ):
            return False
        # A section may repeat the header, with its own name in the first cell.
        repeats = cells == header or (cells[1:] == header[1:] and not role_of(cells[0]))
        return not repeats and not any(below.linked for below in self.all[line.at :])

    def section_below(self, line: Line) -> list[float]:
        """Return the times of the rows with usual ids that directly follow one."""
        end = line.at + 1
        while end < len(self.all) and self.has_usual_id(self.all[end]):
            end += 1
        return [below.time or 0 for below in self.all[line.at + 1 : end]]

    @cached_property
    def _last_task(self) -> int:
        if self.coded:
            sure = [line for line in self.all if line.linked or self.has_usual_id(line)]
        elif self.linked:
            sure = [line for line in self.all if line.linked]
        else:  # only a total tells where the tasks end, or else the figures that are called so
            sure = [line for line in self.all if line.says("total")][-1:]
            if not sure or sure[0].says("subtotal"):
                sure = [line for line in self._timed if not line.is_called("figure")]
        return sure[-1].at if sure else 0

    @cached_property
    def longest(self) -> float:
        """The longest time of a row that no word makes a total."""
        return max((line.time or 0 for line in self._timed if not line.says("total")), default=0)

    @cached_property
    def _last_used(self) -> int:
        return max((line.at for line in self._working if self.has_usual_id(line)), default=0)

    @cached_property
    def _described(self) -> bool:
        return median(line.row.filled for line in self._working) > 2

    @cached_property
    def _in_capitals(self) -> bool:
        return 2 * sum(line.label.isupper() for line in self._working) > len(self._working)

    @cached_property
    def _patterns(self) -> set[str]:
        names = (line.name for line in self.all if line.linked or line.time is not None)
        return {pattern_of(name) for name in names if is_code(name) or not self.coded}

    @cached_property
    def _usual_codes(self) -> set[str]:
        codes = {line.name: _series_of(line.name) for line in self.all if is_code(line.name)}
        sizes, groups = Counter(codes.values()), {code.rpartition(".")[0] for code in codes}
        return {code for code, series in codes.items() if sizes[series] > 1} - groups

    @cached_property
    def _filled_columns(self) -> list[int]:
        most = max(1, len(self._working) // 4)
        return [c for c in self._columns if sum(t.row.at(c) == "" for t in self._working) <= most]


def equal(figure: float | None, total: float) -> bool:
    """Return whether a figure is a total, which may be rounded or made of unrounded times."""
    if not figure:
        return False
    return abs(figure - total) <= (0.5 if total > 50 and figure % 1 == 0 else 1e-3 * total)


def _lines(
    rows: list[Row], times: list[float | None], columns: Columns, elsewhere: Sequence[Cell]
) -> list[Line]:
    descriptions = [text_of(row.at(columns.description)) for row in rows]
    if columns.id is not None:
        names = keys = [id_of(row.at(columns.id)) for row in rows]
    else:  # a task is known by its place among the rows that have a time
        counts = accumulate(time is not None for time in times)
        keys = ["" if time is None else str(n) for n, time in zip(counts, times, strict=True)]
        names = keys if columns.description is None else descriptions
    ids = Ids(keys)
    lists = [[t for link in columns.links for t in ids.listed_in(row.at(link))[0]] for row in rows]
    listed = {task for tasks in lists for task in tasks}
    listed.update(task for cell in elsewhere for task in ids.listed_in(cell)[0])
    return [
        Line(
            at,
            row,
            names[at],
            names[at] or descriptions[at],
            times[at],
            bool(lists[at]) or keys[at] in listed,
        )
        for at, row in enumerate(rows)
    ]


def _times(rows: list[Row], column: int) -> list[float | None]:
    cells = [row.at(column) for row in rows]
    pairs = zip(cells, near_times(cells), strict=True)
    return [math.nan if time is None and could_be_time(cell) else time for cell, time in pairs]


def _series_of(code: str) -> str:
    """Return what ids of one series share: `op` of `OP10`, `a` of `B` or `B2`, "" of `12`."""
    letters = re.split(r"\d", code, maxsplit=1)[0].casefold()
    return letters if letters[1:] and letters != code.casefold() else "a" * bool(letters)
