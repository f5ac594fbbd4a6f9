"""All that the kernels know about shop-floor rules. docs/search.md argues what each one spoils."""

from typing import NamedTuple

from ushape.search.kernels.bits import Bits, Flags, Ints, flip, has, meet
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
def write_demands(shop: Shop, stage: int, members: Ints, left: Bits, demanded: Bits) -> None:
    """Write which of the tasks `left` a stage must take: those due, and its members' mates."""
    due = shop.due[min(stage, len(shop.due) - 1)]
    for word in range(len(left)):
        demanded[word] = due[word] & left[word]
    for task in members:
        mate = shop.mate[task]
        while mate != task:
            if has(left, mate) and not has(demanded, mate):
                flip(demanded, mate)
            mate = shop.mate[mate]


@helper
def may_stay_empty(shop: Shop, stage: int) -> bool:
    return stage < shop.last_gap
