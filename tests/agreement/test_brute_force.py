"""The judge of the other tests, against answers on paper and against plainer enumerations."""

import math
import random

import pytest

from tests.support import brute_force
from tests.support.brute_force import fewest_stations, literal
from tests.support.cases import LIMITED_ON_PAPER, MOVES_ON_PAPER
from tests.support.effort import cases
from tests.support.networks import (
    LIMIT_KINDS,
    add_random_choice,
    add_random_limits,
    add_random_rules,
    random_current_line,
    random_network,
)


@pytest.mark.parametrize(("graph", "cycle_time", "layout", "limits", "stations"), LIMITED_ON_PAPER)
def test_limits_on_paper(graph, cycle_time, layout, limits, stations):
    assert literal(graph, cycle_time, layout, **limits) == stations
    assert fewest_stations(graph, cycle_time, layout, **limits) == stations


@pytest.mark.parametrize(
    ("graph", "cycle_time", "layout", "current", "most", "best"), MOVES_ON_PAPER
)
def test_moves_on_paper(graph, cycle_time, layout, current, most, best):
    assert brute_force.fewest_moves(graph, cycle_time, layout, current, most) == best


@pytest.mark.thorough
@pytest.mark.parametrize("choice", [False, True])
def test_stage_after_stage_misses_no_assignment(choice):
    rng = random.Random(0)
    for _ in range(cases(25, 100)):
        graph, layout = random_network(rng, rng.randint(2, 4), 12), rng.choice(["u", "straight"])
        limits = add_random_limits(rng, graph, 12)
        limits |= add_random_choice(rng, graph) if choice else {}
        assert literal(graph, 12, layout, **limits) == fewest_stations(graph, 12, layout, **limits)


@pytest.mark.thorough
@pytest.mark.parametrize("choice", [False, True])
def test_the_best_scores_are_those_of_all_balances(choice):
    rng = random.Random(1)
    for number in range(cases(12, 40)):
        graph, layout = random_network(rng, rng.randint(2, 4), 12), rng.choice(["u", "straight"])
        limits, current = add_random_limits(rng, graph, 12), random_current_line(rng, graph, 12)
        if number % 4 == 0:
            add_random_rules(rng, graph)
        limits |= add_random_choice(rng, graph) if choice else {}
        lines = brute_force.balances(graph, 12, layout, **limits)
        scores = sorted((brute_force.score(graph, *line, current) for line in lines), reverse=True)
        least = {score.stations: score for score in scores}
        assert brute_force.best_scores(graph, 12, layout, current, **limits) == sorted(
            least.values()
        )


@pytest.mark.parametrize("kind", LIMIT_KINDS)
def test_random_limits_bind_and_mostly_leave_a_balance(kind):
    rng, costs = random.Random(2), []
    for _ in range(100):
        graph = random_network(rng, 5, 12)
        limits = add_random_limits(rng, graph, 12, [kind])
        free = fewest_stations(graph, 12, models=limits.get("models"))
        costs.append(fewest_stations(graph, 12, **limits) - free)
    assert sum(0 < cost < math.inf for cost in costs) >= 5
    assert costs.count(math.inf) <= 15
