"""CP-SAT: a stage and a leg for each task, with windows from the work before and after it.

It minimises the *layers*: the stations, less those that long tasks fill alone. By the paper's rule
these are the stages. With stations by choice, each stage's layers are a variable.
"""

import math
import time
from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from ortools.sat.python import cp_model

from benchmarks.peers.cp_sat_limits import limit_stage
from exact.mip.start import layers_of
from ushape.heuristic.hup import best_of_four
from ushape.model.closure import Scale, essential
from ushape.model.moves import best_matching
from ushape.model.problem import Plan, Problem

_sum = cp_model.LinearExpr.weighted_sum


class Line(NamedTuple):
    """A model of a U-line, with no objective yet."""

    model: Any
    stages: Any
    layers: Any
    stage: list[Any]  # by task
    back: list[Any]


def solve(
    problem: Problem, start: Plan | None, least: int, deadline: float
) -> tuple[Plan | None, int]:
    """Minimise the layers, within the start's or, with none, a few more than HUP needs unruled."""
    if start:
        horizon = layers_of(problem, start)
    else:
        horizon = max(len(best_of_four(problem.by_the_paper)[1]), least) + 5
    if (line := _line(problem, least, horizon, deadline)) is None:
        return None, least
    plan, bound = _minimise(line, line.layers, start, deadline)
    return plan, min(bound, horizon)


def fewest_moves(
    problem: Problem, homes: Sequence[int | None], start: Plan, deadline: float
) -> tuple[Plan | None, int]:
    """Minimise the moves from today's stages, within the stages of the start.

    Each of today's stages that is kept has a place beyond that of the one before it.
    """
    if (line := _line(problem, 1, len(start), deadline)) is None:
        return None, 0
    model, matching = line.model, best_matching(homes, start)
    stage_of = {task: stage for stage, legs in enumerate(start) for leg in legs for task in leg}
    moves, kept, before = list[Any](), [], -1
    for home in sorted({home for home in homes if home is not None}):
        tasks = [task for task in range(len(problem)) if homes[task] == home]
        place, stays = (
            model.new_int_var(-1, len(start) - 1, ""),
            [model.new_bool_var("") for _ in tasks],
        )
        kept.append(model.new_bool_var(""))
        model.add(place >= before + kept[-1])
        for task, stay in zip(tasks, stays, strict=True):
            model.add(line.stage[task] == place).only_enforce_if(stay)
            model.add_implication(stay, kept[-1])
            model.add_hint(stay, matching.get(home) == stage_of[task])
        model.add(_sum(stays, [problem.rests[task] for task in tasks]) <= problem.cycle_time)
        moves, before = [*moves, *(1 - stay for stay in stays)], place
    model.add(sum(kept) <= line.stages)
    return _minimise(line, sum(moves), start, deadline)


def _line(problem: Problem, least: int, horizon: int, deadline: float) -> Line | None:
    """Return the model for `least` to `horizon` layers, or None if the time runs out."""
    model, tasks = cp_model.CpModel(), range(len(problem))
    layers = stages = model.new_int_var(least, horizon, "")
    by_stage: list[Any] = [1] * horizon
    if problem.by_choice:
        stages = model.new_int_var(1, horizon, "")
        by_stage = _layers_by_choice(model, problem, stages, horizon)
        model.add(layers == sum(by_stage))
    stage = [model.new_int_var(0, horizon - 1, "") for _ in tasks]
    back = [model.new_bool_var("") for _ in tasks]
    inside = []
    for task in tasks:
        inside.append([model.new_bool_var("") for _ in range(horizon)])
        model.add_exactly_one(inside[task])
        model.add(stage[task] == _sum(inside[task], range(horizon)))
        model.add(stage[task] < stages)
        if time.perf_counter() > deadline:
            return None
    for column, own in zip(zip(*inside, strict=True), by_stage, strict=True):
        model.add(_sum(column, problem.rests) <= problem.cycle_time * own)
        stations = own + _sum(column, problem.full_stations)
        _most_stations(model, problem, column, stations)
        if problem.network.limits.binding:
            limit_stage(model, problem, column, back, stations)
            if time.perf_counter() > deadline:
                return None
    _precedence(model, problem, stage, back)
    _rules(model, problem, stage, back)
    return Line(model, stages, layers, stage, back)


def _layers_by_choice(model: Any, problem: Problem, stages: Any, horizon: int) -> list[Any]:
    """Return the layers of each stage. The first `stages` have some, and the others none."""
    by_stage = [model.new_int_var(0, problem.most_layers, "") for _ in range(horizon)]
    for number, layers in enumerate(by_stage):
        is_open = model.new_bool_var("")
        model.add(stages > number).only_enforce_if(is_open)
        model.add(stages <= number).only_enforce_if(~is_open)
        model.add_linear_constraint(layers - is_open, 0, problem.most_layers - 1)
        model.add(layers <= problem.most_layers * is_open)
    return by_stage


def _most_stations(model: Any, problem: Problem, held: Sequence[Any], stations: Any) -> None:
    """A stage has at most K stations, or those that its longest task forces, and keeps the caps."""
    tasks, choice = range(len(problem)), problem.network.limits.max_parallel
    for task, cap in problem.network.rules.caps.items():
        model.add(stations <= cap).only_enforce_if(held[task])
    if not problem.by_choice:
        model.add_at_most_one(held[task] for task in tasks if problem.long[task])
        return
    beyond = [(problem.stations_for([task]) - choice, held[task]) for task in tasks]
    leaders = [(more, inside, model.new_bool_var("")) for more, inside in beyond if more > 0]
    for _, inside, leads in leaders:
        model.add_implication(leads, inside)
    model.add_at_most_one(leads for *_, leads in leaders)
    model.add(stations <= choice + sum(more * leads for more, _, leads in leaders))


def _minimise(
    line: Line, objective: Any, start: Plan | None, deadline: float
) -> tuple[Plan | None, int]:
    """Return the best plan found, if any, and the bound on the objective."""
    model, stages, _, stage, back = line
    model.minimize(objective)
    for number, legs in enumerate(start or []):
        for side, leg in enumerate(legs):
            for task in leg:
                model.add_hint(stage[task], number)
                model.add_hint(back[task], side)

    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.max_time_in_seconds = max(0.0, deadline - time.perf_counter())
    status = solver.solve(model)
    bound = math.ceil(solver.best_objective_bound - 1e-6)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None, bound
    plan: list[tuple[list[int], list[int]]] = [([], []) for _ in range(solver.value(stages))]
    for task, (number, side) in enumerate(zip(stage, back, strict=True)):
        plan[solver.value(number)][solver.value(side)].append(task)
    return plan, bound


def _precedence(model: Any, problem: Problem, stage: list[Any], back: list[Any]) -> None:
    network, total = problem.network, Scale(problem.rests).total
    room = problem.most_layers * problem.cycle_time
    for task, successors in enumerate(essential(network.successors, network.descendants)):
        for before, leg in ((network.ancestors, ~back[task]), (network.descendants, back[task])):
            first = (total(before[task] | 1 << task) - 1) // room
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
