"""Pushing changes the order of two stages exactly when precedence lets it."""

import random
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

from tests.support.networks import random_network
from ushape.heuristic.steps import single_pass
from ushape.model.feasibility import violations
from ushape.model.network import Network
from ushape.model.problem import LAYOUTS, Problem
from ushape.search.kernels.annealing.pushing import push_past
from ushape.search.lines.annealing import _line, _plan, _Start
from ushape.search.machinery.arrays import Precedence


def must_precede(problem, plan):
    """The stages, with a path to each that has to be nearer the bend."""
    where = {
        task: (stage, leg)
        for stage, legs in enumerate(plan)
        for leg, tasks in enumerate(legs)
        for task in tasks
    }
    graph = nx.empty_graph(len(plan), nx.DiGraph)
    for task, successors in enumerate(problem.network.successors):
        for (first, leg), (second, other_leg) in ((where[task], where[s]) for s in successors):
            if leg == other_leg:
                graph.add_edge(*sorted((first, second)))
    return graph


def pushes(layout, most):
    """Yield, for pairs of stages on random lines, whether they can change order and did."""
    rng = random.Random(0)
    for seed in range(25):
        problem = Problem.of(Network.of(random_network(rng, 14, 20)), 20, layout)
        tasks, plan = Precedence(problem.network).tasks(problem), single_pass(problem, "we")
        start = _Start(plan, [1] * len(plan))
        graph = must_precede(problem, plan)
        for near, far in combinations(range(len(plan)), 2):
            line = _line(tasks, np.zeros(14), start, np.random.default_rng([seed, near, far]))
            before = line.place.copy()
            done = push_past(tasks, line, np.zeros(most, np.int64), before[near], before[far])
            assert not violations(problem, _plan(line))
            assert line.place[near] > line.place[far] if done else (line.place == before).all()
            yield not nx.has_path(graph, near, far), done, np.count_nonzero(line.place != before)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_it_fails_only_where_one_stage_waits_for_the_other(layout):
    can, did, moved = np.array(list(pushes(layout, most=14))).T
    assert (can == did).all()
    assert 0.1 < did.mean() < 0.9
    assert moved.max() >= 3


def test_it_moves_no_more_stages_than_it_has_room_to_list():
    assert max(moved for *_, moved in pushes("u", most=2)) == 2
