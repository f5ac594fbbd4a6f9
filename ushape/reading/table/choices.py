"""What the user has said about how to read a file."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ushape.basics.wording import printable
from ushape.model.limits import Limits
from ushape.reading.words import in_brackets, plain

Choice = str | int | None  # a name, or a number from 1


class Further(NamedTuple):
    """A column that is wanted beside the ids, times and predecessors."""

    name: str
    use: str  # "model", "spread", "max_sum", "max_kinds" or "current"

    @property
    def option(self) -> str:
        """The flag that names it."""
        return "--from-column" if self.use == "current" else f"--{self.use.replace('_', '-')}"


class Choices(NamedTuple):
    """The options of `ushape.read`."""

    sheet: Choice = None
    id_column: Choice = None
    time_column: Choice = None
    predecessors_column: Choice = None
    arcs: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    in_order: bool = False
    models: tuple[str, ...] = ()
    spread: str | None = None
    max_sum: tuple[str, ...] = ()
    max_kinds: tuple[str, ...] = ()
    current: str | None = None

    def naming(self, limits: Limits) -> "Choices":
        """Return these choices with the columns that limits name."""
        return self._replace(
            models=tuple(limits.models),
            spread=limits.spread,
            max_sum=tuple(limits.max_sum),
            max_kinds=tuple(limits.max_kinds),
        )

    @property
    def further(self) -> list[Further]:
        """The columns of the limits and of today's line."""
        names = {
            "model": self.models,
            "spread": [self.spread],
            "max_sum": self.max_sum,
            "max_kinds": self.max_kinds,
            "current": [self.current],
        }
        return [Further(name, use) for use in names for name in names[use] if name is not None]

    @property
    def columns(self) -> list[str | int]:
        """The columns that were chosen."""
        chosen = [self.id_column, self.time_column, *(name for name, _ in self.further)]
        chosen += [] if self.no_links else [self.predecessors_column]
        return [column for column in chosen if column is not None]

    @property
    def no_links(self) -> bool:
        """Whether the user has said that no column holds predecessors."""
        return isinstance(column := self.predecessors_column, str) and plain(column) == "none"

    @property
    def settle_order(self) -> bool:
        """Whether the user has said where the precedence is, so that it need not be guessed."""
        return self.in_order or self.arcs is not None or self.predecessors_column is not None


def is_position(choice: str | int) -> bool:
    """Return whether a choice can be read as a number."""
    return str(choice).isdecimal() and len(str(choice)) < 9


def matching(choice: str | int, names: Sequence[str]) -> list[int]:
    """Return the indices that a choice means: by name, else by number, else by part of a name.

    >>> [matching(choice, ["Time (A)", "SD (s)"]) for choice in ("sd_s", "2", "SD", "A")]
    [[1], [1], [1], [0]]
    """
    if isinstance(choice, str):
        for form in (str.strip, plain):
            if found := [i for i, name in enumerate(names) if form(name) == form(choice) != ""]:
                return found
    if is_position(choice) and 1 <= int(choice) <= len(names):
        return [int(choice) - 1]
    wanted = plain(choice) if isinstance(choice, str) else ""
    return [i for i, name in enumerate(names) if wanted and wanted in _parts(name)]


def argument_for(names: Sequence[str], index: int, ending: str = "") -> str:
    """Return how to choose one of the names in a shell, on Windows too."""
    name = names[index]
    usable = matching(name, names) == [index] and not re.search(r'^-|["$`!%\\]', name)
    text = f"{name if usable and name == printable(name) else index + 1}{ending}"
    return text if re.fullmatch(r"[\w.=/+-]+", text) else f'"{text}"'


def _parts(name: str) -> tuple[str, ...]:
    """Return what stands before a name's last brackets, and in them."""
    remark = in_brackets(name)
    return (plain(name.rpartition(remark)[0]), plain(remark)) if remark else ()
