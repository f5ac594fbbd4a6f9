"""What `ushape.solve` promises beside the optimum."""

import random

import pytest

import ushape
from benchmarks.plant.rules import with_rules
from exact import mip
from tests.support.effort import cases
from tests.support.networks import chain, hard_network
from ushape.search.lines import beam


def test_no_time_still_gives_hup():
    graph = hard_network()
    result = ushape.solve(graph, 1000, time_limit=0)
    assert (result.stations, result.status) == (ushape.hup(graph, 1000).stations, "feasible")


def test_a_proof_on_one_thread_is_repeatable(instances):
    graph = ushape.read(instances / "cargo_bike.csv")
    first, second = (ushape.solve(graph, 131, None, threads=1, seed=7) for _ in range(2))
    assert first.balance == second.balance


def test_ctrl_c_returns_the_best_so_far():
    def press(best, bound):
        assert bound < best
        raise KeyboardInterrupt

    result = ushape.solve(hard_network(), 1000, None, progress=press)
    assert result.interrupted
    assert result.stations <= ushape.hup(hard_network(), 1000).stations


def test_the_memory_limit_is_what_keeps_the_states_few(monkeypatch):
    """A proof run here asks for over 5 MB of states, beside its tables of nearly 7 MB."""
    sizes, allocate = [], beam._layer

    def measured(tasks, goal):
        layer = allocate(tasks, goal)
        sizes.append(sum(getattr(part, "nbytes", 0) for part in layer))
        return layer

    def stop_after_some_runs(best, bound):
        if len(sizes) > 5 and best < first.stations:
            raise KeyboardInterrupt

    monkeypatch.setattr(beam, "_layer", measured)
    first = ushape.hup(hard_network(), 1000)
    options = {"threads": 1, "level": False, "progress": stop_after_some_runs}
    assert (
        ushape.solve(hard_network(), 1000, 60, memory_limit=10, **options).stations < first.stations
    )
    assert 10**6 < max(sizes) < 4 * 10**6


def test_without_parallel_stations_long_tasks_are_named():
    with pytest.raises(ushape.InfeasibleError, match="tasks 1 and 3; it must be at least 12"):
        ushape.solve(chain(11, 2, 12), 10, parallel=False)


def test_the_result_is_never_worse_than_the_start():
    good = ushape.solve(hard_network(), 1000, 0.5)
    assert good.stations < ushape.hup(hard_network(), 1000).stations
    assert ushape.solve(hard_network(), 1000, 0, start=good).stations == good.stations
    assert (
        ushape.solve(hard_network(), None, 0, stations=good.stations, start=good).cycle_time <= 1000
    )


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"cycle_time": 5, "stations": 2},
        {"stations": 0},
        {"stations": 1.5},
        {"cycle_time": 5, "time_limit": -1},
        {"cycle_time": 5, "time_limit": float("nan")},
        {"cycle_time": 5, "threads": 0},
        {"cycle_time": 5, "seed": -1},
        {"cycle_time": 5, "start": ushape.hup(chain(4, 4), 8)},
        {"cycle_time": 5, "start": ushape.hup(chain(1, 1, 1), 8)},
        {"stations": 1, "start": ushape.hup(chain(4, 4), 4)},
    ],
)
def test_bad_arguments_are_refused(options):
    with pytest.raises(ushape.InputError):
        ushape.solve(chain(4, 4), **options)


@pytest.mark.parametrize("solve", [ushape.solve, mip.solve])
@pytest.mark.parametrize(
    ("graph", "named"),
    [
        (
            chain(1, 11, 1, 12, together={1: "jig", 2: "jig", 4: "jig"}, fixed_side={3: "front"}),
            ["tasks 2 and 4 must share", "take 23, but their stage holds 20"],
        ),
        (
            chain(1, 1, 1, 1, fixed_stage={1: 3, 2: 1, 3: 3}, apart={1: "x", 4: "x"}),
            [
                "task 1 must be in stage 3",
                "task 2 must be in stage 1",
                "task 1 comes before 2 and 3",
            ],
        ),
    ],
)
def test_a_conflict_is_cut_down_to_its_cause(solve, graph, named):
    with pytest.raises(ushape.InfeasibleError) as caught:
        solve(graph, 10)
    assert all(words in str(caught.value) for words in named)
    assert "fixed_side" not in str(caught.value)
    assert "apart" not in str(caught.value)


def test_groups_that_block_each_other_are_refuted_in_a_large_network():
    graph = hard_network()
    graph.add_nodes_from((f"x{n}", {"time": 300, "together": "ab"[n % 2]}) for n in range(5))
    graph.add_edges_from((f"x{n}", f"x{n + 1}") for n in range(4))
    graph.nodes["1"]["fixed_stage"] = "1-30"
    with pytest.raises(ushape.InfeasibleError, match="x0, x2 and x4"):
        ushape.solve(graph, 1000, 60)


def test_none_found_is_not_none_exists():
    with pytest.raises(ushape.NoBalanceError, match="one may exist") as caught:
        ushape.solve(chain(1, 1, apart={1: "a", 2: "a"}), 10, time_limit=0)
    assert not isinstance(caught.value, ushape.InfeasibleError)


def test_a_stage_that_a_rule_leaves_empty_has_a_station():
    balance = ushape.solve(chain(1, fixed_stage={1: 3}), 10).balance
    assert [stage.stations for stage in balance.stages] == [1, 1, 1]


@pytest.mark.thorough
def test_rules_drawn_from_a_balance_are_met(instances):
    graph = ushape.read(instances / "cargo_bike.csv")
    for seed in range(cases(2, 5)):
        known = ushape.hup(graph, 200, "we")
        ruled = with_rules(graph, known.balance, random.Random(seed))
        assert ushape.solve(ruled, 200, 1).stations <= known.stations + 1
