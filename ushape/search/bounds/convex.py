"""The set-covering LP over the stages that a straight line can have (Peeters and Degraeve).

With any two tasks, a stage of a straight line holds all that lie between them: it is *convex*.
Where the order is strong and a stage has few tasks, the convex stages are few enough to list, and
the LP over them is far stronger than bin packing. A U can have the two on different legs.

As in the packing LP, the duals only propose weights. The list gives their capacity exactly.
"""

from bisect import bisect_right
from itertools import accumulate
from operator import or_
from typing import Any, NamedTuple

import numpy as np

from ushape.bounds.weighting import Weighting
from ushape.model.closure import essential, members
from ushape.model.network import Network
from ushape.search.bounds.lp import PRIMAL, new_master, solved
from ushape.search.kernels.bits import Ints
from ushape.search.kernels.problem.tasks import Tasks
from ushape.search.machinery.clock import Clock

_MOST_STAGES = 120_000
_UNIT = 2**30
_SCATTER = 0.3  # of a stage's weight


class _Growing(NamedTuple):
    """A convex stage. Tasks join it in topological order, so that each stage arises once."""

    tasks: tuple[int, ...]
    room: int
    fitting: int  # the later tasks that fit it
    joining: int  # those of them that keep it convex


def convex_weighting(network: Network, tasks: Tasks, clock: Clock) -> Weighting | None:
    """Return the LP's weighting for a straight line; None if its stages are too many to list."""
    if (stages := convex_stages(network, tasks, clock)) is None:
        return None
    count = len(network)
    master = new_master(count)
    # Scattered a little, the columns of one round do not all crowd round the same few tasks.
    scatter = np.random.default_rng(0).uniform(0, _SCATTER, len(stages))
    entering, weighting = np.arange(count), None
    while len(entering) and clock.left:
        _add_columns(master, stages[entering], count)
        if not solved(master, PRIMAL, clock):
            break
        weights = (np.clip([*master.getSolution().row_dual, 0], 0, 1) * _UNIT).astype(np.int64)
        totals = weights[stages].sum(axis=1)
        weighting = Weighting(weights[:count].tolist(), max(1, int(totals.max())))
        violated = np.flatnonzero(totals > _UNIT * (1 + 1e-5))
        entering = violated[np.argsort(-totals[violated] / _UNIT - scatter[violated])[: 2 * count]]
    return weighting


def convex_stages(network: Network, tasks: Tasks, clock: Clock) -> Ints | None:
    """Return all convex stages by rising size, as rows that are padded with the number of tasks."""
    count, rests = len(network), tasks.rests.tolist()
    by_rest = sorted(range(count), key=rests.__getitem__)
    sizes, smallest = sorted(rests), [0, *accumulate((1 << task for task in by_rest), or_)]
    partners = _later_partners(network, tasks)
    successors = essential(network.successors, network.descendants)
    stages: list[tuple[int, ...]] = []
    growing = [_Growing((), tasks.cycle_time, smallest[-1], smallest[-1])]
    while growing:
        # Give up before the work is done: the size after the next mostly has as many again.
        if len(stages) + 2 * sum(stage.joining.bit_count() for stage in growing) > _MOST_STAGES:
            return None
        smaller, growing = growing, []
        for before in smaller:
            if not clock.left:
                return None
            for task in members(before.joining):
                stage, room = (*before.tasks, task), before.room - rests[task]
                stages.append(stage)
                if fitting := before.fitting & partners[task] & smallest[bisect_right(sizes, room)]:
                    passed = (t for member in stage for t in successors[member] if t not in stage)
                    joining = fitting
                    for between in passed:
                        joining &= ~network.descendants[between]
                    if joining:
                        growing.append(_Growing(stage, room, fitting, joining))
    padding = (count,) * len(stages[-1])
    return np.array([stage + padding[len(stage) :] for stage in stages], np.int64)


def _later_partners(network: Network, tasks: Tasks) -> list[int]:
    """For each task, those after it in the topological order, but for a second long one."""
    partners, later, later_short = [0] * len(network), 0, 0
    for task in reversed(network.order):
        partners[task] = later_short if tasks.long[task] else later
        later |= 1 << task
        later_short |= 0 if tasks.long[task] else 1 << task
    return partners


def _add_columns(master: Any, stages: Ints, padding: int) -> None:
    count, filled = len(stages), stages != padding
    starts, cells = np.cumsum([0, *filled.sum(axis=1)[:-1]]), stages[filled]
    lower, upper = np.zeros(count), np.full(count, np.inf)
    master.addCols(
        count, np.ones(count), lower, upper, len(cells), starts, cells, np.ones(len(cells))
    )
