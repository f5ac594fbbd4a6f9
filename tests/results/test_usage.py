"""What a stage uses of its limits, and what is wrong with today's line."""

import random
from dataclasses import replace

import numpy as np
import pytest

from tests.support.networks import chain, network
from tests.support.results import filled, random_line, rebalanced, result_of
from ushape.model.balance import plan_of, problem_of
from ushape.model.moves import CurrentLine, Moves
from ushape.results.result import work_order
from ushape.results.usage import kinds_needed, usages_of


@pytest.mark.parametrize("on_time", [None, 0.8, 0.95])
def test_a_simulation_agrees_with_the_reported_chances(on_time):
    """Each task's time is drawn from the user's own figures, with none of our arithmetic."""
    rng, cycles, cycle_time, walk = np.random.default_rng(0), 100_000, 60, 2.5
    times = [*rng.integers(50, 350, 40) / 10, 110, 59]
    deviations = {task: round(0.12 * time, 1) for task, time in enumerate(times, 1)}
    graph = network(times, [(task, task + 3) for task in range(1, 40)], sd=deviations)
    result = filled(graph, cycle_time, spread="sd", on_time=on_time, crossing=walk)
    stages = result.to_dict()["stages"]
    for stage in stages:
        tasks = [graph.nodes[task] for task in stage["front"] + stage["back"]]
        taken = sum(rng.normal(task["time"], task["sd"], cycles) for task in tasks)
        taken += walk * bool(stage["front"] and stage["back"])
        share = np.mean(taken <= stage["stations"] * cycle_time)
        assert share == pytest.approx(stage["chance"], abs=0.007)  # over four standard errors
        assert share > (on_time or 0.5) - 0.007
    assert result.balance.crossings
    assert max(stage["stations"] for stage in stages) > 1
    assert min(stage["chance"] for stage in stages) < 0.98


@pytest.mark.parametrize("peak", [None, 1.5])
def test_the_worst_pair_takes_each_leg_by_itself(peak):
    graph = chain(0, 0, 0, A={1: 7, 2: 9, 3: 3}, B={1: 3, 2: 9, 3: 7})
    result = result_of(graph, 11, ["1 | 3", "2"], models={"A": 1, "B": 1}, peak=peak, crossing=1)
    first, second = usages_of(result.balance)
    assert (first.worst_pair, first.worst_time) == (("A", "B"), 15)
    assert first.model_times == {"A": 11, "B": 11}
    assert (second.worst_pair, second.worst_time) == (("A", None), 9)


def test_the_worst_pair_is_what_the_peak_limits():
    rng = random.Random(0)
    stages = [stage for _ in range(30) for stage in usages_of(random_line(rng).balance)]
    peaks = [(stage, gauge) for stage in stages for gauge in stage.gauges if gauge.limit == "peak"]
    assert len(peaks) > 20
    assert all(stage.worst_time == gauge.used for stage, gauge in peaks)


def test_which_limit_binds_where():
    graph = network([9.5, 5, 5, 1], strain={1: 1, 2: 8, 3: 1}, tool={3: "saw"})
    result = result_of(graph, 10, "1234", max_sum={"strain": 8}, max_kinds={"tool": 1})
    binding = [[gauge.name for gauge in stage.binding] for stage in usages_of(result.balance)]
    assert binding == [["cycle time"], ["strain"], ["tool"], []]


def test_each_parallel_station_needs_its_own_machine():
    graph = network([25, 3, 5], tool={1: "oven", 2: "saw; oven", 3: "saw"})
    stages = usages_of(result_of(graph, 10, ["1 2", "3"], max_kinds={"tool": 2}).balance)
    needed = [(kind.label, kind.stations, kind.total) for kind in kinds_needed(stages, "tool")]
    assert needed == [("saw", {1: 3, 2: 1}, 4), ("oven", {1: 3}, 3)]


def test_todays_faults_go_by_its_own_names():
    graph = chain(6, 6, 3, together={1: "a", 3: "a"})
    graph.graph["unit"] = "s"
    result = result_of(graph, 10, ["1 | 3", "2"])
    assert list(work_order(rebalanced(result, {"1": 10, "2": 20, "3": 10})).faults_today()) == []
    assert list(work_order(rebalanced(result, {"1": 20, "2": 20, "3": 10})).faults_today()) == [
        "Stage 20 breaks the cycle time: it needs 12 s, and may have 10 s.",
        "In different stages, though they must be together: tasks 1 and 3.",
    ]
    straight = rebalanced(result_of(chain(1, 1), 10, ["1 2"], "straight"), {"1": "B", "2": "A"})
    assert list(work_order(straight).faults_today()) == [
        "Task 1 must come before task 2, but is reached later."
    ]


def test_a_change_of_leg_is_listed_but_is_no_move():
    today, result = (result_of(chain(4, 5), 10, [stage]) for stage in ("1 | 2", "1 2"))
    line, network = CurrentLine.of_balance(today.balance), problem_of(result.balance).network
    order = work_order(replace(result, moves=Moves.between(line, network, plan_of(result.balance))))
    assert [(step.action, step.name) for step in order.steps] == [("change leg", "2")]
    assert order.verdict == "no task moves"
