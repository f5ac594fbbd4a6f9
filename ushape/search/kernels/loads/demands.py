"""Whether a load that is being put together can still get the tasks that the rules demand of it."""

import numpy as np

from ushape.search.kernels.bits import ONE, lowest
from ushape.search.kernels.jit import helper
from ushape.search.kernels.loads.candidates import Menu
from ushape.search.kernels.loads.dominance import Load
from ushape.search.kernels.problem.rules import Shop, write_demands
from ushape.search.kernels.problem.tasks import BACK, FRONT, Tasks


@helper
def can_meet_demands(
    tasks: Tasks, shop: Shop, menu: Menu, load: Load, at: tuple[int, int, int, int]
) -> bool:
    """Judge a load `at` (stage, members, place on the menu, room).

    Each task in demand must still lie ahead on one side, with all that it waits for there. Where
    only one side is left, those are needed too, and all that is needed must fit the room.
    """
    stage, count, place, room = at
    demanded, needed = load.demanded, load.needed
    write_demands(shop, stage, load.members[:count], load.left, demanded)
    needed[:] = 0
    for word in range(len(demanded)):
        needed[word] |= demanded[word]
        bits = demanded[word]
        while bits:
            task = word * 64 + lowest(bits)
            bits &= bits - ONE
            front = _lies_ahead(tasks, menu, load, task, FRONT, place)
            back = _lies_ahead(tasks, menu, load, task, BACK, place)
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
def _lies_ahead(tasks: Tasks, menu: Menu, load: Load, task: int, side: int, place: int) -> bool:
    if menu.place[side, task] < place:
        return False
    for word in range(len(load.left)):
        before = tasks.beyond[1 - side, task, word] & load.left[word]
        while before:
            if menu.place[side, word * 64 + lowest(before)] < place:
                return False
            before &= before - ONE
    return True
