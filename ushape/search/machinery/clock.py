"""The time limit, and the threads that work under it."""

import math
import time
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait

from ushape.search.compiler.standstill import standstill

_TICK = 0.1  # seconds between two looks at the progress


class Clock:
    """Ends at a deadline, or when told to. Kernels watch the flag `stop`.

    It stands still while kernels are not compiled yet, but for no more seconds than its `patience`.
    """

    def __init__(self, deadline: float = math.inf, patience: float = math.inf) -> None:
        import numpy as np  # not before it is needed: HUP alone starts faster without

        self._deadline = deadline - standstill.seconds()
        self._latest_standstill = standstill.seconds() + patience
        self.stop = np.zeros(1, bool)
        self.interrupted = False

    @property
    def deadline(self) -> float:
        return self._deadline + standstill.seconds()

    @property
    def left(self) -> float:
        """The seconds that are left."""
        if self.stop[0] or self.out_of_patience:
            return 0.0
        return max(0.0, self.deadline - time.perf_counter())

    @property
    def out_of_patience(self) -> bool:
        return standstill.seconds() > self._latest_standstill

    def run(
        self, work: Callable[[], object], threads: int = 1, tick: Callable[[], object] = bool
    ) -> None:
        """Run `work` on each thread until one returns, time ends or Ctrl-C is pressed."""
        with ThreadPoolExecutor(threads, "ushape") as pool:
            running = []
            try:
                running += [pool.submit(work) for _ in range(threads)]
                while self.left and not wait(running, min(_TICK, self.left), FIRST_COMPLETED).done:
                    tick()
            except KeyboardInterrupt:
                self.interrupted = True
            finally:
                self.stop[0] = True
        for thread in running:
            thread.result()
