"""All that the kernels know about shop-floor rules. docs/method.md argues what each one spoils."""

from typing import NamedTuple

from ushape.search.kernels.bits import Bits, Flags, Ints, flip, has, meet
from ushape.search.kernels.jit import helper


class RuleArrays(NamedTuple):
    """The rules as arrays. Stages count from 0, and the last row stands for all later stages."""

    active: bool
    allowed: Bits  # [stage, side]: the tasks that may stand there
    due: Bits  # [stage]: the tasks that may stand in no later stage
    mate: Ints  # the next task of its `together` group, in a ring; itself if it has none
    rivals: Bits  # [task]: the tasks that it must stay apart from
    ruled: Flags  # whether any rule names the task
    last_gap: int  # stages before this one may be empty


@helper
def may_stand(rules: RuleArrays, task: int, stage: int, side: int) -> bool:
    return not rules.active or has(rules.allowed[min(stage, len(rules.due) - 1), side], task)


@helper
def moves_alone(rules: RuleArrays, task: int) -> bool:
    """Return whether a task can leave its stage without taking others along."""
    return bool(rules.mate[task] == task)


@helper
def always_welcome(rules: RuleArrays, task: int) -> bool:
    """Return whether a task that may stand in a stage can move there whatever else it holds."""
    return not rules.ruled[task] or (
        moves_alone(rules, task) and not meet(rules.rivals[task], rules.rivals[task])
    )


@helper
def stages_can_shift(rules: RuleArrays) -> bool:
    """Return whether a stage can be moved forward past others."""
    return len(rules.due) == 1


@helper
def write_demands(rules: RuleArrays, stage: int, members: Ints, left: Bits, demanded: Bits) -> None:
    """Write which of the tasks `left` a stage must take: those due, and its members' mates."""
    due = rules.due[min(stage, len(rules.due) - 1)]
    for word in range(len(left)):
        demanded[word] = due[word] & left[word]
    for task in members:
        mate = rules.mate[task]
        while mate != task:
            if has(left, mate) and not has(demanded, mate):
                flip(demanded, mate)
            mate = rules.mate[mate]


@helper
def may_stay_empty(rules: RuleArrays, stage: int) -> bool:
    return stage < rules.last_gap
