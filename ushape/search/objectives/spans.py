"""Cycle times on the grid of a network's ticks."""

import math
from fractions import Fraction

from ushape.model.holding import Holding, stations_in
from ushape.model.network import Network
from ushape.model.problem import Plan, Problem


def at_ticks(problem: Problem, cycle_time: int) -> Problem:
    """Return the problem at another cycle time, given in the network's ticks."""
    network = problem.network
    return Problem.of(network, Fraction(cycle_time, network.scale), problem.layout)


def needs(problem: Problem) -> list[int]:
    """Return what each task needs alone, rounded up to the grid, which changes no station count."""
    finer = problem.scale // problem.network.scale
    return [-(-need // finer) for need in problem.needs]


def least_cycle_time(problem: Problem, stations: int, parallel: bool = True) -> int:
    """Return the bound from the total time, the machines, and the caps on stations."""
    network, alone = problem.network, needs(problem)
    capped = (-(-alone[task] // cap) for task, cap in network.rules.caps.items())
    shared = -(-sum(network.ticks) // stations)
    return max(_floor(network), shared, 0 if parallel else max(alone), *capped)


def _floor(network: Network) -> int:
    """Return the shortest cycle time on the grid that the machines allow."""
    return max(1, math.ceil(network.least_cycle_time * network.scale))


def ample_cycle_time(problem: Problem) -> int:
    """Return a cycle time beyond which a longer one allows nothing more."""
    network = problem.network
    return max(_floor(network), -(-problem.most_needed * network.scale // problem.scale))


def tightest(problem: Problem, plan: Plan) -> int:
    """Return the shortest cycle time at which no stage needs more stations."""
    network, ticks = problem.network, problem.network.ticks
    if not network.limits.binding:
        loads = ((sum(ticks[t] for t in (*f, *b)), stations_in(problem, f, b)) for f, b in plan)
        return max(_floor(network), *(-(-load // stations) for load, stations in loads))
    uses = [use for legs in plan for use in Holding.of(problem, *legs).uses()]
    if network.limits.z and not problem.by_choice:  # a short task stays short beside a long one
        alone = (Holding.of(problem, [task]) for task in range(len(problem)))
        uses += [use for holding in alone for use in holding.uses() if use.limit != "peak"]
    cycle_time = problem.cycle_time * network.scale
    timed = (use for use in uses if use.limit in ("cycle_time", "peak", "on_time"))
    return max(
        _floor(network), *(-(-u.used * cycle_time // (u.allowed * problem.scale)) for u in timed)
    )


def end_of_span(problem: Problem, cycle_time: int) -> int:
    """Return the last cycle time at which every stage may have the stations that it may here."""
    by_choice = problem.network.limits.max_parallel * cycle_time
    ends = ((need - 1) // ((need - 1) // cycle_time) for need in needs(problem) if need > by_choice)
    return min(ends, default=ample_cycle_time(problem))
