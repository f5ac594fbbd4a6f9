"""Decide what each column holds: by the user's choice, then by its header, then by its cells."""

import re
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from ushape.basics.errors import InputError
from ushape.basics.wording import listed, quoted
from ushape.model.rules import ATTRIBUTES
from ushape.reading.files.sheet import Cell, id_of, text_of
from ushape.reading.table.choices import Choice, Choices, matching
from ushape.reading.table.header import NAMING, Table
from ushape.reading.table.references import Ids, is_none
from ushape.reading.table.times import is_time
from ushape.reading.table.words import plain

_SAMPLE = 300  # rows that the content of a column is judged by
_MOST_GUESSED = 30  # columns whose content is looked at
_MOSTLY = 0.7


class Columns(NamedTuple):
    """The meaning of a table's columns, which are numbered from 0."""

    id: int
    time: int
    predecessors: list[int]
    successors: list[int]
    description: int | None
    rules: dict[str, int]
    further: dict[str, int]

    @property
    def links(self) -> list[int]:
        """The columns that list other tasks."""
        return [*self.predecessors, *self.successors]


def choose_columns(table: Table, choices: Choices, elsewhere: Sequence[Cell]) -> Columns:
    """Return the columns, or refuse if two readings are plausible.

    `elsewhere` has the cells of a separate table of arcs, which also refer to the ids.
    """
    return _Chooser(table, elsewhere).choose(choices)


class _Chooser:
    def __init__(self, table: Table, elsewhere: Sequence[Cell]) -> None:
        self.table, self.elsewhere = table, elsewhere[:_SAMPLE]
        self.taken: set[int | None] = set()
        self.ids = cache(lambda column: Ids(id_of(row.at(column)) for row in table.below))

    def choose(self, choices: Choices) -> Columns:
        table = self.table
        name = self._chosen(choices.id_column, "--id-column")
        time = self._chosen(choices.time_column, "--time-column")
        link = self._chosen(choices.predecessors_column, "--predecessors-column")
        further = {n: self._chosen(n, option) or 0 for n, option in choices.further.items()}
        if choices.models and time is None:
            time = further[choices.models[0]]
        if not any(table.header) and None in (name, time):
            raise self._no_header()
        if link is None:
            before, after = self._links("predecessors"), self._links("successors")
        else:
            before, after = [link], []
        if not (before or after or self.elsewhere):
            before = self._links_by_content(name)
        self.taken.update(before, after)
        if name is None:
            name = self._id([*before, *after])
            self.taken.add(name)
        if time is None:
            time = self._time()
            self.taken.add(time)
        rules = {
            rule: self._only(self._free(rule), f"{rule} rules")
            for rule in ATTRIBUTES
            if self._free(rule)
        }
        return Columns(name, time, before, after, self._description(), rules, further)

    def _chosen(self, choice: Choice, option: str) -> int | None:
        if choice is None:
            return None
        found = matching(choice, self.table.header)
        if not found:
            raise self._error(f"{option} {quoted(choice)} is not a column; there are {self._all()}")
        column = self._only(found, "column meant", option)
        if column in self.taken:
            raise self._error(f"{self.table.label(column)} is chosen twice")
        self.taken.add(column)
        return column

    def _links(self, role: str) -> list[int]:
        """Return the column with a role, or all of `Predecessor 1`, `Predecessor 2`, ..."""
        columns = self._free(role)
        names = [plain(self.table.header[column]) for column in columns]
        stems = {re.sub(r" ?\d+$", "", name) for name in names}
        if len(stems) <= 1 and len(set(names)) == len(names):
            return columns
        return [self._only(columns, role, "--predecessors-column")]

    def _links_by_content(self, name: int | None) -> list[int]:
        """Return the column without a known header whose cells name tasks, if there is one."""
        found = {}
        for ids in self._free(*NAMING, None) if name is None else [name]:
            if self._is_unique(ids):
                for column in self._free(None, "description"):
                    cells = self._cells(column)
                    some_first = any(is_none(cell) for cell in cells)
                    if column != ids and some_first and self._share(cells, ids) >= _MOSTLY:
                        found[column] = self._points_upward(column, ids)
        if not found:
            return []
        if not any(self.table.header):
            raise self._no_header()
        column = self._only(list(found), "predecessors", "--predecessors-column")
        if not found[column]:
            raise self._error(
                f"{self.table.label(column)} names tasks, but are they predecessors? If so, give "
                "--predecessors-column; if they are successors, call the column Successors"
            )
        return [column]

    def _id(self, links: list[int]) -> int:
        """Return the column that the references point to; among equals, the best named."""
        references = [*self.elsewhere, *(cell for link in links for cell in self._cells(link))]
        named = [*self._free("id"), *self._free("task"), *self._free("description")]
        if not all(map(is_none, references)):
            for group in (named, self._free(None, "other")):
                shares = {column: self._share(references, column) for column in group}
                if (most := max(shares.values(), default=0)) >= 0.5:
                    best = [column for column in group if shares[column] == most]
                    distinct = {tuple(map(id_of, self._cells(c))): c for c in reversed(best)}
                    return self._only(sorted(distinct.values()), "task ids", "--id-column")
        unique = [column for column in named if self._is_unique(column)]
        guessed = [column for column in self._free(None) if self._is_unique(column)]
        texts = [column for column in guessed if not self._holds_times(column)]
        return self._only((unique or named)[:1] or texts or guessed, "task ids", "--id-column")

    def _time(self) -> int:
        # A cycle time that is the same all the way down is the line's, not the tasks'.
        varied = [c for c in self._free("cycle_time") if len(set(self._texts(c))) > 1]
        named = sorted(self._free("time") + varied) or self._free("cycle_time")
        filled = [column for column in named if any(map(is_time, self._cells(column)))]
        guessed = [column for column in self._free(None) if self._holds_times(column)]
        guessed = [column for column in guessed if not self._is_index(column)]
        return self._only(filled or named or guessed, "task times", "--time-column")

    def _description(self) -> int | None:
        unnamed = [] if self.table.certain else self._free(None)
        worded = [c for c in self._free("task") + unnamed if not self._holds_times(c)]
        return next((c for c in self._free("description") + worded if self._texts(c)), None)

    def _free(self, *roles: str | None) -> list[int]:
        return [c for c in self.table.having(*roles) if c not in self.taken][:_MOST_GUESSED]

    def _cells(self, column: int) -> list[Cell]:
        return [row.at(column) for row in self.table.below[:_SAMPLE]]

    def _texts(self, column: int) -> list[str]:
        return [text_of(cell) for cell in self._cells(column) if cell != ""]

    def _is_unique(self, column: int) -> bool:
        return len(set(self._texts(column))) > _MOSTLY * len(self._cells(column))

    def _is_index(self, column: int) -> bool:
        texts = self._texts(column)
        return len(texts) > 2 and any(
            texts == [str(i + a) for i in range(len(texts))] for a in (0, 1)
        )

    def _holds_times(self, column: int) -> bool:
        cells = self._cells(column)
        return sum(map(is_time, cells)) > _MOSTLY * len(cells)

    def _share(self, references: Sequence[Cell], ids: int) -> float:
        """Return the share of the cells that name tasks whose every part is in column `ids`."""
        found = [not self.ids(ids).listed_in(cell)[1] for cell in references if not is_none(cell)]
        return sum(found) / max(1, len(found))

    def _points_upward(self, column: int, ids: int) -> bool:
        """Return whether the tasks that a column lists nearly all stand in earlier rows."""
        seen, upward = set(), []
        for row in self.table.below[:_SAMPLE]:
            upward += [task in seen for task in self.ids(ids).listed_in(row.at(column))[0]]
            seen.add(id_of(row.at(ids)))
        return sum(upward) >= 0.8 * len(upward)

    def _only(self, columns: Sequence[int], what: str, option: str = "") -> int:
        if len(columns) == 1:
            return columns[0]
        if not columns:
            raise self._error(f"found no column of {what} among {self._all()}; give {option}")
        candidates = listed(map(self.table.label, columns))
        advice = f"choose with {option}" if option else "keep one"
        raise self._error(f"{candidates} could each be the {what}; {advice}")

    def _no_header(self) -> InputError:
        first = self.table.below[0]
        cells = (f"{n}: {quoted(text_of(cell), 20)}" for n, cell in enumerate(first.cells, 1))
        return self._error(
            f"the table has no header (row {first.number} has {listed(cells)}); add one, or give "
            "--id-column, --time-column and --predecessors-column by number"
        )

    def _all(self) -> str:
        return listed(map(self.table.label, range(min(len(self.table.header), _MOST_GUESSED))))

    def _error(self, cause: str) -> InputError:
        return InputError(f"{self.table.sheet.place}: {cause}")
