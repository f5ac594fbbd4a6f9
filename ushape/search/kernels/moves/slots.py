"""A line as a row of *slots*, of which as many are open as it may have stages.

Each of today's stages has a slot, and there are spare slots between them. A closed slot can hold
tasks too, but they are all overload. Positions run front 1..M, back M..1 over the slots, from 0.
"""

from typing import NamedTuple

from ushape.search.kernels.bits import Bits, Flags, Floats, Ints, has
from ushape.search.kernels.jit import helper, routine
from ushape.search.kernels.problem.holding import SURE, within_limits
from ushape.search.kernels.problem.limits import count_in
from ushape.search.kernels.problem.rules import RuleArrays, may_stand
from ushape.search.kernels.problem.tasks import BACK, FRONT, Tasks, onward

NOBODY = -1

_BREACH = 0.05  # cycle times of overload that a broken rule or limit counts for
_SECOND_LONG_TASK = 0.5  # likewise


class Slots(NamedTuple):
    """The tasks of a slot form a list, which starts at its `head` and ends with NOBODY."""

    home: Ints  # [task]: the slot of its stage today, or NOBODY
    weights: Floats  # [task]: a stage that is not overloaded holds at most 1
    position: Ints  # [task]
    following: Ints  # [task]: the next in its slot
    head: Ints  # [slot]
    is_open: Flags  # [slot]
    size: Ints  # [slot]
    load: Ints  # [slot]
    long_tasks: Ints  # [slot]
    weight: Floats  # [slot]
    breaches: Ints  # [slot]: of rules and stage limits
    price: Floats  # [slot]: in moves, for a cycle time of overload
    troubled: Ints  # the slots that were overloaded when the sweep began
    sums: Ints  # room for those of the stage limits
    random: Bits  # the generator's one word


class Contents(NamedTuple):
    """What a slot holds, or would hold."""

    size: int
    load: int
    long_tasks: int
    weight: float
    breaches: int


@helper
def slot_at(slots: Slots, position: int) -> int:
    return int(min(position, 2 * len(slots.head) - 1 - position))


@helper
def contents(slots: Slots, slot: int) -> Contents:
    held = slots.size[slot], slots.load[slot], slots.long_tasks[slot]
    return Contents(held[0], held[1], held[2], slots.weight[slot], slots.breaches[slot])


@helper
def changed(tasks: Tasks, slots: Slots, held: Contents, task: int, sign: int) -> Contents:
    """Return the contents with a task more, or less. At best that mends every breach."""
    return Contents(
        held.size + sign,
        held.load + sign * tasks.rests[task],
        held.long_tasks + sign * tasks.long[task],
        held.weight + sign * slots.weights[task],
        0,
    )


@helper
def overload(tasks: Tasks, held: Contents, is_open: bool, fine: float) -> float:
    """Return by how many cycle times a slot is too full, with a fine. 0 if it is sound."""
    beyond = held.load - (tasks.cycle_time if is_open else 0)
    if held.size == 0 or (is_open and beyond <= 0 and held.long_tasks <= 1 and not held.breaches):
        return 0.0
    time = max(0, beyond) / tasks.cycle_time + _SECOND_LONG_TASK * max(0, held.long_tasks - 1)
    return float(fine + time + max(0.0, held.weight - 1) + _BREACH * held.breaches)


@helper
def window(tasks: Tasks, slots: Slots, task: int) -> tuple[int, int]:
    """Return the first and the last position that precedence leaves a task."""
    first, last = 0, tasks.sides * len(slots.head) - 1
    for arc in onward(tasks, task, FRONT):
        last = min(last, slots.position[tasks.neighbours[arc]])
    for arc in onward(tasks, task, BACK):
        first = max(first, slots.position[tasks.neighbours[arc]])
    return first, last


@routine
def put(tasks: Tasks, slots: Slots, task: int, position: int) -> None:
    """Take a task out of its slot, and put it at a position."""
    here, there = slot_at(slots, slots.position[task]), slot_at(slots, position)
    _unlist(slots, task, here)
    slots.following[task], slots.head[there] = slots.head[there], task
    slots.position[task] = position
    for slot, sign in ((here, -1), (there, 1)):
        slots.size[slot] += sign
        slots.load[slot] += sign * tasks.rests[task]
        slots.long_tasks[slot] += sign * tasks.long[task]
        slots.weight[slot] += sign * slots.weights[task]


@helper
def _unlist(slots: Slots, task: int, slot: int) -> None:
    before = slots.head[slot]
    if before == task:
        slots.head[slot] = slots.following[task]
        return
    while slots.following[before] != task:
        before = slots.following[before]
    slots.following[before] = slots.following[task]


@routine
def count_breaches(tasks: Tasks, rules: RuleArrays, slots: Slots, slot: int) -> None:
    """Write how many of a slot's tasks break a rule, and add 1 if it breaks a stage limit."""
    breaches, task = 0, slots.head[slot]
    slots.sums[:] = 0
    while task != NOBODY:
        side = FRONT if slots.position[task] == slot else BACK
        if tasks.limits.active:
            count_in(tasks.limits, slots.sums, task, side, 1)
        if rules.ruled[task]:
            has_mate = slot_at(slots, slots.position[rules.mate[task]]) == slot
            kept, other = has_mate and may_stand(rules, task, 0, side), slots.head[slot]
            while kept and other != NOBODY:
                kept, other = not has(rules.rivals[task], other), slots.following[other]
            breaches += not kept
        task = slots.following[task]
    if tasks.limits.active and not within_limits(tasks.limits, slots.sums, SURE):
        breaches += 1
    slots.breaches[slot] = breaches
