"""Which linear program gets a turn, and how often."""

from types import SimpleNamespace

import numpy as np
import pytest

from tests.support.networks import chain, network
from ushape.model.network import Network
from ushape.model.problem import Problem
from ushape.search.bounds.learning import Learning
from ushape.search.bounds.pool import Pool
from ushape.search.machinery.arrays import Precedence, to_bits
from ushape.search.machinery.clock import Clock


def learning_of(graph, cycle_time, layout):
    """Return the pool, and a function that takes one step after a run that met only the start."""
    problem = Problem.of(Network.of(graph), cycle_time, layout)
    tasks = Precedence(problem.network).tasks(problem)
    pool, rng = Pool(tasks), np.random.default_rng(0)
    start = to_bits([(1 << len(graph)) - 1], len(graph))[0]
    run = SimpleNamespace(depth=0, leader=lambda _: start, sample=lambda _: start)
    learning = Learning(problem, tasks, pool)
    return pool, lambda steps: learning.step(run, steps, 1, rng, Clock())


@pytest.mark.parametrize(("layout", "least"), [("straight", 3), ("u", 2)])
def test_convex_stages_bound_a_straight_line_only(layout, least):
    pool, step = learning_of(chain(4, 9, 6), 10, layout)
    assert step(10**9)
    assert pool.least_layers == least


def test_an_lp_that_finds_nothing_gets_few_steps():
    pool, step = learning_of(network([1] * 40), 10, "u")
    assert not step(1_000)
    while step(1_000_000):
        pass
    assert 50_000 < pool.lp.steps < 150_000
