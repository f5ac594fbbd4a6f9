"""Beam search, stage by stage. A beam that loses no state is a proof."""

import numpy as np

from ushape.search.kernels.beam.layer import LOST, SIZE, START, begin_next, pop_worst, threshold
from ushape.search.kernels.beam.work import Goal, Parent, Work
from ushape.search.kernels.bits import copy, has, meet
from ushape.search.kernels.jit import helper, kernel
from ushape.search.kernels.loads.candidates import tabulate_sums, write_menu
from ushape.search.kernels.loads.gains import most_gain, tabulate_outlook
from ushape.search.kernels.loads.walk import ALL, Limits, walk
from ushape.search.kernels.problem.rules import Shop
from ushape.search.kernels.problem.tasks import Tasks

# How a run ends, unless it returns the trail's row of a finished line.
EXHAUSTED = -1  # no line has so few stages
DEAD_END = -2  # states were lost, and those of the last layer have no load at all
GAVE_UP = -3

_EFFORT = 150  # steps of enumeration for each state of the width
_FIRST_MARGIN = 0.03  # below the best score in sight, for the first walk


@kernel
def search(tasks: Tasks, shop: Shop, goal: Goal, work: Work) -> tuple[int, int]:
    """Look for a line of at most `goal.stages` stages, from the state in row 0 of the trail.

    Return how the run ended, and the steps that it took.
    """
    layer = work.layer
    layer.counts[START], layer.counts[SIZE] = 1, 0
    work.queue[0], queued, exact, steps = 0, 1, True, 0
    for stage in range(goal.stages):
        begin_next(layer)
        budget = _EFFORT * (goal.width + 8)
        for place in range(queued):
            parent = _prepare(tasks, shop, goal, work, work.queue[place], stage)
            if goal.proof_steps:
                limits = Limits(ALL, goal.proof_steps - steps, exact)
                spent, missed, _ = walk(tasks, shop, goal, work, parent, limits)
                layer.counts[LOST] |= missed != ALL
            else:
                allowance = max(_EFFORT, min(budget, 4 * budget // (queued - place)))
                spent = _best_first(tasks, shop, goal, work, parent, allowance)
            budget -= spent
            steps += spent + len(tasks.rests)
            if goal.stop[0] or (goal.proof_steps and layer.counts[LOST]):
                return GAVE_UP, steps
        queued = layer.counts[SIZE]
        if not queued:
            return GAVE_UP if layer.counts[LOST] else EXHAUSTED if exact else DEAD_END, steps
        exact &= not layer.counts[LOST]
        for size in range(queued, 0, -1):
            row = layer.counts[START] + pop_worst(layer, size)
            if not meet(layer.states[row], layer.states[row]):
                return int(row), steps
            work.queue[size - 1] = row
        work.leaders[stage], work.ends[stage] = work.queue[0], layer.counts[START] + queued
    return EXHAUSTED if exact else GAVE_UP, steps


@helper
def _prepare(tasks: Tasks, shop: Shop, goal: Goal, work: Work, row: int, stage: int) -> Parent:
    """Total up the state in a row of the trail, and write its menu."""
    left, weight_left, taste = work.load.left, work.weight_left[0], goal.taste
    copy(left, work.layer.states[row])
    work.load.taken[:] = 0
    weight_left[:] = 0
    count, rest, key, lean, score = 0, 0, np.uint64(0), 0.0, 0.0
    for task in taste.order:
        work.remaining[count] = task
        count += has(left, task)
    for task in work.remaining[:count]:
        rest += tasks.rests[task]
        key ^= taste.keys[task]
        lean += taste.lean[task]
        score -= taste.values[task]
        weights = goal.weights[task]
        for k in range(len(weights)):
            weight_left[k] += weights[k]
    length, whole = write_menu(tasks, shop, work.menu, left, work.remaining[:count], stage)
    if not whole:
        work.layer.counts[LOST] = 1
    tabulate_sums(tasks, work.menu, length)
    later = min(goal.stages - stage - 1, rest // tasks.cycle_time + 1)  # so as to stay in 64 bits
    idle_budget = tasks.cycle_time - max(0, rest - later * tasks.cycle_time)
    return Parent(row, stage, key, lean, score, idle_budget, length)


@helper
def _best_first(
    tasks: Tasks, shop: Shop, goal: Goal, work: Work, parent: Parent, allowance: int
) -> int:
    """Walk the menu again and again, for loads ever further below the best. Return the steps.

    If the allowance runs out before any load was sound, one last walk takes what comes.
    """
    base = _aim(tasks, goal, work, parent)
    top: float = most_gain(work.outlook, 0, 0, tasks.cycle_time)
    missed, steps, margin, found = top, 0, _FIRST_MARGIN, False
    while missed > threshold(work.layer) - base:
        last = steps >= allowance
        if last and found:
            break
        floor = max(ALL if last else min(missed, top - margin), threshold(work.layer) - base)
        limit = allowance if last else max(allowance // 2, allowance - steps)
        spent, missed, sound = walk(tasks, shop, goal, work, parent, Limits(floor, limit, False))
        steps, margin, found = steps + spent, 2 * margin, found or sound
        if last or goal.stop[0]:
            break
    if missed != ALL:
        work.layer.counts[LOST] = 1
    return steps


@helper
def _aim(tasks: Tasks, goal: Goal, work: Work, parent: Parent) -> float:
    """Tabulate the outlook by the heaviest weighting; return the score that its gains add to."""
    weight_left, heaviest = work.weight_left[0], 0
    for k in range(len(weight_left)):
        if weight_left[k] > weight_left[heaviest]:
            heaviest = k
    price = goal.taste.pressure / goal.capacity
    for task in work.menu.task[: parent.menu_length]:
        work.outlook.gains[task] = goal.taste.values[task] + price * goal.weights[task, heaviest]
    tabulate_outlook(tasks, work.menu, work.outlook, parent.menu_length)
    return float(parent.score - price * weight_left[heaviest])
