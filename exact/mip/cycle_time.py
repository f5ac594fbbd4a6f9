"""The shortest cycle time for so many stations, on the grid of the network's step.

A longer cycle time can need more stations. But while no task lowers the stations that its stage may
have, it only loosens every limit. So each such span is tried at its end, from the lowest span up,
and the first that works there is bisected. Cycle times here count steps of the grid.
"""

import math
import time
from bisect import bisect_left
from contextlib import suppress
from fractions import Fraction

from exact.mip.stages import fewest_layers, widest_horizon
from exact.mip.start import layers_of
from ushape.model.network import Network
from ushape.model.problem import Plan, Problem


class _Undecided(Exception):
    """The time ran out, or Ctrl-C was pressed."""


class CycleTimes:
    """The `best` cycle time so far with its `plan`; none below `least` works."""

    def __init__(self, network: Network, layout: str, stations: int, parallel: bool) -> None:
        self._network = network = network.on_grid()
        self._layout, self.stations = layout, stations
        finest = self.at(1)
        self._needs = [-(-need * network.scale // finest.scale) for need in finest.needs]
        self.least = max(
            1,
            -(-sum(network.ticks) // stations),
            -(-max(self._needs) // (stations if parallel else 1)),
            math.ceil(network.least_cycle_time * network.scale),
        )
        # Here no task is long and no stage short of time, so a balance of any cycle time works.
        self.best = max(self.least, -(-finest.most_needed * network.scale // finest.scale))
        self.plan: Plan | None = None
        self.interrupted = False

    def at(self, cycle_time: int) -> Problem:
        """Return the problem at a cycle time."""
        return Problem.of(self._network, Fraction(cycle_time, self._network.scale), self._layout)

    def minimise(self, deadline: float) -> None:
        """Close the gap. If no cycle time works, `least` ends above `best`."""
        try:
            if not self._works(self.best, deadline):
                self.least = self.best + 1
                return
            self._descend()
            while self.least < self.best and time.perf_counter() < deadline:
                end = min(self._end_of_span(self.least), self.best - 1)
                if not self._works(end, deadline):
                    self.least = end + 1
                    continue
                while self.least < self.best:
                    if not self._works(middle := (self.least + self.best) // 2, deadline):
                        self.least = middle + 1
        except _Undecided:
            pass
        except KeyboardInterrupt:
            self.interrupted = True

    def _descend(self) -> None:
        """Bisect with first plans alone, for a good answer should the time run out."""

        def works_at_once(cycle_time: int) -> bool:
            with suppress(_Undecided):
                return self._works(cycle_time, -math.inf)
            return False

        bisect_left(range(self.least, self.best), True, key=works_at_once)

    def _works(self, cycle_time: int, deadline: float) -> bool:
        """Return whether the stations are enough at a cycle time, which then is the best."""
        problem = self.at(cycle_time)
        if (layers := min(self.stations - problem.extra_stations, widest_horizon(problem))) < 1:
            return False
        known = fewest_layers(problem, deadline, layers)
        if works := known.plan is not None and layers_of(problem, known.plan) <= layers:
            self.best, self.plan = cycle_time, known.plan
        if known.interrupted:
            raise KeyboardInterrupt
        if not works and known.least_layers <= layers:
            raise _Undecided
        return works

    def _end_of_span(self, cycle_time: int) -> int:
        """Return the last cycle time at which each task allows as many stations as at this one."""
        chosen = self._network.limits.max_parallel * cycle_time
        further = ((need, (need - 1) // cycle_time) for need in self._needs if need > chosen)
        return min(((need - 1) // count for need, count in further), default=self.best)
