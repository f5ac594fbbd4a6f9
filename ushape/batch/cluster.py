"""Jobs on a Dask cluster."""

import logging
import math
import pickle
import time
from concurrent.futures import Future
from dataclasses import dataclass
from functools import partial
from pkgutil import resolve_name
from typing import Any

from ushape.basics.errors import InputError, UshapeError
from ushape.basics.version import VERSION
from ushape.basics.wording import printable
from ushape.batch.job import Document, Job, work

_CONNECT_SECONDS = 10
_RECOUNT_SECONDS = 2

# A function of ours could not even be unpickled on a machine that lacks ushape.
_ASK_VERSION = (resolve_name, "ushape.basics.version:VERSION")


@dataclass
class _Parcel:
    """A job that is done by unpickling it, so that it can travel as plain bytes.

    Dask unpickles a task on the scheduler, and on the worker before it is a task: a worker that
    lacks ushape would die of it, and not say why.
    """

    job: Job

    def __reduce__(self) -> tuple[Any, ...]:
        return work, (self.job,)


class Cluster:
    """The workers of a Dask scheduler, which itself moves the jobs of a lost worker to another."""

    def __init__(self, address: str) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise InputError(
                "--scheduler needs Dask: install ushape with its extra [dask]"
            ) from None
        try:
            self._client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(
                f"no Dask scheduler answers at {printable(address)}: {error}"
            ) from None
        self._executor = self._client.get_executor(pure=False)
        self._threads: int | None = None
        self._counted = -math.inf
        self._approved: set[str] = set()

    def capacity(self) -> int:
        if time.monotonic() > self._counted + _RECOUNT_SECONDS:  # workers come and go
            threads = self._survey()
            if not threads and self._threads != 0:
                logging.getLogger("ushape").info("waiting for the scheduler to get workers ...")
            self._threads, self._counted = threads, time.monotonic()
        return 3 * (self._threads or 1)

    def submit(self, job: Job) -> Future[Document]:
        parcel = pickle.dumps(_Parcel(job))
        future: Future[Document] = self._executor.submit(partial(pickle.loads, parcel))
        future.add_done_callback(self._recount_if_lost)
        return future

    def close(self) -> None:
        self._client.close()

    def _survey(self) -> int:
        """Return the threads of all workers, having made sure that newcomers have our version."""
        try:
            threads: dict[str, int] = self._client.nthreads()
            new = sorted(threads.keys() - self._approved)
            answers = self._client.run(*_ASK_VERSION, workers=new, on_error="return") if new else {}
        except Exception as error:  # Dask has many names for a closed connection
            raise UshapeError(f"the scheduler is lost ({error}); run again to resume") from None
        for worker, answer in answers.items():
            if isinstance(answer, str | ImportError):  # else it has left since it was counted
                _check_version(worker, answer)
                self._approved.add(worker)
        return sum(threads.values())

    def _recount_if_lost(self, future: Future[Document]) -> None:
        if future.cancelled() or future.exception():
            self._counted = -math.inf


def _check_version(worker: str, answer: str | ImportError) -> None:
    if answer == VERSION:
        return
    if isinstance(answer, str):
        found = f"ushape {answer}"
    elif answer.name == "ushape":
        found = "no ushape"
    elif str(answer.name).startswith("ushape."):
        found = "an older ushape"
    else:
        found = f"a ushape that does not load ({answer})"
    raise InputError(
        f"the Dask worker {printable(worker)} has {printable(found)}; "
        f"install ushape {VERSION} there, and restart it"
    )
