"""What may a stage hold? A few additive quantities a task, and a test on the stage's sums.

The cycle time, the one long task, `apart`, `max_parallel` and every stage limit are answered here,
exactly, and so is how many stations a stage has.
`search/kernels/problem/holding.py` gives the same answer to the compiled search.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from operator import add, or_
from statistics import NormalDist
from typing import NamedTuple

from ushape.basics.numbers import ceil_sqrt, rounded_up, show, show_apart
from ushape.basics.wording import counted, listed, printable, quoted
from ushape.model.closure import members
from ushape.model.problem import Plan, Problem
from ushape.model.quantities import CappedSum, Kinds

_FINER = 1000  # a margin is rounded up to this part of a tick, which changes no verdict


class Use(NamedTuple):
    """How much of one limit a stage uses, in units of 1 / `scale`."""

    limit: str  # the name of a stage limit or a rule; or "cycle_time", or "long_tasks"
    column: str  # the name of a capped sum, a column of kinds, or the label of apart
    used: int
    allowed: int
    scale: int = 1
    source: CappedSum | Kinds | None = None

    @property
    def broken(self) -> bool:
        return self.used > self.allowed

    @property
    def figures(self) -> tuple[Fraction, Fraction]:
        """What is used and what is allowed, in the user's unit."""
        return Fraction(self.used, self.scale), Fraction(self.allowed, self.scale)


class Holding(NamedTuple):
    """The sums of one stage. Times count the problem's ticks."""

    problem: Problem
    tasks: tuple[int, ...]
    load: int
    forced: int  # the stations that its longest task needs
    long_tasks: int
    legs: int  # bit 0 for the front, bit 1 for the back
    work: tuple[tuple[int, ...], ...]  # [leg][model]
    variance: int  # in the deviations' own unit, squared
    sums: tuple[int, ...]
    kinds: tuple[int, ...]  # a bitset of labels for each column

    @classmethod
    def of(cls, problem: Problem, front: Sequence[int] = (), back: Sequence[int] = ()) -> Holding:
        """Total up a stage."""
        tasks, quantities = (*front, *back), problem.network.quantities
        deviations = quantities.deviations.values if quantities.deviations else None
        return cls(
            problem,
            tasks,
            sum(map(problem.times.__getitem__, tasks)),
            problem.stations_for(tasks),
            sum(map(problem.long.__getitem__, tasks)),
            bool(front) | bool(back) << 1,
            tuple(
                tuple([sum(map(times.__getitem__, leg)) for times in problem.model_times])
                for leg in (front, back)
            ),
            sum(deviations[task] ** 2 for task in tasks) if deviations else 0,
            tuple([sum(map(c.values.__getitem__, tasks)) for c in quantities.capped]),
            tuple([_union([c.sets[t] for t in tasks]) for c in quantities.kinds.values()]),
        )

    def joined(self, other: Holding) -> Holding:
        """Return the sums of this stage with the tasks of another."""
        return Holding(
            self.problem,
            self.tasks + other.tasks,
            self.load + other.load,
            max(self.forced, other.forced),
            self.long_tasks + other.long_tasks,
            self.legs | other.legs,
            tuple(tuple(map(add, a, b)) for a, b in zip(self.work, other.work, strict=True)),
            self.variance + other.variance,
            tuple(map(add, self.sums, other.sums)),
            tuple(map(or_, self.kinds, other.kinds)),
        )

    @property
    def stations(self) -> int:
        """The fewest stations with which the stage has time for its work.

        If no number that it may have is enough, the most that it may have.
        """
        problem = self.problem
        if not problem.by_choice:
            return self.forced
        enough = max(-(-use.used // use.allowed) for use in self._times(1))
        return max(self.forced, min(enough, problem.most_stations(self.tasks)))

    @property
    def fits(self) -> bool:
        """Whether a stage may hold this."""
        return not any(use.used > use.allowed for use in self.uses())

    def uses(self) -> Iterator[Use]:
        """Yield what the stage uses of each limit that applies to it."""
        problem, network = self.problem, self.problem.network
        yield from self._times(self.stations)
        # Without a margin, two long tasks overload the stage.
        if self.long_tasks > 1 and network.limits.z and not problem.by_choice:
            yield Use("long_tasks", "", self.long_tasks, 1)
        for capped, total in zip(network.quantities.capped, self.sums, strict=True):
            numerator, denominator = capped.most.as_integer_ratio()
            figures = total * denominator, numerator * capped.scale, capped.scale * denominator
            yield Use(capped.limit, capped.name, *figures, capped)
        for (name, kinds), held in zip(network.quantities.kinds.items(), self.kinds, strict=True):
            yield Use(kinds.limit, name, held.bit_count(), kinds.most, source=kinds)
        if apart := network.rules.apart_sets:
            present = Counter(rule for task in self.tasks for rule in members(apart.get(task, 0)))
            for rule, count in present.items():
                yield Use("apart", network.rules.apart[rule].label, count, 1)
        if network.rules.caps and (most := problem.most_stations(self.tasks)) < self.forced:
            yield Use("max_parallel", "", self.forced, most)

    def _times(self, stations: int) -> Iterator[Use]:
        """Yield the uses of the limits that allow more with each station."""
        problem, limits = self.problem, self.problem.network.limits
        room, scale = stations * problem.cycle_time, problem.scale
        yield Use("cycle_time", "", self.load + self.walk, room, scale)
        if limits.peak:
            used = (sum(map(max, self.work)) + self.walk) * limits.peak.denominator
            allowed = limits.peak.numerator * room
            yield Use("peak", "", used, allowed, scale * limits.peak.denominator)
        if limits.z:
            used = (self.load + self.walk) * _FINER + self._margin
            yield Use("on_time", "", used, room * _FINER, scale * _FINER)

    @property
    def walk(self) -> int:
        """The time spent between the legs."""
        return self.problem.crossing if self.legs == 0b11 else 0

    @property
    def _margin(self) -> int:
        """z standard deviations of the stage's time, rounded up to `_FINER` parts of a tick."""
        numerator, denominator = self.problem.margin_per_deviation
        return -(-ceil_sqrt((numerator * _FINER) ** 2 * self.variance) // denominator)

    @property
    def deviation(self) -> float | None:
        """The standard deviation of the stage's time in the user's unit, if any is known."""
        deviations = self.problem.network.quantities.deviations
        return math.sqrt(self.variance / deviations.scale**2) if deviations else None

    @property
    def chance(self) -> float | None:
        """The chance that a unit is finished within the stage's time, if deviations are known."""
        if self.deviation is None:
            return None
        slack = self.stations * self.problem.cycle_time - self.load - self.walk
        if not self.deviation:
            return float(slack >= 0)
        return NormalDist(0, self.deviation).cdf(slack / self.problem.scale)

    @property
    def worst_models(self) -> tuple[str | None, str | None]:
        """The model with the most work on the front, and on the back; None for no such work."""
        names = list(self.problem.network.quantities.models)
        front, back = (names[leg.index(max(leg))] if any(leg) else None for leg in self.work)
        return front, back

    def labels(self, column: str) -> list[str]:
        """Return the stage's labels in a column of kinds."""
        kinds = self.problem.network.quantities.kinds
        present = self.kinds[list(kinds).index(column)]
        return [kinds[column].labels[label] for label in members(present)]

    def culprits(self, use: Use) -> list[int]:
        """Return the tasks that count toward a limit."""
        network = self.problem.network
        match use.source or use.limit:
            case CappedSum(values=amounts) | Kinds(sets=amounts):
                return [task for task in self.tasks if amounts[task]]
            case "long_tasks":
                return [task for task in self.tasks if self.problem.long[task]]
            case "max_parallel":
                forcing = (t for t in self.tasks if self.problem.stations_for([t]) > use.allowed)
                return list(dict.fromkeys([*forcing, *self._capped_at(use.allowed)]))
            case "apart":
                rule = next(rule for rule in network.rules.apart if rule.label == use.column)
                return [task for task in rule.tasks if task in self.tasks]
        return list(self.tasks)

    def _capped_at(self, stations: int) -> list[int]:
        caps = self.problem.network.rules.caps
        return [task for task in self.tasks if caps.get(task) == stations]

    def complaint(self, use: Use) -> str:
        """Return how a limit is broken, to follow "stage 3"."""
        network, (used, allowed) = self.problem.network, show_apart(*use.figures)
        match use.source or use.limit:
            case CappedSum():
                return f"has {printable(use.column)} {used}; the limit is {allowed}"
            case Kinds():
                kinds = f"{printable(use.column)} ({listed(self.labels(use.column))})"
                return f"has {used} kinds of {kinds}; the limit is {allowed}"
            case "apart":
                tasks = network.names(self.culprits(use))
                return (
                    f"has {tasks}, which must be in different stages (apart {quoted(use.column)})"
                )
            case "long_tasks":
                tasks = network.names(self.culprits(use))
                return f"has {tasks}, which each need parallel stations; it may have one such task"
            case "max_parallel":
                longest = network.names([max(self.tasks, key=self.problem.needs.__getitem__)])
                capped = network.names(self._capped_at(use.allowed))
                return (
                    f"needs {used} stations for {longest}, "
                    f"but the max_parallel of {capped} is {allowed}"
                )
        return f"{self._lack_of_time(use)}, with {self._staffing()}"

    def _lack_of_time(self, use: Use) -> str:
        problem, network = self.problem, self.problem.network
        used, allowed = map(network.with_unit, show_apart(*use.figures))

        def time(ticks: int) -> str:
            return network.with_unit(show(problem.in_units(ticks)))

        walking = f" and {time(self.walk)} of walking" if self.walk else ""
        if use.limit == "cycle_time":
            over = time(use.used - use.allowed)
            return f"is overloaded by {over}: its load is {time(self.load)}{walking}"
        if use.limit == "peak":
            legs = zip(self.worst_models, ("front", "back"), strict=True)
            worst = listed(f"{model} on the {leg}" for model, leg in legs if model)
            peak = show(network.limits.peak or 1)
            return f"peaks at {used} with {worst}{walking}; peak {peak} allows {allowed}"
        percent = Fraction(math.floor(10_000 * (self.chance or 0)), 100)
        asked = 100 * (network.limits.on_time or 0)
        if percent < asked:
            late = f"finishes in time in {show(percent)}% of cycles, and {show(asked)}% is asked"
        else:  # z is rounded up
            late = f"just lacks the margin to finish in time in {show(asked)}% of cycles"
        return f"{late}. It needs {used} and has {allowed}"

    def _staffing(self) -> str:
        """Return '2 stations at cycle time 10 s', and which cap allows no more."""
        problem, network = self.problem, self.problem.network
        cycle_time = network.with_unit(show(rounded_up(problem.in_units(problem.cycle_time))))
        staffing = f"{counted(self.stations, 'station')} at cycle time {cycle_time}"
        if problem.by_choice and (capped := self._capped_at(self.stations)):
            return f"{staffing}, the max_parallel of {network.names(capped)}"
        return staffing


def stations_in(problem: Problem, front: Sequence[int], back: Sequence[int]) -> int:
    """Return the stations of a stage, feasible or not."""
    if problem.by_choice:
        return Holding.of(problem, front, back).stations
    return problem.stations_for((*front, *back))


def stations_of(problem: Problem, plan: Plan) -> int:
    """Return the stations of all the stages of a plan, feasible or not."""
    return sum(stations_in(problem, front, back) for front, back in plan)


def _union(sets: Sequence[int]) -> int:
    union = 0
    for one in sets:
        union |= one
    return union
