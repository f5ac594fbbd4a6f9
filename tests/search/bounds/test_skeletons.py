"""A skeleton never needs more stages than its network, and shows what packing alone cannot."""

import math
import random

import networkx as nx
import numpy as np
import pytest

from tests.support.brute_force import fewest_stations
from tests.support.effort import cases
from tests.support.networks import add_random_limits, add_random_rules, chain, random_network
from ushape.model.limits import Limits
from ushape.model.network import Network
from ushape.model.problem import LAYOUTS, Problem
from ushape.search.bounds.skeletons import skeleton, too_few
from ushape.search.machinery.arrays import Precedence
from ushape.search.machinery.clock import Clock
from ushape.search.objectives.stages import Resources, StageSearch


def fewest_stages(problem):
    graph = nx.DiGraph()
    graph.add_nodes_from((task, {"time": time}) for task, time in enumerate(problem.times))
    graph.add_edges_from(
        (task, after) for task, run in enumerate(problem.network.successors) for after in run
    )
    return fewest_stations(graph, problem.cycle_time, problem.layout) - problem.extra_stations


def solved(layout, count):
    """Yield problems, some with rules or limits, and the fewest stages by brute force."""
    rng = random.Random(0)
    for number in range(count):
        graph = random_network(rng, rng.randint(3, 8), 20)
        limits = add_random_limits(rng, graph, 20) if number % 3 == 1 else {}
        graph = add_random_rules(rng, graph) if number % 3 == 2 else graph
        if (stations := fewest_stations(graph, 20, layout, **limits)) < math.inf:
            problem = Problem.of(Network.of(graph, Limits.of(limits)), 20, layout)
            yield problem, stations - problem.extra_stations


def refutes(problem, stages):
    """With a guide by which every size of skeleton is worth a try."""
    guide = np.full(len(problem), 1e9)
    return too_few(problem, stages, guide, lambda part: fewest_stages(part) <= stages)


@pytest.mark.thorough
@pytest.mark.parametrize("layout", LAYOUTS)
def test_it_never_refutes_the_optimum_and_often_one_stage_fewer(layout):
    refuted = 0
    for problem, stages in solved(layout, cases(80, 240)):
        assert not refutes(problem, stages)
        refuted += refutes(problem, stages - 1)
    assert refuted > cases(10, 30)


@pytest.mark.thorough
@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_search_takes_over_only_a_true_bound(layout):
    for problem, stages in solved(layout, cases(40, 120)):
        resources = Resources(Precedence(problem.network), seed=0, memory=10**7)
        search = StageSearch(problem, resources, limit=stages)
        search._try_skeletons(Clock())
        assert search.findings.least <= stages


def test_it_keeps_the_stations_by_choice():
    problem = Problem.of(Network.of(chain(6, 6, 6, 0), Limits.of({"max_parallel": 2})), 10)
    part = skeleton(problem, [0, 1, 2])
    search = StageSearch(part, Resources(Precedence(part.network), seed=0, memory=10**7))
    search.finish(Clock())
    assert search.findings.least == 2


def test_it_keeps_the_order_through_the_tasks_that_it_leaves_out():
    problem = Problem.of(Network.of(chain(7, 0, 4, 0, 3, 0, 6, 0)), 10)
    assert fewest_stages(skeleton(problem, [0, 2, 4, 6])) == 3
    resources = Resources(Precedence(problem.network), seed=0, memory=10**7)
    search = StageSearch(problem, resources, limit=2)
    assert not search.findings.done
    search._try_skeletons(Clock())
    assert search.findings.least == 3
