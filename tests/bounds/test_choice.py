"""The reduction and the quick bounds where a stage may have more stations than it must."""

import math
import random
from itertools import combinations

import pytest

from tests.support.brute_force import NOTHING, Model, fewest_stations
from tests.support.effort import cases
from tests.support.networks import add_random_choice, add_random_limits, network, random_network
from tests.support.runs import problem_for
from ushape.bounds.limits import limit_weightings
from ushape.bounds.packing import quick_bounds, weightings

KINDS = [[], ["on_time"], ["models"], ["max_sum"], ["max_kinds"], None]


def drawn(rng, kinds, choice=True):
    cycle_time = rng.choice([5, 10, 24])
    graph = random_network(rng, rng.randint(1, 6), cycle_time)
    graph.clear_edges()
    limits = {} if kinds == [] else add_random_limits(rng, graph, cycle_time, kinds)
    if "spread" in limits and rng.random() < 0.3:  # a short task that forces many stations
        graph.nodes["1"]["sd"] = rng.randint(1, 3 * cycle_time)
    if "peak" in limits and rng.random() < 0.5:  # so that some tasks do not fit alone
        limits["peak"] = rng.choice([1, 1.05, 1.15])
    return graph, cycle_time, limits | (add_random_choice(rng, graph) if choice else {})


@pytest.mark.thorough
@pytest.mark.parametrize("choice", [False, True])
@pytest.mark.parametrize("kinds", KINDS, ids=str)
def test_no_stage_outweighs_its_layers(kinds, choice):
    rng = random.Random(0)
    for _ in range(cases(100, 1000)):
        graph, cycle_time, limits = drawn(rng, kinds, choice)
        problem, model = (
            problem_for(graph, cycle_time, **limits),
            Model(graph, cycle_time, **limits),
        )
        found = [weighting for _, weighting in limit_weightings(problem)]
        found += weightings(problem.rests, problem.reduced, problem.cycle_time, problem.most_layers)
        for size in range(1, len(graph) + 1):
            for tasks in combinations(range(len(graph)), size):
                stations = model.fewest(frozenset(str(task + 1) for task in tasks), NOTHING)
                if stations < math.inf:
                    layers = stations - sum(problem.full_stations[task] for task in tasks)
                    assert layers in problem.layer_choices
                    assert layers == 1 or not any(problem.reduced[task] for task in tasks)
                    for weights, capacity in found:
                        assert sum(weights[task] for task in tasks) <= layers * capacity


@pytest.mark.thorough
@pytest.mark.parametrize("choice", [False, True])
@pytest.mark.parametrize("kinds", KINDS, ids=str)
def test_no_bound_is_above_the_optimum(kinds, choice):
    rng = random.Random(1)
    for _ in range(cases(30, 600)):
        graph, cycle_time, limits = drawn(rng, kinds, choice)
        bounds = quick_bounds(problem_for(graph, cycle_time, **limits))
        assert max(bounds.values()) <= fewest_stations(graph, cycle_time, "straight", **limits)


def test_tasks_that_are_long_by_their_margins_may_be_more_than_their_stations():
    each = [1, 2, 3, 4]
    graph = network([1] * 4, sd=dict.fromkeys(each, 6), tool=dict.fromkeys(each, "saw"))
    limits = {"spread": "sd", "on_time": 0.95, "max_kinds": {"tool": 1}, "max_parallel": 3}
    problem = problem_for(graph, 10, **limits)
    assert all(problem.long)
    assert max(quick_bounds(problem).values()) == fewest_stations(graph, 10, **limits) == 3


@pytest.mark.parametrize(
    ("name", "graph", "limits", "stations"),
    [
        ("whole_parts", network([7] * 4), {}, 4),
        ("whole_parts", network([5.1] * 7), {}, 5),
        ("long_tasks", network([11] * 3), {}, 6),
        ("longest_task", network([1], sd={1: 20}), {"spread": "sd", "on_time": 0.95}, 4),
        (
            "on_time",
            network([4] * 9, sd=dict.fromkeys(range(1, 10), 3)),
            {"spread": "sd", "on_time": 0.95},
            7,
        ),
    ],
)
def test_each_bound_sees_more_than_the_total_time(name, graph, limits, stations):
    bounds = quick_bounds(problem_for(graph, 10, max_parallel=2, **limits))
    assert bounds["total_time"] < bounds[name] == stations
