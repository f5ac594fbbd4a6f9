"""The autosave: a history as a file that only grows, with one JSON record a line.

A step costs one short write, made before the page is answered. If the server is killed in the
middle of it, only that line is torn, and the page was never told that it was saved.
"""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Literal, get_args

from ushape.basics.errors import InputError
from ushape.basics.wording import quoted
from ushape.editor.state.history import History, Step
from ushape.projects.line import Desk
from ushape.projects.stored import Json, dump_desk, load_desk
from ushape.writing.atomic import replacing

FORMAT = 1

Way = Literal["undo", "redo"]
WAYS: tuple[Way, ...] = get_args(Way)


class Journal:
    """A history that writes itself down. `fault` says why the file is behind, if it is."""

    def __init__(self, path: Path, text: str) -> None:
        """Replay `text`, and keep it at `path` from now on."""
        self._path, self._lines = path, [f"{line}\n" for line in text.split("\n")[:-1]]
        self.history = _replayed(self._lines)
        self.fault: str | None = None
        self._save(whole=True)

    def do(self, step: Step) -> None:
        record = {"step": step.label, **dump_desk(step.desk, self.history.desk)}
        self.history.do(step)
        self._add(record)

    def go(self, way: Way) -> None:
        (self.history.undo if way == "undo" else self.history.redo)()
        self._add({"go": way})

    def _add(self, record: Json) -> None:
        self._lines.append(_line(record))
        self._save(whole=bool(self.fault) or not self._path.exists())

    def _save(self, whole: bool) -> None:
        try:
            if whole:
                with replacing(self._path) as draft:
                    draft.write_text("".join(self._lines), encoding="ascii")
            else:
                with self._path.open("a", encoding="ascii") as file:
                    file.write(self._lines[-1])
        except (OSError, InputError) as error:
            self.fault = str(error)
        else:
            self.fault = None


def head_of(desk: Desk) -> str:
    """Return the text of a journal in which nothing has been done yet."""
    return _line({"format": FORMAT, **dump_desk(desk)})


def opening_of(line: str) -> Desk:
    """The inverse of `head_of`."""
    return _replayed([line]).opening


def _line(record: Json) -> str:
    return json.dumps(record, separators=(",", ":")) + "\n"


def _replayed(lines: list[str]) -> History:
    with _reading_line(1):
        head = json.loads(lines[0])
        if head["format"] != FORMAT:
            raise InputError(f"it has format {quoted(head['format'])}; upgrade ushape to read it")
        history = History(load_desk(head))
    for number, line in enumerate(lines[1:], 2):
        with _reading_line(number):
            match json.loads(line):
                case {"go": "undo"}:
                    history.undo()
                case {"go": "redo"}:
                    history.redo()
                case record:
                    history.do(Step(record["step"], load_desk(record, history.desk)))
    return history


@contextmanager
def _reading_line(number: int) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except (ValueError, LookupError, TypeError, AttributeError, ArithmeticError):
        raise InputError(f"its line {number:,} is damaged") from None
