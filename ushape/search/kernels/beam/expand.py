"""Expand a state in one way: offer the next layer the states after its loads, the best first."""

import math
from typing import NamedTuple

import numpy as np

from ushape.search.kernels.beam.layer import threshold
from ushape.search.kernels.beam.pricing import moves_by_tolls, moves_saved, toll_saved
from ushape.search.kernels.beam.proof import drop
from ushape.search.kernels.beam.walk import ALL, Reach, walk
from ushape.search.kernels.beam.work import Goal, Parent, Work
from ushape.search.kernels.bits import Ints
from ushape.search.kernels.jit import helper
from ushape.search.kernels.loads.candidates import BOTH
from ushape.search.kernels.loads.gains import (
    Gains,
    choose_labels,
    is_chosen,
    most_gain,
    tabulate_gains,
)
from ushape.search.kernels.problem.costs import (
    CROSSING,
    FURTHER,
    KEPT,
    MOVE,
    NEW,
    adrift,
    count_homes,
    moves_ahead,
    neighbours_in,
    price_of,
)
from ushape.search.kernels.problem.rules import RuleArrays
from ushape.search.kernels.problem.tasks import Tasks

_FIRST_MARGIN = 0.03  # below the best score in sight, for the first walk
_UNLIMITED = 2**31  # layers
_GRAIN = 2.0**-8  # of a move: the table of gains adds such numbers without rounding
_BARRED = -1e3  # as a gain


class Effort(NamedTuple):
    """One try at a state."""

    allowance: int  # of steps
    seed: int  # for the choice of labels


@helper
def expand(
    tasks: Tasks, rules: RuleArrays, goal: Goal, work: Work, parent: Parent, effort: Effort
) -> int:
    """Walk the loads within an allowance of steps, and return the steps taken.

    A proof run walks once, over all loads within the budget. Another walks again and again, for
    loads ever further below the best; if none was sound in time, a last walk takes what comes.
    """
    allowance = effort.allowance
    least, cost = _least_costs(tasks, goal, work, parent)
    if least > goal.costs.budget:
        return 0
    base = 0.0
    if not goal.proof_steps or goal.costs.move_price:
        base = _write_gains(tasks, goal, work, parent, cost)
        if tasks.limits.labels.shape[1] and not goal.proof_steps:
            _bar_other_labels(tasks, work.candidates.task[: parent.listed], work.gains, effort.seed)
        tabulate_gains(tasks, work.candidates, work.gains, parent.listed, parent.opening.room)
    if goal.proof_steps:
        floor = ALL
        if goal.costs.move_price:
            floor = _moves_without_load(goal, parent, cost) - goal.costs.budget // MOVE
        steps, missed, _ = walk(tasks, rules, goal, work, parent, Reach(floor, allowance))
        if missed == np.inf:
            drop(work.layer.proof)
        return steps
    top: float = most_gain(work.gains, 0, 0, parent.opening.room)
    missed, steps, margin, found = top, 0, _FIRST_MARGIN, False
    while missed > threshold(work.layer) - base:
        last = steps >= allowance
        if last and found:
            break
        floor = max(ALL if last else min(missed, top - margin), threshold(work.layer) - base)
        limit = allowance if last else max(allowance // 2, allowance - steps)
        spent, missed, sound = walk(tasks, rules, goal, work, parent, Reach(floor, limit))
        steps, margin, found = steps + spent, 2 * margin, found or sound
        if last or goal.stop[0]:
            break
    if missed != ALL or tasks.limits.models:  # under a peak, the walk went by a guess
        drop(work.layer.proof)
    return steps


@helper
def _least_costs(tasks: Tasks, goal: Goal, work: Work, parent: Parent) -> tuple[int, int]:
    """Return what a line costs at least with any load, and with none; `moves_saved` lower that."""
    costs, homes = goal.costs, work.load.homes
    cost = parent.spent + (CROSSING if costs.crossing_price and parent.opening.legs == BOTH else 0)
    chosen = max(0, parent.opening.layers - 1 - parent.totals.filled)
    least = cost + (FURTHER * chosen if costs.further_price else 0)
    if not costs.move_price:
        return least, cost
    count_homes(tasks, costs, work.load.left, homes)
    kept = 0 if parent.match == NEW else homes[KEPT, parent.match]
    ahead = moves_ahead(homes, parent.passed, parent.opening.later)
    least += MOVE * (ahead - kept)
    return least, cost + MOVE * moves_ahead(homes, parent.passed, _UNLIMITED)


@helper
def _moves_without_load(goal: Goal, parent: Parent, cost: int) -> float:
    """Return the bound on the moves that the gains of the next load lower."""
    return moves_by_tolls(goal.costs, parent) if len(goal.costs.tolls) else float(cost // MOVE)


@helper
def _write_gains(tasks: Tasks, goal: Goal, work: Work, parent: Parent, cost: int) -> float:
    """Write what each candidate adds to the score, and return the score that they add to.

    That goes by the heaviest weighting. A proof run only counts the moves saved.
    """
    weight_left, heaviest, costs, left = work.weight_left[0], 0, goal.costs, work.load.left
    for k in range(len(weight_left)):
        if weight_left[k] > weight_left[heaviest]:
            heaviest = k
    price = parent.totals.bound_weight / goal.capacity
    for place in range(parent.listed):
        task, side = work.candidates.task[place], work.candidates.side[place]
        gain = goal.priorities.values[task] + price * goal.weights[task, heaviest]
        saved = float(moves_saved(costs, work.load.homes, parent, task))
        if len(costs.tolls):
            saved = math.ceil(toll_saved(costs, parent, task) / _GRAIN) * _GRAIN
        if costs.move_price:
            gain += costs.move_price * saved
            gain += costs.adrift[task] if costs.home[task] < parent.passed else 0.0
        if costs.further_price:
            gain += costs.further_price * costs.filled[task]
        if costs.split_price:  # it joins those that it waits for, and may leave the others
            joined = neighbours_in(tasks, left, task, 1 - side)
            gain += costs.split_price * (joined - neighbours_in(tasks, left, task, side))
        work.gains.of_place[place] = saved if goal.proof_steps else gain
    base = parent.totals.score - price * weight_left[heaviest]
    base -= costs.further_price * (parent.opening.layers - 1)
    base -= costs.move_price * _moves_without_load(goal, parent, cost)
    return float(base - price_of(costs, cost % MOVE) - adrift(costs, left, parent.passed))


@helper
def _bar_other_labels(tasks: Tasks, listed: Ints, gains: Gains, seed: int) -> None:
    choose_labels(tasks, listed, gains.labels, seed)
    for place, task in enumerate(listed):
        if not is_chosen(tasks.limits, gains.labels, task):
            gains.of_place[place] = _BARRED
