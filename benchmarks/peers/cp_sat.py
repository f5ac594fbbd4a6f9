"""CP-SAT: a stage and a leg for each task, with windows from the work before and after it."""

import math
import time
from itertools import pairwise
from typing import Any

from ortools.sat.python import cp_model

from ushape.heuristic.hup import best_of_four
from ushape.model.closure import Scale, essential
from ushape.model.problem import Plan, Problem


def solve(
    problem: Problem, start: Plan | None, least: int, deadline: float
) -> tuple[Plan | None, int]:
    """Minimise the stages, within the start's or, with none, a few more than HUP needs unruled."""
    horizon = len(start) if start else max(len(best_of_four(problem)[1]), least) + 5
    model, tasks = cp_model.CpModel(), range(len(problem))
    stages = model.new_int_var(least, horizon, "")
    stage = [model.new_int_var(0, horizon - 1, "") for _ in tasks]
    back = [model.new_bool_var("") for _ in tasks]
    inside = []
    for task in tasks:
        inside.append([model.new_bool_var("") for _ in range(horizon)])
        model.add_exactly_one(inside[task])
        model.add(stage[task] == cp_model.LinearExpr.weighted_sum(inside[task], range(horizon)))
        model.add(stage[task] < stages)
        if time.perf_counter() > deadline:
            return None, least
    for column in zip(*inside, strict=True):
        model.add(cp_model.LinearExpr.weighted_sum(column, problem.rests) <= problem.cycle_time)
        model.add_at_most_one(column[task] for task in tasks if problem.long[task])
    _precedence(model, problem, stage, back)
    _rules(model, problem, stage, back)
    model.minimize(stages)
    for number, legs in enumerate(start or []):
        for side, leg in enumerate(legs):
            for task in leg:
                model.add_hint(stage[task], number)
                model.add_hint(back[task], side)

    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.max_time_in_seconds = max(0.0, deadline - time.perf_counter())
    status = solver.solve(model)
    bound = min(math.ceil(solver.best_objective_bound - 1e-6), horizon)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None, bound
    plan: list[tuple[list[int], list[int]]] = [([], []) for _ in range(solver.value(stages))]
    for task in tasks:
        plan[solver.value(stage[task])][solver.value(back[task])].append(task)
    return plan, bound


def _precedence(model: Any, problem: Problem, stage: list[Any], back: list[Any]) -> None:
    network, total = problem.network, Scale(problem.rests).total
    for task, successors in enumerate(essential(network.successors, network.descendants)):
        for before, leg in ((network.ancestors, ~back[task]), (network.descendants, back[task])):
            first = (total(before[task] | 1 << task) - 1) // problem.cycle_time
            model.add(stage[task] >= first).only_enforce_if(leg)
        for successor in successors:
            model.add_implication(back[task], back[successor])
            model.add(stage[task] <= stage[successor]).only_enforce_if(~back[successor])
            model.add(stage[task] >= stage[successor]).only_enforce_if(back[task])


def _rules(model: Any, problem: Problem, stage: list[Any], back: list[Any]) -> None:
    rules = problem.network.rules
    for together in rules.together:
        for a, b in pairwise(together.tasks):
            model.add(stage[a] == stage[b])
    for apart in rules.apart:
        model.add_all_different(stage[task] for task in apart.tasks)
    for fixed in rules.fixed_stage:
        allowed = cp_model.Domain.from_values([number - 1 for number in fixed.stages])
        model.add_linear_expression_in_domain(stage[fixed.task], allowed)
    for sided in rules.fixed_side:
        model.add(back[sided.task] == int(sided.side == "back"))
