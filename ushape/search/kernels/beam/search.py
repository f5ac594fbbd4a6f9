"""Beam search, stage by stage. A beam that drops no state is a proof."""

import numpy as np

from ushape.search.kernels.beam.layer import SIZE, START, begin_next, pop_worst, threshold
from ushape.search.kernels.beam.proof import GAVE_UP, drop, ending, layer_is_whole
from ushape.search.kernels.beam.walk import ALL, Reach, walk
from ushape.search.kernels.beam.work import Goal, Parent, Work
from ushape.search.kernels.bits import copy, has, meet
from ushape.search.kernels.jit import helper, kernel
from ushape.search.kernels.loads.candidates import last_long, list_candidates, tabulate_sums
from ushape.search.kernels.loads.gains import most_gain, tabulate_gains
from ushape.search.kernels.problem.rules import RuleArrays
from ushape.search.kernels.problem.tasks import Tasks

_EFFORT = 150  # steps of enumeration for each state of the width
_FIRST_MARGIN = 0.03  # below the best score in sight, for the first walk


@kernel
def search(tasks: Tasks, rules: RuleArrays, goal: Goal, work: Work) -> tuple[int, int]:
    """Look for a line of at most `goal.stages` stages, from the state in row 0.

    Return how the run ended, and the steps that it took.
    """
    layer = work.layer
    layer.counts[START], layer.counts[SIZE] = 1, 0
    work.queue[0], queued, steps = 0, 1, 0
    for stage in range(goal.stages):
        begin_next(layer)
        budget = _EFFORT * (goal.width + 8)
        for place in range(queued):
            parent = _prepare(tasks, rules, goal, work, work.queue[place], stage)
            if goal.proof_steps:
                reach = Reach(ALL, goal.proof_steps - steps)
                spent, missed, _ = walk(tasks, rules, goal, work, parent, reach)
            else:
                allowance = max(_EFFORT, min(budget, 4 * budget // (queued - place)))
                spent, missed = _best_first(tasks, rules, goal, work, parent, allowance)
            if missed != ALL:
                drop(layer.proof)
            budget -= spent
            steps += spent + len(tasks.rests)
            if goal.stop[0] or (goal.proof_steps and not layer_is_whole(layer.proof)):
                return GAVE_UP, steps
        queued = layer.counts[SIZE]
        if not queued:
            return ending(layer.proof, True), steps
        for size in range(queued, 0, -1):
            row = layer.counts[START] + pop_worst(layer, size)
            left = layer.states[row, : len(work.load.left)]
            if not meet(left, left):
                return int(row), steps
            work.queue[size - 1] = row
        work.leaders[stage], work.ends[stage] = work.queue[0], layer.counts[START] + queued
    return ending(layer.proof, False), steps


@helper
def _prepare(
    tasks: Tasks, rules: RuleArrays, goal: Goal, work: Work, row: int, stage: int
) -> Parent:
    """Total up the state in a row, and list its candidates."""
    left, weight_left, priorities = work.load.left, work.weight_left[0], goal.priorities
    copy(work.load.state, work.layer.states[row])
    work.load.taken[:] = 0
    work.load.backs[:] = 0
    weight_left[:] = 0
    count, rest, key, division, score = 0, 0, np.uint64(0), 0.0, 0.0
    for task in priorities.order:
        work.remaining[count] = task
        count += has(left, task)
    for task in work.remaining[:count]:
        rest += tasks.rests[task]
        key ^= priorities.keys[task]
        division += priorities.division[task]
        score -= priorities.values[task]
        weights = goal.weights[task]
        for k in range(len(weights)):
            weight_left[k] += weights[k]
    length, whole = list_candidates(
        tasks, rules, work.candidates, left, work.remaining[:count], stage
    )
    if not whole:
        drop(work.layer.proof)
    tabulate_sums(tasks, work.candidates, length)
    later = min(goal.stages - stage - 1, rest // tasks.cycle_time + 1)  # so as to stay in 64 bits
    idle_budget = tasks.cycle_time - max(0, rest - later * tasks.cycle_time)
    long = last_long(tasks, work.candidates, length)
    return Parent(row, stage, key, division, score, idle_budget, length, long)


@helper
def _best_first(
    tasks: Tasks, rules: RuleArrays, goal: Goal, work: Work, parent: Parent, allowance: int
) -> tuple[int, float]:
    """Walk again and again, for loads ever further below the best.

    Return the steps, and the most gain that a load which was missed could have.
    If the allowance runs out before any load was sound, one last walk takes what comes.
    """
    base = _aim(tasks, goal, work, parent)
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
def _aim(tasks: Tasks, goal: Goal, work: Work, parent: Parent) -> float:
    """Tabulate the gains by the heaviest weighting; return the score that they add to."""
    weight_left, heaviest = work.weight_left[0], 0
    for k in range(len(weight_left)):
        if weight_left[k] > weight_left[heaviest]:
            heaviest = k
    price = goal.priorities.bound_weight / goal.capacity
    for task in work.candidates.task[: parent.listed]:
        work.gains.of_task[task] = (
            goal.priorities.values[task] + price * goal.weights[task, heaviest]
        )
    tabulate_gains(tasks, work.candidates, work.gains, parent.listed)
    return float(parent.score - price * weight_left[heaviest])
