"""Enumerate the loads of one stage, and offer the states after them to the next layer."""

from typing import NamedTuple

import numpy as np

from ushape.search.kernels.beam.layer import keep
from ushape.search.kernels.beam.pricing import moves_by_tolls, price_load, toll_saved
from ushape.search.kernels.beam.work import Goal, Parent, Weights, Work
from ushape.search.kernels.bits import Floats, Ints, flip, has
from ushape.search.kernels.jit import helper, routine
from ushape.search.kernels.loads.candidates import Candidates, can_add, goes_in_front
from ushape.search.kernels.loads.dominance import is_dominated
from ushape.search.kernels.loads.gains import most_gain
from ushape.search.kernels.loads.load import Load, Partial, can_meet_demands
from ushape.search.kernels.problem.costs import MOVE, adrift, price_of
from ushape.search.kernels.problem.holding import (
    HOPEFUL,
    POSSIBLE,
    admits,
    has_reason,
    has_room,
    likely_room,
    may_join,
    needs_only_time,
    usable_room,
    within_limits,
)
from ushape.search.kernels.problem.limits import count_in
from ushape.search.kernels.problem.rules import RuleArrays, always_welcome, may_stay_empty
from ushape.search.kernels.problem.tasks import BACK, Tasks, is_free

_TESTS_PER_STEP = 12  # of candidates against the stage limits
ALL = -np.inf  # as a floor, it lets all loads pass; as what was missed, nothing was


class Reach(NamedTuple):
    """How far one walk goes."""

    floor: float  # the least gain that a load must promise
    steps: int


@routine
def walk(
    tasks: Tasks, rules: RuleArrays, goal: Goal, work: Work, parent: Parent, reach: Reach
) -> tuple[int, float, bool]:
    """Walk the candidates depth first, taking each task and then passing over it.

    Return the steps, the most gain that a load which was missed could have, and whether any load
    was sound.
    """
    candidates, load, stage = work.candidates, work.load, parent.opening.stage
    at = Partial(0, 0, parent.opening.room, 0, parent.totals.idle_budget)
    steps, missed, sound = 0, ALL, False
    while True:
        passed = at.place
        at = _next_choice(tasks, rules, candidates, load, at, parent)
        steps += 1 + ((at.place - passed) // _TESTS_PER_STEP if tasks.limits.active else 0)
        room = at.room
        if tasks.limits.active and not at.parallel and at.place > parent.last_long:
            room = min(room, usable_room(tasks.limits, load.sums, parent.opening.layers, 0))
            if tasks.limits.models and not goal.proof_steps:
                room = min(room, likely_room(tasks.limits, load.sums))
        if steps > reach.steps or goal.stop[0]:
            missed = np.inf
        elif can_add(candidates, at.place, at.parallel, at.room - at.idle_limit, room) and (
            not rules.active or can_meet_demands(tasks, rules, candidates, load, at, stage)
        ):
            hope = np.inf
            if reach.floor != ALL:
                hope = load.gained[at.size] + most_gain(work.gains, at.place, at.parallel, room)
            if hope < reach.floor:
                missed = max(missed, hope)
            elif at.place < parent.listed:
                at = _take(tasks, candidates, load, at, work.gains.of_place)
                continue
            elif at.room <= at.idle_limit and (at.size or may_stay_empty(rules, stage)):
                sound |= _offer(tasks, rules, goal, work, parent, at)
                steps += parent.listed // _TESTS_PER_STEP if tasks.limits.active else 0
        if not at.size:
            return steps, missed, sound
        at = _pass_over_last(tasks, rules, candidates, load, at, parent.opening.maximal)


@helper
def _next_choice(
    tasks: Tasks, rules: RuleArrays, candidates: Candidates, load: Load, at: Partial, parent: Parent
) -> Partial:
    """Go on to the first candidate that can be taken, or to the end of the list."""
    place, limits = at.place, tasks.limits
    while place < parent.listed:
        task, side = candidates.task[place], candidates.side[place]
        how = HOPEFUL if not at.parallel and place < parent.last_long else POSSIBLE
        if (
            has_room(tasks, task, at.room, at.parallel)
            and has(load.left, task)
            and is_free(tasks, load.left, task, side)
            and not (side == BACK and goes_in_front(tasks, rules, load.left, task, parent.opening))
            and may_join(rules, task, load.taken)
            and (not limits.active or admits(limits, load.sums, task, side, how))
        ):
            break
        place = candidates.skip[place]
    return Partial(place, at.size, at.room, at.parallel, at.idle_limit)


@helper
def _take(tasks: Tasks, candidates: Candidates, load: Load, at: Partial, gains: Floats) -> Partial:
    """Make the next candidate a member."""
    task = candidates.task[at.place]
    load.undo[at.size, 0], load.undo[at.size, 1] = at.place, at.idle_limit
    load.gained[at.size + 1] = load.gained[at.size] + gains[at.place]
    load.members[at.size], load.side[task] = task, candidates.side[at.place]
    _toggle(tasks, load, task, 1)
    room, parallel = at.room - tasks.rests[task], at.parallel + tasks.long[task]
    return Partial(at.place + 1, at.size + 1, room, parallel, at.idle_limit)


@helper
def _pass_over_last(
    tasks: Tasks, rules: RuleArrays, candidates: Candidates, load: Load, at: Partial, maximal: bool
) -> Partial:
    """Take out the last member, and go on without it and all that waits for it."""
    size = at.size - 1
    task, place, idle_limit = load.members[size], load.undo[size, 0], load.undo[size, 1]
    _toggle(tasks, load, task, -1)
    if (
        maximal
        and not tasks.long[task]
        and always_welcome(rules, task)
        and (not tasks.limits.active or needs_only_time(tasks.limits, load.sums, task))
    ):  # with room for it and a walk to it, the load would not be maximal
        idle_limit = min(idle_limit, tasks.rests[task] + tasks.limits.crossing_rest - 1)
    room, parallel = at.room + tasks.rests[task], at.parallel - tasks.long[task]
    return Partial(candidates.skip[place], size, room, parallel, idle_limit)


@helper
def _toggle(tasks: Tasks, load: Load, task: int, sign: int) -> None:
    """Count a task into the load, or out of it."""
    flip(load.left, task)
    flip(load.taken, task)
    if tasks.limits.active:
        count_in(tasks.limits, load.sums, task, load.side[task], sign)
    if load.side[task] == BACK:
        flip(load.backs, task)


@helper
def _offer(
    tasks: Tasks, rules: RuleArrays, goal: Goal, work: Work, parent: Parent, full: Partial
) -> bool:
    """Offer the layer the state after a load. Return whether the load is sound."""
    load, priorities, costs, totals = work.load, goal.priorities, goal.costs, parent.totals
    members, later = load.members[: full.size], parent.opening.later
    weight = _heaviest_after(goal, work.weight_left, members)
    if weight > later * goal.capacity:
        return False
    if tasks.limits.active and not within_limits(tasks.limits, load.sums, POSSIBLE):
        return False  # it hoped for a long task
    if not has_reason(tasks, members, parent.opening.layers):
        return False
    key, division = totals.key, totals.division
    score = totals.score - totals.bound_weight * weight / goal.capacity
    if costs.active:
        cost = price_load(tasks, costs, load, members, parent, later)
        moves = float(cost // MOVE)
        if len(costs.tolls):
            moves = moves_by_tolls(costs, parent)
            for task in members:
                moves -= toll_saved(costs, parent, task)
        if cost > costs.budget or moves > costs.budget // MOVE:
            return False
        key ^= np.uint64(parent.passed)
        score -= costs.move_price * max(moves, cost // MOVE) + price_of(costs, cost % MOVE)
        score -= adrift(costs, load.left, parent.passed)
    # Only a proof run may use dominance: in another, the better load may lie beyond the reach.
    may_dominate = goal.proof_steps != 0 and parent.opening.maximal
    if may_dominate and is_dominated(tasks, rules, work.candidates, load, full):
        return False
    for task in members:
        key ^= priorities.keys[task]
        division -= priorities.division[task]
        score += priorities.values[task]
    if priorities.niches:
        niches = np.uint64(priorities.niches)
        key = key % niches + np.uint64(division + 1e6) * niches
    keep(work.layer, load.state, key, score, totals.row)
    return True


@helper
def _heaviest_after(goal: Goal, weight_left: Weights, members: Ints) -> int:
    """Return the most weight that any weighting leaves after a load."""
    before, after = weight_left[0], weight_left[1]
    for k in range(len(after)):
        after[k] = before[k]
    for task in members:
        weights = goal.weights[task]
        for k in range(len(after)):
            after[k] -= weights[k]
    heaviest = np.int32(0)
    for k in range(len(after)):
        heaviest = max(heaviest, after[k])
    return int(heaviest)
