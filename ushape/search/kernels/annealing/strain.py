"""How far a stage is from keeping the stage limits, so that the annealing can work that off."""

import math

from ushape.search.kernels.annealing.line import BEND
from ushape.search.kernels.bits import Ints
from ushape.search.kernels.jit import helper, routine
from ushape.search.kernels.problem.holding import SURE, peak_slack, time_slack, within_limits
from ushape.search.kernels.problem.limits import MODELS, NO_TASK, VARIANCE, StageLimits, count_in
from ushape.search.kernels.problem.tasks import BACK, FRONT, Tasks

_LEAST = 1e-6  # of a stage that breaks a limit by next to nothing
_PER_PEAK = 3.0  # for a cycle time beyond it
_PER_SUM = 0.25  # for a sum that is twice its cap
_PER_LABELLED_TASK = 0.15  # that has to leave


@routine
def strain_of(tasks: Tasks, members: Ints, position: Ints, choice: int, sums: Ints) -> float:
    """Return a stage's overload in cycle times, beyond what its rests show; 0 if it may stay."""
    limits, rests = tasks.limits, 0
    for column in range(limits.columns):
        sums[column] = limits.empty[choice, column]
    for task in members:
        count_in(limits, sums, task, BACK if position[task] > BEND else FRONT, 1)
        rests += tasks.rests[task]
    if within_limits(limits, sums, SURE):
        return 0.0
    shown = max(0.0, rests / tasks.cycle_time - tasks.choices[choice])
    margin = math.sqrt(sums[VARIANCE] * limits.variance_unit)
    strain = max(
        _LEAST,
        (margin - time_slack(limits, sums, limits.amounts[FRONT, NO_TASK])) / limits.cycle_time
        - shown,
    )
    if limits.models:
        strain += (
            _PER_PEAK
            * max(0, -peak_slack(limits, sums, limits.amounts[FRONT, NO_TASK]))
            / limits.cycle_time
        )
    for capped, cap in enumerate(limits.caps):
        column = MODELS + 2 * limits.models + capped
        if sums[column] > cap:
            rarest = _rarest_label(limits, members, sums, column)
            if rarest:
                strain += _PER_LABELLED_TASK * (rarest + sums[column] - cap - 1)
            else:
                strain += _PER_SUM * (sums[column] - cap) / max(1, cap)
    return float(strain)


@helper
def _rarest_label(limits: StageLimits, members: Ints, sums: Ints, column: int) -> int:
    """Return how many members have the rarest label that a column counts; 0 if it is a sum."""
    rarest = 0
    for task in members:
        for k in range(limits.labels.shape[1]):
            if limits.labels[task, k, 1] == column:
                count = sums[limits.labels[task, k, 0]]
                rarest = min(rarest, count) if rarest else count
    return rarest
