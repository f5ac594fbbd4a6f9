"""How long to run a line, and what its run shows: the method of batch means.

One long run is cut into batches of equally many units. When there are too many, neighbours are
joined, so memory does not grow with the units. The first fifth of the run is the warm-up.
"""

import math
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from statistics import NormalDist, fmean, variance

from ushape.results.output.record import StageTime
from ushape.simulation.floor import Floor, Tally
from ushape.simulation.route import Route

_BATCHES = 40  # at least, in a run that ends on its precision; at twice as many they are joined
_BATCHES_IF_CUT_SHORT = 10
_WARM_UP = Fraction(1, 5)
_SHORTEST_BATCH = 32  # units
_LONGEST_ROUND = 500  # units; a longer one is too long for a batch
_JOBS_TO_FIND_A_REPEAT = 60_000  # with fixed times
_Z = NormalDist().inv_cdf(0.975)


@dataclass(frozen=True)
class Estimate:
    """What the tallies at the ends of the batches show. Times are in the user's unit."""

    tallies: Sequence[Tally]
    scale: int
    is_exact: bool = False  # the tallies are one period of a line that repeats itself

    @property
    def rate(self) -> float:
        """The units in one unit of time. Whole ticks divide with no error but the last rounding."""
        return self._units * self.scale / self._time

    @property
    def error(self) -> float:
        """Half the width of the 95% confidence interval, as a share of the rate."""
        if self.is_exact:
            return 0
        times = [(end.time - start.time) / self._time for start, end in pairwise(self.tallies)]
        return _student(len(times) - 1) * math.sqrt(len(times) * variance(times))

    @property
    def interval(self) -> tuple[float, float]:
        """The 95% confidence interval of the rate."""
        rate, error = self.rate, self.error
        return rate * max(0, 1 - error), rate * (1 + error)

    @property
    def work_in_process(self) -> float:
        """The units on the line, averaged over time."""
        return (self.tallies[-1].unit_time - self.tallies[0].unit_time) / self._time

    @property
    def lead_time(self) -> float:
        """The time on the line, averaged over units."""
        ticks = self.tallies[-1].lead_times - self.tallies[0].lead_times
        return ticks / self._units / self.scale

    @property
    def stages(self) -> tuple[StageTime, ...]:
        """Where the time of each stage went. A stage with no task only waits."""

        def shares(before: Sequence[float], after: Sequence[float]) -> StageTime:
            spent = [end - start for start, end in zip(before, after, strict=True)]
            if not any(spent):
                return StageTime(0, 0, 0, starved=1, blocked=0)
            return StageTime(*(time / sum(spent) for time in spent))

        return tuple(map(shares, self.tallies[0].spent, self.tallies[-1].spent))

    def chance(self, units: int, time: Fraction) -> float:
        """Return the chance that the running line makes so many units within a time.

        The time that they take is about normal. Its variance is measured on stretches of about
        their length, since it does not grow in proportion to short ones.
        """
        needed = units * Fraction(self._time) / (self._units * self.scale)
        if not self.error:
            return float(needed <= time)
        batches = len(self.tallies) - 1
        batch = self._units // batches
        lag = max(1, min(round(units / batch), batches // 4))
        stretches = [
            b.time - a.time for a, b in zip(self.tallies, self.tallies[lag:], strict=False)
        ]
        mean = lag * self._time / batches
        of_stretch = fmean((stretch - mean) ** 2 for stretch in stretches) / (1 - lag / batches)
        deviation = math.sqrt(of_stretch * units / (lag * batch)) / self.scale
        doubt = float(needed) * self.error / _Z  # about the mean itself
        return NormalDist(float(needed), math.hypot(deviation, doubt)).cdf(float(time))

    @property
    def _units(self) -> int:
        return self.tallies[-1].units - self.tallies[0].units

    @property
    def _time(self) -> float:
        return self.tallies[-1].time - self.tallies[0].time


class Run:
    """One run of a line, which can be asked at any moment for what it has shown."""

    def __init__(self, route: Route, buffer: int, seed: Sequence[int]) -> None:
        self._route, self._floor, self._is_fixed = route, Floor(route, buffer, seed), route.is_fixed
        self._batch = _round_of(route) if self._is_fixed else 1
        self._hands, self._rarest = sum(route.stations) + sum(route.machines), route.rarest
        self._tallies = [self._floor.tally()]
        self._seen: dict[Hashable, Tally] = {}  # with fixed times, the state after each batch
        self._period: Estimate | None = None

    @property
    def made(self) -> int:
        """The units that are finished so far."""
        return self._floor.made

    def until(self, is_enough: Callable[[Estimate], bool], is_over: Callable[[], bool]) -> bool:
        """Run until a sound estimate is enough. Return False if `is_over` came first."""
        while self._floor.advance(self._tallies[-1].units + self._batch, is_over):
            self._close_batch()
            estimate = self.estimate() if self._period or self._is_long_enough() else None
            if estimate and (estimate.is_exact or is_enough(estimate)):
                return True
        return False

    def estimate(self) -> Estimate | None:
        """Return what is known, or None while the line is still filling."""
        if self._period:
            return self._period
        batches = len(self._tallies) - 1
        kept = self._tallies[math.ceil(_WARM_UP * batches) :]
        if (
            batches < _BATCHES_IF_CUT_SHORT
            or kept[0].units < self._hands
            or kept[0].time == kept[-1].time
        ):
            return None
        return Estimate(kept, self._route.scale)

    def _close_batch(self) -> None:
        tally = self._floor.tally()
        self._tallies.append(tally)
        if self._is_fixed:
            earlier = self._seen.setdefault(self._floor.state(), tally)
            if earlier.time < tally.time:
                self._period = Estimate([earlier, tally], self._route.scale, is_exact=True)
        if len(self._tallies) > 2 * _BATCHES:
            self._tallies, self._batch = self._tallies[::2], 2 * self._batch
            self._seen.clear()

    def _is_long_enough(self) -> bool:
        """Whether batches are nearly independent, and have all met what is rare."""
        floor = self._floor
        work_in_process = floor.launched - floor.made
        if floor.made < _BATCHES * max(work_in_process, self._rarest):
            return False
        if self._is_fixed:
            return floor.made * len(self._route.places) >= _JOBS_TO_FIND_A_REPEAT
        return floor.made >= _BATCHES * _SHORTEST_BATCH


def _round_of(route: Route) -> int:
    """Return the units after which models, people and machines have all had whole turns."""
    units = math.lcm(sum(route.mix), *route.stations, *route.machines)
    return units if units <= _LONGEST_ROUND else max(route.stations)


def _student(freedom: int) -> float:
    """Return the 97.5% point of Student's t, by the Cornish-Fisher expansion.

    >>> round(_student(7), 2), round(_student(31), 3)
    (2.36, 2.039)
    """
    first = (_Z**3 + _Z) / 4
    second = (5 * _Z**5 + 16 * _Z**3 + 3 * _Z) / 96
    return _Z + first / freedom + second / freedom**2
