"""What the user has said about how to read a file."""

from collections.abc import Sequence
from typing import NamedTuple

from ushape.reading.table.words import plain

Choice = str | int | None  # a name, or a number from 1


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

    @property
    def further(self) -> dict[str, str]:
        """The columns that limits or today's line name, each with its option."""
        named = {
            "--from-column": [self.current],
            "--max-kinds": self.max_kinds,
            "--max-sum": self.max_sum,
            "--spread": [self.spread],
            "--model": self.models,
        }
        return {name: option for option, names in named.items() for name in names if name}

    @property
    def columns(self) -> list[str | int]:
        """The columns that were chosen."""
        chosen = (self.id_column, self.time_column, self.predecessors_column, *self.further)
        return [column for column in chosen if column is not None]


def is_position(choice: str | int) -> bool:
    """Return whether a choice can be read as a number."""
    return str(choice).isdecimal() and len(str(choice)) < 9


def matching(choice: str | int, names: Sequence[str]) -> list[int]:
    """Return the indices that a choice means: by name, exactly or loosely, else by number."""
    if isinstance(choice, str):
        for form in (str.strip, plain):
            if found := [i for i, name in enumerate(names) if form(name) == form(choice) != ""]:
                return found
    return [int(choice) - 1] if is_position(choice) and 1 <= int(choice) <= len(names) else []
