"""DIDP with complete anytime beam search: place a free task, or open a stage when none fits."""

import time
from functools import reduce
from operator import and_
from typing import Any

import didppy as dp

from ushape.bounds.weighting import Weighting, fekete_schepers
from ushape.model.problem import Plan, Problem


def solve(
    problem: Problem, start: Plan | None, least: int, deadline: float
) -> tuple[Plan | None, int]:
    """Look for fewer stages than the start has."""
    assert start is not None, "the model has no shop-floor rules"
    left = max(0.001, deadline - time.perf_counter())
    solution = dp.CABS(
        _model(problem), primal_bound=len(start), time_limit=left, quiet=True
    ).search()
    plan = (
        _plan(problem, [step.name for step in solution.transitions])
        if solution.transitions
        else None
    )
    if solution.is_optimal or solution.is_infeasible:
        return plan, len(plan or start)
    return plan, int(solution.best_bound or least)


def _model(problem: Problem) -> Any:
    network, rests, cycle_time = problem.network, problem.rests, problem.cycle_time
    model = dp.Model()
    kind = model.add_object_type(number=len(problem))
    left = model.add_set_var(object_type=kind, target=list(range(len(problem))))
    room = model.add_int_resource_var(target=0, less_is_better=False)
    widened = model.add_int_resource_var(target=1, less_is_better=True)
    before, after = (
        model.add_set_table([list(tasks) for tasks in side], object_type=kind)
        for side in (network.predecessors, network.successors)
    )
    model.add_base_case([left.is_empty()])

    blocked = []
    for task, rest in enumerate(rests):
        conditions = [left.contains(task), room >= rest]
        conditions.append(left.isdisjoint(before[task]) | left.isdisjoint(after[task]))
        effects: list[Any] = [(left, left.remove(task)), (room, room - rest)]
        if problem.long[task]:
            conditions.append(widened == 0)
            effects.append((widened, 1))
        cost = dp.IntExpr.state_cost()
        model.add_transition(dp.Transition(str(task), cost, conditions, effects))
        blocked.append(~reduce(and_, conditions))
    opening: list[Any] = [(room, cycle_time), (widened, 0)]
    model.add_transition(
        dp.Transition("open", dp.IntExpr.state_cost() + 1, blocked, opening), forced=True
    )

    def add_bound(weighting: Weighting, credit: Any) -> None:
        weights, capacity = weighting
        total = model.add_int_table(list(map(int, weights)))[left]
        model.add_dual_bound(dp.max((total - credit + capacity - 1) // capacity, 0))

    add_bound(Weighting(rests, cycle_time), room)
    add_bound(Weighting(problem.long, 1), 1 - widened)
    for k in (1, 2):  # halves and thirds: the open stage counts if the smallest such task fits
        weighting = fekete_schepers(rests, cycle_time, k)
        add_bound(weighting, (room * (k + 1) >= cycle_time).if_then_else(weighting.capacity, 0))
    return model


def _plan(problem: Problem, steps: list[str]) -> Plan:
    plan: list[tuple[list[int], list[int]]] = []
    placed: set[int] = set()
    for step in steps:
        if step == "open":
            plan.append(([], []))
        else:
            task = int(step)
            plan[-1][not placed.issuperset(problem.network.predecessors[task])].append(task)
            placed.add(task)
    return [legs for legs in plan if any(legs)]
