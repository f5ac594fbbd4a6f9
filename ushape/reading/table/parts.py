"""A reading plan as it falls on one sheet: the table, its columns and its rows."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from ushape.basics.wording import listed, quoted
from ushape.reading.faults import UnclearError, Way
from ushape.reading.files.delimited import WORDS
from ushape.reading.files.sheet import Row, Sheet
from ushape.reading.plan import Further
from ushape.reading.words import role_of, topic_of

_MOST_NAMED = 30  # columns in a message


@dataclass(frozen=True)
class Table:
    """A sheet cut into what stands above the header, the header, and what stands below."""

    sheet: Sheet
    above: list[Row]
    header: list[str]  # all "" if there is none
    below: list[Row]
    certain: bool  # whether words or the user's choices told the header, not only its look
    doubts: tuple[str, ...] = ()  # sentences for the user on how it was put into this shape
    header_rows: tuple[int, ...] = ()  # by `Row.number`

    @cached_property
    def roles(self) -> list[str | None]:
        """What the header says of each column."""
        return [role_of(name) for name in self.header]

    def having(self, *roles: str | None) -> list[int]:
        """Return the columns with one of these roles."""
        return [column for column, role in enumerate(self.roles) if role in roles]

    def topic(self, column: int) -> str | None:
        """Return what a column's header is about."""
        return topic_of(self.header[column])

    def label(self, column: int) -> str:
        """Return a column's name for a message, with its number where the name is not enough."""
        name = self.header[column]
        if not name:
            return f"column {column + 1}"
        return quoted(name) + (f" (column {column + 1})" if self.header.count(name) > 1 else "")

    def labels(self, columns: Iterable[int] | None = None) -> str:
        """Return some columns for a message, or all that are in use."""
        if columns is None:
            columns = (
                column
                for column, name in enumerate(self.header[: 2 * _MOST_NAMED])
                if name or any(row.at(column) != "" for row in self.below)
            )
        return listed(map(self.label, columns), _MOST_NAMED)

    def error(self, cause: str, ways: Iterable[Way] = ()) -> UnclearError:
        """Return an error of the table as a whole."""
        unsure = self.sheet.separator == WORDS and any(self.header) and not self.certain
        hint = ". Only spaces part its columns; tabs or commas would be surer" if unsure else ""
        return UnclearError(f"{self.sheet.place}: {cause}{hint}", ways)


@dataclass
class Columns:
    """The meaning of a table's columns, which are numbered from 0."""

    id: int | None = None  # None if the tasks are known by their order
    description: int | None = None
    time: int | None = None  # None if other columns make the time
    time_sum: list[int] = field(default_factory=list)
    time_mean: list[int] = field(default_factory=list)
    rating_column: int | None = None
    allowance_column: int | None = None
    category: int | None = None
    predecessors: list[int] = field(default_factory=list)
    successors: list[int] = field(default_factory=list)
    rules: dict[str, int] = field(default_factory=dict)
    further: dict[Further, int] = field(default_factory=dict)
    doubts: list[str] = field(default_factory=list)  # a sentence on each guess

    @property
    def links(self) -> list[int]:
        """The columns that list other tasks."""
        return [*self.predecessors, *self.successors]

    @property
    def models(self) -> list[int]:
        """The columns with the times of the models."""
        return [column for further, column in self.further.items() if further.is_model]

    @property
    def times(self) -> list[int]:
        """The columns that say how long a task takes."""
        several = self.models or self.time_sum or self.time_mean
        return several or ([] if self.time is None else [self.time])

    def by_role(self) -> dict[str, list[int]]:
        """Return the columns of each role that has some, but for the rules and the limits."""
        found = {role: getattr(self, role) for role in _ROLES}
        return {
            role: columns if isinstance(columns, list) else [columns]
            for role, columns in found.items()
            if columns not in (None, [])
        }

    def roles(self) -> dict[int, str]:
        """Return the role of each column that has one."""
        return (
            {column: further.use for further, column in self.further.items()}
            | {c: role for role, columns in reversed(self.by_role().items()) for c in columns}
            | {column: rule for rule, column in self.rules.items()}
        )


_ROLES = (
    *("id", "description", "time", "time_sum", "time_mean", "rating_column", "allowance_column"),
    *("category", "predecessors", "successors"),
)


class Rows(NamedTuple):
    """The rows below a header."""

    tasks: list[Row]
    skipped: list[Row]
    doubtful: list[Row]  # tasks that could be something else
