"""Solve one network at many cycle times."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from ushape.basics.errors import InputError, NoBalanceError
from ushape.basics.numbers import decimal_places, positive, show
from ushape.model.balance import plan_of, problem_of
from ushape.model.feasibility import violations
from ushape.model.network import Graph
from ushape.model.problem import Problem
from ushape.results.result import Result
from ushape.search.solve import solve

MAX_POINTS = 10_000


def cycle_times(first: Fraction, last: Fraction, step: Fraction | None) -> list[Fraction]:
    """Return the cycle times from `first` to `last`, by default in their last decimal place."""
    if positive(first, "FROM") > last:
        raise InputError(f"FROM ({show(first)}) is above TO ({show(last)})")
    if step is None:
        step = Fraction(1, 10 ** max(decimal_places(end.denominator) or 0 for end in (first, last)))
    count = (last - first) // positive(step, "the step") + 1
    if count > MAX_POINTS:
        raise InputError(
            f"that is {count:,} cycle times, and the limit is {MAX_POINTS:,}; use --step"
        )
    return [first + number * step for number in range(count)]


def sweep(
    network: Graph, points: list[Fraction], **options: Any
) -> Iterator[Result | NoBalanceError]:
    """Yield the outcome at each cycle time, starting from the last balance where it still fits."""
    last = None
    for cycle_time in points:
        if last is not None:
            was = problem_of(last)
            if violations(Problem.of(was.network, cycle_time, was.layout), plan_of(last)):
                last = None
        try:
            result = solve(network, cycle_time, level=False, start=last, **options)
        except NoBalanceError as error:
            yield error
            continue
        yield result
        if result.interrupted:
            return
        last = result.balance
