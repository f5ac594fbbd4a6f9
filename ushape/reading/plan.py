"""The reading plan: where the tasks are, what each column holds, and how the time is made.

The command line, `ushape.read`, a batch's manifest, the editor and project files all state one.
What it leaves open, `guess` proposes.
"""

from __future__ import annotations

import re
import shlex
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from fractions import Fraction
from typing import Any, NamedTuple

from ushape.basics.errors import InputError
from ushape.basics.wording import listed, quoted
from ushape.model.limits import LimitColumn, Limits
from ushape.reading.area import Area
from ushape.reading.words import plain

Choice = str | int  # a name, or a number from 1

_MOST_HEADER_ROWS = 9


class Further(NamedTuple):
    """A column that a limit names, or that of today's stations."""

    name: str
    use: str = "current"  # else the name of the limit
    flag: str = "--from-column"
    holds: str = "labels"
    noun: str = "station"
    topic: str = "station"

    @classmethod
    def of(cls, column: LimitColumn) -> Further:
        """Return a limit's column."""
        limit, kind = column.limit, column.kind
        return cls(column.name, limit.name, limit.flag, kind.holds, kind.noun, kind.topic)

    @property
    def is_model(self) -> bool:
        """Whether it has task times, so that the table needs no others."""
        return self.topic == "model"

    @property
    def is_deviation(self) -> bool:
        """Whether it has the standard deviations of the task times."""
        return self.topic == "deviation"


def _name(value: object, flag: str) -> Choice:
    if isinstance(value, bool) or not isinstance(value, str | int):
        raise InputError(f"{flag} takes a name or a number from 1, not {quoted(value)}")
    return value


def _names(value: object, flag: str) -> tuple[Choice, ...]:
    several = isinstance(value, Iterable) and not isinstance(value, str | Mapping)
    names = value if several and isinstance(value, Iterable) else [value]
    return tuple(_name(name, flag) for name in names)


def _text(value: object, flag: str) -> str:
    if not isinstance(value, str):
        raise InputError(f"{flag} takes text, not {quoted(value)}")
    return value


def _range(value: object, flag: str) -> str:
    return str(Area.parse(_text(value, flag)))


def _header_rows(value: object, flag: str) -> int:
    if str(value) not in map(str, range(_MOST_HEADER_ROWS + 1)):
        raise InputError(f"{flag} must be from 0 to {_MOST_HEADER_ROWS}, not {quoted(value)}")
    return int(str(value))


def _share(value: object, _flag: str) -> str:
    """Keep a share as it was typed. A fraction is one that has been read already."""
    return f"{100 * value}%" if isinstance(value, Fraction) else str(value)


def _truth(value: object, flag: str) -> bool:
    if value not in (True, False):
        raise InputError(f"{flag} is true or false, not {quoted(value)}")
    return bool(value)


def _option(
    metavar: str, about: str, check: Callable[[object, str], object] = _name, default: Any = None
) -> Any:
    return field(default=default, metadata={"metavar": metavar, "help": about, "check": check})


def _either(first: str, second: str, what: str, about: str) -> Any:
    def check(value: object, _flag: str) -> object:
        if value not in (first, second):
            raise InputError(f"{what} must be {first} or {second}, not {quoted(value)}")
        return value

    return _option(f"{{{first},{second}}}", about, check)


@dataclass(frozen=True, kw_only=True)
class ReadingPlan:
    """A field for each reading option, and the columns that limits name."""

    sheet: str | int | None = _option("NAME", "the sheet with the tasks, or its number")
    range: str | None = _option(
        "A5:H40", "the cells of the table, with its header; columns count from its first", _range
    )
    orientation: str | None = _either(
        "down", "across", "the orientation", "a task a row, or a task a column"
    )
    header_rows: int | None = _option("N", "the rows of the header; 0 for none", _header_rows)
    id_column: str | int | None = _option(
        "NAME", "a header, a number from 1, or none to number the rows"
    )
    description_column: str | int | None = _option("NAME", "a header, or a number from 1")
    time_column: str | int | None = _option("NAME", "a header, or a number from 1")
    time_sum: tuple[Choice, ...] = _option(
        "COLUMNS", "the time is their sum; repeat the option, or give a run such as 3-5", _names, ()
    )
    time_mean: tuple[Choice, ...] = _option(
        "COLUMNS", "the time is the mean of these readings; their deviation becomes sd", _names, ()
    )
    rating: str | None = _option("P", "multiplies the times, as 110%", _share)
    rating_column: str | int | None = _option("NAME", "a rating for each task")
    allowance: str | None = _option("P", "is added to the times, as 12%", _share)
    allowance_column: str | int | None = _option("NAME", "an allowance for each task")
    category: str | int | None = _option("COLUMN", "the kind of work, which colours the yamazumi")
    predecessors_column: str | int | None = _option("NAME", "a header, a number from 1, or none")
    successors_column: str | int | None = _option("NAME", "a header, or a number from 1")
    in_order: bool = _option("", "each task follows the one in the row above", _truth, False)
    arcs: str | None = _option(
        "FILE", "a second file or sheet with the arcs: pairs, matrix or DOT", _text
    )
    decimal: str | None = _either(
        "point", "comma", "the decimal mark", "the decimal mark of the times"
    )
    encoding: str | None = _option("NAME", "of a text file, such as cp1250 or gbk", _text)
    further: tuple[Further, ...] = ()  # not stored, as it follows from the limits

    @classmethod
    def of(cls, given: Mapping[str, object]) -> ReadingPlan:
        """Check the options among `given`. None leaves one open."""
        checked: dict[str, Any] = {
            name: option.metadata["check"](given[name], flag_of(name))
            for name, option in _OPTIONS.items()
            if given.get(name) is not None
        }
        return cls(**checked)

    @classmethod
    def from_json(cls, stored: object) -> ReadingPlan:
        """Return the plan that `to_json` has written."""
        if not isinstance(stored, dict):
            raise InputError(f'the reading plan is {quoted(stored)}; it looks like {{"sheet": 2}}')
        if unknown := stored.keys() - _OPTIONS.keys():
            names = listed(sorted(map(quoted, unknown)))
            raise InputError(f"this ushape knows no reading option {names}; a newer one may")
        return cls.of(stored)

    @classmethod
    def from_options(cls, text: str) -> ReadingPlan:
        """Return the plan that `options` has written."""
        import argparse

        parser = argparse.ArgumentParser(add_help=False, allow_abbrev=False, exit_on_error=False)
        add_options(parser.add_argument)
        words = shlex.shlex(text, posix=True)
        words.whitespace_split, words.commenters, words.escape = True, "", ""
        try:
            given, unknown = parser.parse_known_args(list(words))
        except (argparse.ArgumentError, ValueError) as error:
            raise InputError(f"the options {quoted(text)} cannot be read: {error}") from None
        if unknown:
            raise InputError(f"{quoted(unknown[0])} is not an option that says how to read a file")
        return cls.of(vars(given))

    def to_json(self) -> dict[str, Any]:
        """Return the options that are set, by their names.

        >>> ReadingPlan(range="A5:H", time_mean=("2-6",)).to_json()
        {'range': 'A5:H', 'time_mean': ['2-6']}
        """
        return {name: list(v) if isinstance(v, tuple) else v for name, v in self._set().items()}

    def options(self) -> str:
        """Return the options that are set, as they are typed.

        >>> print(ReadingPlan(time_column="Time (s)", in_order=True).options())
        --time-column "Time (s)" --in-order
        """
        return " ".join(
            flag_of(name) if value is True else f"{flag_of(name)} {typed(value)}"
            for name, values in self._set().items()
            for value in (values if isinstance(values, tuple) else [values])
        )

    def over(self, other: ReadingPlan) -> ReadingPlan:
        """Return another plan, with whatever this one sets."""
        if self.time_columns:
            other = replace(other, time_column=None, time_sum=(), time_mean=())
        return replace(other, **self._set(), further=(*other.further, *self.further))

    def naming(
        self, limits: Limits | Iterable[LimitColumn], current: str | None = None
    ) -> ReadingPlan:
        """Return this plan with the columns of some limits, and that of today's stations."""
        columns = limits.columns() if isinstance(limits, Limits) else limits
        today = [] if current is None else [Further(current)]
        return replace(self, further=(*map(Further.of, columns), *today))

    @property
    def area(self) -> Area | None:
        """The range, if there is one."""
        return Area.parse(self.range) if self.range else None

    @property
    def time_columns(self) -> list[Choice]:
        """The columns that were chosen to make the time."""
        return [c for c in (self.time_column, *self.time_sum, *self.time_mean) if c is not None]

    @property
    def models(self) -> list[str]:
        """The names of the models."""
        return [column.name for column in self.further if column.is_model]

    @property
    def columns(self) -> list[Choice]:
        """All columns that were chosen."""
        chosen = (
            None if self.no_ids else self.id_column,
            None if self.no_links else self.predecessors_column,
            self.successors_column,
            self.description_column,
            self.rating_column,
            self.allowance_column,
            self.category,
            *self.time_columns,
            *(column.name for column in self.further),
        )
        return [column for column in chosen if column is not None]

    @property
    def no_ids(self) -> bool:
        """Whether the user has said that the rows are to be numbered."""
        return plain(str(self.id_column or "")) == "none"

    @property
    def no_links(self) -> bool:
        """Whether the user has said that no column holds predecessors."""
        return plain(str(self.predecessors_column or "")) == "none"

    @property
    def names_links(self) -> bool:
        """Whether the user has said which columns list other tasks."""
        return (self.predecessors_column, self.successors_column) != (None, None)

    @property
    def settles_order(self) -> bool:
        """Whether the user has said where the precedence is, so that it need not be guessed."""
        return self.in_order or self.arcs is not None or self.names_links

    def _set(self) -> dict[str, Any]:
        values = ((name, getattr(self, name), option) for name, option in _OPTIONS.items())
        return {name: value for name, value, option in values if value != option.default}


_OPTIONS = {option.name: option for option in fields(ReadingPlan) if option.metadata}


def add_options(add_argument: Callable[..., object]) -> None:
    """Give a parser of arguments a flag for each option. `ReadingPlan.of` checks the values."""
    for name, option in _OPTIONS.items():
        about = option.metadata["help"].replace("%", "%%")
        if option.default is False:
            add_argument(flag_of(name), action="store_true", help=about)
        else:
            action = "append" if option.default == () else "store"
            add_argument(
                flag_of(name), action=action, metavar=option.metadata["metavar"], help=about
            )


def flag_of(name: str) -> str:
    """Return the flag of one of a plan's options."""
    return f"--{name.replace('_', '-')}"


def typed(value: object) -> str:
    """Return an argument as it is typed in a shell, on Windows too."""
    text = str(value)
    if re.search(r'["$`]', text):
        return shlex.quote(text)
    return text if re.fullmatch(r"[\w.:=/+%-]+", text) else f'"{text}"'
