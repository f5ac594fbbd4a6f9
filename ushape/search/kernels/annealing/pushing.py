"""Change the order of two stages, as a topological order is repaired for a new arc.

One stage goes past the other, and takes along those in between that must stay beyond it
(Marchetti-Spaccamela, Nanni and Rohnert). No task changes its stage or its leg.
"""

from ushape.search.kernels.annealing.line import BEND, EXIT, Line
from ushape.search.kernels.bits import Ints, uniform
from ushape.search.kernels.jit import helper
from ushape.search.kernels.problem.tasks import BACK, FRONT, Tasks, onward


@helper
def push_past(tasks: Tasks, line: Line, pushed: Ints, near: int, far: int) -> bool:
    """Let the stages at two places change their order, if few others need to move with them."""
    if far <= near:
        return False
    way = 1 if uniform(line.random) < 0.5 else -1  # toward the bend, or away from it
    start, obstacle, room = (near, far, BEND - far) if way > 0 else (far, near, near)
    pushed[0], count, done = _stage_at(line, start), 1, 0
    while done < count:
        for member in range(line.size[pushed[done]]):
            task = line.members[pushed[done], member]
            at_back = line.position[task] > BEND
            for arc in onward(tasks, task, FRONT if at_back == (way < 0) else BACK):
                if (line.position[tasks.neighbours[arc]] > BEND) != at_back:
                    continue
                stage = line.stage[tasks.neighbours[arc]]
                beyond = way * (line.place[stage] - obstacle)
                if beyond > 0:
                    room = min(room, beyond)
                elif beyond == 0 or count == len(pushed):
                    return False
                else:
                    count = _insert(line, pushed, count, stage, way)
        done += 1
    if room <= count:
        return False
    for number in range(count):
        _move(line, pushed[number], obstacle + way * (number + 1) * (room // (count + 1)))
    return True


@helper
def _stage_at(line: Line, place: int) -> int:
    stage = 0
    while line.place[stage] != place:
        stage += 1
    return stage


@helper
def _insert(line: Line, pushed: Ints, count: int, stage: int, way: int) -> int:
    """List a stage once, in the order of the places along the way. Return the new count."""
    for number in range(count):
        if pushed[number] == stage:
            return count
    number = count
    while way * (line.place[pushed[number - 1]] - line.place[stage]) > 0:
        pushed[number] = pushed[number - 1]
        number -= 1
    pushed[number] = stage
    return count + 1


@helper
def _move(line: Line, stage: int, place: int) -> None:
    line.place[stage] = place
    for member in range(line.size[stage]):
        task = line.members[stage, member]
        line.position[task] = EXIT - place if line.position[task] > BEND else place
