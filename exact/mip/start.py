"""A first plan, which sets the size of the program, and what a plan costs in layers."""

from collections.abc import Sequence

from ushape.heuristic.hup import best_of_four
from ushape.model.closure import Scale
from ushape.model.holding import Holding, stations_in, stations_of
from ushape.model.problem import Plan, Problem


def first_plan(problem: Problem, bound: int = 0) -> Plan:
    """Return a plan that keeps the stage limits, if each task alone does. It may break rules."""
    if problem.network.limits.binding:
        return _first_fit(problem)
    return best_of_four(problem.by_the_paper, bound)[1]


def layers_in(problem: Problem, front: Sequence[int], back: Sequence[int]) -> int:
    """Return a stage's stations, less those that its long tasks fill alone."""
    full = sum(problem.full_stations[task] for task in (*front, *back))
    return stations_in(problem, front, back) - full


def layers_of(problem: Problem, plan: Plan) -> int:
    """Return the layers of all stages. By the paper's rule, each stage has one."""
    return stations_of(problem, plan) - problem.extra_stations


def _first_fit(problem: Problem) -> Plan:
    """Fill stage after stage with the free task of the highest positional weight that fits."""
    network, total = problem.network, Scale(problem.times).total
    earlier, later = (
        (network.ancestors, network.descendants),
        (network.descendants, network.ancestors),
    )
    alone = {
        (task, side): Holding.of(problem, *(([task], []), ([], [task]))[side])
        for task in range(len(problem))
        for side in range(2 if problem.layout == "u" else 1)
    }
    ranked = sorted(alone, key=lambda place: -total(later[place[1]][place[0]] | 1 << place[0]))
    left, plan = (1 << len(problem)) - 1, list[tuple[list[int], list[int]]]()
    holding = None
    while ranked:
        for task, side in ranked:
            if not earlier[side][task] & left:
                grown = holding.joined(alone[task, side]) if holding else alone[task, side]
                if not holding or grown.fits:
                    break
        else:
            holding = None
            continue
        if not holding:
            plan.append(([], []))
        plan[-1][side].append(task)
        holding, left = grown, left ^ 1 << task
        ranked = [place for place in ranked if place[0] != task]
    return plan
