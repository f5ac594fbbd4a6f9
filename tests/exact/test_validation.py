"""The integer program against brute force, HUP, the bounds and the reference values."""

import math
import random

import pytest

import ushape
from benchmarks import data
from exact import mip
from exact.mip.stages import Knowledge, optimise
from tests.support.brute_force import fewest_stations, literal
from tests.support.cases import ON_PAPER
from tests.support.networks import add_random_rules, chain, needs_data, network, random_network
from ushape.model.balance import Balance
from ushape.model.network import Network
from ushape.model.problem import Problem

pytestmark = pytest.mark.filterwarnings("error")


def bare(graph, cycle_time, layout):
    """The optimum of the model alone: no start, no bound, and a stage for every task."""
    problem, known = Problem.of(Network.of(graph), cycle_time, layout), Knowledge()
    optimise(problem, known, problem.longest_line, math.inf)
    if known.plan is None:
        assert known.least_stages > problem.longest_line
        return math.inf
    assert known.least_stages == len(known.plan)
    return Balance(problem, known.plan).stations


@pytest.mark.parametrize(("graph", "cycle_time", "layout", "stations"), ON_PAPER)
def test_cases_on_paper(graph, cycle_time, layout, stations):
    assert bare(graph, cycle_time, layout) == literal(graph, cycle_time, layout) == stations


@pytest.mark.parametrize("layout", ["u", "straight"])
def test_the_model_equals_the_literal_enumeration(layout):
    rng = random.Random(1)
    for _ in range(100):
        graph = random_network(rng, rng.randint(2, 5), 12)
        optimum = literal(graph, 12, layout)
        assert bare(graph, 12, layout) == fewest_stations(graph, 12, layout) == optimum


def test_the_two_enumerations_agree_under_rules():
    rng = random.Random(2)
    for _ in range(60):
        graph = add_random_rules(rng, random_network(rng, 3, 12))
        layout = rng.choice(["u", "straight"])
        assert bare(graph, 12, layout) == fewest_stations(graph, 12, layout)
        assert literal(graph, 12, layout) == fewest_stations(graph, 12, layout)


@pytest.mark.parametrize("layout", ["u", "straight"])
def test_the_optimum_lies_between_the_bound_and_hup(layout):
    rng, hup_missed = random.Random(3), 0
    for _ in range(150):
        graph = random_network(rng, rng.randint(6, 9), 20)
        hup, result = ushape.hup(graph, 20, layout=layout), mip.solve(graph, 20, layout=layout)
        assert result.status == "optimal"
        assert hup.lower_bound <= result.stations <= hup.stations
        assert result.stations == fewest_stations(graph, 20, layout)
        hup_missed += result.stations < hup.stations
    assert hup_missed


@pytest.mark.parametrize("unit", [10**6, 10**9, 10**16])
def test_an_excess_below_the_solvers_tolerance_is_still_too_much(unit):
    assert bare(network([unit + 1, unit, unit, unit - 2]), 2 * unit - 1, "u") == 3
    assert bare(chain(unit + 1, unit, unit + 1, unit), 2 * unit, "straight") == 4


@needs_data
def test_it_agrees_with_the_reference_values():
    small = [case for case in data.classic() + data.parallel() if len(case.network) <= 21]
    for case in small:
        result = mip.solve(case.network, case.cycle_time)
        assert case.reference["lower"] <= result.stations <= case.reference["upper"]
        assert result.status == "optimal"
