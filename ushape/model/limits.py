"""Stage limits as the user states them. `holding.py` says what they let a stage hold."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from statistics import NormalDist
from typing import Any, TypedDict, TypeVar

from ushape.basics.errors import InputError
from ushape.basics.numbers import Number, exact, not_negative, show, whole
from ushape.basics.wording import listed, printable, quoted

_Value = TypeVar("_Value")


class LimitOptions(TypedDict, total=False):
    """The keyword arguments that state limits. `ushape.solve` explains them."""

    models: Mapping[str, Number] | None
    peak: Number | None
    spread: str | None
    on_time: Number | None
    crossing: Number | None
    max_sum: Mapping[str, Number] | None
    max_kinds: Mapping[str, int] | None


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

    @classmethod
    def of(cls, options: Mapping[str, Any], stored: Limits | None = None) -> Limits:
        """Check `LimitOptions`. Each that is missing or None is taken from `stored`."""
        if unknown := options.keys() - LimitOptions.__optional_keys__:
            raise TypeError(f"unexpected keyword argument {listed(map(quoted, sorted(unknown)))}")
        given = {name: value for name, value in options.items() if value is not None}
        given = (stored.options() if stored else {}) | given
        limits = cls(
            models=_by_column(given, "models", "the demand for", not_negative),
            peak=exact(given["peak"], "the peak") if "peak" in given else None,
            spread=given.get("spread"),
            on_time=exact(given["on_time"], "the on-time chance") if "on_time" in given else None,
            crossing=not_negative(given.get("crossing", 0), "the crossing time"),
            max_sum=_by_column(given, "max_sum", "the limit on the sum of", not_negative),
            max_kinds=_by_column(given, "max_kinds", "the limit on the kinds of", whole),
        )
        limits._check()
        return limits

    def _check(self) -> None:
        if self.models and not any(self.models.values()):
            raise InputError("the demand for every model is 0; at least one must be made")
        if self.peak is not None and not self.models:
            raise InputError("a peak limits the worst model, so it needs models (--model)")
        if self.peak is not None and self.peak < 1:
            raise InputError(f"the peak must be 1 or more, not {show(self.peak)}")
        if not isinstance(self.spread, str | None):
            raise InputError(f"the spread is {quoted(self.spread)}; give the name of a column")
        if self.on_time is not None and self.spread is None:
            raise InputError("an on-time chance needs the standard deviations (--spread)")
        if self.on_time is not None and not (2 * self.on_time >= 1 > float(self.on_time)):
            raise InputError(
                f"the on-time chance must be from 0.5 to below 1, such as 0.95, "
                f"not {show(self.on_time)}"
            )

    def options(self) -> dict[str, Any]:
        """Return those that are stated, as `LimitOptions`."""
        names = LimitOptions.__annotations__
        return {name: value for name in names if (value := getattr(self, name))}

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
        return bool(self.peak or self.z or self.crossing or self.max_sum or self.max_kinds)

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
        mix = (f"{name} (demand {show(demand)})" for name, demand in self.models.items())
        phrases = [f"models {listed(mix)}"] if self.models else []
        if self.peak:
            phrases.append(f"the worst models within {show(self.peak)} cycle times")
        if self.on_time:
            phrases.append(f"on time in {show(100 * self.on_time)}% of cycles, by {self.spread}")
        if self.crossing:
            walk = " ".join(filter(None, [show(self.crossing), unit]))
            phrases.append(f"a walk of {walk} between the legs")
        phrases += [f"{name} at most {show(most)} a stage" for name, most in self.max_sum.items()]
        phrases += [
            f"at most {most} kind{'s' * (most > 1)} of {name} a stage"
            for name, most in self.max_kinds.items()
        ]
        return list(map(printable, phrases))


def _by_column(
    given: Mapping[str, Any], option: str, what: str, number: Callable[[object, str], _Value]
) -> dict[str, _Value]:
    values = given.get(option, {})
    if not isinstance(values, Mapping) or not all(isinstance(name, str) for name in values):
        raise InputError(f"{option} must map names of columns to numbers, not {quoted(values)}")
    return {name: number(value, f"{what} {quoted(name)}") for name, value in values.items()}


NO_LIMITS = Limits()
