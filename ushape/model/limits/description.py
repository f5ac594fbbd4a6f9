"""What there is to say about a limit, apart from its arithmetic."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, NamedTuple

from ushape.basics.errors import InputError
from ushape.basics.numbers import exact, show
from ushape.basics.units import amount
from ushape.basics.wording import listed, quoted


class ColumnKind(NamedTuple):
    """The columns that a limit names: how they are read, and how an unused one is pointed out."""

    holds: Literal["times", "amounts", "counts", "labels"]
    noun: str  # for one cell, in a message
    role: str  # the editor's tag over the column
    topic: str  # of its usual headers, in `reading/words.toml`
    looks_like: str
    advice: str  # the options that would use it, with {} for its name and the `ending`
    ending: str = ""


@dataclass(frozen=True)
class Limit:
    """One option of `ushape.solve` that says what a stage may hold."""

    name: str  # the keyword in Python, and the key in stored files
    flag: str
    takes: Literal["number", "share", "column", "columns"]  # "columns" have a number each
    metavar: str
    help: str
    what: str  # the value, in a message
    group: str  # the heading in the editor's form
    label: str  # of the editor's field
    blank: str = "no limit"  # what an empty field means
    row: str = ""  # what the editor's button adds, if the limit takes columns
    wording: str = ""  # in results: see `words`
    lead: str = ""  # if given, it opens one phrase for all the columns
    check: Callable[[object, str], Fraction | int] = exact
    column: ColumnKind | None = None
    concerns: Literal["tasks", "stages", "stations"] = "stages"

    def checked(self, value: object) -> Any:
        """Return the value of the keyword with exact numbers, or raise."""
        if self.takes == "column":
            if not isinstance(value, str):
                raise InputError(f"{self.what} is {quoted(value)}; give the name of a column")
            return value
        if self.takes != "columns":
            return self.check(value, self.what)
        if not isinstance(value, Mapping) or not all(isinstance(name, str) for name in value):
            raise InputError(
                f"{self.name} must map names of columns to numbers, not {quoted(value)}"
            )
        return {name: self.check(n, f"{self.what} {quoted(name)}") for name, n in value.items()}

    def parse(self, value: object) -> Any:
        """Return the value of the keyword for what was stored or typed. Empty text is None."""
        if isinstance(value, str) and not value.strip():
            return None
        if self.takes == "columns" and isinstance(value, dict):
            return {name: _number(n, f"{self.what} {quoted(name)}") for name, n in value.items()}
        return _number(value, self.what) if self.takes == "number" else value

    def words(self, options: Mapping[str, Any], unit: str | None) -> list[str]:
        """Fill in the `wording`, once for each column. It may name the other `options` too."""

        def phrase(column: str, value: Fraction | int) -> str:
            return self.wording.format(
                column=column,
                value=show(value),
                time=f"{show(value)} {unit or ''}".rstrip(),
                percent=f"{show(100 * value)}%",
                s="" if value == 1 else "s",
                **options,
            )

        value = options[self.name]
        if self.takes == "column":
            return [phrase(value, 0)] if self.wording else []
        if self.takes != "columns":
            return [phrase("", value)]
        phrases = [phrase(column, number) for column, number in value.items()]
        return [f"{self.lead} {listed(phrases)}"] if self.lead else phrases


class LimitColumn(NamedTuple):
    """A column of the task table, and the limit that names it."""

    name: str
    limit: Limit

    @property
    def kind(self) -> ColumnKind:
        """How the column is read."""
        assert self.limit.column
        return self.limit.column


def _number(value: object, what: str) -> object:
    return amount(value, what) if isinstance(value, str) else value
