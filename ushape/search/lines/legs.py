"""From the tasks of each stage to their legs."""

from ushape.model.closure import members
from ushape.model.problem import Plan, Problem


def plan_from(problem: Problem, loads: list[int]) -> Plan:
    """Give the tasks of each stage their legs: the front wherever that is possible."""
    network = problem.network
    barred = sum(1 << rule.task for rule in network.rules.fixed_side if rule.side == "back")
    left, plan = (1 << len(problem)) - 1, []
    for load in loads:
        blocked = left & ~load | load & barred
        legs: tuple[list[int], list[int]] = ([], [])
        for task in members(load):
            legs[bool((network.ancestors[task] | 1 << task) & blocked)].append(task)
        plan.append(legs)
        left ^= load
    return plan
