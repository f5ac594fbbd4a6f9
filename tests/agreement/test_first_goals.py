"""Under limits and rules, the search and the integer program prove what brute force finds."""

import math
from functools import partial

import pytest

import ushape
from exact import mip
from tests.agreement.trials import trials, unless_infeasible
from tests.support import brute_force
from tests.support.cases import CHOICE_ON_PAPER, LIMITED_ON_PAPER
from tests.support.effort import cases

SOLVERS = {
    "search": partial(ushape.solve, time_limit=None, threads=1, level=False),
    "mip": partial(mip.solve, time_limit=None),
}

pytestmark = pytest.mark.parametrize("solver", SOLVERS)


def proved(result, graph, limits):
    """Return the value that a solver proved, once brute force accepts each of its stages."""
    if result is None:
        return math.inf
    model = brute_force.Model(graph, result.cycle_time, **limits)
    for stage in result.balance.stages:
        assert model.stations(frozenset(stage.front), frozenset(stage.back)) == stage.stations
    assert result.status == "optimal"
    return result.lower_bound


@pytest.mark.parametrize(
    ("graph", "cycle_time", "layout", "limits", "stations"), [*LIMITED_ON_PAPER, *CHOICE_ON_PAPER]
)
def test_cases_on_paper(solver, graph, cycle_time, layout, limits, stations):
    result = unless_infeasible(SOLVERS[solver], graph, cycle_time, layout=layout, **limits)
    assert proved(result, graph, limits) == stations


@pytest.mark.thorough
def test_fewest_stations(solver):
    optima = []
    for trial in trials("stations", cases(150, 4000), solver, tasks=(3, 7)):
        _, rng, graph, cycle_time, layout, limits = trial
        options = {"level": rng.random() < 0.1} if solver == "search" else {}
        result = unless_infeasible(
            SOLVERS[solver], graph, cycle_time, layout=layout, **options, **limits
        )
        optima.append(brute_force.fewest_stations(graph, cycle_time, layout, **limits))
        assert proved(result, graph, limits) == optima[-1], trial
    assert 0.05 < optima.count(math.inf) / len(optima) < 0.35


@pytest.mark.thorough
@pytest.mark.parametrize("limited", [0, 1], ids=["plain", "limits"])
def test_fewest_stations_and_most_stages_by_choice(solver, limited):
    chosen = 0
    shape = {"tasks": (3, 5), "limited": limited, "choice": 1}
    for trial in trials(f"choice {limited}", cases(80, 1000), solver, **shape):
        _, rng, graph, cycle_time, layout, limits = trial
        options = {"level": rng.random() < 0.2} if solver == "search" else {}
        result = unless_infeasible(
            SOLVERS[solver], graph, cycle_time, layout=layout, **options, **limits
        )
        scores = brute_force.best_scores(graph, cycle_time, layout, **limits)
        assert proved(result, graph, limits) == (scores[0].stations if scores else math.inf), trial
        if result:
            assert result.stations - len(result.balance.stages) == scores[0].further, trial
            by_the_paper = limits | {"max_parallel": 1}
            fewest = brute_force.fewest_stations(graph, cycle_time, layout, **by_the_paper)
            chosen += result.stations < fewest
    assert chosen


@pytest.mark.thorough
@pytest.mark.parametrize(("choice", "count"), [(0, cases(15, 600)), (1, cases(15, 200))])
def test_shortest_cycle_time(solver, choice, count):
    """Each network is asked for three numbers of stations."""
    found = 0
    shape = {"tasks": (2, 3 if choice else 5), "cycle_times": (4, 6), "choice": choice}
    for trial in trials("cycle time", count, solver, **shape):
        _, rng, graph, _, layout, limits = trial
        if (
            brute_force.grid_of(graph, limits.get("models")) > 3
            and len(graph) > cases(2, 3) - choice
        ):
            continue  # thousands of cycle times
        options = {"layout": layout, "parallel": rng.random() < 0.8 or bool(choice), **limits}
        needs = list(brute_force.stations_by_cycle_time(graph, **options))
        for stations in rng.sample(range(1, 8), 3):
            shortest = next((at for at, fewest in needs if fewest <= stations), math.inf)
            result = unless_infeasible(SOLVERS[solver], graph, stations=stations, **options)
            assert proved(result, graph, limits) == shortest, (stations, options["parallel"], trial)
            assert result is None or result.stations <= stations
            found += result is not None
    assert found
