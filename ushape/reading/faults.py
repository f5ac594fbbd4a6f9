"""The errors of a file: all at once, like ones as one, and with the ways that may settle them."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from ushape.basics.errors import InputError
from ushape.basics.wording import listed
from ushape.reading.plan import ReadingPlan

MOST_FOUND = 100  # errors, after which reading stops

_MOST_LINES = 20
_FEW = 3  # like errors, which still get a line each
# What like errors differ in: the task, what it lists, a cell in quotes, a suggestion, numbers.
_PARTICULARS = re.compile(
    r"\btask .+? (?=has |lists |is )|(?<=lists |names ).+(?=, which)|'[^']*'| \(.*\)|\d[\d.]*"
)


class Way(NamedTuple):
    """Options that may make a file read. `advice` tries them before the user hears of them."""

    meaning: str  # what they take to be true, to follow "If"
    options: ReadingPlan


NO_IDS = Way("the tasks are to be numbered", ReadingPlan(id_column="none"))
NO_LINKS = Way("there is no precedence", ReadingPlan(predecessors_column="none"))
IN_ORDER = Way("each task follows the one above it", ReadingPlan(in_order=True))


class UnclearError(InputError):
    """A file can be read in several ways, and only the user knows which is right."""

    def __init__(self, message: str, ways: Iterable[Way] = ()) -> None:
        super().__init__(message)
        self.ways = list(ways)


class NoHeaderError(InputError):
    """A table has no header, and is not so plain that it needs none."""


class NoTimeError(InputError):
    """No one column is surely that of the times. Those that may have a part in them are known."""

    def __init__(self, message: str, columns: Iterable[int] = ()) -> None:
        super().__init__(message)
        self.columns = list(columns)


class Faults:
    """Errors with their places. Reading stops early once there are more than anyone would read."""

    def __init__(self, most: int = MOST_FOUND) -> None:
        self._most, self._count = most, 0
        self._kinds: dict[str, list[tuple[str, str]]] = {}

    def add(self, place: str, cause: object) -> None:
        """Record an error."""
        if self._count == self._most:
            raise InputError(self._message(complete=False))
        self._count += 1
        self._kinds.setdefault(_PARTICULARS.sub("", str(cause)), []).append((place, str(cause)))

    @contextmanager
    def at(self, place: str) -> Iterator[None]:
        """Record an `InputError` from the block, and carry on after it."""
        try:
            yield
        except InputError as error:
            self.add(place, error)

    def check(self) -> None:
        """Raise one `InputError` for all that were recorded, if any."""
        if self._count:
            raise InputError(self._message(complete=True))

    def _message(self, complete: bool) -> str:
        lines = [line for errors in self._kinds.values() for line in _lines(errors)]
        if not complete or len(lines) > _MOST_LINES:
            lines[_MOST_LINES:] = ["and there are more errors"]
        return "\n".join(lines)


def _lines(errors: list[tuple[str, str]]) -> list[str]:
    """Return a line for each of a few like errors, and one for all of many."""
    lines = [f"{place}: {cause}" for place, cause in errors]
    places = list(dict.fromkeys(place.partition(" (cell ")[0] for place, _ in errors))
    if len(places) <= _FEW:
        return lines
    start, _, _ = places[0].rpartition(" ")  # such as "tasks.csv row"
    others = listed(place.removeprefix(f"{start} ") for place in places[1:])
    first = lines[0] if lines[0].endswith("?") else f"{lines[0]}."
    return [f"{first} Likewise in {start.rpartition(' ')[2]}s {others}"]
