"""What may a stage hold? The kernels' answer, which is that of `model/holding.py`."""

from ushape.search.kernels.bits import Bits, meet
from ushape.search.kernels.jit import helper
from ushape.search.kernels.problem.rules import RuleArrays
from ushape.search.kernels.problem.tasks import Tasks


@helper
def has_room(tasks: Tasks, task: int, room: int, parallel: int) -> bool:
    """The reduction: a stage holds a cycle time of rests, and one long task."""
    return bool(tasks.rests[task] <= room and not (parallel and tasks.long[task]))


@helper
def may_join(rules: RuleArrays, task: int, members: Bits) -> bool:
    """Return whether none of a stage's members must stay apart from a task."""
    return not rules.ruled[task] or not meet(rules.rivals[task], members)
