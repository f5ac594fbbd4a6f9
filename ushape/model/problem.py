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
    C of rest and one *long* task (t > C), and stations = stages + `extra_stations`. Under an
    on-time chance, a task's margin counts for its q, and for its rest if it is long.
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
        models = network.quantities.models.values() if network.limits.peak else ()
        others = (network.limits.crossing.denominator, *(column.scale for column in models))
        scale = math.lcm(network.scale, cycle.denominator, *others)
        times = [ticks * (scale // network.scale) for ticks in network.ticks]
        problem = cls(network, times, int(cycle * scale), scale, layout)
        if max(problem.most_needed, problem.cycle_time) > MAX_TICKS:
            raise InputError(
                f"the cycle time {show(cycle)} has too many digits: with the task times, as whole "
                f"numbers, it passes {MAX_TICKS:.0e}, the limit for 64-bit sums"
            )
        return problem

    def __len__(self) -> int:
        return len(self.times)

    @cached_property
    def needs(self) -> Sequence[int]:
        """The time that each task needs alone: its own, and its margin rounded up."""
        deviations = self.network.quantities.deviations
        if not (deviations and self.network.limits.z):
            return self.times
        numerator, denominator = self.margin_per_deviation
        pairs = zip(self.times, deviations.values, strict=True)
        return [time - (-deviation * numerator // denominator) for time, deviation in pairs]

    @cached_property
    def rests(self) -> list[int]:
        """What each task leaves in the last of its stations."""
        cycle_time, pairs = self.cycle_time, zip(self.times, self.needs, strict=True)
        return [(need - 1) % cycle_time + 1 if need > cycle_time else time for time, need in pairs]

    @cached_property
    def long(self) -> list[bool]:
        """Whether each task needs more than the cycle time."""
        return [need > self.cycle_time for need in self.needs]

    @cached_property
    def extra_stations(self) -> int:
        """The stations that long tasks fill alone, whatever the balance."""
        return sum((need - 1) // self.cycle_time for need in self.needs if need)

    @cached_property
    def crossing(self) -> int:
        """The time that a stage with tasks on both legs spends between them."""
        return int(self.network.limits.crossing * self.scale)

    @cached_property
    def model_times(self) -> list[list[int]]:
        """The times by [model][task], where a peak limits them; else no model."""
        models = self.network.quantities.models.values() if self.network.limits.peak else ()
        return [[time * (self.scale // scale) for time in times] for times, scale in models]

    @cached_property
    def margin_per_deviation(self) -> tuple[int, int]:
        """The ticks of margin for one whole unit of the deviations' column, as a ratio."""
        deviations = self.network.quantities.deviations
        unit = deviations.scale if deviations else 1
        return (self.network.limits.z * self.scale / unit).as_integer_ratio()

    @cached_property
    def most_needed(self) -> int:
        """A cycle time at which no stage is short of time, whatever it holds."""
        worst: int = sum(map(max, zip(*self.model_times, strict=True)))
        return max(sum(self.needs), worst) + self.crossing

    def peak_room(self, stations: int) -> int:
        """Return what a peak lets the worst models take in a stage of so many stations."""
        room = (self.network.limits.peak or 1) * stations * self.cycle_time
        return min(math.floor(room), self.most_needed)

    @cached_property
    def longest_line(self) -> int:
        """A number of stages that is enough if any is."""
        return len(self) + self.network.rules.last_gap

    def stations_for(self, tasks: Iterable[int]) -> int:
        """Return the stations of a stage that holds `tasks`: equation (8), and at least 1."""
        longest = max(map(self.needs.__getitem__, tasks), default=0)
        return -(-longest // self.cycle_time) or 1

    def in_units(self, ticks: int) -> Fraction:
        """Return ticks as a time in the user's unit."""
        return Fraction(ticks, self.scale)
