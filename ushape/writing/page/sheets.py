"""The sheet that hangs at a station, as the rows of a standard work combination chart."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from ushape.model.network import Machine
from ushape.results.usage import Usage

_LETTERS_A_LINE = 22  # of a description on paper, erring on the short side
_FURTHER_LINES = 12  # for the heading, the scale and the key
_MOST_TICKS = 6


class Span(NamedTuple):
    """A stretch of the chart, in percent of its width."""

    left: float
    width: float


class Row(NamedTuple):
    """One thing that the person does, in the order of a cycle."""

    kind: str  # "front", "back", "walk" or "wait"
    time: Fraction
    span: Span
    task: int | None = None
    words: str = ""  # where there is no task
    machine: Machine | None = None
    running: tuple[Span, ...] = ()  # of the machine; what passes the end starts again on the left


class Sheet:
    """One cycle of one station. With parallel stations that is as many cycle times long."""

    def __init__(self, stage: Usage) -> None:
        self.stage, self._network = stage, stage.problem.network
        self.cycle = stage.gauges[0].allowed
        self._end = max(self.cycle, stage.load + stage.walk)

    @cached_property
    def rows(self) -> list[Row]:
        """The front, the back and the walks between them, and then the wait."""
        machines = {machine.task: machine for machine in self._network.machines}
        rows, now = [], Fraction(0)
        for kind, time, task, words in self._course():
            machine = None if task is None else machines.get(task)
            running = self._running(now + time, machine.time) if machine else ()
            rows.append(Row(kind, time, self._span(now, time), task, words, machine, running))
            now += time
        return rows

    @property
    def in_machines(self) -> int:
        """The units that the stage's machines hold."""
        return sum(row.machine.count for row in self.rows if row.machine)

    @property
    def cycle_end(self) -> float:
        """Where the cycle ends, in percent. That is before the right edge if it is overloaded."""
        return self._span(self.cycle, Fraction(0)).left

    @property
    def ticks(self) -> list[tuple[Fraction, float]]:
        """Round times for the scale, each with its place in percent."""
        power = Fraction(1)
        while power * _MOST_TICKS > self._end:
            power /= 10
        while 10 * power * _MOST_TICKS <= self._end:
            power *= 10
        step = next(n * power for n in (1, 2, 5, 10) if n * power * _MOST_TICKS >= self._end)
        times = (number * step for number in range(_MOST_TICKS))
        return [
            (time, self._span(time, step).left) for time in times if time + step / 3 < self._end
        ]

    @property
    def lines(self) -> int:
        """The lines of text that the sheet needs, by which its type is sized to fill one page."""
        descriptions = (self._network.descriptions[r.task] for r in self.rows if r.task is not None)
        wrapped = sum(len(text) // _LETTERS_A_LINE for text in descriptions)
        return _FURTHER_LINES + len(self.rows) + wrapped

    def _course(self) -> Iterator[tuple[str, Fraction, int | None, str]]:
        stage = self.stage
        walks = ("To the back", "To the front")
        for side, tasks, walk in zip(("front", "back"), stage.legs, walks, strict=True):
            for task in tasks:
                yield side, self._network.time(task), task, ""
            if stage.walk:
                yield "walk", stage.walk / 2, None, walk
        if stage.idle > 0:
            yield "wait", stage.idle, None, "For the next cycle"

    def _running(self, start: Fraction, time: Fraction) -> tuple[Span, ...]:
        time = min(time, self._end)  # several machines may each run for longer than a cycle
        within = min(time, self._end - start)
        spans = (self._span(start, within), self._span(Fraction(0), time - within))
        return tuple(span for span in spans if span.width)

    def _span(self, start: Fraction, time: Fraction) -> Span:
        return Span(*(round(float(100 * part / self._end), 2) for part in (start, time)))
