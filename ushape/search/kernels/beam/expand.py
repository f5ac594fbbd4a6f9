"""Expand one state: offer the next layer the states after its loads, the best first."""

import numpy as np

from ushape.search.kernels.beam.layer import threshold
from ushape.search.kernels.beam.pricing import PASSED, SPENT, moves_saved, noted
from ushape.search.kernels.beam.proof import drop
from ushape.search.kernels.beam.walk import ALL, Reach, walk
from ushape.search.kernels.beam.work import Goal, Parent, Totals, Work
from ushape.search.kernels.bits import copy, has
from ushape.search.kernels.jit import helper
from ushape.search.kernels.loads.candidates import (
    BOTH,
    Opening,
    last_long,
    list_candidates,
    tabulate_sums,
)
from ushape.search.kernels.loads.gains import most_gain, tabulate_gains
from ushape.search.kernels.problem.costs import (
    CROSSING,
    KEPT,
    MOVE,
    NEW,
    PRESENT,
    adrift,
    count_homes,
    moves_ahead,
    neighbours_in,
    price_of,
)
from ushape.search.kernels.problem.rules import RuleArrays
from ushape.search.kernels.problem.tasks import FRONT, Tasks

_FIRST_MARGIN = 0.03  # below the best score in sight, for the first walk
_HOMES_TRIED = 3  # by a run that is no proof: the next of today's stages that have tasks left
_UNLIMITED = 2**31  # stages


@helper
def expand(
    tasks: Tasks, rules: RuleArrays, goal: Goal, work: Work, at: tuple[int, int], allowance: int
) -> int:
    """Expand the state `at` (row, stage), with so many steps for each walk. Return the steps.

    Second goals give the stage choices: which legs it uses, and which home it matches, if any.
    Without them there is one walk, on both legs and with no match.
    """
    (row, stage), costs, load, steps = at, goal.costs, work.load, 0
    totals = _total_up(tasks, goal, work, row, stage)
    spent, passed = (noted(load, SPENT), noted(load, PASSED)) if costs.active else (0, 0)
    for legs in range(FRONT if costs.crossing_price else BOTH, BOTH + 1):
        opening = Opening(stage, legs, not costs.active)
        remaining = work.remaining[: totals.size]
        listed, whole = list_candidates(
            tasks, rules, work.candidates, load.left, remaining, opening
        )
        if not whole:
            drop(work.layer.proof)
        tabulate_sums(tasks, work.candidates, listed)
        long, match, tried = last_long(tasks, work.candidates, listed), NEW, 0
        while True:
            parent = Parent(totals, opening, listed, long, spent, match, max(passed, match + 1))
            steps += _follow(tasks, rules, goal, work, parent, allowance)
            match, tried = _next_home(tasks, goal, work, parent), tried + 1
            if match == NEW:
                break
            if tried > _HOMES_TRIED and not goal.proof_steps:
                drop(work.layer.proof)
                break
            steps += len(tasks.rests) // 4
    return steps


@helper
def _total_up(tasks: Tasks, goal: Goal, work: Work, row: int, stage: int) -> Totals:
    """Begin an empty load after the state in a row, and sum up the tasks that it has left."""
    load, weight_left, priorities = work.load, work.weight_left[0], goal.priorities
    copy(load.state, work.layer.states[row])
    load.taken[:] = 0
    load.backs[:] = 0
    weight_left[:] = 0
    count, rest, key, division, score = 0, 0, np.uint64(0), 0.0, 0.0
    for task in priorities.order:
        work.remaining[count] = task
        count += has(load.left, task)
    for task in work.remaining[:count]:
        rest += tasks.rests[task]
        key ^= priorities.keys[task]
        division += priorities.division[task]
        score -= priorities.values[task]
        weights = goal.weights[task]
        for k in range(len(weights)):
            weight_left[k] += weights[k]
    later = min(goal.stages - stage - 1, rest // tasks.cycle_time + 1)  # so as to stay in 64 bits
    idle_budget = tasks.cycle_time - max(0, rest - later * tasks.cycle_time)
    return Totals(row, count, key, division, score, idle_budget)


@helper
def _next_home(tasks: Tasks, goal: Goal, work: Work, parent: Parent) -> int:
    """Return the next home with tasks left, or NEW if passing the ones before costs too much."""
    costs, homes = goal.costs, work.load.homes
    if costs.move_price:
        count_homes(tasks, costs, work.load.left, homes)
        cost = parent.spent
        for home in range(homes.shape[1]):
            if home >= parent.passed and homes[PRESENT, home]:
                return home if cost <= costs.budget else NEW
            cost += MOVE * homes[PRESENT, home]
    return NEW


@helper
def _follow(
    tasks: Tasks, rules: RuleArrays, goal: Goal, work: Work, parent: Parent, allowance: int
) -> int:
    """Walk the loads of one choice: all of them for a proof, else the best. Return the steps."""
    costs, homes = goal.costs, work.load.homes
    # What the line costs at least if the stage takes nothing, and each load changes by its gains.
    cost = parent.spent + (CROSSING if costs.crossing_price and parent.opening.legs == BOTH else 0)
    least = cost
    if costs.move_price:
        count_homes(tasks, costs, work.load.left, homes)
        kept = 0 if parent.match == NEW else homes[KEPT, parent.match]
        later = goal.stages - parent.opening.stage - 1
        least += MOVE * (moves_ahead(homes, parent.passed, later) - kept)
        cost += MOVE * moves_ahead(homes, parent.passed, _UNLIMITED)
    if least > costs.budget:
        return 0
    if goal.proof_steps:
        floor = ALL
        if costs.move_price:
            for place, task in enumerate(work.candidates.task[: parent.listed]):
                work.gains.of_place[place] = moves_saved(costs, homes, parent, task)
            tabulate_gains(tasks, work.candidates, work.gains, parent.listed)
            floor = -((costs.budget - cost) // MOVE) - 0.5
        steps, missed, _ = walk(tasks, rules, goal, work, parent, Reach(floor, allowance))
        whole = missed < np.inf  # a load below this floor is beyond the budget
    else:
        base = _aim(tasks, goal, work, parent, cost)
        steps, missed = _best_first(tasks, rules, goal, work, parent, (base, allowance))
        whole = missed == ALL
    if not whole:
        drop(work.layer.proof)
    return steps


@helper
def _best_first(
    tasks: Tasks, rules: RuleArrays, goal: Goal, work: Work, parent: Parent, aim: tuple[float, int]
) -> tuple[int, float]:
    """Walk again and again, for loads ever further below the best. `aim` is (score, allowance).

    Return the steps, and the most gain that a load which was missed could have.
    If the allowance runs out before any load was sound, one last walk takes what comes.
    """
    base, allowance = aim
    top: float = most_gain(work.gains, 0, 0, tasks.cycle_time)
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
    return steps, missed


@helper
def _aim(tasks: Tasks, goal: Goal, work: Work, parent: Parent, cost: int) -> float:
    """Tabulate the gains by the heaviest weighting and the costs; return the score they add to."""
    weight_left, heaviest, costs, left = work.weight_left[0], 0, goal.costs, work.load.left
    for k in range(len(weight_left)):
        if weight_left[k] > weight_left[heaviest]:
            heaviest = k
    price = goal.priorities.bound_weight / goal.capacity
    for place in range(parent.listed):
        task, side = work.candidates.task[place], work.candidates.side[place]
        gain = goal.priorities.values[task] + price * goal.weights[task, heaviest]
        if costs.move_price:
            gain += costs.move_price * moves_saved(costs, work.load.homes, parent, task)
            gain += costs.adrift[task] if costs.home[task] < parent.passed else 0.0
        if costs.split_price:  # it joins those that it waits for, and may leave the others
            joined = neighbours_in(tasks, left, task, 1 - side)
            gain += costs.split_price * (joined - neighbours_in(tasks, left, task, side))
        work.gains.of_place[place] = gain
    tabulate_gains(tasks, work.candidates, work.gains, parent.listed)
    base = parent.totals.score - price * weight_left[heaviest]
    return float(base - price_of(costs, cost) - adrift(costs, left, parent.passed))
