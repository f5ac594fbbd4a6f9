"""What a stage costs the annealing, and what an exchange adds to that."""

import math
from typing import NamedTuple

from ushape.search.kernels.annealing.line import Line, Part
from ushape.search.kernels.jit import helper
from ushape.search.kernels.problem.tasks import Tasks


class Prices(NamedTuple):
    """Times are shares of the cycle time.

    An overloaded stage costs a `fine`, its `overload`, and the `excess` of its weight over 1. The
    last sees what time alone does not: a stage that is one tick too full can hide half a stage of
    tasks that fit nowhere else. All this is raised by the penalties of its tasks.

    Any other stage earns `gathering` times the square of its idle time, so that idle time gathers
    in few stages until one is empty.
    """

    fine: float
    overload: float
    excess: float
    gathering: float


@helper
def rise_in_cost(
    tasks: Tasks,
    line: Line,
    prices: Prices,
    parts: tuple[Part, Part],
    strains: tuple[float, float],
    may_close: bool,
) -> float:
    """Return what an exchange adds if it leaves these `strains`; infinity if it is forbidden."""
    (here, a, b), (there, c, d) = parts
    rest = line.rests[a] + line.rests[b] - line.rests[c] - line.rests[d]
    long = line.long[a] + line.long[b] - line.long[c] - line.long[d]
    if max(line.long_tasks[here] - long, line.long_tasks[there] + long) > 1:
        return math.inf
    if not may_close and (line.load[here] == rest or line.load[there] == -rest):
        return math.inf
    weight = line.weights[a] + line.weights[b] - line.weights[c] - line.weights[d]
    penalty = line.penalties[a] + line.penalties[b] - line.penalties[c] - line.penalties[d]
    rise, tick = 0.0, 1 / tasks.cycle_time
    for stage, sign, strain in ((here, -1, strains[0]), (there, 1, strains[1])):
        idle = tasks.cycle_time - line.load[stage]
        held, dearer = line.weight[stage], line.penalty[stage]
        after = _strained(tick * (idle - sign * rest), strain)
        rise += _cost(prices, after, held + sign * weight, dearer + sign * penalty)
        rise -= _cost(prices, _strained(tick * idle, line.strain[stage]), held, dearer)
    return rise


@helper
def _strained(idle: float, strain: float) -> float:
    """Return the idle time as it counts: a stage that breaks a limit is overloaded."""
    return min(0.0, idle) - strain if strain else idle


@helper
def _cost(prices: Prices, idle: float, weight: float, penalty: float) -> float:
    price = prices.fine - prices.overload * idle + prices.excess * max(0.0, weight - 1)
    return price * (1 + penalty) if idle < 0 else -prices.gathering * idle * idle
