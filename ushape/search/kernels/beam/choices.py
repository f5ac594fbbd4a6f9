"""The ways in which a state is expanded.

Second goals give the next stage choices: which legs it uses, and which home it matches, if any.
Without them there is one: both legs, and no match.
"""

import numpy as np

from ushape.search.kernels.beam.pricing import PASSED, SPENT
from ushape.search.kernels.beam.proof import drop
from ushape.search.kernels.beam.work import Goal, Parent, Totals, Work
from ushape.search.kernels.bits import copy, has
from ushape.search.kernels.jit import helper
from ushape.search.kernels.loads.candidates import (
    Opening,
    last_long,
    list_candidates,
    tabulate_sums,
)
from ushape.search.kernels.problem.costs import MOVE, NEW, PRESENT, count_homes
from ushape.search.kernels.problem.rules import RuleArrays
from ushape.search.kernels.problem.tasks import Tasks

_HOMES_TRIED = 3  # by a run that is no proof: the next of today's stages that have tasks left


@helper
def total_up(tasks: Tasks, goal: Goal, work: Work, row: int, stage: int) -> Totals:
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
    later = goal.stages - stage - 1
    in_tail = min(later, len(goal.tail) - 1)
    between = min(later - in_tail, rest // tasks.cycle_time + 1)  # so as to stay in 64 bits
    idle_budget = tasks.cycle_time - max(0, rest - goal.tail[in_tail] - between * tasks.cycle_time)
    return Totals(row, count, key, division, score, idle_budget)


@helper
def unmatched(
    tasks: Tasks, rules: RuleArrays, work: Work, totals: Totals, opening: Opening
) -> Parent:
    """List the candidates for a stage, and return its first choice: to match no home."""
    candidates, load, remaining = work.candidates, work.load, work.remaining[: totals.size]
    listed, whole = list_candidates(tasks, rules, candidates, load.left, remaining, opening)
    if not whole:
        drop(work.layer.proof)
    tabulate_sums(tasks, candidates, listed)
    spent = passed = 0
    if not opening.maximal:
        row = work.layer.states[totals.row, len(load.left) :]
        spent, passed = int(np.int64(row[SPENT])), int(np.int64(row[PASSED]))
    return Parent(totals, opening, listed, last_long(tasks, candidates, listed), spent, NEW, passed)


@helper
def next_match(tasks: Tasks, goal: Goal, work: Work, parent: Parent, tried: int) -> Parent:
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
