"""Why a lower bound holds, in one plain sentence.

The arguments that a reader can check by hand are worked out afresh, so they are true whatever
proved the bound. Only where none is enough does the sentence name the bound's source.
"""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import accumulate

from ushape.basics.numbers import show
from ushape.basics.wording import counted, listed, printable, quoted
from ushape.bounds.packing import lower_bound
from ushape.model.problem import Problem

_SOURCES = {
    "search": "every arrangement was ruled out by search and its packing bounds",
    "mip": "every arrangement was ruled out by the integer program",
    "check": "every arrangement is ruled out by the stored certificate, which was checked",
}
_MOST_NAMED = 8
_MOST_SHARING = 6  # tasks a stage, beyond which counting them explains little


def why_no_fewer(problem: Problem, stations: int, method: str = "search") -> str | None:
    """Return why no line has fewer than `stations`, a bound that `method` has proved.

    None if nothing needs saying, because the bound is one station.
    """
    if stations <= 1:
        return None
    if work := _too_much_work(problem, stations - 1, problem.in_units(problem.cycle_time)):
        return work
    for stages, sentence in _arguments(problem):
        if stages + problem.extra_stations >= stations:
            if extra := problem.extra_stations:
                return f"{sentence}, and long tasks add {counted(extra, 'parallel station')}"
            return sentence
    if lower_bound(problem) >= stations:
        within = " within the stage limits" * problem.network.limits.binding
        fewer = counted(stations - 1, "station")
        return f"even in any order, the tasks cannot be packed into {fewer}{within}"
    return _SOURCES.get(method)


def why_no_shorter(
    problem: Problem, stations: int, cycle_time: Fraction | int, method: str = "search"
) -> str | None:
    """Return why so many stations need `cycle_time`, a bound that `method` has proved.

    None if it is the shortest on the grid of the times' decimals.
    """
    network = problem.network
    shorter = cycle_time - Fraction(1, network.scale)
    if shorter <= 0:
        return None
    if work := _too_much_work(problem, stations, shorter):
        return f"at {_time(problem, shorter)}, {work}"
    return _SOURCES.get(method)


def _too_much_work(problem: Problem, stations: int, cycle_time: Fraction) -> str | None:
    work, room = problem.in_units(sum(problem.times)), stations * cycle_time
    if work <= room:
        return None
    return f"the work is {_time(problem, work)} and {_hold(stations, 'station')} {_figure(room)}"


def _arguments(problem: Problem) -> Iterator[tuple[int, str]]:
    """Yield numbers of stages that every line needs, each with its reason, the plainest first."""
    network = problem.network
    if len(rivals := _rivals(problem)) > 1:
        yield len(rivals), f"{_these(rivals)} cannot share a stage {_named(problem, rivals)}"
    elif rivals and problem.extra_stations:
        yield 1, f"{network.names(rivals)} needs a stage"
    for apart in network.rules.apart:
        these = f"the {len(apart.tasks):,} tasks of apart {quoted(apart.label)}"
        yield len(apart.tasks), f"{these} cannot share a stage"
    for fixed in network.rules.fixed_stage:
        first = min(fixed.stages)
        yield first, f"task {network.name(fixed.task)} cannot stand before stage {first:,}"
    yield from _limits(problem)
    for most, tasks in _crowds(problem):
        stages = -(-len(tasks) // most)
        yield stages, f"a stage holds at most {most} of {_these(tasks)} {_named(problem, tasks)}"


def _limits(problem: Problem) -> Iterator[tuple[int, str]]:
    quantities = problem.network.quantities
    for _, name, values, scale, most in quantities.capped:
        if most and (total := Fraction(sum(values), scale)):
            fewer = -(-total // most) - 1
            held = f"{_hold(fewer, 'stage')} {_figure(fewer * most)}"
            yield fewer + 1, f"{printable(name)} adds up to {_figure(total)} and {held}"
    for name, kinds in quantities.kinds.items():
        there_are = f"there are {len(kinds.labels):,} kinds of {printable(name)}"
        yield (
            -(-len(kinds.labels) // kinds.most),
            f"{there_are} and a stage may have {kinds.most:,}",
        )


def _rivals(problem: Problem) -> list[int]:
    """Return the most tasks of which no two fit one stage.

    They are the long tasks; or a short one, and of the long and the larger short ones all that
    are too large to join it. Any two of those are both long, or too large for each other as well.
    """
    rests = problem.rests
    by_rest = sorted(range(len(problem)), key=rests.__getitem__)
    long = [task for task in by_rest if problem.long[task]]
    short = [task for task in by_rest if not problem.long[task]]

    def first_too_large(place: int) -> tuple[int, int]:
        room = problem.cycle_time - rests[short[place]]
        return (
            bisect_right(short, room, place + 1, key=rests.__getitem__),
            bisect_right(long, room, key=rests.__getitem__),
        )

    if not short:
        return long
    place = min(range(len(short)), key=lambda place: sum(first_too_large(place)))
    first_short, first_long = first_too_large(place)
    return max(long, [short[place], *short[first_short:], *long[first_long:]], key=len)


def _crowds(problem: Problem) -> Iterator[tuple[int, list[int]]]:
    """Yield a count, and the largest tasks of which even the smallest overfill with one more."""
    by_rest = sorted(range(len(problem)), key=problem.rests.__getitem__)
    below = [0, *accumulate(problem.rests[task] for task in by_rest)]
    for most in range(2, _MOST_SHARING + 1):
        for first in range(len(by_rest) - most):
            if below[first + most + 1] - below[first] > problem.cycle_time:
                yield most, by_rest[first:]
                break


def _these(tasks: Sequence[int]) -> str:
    return f"these {len(tasks):,} tasks"


def _named(problem: Problem, tasks: Sequence[int]) -> str:
    return f"({listed((problem.network.ids[task] for task in sorted(tasks)), _MOST_NAMED)})"


def _hold(count: int, noun: str) -> str:
    return f"{counted(count, noun)} hold{'s' * (count == 1)}"


def _time(problem: Problem, time: Fraction) -> str:
    return f"{_figure(time)} {printable(problem.network.unit or '')}".rstrip()


def _figure(number: Fraction) -> str:
    return f"{Decimal(show(number)):,f}"
