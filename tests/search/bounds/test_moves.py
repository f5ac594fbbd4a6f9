"""The Lagrangian bound on the moves, against brute force."""

import random
from itertools import product

import numpy as np
import pytest

from tests.support import brute_force
from tests.support.effort import cases
from tests.support.networks import chain, network, random_current_line, random_network
from tests.support.runs import problem_for, run
from ushape.model.moves import CurrentLine
from ushape.model.network import Network
from ushape.model.problem import Problem
from ushape.search.bounds import moves
from ushape.search.bounds.moves import MoveBound
from ushape.search.kernels.beam.proof import EXHAUSTED
from ushape.search.kernels.problem.costs import MOVE
from ushape.search.machinery.arrays import Precedence
from ushape.search.machinery.clock import Clock
from ushape.search.objectives.goals import Goals


def bound_of(graph, cycle_time, today, stations):
    problem = Problem.of(Network.of(graph), cycle_time)
    tasks, homes = Precedence(problem.network).tasks(problem), CurrentLine.of(today, graph)
    bound = MoveBound(tasks, homes.homes(problem.network), stations - problem.extra_stations)
    bound.start_from(tasks.rests / tasks.cycle_time, Clock())
    return bound


@pytest.mark.thorough
@pytest.mark.parametrize("grid", [2**12, 7])
def test_it_never_exceeds_the_fewest_moves_and_often_meets_them(monkeypatch, grid):
    monkeypatch.setattr(moves, "_FINEST_GRID", grid)
    rng, met, positive = random.Random(grid), 0, 0
    for _ in range(cases(40, 400)):
        graph = random_network(rng, rng.randint(3, 5), 20)
        today = random_current_line(rng, graph, 20)
        scores = brute_force.best_scores(graph, 20, "u", today)
        fewest_stations = brute_force.fewest_stations(graph, 20)
        for stations in (fewest_stations, fewest_stations + 1):
            _, fewest = brute_force.fewest_moves_among(scores, stations)
            bound = bound_of(graph, 20, today, stations)
            bound.improve(fewest + 1, 200_000, Clock())  # it aims too high
            assert bound.least <= fewest
            positive += fewest > 0
            met += bound.least == fewest > 0
    assert met > positive / 4


@pytest.mark.thorough
def test_a_proof_run_with_its_tolls_loses_no_line():
    rng, moved = random.Random(1), 0
    for _ in range(cases(60, 400)):
        graph = random_network(rng, rng.randint(4, 6), 20)
        today, problem = random_current_line(rng, graph, 20), problem_for(graph, 20)
        goals = Goals(CurrentLine.of(today, graph).homes(problem.network))
        scores = brute_force.best_scores(graph, 20, "u", today)
        for stations in (scores[0].stations, scores[0].stations + 1):
            _, fewest = brute_force.fewest_moves_among(scores, stations)
            bound = bound_of(graph, 20, today, stations)
            bound.improve(fewest + 1, rng.choice([0, 20_000, 200_000]), Clock())
            stages = stations - problem.extra_stations
            found = run(problem, stages, goals=goals, budget=fewest * MOVE, tolls=bound.tolls())
            assert found.ending >= 0
            assert goals.cost(problem, found.plan(problem)) == fewest * MOVE
            moved += fewest > 1
    assert moved > cases(10, 70)


def test_any_prices_give_the_value_that_the_argument_states():
    rng = random.Random(0)
    for _ in range(40):
        times = [rng.randint(0, 10) for _ in range(6)]
        homes = sorted([0, *(rng.randint(-1, 2) for _ in range(5))])
        graph, stages = network(times), rng.randint(1, 5)
        today = {task: home + 1 for task, home in zip(graph, homes, strict=True) if home >= 0}
        prices = np.array([rng.randint(-4, 12) / 4 for _ in times])

        def worth(home, times=times, homes=homes, prices=prices):
            values = prices - [other not in (-1, home) for other in homes]
            loads = product((0, 1), repeat=len(times))
            return max(values @ load for load in loads if np.dot(times, load) <= 10)

        best = sorted([*map(worth, set(homes) - {-1}), *[worth(None)] * stages])[-stages:]
        assert bound_of(graph, 10, today, stages).evaluate(prices)[0] == prices.sum() - sum(best)


def test_a_stage_whose_load_must_rise_takes_in_a_task():
    """Eleven stages of 10 become ten of 11. The closed one has two tasks, but ten stages gain."""
    graph = network([3, 7, *[4, 6] * 10])
    today = {task: place // 2 for place, task in enumerate(graph)}
    bound = bound_of(graph, 11, today, 10)
    assert bound.least >= 10
    settings = {"goals": Goals(list(today.values())), "budget": 9 * MOVE, "tolls": bound.tolls()}
    refuted = run(problem_for(graph, 11), 10, **settings)
    assert (refuted.ending, refuted.depth) == (EXHAUSTED, 0)


def test_the_tolls_allow_for_stages_that_are_new():
    graph = chain(5, 5, 10, 10)
    bound = bound_of(graph, 10, dict.fromkeys(graph, 1), 3)
    bound._prices = np.array([1.0, 1, 3, 3])  # the last two are worth something when moved
    settings = {"goals": Goals([0] * 4), "budget": 2 * MOVE, "tolls": bound.tolls()}
    assert run(problem_for(graph, 10, "straight"), 3, **settings).ending >= 0
