"""A first line under stage limits, which HUP does not know. It needs no compiled code."""

from bisect import bisect_right, insort

from ushape.model.holding import Holding
from ushape.model.problem import Plan, Problem

_MOST_REFUSALS = 12  # of one stage, before it is closed


def largest_first(problem: Problem) -> Plan:
    """Fill stage after stage with the largest free task that it may hold.

    Rules that say where a task stands are ignored, and a task that fits nowhere gets a stage. So
    the plan must be checked. No stage has stations by choice, unless one task needs them.
    """
    problem = problem.by_the_paper
    network, rests = problem.network, problem.rests
    sides = range(2 if problem.layout == "u" else 1)
    onward = (network.successors, network.predecessors)
    waiting = ([*map(len, network.predecessors)], [*map(len, network.successors)])
    free = sorted(
        (rests[task], task, -side)
        for side in sides
        for task, count in enumerate(waiting[side])
        if not count
    )
    placed, plan = set[int](), []
    while len(placed) < len(problem):
        legs: tuple[list[int], list[int]] = ([], [])
        held, room, refused = Holding.of(problem), problem.cycle_time, list[tuple[int, int, int]]()
        while len(refused) < _MOST_REFUSALS and (place := bisect_right(free, (room + 1,))):
            _, task, minus_side = entry = free.pop(place - 1)
            if task in placed:
                continue
            more = held.joined(Holding.of(problem, *([], [task]) if minus_side else ([task], [])))
            if held.tasks and not more.fits:
                refused.append(entry)
                continue
            held, room = more, room - rests[task]
            legs[-minus_side].append(task)
            placed.add(task)
            for side in sides:
                for other in onward[side][task]:
                    waiting[side][other] -= 1
                    if not waiting[side][other]:
                        insort(free, (rests[other], other, -side))
        for entry in refused:
            insort(free, entry)
        plan.append(legs)
    return plan
