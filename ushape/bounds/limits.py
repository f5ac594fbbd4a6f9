"""The bounds that the stage limits bring."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction

from ushape.basics.numbers import ceil_sqrt
from ushape.bounds.weighting import Weighting, packing_weightings
from ushape.model.closure import members
from ushape.model.problem import Problem
from ushape.model.quantities import Kinds

_FINE = 2**40  # the capacity of a weighting in shares of a stage


def limit_bounds(problem: Problem) -> dict[str, int]:
    """Return the stages that each limit needs, by names such as "peak:Pro"."""
    if not problem.network.limits.binding:
        return {}
    bounds: dict[str, int] = {}
    for name, weighting in limit_weightings(problem):
        bounds[name] = max(bounds.get(name, 0), weighting.stages)
    for column, kinds in problem.network.quantities.kinds.items():
        bounds[f"{kinds.limit}:{column}"] = -(-_visits(problem, kinds) // kinds.most)
    if problem.network.limits.z:
        bounds["pooled_variance"] = _pooled_variance(problem)
    return bounds


def limit_weightings(problem: Problem) -> Iterator[tuple[str, Weighting]]:
    """Yield weightings with their names. A long task that brings room may weigh less than 0."""
    limits, quantities = problem.network.limits, problem.network.quantities
    for capped in quantities.capped:
        yield from _packings(f"{capped.limit}:{capped.name}", capped.values, capped.cap)
    if limits.peak:
        # Whatever the legs, the worst pair takes at least what any one model takes on both.
        room = problem.peak_room(1)
        if problem.by_choice:  # rounded up, since several layers add up their fractions of a tick
            room = min(math.ceil(limits.peak * problem.cycle_time), problem.most_needed)
        brought = [
            problem.peak_room(1 + full) - room if full else 0 for full in problem.full_stations
        ]
        for name, times in zip(quantities.models, problem.model_times, strict=True):
            sizes = list(map(int.__sub__, times, brought))
            yield from _packings(f"peak:{name}", sizes, room, problem.most_layers)
    for name, kinds in quantities.kinds.items():
        # One task stands for each label: a stage has no more of these labels than of all.
        stand_ins = {label: task for task, own in enumerate(kinds.sets) for label in members(own)}
        weights = [0] * len(problem)
        for task in stand_ins.values():
            weights[task] += 1
        if kinds.labels:
            yield f"{kinds.limit}:{name}", Weighting(weights, kinds.most)
    if limits.z:
        yield "on_time", margin_shares(problem)


def _packings(
    name: str, sizes: Sequence[int], capacity: int, most_layers: int = 1
) -> Iterator[tuple[str, Weighting]]:
    if capacity:
        yield name, Weighting(sizes, capacity)
        if min(sizes) >= 0:
            yield from ((name, one) for one in packing_weightings(sizes, capacity, most_layers))


def _visits(problem: Problem, kinds: Kinds) -> int:
    """Return how often, at least, a label of a column is present in a layer, over all labels."""
    rests, long = [0] * len(kinds.labels), [0] * len(kinds.labels)
    for task, own in enumerate(kinds.sets):
        for label in members(own):
            rests[label] += problem.rests[task]
            long[label] += problem.reduced[task]
    return sum(max(1, -(-r // problem.cycle_time), n) for r, n in zip(rests, long, strict=True))


def _pooled_variance(problem: Problem) -> int:
    """The stages' margins add up to at least that of all tasks in one stage, as roots do."""
    (numerator, denominator), deviations = problem.margin_per_deviation, _deviations(problem)
    margin = -(-ceil_sqrt(numerator**2 * sum(d * d for d in deviations)) // denominator)
    return -(-(sum(problem.times) + margin) // problem.cycle_time) - problem.extra_stations


def margin_shares(problem: Problem) -> Weighting:
    """Weigh each task by the share that it would take of a stage filled with its like.

    With the cycle time as the unit, 1 / s copies of a task of time t and squared margin m fit if
    t / s + sqrt(m / s) <= 1, which gives s = t + (m + sqrt(m * m + 4 * m * t)) / 2. That is concave
    and grows in proportion, so the tasks' shares add up to at most the share of their sums, which
    is at most 1 in a stage that fits. A long task weighs what is left by the most that its
    neighbours can weigh.

    With stations by choice, the share is that of the widest stage, counted in its layers. A
    narrower stage pools less of the margin, so there a task would only weigh more.
    """
    numerator, denominator = problem.margin_per_deviation
    layers = problem.most_layers
    cycle = layers * problem.cycle_time * denominator
    weights = []
    for ticks, deviation in zip(problem.times, _deviations(problem), strict=True):
        time, margin = ticks * denominator, (deviation * numerator) ** 2
        root = math.isqrt(margin * (margin + 4 * time * cycle) * _FINE**2)
        weights.append(layers * (_FINE * (2 * time * cycle + margin) + root) // (2 * cycle**2))
    if any(problem.reduced):
        short = [
            (problem.times[t], weights[t]) for t, long in enumerate(problem.reduced) if not long
        ]
        short.sort(key=lambda item: Fraction(item[0], item[1]) if item[1] else math.inf)
        for task in (task for task, long in enumerate(problem.reduced) if long):
            weights[task] = _FINE - _most_weight(short, problem.cycle_time - problem.rests[task])
    return Weighting(weights, _FINE)


def _most_weight(items: Sequence[tuple[int, int]], room: int) -> int:
    """Dantzig's bound on a knapsack of (time, weight) items that come best first."""
    total = 0
    for time, weight in items:
        if time > room:
            return total + weight * room // time
        total, room = total + weight, room - time
    return total


def _deviations(problem: Problem) -> Sequence[int]:
    column = problem.network.quantities.deviations
    return column.values if column else [0] * len(problem)
