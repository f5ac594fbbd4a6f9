"""A station load while it is put together, and whether it can still meet the rules' demands."""

from typing import NamedTuple

import numpy as np

from ushape.search.kernels.bits import ONE, Bits, Floats, Ints, lowest
from ushape.search.kernels.jit import helper
from ushape.search.kernels.loads.candidates import Candidates
from ushape.search.kernels.problem.rules import RuleArrays, write_demands
from ushape.search.kernels.problem.tasks import BACK, FRONT, Tasks


class Load(NamedTuple):
    """Its tasks. The arrays by member are stacks, as high as `Partial.size`."""

    state: Bits  # the state after it, as the layer keeps it; the next two may be parts of it
    left: Bits  # the tasks that are in no earlier stage and not in this one
    backs: Bits  # its members on the back
    taken: Bits
    members: Ints  # the tasks of `taken`, in the order of the candidates
    side: Ints  # [task]: the leg of a member
    sums: Ints  # of the stage limits
    homes: Ints  # room for counting the tasks left by their stages in today's line
    undo: Ints  # [member]: its place among the candidates, and the idle limit before it was taken
    gained: Floats  # [member]: the gains of the members before it
    demanded: Bits  # room for working out what the rules still ask of it
    needed: Bits


class Partial(NamedTuple):
    """Its figures."""

    place: int  # of the next candidate to decide on; all are decided at the end of the list
    size: int  # its members
    room: int  # what their rests leave of the stage's room
    parallel: int  # 1 if it has a long task
    idle_limit: int  # the most room that it may leave in the end


@helper
def can_meet_demands(
    tasks: Tasks, rules: RuleArrays, candidates: Candidates, load: Load, at: Partial, stage: int
) -> bool:
    """Judge a partial load of a stage.

    Each task in demand must still lie ahead on one side, with all that it waits for there. Where
    only one side is left, those are needed too, and all that is needed must fit the room.
    """
    place, room = at.place, at.room
    demanded, needed = load.demanded, load.needed
    write_demands(rules, stage, load.members[: at.size], load.left, demanded)
    needed[:] = 0
    for word in range(len(demanded)):
        needed[word] |= demanded[word]
        bits = demanded[word]
        while bits:
            task = word * 64 + lowest(bits)
            bits &= bits - ONE
            front = _lies_ahead(tasks, candidates, load, task, FRONT, place)
            back = _lies_ahead(tasks, candidates, load, task, BACK, place)
            if not (front or back):
                return False
            if front != back:
                for other in range(len(needed)):
                    needed[other] |= tasks.beyond[np.int64(front), task, other] & load.left[other]
    for word in range(len(needed)):
        bits = needed[word]
        while bits:
            room -= tasks.rests[word * 64 + lowest(bits)]
            bits &= bits - ONE
    return room >= 0


@helper
def _lies_ahead(
    tasks: Tasks, candidates: Candidates, load: Load, task: int, side: int, place: int
) -> bool:
    if candidates.place[side, task] < place:
        return False
    for word in range(len(load.left)):
        before = tasks.beyond[1 - side, task, word] & load.left[word]
        while before:
            if candidates.place[side, word * 64 + lowest(before)] < place:
                return False
            before &= before - ONE
    return True
