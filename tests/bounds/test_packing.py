import random

import pytest

from tests.support.brute_force import fewest_stations, possible_stages
from tests.support.networks import network, random_network
from ushape.bounds.packing import quick_bounds, weightings
from ushape.model.network import Network
from ushape.model.problem import Problem


def test_no_stage_outweighs_a_weighting():
    rng = random.Random(0)
    for _ in range(400):
        cycle_time = rng.randint(1, 24)
        problem = Problem.of(Network.of(random_network(rng, 7, cycle_time)), cycle_time)
        stages = possible_stages(problem)
        for weights, capacity in weightings(problem.rests, problem.long, cycle_time):
            assert max(sum(weights[task] for task in tasks) for tasks in stages) <= capacity


def test_no_bound_is_above_the_optimum_even_without_precedence():
    rng = random.Random(1)
    for _ in range(200):
        cycle_time = rng.randint(1, 24)
        graph = random_network(rng, rng.randint(1, 6), cycle_time)
        graph.clear_edges()
        bounds = quick_bounds(Problem.of(Network.of(graph), cycle_time))
        assert max(bounds.values()) <= fewest_stations(graph, cycle_time, "straight")


@pytest.mark.parametrize(
    ("name", "times", "stations"),
    [
        ("long_tasks", [101, 101, 101], 6),
        ("halves", [51, 51, 51], 3),
        ("thirds", [34] * 5, 3),
        ("martello_toth", [91, 91, 91, 10], 4),
        ("dual_feasible", [26] * 7, 3),
    ],
)
def test_each_bound_sees_more_than_the_total_time(name, times, stations):
    bounds = quick_bounds(Problem.of(Network.of(network(times)), 100))
    assert bounds["total_time"] == -(-sum(times) // 100) < bounds[name] == stations
