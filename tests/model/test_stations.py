"""How many stations a stage has, which tasks fit no stage, and the machines."""

import math
import random
from fractions import Fraction
from itertools import product

import pytest

import ushape
from tests.support import brute_force
from tests.support.cases import CHOICE_ON_PAPER
from tests.support.effort import cases
from tests.support.networks import (
    add_random_choice,
    add_random_limits,
    chain,
    network,
    random_network,
)
from tests.support.runs import problem_for
from ushape.model.conflict import check_each_task_alone, misfits
from ushape.model.feasibility import violations
from ushape.model.holding import Holding
from ushape.model.moves import CurrentLine, Moves

EQUAL = {"models": {"A": 1, "B": 1}}
CELL = {"machine_time": "run", "machines": "count"}


@pytest.mark.parametrize(("graph", "cycle_time", "layout", "limits", "stations"), CHOICE_ON_PAPER)
def test_the_brute_force_gives_the_cases_on_paper(graph, cycle_time, layout, limits, stations):
    assert brute_force.fewest_stations(graph, cycle_time, layout, **limits) == stations


@pytest.mark.thorough
def test_every_stage_has_the_stations_that_the_brute_force_gives_it():
    rng, hosted = random.Random(0), 0
    for _ in range(cases(150, 2000)):
        graph = random_network(rng, 4, 10)
        limits = add_random_limits(rng, graph, 10, rng.choice([None, ["models"]]))
        limits |= {"peak": 1.1} if "peak" in limits else {}
        limits |= add_random_choice(rng, graph) | rng.choice([{}, {"max_parallel": 1}])
        problem, model = problem_for(graph, 10, **limits), brute_force.Model(graph, 10, **limits)
        held = set()
        for sides in product(range(3), repeat=4):
            legs = [[task for task in range(4) if sides[task] == side] for side in (0, 1)]
            holding = Holding.of(problem, *legs)
            stations = model.fewest(*(frozenset(str(task + 1) for task in leg) for leg in legs))
            assert (holding.stations if holding.fits else math.inf) == stations
            held.update(holding.tasks if holding.fits else ())
        assert {task for task, _ in misfits(problem)} == set(range(4)) - held
        hosted += any(not Holding.of(problem, [task]).fits for task in held)
    assert hosted


def test_a_balance_counts_the_stations_by_choice():
    balance = ushape.Balance(problem_for(chain(6, 6, 6), 10, max_parallel=3), [([0, 1, 2], [])])
    assert (balance.stations, balance.stages[0].idle, balance.highest_load) == (2, 2, 9)


@pytest.mark.parametrize(
    ("graph", "limits", "stated", "text"),
    [
        (
            chain(6, 6), {"max_parallel": 3}, 3,
            "stage 1 is said to have 3 stations, but its tasks give it 2",
        ),
        (
            chain(6, 6, max_parallel={2: 1}), {"max_parallel": 2}, None,
            "with 1 station at cycle time 10, the max_parallel of task 2",
        ),
        (
            chain(11, 4, max_parallel={2: 1}), {}, None,
            "stage 1 needs 2 stations for task 1, but the max_parallel of task 2 is 1",
        ),
        (chain(4, 4, run={2: 7}), {"machine_time": "run"}, None, "task 2 takes 4 by hand and 7 by"),
    ],
)  # fmt: skip
def test_the_check_names_the_cause(graph, limits, stated, text):
    [found] = violations(problem_for(graph, 10, **limits), [([0, 1], [])], [stated])
    assert text in found


def test_a_task_that_is_too_long_for_its_cap_is_told_what_would_do():
    with pytest.raises(
        ushape.InfeasibleError, match=r"max_parallel of 5, or a cycle time of 14\.3334"
    ):
        check_each_task_alone(problem_for(network([43], max_parallel={1: 3}), 10))


@pytest.mark.parametrize("solver", [ushape.solve, ushape.hup])
def test_a_slow_machine_is_told_the_machines_and_the_cycle_time_that_would_do(solver):
    graph = network([9], run={1: 55})
    graph.graph["unit"] = "s"
    with pytest.raises(ushape.InfeasibleError) as refusal:
        solver(graph, 50, machine_time="run")
    assert str(refusal.value) == (
        "no balance exists: task 1 takes 9 s by hand and 55 s by machine, but has 50 s with "
        "1 machine. It needs 2 machines, or a cycle time of 64 s"
    )


def test_only_a_task_with_machine_time_has_machines():
    graph = network([9, 70, 5], run={1: 55, 3: 1.5}, count={1: 2, 2: 0})
    tasks = problem_for(graph, 50, **CELL).network
    assert [(machine.task, machine.count) for machine in tasks.machines] == [(0, 2), (2, 1)]
    assert tasks.least_cycle_time == 32


@pytest.mark.parametrize(
    ("graph", "limits", "words"),
    [
        (network([1]), {"max_parallel": 0}, "whole number from 1 up"),
        (network([1]), {"max_parallel": 1.5}, "whole number from 1 up"),
        (network([1]), {"max_parallel": 10**9}, "the limit is 1,000 stations"),
        (network([1], max_parallel={1: 0}), {}, "task 1: max_parallel is '0'"),
        (network([1], max_parallel={1: "1;2"}), {}, "task 1: max_parallel is '1;2'"),
        (network([1], count={1: 1}), {"machines": "count"}, "--machine-time"),
        (network([1], run={1: -1}), {"machine_time": "run"}, "'run' of task 1 is negative"),
        (network([1], run={1: 1}, count={1: 0}), CELL, "'count' of task 1 must be a whole number"),
    ],
)
def test_bad_values_are_refused_with_the_cause(graph, limits, words):
    with pytest.raises(ushape.InputError, match=words):
        ushape.solve(graph, 10, **limits)


def test_a_conflict_with_a_cap_gives_the_room_that_the_cap_leaves():
    graph = network([6, 6], together={1: "x", 2: "x"}, max_parallel={1: 1})
    with pytest.raises(
        ushape.InfeasibleError, match=r"(?s)max_parallel.*12, but their stage holds 10"
    ):
        ushape.solve(graph, 10, max_parallel=2)


def test_hup_refuses_stations_by_choice():
    assert ushape.hup(chain(6, 6, 6), 10, max_parallel=1).stations == 3
    with pytest.raises(ushape.InputError, match="cannot honour --max-parallel"):
        ushape.hup(chain(6, 6, 6), 10, max_parallel=2)


def test_one_more_person_is_a_change_with_no_move():
    graph, plan = chain(6, 6, 5), [([0, 1], []), ([2], [])]
    before = CurrentLine.of_balance(ushape.Balance(problem_for(graph, 12), plan))
    by_column = CurrentLine.of_labels({"1": "OP10", "2": "OP10", "3": "OP20"})
    tasks = problem_for(graph, 10, max_parallel=2).network
    for today, stations in (before, 1), (by_column, None):
        moves = Moves.between(today, tasks, plan, [2, 1])
        assert (moves.count, moves.restaffed) == (0, ((0, 0, stations, 2),))


@pytest.mark.parametrize(
    ("graph", "limits", "step"),
    [
        (network([1, 2.25]), {}, "0.01"),
        (network([0, 0], A={1: 1.1, 2: 1.1}, B={1: 0.9, 2: 0.9}), EQUAL, "0.1"),
        (network([0], A={1: 1}, B={1: 0}), {"models": {"A": 1, "B": 2}}, "1/3"),
        (network([4], sd={1: 0.25}), {"spread": "sd", "on_time": 0.9}, "0.01"),
        (network([4], sd={1: 0.25}), {"spread": "sd"}, "1"),
        (network([4], sd={1: 2**-0.5}), {"spread": "sd", "on_time": 0.9}, "0.000001"),
        (network([4], run={1: 0.5}), {"machine_time": "run"}, "0.1"),
    ],
)
def test_the_step_comes_from_the_decimals_of_all_times(graph, limits, step):
    tasks = problem_for(graph, 10, **limits).network
    assert (
        tasks.step == tasks.on_grid().step == Fraction(1, tasks.on_grid().scale) == Fraction(step)
    )
    assert tasks.on_grid(Fraction(1, 7)).time(0) == tasks.time(0)
