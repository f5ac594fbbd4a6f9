"""The clock of one solve, and the threads and kernels that work under it.

numpy, numba and the kernels are imported only once a start has proved not to be enough.
"""

from __future__ import annotations

import logging
import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from fractions import Fraction
from itertools import count
from typing import TYPE_CHECKING

from ushape.model.problem import Problem
from ushape.search.compiler.standstill import standstill
from ushape.search.machinery.clock import Clock

if TYPE_CHECKING:
    from ushape.search.objectives.stages import Resources

Progress = Callable[[int | Fraction | None, int | Fraction], object]
Status = Callable[[], tuple[int | Fraction | None, int | Fraction]]

_LEVELLING_SHARE = 0.05  # of the time limit is kept back for levelling,
_LEVELLING_SECONDS = 0.5  # but no more than this
_LEVELLING_PATIENCE = 1.5  # seconds of levelling as plain Python, on a first run
_NAP = 0.02


@dataclass(frozen=True)
class Settings:
    """The arguments of `solve` that say how to search."""

    time_limit: float
    threads: int
    seed: int
    memory: int  # bytes
    level: bool
    parallel: bool
    progress: Progress | None


class Driver:
    """Runs the phases of one solve, one after the other."""

    def __init__(self, settings: Settings, started: float) -> None:
        self.settings, self._started = settings, started
        self._standstill_before = standstill.seconds()
        self.interrupted = False
        self._shared: Resources | None = None

    @property
    def deadline(self) -> float:
        """The time limit does not count the time in which the kernels were not compiled yet."""
        waited = standstill.seconds() - self._standstill_before
        return self._started + waited + self.settings.time_limit

    @property
    def runtime(self) -> float:
        """The seconds since the start, with any wait for the compiler."""
        return time.perf_counter() - self._started

    def resources(self, problem: Problem) -> Resources | None:
        """Return what the searches of this solve share, or None if time is up."""
        if self.interrupted or time.perf_counter() >= self.deadline:
            return None
        if self._shared is None:
            from ushape.search.machinery.arrays import Precedence
            from ushape.search.objectives.stages import Resources

            memory = self.settings.memory // self.settings.threads
            self._shared = Resources(Precedence(problem.network), self.settings.seed, memory)
        return self._shared

    def run(
        self, work: Callable[[Clock], object], status: Status | None = None, share: float = 1
    ) -> None:
        """Run a search on all threads, for a share of the time that levelling does not need."""
        settings, now = self.settings, time.perf_counter()
        kept = min(_LEVELLING_SHARE * settings.time_limit, _LEVELLING_SECONDS) * settings.level
        clock = Clock(now + share * (self.deadline - kept - now))
        clock.run(
            _one_thread_first(work, clock),
            settings.threads,
            lambda: settings.progress and status and settings.progress(*status()),
        )
        self.interrupted |= clock.interrupted

    def run_last(self, work: Callable[[Clock], object]) -> None:
        """Run the levelling on one thread, up to the time limit itself.

        It is not worth a wait for the compiler. But a solve with one thread must be repeatable.
        """
        repeatable = self.settings.threads == 1
        clock = Clock(self.deadline, math.inf if repeatable else _LEVELLING_PATIENCE)
        clock.run(lambda: work(clock))
        if clock.out_of_patience:
            logging.getLogger("ushape").info(
                "note: levelling was cut short, because the search is not compiled yet"
            )
        self.interrupted |= clock.interrupted

    @contextmanager
    def until_interrupted(self) -> Iterator[None]:
        """Let Ctrl-C end a phase, but not the solve."""
        try:
            yield
        except KeyboardInterrupt:
            self.interrupted = True


def _one_thread_first(work: Callable[[Clock], object], clock: Clock) -> Callable[[], None]:
    """Hold back all threads but one for as long as the kernels run as Python."""
    from ushape.search.kernels.jit import any_compiled

    arrivals = count()

    def thread() -> None:
        if next(arrivals):
            while not any_compiled.wait(_NAP):
                if not clock.left:
                    return
        work(clock)

    return thread
