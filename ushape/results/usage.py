"""What each stage uses of its limits, in the user's units. The arithmetic is `Holding`'s."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from ushape.basics.numbers import show_apart
from ushape.basics.wording import listed, printable
from ushape.model.balance import Balance, plan_of, problem_of
from ushape.model.holding import Holding, Use
from ushape.model.problem import Plan, Problem
from ushape.model.quantities import Kinds
from ushape.results.figures import Times, about

Legs = tuple[list[int], list[int]]

BINDS_FROM = Fraction(9, 10)  # of a limit; a stage that uses less is not held back by it
_RULES = ("long_tasks", "apart", "max_parallel")  # which only some stages have a use of
_TIMED = {"cycle_time": "cycle time", "peak": "peak", "on_time": "on-time chance"}


class Gauge(NamedTuple):
    """One limit at one stage."""

    limit: str
    column: str
    used: Fraction
    allowed: Fraction
    note: str  # the worst models, or the labels
    counts_kinds: bool

    @property
    def broken(self) -> bool:
        """Whether more is used than is allowed."""
        return self.used > self.allowed

    @property
    def with_margin(self) -> bool:
        """Whether what is used includes the margin of an on-time chance."""
        return self.limit == "on_time"

    @property
    def name(self) -> str:
        """The limit in a word or two."""
        return _TIMED.get(self.limit) or printable(self.column)

    @property
    def timed(self) -> bool:
        """Whether its figures are times."""
        return self.limit in _TIMED

    @property
    def share(self) -> Fraction:
        """The part of the allowance that is used."""
        return self.used / self.allowed if self.allowed else Fraction(bool(self.used))

    def figures(self, times: Times) -> tuple[str, str]:
        """Return what is used and what is allowed, in writing."""
        if not self.timed:
            return show_apart(self.used, self.allowed)
        used = about(self.used) if self.with_margin else times.bare(self.used)
        allowed = times.bare(self.allowed)
        if (
            Fraction(used) > Fraction(allowed)
        ) != self.broken:  # rounding must not turn the verdict
            used, allowed = show_apart(self.used, self.allowed)
        return times.with_unit(used), times.with_unit(allowed)

    def words(self, times: Times) -> str:
        """Return '57 of 60 s'."""
        used, allowed = self.figures(times)
        return f"{used.partition(' ')[0]} of {allowed}"


@dataclass(frozen=True)
class Usage:
    """One stage, feasible or not. Its legs are in the order the product meets the tasks."""

    problem: Problem
    legs: Legs

    @cached_property
    def holding(self) -> Holding:
        """The stage's sums."""
        return Holding.of(self.problem, *self.legs)

    @property
    def stations(self) -> int:
        """The number of parallel stations."""
        return self.holding.stations

    @property
    def load(self) -> Fraction:
        """The time of all its tasks."""
        return self.problem.in_units(self.holding.load)

    @property
    def walk(self) -> Fraction:
        """The time that a unit takes between the legs."""
        return self.problem.in_units(self.holding.walk)

    @cached_property
    def gauges(self) -> list[Gauge]:
        """The cycle time and then each stage limit. Every stage of a line has the same ones."""
        uses = (use for use in self.holding.uses() if use.limit not in _RULES)
        return list(map(self._gauge, uses))

    def _gauge(self, use: Use) -> Gauge:
        note, counts_kinds = "", isinstance(use.source, Kinds)
        if counts_kinds:
            note = listed(self.holding.labels(use.column)) or "none"
        elif use.limit == "peak":
            note = " + ".join(filter(None, self.holding.worst_models)) or "no work"
        return Gauge(use.limit, use.column, *use.figures, note, counts_kinds)

    @property
    def idle(self) -> Fraction:
        """The time that is left of all its stations' cycles; below 0 if it is overloaded."""
        return self.gauges[0].allowed - self.gauges[0].used

    @property
    def binding(self) -> list[Gauge]:
        """The limits that the stage has all but reached."""
        return [gauge for gauge in self.gauges if gauge.share >= BINDS_FROM]

    @cached_property
    def work(self) -> dict[str, tuple[Fraction, Fraction]]:
        """Each model's work on the front and on the back."""
        front, back = self.legs
        return {
            name: (sum(map(times.at, front), Fraction()), sum(map(times.at, back), Fraction()))
            for name, times in self.problem.network.quantities.models.items()
        }

    @property
    def model_times(self) -> dict[str, Fraction]:
        """The stage's time, with the walk, when one model is on both legs."""
        return {name: front + self.walk + back for name, (front, back) in self.work.items()}

    @property
    def worst_pair(self) -> tuple[str | None, str | None]:
        """The model with the most work on each leg, also where no peak limits it."""
        return self.holding._replace(work=tuple(zip(*self.work.values(), strict=True))).worst_models

    @property
    def worst_time(self) -> Fraction:
        """The stage's time, with the walk, when the worst pair is in it."""
        pair = enumerate(self.worst_pair)
        return self.walk + sum(self.work[model][leg] for leg, model in pair if model is not None)


def usages(problem: Problem, plan: Plan) -> list[Usage]:
    """Return the stages of a plan."""
    rank = {task: place for place, task in enumerate(problem.network.order)}

    def met(tasks: Iterable[int]) -> list[int]:
        return sorted(tasks, key=rank.__getitem__)

    return [Usage(problem, (met(front), met(back))) for front, back in plan]


def usages_of(balance: Balance) -> list[Usage]:
    """Return the stages of a balance."""
    return usages(problem_of(balance), plan_of(balance))


class Needed(NamedTuple):
    """One label of a column of kinds, such as a machine."""

    label: str
    stations: dict[int, int]  # that need it, by stage from 1

    @property
    def total(self) -> int:
        """How many the line needs: each parallel station has its own."""
        return sum(self.stations.values())


def kinds_needed(stages: Sequence[Usage], column: str) -> list[Needed]:
    """Return where each label is needed, the commonest first."""
    places: dict[str, dict[int, int]] = {}
    for number, stage in enumerate(stages, 1):
        for label in stage.holding.labels(column):
            places.setdefault(label, {})[number] = stage.stations
    return sorted(map(Needed._make, places.items()), key=lambda needed: -needed.total)


def least_chance(stages: Sequence[Usage]) -> tuple[float, int]:
    """Return the lowest chance of finishing in time, and its stage, counted from 1."""
    return min((stage.holding.chance or 0.0, number) for number, stage in enumerate(stages, 1))
