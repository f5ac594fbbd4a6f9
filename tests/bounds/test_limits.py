import random

import pytest

from tests.support.brute_force import fewest_stations
from tests.support.networks import LIMIT_KINDS, add_random_limits, network, random_network
from tests.support.runs import problem_for, stages_within_limits
from ushape.bounds.limits import limit_weightings
from ushape.bounds.packing import quick_bounds
from ushape.search.machinery.limit_arrays import rests_with_margins

KINDS = [[kind] for kind in LIMIT_KINDS if kind != "crossing"] + [None]


@pytest.mark.parametrize("kinds", KINDS, ids=str)
def test_no_stage_outweighs_a_weighting(kinds):
    for problem, stages in stages_within_limits(random.Random(0), 100, kinds):
        weightings = [weighting for _, weighting in limit_weightings(problem)]
        weightings.append((problem.rests, problem.cycle_time))
        if problem.network.limits.z:
            weightings.append(rests_with_margins(problem))
            assert min(weightings[-1][0]) >= 0
        for weights, capacity in weightings:
            assert max(sum(weights[task] for task in tasks) for tasks in stages) <= capacity


@pytest.mark.parametrize("kinds", KINDS, ids=str)
def test_no_bound_is_above_the_optimum_even_without_precedence(kinds):
    rng = random.Random(1)
    for _ in range(120):
        graph = random_network(rng, rng.randint(1, 5), 12)
        graph.clear_edges()
        limits = add_random_limits(rng, graph, 12, kinds)
        bounds = quick_bounds(problem_for(graph, 12, **limits))
        assert max(bounds.values()) <= fewest_stations(graph, 12, "straight", **limits)


def column(*values):
    return dict(enumerate(values, 1))


@pytest.mark.parametrize(
    ("name", "graph", "limits", "stations"),
    [
        ("max_sum:x", network([1] * 3, x=column(3, 3, 3)), {"max_sum": {"x": 5}}, 3),
        ("max_kinds:x", network([1] * 3, x=column(*"abc")), {"max_kinds": {"x": 2}}, 2),
        ("max_kinds:x", network([4, 4, 4, 1], x=column(*"aaab")), {"max_kinds": {"x": 1}}, 3),
        (
            "peak:A",
            network([4, 4], A=column(7, 7), B=column(1, 1)),
            {"models": {"A": 1, "B": 1}, "peak": 1.2},
            2,
        ),
        ("pooled_variance", network([4, 4], x=column(1, 1)), {"spread": "x", "on_time": 0.95}, 2),
        ("on_time", network([4] * 4, x=column(1, 1, 1, 1)), {"spread": "x", "on_time": 0.95}, 3),
    ],
)
def test_each_bound_sees_more_than_the_total_time(name, graph, limits, stations):
    bounds = quick_bounds(problem_for(graph, 10, **limits))
    assert bounds["total_time"] < bounds[name] == stations
