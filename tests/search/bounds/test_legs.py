"""The pricing under limits leaves out only stages that no line can have, by brute force."""

import random

import numpy as np
import pytest

from tests.support.effort import cases
from tests.support.networks import add_random_limits, chain, random_network
from tests.support.runs import LAYOUTS, problem_for, stages_of_lines, tasks_of
from ushape.model.conflict import misfits
from ushape.search.bounds.pricing import LimitPricing


def is_refused(problem, stage):
    """Whether the pricing is sure that no stage holds all these tasks."""
    proposal = np.isin(range(len(problem)), stage) * 2 / len(stage)
    weights, capacity, _ = LimitPricing(tasks_of(problem)).price(proposal)
    return weights.sum() > capacity


@pytest.mark.thorough
@pytest.mark.parametrize(
    "kinds", [["crossing"], ["models"], ["on_time", "crossing"], None], ids=str
)
def test_no_stage_of_any_line_is_refused(kinds):
    rng, refused = random.Random(9), 0
    for _ in range(cases(40, 200)):
        graph, layout = random_network(rng, 6, 24), rng.choice(["u", *LAYOUTS])
        limits = add_random_limits(rng, graph, 24, kinds)
        problem = problem_for(graph, 24, layout, **limits)
        if not problem.network.limits.binding or any(misfits(problem)):
            continue
        stages, unordered = stages_of_lines(graph, 24, layout, limits), graph.copy()
        assert not any(is_refused(problem, stage) for stage in stages)
        unordered.clear_edges()
        others = stages_of_lines(unordered, 24, layout, limits).keys() - stages.keys()
        refused += sum(is_refused(problem, stage) for stage in others)
    assert refused > cases(20, 100)


@pytest.mark.parametrize(
    ("times", "stage", "crossing", "refused"),
    [
        pytest.param((4, 9, 4), (0, 2), 2, False, id="the walk just fits"),
        pytest.param((4, 9, 4), (0, 2), 3, True, id="the walk does not fit"),
        pytest.param((4, 2, 4), (0, 2), 3, False, id="the task between just fits, on one leg"),
        pytest.param((4, 2, 4), (0, 1, 2), 3, False, id="the task between is there already"),
        pytest.param((1, 9, 1, 9, 1), (0, 2, 4), 1, True, id="there is no third leg"),
    ],
)
def test_stages_of_a_chain(times, stage, crossing, refused):
    assert is_refused(problem_for(chain(*times), 10, crossing=crossing), stage) == refused


@pytest.mark.parametrize(("uneven", "other_end"), [(3, ("4", "1")), (1, ("3", "4"))])
def test_a_free_task_may_take_the_leg_on_which_it_evens_the_models_out(uneven, other_end):
    times = {1: 3, 2: 9, 3: 3}
    graph = chain(3, 9, 3, A=times | {uneven: 6}, B=times | {uneven: 0})
    graph.add_node("4", time=2, B=4)
    limits = {"models": {"A": 1, "B": 1}, "peak": 1}
    assert not is_refused(problem_for(graph, 10, **limits), (0, 2, 3))
    graph.add_edge(*other_end)
    assert is_refused(problem_for(graph, 10, **limits), (0, 2, 3))
