"""Few stations whose simulated output meets the demand.

A line with more stations is balanced for its shortest cycle time, and then simulated. The output
need not rise with every station and a simulation proves nothing, so neither does this search.
"""

import math
import time
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

from ushape.basics.errors import InputError, NoBalanceError
from ushape.model.balance import plan_of, problem_of
from ushape.results.output import words
from ushape.results.output.record import Conditions, Output, Rung
from ushape.results.result import Result
from ushape.search.driver import Driver
from ushape.simulation.simulate import expected_output

# Takes the most stations, or None for the fewest at the asked cycle time; and a time limit.
FindLine = Callable[[int | None, float], Result]

# Shares of the time that is left.
_SOLVING, _SIMULATING, _CONFIRMING = 0.2, 0.25, 0.7
_KEPT_TO_CONFIRM = 0.35  # of the time limit
_MOST_TIMES_THE_FEWEST = 8  # stations; beyond that, people are not what the line lacks


def staffed(driver: Driver, find_line: FindLine, conditions: Conditions) -> Result:
    """Return a line that meets the demand, with its output and the ladder that led to it."""
    ladder = _Ladder(driver, find_line, conditions)
    with driver.until_interrupted():
        ladder.climb()
    return ladder.result()


class _Ladder:
    """The lines that were tried, each with its output, by their number of stations."""

    def __init__(self, driver: Driver, find_line: FindLine, conditions: Conditions) -> None:
        self._driver, self._find_line, self._conditions = driver, find_line, conditions
        self._fewest = find_line(None, _SOLVING * self._time_left)
        self._tried: dict[int, tuple[Result, Output]] = {}
        self._too_few = self._fewest.stations - 1  # the most stations that were in vain
        self._confirmed: int | None = None

    def climb(self) -> None:
        """Close in on the fewest stations that are enough, and confirm them."""
        self._try(self._fewest)
        while self._confirmed is None and self._time_left > 0:
            enough, stations = self._enough, self._next_stations()
            kept = _KEPT_TO_CONFIRM * self._driver.settings.time_limit
            if enough and (stations is None or self._time_left < kept):
                self._confirm(enough)
            elif stations is None:
                return
            else:
                self._try_with(stations)

    def result(self) -> Result:
        """Return the confirmed line or, after Ctrl-C, the best one that looked enough."""
        driver = self._driver
        stations = self._enough if driver.interrupted else self._confirmed
        if stations is None and driver.interrupted:
            raise self._failure("before the interrupt")
        if stations is None and self._time_left > 0:
            raise self._failure(
                f"with up to {self._too_few:,} stations",
                "Try a larger buffer, or shorten the slowest task or machine.",
            )
        if stations is None:
            raise self._out_of_time()
        line, output = self._tried[stations]
        return replace(
            line,
            output=replace(output, ladder=self._rungs()),
            runtime=driver.runtime,
            interrupted=driver.interrupted,
        )

    @property
    def _time_left(self) -> float:
        return max(0, self._driver.deadline - time.perf_counter())

    @property
    def _enough(self) -> int | None:
        meeting = (stations for stations, (_, output) in self._tried.items() if output.meets_demand)
        return min(meeting, default=None)

    def _next_stations(self) -> int | None:
        """Guess that the output grows in proportion to the stations. None if no count is open."""
        enough, least = self._enough, self._too_few + 1
        most = enough - 1 if enough else _MOST_TIMES_THE_FEWEST * self._fewest.stations
        if least > most:
            return None
        nearest = enough or max(self._tried)
        guess = math.ceil(nearest / self._tried[nearest][1].share)
        if not enough and least > nearest + 1:  # the last counts gave no new line: take a stride
            guess = max(guess, 2 * least - nearest)
        return min(max(guess, least), most)

    def _try_with(self, stations: int) -> None:
        try:
            line = self._find_line(stations, _SOLVING * self._time_left)
        except NoBalanceError:
            line = None
        if line and line.cycle_time <= self._asked and self._is_new(line):
            self._try(line)
        if not self._enough or self._enough > stations:
            self._too_few = stations

    def _is_new(self, line: Result) -> bool:
        """Whether it may do better than the line that was tried with as many stations."""
        earlier = self._tried.get(line.stations)
        return earlier is None or (
            line.cycle_time < earlier[0].cycle_time and line.balance != earlier[0].balance
        )

    def _try(self, line: Result) -> None:
        self._simulate(line, _SIMULATING, confirming=False)
        if progress := self._driver.settings.progress:
            progress(self._enough, self._fewest.lower_bound)

    def _confirm(self, stations: int) -> None:
        """A line that was chosen for its output may have been lucky, so it gets fresh numbers."""
        if self._simulate(self._tried[stations][0], _CONFIRMING, confirming=True).meets_demand:
            self._confirmed = stations
        else:
            self._too_few = max(self._too_few, stations)

    def _simulate(self, line: Result, share: float, confirming: bool) -> Output:
        if line.interrupted:
            raise KeyboardInterrupt
        try:
            output = expected_output(
                problem_of(line.balance),
                plan_of(line.balance),
                self._conditions,
                demand=line.demand,
                asked=self._asked,
                time_limit=self._time_left,
                time_share=share,
                compare=confirming,
                decide=True,
                stream=2 if confirming else 1,
            )
        except InputError:
            if self._tried:  # so only the time can be at fault
                raise self._out_of_time() from None
            raise
        self._tried[line.stations] = line, output
        if output.interrupted:
            raise KeyboardInterrupt
        return output

    @property
    def _asked(self) -> Fraction:
        return self._fewest.cycle_time

    def _rungs(self) -> tuple[Rung, ...]:
        return tuple(
            Rung(line.stations, line.cycle_time, output.share, output.meets_demand)
            for _, (line, output) in sorted(self._tried.items())
        )

    def _out_of_time(self) -> NoBalanceError:
        return self._failure("in the time", "Try a longer time limit.")

    def _failure(self, when: str, advice: str = "") -> NoBalanceError:
        tried = f": {words.steps(self._rungs())}" if self._tried else ""
        message = f"no line was found {when} that is sure to meet the demand{tried}. {advice}"
        return NoBalanceError(message.rstrip())
