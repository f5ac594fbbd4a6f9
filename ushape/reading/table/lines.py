"""The facts of each row below a header, once the columns are known. Nothing is judged here."""

import math
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from ushape.reading.files.sheet import Cell, Row, id_of, text_of
from ushape.reading.table.parts import Columns
from ushape.reading.table.references import Ids
from ushape.reading.table.times import could_be_time, near_times
from ushape.reading.words import has_word, is_label


class Line(NamedTuple):
    """A row below the header."""

    at: int  # its place among them
    row: Row
    name: str  # its id; where there are no ids, its description
    label: str  # its name, else its description
    times: tuple[float | None, ...]  # of each column: None for none, NaN if it cannot be read
    time: float | None  # their sum
    linked: bool  # whether it lists a task, or is listed
    apart: bool  # whether an empty row stands above it

    def says(self, kind: str) -> bool:
        """Return whether any cell begins or ends with a word of a kind, such as `total`."""
        return any(has_word(kind, cell) for cell in self.row.cells if cell != "")

    def is_called(self, kind: str) -> bool:
        """Return whether its label is just a word of a kind."""
        return is_label(kind, self.label)


def lines_of(rows: list[Row], columns: Columns, elsewhere: Sequence[Cell]) -> list[Line]:
    """Return the lines. `elsewhere` has the cells of a separate table of arcs."""
    times = list(zip(*(_times(rows, column) for column in columns.times), strict=True))
    sums = [None if set(found) == {None} else sum(t or 0 for t in found) for found in times]
    descriptions = [text_of(row.at(columns.description)) for row in rows]
    if columns.id is not None:
        names = keys = [id_of(row.at(columns.id)) for row in rows]
    else:  # a task is known by its place among the rows that have a time
        counts = accumulate(time is not None for time in sums)
        keys = ["" if time is None else str(n) for n, time in zip(counts, sums, strict=True)]
        names = keys if columns.description is None else descriptions
    ids = Ids(keys)
    lists = [[t for link in columns.links for t in ids.listed_in(row.at(link))[0]] for row in rows]
    listed = {task for tasks in lists for task in tasks}
    listed.update(task for cell in elsewhere for task in ids.listed_in(cell)[0])
    lines = []
    for at, row in enumerate(rows):
        label, linked = names[at] or descriptions[at], bool(lists[at]) or keys[at] in listed
        apart = at > 0 and row.number > rows[at - 1].number + 1
        lines.append(Line(at, row, names[at], label, times[at], sums[at], linked, apart))
    return lines


def _times(rows: list[Row], column: int) -> list[float | None]:
    cells = [row.at(column) for row in rows]
    pairs = zip(cells, near_times(cells), strict=True)
    return [math.nan if time is None and could_be_time(cell) else time for cell, time in pairs]
