"""The integer program with no start and no bound to hide behind."""

import math

from exact.mip.stages import Knowledge, optimise, widest_horizon
from ushape.model.balance import Balance
from ushape.model.limits import Limits
from ushape.model.network import Network
from ushape.model.problem import Problem


def bare(graph, cycle_time, layout="u", **limits):
    """The optimum of the model alone: no start, no bound, and a stage for every task."""
    problem, known = (
        Problem.of(Network.of(graph, Limits.of(limits)), cycle_time, layout),
        Knowledge(),
    )
    optimise(problem, known, widest_horizon(problem), math.inf)
    if known.plan is None:
        assert known.least_layers > widest_horizon(problem)
        return math.inf
    stations = Balance(problem, known.plan).stations
    assert known.least_layers + problem.extra_stations == stations
    return stations
