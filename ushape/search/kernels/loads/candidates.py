"""The tasks that the next stage could take, and the loads that they can add up to.

The list has the front's tasks and then the back's, each after all that it waits for. It is a
forest in preorder: a task hangs under the last one that it waits for, so to pass over a task is
to jump over its subtree. Subset sums over that forest tell the enumeration of loads, before it
goes down a branch, whether the branch can still fill the stage well enough.
"""

from typing import NamedTuple

import numpy as np

from ushape.search.kernels.bits import ONE, Bits, Ints, add_shifted, any_between, copy, has, lowest
from ushape.search.kernels.jit import helper
from ushape.search.kernels.problem.rules import RuleArrays, may_stand, stages_can_shift
from ushape.search.kernels.problem.tasks import BACK, FRONT, Tasks, is_free, onward

_UNSEEN = -1
BOTH = 2  # beside FRONT and BACK


class Opening(NamedTuple):
    """The stage that is to be filled."""

    stage: int  # its number, from 0, where a rule asks for it
    layers: int
    room: int  # for rests, in those layers
    later: int  # the layers that may follow it
    legs: int  # that it may use
    maximal: bool  # whether a fuller load is never worse


class Candidates(NamedTuple):
    """Arrays by place in the list, unless said otherwise."""

    task: Ints
    side: Ints
    skip: Ints  # the place after this one's subtree
    sums: Bits  # [place, whether the stage has a long task]: the loads that the rest can add
    grain: int  # the sums count rests in this unit, rounded down; 1 unless the cycle time is huge
    rounding_loss: int  # the most that a load can lose to that rounding
    place: Ints  # [side, task]: where it is listed, or -1
    waiting: Ints  # [task]: how many of the tasks that it waits for are not listed yet
    stack: Ints
    parent: Ints


@helper
def list_candidates(
    tasks: Tasks,
    rules: RuleArrays,
    candidates: Candidates,
    left: Bits,
    remaining: Ints,
    opening: Opening,
) -> tuple[int, bool]:
    """List what the stage could take of the `remaining` tasks, which come best last.

    Return the length of the list, and whether it had room for all.
    """
    for task in remaining:
        candidates.place[FRONT, task] = candidates.place[BACK, task] = _UNSEEN
    if (
        opening.maximal
        and stages_can_shift(rules)
        and _list_solitary(tasks, rules, candidates, left, remaining)
    ):
        return int(_may_enter(tasks, rules, candidates.task[0], candidates.side[0], opening)), True
    length, whole = 0, True
    for side in range(tasks.sides):
        if opening.legs == 1 - side:
            continue
        most = length + len(candidates.task) // 2
        for task in remaining:
            candidates.waiting[task] = _UNSEEN
        for root in remaining[::-1]:
            if is_free(tasks, left, root, side) and _may_enter(tasks, rules, root, side, opening):
                if side == BACK and goes_in_front(tasks, rules, left, root, opening):
                    continue
                start = (root, side, length, most)
                length = _list_tree(tasks, rules, candidates, left, opening, start)
        whole &= length < most
    return length, whole


@helper
def _may_enter(tasks: Tasks, rules: RuleArrays, task: int, side: int, opening: Opening) -> bool:
    return bool(
        tasks.rests[task] <= opening.room
        and opening.layers <= tasks.most_layers[task]
        and may_stand(rules, task, opening.stage, side)
    )


@helper
def goes_in_front(tasks: Tasks, rules: RuleArrays, left: Bits, task: int, opening: Opening) -> bool:
    """A task that could be on either leg is in front, so that each load arises once.

    Where the legs matter, it is tried on both.
    """
    return (
        opening.legs == BOTH
        and not tasks.limits.legs_matter
        and is_free(tasks, left, task, FRONT)
        and may_stand(rules, task, opening.stage, FRONT)
    )


@helper
def _list_solitary(
    tasks: Tasks, rules: RuleArrays, candidates: Candidates, left: Bits, remaining: Ints
) -> bool:
    """If a free task can share a stage with nothing that is left, list it alone.

    It has a stage to itself in every balance, and that stage may as well come next.
    """
    least = least_short = tasks.cycle_time + 1
    for task in remaining:
        least = min(least, tasks.rests[task])
        if not tasks.long[task]:
            least_short = min(least_short, tasks.rests[task])
    for task in remaining:
        room = tasks.most_layers[task] * tasks.cycle_time - tasks.rests[task]
        if (least_short if tasks.long[task] else least) > room:
            for side in range(tasks.sides):
                if is_free(tasks, left, task, side) and may_stand(rules, task, 0, side):
                    candidates.task[0], candidates.side[0], candidates.skip[0] = task, side, 1
                    candidates.place[side, task] = 0
                    return True
    return False


@helper
def _list_tree(
    tasks: Tasks,
    rules: RuleArrays,
    candidates: Candidates,
    left: Bits,
    opening: Opening,
    root: tuple[int, int, int, int],
) -> int:
    """List a root (task, side, its place, the end) and all that it frees. Return the new length."""
    task, side, start, most = root
    candidates.stack[0], candidates.parent[task] = task, -1
    length, height = start, 1
    while height and length < most:
        height -= 1
        task = candidates.stack[height]
        candidates.task[length], candidates.side[length] = task, side
        candidates.skip[length], candidates.place[side, task] = length + 1, length
        for arc in onward(tasks, task, side):
            other = tasks.neighbours[arc]
            if not has(left, other):
                continue
            if candidates.waiting[other] == _UNSEEN:
                candidates.waiting[other] = 0
                for inward in onward(tasks, other, 1 - side):
                    candidates.waiting[other] += has(left, tasks.neighbours[inward])
            candidates.waiting[other] -= 1
            if (
                not candidates.waiting[other]
                and _may_enter(tasks, rules, other, side, opening)
                and _fits_with_all_before(tasks, left, other, side, opening.room)
            ):
                candidates.stack[height], candidates.parent[other] = other, length
                height += 1
        length += 1
    for place in range(length - 1, start, -1):
        parent = candidates.parent[candidates.task[place]]
        candidates.skip[parent] = max(candidates.skip[parent], candidates.skip[place])
    return length


@helper
def _fits_with_all_before(tasks: Tasks, left: Bits, task: int, side: int, room: int) -> bool:
    load, long_tasks = tasks.rests[task], np.int64(tasks.long[task])
    for word in range(len(left)):
        before = tasks.beyond[1 - side, task, word] & left[word]
        while before:
            other = word * 64 + lowest(before)
            before &= before - ONE
            load += tasks.rests[other]
            long_tasks += tasks.long[other]
    return bool(load <= room and long_tasks <= 1)


@helper
def last_long(tasks: Tasks, candidates: Candidates, length: int) -> int:
    """Return the place of the last long task on the list, or -1."""
    place = length - 1
    while place >= 0 and not tasks.long[candidates.task[place]]:
        place -= 1
    return place


@helper
def tabulate_sums(tasks: Tasks, candidates: Candidates, length: int) -> None:
    """From each place on: pass over its subtree, or take its task and go on to the next."""
    sums, grain = candidates.sums, candidates.grain
    for parallel in range(int(last_long(tasks, candidates, length) >= 0), -1, -1):
        sums[length, parallel, :] = 0
        sums[length, parallel, 0] = 1
        for place in range(length - 1, -1, -1):
            task = candidates.task[place]
            long = np.int64(tasks.long[task])
            rest = tasks.rests[task] if grain == 1 else tasks.rests[task] // grain
            copy(sums[place, parallel], sums[candidates.skip[place], parallel])
            if not parallel & long:
                add_shifted(sums[place, parallel], sums[place + 1, parallel | long], rest)


@helper
def can_add(candidates: Candidates, place: int, parallel: int, least: int, most: int) -> bool:
    """Return whether the tasks from `place` on may add a load from `least` to `most`."""
    if least > most:
        return False
    if candidates.grain > 1:
        least = (least - candidates.rounding_loss) // candidates.grain
        most //= candidates.grain
    return least <= 0 or any_between(candidates.sums[place, parallel], least, most)
