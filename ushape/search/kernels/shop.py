"""All that the kernels know about shop-floor rules. docs/search.md argues what each one spoils."""

from typing import NamedTuple

from ushape.search.kernels.bits import Bits, Flags, Ints, has, meet
from ushape.search.kernels.jit import helper


class Shop(NamedTuple):
    """The rules as arrays. Stages count from 0, and the last row stands for all later stages."""

    active: bool
    allowed: Bits  # [stage, side]: the tasks that may stand there
    due: Bits  # [stage]: the tasks that may stand in no later stage
    mate: Ints  # the next task of its `together` group, in a ring; itself if it has none
    rivals: Bits  # [task]: the tasks that it must stay apart from
    ruled: Flags  # whether any rule names the task
    last_gap: int  # stages before this one may be empty


@helper
def may_stand(shop: Shop, task: int, stage: int, side: int) -> bool:
    return not shop.active or has(shop.allowed[min(stage, len(shop.due) - 1), side], task)


@helper
def may_join(shop: Shop, task: int, load: Bits) -> bool:
    """Return whether no task of a load must stay apart from this one."""
    return not shop.ruled[task] or not meet(shop.rivals[task], load)


@helper
def moves_alone(shop: Shop, task: int) -> bool:
    """Return whether a task can leave its stage without taking others along."""
    return bool(shop.mate[task] == task)


@helper
def always_welcome(shop: Shop, task: int) -> bool:
    """Return whether a task that may stand in a stage can move there whatever else it holds."""
    return not shop.ruled[task] or (
        moves_alone(shop, task) and not meet(shop.rivals[task], shop.rivals[task])
    )


@helper
def stages_can_shift(shop: Shop) -> bool:
    """Return whether a stage can be moved forward past others."""
    return len(shop.due) == 1


@helper
def is_needed(shop: Shop, task: int, stage: int, load: Bits) -> bool:
    """Return whether a load that goes without this task breaks a rule."""
    if not shop.active:
        return False
    mate = shop.mate[task]
    while mate != task and not has(load, mate):
        mate = shop.mate[mate]
    return mate != task or has(shop.due[min(stage, len(shop.due) - 1)], task)


@helper
def is_complete(shop: Shop, stage: int, members: Ints, left: Bits) -> bool:
    """Return whether a load leaves behind no task that is due, and no mate of its own."""
    if not len(members) and stage >= shop.last_gap:
        return False
    if not shop.active:
        return True
    for task in members:
        if has(left, shop.mate[task]):
            return False
    return not meet(shop.due[min(stage, len(shop.due) - 1)], left)
