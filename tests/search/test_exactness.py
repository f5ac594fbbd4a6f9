"""The search against brute force, and the integer program on every fifth case or on all."""

import math
import random

import pytest

import ushape
from benchmarks import data
from exact import mip
from tests.support.brute_force import fewest_stations
from tests.support.effort import cases
from tests.support.networks import add_random_rules, needs_data, random_network

LAYOUTS = ["u", "straight"]


def stations_by(solver, *arguments, **options):
    try:
        result = solver(*arguments, **options)
    except ushape.InfeasibleError:
        return math.inf
    assert result.status == "optimal"
    return result.stations


@pytest.mark.thorough
@pytest.mark.parametrize("layout", LAYOUTS)
def test_fewest_stations(layout):
    """In every second network, HUP and the quick bounds do not meet."""
    rng, raised = random.Random(0), 0
    for number in range(cases(100, 1000)):
        while True:
            cycle_time = rng.choice([7, 12, 30])
            graph = random_network(rng, rng.randint(4, 8), cycle_time)
            hup = ushape.hup(graph, cycle_time, layout=layout)
            if number % 2 or hup.status != "optimal":
                break
        options = {"layout": layout, "threads": rng.choice([1, 2]), "level": rng.random() < 0.1}
        optimum = fewest_stations(graph, cycle_time, layout)
        assert stations_by(ushape.solve, graph, cycle_time, **options) == optimum
        if number % cases(5, 1) == 0:
            assert stations_by(mip.solve, graph, cycle_time, layout=layout) == optimum
        raised += optimum > hup.lower_bound
    assert raised > cases(20, 200)


@pytest.mark.thorough
@pytest.mark.parametrize("layout", LAYOUTS)
def test_fewest_stations_under_rules(layout):
    rng, optima = random.Random(1), []
    for _ in range(cases(100, 1000)):
        graph = add_random_rules(rng, random_network(rng, rng.randint(2, 6), 12))
        options = {"layout": layout, "threads": 1, "level": rng.random() < 0.3}
        optima.append(fewest_stations(graph, 12, layout))
        assert stations_by(ushape.solve, graph, 12, **options) == optima[-1]
        if len(optima) % cases(5, 1) == 0:
            assert stations_by(mip.solve, graph, 12, layout=layout) == optima[-1]
    assert 0.2 < optima.count(math.inf) / len(optima) < 0.8


@pytest.mark.thorough
@pytest.mark.parametrize("ruled", [False, True])
def test_shortest_cycle_time(ruled):
    rng, not_monotone = random.Random(2), 0
    for _ in range(cases(12, 150)):
        graph, layout = random_network(rng, rng.randint(2, 6), 6), rng.choice(LAYOUTS)
        if ruled:
            add_random_rules(rng, graph)
        times = [time for _, time in graph.nodes(data="time")]
        needs = {at: fewest_stations(graph, at, layout) for at in range(1, sum(times) + 2)}
        not_monotone += any(needs[at] < needs[at + 1] for at in list(needs)[:-1])
        for stations in range(1, 8):
            parallel = rng.random() < 0.7
            works = [at for at in needs if needs[at] <= stations and (parallel or at >= max(times))]
            options = {"layout": layout, "stations": stations, "parallel": parallel}
            if not works:
                with pytest.raises(ushape.InfeasibleError):
                    ushape.solve(graph, **options)
                continue
            result = ushape.solve(graph, **options)
            assert (result.cycle_time, result.lower_bound) == (works[0], works[0])
            assert result.stations <= stations
    assert not_monotone


@pytest.mark.thorough
def test_networks_wider_than_a_word_agree_with_their_mirror_image():
    rng = random.Random(5)
    for _ in range(cases(2, 6)):
        graph = random_network(rng, 70, 30)
        for layout in LAYOUTS:
            one, other = (
                ushape.solve(g, 30, 1, layout, level=False) for g in (graph, graph.reverse())
            )
            assert max(one.lower_bound, other.lower_bound) <= min(one.stations, other.stations)


@pytest.mark.thorough
@needs_data
def test_it_contradicts_no_reference_value():
    for case in data.classic()[:: cases(16, 4)] + data.parallel_sample()[:: cases(15, 3)]:
        result = ushape.solve(case.network, case.cycle_time, 0.2, level=False)
        assert result.lower_bound <= case.reference["upper"]
        assert case.reference["lower"] <= result.stations <= case.reference["pw"]
    for (name, stations), (lower, upper) in list(data.published("cycle_time").items())[
        :: cases(40, 10)
    ]:
        options = {"layout": "straight", "stations": stations, "parallel": False}
        result = ushape.solve(data.read(data.scholl(name)), time_limit=0.2, **options)
        assert result.lower_bound <= upper
        assert lower <= result.cycle_time
