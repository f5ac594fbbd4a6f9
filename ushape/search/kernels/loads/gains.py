"""The most score that the later candidates can add to a load: a knapsack over their forest.

It lets a beam that cannot follow every load look at the best ones first. No proof rests on it.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ushape.search.kernels.bits import Floats
from ushape.search.kernels.jit import helper
from ushape.search.kernels.loads.candidates import Candidates, last_long
from ushape.search.kernels.problem.tasks import Tasks


class Gains(NamedTuple):
    """Rests are rounded down, by dropping their lowest `shift` bits, so no load is overlooked."""

    of_place: (
        Floats  # for each candidate: at least what it adds to the score of this state's children
    )
    best: NDArray[np.float32]  # [place, whether the stage has a long task, room]
    shift: int
    labels: Floats  # room for `choose_labels`


@helper
def tabulate_gains(tasks: Tasks, candidates: Candidates, gains: Gains, length: int) -> None:
    """From each place on: pass over its subtree, or take its task and go on to the next."""
    best = gains.best
    best[length] = 0
    for parallel in range(int(last_long(tasks, candidates, length) >= 0), -1, -1):
        for place in range(length - 1, -1, -1):
            task, row, without = (
                candidates.task[place],
                best[place, parallel],
                best[candidates.skip[place], parallel],
            )
            long, gain = np.int64(tasks.long[task]), np.float32(gains.of_place[place])
            size = len(row) if parallel & long else tasks.rests[task] >> gains.shift
            for room in range(size):
                row[room] = without[room]
            after, upper, upper_without = (
                best[place + 1, parallel | long],
                row[size:],
                without[size:],
            )
            for room in range(len(upper)):
                taken, passed = after[room] + gain, upper_without[room]
                upper[room] = taken if taken > passed else passed


@helper
def most_gain(gains: Gains, place: int, parallel: int, room: int) -> np.float64:
    return np.float64(gains.best[place, parallel, room >> gains.shift])
