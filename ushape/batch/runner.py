"""Decide which rows are still to do, hand them to the workers, and record what comes back."""

import hashlib
import json
import logging
import math
from collections import Counter, deque
from collections.abc import Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path

from ushape.basics.errors import InputError
from ushape.basics.version import VERSION
from ushape.batch.job import Document, Job, Options, failure
from ushape.batch.journal import Journal, Record, open_journal
from ushape.batch.manifest import Row, read_manifest
from ushape.batch.workers import Workers
from ushape.reading.files.content import Content
from ushape.writing.atomic import check_writable


class Batch:
    """The rows of a manifest, set against the results that are there already."""

    def __init__(
        self, folder: Path, rows: list[Row], journal: Journal, options: Options, retry_open: bool
    ) -> None:
        self.rows, self._journal, self._options = rows, journal, options
        self._content = lru_cache(8)(lambda file: Content.of(folder / file)._replace(name=file))
        self._inputs = lru_cache(None)(self._digest_of_file)
        self.pending = [row for row in rows if self._is_pending(row, retry_open)]

    def run(self, workers: Workers) -> Iterator[Row]:
        """Solve the pending rows, and yield each when its line is written.

        When a worker is lost, the jobs in flight run again one at a time. So a job that kills its
        worker fails alone.
        """
        waiting, suspects = deque(self.pending), deque[Job]()
        flying: dict[Future[Document], Job] = {}
        on_trial = None
        while waiting or suspects or flying:
            capacity = workers.capacity()
            if suspects and not flying:
                on_trial = suspects.popleft()
                flying[workers.submit(on_trial)] = on_trial
            while waiting and not (suspects or on_trial) and len(flying) < capacity:
                row = waiting.popleft()
                try:
                    job = self._job(row)
                except InputError as error:
                    yield self._record(row, None, failure(row, error))
                else:
                    flying[workers.submit(job)] = job
            for future in wait(flying, 1, FIRST_COMPLETED).done:
                job = flying.pop(future)
                try:
                    document = future.result()
                except Exception as error:
                    if job is not on_trial:
                        suspects.append(job)
                        continue
                    document = failure(
                        job.row, f"its worker was lost twice ({type(error).__name__})"
                    )
                on_trial = None
                yield self._record(job.row, job, document)

    def tally(self) -> Counter[str]:
        """Count the rows by status."""
        return Counter(
            record.status if (record := self._current(row)) else "waiting" for row in self.rows
        )

    def _current(self, row: Row) -> Record | None:
        """Return the record of a row, unless its file or the options have changed since."""
        record = self._journal.records.get(_key(row))
        return record if record and record.inputs == self._inputs(row.file) else None

    def _is_pending(self, row: Row, retry_open: bool) -> bool:
        record = self._current(row)
        if record is None or record.status == "error":
            return True
        more_time = retry_open or self._options.time_limit > record.time_limit
        return record.status == "feasible" and self._options.method == "solve" and more_time

    def _job(self, row: Row) -> Job:
        if row.fault or not row.file:
            raise InputError(row.fault or "it names no file")
        content, record = self._content(row.file), self._journal.records.get(_key(row))
        goes_on = record and record.status == "feasible" and record.inputs == self._digest(content)
        earlier = json.loads(self._journal.line(record)) if record and goes_on else None
        return Job(row, content, self._options, earlier)

    def _record(self, row: Row, job: Job | None, document: Document) -> Row:
        earlier, limit = job.earlier if job else None, self._options.time_limit
        if earlier and "error" in document:  # a failed retry must not cost the balance
            logging.getLogger("ushape").info("%s; its earlier result stays", document["error"])
        else:
            about = {
                "key": _key(row),
                "inputs": self._digest(job.content) if job else self._inputs(row.file),
                "version": VERSION,
                "time_limit": None if math.isinf(limit) else limit,
                "attempts": 1 + (earlier["batch"]["attempts"] if earlier else 0),
                "seconds": round(
                    document.get("runtime", 0) + (earlier["batch"]["seconds"] if earlier else 0), 6
                ),
            }
            self._journal.append({"file": row.file, **document, "batch": about})
        return row

    def _digest(self, content: Content) -> str:
        """Name all that makes a row another problem. The version is no part of that."""
        method, _, level, limits = self._options
        options = f"\0{method} {level}"
        if limits:
            options += json.dumps(limits.stored(), sort_keys=True)
        return _hashed(content.data + options.encode())

    def _digest_of_file(self, file: str) -> str:
        try:
            return self._digest(self._content(file))
        except InputError:
            return ""


@contextmanager
def open_batch(
    manifest: Path, results: Path, options: Options, retry_open: bool
) -> Iterator[Batch]:
    """Read the manifest, and hold the results file while the batch runs."""
    rows = read_manifest(manifest)
    check_writable(results, [manifest, *{manifest.parent / row.file for row in rows}])
    with open_journal(results) as journal:
        yield Batch(manifest.parent, rows, journal, options, retry_open)


def _key(row: Row) -> str:
    """Return what names a row in the results, wherever it stands in the manifest."""
    problem = [row.file, row.cycle_time, row.stations, row.layout, row.repeat]
    further = [row.demand, row.available, row.oee, row.plan.options()]
    # A row without the further columns has the key that it had before they existed.
    return _hashed(json.dumps(problem + further if any(further) else problem).encode())


def _hashed(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:24]
