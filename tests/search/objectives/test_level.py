import random

import pytest

import ushape
from tests.support.effort import cases
from tests.support.networks import network, random_network
from tests.support.runs import problem_for
from ushape.model.balance import Balance
from ushape.search.machinery.arrays import Precedence
from ushape.search.machinery.clock import Clock
from ushape.search.objectives.level import lower_the_highest_load
from ushape.search.objectives.stages import Resources


def loads(result):
    return sorted((stage.load_per_station for stage in result.balance.stages), reverse=True)


def test_levelling_shares_the_work_of_the_last_station():
    assert loads(ushape.solve(network([1] * 91), 10, level=False))[-1] == 1
    assert loads(ushape.solve(network([1] * 91), 10)) == [10] + [9] * 9


@pytest.mark.thorough
def test_levelling_keeps_the_stations_and_reaches_the_lowest_peak():
    rng, lowered = random.Random(0), 0
    for _ in range(cases(20, 60)):
        graph = random_network(rng, 10, 30)
        plain, levelled = (
            ushape.solve(graph, 30, threads=1, level=level) for level in (False, True)
        )
        assert levelled.stations == plain.stations
        assert loads(levelled)[0] <= loads(plain)[0]
        lowered += loads(levelled)[0] < loads(plain)[0]
        if all(time <= 30 for _, time in graph.nodes(data="time")):
            assert (
                loads(levelled)[0]
                == ushape.solve(graph, stations=plain.stations, parallel=False).cycle_time
            )
    assert lowered > cases(3, 10)


def test_levelling_under_a_peak_does_not_ask_the_peak_to_fall_too():
    """The first task takes one model the whole cycle time."""
    times = [5, 5, 4, 4, 3, 3, 3, 3, 1, 1]
    a, b = ({1: first, **dict(enumerate(times[1:], 2))} for first in (10, 0))
    problem = problem_for(network(times, A=a, B=b), 10, models={"A": 1, "B": 1}, peak=1)
    plan = [([0], []), ([1, 2, 8], []), ([3, 4, 5], []), ([6, 7, 9], [])]
    resources = Resources(Precedence(problem.network), seed=0, memory=10**7)
    lower = Balance(problem, lower_the_highest_load(problem, plan, resources, Clock()))
    assert sorted(stage.load for stage in lower.stages) == [5, 9, 9, 9]
