"""Enumerate the loads of one stage, and offer the states after them to the next layer."""

from typing import NamedTuple

import numpy as np

from ushape.search.kernels.beam.layer import keep
from ushape.search.kernels.beam.work import Goal, Parent, Work
from ushape.search.kernels.bits import Ints, flip, has
from ushape.search.kernels.jit import helper, routine
from ushape.search.kernels.loads.candidates import can_add, goes_in_front
from ushape.search.kernels.loads.demands import can_meet_demands
from ushape.search.kernels.loads.dominance import Filling, is_dominated
from ushape.search.kernels.loads.gains import most_gain
from ushape.search.kernels.problem.rules import Shop, always_welcome, may_join, may_stay_empty
from ushape.search.kernels.problem.tasks import BACK, Tasks, is_free

ALL = -np.inf  # as a floor, it lets all loads pass; as what was missed, nothing was
_BACKTRACK = -1


class Limits(NamedTuple):
    """How far one walk goes."""

    floor: float  # the least gain that a load must promise
    steps: int
    proving: bool  # only then is dominance applied: the better load may lie beyond the limits


@routine
def walk(
    tasks: Tasks, shop: Shop, goal: Goal, work: Work, parent: Parent, limits: Limits
) -> tuple[int, float, bool]:
    """Walk the menu depth first, taking each task and then passing over it.

    Return the steps, the most gain that a load which was missed could have, and whether any load
    was sound.
    """
    menu, load, undo, gained = work.menu, work.load, work.undo, work.gained
    place = count = parallel = steps = 0
    room, idle_limit = tasks.cycle_time, parent.idle_budget
    missed, sound = ALL, False
    while True:
        steps += 1
        if steps > limits.steps or goal.stop[0]:
            missed, place = np.inf, _BACKTRACK
        else:
            place = _next_choice(tasks, shop, work, parent, (place, room, parallel))
        if place != _BACKTRACK and not can_add(menu, place, parallel, room - idle_limit, room):
            place = _BACKTRACK
        if shop.active and place != _BACKTRACK:  # noqa: SIM102
            if not can_meet_demands(tasks, shop, menu, load, (parent.stage, count, place, room)):
                place = _BACKTRACK
        if place != _BACKTRACK and limits.floor != ALL:
            hope = gained[count] + most_gain(work.outlook, place, parallel, room)
            if hope < limits.floor:
                missed, place = max(missed, hope), _BACKTRACK

        if place == parent.menu_length:
            if room <= idle_limit and (count or may_stay_empty(shop, parent.stage)):
                full = Filling(parent.menu_length, count, room, parallel)
                sound |= _offer(tasks, shop, goal, work, parent, full, limits.proving)
        elif place != _BACKTRACK:
            task = menu.task[place]
            undo[count, 0], undo[count, 1] = place, idle_limit
            gained[count + 1] = gained[count] + work.outlook.gains[task]
            load.members[count], load.side[task] = task, menu.side[place]
            flip(load.left, task)
            flip(load.taken, task)
            room -= tasks.rests[task]
            parallel += tasks.long[task]
            place += 1
            count += 1
            continue

        if not count:
            return steps, missed, sound
        count -= 1
        task, place, idle_limit = load.members[count], menu.skip[undo[count, 0]], undo[count, 1]
        flip(load.left, task)
        flip(load.taken, task)
        room += tasks.rests[task]
        parallel -= tasks.long[task]
        if not tasks.long[task] and always_welcome(shop, task):
            idle_limit = min(idle_limit, tasks.rests[task] - 1)  # else the load is not maximal


@helper
def _next_choice(
    tasks: Tasks, shop: Shop, work: Work, parent: Parent, at: tuple[int, int, int]
) -> int:
    """Return the first place whose task can be taken, given `at`: (place, room, parallel).

    That is the menu's length if there is none.
    """
    (place, room, parallel), menu, load = at, work.menu, work.load
    while place < parent.menu_length:
        task, side = menu.task[place], menu.side[place]
        if (
            tasks.rests[task] <= room
            and not (parallel and tasks.long[task])
            and has(load.left, task)
            and is_free(tasks, load.left, task, side)
            and not (side == BACK and goes_in_front(tasks, shop, load.left, task, parent.stage))
            and may_join(shop, task, load.taken)
        ):
            break
        place = menu.skip[place]
    return place


@helper
def _offer(
    tasks: Tasks, shop: Shop, goal: Goal, work: Work, parent: Parent, full: Filling, proving: bool
) -> bool:
    """Offer the layer the state after a load. Return whether the load is sound."""
    load, layer, taste = work.load, work.layer, goal.taste
    members = load.members[: full.size]
    weight = _heaviest_after(goal, work, members)
    if weight > (goal.stages - parent.stage - 1) * goal.capacity:
        return False
    key, lean = parent.key, parent.lean
    score = parent.score - taste.pressure * weight / goal.capacity
    for task in members:
        key ^= taste.keys[task]
        lean -= taste.lean[task]
        score += taste.values[task]
    if proving and is_dominated(tasks, shop, work.menu, load, full):
        return False
    if taste.slots:
        key = key % np.uint64(taste.slots) + np.uint64(lean + 1e6) * np.uint64(taste.slots)
    keep(layer, load.left, key, score, parent.row)
    return True


@helper
def _heaviest_after(goal: Goal, work: Work, members: Ints) -> int:
    """Return the most weight that any weighting leaves after a load."""
    before, after = work.weight_left[0], work.weight_left[1]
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
