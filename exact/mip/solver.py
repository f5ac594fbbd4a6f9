"""From a network to a checked result, by way of the integer program."""

import math
import time
from dataclasses import dataclass
from pathlib import Path

from ushape.basics.errors import InputError, NoBalanceError, SolverError
from ushape.basics.numbers import Number, seconds
from ushape.bounds.packing import lower_bound
from ushape.heuristic.hup import best_of_four
from ushape.model.balance import Balance
from ushape.model.conflict import infeasible
from ushape.model.feasibility import violations
from ushape.model.network import Graph, Network
from ushape.model.problem import Plan, Problem
from ushape.results.result import Result
from ushape.writing.atomic import replacing

_TOLERANCE = 1e-3  # on the solver's bound, before it is rounded up


@dataclass
class Knowledge:
    """The best plan so far, and the stages that any plan needs."""

    plan: Plan | None = None
    least_stages: int = 1
    interrupted: bool = False


def solve(
    network: Graph, cycle_time: Number, time_limit: float | None = 60, layout: str = "u"
) -> Result:
    """Balance a line with the integer program. It suits networks of up to about 50 tasks.

    Parameters
    ----------
    network : networkx.DiGraph
        Tasks with a ``time``, optional shop-floor rules, and precedence arcs.
    cycle_time : int, float, Decimal or Fraction
        The time between two products, in the unit of the task times.
    time_limit : float or None
        Seconds after which, as after Ctrl-C, the best balance is returned with its bound.
    layout : {"u", "straight"}
        The shape of the line.

    Returns
    -------
    ushape.Result
        A checked balance, never worse than HUP's.

    Raises
    ------
    ushape.InputError
        If an argument cannot be used, or the model would be too large.
    ushape.InfeasibleError
        If the rules cannot be met.
    ushape.NoBalanceError
        If no balance that meets the rules was found in the time.
    """
    started = time.perf_counter()
    deadline = started + seconds(time_limit)
    problem = Problem.of(Network.of(network), cycle_time, layout)
    bound = lower_bound(problem)
    _, plan = best_of_four(problem, bound)
    known = Knowledge(None if violations(problem, plan) else plan, bound - problem.extra_stations)
    try:
        _widen(problem, known, len(plan), deadline)
    except KeyboardInterrupt:
        known.interrupted = True
    if known.plan is None:
        if known.least_stages > problem.longest_line:
            raise infeasible(problem, lambda fewer: _refuted(fewer, deadline))
        raise NoBalanceError("no balance that meets the rules was found in the time; one may exist")
    return Result(
        balance=Balance(problem, known.plan),
        lower_bound=known.least_stages + problem.extra_stations,
        method="mip",
        runtime=time.perf_counter() - started,
        interrupted=known.interrupted,
    )


def optimise(problem: Problem, known: Knowledge, horizon: int, deadline: float) -> None:
    """Improve what is known with one model of at most `horizon` stages."""
    from exact.mip import highs
    from exact.mip.program import Program, Sizes

    program = Program(problem, Sizes.tame(problem), horizon)
    for row in program.rows():
        program.lp += row
        if time.perf_counter() > deadline:
            return
    program.lp += program.open[known.least_stages - 1] == 1
    extra_stations = sum(program.sizes.stations) - len(problem)
    while True:
        outcome = highs.run(program.lp, program.values_of(known.plan or []), deadline)
        known.interrupted = outcome.interrupted
        least = min(outcome.bound - extra_stations - _TOLERANCE, horizon + 1)
        known.least_stages = math.ceil(max(known.least_stages, least))
        if known.plan is not None and known.least_stages > len(known.plan):
            raise SolverError("HiGHS claims a bound above a balance that is already known")
        if outcome.values is None:
            return
        plan = program.plan_of(outcome.values)
        loads = ([*front, *back] for front, back in plan)
        overloaded = [s for s in loads if sum(problem.rests[t] for t in s) > problem.cycle_time]
        if not overloaded and (known.plan is None or len(plan) < len(known.plan)):
            known.plan = plan
        if not overloaded or outcome.interrupted or time.perf_counter() > deadline:
            return
        # Rounded times let these tasks pass for a stage. Forbid that, and solve again.
        for tasks in overloaded:
            for stage in program.stages:
                program.lp += program.count(stage, tasks) <= (len(tasks) - 1) * program.open[stage]


def write_model(network: Graph, cycle_time: Number, layout: str, path: Path) -> None:
    """Write the model with its exact coefficients, in the format that the extension names."""
    from exact.mip.program import Program, Sizes

    if path.suffix.lower() not in (".lp", ".mps"):
        raise InputError(f"{path}: a model is written as .lp or .mps")
    problem = Problem.of(Network.of(network), cycle_time, layout)
    horizon = problem.longest_line if problem.network.rules else len(best_of_four(problem)[1])
    program = Program(problem, Sizes.exact(problem), horizon)
    for row in program.rows():
        program.lp += row
    with replacing(path) as draft:
        (program.lp.writeLP if path.suffix.lower() == ".lp" else program.lp.writeMPS)(str(draft))


def _widen(problem: Problem, known: Knowledge, horizon: int, deadline: float) -> None:
    """Solve within HUP's horizon and, while the rules leave no balance in it, in longer ones."""
    while known.plan is None or known.least_stages < len(known.plan):
        optimise(problem, known, horizon, deadline)
        if known.least_stages <= horizon or horizon >= problem.longest_line or known.interrupted:
            return
        horizon = min(horizon + max(2, horizon // 2), problem.longest_line)


def _refuted(problem: Problem, deadline: float) -> bool:
    known = Knowledge()
    if time.perf_counter() < deadline:
        _widen(problem, known, len(best_of_four(problem)[1]), deadline)
    if known.interrupted:
        raise KeyboardInterrupt
    return known.least_stages > problem.longest_line
