"""What the cells of a table say of its columns, where the header says too little."""

import re
from collections.abc import Sequence
from functools import cache, cached_property
from statistics import median
from typing import Literal

from ushape.model.network import Graph, find_cycle
from ushape.reading.files.sheet import Cell, Row, flaw_of, id_of, text_of
from ushape.reading.table.parts import Table
from ushape.reading.table.references import Ids, is_blank, is_code, is_none
from ushape.reading.table.times import could_be_time, is_several_numbers, is_time, near_times
from ushape.reading.words import TIMING, has_word

SAMPLE = 300  # rows that a column is judged by

_DEEPEST = 1_000  # rows of a form that may have been left empty
_MOSTLY = 0.7
_MEASURED = re.compile(r"\d*[.,]\d*[1-9]\d*")
_DECIMAL_COMMA = re.compile(r"\d+,\d+")

# How a column's cells relate to the ids: they list earlier tasks, or they name tasks that may be
# later ones, or they are bare values that tasks happen to be called by.
Reference = Literal["earlier", "others", "perhaps"]


def is_unused(row: Row) -> bool:
    """Return whether a row has only its number, and what formulas make of empty cells."""
    said = (cell for cell in row.cells if not is_none(cell) and not flaw_of(cell))
    return is_code(id_of(next(said, ""))) and next(said, None) is None


class Profile:
    """The first rows of a table, column by column."""

    def __init__(self, table: Table) -> None:
        self.width = len(table.header)
        timed = table.having(*TIMING)[:1] == [0]  # then a number alone is a time, not an id
        in_use = [] if timed else [row for row in table.below[:_DEEPEST] if not is_unused(row)]
        self._rows = in_use + table.below[_DEEPEST:] if in_use and self.width > 1 else table.below
        rows = self._rows[:SAMPLE]
        self.cells = cache(lambda column: [row.at(column) for row in rows])
        self.numbers = cache(lambda column: [n or 0 for n in near_times(self.cells(column))])
        self.ids = cache(lambda column: Ids(self._names(column)))

    def texts(self, column: int) -> list[str]:
        """Return the cells that are filled in."""
        return [text_of(cell) for cell in self.cells(column) if cell != ""]

    def is_unique(self, column: int) -> bool:
        """Return whether a column could tell the tasks apart."""
        distinct = len(set(self.texts(column)))
        return distinct > _MOSTLY * self._likely_tasks or distinct >= max(2, self._likely_tasks - 1)

    def could_be_ids(self, column: int) -> bool:
        """Return whether a column tells the tasks apart, and not by measured values."""
        return self.is_unique(column) and not any(map(_MEASURED.fullmatch, self.texts(column)))

    def is_coded(self, column: int) -> bool:
        """Return whether most cells are like `B`, `12` or `OP10`, and not words."""
        return 2 * sum(map(is_code, self.texts(column))) > len(self.texts(column))

    def is_index(self, column: int) -> bool:
        """Return whether a column counts the rows."""
        texts = self.texts(column)
        counts = ([str(first + n) for n in range(len(texts))] for first in (0, 1))
        return len(texts) > 2 and texts in counts

    def times_in(self, column: int) -> float:
        """Return the share of the rows that have a time, or what may be meant for one."""
        return sum(map(could_be_time, self.cells(column))) / len(self.cells(column))

    def holds_times(self, column: int) -> bool:
        """Return whether most rows have a time."""
        return self.times_in(column) > _MOSTLY

    def is_numeric(self, column: int) -> bool:
        """Return whether most of what is filled in is numbers, and not a count of the rows."""
        cells = [cell for cell in self.cells(column) if not is_blank(cell)]
        return sum(map(could_be_time, cells)) > _MOSTLY * len(cells) and not self.is_index(column)

    def are_apart(self, column: int, other: int) -> bool:
        """Return whether a column has numbers, but in no row where the other has one."""
        pairs = zip(self.numbers(column), self.numbers(other), strict=True)
        return any(self.numbers(column)) and not any(map(all, pairs))

    def several_numbers(self, column: int) -> Cell | None:
        """Return a cell such as `2 7 3 4`, if the column has one."""
        return next(filter(is_several_numbers, self.cells(column)), None)

    def share(self, references: Sequence[Cell], ids: int | None) -> float:
        """Return the share of the cells that name tasks whose every part is in column `ids`."""
        found = [not self.ids(ids).listed_in(cell)[1] for cell in references if not is_none(cell)]
        return sum(found) / max(1, len(found))

    def reference(self, column: int, ids: int | None) -> Reference | None:
        """Say whether a column could be the precedence among column `ids`, or among the rows."""
        cells, names = self.cells(column), self._names(ids)[:SAMPLE]
        listed = [self.ids(ids).listed_in(cell)[0] for cell in cells]
        # Some task has no predecessor. In the first row, a word that we do not know may say so.
        free = any(map(is_none, cells)) or not (listed[0] or is_time(cells[0]))
        others = [cell for cell in cells if cell != cells[0] or listed[0]]
        if not free or (share := self.share(others, ids)) < _MOSTLY:
            return None
        place = {name: number for number, name in enumerate(names)}
        steps = [n - place.get(task, SAMPLE) for n, tasks in enumerate(listed) for task in tasks]
        if not self._is_telling(column, listed):
            arcs = (
                (task, name) for name, tasks in zip(names, listed, strict=True) for task in tasks
            )
            possible = min(steps) > 0 if ids is None else not find_cycle(Graph(list(arcs)))
            return "perhaps" if possible and share > 0.85 else None
        return "earlier" if sum(step > 0 for step in steps) >= 0.8 * len(steps) else "others"

    @cached_property
    def _likely_tasks(self) -> int:
        """The number of rows but for those that look like headings and totals."""
        usual = median(row.filled for row in self._rows[:SAMPLE])
        rows = [row for row in self._rows[:SAMPLE] if 2 * row.filled > usual]
        return sum(not any(has_word("total", cell) for cell in row.cells[:3]) for row in rows)

    def _names(self, column: int | None) -> list[str]:
        if column is None:
            return [str(number) for number in range(1, len(self._rows) + 1)]
        return [id_of(row.at(column)) for row in self._rows]

    def _is_telling(self, column: int, listed: list[list[str]]) -> bool:
        """Return whether a column shows more than numbers or a few letters, as many others do."""
        lists = [c for c, tasks in zip(self.cells(column), listed, strict=True) if tasks[1:]]
        others = (text for c in range(self.width) if c != column for text in self.texts(c))
        if lists and (not all(map(is_time, lists)) or not any(map(_DECIMAL_COMMA.match, others))):
            return True
        named = [task for tasks in listed for task in tasks]
        if any(map(is_time, named)):
            return False
        chain = len(named) >= max(2, len(listed) - 1)
        varied = 2 * len(set(named)) > len(named) and (chain or len(set(named)) > 3)
        return varied or all(len(task) > 1 for task in named)
