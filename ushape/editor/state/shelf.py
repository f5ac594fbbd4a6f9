"""The folder of autosaves, each under a key that is no path."""

import os
import re
import secrets
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

import platformdirs
from filelock import BaseFileLock, FileLock, Timeout

from ushape.basics.errors import InputError
from ushape.editor.state.journal import Card, Journal, card_of, head_of
from ushape.projects.line import Desk

_KEY = re.compile("[0-9a-f]{16}")
_NAMESAKE = (
    "This is a new project, because the file or the settings differ from last time. To keep your "
    "earlier balance, open that project from the start page and press Update."
)


class Taken(NamedTuple):
    """A journal that only this editor writes to, and what the user should know about it."""

    key: str
    journal: Journal
    remark: str | None = None


class Saved(NamedTuple):
    """An autosave on the shelf."""

    key: str
    card: Card
    changed: float  # seconds since the epoch


class Shelf:
    """Hands out journals, and locks them against other editors until it is closed."""

    def __init__(self) -> None:
        usual = platformdirs.user_data_path("ushape", appauthor=False) / "autosave"
        self._folder = Path(os.environ.get("USHAPE_AUTOSAVE") or usual)
        self._locks: dict[str, BaseFileLock] = {}
        with suppress(OSError):  # each journal reports that it cannot be written
            self._folder.mkdir(mode=0o700, parents=True, exist_ok=True)

    def begin(self, desk: Desk, name: str) -> Taken:
        """Start a new autosave."""
        return self._new(head_of(desk, name))

    def resume_or_begin(self, desk: Desk, name: str, fingerprint: str) -> Taken:
        """Carry on with the work that began under this fingerprint, if there is any."""
        text, key = head_of(desk, name), fingerprint[:16]
        if not os.path.exists(self._path(key)):  # noqa: PTH110  (Path.exists may raise)
            return self._first(key, text, name)
        try:
            taken = self.resume(key)
        except InputError as error:
            return self._new(text)._replace(remark=f"Starting afresh: {error}.")
        if taken.remark or not taken.journal.history.to_undo:
            return taken
        return taken._replace(remark="Your earlier work on this line is back, from the autosave.")

    def resume(self, key: str) -> Taken:
        """Carry on with an autosave."""
        with self._failing(key, "opened"):
            return self._take(key, self._text(key))

    def rename(self, key: str, name: str) -> None:
        """Rename an autosave that no editor has open."""
        with self._failing(key, "renamed"), self._borrowed(key):
            journal = Journal(self._path(key), self._text(key))
            journal.rename(name)
            if journal.fault:
                raise InputError(journal.fault)

    def delete(self, key: str) -> None:
        """Delete an autosave, unless another editor has it open."""
        with self._failing(key, "deleted"), self._borrowed(key):
            self._path(key).unlink()

    def saved(self) -> list[Saved]:
        """Return all autosaves that can be listed, the latest first."""
        found = []
        for path in self._folder.glob("*.jsonl"):
            with suppress(OSError, InputError):
                found.append(Saved(path.stem, card_of(self._text(path.stem)), path.stat().st_mtime))
        return sorted(found, key=lambda saved: saved.changed, reverse=True)

    def close(self) -> None:
        while self._locks:
            self._locks.popitem()[1].release()

    def _first(self, key: str, text: str, name: str) -> Taken:
        """Mostly, a new project under an old name means that the table has changed."""
        has_namesake = any(saved.card.name == name for saved in self.saved())
        taken = self._take(key, text)
        return taken._replace(remark=_NAMESAKE) if has_namesake and not taken.remark else taken

    def _new(self, text: str) -> Taken:
        return self._take(secrets.token_hex(8), text)

    def _take(self, key: str, text: str) -> Taken:
        if not self._lock(key):
            remark = "Another editor has this line open, so you are working on a copy."
            return self._new(text)._replace(remark=remark)
        return Taken(key, Journal(self._path(key), text))

    def _lock(self, key: str) -> bool:
        """Return whether this editor may write the autosave from now on."""
        if key not in self._locks:
            lock = FileLock(self._path(key).with_suffix(".lock"), timeout=0, thread_local=False)
            try:
                lock.acquire()
            except Timeout:
                return False
            except OSError:
                pass  # then the journal cannot be written either, and says so
            self._locks[key] = lock
        return True

    @contextmanager
    def _borrowed(self, key: str) -> Iterator[None]:
        if not self._lock(key):
            raise InputError("another editor has it open")
        try:
            yield
        finally:
            self._locks.pop(key).release()

    @contextmanager
    def _failing(self, key: str, done: str) -> Iterator[None]:
        path = self._path(key)
        try:
            yield
        except FileNotFoundError:
            raise InputError("there is no such project; it may have been deleted") from None
        except (OSError, InputError) as error:
            cause = getattr(error, "strerror", None) or error
            raise InputError(f"the autosave {path} cannot be {done}: {cause}") from None

    def _text(self, key: str) -> str:
        return self._path(key).read_text(encoding="ascii", errors="replace")

    def _path(self, key: str) -> Path:
        if not _KEY.fullmatch(key):
            raise InputError("there is no such autosave")
        return self._folder / f"{key}.jsonl"
