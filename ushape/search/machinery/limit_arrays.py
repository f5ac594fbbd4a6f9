"""From the stage limits to the additive quantities that the kernels work on."""

import math
from fractions import Fraction
from functools import cache

import numpy as np

from ushape.bounds.limits import margin_shares
from ushape.model.closure import members
from ushape.model.problem import Plan, Problem
from ushape.search.kernels.bits import Ints
from ushape.search.kernels.problem import limits as columns
from ushape.search.kernels.problem.limits import StageLimits

_SHARES = 2**12 - 1  # of a stage: fine enough to lose little, coarse enough for quick subset sums


def rests_with_margins(problem: Problem) -> tuple[list[int], int]:
    """Return rests that count each task's share of the margin, and the cycle time in their unit.

    They are a mean of two weightings, the plain rests and `margin_shares`, with as much of the
    second as leaves no rest below 0. So all that reasons on rests sees the margins too.
    """
    weights, capacity = margin_shares(problem)
    cycle_time = problem.cycle_time
    pairs = [(r * capacity, w * cycle_time) for r, w in zip(problem.rests, weights, strict=True)]
    part, whole = min(
        (Fraction(plain, plain - share) for plain, share in pairs if share < 0), default=Fraction(1)
    ).as_integer_ratio()
    stage = cycle_time * (_SHARES // cycle_time) or min(cycle_time, 4 * _SHARES)
    divisor = whole * capacity * cycle_time
    return [
        (plain * (whole - part) + share * part) * stage // divisor for plain, share in pairs
    ], stage


def limit_arrays(problem: Problem, rests_per_stage: Fraction) -> StageLimits:
    """Return the limits of a problem, given its cycle time in the unit of the kernels' rests."""
    limits, quantities = problem.network.limits, problem.network.quantities
    if not limits.binding:
        return _no_limits()
    models = len(problem.model_times)
    first_capped = columns.MODELS + 2 * models
    caps = [min(capped.cap, sum(capped.values)) for capped in quantities.capped]
    caps += [min(kinds.most, len(kinds.labels)) for kinds in quantities.kinds.values()]
    amounts = np.zeros((2, len(problem), first_capped + len(caps)), np.int64)
    peak_room, full = cache(problem.peak_room), problem.full_stations
    amounts[:, :, columns.LOAD] = problem.times - np.array(full) * problem.cycle_time
    amounts[:, :, columns.PEAK_ROOM] = [peak_room(1 + count) - peak_room(1) for count in full]
    amounts[0, :, columns.ON_FRONT] = amounts[1, :, columns.ON_BACK] = 1
    for model, times in enumerate(problem.model_times, columns.MODELS):
        amounts[0, :, model] = amounts[1, :, model + models] = times
    for column, capped in enumerate(quantities.capped, first_capped):
        amounts[:, :, column] = capped.values
    labels, width = _labels(problem, amounts.shape[2])
    empty = np.zeros((len(problem.layer_choices), width), np.int64)
    for sums, layers in zip(empty, problem.layer_choices, strict=True):
        sums[columns.LOAD] = (1 - layers) * problem.cycle_time
        sums[columns.PEAK_ROOM] = peak_room(layers) - peak_room(1)
    variance_unit = _write_variances(problem, amounts)
    return StageLimits(
        active=True,
        amounts=np.pad(amounts, ((0, 0), (0, 1), (0, 0))),  # with a row for NO_TASK
        labels=np.pad(labels, ((0, 1), (0, 0), (0, 0)), constant_values=-1),
        caps=np.array(caps, np.int64),
        empty=empty,
        columns=width,
        models=models,
        cycle_time=problem.cycle_time,
        rests_per_stage=float(rests_per_stage),
        crossing=problem.crossing,
        crossing_rest=math.ceil(
            Fraction(min(problem.crossing, problem.cycle_time), problem.cycle_time)
            * rests_per_stage
        ),
        peak_room=peak_room(1),
        variance_unit=variance_unit,
        legs_matter=limits.legs_matter,
        long_tasks_help=limits.long_tasks_help,
    )


def stage_sums(limits: StageLimits, plan: Plan, choices: Ints) -> Ints:
    """Return the sums of each stage of a plan, given their choices of layers."""
    sums = np.zeros((len(plan), limits.columns), np.int64)
    for stage, legs in enumerate(plan if limits.active else ()):
        sums[stage] = limits.empty[choices[stage]]
        for side, leg in enumerate(legs):
            sums[stage, : limits.amounts.shape[2]] += limits.amounts[side, list(leg)].sum(axis=0)
        labels = limits.labels[[*legs[0], *legs[1]]].reshape(-1, 2)
        for label, kinds in labels[labels[:, 0] >= 0]:
            sums[stage, kinds] += not sums[stage, label]
            sums[stage, label] += 1
    return sums


@cache
def _no_limits() -> StageLimits:
    cube, row, table = (np.zeros((0,) * axes, np.int64) for axes in (3, 1, 2))
    return StageLimits(False, cube, cube, row, table, 0, 0, 0, 0.0, 0, 0, 0, 0.0, False, False)


def _write_variances(problem: Problem, amounts: Ints) -> float:
    """Write variances that add up within 64 bits. Return the squared margin for one of them."""
    deviations = problem.network.quantities.deviations
    if not (deviations and problem.network.limits.z):
        return 0.0
    variances = [deviation**2 << 128 for deviation in deviations.values]
    shift = max(0, sum(variances).bit_length() - 62)
    rank = {value: place for place, value in enumerate(sorted(set(variances)))}
    amounts[:, :, columns.VARIANCE] = [variance >> shift for variance in variances]
    amounts[:, :, columns.DEVIATION_RANK] = [rank[variance] for variance in variances]
    return float(Fraction(*problem.margin_per_deviation) ** 2 * Fraction(1 << shift, 1 << 128))


def _labels(problem: Problem, first: int) -> tuple[Ints, int]:
    """Return `StageLimits.labels`, whose columns start at `first`, and the column after them."""
    all_kinds = problem.network.quantities.kinds.values()
    blocks = [np.zeros((len(problem), 0, 2), np.int64)]
    for counter, kinds in enumerate(all_kinds, first - len(all_kinds)):
        sets = kinds.sets
        blocks.append(np.full((len(problem), max(map(int.bit_count, sets)), 2), -1, np.int64))
        for task, own in enumerate(sets):
            for place, label in enumerate(members(own)):
                blocks[-1][task, place] = first + label, counter
        first += len(kinds.labels)
    return np.concatenate(blocks, axis=1), first
