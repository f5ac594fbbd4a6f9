"""Collect the errors of a file, so that the user sees them all at once."""

from collections.abc import Iterator
from contextlib import contextmanager

from ushape.basics.errors import InputError

_MOST = 20


class Faults:
    """Errors with their places. Reading stops early once there are more than anyone would read."""

    def __init__(self) -> None:
        self._messages: list[str] = []

    def add(self, place: str, cause: object) -> None:
        """Record an error."""
        if len(self._messages) == _MOST:
            raise InputError("\n".join([*self._messages, "and there are more errors"]))
        self._messages.append(f"{place}: {cause}")

    @contextmanager
    def at(self, place: str) -> Iterator[None]:
        """Record an `InputError` from the block, and carry on after it."""
        try:
            yield
        except InputError as error:
            self.add(place, error)

    def check(self) -> None:
        """Raise one `InputError` for all that were recorded, if any."""
        if self._messages:
            raise InputError("\n".join(self._messages))
