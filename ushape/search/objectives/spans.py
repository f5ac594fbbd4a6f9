"""Cycle times on the grid of a network's ticks."""

from fractions import Fraction

from ushape.model.problem import Plan, Problem


def least_cycle_time(problem: Problem, stations: int, parallel: bool = True) -> int:
    """Return the bound from the total time, in the network's ticks."""
    ticks = problem.network.ticks
    return max(1, -(-sum(ticks) // stations), 0 if parallel else max(ticks))


def tightest(problem: Problem, plan: Plan) -> int:
    """Return the shortest cycle time, in the network's ticks, that leaves each stage as it is."""
    ticks, loads = problem.network.ticks, [(*front, *back) for front, back in plan]
    return max(
        1, *(-(-sum(ticks[t] for t in load) // problem.stations_for(load)) for load in loads)
    )


def at_ticks(problem: Problem, cycle_time: int) -> Problem:
    """Return the problem at another cycle time, given in the network's ticks."""
    network = problem.network
    return Problem.of(network, Fraction(cycle_time, network.scale), problem.layout)


def end_of_span(problem: Problem, cycle_time: int) -> int:
    """Return the last cycle time at which every task needs the stations that it does here."""
    ticks = problem.network.ticks
    ends = ((time - 1) // ((time - 1) // cycle_time) for time in ticks if time > cycle_time)
    return min(ends, default=sum(ticks))
