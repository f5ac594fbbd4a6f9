"""What a solve with `max_parallel` promises beside the optimum, which tests/agreement holds."""

import random
from fractions import Fraction

import pytest

import ushape
from tests.support.effort import cases
from tests.support.networks import chain, hard_network, network, random_network
from ushape.search import first_goals
from ushape.search.objectives.stages import StageSearch


def stations(result):
    return [stage.stations for stage in result.balance.stages]


def test_no_stage_is_doubled_in_vain():
    assert stations(ushape.solve(chain(5, 5, 5, 5), 10, max_parallel=4)) == [1, 1]
    result = ushape.solve(chain(6, 6, 6, 10, 10), 10, layout="straight", max_parallel=4)
    assert stations(result) == [2, 1, 1]


def test_tidying_costs_no_stage():
    """A straight line has as few stations, but only by doubling a stage."""
    result = ushape.solve(chain(4, 9, 6), 10, max_parallel=2, tidy=True)
    assert (stations(result), result.balance.crossings) == ([1, 1], 1)


def test_one_more_station_at_the_bottleneck_is_no_move():
    today = ushape.solve(chain(6, 6, 9), 12, layout="straight")
    result = ushape.rebalance(chain(6, 6, 9), 10, today, max_parallel=2)
    assert (stations(result), result.moves.count) == ([2, 1], 0)
    assert [(change.before, change.after) for change in result.moves.restaffed] == [(1, 2)]


@pytest.mark.thorough
def test_levelling_keeps_the_stations_of_the_stages():
    rng, lowered, count = random.Random(0), 0, cases(15, 100)
    for _ in range(count):
        graph = random_network(rng, 12, 30)
        plain, levelled = (
            ushape.solve(graph, 30, None, threads=1, level=level, max_parallel=3)
            for level in (False, True)
        )
        assert (levelled.stations, len(stations(levelled))) == (
            plain.stations,
            len(stations(plain)),
        )
        assert levelled.balance.highest_load <= plain.balance.highest_load
        lowered += levelled.balance.smoothness < plain.balance.smoothness
    assert lowered > count // 5


def test_a_vast_choice_is_used_only_as_far_as_it_helps():
    result = ushape.solve(network([9] * 10 + [10] * 5), 10, max_parallel=1000)
    assert sorted(stations(result)) == [1] * 5 + [9]


def test_a_margin_of_a_million_stations_still_gets_a_line():
    graph = network([1, 1, 1], sd={1: 10**7, 2: 10**7})
    result = ushape.solve(graph, 10, 1, spread="sd", on_time=0.95, max_parallel=2)
    assert 10**6 < result.lower_bound <= result.stations


def test_the_choice_is_never_worse_than_the_first_line_without_it():
    plain, chosen = (ushape.solve(hard_network(), 1000, 0, max_parallel=k) for k in (1, 3))
    assert chosen.stations <= plain.stations


def test_under_limits_the_line_by_the_papers_rule_is_taken_over(monkeypatch):
    """Here the runs with a choice find nothing, and the first line has a stage too many."""
    run_beam = StageSearch._run_beam
    monkeypatch.setattr(first_goals, "_STEPS_BEFORE_PAPER", 0)
    monkeypatch.setattr(
        StageSearch,
        "_run_beam",
        lambda self, clock: self.problem.by_choice or run_beam(self, clock),
    )
    graph = network([5, 4, 3, 3, 3, 2], strain={1: 1})
    limits = {"max_sum": {"strain": 1}, "max_parallel": 2}
    assert ushape.solve(graph, 10, 0, **limits).stations == 3
    assert stations(ushape.solve(graph, 10, 20, **limits)) == [1, 1]


@pytest.mark.parametrize(
    ("graph", "limits", "shortest"),
    [
        (chain(9, 3, run={1: 55}, count={1: 2}), {"machine_time": "run", "machines": "count"}, 32),
        (chain(31, 3, max_parallel={1: 2}), {}, 16),
        (chain(6, 6, 6, 6, 6, 6, 6, 6, 6), {"max_parallel": 8}, 7),
        (network([Fraction(1, 2)], run={1: 2.25}), {"machine_time": "run"}, Fraction(11, 4)),
    ],
)
def test_what_bounds_the_shortest_cycle_time(graph, limits, shortest):
    result = ushape.solve(graph, stations=8, **limits)
    assert (result.cycle_time, result.status) == (shortest, "optimal")
