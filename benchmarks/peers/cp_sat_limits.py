"""The stage limits for CP-SAT, all exact. `held[i]` says that task i is in the stage."""

from collections.abc import Sequence
from typing import Any

from ortools.sat.python import cp_model

from ushape.basics.numbers import ceil_sqrt
from ushape.model.closure import members
from ushape.model.problem import Problem

_sum = cp_model.LinearExpr.weighted_sum


def limit_stage(
    model: Any, problem: Problem, held: Sequence[Any], back: Sequence[Any], stations: Any
) -> None:
    """Add every limit for one stage. `back[i]` says that task i is on the back."""
    limits, quantities = problem.network.limits, problem.network.quantities
    room = problem.cycle_time * stations
    walk = problem.crossing * _crosses(model, held, back) if problem.crossing else 0
    if problem.crossing or limits.z:
        model.add(_sum(held, problem.times) + walk + _margin(model, problem, held) <= room)
    if limits.peak:
        worst = _worst_work(model, problem, held, back)
        model.add(limits.peak.denominator * (worst + walk) <= limits.peak.numerator * room)
    for column in quantities.capped:
        model.add(_sum(held, column.values) <= column.cap)
    for kinds in quantities.kinds.values():
        present = [model.new_bool_var("") for _ in kinds.labels]
        for inside, labels in zip(held, kinds.sets, strict=True):
            for label in members(labels):
                model.add_implication(inside, present[label])
        model.add(sum(present) <= kinds.most)


def _crosses(model: Any, held: Sequence[Any], back: Sequence[Any]) -> Any:
    """A stage that does not cross has one leg, and all its tasks are on it."""
    crosses, leg = model.new_bool_var(""), model.new_bool_var("")
    for inside, behind in zip(held, back, strict=True):
        model.add_bool_or([crosses, ~inside, ~behind, leg])
        model.add_bool_or([crosses, ~inside, behind, ~leg])
    return crosses


def _margin(model: Any, problem: Problem, held: Sequence[Any]) -> Any:
    """Whole ticks whose square is at least z squared times the variance."""
    deviations = problem.network.quantities.deviations
    if not (deviations and problem.network.limits.z):
        return 0
    numerator, denominator = problem.margin_per_deviation
    variances = [deviation**2 for deviation in deviations.values]
    most = ceil_sqrt(numerator**2 * sum(variances)) // denominator + 1
    margin, square = model.new_int_var(0, most, ""), model.new_int_var(0, most**2, "")
    model.add_multiplication_equality(square, [margin, margin])
    model.add(numerator**2 * _sum(held, variances) <= denominator**2 * square)
    return margin


def _worst_work(model: Any, problem: Problem, held: Sequence[Any], back: Sequence[Any]) -> Any:
    """The worst model's work on the front, and the worst model's on the back."""
    behind = [model.new_bool_var("") for _ in held]
    for both, inside, on_back in zip(behind, held, back, strict=True):
        model.add_bool_and([inside, on_back]).only_enforce_if(both)
        model.add_bool_or([~inside, ~on_back, both])
    worst = [model.new_int_var(0, problem.most_needed, "") for _ in range(2)]
    for times in problem.model_times:
        model.add(_sum(held, times) - _sum(behind, times) <= worst[0])
        model.add(_sum(behind, times) <= worst[1])
    return sum(worst)
