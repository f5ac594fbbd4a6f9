"""The time in which kernels were not compiled yet, which no time limit counts."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Lock


class _Standstill:
    """A stopwatch that runs while any thread is inside `counting`."""

    def __init__(self) -> None:
        self._lock, self._threads = Lock(), 0
        self._reading: tuple[float, float | None] = (0.0, None)  # seconds before, running since

    def seconds(self) -> float:
        """Return the seconds so far in this process."""
        before, since = self._reading
        return before if since is None else before + time.perf_counter() - since

    @contextmanager
    def counting(self) -> Iterator[None]:
        """Stop every clock meanwhile."""
        self._count(1)
        try:
            yield
        finally:
            self._count(-1)

    def _count(self, threads: int) -> None:
        with self._lock:
            self._threads += threads
            self._reading = (self.seconds(), time.perf_counter() if self._threads else None)


standstill = _Standstill()
