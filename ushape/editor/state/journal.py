"""The autosave: a history as a file that only grows, with one JSON record a line.

A step costs one short write, made before the page is answered. If the server is killed in the
middle of it, only that line is torn, and the page was never told that it was saved. Each record
has a card, so that the start page can list a project by its last line alone.
"""

import json
from pathlib import Path
from typing import Literal, NamedTuple, get_args

from ushape.basics.errors import InputError
from ushape.basics.wording import printable, quoted
from ushape.editor.state.history import History, Step
from ushape.projects.line import Desk
from ushape.projects.stored import Json, dump_desk, load_desk, noticing_damage
from ushape.writing.atomic import replacing

FORMAT = 1

Way = Literal["undo", "redo"]
WAYS: tuple[Way, ...] = get_args(Way)


class Card(NamedTuple):
    """What the list of projects says of one."""

    name: str
    tasks: int


class Journal:
    """A history that writes itself down. `fault` says why the file is behind, if it is."""

    def __init__(self, path: Path, text: str) -> None:
        """Replay `text`, and keep it at `path` from now on."""
        self._path, self._lines = path, [f"{line}\n" for line in _whole_lines(text)]
        self.history = _replayed(self._lines)
        self.name = card_of(text).name
        self.fault: str | None = None
        self._save(whole=True)

    def do(self, step: Step) -> None:
        record = {"step": step.label, **dump_desk(step.desk, self.history.desk)}
        self.history.do(step)
        self._add(record)

    def go(self, way: Way) -> None:
        (self.history.undo if way == "undo" else self.history.redo)()
        self._add({"go": way})

    def rename(self, name: str) -> None:
        """Give the project another name. That is no step, so undo leaves it alone."""
        self.name = name
        self._add({})

    def _add(self, record: Json) -> None:
        self._lines.append(_line(record, self.name, self.history.desk))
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


def head_of(desk: Desk, name: str) -> str:
    """Return the text of a journal in which nothing has been done yet."""
    return _line({"format": FORMAT, **dump_desk(desk)}, name, desk)


def card_of(text: str) -> Card:
    """Return the latest card. The first autosaves had none, and go by the table they began with."""
    lines = _whole_lines(text)
    with noticing_damage("its first or last line is damaged"):
        if card := json.loads(lines[-1]).get("card"):
            return Card(printable(card["name"]), int(card["tasks"]))
        brief = _head(lines)["line"]["brief"]
        return Card(printable(brief["about"].get("name", "")), len(brief["tasks"]))


def _whole_lines(text: str) -> list[str]:
    return text.split("\n")[:-1]


def _line(record: Json, name: str, desk: Desk) -> str:
    card = Card(name, len(desk.line.brief.graph))
    return json.dumps(record | {"card": card._asdict()}, separators=(",", ":")) + "\n"


def _head(lines: list[str]) -> Json:
    head: Json = json.loads(lines[0])
    if head["format"] != FORMAT:
        raise InputError(f"it has format {quoted(head['format'])}; upgrade ushape to read it")
    return head


def _replayed(lines: list[str]) -> History:
    with noticing_damage("its line 1 is damaged"):
        history = History(load_desk(_head(lines)))
    for number, line in enumerate(lines[1:], 2):
        with noticing_damage(f"its line {number:,} is damaged"):
            match json.loads(line):
                case {"go": "undo"}:
                    history.undo()
                case {"go": "redo"}:
                    history.redo()
                case {"card": _, **others} if not others:  # a new name
                    pass
                case record:
                    history.do(Step(record["step"], load_desk(record, history.desk)))
    return history
