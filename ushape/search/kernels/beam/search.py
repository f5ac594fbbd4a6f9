"""Beam search, layer by layer. A beam that drops no state is a proof.

A stage of L layers leads from the states at one depth to the layer that is L deeper. So a layer is
filled from the last few before it, one for each choice of L.

Second goals give the next stage more choices: which legs it uses, and which home it matches, if
any. Without them there is one: both legs, and no match.
"""

import numpy as np

from ushape.search.kernels.beam.dominance import sift
from ushape.search.kernels.beam.expand import Effort, expand
from ushape.search.kernels.beam.layer import SIZE, START, begin_next, pop_worst
from ushape.search.kernels.beam.pricing import PASSED, SPENT, STAGE, thrift
from ushape.search.kernels.beam.proof import GAVE_UP, drop, ending, layer_is_whole
from ushape.search.kernels.beam.work import Goal, Parent, Totals, Work
from ushape.search.kernels.bits import copy, has, meet
from ushape.search.kernels.jit import helper, kernel
from ushape.search.kernels.loads.candidates import (
    BOTH,
    Opening,
    last_long,
    list_candidates,
    tabulate_sums,
)
from ushape.search.kernels.problem.costs import MOVE, NEW, PRESENT, count_homes, fuller_is_better
from ushape.search.kernels.problem.rules import RuleArrays, stages_can_shift
from ushape.search.kernels.problem.tasks import FRONT, Tasks

_EFFORT = 150  # steps of enumeration for each state of the width
_SPARE_WIDTH = 8  # a layer has the steps for so many further states
_MOST_SHARES = 4  # a state may take so many equal shares of the steps that are left
_TASKS_PER_STEP = 4  # where they are only counted
_LABEL_DRAWS = 4  # for each state, under a limit on kinds
_HOMES_TRIED = 3  # by a run that is no proof: the next of today's stages that have tasks left


@kernel
def search(tasks: Tasks, rules: RuleArrays, goal: Goal, work: Work) -> tuple[int, int]:
    """Look for a line of at most `goal.layers` layers, from the state in row 0.

    Return how the run ended, and the steps that it took.
    """
    layer, ring = work.layer, len(work.queues)
    layer.counts[START], layer.counts[SIZE] = 1, 0
    work.queues[0, 0], work.queued[0], steps, deepest = 0, 1, 0, 0
    for depth in range(1, goal.layers + 1):
        begin_next(layer)
        for choice, layers in enumerate(tasks.choices):
            if layers > min(depth, goal.widest_stage):
                break
            steps = _follow(tasks, rules, goal, work, (depth - layers, choice), steps)
            if _is_over(goal, work):
                return GAVE_UP, steps
        if min(depth, tasks.choices[-1]) > goal.widest_stage:
            drop(layer.proof)
        queue, finished, queued = work.queues[depth % ring], 0, layer.counts[SIZE]
        for size in range(queued, 0, -1):
            row = queue[size - 1] = layer.counts[START] + pop_worst(layer, size)
            left = layer.states[row, : len(work.load.left)]
            if not meet(left, left):
                finished = row
        if finished:
            return int(finished), steps
        work.ends[depth - 1] = layer.counts[START] + queued
        if goal.proof_steps and not goal.costs.active:
            queued, tested = sift(tasks, rules, goal, work, queue[:queued])
            steps += tested * (len(tasks.rests) // _TASKS_PER_STEP)
        work.queued[depth % ring] = queued
        if queued:
            work.leaders[depth - 1], deepest = queue[0], depth
        elif depth - deepest >= tasks.choices[-1]:
            return ending(layer.proof, True), steps
    return ending(layer.proof, False), steps


@helper
def _follow(
    tasks: Tasks, rules: RuleArrays, goal: Goal, work: Work, way: tuple[int, int], steps: int
) -> int:
    """Expand the states at a (depth, by a choice of layers). Return the steps of the run so far."""
    depth, choice = way
    queue, queued = work.queues[depth % len(work.queues)], work.queued[depth % len(work.queues)]
    layers, maximal = tasks.choices[choice], fuller_is_better(goal.costs)
    room, later = layers * tasks.cycle_time, goal.layers - depth - layers
    for column in range(tasks.limits.columns):
        work.load.sums[column] = tasks.limits.empty[choice, column]
    draws = _LABEL_DRAWS if tasks.limits.labels.shape[1] and not goal.proof_steps else 1
    budget = _EFFORT * (goal.width + _SPARE_WIDTH)
    for place in range(queued):
        allowance = max(_EFFORT, min(budget, _MOST_SHARES * budget // (queued - place)))
        if goal.proof_steps:
            allowance = goal.proof_steps - steps
        stage = _next_stage(tasks, rules, work, queue[place], depth)
        totals, spent = _total_up(tasks, goal, work, queue[place], (room, later)), 0
        for legs in range(FRONT if goal.costs.crossing_price else BOTH, BOTH + 1):
            opening = Opening(stage, layers, room, later, legs, maximal)
            parent, tried = _unmatched(tasks, rules, goal, work, totals, opening), 0
            while not tried or parent.match != NEW:
                for draw in range(draws):
                    effort = Effort(allowance, draw * (steps + spent))
                    spent += expand(tasks, rules, goal, work, parent, effort)
                spent += len(tasks.rests) // _TASKS_PER_STEP if tried else 0
                parent, tried = _next_match(tasks, goal, work, parent, tried + 1), tried + 1
        budget -= spent
        steps += spent + len(tasks.rests)
        if _is_over(goal, work):
            break
    return steps


@helper
def _is_over(goal: Goal, work: Work) -> bool:
    return bool(goal.stop[0] or (goal.proof_steps and not layer_is_whole(work.layer.proof)))


@helper
def _next_stage(tasks: Tasks, rules: RuleArrays, work: Work, row: int, depth: int) -> int:
    """Begin an empty load after the state in a row, and return the number of its stage.

    Where a rule asks for it and the depth does not tell it, the states remember it.
    """
    load = work.load
    copy(load.state, work.layer.states[row])
    load.taken[:] = 0
    load.backs[:] = 0
    if len(tasks.choices) == 1 or stages_can_shift(rules):
        return depth
    stage = int(np.int64(load.state[len(load.left) + STAGE]))
    load.state[len(load.left) + STAGE] = min(stage + 1, len(rules.due))
    return stage


@helper
def _total_up(tasks: Tasks, goal: Goal, work: Work, row: int, way: tuple[int, int]) -> Totals:
    """Sum up the tasks that are left, for a stage with (its room, the layers after it)."""
    load, weight_left, priorities = work.load, work.weight_left[0], goal.priorities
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
    filled, tolls = 0, 0.0
    for place in range(count if goal.costs.further_price else 0):
        filled += goal.costs.filled[work.remaining[place]]
    for place in range(count if len(goal.costs.tolls) else 0):
        tolls += goal.costs.tolls[work.remaining[place]]
    if len(load.state) > len(load.left):
        key ^= load.state[len(load.left) + STAGE] << np.uint64(32)
    room, later = way
    in_tail = min(later, len(goal.tail) - 1)
    between = min(later - in_tail, rest // tasks.cycle_time + 1)  # so as to stay in 64 bits
    idle_budget = room - max(0, rest - goal.tail[in_tail] - between * tasks.cycle_time)
    bound_weight = priorities.bound_weight
    if goal.costs.move_price:
        bound_weight *= thrift(goal, work, later + room // tasks.cycle_time)
    return Totals(row, count, filled, tolls, bound_weight, key, division, score, idle_budget)


@helper
def _unmatched(
    tasks: Tasks, rules: RuleArrays, goal: Goal, work: Work, totals: Totals, opening: Opening
) -> Parent:
    """List the candidates for a stage, and return its first choice: to match no home."""
    candidates, load, remaining = work.candidates, work.load, work.remaining[: totals.size]
    listed, whole = list_candidates(tasks, rules, candidates, load.left, remaining, opening)
    if not whole:
        drop(work.layer.proof)
    tabulate_sums(tasks, candidates, listed)
    spent = passed = 0
    if goal.costs.active:
        row = work.layer.states[totals.row, len(load.left) :]
        spent, passed = int(np.int64(row[SPENT])), int(np.int64(row[PASSED]))
    return Parent(totals, opening, listed, last_long(tasks, candidates, listed), spent, NEW, passed)


@helper
def _next_match(tasks: Tasks, goal: Goal, work: Work, parent: Parent, tried: int) -> Parent:
    """Return the choice that matches the next home with tasks left; NEW if none is worth a try."""
    costs, homes, match = goal.costs, work.load.homes, NEW
    if costs.move_price:
        count_homes(tasks, costs, work.load.left, homes)
        cost = parent.spent  # with the tasks of all homes that are passed over
        for home in range(homes.shape[1]):
            if home >= parent.passed and homes[PRESENT, home]:
                match = home if cost <= costs.budget else NEW
                break
            cost += MOVE * homes[PRESENT, home]
    if match != NEW and tried > _HOMES_TRIED and not goal.proof_steps:
        drop(work.layer.proof)
        match = NEW
    totals, opening, listed, long = parent.totals, parent.opening, parent.listed, parent.last_long
    return Parent(totals, opening, listed, long, parent.spent, match, match + 1)
