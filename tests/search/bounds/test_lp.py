"""No stage outweighs what the packing LP proposes, or what the pool makes of it."""

import random
from fractions import Fraction

import numpy as np
import pytest

from tests.support.brute_force import possible_stages
from tests.support.effort import cases
from tests.support.networks import add_random_limits, network, random_network
from tests.support.runs import LAYOUTS, drawn_with_choice, problem_for, stages_of_lines, tasks_of
from ushape.model.conflict import misfits
from ushape.search.bounds import pricing
from ushape.search.bounds.lp import PackingLP
from ushape.search.bounds.pool import Pool
from ushape.search.machinery.clock import Clock


@pytest.mark.thorough
def test_no_stage_outweighs_the_lp():
    rng, found = random.Random(4), 0
    for _ in range(cases(60, 200)):
        cycle_time = rng.choice([10, 37, 10**9])
        problem = problem_for(random_network(rng, 9, cycle_time), cycle_time)
        stages = possible_stages(problem)
        lp = PackingLP(tasks_of(problem))
        for share in (1, 0.7, 0.5):
            left = np.array([rng.random() < share for _ in range(9)])
            weighting, solved = lp.solve(left, np.zeros(9), 100, Clock())
            assert solved
            if weighting:
                assert (
                    max(sum(weighting.weights[t] for t in s) for s in stages) <= weighting.capacity
                )
                found += (
                    Fraction(sum(weighting.weights), weighting.capacity)
                    > sum(problem.rests) / cycle_time
                )
    assert found > cases(60, 200)


def learnt(problem, stages, rng):
    """Let a pool learn from some states, and hold all that it then says against the stages."""
    pool = Pool.of(problem, tasks_of(problem))
    before = pool.guide.sum()
    for share in (1, 1, 1, 0.8, 0.6):
        pool.learn(np.array([rng.random() < share for _ in problem.times]), Clock())
    table = pool.table().astype(np.int64)
    assert max(table[list(tasks)].sum(axis=0).max() for tasks in stages) <= pool.capacity
    assert np.abs(table).sum(axis=0).max() < 2**31
    covered, masks, count = {0}, [sum(1 << task for task in tasks) for tasks in stages], 0
    while (1 << len(problem)) - 1 not in covered:
        covered, count = {tasks | mask for tasks in covered for mask in masks}, count + 1
    assert pool.least_layers <= count
    return pool.guide.sum() > before + 0.01


@pytest.mark.thorough
def test_no_stage_outweighs_the_pool():
    rng, raised = random.Random(5), 0
    for _ in range(cases(60, 150)):
        cycle_time = rng.choice([10, 37, 10**5 + 3, 10**9])
        problem = problem_for(random_network(rng, 7, cycle_time), cycle_time)
        raised += learnt(problem, possible_stages(problem), rng)
    assert raised > cases(3, 10)


@pytest.mark.thorough
@pytest.mark.parametrize("branches", [pricing._BRANCHES, 120], ids=["whole", "cut short"])
def test_no_stage_outweighs_the_pool_under_limits(branches, monkeypatch):
    monkeypatch.setattr(pricing, "_BRANCHES", branches)
    monkeypatch.setattr(pricing, "_MOST_BRANCHES", branches)
    rng, raised = random.Random(6), 0
    for _ in range(cases(50, 150)):
        cycle_time, layout = rng.choice([10, 24]), rng.choice(LAYOUTS)
        graph = random_network(rng, 6, cycle_time)
        limits = add_random_limits(rng, graph, cycle_time)
        stages = stages_of_lines(graph, cycle_time, layout, limits)
        if all((task,) in stages for task in range(6)):
            raised += learnt(problem_for(graph, cycle_time, layout, **limits), stages, rng)
    assert raised > cases(2, 10)


@pytest.mark.thorough
@pytest.mark.parametrize("kinds", [(), None], ids=["plain", "limits"])
def test_no_layer_outweighs_the_pool_with_stations_by_choice(kinds):
    rng, raised, count = random.Random(8), 0, cases(50, 400)
    for graph, cycle_time, _, limits in drawn_with_choice(rng, count, kinds=kinds):
        problem = problem_for(graph, cycle_time, **limits)
        if any(misfits(problem)):
            continue
        pool, ids = Pool.of(problem, tasks_of(problem)), list(graph)
        before = pool.guide.sum()
        for share in (1, 1, 1, 0.8, 0.6):
            pool.learn(np.array([rng.random() < share for _ in ids]), Clock())
        table = pool.table().astype(np.int64)
        for stage, stations in stages_of_lines(graph, cycle_time, "u", limits).items():
            layers = stations - sum(problem.full_stations[task] for task in stage)
            assert table[list(stage)].sum(axis=0).max() <= layers * pool.capacity
        raised += pool.guide.sum() > before + 0.01
    assert raised > count // 10


@pytest.mark.parametrize(("most", "layers"), [(1, 12), (2, 12), (3, 9)])
def test_the_lp_knows_what_each_size_of_stage_holds(most, layers):
    """Only three stations hold one more of these tasks than their number."""
    problem = problem_for(network([72] * 12), 100, max_parallel=most)
    lp = PackingLP(tasks_of(problem))
    assert lp.solve(np.ones(12, bool), np.zeros(12), 50, Clock())[0].stages == layers


def test_a_blurred_guide_differs_and_still_fits_every_stage():
    rng, changed = random.Random(7), 0
    for seed in range(40):
        problem = problem_for(random_network(rng, 9, 37), 37)
        pool, draws = Pool.of(problem, tasks_of(problem)), np.random.default_rng(seed)
        assert pool.blurred(draws, Clock()) is pool.guide  # the LP is not solved for this alone
        while not pool.root_solved:
            pool.learn(np.ones(9, bool), Clock())
        weights = pool.blurred(draws, Clock())
        assert max(weights[list(stage)].sum() for stage in possible_stages(problem)) < 1 + 1e-9
        changed += not np.allclose(weights, pool.guide)
    assert changed > 10
