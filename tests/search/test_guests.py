"""A task that breaks the peak alone may still fit beside a long task. No proof may deny that."""

import math
import random
from fractions import Fraction

import pytest

import ushape
from tests.support.brute_force import fewest_stations, shortest_cycle_time
from tests.support.effort import cases
from tests.support.networks import network, random_network
from tests.support.runs import LAYOUTS, problem_for
from ushape.model.conflict import misfits
from ushape.model.holding import Holding

PAIR = network([11, 8], A={1: 11, 2: 16}, B={1: 11, 2: 0})
LIMITS = {"models": {"A": 1, "B": 1}, "peak": Fraction(7, 5)}


def test_the_pair_shares_a_stage_under_either_objective_and_from_a_start():
    line = ushape.solve(PAIR, 10, **LIMITS)
    assert (line.stations, line.status) == (2, "optimal")
    for start in (None, line):
        result = ushape.solve(PAIR, stations=2, start=start, **LIMITS)
        assert (result.cycle_time, result.status) == (10, "optimal")


def guests(problem):
    broken = {task for task in range(len(problem)) if not Holding.of(problem, [task]).fits}
    return broken - {task for task, _ in misfits(problem)}


def with_options(rng):
    """Some short tasks are done on one of the two models only."""
    graph = random_network(rng, rng.randint(3, 6), 10)
    for _, node in graph.nodes(data=True):
        shift = node["time"] if node["time"] < 10 and rng.random() < 0.4 else 0
        node.update(A=node["time"] + shift, B=node["time"] - shift)
    return graph


@pytest.mark.thorough
@pytest.mark.parametrize("layout", LAYOUTS)
def test_lines_with_guests_are_found_and_proved(layout):
    rng, limits, placed = random.Random(0), LIMITS | {"peak": Fraction(6, 5)}, 0
    while placed < cases(5, 100):
        graph = with_options(rng)
        if not guests(problem_for(graph, 10, layout, **limits)):
            continue
        if (optimum := fewest_stations(graph, 10, layout, **limits)) == math.inf:
            with pytest.raises(ushape.InfeasibleError):
                ushape.solve(graph, 10, None, layout, **limits)
            continue
        result = ushape.solve(graph, 10, None, layout, tidy=placed % 2 == 0, **limits)
        assert result.stations == result.lower_bound == optimum
        result = ushape.solve(graph, None, None, layout, stations=optimum, **limits)
        shortest = shortest_cycle_time(graph, optimum, layout, **limits)
        assert result.cycle_time == result.lower_bound == shortest
        placed += 1
