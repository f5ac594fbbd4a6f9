import random

import pytest

import ushape
from tests.support.effort import cases
from tests.support.networks import network, random_network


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
