"""How each task's time was made, and which kinds of work it holds. No solver looks at this."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from ushape.basics.errors import InputError
from ushape.basics.numbers import not_negative
from ushape.basics.wording import printable, quoted

STUDY, PARTS = "time_study", "time_parts"  # the node attributes
UNCATEGORISED = "No category"

_METHODS = ("mean", "sum", "time")


class StandardTime(NamedTuple):
    """A standard time is `observed * rating * (1 + allowance)`, rounded."""

    method: str  # "mean" of readings, "sum" of parts, or one "time"
    cells: Mapping[str, Fraction]  # those that are not blank, by their headers
    rating: Fraction = Fraction(1)
    allowance: Fraction = Fraction(0)

    @property
    def observed(self) -> Fraction:
        """The time before rating and allowance."""
        total = sum(self.cells.values(), Fraction(0))
        return total / len(self.cells) if self.method == "mean" else total

    @property
    def factor(self) -> Fraction:
        """What rating and allowance multiply a time by."""
        return self.rating * (1 + self.allowance)


class Study(NamedTuple):
    """A value for each task. A field is empty if no task has one."""

    times: tuple[StandardTime | None, ...] = ()
    categories: tuple[str, ...] = ()  # in the order of their first use
    parts: tuple[Mapping[str, Fraction], ...] = ()  # each category's share of the task's time

    @classmethod
    def of(cls, nodes: Sequence[tuple[Hashable, Mapping[str, Any]]]) -> Study:
        """Read and check the attributes `time_study` and `time_parts`."""
        if not any(STUDY in node or PARTS in node for _, node in nodes):
            return cls()
        times = tuple(_standard_time(name, node.get(STUDY)) for name, node in nodes)
        parts = tuple(_parts(name, node.get(PARTS)) for name, node in nodes)
        used = dict.fromkeys(category for task in parts for category in task)
        categories = tuple(sorted(used, key=lambda category: category == UNCATEGORISED))
        if categories == (UNCATEGORISED,):
            categories, parts = (), ()
        return cls(times if any(times) else (), categories, parts)

    def shares(self, times: Sequence[int | Fraction]) -> dict[str, Fraction]:
        """Return each category's share of all the work, given the time of each task."""
        work = dict.fromkeys(self.categories, Fraction(0))
        for parts, time in zip(self.parts, times, strict=False):
            for category, share in parts.items():
                work[category] += share * time
        total = sum(times) or 1
        return {category: time / total for category, time in work.items()}


def _standard_time(task: Hashable, study: object) -> StandardTime | None:
    if not isinstance(study, Mapping):  # such as a user's own column of that name
        return None
    what, method, cells = f"{STUDY} of task {printable(task)}", *map(study.get, ("method", "cells"))
    if method not in _METHODS or not isinstance(cells, Mapping) or not cells:
        raise InputError(f"{what} needs its cells and a method: mean, sum or time")
    return StandardTime(
        str(method),
        _numbers(cells, what),
        not_negative(study.get("rating", 1), f"the rating in {what}"),
        not_negative(study.get("allowance", 0), f"the allowance in {what}"),
    )


def _parts(task: Hashable, parts: object) -> dict[str, Fraction]:
    weights = parts if isinstance(parts, Mapping) else {}
    weights = _numbers(weights, f"{PARTS} of task {printable(task)}")
    if total := sum(weights.values()):
        return {category: weight / total for category, weight in weights.items() if weight}
    # A task of no time must not bring a category of its own into the legend.
    return {next(iter(weights), UNCATEGORISED): Fraction(1)}


def _numbers(values: Mapping[Any, object], what: str) -> dict[str, Fraction]:
    return {str(key): not_negative(n, f"{quoted(key)} in {what}") for key, n in values.items()}
