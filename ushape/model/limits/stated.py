"""The limits that a user has stated, checked one by one and against each other."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from statistics import NormalDist
from typing import Any

from ushape.basics import numbers
from ushape.basics.errors import InputError
from ushape.basics.numbers import show
from ushape.basics.wording import listed, printable, quoted
from ushape.model.limits.catalogue import LIMIT_BY_NAME, LIMITS
from ushape.model.limits.description import LimitColumn

MOST_BY_CHOICE = 1000  # stations in a stage; the solvers try each number up to it


@dataclass(frozen=True)
class Limits:
    """Checked limits, in the user's units. False if none is stated."""

    models: Mapping[str, Fraction] = field(default_factory=dict)  # the demand of each
    peak: Fraction | None = None
    spread: str | None = None
    on_time: Fraction | None = None
    crossing: Fraction = Fraction(0)
    max_sum: Mapping[str, Fraction] = field(default_factory=dict)
    max_kinds: Mapping[str, int] = field(default_factory=dict)
    max_parallel: int = 1
    machine_time: str | None = None
    machines: str | None = None

    @classmethod
    def of(cls, options: Mapping[str, Any], stored: Limits | None = None) -> Limits:
        """Check `LimitOptions`. Each that is missing or None is taken from `stored`."""
        _refuse_unknown(options)
        given = {name: value for name, value in options.items() if value is not None}
        given = (stored.options() if stored else {}) | given
        limits = cls(**{name: LIMIT_BY_NAME[name].checked(value) for name, value in given.items()})
        limits._check()
        return limits

    @classmethod
    def parse(cls, document: object) -> Limits:
        """Check limits that were stored in a file or typed into a form. A number may be text."""
        if not isinstance(document, dict):
            raise InputError(f'the limits are {quoted(document)}; they look like {{"crossing": 2}}')
        if unknown := document.keys() - LIMIT_BY_NAME.keys():
            raise InputError(
                f"this ushape knows no limit {listed(map(quoted, sorted(unknown)))}; "
                "mend the name, or upgrade ushape"
            )
        return cls.of({name: LIMIT_BY_NAME[name].parse(value) for name, value in document.items()})

    def _check(self) -> None:
        if self.models and not any(self.models.values()):
            raise InputError("the demand for every model is 0; at least one must be made")
        if self.peak is not None and not self.models:
            raise InputError("a peak limits the worst model, so it needs models (--model)")
        if self.peak is not None and self.peak < 1:
            raise InputError(f"the peak must be 1 or more, not {show(self.peak)}")
        if self.on_time is not None and self.spread is None:
            raise InputError("an on-time chance needs the standard deviations (--spread)")
        if self.on_time is not None and not (2 * self.on_time >= 1 > float(self.on_time)):
            remedy = "the margin would be endless; try 99.9%" if self.on_time >= 0.5 else "try 95%"
            raise InputError(
                "the on-time chance must be from 50% to below 100%, "
                f"not {show(100 * self.on_time)}%: {remedy}"
            )
        if self.max_parallel > MOST_BY_CHOICE:
            raise InputError(
                f"--max-parallel is {self.max_parallel:,}; the limit is {MOST_BY_CHOICE:,} stations"
            )
        if self.machines is not None and self.machine_time is None:
            raise InputError("the numbers of machines need the machine times (--machine-time)")

    def options(self) -> dict[str, Any]:
        """Return those that are stated, as `LimitOptions`."""
        values = {name: getattr(self, name) for name in LIMIT_BY_NAME}
        return {name: v for name, v in values.items() if v not in ("", getattr(NO_LIMITS, name))}

    def stored(self) -> dict[str, Any]:
        """Return the `options` for JSON, with exact numbers. `parse` reads them."""

        def kept(value: object) -> object:
            if isinstance(value, Mapping):
                return {column: kept(number) for column, number in value.items()}
            return numbers.stored(value) if isinstance(value, Fraction) else value

        return {name: kept(value) for name, value in self.options().items()}

    def columns(self) -> list[LimitColumn]:
        """Return the columns that the limits name."""
        return limit_columns(self.options())

    def __bool__(self) -> bool:
        return bool(self.options())

    @cached_property
    def z(self) -> Fraction:
        """The normal quantile of the on-time chance, rounded up to 3 decimals; 0 with none.

        >>> show(Limits.of({"spread": "sd", "on_time": 0.99}).z)
        '2.327'
        """
        quantile = NormalDist().inv_cdf(float(self.on_time)) if self.on_time else 0
        return Fraction(math.ceil(1000 * quantile), 1000)

    @cached_property
    def binding(self) -> bool:
        """Whether a stage can be refused for more than its load. Models alone only set times."""
        stated = self.options().keys() - (() if self.z else ["on_time"])  # 50% needs no margin
        return any(LIMIT_BY_NAME[name].concerns == "stages" for name in stated)

    @property
    def legs_matter(self) -> bool:
        """Whether the same tasks may fit a stage on some legs and not on others."""
        return bool(self.peak or self.crossing)

    @property
    def long_tasks_help(self) -> bool:
        """Whether tasks may fit beside a long one, and yet not fit a stage without it."""
        return bool(self.peak or self.z)

    def describe(self, unit: str | None = None) -> list[str]:
        """Return each limit in a few words."""
        options = self.options()
        phrases = (words for name in options for words in LIMIT_BY_NAME[name].words(options, unit))
        return list(map(printable, phrases))


NO_LIMITS = Limits()


def limit_columns(options: Mapping[str, Any]) -> list[LimitColumn]:
    """Return the columns that unchecked options name. Text alone is one name."""
    _refuse_unknown(options)
    named = ((limit, options.get(limit.name)) for limit in LIMITS if limit.column)
    return [
        LimitColumn(str(name), limit)
        for limit, names in named
        for name in ([names] if isinstance(names, str | int) else () if names is None else names)
    ]


def limit_fields() -> list[dict[str, str]]:
    """Return what the editor's page needs to know of each limit."""
    return [
        {key: getattr(limit, key) for key in ("name", "takes", "group", "label", "blank", "row")}
        | ({"role": kind.role, "looksLike": kind.looks_like} if (kind := limit.column) else {})
        for limit in LIMITS
    ]


def _refuse_unknown(options: Mapping[str, Any]) -> None:
    if unknown := options.keys() - LIMIT_BY_NAME.keys():
        raise TypeError(f"unexpected keyword argument {listed(map(quoted, sorted(unknown)))}")
