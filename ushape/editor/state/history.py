"""Undo and redo."""

from typing import NamedTuple

from ushape.projects.line import Desk


class Step(NamedTuple):
    """What the user did, in a few words, and the desk after it."""

    label: str
    desk: Desk


class History:
    """Every step since the opening. Desks share all that did not change, so none is dropped."""

    def __init__(self, opening: Desk) -> None:
        self._done = [Step("", opening)]
        self._undone: list[Step] = []

    @property
    def opening(self) -> Desk:
        return self._done[0].desk

    @property
    def desk(self) -> Desk:
        return self._done[-1].desk

    @property
    def to_undo(self) -> str | None:
        """The label of the step that `undo` would take back."""
        return self._done[-1].label if self._done[1:] else None

    @property
    def to_redo(self) -> str | None:
        """The label of the step that `redo` would take again."""
        return self._undone[-1].label if self._undone else None

    def do(self, step: Step) -> None:
        self._done.append(step)
        self._undone.clear()

    def undo(self) -> None:
        if self._done[1:]:
            self._undone.append(self._done.pop())

    def redo(self) -> None:
        if self._undone:
            self._done.append(self._undone.pop())
