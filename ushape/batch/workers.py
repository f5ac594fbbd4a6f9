"""Where jobs run: what the runner needs of workers, and a pool of local ones."""

import multiprocessing
import os
import signal
import sys
import threading
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from typing import Protocol

from ushape.batch.job import Document, Job, load_search, work

_MOST_ON_WINDOWS = 61  # ProcessPoolExecutor refuses more there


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
            load_search()
        self._count = min(count, _MOST_ON_WINDOWS) if sys.platform == "win32" else count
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
