"""Where jobs run: in local processes, or on a Dask cluster."""

import logging
import multiprocessing
import os
import signal
import threading
import time
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from functools import partial
from typing import Protocol

from ushape.basics.errors import InputError, UshapeError
from ushape.basics.wording import printable
from ushape.batch.job import Document, Job, work

_CONNECT_SECONDS = 10
_RECOUNT_SECONDS = 2


class Workers(Protocol):
    """What the runner needs of them."""

    def capacity(self) -> int:
        """Return how many jobs to keep in flight. Raise if no more can ever finish."""

    def submit(self, job: Job) -> Future[Document]:
        """Start a job. Its future raises only if the worker was lost."""

    def close(self) -> None:
        """Drop the jobs in flight, and let go of the workers."""


class Processes:
    """A pool of local processes, which is set up anew when one of them is killed."""

    def __init__(self, count: int, method: str) -> None:
        if method == "solve":  # compile once here, and not in every process at the same time
            from ushape.search.compilation import load_kernels

            load_kernels()
        self._count = count
        self._pool = self._new_pool()

    def capacity(self) -> int:
        return 2 * self._count

    def submit(self, job: Job) -> Future[Document]:
        try:
            return self._pool.submit(work, job)
        except BrokenProcessPool:
            self._pool.shutdown()
            self._pool = self._new_pool()
            return self._pool.submit(work, job)

    def close(self) -> None:
        for process in multiprocessing.active_children():
            process.terminate()
        self._pool.shutdown()

    def _new_pool(self) -> ProcessPoolExecutor:
        return ProcessPoolExecutor(self._count, multiprocessing.get_context("spawn"), _serve)


def _serve() -> None:
    """In a new worker: leave Ctrl-C to the driver, and do not outlive it."""

    def follow_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=follow_parent, daemon=True).start()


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
        self._threads, self._counted = 0, -float("inf")

    def capacity(self) -> int:
        if time.monotonic() > self._counted + _RECOUNT_SECONDS:  # workers come and go
            try:
                threads = sum(self._client.nthreads().values())
            except Exception as error:  # Dask has many names for a closed connection
                raise UshapeError(f"the scheduler is lost ({error}); run again to resume") from None
            if not threads and (self._threads or self._counted < 0):
                logging.getLogger("ushape").info("waiting for the scheduler to get workers ...")
            self._threads, self._counted = threads, time.monotonic()
        return 3 * max(1, self._threads)

    def submit(self, job: Job) -> Future[Document]:
        # Dask would take a tuple among the arguments apart, so the job travels inside the function.
        future: Future[Document] = self._executor.submit(partial(work, job))
        return future

    def close(self) -> None:
        self._client.close()
