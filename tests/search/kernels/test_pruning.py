"""One exhaustive run at the tightest target: the optimum must survive every pruning rule."""

import random

import pytest

from tests.support.brute_force import best_scores
from tests.support.effort import cases
from tests.support.networks import (
    LIMIT_KINDS,
    add_random_limits,
    add_random_rules,
    chain,
    network,
    random_current_line,
    random_network,
)
from tests.support.runs import LAYOUTS, problem_for, run, solved_problems
from ushape.bounds.packing import lower_bound
from ushape.model.balance import Balance
from ushape.model.moves import CurrentLine
from ushape.search.bounds.windows import Windows
from ushape.search.kernels.beam.proof import EXHAUSTED
from ushape.search.kernels.problem.costs import CROSSING, MOVE, SPLIT
from ushape.search.objectives.goals import Goals


def is_optimum_above_the_bound(problem, stages):
    windows, found = Windows(problem), run(problem, stages)
    assert windows.possible
    assert windows.least_stages <= stages
    assert found.ending >= 0
    assert len(Balance(problem, found.plan(problem)).stages) == stages
    assert stages == 1 or run(problem, stages - 1).ending == EXHAUSTED
    return stages + problem.extra_stations > lower_bound(problem)


@pytest.mark.thorough
@pytest.mark.parametrize("ruled", [False, True])
@pytest.mark.parametrize("unit", [1, 10**15 + 37])
def test_no_optimum_is_lost(unit, ruled):
    count = cases(100, 1200) if unit == 1 else cases(50, 300)
    solved = solved_problems(random.Random(3), count, unit=unit, ruled=ruled)
    assert sum(is_optimum_above_the_bound(*case) for case in solved) > cases(1, 20)


@pytest.mark.thorough
@pytest.mark.parametrize("kinds", [*([kind] for kind in LIMIT_KINDS), None], ids=str)
def test_no_optimum_is_lost_under_limits(kinds):
    solved = solved_problems(random.Random(4), cases(80, 200), kinds=kinds, sizes=(4, 7))
    assert sum(is_optimum_above_the_bound(*case) for case in solved) > cases(1, 5)


@pytest.mark.parametrize(
    ("graph", "layout", "limits", "stages"),
    [
        pytest.param(
            network([9, 11, 3, 3], [(1, 3), (1, 4)], A={1: 9, 2: 11, 3: 6, 4: 6}, B={1: 9, 2: 11}),
            "straight",
            {"models": {"A": 1, "B": 1}, "peak": 1.15},
            2,
            id="a long task is not drawn forward from those that need its room",
        ),
        pytest.param(
            network([6, 4], fixed_side={1: "back"}),
            "u",
            {"crossing": 1},
            1,
            id="a task that is free on both legs may have to go to the back",
        ),
        pytest.param(
            chain(4, 6, 6, fixed_side={1: "front", 3: "back"}, fixed_stage={3: 1}),
            "u",
            {"crossing": 1},
            2,
            id="room for a task is not room for the walk to it",
        ),
        pytest.param(
            chain(4, 6, 1, tool={1: "a", 2: "a", 3: "b"}, fixed_stage={3: 1}),
            "u",
            {"max_kinds": {"tool": 1}},
            2,
            id="room for a task is not room for its label",
        ),
    ],
)
def test_traps_of_the_limits(graph, layout, limits, stages):
    is_optimum_above_the_bound(problem_for(graph, 10, layout, **limits), stages)


@pytest.mark.thorough
def test_no_cheapest_line_is_lost():
    """Under each order of second goals, at the optimum's cost as the budget and one step below."""
    rng, moved = random.Random(5), 0
    for _ in range(cases(100, 300)):
        graph, layout = random_network(rng, rng.randint(3, 6), 12), rng.choice(LAYOUTS)
        limits = add_random_limits(rng, graph, 12) if rng.random() < 0.3 else {}
        if rng.random() < 0.2:
            add_random_rules(rng, graph)
        current = random_current_line(rng, graph, 12)
        scores, problem = (
            best_scores(graph, 12, layout, current, **limits),
            problem_for(graph, 12, layout, **limits),
        )
        if not scores:
            continue
        homes, stages = (
            CurrentLine.of_labels(current).homes(problem.network),
            scores[0].stations - problem.extra_stations,
        )
        costs = [
            MOVE * scores[0].moves,
            CROSSING * scores[0].crossings,
            SPLIT * scores[0].split_arcs,
        ]
        for count in (1, 2, 3):
            goals, cost = Goals(homes, crossings=count > 1, splits=count > 2), sum(costs[:count])
            found = run(problem, stages, width=2000, goals=goals, budget=cost)
            assert found.ending >= 0
            assert goals.cost(problem, found.plan(problem)) == cost
            assert (
                run(problem, stages, width=2000, goals=goals, budget=cost - 1).ending == EXHAUSTED
            )
        moved += scores[0].moves > 1
    assert moved > cases(15, 50)


def test_a_target_far_above_the_need_overflows_nothing():
    """Twenty cycle times of 10^18 are beyond 64 bits."""
    problem = problem_for(chain(10**18 - 1, 10**18 - 2, 10**18 - 3), 10**18, "straight")
    assert all(run(problem, stages).ending >= 0 for stages in range(3, 40))
