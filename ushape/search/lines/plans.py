"""The legs and the layers of a plan's stages."""

from ushape.model.closure import members
from ushape.model.holding import stations_in
from ushape.model.problem import Plan, Problem

_MOST_LAYERS = 1_000  # of a stage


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


def stage_layers(problem: Problem, plan: Plan) -> list[int]:
    """Return the layers of each stage. One that is overloaded has the most that it may have."""
    if not problem.by_choice:
        return [1] * len(plan)
    return [
        1 if any(problem.reduced[t] for t in (*front, *back)) else stations_in(problem, front, back)
        for front, back in plan
    ]


def layers_in(problem: Problem, plan: Plan) -> int:
    """Return the layers of a plan: its stations, less those that long tasks fill alone."""
    return sum(stage_layers(problem, plan))


def is_searchable(problem: Problem) -> bool:
    """Return False if a vast margin gives one stage more layers than a run can keep."""
    return problem.most_layers <= _MOST_LAYERS


def ample_layers(problem: Problem) -> int:
    """Return a number of layers that is enough if any is."""
    return problem.longest_line * problem.most_layers


def filled_layers(problem: Problem) -> list[int]:
    """Return the layers that each task fills alone, in whatever stage."""
    return [max(0, rest - 1) // problem.cycle_time for rest in problem.rests]


def further_stations(problem: Problem, plan: Plan) -> int:
    """Return the stations that are not the first of their stage, and that no task fills alone."""
    return layers_in(problem, plan) - len(plan) - sum(filled_layers(problem))
