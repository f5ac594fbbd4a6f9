"""What can be seen of each row before any is judged, and what is usual among them."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

from ushape.basics.errors import InputError
from ushape.reading.files.sheet import Cell, Row, id_of, text_of
from ushape.reading.table.columns import Columns
from ushape.reading.table.header import Table
from ushape.reading.table.references import Ids, is_code, pattern_of
from ushape.reading.table.times import Options, could_be_time, read_times
from ushape.reading.words import has_word, is_label


class Line(NamedTuple):
    """A row below the header."""

    at: int  # its place among them
    row: Row
    name: str  # its id; where there are no ids, its description
    label: str  # its name, else its description
    time: float | None  # None if it has none, and NaN if that cannot be read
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
        self.all = _lines(table.below, columns, elsewhere)
        self._timed = [line for line in self.all if line.time is not None]
        self._columns = [c for c in range(len(table.header)) if c not in columns.links]

    @cached_property
    def coded(self) -> bool:
        """Whether the ids are codes such as `B` or `OP10`. Among words, no label stands out."""
        return 2 * sum(is_code(line.name) for line in self._timed) > len(self._timed)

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
        return line.at >= self._last_task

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
        most = max(1, len(self._timed) // 4)
        return [c for c in self._columns if sum(t.row.at(c) == "" for t in self._timed) <= most]


def _lines(rows: list[Row], columns: Columns, elsewhere: Sequence[Cell]) -> list[Line]:
    times = _times(rows, columns.times)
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


def _times(rows: list[Row], columns: list[int]) -> list[float | None]:
    """Return each row's time, near enough to compare sums; with models, all of theirs added."""
    times: list[float | None] = [None] * len(rows)
    for column in columns:
        cells = [row.at(column) for row in rows]
        for at, value in enumerate(read_times(cells, Options()).values):
            if not isinstance(value, InputError):
                times[at] = (times[at] or 0) + float(value)
            elif could_be_time(cells[at]):
                times[at] = math.nan
    return times


def _series_of(code: str) -> str:
    """Return what ids of one series share: `op` of `OP10`, `a` of `B` or `B2`, "" of `12`."""
    letters = re.split(r"\d", code, maxsplit=1)[0].casefold()
    return letters if letters[1:] and letters != code.casefold() else "a" * bool(letters)
