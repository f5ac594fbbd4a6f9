"""What `ushape.rebalance` and `tidy` promise beside the optimum, which tests/agreement holds."""

import random

import pytest

import ushape
from tests.support.networks import chain, hard_network
from ushape.search.solve import refine


@pytest.fixture(scope="module")
def bike(instances):
    return ushape.read(instances / "cargo_bike.csv")


@pytest.fixture(scope="module")
def running(bike):
    return ushape.solve(bike, 180, threads=1)


def test_a_line_that_is_as_good_as_any_stays_as_it_is(bike, running):
    for time_limit in (0, 10):
        result = ushape.rebalance(bike, 180, running, time_limit=time_limit)
        assert result.moves.count == 0
        assert result.balance == running.balance


def test_scattered_tasks_are_put_right(bike, running):
    rng, stages = random.Random(0), list(enumerate(running.balance.stages, 1))
    today = {task: number for number, stage in stages for task in (*stage.front, *stage.back)}
    today |= {task: rng.randint(1, len(stages)) for task in rng.sample(list(bike), 4)}
    result = ushape.rebalance(bike, 180, today, time_limit=None, threads=1)
    assert result.stations == running.stations
    assert 0 < result.moves.lower_bound == result.moves.count <= 4


def test_the_trade_off_is_given_from_either_end():
    graph, today = chain(5, 5, 5, 5), {"1": 1, "2": 2, "3": 2, "4": 3}
    for most, chosen in [(None, (2, 2)), (2, (2, 2)), (9, (3, 0))]:
        result = ushape.rebalance(graph, 10, today, max_stations=most, layout="straight")
        assert (result.stations, result.moves.count) == chosen
        assert result.moves.options == ((2, 2, 2), (3, 0, 0))


def test_too_few_stations_are_refused_with_or_without_a_proof():
    with pytest.raises(ushape.InfeasibleError, match="it takes at least 3"):
        ushape.rebalance(chain(7, 4, 3, 6), 10, {"1": 1}, max_stations=2)
    first = ushape.hup(hard_network(), 1000)
    with pytest.raises(ushape.NoBalanceError, match="was found in the time"):
        ushape.rebalance(hard_network(), 1000, first, max_stations=first.stations - 1, time_limit=0)


def test_without_time_no_moves_are_called_proved():
    result = ushape.rebalance(hard_network(), 990, ushape.hup(hard_network(), 1000), time_limit=0)
    assert result.moves.lower_bound < result.moves.count


def test_today_brings_its_layout_and_limits():
    straight, walked = (
        ushape.solve(chain(4, 9, 6), 10, layout="straight"),
        ushape.solve(chain(4, 9, 6), 10, crossing=1),
    )
    assert [ushape.rebalance(chain(4, 9, 6), 10, line).stations for line in (straight, walked)] == [
        3,
        3,
    ]
    assert ushape.rebalance(chain(4, 9, 6), 10, straight, layout="u").stations == 2


def test_what_the_u_saves_is_found_only_on_request():
    assert ushape.solve(chain(4, 9, 6), 10).straight_stations is None
    assert ushape.solve(chain(4, 9, 6), 10, compare_straight=True).straight_stations == 3
    assert (
        ushape.solve(
            chain(4, 9, 6, fixed_side={3: "back"}), 10, compare_straight=True
        ).straight_stations
        is None
    )


def test_refining_seeks_no_fewer_stations():
    graph = chain(4, 9, 6)
    assert refine(graph, ushape.hup(graph, 10, layout="straight").balance).stations == 3
    assert refine(graph, ushape.hup(graph, 13).balance, tidy=True).balance.crossings == 0
