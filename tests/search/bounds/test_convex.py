"""The LP over convex stages, against stages and optima found by brute force."""

import random

import networkx as nx

from tests.support.brute_force import fewest_stations, possible_stages
from tests.support.networks import chain, network, random_network
from ushape.bounds.packing import lower_bound
from ushape.model.network import Network
from ushape.model.problem import Problem
from ushape.search.bounds.convex import convex_stages, convex_weighting
from ushape.search.machinery.arrays import Precedence
from ushape.search.machinery.clock import Clock


def arguments(graph, cycle_time):
    problem = Problem.of(Network.of(graph), cycle_time, "straight")
    return problem, (problem.network, Precedence(problem.network).tasks(problem), Clock())


def test_the_list_has_each_stage_that_leaves_out_no_task_between_two_of_its_own():
    rng = random.Random(0)
    for _ in range(150):
        graph = random_network(rng, rng.randint(1, 9), 20)
        problem, given = arguments(graph, 20)
        closure = nx.convert_node_labels_to_integers(nx.transitive_closure_dag(graph))
        convex = [
            stage
            for stage in possible_stages(problem)
            if not any(
                closure.pred[task].keys() & stage and closure.succ[task].keys() & stage
                for task in closure.nodes - stage
            )
        ]
        listed = [tuple(sorted(set(row) - {len(graph)})) for row in convex_stages(*given).tolist()]
        assert sorted(listed) == sorted(convex)


def test_the_bound_never_passes_the_optimum_and_often_beats_the_quick_ones():
    rng, stronger = random.Random(1), 0
    for _ in range(150):
        graph = random_network(rng, rng.randint(2, 9), 20)
        problem, given = arguments(graph, 20)
        bound = convex_weighting(*given).stages + problem.extra_stations
        assert bound <= fewest_stations(graph, 20, "straight")
        stronger += bound > lower_bound(problem)
    assert stronger >= 10


def test_too_many_stages_give_no_bound():
    assert convex_weighting(*arguments(network([1] * 600), 3)[1]) is None


def test_a_list_that_the_clock_cuts_short_gives_no_bound():
    network, tasks, _ = arguments(chain(4, 9, 6), 10)[1]
    assert convex_weighting(network, tasks, Clock(deadline=0)) is None
