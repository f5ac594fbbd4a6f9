"""Why a lower bound holds, in one plain sentence.

The arguments that a reader can check by hand are worked out afresh, so they are true whatever
proved the bound. Only where none is enough does the sentence name the bound's source.
"""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import accumulate, count

from ushape.basics.numbers import rounded_up, show, show_apart
from ushape.basics.wording import counted, listed, printable, quoted
from ushape.bounds.packing import lower_bound
from ushape.model.problem import Problem

_SOURCES = {
    "search": "every arrangement was ruled out by search and its packing bounds",
    "mip": "every arrangement was ruled out by the integer program",
    "check": "every arrangement is ruled out by the stored certificate, which was checked",
}
_THE_WORK = "the work is"
_MOST_NAMED = 8
_MOST_SHARING = 6  # tasks a stage, beyond which counting them explains little


def why_no_fewer(problem: Problem, stations: int, method: str = "search") -> str | None:
    """Return why no line has fewer than `stations`, a bound that `method` has proved.

    None if nothing needs saying, because the bound is one station.
    """
    if stations <= 1:
        return None
    work, cycle_time = map(problem.in_units, (sum(problem.times), problem.cycle_time))
    if work > (stations - 1) * cycle_time:
        return _too_much(problem, _THE_WORK, work, stations - 1, "station", cycle_time)
    for stages, sentence in _arguments(problem):
        if stages + problem.extra_stations >= stations:
            if extra := problem.extra_stations:
                return f"{sentence}, and long tasks add {counted(extra, 'parallel station')}"
            return sentence
    if lower_bound(problem) >= stations:
        within = " within the stage limits" if problem.network.limits.binding else ""
        fewer = counted(stations - 1, "station")
        return f"even in any order, the tasks cannot be packed into {fewer}{within}"
    return _SOURCES.get(method)


def why_no_shorter(
    problem: Problem,
    stations: int,
    cycle_time: Fraction | int,
    method: str = "search",
    parallel: bool = True,
) -> str | None:
    """Return why the `stations` that were asked for need `cycle_time`, a bound of `method`.

    The sentence is about the cycle time one step below. None if there is no such cycle time.
    """
    shorter = cycle_time - problem.network.step
    if shorter <= 0:
        return None
    for what, time, number, noun in _shared_times(problem, stations, parallel):
        if time > number * shorter:
            # Rounded up, so that what follows is exact in the figures as they are printed.
            shown = (rounded_up(shorter, places) for places in count())
            at = next(figure for figure in shown if figure < min(time / number, cycle_time))
            sentence = _too_much(problem, what, time, number, noun, at)
            return f"at {_time(problem, show(at))}, {sentence}"
    return _SOURCES.get(method)


def _shared_times(
    problem: Problem, stations: int, parallel: bool
) -> Iterator[tuple[str, Fraction, int, str]]:
    """Yield what takes a time, that time, and how many of what share it in every line."""
    network = problem.network
    if network.machines:
        machine = max(network.machines, key=lambda machine: machine.cycle_time)
        what = f"task {network.name(machine.task)} with its machine time takes"
        yield what, machine.cycle_time * machine.count, machine.count, "machine"
    yield _THE_WORK, problem.in_units(sum(problem.times)), stations, "station"
    caps = network.rules.caps if parallel else dict.fromkeys(range(len(problem)), 1)
    if caps:
        task = max(caps, key=lambda task: problem.alone(task) / caps[task])
        what = f"task {network.name(task)}{' with its margin' if network.limits.z else ''}"
        rule = f"has max_parallel {caps[task]:,}" if parallel else "may have no parallel stations"
        yield f"{what} {rule}: it takes", problem.alone(task), caps[task], "station"


def _too_much(
    problem: Problem, what: str, time: Fraction, number: int, noun: str, cycle_time: Fraction
) -> str:
    """Return 'the work is 12 s and 1 station holds 10 s'."""
    needed, held = (_time(problem, text) for text in show_apart(time, number * cycle_time))
    return f"{what} {needed} and {_hold(number, noun)} {held}"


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
    for most, tasks in () if problem.by_choice else _crowds(problem):
        stages = -(-len(tasks) // most)
        yield stages, f"a stage holds at most {most} of {_these(tasks)} {_named(problem, tasks)}"


def _limits(problem: Problem) -> Iterator[tuple[int, str]]:
    quantities = problem.network.quantities
    for _, name, values, scale, most in quantities.capped:
        if most and (total := Fraction(sum(values), scale)):
            fewer = -(-total // most) - 1
            needed, held = map(_grouped, show_apart(total, fewer * most))
            hold = _hold(fewer, "stage")
            yield fewer + 1, f"{printable(name)} adds up to {needed} and {hold} {held}"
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
    With stations by choice, they are only the long tasks that fix their stage's stations.
    """
    rests = problem.rests
    by_rest = sorted(range(len(problem)), key=rests.__getitem__)
    long = [task for task in by_rest if problem.reduced[task]]
    short = [task for task in by_rest if not problem.long[task]]

    def first_too_large(place: int) -> tuple[int, int]:
        room = problem.cycle_time - rests[short[place]]
        return (
            bisect_right(short, room, place + 1, key=rests.__getitem__),
            bisect_right(long, room, key=rests.__getitem__),
        )

    if not short or problem.by_choice:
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


def _hold(number: int, noun: str) -> str:
    return f"{counted(number, noun)} {'holds' if number == 1 else 'hold'}"


def _time(problem: Problem, figure: str) -> str:
    return problem.network.with_unit(_grouped(figure))


def _grouped(figure: str) -> str:
    return f"{Decimal(figure):,f}"
