"""The families of the stage limits and of the moves, with no start or bound to hide behind."""

import math
import random
from fractions import Fraction

import highspy
import pytest

import ushape
from exact import mip
from exact.mip.solver import write_model
from tests.exact.bare import bare
from tests.support import brute_force
from tests.support.cases import CHOICE_ON_PAPER, LIMITED_ON_PAPER
from tests.support.effort import cases
from tests.support.networks import (
    LIMIT_KINDS,
    add_random_choice,
    add_random_limits,
    chain,
    hard_network,
    limited_network,
    network,
)

pytestmark = pytest.mark.filterwarnings("error")


def optimum_of(path):
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(path))
    highs.run()
    return round(highs.getObjectiveValue())


@pytest.mark.parametrize(
    ("graph", "cycle_time", "layout", "limits", "stations"),
    [case for case in (*LIMITED_ON_PAPER, *CHOICE_ON_PAPER) if case.values[-1] < math.inf],
)
def test_cases_on_paper(graph, cycle_time, layout, limits, stations):
    assert bare(graph, cycle_time, layout, **limits) == stations


@pytest.mark.thorough
@pytest.mark.parametrize("choice", [False, True], ids=["by the paper", "by choice"])
@pytest.mark.parametrize(
    "kinds", [*([kind] for kind in LIMIT_KINDS), LIMIT_KINDS[:3]], ids="+".join
)
def test_a_written_model_is_exact_without_any_check(kinds, choice, tmp_path):
    rng, path = random.Random(0), tmp_path / "model.mps"
    for _ in range(cases(2, 8)):
        graph, limits = limited_network(rng, 5, 12, kinds=kinds)
        limits |= add_random_choice(rng, graph) if choice else {}
        if (optimum := brute_force.fewest_stations(graph, 12, **limits)) < math.inf:
            write_model(graph, 12, "u", path, **limits)
            assert optimum_of(path) == bare(graph, 12, **limits) == optimum


def test_a_written_model_has_the_fewest_moves(tmp_path):
    current = {"1": 1, "2": 1, "3": 2, "4": 2, "5": 3, "6": 3}
    arguments = (chain(6, 6, 5, 5, 5, 5), 10, "straight", tmp_path / "model.lp")
    write_model(*arguments, current=current, max_stations=5)
    assert divmod(optimum_of(arguments[-1]), 5 + 1) == (1, 4)
    with pytest.raises(ushape.InputError, match="--max-stations"):
        write_model(*arguments, current=current)


@pytest.mark.parametrize("excess", [0, 1])
def test_an_excess_below_the_solvers_tolerance_is_still_too_much(excess):
    big = 10**9
    varying = network([4 * big + excess, 4 * big], sd={1: 3 * big, 2: 4 * big})
    assert bare(varying, 13 * big, spread="sd", on_time=0.8413) == 1 + excess  # z is 1
    assert bare(chain(4 * big, 9 * big, 5 * big), 10 * big, crossing=big + excess) == 2 + excess
    heavy = network([1, 1], mass={1: big, 2: big + excess})
    assert bare(heavy, 10, max_sum={"mass": 2 * big}) == 1 + excess
    mixed = chain(5, 9, 5, A={1: 7, 2: 9, 3: 3}, B={1: 3, 2: 9, 3: 7})
    peak = Fraction(14 * big - excess, 10 * big)
    assert bare(mixed, 10, models={"A": 1, "B": 1}, peak=peak) == 2 + excess


@pytest.mark.parametrize("excess", [0, 1])
def test_an_excess_below_the_tolerance_still_costs_a_station_by_choice(excess):
    big = 10**9
    graph = network([6 * big, 7 * big, 7 * big + excess], together=dict.fromkeys([1, 2, 3], "a"))
    assert bare(graph, 10 * big, max_parallel=3) == 2 + excess
    assert bare(graph, 10 * big, max_parallel=2) == (math.inf if excess else 2)


@pytest.mark.parametrize("choice", [2, 1000])
def test_stations_by_choice_beside_a_task_of_very_many(choice):
    result = mip.solve(network([10**6 + 6, 6, 6, 6, 6, 6]), 10, max_parallel=choice)
    assert (result.stations, result.status) == (10**5 + 4 + (choice == 2), "optimal")


def test_without_time_there_is_a_balance_and_an_honest_bound():
    graph = hard_network().subgraph(map(str, range(1, 31))).copy()
    limits = add_random_limits(random.Random(0), graph, 1000, ["on_time", "crossing"])
    current = {task: int(task) // 2 for task in graph}
    for question in (
        {"cycle_time": 1000},
        {"stations": 12},
        {"cycle_time": 1000, "current": current},
    ):
        result = mip.solve(graph, time_limit=0, **question, **limits)
        assert result.status == "feasible"
    assert result.moves.lower_bound == 0 < result.moves.count


@pytest.mark.parametrize(
    ("options", "error", "words"),
    [
        ({}, ushape.InputError, "either a cycle time or"),
        ({"cycle_time": 10, "max_stations": 3}, ushape.InputError, "today's line"),
        (
            {"stations": 2, "current": {"1": 1}},
            ushape.InputError,
            "at a cycle time",
        ),
        ({"cycle_time": 9, "parallel": False, "max_parallel": 2}, ushape.InputError, "not both"),
        ({"cycle_time": 8, "parallel": False}, ushape.InfeasibleError, "task 2"),
        ({"cycle_time": 10, "max_sum": {"time": 8}}, ushape.InfeasibleError, "a limit of 9"),
        ({"stations": 2, "max_sum": {"time": 9}}, ushape.InfeasibleError, "with 2 stations"),
    ],
)
def test_a_question_without_an_answer_says_why(options, error, words):
    with pytest.raises(error, match=words):
        mip.solve(chain(4, 9, 6), **options)
