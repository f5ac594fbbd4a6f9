"""The annealing that mends today's line. It proves nothing, so its lines must be sound and good."""

import random

import numpy as np
import pytest

import ushape
from tests.support import brute_force
from tests.support.effort import cases
from tests.support.networks import (
    add_random_limits,
    add_random_rules,
    network,
    random_current_line,
    random_network,
)
from ushape.model.feasibility import violations
from ushape.model.limits import Limits
from ushape.model.moves import CurrentLine, count_moves
from ushape.model.network import Network
from ushape.model.problem import Problem
from ushape.search.bounds.windows import Windows
from ushape.search.lines.mending import Mending
from ushape.search.machinery.arrays import Precedence
from ushape.search.machinery.clock import Clock
from ushape.search.objectives import moves


def mended(problem, homes, stages, runs):
    """Yield the lines of some runs, each from today's line or from the last one."""
    tasks, rng, plan = Precedence(problem.network).tasks(problem), np.random.default_rng(0), None
    mending = Mending(problem, tasks, Windows(problem).arrays(), homes)
    for _ in range(runs):
        draft = mending.around(plan, stages, rng) if plan else mending.today(stages, rng)
        _, plan = mending.run(draft, 1000, 5.0, tasks.rests / tasks.cycle_time, rng, Clock())
        if plan:
            yield plan


@pytest.mark.thorough
@pytest.mark.parametrize("kind", ["plain", "rules", "limits"])
def test_its_lines_are_sound_and_mostly_have_the_fewest_moves(kind):
    rng, best = random.Random(kind), []
    while len(best) < cases(25, 250):
        graph, layout = random_network(rng, rng.randint(3, 5), 20), rng.choice(["u", "straight"])
        today = random_current_line(rng, graph, 20)
        limits = add_random_limits(rng, graph, 20) if kind == "limits" else {}
        if kind == "rules":
            add_random_rules(rng, graph)
        problem = Problem.of(Network.of(graph, Limits.of(limits)), 20, layout)
        scores = brute_force.best_scores(graph, 20, layout, today, **limits)
        if not scores or problem.network.rules.fixed_stage:
            continue
        stations, fewest = brute_force.fewest_moves_among(scores)
        homes = CurrentLine.of(today, graph).homes(problem.network)
        plans = list(mended(problem, homes, stations - problem.extra_stations, runs=3))
        for plan in plans:
            assert not violations(problem, plan)
            assert len(plan) + problem.extra_stations == stations
        best.append(fewest in [count_moves(homes, plan) for plan in plans])
    assert sum(best) >= 0.8 * len(best)


@pytest.mark.parametrize(("cycle_time", "stages", "fewest"), [(12, 5, 2), (9, 8, 5)])
def test_it_closes_and_opens_stages(cycle_time, stages, fewest):
    graph = network([2, 2] + [6, 4] * 5)
    homes = [place // 2 for place in range(12)]
    plans = mended(Problem.of(Network.of(graph), cycle_time), homes, stages, runs=3)
    assert min(count_moves(homes, plan) for plan in plans) == fewest


def test_a_rebalance_is_the_same_when_the_mending_and_the_bound_come_first(monkeypatch, instances):
    graph = ushape.read(instances / "pressure_washer.csv")
    usual = ushape.rebalance(graph, 58, "Station", time_limit=None, threads=1).moves
    monkeypatch.setattr(moves, "_WORK_ALONE", 0)
    early = ushape.rebalance(graph, 58, "Station", time_limit=None, threads=2).moves
    assert (early.count, early.lower_bound) == (usual.count, usual.lower_bound) == (11, 11)
