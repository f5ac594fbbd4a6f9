"""Stage limits as additive quantities: what each task adds to a stage's `sums`."""

from typing import NamedTuple

from ushape.search.kernels.bits import Ints
from ushape.search.kernels.jit import helper, routine

# The first columns of the sums. Then come the models' work in front and at the back, the columns
# with a cap (summed columns, and counts of kinds), and a count of tasks for each label.
LOAD, VARIANCE, DEVIATION_RANK, PEAK_ROOM, ON_FRONT, ON_BACK, MODELS = range(7)
NO_TASK = -1  # the last row of the arrays by task, which adds nothing


class StageLimits(NamedTuple):
    """Times count the problem's ticks. A long task's full stations are taken off its LOAD."""

    active: bool
    amounts: Ints  # [side, task, column], up to the labels
    labels: Ints  # [task, k]: the column of a label and that of its count of kinds; -1 at the end
    caps: Ints  # of the last columns of `amounts`
    empty: Ints  # [choice]: the sums of a stage without tasks. Its further layers count as room
    columns: int
    models: int
    cycle_time: int
    rests_per_stage: float  # the cycle time in the unit of the rests
    crossing: int
    crossing_rest: int  # in the unit of the rests, rounded up
    peak_room: int  # of one station; a long task adds its PEAK_ROOM
    variance_unit: float  # the squared margin for a VARIANCE of 1, which is rounded down; or 0
    legs_matter: bool
    long_tasks_help: bool


@routine
def count_in(limits: StageLimits, sums: Ints, task: int, side: int, sign: int) -> None:
    """Add a task to a stage's sums, or with a `sign` of -1 take it out."""
    amounts, labels = limits.amounts[side, task], limits.labels[task]
    for column in range(len(amounts)):
        sums[column] += sign * amounts[column]
    for k in range(len(labels)):
        label, kinds = labels[k, 0], labels[k, 1]
        if label >= 0:
            sums[kinds] += int(sums[label] + sign > 0) - int(sums[label] > 0)
            sums[label] += sign


@helper
def brings_room(limits: StageLimits, task: int) -> bool:
    """Return whether a task's further stations outweigh its time, or that of one of its models."""
    amounts = limits.amounts[0, task]
    brings = amounts[LOAD] < 0
    for model in range(MODELS, MODELS + limits.models):
        brings |= amounts[model] < amounts[PEAK_ROOM]
    return bool(brings)


@helper
def covers(limits: StageLimits, task: int, other: int) -> bool:
    """Return whether `other` adds no more than `task` to any sum, in any stage."""
    amounts, others = limits.amounts[0, task], limits.amounts[0, other]
    more_room = amounts[PEAK_ROOM] - others[PEAK_ROOM]  # which is taken off each model's work
    for column in range(len(amounts)):
        of_model = MODELS <= column < MODELS + limits.models
        if column != PEAK_ROOM and others[column] > amounts[column] - of_model * more_room:
            return False
    for k in range(limits.labels.shape[1]):
        label = limits.labels[other, k, 0]
        if label >= 0 and label != limits.labels[task, k, 0]:
            return False
    return True
