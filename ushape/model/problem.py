"""What a solver is given: a network, a cycle time and a layout, in whole numbers."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Literal, Self, get_args

from ushape.basics.errors import InputError
from ushape.basics.numbers import positive, show
from ushape.basics.sizes import MAX_TICKS
from ushape.basics.wording import quoted
from ushape.model.network import Network

Layout = Literal["u", "straight"]
LAYOUTS: tuple[Layout, ...] = get_args(Layout)

# A solver's answer before it is checked: for each stage, the front tasks and the back tasks.
Plan = Sequence[tuple[Sequence[int], Sequence[int]]]


@dataclass(frozen=True, eq=False, repr=False)
class Problem:
    """`times` and `cycle_time` count ticks, of which `scale` make one of the user's units.

    The reduction that bounds and solvers share: a task with time t needs q = ceil(t / C)
    stations, fills all but one of them, and leaves the *rest* t - (q - 1) C. A stage holds at most
    C of rest and one *long* task (t > C), and stations = stages + `extra_stations`.
    """

    network: Network
    times: Sequence[int]
    cycle_time: int
    scale: int
    layout: Layout

    @classmethod
    def of(cls, network: Network, cycle_time: object, layout: str = "u") -> Self:
        """Validate the cycle time and the layout, and put all times on one scale."""
        if layout not in LAYOUTS:
            raise InputError(f"the layout must be u or straight, not {quoted(layout)}")
        cycle = positive(cycle_time, "the cycle time")
        scale = math.lcm(network.scale, cycle.denominator)
        times = [ticks * (scale // network.scale) for ticks in network.ticks]
        if max(sum(times), int(cycle * scale)) > MAX_TICKS:
            raise InputError(
                f"the cycle time {show(cycle)} has too many digits: with the task times, as whole "
                f"numbers, it passes {MAX_TICKS:.0e}, the limit for 64-bit sums"
            )
        return cls(network, times, int(cycle * scale), scale, layout)

    def __len__(self) -> int:
        return len(self.times)

    @cached_property
    def rests(self) -> list[int]:
        """What each task leaves in the last of its stations."""
        return [time and (time - 1) % self.cycle_time + 1 for time in self.times]

    @cached_property
    def long(self) -> list[bool]:
        """Whether each task is longer than the cycle time."""
        return [time > self.cycle_time for time in self.times]

    @cached_property
    def extra_stations(self) -> int:
        """The stations that long tasks fill alone, whatever the balance."""
        return (sum(self.times) - sum(self.rests)) // self.cycle_time

    @cached_property
    def longest_line(self) -> int:
        """A number of stages that is enough if any is."""
        return len(self) + self.network.rules.last_gap

    def stations_for(self, tasks: Iterable[int]) -> int:
        """Return the stations of a stage that holds `tasks`: equation (8), and at least 1."""
        longest = max(map(self.times.__getitem__, tasks), default=0)
        return -(-longest // self.cycle_time) or 1

    def in_units(self, ticks: int) -> Fraction:
        """Return ticks as a time in the user's unit."""
        return Fraction(ticks, self.scale)
