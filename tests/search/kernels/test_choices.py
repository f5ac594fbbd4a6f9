"""Stations by choice in one exhaustive run: the optimum survives, and a layer fewer is refuted."""

import random

import pytest

from tests.support.brute_force import best_scores, fewest_stations
from tests.support.effort import cases
from tests.support.networks import LIMIT_KINDS, chain, network, random_current_line
from tests.support.runs import drawn_with_choice, problem_for, run
from ushape.model.balance import Balance
from ushape.model.moves import CurrentLine
from ushape.search.bounds.windows import Windows
from ushape.search.kernels.beam.proof import EXHAUSTED
from ushape.search.kernels.problem.costs import CROSSING, FURTHER, MOVE
from ushape.search.lines.plans import filled_layers, stage_layers
from ushape.search.objectives.goals import Goals

ON_TIME = {"spread": "sd", "on_time": 0.8413}  # a margin of one deviation


def widest_stage_of_optimum(problem, stations):
    layers, windows = stations - problem.extra_stations, Windows(problem)
    assert windows.possible
    assert windows.least_stages <= layers
    found = run(problem, layers)
    assert found.ending >= 0
    assert Balance(problem, found.plan(problem)).stations == stations
    assert layers == 1 or run(problem, layers - 1).ending == EXHAUSTED
    return max(stage_layers(problem, found.plan(problem)))


@pytest.mark.thorough
@pytest.mark.parametrize(
    "draw",
    [{}, {"unit": 10**15 + 37}, {"ruled": True}, {"kinds": None}]
    + [{"kinds": [kind]} for kind in LIMIT_KINDS],
    ids=str,
)
def test_no_optimum_is_lost(draw):
    rng, wide, count = random.Random(0), 0, cases(80, 800)
    for graph, cycle_time, layout, limits in drawn_with_choice(rng, count, **draw):
        stations = fewest_stations(graph, cycle_time, layout, **limits)
        problem = problem_for(graph, cycle_time, layout, **limits)
        wide += stations < float("inf") and widest_stage_of_optimum(problem, stations) > 1
    assert wide > count // 10


@pytest.mark.parametrize(
    ("graph", "limits", "stations"),
    [
        pytest.param(network([6, 6, 6]), {}, 2, id="too large for a partner is not solitary"),
        pytest.param(network([4] * 5), {}, 2, id="layers add up what is left of a unit"),
        pytest.param(network([6, 6, 6], max_parallel={2: 1}), {}, 3, id="a cap bars a wide stage"),
        pytest.param(
            network([14, 6], max_parallel={2: 1}), {}, 3, id="a cap bars a long task's stage"
        ),
        pytest.param(
            chain(6, 6, 6, 9, fixed_stage={4: 2}), {}, 3, id="stages are counted, not layers"
        ),
        pytest.param(
            network([6, 6, 6, 5], fixed_stage={4: 3}, fixed_side={4: "front"}),
            {},
            4,
            id="the same tasks left after other numbers of stages",
        ),
        pytest.param(
            network([7, 7], together={1: "a", 2: "a"}), {}, 2, id="a group needs two layers"
        ),
        pytest.param(
            network([1, 1], sd={1: 20, 2: 19}), ON_TIME, 3, id="two margins pool beyond the choice"
        ),
        pytest.param(
            network([1, 7, 7, 7, 7], sd={1: 28}),
            ON_TIME,
            7,
            id="only the task that forces them gives more stations than the choice",
        ),
        pytest.param(
            chain(
                *[0] * 4,
                sd={1: 50.1, 2: 20.1, 3: 14.2, 4: 14.2},
                apart={1: "a", 3: "a"},
                together={3: "b", 4: "b"},
            ),
            ON_TIME,
            9,
            id="such a task is not drawn forward from those that need its stations",
        ),
    ],
)
def test_traps(graph, limits, stations):
    limits = {"max_parallel": 2, **limits}
    assert fewest_stations(graph, 10, "straight", **limits) == stations
    widest_stage_of_optimum(problem_for(graph, 10, "straight", **limits), stations)


def test_a_beam_run_that_leaves_out_the_widest_stages_is_no_proof():
    problem = problem_for(network([9] * 10), 10, max_parallel=9)
    assert run(problem, 9).ending >= 0
    assert run(problem, 9, width=2, steps=0).ending < EXHAUSTED


@pytest.mark.thorough
def test_no_cheapest_line_is_lost():
    """With the optimum's cost as the budget and one step below, also with stations to spare."""
    rng, chosen, count = random.Random(1), 0, cases(100, 1000)
    for graph, cycle_time, layout, limits in drawn_with_choice(rng, count, sizes=(3, 6)):
        current = random_current_line(rng, graph, cycle_time) if rng.random() < 0.6 else None
        if not (scores := best_scores(graph, cycle_time, layout, current, **limits)):
            continue
        problem = problem_for(graph, cycle_time, layout, **limits)
        homes = current and CurrentLine.of_labels(current).homes(problem.network)
        best, forced = scores[0], problem.extra_stations + sum(filled_layers(problem))
        cost = MOVE * best.moves + FURTHER * (best.further - forced)
        trials = [
            (Goals(homes, further=True), best.stations, cost),
            (Goals(homes, True, crossings=True), best.stations, cost + CROSSING * best.crossings),
        ]
        if homes:
            moves = min(score.moves for score in scores if score.stations <= best.stations + 1)
            trials.append((Goals(homes), best.stations + 1, MOVE * moves))
        for goals, stations, cost in trials:
            options = {"width": 3000, "goals": goals}
            layers = stations - problem.extra_stations
            found = run(problem, layers, budget=cost, **options)
            assert found.ending >= 0
            assert goals.cost(problem, found.plan(problem)) == cost
            assert run(problem, layers, budget=cost - 1, **options).ending == EXHAUSTED
        chosen += best.further > forced
    assert chosen > count // 20
