"""The results file: a line of JSON is appended for each finished row.

In memory there is only a small record for each line. A row's later line takes the place of its
earlier one, which is taken out of the file, atomically, when the run ends.
"""

import json
import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO, NamedTuple

import filelock

from ushape.basics.errors import InputError
from ushape.batch.job import Document
from ushape.results.result import FORMAT
from ushape.writing.atomic import replacing

_SYNC_EVERY = 1.0  # seconds


class Record(NamedTuple):
    """What resuming needs to know of a line."""

    offset: int
    inputs: str  # a digest of the file and the options
    status: str  # "optimal", "feasible" or "error"
    time_limit: float


class Journal:
    """An open results file, with a record for each row's key."""

    def __init__(self, path: Path, file: BinaryIO) -> None:
        self.records: dict[str, Record] = {}
        self.outdated = False  # whether the file has lines that later ones have replaced
        self._path, self._file, self._synced = path, file, time.monotonic()
        self._scan()

    def append(self, document: Document) -> None:
        """Add a line, so that it outlives this process."""
        offset = self._file.seek(0, os.SEEK_END)
        self._file.write(json.dumps(document).encode() + b"\n")
        self._file.flush()
        self._keep(document, offset)
        if time.monotonic() > self._synced + _SYNC_EVERY:
            os.fsync(self._file.fileno())
            self._synced = time.monotonic()

    def line(self, record: Record) -> bytes:
        """Read a line back."""
        self._file.seek(record.offset)
        return self._file.readline()

    def _keep(self, document: Document, offset: int) -> None:
        about = document["batch"]
        self.outdated |= about["key"] in self.records
        status = "error" if "error" in document else document["status"]
        limit = float("inf" if about["time_limit"] is None else about["time_limit"])
        self.records[about["key"]] = Record(offset, about["inputs"], sys.intern(status), limit)

    def _scan(self) -> None:
        file, offset = self._file, 0
        file.seek(0)
        for number, line in enumerate(file, 1):
            try:
                if line.strip():
                    self._read(line, offset, number)
            except (ValueError, KeyError, TypeError, AttributeError, RecursionError) as error:
                if isinstance(error, InputError):
                    raise
                if not _is_torn(line, error, bool(self.records)) or file.read(1):
                    raise InputError(
                        f"{self._path} line {number}: this is no batch result; "
                        "mend the line, or choose another output"
                    ) from None
                file.truncate(offset)
                return
            offset += len(line)
            if not line.endswith(b"\n"):
                file.write(b"\n")
                return

    def _read(self, line: bytes, offset: int, number: int) -> None:
        document = json.loads(line)
        if document["format"] != FORMAT:
            raise InputError(f"{self._path} line {number}: a newer ushape wrote this; upgrade")
        self._keep(document, offset)


def _is_torn(line: bytes, error: Exception, after_results: bool) -> bool:
    """Return whether a line that cannot be read may be the start of one of ours."""
    start = b'{"file": '
    return isinstance(error, ValueError) and (after_results or start.startswith(line[: len(start)]))


@contextmanager
def open_journal(path: Path) -> Iterator[Journal]:
    """Open a results file that no other run has open."""
    try:
        with (
            filelock.FileLock(f"{os.path.realpath(path)}.lock", timeout=0),
            path.open("a+b") as file,
        ):
            journal = Journal(path, file)
            yield journal
            os.fsync(file.fileno())
            if journal.outdated:
                with replacing(path) as draft:
                    with draft.open("wb") as fresh:
                        fresh.writelines(map(journal.line, journal.records.values()))
                    file.close()  # Windows cannot replace an open file
    except filelock.Timeout:
        raise InputError(f"{path}: another run is writing to this file") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror or error}") from None
