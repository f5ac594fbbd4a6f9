"""One pass of HUP under one scoring rule, with the step numbers of the paper."""

import math
import time
from bisect import bisect_left, insort

from ushape.heuristic.scores import ScoringRule, scoring
from ushape.model.problem import Plan, Problem

FRONT, BACK = 0, 1

_SHELF = 400  # tasks

_Entry = tuple[int, int, int]  # (score, time, -task): ties go to the longer, then the earlier task
_NONE: _Entry = (-1, 0, 0)


def single_pass(problem: Problem, rule: ScoringRule, deadline: float = math.inf) -> Plan:
    """Fill stage after stage with the available task of the highest priority that fits.

    Raise `TimeoutError` at the deadline.
    """
    network, times, rests, long = problem.network, problem.times, problem.rests, problem.long
    own, followers, measure = scoring(problem, rule)
    sides = (FRONT, BACK) if problem.layout == "u" else (FRONT,)
    onward = (network.successors, network.predecessors)
    waiting = ([*map(len, network.predecessors)], [*map(len, network.successors)])
    shelves, shelf_of = _shelves(problem)
    offered, scored_on = [False] * len(problem), [0] * len(problem)
    assigned, unassigned = 0, len(problem)

    def offer(task: int, side: int) -> None:
        """Steps 3 and 4: score a task that is free on one side, and add it to A."""
        offered[task] = True
        counted = scored_on[task] = followers[side][task] & ~assigned
        insort(shelf_of[task], (own[task] + measure(counted), times[task], -task))

    for side in sides:  # Step 2
        for task, count in enumerate(waiting[side]):
            if not count and not offered[task]:
                offer(task, side)

    plan: list[tuple[list[int], list[int]]] = []
    while unassigned:
        if time.perf_counter() > deadline:
            raise TimeoutError
        # Step 1. The slack counts rests, so a long task brings its own stations (step 6).
        stage: tuple[list[int], list[int]] = ([], [])
        slack, parallel = problem.cycle_time, False
        while True:
            # Step 5: the highest priority that fits. A stage is widened only once.
            best = _NONE
            for least, all_long, shelf in shelves:
                if least <= slack and not (parallel and all_long):
                    for entry in reversed(shelf):
                        task = -entry[2]
                        if rests[task] <= slack and not (parallel and long[task]):
                            best = entry if entry > best else best
                            break
            if best is _NONE:
                break
            task = -best[2]
            shelf = shelf_of[task]
            del shelf[bisect_left(shelf, best)]

            # Step 8, put off until it matters: scores only fall, so a current leader leads.
            if gone := scored_on[task] & assigned:
                scored_on[task] ^= gone
                insort(shelf, (best[0] - measure(gone), best[1], -task))
                continue

            # Steps 6 and 7. A task that is free on both sides goes to the front.
            stage[BACK if waiting[FRONT][task] else FRONT].append(task)
            assigned |= 1 << task
            unassigned -= 1
            slack -= rests[task]
            parallel |= long[task]

            for side in sides:  # Step 9
                for neighbour in onward[side][task]:
                    waiting[side][neighbour] -= 1
                    if not waiting[side][neighbour] and not offered[neighbour]:
                        offer(neighbour, side)
        plan.append(stage)  # Step 10
    return plan


def _shelves(problem: Problem) -> tuple[list[tuple[int, bool, list[_Entry]]], list[list[_Entry]]]:
    """Return the paper's set A, empty, as sorted lists, and the list that each task goes on.

    A shelf holds tasks of about one size, and comes with its least rest and whether all are long.
    So step 5 can pass over thousands of tasks that do not fit without looking at each.
    """
    rests, long, count = problem.rests, problem.long, len(problem)
    shelves: list[tuple[int, bool, list[_Entry]]] = [(0, False, [])]
    shelf_of = [shelves[0][2]] * count
    if count > _SHELF:
        by_size = sorted(range(count), key=lambda task: (long[task], rests[task]))
        for start in range(_SHELF, count, _SHELF):
            tasks = by_size[start : start + _SHELF]
            shelves.append((min(rests[task] for task in tasks), long[tasks[0]], []))
            for task in tasks:
                shelf_of[task] = shelves[-1][2]
    return shelves, shelf_of
