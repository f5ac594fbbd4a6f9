"""Cycle times on the grid of a network's ticks."""

import math
from dataclasses import replace
from fractions import Fraction

from ushape.basics.numbers import decimal_places
from ushape.model.holding import Holding
from ushape.model.network import Network
from ushape.model.problem import Plan, Problem


def grid_through(network: Network, cycle_time: Fraction) -> Network:
    """Return the network in ticks that are fine enough for a cycle time to lie on their grid."""
    scale = math.lcm(network.scale, cycle_time.denominator)
    if scale == network.scale:
        return network
    if (places := decimal_places(scale)) is not None:
        scale = 10**places
    ticks = tuple(time * (scale // network.scale) for time in network.ticks)
    return replace(network, ticks=ticks, scale=scale)


def at_ticks(problem: Problem, cycle_time: int) -> Problem:
    """Return the problem at another cycle time, given in the network's ticks."""
    network = problem.network
    return Problem.of(network, Fraction(cycle_time, network.scale), problem.layout)


def needs(problem: Problem) -> list[int]:
    """Return what each task needs alone, rounded up to the grid, which changes no station count."""
    finer = problem.scale // problem.network.scale
    return [-(-need // finer) for need in problem.needs]


def least_cycle_time(problem: Problem, stations: int, parallel: bool = True) -> int:
    """Return the bound from the total time."""
    total = sum(problem.network.ticks)
    return max(1, -(-total // stations), 0 if parallel else max(needs(problem)))


def ample_cycle_time(problem: Problem) -> int:
    """Return a cycle time beyond which a longer one allows nothing more."""
    return max(1, -(-problem.most_needed * problem.network.scale // problem.scale))


def tightest(problem: Problem, plan: Plan) -> int:
    """Return the shortest cycle time that leaves each stage as it is."""
    ticks, limits = problem.network.ticks, problem.network.limits
    if not limits.binding:
        loads = [(*front, *back) for front, back in plan]
        return max(1, *(-(-sum(ticks[t] for t in s) // problem.stations_for(s)) for s in loads))
    # A short task must stay short beside a long one, and fit a stage of its own.
    alone: Plan = [([task], []) for task in range(len(problem))] if limits.long_tasks_help else []
    cycle_time = problem.cycle_time * problem.network.scale
    return max(
        -(-use.used * cycle_time // (use.allowed * problem.scale)) or 1
        for legs in (*plan, *alone)
        for use in Holding.of(problem, *legs).uses()
        if use.limit in ("cycle_time", "peak", "on_time")
    )


def end_of_span(problem: Problem, cycle_time: int) -> int:
    """Return the last cycle time at which every task needs the stations that it does here."""
    ends = (
        (need - 1) // ((need - 1) // cycle_time) for need in needs(problem) if need > cycle_time
    )
    return min(ends, default=ample_cycle_time(problem))
