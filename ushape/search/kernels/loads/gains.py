"""The most score that the later candidates can add to a load: a knapsack over their forest.

It lets a beam that cannot follow every load look at the best ones first. No proof rests on it.
Under a limit on kinds a stage's labels are chosen first, so that the gains show what can join.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ushape.search.kernels.bits import Floats, Ints
from ushape.search.kernels.jit import helper, routine
from ushape.search.kernels.loads.candidates import Candidates, last_long
from ushape.search.kernels.problem.limits import StageLimits
from ushape.search.kernels.problem.tasks import Tasks

_APPEAL, _KINDS = 0, 1  # the rows of `labels`, by the label's column of the sums
_CHOSEN = -1.0
_GOLDEN = 0.6180339887498949


class Gains(NamedTuple):
    """Rests are rounded down, by dropping their lowest `shift` bits, so no load is overlooked."""

    of_place: Floats  # for each candidate: at least what it adds to the score of the next state
    best: NDArray[np.float32]  # [place, whether the stage has a long task, room]
    shift: int
    labels: Floats  # room for `choose_labels`


@helper
def tabulate_gains(
    tasks: Tasks, candidates: Candidates, gains: Gains, length: int, most: int
) -> None:
    """From each place on, up to the `most` room: pass over its subtree, or take its task."""
    best, rooms = gains.best, (most >> gains.shift) + 1
    best[length] = 0
    for parallel in range(int(last_long(tasks, candidates, length) >= 0), -1, -1):
        for place in range(length - 1, -1, -1):
            task = candidates.task[place]
            row, without = best[place, parallel, :rooms], best[candidates.skip[place], parallel]
            long, gain = np.int64(tasks.long[task]), np.float32(gains.of_place[place])
            size = len(row) if parallel & long else tasks.rests[task] >> gains.shift
            for room in range(size):
                row[room] = without[room]
            after = best[place + 1, parallel | long]
            upper, upper_without = row[size:], without[size:]
            for room in range(len(upper)):
                taken, passed = after[room] + gain, upper_without[room]
                upper[room] = taken if taken > passed else passed


@helper
def most_gain(gains: Gains, place: int, parallel: int, room: int) -> np.float64:
    return np.float64(gains.best[place, parallel, room >> gains.shift])


@routine
def choose_labels(tasks: Tasks, listed: Ints, labels: Floats, seed: int) -> None:
    """Choose those with the most work among the tasks `listed`; with a seed, partly by chance."""
    limits = tasks.limits
    labels[:] = 0
    for task in listed:
        for k in range(limits.labels.shape[1]):
            label = limits.labels[task, k, 0]
            if label >= 0:
                chance = seed * (label * label + 1) * _GOLDEN % 1 if seed else 1.0
                labels[_APPEAL, label] += (tasks.rests[task] + 1) * chance * chance
                labels[_KINDS, label] = limits.labels[task, k, 1]
    first_label = limits.amounts.shape[2]
    for capped, most in enumerate(limits.caps):
        kinds = first_label - len(limits.caps) + capped
        for _ in range(min(most, limits.columns)):
            best = 0
            for label in range(first_label, limits.columns):
                appeals_more = labels[_APPEAL, label] > labels[_APPEAL, best]
                if labels[_KINDS, label] == kinds and appeals_more:
                    best = label
            if not best:
                break
            labels[_APPEAL, best] = _CHOSEN


@helper
def is_chosen(limits: StageLimits, labels: Floats, task: int) -> bool:
    """Return whether all labels of a task are among the chosen."""
    for k in range(limits.labels.shape[1]):
        label = limits.labels[task, k, 0]
        if label >= 0 and labels[_APPEAL, label] != _CHOSEN:
            return False
    return True
