"""The folder of autosaves, each under a key that is no path."""

import os
import re
import secrets
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import platformdirs
from filelock import BaseFileLock, FileLock, Timeout

from ushape.basics.errors import InputError
from ushape.editor.state.journal import Journal, head_of, opening_of
from ushape.projects.line import Desk
from ushape.projects.stored import fingerprint

_KEY = re.compile("[0-9a-f]{16}")
_MOST_LISTED = 8


class Taken(NamedTuple):
    """A journal that only this editor writes to, and what the user should know about it."""

    key: str
    journal: Journal
    remark: str | None = None


class Saved(NamedTuple):
    """An autosave on the shelf."""

    key: str
    opening: Desk
    changed: float  # seconds since the epoch


class Shelf:
    """Hands out journals, and locks them against other editors until it is closed."""

    def __init__(self, folder: Path | None = None) -> None:
        usual = platformdirs.user_data_path("ushape", appauthor=False) / "autosave"
        self._folder = folder or Path(os.environ.get("USHAPE_AUTOSAVE") or usual)
        self._locks: list[BaseFileLock] = []
        with suppress(OSError):  # each journal reports that it cannot be written
            self._folder.mkdir(mode=0o700, parents=True, exist_ok=True)

    def begin(self, desk: Desk) -> Taken:
        """Start a new autosave."""
        return self._new(head_of(desk))

    def resume_or_begin(self, desk: Desk) -> Taken:
        """Carry on with the work that began from this very desk, if there is any."""
        text, key = head_of(desk), fingerprint(desk.line)[:16]
        if not os.path.exists(self._path(key)):  # noqa: PTH110  (Path.exists may raise)
            return self._take(key, text)
        try:
            taken = self.resume(key)
        except InputError as error:
            return self._new(text)._replace(remark=f"Starting afresh: {error}.")
        if taken.remark or not taken.journal.history.to_undo:
            return taken
        return taken._replace(remark="Your earlier work on this line is back, from the autosave.")

    def resume(self, key: str) -> Taken:
        """Carry on with an autosave."""
        if not _KEY.fullmatch(key):
            raise InputError("there is no such autosave")
        path = self._path(key)
        try:
            return self._take(key, path.read_text(encoding="ascii", errors="replace"))
        except (OSError, InputError) as error:
            cause = getattr(error, "strerror", None) or error
            raise InputError(f"the autosave {path} cannot be opened: {cause}") from None

    def latest(self) -> list[Saved]:
        """Return the autosaves that were changed last, without those that cannot be opened."""
        changed, found = {}, []
        with suppress(OSError):
            changed = {path: path.stat().st_mtime for path in self._folder.glob("*.jsonl")}
        for path in sorted(changed, key=changed.__getitem__, reverse=True)[:_MOST_LISTED]:
            with suppress(OSError, ValueError), path.open(encoding="ascii") as file:
                found.append(Saved(path.stem, opening_of(file.readline()), changed[path]))
        return found

    def close(self) -> None:
        while self._locks:
            self._locks.pop().release()

    def _new(self, text: str) -> Taken:
        return self._take(secrets.token_hex(8), text)

    def _take(self, key: str, text: str) -> Taken:
        lock = FileLock(self._path(key).with_suffix(".lock"), timeout=0, thread_local=False)
        try:
            lock.acquire()
        except Timeout:
            remark = "Another editor has this line open, so you are working on a copy."
            return self._new(text)._replace(remark=remark)
        except OSError:
            pass  # then the journal cannot be written either, and says so
        taken = Taken(key, Journal(self._path(key), text))
        self._locks.append(lock)
        return taken

    def _path(self, key: str) -> Path:
        return self._folder / f"{key}.jsonl"
