"""What a solver is given: a network, a cycle time and a layout, in whole numbers."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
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
    C of rest and one *long* task (t > C), and stations = stages + `extra_stations`. Where
    times vary, a task's margin counts for its q, and for its rest if it is long.

    With stations by choice, only the long tasks that fix their stage's stations are `reduced`.
    Their stages are as before, and count as one *layer*. Any other stage has a layer for each
    station, and holds C of rest in each. Then stations = layers + `extra_stations`.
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
    def long(self) -> list[bool]:
        """Whether each task needs more than the cycle time."""
        return [need > self.cycle_time for need in self.needs]

    @property
    def by_choice(self) -> bool:
        """Whether a stage may have more stations than its longest task forces."""
        return self.network.limits.max_parallel > 1

    @cached_property
    def by_the_paper(self) -> Self:
        """The same problem without stations by choice. Each of its balances is one of this."""
        if not self.by_choice:
            return self
        limits = replace(self.network.limits, max_parallel=1)
        return replace(self, network=replace(self.network, limits=limits))

    @cached_property
    def reduced(self) -> list[bool]:
        """Whether each task is long, and its stage has just the stations that it forces.

        Such a task leaves less than C of them free, so no two share a stage.
        """
        if not self.by_choice:
            return self.long
        below_choice = (self.network.limits.max_parallel - 1) * self.cycle_time
        pairs = zip(self.times, self.needs, strict=True)
        return [time > self.cycle_time and need > below_choice for time, need in pairs]

    @cached_property
    def full_stations(self) -> list[int]:
        """The stations that each task fills alone: all but one if it is reduced, else none."""
        pairs = zip(self.needs, self.reduced, strict=True)
        return [(need - 1) // self.cycle_time if reduced else 0 for need, reduced in pairs]

    @cached_property
    def rests(self) -> list[int]:
        """What each task leaves beside its full stations."""
        tasks = zip(self.times, self.needs, self.full_stations, strict=True)
        return [need - full * self.cycle_time if full else time for time, need, full in tasks]

    @cached_property
    def extra_stations(self) -> int:
        """The stations that long tasks fill alone, whatever the balance."""
        return sum(self.full_stations)

    @cached_property
    def layer_choices(self) -> list[int]:
        """The numbers of layers that a stage can have, in rising order."""
        if not self.by_choice:
            return [1]
        useful = min(self.network.limits.max_parallel, -(-self.most_needed // self.cycle_time))
        by_margin = (task for task, long in enumerate(self.long) if long and not self.reduced[task])
        return sorted({1, *range(2, useful + 1), *(self.stations_for([t]) for t in by_margin)})

    @property
    def most_layers(self) -> int:
        """The most layers that a stage can have."""
        return self.layer_choices[-1]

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
        """Return the stations that the longest of `tasks` forces: equation (8), and at least 1."""
        longest = max(map(self.needs.__getitem__, tasks), default=0)
        return -(-longest // self.cycle_time) or 1

    def alone(self, task: int) -> Fraction:
        """Return what a task needs alone in the user's unit: `needs`, but not rounded."""
        deviations = self.network.quantities.deviations
        margin = self.network.limits.z * deviations.at(task) if deviations else 0
        return self.network.time(task) + margin

    def most_stations(self, tasks: Sequence[int]) -> int:
        """Return the most stations that a stage with `tasks` may have, under their caps too."""
        caps = self.network.rules.caps
        most = max(self.stations_for(tasks), self.network.limits.max_parallel)
        return min([most, *(caps[task] for task in tasks if task in caps)])

    def in_units(self, ticks: int) -> Fraction:
        """Return ticks as a time in the user's unit."""
        return Fraction(ticks, self.scale)
