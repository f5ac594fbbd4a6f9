"""The integer program against brute force, HUP, the bounds and the reference values."""

import random

import pytest

import ushape
from benchmarks import data
from exact import mip
from tests.exact.bare import bare
from tests.support.brute_force import fewest_stations, literal
from tests.support.cases import ON_PAPER
from tests.support.effort import cases
from tests.support.networks import add_random_rules, chain, needs_data, network, random_network

pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize(("graph", "cycle_time", "layout", "stations"), ON_PAPER)
def test_cases_on_paper(graph, cycle_time, layout, stations):
    assert bare(graph, cycle_time, layout) == literal(graph, cycle_time, layout) == stations


@pytest.mark.thorough
@pytest.mark.parametrize("layout", ["u", "straight"])
def test_the_model_equals_the_literal_enumeration(layout):
    rng = random.Random(1)
    for _ in range(cases(15, 100)):
        graph = random_network(rng, rng.randint(2, 5), 12)
        optimum = literal(graph, 12, layout)
        assert bare(graph, 12, layout) == fewest_stations(graph, 12, layout) == optimum


@pytest.mark.thorough
def test_the_two_enumerations_agree_under_rules():
    rng = random.Random(2)
    for _ in range(cases(15, 60)):
        graph = add_random_rules(rng, random_network(rng, 3, 12))
        layout = rng.choice(["u", "straight"])
        assert bare(graph, 12, layout) == fewest_stations(graph, 12, layout)
        assert literal(graph, 12, layout) == fewest_stations(graph, 12, layout)


@pytest.mark.thorough
@pytest.mark.parametrize("layout", ["u", "straight"])
def test_the_optimum_lies_between_the_bound_and_hup(layout):
    rng, modelled, hup_missed = random.Random(3), 0, 0
    for _ in range(cases(30, 150)):
        graph = random_network(rng, rng.randint(6, 9), 20)
        hup, result = ushape.hup(graph, 20, layout=layout), mip.solve(graph, 20, layout=layout)
        assert result.status == "optimal"
        assert hup.lower_bound <= result.stations <= hup.stations
        assert result.stations == fewest_stations(graph, 20, layout)
        hup_missed += result.stations < hup.stations
        modelled += hup.lower_bound < hup.stations
    assert cases(modelled, hup_missed)  # HUP seldom misses


@pytest.mark.parametrize("unit", [10**6, 10**9, 10**16])
def test_an_excess_below_the_solvers_tolerance_is_still_too_much(unit):
    assert bare(network([unit + 1, unit, unit, unit - 2]), 2 * unit - 1, "u") == 3
    assert bare(chain(unit + 1, unit, unit + 1, unit), 2 * unit, "straight") == 4


@needs_data
@pytest.mark.thorough
def test_it_agrees_with_the_reference_values():
    small = [case for case in data.classic() + data.parallel() if len(case.network) <= 21]
    for case in small[:: cases(15, 1)]:
        result = mip.solve(case.network, case.cycle_time)
        assert case.reference["lower"] <= result.stations <= case.reference["upper"]
        assert result.status == "optimal"
