"""A state is dismissed only for another that needs no more stages, by brute force."""

import random
from functools import cache
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

from tests.support.brute_force import fewest_stations
from tests.support.effort import cases
from tests.support.networks import LIMIT_KINDS, add_random_limits, network, random_network
from tests.support.runs import LAYOUTS, arguments_of_run, problem_for
from ushape.model.closure import members
from ushape.model.conflict import misfits
from ushape.search.kernels.beam.dominance import has_better
from ushape.search.kernels.beam.layer import SIZE, START, keep
from ushape.search.lines.beam import _work
from ushape.search.machinery.arrays import to_bits


def dismisser(problem):
    """Return a function that says whether one set of tasks left is dismissed for another."""
    tasks, rules, goal = arguments_of_run(problem, 2, width=2)
    layer = (work := _work(tasks, goal)).layer

    def dismissed(left, other):
        layer.buckets[:], layer.proof.dropped[:] = 0, False
        layer.counts[START], layer.counts[SIZE] = 1, 0
        for state in (left, other):
            key = np.bitwise_xor.reduce(goal.priorities.keys[list(members(state))])
            keep(layer, to_bits([state], 64 * layer.states.shape[1])[0], key, 0.0, 0)
        return has_better(tasks, rules, goal, work, 0)

    return dismissed


def convex_sets(graph):
    """The sets of task numbers that a U can have left."""
    ids, reach = list(graph), nx.transitive_closure_dag(graph)
    for bits in range(1, 1 << len(ids)):
        tasks = {ids[task] for task in members(bits)}
        outside = (task for task in ids if task not in tasks)
        if not any(tasks & set(reach.pred[t]) and tasks & set(reach.succ[t]) for t in outside):
            yield bits


def dismissals(graph, cycle_time, layout, limits):
    """Hold each dismissal against the stages that the two states need, and count them."""
    problem, ids, count = problem_for(graph, cycle_time, layout, **limits), list(graph), 0
    if any(misfits(problem)):
        return 0

    @cache
    def stages(left):
        rest = nx.DiGraph(graph.subgraph(ids[task] for task in members(left)))
        full = sum(problem.full_stations[task] for task in members(left))
        return fewest_stations(rest, cycle_time, layout, **limits) - full

    dismissed = dismisser(problem)
    for one, other in combinations(convex_sets(graph), 2):
        if (one ^ other).bit_count() <= 2:
            verdicts = dismissed(one, other), dismissed(other, one)
            assert not all(verdicts)
            assert not verdicts[0] or stages(other) <= stages(one)
            assert not verdicts[1] or stages(one) <= stages(other)
            count += any(verdicts)
    return count


@pytest.mark.thorough
@pytest.mark.parametrize("kinds", [(), *([kind] for kind in LIMIT_KINDS), None], ids=str)
def test_the_state_that_is_kept_needs_no_more_stages(kinds):
    rng, count = random.Random(11), 0
    for _ in range(cases(25, 120)):
        graph = random_network(rng, 5, 12)
        limits = {} if kinds == () else add_random_limits(rng, graph, 12, kinds)
        count += dismissals(graph, 12, rng.choice(LAYOUTS), limits)
    assert count > cases(200, 1000)


def test_a_long_task_is_not_taken_from_those_that_need_its_room():
    graph = network([11, 3, 3], A={1: 11, 2: 6, 3: 6}, B={1: 11})
    limits = {"models": {"A": 1, "B": 1}, "peak": 1.15}
    assert not dismisser(problem_for(graph, 10, **limits))(0b111, 0b110)
    assert dismissals(graph, 10, "u", limits)


@pytest.mark.parametrize(("apart", "dismissed"), [({}, True), ({1: "x", 3: "x"}, False)])
def test_a_task_that_a_rule_names_stands_in_for_no_other(apart, dismissed):
    assert dismisser(problem_for(network([3, 4, 5], apart=apart), 10))(0b110, 0b101) == dismissed
