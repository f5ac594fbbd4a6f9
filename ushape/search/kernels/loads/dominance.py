"""Loads that need not be followed, because another is at least as good.

Each rule turns a balance that starts in the dominated way into one with no more stages, and
raises the summed rank of the tasks placed so far. So the rules cannot dismiss each other in a ring.
"""

from typing import NamedTuple

from ushape.search.kernels.bits import Bits, Ints, has
from ushape.search.kernels.jit import helper
from ushape.search.kernels.loads.candidates import Menu
from ushape.search.kernels.problem.rules import Shop, may_join, moves_alone
from ushape.search.kernels.problem.tasks import Tasks, is_free, onward


class Load(NamedTuple):
    """The stage being put together."""

    left: Bits  # the tasks that are in no earlier stage and not in this one
    taken: Bits
    members: Ints  # the tasks of `taken`, in the order of the menu
    side: Ints  # [task]: the leg of a member
    demanded: Bits  # room for working out what the rules still ask of it
    needed: Bits


class Filling(NamedTuple):
    """The figures of a finished load."""

    menu_length: int
    size: int  # its members
    idle: int
    parallel: int  # 1 if it has a long task


@helper
def is_dominated(tasks: Tasks, shop: Shop, menu: Menu, load: Load, full: Filling) -> bool:
    """Return whether a free task could be added to a load, or replace one of its members.

    Maximal loads (Jackson): a free task that fits can move here from its later stage.
    """
    length, count, idle, parallel = full
    place = 0
    while place < length:
        task, side = menu.task[place], menu.side[place]
        if not has(load.left, task):
            place += 1
            continue
        place = menu.skip[place]
        if not is_free(tasks, load.left, task, side):
            continue
        second_long = parallel and tasks.long[task]
        if tasks.rests[task] <= idle and not second_long:
            if moves_alone(shop, task) and may_join(shop, task, load.taken):
                return True
        elif not shop.ruled[task]:
            for member in load.members[:count]:
                if (
                    tasks.rests[task] - tasks.rests[member] <= idle
                    and (tasks.long[member] or not second_long)
                    and _can_take_place_of(tasks, shop, load, member, task)
                ):
                    return True
    return False


@helper
def _can_take_place_of(tasks: Tasks, shop: Shop, load: Load, member: int, task: int) -> bool:
    """Jackson's dominance, on the graph that is left.

    A member can go to the later place of a free task if it is no larger, is long only if that
    task is, and all that still waits for it also waits for that task.
    """
    if tasks.rank[member] > tasks.rank[task] or shop.ruled[member]:
        return False
    if tasks.long[member] and not tasks.long[task]:
        return False
    side = load.side[member]
    for arc in onward(tasks, member, side):
        other = tasks.neighbours[arc]
        if has(load.taken, other):
            if load.side[other] == side:
                return False
        elif has(load.left, other) and not has(tasks.beyond[side, task], other):
            return False
    return True
