"""One pass of HUP under one scoring rule, with the step numbers of the paper."""

from bisect import bisect_left, insort

from ushape.heuristic.scores import ScoringRule, scoring
from ushape.model.problem import Plan, Problem

FRONT, BACK = 0, 1


def single_pass(problem: Problem, rule: ScoringRule) -> Plan:
    """Fill stage after stage with the available task of the highest priority that fits."""
    network, times, rests, long = problem.network, problem.times, problem.rests, problem.long
    own, followers, measure = scoring(problem, rule)
    sides = (FRONT, BACK) if problem.layout == "u" else (FRONT,)
    onward = (network.successors, network.predecessors)
    waiting = ([*map(len, network.predecessors)], [*map(len, network.successors)])
    assigned = 0
    # The paper's set A as (score, time, -task), rising: ties go to the longer, then earlier task.
    available: list[tuple[int, int, int]] = []
    offered = [False] * len(problem)
    scored_on = [0] * len(problem)

    def offer(task: int, side: int) -> None:
        """Steps 3 and 4: score a task that is free on one side, and add it to A."""
        offered[task] = True
        counted = scored_on[task] = followers[side][task] & ~assigned
        insort(available, (own[task] + measure(counted), times[task], -task))

    for side in sides:  # Step 2
        for task, count in enumerate(waiting[side]):
            if not count and not offered[task]:
                offer(task, side)

    plan: list[tuple[list[int], list[int]]] = []
    while available:
        # Step 1. The slack counts rests, so a long task brings its own stations (step 6).
        stage: tuple[list[int], list[int]] = ([], [])
        slack, parallel = problem.cycle_time, False
        while True:
            # Step 5: the highest priority that fits. A stage is widened only once.
            for entry in reversed(available):
                task = -entry[2]
                if rests[task] <= slack and not (parallel and long[task]):
                    break
            else:
                break
            del available[bisect_left(available, entry)]

            # Step 8, put off until it matters: scores only fall, so a current leader leads.
            if gone := scored_on[task] & assigned:
                scored_on[task] ^= gone
                insort(available, (entry[0] - measure(gone), entry[1], -task))
                continue

            # Steps 6 and 7. A task that is free on both sides goes to the front.
            stage[BACK if waiting[FRONT][task] else FRONT].append(task)
            assigned |= 1 << task
            slack -= rests[task]
            parallel |= long[task]

            for side in sides:  # Step 9
                for neighbour in onward[side][task]:
                    waiting[side][neighbour] -= 1
                    if not waiting[side][neighbour] and not offered[neighbour]:
                        offer(neighbour, side)
        plan.append(stage)  # Step 10
    return plan
