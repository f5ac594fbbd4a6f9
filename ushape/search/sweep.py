"""Solve one network at many cycle times, or for many numbers of stations."""

import re
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import Any, Literal

from ushape.basics.errors import InputError, NoBalanceError
from ushape.basics.numbers import decimal_places, positive, show_apart
from ushape.basics.wording import quoted
from ushape.model.balance import Balance, plan_of, problem_of
from ushape.model.feasibility import violations
from ushape.model.network import Graph
from ushape.model.problem import Problem
from ushape.results.result import Result
from ushape.search.solve import solve

MAX_POINTS = 10_000

_RANGE = re.compile(r"(\d{1,9})(?: *[-–] *(\d{1,9}))?", re.ASCII)


def cycle_times(first: Fraction, last: Fraction, step: Fraction | None) -> list[Fraction]:
    """Return the cycle times from `first` to `last`, by default in their last decimal place."""
    if positive(first, "FROM") > last:
        higher, lower = show_apart(first, last)
        raise InputError(f"FROM ({higher}) is above TO ({lower})")
    if step is None:
        step = Fraction(1, 10 ** max(decimal_places(end.denominator) or 0 for end in (first, last)))
    count = (last - first) // positive(step, "the step") + 1
    if count > MAX_POINTS:
        raise InputError(
            f"that is {count:,} cycle times, and the limit is {MAX_POINTS:,}; use --step"
        )
    return [first + number * step for number in range(count)]


def station_counts(text: str) -> range:
    """Return the numbers of stations in a range such as `3-12`, or a single number."""
    ends = _RANGE.fullmatch(text.strip())
    counts = range(int(ends[1]), int(ends[2] or ends[1]) + 1) if ends else range(0)
    if not counts or 0 in counts:
        raise InputError(f"--stations takes a rising range such as 3-12, not {quoted(text)}")
    if len(counts) > MAX_POINTS:
        raise InputError(f"that is {len(counts):,} rows, and the limit is {MAX_POINTS:,}")
    return counts


def sweep(
    network: Graph,
    argument: Literal["cycle_time", "stations"],
    values: Iterable[Any],
    **options: Any,
) -> Iterator[Result | NoBalanceError]:
    """Yield the outcome of `solve` for each of the rising values of one argument.

    Each search starts from the last balance, where that still fits.
    """
    last = None
    for value in values:
        if last is not None and argument == "cycle_time" and not _fits(last, value):
            last = None
        try:
            result = solve(network, level=False, start=last, **{argument: value}, **options)
        except NoBalanceError as error:
            yield error
            continue
        yield result
        if result.interrupted:
            return
        last = result.balance


def _fits(balance: Balance, cycle_time: Fraction) -> bool:
    was = problem_of(balance)
    return not violations(Problem.of(was.network, cycle_time, was.layout), plan_of(balance))
